/* The one call: survey, then solve, judge and refine until the tolerance is met.
 *
 * Each solve needs the last one's field for comparison, and the last but one is then of no use. So
 * the solves take the arena's two ends in turn. */
#include "field.h"

enum { AXM_MOST_SOLVES = 30, AXM_PATIENCE = 4 };

typedef struct axm_search {
    axm_call call;
    axm_setting *setting;
    axm_survey survey;
    axm_mark base;      /* the arena with the setting, before any field */
    double first_aim;   /* the tolerance that the first mesh is made for */
    axiscm_field *best; /* the last field, which has the least error */
    double record;      /* the least estimate of the elements' error so far */
    int idle;           /* solves since it last fell by a good step */
} axm_search;

static axiscm_status axm_prepare(axm_search *search) {
    axm_call *call = &search->call;
    const axiscm_problem *problem = call->problem;
    if (problem->samples.div || problem->samples.curl)
        return AXM_FAIL(call->arena, AXISCM_BAD_INPUT,
                        "samples are for axiscm_resolve: solve first, to learn their points");
    AXM_TRY(axm_setting_make(call, &search->setting));
    const axm_setting *setting = search->setting;
    search->first_aim = setting->tolerance;
    /* The wiring goes to the kept end too, as the solves need both ends in turn. */
    axm_swap(call->arena);
    AXM_TRY(axm_wire(call->arena, problem, &setting->domain, &setting->circuits, &call->wiring));
    axm_swap(call->arena);
    AXM_TRY(axm_survey_particles(call, &setting->domain.geometry, &call->swarm));
    return axm_survey_make(call->arena, &call->runner, problem, &setting->domain,
                           call->wiring.profile_of_side, setting->tolerance, !axm_is_fixed(problem),
                           &search->survey);
}

/* The error to allow the elements: what the modes and rounding leave of the tolerance. If they
 * leave nothing, it is of no use to go far below their error. */
static double axm_aim(const axm_search *search, double tolerance, int modes) {
    const axm_solution *before = search->best ? &search->best->solution : NULL;
    const double rms = before ? axm_rms(before) : 10 * search->survey.field_size;
    const double rest = axm_tail_from(&search->survey, before, modes) / axm_max(rms, DBL_MIN) +
                        axm_rounding_floor(search->setting);
    return rest < 0.9 * tolerance ? tolerance - rest : axm_min(rest, 0.1);
}

static axiscm_status axm_plan_solve(axm_search *search, axm_plan *plan) {
    axm_call *call = &search->call;
    const axm_setting *setting = search->setting;
    const axm_solution *before = search->best ? &search->best->solution : NULL;
    const double tolerance = before ? setting->tolerance : search->first_aim;
    axm_plan_modes(call, &search->survey, before, tolerance, plan);
    const double aim = axm_aim(search, tolerance, plan->modes);
    if (before)
        AXM_TRY(axm_next_plan(call, before, &search->best->verdict, aim, plan));
    else
        AXM_TRY(axm_first_plan(call, setting, &search->survey, aim, plan));
    call->runner.progress.unknowns = 0;
    call->runner.progress.order = plan->order;
    call->runner.progress.mode_count = plan->modes;
    AXM_TRY(axm_check_curl(call->arena, call->problem, &setting->domain, &plan->mesh,
                           &search->survey, setting->tolerance));
    /* The balance is costly, and a finer mesh sees more only if the residual is stuck. */
    if (before && search->idle == 0)
        return AXISCM_OK;
    return axm_check_balance(call->arena, call->problem, &setting->domain, &plan->mesh,
                             search->survey.angles, call->swarm.charge, setting->tolerance);
}

static axiscm_status axm_check_range(axiscm_arena *arena, const axm_solution *solution) {
    const double norm2 = solution->errors.norm2, *x = solution->state.vector;
    int is_zero = 1;
    for (size_t i = 0;
         norm2 < 1e-250 && i < axm_at(solution->space.row_count, 3 * solution->channels); i++)
        is_zero = is_zero && x[i] == 0;
    if (norm2 + solution->errors.residual < 1e250 && is_zero)
        return AXISCM_OK;
    return AXM_FAIL(arena, AXISCM_BAD_INPUT,
                    "the field is too %s to square in double precision: choose other units",
                    is_zero ? "large" : "small");
}

