/* What the curvatures of the ring and of the rays add to an edge's function rho^alpha g(phi).
 *
 * Times 1 - x / (2 r_0) it meets Laplace's equation to the next order, but not the conditions on
 * the rays. A harmonic rho^(alpha + 1) H(phi) in each wedge mends those. On a ray of curvature
 * kappa and of direction Theta, the two numbers that must be continuous, or vanish on a wall, are
 *
 *     value = H + kappa g' / 2,
 *     flux  = c (H' - kappa alpha (alpha + 1) g / 2 + sign sin(Theta) g / (2 r_0)),
 *
 * with c = m and sign = 1 for a potential, and c = 1 / m and sign = -1 for a stream function. */
#include "singular.h"

/* Near a resonance the correction would be this many times the curvatures, and is left out. */
#define AXM_LARGEST_CORRECTION 100

typedef struct axm_correcting {
    const axm_corner *corner;
    const axm_harmonic *harmonic;
    int is_stream;
    double *factors;
} axm_correcting;

/* What the function itself adds to H and to H' on one ray of a wedge. */
static void axm_ray_offsets(const axm_correcting *job, int i, int ray, double offsets[2]) {
    const axm_wedge *wedge = &job->corner->wedges[i];
    const double alpha = job->harmonic->exponent, phi = wedge->start + ray * wedge->angle,
                 kappa = wedge->curvature[ray];
    double w[2], direction[2];
    axm_rotate(job->harmonic->factors + axm_at(i, 2), alpha * phi + job->is_stream * AXM_PI / 2, w);
    axm_rotate(job->corner->along, phi, direction);
    const double g = wedge->per_field[job->is_stream] * w[0] / alpha,
                 slope = -wedge->per_field[job->is_stream] * w[1];
    offsets[0] = kappa * slope / 2;
    offsets[1] = ((job->is_stream ? -1 : 1) * direction[1] / job->corner->rz[0] -
                  kappa * alpha * (alpha + 1)) *
                 g / 2;
}

/* Carries (value, flux) through all wedges, and fills the factors. Returns the largest of those. */
static double axm_carry_correction(const axm_correcting *job, double state[2]) {
    const double beta = job->harmonic->exponent + 1;
    double largest = 0;
    for (int i = 0; i < job->corner->wedge_count; i++) {
        const axm_wedge *wedge = &job->corner->wedges[i];
        const double c = job->is_stream ? 1 / wedge->constant : wedge->constant,
                     scale = wedge->per_field[job->is_stream];
        double offsets[2], *factors = job->factors + axm_at(i, 2);
        axm_ray_offsets(job, i, 0, offsets);
        double h[2] = {state[0] - offsets[0],
                       (offsets[1] - state[1] / c) / beta}; /* H and -H' / beta */
        const double own[2] = {h[0] / scale, h[1] / scale};
        axm_rotate(own, -beta * wedge->start, factors);
        largest = axm_finite(own[0] + own[1]) ? axm_max(largest, hypot(own[0], own[1])) : HUGE_VAL;
        axm_rotate(h, beta * wedge->angle, h);
        axm_ray_offsets(job, i, 1, offsets);
        state[0] = h[0] + offsets[0];
        state[1] = c * (offsets[1] - beta * h[1]);
    }
    return largest;
}

/* The end's state is an affine function of the start's. A wall leaves one number of each free, and
 * without walls the two are equal. Returns 0 if no small correction does that. */
static int axm_find_correction(const axm_correcting *job, const int is_held[2]) {
    const axm_corner *corner = job->corner;
    const double size = (corner->bending + 1 / corner->rz[0]) / axm_min(job->harmonic->exponent, 1);
    double rest[2] = {0, 0}, columns[2][2] = {{size, 0}, {0, size}}, start[2] = {0, 0};
    const double unforced = axm_carry_correction(job, rest);
    for (int j = 0; j < 2; j++) {
        axm_carry_correction(job, columns[j]);
        for (int i = 0; i < 2; i++)
            columns[j][i] = (columns[j][i] - rest[i]) / size - (corner->sides[0] < 0 && i == j);
    }
    if (corner->sides[0] < 0) {
        start[0] = axm_cross(columns[1], rest) / axm_cross(columns[0], columns[1]);
        start[1] = axm_cross(rest, columns[0]) / axm_cross(columns[0], columns[1]);
    } else {
        const int unknown = is_held[0] != job->is_stream, fixed = is_held[1] == job->is_stream;
        const int is_met = corner->wedge_count == 1 && fabs(rest[fixed]) <= 1e-13 * unforced;
        start[unknown] = is_met ? 0 : -rest[fixed] / columns[unknown][fixed];
    }
    return axm_carry_correction(job, start) <= AXM_LARGEST_CORRECTION * size;
}

axiscm_status axm_correct_harmonic(axiscm_arena *arena, const axm_corner *corner,
                                   const int is_held[2], axm_harmonic *harmonic) {
    const double alpha = harmonic->exponent;
    if (fabs(alpha - 1) <= AXM_NEARLY_WHOLE || alpha >= 2 - AXM_NEARLY_WHOLE)
        return AXISCM_OK;
    for (int i = 0; i < corner->wedge_count; i++)
        if (corner->wedges[i].angle < AXM_WHOLE)
            return AXISCM_OK;
    for (int is_stream = 0; is_stream < 2; is_stream++) {
        const axm_correcting job = {corner, harmonic, is_stream,
                                    AXM_KEEP_RAW(arena, double, 2 * corner->wedge_count)};
        if (!job.factors)
            return AXISCM_NO_MEMORY;
        harmonic->corrections[is_stream] = axm_find_correction(&job, is_held) ? job.factors : NULL;
    }
    return AXISCM_OK;
}
