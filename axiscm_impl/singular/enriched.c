/* The enriched singular functions at points.
 *
 * With zeta = r - r0 + i (z - z0), a plane field is the complex number W = u_r - i u_z, and
 * 2 dW / d conj(zeta) is its div + i curl. For grad psi, W is a multiple of zeta^(alpha - 1). The
 * logarithm has W = kappa zeta log zeta + gamma conj(zeta), and alpha = 2. In both cases
 * Phi = zeta W / alpha is imaginary on a normal wall and real on a tangential one.
 *
 * Around a ring, psi = Re Phi is harmonic to first order once it is multiplied by
 * m = 1 - (r - r0) / (2 r0). That order of its gradient is in
 *
 *     S = a W + b (beta Phi - psi / 2),    v = k b psi,    with a = cut m,  b = cut / r0.
 *
 * Each of the two terms meets the walls' conditions by itself. At a tip a = cut and b = 0, since
 * its psi is harmonic in space. */
#include "enriched.h"

#include "../base/dense.h"

static inline axm_complex axm_complex_of(double re, double im) {
    const axm_complex z = {re, im};
    return z;
}

static inline axm_complex axm_conjugate(axm_complex z) {
    return axm_complex_of(z.re, -z.im);
}

static inline axm_complex axm_complex_mix(double s, axm_complex a, double t, axm_complex b) {
    return axm_complex_of(s * a.re + t * b.re, s * a.im + t * b.im);
}

/* The factors a and b, with their gradients as d_r + i d_z. */
typedef struct axm_envelope {
    double a, b;
    axm_complex a_slope, b_slope;
} axm_envelope;

static inline axm_envelope axm_envelope_of(const axm_corner *corner, axm_cut cut, double x) {
    const double rate = corner->enrichment->curvature, m = 1 - rate * x / 2;
    const axm_envelope envelope = {cut.value * m,
                                   cut.value * rate,
                                   {cut.slope[0] * m - cut.value * rate / 2, cut.slope[1] * m},
                                   {cut.slope[0] * rate, cut.slope[1] * rate}};
    return envelope;
}

/* The cut-off over chi, by which the callers multiply. */
static inline axm_cut axm_cut_over_chi(const axm_cutoff *cutoff, const double d[2]) {
    const axm_cut cut = {2 - axm_cutoff_value(cutoff, d), {-cutoff->slope[0], -cutoff->slope[1]}};
    return cut;
}

/* One function of an edge at one point. `curved` is beta Phi - psi / 2. */
typedef struct axm_plane_field {
    axm_complex zeta, w, phi, curved;
} axm_plane_field;

static inline axm_complex axm_curvature_term(axm_complex beta, axm_complex phi) {
    axm_complex term = axm_complex_product(beta, phi);
    term.re -= phi.re / 2;
    return term;
}

static inline axm_plane_field axm_plane_field_of(const axm_corner *corner, double over_alpha,
                                                 const double d[2], const double plain[3]) {
    axm_plane_field f;
    f.zeta = axm_complex_of(d[0], d[1]);
    f.w = axm_complex_of(plain[0], -plain[2]);
    f.phi = axm_complex_product(axm_complex_of(over_alpha * d[0], over_alpha * d[1]), f.w);
    f.curved = axm_curvature_term(corner->enrichment->beta, f.phi);
    return f;
}

static inline void axm_enriched_vector(const axm_envelope *by, const axm_plane_field *f,
                                       double u[3]) {
    u[0] = by->a * f->w.re + by->b * f->curved.re;
    u[1] = by->b * f->phi.re;
    u[2] = -(by->a * f->w.im + by->b * f->curved.im);
}

void axm_enrich_fields(const axm_corner *corner, const axm_cutoff *cutoff,
                       axm_corner_points *points) {
    double over_alpha[AXM_MAX_EXPONENTS];
    for (int j = 0; j < corner->count; j++)
        over_alpha[j] = 1 / corner->exponent[j];
    for (int p = 0; p < points->count; p++) {
        const double *d = points->d[p];
        const axm_envelope by = axm_envelope_of(corner, axm_cut_over_chi(cutoff, d), d[0]);
        for (int j = 0; j < corner->count; j++) {
            double *u = points->fields[p][j];
            const axm_plane_field f = axm_plane_field_of(corner, over_alpha[j], d, u);
            const double own_v = by.a * u[1]; /* a tip's */
            axm_enriched_vector(&by, &f, u);
            u[1] += own_v;
        }
    }
}

/* ---- The sum of an edge's functions. S is linear in W and Phi, so those are summed first. */

