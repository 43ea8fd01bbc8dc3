/* Splits sides at the kinks of an electrode's potential. */
#include "geometry.h"

static void axm_append_vertex(axm_geometry *split, const axm_geometry *whole, int side,
                              const double rz[2]) {
    const int v = split->vertex_count++;
    axm_copy(split->rz + axm_at(v, 2), rz, 2);
    split->loop[v] = whole->loop[side];
    split->wall[v] = whole->wall[side];
}

/* A loop's vertices are consecutive. */
static void axm_link_loops(axm_geometry *geometry) {
    for (int v = 0, first = 0; v < geometry->vertex_count; v++) {
        const int is_last =
            v + 1 == geometry->vertex_count || geometry->loop[v + 1] != geometry->loop[v];
        geometry->next[v] = is_last ? first : v + 1;
        geometry->previous[geometry->next[v]] = v;
        first = is_last ? v + 1 : first;
    }
}

axiscm_status axm_mark_kinks(axiscm_arena *arena, const axm_kink *kinks, int count,
                             axm_geometry *geometry) {
    const axm_mark mark = axm_here(arena);
    const axm_geometry whole = *geometry;
    const int room = whole.vertex_count + count;
    unsigned char *at_end = AXM_SCRATCH(arena, unsigned char, room);
    geometry->rz = AXM_KEEP_RAW(arena, double, axm_at(room, 2));
    geometry->next = AXM_KEEP_RAW(arena, int, room);
    geometry->previous = AXM_KEEP_RAW(arena, int, room);
    geometry->loop = AXM_KEEP_RAW(arena, int, room);
    geometry->wall = AXM_KEEP_RAW(arena, axiscm_wall, room);
    geometry->kinks = AXM_KEEP(arena, unsigned char, room);
    AXM_TRY(arena->internal.status);

    geometry->vertex_count = 0;
    for (int side = 0, i = 0; side < whole.vertex_count; side++) {
        axm_append_vertex(geometry, &whole, side, axm_rz_at(whole.rz, side));
        for (; i < count && kinks[i].side == side; i++) {
            if (kinks[i].along > 0 && kinks[i].along < 1)
                axm_append_vertex(geometry, &whole, side, kinks[i].rz);
            (kinks[i].along < 1 ? geometry->kinks : at_end)[geometry->vertex_count - 1] = 1;
        }
    }
    axm_link_loops(geometry);
    for (int v = 0; v < geometry->vertex_count; v++)
        geometry->kinks[geometry->next[v]] |= at_end[v];
    axm_release(arena, mark);
    return AXISCM_OK;
}
