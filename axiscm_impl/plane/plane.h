/* Points of the plane: predicates whose signs can be trusted, boxes, and a search by position. */
#ifndef AXM_PLANE_H
#define AXM_PLANE_H

#include "../api/field.h"
#include "../base/base.h"

static inline const double *axm_rz_at(const double *rz, int i) {
    return rz + axm_at(i, 2);
}

static inline double axm_distance2(const double a[2], const double b[2]) {
    return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]);
}

/* (a - o) . (b - o) */
static inline double axm_dot_from(const double o[2], const double a[2], const double b[2]) {
    return (a[0] - o[0]) * (b[0] - o[0]) + (a[1] - o[1]) * (b[1] - o[1]);
}

/* x = a + t (b - a), which keeps exactly a coordinate that a and b share. */
static inline void axm_point_along(const double a[2], const double b[2], double t, double x[2]) {
    x[0] = a[0] + t * (b[0] - a[0]);
    x[1] = a[1] + t * (b[1] - a[1]);
}

/* Twice the area of abc, positive if anticlockwise. The sign is exact, and so are ten digits. */
AXM_SHARED double axm_orient(const double a[2], const double b[2], const double c[2]);

/* Whether d is inside the circle through the anticlockwise abc, by a margin of about 1e-7 in angle.
 * A yes is always true, so flips end; the margin makes ties fall the same way in any unit. */
AXM_SHARED int axm_in_circle(const double a[2], const double b[2], const double c[2],
                             const double d[2]);

/* Positive if the polygon runs anticlockwise. */
AXM_SHARED double axm_signed_area(const double *rz, int count);

typedef struct axm_bounds {
    double low[2], high[2];
} axm_bounds;

AXM_SHARED axm_bounds axm_bounds_of(const double *rz, int count);

static inline double axm_bounds_extent(const axm_bounds *bounds) {
    return axm_max(bounds->high[0] - bounds->low[0], bounds->high[1] - bounds->low[1]);
}

typedef struct axm_keyed {
    double key;
    int index;
} axm_keyed;

/* By key, then by index. */
AXM_SHARED void axm_sort_keyed(axm_keyed *items, int count);

/* How many of the sorted items have a smaller key. */
AXM_SHARED int axm_keys_below(const axm_keyed *sorted, int count, double key);

/* Points sorted along a slanting line, in the arena's scratch. */
typedef struct axm_point_index {
    const double *rz;
    axm_keyed *sorted;
    int count;
} axm_point_index;

AXM_SHARED axiscm_status axm_point_index_make(axiscm_arena *arena, const double *rz, int count,
                                              axm_point_index *index);

/* The stretch of `sorted`, from the place returned to *end, that has all points within reach of p.
 */
AXM_SHARED int axm_point_index_range(const axm_point_index *index, const double p[2], double reach,
                                     int *end);

/* The point nearest to p, or -1 if none is within reach. */
AXM_SHARED int axm_point_index_find(const axm_point_index *index, const double p[2], double reach);

/* Whether a point that is not on the polygon's sides is inside it. */
AXM_SHARED int axm_polygon_holds(const axiscm_polygon *polygon, double r, double z);

/* The distance from the point p to the segment from a to b. */
AXM_SHARED double axm_segment_distance(const double p[2], const double a[2], const double b[2]);

#endif
