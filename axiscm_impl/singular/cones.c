/* The exponents and functions of a tip at which several materials meet.
 *
 * In each cone the potential is a sum of the two solid harmonics of degree nu that are regular
 * along the two directions of the axis. The first cone has only the first of them, and its
 * potential and flux are carried from cone to cone. They must end on the wall's condition, or as
 * the second harmonic alone where the axis goes on. */
#include "singular.h"

/* Exponents are sought between this many steps, which miss the whole numbers. There the two
 * harmonics are one. */
enum { AXM_CONE_STEPS = 97 };

/* Adds a vector that was found at the point's mirror image in z, if sense is -1. */
static void axm_add_mirrored(double factor, double sense, const double u[3], double sum[3]) {
    for (int i = 0; i < 3; i++)
        sum[i] += factor * (i == 2 ? sense : 1) * u[i];
}

void axm_cone_field(const axm_corner *tip, double nu, int m, const double factors[2],
                    const double d[2], double field[3], double (*slopes)[3]) {
    axm_zero(field, 3);
    if (slopes)
        memset(slopes, 0, 2 * sizeof *slopes);
    for (int way = 0; way < 2; way++) {
        const double sense = way ? -1 : 1, mirrored[2] = {d[0], sense * d[1]};
        double u[3], by[2][3];
        if (factors[way] == 0)
            continue;
        axm_tip_field(tip, nu, m, mirrored, u, slopes ? by : NULL);
        axm_add_mirrored(factors[way], sense, u, field);
        for (int j = 0; slopes && j < 2; j++)
            axm_add_mirrored(factors[way] * (j == 1 ? sense : 1), sense, by[j], slopes[j]);
    }
}

double axm_cone_rest(const axm_corner *tip, double nu, int m, const double factors[2],
                     const double d[2], double field[3]) {
    axm_zero(field, 3);
    for (int way = 0; way < 2; way++) {
        const double sense = way ? -1 : 1, mirrored[2] = {d[0], sense * d[1]};
        double u[3];
        if (factors[way] == 0)
            continue;
        axm_needle_field(tip, nu, m, mirrored, u);
        axm_add_mirrored(factors[way], sense, u, field);
    }
    return m == 0 ? tip->along[1] * (factors[0] - factors[1]) : factors[0] + factors[1];
}

/* The field's components along a ray and across it, which go with the potential and its slope. */
static void axm_cone_state(const axm_corner *tip, const axm_harmonic *harmonic,
                           const double factors[2], double phi, double state[2]) {
    const double sense = tip->along[1], d[2] = {sin(phi), sense * cos(phi)};
    double u[3];
    axm_cone_field(tip, harmonic->exponent, harmonic->mode, factors, d, u, NULL);
    state[0] = u[0] * d[0] + u[2] * d[1];
    state[1] = sense * (u[0] * d[1] - u[2] * d[0]);
}

/* Fills in the potential's factors for the harmonic's exponent, and returns by how much they miss
 * the last condition. */
static double axm_shoot_cones(const axm_corner *tip, int is_held, axm_harmonic *harmonic) {
    static const double alone[2][2] = {{1, 0}, {0, 1}};
    double *factors = harmonic->factors, state[2], first[2], second[2];
    axm_copy(factors, alone[0], 2);
    for (int i = 1; i < tip->wedge_count; i++) {
        const double phi = tip->wedges[i].start;
        axm_cone_state(tip, harmonic, factors, phi, state);
        axm_cone_state(tip, harmonic, alone[1], phi, second);
        state[1] *= tip->wedges[i - 1].constant / tip->wedges[i].constant;
        factors += 2;
        if (i == tip->wedge_count - 1 && tip->sides[0] == tip->sides[1]) {
            const int larger = fabs(second[0]) < 1e-4 * fabs(second[1]);
            factors[0] = 0;
            factors[1] = state[larger] / second[larger];
            return axm_cross(state, second);
        }
        axm_cone_state(tip, harmonic, alone[0], phi, first);
        factors[0] = axm_cross(state, second) / axm_cross(first, second);
        factors[1] = axm_cross(first, state) / axm_cross(first, second);
    }
    axm_cone_state(tip, harmonic, factors, tip->angle, state);
    return state[!is_held];
}

static int axm_cone_sign(const axm_corner *tip, int is_held, double nu, axm_harmonic *harmonic) {
    harmonic->exponent = axm_is_whole(nu) ? floor(nu + 0.5) + 2 * AXM_WHOLE : nu;
    return axm_shoot_cones(tip, is_held, harmonic) > 0;
}

/* From the potential's factors to those of a field that is 1 on the axis, as at a plain tip. Where
 * the axis goes on, that is the stronger of its two sides, and mode 0 points along +z. */
static void axm_scale_cones(const axm_corner *tip, axm_harmonic *harmonic) {
    double *factors = harmonic->factors;
    for (int i = 0; i < 2 * tip->wedge_count; i++)
        factors[i] /= tip->wedges[i / 2].per_field[0];
    double unit = factors[0];
    if (tip->sides[0] == tip->sides[1]) {
        const double sense = harmonic->mode == 0 ? tip->along[1] : 1,
                     beyond = factors[2 * tip->wedge_count - 1];
        unit = fabs(unit) >= fabs(beyond) ? sense * unit
               : harmonic->mode == 0      ? -sense * beyond
                                          : beyond;
    }
    for (int i = 0; i < 2 * tip->wedge_count; i++)
        factors[i] /= unit;
}

/* Returns whether there is an exponent between low and high, other than a whole number. */
static int axm_find_cone_root(const axm_corner *tip, int is_held, double low, double high,
                              axm_harmonic *harmonic) {
    const int sign = axm_cone_sign(tip, is_held, low, harmonic);
    if (sign == axm_cone_sign(tip, is_held, high, harmonic))
        return 0;
    while (high - low > 2 * DBL_EPSILON) {
        const double middle = (low + high) / 2;
        *(sign == axm_cone_sign(tip, is_held, middle, harmonic) ? &low : &high) = middle;
    }
    axm_scale_cones(tip, harmonic);
    return fabs(low - floor(low + 0.5)) > 10 * AXM_WHOLE;
}

axiscm_status axm_cone_harmonics(axiscm_arena *arena, int is_held, double limit, axm_corner *tip) {
    axm_harmonic *harmonics = AXM_KEEP(arena, axm_harmonic, AXM_MAX_HARMONICS);
    double *factors = AXM_KEEP(arena, double, 2 * tip->wedge_count * AXM_MAX_HARMONICS);
    AXM_TRY(arena->internal.status);
    tip->harmonics = harmonics;
    for (int i = 0; i < 2 * AXM_CONE_STEPS && tip->harmonic_count < AXM_MAX_HARMONICS; i++) {
        const int step = i / 2;
        axm_harmonic *next = &harmonics[tip->harmonic_count];
        next->mode = i % 2;
        next->factors = factors + axm_at(tip->harmonic_count, 2 * tip->wedge_count);
        if (!axm_find_cone_root(tip, is_held, axm_max(limit * step / (int)AXM_CONE_STEPS, 1e-6),
                                limit * (step + 1) / (int)AXM_CONE_STEPS, next))
            continue;
        if (tip->harmonic_count++ > 0 && next[0].exponent < next[-1].exponent) {
            const axm_harmonic lower = next[0];
            next[0] = next[-1];
            next[-1] = lower;
        }
    }
    return AXISCM_OK;
}
