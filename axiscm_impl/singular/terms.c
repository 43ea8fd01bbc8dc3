/* The values of a potential's terms.
 *
 * At an edge let zeta = rho exp(i phi), with phi from the first wall, and x = r - r_0. A term is
 *
 *     psi = (1 - x / (2 r_0)) Re F,     F = factor zeta^alpha / alpha,
 *
 * without the first bracket from about alpha = 2 on. If alpha is near a whole number m, then
 *
 *     F = factor (zeta^alpha - zeta^m) / (alpha - m),     which tends to factor zeta^m log zeta.
 *
 * At a tip a term is rho^nu P_nu^m(cos phi), scaled as in principal.c, or the stream function of
 * that. */
#include "singular.h"

#define AXM_NEARLY_WHOLE 0.05

/* What all of an edge's terms need at a point. */
typedef struct axm_edge_point {
    axm_complex zeta, log;
    axm_complex over; /* 1 / (x + i z): d/dr of a function of zeta is this times zeta d/dzeta */
    axm_complex base; /* zeta to the first exponent */
} axm_edge_point;

static axm_edge_point axm_edge_point_at(const axm_corner *corner, const axm_cutoff *cutoff,
                                        const double d[2]) {
    const double *t = corner->along, *e = cutoff->toward, square = d[0] * d[0] + d[1] * d[1];
    const double phi = cutoff->angle + atan2(e[0] * d[1] - e[1] * d[0], e[0] * d[0] + e[1] * d[1]);
    const double first = AXM_PI / corner->angle / (1 + corner->is_mixed), log_rho = log(square) / 2;
    const double size = exp(first * log_rho);
    const axm_edge_point point = {{d[0] * t[0] + d[1] * t[1], d[1] * t[0] - d[0] * t[1]},
                                  {log_rho, phi},
                                  {d[0] / square, -d[1] / square},
                                  {size * cos(first * phi), size * sin(first * phi)}};
    return point;
}

/* (zeta^excess - 1) / excess, without the loss of digits as it tends to log zeta. */
static axm_complex axm_near_logarithm(axm_complex log_zeta, double excess) {
    if (excess == 0)
        return log_zeta;
    const double rise = expm1(excess * log_zeta.re), half = excess * log_zeta.im / 2;
    const double s = sin(half), c = cos(half);
    const axm_complex value = {(rise - 2 * s * s * (1 + rise)) / excess,
                               2 * s * c * (1 + rise) / excess};
    return value;
}

/* f = F, zeta F' and zeta^2 F'', where `power` is zeta to the term's multiple of the first
 * exponent. */
static void axm_analytic_jet(const axm_term *term, const axm_edge_point *at, axm_complex power,
                             axm_complex f[3]) {
    const axm_complex factor = {term->factor[0], term->factor[1]};
    const double alpha = term->exponent, m = floor(alpha + 0.5), excess = alpha - m;
    double of_plain[3] = {1 / alpha, 1, alpha - 1}, of_logged[3] = {0, 0, 0};
    axm_complex logged = {0, 0};
    if (fabs(excess) < AXM_NEARLY_WHOLE && m >= 1 && m <= 2) {
        power = m == 1 ? at->zeta : axm_complex_product(at->zeta, at->zeta);
        logged = axm_near_logarithm(at->log, excess);
        of_plain[0] = 0;
        of_plain[2] = m + alpha - 1;
        of_logged[0] = 1;
        of_logged[1] = alpha;
        of_logged[2] = alpha * (alpha - 1);
    } else if (term->is_raised) {
        power = axm_complex_product(power, at->zeta);
    }
    const axm_complex w = axm_complex_product(factor, power), v = axm_complex_product(w, logged);
    for (int i = 0; i < 3; i++) {
        f[i].re = of_plain[i] * w.re + of_logged[i] * v.re;
        f[i].im = of_plain[i] * w.im + of_logged[i] * v.im;
    }
}

