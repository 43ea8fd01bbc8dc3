/* When the search ends, and what it tells the caller if it falls short. */
#include "search.h"

axiscm_status axm_fall_short(const axm_search *search, const char *reason) {
    axiscm_arena *arena = search->call->arena;
    const size_t needed = arena->needed;
    char copy[sizeof arena->message];
    axm_format(copy, sizeof copy, "%s", reason);
    axm_forgive(arena);
    arena->needed = needed;
    if (search->best->estimate.total <= search->setting->tolerance)
        return AXM_FAIL(arena, AXISCM_INACCURATE,
                        "the error seems to be about %g, but no second solve could confirm it: %s",
                        search->best->estimate.total, copy);
    return AXM_FAIL(arena, AXISCM_INACCURATE, "the error is about %g, above the tolerance %g: %s",
                    search->best->estimate.total, search->setting->tolerance, copy);
}

static axiscm_status axm_fall_short_at_kink(const axm_search *search) {
    const axm_setting *setting = search->setting;
    char reason[200];
    axm_format(reason, sizeof reason,
               "a potential has a kink at r = %g, z = %g, where the field is infinite: use the "
               "potential method, or round the kink off",
               setting->kink.rz[0], setting->kink.rz[1] + setting->domain.geometry.z_origin);
    return axm_fall_short(search, reason);
}

int axm_is_done(const axm_search *search, axiscm_status *status) {
    const axm_result *result = &search->best->result;
    const axm_estimate *estimate = &search->best->estimate;
    const double tolerance = search->setting->tolerance;
    axm_plan plan;
    *status = AXISCM_OK;
    if (estimate->local < 0)
        return 1;
    if (search->setting->method.rounding > AXM_HOPELESS_ROUNDING && estimate->total > tolerance) {
        *status = axm_fall_short(search, "a wire, ring or neck is too thin for double precision");
        return 1;
    }
    /* The first solve's error is not confirmed, unless it is next to nothing. */
    if (search->best->number == 1 &&
        (estimate->elements > AXM_NEXT_TO_NOTHING * tolerance || axm_has_matrix(result) ||
         result->forces || result->store.coil_count > 0))
        return 0;
    if (estimate->total <= tolerance)
        return 1;
    axm_plan_modes(search->call, &search->survey, result, tolerance, &plan);
    if (plan.modes > result->store.modes ||
        estimate->elements > axm_aim(search, tolerance, plan.modes))
        return 0;
    if (estimate->kink > estimate->tail)
        *status = axm_fall_short_at_kink(search);
    else if (estimate->tail < search->setting->method.rounding)
        *status = axm_fall_short(search, "double precision allows no more");
    else if (search->call->problem->mode_count > 0)
        *status = axm_fall_short(search, "the sources have more modes than were allowed");
    else
        *status = axm_fall_short(search, "the sources' modes fall too slowly, as they do if a "
                                         "source or a potential jumps in theta");
    return 1;
}

int axm_field_holds_flaw(const axm_search *search) {
    const axm_flaw *flaw = &search->best->estimate.flaw;
    return flaw->kind != AXM_NO_FLAW && flaw->is_curl && axm_field_holds_curl(search->best);
}

/* A weak pole yields to refinement, and a jump does at a price. */
int axm_flaw_is_hopeless(const axm_search *search) {
    const axm_estimate *estimate = &search->best->estimate;
    const int is_lost = search->best->number > 1 && estimate->elements > 1;
    if (estimate->flaw.kind == AXM_UNBOUNDED)
        return search->idle > 0 || is_lost;
    if (is_lost && axm_field_holds_flaw(search))
        return 1;
    return estimate->flaw.kind == AXM_JUMP && search->best->number > 1 &&
           estimate->jump_cells > AXM_MOST_JUMP_CELLS;
}

static const char *axm_remedy(const axm_search *search, const axm_flaw *flaw) {
    if (flaw->kind == AXM_JUMP)
        return "give a source with a sharp boundary as a region";
    if (axm_field_holds_flaw(search))
        return "cap it, or use the field method, which takes an unbounded curl";
    return "cap it, or spread it over a small region";
}

static int axm_has_functions(const axiscm_problem *problem) {
    return axm_has_div(problem) || axm_has_curl(problem) || axm_has_profile(problem) ||
           problem->magnet_count > 0;
}

axiscm_status axm_give_up(const axm_search *search) {
    const axm_flaw *flaw = &search->best->estimate.flaw;
    const double z_origin = search->setting->domain.geometry.z_origin;
    char reason[200];
    if (search->best->estimate.kink > search->setting->tolerance)
        return axm_fall_short_at_kink(search);
    if (flaw->kind == AXM_NO_FLAW) {
        double rz[2];
        axm_centroid(&search->best->result.store.space.mesh, search->best->estimate.worst, rz);
        axm_format(reason, sizeof reason,
                   "refinement has stopped helping near r = %g, z = %g, because of rounding%s",
                   rz[0], rz[1] + z_origin,
                   axm_has_functions(search->call->problem)
                       ? " or because a source or a potential is not smooth"
                       : ": loosen the tolerance");
        return axm_fall_short(search, reason);
    }
    axm_format(reason, sizeof reason, "the source of %s u %s at r = %g, z = %g: %s",
               flaw->is_curl ? "curl" : "div", flaw->kind == AXM_JUMP ? "jumps" : "is unbounded",
               flaw->rz[0], flaw->rz[1] + z_origin, axm_remedy(search, flaw));
    const axiscm_status status = axm_fall_short(search, reason);
    const axiscm_culprit culprit = {flaw->is_curl ? AXISCM_INPUT_CURL : AXISCM_INPUT_DIV,
                                    flaw->region, -1};
    search->call->arena->culprit = culprit;
    return status;
}
