/* A problem's polygons and walls as curves, in memory of the kit's own. */
#ifndef PLOT_SHAPES_H
#define PLOT_SHAPES_H

#include "axiscm.h"

/* free(curves) ends it. */
typedef struct shape {
    axiscm_curve *curves;
    int count;
    double area;
    int is_exact; /* nonzero: none of its marks had to be left out */
} shape;

/* A polygon whose marks are refused is traced without them, so that it can still be seen; one that
 * is refused even then has no curves. Returns 0 if memory ran out. */
int shape_trace(shape *s, axiscm_polygon polygon, int is_sheet);

/* The sides that a problem's conductors leave, which the caller frees. NULL if they are refused. */
axiscm_side *walls_trace(const axiscm_problem *problem, int *count);

static inline axiscm_curve curve_of(const axiscm_side *side) {
    return (axiscm_curve){side->segment, side->turn};
}

#endif
