/* Arithmetic on a value with its derivatives in r, z, rr, rz and zz. */
#ifndef AXM_JETS_H
#define AXM_JETS_H

#include "singular.h"

typedef struct axm_jet2 {
    double at[6];
} axm_jet2;

static inline axm_jet2 axm_jet2_sum(axm_jet2 x, double factor, axm_jet2 y) {
    for (int i = 0; i < 6; i++)
        x.at[i] += factor * y.at[i];
    return x;
}

static inline axm_jet2 axm_jet2_product(axm_jet2 x, axm_jet2 y) {
    const double *a = x.at, *b = y.at;
    const axm_jet2 product = {{a[0] * b[0], a[1] * b[0] + a[0] * b[1], a[2] * b[0] + a[0] * b[2],
                               a[3] * b[0] + 2 * a[1] * b[1] + a[0] * b[3],
                               a[4] * b[0] + a[1] * b[2] + a[2] * b[1] + a[0] * b[4],
                               a[5] * b[0] + 2 * a[2] * b[2] + a[0] * b[5]}};
    return product;
}

/* f(x), from f and its two derivatives there. */
static inline axm_jet2 axm_jet2_of(axm_jet2 x, double f, double slope, double curve) {
    const double *a = x.at;
    const axm_jet2 composed = {{f, slope * a[1], slope * a[2], slope * a[3] + curve * a[1] * a[1],
                                slope * a[4] + curve * a[1] * a[2],
                                slope * a[5] + curve * a[2] * a[2]}};
    return composed;
}

static inline axm_jet2 axm_jet2_quotient(axm_jet2 x, axm_jet2 y) {
    const double over = 1 / y.at[0];
    return axm_jet2_product(x, axm_jet2_of(y, over, -over * over, 2 * over * over * over));
}

static inline axm_jet2 axm_jet2_between(const axm_jet2 ends[2], axm_jet2 share) {
    return axm_jet2_sum(ends[0], 1, axm_jet2_product(share, axm_jet2_sum(ends[1], -1, ends[0])));
}

/* Those of the distance, and of an angle that has this value and runs anticlockwise if sense is 1.
 */
static inline void axm_polar_jets(const double d[2], double angle, double sense, axm_jet2 *rho,
                                  axm_jet2 *phi) {
    const double distance = sqrt(d[0] * d[0] + d[1] * d[1]), over = 1 / distance, c = d[0] * over,
                 s = d[1] * over;
    const double by = sense * over, by2 = by * over;
    const axm_jet2 jets[2] = {
        {{distance, c, s, s * s * over, -c * s * over, c * c * over}},
        {{angle, -s * by, c * by, 2 * c * s * by2, (s * s - c * c) * by2, -2 * c * s * by2}}};
    *rho = jets[0];
    *phi = jets[1];
}

#endif
