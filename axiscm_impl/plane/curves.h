/* Straight segments and circular arcs as one kind of curve. No formula uses an arc's centre, so an
 * arc may be as nearly straight as it likes. */
#ifndef AXM_CURVES_H
#define AXM_CURVES_H

#include "plane.h"

/* From a to b, turning anticlockwise by less than a whole turn. It then bulges to its right. A
 * point on it is named by the fraction t of its length. */
typedef struct axm_curve {
    double a[2], b[2], turn;
} axm_curve;

static inline axm_curve axm_curve_between(const double a[2], const double b[2], double turn) {
    const axm_curve curve = {{a[0], a[1]}, {b[0], b[1]}, turn};
    return curve;
}

static inline double axm_chord_length(const axm_curve *curve) {
    return hypot(curve->b[0] - curve->a[0], curve->b[1] - curve->a[1]);
}

static inline double axm_curvature(const axm_curve *curve) {
    return curve->turn == 0 ? 0 : 2 * sin(curve->turn / 2) / axm_chord_length(curve);
}

/* How far its middle is from its chord. */
static inline double axm_sagitta(const axm_curve *curve) {
    return curve->turn == 0 ? 0 : axm_chord_length(curve) / 2 * tan(fabs(curve->turn) / 4);
}

AXM_SHARED double axm_curve_length(const axm_curve *curve);
AXM_SHARED void axm_curve_at(const axm_curve *curve, double t, double x[2]);
AXM_SHARED void axm_curve_tangent(const axm_curve *curve, double t, double tangent[2]);
AXM_SHARED axm_bounds axm_curve_bounds(const axm_curve *curve);
AXM_SHARED axm_box axm_curve_box(const axm_curve *curve, double margin); /* along its chord */

/* The t of the point nearest to p on the whole line or circle. Unless `offset` is NULL, it gets how
 * far p is to the left of that. */
AXM_SHARED double axm_curve_foot(const axm_curve *curve, const double p[2], double *offset);
AXM_SHARED double axm_curve_distance(const axm_curve *curve, const double p[2]);

/* The points of `one` where `other` crosses it, or touches it within `reach`. A contact that an end
 * of either curve already makes is left out. Returns their number. */
AXM_SHARED int axm_curve_crossings(const axm_curve *one, const axm_curve *other, double reach,
                                   double points[2][2]);

/* Adds the curve's shares of the integrals of 1 and of r over a loop's inside, which is on its
 * left. Any one point serves as `origin` for the whole loop. */
AXM_SHARED void axm_add_moments(const axm_curve *curve, const double origin[2], double moments[2]);

/* Whether the ray from p toward larger r crosses the curve an odd number of times. */
AXM_SHARED int axm_crosses_ray(const axm_curve *curve, const double p[2]);

/* A closed loop: side i runs from vertex i to the next. */
typedef struct axm_contour {
    int count;
    double *rz, *turn;
} axm_contour;

static inline axm_curve axm_contour_side(const axm_contour *contour, int i) {
    return axm_curve_between(axm_rz_at(contour->rz, i),
                             axm_rz_at(contour->rz, i + 1 < contour->count ? i + 1 : 0),
                             contour->turn[i]);
}

AXM_SHARED axm_bounds axm_contour_bounds(const axm_contour *contour);
AXM_SHARED double axm_contour_area(const axm_contour *contour); /* positive if anticlockwise */

/* Whether a point that is not on the contour is inside it. */
AXM_SHARED int axm_contour_holds(const axm_contour *contour, const double p[2]);

#endif
