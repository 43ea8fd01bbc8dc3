/* Point charges as moments of the basis, and so as a density.
 *
 * A particle gives the cell that holds it the density g = p(r, z) / r, with p the polynomial of the
 * elements' order for which the integral of g w r dr dz is q w at the particle, for every such
 * polynomial w. So the charge is kept exactly, the load is q div F at the particle to the accuracy
 * of the elements, and the rest of the library sees an ordinary source. In a bent cell p is also
 * divided by the factor by which the map stretches areas. */
#include "data.h"

typedef struct axm_deposit_job {
    const axm_store *store;
    const axiscm_particles *particles;
    size_t first;
    int count, workers;
    int *cell_of; /* of each particle of this round, or -1 */
    int *head;    /* each cell's first particle, if it has any in this round */
    int *next;    /* the next particle in the same cell, or -1 */
    double *work;
    double *moments;
} axm_deposit_job;

/* A worker's room: for a block's basis and channels. */
static size_t axm_deposit_room(const axm_store *store) {
    const int n = store->space.element.basis.count, channels = store->channels;
    return axm_at(AXM_BLOCK, n + channels);
}

static double *axm_deposit_work(const axm_deposit_job *job, int worker) {
    return job->work + (size_t)worker * axm_deposit_room(job->store);
}

static double *axm_cell_moments(const axm_deposit_job *job, int triangle) {
    const axm_store *store = job->store;
    return job->moments + axm_at(store->space.first_row[triangle], store->channels);
}

static void axm_locate_share(void *context, int worker) {
    const axm_deposit_job *job = (const axm_deposit_job *)context;
    const double z_origin = job->store->space.domain->geometry.z_origin;
    for (int i = job->count * worker / job->workers; i < job->count * (worker + 1) / job->workers;
         i++) {
        const size_t particle = job->first + (size_t)i;
        const double *x = job->particles->x + 3 * particle;
        job->cell_of[i] =
            axm_finite(job->particles->charge[particle])
                ? axm_locate(job->store->locator, sqrt(x[0] * x[0] + x[1] * x[1]), x[2] - z_origin)
                : -1;
    }
}

/* Adds the particles of a cell's list from i on, a block at a time: the moments grow by the
 * product of basis[function][particle] and t[particle][channel]. */
static void axm_deposit_cell(const axm_deposit_job *job, int triangle, int i, double *work) {
    const axm_space *space = &job->store->space;
    const int n = axm_element_of(space, triangle)->basis.count, channels = job->store->channels;
    double *phi = work + axm_at(AXM_BLOCK, channels);
    axm_cell cell;
    axm_cell_of(space, triangle, &cell);
    while (i >= 0) {
        axm_block block = {&cell, 0, {{0}}};
        for (double *t = work; i >= 0 && block.count < AXM_BLOCK; i = job->next[i], t += channels) {
            const double *x = job->particles->x + 3 * (job->first + (size_t)i);
            const double r = sqrt(x[0] * x[0] + x[1] * x[1]), inverse = r > 0 ? 1 / r : 0;
            const double factor = job->particles->charge[job->first + (size_t)i];
            const double rz[2] = {r, x[2] - space->domain->geometry.z_origin};
            double lambda[3], flat[2] = {rz[0], rz[1]};
            if (cell.bend)
                axm_unbend(cell.bend, rz, flat);
            axm_cell_lambda(&cell, flat[0], flat[1], lambda);
            axm_block_add(&block, lambda);
            /* On the axis a charge is symmetric: cosine = sine = 0 leaves mode 0 alone. */
            axm_phase phase = axm_phase_start(x[0] * inverse, x[1] * inverse);
            phase.c *= factor;
            t[0] = factor * (1 / AXM_SQRT_2PI);
            for (int c = 1; c < channels; c += 2) {
                axm_phase_next(&phase);
                t[c] = phase.c;
                t[c + 1] = phase.s;
            }
        }
        axm_block_basis(&block, phi);
        axm_gemm(AXM_ADD, n, channels, block.count, axm_rows_of(phi, block.count), work, channels,
                 axm_cell_moments(job, triangle), channels);
    }
}

