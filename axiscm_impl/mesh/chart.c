/* The map of one curved triangle.
 *
 * In complex numbers, an arc from a to b that turns by theta is a + (b - a) E(t), with
 * E = (exp(i theta t) - 1) / (exp(i theta) - 1). Its edge moves the triangle's points by
 *
 *     lambda_a lambda_b (b - a) D(t),     D = (E - t) / (t (1 - t)),
 *
 * which vanishes on the other two edges. t = lambda_b + apex lambda_c is the point's place along
 * the chord. With that choice a very thin triangle whose long edges are both curved bends as a
 * whole. */
#include "chart.h"

/* With s = t - 1/2, D = s along(s^2) - i across(s^2). The series of sin(theta s) and cos(theta s),
 * less their values at the ends, are divided by 1/4 - s^2 term by term. */
static void axm_bow_series(double turn, axm_bow *bow) {
    enum { TERMS = AXM_BOW_TERMS + 3 };
    double cosine[TERMS + 1], sine[TERMS + 1], term = -0.5 / sin(turn / 2), even = 0, odd = 0;
    for (int n = 0; n <= TERMS; n++) {
        cosine[n] = term;
        sine[n] = term * turn / (2 * n + 1);
        term = -sine[n] * turn / (2 * n + 2);
    }
    for (int n = TERMS; n > 0; n--) {
        even = cosine[n] + even / 4;
        odd = sine[n] + odd / 4;
        if (n <= AXM_BOW_TERMS) {
            bow->across[n - 1] = even;
            bow->along[n - 1] = odd;
        }
    }
}

void axm_bend_make(const double *const corners[3], const double turn[3], axm_bend *bend) {
    const double area = axm_orient(corners[0], corners[1], corners[2]);
    bend->bow_count = 0;
    bend->leading = -1;
    double longest2 = 0;
    for (int i = 0; i < 3; i++) {
        const double *a = corners[i], *b = corners[(i + 1) % 3], *c = corners[(i + 2) % 3];
        axm_copy(bend->corner[i], a, 2);
        bend->gradient[i][0] = (b[1] - c[1]) / area;
        bend->gradient[i][1] = (c[0] - b[0]) / area;
        if (turn[i] == 0)
            continue;
        axm_bow *bow = &bend->bows[bend->bow_count++];
        bow->from = i;
        bow->chord[0] = b[0] - a[0];
        bow->chord[1] = b[1] - a[1];
        bow->apex = axm_min(axm_max(axm_dot_from(a, c, b) / axm_distance2(a, b), 0), 1);
        axm_bow_series(turn[i], bow);
        const double length2 = axm_distance2(a, b);
        if (length2 > longest2 && fabs(turn[i]) * length2 > 8 * area) {
            bend->leading = bend->bow_count - 1;
            longest2 = length2;
        }
    }
}

int axm_nearest_corner(const axm_bend *bend, const double flat[2]) {
    const int first = axm_distance2(flat, bend->corner[1]) < axm_distance2(flat, bend->corner[0]);
    return axm_distance2(flat, bend->corner[2]) < axm_distance2(flat, bend->corner[first]) ? 2
                                                                                           : first;
}

static void axm_bend_lambda(const axm_bend *bend, int corner, const double d[2], double lambda[3]) {
    for (int i = 0; i < 3; i++)
        lambda[i] = (i == corner) + (bend->gradient[i][0] * d[0] + bend->gradient[i][1] * d[1]);
}

/* (b - a) D at t, and its derivative. */
static void axm_bow_at(const axm_bow *bow, double t, double value[2], double slope[2]) {
    const double s = t - 0.5, s2 = s * s, *chord = bow->chord;
    double p = 0, q = 0, by_p = 0, by_q = 0;
    for (int j = AXM_BOW_TERMS - 1; j >= 0; j--) {
        by_p = by_p * s2 + p;
        by_q = by_q * s2 + q;
        p = p * s2 + bow->along[j];
        q = q * s2 + bow->across[j];
    }
    const double along = s * p, by_along = p + 2 * s2 * by_p, by_across = 2 * s * by_q;
    value[0] = chord[0] * along + chord[1] * q;
    value[1] = chord[1] * along - chord[0] * q;
    slope[0] = chord[0] * by_along + chord[1] * by_across;
    slope[1] = chord[1] * by_along - chord[0] * by_across;
}

void axm_bend_shift(const axm_bend *bend, int corner, const double d[2], double shift[2],
                    double stretch[2][2]) {
    double lambda[3];
    axm_bend_lambda(bend, corner, d, lambda);
    shift[0] = shift[1] = 0;
    for (int i = 0; stretch && i < 4; i++)
        stretch[i / 2][i % 2] = i % 3 == 0;
    for (const axm_bow *bow = bend->bows; bow < bend->bows + bend->bow_count; bow++) {
        const int a = bow->from, b = (a + 1) % 3, c = (a + 2) % 3;
        const double weight = lambda[a] * lambda[b];
        double value[2], slope[2];
        axm_bow_at(bow, lambda[b] + bow->apex * lambda[c], value, slope);
        for (int i = 0; i < 2; i++)
            shift[i] += weight * value[i];
        for (int j = 0; stretch && j < 2; j++) {
            const double by_weight =
                lambda[a] * bend->gradient[b][j] + lambda[b] * bend->gradient[a][j];
            const double by_t = weight * (bend->gradient[b][j] + bow->apex * bend->gradient[c][j]);
            for (int i = 0; i < 2; i++)
                stretch[i][j] += by_weight * value[i] + by_t * slope[i];
        }
    }
}

