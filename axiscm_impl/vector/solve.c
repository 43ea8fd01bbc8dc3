/* The steps of one solve, in order: lift, load, modes, ports, tips, measure. */
#include "vector.h"

/* What does not depend on the sources. */
typedef struct axm_vector_factors {
    axm_system system;
    axm_harmonics harmonics;
    axm_tips tips;
} axm_vector_factors;

/* The right side of one solve. All of it is scratch but the values. */
typedef struct axm_right_side {
    const axm_store *store;
    axm_vector_factors *factors;
    axm_values *values;
    axm_data data;
    double *lift, *profile, *totals;
    double *sizes; /* of each channel's load, then of all */
} axm_right_side;

static axiscm_status axm_find_right_side(axm_call *call, const axm_store *store,
                                         axm_vector_factors *factors, int cache, axm_values *values,
                                         axm_right_side *side) {
    axiscm_arena *arena = call->arena;
    const int lifts = axm_has_profile(call->problem);
    memset(side, 0, sizeof *side);
    side->store = store;
    side->factors = factors;
    side->values = values;
    side->totals = AXM_SCRATCH(arena, double, 2 * store->space.domain->coarse.vertex_count);
    side->sizes = AXM_SCRATCH(arena, double, store->channels + 1);
    /* A reusable solve takes this room in any case, so that a later one with profiles fits. */
    if (lifts || (call->problem->reusable && call->problem->kind == AXISCM_ELECTRIC)) {
        side->lift = AXM_SCRATCH_RAW(arena, double, store->vector_size);
        side->profile = AXM_SCRATCH(arena, double, store->space.row_count);
    }
    AXM_TRY(arena->internal.status);
    if (lifts && side->lift && side->profile) {
        axm_zero(side->lift, store->vector_size);
        AXM_TRY(axm_lift(call, store, side->lift, side->profile));
    } else {
        side->lift = side->profile = NULL;
    }
    AXM_TRY(axm_data_make(call, store, cache, &side->data));
    return axm_load(call, &side->data, side->lift, values->vector, side->totals);
}

/* Sources often lack a mode, or its sine or its cosine, and the transform leaves only rounding in
 * that channel. */
static int axm_is_loaded(const axm_right_side *side, int channel) {
    return side->sizes[channel] > AXM_EMPTY_CHANNEL * side->sizes[side->store->channels];
}

static void axm_find_load_sizes(const axm_right_side *side) {
    const int channels = side->store->channels;
    const double *load = side->values->vector;
    for (int row = 0; row < side->store->space.row_count; row++)
        for (int c = 0; c < channels; c++, load += 3)
            side->sizes[c] += fabs(load[0]) + fabs(load[1]) + fabs(load[2]);
    for (int c = 0; c < channels; c++)
        side->sizes[channels] += side->sizes[c];
}

static axiscm_status axm_solve_one_mode(void *context, axm_workspace *workspace, int k) {
    const axm_right_side *side = (const axm_right_side *)context;
    const axm_store *store = side->store;
    axm_vector_factors *factors = side->factors;
    const int stride = 3 * store->channels;
    int first = axm_first_channel(k), count = 0;
    for (int c = 2 * k; c >= axm_first_channel(k); c--) {
        double *column = side->values->vector + axm_at(c, 3);
        if (axm_is_loaded(side, c)) {
            first = c;
            count++;
        }
        for (int row = 0; !axm_is_loaded(side, c) && row < store->space.row_count; row++)
            axm_zero(column + axm_at(row, stride), 3);
    }
    if (k == 0 && !workspace->system->is_factored)
        AXM_TRY(axm_find_harmonic(workspace, &factors->harmonics.nullspace));
    if (k <= 1 && !workspace->system->is_factored)
        AXM_TRY(
            axm_find_tip_responses(workspace, &factors->harmonics.nullspace, k, &factors->tips));
    double *vector = side->values->vector + axm_at(first, 3);
    if (count == 0)
        return AXISCM_OK;
    if (k == 0)
        return axm_solve_constrained(workspace, &factors->harmonics.nullspace, vector, stride);
    return axm_solve_mode(workspace, k, count, vector, stride);
}

static void axm_count_unknowns(const axm_skeleton *skeleton, axm_result *result) {
    const axm_space *space = skeleton->space;
    for (int k = 0; k < axm_imin(result->store.modes, 3); k++) {
        int count = 3 * (space->row_count - space->interior_row), singular = 0;
        for (int u = 0; u < skeleton->count; u++) {
            count += axm_is_active(&skeleton->unknowns[u], k);
            singular += axm_is_active(&skeleton->unknowns[u], k) &&
                        u >= skeleton->first[space->singular_row];
        }
        result->unknowns = axm_imax(result->unknowns, count);
        result->singular_count = axm_imax(result->singular_count, singular);
    }
}

static axiscm_status axm_make_system(axm_call *call, axm_vector_factors *factors,
                                     axm_result *result) {
    const axiscm_problem *problem = call->problem;
    axm_system_options options;
    memset(&options, 0, sizeof options);
    options.first_mode = axm_share_start(call, result->store.modes, problem->ranks.rank);
    options.last_mode = axm_share_start(call, result->store.modes, problem->ranks.rank + 1);
    options.keep = problem->reusable;
    options.iterative = problem->solver == AXISCM_CG;
    options.max_iterations = problem->max_iterations;
    options.has_nullspace = factors->harmonics.nullspace.count > 0;
    AXM_TRY(axm_system_make(call->arena, &call->runner, &result->store.space, &options,
                            &factors->system));
    axm_count_unknowns(&factors->system.skeleton, result);
    call->runner.progress.unknowns = result->unknowns;
    return AXISCM_OK;
}