/* Each cell belongs to one worker, which adds its particles in their order. */
static void axm_deposit_share(void *context, int worker) {
    const axm_deposit_job *job = (const axm_deposit_job *)context;
    for (int i = 0; i < job->count; i++) {
        const int triangle = job->cell_of[i];
        if (triangle >= 0 && job->head[triangle] == i && triangle % job->workers == worker)
            axm_deposit_cell(job, triangle, i, axm_deposit_work(job, worker));
    }
}

/* Makes the lists of the cells that hold a particle of this round. */
static void axm_list_particles(const axm_deposit_job *job) {
    for (int i = 0; i < job->count; i++)
        if (job->cell_of[i] >= 0)
            job->head[job->cell_of[i]] = -1;
    for (int i = job->count - 1; i >= 0; i--) {
        if (job->cell_of[i] >= 0) {
            job->next[i] = job->head[job->cell_of[i]];
            job->head[job->cell_of[i]] = i;
        }
    }
}

static axiscm_status axm_flag_particles(axiscm_arena *arena, const axm_deposit_job *job) {
    const axiscm_particles *particles = job->particles;
    for (int i = 0; i < job->count; i++) {
        const size_t particle = job->first + (size_t)i;
        const int is_lost = job->cell_of[i] < 0;
        const double *x = particles->x + 3 * particle;
        if (is_lost && !particles->flags &&
            axm_is_far(job->store, hypot(x[0], x[1]),
                       x[2] - job->store->space.domain->geometry.z_origin))
            return AXM_REFUSE(arena, AXISCM_INPUT_PARTICLE,
                              particle <= INT_MAX ? (int)particle : -1, -1,
                              "particle %zu, at (%g, %g, %g), has left the part of open space that "
                              "is meshed: solve with a larger reach",
                              particle + 1, x[0], x[1], x[2]);
        if (is_lost && !(particles->flags && axm_is_finite_particle(particles, particle)))
            return axm_refuse_particle(arena, particles, particle);
        if (particles->flags)
            particles->flags[particle] = (unsigned char)(is_lost ? AXISCM_OUTSIDE : AXISCM_OK);
    }
    return AXISCM_OK;
}

static axiscm_status axm_deposit_rounds(axm_call *call, axm_deposit_job *job) {
    const size_t total = job->particles->count;
    AXM_TRY(axm_check_particle_arrays(call));
    for (; job->first < total; job->first += AXM_PARTICLES_A_ROUND) {
        const size_t left = total - job->first;
        job->count = left < AXM_PARTICLES_A_ROUND ? (int)left : AXM_PARTICLES_A_ROUND;
        AXM_TRY(
            axm_tell(call->arena, &call->runner, "depositing", (double)job->first / (double)total));
        axm_fork(&call->runner, job->workers, axm_locate_share, job);
        AXM_TRY(axm_flag_particles(call->arena, job));
        axm_list_particles(job);
        axm_fork(&call->runner, job->workers, axm_deposit_share, job);
    }
    return AXISCM_OK;
}

axiscm_status axm_deposit(axm_call *call, const axm_store *store, double *moments) {
    axiscm_arena *arena = call->arena;
    const axm_mark mark = axm_here(arena);
    const int workers = call->runner.workers;
    const size_t size =
        axm_at(store->space.first_row[store->space.mesh.triangle_count], store->channels);
    axm_deposit_job job = {store,  &call->problem->particles, 0, 0, workers, NULL, NULL, NULL, NULL,
                           moments};
    job.cell_of = AXM_SCRATCH_RAW(arena, int, AXM_PARTICLES_A_ROUND);
    job.next = AXM_SCRATCH_RAW(arena, int, AXM_PARTICLES_A_ROUND);
    job.head = AXM_SCRATCH_RAW(arena, int, store->space.mesh.triangle_count);
    job.work = AXM_SCRATCH_RAW(arena, double, axm_times((size_t)workers, axm_deposit_room(store)));
    AXM_TRY(arena->internal.status);
    if (moments) {
        axm_zero(moments, size);
        AXM_TRY(axm_deposit_rounds(call, &job));
        AXM_TRY(axm_sum_ranks(call, size, moments));
    }
    axm_release(arena, mark);
    return AXISCM_OK;
}
