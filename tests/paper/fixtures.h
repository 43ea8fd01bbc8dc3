/* Shapes, sources and comparisons for the tests of single modes. */
#ifndef FIXTURES_H
#define FIXTURES_H

#include "axiscm.h"
#include "tests/support/check.h"

#include <stdlib.h>

#define PI 3.14159265358979323846
#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))
#define POLYGON(rz) ((axiscm_polygon){rz, COUNT(rz) / 2})

static const double top_hat[] = {0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2};
/* Two edges, sloping walls, and a tip of 153 degrees at (0, 0.8). */
static const double needle_and_iris[] = {0, 0.8, 0.4, 0,   2,   0,   2, 0.8, 1.1,
                                         1, 1.2, 1.3, 1.9, 1.4, 1.8, 2, 0,   2};

/* In both shapes: in the bulk, on the axis, on a wall, and close to an edge. */
static const double probes[][2] = {{0.5, 0.5}, {1.5, 0.4}, {0.7, 1.6},  {0, 1.3},
                                   {2, 0.3},   {0.2, 0.7}, {0.99, 0.99}};

static inline axiscm_arena fresh_arena(void) {
    static unsigned char memory[96 << 20];
    return axiscm_arena_make(memory, sizeof memory);
}

/* Complex data that are smooth in mode k. No field has them, so solvers give the best fit. */
static inline void some_div(int k, double r, double z, double g[2], void *user) {
    const double radial = pow(r, abs(k));
    (void)user;
    g[0] = radial * (1 + 0.3 * k * z);
    g[1] = radial * cos(z + k);
}

static inline void some_curl(int k, double r, double z, double f[6], void *user) {
    const double radial = pow(r, abs(k) + 1);
    (void)user;
    for (int i = 0; i < 6; i++)
        f[i] = (i < 4 ? radial : radial * r) * sin(i + k + z);
}

static inline axiscm_problem driven_problem(axiscm_kind kind, axiscm_polygon outline, int order) {
    return (axiscm_problem){
        .kind = kind,
        .outline = outline,
        .source = {.div_mode = some_div, .curl_mode = some_curl, .last_mode = 9},
        .order = order};
}

/* The largest difference of two arrays. NaN counts as infinite. */
static inline double distance(const double *a, const double *b, int count) {
    double most = 0;
    for (int i = 0; i < count; i++)
        most = larger(most, fabs(a[i] - b[i]));
    return most;
}

static inline double magnitude(const double *a, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += a[i] * a[i];
    return sqrt(sum);
}

static inline axiscm_mode_value mode_at(const axiscm_mode *mode, axiscm_part part,
                                        const double rz[2]) {
    axiscm_mode_value value;
    CHECK(axiscm_eval_mode(mode, part, rz[0], rz[1], &value) == AXISCM_OK);
    return value;
}

static inline axiscm_mode_value basis_at(const axiscm_mode *mode, int j, const double rz[2]) {
    axiscm_mode_value value;
    CHECK(axiscm_eval_basis(mode, j, rz[0], rz[1], &value) == AXISCM_OK);
    return value;
}

/* sum += weight a . conj(b), for `count` complex numbers. */
static inline void add_product(double weight, const double *a, const double *b, int count,
                               double sum[2]) {
    for (int i = 0; i < 2 * count; i += 2) {
        sum[0] += weight * (a[i] * b[i] + a[i + 1] * b[i + 1]);
        sum[1] += weight * (a[i + 1] * b[i] - a[i] * b[i + 1]);
    }
}

/* Calls `add` with points and weights for an integral in r dr dz. Each triangle is collapsed onto
 * its vertex nearest to (1, 1), the top hat's edge, with the distance a cube if it is that edge. */
typedef void (*integrand)(const double rz[2], double weight, void *sums);

static inline void integrate_triangle(const double *const v[3], integrand add, void *sums) {
    enum { POINTS = 8 };
    static const double node[] = {0.1834346424956498, 0.5255324099163290, 0.7966664774136267,
                                  0.9602898564975363};
    static const double weight[] = {0.3626837833783620, 0.3137066458778873, 0.2223810344533745,
                                    0.1012285362903763};
    const double *a = v[0], *b = v[1], *c = v[2];
    const double area2 = fabs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
    const int power = a[0] == 1 && a[1] == 1 ? 3 : 1;
    for (int q = 0; q < POINTS * POINTS; q++) {
        const int i = q / POINTS, j = q % POINTS;
        const double x = (1 + (i % 2 ? 1 : -1) * node[i / 2]) / 2, t = pow(x, power);
        const double s = (1 + (j % 2 ? 1 : -1) * node[j / 2]) / 2;
        const double rz[2] = {a[0] + t * (b[0] - a[0] + s * (c[0] - b[0])),
                              a[1] + t * (b[1] - a[1] + s * (c[1] - b[1]))};
        add(rz, weight[i / 2] * weight[j / 2] / 4 * area2 * power * t * t / x * rz[0], sums);
    }
}

static inline void integrate(const axiscm_mesh *mesh, integrand add, void *sums) {
    for (int t = 0; t < mesh->triangle_count; t++) {
        const double *v[3];
        for (int i = 0; i < 3; i++) {
            const double *x = v[i] = mesh->rz + 2 * mesh->triangles[3 * t + i];
            if (hypot(x[0] - 1, x[1] - 1) < hypot(v[0][0] - 1, v[0][1] - 1)) {
                v[i] = v[0];
                v[0] = x;
            }
        }
        integrate_triangle(v, add, sums);
    }
}

#endif
