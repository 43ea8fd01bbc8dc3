/* With W = 0 on the walls, grad W is normal to them. So, for any h and A,
 *
 *   h grad W + W A   is an electric field,   and   grad W x A + W A   a magnetic one. */
#include "manufactured.h"

#include <math.h>
#include <string.h>

void coordinates(const double point[3], dual x[3]) {
    for (int i = 0; i < 3; i++)
        x[i] = (dual){point[i], {i == 0, i == 1, i == 2}};
}

/* A function of s = r^2 / 2 and z, with its two derivatives. */
typedef struct level {
    dual w, ds, dz;
} level;

static level level_product(level a, level b) {
    return (level){times(a.w, b.w), plus(times(a.ds, b.w), times(a.w, b.ds)),
                   plus(times(a.dz, b.w), times(a.w, b.dz))};
}

/* Zero on z = 0, z = height and r = radius + slope z. */
static level convex_level(dual s, dual z, double radius, double slope, double height) {
    const dual r = affine(slope, z, radius);
    const level side = {blend(1, times(r, r), -2, s), affine(0, z, -2), affine(2 * slope, r, 0)};
    const level ends = {times(z, affine(-1, z, height)), affine(0, z, 0), affine(-2, z, height)};
    return level_product(side, ends);
}

/* The imaginary part of c^(2/3), where c = (z - 1) + i (1/2 - s) has its argument in [0, 3 pi / 2]
 * in the top hat. It is zero on the two walls at the edge. */
static level edge_level(dual s, dual z) {
    const double re = z.value - 1, im = 0.5 - s.value, rho = hypot(re, im);
    const double phi = 0.75 * PI + atan2(-re - im, im - re), size = cbrt(rho * rho);
    const double first[2] = {2 * size / (3 * rho) * cos(phi / 3),
                             -2 * size / (3 * rho) * sin(phi / 3)};
    const double second[2] = {-(first[0] * re + first[1] * im) / (3 * rho * rho),
                              -(first[1] * re - first[0] * im) / (3 * rho * rho)};
    level edge = {blend(first[1], z, -first[0], s), blend(-second[0], z, -second[1], s),
                  blend(second[1], z, -second[0], s)};
    edge.w.value = size * sin(2 * phi / 3);
    edge.ds.value = -first[0];
    edge.dz.value = first[1];
    return edge;
}

/* h sums Re(c_k (x + i y)^k) over the modes, and A = h (x - y, x + y, 1) + grad h. */
static dual angular_parts(const manufactured *m, const dual x[3], dual a[3]) {
    dual re = affine(0, x[0], 0.8), im = affine(0, x[0], 0.6), h = affine(0, re, 0);
    dual slope[2] = {h, h};
    const double c = cos(m->turn), s = sin(m->turn);
    const dual turned[2] = {blend(c, x[0], s, x[1]), blend(-s, x[0], c, x[1])};
    for (int k = 0; k <= m->last_mode; k++) {
        if (k >= m->first_mode)
            h = plus(h, re);
        if (k + 1 >= m->first_mode && k < m->last_mode) {
            slope[0] = plus(slope[0], blend((k + 1) * c, re, (k + 1) * s, im));
            slope[1] = plus(slope[1], blend((k + 1) * s, re, -(k + 1) * c, im));
        }
        const dual next = minus(times(re, turned[0]), times(im, turned[1]));
        im = plus(times(re, turned[1]), times(im, turned[0]));
        re = next;
    }
    a[0] = plus(times(h, minus(x[0], x[1])), slope[0]);
    a[1] = plus(times(h, plus(x[0], x[1])), slope[1]);
    a[2] = h;
    return h;
}

