/* The meshes and orders of the potential method.
 *
 * A mesh is a base, refined from the slender coarse mesh, with layers laid into it afresh each
 * time: around corners, then along the cylinders around a wire. Every layer sees what is singular
 * from the same distance, in its own size, so each order divides all their errors by about the same
 * number. Bisection is left for what the sources need. */
#include "parts.h"

typedef struct axm_layout {
    axm_mesh base;
    double *radius; /* for each feature, how far its innermost layer reaches; infinite for none */
    int fineness;   /* how often the layers' ratio and angle have been tightened */
    double
        trust; /* in what the next order will gain: 1, and less after each plan that fell short */
} axm_layout;

static int axm_unknowns_a_pair(const axm_plan *plan) {
    return plan->order * plan->order;
}

/* What the elements have to follow at a feature: a field that goes like strength rho^power. */
typedef struct axm_roughness {
    double strength, power;
    double
        layer_power; /* the same with the corner's terms, which the outer layers must follow too */
    int has_terms;
} axm_roughness;

static axm_roughness axm_tip_roughness(const axm_corner *tip, int has_log, axm_roughness rough) {
    rough.strength = has_log ? 1 : axm_min(4 * fabs(tip->angle - AXM_PI / 2), 1);
    rough.power = tip->angle > AXM_PI / 2 ? 1 + (1 - axm_min(tip->lowest, 1)) : 1;
    return rough;
}

static axm_roughness axm_roughness_at(const axiscm_problem *problem, const axm_domain *domain,
                                      int vertex) {
    axm_roughness rough = {AXM_REGION_STRENGTH, 1, 1, 0};
    if (vertex >= domain->geometry.vertex_count)
        return rough;
    const axm_corner *corner = &domain->complement.corners[vertex];
    const axm_term_choice choice = axm_choose_terms(problem, 0);
    axm_term terms[AXM_MAX_TERMS];
    const int count = problem->no_complement
                          ? 0
                          : axm_list_terms(&domain->geometry, vertex, corner, choice, terms);
    rough.has_terms = count > 0;
    rough.layer_power = count > 0 ? terms[0].exponent - 1 : 2;
    if (corner->is_tip)
        return axm_tip_roughness(corner, count > 0 && terms[0].is_log, rough);
    rough.strength = count > 0 ? 1 : choice.has_sources ? AXM_HIDDEN_STRENGTH : 0;
    rough.power = 2;
    if (count > 0 && !terms[0].is_log)
        rough.strength =
            axm_min(4 * fabs(terms[0].exponent - floor(terms[0].exponent + 0.5)) + 0.02, 1);
    return rough;
}

/* The longest edge at each feature. */
static void axm_find_feature_sizes(const axm_mesh *mesh, double *size) {
    for (int slot = 0; slot < 3 * mesh->triangle_count; slot++) {
        const int first = slot - slot % 3;
        for (int end = 1; end <= 2; end++) {
            const int v = mesh->vertex[first + (slot + end) % 3];
            if (v < mesh->feature_count)
                size[v] = axm_max(size[v], axm_edge_length(mesh, slot));
        }
    }
}

/* Whether a vertex is a right angle between walls along r and z, where the field is that of a
 * mirror. */
static int axm_is_mirror(const axm_domain *domain, int vertex, axm_roughness rough) {
    if (vertex >= domain->geometry.vertex_count || rough.strength > 0)
        return 0;
    const axm_corner *corner = &domain->complement.corners[vertex];
    return fabs(corner->angle - AXM_PI / 2) < AXM_PARALLEL &&
           fabs(corner->along[0] * corner->along[1]) < AXM_PARALLEL;
}

static axiscm_status axm_first_radii(axm_call *call, const axm_domain *domain, double aim,
                                     int order, axm_layout *layout) {
    const axm_mesh *base = &layout->base;
    double *size = AXM_SCRATCH(call->arena, double, base->feature_count);
    if (!size)
        return AXISCM_NO_MEMORY;
    axm_find_feature_sizes(base, size);
    for (int v = 0; v < base->feature_count; v++) {
        const axm_roughness rough = axm_roughness_at(call->problem, domain, v);
        const double r = base->rz[axm_at(v, 2)];
        /* Polynomials follow a power of the distance down to about size / order^2. */
        const double depth = rough.strength > 0 ? AXM_FIRST_DEPTH * order * order *
                                                      pow(aim / rough.strength, 1 / rough.power)
                                                : 1;
        double radius = axm_min(size[v], r > 0 ? r : HUGE_VAL) * axm_min(depth, 1.01);
        if (r > 0 && rough.has_terms)
            radius = axm_min(radius, AXM_CORNER_SHARE * r);
        const int is_smooth =
            axm_is_mirror(domain, v, rough) || (!rough.has_terms && radius >= 0.7 * size[v]);
        layout->radius[v] = call->problem->uniform || is_smooth ? HUGE_VAL : radius;
    }
    return AXISCM_OK;
}

