/* The data at the quadrature points. */
#include "data.h"

/* Two points this far apart, relative to their coordinates, stay apart when they are turned. */
#define AXM_DISTINCT (16 * DBL_EPSILON)

int axm_is_sampled(const axm_data *data, int triangle) {
    const axiscm_problem *problem = data->samplers->problem;
    const axm_region_lists *lists = &data->store->space.domain->regions;
    const int root = data->store->space.mesh.root[triangle];
    int is_sampled =
        problem->samples.div || problem->samples.curl || axm_has_callback(&problem->source);
    for (size_t i = lists->first[root]; i < lists->first[root + 1]; i++)
        is_sampled |= axm_has_callback(&problem->regions[lists->regions[i]].source);
    return is_sampled;
}

static axiscm_status axm_make_cache(axiscm_arena *arena, axm_data *data) {
    const axm_space *space = &data->store->space;
    size_t *first = data->first_cached = AXM_SCRATCH(arena, size_t, space->mesh.triangle_count + 1);
    if (!first)
        return AXISCM_NO_MEMORY;
    for (int t = 0; t < space->mesh.triangle_count; t++)
        first[t + 1] = first[t] + axm_at(axm_is_sampled(data, t) *
                                             (space->first_rule[t + 1] - space->first_rule[t]),
                                         axm_element_of(space, t)->points);
    const size_t size = axm_times(first[space->mesh.triangle_count],
                                  axm_at(data->last - data->first, data->store->channels));
    if (axm_can_spare(arena, size, sizeof(double)))
        data->cache = AXM_SCRATCH_RAW(arena, double, size);
    return arena->internal.status;
}

axiscm_status axm_data_make(axm_call *call, const axm_store *store, int cache, axm_data *data) {
    axiscm_arena *arena = call->arena;
    const axiscm_problem *problem = call->problem;
    const axm_space *space = &store->space;
    const int cells = space->mesh.triangle_count, rules = space->first_rule[cells];
    memset(data, 0, sizeof *data);
    data->store = store;
    data->workers = call->runner.workers;
    data->samplers = axm_samplers_make(arena, problem, space->domain, store->angles, data->workers);
    data->tail_energy = AXM_SCRATCH(arena, double, rules);
    data->tail_peaks = AXM_SCRATCH(arena, double, axm_at(data->workers, store->angles));
    if (!data->samplers || !data->tail_energy || !data->tail_peaks)
        return AXISCM_NO_MEMORY;
    data->first = data->samplers->first;
    data->last = data->samplers->last;

    /* A reusable solve takes the particles' room even without any, so that the next may have some.
     */
    double count = (double)problem->particles.count;
    AXM_TRY(axm_sum_ranks(call, 1, &count));
    if (count > 0 || problem->reusable) {
        data->masses = axm_masses_make(arena, space, 0);
        double *moments = AXM_SCRATCH_RAW(
            arena, double, axm_times((size_t)space->first_row[cells], (size_t)store->channels));
        if (!moments || !data->masses)
            return AXISCM_NO_MEMORY;
        data->particles = count > 0 ? moments : NULL;
        AXM_TRY(axm_deposit(call, store, data->particles));
    }
    if (problem->magnet_count > 0)
        AXM_TRY(axm_fit_remanence(call, data));
    if (cache)
        AXM_TRY(axm_make_cache(arena, data));
    if (data->particles)
        data->first = 0;
    return AXISCM_OK;
}

/* Notes the modes of a ring that the field leaves out, and returns their energy. */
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

/* A source may be infinite at a corner, and the innermost points of a tiny cell round onto it. They
 * weigh next to nothing, and are moved out along their rays until they are distinct from it. */
static void axm_keep_off_corner(const axm_quadrature *quadrature, int first, int count,
                                double *rz) {
    const axm_cell *cell = &quadrature->cell;
    const double *corner = axm_rz_at(quadrature->space->mesh.rz, cell->vertex[0]);
    const double z = fabs(corner[1] + quadrature->space->domain->geometry.z_origin);
    const double least = AXM_DISTINCT * (corner[0] + axm_max(z, fabs(corner[1])));
    axm_copy(rz, quadrature->rz + axm_at(first, 2), axm_at(count, 2));
    for (int q = 0; q < count && cell->singular_count > 0; q++, rz += 2) {
        double d[2];
        axm_cell_offset(cell, quadrature->rule->lambda + axm_at(first + q, 3), corner, d);
        const double distance = fabs(d[0]) + fabs(d[1]);
        for (int i = 0; i < 2 && distance < least; i++)
            rz[i] = corner[i] + d[i] * (least / distance);
    }
}

