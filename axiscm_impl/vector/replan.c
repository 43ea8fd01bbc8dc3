/* The next mesh and order, from the errors of the last solve: raise the order as far as that is the
 * cheaper way, bisect what it leaves too coarse, and add layers at corners. */
#include "vector.h"

/* The vertex of a triangle at which the field is least smooth, or -1 if it is smooth at each. */
static int axm_rough_vertex(const axm_domain *domain, const axm_mesh *mesh, int triangle) {
    double strongest = 0;
    int rough = -1;
    for (int i = 0; i < 3; i++) {
        const int v = mesh->vertex[3 * triangle + i];
        if (v < mesh->feature_count && axm_corner_strength(domain, v) > strongest) {
            strongest = axm_corner_strength(domain, v);
            rough = v;
        }
    }
    return rough;
}

/* How much smaller a triangle's size must be, at a new order, for its error to fall by `excess`.
 * Where the field is smooth each order divides the error by one factor, and the error goes like
 * size^(order + 1). */
static double axm_smooth_shrinkage(double excess, int order, int new_order) {
    excess *= pow(AXM_GAIN_AN_ORDER, new_order - order);
    return excess > 1 ? axm_max(pow(excess, -1.0 / (new_order + 1)), AXM_LEAST_SHRINKAGE) : 1;
}

/* The order that reaches the target at the least cost. A triangle that must shrink is counted with
 * its parts, and as many again for the neighbours that are bisected with it. */
static int axm_cheapest_order(const axm_method *method, const axm_result *before, double aim,
                              double target) {
    const int order = before->store.space.element.basis.order;
    const int highest = axm_imin(
        axm_first_order(axm_analysis_of(method), aim) + AXM_MOST_ORDER_RISE, AXISCM_MAX_ORDER);
    double least = HUGE_VAL;
    int best = axm_imax(order, highest);
    for (int p = order + 1; p <= axm_imin(order + AXM_MOST_ORDER_STEP, highest); p++) {
        double cost = 0;
        for (int t = 0; t < before->store.space.mesh.triangle_count; t++) {
            const double shrinkage =
                axm_smooth_shrinkage(before->errors.local[t] / target, order, p);
            const int is_rough =
                axm_rough_vertex(before->store.space.domain, &before->store.space.mesh, t) >= 0;
            cost += is_rough || shrinkage == 1 ? 1 : 1 + 2 / (shrinkage * shrinkage);
        }
        cost *= pow(p + 2, AXM_ORDER_COST_POWER);
        if (cost < least) {
            least = cost;
            best = p;
        }
    }
    return best;
}

/* The size for the triangles at a corner. Once they can follow a bounded singular function to
 * within AXM_DAMPING, the solver drops it, and they have to follow rho^(alpha - 1) alone. */
static double axm_corner_radius(const axm_domain *domain, int vertex, double size, double excess) {
    const double factor = axm_max(1 / excess, AXM_LEAST_CORNER_FACTOR);
    const double radius = size * axm_corner_shrinkage(domain, vertex, factor);
    const axm_corner *corner =
        &domain->complement.corners[axm_imin(vertex, domain->geometry.vertex_count - 1)];
    if (vertex >= domain->geometry.vertex_count || corner->count == 0 || corner->is_tip)
        return radius;
    const double power = corner->exponent[0] - 1, followed = pow(radius / corner->reach, power);
    return power > 0 && followed < AXM_FADING_ERROR
               ? size * pow(factor, 1 / axm_max(power, AXM_LEAST_FADED_POWER))
               : radius;
}

/* Sets the longest edge of each smooth triangle, and the radius of each corner's innermost layer.
 */
static void axm_mark_triangles(const axm_result *before, double target, int new_order,
                               double *longest, double *radius) {
    const axm_domain *domain = before->store.space.domain;
    const axm_mesh *mesh = &before->store.space.mesh;
    const int order = before->store.space.element.basis.order;
    for (int t = 0; t < mesh->triangle_count; t++) {
        const double excess = before->errors.local[t] / target, size = axm_longest_edge(mesh, t);
        const double corner_excess =
            AXM_CORNER_MARGIN * excess * pow((double)order / new_order, AXM_CORNER_ORDER_POWER);
        const double shrinkage = axm_smooth_shrinkage(excess, order, new_order);
        const int rough = axm_rough_vertex(domain, mesh, t);
        longest[t] = rough < 0 && shrinkage < 1 ? size * shrinkage : HUGE_VAL;
        if (before->errors.has_jump[t])
            longest[t] = size * axm_jump_shrinkage(excess);
        else if (rough >= 0 && corner_excess > 1)
            radius[rough] =
                axm_min(radius[rough], axm_corner_radius(domain, rough, size, corner_excess));
    }
}

axiscm_status axm_vector_next_plan(axm_call *call, const axm_method *method,
                                   const axm_result *before, double aim, double target,
                                   axm_plan *plan) {
    axiscm_arena *arena = call->arena;
    const axm_mark mark = axm_here(arena);
    const axm_mesh *mesh = &before->store.space.mesh;
    const axm_domain *domain = before->store.space.domain;
    double *longest = AXM_SCRATCH_RAW(arena, double, mesh->triangle_count);
    double *radius = AXM_SCRATCH_RAW(arena, double, mesh->feature_count);
    axm_grading *gradings = AXM_SCRATCH_RAW(arena, axm_grading, mesh->feature_count);
    if (!longest || !radius || !gradings)
        return AXISCM_NO_MEMORY;
    for (int v = 0; v < mesh->feature_count; v++)
        radius[v] = HUGE_VAL;
    plan->order = axm_cheapest_order(method, before, aim, target);
    axm_mark_triangles(before, target, plan->order, longest, radius);

    axm_refinement refinement;
    memset(&refinement, 0, sizeof refinement);
    refinement.longest = longest;
    refinement.gradings = gradings;
    for (int v = 0; v < mesh->feature_count; v++) {
        const axm_grading grading = {
            v, radius[v], AXM_LATER_LAYER_RATIO, axm_layer_decay(domain, v), 0, 0};
        if (radius[v] < HUGE_VAL)
            gradings[refinement.grading_count++] = grading;
    }
    axm_limited_call limited;
    AXM_TRY(axm_refine_within_limit(axm_limit_call(call, method, &limited), domain, mesh,
                                    &refinement, axm_vector_unknowns_a_pair(plan->order),
                                    &plan->mesh));
    axm_release(arena, mark);
    return AXISCM_OK;
}
