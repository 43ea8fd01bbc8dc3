/* How rough the field is at each feature, and the layers that follow it. */
#include "layout.h"

static axm_roughness axm_tip_roughness(const axm_corner *tip, int has_log, axm_roughness rough) {
    rough.strength = has_log ? 1 : axm_min(AXM_STRENGTH_SLOPE * fabs(tip->angle - AXM_PI / 2), 1);
    rough.power = tip->angle > AXM_PI / 2 ? 1 + (1 - axm_min(tip->lowest, 1)) : 1;
    return rough;
}

/* Without its terms, an edge's field goes like the first of them. */
axm_roughness axm_roughness_at(const axiscm_problem *problem, const axm_domain *domain,
                               int vertex) {
    axm_roughness rough = {AXM_REGION_STRENGTH, 1, 1, 0};
    if (vertex >= domain->geometry.vertex_count)
        return rough;
    const axm_corner *corner = &domain->complement.corners[vertex];
    axm_term_choice choice = axm_choose_terms(problem, 0);
    axm_term terms[AXM_MAX_TERMS];
    choice.gradients = choice.gradients && !problem->no_complement;
    choice.streams = choice.streams && !problem->no_complement;
    rough.has_terms = axm_list_terms(&domain->geometry, vertex, corner, choice, terms) > 0;
    choice.omits_mild = choice.omits_logs = 0;
    const int count = axm_list_terms(&domain->geometry, vertex, corner, choice, terms);
    rough.layer_power = count > 0 ? terms[0].exponent - 1 : 2;
    if (corner->is_tip)
        return axm_tip_roughness(corner, count > 0 && terms[0].is_log, rough);
    rough.strength = count > 0 ? 1 : choice.has_sources ? AXM_HIDDEN_STRENGTH : 0;
    rough.power = rough.has_terms ? 2 : rough.layer_power;
    if (count > 0 && !terms[0].is_log) {
        const double excess = fabs(terms[0].exponent - floor(terms[0].exponent + 0.5));
        rough.strength = axm_min(AXM_STRENGTH_SLOPE * excess + AXM_LEAST_STRENGTH, 1);
    }
    return rough;
}

static axm_grading axm_grading_at(const axiscm_problem *problem, axm_roughness rough,
                                  const axm_layout *layout, int vertex) {
    const double finer = pow(AXM_FINER, layout->fineness);
    const int is_strong = rough.layer_power < AXM_STRONG_POWER && rough.strength > AXM_WEAK;
    const double ratio = pow(is_strong ? AXM_STRONG_RATIO : AXM_WEAK_RATIO, finer);
    axm_grading grading = {vertex,
                           layout->radius[vertex],
                           ratio,
                           is_strong ? 1 : AXM_WEAK_DECAY,
                           (is_strong ? AXM_STRONG_ANGLE : AXM_WEAK_ANGLE) * finer,
                           0};
    if (rough.has_terms && !is_strong)
        grading.last = axm_max(ratio, AXM_RING_RATIO);
    if (problem->uniform) {
        grading.ratio = 0.5;
        grading.widest = AXM_PI;
    }
    return grading;
}

/* Lays the layers into the base. Each triangle's parent is then the base's. */
axiscm_status axm_lay_layers(axm_call *call, const axm_domain *domain, const axm_layout *layout,
                             axm_plan *plan) {
    axiscm_arena *arena = call->arena;
    axm_grading *gradings = AXM_SCRATCH(arena, axm_grading, layout->base.feature_count);
    if (!gradings)
        return AXISCM_NO_MEMORY;
    axm_refinement corners, cylinders;
    memset(&corners, 0, sizeof corners);
    corners.keeps_parents = 1;
    cylinders = corners;
    corners.gradings = gradings;
    for (int v = 0; v < layout->base.feature_count; v++) {
        const axm_roughness rough = axm_roughness_at(call->problem, domain, v);
        if (rough.has_terms || layout->radius[v] < HUGE_VAL)
            gradings[corners.grading_count++] = axm_grading_at(call->problem, rough, layout, v);
    }
    cylinders.radial_ratio =
        call->problem->uniform ? 0 : pow(AXM_RADIAL_RATIO, pow(AXM_FINER, layout->fineness));

    axm_mesh graded;
    axm_swap(arena);
    const axiscm_status status = axm_refine_within_limit(call, domain, &layout->base, &corners,
                                                         axm_unknowns_a_pair(plan), &graded);
    axm_swap(arena);
    AXM_TRY(status);
    AXM_TRY(axm_refine_within_limit(call, domain, &graded, &cylinders, axm_unknowns_a_pair(plan),
                                    &plan->mesh));
    for (int t = 0; t < plan->mesh.triangle_count; t++)
        plan->mesh.parent[t] = graded.parent[plan->mesh.parent[t]];
    plan->layout = layout;
    return AXISCM_OK;
}

axm_layout *axm_layout_make(axiscm_arena *arena, const axm_domain *domain) {
    axm_layout *layout = AXM_KEEP(arena, axm_layout, 1);
    if (layout)
        layout->radius = AXM_KEEP_RAW(arena, double, domain->coarse.feature_count);
    return layout && layout->radius ? layout : NULL;
}
