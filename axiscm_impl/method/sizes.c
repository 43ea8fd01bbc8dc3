/* The sizes that the caller, the sources and the limit on unknowns set for a mesh. */
#include "method.h"

/* The longest edge allowed at a point of the first mesh. */
typedef struct axm_sizing {
    const axiscm_problem *problem;
    const axm_survey *survey;
    double z_origin, longest;
    double fault[3]; /* r, z and the size there, if size_at gave no positive number */
    int has_fault;
} axm_sizing;

/* A size is a typical edge, and bisection leaves edges from about half the longest to all of it. */
#define AXM_LONGEST_PER_SIZE 1.5

/* Without a size, the longest edge over the body's. */
#define AXM_FIRST_SIZE 0.6

/* Among particles, the edges that span their clearance. */
#define AXM_EDGES_PER_CLEARANCE 5

static double axm_longest_at(double r, double z, void *user) {
    axm_sizing *sizing = (axm_sizing *)user;
    const axiscm_problem *problem = sizing->problem;
    const axm_survey *survey = sizing->survey;
    double longest = sizing->longest;
    if (problem->size_at) {
        const double fault[3] = {r, z + sizing->z_origin,
                                 problem->size_at(r, z + sizing->z_origin, problem->user)};
        if (fault[2] > 0)
            longest = axm_min(longest, AXM_LONGEST_PER_SIZE * fault[2]);
        else if (!sizing->has_fault++)
            axm_copy(sizing->fault, fault, 3);
    }
    if (!survey || axm_is_fixed(problem))
        return longest;
    const axm_cloud *cloud = &survey->cloud;
    longest = axm_min(longest, survey->narrow.spacing + axm_grid_distance(&survey->narrow, r, z));
    return axm_min(longest, cloud->clearance / AXM_EDGES_PER_CLEARANCE +
                                axm_grid_distance(&cloud->grid, r, z) / 2);
}

axiscm_status axm_refine_within_limit(axm_call *call, const axm_domain *domain,
                                      const axm_mesh *mesh, axm_refinement *refinement,
                                      int unknowns_a_pair, axm_mesh *fine) {
    const int most = axm_most_unknowns(call->problem);
    refinement->max_triangles = axm_imax(most / unknowns_a_pair * 2, 1);
    const axiscm_status status =
        axm_mesh_refine(call->arena, &domain->geometry, mesh, refinement, fine);
    if (status != AXISCM_INACCURATE)
        return status;
    axm_forgive(call->arena);
    const int is_fixed = axm_is_fixed(call->problem);
    return AXM_FAIL(call->arena, AXISCM_INACCURATE,
                    "the mesh would take more than %d unknowns: %s%s%s", most,
                    is_fixed ? "choose a larger size or a lower order" : "loosen the tolerance",
                    most < AXISCM_MAX_UNKNOWNS ? ", or raise max_unknowns" : "",
                    is_fixed || domain->is_slender ? "" : ", or try the potential method");
}

axiscm_status axm_refine_first(axm_call *call, const axm_domain *domain, const axm_survey *survey,
                               axm_refinement *refinement, int unknowns_a_pair, axm_mesh *fine) {
    const axiscm_problem *problem = call->problem;
    axm_sizing sizing = {problem, survey, domain->geometry.z_origin, HUGE_VAL, {0, 0, 0}, 0};
    if (problem->size > 0)
        sizing.longest = AXM_LONGEST_PER_SIZE * problem->size;
    else if (!problem->size_at && !(axm_is_fixed(problem) && problem->mesh.triangle_count > 0))
        sizing.longest =
            AXM_FIRST_SIZE * axm_max(sqrt(domain->geometry.area),
                                     domain->is_slender ? domain->geometry.extent / 4 : 0);
    axm_refinement sized = *refinement;
    sized.longest_at = axm_longest_at;
    sized.user = &sizing;
    AXM_TRY(axm_refine_within_limit(call, domain, &domain->coarse, &sized, unknowns_a_pair, fine));
    if (sizing.has_fault)
        return AXM_FAIL(call->arena, AXISCM_BAD_INPUT,
                        "size_at must be positive, but gave %g at r = %g, z = %g", sizing.fault[2],
                        sizing.fault[0], sizing.fault[1]);
    return AXISCM_OK;
}

axiscm_status axm_without_field(const axm_call *call, axiscm_status status) {
    axiscm_arena *arena = call->arena;
    if (status != AXISCM_INACCURATE)
        return status;
    if (axm_is_fixed(call->problem))
        return arena->internal.status = AXISCM_BAD_INPUT;
    arena->needed = SIZE_MAX;
    return arena->internal.status = AXISCM_NO_MEMORY;
}