static axiscm_status axm_attempt(axm_search *search, axiscm_field **result) {
    axm_call *call = &search->call;
    axiscm_arena *arena = call->arena;
    axiscm_field *field = *result = AXM_KEEP(arena, axiscm_field, 1);
    axm_plan plan;
    AXM_TRY(field ? axm_plan_solve(search, &plan) : AXISCM_NO_MEMORY);
    axm_solution *solution = &field->solution;
    AXM_TRY(axm_solution_make(arena, search->setting, &plan.mesh, plan.order, plan.modes,
                              plan.angles, solution));
    AXM_TRY(axm_solve_first(call, solution));
    AXM_TRY(axm_check_range(arena, solution));
    if (search->best)
        AXM_TRY(axm_check_remainder(call, solution, &search->best->solution));
    AXM_TRY(axm_judge(call, &search->survey, solution,
                      search->best ? &search->best->solution : NULL, &field->verdict));
    AXM_TRY(axm_open_report(arena, field));
    field->report.solves = call->runner.progress.solve;
    field->report.has_potential = field->potential && !axm_has_curl(call->problem);
    axm_report_errors(field);
    if (!field->report.has_potential)
        return AXISCM_OK;
    return axm_find_potential(arena, solution, &solution->state, field->potential);
}

/* Near the limit of double precision, a finer mesh makes the field worse. Far from it, the estimate
 * rises because the finer mesh has begun to see a narrow source, and refinement must go on. */
static int axm_is_setback(const axiscm_field *best, const axiscm_field *next) {
    if (!best || best->verdict.estimate > 1e5 * axm_rounding_floor(best->solution.setting))
        return 0;
    return best->report.solves > 1 && next->verdict.estimate > best->verdict.estimate &&
           next->verdict.local > 1.3 * best->verdict.local &&
           next->verdict.change < 2 * next->verdict.local;
}

/* One solve at the end of the arena that the best field leaves free. It replaces that field. */
static axiscm_status axm_advance(axm_search *search) {
    axiscm_arena *arena = search->call.arena;
    const axm_mark mark = axm_here(arena);
    axiscm_field *field = NULL;
    const axiscm_status status = axm_settle_ranks(&search->call, axm_attempt(search, &field));
    if (status != AXISCM_OK || axm_is_setback(search->best, field)) {
        axm_rewind(arena, mark);
        search->idle = status == AXISCM_OK ? AXM_PATIENCE : search->idle;
        return status;
    }
    search->base.kept_end = mark.kept_end;
    axm_release(arena, search->base);
    axm_swap(arena);
    search->best = field;
    search->call.runner.progress.solve++;
    search->call.runner.progress.estimate = field->verdict.estimate;
    if (field->verdict.change > 10 * search->record) /* that record was blind to something */
        search->record = HUGE_VAL;
    search->idle = field->verdict.elements < 0.7 * search->record ? 0 : search->idle + 1;
    search->record = axm_min(search->record, field->verdict.elements);
    return AXISCM_OK;
}

/* If the first mesh is too large, a coarser one still gives the caller a field. */
static axiscm_status axm_find_first_field(axm_search *search) {
    axiscm_arena *arena = search->call.arena;
    const int fixed = axm_is_fixed(search->call.problem);
    for (;;) {
        const axiscm_status status = axm_advance(search);
        if (status != AXISCM_NO_MEMORY && status != AXISCM_INACCURATE)
            return status;
        if (fixed || search->first_aim >= 0.1)
            return status == AXISCM_INACCURATE ? AXISCM_BAD_INPUT : status;
        search->first_aim = axm_min(10 * search->first_aim, 0.1);
        axm_forgive(arena);
    }
}

static axiscm_status axm_fall_short(const axm_search *search, const char *reason) {
    axiscm_arena *arena = search->call.arena;
    const size_t needed = arena->needed;
    char copy[sizeof arena->message];
    axm_format(copy, sizeof copy, "%s", reason);
    axm_forgive(arena);
    arena->needed = needed;
    if (search->best->verdict.estimate <= search->setting->tolerance)
        return AXM_FAIL(arena, AXISCM_INACCURATE,
                        "the error seems to be about %g, but no second solve could confirm it: %s",
                        search->best->verdict.estimate, copy);
    return AXM_FAIL(arena, AXISCM_INACCURATE, "the error is about %g, above the tolerance %g: %s",
                    search->best->verdict.estimate, search->setting->tolerance, copy);
}

