/* The steps of one solve, in order: lift, residual, parts, conductors, store, measure. */
#include "layout.h"
#include "steps.h"

/* A reusable solve takes the profiles' room even without any, so that the next may have some. */
axiscm_status axm_begin_solve(axm_call *call, axm_parts *parts, const axm_store *store, int cache,
                              axm_scalar_solve *solve) {
    memset(solve, 0, sizeof *solve);
    solve->parts = parts;
    solve->vector =
        AXM_SCRATCH(call->arena, double, axm_low_digits(parts, parts->space.mesh.vertex_count));
    solve->residual = AXM_SCRATCH_RAW(call->arena, double, axm_parts_size(parts));
    if (!solve->vector || !solve->residual)
        return AXISCM_NO_MEMORY;
    if (axm_has_profile(call->problem) || call->problem->reusable)
        AXM_TRY(axm_lift_profiles(call, parts, store->angles, solve->vector));
    AXM_TRY(axm_drive_terminals(call, solve));
    AXM_TRY(axm_data_make(call, store, cache, &solve->data));
    if (call->problem->samples.curl)
        AXM_TRY(axm_check_curl_samples(call, parts, &solve->data, solve->residual));
    return axm_find_residual(call, parts, &solve->data, solve->vector, solve->means,
                             solve->residual);
}

/* The sum of a part's loads, in the unit of V's. */
static double axm_load_size(const axm_scalar_solve *solve, int part) {
    const axm_parts *parts = solve->parts;
    const double *load = solve->residual + axm_first_column(parts, part);
    double size = 0;
    for (int row = 0; row < parts->space.row_count; row++, load += parts->columns)
        size += fabs(load[0]) + (part > 0 ? fabs(load[1]) : 0);
    return size * pow(parts->space.domain->geometry.extent, axm_imax(-part, 0));
}

/* Lists the parts that have a load, or conductors whose matrix is wanted. Sources often lack a
 * mode, and the transform leaves only rounding there. */
static void axm_list_parts(const axm_scalar_solve *solve, int has_coils, axm_parts *parts) {
    const int is_closed = !axm_is_earthed_afar(&parts->space.domain->geometry);
    const int lowest = parts->columns > parts->channels ? AXM_SWIRL_PART : 0;
    double total = 0;
    for (int part = lowest; solve && part < parts->modes; part++)
        total += axm_load_size(solve, part);
    for (int part = lowest; part < parts->modes; part++) {
        const axm_holding *holding = axm_holding_of(&parts->walls, part);
        const int has_matrix =
            (holding->has_conductors && holding->terminal_count > (part == 0 && is_closed)) ||
            (has_coils && part == AXM_STREAM_PART);
        if (!solve || has_matrix || !(axm_load_size(solve, part) <= AXM_UNLOADED * total))
            parts->list[parts->count++] = part;
    }
}

/* Swirl, stream, modes 0 and 1 with their tips' terms, and mode 2. No later mode is larger. */
enum { AXM_KINDS_OF_PART = 5 };

static void axm_count_scalar_unknowns(const axm_parts *parts, axm_result *result) {
    const axm_space *space = &parts->space;
    for (int i = 0; i < axm_imax(parts->count, 1) && i < AXM_KINDS_OF_PART; i++) {
        const int part = parts->list[i], *of_row = axm_holding_of(&parts->walls, part)->of_row;
        int count = space->row_count - space->interior_row, singular = 0;
        for (int row = 0; row < space->singular_row; row++)
            count += of_row[row] == AXM_FREE_ROW;
        for (int j = 0; j < space->complement.count; j++)
            singular += axm_part_has_term(part, axm_term_of(space, space->singular_row + j));
        result->unknowns = axm_imax(result->unknowns, count + singular);
        result->singular_count = axm_imax(result->singular_count, singular);
    }
}

axiscm_status axm_finish_solve(axm_call *call, axm_scalar_solve *solve, axm_values *values) {
    const axm_parts *parts = solve->parts;
    double axial_current = 0;
    AXM_TRY(axm_report_conductors(call, solve, values, &axial_current));
    values->has_potential = axm_has_potential(call->problem);
    const axm_potentials potentials = {solve->vector, solve->base, axial_current};
    AXM_TRY(axm_store_potentials(call, parts, &solve->data, &potentials, values));
    axm_store_far(parts, call->problem->applied, solve->vector, solve->base, values->far_series);
    return axm_store_intensities(call, solve->data.store, values);
}

