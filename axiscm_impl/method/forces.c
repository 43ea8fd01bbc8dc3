/* The forces on conductors and regions, from Maxwell's stress T = m h h - (m h^2 / 2) I.
 *
 * A body's force is the integral of T n over its surface. That is poor at an edge, and misses a
 * sheet's rim altogether. So it is moved into the cells around the body: with w = 1 at the body's
 * vertices and 0 at all others, Gauss's theorem turns it into the integral of -T grad w - w div T.
 * That is the virtual work of the computed field, and about as accurate as its energy. Faces remain
 * only where T jumps. A magnet's poles count among the sources, which make up div T.
 *
 * What acts at a conductor's rim is the conductor's. So a region has w = 0 on the conductors that
 * it touches, and its own cells there take w - 1.
 *
 * The surface lies in a thin film. Between two pieces that is of what they are immersed in, and on
 * a conductor it is of the material beside it, without any remanence. */
#include "method.h"
#include "stress.h"

typedef struct axm_force_job {
    const axiscm_problem *problem;
    const axm_store *store;
    axm_data data;
    axm_quadrature *quadrature;
    axm_stress stress;
    int conductor, region;  /* the body; the other is -1 */
    int material;           /* the region's, or -1 */
    unsigned char *is_held; /* w at each vertex */
    int *baths;
    double *force;
} axm_force_job;

static const axm_filling *axm_filling_in(const axm_force_job *job, int triangle) {
    return axm_filling_of(&job->store->space.domain->materials,
                          job->store->space.mesh.root[triangle]);
}

/* Whether a triangle, or the wall -1 - side, is part of the body. The plane has all the stress
 * beyond the horizon. */
static int axm_is_of_body(const axm_force_job *job, int across) {
    const axm_space *space = &job->store->space;
    const axm_conductors *conductors = &space->domain->conductors;
    if (across < 0 && space->domain->geometry.wall[-1 - across] == AXISCM_HORIZON)
        return job->conductor >= 0 && job->conductor == conductors->plane;
    if (across < 0)
        return job->conductor >= 0 &&
               axm_conductor_of_side(conductors, -1 - across) == job->conductor;
    if (job->material >= 0)
        return axm_filling_in(job, across)->material == job->material;
    return job->region >= 0 &&
           axm_is_in_region(&space->domain->regions, space->mesh.root[across], job->region);
}

static int axm_is_metal(const axm_force_job *job, int across) {
    return across < 0 && job->store->space.domain->geometry.wall[-1 - across] == AXISCM_CONDUCTOR;
}

static void axm_hold_ends(const axm_force_job *job, int slot, unsigned char w) {
    const int *vertex = job->store->space.mesh.vertex + slot - slot % 3;
    job->is_held[vertex[(slot + 1) % 3]] = job->is_held[vertex[(slot + 2) % 3]] = w;
}

static void axm_mark_body(const axm_force_job *job) {
    const axm_mesh *mesh = &job->store->space.mesh;
    memset(job->is_held, 0, (size_t)mesh->vertex_count);
    for (int slot = 0; slot < 3 * mesh->triangle_count; slot++)
        if (axm_is_of_body(job, mesh->neighbour[slot]) || axm_is_of_body(job, slot / 3))
            axm_hold_ends(job, slot, 1);
    for (int slot = 0; job->region >= 0 && slot < 3 * mesh->triangle_count; slot++)
        if (axm_is_metal(job, mesh->neighbour[slot]))
            axm_hold_ends(job, slot, 0);
}

/* The constant of the film between a triangle and its neighbour or wall. A piece with the constant
 * of open space is a hole. Beyond a symmetry wall lies the triangle's image. */
static double axm_film_between(const axm_force_job *job, int t, int across) {
    const axm_space *space = &job->store->space;
    const double around = space->domain->materials.around.constant;
    const int other = across < 0 ? t : across;
    if (axm_is_metal(job, across))
        return axm_filling_in(job, t)->constant;
    if (axm_filling_in(job, t)->constant == around ||
        axm_filling_in(job, other)->constant == around)
        return around;
    const int bath = axm_imax(job->baths[space->mesh.root[t]], job->baths[space->mesh.root[other]]);
    return bath < 0 ? around : axm_constant_of(job->problem, bath);
}

