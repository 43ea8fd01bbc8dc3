/* Survey, then plan, solve, estimate and refine until the tolerance is met.
 *
 * Each solve needs the last one's field for comparison, and the last but one is then of no use. So
 * the solves take the arena's two ends in turn. */
#include "search.h"

static axiscm_status axm_prepare(axm_search *search) {
    axm_call *call = search->call;
    const axiscm_problem *problem = call->problem;
    if (problem->samples.div || problem->samples.curl)
        return AXM_FAIL(call->arena, AXISCM_BAD_INPUT,
                        "samples are for axiscm_resolve: solve first, to learn their points");
    AXM_TRY(axm_setting_make(call, &search->setting));
    const axm_setting *setting = search->setting;
    search->first_aim = setting->tolerance;
    /* The wiring goes to the kept end too, as the solves need both ends in turn. */
    axm_swap(call->arena);
    AXM_TRY(axm_wire(call->arena, problem, &setting->domain.geometry, &setting->domain.conductors,
                     &call->wiring));
    axm_swap(call->arena);
    return axm_survey_make(call, &setting->domain, setting->tolerance, !axm_is_fixed(problem),
                           &search->survey);
}

double axm_aim(const axm_search *search, double tolerance, int modes) {
    const axm_result *before = axm_last_result(search);
    const double rms = before ? axm_rms(before) : AXM_RMS_PER_GUESS * search->survey.field_size;
    const double rest = axm_tail_from(&search->survey, before, modes) / axm_max(rms, DBL_MIN) +
                        search->setting->method.rounding +
                        (before ? search->best->estimate.kink : 0);
    return rest < AXM_MOST_REST * tolerance ? tolerance - rest : axm_min(rest, AXM_LOOSEST_AIM);
}

/* The error to allow a triangle. The longer the step, the less sure the forecast. */
static double axm_target(const axm_estimate *estimate, double aim) {
    const double trust = estimate->change > 0 ? estimate->local / estimate->elements : 1;
    return AXM_TARGET_SHARE * aim * trust *
           pow(axm_min(aim / estimate->elements, 1), AXM_STEP_DOUBT);
}

static axiscm_status axm_plan_solve(axm_search *search, axm_plan *plan) {
    axm_call *call = search->call;
    const axm_setting *setting = search->setting;
    const axm_result *before = axm_last_result(search);
    const axm_method *method = &setting->method;
    const double tolerance = before ? setting->tolerance : search->first_aim;
    axm_plan_modes(call, &search->survey, before, tolerance, plan);
    const double aim = axm_aim(search, tolerance, plan->modes);
    if (before)
        AXM_TRY(method->next_plan(call, method, before, aim,
                                  axm_target(&search->best->estimate, aim), plan));
    else
        AXM_TRY(method->first_plan(call, method, &search->survey, aim, plan));
    call->runner.progress.unknowns = 0;
    call->runner.progress.order = plan->order;
    call->runner.progress.mode_count = plan->modes;
    AXM_TRY(axm_check_curl(call->arena, call->problem, &setting->domain, &plan->mesh,
                           &search->survey, setting->tolerance));
    /* The balance is costly, and a finer mesh sees more only if the residual is stuck. */
    if (before && search->idle == 0)
        return AXISCM_OK;
    return axm_check_balance(call->arena, call->problem, &setting->domain, &plan->mesh,
                             search->survey.angles, search->survey.cloud.charge,
                             setting->tolerance);
}

static axiscm_status axm_check_range(axiscm_arena *arena, const axm_result *result) {
    const double norm2 = result->errors.norm2;
    const int is_zero =
        !(norm2 < 1e-250) || axm_is_zero(result->store.values.vector, result->store.vector_size);
    if (norm2 + result->errors.residual < 1e250 && is_zero)
        return AXISCM_OK;
    return AXM_FAIL(arena, AXISCM_BAD_INPUT,
                    "the field is too %s to square in double precision: choose other units",
                    is_zero ? "large" : "small");
}

static axiscm_status axm_try_once(axm_search *search, axm_attempt *attempt, axiscm_field **field) {
    axm_call *call = search->call;
    const axm_method *method = &search->setting->method;
    const axm_result *before = axm_last_result(search);
    axm_plan plan;
    memset(&plan, 0, sizeof plan);
    attempt->setting = search->setting;
    attempt->number = call->runner.progress.solve;
    AXM_TRY(axm_plan_solve(search, &plan));
    AXM_TRY(method->solve(call, method, &plan, &search->survey.cloud, &attempt->result));
    AXM_TRY(axm_check_range(call->arena, &attempt->result));
    if (call->problem->forces) {
        double *forces = attempt->result.forces = AXM_KEEP_RAW(
            call->arena, double, axm_at(axm_body_count(method->domain), AXM_FORCE_ROW));
        AXM_TRY(forces ? axm_find_forces(call, &attempt->result.store, forces) : AXISCM_NO_MEMORY);
    }
    if (before)
        AXM_TRY(axm_check_remainder(call, &search->survey, attempt, before));
    AXM_TRY(axm_estimate_error(call, &search->survey, before, attempt));
    return search->keep(call->arena, attempt, field);
}

