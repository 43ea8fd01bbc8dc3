/* Finds the sides that the caller names as symmetry walls. */
#include "outline.h"

static int axm_ring_of(const axm_rings *rings, int vertex) {
    int ring = 0;
    for (int end = rings->count; end - ring > 1;) {
        const int middle = (ring + end) / 2;
        if (rings->start[middle] <= vertex)
            ring = middle;
        else
            end = middle;
    }
    return ring;
}

/* Whether the sides from a forward to b run straight, or are one arc. */
static int axm_is_stretch(const axm_rings *rings, int a, int b, int is_arc, double slack) {
    const int ring = axm_ring_of(rings, a);
    const double *p = axm_rz_at(rings->rz, a), *q = axm_rz_at(rings->rz, b);
    if (is_arc)
        return rings->turn[a] != 0 && axm_ring_step(rings, ring, a, 1) == b;
    for (int v = a; v != b; v = axm_ring_step(rings, ring, v, 1))
        if (rings->turn[v] != 0 || axm_segment_distance(axm_rz_at(rings->rz, v), p, q) > slack)
            return 0;
    return p[0] != 0 || q[0] != 0;
}

/* A straight stretch between the two vertices comes before any arcs. Returns whether there is
 * either. */
static int axm_mark_stretch(axm_rings *rings, const int ends[2], double slack) {
    const int ring = axm_ring_of(rings, ends[0]);
    int found = 0;
    for (int is_arc = 0; is_arc < 2 && !found && axm_ring_of(rings, ends[1]) == ring; is_arc++) {
        for (int i = 0; i < 2; i++) {
            if (!axm_is_stretch(rings, ends[i], ends[1 - i], is_arc, slack))
                continue;
            for (int v = ends[i]; v != ends[1 - i]; v = axm_ring_step(rings, ring, v, 1))
                rings->tag[v].wall = AXISCM_SYMMETRY;
            found = 1;
        }
    }
    return found;
}

/* Polygons may share vertices, so every pair of those at p and at q is tried. */
static int axm_mark_between(const axm_point_index *index, const double p[2], const double q[2],
                            double slack, axm_rings *rings) {
    int found = 0, p_end, q_end;
    for (int i = axm_point_index_range(index, p, 4 * slack, &p_end); i < p_end; i++) {
        for (int j = axm_point_index_range(index, q, 4 * slack, &q_end); j < q_end; j++) {
            const int ends[2] = {index->sorted[i].index, index->sorted[j].index};
            if (axm_max(axm_distance2(p, axm_rz_at(rings->rz, ends[0])),
                        axm_distance2(q, axm_rz_at(rings->rz, ends[1]))) <= 4 * slack * slack)
                found |= axm_mark_stretch(rings, ends, slack);
        }
    }
    return found;
}

/* What is wrong with the segment, or NULL once it is marked. */
static const char *axm_mark_segment(const axiscm_segment *segment, const axm_geometry *frame,
                                    const axm_point_index *index, axm_rings *rings) {
    const double p[2] = {segment->r0, segment->z0 - frame->z_origin};
    const double q[2] = {segment->r1, segment->z1 - frame->z_origin};
    const int a = axm_point_index_find(index, p, 2 * frame->slack);
    const int b = axm_point_index_find(index, q, 2 * frame->slack);
    if (a < 0)
        return "does not start at a vertex of the outline or of a hole";
    if (b < 0)
        return "does not end at a vertex of the outline or of a hole";
    if (a == b)
        return "has no length";
    if (axm_mark_between(index, p, q, frame->slack, rings))
        return NULL;
    if (axm_rz_at(rings->rz, a)[0] == 0 && axm_rz_at(rings->rz, b)[0] == 0)
        return "lies on the axis, which needs no condition";
    if (axm_ring_of(rings, a) != axm_ring_of(rings, b))
        return "is not a straight stretch of one polygon: give the whole side, even if a solid "
               "covers a part of it";
    return "is not a straight stretch of wall, nor one arc";
}

axiscm_status axm_rings_mark_symmetry(axiscm_arena *arena, const axiscm_problem *problem,
                                      const axm_geometry *frame, axm_rings *rings) {
    if (problem->symmetry_count == 0)
        return AXISCM_OK;
    const axm_mark mark = axm_here(arena);
    axm_point_index index;
    AXM_TRY(axm_point_index_make(arena, rings->rz, rings->start[1 + problem->hole_count], &index));
    for (int i = 0; i < problem->symmetry_count; i++) {
        const axiscm_segment *segment = &problem->symmetry[i];
        const char *fault = axm_mark_segment(segment, frame, &index, rings);
        if (!fault)
            continue;
        axm_point_at(arena, segment->r0, segment->z0);
        return AXM_REFUSE(arena, AXISCM_INPUT_SYMMETRY, i, -1,
                          "symmetry wall %d, from (%g, %g) to (%g, %g), %s", i + 1, segment->r0,
                          segment->z0, segment->r1, segment->z1, fault);
    }
    axm_release(arena, mark);
    return AXISCM_OK;
}