/* Fills to[point][the sampler's components][channel], whose points are `stride` apart. */
static void axm_sample_rule(const axm_data *data, const axm_quadrature *quadrature, double *to,
                            int stride) {
    const int worker = quadrature->worker, triangle = quadrature->cell.triangle,
              place = quadrature->place;
    const axm_store *store = data->store;
    const int points = quadrature->cell.element->points, channels = store->channels;
    axm_sampler *sampler = &data->samplers[worker];
    const axiscm_samples *given = &sampler->problem->samples;
    const size_t first_sample = axm_at(place, points) * (size_t)store->angles;
    double energy = 0;
    sampler->given.div = given->div ? given->div + first_sample : NULL;
    sampler->given.curl = given->curl ? given->curl + 3 * first_sample : NULL;
    axm_sampler_enter_triangle(sampler, &store->space.mesh, triangle);
    for (int q = 0; q < points; q++, to += stride) {
        const int ring = q % sampler->most_rings;
        const double *rz = quadrature->rz + axm_at(q, 2);
        if (ring == 0) {
            const int count = axm_imin(sampler->most_rings, points - q);
            double batch[2 * AXM_POINTS_A_CALL / AXM_FEWEST_ANGLES];
            axm_keep_off_corner(quadrature, q, count, batch);
            axm_sample(sampler, count, batch, NULL);
        }
        for (int i = sampler->first; i < sampler->last; i++)
            axm_copy(to + axm_at(i - sampler->first, channels), axm_spectrum(sampler, i, ring),
                     (size_t)channels);
        energy += quadrature->weight[q] * rz[0] *
                  axm_note_tail(sampler, ring, rz[0], store->modes,
                                data->tail_peaks + axm_at(worker, store->angles));
    }
    data->tail_energy[place] = energy;
}

const double *axm_particle_moments(const axm_data *data, int triangle) {
    const axm_store *store = data->store;
    if (!data->particles)
        return NULL;
    const double *moments =
        data->particles + axm_at(store->space.first_row[triangle], store->channels);
    const size_t size =
        axm_at(axm_element_of(&store->space, triangle)->basis.count, store->channels);
    return axm_is_zero(moments, size) ? NULL : moments;
}

/* See deposit.c. */
static void axm_add_particles(const axm_data *data, const double *moments,
                              axm_quadrature *quadrature) {
    const axm_element *element = quadrature->cell.element;
    const int n = element->basis.count, channels = quadrature->channels;
    double *coefficients = quadrature->jets + axm_at(element->points, channels);
    axm_gemm(AXM_SET, n, channels, n,
             axm_rows_of(data->masses[element->basis.order].minus_inverse, n), moments, channels,
             coefficients, channels);
    axm_evaluate_jets(quadrature, 1, channels, coefficients, quadrature->jets);
    for (int q = 0; q < element->points; q++) {
        const double over =
            1 / (axm_metric_at(quadrature, q)->jacobian * quadrature->rz[axm_at(q, 2)]);
        const double *from = quadrature->jets + axm_at(q, channels);
        double *g = quadrature->data + axm_at(q, 4 * channels);
        for (int c = 0; c < channels; c++)
            g[c] -= over * from[c];
    }
}

void axm_data_fill(const axm_data *data, axm_quadrature *quadrature) {
    const int points = quadrature->cell.element->points, stride = 4 * quadrature->channels;
    const int width = axm_is_sampled(data, quadrature->cell.triangle) *
                      (data->samplers->last - data->samplers->first) * quadrature->channels;
    double *to = quadrature->data + axm_at(data->samplers->first, quadrature->channels);
    axm_zero(quadrature->data, axm_at(points, stride));
    if (width > 0 && data->cache) {
        const int rule =
            quadrature->place - data->store->space.first_rule[quadrature->cell.triangle];
        double *cached =
            data->cache +
            (data->first_cached[quadrature->cell.triangle] + axm_at(rule, points)) * (size_t)width;
        if (!data->is_cached)
            axm_sample_rule(data, quadrature, cached, width);
        for (int q = 0; q < points; q++)
            axm_copy(to + axm_at(q, stride), cached + axm_at(q, width), (size_t)width);
    } else if (width > 0) {
        axm_sample_rule(data, quadrature, to, stride);
    }
    const double *moments = axm_particle_moments(data, quadrature->cell.triangle);
    if (moments)
        axm_add_particles(data, moments, quadrature);
}
