/* Chooses meshes, orders and modes.
 *
 * With the singular functions in the space, what is left at a corner is like rho log rho or
 * rho^alpha. Geometric layers there, and an order that grows with the digits asked for, make the
 * error fall exponentially. */
#include "adapt.h"

/* How strong the terms are that the elements have to follow at a vertex of the geometry or of a
 * region, from 0 to 1. They fade as a corner becomes flat. */
static double axm_corner_strength(const axm_domain *domain, int vertex) {
    const double convex = 0.5;
    if (vertex >= domain->geometry.vertex_count)
        return convex;
    const axm_corner *corner = &domain->corners[vertex];
    if (corner->is_tip)
        return axm_min(4 * fabs(corner->angle - AXM_PI / 2),
                       corner->angle > AXM_PI / 2 ? 1 : convex);
    const double alpha = AXM_PI / corner->angle / (corner->is_mixed ? 2 : 1);
    return axm_max(axm_min(4 * fabs(alpha - 1), alpha < 1 ? 1 : convex),
                   corner->is_mixed ? 0.02 : 0);
}

/* The relative error at a corner goes like a power of its triangles' size: 1 where the field is
 * large, alpha where it passes through zero, and 2 alpha through the energy. This is the factor on
 * the size that takes the error down by `factor`. */
static double axm_corner_shrinkage(const axm_domain *domain, int vertex, double factor) {
    const axm_corner *corner =
        vertex < domain->geometry.vertex_count ? &domain->corners[vertex] : NULL;
    if (!corner || corner->is_tip || corner->count == 0)
        return factor;
    const double alpha = axm_min(corner->exponent[0], 1);
    return pow(factor, 1 / axm_min(2 * alpha, (1 + alpha) / 2));
}

