/* How rough the field is at each feature, and the layers that follow it. */
#include "layout.h"

static axm_roughness axm_tip_roughness(const axm_corner *tip, int has_log, axm_roughness rough) {
    rough.strength = has_log ? 1 : axm_min(AXM_STRENGTH_SLOPE * fabs(tip->angle - AXM_PI / 2), 1);
    rough.power = tip->angle > AXM_PI / 2 ? 1 + (1 - axm_min(tip->lowest, 1)) : 1;
    return rough;
}

/* Where the curvature jumps, or an arc ends in a right angle, the field has a term like rho log
 * rho. */
static double axm_strength_without_terms(const axm_corner *corner, int is_of_region,
                                         int has_sources) {
    const double bending = axm_min(corner->bending * corner->size, 1);
    if (corner->is_joint)
        return bending;
    return axm_max(bending, is_of_region  ? AXM_REGION_STRENGTH
                            : has_sources ? AXM_HIDDEN_STRENGTH
                                          : 0);
}

/* Of a feature without terms. */
static int axm_is_smooth(const axm_corner *corner, int is_of_region) {
    return corner->is_joint ? corner->bending * corner->size < AXM_WHOLE
                            : corner->angle == 0 && !is_of_region;
}

static double axm_least_radius(axm_term_choice choice, const axm_corner *corner) {
    const double coordinates = corner->rz[0] + fabs(corner->rz[1]);
    if (!corner->is_grazing || corner->bending == 0)
        return 0;
    return axm_max(sqrt(AXM_THINNEST_CUSP * coordinates / corner->bending),
                   choice.has_profiles * AXM_SHORTEST_CUSP * coordinates);
}

/* Without its terms, an edge's field goes like the first of them. They leave out its second order,
 * or where they have no correction its first. */
static axm_roughness axm_roughness_at(axm_term_choice choice, const axm_domain *domain,
                                      int vertex) {
    const axm_corner *corner = &domain->complement.corners[vertex];
    const int is_of_region = vertex >= domain->geometry.vertex_count || corner->wedge_count > 1;
    const int is_plain = !is_of_region && !corner->is_curved;
    axm_roughness rough = {
        axm_strength_without_terms(corner, is_of_region, choice.has_sources), 1, 1, 0, 0, 0, 0};
    rough.least_radius = axm_least_radius(choice, corner);
    axm_term terms[AXM_MAX_TERMS];
    rough.has_terms = axm_list_terms(&domain->geometry, vertex, corner, choice, terms) > 0;
    choice.omits_mild = choice.omits_logs = 0;
    const int count = axm_list_terms(&domain->geometry, vertex, corner, choice, terms);
    rough.is_suspect =
        corner->is_tip && (corner->is_magnet_corner || (is_of_region && choice.has_sources));
    rough.is_smooth = count == 0 && !rough.is_suspect && axm_is_smooth(corner, is_of_region);
    if (rough.is_smooth || (count == 0 && !is_plain))
        return rough;
    rough.layer_power = count > 0 ? terms[0].exponent - 1 : 2;
    if (corner->is_tip && is_plain)
        return axm_tip_roughness(corner, count > 0 && terms[0].is_log, rough);
    rough.strength = count > 0 ? 1 : choice.has_sources ? AXM_HIDDEN_STRENGTH : 0;
    rough.power = !rough.has_terms ? rough.layer_power
                  : is_plain || terms[0].exponent == 2 ||
                          (terms[0].harmonic && terms[0].harmonic->corrections[0])
                      ? 2
                      : 1;
    if (count > 0 && !terms[0].is_log && !corner->is_magnet_corner) {
        const double excess = fabs(terms[0].exponent - axm_max(floor(terms[0].exponent + 0.5), 1));
        rough.strength = axm_min(
            AXM_STRENGTH_SLOPE * excess + AXM_LEAST_STRENGTH + corner->bending * corner->size, 1);
    }
    return rough;
}

axm_roughness *axm_find_roughness(axm_call *call, const axm_domain *domain) {
    const axm_term_choice choice = axm_choose_terms(call->problem, &domain->geometry, 0);
    axm_roughness *roughness =
        AXM_KEEP_RAW(call->arena, axm_roughness, domain->complement.corner_count);
    for (int v = 0; roughness && v < domain->complement.corner_count; v++)
        roughness[v] = axm_roughness_at(choice, domain, v);
    return roughness;
}

/* Layers on the axis keep one ratio. The cylinders would cut steeper ones into fans of slivers, in
 * which a stream function's weight varies too much for the rule. */
static axm_grading axm_grading_at(const axiscm_problem *problem, axm_roughness rough,
                                  const axm_layout *layout, int vertex) {
    const int is_on_axis = layout->base.rz[axm_at(vertex, 2)] == 0;
    const double finer = pow(AXM_FINER, layout->fineness);
    const int is_strong = rough.layer_power < AXM_STRONG_POWER && rough.strength > AXM_WEAK;
    const double ratio = pow(is_strong ? AXM_STRONG_RATIO : AXM_WEAK_RATIO, finer);
    axm_grading grading = {vertex,
                           layout->radius[vertex],
                           ratio,
                           is_strong || is_on_axis ? 1 : AXM_WEAK_DECAY,
                           (is_strong ? AXM_STRONG_ANGLE : AXM_WEAK_ANGLE) * finer,
                           0};
    grading.radius = axm_max(grading.radius, rough.least_radius);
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
        const axm_roughness rough = layout->roughness[v];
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

axm_layout *axm_layout_make(axiscm_arena *arena, const axm_method *method) {
    axm_layout *layout = AXM_KEEP(arena, axm_layout, 1);
    if (!layout)
        return NULL;
    layout->roughness = (const axm_roughness *)method->analysis;
    layout->radius = AXM_KEEP_RAW(arena, double, method->domain->coarse.feature_count);
    return layout->radius ? layout : NULL;
}
