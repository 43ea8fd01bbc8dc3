/* From the potentials to the stored field.
 *
 * In each cell the field is projected onto the cell's own polynomials. That keeps the slopes of the
 * potentials exactly, and w, V / r and A / r to one order more than those have. The cells that
 * touch a corner keep its terms apart, since no polynomial can follow them there. */
#include "parts.h"

typedef struct axm_projection {
    const axm_parts *parts;
    const axm_data *data;
    const double *vector;
    double base;
    double axial;              /* r u_theta of the current along the axis, in channel 0 */
    const axm_mass *masses[2]; /* of each order: by the whole rule, and by the bands */
    axm_values *values;
    int keeps_digits;
} axm_projection;

/* u[channel][3] at a point of a material m, and then V in mode 0. data is NULL if w is zero. */
static void axm_field_of_potentials(const axm_projection *job, double r, double m,
                                    const double *jet, size_t plane, const double *data,
                                    double *u) {
    const int channels = job->parts->channels, columns = job->parts->columns;
    const double *by_r = jet + plane, *by_z = by_r + plane;
    const double per_h = job->parts->space.domain->geometry.kind == AXISCM_ELECTRIC ? 1 : m;
    const double over_r = per_h / r;
    for (int c = 0; c < channels; c++) {
        double *to = u + axm_at(c, 3);
        to[0] = -per_h * by_r[c];
        to[1] = -over_r * axm_mode_of(c) * jet[c];
        to[2] = -per_h * by_z[c];
    }
    for (int c = 1; data && c < channels; c++) {
        const double factor = per_h * r / axm_mode_of(c);
        u[axm_at(c, 3)] -= factor * data[3 * channels + c];
        u[3 * c + 2] += factor * data[channels + c];
    }
    u[axm_at(channels, 3)] = jet[0];
    if (columns == channels)
        return;
    u[0] -= per_h / m * by_z[channels];
    u[1] += per_h * (jet[channels + 1] + job->axial / r);
    u[2] += per_h / m * by_r[channels];
}

/* In mode 0 the stream function has the remanence's r and z components already. */
static void axm_add_remanence(const double *remanence, int count, int width, double *rows) {
    for (int i = 0; i < count * width; i++)
        rows[i] += i % width == 0 || i % width == 2 ? 0 : remanence[i];
}

/* On the axis a field has one value for all theta: mode 0 is along it, and mode 1 across it with
 * u_r = v. The potentials give that to within their error, and this makes it exact. */
static void axm_fix_axis_row(int channels, double *u) {
    for (int c = 0; c < channels; c++, u += 3) {
        u[0] = u[1] = axm_mode_of(c) == 1 ? (u[0] + u[1]) / 2 : 0;
        u[2] = c == 0 ? u[2] : 0;
    }
}

static void axm_fix_axis(const axm_space *space, const axm_cell *cell, int channels, double *rows) {
    const int count = cell->element->basis.order - 1;
    int on_axis[3];
    for (int i = 0; i < 3; i++) {
        on_axis[i] = space->mesh.rz[axm_at(cell->vertex[i], 2)] == 0;
        if (on_axis[i])
            axm_fix_axis_row(channels, rows + axm_at(i, 3 * channels));
    }
    for (int edge = 0; edge < 3; edge++)
        for (int j = 0; j < count && on_axis[edge / 2] && on_axis[edge == 0 ? 1 : 2]; j++)
            axm_fix_axis_row(channels, rows + axm_at(3 + edge * count + j, 3 * channels));
}

/* coefficients = M^-1 moments, which are spoilt. The inverse alone would lose as many digits as M's
 * condition has, and a second step with the residual wins half of them back. */
static void axm_divide_by_mass(const axm_projection *job, const axm_cell *cell, double *moments,
                               double *coefficients) {
    const int n = cell->element->basis.count, width = 3 * job->parts->channels + 1;
    const axm_mass *own = &job->masses[cell->rule_count > 1][cell->element->basis.order];
    const axm_view mass = axm_rows_of(own->matrix, n),
                   minus_inverse = axm_rows_of(own->minus_inverse, n);
    axm_zero(coefficients, axm_at(n, width));
    axm_gemm(AXM_SUBTRACT, n, width, n, minus_inverse, moments, width, coefficients, width);
    if (!job->keeps_digits)
        return;
    axm_gemm(AXM_SUBTRACT, n, width, n, mass, coefficients, width, moments, width);
    axm_gemm(AXM_SUBTRACT, n, width, n, minus_inverse, moments, width, coefficients, width);
}

static void axm_store_cell(const axm_projection *job, const axm_quadrature *quadrature,
                           double *moments, double *work) {
    const axm_cell *cell = &quadrature->cell;
    const int n = quadrature->cell.element->basis.count, width = 3 * job->parts->channels;
    const axm_space *broken = &job->data->store->space;
    const int first = broken->rows[broken->first_row[cell->triangle]];
    double *rows = job->values->vector + axm_at(first, width);
    axm_divide_by_mass(job, cell, moments, work);
    for (int i = 0; i < n; i++, work += width + 1) {
        axm_copy(rows + axm_at(i, width), work, (size_t)width);
        if (job->values->has_potential)
            job->values->potential[first + i] = work[width] + (i < 3 ? job->base : 0);
    }
    if (cell->filling->magnets != 0 && job->data->remanence)
        axm_add_remanence(job->data->remanence + axm_at(first, width), n, width, rows);
    axm_fix_axis(quadrature->space, cell, job->parts->channels, rows);
}

