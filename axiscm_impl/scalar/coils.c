/* The coils' linked fluxes and inductances.
 *
 * Each winding is solved for alone, with the factors at hand. The flux of a field that a winding f
 * links is the integral of f . A. For f_theta in mode 0 that is the winding's load times the stream
 * function. For the rest it is the integral of T . B, where T is any field whose curl is f: the
 * winding's w, and in mode 0 its swirl. */
#include "steps.h"

/* What is needed of one field: that of a coil at unit current, or the problem's own. */
typedef struct axm_linked {
    double scale;      /* from what was solved to that */
    double *stream;    /* [row] */
    double *load;      /* a coil's on the stream function */
    axm_values values; /* their vector is NULL if there is nothing but the stream function */
} axm_linked;

typedef struct axm_coil_job {
    const axiscm_problem *problem;
    axm_parts *parts;
    const axm_store *store;
    axm_linked *fields; /* the coils', then the problem's */
    axiscm_problem alone;
    axiscm_region *regions; /* those of `alone` */
    double density;         /* of an even winding, as its mode 0 */
    int coil;
    axm_data data;
    double *fluxes; /* that the coil links of each field */
} axm_coil_job;

static void axm_even_winding(int k, double r, double z, double f[6], void *user) {
    (void)k, (void)r, (void)z;
    f[2] = *(const double *)user;
}

/* Makes `alone` the problem of one winding. */
static void axm_choose_winding(axm_coil_job *job, int index) {
    const axiscm_coil *coil = &job->problem->coils[index];
    axiscm_source *source = &job->regions[coil->region].source;
    job->regions[job->problem->coils[job->coil].region].source = job->alone.source;
    job->coil = index;
    if (coil->turns != 0) {
        job->density = AXM_SQRT_2PI * coil->turns /
                       axm_contour_area(&job->store->space.domain->geometry.regions[coil->region]);
        source->curl_mode = axm_even_winding;
        source->user = &job->density;
    } else {
        *source = job->problem->regions[coil->region].source;
        source->div = NULL;
        source->div_points = NULL;
        source->div_mode = NULL;
    }
}

static void axm_take_stream(const axm_parts *parts, const double *vector, double *stream) {
    for (int row = 0; row < parts->space.row_count; row++)
        stream[row] =
            vector[axm_at(row, parts->columns) + (size_t)axm_first_column(parts, AXM_STREAM_PART)];
}

static axiscm_status axm_solve_winding(axm_call *call, axm_passes passes, axm_coil_job *job) {
    const axiscm_coil *coil = &job->problem->coils[job->coil];
    const axm_parts *parts = job->parts;
    axm_linked *field = &job->fields[job->coil];
    field->scale = coil->turns != 0 ? 1 : 1 / coil->current;
    field->stream = AXM_SCRATCH_RAW(call->arena, double, parts->space.row_count);
    field->load = AXM_SCRATCH_RAW(call->arena, double, parts->space.row_count);
    if (coil->turns == 0 && (parts->modes > 1 || parts->list[0] == AXM_SWIRL_PART))
        AXM_TRY(axm_values_make(call->arena, AXM_TEMPORARY, job->store, &field->values));
    AXM_TRY(call->arena->internal.status);
    const axm_mark mark = axm_here(call->arena);
    axm_scalar_solve solve;
    AXM_TRY(axm_begin_solve(call, job->parts, job->store, 1, &solve));
    axm_take_stream(parts, solve.residual, field->load);
    AXM_TRY(axm_run_passes(call, passes, &solve));
    axm_take_stream(parts, solve.vector, field->stream);
    if (field->values.vector)
        AXM_TRY(axm_finish_solve(call, &solve, &field->values));
    axm_release(call->arena, mark);
    return AXISCM_OK;
}

static int axm_links_nothing(void *context, axm_quadrature *quadrature, double *sums,
                             double *load) {
    const axm_coil_job *job = (const axm_coil_job *)context;
    (void)sums, (void)load;
    const axm_space *space = quadrature->space;
    return job->parts->list[0] != AXM_SWIRL_PART &&
           !axm_is_in_region(&space->domain->regions, space->mesh.root[quadrature->cell.triangle],
                             job->problem->coils[job->coil].region);
}

static void axm_channels_of(const axm_coil_job *job, int field, const axm_quadrature *quadrature,
                            int q, double *u) {
    const axm_store store = axm_store_with(job->store, job->fields[field].values.vector);
    axm_store_channels(&store, &quadrature->cell, quadrature->rule->lambda + axm_at(q, 3), 0,
                       store.channels, u);
}

