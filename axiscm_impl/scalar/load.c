/* The residuals of the parts. For every function v, through the body:
 *
 *     V:  (m (w - grad_k V) + remanence, grad_k v) + (g, v),     with the remanence for k > 0 alone
 *     A:  (f_theta, v) + ((remanence - curl A) / m, curl v)
 *     h:  ((f_r, f_z) - curl h, curl v),     where curl v = (-d_z v, d_r v + v / r).
 *
 * The slopes are formed first and integrated afterwards. So in a very thin cell the residual has
 * far more digits than the matrix, and solving for it again mends the matrix's rounding. */
#include "parts.h"

/* Turns the jets' reference slopes into those in r and z, or applies the transpose of that. A
 * straight cell has one metric, and then it is one product. */
static void axm_turn_slopes(axm_quadrature *quadrature, int is_transposed, int columns) {
    const int plane = quadrature->cell.element->points * columns;
    const int step = quadrature->cell.bend ? columns : plane;
    double *slopes = quadrature->jets + plane;
    for (int first = 0, q = 0; first < plane; first += step, q++) {
        const double *gradient = (const double *)quadrature->metrics[q].gradient;
        axm_gemm(AXM_SET, 2, step, 2,
                 is_transposed ? axm_rows_of(gradient, 2) : axm_transpose_of(gradient, 2),
                 slopes + first, plane, slopes + first, plane);
    }
}

static void axm_add_low_slopes(const axm_parts *parts, const double *vector,
                               axm_quadrature *quadrature) {
    const int columns = parts->columns, points = quadrature->cell.element->points;
    const double *from = vector + axm_low_digits(parts, quadrature->cell.vertex[0]);
    for (int i = 1; i < 3; i++) {
        const double *to = vector + axm_low_digits(parts, quadrature->cell.vertex[i]);
        double *slopes = quadrature->jets + axm_at(i * points, columns);
        for (int c = 0; c < columns; c++)
            for (int q = 0; to[c] != from[c] && q < points; q++)
                slopes[q * columns + c] += to[c] - from[c];
    }
}

void axm_potential_jets(const axm_parts *parts, const double *vector, axm_quadrature *quadrature) {
    const int columns = parts->columns;
    const axm_weight weight = axm_stream_weight(quadrature->space, &quadrature->cell);
    const int points = quadrature->cell.element->points, singular = quadrature->cell.singular_count;
    const size_t plane = axm_at(points, columns);
    axm_evaluate_jets(quadrature, 3, columns, quadrature->local, quadrature->jets);
    axm_add_low_slopes(parts, vector, quadrature);
    if (singular > 0)
        axm_gemm(AXM_ADD, 3 * points, columns, singular,
                 axm_rows_of(quadrature->potentials, singular),
                 quadrature->local + axm_at(quadrature->cell.element->basis.count, columns),
                 columns, quadrature->jets, columns);
    axm_turn_slopes(quadrature, 0, columns);
    for (int q = 0; q < points && columns > quadrature->channels; q++) {
        double *value = quadrature->jets + axm_at(q, columns), *by_r = value + plane,
               *by_z = by_r + plane;
        const axm_curl_factors f = axm_curl_factors_at(quadrature, &weight, q);
        for (int c = quadrature->channels; c < columns; c++) {
            by_r[c] = f.over * by_r[c] + f.z_by_value * value[c];
            by_z[c] = f.over * by_z[c] + f.r_by_value * value[c];
            value[c] *= f.over;
        }
    }
}

