/* Cleaning polygons, so that every way of writing one down gives the same corners. */
#include "outline.h"

static axiscm_status axm_rings_make(axiscm_arena *arena, int count, int vertices,
                                    axm_rings *rings) {
    rings->count = count;
    rings->start = AXM_SCRATCH(arena, int, count + 1);
    rings->rz = AXM_SCRATCH(arena, double, axm_at(vertices, 2));
    rings->given = AXM_SCRATCH(arena, int, vertices);
    rings->wall = AXM_SCRATCH(arena, axiscm_wall, vertices);
    return rings->start && rings->rz && rings->given && rings->wall ? AXISCM_OK : AXISCM_NO_MEMORY;
}

/* Adds a vertex to the last ring so far. */
static void axm_ring_append(axm_rings *rings, int ring, const double p[2], int given,
                            axiscm_wall wall) {
    const int v = rings->start[ring + 1]++;
    axm_copy(rings->rz + axm_at(v, 2), p, 2);
    rings->given[v] = given;
    rings->wall[v] = wall;
}

static int axm_ring_repeats(const axm_rings *rings, int vertex, const double p[2], double slack) {
    return axm_distance2(axm_rz_at(rings->rz, vertex), p) <= slack * slack;
}

static void axm_ring_load(const axiscm_polygon *polygon, const axm_geometry *frame, int clockwise,
                          axm_rings *rings, int ring) {
    const int first = rings->start[ring], n = polygon->count;
    const int backward = (axm_signed_area(polygon->rz, n) < 0) != clockwise;
    int *end = &rings->start[ring + 1];
    *end = first;
    for (int i = 0; i < n; i++) {
        const int given = backward ? (n - i) % n : i;
        const double r = axm_rz_at(polygon->rz, given)[0];
        const double z = axm_rz_at(polygon->rz, given)[1] - frame->z_origin;
        /* A z that is all but zero would underflow in the predicates. */
        const double p[2] = {fabs(r) <= AXM_RELATIVE_SLACK * frame->extent ? 0 : r,
                             fabs(z) <= 1e-20 * frame->extent ? 0 : z};
        if (i == 0 || !axm_ring_repeats(rings, *end - 1, p, frame->slack))
            axm_ring_append(rings, ring, p, given, AXISCM_CONDUCTOR);
        else if (p[0] == 0)
            rings->rz[axm_at(*end - 1, 2)] = 0;
    }
    for (; *end - 1 > first; --*end) {
        const double *last = axm_rz_at(rings->rz, *end - 1);
        if (!axm_ring_repeats(rings, first, last, frame->slack))
            break;
        if (last[0] == 0)
            rings->rz[axm_at(first, 2)] = 0;
    }
    for (int v = first; v < *end; v++) {
        const int next = axm_ring_step(rings, ring, v, 1);
        if (axm_rz_at(rings->rz, v)[0] == 0 && axm_rz_at(rings->rz, next)[0] == 0)
            rings->wall[v] = AXISCM_AXIS;
    }
}

axiscm_status axm_rings_load(axiscm_arena *arena, const axiscm_problem *problem,
                             const axm_geometry *frame, int first, int count, axm_rings *rings) {
    int vertices = 0;
    for (int i = first; i < first + count; i++)
        vertices += axm_given_polygon(problem, i)->count;
    AXM_TRY(axm_rings_make(arena, count, vertices, rings));
    for (int i = first; i < first + count; i++) {
        const int is_hole = i > 0 && i <= problem->hole_count;
        axm_ring_load(axm_given_polygon(problem, i), frame, is_hole, rings, i - first);
    }
    return AXISCM_OK;
}

/* ---- Symmetry walls */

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

/* Marks the sides from a forward to b if they run straight, and says whether they do. */
static int axm_mark_stretch(axm_rings *rings, int a, int b, double slack) {
    const int ring = axm_ring_of(rings, a);
    const double *p = axm_rz_at(rings->rz, a), *q = axm_rz_at(rings->rz, b);
    if (axm_ring_of(rings, b) != ring)
        return 0;
    for (int v = a; v != b; v = axm_ring_step(rings, ring, v, 1)) {
        if (rings->wall[v] == AXISCM_AXIS ||
            axm_segment_distance(axm_rz_at(rings->rz, v), p, q) > slack)
            return 0;
    }
    for (int v = a; v != b; v = axm_ring_step(rings, ring, v, 1))
        rings->wall[v] = AXISCM_SYMMETRY;
    return 1;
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
    if (axm_rz_at(rings->rz, a)[0] == 0 && axm_rz_at(rings->rz, b)[0] == 0)
        return "lies on the axis, which needs no condition";
    if (!axm_mark_stretch(rings, a, b, frame->slack) &&
        !axm_mark_stretch(rings, b, a, frame->slack))
        return "is not a straight stretch of wall";
    return NULL;
}

