/* a_k on the regular space, and the projection away from that space.
 *
 * If a_0 has a kernel, every space is narrowed to the fields that drive no port. a_0 is definite on
 * those, and the regular ones among them lack as many dimensions as before. */
#include "paper.h"

typedef struct axm_regular_job {
    axm_kernel *kernel;
    int count;
    double *vector;
} axm_regular_job;

static axiscm_status axm_prepare_kernel(void *context, axm_bench *bench, int k) {
    (void)k;
    return axm_find_harmonic(bench, (axm_kernel *)context);
}

static axiscm_status axm_factor_mode(axm_call *call, const axm_space *space, int k,
                                     const unsigned char *held, axm_kernel *kernel,
                                     axm_system *system) {
    axm_system_options options;
    memset(&options, 0, sizeof options);
    options.first_mode = k;
    options.last_mode = k + 1;
    options.keep = 1;
    options.iterative = call->problem->solver == AXISCM_CG;
    options.max_iterations = call->problem->max_iterations;
    options.has_kernel = kernel->count > 0;
    options.held = held;
    AXM_TRY(axm_system_make(call->arena, &call->runner, space, &options, system));
    return axm_for_each_mode(call->arena, &call->runner, system, axm_prepare_kernel, kernel);
}

/* A port's flux or circulation has a term in g or f_theta (see ports.c). With div u and curl u in
 * their place it is a functional of u alone, and these are the data whose load is that term. */
static void axm_fill_port_terms(const void *context, int worker, int triangle, axm_patch *patch) {
    const axm_setting *setting = (const axm_setting *)context;
    const axm_circuits *circuits = &setting->circuits;
    axm_hats hats;
    (void)worker;
    axm_coarse_hats(patch->space, triangle, &hats);
    for (int q = 0; q < patch->space->element.points; q++) {
        const double *rz = patch->rz + axm_at(q, 2);
        double *g = patch->data + axm_at(q, 4 * patch->channels);
        double *f_theta = g + axm_at(2, patch->channels);
        for (int port = circuits->free_end; port < circuits->port_count; port++) {
            double w = 0;
            for (int i = 0; i < 3; i++)
                if (axm_port_weight(&setting->domain, circuits, port, hats.vertex[i]))
                    w += axm_hat_value(&hats, i, rz);
            if (circuits->ports[port].kind == AXM_FLUX)
                g[port] = -AXM_SQRT_2PI * w;
            else
                f_theta[port] = -w / (AXM_SQRT_2PI * rz[0]);
        }
    }
}

/* Each port's functional that vanishes without electrodes: P up to free_end, and then F. */
static axiscm_status axm_find_idle_functionals(axm_call *call, axm_solution *solution,
                                               double *functionals) {
    const axm_mark mark = axm_here(call->arena);
    const axm_space *space = &solution->space;
    const int count = solution->kernel.count, free_end = solution->setting->circuits.free_end;
    axm_system whole;
    AXM_TRY(axm_find_functionals(call, solution));
    AXM_TRY(axm_factor_mode(call, space, 0, NULL, &solution->kernel, &whole));
    axm_rewind(call->arena, mark);
    AXM_TRY(axm_find_gram(call, solution));
    axm_copy(functionals, solution->kernel.functionals, axm_at(space->row_count, 3 * count));
    for (int row = 0; row < space->row_count; row++)
        axm_copy(functionals + axm_at(row, 3 * count),
                 solution->harmonic_loads + axm_at(row, 3 * count), axm_at(free_end, 3));
    axm_misfit terms = {0, count, axm_fill_port_terms, solution->setting, NULL, functionals, 0};
    return free_end < count ? axm_integrate_misfit(call, space, &terms) : AXISCM_OK;
}

axiscm_status axm_regular_make(axm_call *call, axm_solution *solution, int k,
                               const unsigned char *held, axm_regular *regular) {
    axm_kernel *kernel = &regular->kernel;
    AXM_TRY(axm_kernel_make(call->arena, &solution->space, k == 0 ? solution->kernel.count : 0,
                            kernel));
    if (kernel->count > 0)
        AXM_TRY(axm_find_idle_functionals(call, solution, kernel->functionals));
    return axm_factor_mode(call, &solution->space, k, held, kernel, &regular->system);
}

static axiscm_status axm_solve_regular_columns(void *context, axm_bench *bench, int k) {
    const axm_regular_job *job = (const axm_regular_job *)context;
    const int stride = 3 * job->count, step = k == 0 ? 1 : 2;
    for (int j = 0; j < job->count; j += step) {
        double *column = job->vector + axm_at(j, 3);
        AXM_TRY(k == 0 ? axm_solve_constrained(bench, job->kernel, column, stride)
                       : axm_solve_mode(bench, k, axm_imin(step, job->count - j), column, stride));
    }
    return AXISCM_OK;
}

axiscm_status axm_regular_solve(axm_call *call, axm_regular *regular, int count, double *vector) {
    axm_regular_job job = {&regular->kernel, count, vector};
    return axm_for_each_mode(call->arena, &call->runner, &regular->system,
                             axm_solve_regular_columns, &job);
}

axiscm_status axm_orthogonalise(axm_call *call, axm_regular *regular, int count, double *fields) {
    const axm_mark mark = axm_here(call->arena);
    const axm_space *space = regular->system.space;
    const axm_kernel *kernel = &regular->kernel;
    const size_t size = axm_times(axm_at(space->row_count, 3), (size_t)count);
    double *change = AXM_SCRATCH(call->arena, double, size);
    double *amounts = AXM_SCRATCH(call->arena, double, kernel->count);
    if (!change || !amounts)
        return AXISCM_NO_MEMORY;
    /* Of the regular fields that bring each into the narrowed space, these have the least energy.
     */
    for (int j = 0; j < count && kernel->count > 0; j++) {
        double *field = fields + axm_at(j, 3);
        axm_dot_columns(space, kernel->functionals, kernel->count, field, 3 * count, amounts);
        for (int port = 0; port < kernel->count; port++)
            amounts[port] = -amounts[port];
        axm_add_columns(space, kernel->harmonic, kernel->count, amounts, field, 3 * count);
    }
    axm_misfit misfit = {regular->system.options.first_mode, count, NULL, NULL, fields, change, 0};
    AXM_TRY(axm_integrate_misfit(call, space, &misfit));
    AXM_TRY(axm_regular_solve(call, regular, count, change));
    for (size_t i = 0; i < size; i++)
        fields[i] += change[i];
    axm_release(call->arena, mark);
    return AXISCM_OK;
}