/* Integrates `jets`, which are now the factors on each function and its slopes in r and z. */
static void axm_test_jets(axm_quadrature *quadrature, int columns, double *load) {
    const axm_cell *cell = &quadrature->cell;
    const int n = quadrature->cell.element->basis.count, points = quadrature->cell.element->points;
    double *volumes = quadrature->work;
    for (int q = 0; q < points; q++)
        volumes[q] = quadrature->weight[q] * quadrature->rz[axm_at(q, 2)];
    for (int i = 0; i < 3; i++) {
        double *plane = quadrature->jets + axm_at(i * points, columns);
        axm_scale_rows(points, columns, volumes, 1, plane, columns, plane, columns);
    }
    axm_turn_slopes(quadrature, 1, columns);
    axm_add_moments_of(quadrature, 0, 3, columns, quadrature->jets, load);
    axm_gemm(AXM_ADD, cell->singular_count, columns, 3 * points,
             axm_transpose_of(quadrature->potentials, cell->singular_count), quadrature->jets,
             columns, load + axm_at(n, columns), columns);
}

/* A cell's sums: the integrals of g r, of f_theta, and of the sizes of these. */
enum { AXM_SOURCE_SUMS = 4 };

typedef struct axm_residual_job {
    const axm_parts *parts;
    const axm_data *data;
    const double *vector;
    double mean[2]; /* of g and of f_theta, to leave out */
    double sums[AXM_SOURCE_SUMS];
} axm_residual_job;

/* Turns one point's jets of V into the factors of its residual. remanence may be NULL. */
static void axm_gradient_residual(int channels, size_t plane, double r, double m,
                                  const double *data, const double *remanence, double *jet) {
    const double *f_r = data + channels, *f_z = data + axm_at(3, channels);
    double *by_r = jet + plane, *by_z = by_r + plane;
    for (int c = 0; c < channels; c++) {
        const double k = axm_mode_of(c), r_over_k = c > 0 ? r / k : 0;
        jet[c] = data[c] - (c > 0 ? m * jet[c] / (r_over_k * r_over_k) : 0);
        by_r[c] = m * (-r_over_k * f_z[c] - by_r[c]);
        by_z[c] = m * (r_over_k * f_r[c] - by_z[c]);
    }
    for (int c = 1; remanence && c < channels; c++) {
        by_r[c] += remanence[axm_at(c, 3)];
        jet[c] += remanence[3 * c + 1] * axm_mode_of(c) / r;
        by_z[c] += remanence[3 * c + 2];
    }
}

/* The same for A or h, whose curl should be (wanted[0], wanted[1]) in r and z, and which has a
 * source. */
static void axm_curl_residual(size_t plane, axm_curl_factors f, const double wanted[2], double m,
                              double source, double *jet) {
    double *by_r = jet + plane, *by_z = by_r + plane;
    const double miss_r = (wanted[0] + *by_z) / m, miss_z = (wanted[1] - *by_r) / m;
    *jet = f.over * source + f.z_by_value * miss_z - f.r_by_value * miss_r;
    *by_r = f.over * miss_z;
    *by_z = -f.over * miss_r;
}

/* Whether the vector is zero on the cell, as most cells have it in the first pass. */
static int axm_is_untouched(const axm_quadrature *quadrature, int columns) {
    return axm_is_zero(
        quadrature->local,
        axm_at(quadrature->cell.element->basis.count + quadrature->cell.singular_count, columns));
}

/* If particles are all that a cell has, their moments are its load. */
static int axm_load_from_basis(void *context, axm_quadrature *quadrature, double *sums,
                               double *load) {
    const axm_residual_job *job = (const axm_residual_job *)context;
    const axm_cell *cell = &quadrature->cell;
    const int channels = job->parts->channels, columns = job->parts->columns;
    const double *moments = axm_particle_moments(job->data, cell->triangle);
    if (cell->filling->magnets != 0 || axm_is_sampled(job->data, cell->triangle) ||
        (moments && cell->singular_count > 0) || !axm_is_zero(job->mean, 2) ||
        !axm_is_untouched(quadrature, columns))
        return 0;
    for (int i = 0; moments && i < cell->element->basis.count; i++, moments += channels) {
        axm_copy(load + axm_at(i, columns), moments, (size_t)channels);
        sums[0] += i < 3 ? moments[0] : 0;
        sums[2] += i < 3 ? fabs(moments[0]) : 0;
    }
    return 1;
}

