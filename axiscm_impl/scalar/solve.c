/* The steps of one solve, in order: lift, residual, parts, conductors, store, measure. */
#include "parts.h"

/* One right side on its way to a field. All of it is scratch. */
typedef struct axm_scalar_solve {
    axm_parts *parts;
    axm_data data;
    double *vector, *residual;
    axm_terminals terminals[2]; /* of the stream function, and of mode 0 */
    double base;                /* in channel 0 of V, which the vector leaves out */
    double swirl_fluxes[2];     /* see axm_swirl_fluxes */
} axm_scalar_solve;

static size_t axm_parts_size(const axm_parts *parts) {
    return axm_times((size_t)parts->space.row_count, (size_t)parts->columns);
}

static const axm_holding *axm_terminal_holding(const axm_parts *parts, int i) {
    return i == 0 ? &parts->walls.stream : &parts->walls.mean;
}

axm_term_choice axm_choose_terms(const axiscm_problem *problem, int modes) {
    const int anything = problem->reusable, is_electric = problem->kind == AXISCM_ELECTRIC;
    const int has_div = anything || axm_has_div(problem) || problem->particles.count > 0 ||
                        problem->ranks.count > 1;
    const int has_curl = anything || axm_has_curl(problem);
    const int has_profiles = axm_has_profile(problem);
    const axm_term_choice choice = {is_electric || has_div || modes != 1, !is_electric || has_curl,
                                    anything || has_curl || axm_has_div(problem) || has_profiles,
                                    has_profiles};
    return choice;
}

/* The innermost band must hold too little of the strongest term's energy for its error to matter.
 */
static int axm_bands_needed(const axm_domain *domain, int order) {
    double lowest = 1;
    for (int v = 0; v < domain->geometry.vertex_count; v++)
        if (!domain->complement.corners[v].is_tip)
            lowest = axm_min(lowest, domain->complement.corners[v].lowest);
    const double bands = ceil((AXM_BANDS_AT_ORDER_ZERO + AXM_BANDS_AN_ORDER * order) / lowest);
    return (int)axm_min(axm_max(bands, AXM_FEWEST_BANDS), AXM_MOST_BANDS);
}

/* A vertex on the axis takes the least r of its neighbours that are off it, so that the weight
 * varies little in the thin cells at a needle's tip. */
static axiscm_status axm_find_radii(axiscm_arena *arena, axm_space *space) {
    const axm_mesh *mesh = &space->mesh;
    double *radius = space->radius = AXM_KEEP(arena, double, mesh->vertex_count);
    for (int slot = 0; radius && slot < 3 * mesh->triangle_count; slot++) {
        const int v = mesh->vertex[slot];
        const double r = mesh->rz[axm_at(v, 2)];
        for (int end = 0; end < 2; end++) {
            const double candidate = r > 0 ? r : axm_edge_end(mesh, slot, end)[0];
            if (candidate > 0 && (radius[v] == 0 || candidate < radius[v]))
                radius[v] = candidate;
        }
    }
    return arena->internal.status;
}

static axiscm_status axm_parts_make(axm_call *call, const axm_domain *domain, const axm_plan *plan,
                                    axm_parts *parts) {
    axiscm_arena *arena = call->arena;
    axm_space *space = &parts->space;
    axm_term_choice choice = axm_choose_terms(call->problem, plan->modes);
    const int circulates = choice.streams;
    if (call->problem->no_complement)
        choice.gradients = choice.streams = 0;
    parts->modes = plan->modes;
    parts->channels = 2 * plan->modes - 1;
    parts->columns = parts->channels + 2 * circulates;
    parts->list = AXM_KEEP(arena, int, plan->modes + 2);
    space->domain = domain;
    space->mesh = plan->mesh;
    AXM_TRY(
        axm_find_terms(arena, &domain->geometry, &domain->complement, choice, &space->complement));
    AXM_TRY(axm_place_terms(arena, &domain->geometry, &space->mesh, &space->complement));
    const int bands = space->complement.count > 0 ? axm_bands_needed(domain, plan->order) : 0;
    AXM_TRY(axm_element_make(arena, plan->order, bands, &space->element));
    AXM_TRY(axm_space_number(arena, space));
    AXM_TRY(axm_find_radii(arena, space));
    return axm_walls_make(arena, space, circulates, &parts->walls);
}

