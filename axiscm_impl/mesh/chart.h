/* The map that bends the coarse triangles onto the arcs.
 *
 * Every mesh is made of straight triangles, and its coordinates are called flat. A coarse triangle
 * with a curved edge is mapped onto its true shape, and takes all its finer triangles along. So
 * refinement knows nothing of arcs, meshes stay nested, and the walls are exact. The coarse mesh's
 * vertices stay where they are. */
#ifndef AXM_CHART_H
#define AXM_CHART_H

#include "../plane/curves.h"

/* No edge turns by more than this, and the series below is exact to rounding there. */
#define AXM_MOST_TURN (1.01 * AXM_PI / 4)
enum { AXM_BOW_TERMS = 7 };

/* What one curved edge adds to the map: see chart.c. */
typedef struct axm_bow {
    int from; /* it runs from this corner of the triangle to the next */
    double chord[2], apex;
    double along[AXM_BOW_TERMS], across[AXM_BOW_TERMS];
} axm_bow;

typedef struct axm_bend {
    double corner[3][2];
    double gradient[3][2]; /* of each corner's barycentric coordinate */
    int bow_count;
    int leading; /* the longest bow that is deeper than the triangle is high, or -1 */
    axm_bow bows[3];
} axm_bend;

/* turn[i] is that of the edge from corner i. */
AXM_SHARED void axm_bend_make(const double *const corners[3], const double turn[3], axm_bend *bend);

/* Offsets from the corner nearest to them keep their digits. */
AXM_SHARED int axm_nearest_corner(const axm_bend *bend, const double flat[2]);

/* How far the map moves the flat point at the offset d from a corner. Unless `stretch` is NULL, it
 * gets the derivatives of the true point: stretch[i][j] is that of coordinate i by flat j. */
AXM_SHARED void axm_bend_shift(const axm_bend *bend, int corner, const double d[2], double shift[2],
                               double stretch[2][2]);

/* Finds the flat point of the triangle that is mapped to rz, or as near as it can be. Returns by
 * how much that misses rz: 0 if the triangle holds it. */
AXM_SHARED double axm_unbend(const axm_bend *bend, const double rz[2], double flat[2]);

typedef struct axm_chart {
    double *turn; /* [3 coarse triangles] of the edge opposite each vertex, anticlockwise */
    const axm_bend **bends; /* each coarse triangle's; NULL if it is straight */
    axm_box_tree boxes;     /* around their true shapes */
} axm_chart;

#endif
