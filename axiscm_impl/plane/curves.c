/* Points, distances, crossings and areas of curves. */
#include "curves.h"

double axm_curve_length(const axm_curve *curve) {
    return curve->turn == 0 ? axm_chord_length(curve) : curve->turn / axm_curvature(curve);
}

/* From the nearer end, which keeps the digits there. */
void axm_curve_at(const axm_curve *curve, double t, double x[2]) {
    if (curve->turn == 0) {
        axm_point_along(curve->a, curve->b, t, x);
        return;
    }
    const int is_back = t > 0.5;
    const double *from = is_back ? curve->b : curve->a, *to = is_back ? curve->a : curve->b;
    const double half = (is_back ? -curve->turn : curve->turn) / 2, s = is_back ? 1 - t : t;
    double chord[2] = {to[0] - from[0], to[1] - from[1]};
    axm_rotate(chord, half * (s - 1), chord);
    for (int k = 0; k < 2; k++)
        x[k] = from[k] + sin(half * s) / sin(half) * chord[k];
}

void axm_curve_tangent(const axm_curve *curve, double t, double tangent[2]) {
    const double length = axm_chord_length(curve);
    for (int k = 0; k < 2; k++)
        tangent[k] = (curve->b[k] - curve->a[k]) / length;
    if (curve->turn != 0)
        axm_rotate(tangent, curve->turn * (t - 0.5), tangent);
}

/* An arc reaches farthest where its tangent is along r or z. */
axm_bounds axm_curve_bounds(const axm_curve *curve) {
    axm_bounds bounds = axm_bounds_union(axm_bounds_of(curve->a, 1), axm_bounds_of(curve->b, 1));
    if (curve->turn == 0)
        return bounds;
    const double heading = atan2(curve->b[1] - curve->a[1], curve->b[0] - curve->a[0]);
    for (int quarter = -4; quarter <= 4; quarter++) {
        const double t = 0.5 + (quarter * AXM_PI / 2 - heading) / curve->turn;
        double x[2];
        if (t > 0 && t < 1) {
            axm_curve_at(curve, t, x);
            bounds = axm_bounds_union(bounds, axm_bounds_of(x, 1));
        }
    }
    return bounds;
}

axm_box axm_curve_box(const axm_curve *curve, double margin) {
    axm_box box = axm_box_around(curve->a, margin);
    const double length = axm_chord_length(curve);
    if (length == 0)
        return box;
    const double rise = copysign(axm_sagitta(curve), curve->turn) / 2;
    axm_curve_tangent(curve, 0.5, box.axis);
    box.centre[0] = (curve->a[0] + curve->b[0]) / 2 + rise * box.axis[1];
    box.centre[1] = (curve->a[1] + curve->b[1]) / 2 - rise * box.axis[0];
    box.half[0] += fabs(curve->turn) > AXM_PI ? 1 / fabs(axm_curvature(curve)) : length / 2;
    box.half[1] += fabs(rise);
    return box;
}

/* A curve seen from its middle, with x along it and y to its left. It is y = k (x^2 + y^2) / 2. */
typedef struct axm_midframe {
    double origin[2], tangent[2], k;
} axm_midframe;

static axm_midframe axm_midframe_of(const axm_curve *curve) {
    axm_midframe frame;
    axm_curve_at(curve, 0.5, frame.origin);
    axm_curve_tangent(curve, 0.5, frame.tangent);
    frame.k = axm_curvature(curve);
    return frame;
}

/* The components of a vector along and across the frame. */
static void axm_into_frame(const axm_midframe *frame, const double v[2], double xy[2]) {
    const double x = v[0] * frame->tangent[0] + v[1] * frame->tangent[1];
    xy[1] = axm_cross(frame->tangent, v);
    xy[0] = x;
}

/* y - k (x^2 + y^2) / 2 at p, which is about its distance to the left. */
static double axm_level_at(const axm_midframe *frame, const double p[2], double xy[2]) {
    const double d[2] = {p[0] - frame->origin[0], p[1] - frame->origin[1]};
    axm_into_frame(frame, d, xy);
    return xy[1] - frame->k * (xy[0] * xy[0] + xy[1] * xy[1]) / 2;
}