static axm_grading axm_grading_at(const axiscm_problem *problem, axm_roughness rough,
                                  const axm_layout *layout, int vertex) {
    const double finer = pow(AXM_FINER, layout->fineness);
    const int is_strong = rough.layer_power < AXM_STRONG_POWER && rough.strength > AXM_WEAK;
    axm_grading grading = {
        vertex, layout->radius[vertex], pow(is_strong ? AXM_STRONG_RATIO : AXM_WEAK_RATIO, finer),
        is_strong ? 1 : AXM_WEAK_DECAY, (is_strong ? AXM_STRONG_ANGLE : AXM_WEAK_ANGLE) * finer};
    if (problem->uniform) {
        grading.ratio = 0.5;
        grading.widest = AXM_PI;
    }
    return grading;
}

/* Lays the layers into the base. Each triangle's parent is then the base's. */
static axiscm_status axm_lay_layers(axm_call *call, const axm_domain *domain,
                                    const axm_layout *layout, axm_plan *plan) {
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

static axm_layout *axm_layout_make(axiscm_arena *arena, const axm_domain *domain) {
    axm_layout *layout = AXM_KEEP(arena, axm_layout, 1);
    if (layout)
        layout->radius = AXM_KEEP_RAW(arena, double, domain->coarse.feature_count);
    return layout && layout->radius ? layout : NULL;
}

static double axm_order_for(double error) {
    return AXM_FIRST_ORDER - log(error) / log(AXM_USUAL_GAIN);
}

axiscm_status axm_scalar_first_plan(axm_call *call, const axm_method *method,
                                    const axm_survey *survey, double aim, axm_plan *plan) {
    const axm_mark mark = axm_here(call->arena);
    const axiscm_problem *problem = call->problem;
    axm_layout *layout = axm_layout_make(call->arena, method->domain);
    if (!layout)
        return AXISCM_NO_MEMORY;
    layout->trust = 1;
    if (axm_is_fixed(problem)) {
        plan->order = problem->order > 0 ? problem->order : AXM_DEFAULT_ORDER;
        aim = pow(AXM_USUAL_GAIN, -plan->order);
    } else {
        layout->fineness = (int)axm_max((axm_order_for(aim) - AXM_COSTLY_ORDER) / 2 + 1, 0);
        plan->order = (int)axm_min(axm_max(axm_order_for(aim) - layout->fineness, AXM_LEAST_ORDER),
                                   AXM_COSTLY_ORDER + 2);
    }
    axm_refinement refinement;
    memset(&refinement, 0, sizeof refinement);
    refinement.mend_flat = 1;
    AXM_TRY(axm_refine_first(call, method->domain, survey, &refinement, axm_unknowns_a_pair(plan),
                             &layout->base));
    AXM_TRY(axm_first_radii(call, method->domain, aim, plan->order, layout));
    AXM_TRY(axm_lay_layers(call, method->domain, layout, plan));
    axm_release(call->arena, mark);
    return AXISCM_OK;
}

/* ---- The next plan */

/* The feature that a triangle touches and whose layers can help it, or -1. */
static int axm_feature_of(const axm_mesh *mesh, const axm_layout *layout, int triangle) {
    int feature = -1;
    for (int slot = 3 * triangle; slot < 3 * triangle + 3; slot++) {
        const int v = mesh->vertex[slot];
        if (v < mesh->feature_count && (feature < 0 || layout->radius[v] < layout->radius[feature]))
            feature = v;
    }
    return feature;
}

/* The factor by which an order divides a triangle's error. Near what is singular, errors start from
 * about the same size, so how far this one has come tells how fast it falls. */
static double axm_gain_of(const axm_result *before, int triangle) {
    const double fallen =
        AXM_ERROR_AT_ORDER_ZERO / axm_max(before->errors.local[triangle], DBL_MIN);
    const double gain = pow(fallen, 1.0 / before->store.space.element.basis.order);
    return pow(axm_min(axm_max(gain, AXM_LEAST_GAIN), AXM_MOST_GAIN),
               ((const axm_layout *)before->layout)->trust);
}

/* What is left of a triangle's error over the target, at a new order. */
static double axm_excess_at(const axm_result *before, int triangle, double target, int order) {
    const int step = order - before->store.space.element.basis.order;
    const double excess = before->errors.local[triangle] / target;
    return excess > 1 ? excess * pow(axm_gain_of(before, triangle), -step) : excess;
}

/* The order that reaches the target at the least cost. */
static int axm_next_order(const axm_result *before, double target) {
    const axm_mesh *mesh = &before->store.space.mesh;
    const int order = before->store.space.element.basis.order;
    const axm_layout *last = (const axm_layout *)before->layout;
    double least = HUGE_VAL;
    int best = order;
    for (int p = order + 1; p <= axm_imin(order + AXM_LONGEST_STEP, AXISCM_MAX_ORDER); p++) {
        double cost = 0;
        for (int t = 0; t < mesh->triangle_count; t++) {
            const double excess = axm_excess_at(before, t, target, p);
            const int feature = axm_feature_of(mesh, last, t);
            if (before->errors.has_jump[t])
                cost += AXM_BISECTION_COST;
            else if (feature >= 0 && last->radius[feature] < HUGE_VAL)
                cost += excess > 1 ? AXM_LAYER_COST : 1;
            else
                cost += excess > 1 ? AXM_BISECTION_COST * (1 + log(excess) / p) : 1;
        }
        cost *= pow(p + 2, 3);
        if (cost < least) {
            least = cost;
            best = p;
        }
    }
    return best;
}

static void axm_mark_excess(const axm_call *call, const axm_result *before, double target,
                            int order, axm_layout *layout, double *longest) {
    const axm_layout *last = (const axm_layout *)before->layout;
    const axm_space *space = &before->store.space;
    const axm_mesh *mesh = &space->mesh;
    int is_stuck = 0;
    for (int t = 0; t < mesh->triangle_count; t++) {
        const int feature = axm_feature_of(mesh, last, t), parent = mesh->parent[t];
        const double size = axm_longest_edge(mesh, t),
                     parent_size = axm_longest_edge(&last->base, parent);
        const double excess = axm_excess_at(before, t, target, order);
        if (before->errors.has_jump[t]) {
            const double shrinkage = axm_jump_shrinkage(before->errors.local[t] / target);
            longest[parent] = axm_min(longest[parent], parent_size * shrinkage);
            continue;
        }
        if (feature >= 0) {
            /* At a corner the error falls only like a power of the order. */
            const double power = axm_max(
                axm_roughness_at(call->problem, space->domain, feature).power * last->trust, 1);
            const double left = AXM_LAYER_MARGIN * before->errors.local[t] / target *
                                pow((double)space->element.basis.order / order, 2 * power);
            if (left > 1 && (last->radius[feature] < HUGE_VAL || excess > 1))
                layout->radius[feature] =
                    axm_min(layout->radius[feature], size * axm_max(pow(left, -1 / power), 1e-3));
            if (last->radius[feature] < HUGE_VAL)
                continue;
        }
        if (excess <= 1)
            continue;
        const double shrinkage = axm_min(
            axm_max(pow(excess, -1 / axm_max(order * last->trust * last->trust, 1)), 0.3), 0.9);
        longest[parent] = axm_min(longest[parent], parent_size * shrinkage);
        is_stuck |= size < AXM_DEEP_LAYER * parent_size || order == AXISCM_MAX_ORDER;
    }
    layout->fineness += is_stuck && order >= AXM_COSTLY_ORDER;
}

axiscm_status axm_scalar_next_plan(axm_call *call, const axm_method *method,
                                   const axm_result *before, double aim, double target,
                                   axm_plan *plan) {
    const axm_mark mark = axm_here(call->arena);
    const axm_layout *last = (const axm_layout *)before->layout;
    axm_layout *layout = axm_layout_make(call->arena, method->domain);
    double *longest = AXM_SCRATCH_RAW(call->arena, double, last->base.triangle_count);
    if (!layout || !longest)
        return AXISCM_NO_MEMORY;
    (void)aim;
    layout->fineness = last->fineness;
    layout->trust = AXM_LOST_TRUST * last->trust;
    axm_copy(layout->radius, last->radius, (size_t)last->base.feature_count);
    for (int t = 0; t < last->base.triangle_count; t++)
        longest[t] = HUGE_VAL;
    plan->order = axm_next_order(before, target);
    axm_mark_excess(call, before, target, plan->order, layout, longest);

    axm_refinement refinement;
    memset(&refinement, 0, sizeof refinement);
    refinement.longest = longest;
    refinement.mend_flat = 1;
    AXM_TRY(axm_refine_within_limit(call, method->domain, &last->base, &refinement,
                                    axm_unknowns_a_pair(plan), &layout->base));
    AXM_TRY(axm_lay_layers(call, method->domain, layout, plan));
    axm_release(call->arena, mark);
    return AXISCM_OK;
}
