/* The arrays of a geometry's sides, and splitting them at the kinks of an electrode's potential. */
#include "outline.h"

axiscm_status axm_sides_make(axiscm_arena *arena, int room, axm_geometry *geometry) {
    geometry->vertex_count = 0;
    geometry->rz = AXM_KEEP_RAW(arena, double, axm_at(room, 2));
    geometry->next = AXM_KEEP_RAW(arena, int, room);
    geometry->previous = AXM_KEEP_RAW(arena, int, room);
    geometry->loop = AXM_KEEP_RAW(arena, int, room);
    geometry->turn = AXM_KEEP_RAW(arena, double, room);
    geometry->wall = AXM_KEEP_RAW(arena, axiscm_wall, room);
    geometry->polygon = AXM_KEEP_RAW(arena, int, room);
    geometry->metal = AXM_KEEP_RAW(arena, int, room);
    return arena->internal.status;
}

void axm_append_side(axm_geometry *geometry, int loop, const double rz[2], double turn,
                     axm_side_tag tag) {
    const int v = geometry->vertex_count++;
    const int first = v > 0 && geometry->loop[v - 1] == loop ? geometry->next[v - 1] : v;
    axm_copy(geometry->rz + axm_at(v, 2), rz, 2);
    geometry->loop[v] = loop;
    geometry->turn[v] = turn;
    geometry->wall[v] = tag.wall;
    geometry->polygon[v] = tag.polygon;
    geometry->metal[v] = tag.metal;
    if (first < v) {
        geometry->next[v - 1] = v;
        geometry->previous[v] = v - 1;
    }
    geometry->next[v] = first;
    geometry->previous[first] = v;
}

axiscm_status axm_mark_kinks(axiscm_arena *arena, const axm_kink *kinks, int count,
                             axm_geometry *geometry) {
    const axm_mark mark = axm_here(arena);
    const axm_geometry whole = *geometry;
    const int room = whole.vertex_count + count;
    unsigned char *at_end = AXM_SCRATCH(arena, unsigned char, room);
    geometry->kinks = AXM_KEEP(arena, unsigned char, room);
    AXM_TRY(axm_sides_make(arena, room, geometry));
    for (int side = 0, i = 0; side < whole.vertex_count; side++) {
        const axm_side_tag tag = {whole.wall[side], whole.polygon[side], -1, whole.metal[side]};
        axm_append_side(geometry, whole.loop[side], axm_rz_at(whole.rz, side), whole.turn[side],
                        tag);
        for (; i < count && kinks[i].side == side; i++) {
            if (kinks[i].along > 0 && kinks[i].along < 1) {
                const double rest = whole.turn[side] * (1 - kinks[i].along);
                geometry->turn[geometry->vertex_count - 1] -= rest;
                axm_append_side(geometry, whole.loop[side], kinks[i].rz, rest, tag);
            }
            (kinks[i].along < 1 ? geometry->kinks : at_end)[geometry->vertex_count - 1] = 1;
        }
    }
    for (int v = 0; v < geometry->vertex_count; v++)
        geometry->kinks[geometry->next[v]] |= at_end[v];
    axm_release(arena, mark);
    return AXISCM_OK;
}