/* A triangle that is thinner than its bow is deep lies far from its chords, where the map is wild.
 * So the search starts where that bow alone would have the point come from. */
static void axm_first_offset(const axm_bend *bend, int corner, const double target[2],
                             double d[2]) {
    axm_copy(d, target, 2);
    for (int step = 0; bend->leading >= 0 && step < 3; step++) {
        const axm_bow *bow = &bend->bows[bend->leading];
        const double *a = bend->corner[bow->from], *origin = bend->corner[corner],
                     *chord = bow->chord;
        const double along =
            ((origin[0] - a[0] + d[0]) * chord[0] + (origin[1] - a[1] + d[1]) * chord[1]) /
            (chord[0] * chord[0] + chord[1] * chord[1]);
        const double t = axm_min(axm_max(along, 0), 1);
        double value[2], slope[2];
        axm_bow_at(bow, t, value, slope);
        for (int i = 0; i < 2; i++)
            d[i] = target[i] - t * (1 - t) * value[i];
    }
}

/* Newton's method. Each step squares the last one's error. Returns 0 if it
 * does not settle, as far outside the triangle. */
static int axm_solve_for_offset(const axm_bend *bend, int corner, const double target[2],
                                double d[2]) {
    enum { MOST_STEPS = 16 };
    axm_first_offset(bend, corner, target, d);
    for (int i = 0; i < MOST_STEPS; i++) {
        double shift[2], s[2][2];
        axm_bend_shift(bend, corner, d, shift, s);
        const double miss[2] = {target[0] - d[0] - shift[0], target[1] - d[1] - shift[1]};
        if (miss[0] == 0 && miss[1] == 0)
            return 1;
        const double over = 1 / (s[0][0] * s[1][1] - s[0][1] * s[1][0]);
        const double step[2] = {(s[1][1] * miss[0] - s[0][1] * miss[1]) * over,
                                (s[0][0] * miss[1] - s[1][0] * miss[0]) * over};
        d[0] += step[0];
        d[1] += step[1];
        if (fabs(step[0]) + fabs(step[1]) <= 3e-8 * (fabs(d[0]) + fabs(d[1])))
            return axm_finite(d[0] + d[1]);
    }
    return 0;
}

/* The offset d of the point of an edge that is truly nearest to the target, and its distance. The
 * search starts from d as it is. Near a cusp, what is nearest in flat coordinates is far off. */
static double axm_foot_on_edge(const axm_bend *bend, int corner, int edge, const double target[2],
                               double d[2]) {
    double ends[2][2], shift[2], s[2][2];
    for (int j = 0; j < 4; j++)
        ends[j / 2][j % 2] =
            bend->corner[(edge + 1 + j / 2) % 3][j % 2] - bend->corner[corner][j % 2];
    const double chord[2] = {ends[1][0] - ends[0][0], ends[1][1] - ends[0][1]};
    double t = axm_dot_from(ends[0], d, ends[1]) / axm_distance2(ends[0], ends[1]);
    for (int step = 0;; step++) {
        t = axm_min(axm_max(t, 0), 1);
        axm_point_along(ends[0], ends[1], t, d);
        axm_bend_shift(bend, corner, d, shift, s);
        const double miss[2] = {target[0] - d[0] - shift[0], target[1] - d[1] - shift[1]},
                     way[2] = {s[0][0] * chord[0] + s[0][1] * chord[1],
                               s[1][0] * chord[0] + s[1][1] * chord[1]};
        const double along = miss[0] * way[0] + miss[1] * way[1];
        if (step == 2 || fabs(along) <= fabs(axm_cross(miss, way)))
            return sqrt(miss[0] * miss[0] + miss[1] * miss[1]);
        t += along / (way[0] * way[0] + way[1] * way[1]);
    }
}

double axm_unbend(const axm_bend *bend, const double rz[2], double flat[2]) {
    const int corner = axm_nearest_corner(bend, rz);
    const double *origin = bend->corner[corner], target[2] = {rz[0] - origin[0], rz[1] - origin[1]};
    double d[2], lambda[3], least = HUGE_VAL;
    const int settles = axm_solve_for_offset(bend, corner, target, d);
    if (!settles)
        axm_copy(d, target, 2);
    axm_bend_lambda(bend, corner, d, lambda);
    double nearest[2] = {d[0], d[1]};
    for (int edge = 0; edge < 3; edge++) {
        double foot[2] = {d[0], d[1]};
        const double miss = settles && lambda[edge] >= 0
                                ? HUGE_VAL
                                : axm_foot_on_edge(bend, corner, edge, target, foot);
        if (miss < least)
            axm_copy(nearest, foot, 2);
        least = axm_min(least, miss);
    }
    flat[0] = origin[0] + nearest[0];
    flat[1] = origin[1] + nearest[1];
    return least < HUGE_VAL ? least : 0;
}