axiscm_status axm_rings_mark_symmetry(axiscm_arena *arena, const axiscm_problem *problem,
                                      const axm_geometry *frame, axm_rings *rings) {
    if (problem->symmetry_count == 0)
        return AXISCM_OK;
    const axm_mark mark = axm_here(arena);
    axm_point_index index;
    AXM_TRY(axm_point_index_make(arena, rings->rz, rings->start[rings->count], &index));
    for (int i = 0; i < problem->symmetry_count; i++) {
        const axiscm_segment *segment = &problem->symmetry[i];
        const char *fault = axm_mark_segment(segment, frame, &index, rings);
        if (fault)
            return AXM_REFUSE(arena, AXISCM_INPUT_SYMMETRY, i, -1,
                              "symmetry wall %d, from (%g, %g) to (%g, %g), %s", i + 1, segment->r0,
                              segment->z0, segment->r1, segment->z1, fault);
    }
    axm_release(arena, mark);
    return AXISCM_OK;
}

/* ---- Collinear vertices */

static double axm_ring_offset(const axm_rings *rings, int vertex, int a, int b) {
    return axm_segment_distance(axm_rz_at(rings->rz, vertex), axm_rz_at(rings->rz, a),
                                axm_rz_at(rings->rz, b));
}

/* The lowest of the ring's innermost vertices, among the marked ones if there are marks. */
static int axm_ring_origin(const axm_rings *rings, int ring, const char *marked, double slack) {
    double innermost = HUGE_VAL;
    int origin = -1;
    for (int v = rings->start[ring]; v < rings->start[ring + 1]; v++) {
        if (!marked || marked[v])
            innermost = axm_min(innermost, axm_rz_at(rings->rz, v)[0]);
    }
    for (int v = rings->start[ring]; v < rings->start[ring + 1]; v++) {
        const double *p = axm_rz_at(rings->rz, v);
        if ((!marked || marked[v]) && p[0] <= innermost + slack &&
            (origin < 0 || p[1] < axm_rz_at(rings->rz, origin)[1]))
            origin = v;
    }
    return origin;
}

static int axm_ring_next_corner(const axm_rings *rings, int ring, int v, const char *corner) {
    do
        v = axm_ring_step(rings, ring, v, 1);
    while (!corner[v]);
    return v;
}

/* The vertex between a and b that is farthest from their chord, or -1 if all are within reach. */
static int axm_ring_farthest(const axm_rings *rings, int ring, int a, int b, double reach) {
    int farthest = -1;
    for (int v = axm_ring_step(rings, ring, a, 1); v != b; v = axm_ring_step(rings, ring, v, 1)) {
        const double offset = axm_ring_offset(rings, v, a, b);
        if (offset > reach) {
            reach = offset;
            farthest = v;
        }
    }
    return farthest;
}

/* A vertex is a corner if its neighbours show it to be. Between those, Douglas and Peucker's rule
 * adds more, so that many slight bends are not taken for one straight side. */
static void axm_ring_find_corners(const axm_rings *rings, int ring, double slack, char *corner) {
    int first = -1;
    for (int v = rings->start[ring]; v < rings->start[ring + 1]; v++) {
        const int before = axm_ring_step(rings, ring, v, -1),
                  after = axm_ring_step(rings, ring, v, 1);
        if (rings->wall[before] != rings->wall[v] ||
            axm_ring_offset(rings, v, before, after) > slack)
            corner[first = v] = 1;
    }
    if (first < 0)
        corner[first = axm_ring_origin(rings, ring, NULL, slack)] = 1;
    for (int a = first;;) {
        const int b = axm_ring_next_corner(rings, ring, a, corner);
        const int bend = axm_ring_farthest(rings, ring, a, b, slack);
        if (bend >= 0)
            corner[bend] = 1;
        else if (b == first)
            return;
        else
            a = b;
    }
}

axiscm_status axm_rings_straighten(axiscm_arena *arena, const axm_geometry *frame,
                                   const axm_rings *rings, axm_rings *corners) {
    const int vertices = rings->start[rings->count];
    AXM_TRY(axm_rings_make(arena, rings->count, vertices, corners));
    char *corner = AXM_SCRATCH(arena, char, vertices);
    if (!corner)
        return AXISCM_NO_MEMORY;
    for (int ring = 0; ring < rings->count; ring++) {
        axm_ring_find_corners(rings, ring, frame->slack, corner);
        const int origin = axm_ring_origin(rings, ring, corner, frame->slack);
        corners->start[ring + 1] = corners->start[ring];
        int v = origin;
        do {
            axm_ring_append(corners, ring, axm_rz_at(rings->rz, v), rings->given[v],
                            rings->wall[v]);
            v = axm_ring_next_corner(rings, ring, v, corner);
        } while (v != origin);
    }
    return AXISCM_OK;
}
