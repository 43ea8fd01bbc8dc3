/* Cleaning polygons, so that every way of writing one down gives the same corners. */
#include "outline.h"

axiscm_status axm_rings_make(axiscm_arena *arena, int count, int vertices, axm_rings *rings) {
    rings->count = 0;
    rings->start = AXM_SCRATCH(arena, int, count + 1);
    rings->rz = AXM_SCRATCH_RAW(arena, double, axm_at(vertices, 2));
    rings->turn = AXM_SCRATCH_RAW(arena, double, vertices);
    rings->tag = AXM_SCRATCH_RAW(arena, axm_side_tag, vertices);
    return rings->start && rings->rz && rings->turn && rings->tag ? AXISCM_OK : AXISCM_NO_MEMORY;
}

/* Takes p for a vertex that is there already, if it is within the slack. */
static int axm_absorb(axm_rings *rings, int vertex, const double p[2], double slack) {
    if (axm_distance2(axm_rz_at(rings->rz, vertex), p) > slack * slack)
        return 0;
    if (p[0] == 0)
        rings->rz[axm_at(vertex, 2)] = 0;
    return 1;
}

static void axm_ring_load(const axm_geometry *frame, const axm_rings *traced, int ring,
                          int backward, axm_rings *rings) {
    const int origin = traced->start[ring], n = traced->start[ring + 1] - origin;
    axm_ring_begin(rings);
    const int first = rings->start[ring];
    int *end = &rings->start[ring + 1];
    for (int i = 0; i < n; i++) {
        const int v = origin + (backward ? (n - i) % n : i);
        const double turn = backward ? -traced->turn[origin + n - 1 - i] : traced->turn[v];
        const double r = axm_rz_at(traced->rz, v)[0],
                     z = axm_rz_at(traced->rz, v)[1] - frame->z_origin;
        /* A z that is all but zero would underflow in the predicates. */
        const double p[2] = {fabs(r) <= AXM_RELATIVE_SLACK * frame->extent ? 0 : r,
                             fabs(z) <= 1e-20 * frame->extent ? 0 : z};
        if (i > 0 && axm_absorb(rings, *end - 1, p, frame->slack))
            rings->turn[*end - 1] = turn;
        else
            axm_ring_append(rings, p, turn, traced->tag[v]);
    }
    while (*end - 1 > first &&
           axm_absorb(rings, first, axm_rz_at(rings->rz, *end - 1), frame->slack))
        --*end;
    const axm_contour contour = axm_ring_contour(rings, ring);
    for (int i = 0; i < contour.count; i++) {
        const axm_curve side = axm_contour_side(&contour, i);
        contour.turn[i] = axm_sagitta(&side) > frame->slack ? side.turn : 0;
        if (ring == 0 && side.a[0] == 0 && side.b[0] == 0 && contour.turn[i] == 0)
            rings->tag[first + i].wall = AXISCM_AXIS;
    }
}

axiscm_status axm_rings_load(axiscm_arena *arena, const axiscm_problem *problem,
                             const axm_geometry *frame, const axm_rings *traced, axm_rings *rings) {
    AXM_TRY(axm_rings_make(arena, traced->count, traced->start[traced->count] + 3, rings));
    if (frame->space != AXISCM_ENCLOSED)
        axm_add_horizon(frame, rings);
    for (int ring = rings->count; ring < traced->count; ring++) {
        const axm_contour contour = axm_ring_contour(traced, ring);
        const int is_hole = ring > 0 && ring <= problem->hole_count;
        axm_ring_load(frame, traced, ring,
                      !axm_is_sheet(problem, ring) && (axm_contour_area(&contour) < 0) != is_hole,
                      rings);
    }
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
        if (rings->tag[before].wall != rings->tag[v].wall || rings->turn[before] != 0 ||
            rings->turn[v] != 0 || axm_ring_offset(rings, v, before, after) > slack)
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
        axm_ring_begin(corners);
        int v = origin;
        do {
            axm_ring_append(corners, axm_rz_at(rings->rz, v), rings->turn[v], rings->tag[v]);
            v = axm_ring_next_corner(rings, ring, v, corner);
        } while (v != origin);
    }
    return AXISCM_OK;
}
