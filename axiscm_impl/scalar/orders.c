/* An order for each cell of the next mesh, from the last solve's errors. */
#include "layout.h"

int axm_feature_of(const axm_mesh *mesh, const axm_layout *layout, int triangle) {
    int feature = -1;
    for (int slot = 3 * triangle; slot < 3 * triangle + 3; slot++) {
        const int v = mesh->vertex[slot];
        if (v >= mesh->feature_count || layout->roughness[v].is_smooth)
            continue;
        if (feature < 0 || layout->radius[v] < layout->radius[feature] ||
            (layout->radius[v] == layout->radius[feature] &&
             layout->roughness[v].strength + layout->roughness[v].is_suspect >
                 layout->roughness[feature].strength))
            feature = v;
    }
    return feature;
}

/* Near what is singular, errors start from about the same size, so how far this one has come tells
 * how fast it falls. */
double axm_gain_of(const axm_result *before, int triangle) {
    const double fallen =
        AXM_ERROR_AT_ORDER_ZERO / axm_max(before->errors.local[triangle], DBL_MIN);
    const double gain = pow(fallen, 1.0 / axm_order_of(&before->store.space, triangle));
    return pow(axm_min(axm_max(gain, AXM_LEAST_GAIN), AXM_MOST_GAIN),
               ((const axm_layout *)before->layout)->trust);
}

/* What a triangle needs, with a margin, up to a little above the plan's order. Each one rises, or
 * the two solves could not check each other there. */
static int axm_order_wanted(const axm_result *before, int triangle, double target, int order) {
    const double error = before->errors.local[triangle];
    if (error < 0 || before->errors.has_jump[triangle])
        return order;
    const double rise =
        log(axm_max(AXM_ORDER_MARGIN * error / target, 1)) / log(axm_gain_of(before, triangle));
    return (int)axm_min(axm_order_of(&before->store.space, triangle) + axm_max(ceil(rise), 1),
                        axm_imin(order + AXM_SPARE_ORDERS, AXISCM_MAX_ORDER));
}

/* The triangles at a corner stand for the layers that will lie within them, which are like the
 * layer around them. So they take its order too. Where the field is unbounded, inner layers outgrow
 * the rms, and need the usual order however little the outer ones did. */
axiscm_status axm_find_wanted_orders(axiscm_arena *arena, const axm_result *before, double target,
                                     int order, unsigned char *wanted) {
    const axm_layout *last = (const axm_layout *)before->layout;
    const axm_mesh *mesh = &before->store.space.mesh;
    int *around = AXM_SCRATCH(arena, int, mesh->vertex_count);
    if (!around)
        return AXISCM_NO_MEMORY;
    for (int t = 0; t < mesh->triangle_count; t++) {
        const int feature = axm_feature_of(mesh, last, t);
        const int is_inmost = feature >= 0 && last->radius[feature] < HUGE_VAL;
        wanted[t] = (unsigned char)(is_inmost ? 0 : axm_order_wanted(before, t, target, order));
        for (int slot = 3 * t; slot < 3 * t + 3; slot++)
            around[mesh->vertex[slot]] = axm_imax(around[mesh->vertex[slot]], wanted[t]);
    }
    for (int t = 0; t < mesh->triangle_count; t++) {
        if (wanted[t] > 0)
            continue;
        int own = axm_order_wanted(before, t, target, order);
        for (int slot = 3 * t; slot < 3 * t + 3; slot++)
            own = axm_imax(own, around[mesh->vertex[slot]]);
        const int is_edge =
            before->store.space.complement.corners[axm_feature_of(mesh, last, t)].lowest < 1;
        const int usual = (int)axm_min(axm_order_for(target) + AXM_EDGE_ORDERS,
                                       axm_imin(order + AXM_SPARE_ORDERS, AXM_COSTLY_ORDER));
        wanted[t] = (unsigned char)axm_imax(axm_imin(own, order), is_edge * usual);
    }
    return AXISCM_OK;
}

/* The highest order that is wanted near a new triangle's vertices. */
static int axm_order_beneath(const axm_store *before, const unsigned char *wanted,
                             const axm_plan *plan, int triangle) {
    const axm_mesh *mesh = &plan->mesh;
    int order = 0;
    for (int slot = 3 * triangle; slot < 3 * triangle + 3; slot++) {
        double flat[2];
        axm_point_along(axm_edge_end(mesh, slot, 0), axm_edge_end(mesh, slot, 1), 0.5, flat);
        axm_point_along(flat, axm_rz_at(mesh->rz, mesh->vertex[slot]), 0.7, flat);
        const int old = axm_locate_within(before->locator, mesh->root[triangle], flat);
        order = axm_imax(order, old >= 0 ? wanted[old] : plan->order);
    }
    return order;
}

/* An edge has only the lower order of its two cells, so no cell stays far below a neighbour. */
axiscm_status axm_carry_orders(axiscm_arena *arena, const axm_store *before,
                               const unsigned char *wanted, axm_plan *plan) {
    const axm_mesh *mesh = &plan->mesh;
    unsigned char *own = AXM_SCRATCH_RAW(arena, unsigned char, mesh->triangle_count);
    unsigned char *orders = AXM_KEEP(arena, unsigned char, mesh->triangle_count);
    if (!own || !orders)
        return AXISCM_NO_MEMORY;
    for (int t = 0; t < mesh->triangle_count; t++)
        orders[t] = own[t] = (unsigned char)axm_order_beneath(before, wanted, plan, t);
    plan->order = 0;
    for (int slot = 0; slot < 3 * mesh->triangle_count; slot++) {
        const int t = slot / 3, across = mesh->neighbour[slot];
        if (across >= 0)
            orders[t] = (unsigned char)axm_imax(orders[t], own[across] - 1);
        plan->order = axm_imax(plan->order, orders[t]);
    }
    plan->orders = orders;
    return AXISCM_OK;
}
