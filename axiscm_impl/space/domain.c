/* From the caller's shape to a geometry with its conductors, coarse mesh and corners. */
#include "domain.h"

axiscm_status axm_domain_shape(axiscm_arena *arena, const axiscm_problem *problem,
                               axm_domain *domain) {
    AXM_TRY(axm_geometry_make(arena, problem, &domain->geometry));
    return axm_conductors_make(arena, &domain->geometry, &domain->conductors);
}

axiscm_status axm_domain_mesh(axiscm_arena *arena, const axiscm_problem *problem, int is_slender,
                              axm_domain *domain) {
    const axm_geometry *geometry = &domain->geometry;
    AXM_TRY(axm_mesh_coarse(arena, problem, geometry, is_slender, &domain->coarse));
    AXM_TRY(axm_list_regions(arena, geometry, &domain->coarse, &domain->regions));
    AXM_TRY(axm_find_corners(arena, geometry, problem->no_complement, &domain->complement));
    return axm_find_cutoffs(arena, geometry, &domain->coarse, &domain->complement);
}

axiscm_status axm_domain_make(axiscm_arena *arena, const axiscm_problem *problem,
                              axm_domain *domain) {
    AXM_TRY(axm_domain_shape(arena, problem, domain));
    return axm_domain_mesh(arena, problem, 0, domain);
}
