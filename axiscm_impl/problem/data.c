/* The data at the quadrature points, and the load that they give. */
#include "solution.h"

axiscm_status axm_data_make(axm_call *call, const axm_solution *solution, int cache,
                            axm_data *data) {
    axiscm_arena *arena = call->arena;
    const axiscm_problem *problem = call->problem;
    const axm_space *space = &solution->space;
    const int cells = space->mesh.triangle_count, rules = space->first_rule[cells];
    memset(data, 0, sizeof *data);
    data->solution = solution;
    data->workers = call->runner.workers;
    data->samplers =
        axm_samplers_make(arena, problem, space->domain, solution->angles, data->workers);
    data->tail_energy = AXM_SCRATCH(arena, double, rules);
    data->tail_peaks = AXM_SCRATCH(arena, double, axm_at(data->workers, solution->angles));
    if (!data->samplers || !data->tail_energy || !data->tail_peaks)
        return AXISCM_NO_MEMORY;
    data->first = data->samplers->first;
    data->last = data->samplers->last;

    /* A reusable solve takes the particles' room even without any, so that the next may have some.
     */
    double count = (double)problem->particles.count;
    AXM_TRY(axm_sum_ranks(call, 1, &count));
    if (count > 0 || problem->reusable) {
        const size_t size = axm_at(space->element.basis.count, solution->channels);
        double *density = AXM_SCRATCH_RAW(arena, double, axm_times((size_t)cells, size));
        if (!density)
            return AXISCM_NO_MEMORY;
        AXM_TRY(axm_deposit(call, solution, count > 0 ? density : NULL));
        data->particles = count > 0 ? density : NULL;
    }
    const size_t size = axm_times(axm_at(rules, space->element.points),
                                  axm_at(data->last - data->first, solution->channels));
    if (cache && size <= axm_room(arena) / (16 * sizeof(double))) {
        data->cache = AXM_SCRATCH_RAW(arena, double, size);
        if (!data->cache)
            return AXISCM_NO_MEMORY;
    }
    if (data->particles)
        data->first = 0;
    return AXISCM_OK;
}

/* Notes the modes of a ring that the solution leaves out, and returns their energy. */
static double axm_note_tail(const axm_sampler *sampler, int ring, double r, int modes,
                            double *peaks) {
    const int angles = sampler->angles.count;
    double energy = 0;
    for (int k = modes; 2 * k <= angles; k++) {
        double power = 0;
        for (int i = sampler->first; i < sampler->last; i++) {
            const double *pair = axm_spectrum(sampler, i, ring) + axm_first_channel(k);
            power += pair[0] * pair[0] + (2 * k < angles ? pair[1] * pair[1] : 0);
        }
        energy += power;
        peaks[k] = axm_max(peaks[k], r * r * power);
    }
    return energy;
}

/* Fills to[point][the sampler's components][channel], whose points are `stride` apart. */
static void axm_sample_rule(const axm_data *data, int worker, int triangle, int place,
                            const axm_patch *patch, double *to, int stride) {
    const axm_solution *solution = data->solution;
    const int points = solution->space.element.points, channels = solution->channels;
    axm_sampler *sampler = &data->samplers[worker];
    const axiscm_samples *given = &sampler->problem->samples;
    const size_t first_sample = axm_at(place, points) * (size_t)solution->angles;
    double energy = 0;
    sampler->given.div = given->div ? given->div + first_sample : NULL;
    sampler->given.curl = given->curl ? given->curl + 3 * first_sample : NULL;
    axm_sampler_enter_triangle(sampler, &solution->space.mesh, triangle);
    for (int q = 0; q < points; q++, to += stride) {
        const int ring = q % sampler->most_rings;
        const double *rz = patch->rz + axm_at(q, 2);
        if (ring == 0)
            axm_sample(sampler, axm_imin(sampler->most_rings, points - q), rz, NULL);
        for (int i = sampler->first; i < sampler->last; i++)
            axm_copy(to + axm_at(i - sampler->first, channels), axm_spectrum(sampler, i, ring),
                     (size_t)channels);
        energy += patch->weight[q] * rz[0] *
                  axm_note_tail(sampler, ring, rz[0], solution->modes,
                                data->tail_peaks + axm_at(worker, solution->angles));
    }
    data->tail_energy[place] = energy;
}

static void axm_add_particles(const axm_data *data, int triangle, axm_patch *patch) {
    const int n = patch->space->element.basis.count, points = patch->space->element.points;
    const int channels = patch->channels;
    axm_gemm(AXM_SET, points, channels, n, axm_rows_of(patch->rule->jets, 3 * n),
             data->particles + axm_at(triangle, n) * (size_t)channels, channels, patch->jets,
             channels);
    for (int q = 0; q < points; q++) {
        const double over_r = 1 / patch->rz[axm_at(q, 2)],
                     *from = patch->jets + axm_at(q, channels);
        double *g = patch->data + axm_at(q, 4 * channels);
        for (int c = 0; c < channels; c++)
            g[c] += over_r * from[c];
    }
}

