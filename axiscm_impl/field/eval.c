/* The field at points: find the triangle, sum the basis for all channels, sum the series. */
#include "field.h"

axiscm_status axm_find_place(const axm_solution *solution, double r, double z, double smooth,
                             axm_place *place) {
    const axm_domain *domain = solution->space.domain;
    z -= domain->geometry.z_origin;
    const int triangle = axm_locate(solution->locator, r, z);
    if (triangle < 0)
        return AXISCM_OUTSIDE;
    axm_cell_of(&solution->space, triangle, &place->cell);
    axm_cell_lambda(&place->cell, r, z, place->lambda);
    place->r = r;
    for (int c = 0; c < place->cell.cutoff_count; c++) {
        const axm_corner *corner = &domain->corners[place->cell.cutoffs[c].corner];
        const double rounding = 4 * DBL_EPSILON;
        if (corner->exponent[0] < smooth && fabs(r - corner->rz[0]) <= rounding * corner->rz[0] &&
            fabs(z - corner->rz[1]) <= rounding * fabs(corner->rz[1] + domain->geometry.z_origin))
            return AXISCM_SINGULAR;
    }
    /* A point just outside a wall, and a tiny triangle: do not extrapolate. */
    double *lambda = place->lambda;
    if (axm_min(lambda[0], axm_min(lambda[1], lambda[2])) < -1e-6) {
        const double sum = axm_max(lambda[0], 0) + axm_max(lambda[1], 0) + axm_max(lambda[2], 0);
        for (int i = 0; i < 3; i++)
            lambda[i] = axm_max(lambda[i], 0) / sum;
    }
    return AXISCM_OK;
}

axiscm_status axm_find_cartesian(const axm_solution *solution, const double x[3], double smooth,
                                 axm_place *place) {
    /* So near the axis that the squares underflow, any angle gives the same field. */
    const double r2 = x[0] * x[0] + x[1] * x[1];
    const double r = r2 < 1e-290 ? 0 : sqrt(r2), inverse = r > 0 ? 1 / r : 0;
    place->cosine = r > 0 ? x[0] * inverse : 1;
    place->sine = x[1] * inverse;
    return axm_find_place(solution, r, x[2], smooth, place);
}

static void axm_sum_series(const axm_solution *solution, const axm_place *place, double u[3]) {
    double channels[3 * (2 * AXM_MODES_AT_ONCE + 1)];
    axm_harmonic h = axm_harmonic_start(place->cosine, place->sine);
    for (int first = 0; first < solution->channels;) {
        const int count =
            axm_imin(2 * AXM_MODES_AT_ONCE + (first == 0), solution->channels - first);
        const double *a = channels;
        axm_cell_value(&solution->space, &place->cell, place->lambda, solution->state.vector,
                       solution->channels, first, count, channels);
        for (int i = 0; first == 0 && i < 3; i++)
            u[i] = *a++ * (1 / AXM_SQRT_2PI);
        for (; a < channels + axm_at(count, 3); a += 6) {
            axm_harmonic_next(&h);
            u[0] += h.c * a[0] + h.s * a[3];
            u[1] += h.c * a[4] - h.s * a[1];
            u[2] += h.c * a[2] + h.s * a[5];
        }
        first += count;
    }
}

axiscm_status axiscm_eval(const axiscm_field *field, const double x[3], double u[3]) {
    axm_place place;
    double v[3] = {0, 0, 0};
    const axiscm_status status = axm_find_cartesian(&field->solution, x, 1, &place);
    if (status != AXISCM_OK) {
        axm_zero(u, 3);
        return status;
    }
    axm_sum_series(&field->solution, &place, v);
    u[0] = place.cosine * v[0] - place.sine * v[1];
    u[1] = place.sine * v[0] + place.cosine * v[1];
    u[2] = v[2];
    return AXISCM_OK;
}

axiscm_status axiscm_eval_cylindrical(const axiscm_field *field, const double point[3],
                                      double u[3]) {
    axm_place place;
    const double r = point[0], theta = point[1], z = point[2];
    axm_zero(u, 3);
    AXM_TRY(axm_finite(theta) ? axm_find_place(&field->solution, r, z, 1, &place) : AXISCM_OUTSIDE);
    place.cosine = cos(theta);
    place.sine = sin(theta);
    axm_sum_series(&field->solution, &place, u);
    return AXISCM_OK;
}

size_t axiscm_eval_points(const axiscm_field *field, size_t count, const double *x, double *u,
                          unsigned char *flags) {
    size_t failures = 0;
    for (size_t i = 0; i < count; i++) {
        const axiscm_status status = axiscm_eval(field, x + 3 * i, u + 3 * i);
        failures += status != AXISCM_OK;
        if (flags)
            flags[i] = (unsigned char)status;
    }
    return failures;
}

axiscm_status axiscm_eval_wall(const axiscm_field *field, int side, double along, double theta,
                               double u[3]) {
    axm_zero(u, 3);
    if (side < 0 || side >= field->report.side_count)
        return AXISCM_BAD_INPUT;
    if (!(along >= 0 && along <= 1))
        return AXISCM_OUTSIDE;
    const axiscm_segment *s = &field->report.sides[side].segment;
    const double point[3] = {(1 - along) * s->r0 + along * s->r1, theta,
                             (1 - along) * s->z0 + along * s->z1};
    double t[2], v[3];
    AXM_TRY(axiscm_eval_cylindrical(field, point, v));
    axm_side_tangent(&field->solution.space.domain->geometry, side, t);
    u[0] = t[0] * v[2] - t[1] * v[0];
    u[1] = t[0] * v[0] + t[1] * v[2];
    u[2] = v[1];
    return AXISCM_OK;
}

/* The cut-off is 1 at the corner, so the leading function's coefficients are the intensity's modes.
 * An electric tip's function points along the axis into the domain, away from the conductor. */
axiscm_status axiscm_eval_intensity(const axiscm_field *field, int edge, double theta,
                                    double *intensity) {
    *intensity = 0;
    if (edge < 0 || edge >= field->report.edge_count || !axm_finite(theta))
        return AXISCM_BAD_INPUT;
    const axm_solution *solution = &field->solution;
    const axm_corner *corner = &solution->space.domain->corners[field->corner_of_edge[edge]];
    const double *a = solution->state.vector +
                      axm_at(solution->space.singular_row + corner->first, 3 * solution->channels);
    axm_harmonic h = axm_harmonic_start(cos(theta), sin(theta));
    *intensity = a[0] / AXM_SQRT_2PI;
    for (int k = 1; k < solution->modes; k++, a += 6) {
        axm_harmonic_next(&h);
        *intensity += h.c * a[3] + h.s * a[6];
    }
    return AXISCM_OK;
}
