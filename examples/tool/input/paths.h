/* Measures of polygons whose sides may be arcs. */
#ifndef TOOL_PATHS_H
#define TOOL_PATHS_H

#include "axiscm.h"

typedef struct extent {
    double low[2], high[2]; /* of r and z */
} extent;

/* Widens the box to hold a curve. */
void extent_take(extent *box, axiscm_curve curve);

/* Leaves the box as it is if the library refuses the polygon. */
void polygon_extent(axiscm_polygon polygon, extent *box);

/* 0 if the library refuses the polygon. */
double polygon_area(axiscm_polygon polygon);

#endif
