/* The principal parts of edges and tips, with their curl_k and div_k. */
#include "singular.h"

typedef struct axm_complex {
    double re, im;
} axm_complex;

static inline axm_complex axm_complex_product(axm_complex a, axm_complex b) {
    const axm_complex product = {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
    return product;
}

/* Let zeta = rho exp(i phi) in the frame of the corner's first wall, and w = zeta^(alpha - 1). Then
 * the gradient of Im or Re zeta^alpha / alpha has the components (Im w, Re w) or (Re w, -Im w). */
static inline void axm_edge_vector(const axm_corner *corner, axm_complex w, double u[3]) {
    const double along = corner->is_sine ? w.im : w.re, across = corner->is_sine ? w.re : -w.im;
    u[0] = along * corner->along[0] - across * corner->along[1];
    u[1] = 0;
    u[2] = along * corner->along[1] + across * corner->along[0];
}

/* The exponents are multiples of the first, so one complex power gives them all. */
static void axm_edge_fields(const axm_corner *corner, const axm_cutoff *cutoff, const double d[2],
                            double rho2, double (*fields)[3], double (*slopes)[2][3]) {
    const double *t = corner->along, *e = cutoff->toward, alpha = corner->exponent[0];
    const double phi = cutoff->angle + atan2(e[0] * d[1] - e[1] * d[0], e[0] * d[0] + e[1] * d[1]);
    const double length = exp(0.5 * (alpha - 1) * log(rho2));
    const axm_complex zeta = {d[0] * t[0] + d[1] * t[1], d[1] * t[0] - d[0] * t[1]};
    axm_complex w = {length * cos((alpha - 1) * phi), length * sin((alpha - 1) * phi)};
    const axm_complex step = axm_complex_product(w, zeta);
    for (int j = 0, multiple = 1; j < corner->count; j++) {
        for (; (multiple + 0.5) * alpha < corner->exponent[j]; multiple++)
            w = axm_complex_product(w, step);
        axm_edge_vector(corner, w, fields[j]);
        if (slopes) {
            const double factor = (corner->exponent[j] - 1) / rho2;
            const axm_complex by_r = {factor * d[0], -factor * d[1]}, by_z = {-by_r.im, by_r.re};
            axm_edge_vector(corner, axm_complex_product(w, by_r), slopes[j][0]);
            axm_edge_vector(corner, axm_complex_product(w, by_z), slopes[j][1]);
        }
    }
}

/* The solid harmonics H_j = rho^mu sin^j(phi) P_mu^(j)(cos phi), j < 4, and H_j / r. The axis runs
 * from the tip into the domain, along z > 0. */
static void axm_solid_harmonics(double mu, double r, double z, double h[4], double over_r[4]) {
    const double rho = hypot(r, z), large = (rho + fabs(z)) / (2 * rho), sine = r / rho;
    const double little = axm_max(sine * sine / (4 * large), 1e-60);
    double p[4], factor = pow(rho, mu);
    axm_legendre(mu, z >= 0 ? little : large, z >= 0 ? large : little, p);
    h[0] = factor * p[0];
    over_r[0] = 0;
    for (int j = 1; j < 4; j++) {
        over_r[j] = factor * p[j] / rho;
        factor *= sine;
        h[j] = factor * p[j];
    }
}

/* The gradient of rho^nu P_nu^m, scaled, is a combination of the harmonics of degree nu - 1. */
static void axm_tip_vector(double nu, int m, double sense, const double h[4], double u[3]) {
    if (m == 0) {
        u[0] = -h[1] / nu;
        u[1] = 0;
        u[2] = sense * h[0];
    } else {
        u[0] = h[0] - h[2] / (nu * (nu + 1));
        u[1] = h[0] + h[2] / (nu * (nu + 1));
        u[2] = sense * 2 * h[1] / nu;
    }
}

/* For degree mu: d/dr H_j = j H_j / r - H'_(j+1) and d/dz H_j = (mu + j) H'_j, with H' of degree
 * mu - 1. */
static void axm_tip_fields(const axm_corner *corner, const double d[2], double (*fields)[3],
                           double (*slopes)[2][3]) {
    const double sense = corner->along[1];
    for (int i = 0; i < corner->count; i++) {
        const double nu = corner->exponent[i];
        double h[4], over_r[4], lower[4], unused[4], by_r[4] = {0}, by_z[4] = {0};
        axm_solid_harmonics(nu - 1, d[0], sense * d[1], h, over_r);
        axm_tip_vector(nu, corner->mode[i], sense, h, fields[i]);
        if (!slopes)
            continue;
        axm_solid_harmonics(nu - 2, d[0], sense * d[1], lower, unused);
        for (int j = 0; j < 3; j++) {
            by_r[j] = j * over_r[j] - lower[j + 1];
            by_z[j] = sense * (nu - 1 + j) * lower[j];
        }
        axm_tip_vector(nu, corner->mode[i], sense, by_r, slopes[i][0]);
        axm_tip_vector(nu, corner->mode[i], sense, by_z, slopes[i][1]);
    }
}

void axm_corner_fields(const axm_corner *corner, const axm_cutoff *cutoff, const double d[2],
                       double (*fields)[3], double (*slopes)[2][3]) {
    const double rho2 = d[0] * d[0] + d[1] * d[1];
    if (rho2 < DBL_MIN) {
        memset(fields, 0, (size_t)corner->count * sizeof *fields);
        if (slopes)
            memset(slopes, 0, (size_t)corner->count * sizeof *slopes);
    } else if (corner->is_tip) {
        axm_tip_fields(corner, d, fields, slopes);
    } else {
        axm_edge_fields(corner, cutoff, d, rho2, fields, slopes);
    }
}

/* A tip's gradient g is free of curl and div in its mode, so only grad chi acts. An edge's is so in
 * the plane, which leaves the terms in 1 / r as well. */
void axm_singular_values(const axm_corner *corner, const axm_cutoff *cutoff, const double d[2],
                         double r, axm_singular_value *values) {
    double fields[AXM_MAX_EXPONENTS][3];
    const double chi = axm_cutoff_value(cutoff, d), *slope = cutoff->slope;
    const double curvature = corner->is_tip ? 0 : chi / r;
    axm_corner_fields(corner, cutoff, d, fields, NULL);
    for (int j = 0; j < corner->count; j++) {
        const double *g = fields[j];
        for (int i = 0; i < 3; i++)
            values[j].u[i] = chi * g[i];
        values[j].image[0] = (slope[0] + curvature) * g[0] + slope[1] * g[2];
        values[j].image[1] = curvature * g[2] - slope[1] * g[1];
        values[j].image[2] = slope[1] * g[0] - slope[0] * g[2];
        values[j].image[3] = slope[0] * g[1] - curvature * g[0];
    }
}
