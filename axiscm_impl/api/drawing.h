/* ---- Drawing a device without solving it ------------------------------------------------------
 */
#ifndef AXISCM_API_DRAWING_H
#define AXISCM_API_DRAWING_H

#include "field.h"

/* A straight side, or an arc that turns through `turn`, as in AXISCM_ARC. */
typedef struct axiscm_curve {
    axiscm_segment segment;
    double turn;
} axiscm_curve;

/* The point (r, z) at the fraction `along` of a curve's length. */
AXISCM_API void axiscm_curve_point(const axiscm_curve *curve, double along, double rz[2]);

/* A polygon's sides in order, with its marks worked out. The array lives in the arena. */
typedef struct axiscm_path {
    const axiscm_curve *curves; /* [count] */
    int count;
    double area; /* that it encloses; 0 for a sheet */
} axiscm_path;

/* Only the numbers and the marks are checked, so a polygon that crosses itself can be drawn. */
AXISCM_API axiscm_status axiscm_trace(axiscm_arena *arena, const axiscm_polygon *polygon,
                                      int is_sheet, axiscm_path *path);

/* The sides of the domain that the problem's conductors leave, as its report would have them but
 * for kinks and for the horizon's size. The array lives in the arena. */
AXISCM_API axiscm_status axiscm_trace_walls(axiscm_arena *arena, const axiscm_problem *problem,
                                            const axiscm_side **sides, int *count);

#endif