static void axm_add_residual(void *context, axm_quadrature *quadrature, double *sums,
                             double *load) {
    const axm_residual_job *job = (const axm_residual_job *)context;
    const int channels = job->parts->channels, columns = job->parts->columns;
    const size_t plane = axm_at(quadrature->cell.element->points, columns);
    const axm_weight weight = axm_stream_weight(quadrature->space, &quadrature->cell);
    const double m = quadrature->cell.filling->constant,
                 *remanences = axm_remanence_at(job->data, quadrature);
    axm_data_fill(job->data, quadrature);
    if (axm_is_untouched(quadrature, columns))
        axm_zero(quadrature->jets, 3 * plane);
    else
        axm_potential_jets(job->parts, job->vector, quadrature);
    for (int q = 0; q < quadrature->cell.element->points; q++) {
        const double r = quadrature->rz[axm_at(q, 2)],
                     *data = quadrature->data + axm_at(q, 4 * channels);
        const double sources[2] = {data[0] * r, data[axm_at(2, channels)]};
        double *jet = quadrature->jets + axm_at(q, columns);
        for (int i = 0; i < 2; i++) {
            sums[i] += quadrature->weight[q] * sources[i];
            sums[2 + i] += quadrature->weight[q] * fabs(sources[i]);
        }
        const double *remanence = remanences ? remanences + axm_at(q, 3 * channels) : NULL;
        axm_gradient_residual(channels, plane, r, m, data, remanence, jet);
        jet[0] -= job->mean[0];
        if (columns == channels)
            continue;
        const axm_curl_factors factors = axm_curl_factors_at(quadrature, &weight, q);
        const double poles[2] = {remanence ? remanence[0] : 0, remanence ? remanence[2] : 0};
        const double f[2] = {data[channels], data[axm_at(3, channels)]};
        axm_curl_residual(plane, factors, poles, m, sources[1] - job->mean[1], jet + channels);
        axm_curl_residual(plane, factors, f, 1, 0, jet + channels + 1);
    }
    axm_test_jets(quadrature, columns, load);
}

static void axm_gather_source_sums(void *context, int triangle, const double *sums) {
    axm_residual_job *job = (axm_residual_job *)context;
    (void)triangle;
    for (int i = 0; i < AXM_SOURCE_SUMS; i++)
        job->sums[i] += sums[i];
}

static axiscm_status axm_integrate_loads(axm_call *call, axm_residual_job *job,
                                         axm_integrand *integrand, double *load) {
    const axm_parts *parts = job->parts;
    integrand->load = load;
    integrand->input_width = integrand->load_width = parts->columns;
    integrand->sum_count = AXM_SOURCE_SUMS;
    integrand->gather = axm_gather_source_sums;
    axm_zero(load, axm_at(parts->space.row_count, parts->columns));
    AXM_TRY(axm_integrate(call, &parts->space, integrand));
    return axm_check_samplers(call->arena, job->data->samplers, job->data->workers);
}

/* Returns whether there are any. */
static int axm_find_means(axm_residual_job *job) {
    const axm_geometry *geometry = &job->parts->space.domain->geometry;
    const int is_pinned[2] = {job->parts->walls.mean.is_pinned, job->parts->walls.stream.is_pinned};
    const double measures[2] = {geometry->volume / (2 * AXM_PI), geometry->area};
    for (int i = 0; i < 2; i++)
        if (is_pinned[i] && fabs(job->sums[i]) > AXM_BALANCED * job->sums[2 + i])
            job->mean[i] = job->sums[i] / measures[i];
    return !axm_is_zero(job->mean, 2);
}