void manufactured_duals(const manufactured *m, const double point[3], dual u[3]) {
    dual x[3], a[3];
    coordinates(point, x);
    const dual h = angular_parts(m, x, a);
    const dual s = blend(0.5, times(x[0], x[0]), 0.5, times(x[1], x[1]));
    const bool has_edge = m->shape == TOP_HAT_BODY;
    const level w = has_edge ? level_product(convex_level(s, x[2], 2, 0, 2), edge_level(s, x[2]))
                             : convex_level(s, x[2], 1, m->shape == FRUSTUM ? 0.5 : 0, 1);
    const dual normal[3] = {times(w.ds, x[0]), times(w.ds, x[1]), w.dz};
    if (has_edge) { /* only an A along the edge leaves the curl square-integrable */
        a[0] = times(h, affine(-1, x[1], 0));
        a[1] = times(h, x[0]);
        a[2] = affine(0, h, 0);
    }
    const double factor = exp(m->growth * point[2]);
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        const dual on_walls = m->kind == AXISCM_ELECTRIC
                                  ? times(h, normal[i])
                                  : minus(times(normal[j], a[k]), times(normal[k], a[j]));
        u[i] = times(plus(on_walls, times(w.w, a[i])), chain(x[2], factor, m->growth * factor));
    }
}

void manufactured_field(const double x[3], double u[3], const void *m) {
    dual v[3];
    manufactured_duals(m, x, v);
    for (int i = 0; i < 3; i++)
        u[i] = v[i].value;
}

double manufactured_div(const double x[3], void *m) {
    dual u[3];
    manufactured_duals(m, x, u);
    return u[0].d[0] + u[1].d[1] + u[2].d[2];
}

void manufactured_curl(const double x[3], double f[3], void *m) {
    dual u[3];
    manufactured_duals(m, x, u);
    f[0] = u[2].d[1] - u[1].d[2];
    f[1] = u[0].d[2] - u[2].d[0];
    f[2] = u[1].d[0] - u[0].d[1];
}

/* Mode k of (g, f_r, f_theta, f_z), from its values where k theta is 0 and pi / 2. */
static void sources_of_mode(const manufactured *m, int k, double r, double z, double modes[4][2]) {
    manufactured alone = *m;
    alone.first_mode = alone.last_mode = k;
    for (int part = 0; k >= m->first_mode && part < (k == 0 ? 1 : 2); part++) {
        const double theta = part ? PI / (2 * k) : 0, c = cos(theta), s = sin(theta);
        const double scale = k == 0 ? sqrt(2 * PI) : (1 - 2 * part) * sqrt(PI / 2);
        dual u[3];
        manufactured_duals(&alone, (double[]){r * c, r * s, z}, u);
        const double f[2] = {u[2].d[1] - u[1].d[2], u[0].d[2] - u[2].d[0]};
        modes[0][part] = scale * (u[0].d[0] + u[1].d[1] + u[2].d[2]);
        modes[1][part] = scale * (c * f[0] + s * f[1]);
        modes[2][part] = scale * (c * f[1] - s * f[0]);
        modes[3][part] = scale * (u[1].d[0] - u[0].d[1]);
    }
}

void manufactured_div_mode(int k, double r, double z, double g[2], void *m) {
    double modes[4][2] = {{0}};
    sources_of_mode(m, k, r, z, modes);
    memcpy(g, modes, sizeof modes[0]);
}

void manufactured_curl_mode(int k, double r, double z, double f[6], void *m) {
    double modes[4][2] = {{0}};
    sources_of_mode(m, k, r, z, modes);
    memcpy(f, modes + 1, 3 * sizeof modes[0]);
}

axiscm_problem problem_of(manufactured *m) {
    static const double outlines[3][12] = {
        {0, 0, 1, 0, 1, 1, 0, 1}, {0, 0, 1, 0, 1.5, 1, 0, 1}, {0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2}};
    return (axiscm_problem){.kind = m->kind,
                            .outline = {outlines[m->shape], m->shape == TOP_HAT_BODY ? 6 : 4},
                            .source = {.div_mode = manufactured_div_mode,
                                       .curl_mode = manufactured_curl_mode,
                                       .last_mode = m->last_mode,
                                       .user = m},
                            .method = tested_method};
}