/* The film's stress is taken from outside the body, but from inside at a wall. Returns the weight
 * with which it stands for the cell's own stress, which it does where the two are nearly the same.
 */
static double axm_add_film(axm_force_job *job, int across, axm_face face) {
    const axm_filling *filling = face.cell->filling;
    const int is_inside = axm_is_of_body(job, face.cell->triangle);
    if (is_inside ? across >= 0 : !axm_is_of_body(job, across))
        return 0;
    const double sense = is_inside ? 1 : -1;
    face.weight[0] = face.weight[1] = 1;
    face.film = axm_film_between(job, face.cell->triangle, across);
    face.is_excess = face.film == filling->constant;
    if (!face.is_excess || filling->magnets != 0)
        axm_add_face_stress(&job->stress, &face, sense, job->force);
    return face.is_excess * sense;
}

static void axm_add_faces(axm_force_job *job, int slot) {
    const axm_mesh *mesh = &job->store->space.mesh;
    const axm_cell *cell = &job->quadrature->cell;
    const int t = slot / 3, across = mesh->neighbour[slot], is_inside = axm_is_of_body(job, t);
    axm_face face = {cell,
                     {mesh->vertex[3 * t + (slot + 1) % 3], mesh->vertex[3 * t + (slot + 2) % 3]},
                     {0, 0},
                     0,
                     0};
    if (across >= 0 && axm_is_of_body(job, across) == is_inside &&
        axm_fill_alike(cell->filling, axm_filling_in(job, across)))
        return;
    const double offset = axm_add_film(job, across, face) - is_inside;
    for (int i = 0; i < 2; i++)
        face.weight[i] = job->is_held[face.ends[i]] + offset;
    if (!axm_is_zero(face.weight, 2))
        axm_add_face_stress(&job->stress, &face, 1, job->force);
}

/* Takes the divergence of a magnet's remanence from the data's g. */
static void axm_add_poles(const axm_force_job *job) {
    axm_quadrature *quadrature = job->quadrature;
    const int channels = quadrature->channels;
    const double *less = axm_remanence_sources(&job->data, quadrature);
    for (int q = 0; q < quadrature->cell.element->points; q++)
        for (int c = 0; c < channels; c++)
            quadrature->data[4 * q * channels + c] += less[4 * q * channels + c];
}

/* Adds the integral of -T grad w + share w div T over the quadrature's cell. */
static void axm_add_cell(axm_force_job *job, const double w[3], double share) {
    axm_quadrature *quadrature = job->quadrature;
    const int has_poles = share < 0 && quadrature->cell.filling->magnets != 0;
    const int has_sources = has_poles || job->data.first < job->data.last;
    for (int rule = 0; rule < quadrature->cell.rule_count; rule++) {
        axm_quadrature_place(quadrature, rule);
        axm_data_fill(&job->data, quadrature);
        if (has_poles)
            axm_add_poles(job);
        for (int q = 0; q < quadrature->cell.element->points; q++) {
            const double *lambda = quadrature->rule->lambda + axm_at(q, 3),
                         volume = quadrature->weight[q] * quadrature->rz[axm_at(q, 2)];
            const axm_metric *metric = axm_metric_at(quadrature, q);
            double normal[2];
            for (int i = 0; i < 2; i++)
                normal[i] = -volume * ((w[1] - w[0]) * metric->gradient[0][i] +
                                       (w[2] - w[0]) * metric->gradient[1][i]);
            axm_read_stress(&job->stress, &quadrature->cell, lambda);
            if (has_poles)
                axm_leave_out_remanence(&job->stress);
            axm_add_traction(&job->stress, normal, job->force);
            if (has_sources)
                axm_add_source_force(
                    &job->stress, quadrature->data + axm_at(q, 4 * quadrature->channels),
                    share * volume * (w[0] * lambda[0] + w[1] * lambda[1] + w[2] * lambda[2]),
                    job->force);
        }
    }
}