static void axm_add_linked(void *context, axm_quadrature *quadrature, double *sums,
                           double *unused) {
    const axm_coil_job *job = (const axm_coil_job *)context;
    const int channels = quadrature->channels;
    double *b = quadrature->jets;
    (void)unused;
    axm_data_fill(&job->data, quadrature);
    for (int q = 0; q < quadrature->cell.element->points; q++) {
        const double r = quadrature->rz[axm_at(q, 2)],
                     *f = quadrature->data + axm_at(4 * q + 1, channels);
        axm_channels_of(job, job->coil, quadrature, q, b);
        const double swirl = b[1] / quadrature->cell.filling->constant;
        for (int j = 0; j <= job->problem->coil_count; j++) {
            if (!job->fields[j].values.vector)
                continue;
            axm_channels_of(job, j, quadrature, q, b);
            double product = swirl * b[1];
            for (int c = 1; c < channels; c++)
                product += r / axm_mode_of(c) *
                           (f[c] * b[3 * c + 2] - f[2 * channels + c] * b[axm_at(c, 3)]);
            sums[j] += quadrature->weight[q] * r * product;
        }
    }
}

static void axm_gather_linked(void *context, int triangle, const double *sums) {
    const axm_coil_job *job = (const axm_coil_job *)context;
    (void)triangle;
    for (int j = 0; j <= job->problem->coil_count; j++)
        job->fluxes[j] += sums[j];
}

static axiscm_status axm_find_linked(axm_call *call, axm_coil_job *job) {
    const axm_mark mark = axm_here(call->arena);
    const axm_linked *own = &job->fields[job->coil];
    const int count = job->problem->coil_count + 1;
    for (int j = 0; j < count; j++)
        axm_dots(1, job->parts->space.row_count, 1, own->load, job->fields[j].stream,
                 job->parts->space.row_count, &job->fluxes[j]);
    if (own->values.vector) {
        axm_integrand integrand =
            axm_integrand_make("coils", job->store->channels, axm_add_linked, job);
        integrand.sum_count = (size_t)count;
        integrand.shortcut = axm_links_nothing;
        integrand.gather = axm_gather_linked;
        AXM_TRY(axm_data_make(call, job->store, 0, &job->data));
        AXM_TRY(axm_integrate(call, &job->store->space, &integrand));
    }
    for (int j = 0; j < count; j++)
        job->fluxes[j] *= own->scale * job->fields[j].scale;
    axm_release(call->arena, mark);
    return AXISCM_OK;
}

/* The call's problem is `alone` here. The matrix is made symmetric to the bit. */
static axiscm_status axm_link_coils(axm_call *call, axm_passes passes, axm_coil_job *job,
                                    double *coils) {
    const int count = job->problem->coil_count;
    double *matrix = coils + count;
    for (int i = 0; i < count; i++) {
        axm_choose_winding(job, i);
        AXM_TRY(axm_solve_winding(call, passes, job));
    }
    for (int i = 0; i < count; i++) {
        axm_choose_winding(job, i);
        AXM_TRY(axm_find_linked(call, job));
        coils[i] = job->fluxes[count];
        axm_copy(matrix + axm_at(i, count), job->fluxes, (size_t)count);
        for (int j = 0; j < i; j++)
            matrix[i * count + j] = matrix[j * count + i] =
                (matrix[i * count + j] + matrix[j * count + i]) / 2;
    }
    return AXISCM_OK;
}

axiscm_status axm_report_coils(axm_call *call, axm_passes passes, const axm_scalar_solve *solve,
                               axm_values *values) {
    axiscm_arena *arena = call->arena;
    const axm_mark mark = axm_here(arena);
    const int count = call->problem->coil_count;
    if (count == 0)
        return AXISCM_OK;
    axm_coil_job job;
    memset(&job, 0, sizeof job);
    job.problem = call->problem;
    job.parts = solve->parts;
    job.store = solve->data.store;
    job.regions = axm_empty_problem(arena, call->problem, &job.alone);
    job.fields = AXM_SCRATCH(arena, axm_linked, count + 1);
    job.fluxes = AXM_SCRATCH(arena, double, count + 1);
    const axm_linked whole = {1, AXM_SCRATCH_RAW(arena, double, solve->parts->space.row_count),
                              NULL, *values};
    if (!job.regions || !job.fields || !job.fluxes || !whole.stream)
        return AXISCM_NO_MEMORY;
    axm_take_stream(solve->parts, solve->vector, whole.stream);
    job.fields[count] = whole;
    call->problem = &job.alone;
    const axiscm_status status = axm_link_coils(call, passes, &job, values->coils);
    call->problem = job.problem;
    axm_release(arena, mark);
    return status;
}
