/* Terms at a corner whose rays are arcs.
 *
 * They are those of the corner with straight rays, taken at a straightened point. At each distance,
 * its angle runs evenly from one ray of the wedge to the other, and on a ray its distance is the
 * length of the arc. So a term has on each arc just the values that it would have on the tangent:
 * it vanishes on a held wall, and is continuous across an interface. */
#include "jets.h"

/* The sine of the angle between a ray's tangent and its chord of this length. Terms reach only a
 * fraction of the arc's radius, so the bound is a mere precaution. */
static double axm_deviation_sine(double curvature, double distance) {
    return axm_min(axm_max(curvature * distance / 2, -0.99), 0.99);
}

/* 1 if the corner's angle runs anticlockwise, else -1. */
static double axm_sense_of(const axm_corner *corner) {
    return corner->is_tip ? -corner->along[1] : 1;
}

void axm_choose_wedge(const axm_corner *corner, const double d[2], axm_cutoff *cutoff) {
    const axm_wedge *first = corner->wedges, *last = first + corner->wedge_count - 1;
    const double distance = hypot(d[0], d[1]), sense = axm_sense_of(corner);
    const double middle = (corner->angle + asin(axm_deviation_sine(first->curvature[0], distance)) +
                           asin(axm_deviation_sine(last->curvature[1], distance))) /
                          2;
    double bisector[2];
    axm_rotate(corner->along, sense * middle, bisector);
    axm_copy(cutoff->toward, d, 2);
    cutoff->angle = middle + sense * axm_angle_from(bisector, d);
    cutoff->wedge = corner->wedge_count - 1;
    for (; last > first &&
           cutoff->angle < last->start + asin(axm_deviation_sine(last->curvature[0], distance));
         last--)
        cutoff->wedge--;
}

int axm_straight_ray(const axm_corner *corner, int i, double ray[2]) {
    const int is_last = i == corner->wedge_count;
    const axm_wedge *wedge = &corner->wedges[i - is_last];
    axm_rotate(corner->along, axm_sense_of(corner) * (is_last ? corner->angle : wedge->start), ray);
    return wedge->curvature[is_last] == 0;
}

/* How far a ray has turned from its tangent at the distance rho, and its length up to there. */
static void axm_follow_ray(double curvature, axm_jet2 rho, axm_jet2 *deviation, axm_jet2 *length) {
    const double sine = axm_deviation_sine(curvature, rho.at[0]),
                 secant = 1 / sqrt(1 - sine * sine);
    const double half = curvature / 2, angle = asin(sine),
                 curve = half * sine * secant * secant * secant;
    *deviation = axm_jet2_of(rho, angle, half * secant, half * curve);
    *length = axm_jet2_of(rho, sine != 0 ? angle / half : rho.at[0], secant, curve);
}

/* About a tip the lengths are blended with no slope at the rays, or the terms would have a crease
 * along the axis. */
static axm_jet2 axm_ease(axm_jet2 share) {
    const double s = share.at[0];
    return axm_jet2_of(share, s * s * (3 - 2 * s), 6 * s * (1 - s), 6 - 12 * s);
}

void axm_straighten(const axm_corner *corner, const axm_cutoff *cutoff, const double d[2],
                    double map[2][6]) {
    const axm_wedge *wedge = &corner->wedges[cutoff->wedge];
    const double sense = axm_sense_of(corner);
    axm_jet2 rho, phi, deviation[2], length[2];
    axm_polar_jets(d, cutoff->angle + sense * axm_angle_from(cutoff->toward, d) - wedge->start,
                   sense, &rho, &phi);
    for (int i = 0; i < 2; i++)
        axm_follow_ray(wedge->curvature[i], rho, &deviation[i], &length[i]);
    axm_jet2 width = axm_jet2_sum(deviation[1], -1, deviation[0]);
    width.at[0] = axm_max(width.at[0] + wedge->angle, DBL_EPSILON);
    const axm_jet2 share = axm_jet2_quotient(axm_jet2_sum(phi, -1, deviation[0]), width);
    const axm_jet2 back = axm_jet2_between(deviation, share);
    const axm_jet2 stretch =
        axm_jet2_quotient(axm_jet2_between(length, corner->is_tip ? axm_ease(share) : share), rho);
    const double cosine = cos(back.at[0]), sine = sense * sin(back.at[0]);
    const axm_jet2 re =
        axm_jet2_product(stretch, axm_jet2_of(back, cosine, -sense * sine, -cosine));
    const axm_jet2 im = axm_jet2_product(stretch, axm_jet2_of(back, -sine, -sense * cosine, sine));
    const axm_jet2 x = {{d[0], 1, 0, 0, 0, 0}}, z = {{d[1], 0, 1, 0, 0, 0}};
    const axm_jet2 turned[2] = {axm_jet2_sum(axm_jet2_product(re, x), -1, axm_jet2_product(im, z)),
                                axm_jet2_sum(axm_jet2_product(re, z), 1, axm_jet2_product(im, x))};
    for (int i = 0; i < 2; i++)
        axm_copy(map[i], turned[i].at, 6);
    if (corner->is_tip) /* rounding must not take it across the axis */
        map[0][0] = d[0] > 0 ? fabs(map[0][0]) : 0;
}

void axm_chain_jet(const double map[2][6], int second, double jet[6]) {
    const double *x = map[0], *z = map[1], by_x = jet[1], by_z = jet[2];
    jet[1] = by_x * x[1] + by_z * z[1];
    jet[2] = by_x * x[2] + by_z * z[2];
    if (!second)
        return;
    const double xx = jet[3], xz = jet[4], zz = jet[5];
    for (int k = 3; k < 6; k++) {
        const int i = k == 5 ? 2 : 1, j = k == 3 ? 1 : 2;
        jet[k] = by_x * x[k] + by_z * z[k] + xx * x[i] * x[j] + xz * (x[i] * z[j] + z[i] * x[j]) +
                 zz * z[i] * z[j];
    }
}
