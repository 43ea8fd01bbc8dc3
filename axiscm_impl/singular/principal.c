/* The principal parts of edges and tips, with their curl_k and div_k. */
#include "../base/dense.h"
#include "enriched.h"

/* Let zeta = rho exp(i phi) in the frame of the corner's first wall, and w = zeta^(alpha - 1). Then
 * the gradient of Im or Re zeta^alpha / alpha has the components (Im w, Re w) or (Re w, -Im w). */
static inline void axm_edge_vector(const axm_corner *corner, axm_complex w, double u[3]) {
    const double along = corner->is_sine ? w.im : w.re, across = corner->is_sine ? w.re : -w.im;
    u[0] = along * corner->along[0] - across * corner->along[1];
    u[1] = 0;
    u[2] = along * corner->along[1] + across * corner->along[0];
}

/* The offsets in a frame whose first axis points into the cut-off's triangle. */
static void axm_turn_offsets(const axm_cutoff *cutoff, const axm_corner_points *points, double *x,
                             double *y) {
    const double *toward = cutoff->toward;
    const double factor = 1 / sqrt(toward[0] * toward[0] + toward[1] * toward[1]);
    const double e[2] = {toward[0] * factor, toward[1] * factor};
    for (int p = 0; p < points->count; p++) {
        x[p] = e[0] * points->d[p][0] + e[1] * points->d[p][1];
        y[p] = e[0] * points->d[p][1] - e[1] * points->d[p][0];
    }
}

/* u_r - i u_z = kappa zeta (log zeta + shift) + gamma conj(zeta). */
static void axm_logarithm_fields(const axm_corner *corner, const axm_cutoff *cutoff,
                                 axm_corner_points *points) {
    const axm_enrichment *rich = corner->enrichment;
    double x[AXM_BLOCK] = {0}, y[AXM_BLOCK] = {0}, re[AXM_BLOCK], im[AXM_BLOCK];
    axm_turn_offsets(cutoff, points, x, y);
    axm_logarithms(points->count, cutoff->angle + rich->shift.im, x, y, re, im);
    for (int p = 0; p < points->count; p++) {
        const axm_complex zeta = {points->d[p][0], points->d[p][1]}, mirrored = {zeta.re, -zeta.im};
        const axm_complex logarithm = {re[p] + rich->shift.re, im[p]};
        const axm_complex w =
            axm_complex_product(axm_complex_product(rich->kappa, zeta), logarithm);
        const axm_complex linear = axm_complex_product(rich->gamma, mirrored);
        double *u = points->fields[p][rich->logarithm];
        u[0] = w.re + linear.re;
        u[1] = 0;
        u[2] = -(w.im + linear.im);
    }
}

/* The exponents are multiples of the first, so one complex power gives them all. */
static void axm_edge_fields(const axm_corner *corner, const axm_cutoff *cutoff,
                            axm_corner_points *points) {
    const double *t = corner->along, alpha = corner->exponent[0];
    const int n = points->count;
    double x[AXM_BLOCK] = {0}, y[AXM_BLOCK] = {0}, re[AXM_BLOCK], im[AXM_BLOCK];
    axm_complex w[AXM_BLOCK], step[AXM_BLOCK];
    axm_turn_offsets(cutoff, points, x, y);
    axm_powers(n, alpha - 1, cutoff->angle, x, y, re, im);
    for (int p = 0; p < n; p++) {
        const double *d = points->d[p];
        const axm_complex zeta = {d[0] * t[0] + d[1] * t[1], d[1] * t[0] - d[0] * t[1]};
        w[p].re = axm_is_at_corner(d) ? 0 : re[p];
        w[p].im = axm_is_at_corner(d) ? 0 : im[p];
        step[p] = axm_complex_product(w[p], zeta);
    }
    for (int j = 0, multiple = 1; j < corner->count; j++) {
        for (; (multiple + 0.5) * alpha < corner->exponent[j]; multiple++)
            for (int p = 0; p < n; p++)
                w[p] = axm_complex_product(w[p], step[p]);
        for (int p = 0; p < n; p++)
            axm_edge_vector(corner, w[p], points->fields[p][j]);
    }
}

