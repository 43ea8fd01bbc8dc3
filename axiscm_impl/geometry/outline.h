/* The caller's polygons: how a message names their vertices, and their way to being walls. */
#ifndef AXM_OUTLINE_H
#define AXM_OUTLINE_H

#include "geometry.h"

/* ---- Names (cite.c) */

/* A polygon, or one of its vertices, in words and as a culprit. */
typedef struct axm_citation {
    axiscm_culprit culprit;
    double place[2]; /* not finite if there is none */
    char text[80];
} axm_citation;

#define AXM_REFUSE_CITING(arena, cited, ...)                                                       \
    (axm_point_at(arena, (cited).place[0], (cited).place[1]),                                      \
     AXM_REFUSE(arena, (cited).culprit.input, (cited).culprit.index, (cited).culprit.vertex,       \
                __VA_ARGS__))

/* Polygon 0 is the outline; the holes follow, then the sheets, and then the regions. */
static inline int axm_wall_polygons(const axiscm_problem *problem) {
    return 1 + problem->hole_count + problem->sheet_count;
}

static inline int axm_is_sheet(const axiscm_problem *problem, int polygon) {
    return polygon > problem->hole_count && polygon < axm_wall_polygons(problem);
}

AXM_SHARED const axiscm_polygon *axm_given_polygon(const axiscm_problem *problem, int polygon);

/* "vertex 3 (1, 0.5) of hole 2", or "hole 2" if the vertex is -1. The vertex is a pair of the
 * caller's array, but the words do not count marks. */
AXM_SHARED axm_citation axm_cite(const axiscm_problem *problem, int polygon, int vertex);

/* The caller's vertex that is nearest to a point of the geometry, with that point as its place. */
AXM_SHARED axm_citation axm_cite_nearest(const axiscm_problem *problem,
                                         const axm_geometry *geometry, const double p[2]);

/* ---- Closed loops on their way to being clean, in scratch. A sheet's goes out and back. */

/* What a side carries along. */
typedef struct axm_side_tag {
    axiscm_wall wall;
    int polygon, given; /* the caller's, and the pair of its array at which the side starts */
    int metal;
} axm_side_tag;

typedef struct axm_rings {
    int count;
    int *start; /* ring i has vertices start[i] up to start[i + 1] */
    double *rz;
    double *turn; /* of the side that starts at each */
    axm_side_tag *tag;
} axm_rings;

static inline int axm_ring_step(const axm_rings *rings, int ring, int vertex, int step) {
    const int first = rings->start[ring], length = rings->start[ring + 1] - first;
    return first + (vertex - first + step + length) % length;
}

static inline axm_contour axm_ring_contour(const axm_rings *rings, int ring) {
    const int first = rings->start[ring];
    const axm_contour contour = {rings->start[ring + 1] - first, rings->rz + axm_at(first, 2),
                                 rings->turn + first};
    return contour;
}

/* Room for this many rings and vertices, with no ring yet. (outline.c) */
AXM_SHARED axiscm_status axm_rings_make(axiscm_arena *arena, int count, int vertices,
                                        axm_rings *rings);

static inline void axm_ring_begin(axm_rings *rings) {
    rings->start[rings->count + 1] = rings->start[rings->count];
    rings->count++;
}

static inline void axm_ring_append(axm_rings *rings, const double p[2], double turn,
                                   axm_side_tag tag) {
    const int v = rings->start[rings->count]++;
    axm_copy(rings->rz + axm_at(v, 2), p, 2);
    rings->turn[v] = turn;
    rings->tag[v] = tag;
}

typedef enum axm_mark_kind {
    AXM_VERTEX,
    AXM_ARC_MARK,
    AXM_ROUND_MARK,
    AXM_CIRCLE_MARK
} axm_mark_kind;

/* What a pair of a polygon's array is. (marks.c) */
AXM_SHARED axm_mark_kind axm_kind_of_pair(const axiscm_polygon *polygon, int pair);

/* Checks the numbers of the polygons from `first` to before `last`, and works out their marks. In
 * open space the outline's ring is left empty. (marks.c) */
AXM_SHARED axiscm_status axm_rings_trace(axiscm_arena *arena, const axiscm_problem *problem,
                                         int first, int last, axm_rings *rings);

/* Sets the geometry's space, balls, z_origin, extent and slack, from all the traced rings.
 * (frame.c) */
AXM_SHARED axiscm_status axm_choose_frame(axiscm_arena *arena, const axiscm_problem *problem,
                                          const axm_rings *traced, axm_geometry *frame);

/* Adds the outline of open space as a ring. (frame.c) */
AXM_SHARED void axm_add_horizon(const axm_geometry *frame, axm_rings *rings);

/* All the traced rings: shifted, turned to have the domain on the left, set on the axis where they
 * nearly are, and without doubled vertices. (outline.c) */
AXM_SHARED axiscm_status axm_rings_load(axiscm_arena *arena, const axiscm_problem *problem,
                                        const axm_geometry *frame, const axm_rings *traced,
                                        axm_rings *rings);

/* (symmetry.c) */
AXM_SHARED axiscm_status axm_rings_mark_symmetry(axiscm_arena *arena, const axiscm_problem *problem,
                                                 const axm_geometry *frame, axm_rings *rings);

/* The rings' corners alone, each ring starting at its innermost, lowest one. (outline.c) */
AXM_SHARED axiscm_status axm_rings_straighten(axiscm_arena *arena, const axm_geometry *frame,
                                              const axm_rings *rings, axm_rings *corners);

/* Refuses a ring that has no area, or that touches or crosses itself. (simple.c) */
AXM_SHARED axiscm_status axm_check_simple(axiscm_arena *arena, const axiscm_problem *problem,
                                          const axm_geometry *frame, const axm_rings *rings,
                                          int ring);

/* The loops around what the conductors leave of the outline's inside. The drawn sides get their
 * `metal`, and the frame its `novelty` if conductors touch at a point. (carve.c) */
AXM_SHARED axiscm_status axm_carve_domain(axiscm_arena *arena, const axiscm_problem *problem,
                                          axm_geometry *frame, axm_rings *drawn, axm_rings *loops);

/* Room for a geometry's sides, and the next of them, which closes its loop so far. (split.c) */
AXM_SHARED axiscm_status axm_sides_make(axiscm_arena *arena, int room, axm_geometry *geometry);
AXM_SHARED void axm_append_side(axm_geometry *geometry, int loop, const double rz[2], double turn,
                                axm_side_tag tag);

/* Lengths below this fraction of the extent are rounding. */
#define AXM_RELATIVE_SLACK 1e-12

/* Fourth powers of lengths must neither overflow nor underflow. */
#define AXM_LEAST_EXTENT 1e-30
#define AXM_LARGEST_COORDINATE 1e30

#endif
