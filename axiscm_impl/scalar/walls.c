/* Which rows the walls hold, and at what values.
 *
 * In an electric field the terminals of V are the conductors. The stream function is then one
 * constant on all the tangential walls of a loop, so that it adds nothing to any charge. In a
 * magnetic field the two change places. */
#include "../sources/profile.h"
#include "parts.h"

static axiscm_status axm_holding_make(axiscm_arena *arena, const axm_space *space,
                                      const int *of_side, axm_holding *holding) {
    holding->of_row = AXM_KEEP_RAW(arena, int, space->interior_row);
    if (!holding->of_row)
        return AXISCM_NO_MEMORY;
    for (int row = 0; row < space->interior_row; row++)
        holding->of_row[row] = space->is_idle && space->is_idle[row] ? AXM_HELD_ROW : AXM_FREE_ROW;
    holding->is_pinned = space->domain->geometry.space == AXISCM_ENCLOSED;
    for (const axm_wall_edge *edge = space->wall_edges;
         edge < space->wall_edges + space->wall_edge_count; edge++) {
        const int hold = of_side[edge->side];
        for (int i = 0; hold != AXM_FREE_ROW && i <= edge->order; i++)
            holding->of_row[axm_trace_row(edge, i)] = i < 2 ? hold : AXM_HELD_ROW;
        holding->is_pinned = holding->is_pinned && hold == AXM_FREE_ROW;
        holding->terminal_count = axm_imax(holding->terminal_count, hold + 1);
    }
    if (holding->is_pinned)
        holding->of_row[axm_imax(space->domain->conductors.swirl_vertex, 0)] = AXM_HELD_ROW;
    return AXISCM_OK;
}

/* Where value i of axm_fit_trace is taken. */
static double axm_trace_fraction(const axm_element *element, int i) {
    return i < 2 ? i : element->line.point[i - 2];
}

/* The holding of V in mode 0, or of the stream function. */
static axiscm_status axm_terminals_make(axiscm_arena *arena, const axm_space *space, int is_stream,
                                        int *of_side, axm_holding *holding) {
    const axm_geometry *geometry = &space->domain->geometry;
    holding->has_conductors = is_stream == (geometry->kind == AXISCM_MAGNETIC);
    /* The first loop that holds anything is the zero of the other loops' levels, unless that is at
     * infinity. */
    const int is_zero_afar =
        !is_stream && (geometry->space == AXISCM_OPEN || geometry->space == AXISCM_ABOVE_CONDUCTOR);
    for (int side = 0, loop = -1, terminal = AXM_HELD_ROW - !is_zero_afar;
         side < geometry->vertex_count; side++) {
        of_side[side] = AXM_FREE_ROW;
        if ((axm_side_condition(geometry, side) == AXM_NORMAL) == is_stream ||
            geometry->wall[side] == AXISCM_HORIZON)
            continue;
        terminal += geometry->loop[side] != loop;
        loop = geometry->loop[side];
        of_side[side] = holding->has_conductors
                            ? axm_conductor_of_side(&space->domain->conductors, side)
                            : terminal;
    }
    AXM_TRY(axm_holding_make(arena, space, of_side, holding));
    if (holding->terminal_count == 0)
        return AXISCM_OK;
    holding->matrix =
        AXM_KEEP(arena, double, axm_at(holding->terminal_count, holding->terminal_count));
    if (!holding->matrix)
        return AXISCM_NO_MEMORY;
    /* Channel 0 holds sqrt(2 pi) times a function, and the flux is 2 pi r A. */
    holding->unit = is_stream ? 1 / AXM_SQRT_2PI : AXM_SQRT_2PI;
    return AXISCM_OK;
}

axiscm_status axm_walls_make(axiscm_arena *arena, const axm_space *space, int circulates,
                             axm_walls *walls) {
    const axm_mark mark = axm_here(arena);
    const axm_geometry *geometry = &space->domain->geometry;
    int *of_side = AXM_SCRATCH_RAW(arena, int, geometry->vertex_count);
    if (!of_side)
        return AXISCM_NO_MEMORY;
    memset(walls, 0, sizeof *walls);
    AXM_TRY(axm_terminals_make(arena, space, 0, of_side, &walls->mean));
    if (circulates)
        AXM_TRY(axm_terminals_make(arena, space, 1, of_side, &walls->stream));
    for (int side = 0; side < geometry->vertex_count; side++)
        of_side[side] =
            axm_side_condition(geometry, side) == AXM_TANGENTIAL ? AXM_FREE_ROW : AXM_HELD_ROW;
    if (circulates)
        AXM_TRY(axm_holding_make(arena, space, of_side, &walls->swirl));
    if (geometry->space != AXISCM_ENCLOSED)
        of_side[axm_horizon_side(geometry)] = AXM_FREE_ROW;
    AXM_TRY(axm_holding_make(arena, space, of_side, &walls->modes));
    if (walls->modes.is_pinned) /* k^2 M is definite */
        walls->modes.of_row[space->domain->conductors.swirl_vertex] = AXM_FREE_ROW;
    walls->modes.is_pinned = 0;
    axm_release(arena, mark);
    return AXISCM_OK;
}

/* Two edges' fits differ a little at their vertex. The shorter edge's is the better, and the one
 * whose slope would suffer from the difference, so `shortest` notes which has given each vertex. */
static void axm_lift_profile(const axm_parts *parts, const axm_wall_edge *edge,
                             const axm_profile_fit *fit, double *shortest, double *values,
                             double *vector) {
    const axm_space *space = &parts->space;
    const int channels = parts->channels;
    const double length = fabs(fit->ends[1] - fit->ends[0]);
    const axm_element *element = axm_element_of(space, edge->triangle);
    for (int i = 0; i < 2 + element->line.count; i++)
        axm_fitted_profile(fit, axm_trace_fraction(element, i), values + axm_at(i, channels), NULL);
    for (int end = 0; end < 2; end++) {
        const int v = edge->vertex[end], on_axis = space->mesh.rz[axm_at(v, 2)] == 0;
        if (shortest[v] > 0 && shortest[v] < length)
            continue;
        shortest[v] = length;
        axm_copy(vector + axm_at(v, parts->columns), values + axm_at(end, channels),
                 (size_t)(on_axis ? 1 : channels));
    }
    axm_fit_trace(element, channels, values, vector + axm_at(edge->first_row, parts->columns),
                  parts->columns);
}

axiscm_status axm_lift_profiles(axm_call *call, const axm_parts *parts, int angles,
                                double *vector) {
    axiscm_arena *arena = call->arena;
    const axm_mark mark = axm_here(arena);
    const axm_space *space = &parts->space;
    double *values =
        AXM_SCRATCH_RAW(arena, double, axm_at(2 + space->element.line.count, parts->channels));
    double *shortest = AXM_SCRATCH(arena, double, space->mesh.vertex_count);
    axm_profile_fit fit;
    AXM_TRY(axm_profile_fit_make(call, space, parts->channels, angles, &fit));
    for (int e = 0; e < space->wall_edge_count; e++)
        if (axm_fit_profile(call, &space->wall_edges[e], &fit))
            axm_lift_profile(parts, &space->wall_edges[e], &fit, shortest, values, vector);
    AXM_TRY(axm_check_samplers(arena, fit.sampler, 1));
    axm_release(arena, mark);
    return AXISCM_OK;
}
