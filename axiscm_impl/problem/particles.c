/* Point charges as a density.
 *
 * A particle gives the cell that holds it the density g = p(r, z) / r, with p the polynomial of the
 * elements' order for which the integral of g w r dr dz is q w at the particle, for every such
 * polynomial w. So the charge is kept exactly, the load is q div F at the particle to the accuracy
 * of the elements, and the rest of the library sees an ordinary source. */
#include "../mode/block.h"
#include "solution.h"

enum { AXM_PARTICLES_A_ROUND = 4096 };

typedef struct axm_deposit_job {
    const axm_solution *solution;
    const axiscm_particles *particles;
    size_t first;
    int count, workers;
    int *cell_of;    /* of each particle of this round, or -1 */
    int *head;       /* each cell's first particle, if it has any in this round */
    int *next;       /* the next particle in the same cell, or -1 */
    double *inverse; /* minus the inverse of the reference triangle's mass matrix */
    double *work;
    double *density;
} axm_deposit_job;

/* A worker's room: for a block's basis and channels, or for a cell's moments. */
static size_t axm_deposit_room(const axm_solution *solution) {
    const int n = solution->space.element.basis.count, channels = solution->channels;
    return axm_at(n + AXM_BLOCK, channels + AXM_BLOCK);
}

static double *axm_deposit_work(const axm_deposit_job *job, int worker) {
    return job->work + (size_t)worker * axm_deposit_room(job->solution);
}

static inline int axm_is_finite_particle(const axiscm_particles *particles, size_t i) {
    const double *x = particles->x + 3 * i;
    return axm_finite(particles->charge[i]) && axm_finite(x[0]) && axm_finite(x[1]) &&
           axm_finite(x[2]);
}

static double *axm_cell_density(const axm_deposit_job *job, int triangle) {
    const axm_solution *solution = job->solution;
    return job->density +
           axm_at(triangle, solution->space.element.basis.count) * (size_t)solution->channels;
}

static void axm_locate_share(void *context, int worker) {
    const axm_deposit_job *job = (const axm_deposit_job *)context;
    const double z_origin = job->solution->space.domain->geometry.z_origin;
    for (int i = job->count * worker / job->workers; i < job->count * (worker + 1) / job->workers;
         i++) {
        const size_t particle = job->first + (size_t)i;
        const double *x = job->particles->x + 3 * particle;
        job->cell_of[i] = axm_finite(job->particles->charge[particle])
                              ? axm_locate(job->solution->locator, sqrt(x[0] * x[0] + x[1] * x[1]),
                                           x[2] - z_origin)
                              : -1;
    }
}

/* Adds the particles of a cell's list from i on, a block at a time: the moments grow by the
 * product of basis[function][particle] and t[particle][channel]. */
static void axm_deposit_cell(const axm_deposit_job *job, int triangle, int i, double *work) {
    const axm_space *space = &job->solution->space;
    const int n = space->element.basis.count, channels = job->solution->channels;
    double *phi = work + axm_at(AXM_BLOCK, channels);
    axm_cell cell;
    axm_cell_of(space, triangle, &cell);
    const double scale = -1 / cell.jacobian;
    while (i >= 0) {
        axm_block block = {&cell, 0, {{0}}};
        for (double *t = work; i >= 0 && block.count < AXM_BLOCK; i = job->next[i], t += channels) {
            const double *x = job->particles->x + 3 * (job->first + (size_t)i);
            const double r = sqrt(x[0] * x[0] + x[1] * x[1]), inverse = r > 0 ? 1 / r : 0;
            const double factor = scale * job->particles->charge[job->first + (size_t)i];
            double lambda[3];
            axm_cell_lambda(&cell, r, x[2] - space->domain->geometry.z_origin, lambda);
            axm_block_add(&block, lambda);
            /* On the axis a charge is symmetric: cosine = sine = 0 leaves mode 0 alone. */
            axm_harmonic h = axm_harmonic_start(x[0] * inverse, x[1] * inverse);
            h.c *= factor;
            t[0] = factor * (1 / AXM_SQRT_2PI);
            for (int c = 1; c < channels; c += 2) {
                axm_harmonic_next(&h);
                t[c] = h.c;
                t[c + 1] = h.s;
            }
        }
        axm_block_basis(&space->element.basis, &block, phi);
        axm_gemm(AXM_ADD, n, channels, block.count, axm_rows_of(phi, block.count), work, channels,
                 axm_cell_density(job, triangle), channels);
    }
}