double axm_curve_foot(const axm_curve *curve, const double p[2], double *offset) {
    if (curve->turn == 0) {
        const double length2 = axm_distance2(curve->a, curve->b);
        if (offset)
            *offset = axm_orient(curve->a, curve->b, p) / sqrt(length2);
        return axm_dot_from(curve->a, p, curve->b) / length2;
    }
    const axm_midframe frame = axm_midframe_of(curve);
    double xy[2];
    const double level = axm_level_at(&frame, p, xy), across = 1 - frame.k * xy[1];
    if (offset)
        *offset = 2 * level / (1 + hypot(frame.k * xy[0], across));
    return 0.5 + atan2(frame.k * xy[0], across) / curve->turn;
}

double axm_curve_distance(const axm_curve *curve, const double p[2]) {
    if (curve->turn == 0)
        return axm_segment_distance(p, curve->a, curve->b);
    double offset;
    const double t = axm_curve_foot(curve, p, &offset);
    const double to_end = sqrt(axm_min(axm_distance2(p, curve->a), axm_distance2(p, curve->b)));
    return t > 0 && t < 1 ? axm_min(fabs(offset), to_end) : to_end; /* exactly 0 at an end */
}

/* ---- Crossings */

/* The frame's whole circle is (u, k u^2 / 2) / (1 + k^2 u^2 / 4) for real u. */
static void axm_rational_point(const axm_midframe *frame, double u, double p[2]) {
    const double x = u / (1 + frame->k * frame->k * u * u / 4), y = frame->k * u * x / 2;
    p[0] = frame->origin[0] + x * frame->tangent[0] - y * frame->tangent[1];
    p[1] = frame->origin[1] + x * frame->tangent[1] + y * frame->tangent[0];
}

/* Where the whole circles meet: the other's level along the first is a quadratic in u, over a
 * positive number. If they all but touch, that is one point. */
static int axm_circle_crossings(const axm_curve *one, const axm_curve *other, double reach,
                                double points[2][2]) {
    const axm_midframe own = axm_midframe_of(one), its = axm_midframe_of(other);
    double xy[2], tangent[2];
    const double c = axm_level_at(&its, own.origin, xy);
    const double slope[2] = {-its.k * xy[0], 1 - its.k * xy[1]};
    axm_into_frame(&its, own.tangent, tangent);
    const double b = slope[0] * tangent[0] + slope[1] * tangent[1];
    const double a = c * own.k * own.k / 4 + axm_cross(tangent, slope) * own.k / 2 - its.k / 2;
    if (fabs(b) < 1e9 * fabs(a) * axm_chord_length(one)) {
        axm_rational_point(&own, -b / (2 * a), points[0]);
        if (fabs(axm_level_at(&its, points[0], xy)) <= reach)
            return 1;
    }
    if (!(b * b > 4 * a * c))
        return 0;
    const double q = -(b + copysign(sqrt(b * b - 4 * a * c), b)) / 2;
    axm_rational_point(&own, c / q, points[0]);
    if (!(fabs(q) < 1e9 * fabs(a) * axm_chord_length(one)))
        return 1;
    axm_rational_point(&own, q / a, points[1]);
    return 2;
}

static int axm_line_crossing(const axm_curve *one, const axm_curve *other, double point[2]) {
    const double from = axm_orient(other->a, other->b, one->a),
                 to = axm_orient(other->a, other->b, one->b);
    if ((from > 0) == (to > 0))
        return 0;
    axm_point_along(one->a, one->b, from / (from - to), point);
    return 1;
}

/* Whether the curves run together from p to an end of the first. */
static int axm_runs_to_end(const axm_curve *one, const axm_curve *other, const double p[2],
                           double reach) {
    for (int end = 0; end < 2; end++) {
        double halfway[2];
        if (axm_curve_distance(other, end ? one->b : one->a) > reach)
            continue;
        axm_curve_at(one, (axm_curve_foot(one, p, NULL) + end) / 2, halfway);
        if (axm_curve_distance(other, halfway) <= 2 * reach)
            return 1;
    }
    return 0;
}

