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

/* The length along the side from the fit's start to a point of it that is less than half a turn
 * away. */
static double axm_length_to(const axm_profile_fit *fit, const double p[2]) {
    const double d[2] = {p[0] - fit->start[0], p[1] - fit->start[1]};
    const double along = d[0] * fit->tangent[0] + d[1] * fit->tangent[1];
    return fit->curvature == 0
               ? along
               : atan2(fit->curvature * along, 1 - fit->curvature * axm_cross(fit->tangent, d)) /
                     fit->curvature;
}

static void axm_point_at_length(const axm_profile_fit *fit, double s, double rz[2]) {
    const double half_turn = fit->curvature * s / 2,
                 chord = half_turn != 0 ? s * sin(half_turn) / half_turn : s;
    axm_rotate(fit->tangent, half_turn, rz);
    for (int i = 0; i < 2; i++)
        rz[i] = fit->start[i] + chord * rz[i];
}

/* The edge itself, unless it is so short that a slope on it would be mostly rounding. Positions
 * count from the edge's first vertex, which keeps their digits. */
static void axm_choose_stretch(const axm_wall_edge *edge, axm_profile_fit *fit) {
    const axm_geometry *geometry = &fit->space->domain->geometry;
    const axm_mesh *mesh = &fit->space->mesh;
    const axm_curve side = axm_side_curve(geometry, edge->side);
    double end[2];
    axm_true_point(mesh, edge->triangle, axm_rz_at(mesh->rz, edge->vertex[0]), fit->start, NULL);
    axm_true_point(mesh, edge->triangle, axm_rz_at(mesh->rz, edge->vertex[1]), end, NULL);
    const double length = axm_curve_length(&side), t = axm_curve_foot(&side, fit->start, NULL);
    axm_curve_tangent(&side, t, fit->tangent);
    fit->curvature = axm_curvature(&side);
    const double step = axm_length_to(fit, end), turn = fabs(side.turn);
    const double first = t * turn < 1 ? axm_length_to(fit, side.a) : -t * length;
    const double last = (1 - t) * turn < 1 ? axm_length_to(fit, side.b) : (1 - t) * length;
    const double least =
        AXM_LEAST_STRETCH * (fit->start[0] + fabs(fit->start[1] + geometry->z_origin));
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
    double *values = axm_spectrum(fit->sampler, 0, 0), constant = 0;
    fit->sampler->electrode = &call->problem->electrodes[electrode];
    axm_choose_stretch(edge, fit);
    axm_zero(fit->series, axm_at(gauss->count, channels));
    for (int q = 0; q < gauss->count; q++) {
        const double x = 2 * gauss->point[q] - 1, s = fit->middle + fit->half * x;
        double rz[2], p[AXM_MAX_GAUSS], slope[AXM_MAX_GAUSS];
        axm_point_at_length(fit, s, rz);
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