/* Whether the best field is good enough, or as good as the modes and rounding let it be. */
static int axm_is_done(const axm_search *search, axiscm_status *status) {
    const axm_solution *solution = &search->best->solution;
    const axm_verdict *verdict = &search->best->verdict;
    const double tolerance = search->setting->tolerance;
    axm_plan plan;
    *status = AXISCM_OK;
    if (verdict->local < 0)
        return 1;
    if (axm_rounding_floor(search->setting) > 0.03 && verdict->estimate > tolerance) {
        *status = axm_fall_short(search, "a wire, ring or neck is too thin for double precision");
        return 1;
    }
    /* The first solve's error is not confirmed, unless it is next to nothing. */
    if (search->best->report.solves == 1 && verdict->elements > 1e-3 * tolerance)
        return 0;
    if (verdict->estimate <= tolerance)
        return 1;
    axm_plan_modes(&search->call, &search->survey, solution, tolerance, &plan);
    if (plan.modes > solution->modes || verdict->elements > axm_aim(search, tolerance, plan.modes))
        return 0;
    if (verdict->tail < axm_rounding_floor(search->setting))
        *status = axm_fall_short(search, "double precision allows no more");
    else if (search->call.problem->mode_count > 0)
        *status = axm_fall_short(search, "the sources have more modes than were allowed");
    else
        *status = axm_fall_short(search, "the sources' modes fall too slowly, as they do if a "
                                         "source or a potential jumps in theta");
    return 1;
}

static axiscm_status axm_refine_to_tolerance(axm_search *search) {
    axiscm_status status = AXISCM_OK;
    while (!axm_is_done(search, &status)) {
        if (search->idle >= AXM_PATIENCE || search->best->report.solves >= AXM_MOST_SOLVES)
            return axm_fall_short(search, "refinement has stopped helping, because of rounding or "
                                          "because a source or a potential is not smooth");
        status = axm_advance(search);
        if (status == AXISCM_NO_MEMORY || status == AXISCM_INACCURATE)
            return axm_fall_short(search, search->call.arena->message);
        AXM_TRY(status);
    }
    return status;
}

axiscm_status axiscm_solve(axiscm_arena *arena, const axiscm_problem *problem,
                           axiscm_field **field) {
    if (field)
        *field = NULL;
    if (!arena)
        return AXISCM_BAD_INPUT;
    const axm_mark mark = axm_begin(arena);
    axm_search search;
    memset(&search, 0, sizeof search);
    search.record = HUGE_VAL;
    if (!field)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "the place for the field is NULL");
    AXM_TRY(axm_call_open(arena, problem, &search.call));

    axiscm_status status = axm_settle_ranks(&search.call, axm_prepare(&search));
    search.base = axm_here(arena);
    if (status == AXISCM_OK)
        status = axm_find_first_field(&search);
    if (status == AXISCM_OK && !axm_is_fixed(problem))
        status = axm_refine_to_tolerance(&search);
    if (status == AXISCM_OK || status == AXISCM_INACCURATE || status == AXISCM_CANCELLED)
        *field = search.best;
    if (!*field)
        axm_rewind(arena, mark);
    arena->internal.kept_end = mark.kept_end;
    return status;
}

static axiscm_status axm_export_first_mesh(axm_call *call, axiscm_mesh *mesh) {
    axm_setting *setting;
    axm_plan plan;
    axm_swap(call->arena);
    AXM_TRY(axm_setting_make(call, &setting));
    const axiscm_status status = axm_first_plan(call, setting, NULL, setting->tolerance, &plan);
    AXM_TRY(status == AXISCM_INACCURATE ? AXISCM_BAD_INPUT : status);
    axm_swap(call->arena);
    const size_t count = axm_at(plan.mesh.triangle_count, 3);
    int *triangles = AXM_KEEP_RAW(call->arena, int, count);
    if (!triangles)
        return AXISCM_NO_MEMORY;
    plan.mesh.vertex = (int *)memcpy(triangles, plan.mesh.vertex, count * sizeof(int));
    return axm_export_mesh(call->arena, &setting->domain.geometry, &plan.mesh, mesh);
}

axiscm_status axiscm_triangulate(axiscm_arena *arena, const axiscm_problem *problem,
                                 axiscm_mesh *mesh) {
    if (!arena)
        return AXISCM_BAD_INPUT;
    const axm_mark mark = axm_begin(arena);
    axm_call call;
    if (!mesh)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "the place for the mesh is NULL");
    AXM_TRY(axm_call_open(arena, problem, &call));
    return axm_end(arena, mark, axm_export_first_mesh(&call, mesh));
}
