/* The first mesh and order, from the geometry and the tolerance.
 *
 * The singular functions leave a milder power of rho at each corner. Geometric layers there, and an
 * order that grows with the digits asked for, make the error fall exponentially. */
#include "vector.h"

/* The rough terms fade as a corner becomes flat. */
double axm_corner_strength(const axm_corner *corner) {
    const double convex = AXM_CONVEX_STRENGTH;
    if (!corner)
        return convex;
    if (corner->is_tip)
        return axm_min(AXM_STRENGTH_BY_EXCESS * fabs(corner->angle - AXM_PI / 2),
                       corner->angle > AXM_PI / 2 ? 1 : convex);
    const double alpha = AXM_PI / corner->angle / (corner->is_mixed ? 2 : 1);
    return axm_max(axm_min(AXM_STRENGTH_BY_EXCESS * fabs(alpha - 1), alpha < 1 ? 1 : convex),
                   corner->is_mixed ? AXM_MIXED_STRENGTH : 0);
}

/* If the elements are left with rho^rest, the relative error goes like size^rest where the field
 * passes through zero, like size^(rest + 1 - alpha) where it is large, and like size^(2 rest)
 * through the energy. */
double axm_corner_power(const axm_corner *corner) {
    if (!corner || corner->is_tip)
        return 1;
    const double alpha = corner->count > 0 ? axm_min(corner->exponent[0], 1) : 1;
    const double rest = corner->enrichment ? corner->enrichment->lacking - 1 : alpha;
    return axm_min(axm_min(2 * rest, rest + (1 - alpha) / 2), AXM_MOST_CORNER_POWER);
}

/* Inner layers may be steeper, as their errors shrink with their size. Next to a needle's wall the
 * field varies too quickly for that. */
double axm_layer_decay(const axm_corner *corner) {
    return corner && corner->is_tip && corner->angle > AXM_NEEDLE_ANGLE ? AXM_NEEDLE_LAYER_DECAY
                                                                        : AXM_LAYER_DECAY;
}

/* Layers until each corner's error is about `depth`. */
static axiscm_status axm_first_gradings(axiscm_arena *arena, const axm_domain *domain,
                                        const axm_complement *complement, double depth,
                                        axm_refinement *refinement) {
    const axm_mesh *coarse = &domain->coarse;
    axm_grading *gradings = AXM_SCRATCH(arena, axm_grading, coarse->feature_count);
    double *scale = AXM_SCRATCH(arena, double, coarse->feature_count);
    if (!gradings || !scale)
        return AXISCM_NO_MEMORY;
    for (int slot = 0; slot < 3 * coarse->triangle_count; slot++) {
        const int v = coarse->vertex[slot];
        if (v < domain->geometry.vertex_count)
            scale[v] = domain->complement.corners[v].reach;
        else if (v < coarse->feature_count)
            scale[v] = axm_max(scale[v], axm_edge_length(coarse, slot));
    }
    for (int v = 0; v < coarse->feature_count; v++) {
        const axm_corner *corner = axm_corner_at(domain, complement, v);
        const double power = axm_corner_power(corner);
        const double share = depth * pow(AXM_DEPTH_PER_POWER, axm_max(power - 1, 0)) /
                             axm_max(axm_corner_strength(corner), DBL_MIN);
        if (share < AXM_LEAST_USEFUL_SHRINKAGE) {
            const double shrinkage = axm_max(pow(share, 1 / power), AXM_DEEPEST_LAYER);
            const axm_grading grading = {v,
                                         scale[v] * shrinkage,
                                         corner && corner->enrichment && !corner->is_tip
                                             ? AXM_ENRICHED_LAYER_RATIO
                                             : AXM_FIRST_LAYER_RATIO,
                                         axm_layer_decay(corner),
                                         0,
                                         0};
            gradings[refinement->grading_count++] = grading;
        }
    }
    refinement->gradings = gradings;
    return AXISCM_OK;
}