/* u_r - i u_z is an analytic function of d = r + i z, and homogeneous of degree alpha - 1. */
static void axm_edge_slopes(double alpha, const double d[2], const double u[3],
                            double slopes[2][3]) {
    const double factor = (alpha - 1) / (d[0] * d[0] + d[1] * d[1]);
    const axm_complex w = {u[0], -u[2]}, ratio = {factor * d[0], -factor * d[1]};
    const axm_complex derivative = axm_complex_product(w, ratio);
    slopes[0][0] = derivative.re;
    slopes[0][1] = slopes[1][1] = 0;
    slopes[0][2] = slopes[1][0] = -derivative.im;
    slopes[1][2] = -derivative.re;
}

/* The solid harmonics H_j = rho^mu sin^j(phi) P_mu^(j)(cos phi), j < 4, and H_j / r. The axis runs
 * from the tip into the domain, along z > 0. For mu near 0, H_0 can be had less 1. */
static void axm_solid_harmonics(double mu, double r, double z, int less_one, double h[4],
                                double over_r[4]) {
    const double rho = hypot(r, z), large = (rho + fabs(z)) / (2 * rho), sine = r / rho;
    const double little = axm_max(sine * sine / (4 * large), 1e-60);
    double p[4], factor = pow(rho, mu);
    axm_legendre(mu, z >= 0 ? little : large, z >= 0 ? large : little, p);
    h[0] = !less_one
               ? factor * p[0]
               : expm1(mu * log(rho)) * p[0] +
                     axm_legendre_less_one(mu, z >= 0 ? little : large, z >= 0 ? large : little);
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
void axm_tip_field(const axm_corner *tip, double nu, int m, const double d[2], double field[3],
                   double (*slopes)[3]) {
    const double sense = tip->along[1];
    double h[4], over_r[4], lower[4], unused[4], by_r[4] = {0}, by_z[4] = {0};
    axm_solid_harmonics(nu - 1, d[0], sense * d[1], 0, h, over_r);
    axm_tip_vector(nu, m, sense, h, field);
    if (!slopes)
        return;
    axm_solid_harmonics(nu - 2, d[0], sense * d[1], 0, lower, unused);
    for (int j = 0; j < 3; j++) {
        by_r[j] = j * over_r[j] - lower[j + 1];
        by_z[j] = sense * (nu - 1 + j) * lower[j];
    }
    axm_tip_vector(nu, m, sense, by_r, slopes[0]);
    axm_tip_vector(nu, m, sense, by_z, slopes[1]);
}

void axm_needle_field(const axm_corner *tip, double nu, int m, const double d[2], double field[3]) {
    double h[4], unused[4];
    axm_solid_harmonics(nu - 1, d[0], tip->along[1] * d[1], 1, h, unused);
    axm_tip_vector(nu, m, tip->along[1], h, field);
}

/* grad psi alone, as axm_corner_fields_at gives it for a corner that is not enriched. */
static void axm_principal_fields(const axm_corner *corner, const axm_cutoff *cutoff,
                                 axm_corner_points *points) {
    const int logarithm = corner->enrichment ? corner->enrichment->logarithm : -1;
    if (!corner->is_tip && logarithm != 0)
        axm_edge_fields(corner, cutoff, points);
    if (logarithm >= 0)
        axm_logarithm_fields(corner, cutoff, points);
    for (int p = 0; corner->is_tip && p < points->count; p++) {
        for (int j = 0; j < corner->count; j++) {
            if (axm_is_at_corner(points->d[p]))
                axm_zero(points->fields[p][j], 3);
            else
                axm_tip_field(corner, corner->exponent[j], corner->mode[j], points->d[p],
                              points->fields[p][j], NULL);
        }
    }
}

void axm_corner_fields_at(const axm_corner *corner, const axm_cutoff *cutoff,
                          axm_corner_points *points) {
    for (int p = 0; corner->terms && p < points->count; p++)
        axm_term_fields(corner, cutoff, points->d[p], points->fields[p], NULL);
    if (!corner->terms)
        axm_principal_fields(corner, cutoff, points);
    if (corner->enrichment)
        axm_enrich_fields(corner, cutoff, points);
}

void axm_corner_fields(const axm_corner *corner, const axm_cutoff *cutoff, const double d[2],
                       double (*fields)[3], double (*slopes)[2][3]) {
    if (axm_is_at_corner(d)) {
        memset(fields, 0, (size_t)corner->count * sizeof *fields);
        if (slopes)
            memset(slopes, 0, (size_t)corner->count * sizeof *slopes);
    } else if (corner->terms) {
        axm_term_fields(corner, cutoff, d, fields, slopes);
    } else if (corner->is_tip) {
        for (int j = 0; j < corner->count; j++)
            axm_tip_field(corner, corner->exponent[j], corner->mode[j], d, fields[j],
                          slopes ? slopes[j] : NULL);
    } else {
        axm_corner_points point;
        point.count = 1;
        axm_copy(point.d[0], d, 2);
        axm_principal_fields(corner, cutoff, &point);
        for (int j = 0; j < corner->count; j++) {
            axm_copy(fields[j], point.fields[0][j], 3);
            if (slopes)
                axm_edge_slopes(corner->exponent[j], d, fields[j], slopes[j]);
        }
    }
    if (corner->enrichment && !axm_is_at_corner(d))
        axm_enrich_slopes(corner, cutoff, d, fields, slopes);
}

/* The sum of derivatives that all but cancel. At a strong tip their rounding alone would outweigh
 * the whole residual. */
static double axm_beyond_rounding(double sum, double size) {
    return fabs(sum) > 1e-13 * size ? sum : 0;
}

static void axm_term_values(const axm_corner *corner, const axm_cutoff *cutoff, const double d[2],
                            double r, axm_singular_value *values) {
    double u[AXM_MAX_TERMS][3], slopes[AXM_MAX_TERMS][2][3];
    axm_term_fields(corner, cutoff, d, u, slopes);
    memset(values, 0, (size_t)corner->count * sizeof *values);
    for (int j = 0; j < corner->count; j++) {
        const double size = (fabs(u[j][0]) + fabs(u[j][2])) / r;
        axm_copy(values[j].u, u[j], 3);
        if (corner->terms[j].is_stream) {
            values[j].image[2] = axm_beyond_rounding(slopes[j][1][0] - slopes[j][0][2], size);
            continue;
        }
        const double in_plane = slopes[j][0][0] + u[j][0] / r + slopes[j][1][2],
                     around = -u[j][1] / r;
        /* A tip's terms have one mode each, 0 or 1. */
        values[j].image[0] =
            corner->is_tip ? axm_beyond_rounding(in_plane + around, size) : in_plane;
        values[j].div_around = corner->is_tip ? 0 : around;
    }
}

/* A tip's gradient g is free of curl and div in its mode, so only the cut-off's gradient acts. An
 * edge's is so in the plane, which leaves the terms in 1 / r as well. */
static void axm_gradient_values(const axm_corner *corner, axm_cut cut, double r,
                                const double (*fields)[3], axm_singular_value *values) {
    const double chi = cut.value, *slope = cut.slope, curvature = corner->is_tip ? 0 : chi / r;
    for (int j = 0; j < corner->count; j++) {
        const double g[3] = {fields[j][0], fields[j][1], fields[j][2]};
        const axm_singular_value value = {
            {chi * g[0], chi * g[1], chi * g[2]},
            {(slope[0] + curvature) * g[0] + slope[1] * g[2], curvature * g[2] - slope[1] * g[1],
             slope[1] * g[0] - slope[0] * g[2], slope[0] * g[1] - curvature * g[0]},
            0};
        values[j] = value;
    }
}

void axm_singular_values(const axm_corner *corner, const axm_cutoff *cutoff,
                         axm_corner_points *points, const double *rz, int stride,
                         axm_singular_value *values) {
    if (!corner->terms)
        axm_principal_fields(corner, cutoff, points);
    for (int p = 0; p < points->count; p++, rz += 2, values += stride) {
        const double *d = points->d[p], (*fields)[3] = (const double(*)[3])points->fields[p];
        if (corner->terms)
            axm_term_values(corner, cutoff, d, rz[0], values);
        else if (corner->enrichment && !corner->is_tip)
            axm_enriched_values(corner, cutoff, d, rz[0], fields, values);
        else
            axm_gradient_values(corner, axm_cut_at(corner, cutoff, d), rz[0], fields, values);
    }
}

void axm_part_functions(const axm_corner *corner, const axm_cutoff *cutoff,
                        axm_corner_points *points, const double along[2],
                        double (*parts)[AXM_MAX_EXPONENTS][2]) {
    axm_principal_fields(corner, cutoff, points);
    for (int p = 0; p < points->count; p++)
        for (int j = 0; j < corner->count; j++)
            axm_part_function(corner, cutoff, j, points->d[p], points->fields[p][j], along,
                              parts[p][j]);
}
