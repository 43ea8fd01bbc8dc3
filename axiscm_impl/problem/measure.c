/* The residual (div u_h - g, curl u_h - f), and the errors that it suggests.
 *
 * It is the div and curl of the error, so its norm is the error in the norm a, exactly. In the
 * plane that norm has the unit of the field itself, and a triangle's share bounds the error nearby.
 */
#include "solution.h"

double axm_ring_scale(const double *u, int channels) {
    double least = 0, square = 0;
    for (int k = 0; axm_first_channel(k) < channels; k++) {
        double power = 0;
        for (int i = 3 * axm_first_channel(k); i < 3 * (2 * k + 1); i++)
            power += u[i] * u[i];
        least += (k == 0 ? 1 : -1) * axm_amplitude(k, power);
        square += power;
    }
    return axm_max(least, axm_amplitude(0, square) / 16);
}

/* A cell's result: these; for each mode its squared residual, with and without the weight r; then
 * the integral of the residual, [4][channel]. */
enum { AXM_CELL_NORM2, AXM_CELL_VOLUME, AXM_CELL_SCALE, AXM_CELL_MODES };

typedef struct axm_cell_figures {
    double energy;   /* the residual squared, in the modes solved */
    double in_plane; /* its norm without the weight r, at the worst angle */
    double scale;    /* of the field */
} axm_cell_figures;

typedef struct axm_measure_job {
    const axm_data *data;
    axm_patch *patches;
    axm_errors *errors;
    axm_cell_figures *cells;
    double *coarse; /* for each coarse triangle, its norm2 and its volume */
} axm_measure_job;

static void axm_measure_patch(const axm_patch *patch, double *result) {
    const int channels = patch->channels;
    double *integrals = result + AXM_CELL_MODES + channels + 1;
    for (int q = 0; q < patch->space->element.points; q++) {
        const double *u = axm_patch_value(patch, q), *d = patch->data + axm_at(q, 4 * channels);
        const double flat = patch->weight[q], weight = flat * patch->rz[axm_at(q, 2)];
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
    }
    /* The points nearest to the three vertices. */
    const int last = patch->space->element.points - 1,
              across = patch->space->element.basis.order + 1;
    const int outermost[3] = {0, last - across, last};
    for (int i = 0; i < 3; i++)
        result[AXM_CELL_SCALE] = axm_min(
            result[AXM_CELL_SCALE], axm_ring_scale(axm_patch_value(patch, outermost[i]), channels));
}

static void axm_measure_cell(void *context, int worker, int triangle, double *result) {
    const axm_measure_job *job = (const axm_measure_job *)context;
    axm_patch *patch = &job->patches[worker];
    axm_cell_of(patch->space, triangle, &patch->cell);
    axm_gather_rows(patch->space, triangle, 3 * patch->channels, job->data->solution->state.vector,
                    patch->local);
    result[AXM_CELL_SCALE] = HUGE_VAL;
    for (int rule = 0; rule < patch->cell.rule_count; rule++) {
        axm_data_fill(job->data, worker, triangle, rule, patch);
        axm_patch_apply(patch);
        axm_measure_patch(patch, result);
    }
}

/* Leaves the totals as squares. */
static void axm_gather_measure(void *context, int triangle, const double *result) {
    const axm_measure_job *job = (const axm_measure_job *)context;
    const axm_solution *solution = job->data->solution;
    const int *first_rule = solution->space.first_rule + triangle;
    axm_errors *errors = job->errors;
    axm_cell_figures cell = {0, 0, result[AXM_CELL_SCALE]};
    double tail = 0;
    for (int place = first_rule[0]; place < first_rule[1]; place++)
        tail += job->data->tail_energy[place];
    for (int k = 0; k < solution->modes; k++) {
        const double *sums = result + AXM_CELL_MODES + axm_at(k, 2);
        errors->mode_residual[k] += sums[0];
        cell.energy += sums[0];
        cell.in_plane += axm_amplitude(k, sums[1]);
    }
    const double *integrals = result + AXM_CELL_MODES + axm_at(solution->modes, 2);
    for (int i = 0; i < 4 * solution->channels; i++)
        errors->smooth[i >= solution->channels] +=
            2 * AXM_PI * integrals[i] * integrals[i] / result[AXM_CELL_VOLUME];
    errors->tail_residual += tail;
    errors->residual += cell.energy + tail;
    errors->norm2 += result[AXM_CELL_NORM2];
    errors->triangle_residual[triangle] = sqrt(cell.energy + tail);
    job->cells[triangle] = cell;
    for (int i = 0; i < 2; i++)
        job->coarse[2 * solution->space.mesh.root[triangle] + i] += result[AXM_CELL_NORM2 + i];
}