void axm_data_fill(const axm_data *data, int worker, int triangle, int rule, axm_patch *patch) {
    const int points = patch->space->element.points, stride = 4 * patch->channels;
    const int width = (data->samplers->last - data->samplers->first) * patch->channels;
    const int place = patch->space->first_rule[triangle] + rule;
    double *to = patch->data + axm_at(data->samplers->first, patch->channels);
    axm_patch_place(patch, rule);
    axm_zero(patch->data, axm_at(points, stride));
    if (width > 0 && data->cache) {
        double *cached = data->cache + axm_at(place, points) * (size_t)width;
        if (!data->is_cached)
            axm_sample_rule(data, worker, triangle, place, patch, cached, width);
        for (int q = 0; q < points; q++)
            axm_copy(to + axm_at(q, stride), cached + axm_at(q, width), (size_t)width);
    } else if (width > 0) {
        axm_sample_rule(data, worker, triangle, place, patch, to, stride);
    }
    if (data->particles)
        axm_add_particles(data, triangle, patch);
}

/* A cell's result is its share of the totals, then its load. */
enum { AXM_CELL_TOTALS = 6 };

typedef struct axm_load_job {
    const axm_data *data;
    axm_patch *patches;
    const double *lift;
    double *vector, *totals;
} axm_load_job;

static void axm_add_totals(const axm_patch *patch, int triangle, double totals[AXM_CELL_TOTALS]) {
    const axm_space *space = patch->space;
    axm_hats hats;
    axm_coarse_hats(space, triangle, &hats);
    for (int q = 0; q < space->element.points; q++) {
        const double *rz = patch->rz + axm_at(q, 2);
        const double *data = patch->data + axm_at(q, 4 * patch->channels);
        const double g = data[0] * rz[0] * AXM_SQRT_2PI;
        const double f_theta = data[axm_at(2, patch->channels)] / AXM_SQRT_2PI;
        for (int i = 0; i < 3; i++) {
            const double w = patch->weight[q] * axm_hat_value(&hats, i, rz);
            totals[axm_at(i, 2)] += w * g;
            totals[2 * i + 1] += w * f_theta;
        }
    }
}

static int axm_is_zero(const double *x, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (x[i] != 0)
            return 0;
    return 1;
}

static void axm_load_cell(void *context, int worker, int triangle, double *result) {
    const axm_load_job *job = (const axm_load_job *)context;
    const axm_data *data = job->data;
    axm_patch *patch = &job->patches[worker];
    const int width = 3 * patch->channels;
    int lifted = 0;
    axm_cell_of(patch->space, triangle, &patch->cell);
    if (job->lift) {
        axm_gather_rows(patch->space, triangle, width, job->lift, patch->local);
        lifted = !axm_is_zero(patch->local, axm_at(patch->space->element.basis.rim, width));
    }
    for (int rule = 0; rule < patch->cell.rule_count && (lifted || data->first < data->last);
         rule++) {
        axm_data_fill(data, worker, triangle, rule, patch);
        axm_add_totals(patch, triangle, result);
        if (lifted)
            axm_patch_apply(patch);
        axm_patch_load(patch, lifted ? 0 : data->first, lifted ? 4 : data->last,
                       result + AXM_CELL_TOTALS);
    }
}

static void axm_gather_load(void *context, int triangle, const double *result) {
    const axm_load_job *job = (const axm_load_job *)context;
    const axm_space *space = job->patches->space;
    const int *coarse = space->domain->coarse.vertex + axm_at(space->mesh.root[triangle], 3);
    for (int i = 0; i < AXM_CELL_TOTALS; i++)
        job->totals[2 * coarse[i / 2] + i % 2] += result[i];
    axm_scatter_rows(space, triangle, 3 * job->patches->channels, result + AXM_CELL_TOTALS,
                     job->vector);
}

axiscm_status axm_load(axm_call *call, axm_data *data, const double *lift, double *vector,
                       double *totals) {
    const axm_mark mark = axm_here(call->arena);
    const axm_space *space = &data->solution->space;
    const int channels = data->solution->channels;
    axm_load_job job = {data, NULL, lift, vector, totals};
    job.patches = axm_patches_make(call->arena, space, data->workers, channels);
    if (!job.patches)
        return AXISCM_NO_MEMORY;
    const axm_loop loop = {"sampling",
                           space->mesh.triangle_count,
                           AXM_CELL_TOTALS + axm_at(axm_most_rows(space), 3 * channels),
                           axm_load_cell,
                           axm_gather_load,
                           &job};
    AXM_TRY(axm_run(call->arena, &call->runner, &loop));
    data->is_cached = 1;
    axm_release(call->arena, mark);
    return axm_check_samplers(call->arena, data->samplers, data->workers);
}