static axm_power_sum axm_edge_power_sum(const axm_corner *corner, const axm_cutoff *cutoff) {
    const axm_enrichment *rich = corner->enrichment;
    const double *t = corner->along, *toward = cutoff->toward;
    const double scale = 1 / sqrt(toward[0] * toward[0] + toward[1] * toward[1]);
    axm_power_sum sum = {corner->count,
                         -1,
                         0,
                         0,
                         corner->exponent,
                         NULL,
                         cutoff->angle,
                         {scale * toward[0], -scale * toward[1]},
                         {t[0], -t[1]},
                         {corner->is_sine ? -t[1] : t[0], corner->is_sine ? -t[0] : -t[1]},
                         {0, 0},
                         {0, 0},
                         {0, 0}};
    if (rich && rich->logarithm >= 0) {
        sum.logarithm = rich->logarithm;
        memcpy(sum.kappa, &rich->kappa, sizeof sum.kappa);
        memcpy(sum.gamma, &rich->gamma, sizeof sum.gamma);
        memcpy(sum.shift, &rich->shift, sizeof sum.shift);
    }
    return sum;
}

void axm_add_edge_series(const axm_corner *corner, const axm_cutoff *cutoff,
                         const axm_corner_points *points, const axm_edge_series *series,
                         double (*u)[3]) {
    const int n = points->count;
    const double rate = corner->enrichment ? corner->enrichment->curvature : 0;
    const axm_complex beta = corner->enrichment ? corner->enrichment->beta : axm_complex_of(0, 0);
    double given[4 * AXM_BLOCK] = {0}, sums[5 * AXM_BLOCK];
    axm_power_sum sum = axm_edge_power_sum(corner, cutoff);
    sum.modes = series->modes;
    sum.term_stride = 3 * (2 * series->modes - 1);
    sum.series = series->rows;
    for (int p = 0; p < n; p++) {
        for (int i = 0; i < 2; i++) {
            given[i * n + p] = points->d[p][i];
            given[(2 + i) * n + p] = series->turns[p][i];
        }
    }
    axm_sum_powers(&sum, n, given, sums);
    for (int p = 0; p < n; p++) {
        const double *d = points->d[p];
        const double cut =
            axm_is_at_corner(d) ? 0 : axm_cut_at(corner, cutoff, d).value * (1 / sqrt(AXM_PI));
        const double a = cut * (1 - rate * d[0] / 2), b = cut * rate;
        const axm_complex curved =
            axm_curvature_term(beta, axm_complex_of(sums[2 * n + p], sums[3 * n + p]));
        u[p][0] += a * sums[p] + b * curved.re;
        u[p][1] += b * sums[4 * n + p];
        u[p][2] -= a * sums[n + p] + b * curved.im;
    }
}

/* ---- Derivatives along a direction */

static inline double axm_along(axm_complex gradient, axm_complex e) {
    return gradient.re * e.re + gradient.im * e.im;
}

/* The derivatives of an edge's W, Phi and curvature term. */
static axm_plane_field axm_plane_slope(const axm_corner *corner, int j, const axm_plane_field *f,
                                       axm_complex e) {
    const axm_enrichment *rich = corner->enrichment;
    const double alpha = corner->exponent[j], is_log = j == rich->logarithm;
    const double over_square = 1 / axm_along(f->zeta, f->zeta);
    const axm_complex turn = axm_complex_product(e, axm_conjugate(f->zeta));
    const axm_complex linear = axm_complex_product(rich->gamma, axm_conjugate(f->zeta));
    const axm_complex analytic = axm_complex_mix(alpha - 1, f->w, -is_log, linear);
    const axm_complex of_log = axm_complex_mix(1, axm_complex_product(rich->kappa, e), 1,
                                               axm_complex_product(rich->gamma, axm_conjugate(e)));
    axm_plane_field slope;
    slope.zeta = e;
    slope.w = axm_complex_mix(
        1, axm_complex_product(analytic, axm_complex_mix(over_square, turn, 0, turn)), is_log,
        of_log);
    slope.phi = axm_complex_mix(1 / alpha, axm_complex_product(e, f->w), 1 / alpha,
                                axm_complex_product(f->zeta, slope.w));
    slope.curved = axm_curvature_term(rich->beta, slope.phi);
    return slope;
}

static void axm_enrich_edge_slope(const axm_corner *corner, int j, const axm_envelope *by,
                                  const axm_plane_field *f, axm_complex e, double slope[3]) {
    const axm_plane_field change = axm_plane_slope(corner, j, f, e);
    axm_envelope rise = *by;
    double other[3];
    rise.a = axm_along(by->a_slope, e);
    rise.b = axm_along(by->b_slope, e);
    axm_enriched_vector(by, &change, slope);
    axm_enriched_vector(&rise, f, other);
    for (int i = 0; i < 3; i++)
        slope[i] += other[i];
}

void axm_enrich_slopes(const axm_corner *corner, const axm_cutoff *cutoff, const double d[2],
                       double (*fields)[3], double (*slopes)[2][3]) {
    const axm_cut cut = axm_cut_over_chi(cutoff, d);
    const axm_envelope by = axm_envelope_of(corner, cut, d[0]);
    for (int j = 0; j < corner->count && corner->is_tip; j++) {
        for (int i = 0; i < 3; i++) {
            for (int way = 0; slopes && way < 2; way++)
                slopes[j][way][i] = cut.value * slopes[j][way][i] + cut.slope[way] * fields[j][i];
            fields[j][i] *= cut.value;
        }
    }
    for (int j = 0; j < corner->count && !corner->is_tip; j++) {
        const axm_plane_field f = axm_plane_field_of(corner, 1 / corner->exponent[j], d, fields[j]);
        for (int way = 0; slopes && way < 2; way++)
            axm_enrich_edge_slope(corner, j, &by, &f, axm_complex_of(1 - way, way), slopes[j][way]);
        axm_enriched_vector(&by, &f, fields[j]);
    }
}