/* The largest error in a triangle over its residual in the plane: measured on many shapes and
 * orders, and rounded up. */
static double axm_error_per_residual(const axm_space *space, int triangle) {
    const int *vertex = space->rows + space->first_row[triangle];
    const double order = space->element.basis.order;
    const axm_corner *corner = vertex[0] < space->domain->geometry.vertex_count
                                   ? &space->domain->corners[vertex[0]]
                                   : NULL;
    if (corner && corner->is_tip && corner->count > 0)
        return axm_max(1.5 / sqrt(order), 0.6);
    const int first = axm_imin(vertex[0], axm_imin(vertex[1], vertex[2]));
    if (first < space->domain->geometry.vertex_count)
        return axm_max(0.6 / sqrt(order), 0.25);
    return first < space->mesh.feature_count ? 0.55 : 1.1 / order; /* a region's corner, or none */
}

/* The error that a triangle causes far away is like the square of its relative residual, as the
 * Green's function is approximated about as well as the field. That exceeds the error nearby on
 * coarse meshes, and at corners with exponents below 1/2. In a neck it is larger still. */
static double axm_triangle_error(const axm_measure_job *job, int triangle) {
    const axm_setting *setting = job->data->solution->setting;
    const axm_space *space = &job->data->solution->space;
    const axm_cell_figures *cell = &job->cells[triangle];
    const double *coarse = job->coarse + axm_at(space->mesh.root[triangle], 2);
    const double norm2 = axm_max(job->errors->norm2, DBL_MIN);
    const double scale = axm_max(sqrt(norm2 / setting->volume), cell->scale);
    const double nearby = axm_error_per_residual(space, triangle) * cell->in_plane / scale;
    const double afar = 25 * setting->domain.geometry.area * cell->energy / norm2;
    const double in_neck = axm_neck_error(
        setting, space, triangle, cell->in_plane / axm_max(sqrt(coarse[0] / coarse[1]), scale));
    return axm_max(nearby, axm_max(afar, in_neck));
}

static void axm_finish_errors(const axm_call *call, const axm_measure_job *job) {
    const axm_solution *solution = job->data->solution;
    const axm_mesh *mesh = &solution->space.mesh;
    axm_errors *errors = job->errors;
    errors->residual = sqrt(errors->residual);
    errors->tail_residual = sqrt(errors->tail_residual);
    for (int k = 0; k < solution->modes; k++)
        errors->mode_residual[k] = sqrt(errors->mode_residual[k]);
    for (int t = 0; t < mesh->triangle_count; t++) {
        const int counts = !axm_is_near_particles(&call->swarm, mesh, t);
        errors->local[t] = counts ? axm_triangle_error(job, t) : -1;
        errors->counted += counts ? job->cells[t].energy : 0;
    }
    for (int k = solution->modes; k < errors->tail.count; k++) {
        double peak = 0;
        for (int w = 0; w < job->data->workers; w++)
            peak = axm_max(peak, job->data->tail_peaks[w * solution->angles + k]);
        errors->tail.peak[k] = axm_amplitude(k, peak) / k;
    }
}

axiscm_status axm_measure(axm_call *call, const axm_data *data, axm_errors *errors) {
    axiscm_arena *arena = call->arena;
    const axm_mark mark = axm_here(arena);
    const axm_solution *solution = data->solution;
    const int cells = solution->space.mesh.triangle_count;
    axm_measure_job job = {data, NULL, errors, NULL, NULL};
    job.patches = axm_patches_make(arena, &solution->space, data->workers, solution->channels);
    job.cells = AXM_SCRATCH_RAW(arena, axm_cell_figures, cells);
    job.coarse = AXM_SCRATCH(arena, double, 2 * solution->space.domain->coarse.triangle_count);
    if (!job.patches || !job.cells || !job.coarse)
        return AXISCM_NO_MEMORY;
    errors->residual = errors->tail_residual = errors->norm2 = errors->counted = 0;
    errors->smooth[0] = errors->smooth[1] = 0;
    axm_zero(errors->mode_residual, (size_t)solution->modes);
    const axm_loop loop = {
        "measuring",        cells, AXM_CELL_MODES + axm_at(solution->modes, 10), axm_measure_cell,
        axm_gather_measure, &job};
    AXM_TRY(axm_run(arena, &call->runner, &loop));
    axm_finish_errors(call, &job);
    axm_release(arena, mark);
    return axm_check_samplers(arena, data->samplers, data->workers);
}
