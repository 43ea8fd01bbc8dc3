/* The steps of one solve, in order: lift, load, modes, ports, measure. */
#include "solution.h"

static size_t axm_vector_size(const axm_solution *solution) {
    return axm_times((size_t)solution->space.row_count, axm_at(solution->channels, 3));
}

static size_t axm_tip_responses_size(const axm_solution *solution) {
    return axm_times((size_t)solution->space.row_count, axm_at(solution->tip_function_count, 3));
}

static axiscm_status axm_state_make(axiscm_arena *arena, axm_stack stack,
                                    const axm_solution *solution, axm_state *state) {
    const size_t conductors = (size_t)solution->setting->circuits.conductor_count;
    state->vector = (double *)axm_allocate(arena, stack, axm_vector_size(solution), sizeof(double));
    state->conductors =
        (axiscm_conductor *)axm_allocate(arena, stack, conductors, sizeof(axiscm_conductor));
    state->profile = (double *)axm_allocate(arena, stack, (size_t)solution->space.mesh.vertex_count,
                                            sizeof(double));
    return arena->internal.status;
}

void axm_adopt_state(axm_solution *solution, const axm_state *state) {
    axm_copy(solution->state.vector, state->vector, axm_vector_size(solution));
    axm_copy(solution->state.profile, state->profile, (size_t)solution->space.mesh.vertex_count);
    memcpy(solution->state.conductors, state->conductors,
           (size_t)solution->setting->circuits.conductor_count * sizeof(axiscm_conductor));
}

static void axm_errors_make(axiscm_arena *arena, axm_stack stack, const axm_solution *solution,
                            axm_errors *errors) {
    const size_t cells = (size_t)solution->space.mesh.triangle_count;
    memset(errors, 0, sizeof *errors);
    errors->triangle_residual = (double *)axm_allocate(arena, stack, cells, sizeof(double));
    errors->local = (double *)axm_allocate(arena, stack, cells, sizeof(double));
    errors->mode_residual =
        (double *)axm_allocate(arena, stack, (size_t)solution->modes, sizeof(double));
    errors->tail.count = solution->angles / 2 + 1;
    errors->tail.peak =
        (double *)axm_allocate(arena, stack, (size_t)errors->tail.count, sizeof(double));
}

static void axm_adopt_errors(axm_solution *solution, const axm_errors *errors) {
    const size_t cells = (size_t)solution->space.mesh.triangle_count;
    axm_errors *kept = &solution->errors;
    axm_copy(kept->triangle_residual, errors->triangle_residual, cells);
    axm_copy(kept->local, errors->local, cells);
    axm_copy(kept->mode_residual, errors->mode_residual, (size_t)solution->modes);
    axm_copy(kept->tail.peak, errors->tail.peak, (size_t)errors->tail.count);
    kept->tail_residual = errors->tail_residual;
    kept->residual = errors->residual;
    kept->norm2 = errors->norm2;
    kept->counted = errors->counted;
    axm_copy(kept->smooth, errors->smooth, 2);
}

axiscm_status axm_solution_make(axiscm_arena *arena, const axm_setting *setting,
                                const axm_mesh *mesh, int order, int modes, int angles,
                                axm_solution *solution) {
    const int ports = setting->circuits.port_count;
    memset(solution, 0, sizeof *solution);
    solution->setting = setting;
    solution->modes = modes;
    solution->channels = 2 * modes - 1;
    solution->angles = angles;
    AXM_TRY(axm_space_make(arena, &setting->domain, mesh, order, &solution->space));
    AXM_TRY(axm_locator_make(arena, &setting->domain.geometry, &solution->space.mesh,
                             &solution->locator));
    AXM_TRY(axm_kernel_make(arena, &solution->space, ports, &solution->kernel));
    solution->harmonic_loads =
        AXM_KEEP(arena, double, axm_times(axm_at(solution->space.row_count, 3), (size_t)ports));
    solution->gram = AXM_KEEP(arena, double, axm_at(ports, ports));
    solution->tip_function_count = axm_count_tip_functions(&setting->domain);
    solution->tip_responses = AXM_KEEP(arena, double, axm_tip_responses_size(solution));
    axm_errors_make(arena, AXM_KEPT, solution, &solution->errors);
    return axm_state_make(arena, AXM_KEPT, solution, &solution->state);
}

