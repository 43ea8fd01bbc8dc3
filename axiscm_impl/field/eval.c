/* The public evaluations: each checks its arguments, and asks the stored field. */
#include "field.h"

axiscm_status axiscm_eval(const axiscm_field *field, const double x[3], double u[3]) {
    if (field)
        return axm_store_point(field->store, x, u);
    axm_zero(u, 3);
    return AXISCM_BAD_INPUT;
}

size_t axiscm_eval_points(const axiscm_field *field, size_t count, const double *x, double *u,
                          unsigned char *flags) {
    if (field)
        return axm_store_points(field->store, count, x, u, flags);
    axm_zero(u, 3 * count);
    if (flags)
        memset(flags, AXISCM_BAD_INPUT, count);
    return count;
}

axiscm_status axiscm_eval_cylindrical(const axiscm_field *field, const double point[3],
                                      double u[3]) {
    const double r = point[0], theta = point[1], z = point[2];
    axm_zero(u, 3);
    if (!field)
        return AXISCM_BAD_INPUT;
    const axm_store *store = field->store;
    axm_place place;
    AXM_TRY(axm_finite(theta) ? axm_find_place(store, r, z, 1, &place) : AXISCM_OUTSIDE);
    const axm_phase angle = axm_phase_start(cos(theta), sin(theta));
    const axm_block block = axm_block_of_one(&place.cell, place.lambda);
    double v[1][3] = {{0}};
    axm_sum_series(store, &block, &angle, v);
    axm_copy(u, v[0], 3);
    return AXISCM_OK;
}

axiscm_status axiscm_eval_gradient(const axiscm_field *field, const double x[3],
                                   double gradient[9]) {
    const double point[3] = {x[0], x[1], x[2]};
    axm_zero(gradient, 9);
    if (!field)
        return AXISCM_BAD_INPUT;
    axm_place place;
    AXM_TRY(axm_find_cartesian(field->store, point, 2, &place));
    axm_store_gradient(field->store, &place, gradient);
    return AXISCM_OK;
}

axiscm_status axiscm_eval_potential(const axiscm_field *field, const double x[3],
                                    double *potential) {
    *potential = 0;
    if (!field || !field->report.has_potential)
        return AXISCM_BAD_INPUT;
    axm_place place;
    AXM_TRY(axm_find_cartesian(field->store, x, 0, &place));
    *potential = axm_store_potential(field->store, &place);
    return AXISCM_OK;
}

axiscm_status axiscm_eval_wall(const axiscm_field *field, int side, double along, double theta,
                               double u[3]) {
    axm_zero(u, 3);
    if (!field || side < 0 || side >= field->report.side_count)
        return AXISCM_BAD_INPUT;
    if (!(along >= 0 && along <= 1))
        return AXISCM_OUTSIDE;
    const axiscm_segment *s = &field->report.sides[side].segment;
    const double point[3] = {(1 - along) * s->r0 + along * s->r1, theta,
                             (1 - along) * s->z0 + along * s->z1};
    double t[2], v[3];
    AXM_TRY(axiscm_eval_cylindrical(field, point, v));
    axm_side_tangent(&field->store->space.domain->geometry, side, t);
    u[0] = t[0] * v[2] - t[1] * v[0];
    u[1] = t[0] * v[0] + t[1] * v[2];
    u[2] = v[1];
    return AXISCM_OK;
}

axiscm_status axiscm_eval_intensity(const axiscm_field *field, int edge, double theta,
                                    double *intensity) {
    *intensity = 0;
    if (!field || edge < 0 || edge >= field->report.edge_count || !axm_finite(theta))
        return AXISCM_BAD_INPUT;
    *intensity = axm_store_intensity(field->store, field->corner_of_edge[edge],
                                     axm_phase_start(cos(theta), sin(theta)));
    return AXISCM_OK;
}