axiscm_status axm_find_residual(axm_call *call, const axm_parts *parts, axm_data *data,
                                const double *vector, double means[2], double *residual) {
    axm_residual_job job = {parts, data, vector, {means[0], means[1]}, {0, 0, 0, 0}};
    axm_integrand integrand =
        axm_integrand_make("sampling", parts->channels, axm_add_residual, &job);
    const int is_first = !data->is_cached;
    integrand.input = vector;
    integrand.shortcut = axm_load_from_basis;
    AXM_TRY(axm_integrate_loads(call, &job, &integrand, residual));
    data->is_cached = 1;
    if (is_first && axm_find_means(&job))
        AXM_TRY(axm_integrate_loads(call, &job, &integrand, residual));
    axm_copy(means, job.mean, 2);
    axm_add_horizon_residual(parts, call->problem->applied, vector, residual);
    return AXISCM_OK;
}

/* (f, grad_k v) in the modes k > 0. The first sum is the size that its terms have. */
static void axm_add_divergence(void *context, axm_quadrature *quadrature, double *sums,
                               double *load) {
    const axm_residual_job *job = (const axm_residual_job *)context;
    const int channels = job->parts->channels, columns = job->parts->columns;
    const double *gradient = (const double *)quadrature->cell.gradient;
    const double slope =
        fabs(gradient[0]) + fabs(gradient[1]) + fabs(gradient[2]) + fabs(gradient[3]);
    axm_data_fill(job->data, quadrature);
    const int plane = quadrature->cell.element->points * columns;
    axm_zero(quadrature->jets, axm_at(3, plane));
    for (int q = 0; q < quadrature->cell.element->points; q++) {
        const double r = quadrature->rz[axm_at(q, 2)],
                     *f = quadrature->data + axm_at(4 * q + 1, channels);
        double *jet = quadrature->jets + axm_at(q, columns);
        for (int i = 0; i < 3 * channels; i++)
            sums[0] += quadrature->weight[q] * r * slope * fabs(f[i]);
        for (int c = 1; c < channels; c++) {
            jet[c] = -axm_mode_of(c) * f[channels + c] / r;
            jet[plane + c] = f[c];
            jet[2 * plane + c] = f[2 * channels + c];
        }
    }
    axm_test_jets(quadrature, columns, load);
}

/* w is right only if div f = 0, and f . n = 0 on normal walls. In mode 0, h is a least-squares fit.
 */
axiscm_status axm_check_curl_samples(axm_call *call, const axm_parts *parts, axm_data *data,
                                     double *work) {
    const axm_space *space = &parts->space;
    axm_residual_job job = {parts, data, NULL, {0, 0}, {0, 0, 0, 0}};
    axm_integrand integrand =
        axm_integrand_make("checking", parts->channels, axm_add_divergence, &job);
    AXM_TRY(axm_integrate_loads(call, &job, &integrand, work));
    for (const axm_wall_edge *edge = space->wall_edges;
         edge < space->wall_edges + space->wall_edge_count; edge++)
        for (int i = 0; i <= edge->order; i++)
            if (axm_side_condition(&space->domain->geometry, edge->side) != AXM_NORMAL)
                axm_zero(work + axm_at(axm_trace_row(edge, i), parts->columns),
                         (size_t)parts->columns);
    axm_zero(work + axm_at(space->singular_row, parts->columns),
             axm_at(space->complement.count, parts->columns));
    double defect = 0;
    for (size_t i = 0; i < axm_at(space->row_count, parts->columns); i++)
        defect += fabs(work[i]);
    if (defect <= AXM_SAMPLE_DEFECT * axm_tolerance_of(call->problem) * job.sums[0])
        return AXISCM_OK;
    return AXM_REFUSE(call->arena, AXISCM_INPUT_CURL, -1, -1,
                      "the samples of the curl are noisy: %g of them has a divergence, which the "
                      "potential method cannot fit; use AXISCM_FIELD_METHOD for such samples",
                      defect / job.sums[0]);
}