/* The right side of one solve. All of it is scratch but the state. */
typedef struct axm_right_side {
    axm_solution *solution;
    axm_state *state;
    axm_data data;
    double *lift, *potential, *totals;
    double *sizes; /* of each channel's load, then of all */
} axm_right_side;

static axiscm_status axm_find_right_side(axm_call *call, int cache, axm_right_side *side) {
    axiscm_arena *arena = call->arena;
    const axm_solution *solution = side->solution;
    const int lifts = axm_has_profile(call->problem);
    side->totals = AXM_SCRATCH(arena, double, 2 * solution->setting->domain.coarse.vertex_count);
    side->sizes = AXM_SCRATCH(arena, double, solution->channels + 1);
    /* As for particles, a reusable solve takes this room in any case. */
    if (lifts || (call->problem->reusable && call->problem->kind == AXISCM_ELECTRIC)) {
        side->lift = AXM_SCRATCH_RAW(arena, double, axm_vector_size(solution));
        side->potential = AXM_SCRATCH(arena, double, solution->space.row_count);
    }
    AXM_TRY(arena->internal.status);
    if (lifts && side->lift && side->potential) {
        axm_zero(side->lift, axm_vector_size(solution));
        AXM_TRY(axm_lift(call, solution, side->lift, side->potential));
        axm_copy(side->state->profile, side->potential, (size_t)solution->space.mesh.vertex_count);
    } else {
        side->lift = side->potential = NULL;
    }
    AXM_TRY(axm_data_make(call, solution, cache, &side->data));
    return axm_load(call, &side->data, side->lift, side->state->vector, side->totals);
}

/* Sources often lack a mode, or its sine or its cosine, and the transform leaves only rounding in
 * that channel. */
static int axm_is_loaded(const axm_right_side *side, int channel) {
    return side->sizes[channel] > 1e-14 * side->sizes[side->solution->channels];
}

static void axm_find_load_sizes(const axm_right_side *side) {
    const int channels = side->solution->channels;
    const double *load = side->state->vector;
    for (int row = 0; row < side->solution->space.row_count; row++)
        for (int c = 0; c < channels; c++, load += 3)
            side->sizes[c] += fabs(load[0]) + fabs(load[1]) + fabs(load[2]);
    for (int c = 0; c < channels; c++)
        side->sizes[channels] += side->sizes[c];
}

static axiscm_status axm_solve_one_mode(void *context, axm_bench *bench, int k) {
    const axm_right_side *side = (const axm_right_side *)context;
    axm_solution *solution = side->solution;
    const int stride = 3 * solution->channels;
    int first = axm_first_channel(k), count = 0;
    for (int c = 2 * k; c >= axm_first_channel(k); c--) {
        double *column = side->state->vector + axm_at(c, 3);
        if (axm_is_loaded(side, c)) {
            first = c;
            count++;
        }
        for (int row = 0; !axm_is_loaded(side, c) && row < solution->space.row_count; row++)
            axm_zero(column + axm_at(row, stride), 3);
    }
    if (k == 0 && !bench->system->is_factored)
        AXM_TRY(axm_find_harmonic(bench, &solution->kernel));
    if (k <= 1 && !bench->system->is_factored)
        AXM_TRY(axm_find_tip_responses(bench, solution, k));
    double *vector = side->state->vector + axm_at(first, 3);
    if (count == 0)
        return AXISCM_OK;
    if (k == 0)
        return axm_solve_constrained(bench, &solution->kernel, vector, stride);
    return axm_solve_mode(bench, k, count, vector, stride);
}

static axiscm_status axm_make_system(axm_call *call, axm_solution *solution) {
    const axiscm_problem *problem = call->problem;
    const int ranks = axm_imax(problem->ranks.count, 1), rank = problem->ranks.rank;
    const axm_space *space = &solution->space;
    axm_system_options options;
    memset(&options, 0, sizeof options);
    options.first_mode = (int)((double)solution->modes * rank / ranks);
    options.last_mode = (int)((double)solution->modes * (rank + 1) / ranks);
    options.keep = problem->reusable;
    options.iterative = problem->solver == AXISCM_CG;
    options.max_iterations = problem->max_iterations;
    options.has_kernel = solution->kernel.count > 0;
    axm_system *system = solution->system = AXM_KEEP(call->arena, axm_system, 1);
    AXM_TRY(system ? axm_system_make(call->arena, &call->runner, space, &options, system)
                   : AXISCM_NO_MEMORY);
    for (int k = 0; k < axm_imin(solution->modes, 3); k++) {
        int count = 3 * (space->row_count - space->interior_row);
        for (int u = 0; u < system->skeleton.count; u++)
            count += axm_is_active(&system->skeleton.unknowns[u], k);
        solution->unknowns = axm_imax(solution->unknowns, count);
    }
    call->runner.progress.unknowns = solution->unknowns;
    return AXISCM_OK;
}