static axiscm_status axm_find_wires(axiscm_arena *arena, const axm_geometry *geometry,
                                    axm_refinement *refinement) {
    int *wires = AXM_SCRATCH(arena, int, geometry->vertex_count);
    for (int side = 0; wires && side < geometry->vertex_count; side++)
        if (axm_is_wire(geometry, side))
            wires[refinement->wire_count++] = side;
    refinement->wires = wires;
    return arena->internal.status;
}

/* Nearly an order for each digit. In a neck the elements' error must be the square root of the
 * tolerance over the locking, and an order gains little more than half a digit of that. */
int axm_first_order(const axm_vector_analysis *analysis, double tolerance) {
    const double for_necks =
        AXM_NECK_ORDERS_A_DIGIT * log10(axm_max(analysis->worst_locking, 1) / tolerance) - 1;
    const double order =
        axm_max(AXM_SPARE_ORDER - AXM_ORDERS_A_DIGIT * log10(tolerance), for_necks);
    return (int)axm_min(axm_max(order, AXM_LOWEST_FIRST_ORDER), AXM_HIGHEST_FIRST_ORDER);
}

axm_call *axm_limit_call(const axm_call *call, const axm_method *method,
                         axm_limited_call *limited) {
    const int ports = axm_analysis_of(method)->ports.count;
    limited->call = *call;
    limited->call.problem = &limited->problem;
    limited->problem = *call->problem;
    if (call->problem->max_unknowns == 0 && !axm_is_fixed(call->problem) &&
        ports > AXM_PORTS_A_SOLVE) {
        const double usual = axm_most_unknowns(call->problem);
        const double least =
            (double)AXM_UNKNOWNS_A_COARSE_TRIANGLE * method->domain->coarse.triangle_count;
        limited->problem.max_unknowns =
            (int)axm_min(axm_max(usual * AXM_PORTS_A_SOLVE / ports, least), usual);
    }
    return &limited->call;
}

/* A fixed discretisation has just the paper's functions. */
axiscm_status axm_plan_complement(axm_call *call, const axm_domain *domain, axm_plan *plan) {
    plan->layout = &domain->complement;
    if (axm_is_fixed(call->problem))
        return AXISCM_OK;
    axm_complement *rich = AXM_KEEP(call->arena, axm_complement, 1);
    plan->layout = rich;
    return rich ? axm_enrich(call->arena, &domain->geometry, &domain->coarse, &domain->complement,
                             axm_tolerance_of(call->problem), rich)
                : AXISCM_NO_MEMORY;
}

axiscm_status axm_vector_first_plan(axm_call *call, const axm_method *method,
                                    const axm_survey *survey, double aim, axm_plan *plan) {
    const axm_mark mark = axm_here(call->arena);
    const axiscm_problem *problem = call->problem;
    const axm_domain *domain = method->domain;
    AXM_TRY(axm_plan_complement(call, domain, plan));
    const axm_complement *complement = axm_planned_complement(plan);
    const int fixed = axm_is_fixed(problem);
    plan->order = problem->order > 0 ? problem->order
                  : fixed            ? AXM_DEFAULT_ORDER
                                     : axm_first_order(axm_analysis_of(method), aim);

    axm_refinement refinement;
    memset(&refinement, 0, sizeof refinement);
    refinement.separate_corners = complement->count > 0;
    if (!problem->uniform) {
        const double depth =
            fixed ? pow(10, AXM_FIXED_DEPTH_OFFSET - AXM_FIXED_DEPTH_SLOPE * plan->order)
                  : AXM_DEPTH_PER_AIM * aim;
        AXM_TRY(axm_first_gradings(call->arena, domain, complement, depth, &refinement));
        AXM_TRY(axm_find_wires(call->arena, &domain->geometry, &refinement));
    }
    axm_limited_call limited;
    AXM_TRY(axm_refine_first(axm_limit_call(call, method, &limited), domain, survey, &refinement,
                             axm_vector_unknowns_a_pair(plan->order), &plan->mesh));
    axm_release(call->arena, mark);
    return AXISCM_OK;
}
