/* The residual (div u_h - g, curl u_h - f) in each triangle, and the field's norm. */
#include "method.h"

/* The least |u| at equally spaced angles, in the modes below `modes`. */
static double axm_least_on_ring(const double *u, int modes) {
    const double step[2] = {0.98078528040323045, 0.19509032201612827}; /* of a 32nd of a turn */
    double least = HUGE_VAL;
    axm_phase angle = axm_phase_start(step[0], step[1]);
    for (int j = 0; j < 32; j++, axm_phase_next(&angle)) {
        axm_phase h = axm_phase_start(angle.c * AXM_SQRT_PI, angle.s * AXM_SQRT_PI);
        double v[3] = {u[0] / AXM_SQRT_2PI, u[1] / AXM_SQRT_2PI, u[2] / AXM_SQRT_2PI};
        for (const double *a = u + 3; a < u + axm_at(2 * modes - 1, 3); a += 6) {
            axm_phase_next(&h);
            v[0] += h.c * a[0] + h.s * a[3];
            v[1] += h.c * a[4] - h.s * a[1];
            v[2] += h.c * a[2] + h.s * a[5];
        }
        least = axm_min(least, v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
    }
    return sqrt(least);
}

/* Mode 0 less all the others is one bound. If that is poor, the low modes are summed at 32 angles,
 * between which mode k can change by k pi / 32 of itself. */
double axm_ring_scale(const double *u, int channels) {
    enum { LOW_MODES = 6 };
    double least = 0, square = 0, margin = 0;
    for (int k = 0; axm_first_channel(k) < channels; k++) {
        double power = 0;
        for (int i = 3 * axm_first_channel(k); i < 3 * (2 * k + 1); i++)
            power += u[i] * u[i];
        least += (k == 0 ? 1 : -1) * axm_amplitude(k, power);
        margin += (k < LOW_MODES ? k * AXM_PI / 32 : 1) * axm_amplitude(k, power);
        square += power;
    }
    const double rms = axm_amplitude(0, square);
    if (least < rms / 2 && margin < rms)
        least =
            axm_max(least, axm_least_on_ring(u, axm_imin((channels + 1) / 2, LOW_MODES)) - margin);
    return axm_max(least, rms / 16);
}

/* A cell's result: these; for each mode its squared residual, with and without the weight r; then
 * the integral of the residual, [4][channel]. */
enum {
    AXM_CELL_NORM2,
    AXM_CELL_VOLUME,
    AXM_CELL_SCALE,
    AXM_CELL_ENERGY,
    AXM_BALL_NORM2,
    AXM_BALL_VOLUME,
    AXM_CELL_MODES
};

typedef struct axm_measure_job {
    const axm_data *data;
    const axm_cloud *cloud;
    axm_errors *errors;
    axm_cell_figures *cells;
    double ball[2]; /* the norm squared and the volume that the rms is taken over */
} axm_measure_job;

static int axm_counts_for_rms(const axm_geometry *geometry, const double rz[2]) {
    const double centre[2] = {0, geometry->drawn.centre};
    return geometry->space == AXISCM_ENCLOSED ||
           axm_distance2(rz, centre) < 4 * geometry->drawn.radius * geometry->drawn.radius;
}

/* remanence is NULL outside the magnets. */
static void axm_sum_residual(const axm_quadrature *quadrature, const double *remanence,
                             double *result) {
    const int channels = quadrature->channels;
    double *integrals = result + AXM_CELL_MODES + channels + 1;
    for (int q = 0; q < quadrature->cell.element->points; q++) {
        const double *u = axm_quadrature_value(quadrature, q),
                     *d = quadrature->data + axm_at(q, 4 * channels);
        const double flat = quadrature->weight[q], weight = flat * quadrature->rz[axm_at(q, 2)];
        double square = 0;
        for (int i = 0; i < 4 * channels; i++)
            integrals[i] += weight * d[i];
        for (int c = 0; c < channels; c++, d++) {
            const double *v = u + axm_at(c, 3), *f = d + axm_at(2, channels);
            const double power =
                d[0] * d[0] + d[channels] * d[channels] + f[0] * f[0] + f[channels] * f[channels];
            double *sums = result + AXM_CELL_MODES + axm_at(axm_mode_of(c), 2);
            sums[0] += weight * power;
            sums[1] += flat * power;
            square += v[0] * v[0] + v[1] * v[1] + v[2] * v[2];
        }
        result[AXM_CELL_NORM2] += weight * square;
        result[AXM_CELL_VOLUME] += 2 * AXM_PI * weight;
        if (axm_counts_for_rms(&quadrature->space->domain->geometry,
                               quadrature->rz + axm_at(q, 2))) {
            result[AXM_BALL_NORM2] += weight * square;
            result[AXM_BALL_VOLUME] += 2 * AXM_PI * weight;
        }
        if (remanence)
            square = axm_square_difference(u, remanence + axm_at(q, 3 * channels), 3 * channels);
        result[AXM_CELL_ENERGY] += weight * square;
    }
    /* The points nearest to the three vertices. */
    const axm_element *element = quadrature->cell.element;
    const int outermost[3] = {0, element->across - 1, element->points - 1};
    for (int i = 0; i < 3; i++)
        result[AXM_CELL_SCALE] =
            axm_min(result[AXM_CELL_SCALE],
                    axm_ring_scale(axm_quadrature_value(quadrature, outermost[i]), channels));
}

/* Turns the sources into the div and curl that u must have in a material. */
static void axm_heed_material(const axm_data *data, axm_quadrature *quadrature) {
    const axm_space *space = quadrature->space;
    const axm_filling *filling = quadrature->cell.filling;
    const int channels = quadrature->channels, rows = 4 * quadrature->cell.element->points;
    for (int i = 0; i < rows && filling->constant != 1; i++)
        for (int c = 0; c < channels; c++)
            quadrature->data[i * channels + c] *=
                axm_source_scale(space->domain->geometry.kind, filling->constant, i % 4);
    if (filling->magnets == 0)
        return;
    const double *less = axm_remanence_sources(data, quadrature);
    for (int i = 0; i < rows; i++)
        for (int c = 0; c < channels && i % 4 > 0; c++)
            quadrature->data[i * channels + c] -= less[i * channels + c];
}

static void axm_measure_rule(void *context, axm_quadrature *quadrature, double *sums,
                             double *unused) {
    const axm_measure_job *job = (const axm_measure_job *)context;
    (void)unused;
    if (quadrature->rule == quadrature->cell.rules)
        sums[AXM_CELL_SCALE] = HUGE_VAL;
    axm_data_fill(job->data, quadrature);
    axm_heed_material(job->data, quadrature);
    axm_quadrature_apply(quadrature);
    axm_sum_residual(quadrature, axm_remanence_at(job->data, quadrature), sums);
}

/* Leaves the totals as squares. */
static void axm_gather_measure(void *context, int triangle, const double *result) {
    axm_measure_job *job = (axm_measure_job *)context;
    const axm_store *store = job->data->store;
    const int *first_rule = store->space.first_rule + triangle;
    axm_errors *errors = job->errors;
    axm_cell_figures cell = {0, 0, result[AXM_CELL_SCALE], result[AXM_CELL_NORM2],
                             result[AXM_CELL_VOLUME]};
    double tail = 0;
    for (int place = first_rule[0]; place < first_rule[1]; place++)
        tail += job->data->tail_energy[place];
    for (int k = 0; k < store->modes; k++) {
        const double *sums = result + AXM_CELL_MODES + axm_at(k, 2);
        errors->mode_residual[k] += sums[0];
        cell.energy += sums[0];
        cell.in_plane += axm_amplitude(k, sums[1]);
    }
    const double *integrals = result + AXM_CELL_MODES + axm_at(store->modes, 2);
    for (int i = 0; i < 4 * store->channels; i++)
        errors->smooth[i >= store->channels] +=
            2 * AXM_PI * integrals[i] * integrals[i] / result[AXM_CELL_VOLUME];
    errors->tail_residual += tail;
    errors->residual += cell.energy + tail;
    errors->norm2 += result[AXM_CELL_NORM2];
    errors->energy += axm_energy_weight(store->space.domain, store->space.mesh.root[triangle]) *
                      result[AXM_CELL_ENERGY];
    job->ball[0] += result[AXM_BALL_NORM2];
    job->ball[1] += result[AXM_BALL_VOLUME];
    errors->triangle_residual[triangle] = sqrt(cell.energy + tail);
    job->cells[triangle] = cell;
}

static void axm_finish_errors(const axm_measure_job *job) {
    const axm_store *store = job->data->store;
    const axm_mesh *mesh = &store->space.mesh;
    axm_errors *errors = job->errors;
    const axm_geometry *geometry = &store->space.domain->geometry;
    errors->rms = sqrt(geometry->space != AXISCM_ENCLOSED && job->ball[1] > 0
                           ? job->ball[0] / job->ball[1]
                           : errors->norm2 / geometry->volume);
    errors->residual = sqrt(errors->residual);
    errors->tail_residual = sqrt(errors->tail_residual);
    for (int k = 0; k < store->modes; k++)
        errors->mode_residual[k] = sqrt(errors->mode_residual[k]);
    for (int t = 0; t < mesh->triangle_count; t++) {
        const int counts = !axm_is_near_particles(job->cloud, mesh, t);
        errors->local[t] = counts ? 0 : -1;
        errors->counted += counts ? job->cells[t].energy : 0;
    }
    for (int k = store->modes; k < errors->tail.count; k++) {
        double peak = 0;
        for (int w = 0; w < job->data->workers; w++)
            peak = axm_max(peak, job->data->tail_peaks[w * store->angles + k]);
        errors->tail.peak[k] = axm_amplitude(k, peak) / k;
    }
}

axiscm_status axm_measure_residual(axm_call *call, const axm_data *data, const axm_cloud *cloud,
                                   axm_errors *errors, axm_cell_figures *cells) {
    const axm_store *store = data->store;
    axm_measure_job job = {data, cloud, errors, cells, {0, 0}};
    axm_integrand integrand =
        axm_integrand_make("measuring", store->channels, axm_measure_rule, &job);
    integrand.input = store->values.vector;
    integrand.input_width = 3 * store->channels;
    integrand.sum_count = AXM_CELL_MODES + axm_at(store->modes, 2) + axm_at(store->channels, 4);
    integrand.gather = axm_gather_measure;
    AXM_TRY(axm_integrate(call, &store->space, &integrand));
    axm_finish_errors(&job);
    return axm_check_samplers(call->arena, data->samplers, data->workers);
}