/* A reusable solve goes the way of the later ones, with all parts in place first and the values in
 * scratch, so that they need no more memory. Otherwise the factors live as briefly as they can. */
static axiscm_status axm_solve_first_time(axm_call *call, axm_parts *parts, axm_values *values,
                                          axm_scalar_solve *solve, axm_result *result) {
    const int keep = call->problem->reusable, has_coils = call->problem->coil_count > 0;
    const axm_passes passes = axm_passes_needed(&parts->space, axm_tolerance_of(call->problem));
    if (keep) {
        axm_list_parts(NULL, has_coils, parts);
        AXM_TRY(axm_parts_open(call, 1, parts));
        AXM_TRY(axm_values_make(call->arena, AXM_TEMPORARY, &result->store, values));
    }
    AXM_TRY(axm_begin_solve(call, parts, &result->store, 1, solve));
    const axm_mark before_factors = axm_here(call->arena);
    if (!keep) {
        axm_list_parts(solve, has_coils, parts);
        AXM_TRY(axm_parts_open(call,
                               has_coils || (passes.sets_vertices + passes.corrections > 1 &&
                                             parts->count <= AXM_MOST_KEPT_PARTS),
                               parts));
    }
    axm_count_scalar_unknowns(parts, result);
    call->runner.progress.unknowns = result->unknowns;
    AXM_TRY(axm_run_passes(call, passes, solve));
    if (!keep && !has_coils)
        axm_rewind(call->arena, before_factors);
    AXM_TRY(axm_finish_solve(call, solve, values));
    AXM_TRY(axm_report_coils(call, passes, solve, values));
    if (!keep)
        axm_rewind(call->arena, before_factors);
    return AXISCM_OK;
}

static axiscm_status axm_scalar_solve_plan(axm_call *call, const axm_method *method,
                                           const axm_plan *plan, const axm_cloud *cloud,
                                           axm_result *result) {
    axiscm_arena *arena = call->arena;
    const axm_mark mark = axm_here(arena);
    axm_parts *parts = AXM_KEEP(arena, axm_parts, 1);
    AXM_TRY(parts ? axm_parts_make(call, method->domain, plan, parts) : AXISCM_NO_MEMORY);
    AXM_TRY(axm_space_break(arena, &parts->space, &result->store.space));
    result->store.coil_count = call->problem->coil_count;
    AXM_TRY(axm_result_open(arena, plan, result));

    AXM_TRY(axm_keep_potentials(call, call->problem->reusable ? AXM_KEPT : AXM_TEMPORARY,
                                &parts->space));
    axm_values values = result->store.values;
    axm_scalar_solve solve;
    AXM_TRY(axm_solve_first_time(call, parts, &values, &solve, result));
    axm_store_adopt(&result->store, &values);
    result->factors = call->problem->reusable ? parts : NULL;
    AXM_TRY(axm_report_matrix(call, &solve, result->matrix));
    AXM_TRY(axm_scalar_measure(call, method, &solve.data, cloud, &result->errors));
    axm_release(arena, mark);
    return AXISCM_OK;
}

static axiscm_status axm_scalar_solve_again(axm_call *call, const axm_result *result,
                                            axm_values *values) {
    axm_parts *parts = (axm_parts *)result->factors;
    axm_scalar_solve solve;
    AXM_TRY(axm_begin_solve(call, parts, &result->store, 0, &solve));
    const axm_passes passes = axm_passes_needed(&parts->space, axm_tolerance_of(call->problem));
    AXM_TRY(axm_run_passes(call, passes, &solve));
    AXM_TRY(axm_finish_solve(call, &solve, values));
    return axm_report_coils(call, passes, &solve, values);
}

axiscm_status axm_scalar_method(axm_call *call, const axm_domain *domain, axm_method *method) {
    method->name = AXISCM_POTENTIAL_METHOD;
    method->domain = domain;
    method->rounding = AXM_SCALAR_ROUNDING;
    method->first_plan = axm_scalar_first_plan;
    method->next_plan = axm_scalar_next_plan;
    method->solve = axm_scalar_solve_plan;
    method->solve_again = axm_scalar_solve_again;
    method->measure = axm_scalar_measure;
    method->hindsight = axm_heed_weak_edges;
    method->analysis = axm_find_roughness(call, domain);
    return call->arena->internal.status;
}