/* Layers down to depth / strength of each corner's own scale. */
static axiscm_status axm_first_gradings(axiscm_arena *arena, const axm_domain *domain, double depth,
                                        axm_refinement *refinement) {
    const axm_mesh *coarse = &domain->coarse;
    axm_grading *gradings = AXM_SCRATCH(arena, axm_grading, coarse->feature_count);
    double *scale = AXM_SCRATCH(arena, double, coarse->feature_count);
    if (!gradings || !scale)
        return AXISCM_NO_MEMORY;
    for (int slot = 0; slot < 3 * coarse->triangle_count; slot++) {
        const int v = coarse->vertex[slot];
        if (v < domain->geometry.vertex_count)
            scale[v] = domain->corners[v].reach;
        else if (v < coarse->feature_count)
            scale[v] = axm_max(scale[v], axm_edge_length(coarse, slot));
    }
    for (int v = 0; v < coarse->feature_count; v++) {
        const double strength = axm_corner_strength(domain, v);
        if (depth < 0.5 * strength) {
            const axm_grading grading = {
                v, scale[v] * axm_max(axm_corner_shrinkage(domain, v, depth / strength), 1e-11),
                0.43, 0.85};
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

/* The longest edge allowed at a point of the first mesh. */
typedef struct axm_sizing {
    const axm_call *call;
    const axm_grid *narrow;
    double z_origin, longest;
    double fault[3]; /* r, z and the size there, if size_at gave no positive number */
    int has_fault;
} axm_sizing;

#define AXM_LONGEST_PER_SIZE 1.5

static double axm_longest_at(double r, double z, void *user) {
    axm_sizing *sizing = (axm_sizing *)user;
    const axiscm_problem *problem = sizing->call->problem;
    const axm_swarm *swarm = &sizing->call->swarm;
    double longest = sizing->longest;
    if (problem->size_at) {
        const double fault[3] = {r, z + sizing->z_origin,
                                 problem->size_at(r, z + sizing->z_origin, problem->user)};
        if (fault[2] > 0)
            longest = axm_min(longest, AXM_LONGEST_PER_SIZE * fault[2]);
        else if (!sizing->has_fault++)
            axm_copy(sizing->fault, fault, 3);
    }
    if (sizing->narrow)
        longest =
            axm_min(longest, sizing->narrow->spacing + axm_grid_distance(sizing->narrow, r, z));
    if (!axm_is_fixed(problem))
        longest =
            axm_min(longest, swarm->clearance / 5 + axm_grid_distance(&swarm->grid, r, z) / 2);
    return longest;
}

static axiscm_status axm_refine_within_limit(axm_call *call, const axm_domain *domain,
                                             const axm_mesh *mesh, axm_refinement *refinement,
                                             axm_plan *plan) {
    /* A triangle has 3 order^2 / 2 unknowns, but for the boundary. */
    const int most = axm_most_unknowns(call->problem);
    refinement->max_triangles = axm_imax(most / (3 * plan->order * plan->order) * 2, 1);
    const axiscm_status status =
        axm_mesh_refine(call->arena, &domain->geometry, mesh, refinement, &plan->mesh);
    if (status != AXISCM_INACCURATE)
        return status;
    axm_forgive(call->arena);
    return AXM_FAIL(call->arena, AXISCM_INACCURATE, "the mesh would take more than %d unknowns",
                    most);
}

/* An order for each digit. A neck needs the square root of the tolerance over its softness, and
 * there an order gives only half a digit. */
static int axm_first_order(const axm_setting *setting, double tolerance) {
    const double for_necks = 0.8 * log10(axm_max(setting->softest, 1) / tolerance) - 1;
    return (int)axm_min(axm_max(axm_max(0.5 - log10(tolerance), for_necks), 3), 12);
}

axiscm_status axm_first_plan(axm_call *call, const axm_setting *setting, const axm_survey *survey,
                             double tolerance, axm_plan *plan) {
    const axm_mark mark = axm_here(call->arena);
    const axiscm_problem *problem = call->problem;
    const axm_domain *domain = &setting->domain;
    const int fixed = axm_is_fixed(problem);
    axm_refinement refinement;
    axm_sizing sizing = {
        call, survey ? &survey->narrow : NULL, domain->geometry.z_origin, HUGE_VAL, {0, 0, 0}, 0};
    if (problem->size > 0)
        sizing.longest = AXM_LONGEST_PER_SIZE * problem->size;
    else if (!problem->size_at && !(fixed && problem->mesh.triangle_count > 0))
        sizing.longest = 0.6 * sqrt(domain->geometry.area);
    plan->order = problem->order > 0 ? problem->order
                  : fixed            ? 4
                                     : axm_first_order(setting, tolerance);

    memset(&refinement, 0, sizeof refinement);
    refinement.longest_at = axm_longest_at;
    refinement.user = &sizing;
    refinement.separate_corners = domain->singular_count > 0;
    if (!problem->uniform) {
        const double depth = fixed ? pow(10, 1.25 - 0.9 * plan->order) : 60 * tolerance;
        AXM_TRY(axm_first_gradings(call->arena, domain, depth, &refinement));
        AXM_TRY(axm_find_wires(call->arena, &domain->geometry, &refinement));
    }
    AXM_TRY(axm_refine_within_limit(call, domain, &domain->coarse, &refinement, plan));
    if (sizing.has_fault)
        return AXM_FAIL(call->arena, AXISCM_BAD_INPUT,
                        "size_at must be positive, but gave %g at r = %g, z = %g", sizing.fault[2],
                        sizing.fault[0], sizing.fault[1]);
    axm_release(call->arena, mark);
    return AXISCM_OK;
}

/* The vertex of a triangle at which the field is least smooth, or -1 if it is smooth at all. */
static int axm_rough_vertex(const axm_domain *domain, const axm_mesh *mesh, int triangle) {
    double strongest = 0;
    int rough = -1;
    for (int i = 0; i < 3; i++) {
        const int v = mesh->vertex[3 * triangle + i];
        if (v < mesh->feature_count && axm_corner_strength(domain, v) > strongest) {
            strongest = axm_corner_strength(domain, v);
            rough = v;
        }
    }
    return rough;
}

/* How much smaller a triangle's size must be, at a new order, for its error to fall by `excess`.
 * Where the field is smooth each order divides the error by about 3, and the error goes like
 * size^(order + 1). */
static double axm_smooth_shrinkage(double excess, int order, int new_order) {
    excess *= pow(0.33, new_order - order);
    return excess > 1 ? axm_max(pow(excess, -1.0 / (new_order + 1)), 0.25) : 1;
}

/* The order that reaches the target at the least cost. A triangle costs about order^3, and each
 * bisection that it needs takes a neighbour's along. */
static int axm_cheapest_order(const axm_solution *solution, double aim, double target) {
    const int order = solution->space.element.basis.order;
    const int highest = axm_imin(axm_first_order(solution->setting, aim) + 5, AXISCM_MAX_ORDER);
    double least = HUGE_VAL;
    int best = axm_imax(order, highest);
    for (int p = order + 1; p <= axm_imin(order + 4, highest); p++) {
        double cost = 0;
        for (int t = 0; t < solution->space.mesh.triangle_count; t++) {
            const double shrinkage =
                axm_smooth_shrinkage(solution->errors.local[t] / target, order, p);
            const int is_rough =
                axm_rough_vertex(solution->space.domain, &solution->space.mesh, t) >= 0;
            cost += is_rough || shrinkage == 1 ? 1 : 1 + 2 / (shrinkage * shrinkage);
        }
        cost *= pow(p + 2, 2.5);
        if (cost < least) {
            least = cost;
            best = p;
        }
    }
    return best;
}

/* At a corner the error falls only like a power of the order. */
static void axm_mark_triangles(const axm_solution *solution, double target, int new_order,
                               double *longest, double *radius) {
    const axm_mesh *mesh = &solution->space.mesh;
    const int order = solution->space.element.basis.order;
    for (int t = 0; t < mesh->triangle_count; t++) {
        const double excess = solution->errors.local[t] / target, size = axm_longest_edge(mesh, t);
        const double corner_excess = excess * pow((double)order / new_order, 1.5);
        const double shrinkage = axm_smooth_shrinkage(excess, order, new_order);
        const int rough = axm_rough_vertex(solution->space.domain, mesh, t);
        longest[t] = rough < 0 && shrinkage < 1 ? size * shrinkage : HUGE_VAL;
        if (rough >= 0 && corner_excess > 1)
            radius[rough] = axm_min(radius[rough],
                                    size * axm_corner_shrinkage(solution->space.domain, rough,
                                                                axm_max(1 / corner_excess, 1e-3)));
    }
}

axiscm_status axm_next_plan(axm_call *call, const axm_solution *solution,
                            const axm_verdict *verdict, double aim, axm_plan *plan) {
    axiscm_arena *arena = call->arena;
    const axm_mark mark = axm_here(arena);
    const axm_mesh *mesh = &solution->space.mesh;
    double *longest = AXM_SCRATCH_RAW(arena, double, mesh->triangle_count);
    double *radius = AXM_SCRATCH_RAW(arena, double, mesh->feature_count);
    axm_grading *gradings = AXM_SCRATCH_RAW(arena, axm_grading, mesh->feature_count);
    if (!longest || !radius || !gradings)
        return AXISCM_NO_MEMORY;
    for (int v = 0; v < mesh->feature_count; v++)
        radius[v] = HUGE_VAL;
    const double trust = verdict->change > 0 ? verdict->local / verdict->elements : 1;
    const double target = 0.7 * aim * trust;
    plan->order = axm_cheapest_order(solution, aim, target);
    axm_mark_triangles(solution, target, plan->order, longest, radius);

    axm_refinement refinement;
    memset(&refinement, 0, sizeof refinement);
    refinement.longest = longest;
    refinement.gradings = gradings;
    for (int v = 0; v < mesh->feature_count; v++) {
        const axm_grading grading = {v, radius[v], 0.3, 0.8};
        if (radius[v] < HUGE_VAL)
            gradings[refinement.grading_count++] = grading;
    }
    AXM_TRY(axm_refine_within_limit(call, solution->space.domain, mesh, &refinement, plan));
    axm_release(arena, mark);
    return AXISCM_OK;
}

/* The fewest modes whose tail is at most `allowed`, or -1 if the survey saw no such number. */
static int axm_modes_within(const axm_survey *survey, const axm_solution *before, double allowed) {
    int low = 0, high = axm_imax(survey->tail.count, before ? before->errors.tail.count : 1);
    if (axm_tail_from(survey, before, high) > allowed)
        return -1;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        if (axm_tail_from(survey, before, middle) <= allowed)
            high = middle;
        else
            low = middle;
    }
    return high;
}

/* At a distance d from a ring of radius r, a point charge's modes fall like exp(-k eta). */
static int axm_modes_for_particles(const axm_swarm *swarm, double tolerance) {
    if (swarm->radius == 0)
        return 1;
    const double r = swarm->radius, d = swarm->clearance;
    const double eta = acosh(1 + d * d / (2 * r * (r + d)));
    return (int)axm_min(1 + log(10 / tolerance) / eta, AXISCM_MAX_MODES);
}

void axm_plan_modes(const axm_call *call, const axm_survey *survey, const axm_solution *before,
                    double tolerance, axm_plan *plan) {
    enum { MODES_IF_HOPELESS = 128 }; /* for a source that jumps in theta, say */
    const double allowed = tolerance * (before ? axm_rms(before) : survey->field_size);
    const int wanted = axm_modes_within(survey, before, 0.2 * allowed);
    const int visible = axm_modes_within(survey, before, 0.01 * allowed);
    plan->modes = axm_imax(wanted < 0 ? MODES_IF_HOPELESS : wanted,
                           axm_modes_for_particles(&call->swarm, tolerance));
    plan->modes = axm_imin(axm_imax(plan->modes, before ? before->modes : 1), AXISCM_MAX_MODES);
    if (call->problem->mode_count > 0)
        plan->modes = call->problem->mode_count;
    /* Mode j is aliased to angles - j, which must not be one of ours. */
    const int least =
        plan->modes + (visible < 0 ? 7 * plan->modes : axm_imax(plan->modes, visible));
    plan->angles = 4;
    while (plan->angles < axm_imax(least, 2 * axm_last_given_mode(call->problem) + 2))
        plan->angles *= 2;
}