static void axm_edge_jets(const axm_corner *corner, const axm_cutoff *cutoff, const double d[2],
                          int second, double (*jets)[6]) {
    const axm_edge_point at = axm_edge_point_at(corner, cutoff, d);
    axm_complex power = at.base, f[3];
    for (int j = 0, multiple = 1; j < corner->count; j++) {
        const axm_term *term = &corner->terms[j];
        for (; multiple < term->multiple; multiple++)
            power = axm_complex_product(power, at.base);
        axm_analytic_jet(term, &at, power, f);
        const double bend = term->exponent <= 2 - AXM_NEARLY_WHOLE ? -0.5 / corner->rz[0] : 0,
                     s = 1 + bend * d[0];
        const axm_complex slope = axm_complex_product(f[1], at.over);
        jets[j][0] = s * f[0].re;
        jets[j][1] = s * slope.re + bend * f[0].re;
        jets[j][2] = -s * slope.im;
        if (!second)
            continue;
        const axm_complex curve = axm_complex_product(axm_complex_product(f[2], at.over), at.over);
        jets[j][3] = s * curve.re + 2 * bend * slope.re;
        jets[j][4] = -s * curve.im - bend * slope.im;
        jets[j][5] = -s * curve.re;
    }
}

/* psi = z log(rho + z) - rho, with z from a flat wall into the domain. */
static void axm_tip_logarithm(const axm_corner *tip, const double d[2], double jet[6]) {
    const double sense = tip->along[1], r = d[0], z = sense * d[1], rho = hypot(r, z),
                 sum = rho + z;
    jet[0] = z * log(sum) - rho;
    jet[1] = -r / sum;
    jet[2] = sense * log(sum);
    jet[3] = (r * r / (rho * sum) - 1) / sum;
    jet[4] = sense * r / (rho * sum);
    jet[5] = 1 / rho;
}

/* Both the potential and the stream function are homogeneous, so Euler's theorem gives them from
 * their field. */
static void axm_tip_jet(const axm_corner *tip, const axm_term *term, const double d[2],
                        double jet[6]) {
    double u[3];
    if (term->is_log) {
        axm_tip_logarithm(tip, d, jet);
        return;
    }
    axm_tip_field(tip, term->exponent, term->mode, d, u, NULL);
    if (term->is_stream) {
        jet[0] = (d[0] * u[2] - d[1] * u[0]) / (term->exponent + 1);
        jet[1] = d[0] > 0 ? u[2] - jet[0] / d[0] : u[2] / 2;
        jet[2] = -u[0];
    } else {
        jet[0] = (d[0] * u[0] + d[1] * u[2]) / term->exponent;
        jet[1] = u[0];
        jet[2] = u[2];
    }
}

void axm_term_jets(const axm_corner *corner, const axm_cutoff *cutoff, const double d[2],
                   int second, double (*jets)[6]) {
    if (axm_is_at_corner(d))
        memset(jets, 0, (size_t)corner->count * sizeof *jets);
    else if (!corner->is_tip)
        axm_edge_jets(corner, cutoff, d, second, jets);
    else
        for (int j = 0; j < corner->count; j++)
            axm_tip_jet(corner, &corner->terms[j], d, jets[j]);
}

/* (psi_r, psi / r, psi_z), or (-psi_z, 0, psi_r + psi / r). over_r is 0 where psi has mode 0 alone.
 */
static void axm_field_of_jet(const double jet[6], int is_stream, double over_r, double u[3],
                             double (*slopes)[3]) {
    const double ratio = jet[0] * over_r;
    u[0] = is_stream ? -jet[2] : jet[1];
    u[1] = is_stream ? 0 : ratio;
    u[2] = is_stream ? jet[1] + ratio : jet[2];
    for (int i = 0; slopes && i < 2; i++) {
        const double by_ratio = (jet[1 + i] - (i == 0 ? ratio : 0)) * over_r;
        slopes[i][0] = is_stream ? -jet[4 + i] : jet[3 + i];
        slopes[i][1] = is_stream ? 0 : by_ratio;
        slopes[i][2] = is_stream ? jet[3 + i] + by_ratio : jet[4 + i];
    }
}

void axm_term_fields(const axm_corner *corner, const axm_cutoff *cutoff, const double d[2],
                     double (*fields)[3], double (*slopes)[2][3]) {
    double jets[AXM_MAX_TERMS][6];
    if (!corner->is_tip || corner->terms[0].is_log)
        axm_term_jets(corner, cutoff, d, slopes != NULL, jets);
    const double over_r = corner->is_tip ? 0 : 1 / (corner->rz[0] + d[0]);
    for (int j = 0; j < corner->count; j++) {
        const axm_term *term = &corner->terms[j];
        double(*slope)[3] = slopes ? slopes[j] : NULL;
        if (corner->is_tip && !corner->terms[0].is_log)
            axm_tip_field(corner, term->exponent, term->mode, d, fields[j], slope);
        else
            axm_field_of_jet(jets[j], term->is_stream, over_r, fields[j], slope);
    }
}
