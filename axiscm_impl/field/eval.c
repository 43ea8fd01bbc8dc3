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
    place.cosine = cos(theta);
    place.sine = sin(theta);
    axm_store_field(store, &place, u);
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
    if (!(along >= 0 && along <= 1) || !axm_finite(theta))
        return AXISCM_OUTSIDE;
    const axm_curve curve = axm_side_curve(&field->store->space.domain->geometry, side);
    axm_place place;
    double t[2], v[3];
    AXM_TRY(axm_find_on_wall(field->store, side, along, &place));
    place.cosine = cos(theta);
    place.sine = sin(theta);
    axm_store_field(field->store, &place, v);
    axm_curve_tangent(&curve, along, t);
    u[0] = t[0] * v[2] - t[1] * v[0];
    u[1] = t[0] * v[0] + t[1] * v[2];
    u[2] = v[1];
    return AXISCM_OK;
}

static const axm_filling *axm_filling_at(const axm_store *store, const axm_place *place) {
    return place->is_far ? &store->space.domain->materials.around : place->cell.filling;
}

axiscm_status axiscm_eval_material(const axiscm_field *field, const double x[3], int *material) {
    *material = -1;
    if (!field)
        return AXISCM_BAD_INPUT;
    axm_place place;
    AXM_TRY(axm_find_cartesian(field->store, x, 0, &place));
    *material = axm_filling_at(field->store, &place)->material;
    return AXISCM_OK;
}

axiscm_status axiscm_eval_d_or_h(const axiscm_field *field, const double x[3], double v[3]) {
    const double point[3] = {x[0], x[1], x[2]};
    axm_zero(v, 3);
    if (!field)
        return AXISCM_BAD_INPUT;
    axm_place place;
    double u[3], remanence[3] = {0, 0, 0};
    AXM_TRY(axm_find_cartesian(field->store, point, 1, &place));
    const axm_filling *filling = axm_filling_at(field->store, &place);
    axm_store_field(field->store, &place, u);
    if (filling->magnets != 0) {
        const axm_store magnets = axm_store_with(field->store, field->store->values.remanence);
        axm_store_field(&magnets, &place, remanence);
    }
    for (int i = 0; i < 3; i++)
        u[i] = field->report.kind == AXISCM_ELECTRIC ? filling->constant * u[i]
                                                     : (u[i] - remanence[i]) / filling->constant;
    axm_turn_to_cartesian(place.cosine, place.sine, u, v);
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