/* Turns the load into the field of every mode, on every rank. */
static axiscm_status axm_solve_modes(axm_call *call, axm_right_side *side) {
    const axm_store *store = side->store;
    const axm_system_options *options = &side->factors->system.options;
    const size_t size = store->vector_size, width = axm_at(store->channels, 3);
    double *vector = side->values->vector;
    axm_find_load_sizes(side);
    AXM_TRY(axm_for_each_mode(call->arena, &call->runner, &side->factors->system,
                              axm_solve_one_mode, side));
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
    axm_values *values = side->values;
    AXM_TRY(axm_drive_ports(call, &side->factors->harmonics, side->totals, side->profile,
                            side->store->channels, values));
    AXM_TRY(axm_correct_tips(call, &side->factors->tips, &side->data, values->vector));
    values->has_potential = axm_has_potential(call->problem);
    return values->has_potential
               ? axm_integrate_potential(call->arena, side->store, side->profile, values)
               : AXISCM_OK;
}

/* A reusable solve goes the way of the later ones, with the system in place first and the values in
 * scratch, so that they need no more memory. Otherwise the system lives as briefly as it can. */
static axiscm_status axm_factor_and_solve(axm_call *call, axm_vector_factors *factors,
                                          axm_values *values, axm_right_side *side,
                                          axm_result *result) {
    const int keep = call->problem->reusable;
    if (keep) {
        AXM_TRY(axm_make_system(call, factors, result));
        AXM_TRY(axm_values_make(call->arena, AXM_TEMPORARY, &result->store, values));
    }
    AXM_TRY(axm_find_right_side(call, &result->store, factors, 1, values, side));
    const axm_mark before_system = axm_here(call->arena);
    if (!keep)
        AXM_TRY(axm_make_system(call, factors, result));
    AXM_TRY(axm_solve_modes(call, side));
    if (!keep)
        axm_rewind(call->arena, before_system);
    AXM_TRY(axm_find_gram(call, &factors->harmonics));
    AXM_TRY(axm_sum_ranks(call, axm_tips_size(&factors->tips), factors->tips.responses));
    return axm_complete_field(call, side);
}

static axiscm_status axm_make_vector_space(axm_call *call, const axm_method *method,
                                           const axm_plan *plan, axm_space *space) {
    memset(space, 0, sizeof *space);
    space->domain = method->domain;
    space->complement = *axm_planned_complement(plan);
    space->mesh = plan->mesh;
    const int is_mild = !axm_is_fixed(call->problem) && plan->order <= AXM_FEWER_BANDS_ORDER;
    return axm_space_number(call->arena, plan->order, AXM_CORNER_BANDS - is_mild, space);
}

static axiscm_status axm_vector_solve(axm_call *call, const axm_method *method,
                                      const axm_plan *plan, const axm_cloud *cloud,
                                      axm_result *result) {
    axiscm_arena *arena = call->arena;
    const axm_mark mark = axm_here(arena);
    axm_store *store = &result->store;
    AXM_TRY(axm_make_vector_space(call, method, plan, &store->space));
    AXM_TRY(axm_result_open(arena, plan, result));
    axm_vector_factors *factors = AXM_KEEP(arena, axm_vector_factors, 1);
    if (!factors)
        return AXISCM_NO_MEMORY;
    const int keep = call->problem->reusable;
    AXM_TRY(axm_tabulate(call, keep ? AXM_KEPT : AXM_TEMPORARY, &store->space));
    AXM_TRY(axm_harmonics_make(call, &axm_analysis_of(method)->ports, &store->space,
                               &factors->harmonics));
    AXM_TRY(axm_tips_make(arena, &store->space, &factors->tips));

    axm_values values = store->values;
    axm_right_side side;
    AXM_TRY(axm_factor_and_solve(call, factors, &values, &side, result));
    axm_store_adopt(store, &values);
    result->factors = keep ? factors : NULL;
    AXM_TRY(axm_circuit_matrix(arena, &factors->harmonics, result->matrix));
    AXM_TRY(axm_vector_measure(call, method, &side.data, cloud, &result->errors));
    if (!keep)
        store->space.table = NULL;
    axm_release(arena, mark);
    return AXISCM_OK;
}

static axiscm_status axm_vector_solve_again(axm_call *call, const axm_result *result,
                                            axm_values *values) {
    axm_right_side side;
    AXM_TRY(axm_find_right_side(call, &result->store, (axm_vector_factors *)result->factors, 0,
                                values, &side));
    AXM_TRY(axm_solve_modes(call, &side));
    return axm_complete_field(call, &side);
}

axiscm_status axm_vector_method(axiscm_arena *arena, const axm_domain *domain, axm_method *method) {
    axm_vector_analysis *analysis = AXM_KEEP(arena, axm_vector_analysis, 1);
    if (!analysis)
        return AXISCM_NO_MEMORY;
    AXM_TRY(axm_ports_make(arena, domain, &analysis->ports));
    AXM_TRY(axm_find_locking(arena, domain, analysis));
    /* AXM_DAMPING raises the matrix for singular functions, and for a null space. */
    const int is_raised = domain->complement.count + analysis->ports.count > 0;
    method->name = AXISCM_FIELD_METHOD;
    method->domain = domain;
    method->analysis = analysis;
    method->rounding = axm_max(is_raised ? AXM_RAISED_ROUNDING : AXM_PLAIN_ROUNDING,
                               AXM_ROUNDING_PER_LOCKING * analysis->worst_locking);
    method->first_plan = axm_vector_first_plan;
    method->next_plan = axm_vector_next_plan;
    method->solve = axm_vector_solve;
    method->solve_again = axm_vector_solve_again;
    method->measure = axm_vector_measure;
    return AXISCM_OK;
}