static void axm_find_stress_force(axm_force_job *job) {
    const axm_space *space = &job->store->space;
    axm_mark_body(job);
    for (int t = 0; t < space->mesh.triangle_count; t++) {
        const int *v = space->mesh.vertex + axm_at(t, 3);
        const int is_inside = axm_is_of_body(job, t);
        int is_near = is_inside;
        for (int i = 0; i < 3; i++)
            is_near |= job->is_held[v[i]] || axm_is_of_body(job, space->mesh.neighbour[3 * t + i]);
        if (!is_near)
            continue;
        axm_cell_of(space, t, &job->quadrature->cell);
        double w[3];
        for (int i = 0; i < 3; i++)
            w[i] = job->is_held[job->quadrature->cell.vertex[i]] - is_inside;
        if (!axm_is_zero(w, 3))
            axm_add_cell(job, w, -1);
        for (int slot = 3 * t; slot < 3 * t + 3; slot++)
            axm_add_faces(job, slot);
    }
    axm_finish_force(&job->stress, job->force);
}

/* The force g h + f x d on a region's own sources. */
static axiscm_status axm_find_source_force(axm_call *call, axm_force_job job, axiscm_problem *alone,
                                           axiscm_region *regions) {
    const axm_mark mark = axm_here(call->arena);
    const double whole[3] = {1, 1, 1};
    regions[job.region].source = job.problem->regions[job.region].source;
    call->problem = alone;
    const axiscm_status status = axm_data_make(call, job.store, 0, &job.data);
    call->problem = job.problem;
    for (int t = 0; status == AXISCM_OK && job.data.first < job.data.last &&
                    t < job.store->space.mesh.triangle_count;
         t++) {
        if (axm_is_of_body(&job, t)) {
            axm_cell_of(&job.store->space, t, &job.quadrature->cell);
            axm_add_cell(&job, whole, 1);
        }
    }
    regions[job.region].source = alone->source;
    axm_release(call->arena, mark);
    return status;
}

/* Sets the job's material, and returns whether its region has that or a magnet. */
static int axm_region_is_solid(axm_force_job *job) {
    int is_magnet = 0;
    for (int i = 0; i < job->problem->material_count; i++)
        job->material = job->problem->materials[i].region == job->region ? i : job->material;
    for (int i = 0; i < job->problem->magnet_count; i++)
        is_magnet |= job->problem->magnets[i].region == job->region;
    return is_magnet || job->material >= 0;
}

axiscm_status axm_find_forces(axm_call *call, const axm_store *store, double *forces) {
    axiscm_arena *arena = call->arena;
    const axm_mark mark = axm_here(arena);
    const axm_domain *domain = store->space.domain;
    axm_force_job job;
    axiscm_problem alone;
    job.problem = call->problem;
    job.store = store;
    job.is_held = AXM_SCRATCH_RAW(arena, unsigned char, store->space.mesh.vertex_count);
    job.quadrature = axm_quadratures_make(arena, &store->space, 1, store->channels);
    axiscm_region *regions = axm_empty_problem(arena, call->problem, &alone);
    AXM_TRY(axm_stress_make(arena, store, &job.stress));
    AXM_TRY(axm_data_make(call, store, 0, &job.data));
    AXM_TRY(axm_find_baths(arena, call->problem, domain, &job.baths));
    axm_zero(forces, axm_at(axm_body_count(domain), AXM_FORCE_ROW));
    for (int body = 0; body < axm_body_count(domain); body++) {
        AXM_TRY(axm_tell(arena, &call->runner, "forces", (double)body / axm_body_count(domain)));
        job.conductor = body < domain->conductors.count ? body : -1;
        job.region = axm_imax(body - domain->conductors.count, -1);
        job.material = -1;
        job.force = forces + axm_at(body, AXM_FORCE_ROW);
        if (job.conductor >= 0 || axm_region_is_solid(&job))
            axm_find_stress_force(&job);
        else
            AXM_TRY(axm_find_source_force(call, job, &alone, regions));
    }
    if (domain->conductors.plane >= 0 && axm_has_applied(call->problem))
        forces[domain->conductors.plane * AXM_FORCE_ROW + 2] = HUGE_VAL;
    axm_release(arena, mark);
    return AXISCM_OK;
}