/* Each cell belongs to one worker, who adds its particles in their order. */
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

/* From minus the moments to the polynomial's coefficients. */
static void axm_invert_share(void *context, int worker) {
    const axm_deposit_job *job = (const axm_deposit_job *)context;
    const axm_space *space = &job->solution->space;
    const int n = space->element.basis.count, channels = job->solution->channels;
    double *moments = axm_deposit_work(job, worker);
    for (int t = worker; t < space->mesh.triangle_count; t += job->workers) {
        axm_copy(moments, axm_cell_density(job, t), axm_at(n, channels));
        axm_gemm(AXM_SET, n, channels, n, axm_rows_of(job->inverse, n), moments, channels,
                 axm_cell_density(job, t), channels);
    }
}

static void axm_invert_reference_mass(const axm_element *element, double *weighted,
                                      double *inverse) {
    const int n = element->basis.count;
    for (int q = 0; q < element->points; q++)
        for (int i = 0; i < n; i++)
            weighted[q * n + i] = element->whole.weight[q] * element->whole.jets[3 * q * n + i];
    axm_gemm(AXM_SET, n, n, element->points, axm_transpose_of(element->whole.jets, 3 * n), weighted,
             n, inverse, n);
    axm_sweep(n, n, inverse);
}

static axiscm_status axm_refuse_particle(axiscm_arena *arena, const axiscm_particles *particles,
                                         size_t i) {
    const double *x = particles->x + 3 * i;
    const int is_finite = axm_is_finite_particle(particles, i);
    return AXM_REFUSE(arena, AXISCM_INPUT_PARTICLE, i <= INT_MAX ? (int)i : -1, -1,
                      "particle %zu, of charge %g at (%g, %g, %g), %s", i + 1, particles->charge[i],
                      x[0], x[1], x[2], is_finite ? "is outside the domain" : "is NaN or infinite");
}

/* Apart from the descriptor's other checks, since one rank alone can fail it. */
static axiscm_status axm_check_particle_arrays(const axm_call *call) {
    const axiscm_particles *particles = &call->problem->particles;
    if (particles->count == 0 || (particles->x && particles->charge))
        return AXISCM_OK;
    return AXM_FAIL(call->arena, AXISCM_BAD_INPUT,
                    "particles has a count, but its x or its charge is NULL");
}

