/* Fits an electrode's profile by its values at Gauss points. So it is never asked for at a corner,
 * where it may be undefined, or already that of what lies beyond. */
#include "profile.h"

axiscm_status axm_profile_fit_make(axm_call *call, const axm_space *space, int channels, int angles,
                                   axm_profile_fit *fit) {
    fit->space = space;
    fit->channels = channels;
    fit->sampler = axm_samplers_make(call->arena, call->problem, space->domain, angles, 1);
    fit->series = AXM_SCRATCH(call->arena, double, axm_at(space->element.line.count, channels));
    return call->arena->internal.status;
}

/* The edge itself, unless it is so short that a slope on it would be mostly rounding. Positions
 * count from the edge's first vertex, which keeps their digits. */
static void axm_choose_stretch(const axm_wall_edge *edge, axm_profile_fit *fit) {
    const axm_geometry *geometry = &fit->space->domain->geometry;
    const double length = axm_side_tangent(geometry, edge->side, fit->tangent), *t = fit->tangent;
    const double *a = axm_rz_at(fit->space->mesh.rz, edge->vertex[0]),
                 *b = axm_rz_at(fit->space->mesh.rz, edge->vertex[1]);
    const double *from = axm_rz_at(geometry->rz, edge->side),
                 *to = axm_rz_at(geometry->rz, geometry->next[edge->side]);
    const double step = (b[0] - a[0]) * t[0] + (b[1] - a[1]) * t[1];
    const double first = (from[0] - a[0]) * t[0] + (from[1] - a[1]) * t[1];
    const double last = (to[0] - a[0]) * t[0] + (to[1] - a[1]) * t[1];
    const double least = AXM_LEAST_STRETCH * (a[0] + fabs(a[1] + geometry->z_origin));
    fit->half = axm_min(axm_max(fabs(step), least), length) / 2;
    fit->middle = axm_min(axm_max(step / 2, first + fit->half), last - fit->half);
    fit->ends[0] = -fit->middle;
    fit->ends[1] = step - fit->middle;
}

/* The first value is taken out of the sums, so that a constant adds no rounding to the slopes. */
int axm_fit_profile(const axm_call *call, const axm_wall_edge *edge, axm_profile_fit *fit) {
    const axm_gauss *gauss = &fit->space->element.line;
    const int electrode = call->wiring.profile_of_side[edge->side], channels = fit->channels;
    if (electrode < 0)
        return 0;
    const double *a = axm_rz_at(fit->space->mesh.rz, edge->vertex[0]);
    double *values = axm_spectrum(fit->sampler, 0, 0), constant = 0;
    fit->sampler->electrode = &call->problem->electrodes[electrode];
    axm_choose_stretch(edge, fit);
    axm_zero(fit->series, axm_at(gauss->count, channels));
    for (int q = 0; q < gauss->count; q++) {
        const double x = 2 * gauss->point[q] - 1, s = fit->middle + fit->half * x;
        const double rz[2] = {a[0] + s * fit->tangent[0], a[1] + s * fit->tangent[1]};
        double p[AXM_MAX_GAUSS], slope[AXM_MAX_GAUSS];
        axm_sample(fit->sampler, 1, rz, NULL);
        constant = q == 0 ? values[0] : constant;
        values[0] -= constant;
        axm_legendre_polynomials(gauss->count, x, p, slope);
        for (int j = 0; j < gauss->count; j++)
            p[j] *= (2 * j + 1) * gauss->weight[q];
        axm_gemm(AXM_ADD, gauss->count, channels, 1, axm_rows_of(p, 1), values, channels,
                 fit->series, channels);
    }
    fit->series[0] += constant;
    return 1;
}

void axm_fitted_profile(const axm_profile_fit *fit, double t, double *values, double *slopes) {
    const int count = fit->space->element.line.count, channels = fit->channels;
    double p[AXM_MAX_GAUSS], slope[AXM_MAX_GAUSS];
    axm_legendre_polynomials(count, (fit->ends[0] + t * (fit->ends[1] - fit->ends[0])) / fit->half,
                             p, slope);
    axm_gemm(AXM_SET, 1, channels, count, axm_rows_of(p, count), fit->series, channels, values,
             channels);
    for (int j = 0; j < count; j++)
        slope[j] /= fit->half;
    if (slopes)
        axm_gemm(AXM_SET, 1, channels, count, axm_rows_of(slope, count), fit->series, channels,
                 slopes, channels);
}
