/* Finds the conductors: chains of conducting sides, and the axis of a torus. */
#include "conductors.h"

static int axm_is_grouped(const axm_geometry *geometry, int side) {
    const axiscm_wall wall = geometry->wall[side];
    return wall == AXISCM_CONDUCTOR || (wall == AXISCM_AXIS && geometry->kind == AXISCM_MAGNETIC);
}

/* Numbers the groups and returns their count. */
static int axm_find_groups(const axm_geometry *geometry, int *group_of) {
    int count = 0;
    for (int side = 0; side < geometry->vertex_count; side++)
        group_of[side] = -1;
    for (int side = 0; side < geometry->vertex_count; side++) {
        if (group_of[side] >= 0 || !axm_is_grouped(geometry, side))
            continue;
        for (int s = side; group_of[s] < 0 && axm_is_grouped(geometry, s); s = geometry->next[s])
            group_of[s] = count;
        for (int s = geometry->previous[side]; group_of[s] < 0 && axm_is_grouped(geometry, s);
             s = geometry->previous[s])
            group_of[s] = count;
        count++;
    }
    return count;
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

/* Magnetic groups that hold a piece of the axis are no rings. If none does, the first is the return
 * path of the others. Marks those in conductor_of with -1, and returns the first of them. */
static int axm_mark_returns(const axm_geometry *geometry, axm_conductors *conductors, int groups) {
    int first = -1;
    for (int side = geometry->vertex_count - 1; side >= 0; side--) {
        if (geometry->wall[side] == AXISCM_AXIS) {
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
    conductors->group_count = axm_find_groups(geometry, conductors->group_of_side);
    conductors->conductor_of = AXM_KEEP(arena, int, conductors->group_count);
    conductors->vertex_of = AXM_KEEP(arena, int, conductors->group_count + 1);
    if (!conductors->conductor_of || !conductors->vertex_of)
        return AXISCM_NO_MEMORY;
    conductors->swirl_vertex = axm_find_swirl(geometry);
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
