/* A second search by the other method, where the first was our own choice and fell short. */
#include "search.h"

static int axm_is_free_to_choose(const axm_search *search) {
    const axiscm_problem *problem = search->call->problem;
    return AXM_HAS_FIELD_METHOD && AXM_HAS_POTENTIAL_METHOD &&
           problem->method == AXISCM_AUTOMATIC && !problem->reusable &&
           !axm_needs_potentials(problem, &search->setting->domain.geometry);
}

/* The field method can stall or lock though the sources are smooth. */
int axm_wants_potentials(const axm_search *search) {
    const axm_estimate *estimate = &search->best->estimate;
    return axm_is_free_to_choose(search) && search->setting->method.name == AXISCM_FIELD_METHOD &&
           estimate->flaw.kind == AXM_NO_FLAW &&
           (search->idle >= AXM_PATIENCE || estimate->elements > AXM_LOCKED_ERROR);
}

/* Potentials meet rounding at an edge sooner, need a smoother curl, and can need more memory. */
static int axm_wants_field_method(const axm_search *search) {
    const axm_estimate *estimate = &search->best->estimate;
    return axm_is_free_to_choose(search) &&
           search->setting->method.name == AXISCM_POTENTIAL_METHOD &&
           ((search->idle >= AXM_PATIENCE && estimate->total < AXM_MOST_NOISE) ||
            axm_field_holds_flaw(search) || search->lacks_memory);
}

/* At a thin part the field method could take millions of unknowns, and so it is given a limit. */
static axiscm_problem axm_by_other_method(const axm_search *stalled) {
    axiscm_problem other = *stalled->call->problem;
    other.method = AXISCM_POTENTIAL_METHOD;
    if (stalled->setting->method.name == AXISCM_POTENTIAL_METHOD) {
        other.method = AXISCM_FIELD_METHOD;
        other.max_unknowns = axm_imin(axm_most_unknowns(&other), AXM_SECOND_TRY_UNKNOWNS);
    }
    return other;
}

/* Searches again on top of the stalled field, which stays the answer unless this does better. */
static axiscm_status axm_try_other_method(axm_search *stalled) {
    axm_call *call = stalled->call;
    axiscm_arena *arena = call->arena;
    const axiscm_problem *given = call->problem;
    const axm_mark mark = axm_here(arena);
    axiscm_arena as_it_was = *arena;
    const axiscm_problem other = axm_by_other_method(stalled);
    axm_search search;
    axm_forgive(arena);
    call->problem = &other;
    call->runner.progress.solve = 1;
    call->runner.progress.estimate = HUGE_VAL;
    const axiscm_status status = axm_search_for_field(call, stalled->keep, &search);
    call->problem = given;
    const int has_field =
        search.best && (status == AXISCM_INACCURATE || status == AXISCM_CANCELLED);
    if (status == AXISCM_OK ||
        (has_field && search.best->estimate.total < stalled->best->estimate.total)) {
        stalled->field = search.field;
        return status;
    }
    axm_rewind(arena, mark);
    if (status == AXISCM_CANCELLED)
        return status;
    as_it_was.peak = arena->peak;
    *arena = as_it_was;
    return AXISCM_INACCURATE;
}

axiscm_status axm_adapt(axm_call *call, axm_keeper keep, axiscm_field **best) {
    axm_search search;
    axiscm_status status = axm_search_for_field(call, keep, &search);
    if (status == AXISCM_INACCURATE && search.best &&
        (axm_wants_potentials(&search) || axm_wants_field_method(&search)))
        status = axm_try_other_method(&search);
    *best = search.field;
    return status;
}
