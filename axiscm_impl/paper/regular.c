/* a_k on the regular space, and the projection away from that space.
 *
 * If a_0 has a null space, every space is narrowed to the fields that drive no port. a_0 is
 * definite on those, and the regular ones among them lack as many dimensions as before. */
#include "paper.h"

typedef struct axm_regular_job {
    axm_nullspace *nullspace;
    int count;
    double *vector;
} axm_regular_job;

static axiscm_status axm_prepare_nullspace(void *context, axm_workspace *workspace, int k) {
    (void)k;
    return axm_find_harmonic(workspace, (axm_nullspace *)context);
}

static axiscm_status axm_factor_mode(axm_call *call, const axm_space *space, int k,
                                     const unsigned char *held, axm_nullspace *nullspace,
                                     axm_system *system) {
    axm_system_options options;
    memset(&options, 0, sizeof options);
    options.first_mode = k;
    options.last_mode = k + 1;
    options.keep = 1;
    options.iterative = call->problem->solver == AXISCM_CG;
    options.max_iterations = call->problem->max_iterations;
    options.has_nullspace = nullspace->count > 0;
    options.held = held;
    AXM_TRY(axm_system_make(call->arena, &call->runner, space, &options, system));
    return axm_for_each_mode(call->arena, &call->runner, system, axm_prepare_nullspace, nullspace);
}

/* A port's flux or circulation has a term in g or f_theta (see harmonics.c). With div u and curl u
 * in their place it is a functional of u alone, and these are the data whose load is that term. */
static void axm_fill_port_terms(const void *context, axm_quadrature *quadrature) {
    const axm_ports *ports = (const axm_ports *)context;
    axm_hats hats;
    axm_coarse_hats(quadrature->space, quadrature->cell.triangle, &hats);
    for (int q = 0; q < quadrature->cell.element->points; q++) {
        const double *rz = quadrature->rz + axm_at(q, 2);
        double *g = quadrature->data + axm_at(q, 4 * quadrature->channels);
        double *f_theta = g + axm_at(2, quadrature->channels);
        for (int port = ports->free_end; port < ports->count; port++) {
            double w = 0;
            for (int i = 0; i < 3; i++)
                if (axm_port_weight(ports, port, hats.vertex[i]))
                    w += axm_hat_value(&hats, i, rz);
            if (ports->list[port].kind == AXM_FLUX)
                g[port] = -AXM_SQRT_2PI * w;
            else
                f_theta[port] = -w / (AXM_SQRT_2PI * rz[0]);
        }
    }
}

/* Each port's functional that vanishes without electrodes: P up to free_end, and then F. */
static axiscm_status axm_find_idle_functionals(axm_call *call, const axm_ports *ports,
                                               const axm_space *space, double *functionals) {
    const axm_mark mark = axm_here(call->arena);
    const int count = ports->count;
    axm_harmonics harmonics;
    axm_system whole;
    AXM_TRY(axm_harmonics_make(call, ports, space, &harmonics));
    AXM_TRY(axm_factor_mode(call, space, 0, NULL, &harmonics.nullspace, &whole));
    AXM_TRY(axm_find_gram(call, &harmonics));
    axm_copy(functionals, harmonics.nullspace.functionals, axm_at(space->row_count, 3 * count));
    for (int row = 0; row < space->row_count; row++)
        axm_copy(functionals + axm_at(row, 3 * count), harmonics.loads + axm_at(row, 3 * count),
                 axm_at(ports->free_end, 3));
    axm_rewind(call->arena, mark);
    axm_misfit terms = {0, count, axm_fill_port_terms, ports, NULL, functionals, 0};
    return ports->free_end < count ? axm_integrate_misfit(call, space, &terms) : AXISCM_OK;
}

axiscm_status axm_regular_make(axm_call *call, const axm_ports *ports, const axm_space *space,
                               int k, const unsigned char *held, axm_regular *regular) {
    axm_nullspace *nullspace = &regular->nullspace;
    AXM_TRY(axm_nullspace_make(call->arena, space, k == 0 ? ports->count : 0, nullspace));
    if (nullspace->count > 0)
        AXM_TRY(axm_find_idle_functionals(call, ports, space, nullspace->functionals));
    return axm_factor_mode(call, space, k, held, nullspace, &regular->system);
}

static axiscm_status axm_solve_regular_columns(void *context, axm_workspace *workspace, int k) {
    const axm_regular_job *job = (const axm_regular_job *)context;
    const int stride = 3 * job->count, step = k == 0 ? 1 : 2;
    for (int j = 0; j < job->count; j += step) {
        double *column = job->vector + axm_at(j, 3);
        AXM_TRY(k == 0
                    ? axm_solve_constrained(workspace, job->nullspace, column, stride)
                    : axm_solve_mode(workspace, k, axm_imin(step, job->count - j), column, stride));
    }
    return AXISCM_OK;
}

axiscm_status axm_regular_solve(axm_call *call, axm_regular *regular, int count, double *vector) {
    axm_regular_job job = {&regular->nullspace, count, vector};
    return axm_for_each_mode(call->arena, &call->runner, &regular->system,
                             axm_solve_regular_columns, &job);
}

axiscm_status axm_orthogonalise(axm_call *call, axm_regular *regular, int count, double *fields) {
    const axm_mark mark = axm_here(call->arena);
    const axm_space *space = regular->system.space;
    const axm_nullspace *nullspace = &regular->nullspace;
    const size_t size = axm_times(axm_at(space->row_count, 3), (size_t)count);
    double *change = AXM_SCRATCH(call->arena, double, size);
    double *amounts = AXM_SCRATCH(call->arena, double, nullspace->count);
    if (!change || !amounts)
        return AXISCM_NO_MEMORY;
    /* First bring each into the narrowed space, by the regular field of least energy. */
    for (int j = 0; j < count && nullspace->count > 0; j++) {
        double *field = fields + axm_at(j, 3);
        axm_dot_columns(space, nullspace->functionals, nullspace->count, field, 3 * count, amounts);
        for (int port = 0; port < nullspace->count; port++)
            amounts[port] = -amounts[port];
        axm_add_columns(space, nullspace->harmonic, nullspace->count, amounts, field, 3 * count);
    }
    axm_misfit misfit = {regular->system.options.first_mode, count, NULL, NULL, fields, change, 0};
    AXM_TRY(axm_integrate_misfit(call, space, &misfit));
    AXM_TRY(axm_regular_solve(call, regular, count, change));
    for (size_t i = 0; i < size; i++)
        fields[i] += change[i];
    axm_release(call->arena, mark);
    return AXISCM_OK;
}
