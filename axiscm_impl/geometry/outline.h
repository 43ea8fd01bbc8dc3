/* The caller's polygons: how a message names their vertices, and how they are cleaned. */
#ifndef AXM_OUTLINE_H
#define AXM_OUTLINE_H

#include "geometry.h"

/* A polygon, or one of its vertices, in words and as a culprit. */
typedef struct axm_citation {
    axiscm_culprit culprit;
    char text[80];
} axm_citation;

#define AXM_REFUSE_CITING(arena, cited, ...)                                                       \
    AXM_REFUSE(arena, (cited).culprit.input, (cited).culprit.index, (cited).culprit.vertex,        \
               __VA_ARGS__)

/* Polygon 0 is the outline; the holes follow, and then the regions. */
AXM_SHARED const axiscm_polygon *axm_given_polygon(const axiscm_problem *problem, int polygon);

/* "vertex 3 (1, 0.5) of hole 2", or "hole 2" if the vertex is -1. */
AXM_SHARED axm_citation axm_cite(const axiscm_problem *problem, int polygon, int vertex);

/* The caller's vertex that is nearest to a point of the geometry. */
AXM_SHARED axm_citation axm_cite_nearest(const axiscm_problem *problem,
                                         const axm_geometry *geometry, const double p[2]);

/* Closed loops on their way to being clean, in scratch. */
typedef struct axm_rings {
    int count;
    int *start; /* ring i has vertices start[i] up to start[i + 1] */
    double *rz;
    int *given;        /* each vertex's number in the caller's polygon */
    axiscm_wall *wall; /* of the side that starts at each */
} axm_rings;

static inline int axm_ring_step(const axm_rings *rings, int ring, int vertex, int step) {
    const int first = rings->start[ring], length = rings->start[ring + 1] - first;
    return first + (vertex - first + step + length) % length;
}

/* `count` polygons from `first` on, whose numbers have been checked: shifted, turned to have the
 * domain on the left, set on the axis where they nearly are, and without doubled vertices. */
AXM_SHARED axiscm_status axm_rings_load(axiscm_arena *arena, const axiscm_problem *problem,
                                        const axm_geometry *frame, int first, int count,
                                        axm_rings *rings);

AXM_SHARED axiscm_status axm_rings_mark_symmetry(axiscm_arena *arena, const axiscm_problem *problem,
                                                 const axm_geometry *frame, axm_rings *rings);

/* The rings' corners alone, each ring starting at its innermost, lowest one. */
AXM_SHARED axiscm_status axm_rings_straighten(axiscm_arena *arena, const axm_geometry *frame,
                                              const axm_rings *rings, axm_rings *corners);

/* Lengths below this fraction of the extent are rounding. */
#define AXM_RELATIVE_SLACK 1e-12

#endif