/* ---- The div and curl. They are not taken from the slopes, whose leading terms would cancel. */

/* grad psi of the logarithm is not conj(W), as W is not analytic. This gives it, and adds the div +
 * i curl that the linear field brings. */
static axm_complex axm_add_linear_image(const axm_enrichment *rich, const axm_envelope *by,
                                        const axm_plane_field *f, axm_complex *image) {
    const axm_complex across = axm_complex_product(rich->gamma, f->zeta);
    const axm_complex along =
        axm_complex_mix(1, axm_complex_product(rich->kappa, f->zeta), -1,
                        axm_complex_product(rich->gamma, axm_conjugate(f->zeta)));
    *image =
        axm_complex_mix(2 * by->a, rich->gamma, by->b, axm_complex_product(rich->beta, across));
    return axm_complex_mix(1, axm_conjugate(f->w), 0.5,
                           axm_complex_mix(1, axm_conjugate(along), 1, across));
}

void axm_enriched_values(const axm_corner *corner, const axm_cutoff *cutoff, const double d[2],
                         double r, const double (*plain)[3], axm_singular_value *values) {
    const axm_enrichment *rich = corner->enrichment;
    const axm_envelope by = axm_envelope_of(corner, axm_cut_at(corner, cutoff, d), d[0]);
    const double over_r = 1 / r;
    for (int j = 0; j < corner->count; j++) {
        const axm_plane_field f = axm_plane_field_of(corner, 1 / corner->exponent[j], d, plain[j]);
        axm_complex image = {0, 0};
        const axm_complex psi_slope =
            j == rich->logarithm ? axm_add_linear_image(rich, &by, &f, &image) : axm_conjugate(f.w);
        const axm_complex v_slope = axm_complex_mix(f.phi.re, by.b_slope, by.b, psi_slope);
        image = axm_complex_mix(1, image, -by.b / 2, psi_slope);
        image = axm_complex_mix(1, image, 1, axm_complex_product(by.a_slope, f.w));
        image = axm_complex_mix(1, image, 1, axm_complex_product(by.b_slope, f.curved));
        double u[3];
        axm_enriched_vector(&by, &f, u);
        const axm_singular_value value = {{u[0], u[1], u[2]},
                                          {image.re + u[0] * over_r, u[2] * over_r - v_slope.im,
                                           image.im, v_slope.re + (u[1] - u[0]) * over_r},
                                          -u[1] * over_r};
        values[j] = value;
    }
}

/* ---- The potential */

/* The gradient of a psi + b Re(beta zeta Phi) / (alpha + 1) has the first two terms of S. */
static void axm_part_edge_function(const axm_corner *corner, int j, const axm_envelope *by,
                                   const axm_plane_field *f, axm_complex e, double parts[2]) {
    const axm_complex beta = corner->enrichment->beta;
    const axm_plane_field change = axm_plane_slope(corner, j, f, e);
    const axm_complex product = axm_complex_product(f->zeta, f->phi);
    const axm_complex product_slope = axm_complex_mix(1, axm_complex_product(e, f->phi), 1,
                                                      axm_complex_product(f->zeta, change.phi));
    const double share = 1 / (corner->exponent[j] + 1);
    const double raised = share * axm_complex_product(beta, product).re;
    double u[3];
    axm_enriched_vector(by, f, u);
    parts[0] = by->a * f->phi.re + by->b * raised;
    parts[1] = axm_along(by->a_slope, e) * f->phi.re + axm_along(by->b_slope, e) * raised +
               by->b * share * axm_complex_product(beta, product_slope).re +
               (by->a * change.phi.re - u[0] * e.re - u[2] * e.im);
}

void axm_part_function(const axm_corner *corner, const axm_cutoff *cutoff, int function,
                       const double d[2], const double plain[3], const double along[2],
                       double parts[2]) {
    const axm_cut cut = axm_cut_at(corner, cutoff, d);
    const double over_alpha = 1 / corner->exponent[function];
    if (corner->enrichment && !corner->is_tip && !axm_is_at_corner(d)) {
        const axm_envelope by = axm_envelope_of(corner, cut, d[0]);
        const axm_plane_field f = axm_plane_field_of(corner, over_alpha, d, plain);
        axm_part_edge_function(corner, function, &by, &f, axm_complex_of(along[0], along[1]),
                               parts);
        return;
    }
    /* psi is homogeneous of degree alpha, so by Euler's theorem it is d . grad psi / alpha. */
    const double psi = over_alpha * (d[0] * plain[0] + d[1] * plain[2]);
    parts[0] = psi * cut.value;
    parts[1] = psi * (cut.slope[0] * along[0] + cut.slope[1] * along[1]);
}
