/* The next mesh and order, from the errors of the last solve: raise the order as far as that is the
 * cheaper way, bisect what it leaves too coarse, and add layers at corners. */
#include "vector.h"

static const axm_corner *axm_corner_of(const axm_space *space, int vertex) {
    return axm_corner_at(space->domain, &space->complement, vertex);
}

/* The vertex of a triangle at which the field is least smooth, or -1 if it is smooth at each. */
static int axm_rough_vertex(const axm_space *space, int triangle) {
    const axm_mesh *mesh = &space->mesh;
    double strongest = 0;
    int rough = -1;
    for (int i = 0; i < 3; i++) {
        const int v = mesh->vertex[3 * triangle + i];
        const double strength =
            v < mesh->feature_count ? axm_corner_strength(axm_corner_of(space, v)) : 0;
        if (strength > strongest) {
            strongest = strength;
            rough = v;
        }
    }
    return rough;
}

/* What the next plan is made from. */
typedef struct axm_forecast {
    const axm_vector_analysis *analysis;
    const axm_result *before;
    const axm_space *space;
    double target;
} axm_forecast;

/* The factor by which a triangle's residual must fall. A small error goes like the residual, and a
 * large one like its square: the more locking, the sooner. */
static double axm_residual_excess(const axm_forecast *by, int triangle) {
    const double locking = by->analysis->locking[by->space->mesh.root[triangle]].factor;
    const double turn = AXM_SQUARED_FROM / (AXM_AFAR_RATIO + AXM_LOCKED_RATIO * locking);
    const double error = axm_max(by->before->errors.local[triangle], 0);
    return axm_min(error, sqrt(error * turn)) / axm_min(by->target, sqrt(by->target * turn));
}

/* The corner whose power the error of a triangle at it follows. Where the mesh is judged by the
 * geometry, that takes no account of the enrichment. */
static const axm_corner *axm_ruling_corner(const axm_forecast *by, int triangle, int vertex) {
    const axm_domain *domain = by->space->domain;
    const axm_locking locked = by->analysis->locking[by->space->mesh.root[triangle]];
    const axm_corner *plain = axm_corner_at(domain, &domain->complement, vertex);
    const int is_hidden = locked.cause == AXM_NECK && locked.factor > AXM_HIDDEN_LOCKING;
    return is_hidden && plain && axm_is_unbounded(plain) ? plain : axm_corner_of(by->space, vertex);
}

/* How much smaller a triangle's size must be, at a new order, for its residual to fall by `excess`.
 * Where the field is smooth each order divides it by one factor, and it goes like size^(order + 1).
 */
static double axm_smooth_shrinkage(double excess, int order, int new_order) {
    excess *= pow(AXM_GAIN_AN_ORDER, new_order - order);
    return excess > 1 ? axm_max(pow(excess, -1.0 / (new_order + 1)), AXM_LEAST_SHRINKAGE) : 1;
}

/* What a new order leaves of the excess at a corner. */
static double axm_corner_excess(const axm_corner *corner, double excess, int order, int new_order) {
    const double power = AXM_CORNER_ORDER_POWER * axm_corner_power(corner);
    return AXM_CORNER_MARGIN * excess * pow((double)order / new_order, power);
}

/* Into how many triangles a new order would have one cut. A smooth one is counted with its parts,
 * and as many again for the neighbours that are bisected with it. A layer adds two. */
static double axm_parts_needed(const axm_forecast *by, int triangle, int new_order) {
    const int order = by->space->element.basis.order, rough = axm_rough_vertex(by->space, triangle);
    const double excess = axm_residual_excess(by, triangle);
    if (rough < 0) {
        const double shrinkage = axm_smooth_shrinkage(excess, order, new_order);
        return shrinkage == 1 ? 1 : 1 + 2 / (shrinkage * shrinkage);
    }
    const axm_corner *corner = axm_ruling_corner(by, triangle, rough);
    const double left = axm_max(axm_corner_excess(corner, excess, order, new_order), 1);
    return 1 + 2 * ceil(log(left) / (axm_corner_power(corner) * -log(AXM_LATER_LAYER_RATIO)));
}

/* The order that reaches the target at the least cost. */
static int axm_cheapest_order(const axm_forecast *by, double aim) {
    const int order = by->space->element.basis.order;
    const int highest =
        axm_imin(axm_first_order(by->analysis, aim) + AXM_MOST_ORDER_RISE, AXISCM_MAX_ORDER);
    double least = HUGE_VAL;
    int best = axm_imax(order, highest);
    for (int p = order + 1; p <= axm_imin(order + AXM_MOST_ORDER_STEP, highest); p++) {
        double cost = 0;
        for (int t = 0; t < by->space->mesh.triangle_count; t++)
            cost += axm_parts_needed(by, t, p);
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
static double axm_corner_radius(const axm_corner *corner, double size, double excess) {
    const double factor = axm_max(1 / excess, AXM_LEAST_CORNER_FACTOR);
    const double radius = size * pow(factor, 1 / axm_corner_power(corner));
    if (!corner || corner->count == 0 || corner->is_tip)
        return radius;
    const double power = corner->exponent[0] - 1, followed = pow(radius / corner->reach, power);
    return power > 0 && followed < AXM_FADING_ERROR
               ? size * pow(factor, 1 / axm_max(power, AXM_LEAST_FADED_POWER))
               : radius;
}

/* Sets the longest edge of each smooth triangle, and the radius of each corner's innermost layer.
 */
static void axm_mark_triangles(const axm_forecast *by, int new_order, double *longest,
                               double *radius) {
    const axm_errors *errors = &by->before->errors;
    const axm_mesh *mesh = &by->space->mesh;
    const int order = by->space->element.basis.order;
    for (int t = 0; t < mesh->triangle_count; t++) {
        const double excess = axm_residual_excess(by, t), size = axm_longest_edge(mesh, t);
        const double shrinkage = axm_smooth_shrinkage(excess, order, new_order);
        const int rough = axm_rough_vertex(by->space, t);
        longest[t] = rough < 0 && shrinkage < 1 ? size * shrinkage : HUGE_VAL;
        if (errors->has_jump[t]) {
            longest[t] = size * axm_jump_shrinkage(errors->local[t] / by->target);
        } else if (rough >= 0) {
            const axm_corner *corner = axm_ruling_corner(by, t, rough);
            const double left = axm_corner_excess(corner, excess, order, new_order);
            if (left > 1)
                radius[rough] = axm_min(radius[rough], axm_corner_radius(corner, size, left));
        }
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
    AXM_TRY(axm_plan_complement(call, domain, plan));
    const axm_forecast by = {axm_analysis_of(method), before, &before->store.space, target};
    plan->order = axm_cheapest_order(&by, aim);
    axm_mark_triangles(&by, plan->order, longest, radius);

    axm_refinement refinement;
    memset(&refinement, 0, sizeof refinement);
    refinement.longest = longest;
    refinement.gradings = gradings;
    for (int v = 0; v < mesh->feature_count; v++) {
        const axm_grading grading = {v,
                                     radius[v],
                                     AXM_LATER_LAYER_RATIO,
                                     axm_layer_decay(axm_corner_of(&before->store.space, v)),
                                     0,
                                     0};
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
