/* From the caller's shape to a geometry with its conductors, coarse mesh and corners. */
#include "domain.h"
#include "../call/call.h"

axiscm_status axm_domain_shape(axiscm_arena *arena, const axiscm_problem *problem,
                               axm_domain *domain) {
    AXM_TRY(axm_geometry_make(arena, problem, &domain->geometry));
    return axm_conductors_make(arena, &domain->geometry, &domain->conductors);
}

axiscm_status axm_domain_mesh(axiscm_arena *arena, const axiscm_problem *problem, int is_slender,
                              axm_domain *domain) {
    const axm_geometry *geometry = &domain->geometry;
    domain->is_slender = is_slender;
    AXM_TRY(axm_mesh_coarse(arena, problem, geometry, is_slender, &domain->coarse));
    AXM_TRY(axm_list_regions(arena, problem, geometry, &domain->coarse, &domain->regions));
    AXM_TRY(axm_find_materials(arena, problem, &domain->regions, domain->coarse.triangle_count,
                               &domain->materials));
    AXM_TRY(axm_find_corners(arena, geometry, &domain->coarse, &domain->regions, &domain->materials,
                             problem->no_complement, &domain->complement));
    return is_slender ? AXISCM_OK
                      : axm_find_cutoffs(arena, geometry, &domain->coarse, &domain->complement);
}

axiscm_status axm_refuse_novelty(axiscm_arena *arena, const axiscm_problem *problem,
                                 const axm_geometry *geometry, const char *who) {
    const char *novelty = axm_needs_potentials(problem, geometry);
    return novelty
               ? AXM_FAIL(arena, AXISCM_BAD_INPUT,
                          "%s cannot take %s, which only the potential method has", who, novelty)
               : AXISCM_OK;
}

axiscm_status axm_domain_make(axiscm_arena *arena, const axiscm_problem *problem,
                              axm_domain *domain) {
    AXM_TRY(axm_domain_shape(arena, problem, domain));
    AXM_TRY(axm_refuse_novelty(arena, problem, &domain->geometry, "the calls for one mode"));
    return axm_domain_mesh(arena, problem, 0, domain);
}
