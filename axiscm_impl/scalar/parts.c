/* The space in which a plan's parts are solved, and its singular functions. */
#include "steps.h"

/* Whether the stream function and the swirl are needed. Chambers allow no curl, now or later. */
static int axm_circulates(const axiscm_problem *problem, const axm_geometry *geometry) {
    return !axm_has_potential(problem) || (problem->reusable && geometry->chambers <= 1);
}

axm_term_choice axm_choose_terms(const axiscm_problem *problem, const axm_geometry *geometry,
                                 int modes) {
    const int anything = problem->reusable, is_electric = problem->kind == AXISCM_ELECTRIC;
    const int has_div = anything || axm_has_div(problem) || problem->particles.count > 0 ||
                        problem->ranks.count > 1;
    const int has_profiles = (anything && is_electric) || axm_has_profile(problem);
    const int is_tight = axm_is_fixed(problem) ? problem->order >= AXM_MILD_ORDER
                                               : axm_tolerance_of(problem) < AXM_MILD_TOLERANCE;
    const axm_term_choice choice = {
        !problem->no_complement && (is_electric || has_div || modes != 1),
        !problem->no_complement && axm_circulates(problem, geometry),
        anything || axm_has_curl(problem) || axm_has_div(problem) || has_profiles,
        has_profiles,
        axm_is_fixed(problem) ? problem->order >= AXM_LOG_ORDER
                              : axm_tolerance_of(problem) < AXM_LOG_TOLERANCE,
        has_profiles || is_tight,
        has_profiles};
    return choice;
}

/* The innermost band must hold too little of the strongest term's energy for its error to matter.
 */
static int axm_bands_needed(const axm_domain *domain, int order) {
    double lowest = 1;
    for (int v = 0; v < domain->complement.corner_count; v++)
        if (!domain->complement.corners[v].is_tip)
            lowest = axm_min(lowest, domain->complement.corners[v].lowest);
    const double bands = ceil((AXM_BANDS_AT_ORDER_ZERO + AXM_BANDS_AN_ORDER * order) / lowest);
    return (int)axm_min(axm_max(bands, AXM_FEWEST_BANDS), AXM_MOST_BANDS);
}

/* The weight should vary little in each cell. So a vertex on the axis is lifted to the mean of the
 * least and the largest r of its neighbours; but the tip of a wall, which may be a needle's, to the
 * least. */
static axiscm_status axm_find_lifts(axiscm_arena *arena, axm_space *space) {
    const axm_mark mark = axm_here(arena);
    const axm_mesh *mesh = &space->mesh;
    double *lift = space->lift = AXM_KEEP(arena, double, mesh->vertex_count);
    double *largest = AXM_SCRATCH(arena, double, mesh->vertex_count);
    if (!lift || !largest)
        return AXISCM_NO_MEMORY;
    for (int slot = 0; slot < 3 * mesh->triangle_count; slot++) {
        const int v = mesh->vertex[slot];
        for (int end = 0; end < 2 && mesh->rz[axm_at(v, 2)] == 0; end++) {
            const double r = axm_edge_end(mesh, slot, end)[0];
            lift[v] = r > 0 && (lift[v] == 0 || r < lift[v]) ? r : lift[v];
            largest[v] = axm_max(largest[v], r);
        }
    }
    for (int v = space->domain->geometry.vertex_count; v < mesh->vertex_count; v++)
        lift[v] = sqrt(lift[v] * largest[v]);
    axm_release(arena, mark);
    return AXISCM_OK;
}

axiscm_status axm_parts_make(axm_call *call, const axm_domain *domain, const axm_plan *plan,
                             axm_parts *parts) {
    axiscm_arena *arena = call->arena;
    axm_space *space = &parts->space;
    const axm_term_choice choice = axm_choose_terms(call->problem, &domain->geometry, plan->modes);
    const int circulates = axm_circulates(call->problem, &domain->geometry);
    parts->modes = plan->modes;
    parts->channels = 2 * plan->modes - 1;
    parts->columns = parts->channels + 2 * circulates;
    parts->list = AXM_KEEP(arena, int, plan->modes + 2);
    space->domain = domain;
    space->mesh = plan->mesh;
    space->orders = plan->orders;
    AXM_TRY(
        axm_find_terms(arena, &domain->geometry, &domain->complement, choice, &space->complement));
    AXM_TRY(axm_place_terms(arena, &space->mesh, &space->complement));
    const int bands = space->complement.count > 0 ? axm_bands_needed(domain, plan->order) : 0;
    AXM_TRY(axm_space_number(arena, plan->order, bands, space));
    AXM_TRY(axm_find_lifts(arena, space));
    AXM_TRY(axm_horizon_make(arena, space, plan->modes, &parts->horizon));
    return axm_walls_make(arena, space, circulates, &parts->walls);
}
