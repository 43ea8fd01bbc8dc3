/* The exponents and functions of an edge of materials, of regions or of arcs.
 *
 * The potential is rho^alpha g(phi). In each wedge (g, g' / alpha) turns through alpha times the
 * wedge's angle, and from one wedge to the next g and m g' are continuous. The phase of that pair
 * rises steadily with alpha, so counting its half turns finds every exponent, however close two
 * of them are. */
#include "singular.h"

/* Carries (g, g' / alpha) from the start of wedge i into the start of the next; after the last
 * wedge comes the first. */
static void axm_cross_wedge(const axm_corner *corner, int i, double alpha, double state[2]) {
    const axm_wedge *wedge = &corner->wedges[i];
    axm_rotate(state, -alpha * wedge->angle, state);
    state[1] *= wedge->constant / corner->wedges[(i + 1) % corner->wedge_count].constant;
}

/* The phase at the end of the last wedge: a multiple of pi where g = 0. */
static double axm_end_phase(const axm_corner *corner, double alpha, double phase) {
    for (int i = 0; i < corner->wedge_count; i++) {
        const double turns = AXM_PI * floor(phase / AXM_PI + 0.5), rest = phase - turns;
        if (i > 0)
            phase = turns + atan2(corner->wedges[i].constant * sin(rest),
                                  corner->wedges[i - 1].constant * fabs(cos(rest)));
        phase += alpha * corner->wedges[i].angle;
    }
    return phase;
}

/* The alpha that takes the phase from `start` to `end`. No interface moves it by a quarter turn. */
static double axm_alpha_for_phase(const axm_corner *corner, double start, double end) {
    if (corner->wedge_count == 1)
        return (end - start) / corner->angle;
    double low = 0, high = (end - start + corner->wedge_count * AXM_PI / 2) / corner->angle;
    while (high - low > DBL_EPSILON * high) {
        const double middle = (low + high) / 2;
        *(axm_end_phase(corner, middle, start) < end ? &low : &high) = middle;
    }
    return high;
}

/* What a whole turn around the edge does to the two unit states, less the identity. */
static void axm_turn_less_identity(const axm_corner *corner, double alpha, double change[2][2]) {
    for (int j = 0; j < 2; j++) {
        double state[2] = {(double)(j == 0), (double)(j == 1)};
        for (int i = 0; i < corner->wedge_count; i++)
            axm_cross_wedge(corner, i, alpha, state);
        change[0][j] = state[0] - (j == 0);
        change[1][j] = state[1] - (j == 1);
    }
}

/* A turn keeps areas, so that matrix's determinant is also minus its trace. The first keeps its
 * digits where two exponents are close, and the second at a high contrast. */
static double axm_turn_defect(const axm_corner *corner, double alpha) {
    double change[2][2];
    axm_turn_less_identity(corner, alpha, change);
    return fabs(change[0][0]) + fabs(change[1][1]) < 1 ? axm_cross(change[0], change[1])
                                                       : -change[0][0] - change[1][1];
}

/* It is negative or zero at `inside`, and positive at `outside`. */
static double axm_periodic_alpha(const axm_corner *corner, double inside, double outside) {
    while (corner->wedge_count > 1 &&
           fabs(inside - outside) > DBL_EPSILON * axm_max(inside, outside)) {
        const double middle = (inside + outside) / 2;
        *(axm_turn_defect(corner, middle) > 0 ? &outside : &inside) = middle;
    }
    return inside;
}

/* The state that a whole turn leaves as it is. If all do, the `which`-th unit state. */
static void axm_periodic_state(const axm_corner *corner, double alpha, int is_double, int which,
                               double state[2]) {
    double change[2][2];
    axm_turn_less_identity(corner, alpha, change);
    const double *row =
        change[hypot(change[1][0], change[1][1]) > hypot(change[0][0], change[0][1])];
    state[0] = is_double ? which == 0 : row[1];
    state[1] = is_double ? which == 1 : -row[0];
}