int axm_curve_crossings(const axm_curve *one, const axm_curve *other, double reach,
                        double points[2][2]) {
    double found[2][2];
    const int count = one->turn == 0 && other->turn == 0
                          ? axm_line_crossing(one, other, found[0])
                          : axm_circle_crossings(one, other, reach, found);
    const axm_curve *const pair[2] = {one, other};
    int kept = 0;
    for (int i = 0; i < count; i++) {
        const double *p = found[i];
        if (axm_curve_distance(one, p) <= reach && axm_curve_distance(other, p) <= reach &&
            !axm_runs_to_end(pair[0], pair[1], p, reach) &&
            !axm_runs_to_end(pair[1], pair[0], p, reach))
            axm_copy(points[kept++], p, 2);
    }
    return kept;
}

/* ---- Areas */

/* (x - sin x) / x^3 */
static double axm_sine_defect(double x) {
    if (fabs(x) > 1)
        return (x - sin(x)) / (x * x * x);
    double sum = 0;
    for (int n = 19; n >= 3; n -= 2)
        sum = (1 - sum * x * x) / (n * (n - 1));
    return sum;
}

/* The triangle from the origin to the chord, and the lens between the chord and the arc. About the
 * arc's centre, the lens has the first moment chord^3 / 12. */
void axm_add_moments(const axm_curve *curve, const double origin[2], double moments[2]) {
    const double *a = curve->a, *b = curve->b, triangle = axm_orient(a, b, origin) / 2;
    moments[0] += triangle;
    moments[1] += triangle * (origin[0] + a[0] + b[0]) / 3;
    if (curve->turn == 0)
        return;
    const double length = axm_curve_length(curve), rise = b[1] - a[1];
    const double lens = length * length * curve->turn * axm_sine_defect(curve->turn) / 2;
    moments[0] += lens;
    moments[1] +=
        lens * (a[0] + b[0] - rise / tan(curve->turn / 2)) / 2 + axm_distance2(a, b) * rise / 12;
}

/* The chord's crossing, and one more from within the lens. Both take a point that is on the chord
 * to be on the same side of it: above it if it is level, and otherwise on its right. */
int axm_crosses_ray(const axm_curve *curve, const double p[2]) {
    const double *a = curve->a, *b = curve->b;
    const int spans = (a[1] > p[1]) != (b[1] > p[1]);
    if (!spans && curve->turn == 0)
        return 0;
    const double side = axm_orient(a, b, p), half = fabs(curve->turn) / 2;
    const int is_left = side > 0 || (side == 0 && a[1] == b[1] && b[0] > a[0]);
    const int in_lens = half > 0 && is_left == (curve->turn < 0) &&
                        fabs(side) * cos(half) + axm_dot_from(p, a, b) * sin(half) < 0;
    return (spans && is_left == (b[1] > p[1])) != in_lens;
}

axm_bounds axm_contour_bounds(const axm_contour *contour) {
    axm_bounds bounds = axm_bounds_of(contour->rz, 1);
    for (int i = 0; i < contour->count; i++) {
        const axm_curve side = axm_contour_side(contour, i);
        bounds = axm_bounds_union(bounds, axm_curve_bounds(&side));
    }
    return bounds;
}

double axm_contour_area(const axm_contour *contour) {
    double moments[2] = {0, 0};
    for (int i = 0; i < contour->count; i++) {
        const axm_curve side = axm_contour_side(contour, i);
        axm_add_moments(&side, contour->rz, moments);
    }
    return moments[0];
}

int axm_contour_holds(const axm_contour *contour, const double p[2]) {
    int inside = 0;
    for (int i = 0; i < contour->count; i++) {
        const axm_curve side = axm_contour_side(contour, i);
        inside ^= axm_crosses_ray(&side, p);
    }
    return inside;
}