/* Reads what drives the terminals, and puts the given levels on their rows. */
static axiscm_status axm_drive_terminals(axm_call *call, int i, axm_scalar_solve *solve) {
    const axm_parts *parts = solve->parts;
    const axm_holding *holding = axm_terminal_holding(parts, i);
    const int count = holding->terminal_count;
    double *room = AXM_SCRATCH(call->arena, double, axm_at(count, count + 6));
    if (!room)
        return AXISCM_NO_MEMORY;
    const axm_terminals terminals = {room, room + count, room + axm_at(count, 2),
                                     room + axm_at(count, 3), room + axm_at(count, 4)};
    for (int j = 0; j < count; j++) {
        double value = 0;
        terminals.floats[j] =
            !holding->has_conductors || axm_given_value(call->problem, &call->wiring, j, &value);
        (terminals.floats[j] != 0 ? terminals.wanted : terminals.level)[j] = value;
    }
    double *column = solve->vector + axm_first_column(parts, i == 0 ? AXM_STREAM_PART : 0);
    for (int row = 0; count > 0 && row < parts->space.singular_row; row++)
        if (holding->of_row[row] >= 0)
            column[axm_at(row, parts->columns)] +=
                terminals.level[holding->of_row[row]] * holding->unit;
    solve->terminals[i] = terminals;
    return AXISCM_OK;
}

/* V is counted from its value at one vertex where it is given, and floating conductors start there.
 * So a potential that is the same everywhere gives a field of exactly zero. */
static void axm_remove_base(axm_scalar_solve *solve) {
    const axm_parts *parts = solve->parts;
    const axm_holding *holding = &parts->walls.mean;
    const axm_terminals *terminals = &solve->terminals[1];
    for (int v = 0, is_found = 0; holding->has_conductors && v < parts->space.mesh.vertex_count;
         v++) {
        double *value = solve->vector + axm_at(v, parts->columns);
        if (holding->of_row[v] < 0 || terminals->floats[holding->of_row[v]] != 0)
            continue;
        solve->base = is_found++ ? solve->base : *value;
        *value -= solve->base;
    }
    for (int j = 0; j < holding->terminal_count; j++)
        terminals->level[j] += terminals->floats[j] * solve->base / AXM_SQRT_2PI;
}