static void axm_project_rule(void *context, axm_quadrature *quadrature, double *moments,
                             double *unused) {
    const axm_projection *job = (const axm_projection *)context;
    const axm_element *element = quadrature->cell.element;
    const int columns = job->parts->columns, channels = job->parts->channels;
    const int width = 3 * channels + 1, has_w = job->data->last > 1 && channels > 1;
    double *u = quadrature->jets + axm_at(3 * element->points, columns);
    (void)unused;
    if (has_w)
        axm_data_fill(job->data, quadrature);
    axm_potential_jets(job->parts, job->vector, quadrature);
    for (int q = 0; q < element->points; q++)
        axm_field_of_potentials(
            job, quadrature->rz[axm_at(q, 2)], quadrature->cell.filling->constant,
            quadrature->jets + axm_at(q, columns), axm_at(element->points, columns),
            has_w ? quadrature->data + axm_at(q, 4 * channels) : NULL, u + axm_at(q, width));
    axm_scale_rows(element->points, width, quadrature->rule->weight, 1, u, width, u, width);
    axm_add_moments_of(quadrature, 0, 1, width, u, moments);
    if (quadrature->rule == quadrature->cell.rules + quadrature->cell.rule_count - 1)
        axm_store_cell(job, quadrature, moments, u);
}

static void axm_store_terms(const axm_parts *parts, const axm_store *store, const double *vector,
                            axm_values *values) {
    for (int j = 0; j < parts->space.complement.count; j++) {
        const double *found = vector + axm_at(parts->space.singular_row + j, parts->columns);
        const int row = store->space.singular_row + j;
        double *stored = values->vector + axm_at(row, 3 * parts->channels);
        for (int c = 0; c < parts->channels; c++)
            stored[axm_at(c, 3)] = -found[c];
        if (axm_term_of(&store->space, row)->is_stream)
            stored[0] = found[parts->channels];
        if (values->has_potential)
            values->potential[row] = found[0];
    }
}

axiscm_status axm_store_potentials(axm_call *call, const axm_parts *parts, const axm_data *data,
                                   const axm_potentials *potentials, axm_values *values) {
    const double *vector = potentials->vector;
    const axm_mark mark = axm_here(call->arena);
    axm_space remainders = parts->space;
    const axm_element *element = &remainders.element;
    const int n = element->basis.count;
    axm_projection job = {parts,
                          data,
                          vector,
                          potentials->base,
                          potentials->axial_current / AXM_SQRT_2PI,
                          {axm_masses_make(call->arena, &remainders, 0),
                           axm_masses_make(call->arena, &remainders, 1)},
                          values,
                          element->basis.order >= AXM_REFINED_ORDER &&
                              (axm_is_fixed(call->problem) ||
                               axm_tolerance_of(call->problem) < AXM_REFINED_TOLERANCE)};
    AXM_TRY(call->arena->internal.status);

    remainders.complement.kind = AXM_REMAINDERS;
    axm_integrand integrand =
        axm_integrand_make("storing", parts->channels, axm_project_rule, &job);
    integrand.input = vector;
    integrand.input_width = parts->columns;
    integrand.sum_count = axm_at(n, 3 * parts->channels + 1);
    AXM_TRY(axm_integrate(call, &remainders, &integrand));
    axm_store_terms(parts, data->store, vector, values);
    if (data->remanence)
        axm_copy(values->remanence, data->remanence, data->store->remanence_size);
    axm_release(call->arena, mark);
    return AXISCM_OK;
}

typedef struct axm_swirl_job {
    const axm_parts *parts;
    const axm_data *data;
    const double *vector;
    double *fluxes;
} axm_swirl_job;

static void axm_add_swirl_fluxes(void *context, axm_quadrature *quadrature, double *sums,
                                 double *unused) {
    const axm_swirl_job *job = (const axm_swirl_job *)context;
    const int columns = job->parts->columns;
    const double m = quadrature->cell.filling->constant,
                 *remanence = axm_remanence_at(job->data, quadrature);
    (void)unused;
    axm_potential_jets(job->parts, job->vector, quadrature);
    for (int q = 0; q < quadrature->cell.element->points; q++) {
        const double swirl = m * quadrature->jets[(q + 1) * columns - 1] +
                             (remanence ? remanence[3 * q * quadrature->channels + 1] : 0);
        sums[0] += quadrature->weight[q] * swirl / AXM_SQRT_2PI;
        sums[1] += m * quadrature->weight[q] / (2 * AXM_PI * quadrature->rz[axm_at(q, 2)]);
    }
}

static void axm_gather_swirl_fluxes(void *context, int triangle, const double *sums) {
    (void)triangle;
    for (int i = 0; i < 2; i++)
        ((const axm_swirl_job *)context)->fluxes[i] += sums[i];
}

axiscm_status axm_swirl_fluxes(axm_call *call, const axm_parts *parts, const axm_data *data,
                               const double *vector, double fluxes[2]) {
    axm_swirl_job job = {parts, data, vector, fluxes};
    axm_integrand integrand =
        axm_integrand_make("conductors", parts->channels, axm_add_swirl_fluxes, &job);
    integrand.input = vector;
    integrand.input_width = parts->columns;
    integrand.sum_count = 2;
    integrand.gather = axm_gather_swirl_fluxes;
    axm_zero(fluxes, 2);
    return axm_integrate(call, &parts->space, &integrand);
}
