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

static inline double axm_cross(const double a[2], const double b[2]) {
    return a[0] * b[1] - a[1] * b[0];
}

/* From the direction a to the direction b, anticlockwise, between -pi and pi. */
static inline double axm_angle_from(const double a[2], const double b[2]) {
    return atan2(axm_cross(a, b), a[0] * b[0] + a[1] * b[1]);
}

static inline void axm_rotate(const double a[2], double angle, double turned[2]) {
    const double c = cos(angle), s = sin(angle), x = a[0];
    turned[0] = c * x - s * a[1];
    turned[1] = s * x + c * a[1];
}

/* x = a + t (b - a), which keeps exactly a coordinate that a and b share. */
static inline void axm_point_along(const double a[2], const double b[2], double t, double x[2]) {
    x[0] = a[0] + t * (b[0] - a[0]);
    x[1] = a[1] + t * (b[1] - a[1]);
}

/* The same but for rounding, and nearer the line: the smaller coordinate, which has the finer
 * digits, follows the larger one as that was rounded. A corner's terms vanish on the true wall, and
 * magnify any distance of the mesh from it. */
static inline void axm_point_on_line(const double a[2], const double b[2], double t, double x[2]) {
    axm_point_along(a, b, t, x);
    const int larger = fabs(x[1]) > fabs(x[0]);
    const double rounded =
        b[larger] != a[larger] ? (x[larger] - a[larger]) / (b[larger] - a[larger]) : t;
    if (fabs(rounded - t) < 1e-6 * t * (1 - t))
        x[!larger] = a[!larger] + rounded * (b[!larger] - a[!larger]);
}

/* Twice the area of abc, positive if anticlockwise. The sign is exact, and so are ten digits. */
AXM_SHARED double axm_orient(const double a[2], const double b[2], const double c[2]);

/* Whether d is inside the circle through the anticlockwise abc, by a margin of about 1e-7 in angle.
 * A yes is always true, so flips end; the margin makes ties fall the same way in any unit. */
AXM_SHARED int axm_in_circle(const double a[2], const double b[2], const double c[2],
                             const double d[2]);

typedef struct axm_bounds {
    double low[2], high[2];
} axm_bounds;

AXM_SHARED axm_bounds axm_bounds_of(const double *rz, int count);

static inline double axm_bounds_extent(const axm_bounds *bounds) {
    return axm_max(bounds->high[0] - bounds->low[0], bounds->high[1] - bounds->low[1]);
}

static inline axm_bounds axm_bounds_union(axm_bounds a, axm_bounds b) {
    for (int k = 0; k < 2; k++) {
        a.low[k] = axm_min(a.low[k], b.low[k]);
        a.high[k] = axm_max(a.high[k], b.high[k]);
    }
    return a;
}

static inline axm_bounds axm_bounds_widen(axm_bounds a, double margin) {
    for (int k = 0; k < 2; k++) {
        a.low[k] -= margin;
        a.high[k] += margin;
    }
    return a;
}

/* A rectangle that may be turned, so that long slanted sides fit it as well as upright ones. */
typedef struct axm_box {
    double centre[2], axis[2];
    double half[2]; /* of its size along the axis, and across it */
} axm_box;

static inline axm_box axm_upright_box(axm_bounds a) {
    const axm_box box = {{(a.low[0] + a.high[0]) / 2, (a.low[1] + a.high[1]) / 2},
                         {1, 0},
                         {(a.high[0] - a.low[0]) / 2, (a.high[1] - a.low[1]) / 2}};
    return box;
}

static inline axm_box axm_box_around(const double p[2], double margin) {
    const axm_box box = {{p[0], p[1]}, {1, 0}, {margin, margin}};
    return box;
}

/* A tree of boxes, for finding those that meet another. Their margins must cover rounding.
 *
 *     for (int at = 0, item; (item = axm_next_box(&tree, &box, &at)) >= 0;) */
typedef struct axm_box_node {
    axm_box box;
    int item; /* or -1 if it has children, which follow it */
    int skip; /* the node after them */
} axm_box_node;

typedef struct axm_box_tree {
    axm_box_node *nodes;
    int count;
} axm_box_tree;

AXM_SHARED axiscm_status axm_box_tree_make(axiscm_arena *arena, axm_stack stack,
                                           const axm_box *boxes, int count, axm_box_tree *tree);
AXM_SHARED int axm_next_box(const axm_box_tree *tree, const axm_box *box, int *at);

/* Sets that merge: parent[i] starts as i. The least member stands for a set. */
static inline int axm_set_of(int *parent, int i) {
    for (; parent[i] != i; i = parent[i])
        parent[i] = parent[parent[i]];
    return i;
}

static inline void axm_merge_sets(int *parent, int a, int b) {
    a = axm_set_of(parent, a);
    b = axm_set_of(parent, b);
    parent[axm_imax(a, b)] = axm_imin(a, b);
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

/* The distance from the point p to the segment from a to b. */
AXM_SHARED double axm_segment_distance(const double p[2], const double a[2], const double b[2]);

#endif
