/* The next mesh and order of the potential method, from the last solve's errors. */
#include "layout.h"

/* What is left of a triangle's error over the target, at a new order. */
static double axm_excess_at(const axm_result *before, int triangle, double target, int order) {
    const int step = order - axm_order_of(&before->store.space, triangle);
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

static void axm_mark_excess(const axm_result *before, double target, int order,
                            const unsigned char *wanted, axm_layout *layout, double *longest) {
    const axm_layout *last = (const axm_layout *)before->layout;
    const axm_space *space = &before->store.space;
    const axm_mesh *mesh = &space->mesh;
    int is_stuck = 0;
    for (int t = 0; t < mesh->triangle_count; t++) {
        const int feature = axm_feature_of(mesh, last, t), parent = mesh->parent[t];
        AXM_ASSERT(parent >= 0 && parent < last->base.triangle_count);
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
            const double power = axm_max(last->roughness[feature].power * last->trust, 1);
            const double left = AXM_LAYER_MARGIN * before->errors.local[t] / target *
                                pow((double)axm_order_of(space, t) / wanted[t], 2 * power);
            const int is_rough = last->radius[feature] < HUGE_VAL ||
                                 last->roughness[feature].is_suspect ||
                                 last->roughness[feature].strength > AXM_HIDDEN_STRENGTH;
            if (left > 1 && (is_rough || excess > 1))
                layout->radius[feature] =
                    axm_min(layout->radius[feature],
                            size * axm_max(pow(left, -1 / power),
                                           is_rough ? AXM_DEEPEST_STEP : AXM_FIRST_STEP));
            if (last->radius[feature] < HUGE_VAL)
                continue;
        }
        if (excess <= 1)
            continue;
        const double shrinkage =
            axm_min(axm_max(pow(excess, -1 / axm_max(order * last->trust * last->trust, 1)),
                            AXM_STRONGEST_BISECTION),
                    AXM_MILDEST_BISECTION);
        longest[parent] = axm_min(longest[parent], parent_size * shrinkage);
        is_stuck |= size < AXM_DEEP_LAYER * parent_size || order == AXISCM_MAX_ORDER;
    }
    layout->fineness += is_stuck && order >= AXM_COSTLY_ORDER;
}

static double axm_largest_error(const axm_result *result) {
    double largest = 0;
    for (int t = 0; t < result->store.space.mesh.triangle_count; t++)
        largest = axm_max(largest, result->errors.local[t]);
    return largest;
}

/* The last layout, with less trust. No corner's cells may grow, as they could when the base is cut.
 */
static void axm_inherit_layout(const axm_result *before, axm_layout *layout) {
    const axm_layout *last = (const axm_layout *)before->layout;
    const int is_resolved = axm_largest_error(before) < AXM_UNRESOLVED;
    layout->fineness = last->fineness;
    layout->has_one_order = last->has_one_order;
    layout->is_blind = last->is_blind || !is_resolved;
    layout->trust = (is_resolved || last->is_blind ? AXM_LOST_TRUST : 1) * last->trust;
    axm_zero(layout->radius, (size_t)last->base.feature_count);
    axm_find_feature_sizes(&before->store.space.mesh, layout->radius);
    for (int v = 0; v < last->base.feature_count; v++)
        layout->radius[v] =
            last->radius[v] < HUGE_VAL
                ? axm_min(last->radius[v],
                          (axm_is_weak_edge(before, v) ? AXM_WEAK_RADIUS : AXM_KEPT_RADIUS) *
                              layout->radius[v])
                : HUGE_VAL;
}

axiscm_status axm_scalar_next_plan(axm_call *call, const axm_method *method,
                                   const axm_result *before, double aim, double target,
                                   axm_plan *plan) {
    axiscm_arena *arena = call->arena;
    const axm_mark mark = axm_here(arena);
    const axm_layout *last = (const axm_layout *)before->layout;
    const int cells = before->store.space.mesh.triangle_count;
    axm_layout *layout = axm_layout_make(arena, method);
    double *longest = AXM_SCRATCH_RAW(arena, double, last->base.triangle_count);
    unsigned char *wanted = AXM_SCRATCH_RAW(arena, unsigned char, cells);
    if (!layout || !longest || !wanted)
        return AXISCM_NO_MEMORY;
    (void)aim;
    axm_inherit_layout(before, layout);
    for (int t = 0; t < last->base.triangle_count; t++)
        longest[t] = HUGE_VAL;
    plan->order = axm_next_order(before, target);
    memset(wanted, plan->order, (size_t)cells);
    if (!last->has_one_order)
        AXM_TRY(axm_find_wanted_orders(arena, before, target, plan->order, wanted));
    axm_mark_excess(before, target, plan->order, wanted, layout, longest);
    /* Finer layers stand in for the top of a long step, which would only magnify rounding. */
    if (layout->fineness > last->fineness) {
        const int least = axm_imax(before->store.space.element.basis.order + 1, AXM_COSTLY_ORDER);
        plan->order =
            axm_imin(axm_imax(plan->order - AXM_ORDERS_A_FINENESS, least), AXISCM_MAX_ORDER);
        for (int t = 0; t < cells; t++)
            wanted[t] = (unsigned char)axm_imin(wanted[t], plan->order);
    }

    axm_refinement refinement;
    memset(&refinement, 0, sizeof refinement);
    refinement.longest = longest;
    refinement.mend_flat = 1;
    AXM_TRY(axm_refine_within_limit(call, method->domain, &last->base, &refinement,
                                    axm_unknowns_a_pair(plan), &layout->base));
    AXM_TRY(axm_lay_layers(call, method->domain, layout, plan));
    if (!last->has_one_order)
        AXM_TRY(axm_carry_orders(arena, &before->store, wanted, plan));
    axm_release(arena, mark);
    return AXISCM_OK;
}