/* Whether the errors have risen, though the field has not changed by much more than they say. */
static int axm_has_risen(const axm_attempt *best, const axm_attempt *next) {
    return best && next->estimate.total > axm_max(best->estimate.total, best->setting->tolerance) &&
           next->estimate.local > AXM_SETBACK * best->estimate.local &&
           next->estimate.change < 2 * next->estimate.local;
}

/* Near the limit of double precision, a finer mesh makes the field worse. Far from it, the estimate
 * rises because the finer mesh has begun to see a narrow source, and refinement must go on. In
 * between, it is rounding if it rises again, or in a tiny triangle. */
static int axm_is_setback(const axm_search *search, const axm_attempt *next) {
    if (!axm_has_risen(search->best, next))
        return 0;
    const axm_setting *setting = search->setting;
    const axm_geometry *geometry = &setting->domain.geometry;
    const double size = axm_longest_edge(&next->result.store.space.mesh, next->estimate.worst) /
                        axm_max(geometry->extent, geometry->bounds.high[0]);
    const int is_tiny = size < AXM_TINY_TRIANGLE;
    const int is_suspect = search->has_risen || is_tiny;
    if (search->best->number == 1 && !is_tiny) /* its estimate was not confirmed */
        return 0;
    return size < AXM_NOISY_TRIANGLE ||
           search->best->estimate.total <=
               axm_max(AXM_NEAR_ROUNDING * setting->method.rounding, is_suspect * AXM_MOST_NOISE);
}

/* One solve at the end of the arena that the best field leaves free. It replaces that field. */
static axiscm_status axm_advance(axm_search *search) {
    axiscm_arena *arena = search->call->arena;
    const axm_mark mark = axm_here(arena);
    axiscm_field *field = NULL;
    axm_attempt *attempt = AXM_KEEP(arena, axm_attempt, 1);
    const axiscm_status status = axm_settle_ranks(
        search->call, attempt ? axm_try_once(search, attempt, &field) : AXISCM_NO_MEMORY);
    if (status != AXISCM_OK || axm_is_setback(search, attempt)) {
        axm_rewind(arena, mark);
        search->idle = status == AXISCM_OK ? AXM_PATIENCE : search->idle;
        return status;
    }
    const int is_repeat = search->best && attempt->estimate.total == search->best->estimate.total;
    search->has_risen = attempt->number > 2 && axm_has_risen(search->best, attempt);
    search->base.kept_end = mark.kept_end;
    axm_release(arena, search->base);
    axm_swap(arena);
    search->best = attempt;
    search->field = field;
    search->call->runner.progress.solve++;
    search->call->runner.progress.estimate = attempt->estimate.total;
    if (attempt->estimate.change >
        AXM_BLIND * search->record) /* that record was blind to something */
        search->record = HUGE_VAL;
    search->idle =
        attempt->estimate.elements < AXM_GOOD_STEP * search->record ? 0 : search->idle + 1;
    search->idle = is_repeat ? AXM_PATIENCE : search->idle;
    search->record = axm_min(search->record, attempt->estimate.elements);
    return AXISCM_OK;
}

/* If the first mesh is too large, a coarser one still gives the caller a field. */
static axiscm_status axm_find_first_field(axm_search *search) {
    axiscm_arena *arena = search->call->arena;
    const int fixed = axm_is_fixed(search->call->problem);
    for (;;) {
        const axiscm_status status = axm_advance(search);
        if (status != AXISCM_NO_MEMORY && status != AXISCM_INACCURATE)
            return status;
        if (fixed || search->first_aim >= AXM_LOOSEST_AIM)
            return axm_without_field(search->call, status);
        search->first_aim = axm_min(10 * search->first_aim, AXM_LOOSEST_AIM);
        axm_forgive(arena);
    }
}

static axiscm_status axm_refine_to_tolerance(axm_search *search) {
    axiscm_status status = AXISCM_OK;
    while (!axm_is_done(search, &status)) {
        if (search->idle >= AXM_PATIENCE || search->best->number >= AXM_MOST_SOLVES ||
            axm_flaw_is_hopeless(search) || axm_wants_potentials(search))
            return axm_give_up(search);
        status = axm_advance(search);
        search->lacks_memory = status == AXISCM_NO_MEMORY;
        if (status == AXISCM_NO_MEMORY || status == AXISCM_INACCURATE)
            return axm_fall_short(search, search->call->arena->message);
        AXM_TRY(status);
    }
    return status;
}

axiscm_status axm_search_for_field(axm_call *call, axm_keeper keep, axm_search *search) {
    memset(search, 0, sizeof *search);
    search->call = call;
    search->keep = keep;
    search->record = HUGE_VAL;
    AXM_TRY(axm_settle_ranks(call, axm_prepare(search)));
    search->base = axm_here(call->arena);
    AXM_TRY(axm_find_first_field(search));
    return axm_is_fixed(call->problem) ? AXISCM_OK : axm_refine_to_tolerance(search);
}
