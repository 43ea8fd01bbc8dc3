/* Finds the conductors: chains of conducting sides, and the axis of a torus. */
#include "conductors.h"

static int axm_is_grouped(const axm_geometry *geometry, int side) {
    const axiscm_wall wall = geometry->wall[side];
    return wall == AXISCM_CONDUCTOR || (wall == AXISCM_AXIS && geometry->kind == AXISCM_MAGNETIC);
}

/* In an electric field, sides of one metal are one conductor wherever they are. */
static axiscm_status axm_merge_metals(axiscm_arena *arena, const axm_geometry *geometry,
                                      int *parent) {
    const axm_mark mark = axm_here(arena);
    axm_keyed *sorted = AXM_SCRATCH_RAW(arena, axm_keyed, geometry->vertex_count);
    if (!sorted)
        return AXISCM_NO_MEMORY;
    for (int side = 0; side < geometry->vertex_count; side++) {
        sorted[side].key = geometry->metal[side];
        sorted[side].index = side;
    }
    axm_sort_keyed(sorted, geometry->vertex_count);
    for (int i = 1; i < geometry->vertex_count; i++)
        if (sorted[i].key >= 0 && sorted[i].key == sorted[i - 1].key)
            axm_merge_sets(parent, sorted[i].index, sorted[i - 1].index);
    axm_release(arena, mark);
    return AXISCM_OK;
}

/* Numbers the groups in the order of their first sides. */
static axiscm_status axm_find_groups(axiscm_arena *arena, const axm_geometry *geometry,
                                     axm_conductors *conductors) {
    int *group_of = conductors->group_of_side;
    for (int side = 0; side < geometry->vertex_count; side++)
        group_of[side] = side;
    for (int side = 0; side < geometry->vertex_count; side++)
        if (axm_is_grouped(geometry, side) && axm_is_grouped(geometry, geometry->next[side]))
            axm_merge_sets(group_of, side, geometry->next[side]);
    if (geometry->kind == AXISCM_ELECTRIC)
        AXM_TRY(axm_merge_metals(arena, geometry, group_of));
    /* A side's parent comes before it, and so has its number already. */
    for (int side = 0; side < geometry->vertex_count; side++) {
        if (!axm_is_grouped(geometry, side))
            group_of[side] = -1;
        else
            group_of[side] =
                group_of[side] == side ? conductors->group_count++ : group_of[group_of[side]];
    }
    return AXISCM_OK;
}

/* The innermost vertex if e_theta / r meets every wall's condition, else -1. */
static int axm_find_swirl(const axm_geometry *geometry) {
    const double *rz = geometry->rz;
    int inner = 0;
    for (int v = 0; v < geometry->vertex_count; v++) {
        const double *x = rz + axm_at(v, 2), *best = rz + axm_at(inner, 2);
        if (axm_side_condition(geometry, v) != AXM_TANGENTIAL)
            return -1;
        if (x[0] < best[0] || (x[0] == best[0] && x[1] < best[1]))
            inner = v;
    }
    return inner;
}

/* Magnetic groups that hold a piece of the axis, or a plane, are no rings. If none does, the first
 * is the return path of the others. Marks those in conductor_of with -1, and returns the first of
 * them. */
static int axm_mark_returns(const axm_geometry *geometry, axm_conductors *conductors, int groups) {
    int first = -1;
    for (int side = geometry->vertex_count - 1; side >= 0; side--) {
        const int is_plane = geometry->space == AXISCM_ABOVE_CONDUCTOR &&
                             geometry->wall[geometry->next[side]] == AXISCM_HORIZON;
        if (geometry->wall[side] == AXISCM_AXIS || is_plane) {
            first = conductors->group_of_side[side];
            conductors->conductor_of[first] = -1;
        }
    }
    if (first < 0 && groups > 0) {
        first = 0;
        conductors->conductor_of[0] = -1;
    }
    return first;
}

static void axm_number_conductors(const axm_geometry *geometry, axm_conductors *conductors) {
    const int is_electric = geometry->kind == AXISCM_ELECTRIC;
    conductors->reference =
        is_electric ? 0 : axm_mark_returns(geometry, conductors, conductors->group_count);
    for (int group = 0; group < conductors->group_count; group++)
        if (conductors->conductor_of[group] >= 0)
            conductors->conductor_of[group] = conductors->count++;
    if (conductors->swirl_vertex >= 0 && !is_electric)
        conductors->vertex_of[conductors->count++] = conductors->swirl_vertex;
    for (int side = geometry->vertex_count - 1; side >= 0; side--)
        if (axm_conductor_of_side(conductors, side) >= 0)
            conductors->vertex_of[axm_conductor_of_side(conductors, side)] = side;
}

axiscm_status axm_conductors_make(axiscm_arena *arena, const axm_geometry *geometry,
                                  axm_conductors *conductors) {
    memset(conductors, 0, sizeof *conductors);
    conductors->group_of_side = AXM_KEEP_RAW(arena, int, geometry->vertex_count);
    if (!conductors->group_of_side)
        return AXISCM_NO_MEMORY;
    AXM_TRY(axm_find_groups(arena, geometry, conductors));
    conductors->conductor_of = AXM_KEEP(arena, int, conductors->group_count);
    conductors->vertex_of = AXM_KEEP(arena, int, conductors->group_count + 1);
    if (!conductors->conductor_of || !conductors->vertex_of)
        return AXISCM_NO_MEMORY;
    conductors->swirl_vertex = axm_find_swirl(geometry);
    if (geometry->space == AXISCM_ABOVE_CONDUCTOR)
        conductors->plane =
            conductors->group_of_side[geometry->previous[axm_horizon_side(geometry)]];
    if (geometry->space != AXISCM_ABOVE_CONDUCTOR || geometry->kind != AXISCM_ELECTRIC)
        conductors->plane = -1;
    axm_number_conductors(geometry, conductors);
    return AXISCM_OK;
}

axiscm_conductor axm_describe_conductor(const axm_geometry *geometry,
                                        const axm_conductors *conductors, const axm_wiring *wiring,
                                        int conductor, double level, double flow) {
    const double *rz = axm_rz_at(geometry->rz, conductors->vertex_of[conductor]);
    const int is_electric = geometry->kind == AXISCM_ELECTRIC;
    const int is_axis =
        !is_electric && conductors->swirl_vertex >= 0 && conductor == conductors->count - 1;
    const axiscm_conductor described = {
        is_axis ? 0 : rz[0],     rz[1] + geometry->z_origin, wiring->electrode_of[conductor],
        is_electric ? level : 0, is_electric ? flow : 0,     is_electric ? 0 : flow,
        is_electric ? 0 : level};
    return described;
}
