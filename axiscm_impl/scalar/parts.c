/* The space in which a plan's parts are solved, and its singular functions. */
#include "steps.h"

axm_term_choice axm_choose_terms(const axiscm_problem *problem, int modes) {
    const int anything = problem->reusable, is_electric = problem->kind == AXISCM_ELECTRIC;
    const int has_div = anything || axm_has_div(problem) || problem->particles.count > 0 ||
                        problem->ranks.count > 1;
    const int has_curl = anything || axm_has_curl(problem);
    const int has_profiles = (anything && is_electric) || axm_has_profile(problem);
    const int is_tight = axm_is_fixed(problem) ? problem->order >= AXM_MILD_ORDER
                                               : axm_tolerance_of(problem) < AXM_MILD_TOLERANCE;
    const axm_term_choice choice = {is_electric || has_div || modes != 1, !is_electric || has_curl,
                                    anything || has_curl || axm_has_div(problem) || has_profiles,
                                    has_profiles || is_tight, has_profiles};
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

axiscm_status axm_parts_make(axm_call *call, const axm_domain *domain, const axm_plan *plan,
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