/* g = Re(factor exp(i alpha phi)) in each wedge. */
static void axm_fit_wedges(const axm_corner *corner, const double start[2],
                           axm_harmonic *harmonic) {
    const double alpha = harmonic->exponent;
    double state[2] = {start[0], start[1]}, largest = 0;
    for (int i = 0; i < corner->wedge_count; i++) {
        const axm_wedge *wedge = &corner->wedges[i];
        const double own[2] = {state[0] / wedge->per_field[0], -state[1] / wedge->per_field[0]};
        axm_rotate(own, -alpha * wedge->start, harmonic->factors + axm_at(i, 2));
        largest = axm_max(largest, hypot(own[0], own[1]));
        axm_cross_wedge(corner, i, alpha, state);
    }
    for (int i = 0; i < 2 * corner->wedge_count; i++)
        harmonic->factors[i] /= largest;
}

/* The n-th exponent, from 0, with the state that its function starts from. Around an edge within
 * the domain the exponents come in pairs, one on each side of every second exponent of the same
 * wedges between held walls, and before the next of those. */
static double axm_nth_exponent(const axm_corner *corner, const int is_held[2], int n,
                               double state[2]) {
    if (corner->sides[0] >= 0) {
        const double start = is_held[0] ? 0 : AXM_PI / 2;
        state[0] = !is_held[0];
        state[1] = is_held[0];
        return axm_alpha_for_phase(corner, start,
                                   start + (n + (is_held[0] == is_held[1] ? 1 : 0.5)) * AXM_PI);
    }
    const int middle = n - n % 2 + 2;
    const double inside = axm_alpha_for_phase(corner, 0, middle * AXM_PI);
    double pair[2];
    for (int i = 0; i < 2; i++)
        pair[i] = axm_periodic_alpha(corner, inside,
                                     axm_alpha_for_phase(corner, 0, (middle + 2 * i - 1) * AXM_PI));
    axm_periodic_state(corner, pair[n % 2], pair[1] - pair[0] < AXM_WHOLE / 10, n % 2, state);
    return pair[n % 2];
}

axiscm_status axm_edge_harmonics(axiscm_arena *arena, const int is_held[2], double limit,
                                 axm_corner *corner) {
    axm_harmonic *harmonics = AXM_KEEP(arena, axm_harmonic, AXM_MAX_HARMONICS);
    corner->harmonics = harmonics;
    for (int n = 0; harmonics && n < AXM_MAX_HARMONICS && corner->angle > 0; n++) {
        double state[2];
        axm_harmonic *harmonic = &harmonics[n];
        harmonic->exponent = axm_nth_exponent(corner, is_held, n, state);
        harmonic->mode = AXM_EVERY_MODE;
        if (harmonic->exponent >= limit)
            break;
        harmonic->factors = AXM_KEEP_RAW(arena, double, 2 * corner->wedge_count);
        if (!harmonic->factors)
            break;
        axm_fit_wedges(corner, state, harmonic);
        AXM_TRY(axm_correct_harmonic(arena, corner, is_held, harmonic));
        corner->harmonic_count++;
    }
    return arena->internal.status;
}

void axm_leading_field(const axm_corner *corner, const axm_cutoff *cutoff, const double d[2],
                       double u[3]) {
    const axm_harmonic *harmonic = corner->harmonics;
    while (harmonic->exponent != corner->exponent[0])
        harmonic++;
    const double *factors = harmonic->factors + axm_at(cutoff->wedge, 2),
                 excess = harmonic->exponent - 1;
    if (corner->is_tip) {
        axm_cone_field(corner, harmonic->exponent, harmonic->mode, factors, d, u, NULL);
        return;
    }
    double w[2]; /* factor zeta^(alpha - 1), the conjugate of the field in the corner's frame */
    axm_rotate(factors, excess * (cutoff->angle + axm_angle_from(cutoff->toward, d)), w);
    const double size = pow(hypot(d[0], d[1]), excess), *t = corner->along;
    u[0] = size * (w[0] * t[0] + w[1] * t[1]);
    u[1] = 0;
    u[2] = size * (w[0] * t[1] - w[1] * t[0]);
}
