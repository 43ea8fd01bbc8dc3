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
 * that. At a junction the factors differ from wedge to wedge, and curved.c bends it all onto arcs.
 * Those terms have the next order built in: see corrections.c. */
#include "jets.h"

/* A tip whose exponent is this near 1 is taken for a needle's. */
#define AXM_NEEDLE_EXCESS 1e-4

/* What all of an edge's terms need at a point. */
typedef struct axm_edge_point {
    axm_complex zeta, log;
    axm_complex over; /* 1 / (x + i z): d/dr of a function of zeta is this times zeta d/dzeta */
    axm_complex base; /* zeta to the first exponent */
} axm_edge_point;

static axm_complex axm_power_of(axm_complex log_zeta, double exponent) {
    const double size = exp(exponent * log_zeta.re);
    const axm_complex power = {size * cos(exponent * log_zeta.im),
                               size * sin(exponent * log_zeta.im)};
    return power;
}

static axm_edge_point axm_edge_point_at(const axm_corner *corner, const axm_cutoff *cutoff,
                                        const double d[2]) {
    const double *t = corner->along, *e = cutoff->toward, square = d[0] * d[0] + d[1] * d[1];
    const double phi = cutoff->angle + atan2(e[0] * d[1] - e[1] * d[0], e[0] * d[0] + e[1] * d[1]);
    const double first = corner->harmonic_count > 0
                             ? corner->terms[0].exponent
                             : AXM_PI / corner->angle / (1 + corner->is_mixed);
    const axm_complex log_zeta = {log(square) / 2, phi};
    const axm_edge_point point = {{d[0] * t[0] + d[1] * t[1], d[1] * t[0] - d[0] * t[1]},
                                  log_zeta,
                                  {d[0] / square, -d[1] / square},
                                  axm_power_of(log_zeta, first)};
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

static axm_complex axm_wedge_factor(const double *factors, int wedge) {
    const axm_complex factor = {factors[axm_at(wedge, 2)], factors[2 * wedge + 1]};
    return factor;
}

/* f = F, zeta F' and zeta^2 F'', where `power` is zeta to the term's multiple of the first
 * exponent. */
static void axm_analytic_jet(const axm_term *term, int wedge, const axm_edge_point *at,
                             axm_complex power, axm_complex f[3]) {
    axm_complex factor = {term->factor[0], term->factor[1]};
    if (term->harmonic)
        factor = axm_complex_product(factor, axm_wedge_factor(term->harmonic->factors, wedge));
    const double alpha = term->exponent, m = (int)(alpha + 0.5), excess = alpha - m;
    double of_plain[3] = {1 / alpha, 1, alpha - 1}, of_logged[3] = {0, 0, 0};
    axm_complex logged = {0, 0};
    const int is_near = fabs(excess) < AXM_NEARLY_WHOLE && m >= 1 && m <= 2;
    if (is_near) {
        power = m == 1 ? at->zeta : axm_complex_product(at->zeta, at->zeta);
        logged = axm_near_logarithm(at->log, excess);
    } else if (term->is_raised) {
        power = axm_complex_product(power, at->zeta);
        logged.re = at->log.re;
        logged.im = at->log.im - term->wall_angle;
    }
    if (is_near || term->is_log) {
        of_plain[0] = 0;
        of_plain[2] = (is_near ? m : alpha) + alpha - 1;
        of_logged[0] = 1;
        of_logged[1] = alpha;
        of_logged[2] = alpha * (alpha - 1);
    }
    const axm_complex w = axm_complex_product(factor, power), v = axm_complex_product(w, logged);
    for (int i = 0; i < 3; i++) {
        f[i].re = of_plain[i] * w.re + of_logged[i] * v.re;
        f[i].im = of_plain[i] * w.im + of_logged[i] * v.im;
    }
}

/* That of Re F, from F, zeta F' and zeta^2 F''. */
static inline axm_jet2 axm_real_jet(const axm_edge_point *at, const axm_complex f[3]) {
    const axm_complex slope = axm_complex_product(f[1], at->over);
    const axm_complex curve = axm_complex_product(axm_complex_product(f[2], at->over), at->over);
    const axm_jet2 jet = {{f[0].re, slope.re, -slope.im, curve.re, -curve.im, -curve.re}};
    return jet;
}

static axm_jet2 axm_power_jet(const axm_edge_point *at, axm_complex value, double exponent) {
    const double curve = exponent * (exponent - 1);
    const axm_complex f[3] = {
        value, {exponent * value.re, exponent * value.im}, {curve * value.re, curve * value.im}};
    return axm_real_jet(at, f);
}

/* The correction proper; and between arcs, the angle by which the point was straightened times the
 * term's slope in the angle, which is Re(i zeta F'). */
static axm_jet2 axm_correction_jet(const axm_term *term, const axm_corner *corner, int wedge,
                                   const axm_edge_point *at, const double d[2], axm_complex power,
                                   axm_complex slope) {
    const axm_complex factor =
                          axm_wedge_factor(term->harmonic->corrections[term->is_stream], wedge),
                      turned = {-slope.im, slope.re};
    const axm_jet2 raised = axm_power_jet(
        at, axm_complex_product(factor, axm_complex_product(power, at->zeta)), term->exponent + 1);
    const axm_wedge *own = &corner->wedges[wedge];
    if (!corner->is_curved)
        return raised;
    const double rate = (own->curvature[1] - own->curvature[0]) / (2 * own->angle);
    axm_jet2 rho, phi;
    axm_polar_jets(d, at->log.im - own->start, 1, &rho, &phi);
    const axm_jet2 angle =
        axm_jet2_product(rho, axm_jet2_of(phi, own->curvature[0] / 2 + rate * phi.at[0], rate, 0));
    return axm_jet2_sum(raised, 1,
                        axm_jet2_product(angle, axm_power_jet(at, turned, term->exponent)));
}

static void axm_edge_jets(const axm_corner *corner, const axm_cutoff *cutoff, const double d[2],
                          double (*jets)[6]) {
    const axm_edge_point at = axm_edge_point_at(corner, cutoff, d);
    const double ring = -0.5 / corner->rz[0];
    axm_complex power = at.base, f[3];
    for (int j = 0, multiple = 1; j < corner->count; j++) {
        const axm_term *term = &corner->terms[j];
        for (; multiple < term->multiple; multiple++)
            power = axm_complex_product(power, at.base);
        if (term->harmonic && j > 0 && term->exponent != term[-1].exponent)
            power = axm_power_of(at.log, term->exponent);
        axm_analytic_jet(term, cutoff->wedge, &at, power, f);
        const double bend = term->exponent <= 2 - AXM_NEARLY_WHOLE ? ring : 0, s = 1 + bend * d[0];
        const axm_jet2 plane = axm_real_jet(&at, f);
        const double *v = plane.at;
        axm_jet2 jet = {{s * v[0], s * v[1] + bend * v[0], s * v[2], s * v[3] + 2 * bend * v[1],
                         s * v[4] + bend * v[2], s * v[5]}};
        if (term->harmonic && term->harmonic->corrections[term->is_stream])
            jet = axm_jet2_sum(
                jet, 1, axm_correction_jet(term, corner, cutoff->wedge, &at, d, power, f[1]));
        axm_copy(jets[j], jet.at, 6);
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

/* Nearer the axis than this share of the distance, x / r is taken as d_r x. */
static int axm_is_on_axis(const double d[2]) {
    return d[0] < 1e-9 * fabs(d[1]);
}

/* A fine needle's field is all but uniform, and so is that of a nearly flat tip. Only what is not
 * uniform is then kept: the rest would cost it digits, and once bent onto arcs would swamp it. */
static int axm_is_nearly_uniform(const axm_corner *tip, const axm_term *term) {
    const double excess = fabs(term->exponent - 1);
    return tip->is_curved ? excess < AXM_NEARLY_WHOLE
                          : !term->harmonic && excess < AXM_NEEDLE_EXCESS;
}

/* Both the potential and the stream function are homogeneous, so Euler's theorem gives them from
 * their field. */
static void axm_tip_jet(const axm_corner *tip, const axm_term *term, int wedge, const double d[2],
                        int second, double jet[6]) {
    static const double alone[2] = {1, 0};
    double u[3], by[2][3] = {{0}};
    if (term->is_log) {
        axm_tip_logarithm(tip, d, jet);
        return;
    }
    const double *factors = term->harmonic ? term->harmonic->factors + axm_at(wedge, 2) : alone;
    const int omits_uniform = axm_is_nearly_uniform(tip, term);
    if (second || !omits_uniform)
        axm_cone_field(tip, term->exponent, term->mode, factors, d, u, second ? by : NULL);
    const double degree = term->exponent + term->is_stream,
                 uniform = omits_uniform
                               ? axm_cone_rest(tip, term->exponent, term->mode, factors, d, u)
                               : 0;
    jet[0] = (term->is_stream ? d[0] * u[2] - d[1] * u[0] : d[0] * u[0] + d[1] * u[2]) / degree;
    /* What Euler's theorem has left of the uniform field. */
    u[term->mode == 0 ? 2 : 0] += uniform * (term->exponent - 1) / degree;
    if (term->is_stream) {
        jet[1] = axm_is_on_axis(d) ? u[2] / 2 : u[2] - jet[0] / d[0];
        jet[2] = -u[0];
        jet[3] = axm_is_on_axis(d) ? 0 : by[0][2] - (jet[1] - jet[0] / d[0]) / d[0];
        jet[4] = -by[0][0];
        jet[5] = -by[1][0];
    } else {
        const double slopes[5] = {u[0], u[2], by[0][0], by[0][2], by[1][2]};
        axm_copy(jet + 1, slopes, 5);
    }
}

void axm_term_jets(const axm_corner *corner, const axm_cutoff *cutoff, const double d[2],
                   int second, double (*jets)[6]) {
    double map[2][6], straight[2] = {d[0], d[1]};
    if (axm_is_at_corner(d)) {
        memset(jets, 0, (size_t)corner->count * sizeof *jets);
        return;
    }
    if (corner->is_curved) {
        axm_straighten(corner, cutoff, d, map);
        straight[0] = map[0][0];
        straight[1] = map[1][0];
    }
    if (!corner->is_tip)
        axm_edge_jets(corner, cutoff, straight, jets);
    for (int j = 0; j < corner->count; j++) {
        if (corner->is_tip)
            axm_tip_jet(corner, &corner->terms[j], cutoff->wedge, straight, second, jets[j]);
        if (corner->is_curved)
            axm_chain_jet((const double(*)[6])map, second, jets[j]);
    }
}

/* (psi_r, psi / r, psi_z), or (-psi_z, 0, psi_r + psi / r). r is 0 on the axis. A tip's gradient of
 * mode 0 does not vanish there, and has no use for psi / r. */
static void axm_field_of_jet(const double jet[6], const axm_term *term, double r, double u[3],
                             double (*slopes)[3]) {
    const int is_stream = term->is_stream, has_ratio = is_stream || term->mode != 0;
    const double ratio = !has_ratio ? 0 : r > 0 ? jet[0] / r : jet[1];
    u[0] = is_stream ? -jet[2] : jet[1];
    u[1] = is_stream ? 0 : ratio;
    u[2] = is_stream ? jet[1] + ratio : jet[2];
    for (int i = 0; slopes && i < 2; i++) {
        const double by_ratio = !has_ratio ? 0
                                : r > 0    ? (jet[1 + i] - (i == 0 ? ratio : 0)) / r
                                           : i * jet[4];
        slopes[i][0] = is_stream ? -jet[4 + i] : jet[3 + i];
        slopes[i][1] = is_stream ? 0 : by_ratio;
        slopes[i][2] = is_stream ? jet[3 + i] + by_ratio : jet[4 + i];
    }
}

void axm_term_fields(const axm_corner *corner, const axm_cutoff *cutoff, const double d[2],
                     double (*fields)[3], double (*slopes)[2][3]) {
    double jets[AXM_MAX_TERMS][6];
    const double r = corner->is_tip && axm_is_on_axis(d) ? 0 : corner->rz[0] + d[0];
    axm_term_jets(corner, cutoff, d, slopes != NULL, jets);
    for (int j = 0; j < corner->count; j++)
        axm_field_of_jet(jets[j], &corner->terms[j], r, fields[j], slopes ? slopes[j] : NULL);
}