/* Turns the load into the field of every mode, on every rank. */
static axiscm_status axm_solve_modes(axm_call *call, axm_right_side *side) {
    axm_solution *solution = side->solution;
    const axm_system_options *options = &solution->system->options;
    const size_t size = axm_vector_size(solution), width = axm_at(solution->channels, 3);
    double *vector = side->state->vector;
    axm_find_load_sizes(side);
    AXM_TRY(
        axm_for_each_mode(call->arena, &call->runner, solution->system, axm_solve_one_mode, side));
    for (size_t i = 0; call->problem->ranks.count > 1 && i < size; i++) {
        const int k = axm_mode_of((int)(i % width / 3));
        if (k < options->first_mode || k >= options->last_mode)
            vector[i] = 0;
    }
    AXM_TRY(axm_sum_ranks(call, size, vector));
    for (size_t i = 0; side->lift && i < size; i++)
        vector[i] += side->lift[i];
    return AXISCM_OK;
}

static axiscm_status axm_complete_field(axm_call *call, const axm_right_side *side) {
    AXM_TRY(axm_drive_ports(call, side->solution, side->totals, side->potential, side->state));
    return axm_correct_tips(call, &side->data, side->state->vector);
}

/* A reusable solve goes the way of the later ones, with the system in place first and the state in
 * scratch, so that they need no more memory. Otherwise the system lives as briefly as it can. */
axiscm_status axm_solve_first(axm_call *call, axm_solution *solution) {
    axiscm_arena *arena = call->arena;
    const axm_mark mark = axm_here(arena);
    const int keep = call->problem->reusable;
    axm_state state = solution->state;
    axm_right_side side;
    memset(&side, 0, sizeof side);
    side.solution = solution;
    side.state = &state;
    AXM_TRY(axm_find_functionals(call, solution));
    if (keep) {
        AXM_TRY(axm_make_system(call, solution));
        AXM_TRY(axm_state_make(arena, AXM_TEMPORARY, solution, &state));
    }
    AXM_TRY(axm_find_right_side(call, 1, &side));
    const axm_mark before_system = axm_here(arena);
    if (!keep)
        AXM_TRY(axm_make_system(call, solution));
    AXM_TRY(axm_solve_modes(call, &side));
    if (!keep) {
        axm_rewind(arena, before_system);
        solution->system = NULL;
    }
    AXM_TRY(axm_find_gram(call, solution));
    AXM_TRY(axm_sum_ranks(call, axm_tip_responses_size(solution), solution->tip_responses));
    AXM_TRY(axm_complete_field(call, &side));
    if (keep)
        axm_adopt_state(solution, &state);
    AXM_TRY(axm_measure(call, &side.data, &solution->errors));
    axm_release(arena, mark);
    return AXISCM_OK;
}

axiscm_status axm_solve_again(axm_call *call, axm_solution *solution, axm_state *state) {
    axm_right_side side;
    memset(&side, 0, sizeof side);
    side.solution = solution;
    side.state = state;
    AXM_TRY(axm_state_make(call->arena, AXM_TEMPORARY, solution, state));
    AXM_TRY(axm_find_right_side(call, 0, &side));
    AXM_TRY(axm_solve_modes(call, &side));
    return axm_complete_field(call, &side);
}

axiscm_status axm_measure_again(axm_call *call, axm_solution *solution) {
    axm_data data;
    axm_errors errors;
    axm_errors_make(call->arena, AXM_TEMPORARY, solution, &errors);
    AXM_TRY(call->arena->internal.status);
    AXM_TRY(axm_data_make(call, solution, 0, &data));
    AXM_TRY(axm_measure(call, &data, &errors));
    axm_adopt_errors(solution, &errors);
    return AXISCM_OK;
}