static axiscm_status axm_flag_particles(axiscm_arena *arena, const axm_deposit_job *job) {
    const axiscm_particles *particles = job->particles;
    for (int i = 0; i < job->count; i++) {
        const size_t particle = job->first + (size_t)i;
        const int is_lost = job->cell_of[i] < 0;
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

axiscm_status axm_deposit(axm_call *call, const axm_solution *solution, double *density) {
    axiscm_arena *arena = call->arena;
    const axm_mark mark = axm_here(arena);
    const axm_element *element = &solution->space.element;
    const int n = element->basis.count, workers = call->runner.workers;
    const size_t size = axm_at(solution->space.mesh.triangle_count, n) * (size_t)solution->channels;
    axm_deposit_job job = {
        solution, &call->problem->particles, 0, 0, workers, NULL, NULL, NULL, NULL, NULL, density};
    job.cell_of = AXM_SCRATCH_RAW(arena, int, AXM_PARTICLES_A_ROUND);
    job.next = AXM_SCRATCH_RAW(arena, int, AXM_PARTICLES_A_ROUND);
    job.head = AXM_SCRATCH_RAW(arena, int, solution->space.mesh.triangle_count);
    job.inverse = AXM_SCRATCH_RAW(arena, double, axm_at(n + element->points, n));
    job.work =
        AXM_SCRATCH_RAW(arena, double, axm_times((size_t)workers, axm_deposit_room(solution)));
    if (!job.cell_of || !job.next || !job.head || !job.inverse || !job.work)
        return AXISCM_NO_MEMORY;
    if (density) {
        axm_zero(density, size);
        AXM_TRY(axm_deposit_rounds(call, &job));
        AXM_TRY(axm_sum_ranks(call, size, density));
        axm_invert_reference_mass(element, job.inverse + axm_at(n, n), job.inverse);
        axm_fork(&call->runner, workers, axm_invert_share, &job);
    }
    axm_release(arena, mark);
    return AXISCM_OK;
}

/* Whether the deposit will flag and skip a particle. There is no mesh yet, so this asks the walls:
 * a ray from outside crosses an even number of them, and a particle within the slack is kept. */
static int axm_is_skipped(const axiscm_particles *particles, size_t i,
                          const axm_geometry *geometry) {
    if (!particles->flags)
        return 0;
    const double *x = particles->x + 3 * i;
    const double p[2] = {sqrt(x[0] * x[0] + x[1] * x[1]), x[2] - geometry->z_origin};
    int is_outside = 1;
    for (int side = 0; side < geometry->vertex_count; side++) {
        const double *a = geometry->rz + axm_at(side, 2);
        const double *b = geometry->rz + axm_at(geometry->next[side], 2);
        if ((a[1] > p[1]) != (b[1] > p[1]))
            is_outside ^= p[0] < a[0] + (p[1] - a[1]) / (b[1] - a[1]) * (b[0] - a[0]);
    }
    for (int side = 0; is_outside && side < geometry->vertex_count; side++)
        if (axm_segment_distance(p, geometry->rz + axm_at(side, 2),
                                 geometry->rz + axm_at(geometry->next[side], 2)) <= geometry->slack)
            return 0;
    return is_outside;
}

axiscm_status axm_survey_particles(axm_call *call, const axm_geometry *geometry, axm_swarm *swarm) {
    enum { NODES_A_CLEARANCE = 8, MOST_NODES = 1000000 };
    const axiscm_particles *particles = &call->problem->particles;
    double sums[4] = {0, 0, 0, 0}; /* how many, their charge, its size, how many off the axis */
    memset(swarm, 0, sizeof *swarm);
    AXM_TRY(axm_check_particle_arrays(call));
    for (size_t i = 0; i < particles->count; i++) {
        const double *x = particles->x + 3 * i;
        if (!axm_is_finite_particle(particles, i))
            return axm_refuse_particle(call->arena, particles, i);
        if (axm_is_skipped(particles, i, geometry))
            continue;
        sums[0]++;
        sums[1] += particles->charge[i];
        sums[2] += fabs(particles->charge[i]);
        sums[3] += x[0] != 0 || x[1] != 0;
    }
    AXM_TRY(axm_sum_ranks(call, 4, sums));
    if (sums[0] == 0)
        return AXISCM_OK;

    axm_grid *grid = &swarm->grid;
    axm_copy(swarm->charge, sums + 1, 2);
    swarm->clearance = particles->clearance > 0 ? particles->clearance : sqrt(geometry->area) / 5;
    axm_grid_lay(geometry, swarm->clearance / (double)NODES_A_CLEARANCE, MOST_NODES, grid);
    const int nodes = grid->size[0] * grid->size[1];
    grid->distance = AXM_KEEP(call->arena, double, nodes);
    if (!grid->distance)
        return AXISCM_NO_MEMORY;
    for (size_t i = 0; i < particles->count; i++) {
        const double *x = particles->x + 3 * i, r = sqrt(x[0] * x[0] + x[1] * x[1]);
        if (!axm_is_skipped(particles, i, geometry))
            grid->distance[axm_grid_node(grid, r, x[2] - geometry->z_origin)] = 1;
    }
    AXM_TRY(axm_sum_ranks(call, (size_t)nodes, grid->distance));
    for (int node = 0; node < nodes && sums[3] > 0; node++)
        if (grid->distance[node] != 0)
            swarm->radius = axm_max(swarm->radius,
                                    grid->origin[0] + (node % grid->size[0] + 0.5) * grid->spacing);
    axm_grid_spread(grid);
    return AXISCM_OK;
}

int axm_is_near_particles(const axm_swarm *swarm, const axm_mesh *mesh, int triangle) {
    double rz[2];
    if (!swarm->grid.distance)
        return 0;
    axm_centroid(mesh, triangle, rz);
    const double size = axm_longest_edge(mesh, triangle);
    const double distance = axm_grid_distance(&swarm->grid, rz[0], rz[1]);
    return distance < axm_max(swarm->clearance - 0.5 * size, 0.7 * size + swarm->grid.spacing);
}