/* A reusable solve takes the profiles' room even without any, so that the next may have some. */
static axiscm_status axm_begin_solve(axm_call *call, axm_parts *parts, const axm_store *store,
                                     int cache, axm_scalar_solve *solve) {
    memset(solve, 0, sizeof *solve);
    solve->parts = parts;
    solve->vector = AXM_SCRATCH(call->arena, double, axm_parts_size(parts));
    solve->residual = AXM_SCRATCH_RAW(call->arena, double, axm_parts_size(parts));
    if (!solve->vector || !solve->residual)
        return AXISCM_NO_MEMORY;
    if (axm_has_profile(call->problem) || call->problem->reusable)
        AXM_TRY(axm_lift_profiles(call, parts, store->angles, solve->vector));
    for (int i = 0; i < 2; i++)
        AXM_TRY(axm_drive_terminals(call, i, solve));
    axm_remove_base(solve);
    AXM_TRY(axm_data_make(call, store, cache, &solve->data));
    if (call->problem->samples.curl)
        AXM_TRY(axm_check_curl_samples(call, parts, &solve->data, solve->residual));
    return axm_find_residual(call, parts, &solve->data, solve->vector, solve->residual);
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
static void axm_list_parts(const axm_scalar_solve *solve, axm_parts *parts) {
    const int lowest = parts->columns > parts->channels ? AXM_SWIRL_PART : 0;
    double total = 0;
    for (int part = lowest; solve && part < parts->modes; part++)
        total += axm_load_size(solve, part);
    for (int part = lowest; part < parts->modes; part++) {
        const axm_holding *holding = axm_holding_of(&parts->walls, part);
        const int has_matrix = holding->has_conductors && holding->terminal_count > (part == 0);
        if (!solve || has_matrix || !(axm_load_size(solve, part) <= AXM_UNLOADED * total))
            parts->list[parts->count++] = part;
    }
}

static void axm_count_scalar_unknowns(const axm_parts *parts, axm_result *result) {
    const axm_space *space = &parts->space;
    for (int i = 0; i < axm_imax(parts->count, 1) && i < 5; i++) {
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

static int axm_solves_here(const axm_parts *parts, int part) {
    for (int i = parts->first; i < parts->last; i++)
        if (parts->list[i] == part)
            return 1;
    return 0;
}

/* Adds the parts' corrections to the vector, on every rank. */
static axiscm_status axm_correct(axm_call *call, axm_scalar_solve *solve) {
    axm_parts *parts = solve->parts;
    AXM_TRY(axm_correct_parts(call, parts, solve->terminals, solve->residual));
    for (int column = 0; column < parts->columns; column++) {
        const int is_other = !axm_solves_here(parts, axm_part_of_column(parts, column));
        for (int row = 0; is_other && row < parts->space.row_count; row++)
            solve->residual[axm_at(row, parts->columns) + (size_t)column] = 0;
    }
    AXM_TRY(axm_sum_ranks(call, axm_parts_size(parts), solve->residual));
    for (size_t i = 0; i < axm_parts_size(parts); i++)
        solve->vector[i] += solve->residual[i];
    return AXISCM_OK;
}

/* How often to solve with one factor, so that rounding stays below the tolerance. */
typedef struct axm_passes {
    /* A corner's terms are nearly polynomials, and magnify the rounding of a potential that is
     * large but for what happens in their small cells. A first solve then serves only to find the
     * vertices' values, and the next adds what is local. */
    int sets_vertices;
    /* The rounding of a matrix grows like the square of its thinnest cell's aspect, and each solve
     * for the residual multiplies the error by that. */
    int corrections;
} axm_passes;

static axm_passes axm_passes_needed(const axm_space *space, double tolerance) {
    double noise = AXM_PLAIN_NOISE, smallest = HUGE_VAL;
    for (int t = 0; t < space->mesh.triangle_count; t++) {
        axm_cell cell;
        axm_cell_of(space, t, &cell);
        const double longest = axm_longest_edge(&space->mesh, t),
                     aspect = longest * longest / cell.jacobian;
        noise = axm_max(noise, AXM_THIN_NOISE * aspect * aspect);
        if (cell.singular_count > 0)
            smallest = axm_min(smallest, longest);
    }
    const double allowed = AXM_NOISE_SHARE * tolerance;
    const axm_passes passes = {
        AXM_CORNER_NOISE * space->domain->geometry.extent > allowed * smallest,
        (int)axm_min(ceil(log(allowed) / log(axm_min(noise, 0.1))), AXM_MOST_PASSES)};
    return passes;
}

/* Clears the free rows other than the vertices'. */
static void axm_keep_vertices(const axm_parts *parts, double *vector) {
    const axm_space *space = &parts->space;
    for (int column = 0; column < parts->columns; column++) {
        const int *of_row =
            axm_holding_of(&parts->walls, axm_part_of_column(parts, column))->of_row;
        for (int row = space->mesh.vertex_count; row < space->row_count; row++)
            if (row >= space->singular_row || of_row[row] == AXM_FREE_ROW)
                vector[axm_at(row, parts->columns) + (size_t)column] = 0;
    }
}

static axiscm_status axm_run_passes(axm_call *call, axm_passes passes, axm_scalar_solve *solve) {
    AXM_TRY(axm_correct(call, solve));
    if (passes.sets_vertices)
        axm_keep_vertices(solve->parts, solve->vector);
    for (int pass = 1; pass < passes.sets_vertices + passes.corrections; pass++) {
        AXM_TRY(
            axm_find_residual(call, solve->parts, &solve->data, solve->vector, solve->residual));
        AXM_TRY(axm_correct(call, solve));
    }
    return AXISCM_OK;
}

/* The conductors' terminals: an electric field's are those of mode 0. */
static int axm_conducting(const axm_parts *parts) {
    return parts->space.domain->geometry.kind == AXISCM_ELECTRIC;
}

/* The rank that solved a part tells the others what it found. */
static axiscm_status axm_share_figures(axm_call *call, const axm_parts *parts, size_t count,
                                       double *figures) {
    if (call->problem->ranks.count <= 1)
        return AXISCM_OK;
    if (!axm_solves_here(parts, axm_conducting(parts) ? 0 : AXM_STREAM_PART))
        axm_zero(figures, count);
    return axm_sum_ranks(call, count, figures);
}

/* If nothing holds the swirl, a current along the axis is free. It is given, or it leaves no flux.
 */
static axiscm_status axm_drive_axis(axm_call *call, axm_scalar_solve *solve, axm_values *values,
                                    double *current) {
    const axm_domain *domain = solve->parts->space.domain;
    const double *fluxes = solve->swirl_fluxes;
    const int axis = axm_conducting(solve->parts) ? -1 : domain->conductors.count - 1;
    AXM_TRY(axm_swirl_fluxes(call, solve->parts, solve->vector, solve->swirl_fluxes));
    const int is_given = axis >= 0 && axm_given_value(call->problem, &call->wiring, axis, current);
    if (!is_given)
        *current = -fluxes[0] / fluxes[1];
    if (axis >= 0)
        values->conductors[axis] =
            axm_describe_conductor(&domain->geometry, &domain->conductors, &call->wiring, axis,
                                   is_given ? fluxes[0] + *current * fluxes[1] : 0, *current);
    return AXISCM_OK;
}

static axiscm_status axm_finish_solve(axm_call *call, axm_scalar_solve *solve, axm_values *values) {
    const axm_parts *parts = solve->parts;
    const axm_domain *domain = parts->space.domain;
    const axm_terminals *terminals = &solve->terminals[axm_conducting(parts)];
    const int count = axm_terminal_holding(parts, axm_conducting(parts))->terminal_count;
    double axial_current = 0;
    AXM_TRY(axm_share_figures(call, parts, axm_at(count, 2), terminals->level));
    for (int c = 0; c < count; c++) {
        double given;
        const int floats = axm_given_value(call->problem, &call->wiring, c, &given);
        values->conductors[c] = axm_describe_conductor(
            &domain->geometry, &domain->conductors, &call->wiring, c,
            floats ? terminals->level[c] : given, floats ? given : terminals->flow[c]);
    }
    if (parts->walls.swirl.is_pinned)
        AXM_TRY(axm_drive_axis(call, solve, values, &axial_current));
    values->has_potential = axm_has_potential(call->problem);
    const axm_potentials potentials = {solve->vector, solve->base, axial_current};
    AXM_TRY(axm_store_potentials(call, parts, &solve->data, &potentials, values));
    return axm_store_intensities(call, solve->data.store, values);
}

/* Capacitance is charge over potential, as the terminals have it. Inductance is the inverse: flux
 * over current. A current along the axis links no ring. */
static axiscm_status axm_report_matrix(axm_call *call, const axm_scalar_solve *solve,
                                       double *matrix) {
    const axm_parts *parts = solve->parts;
    const int is_electric = axm_conducting(parts), size = parts->space.domain->conductors.count;
    const axm_holding *holding = axm_terminal_holding(parts, is_electric);
    const int count = holding->terminal_count;
    double *found = solve->terminals[is_electric].work;
    if (count > 0)
        axm_copy(found, holding->matrix, axm_at(count, count));
    AXM_TRY(axm_share_figures(call, parts, axm_at(count, count), found));
    axm_sweep(count, is_electric ? 0 : count, found);
    for (int i = 0; i < count * count; i++)
        matrix[i / count * size + i % count] = is_electric ? found[i] : -found[i];
    if (size > count)
        matrix[size * size - 1] = solve->swirl_fluxes[1];
    return AXISCM_OK;
}

/* A reusable solve goes the way of the later ones, with all parts in place first and the values in
 * scratch, so that they need no more memory. Otherwise the factors live as briefly as they can. */
static axiscm_status axm_solve_first_time(axm_call *call, axm_parts *parts, axm_values *values,
                                          axm_scalar_solve *solve, axm_result *result) {
    const int keep = call->problem->reusable;
    const axm_passes passes = axm_passes_needed(&parts->space, axm_tolerance_of(call->problem));
    if (keep) {
        axm_list_parts(NULL, parts);
        AXM_TRY(axm_parts_open(call, 1, parts));
        AXM_TRY(axm_values_make(call->arena, AXM_TEMPORARY, &result->store, values));
    }
    AXM_TRY(axm_begin_solve(call, parts, &result->store, 1, solve));
    const axm_mark before_factors = axm_here(call->arena);
    if (!keep) {
        axm_list_parts(solve, parts);
        AXM_TRY(axm_parts_open(call,
                               passes.sets_vertices + passes.corrections > 1 &&
                                   parts->count <= AXM_MOST_KEPT_PARTS,
                               parts));
    }
    axm_count_scalar_unknowns(parts, result);
    call->runner.progress.unknowns = result->unknowns;
    AXM_TRY(axm_run_passes(call, passes, solve));
    if (!keep)
        axm_rewind(call->arena, before_factors);
    return axm_finish_solve(call, solve, values);
}

static axiscm_status axm_scalar_solve_plan(axm_call *call, const axm_method *method,
                                           const axm_plan *plan, const axm_cloud *cloud,
                                           axm_result *result) {
    axiscm_arena *arena = call->arena;
    const axm_mark mark = axm_here(arena);
    axm_parts *parts = AXM_KEEP(arena, axm_parts, 1);
    AXM_TRY(parts ? axm_parts_make(call, method->domain, plan, parts) : AXISCM_NO_MEMORY);
    AXM_TRY(axm_space_break(arena, &parts->space, &result->store.space));
    AXM_TRY(axm_result_open(arena, plan, result));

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
    AXM_TRY(axm_run_passes(call, axm_passes_needed(&parts->space, axm_tolerance_of(call->problem)),
                           &solve));
    return axm_finish_solve(call, &solve, values);
}

void axm_scalar_method(const axm_domain *domain, axm_method *method) {
    method->name = AXISCM_POTENTIAL_METHOD;
    method->domain = domain;
    method->rounding = AXM_SCALAR_ROUNDING;
    method->first_plan = axm_scalar_first_plan;
    method->next_plan = axm_scalar_next_plan;
    method->solve = axm_scalar_solve_plan;
    method->solve_again = axm_scalar_solve_again;
    method->measure = axm_scalar_measure;
}
