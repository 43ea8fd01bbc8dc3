/* All that a problem's shape fixes before any refinement. */
#ifndef AXM_DOMAIN_H
#define AXM_DOMAIN_H

#include "../geometry/conductors.h"
#include "../mesh/regions.h"
#include "../singular/singular.h"

typedef struct axm_domain {
    axm_geometry geometry;
    axm_conductors conductors;
    axm_mesh coarse;
    axm_complement complement; /* the paper's, with cut-offs on the coarse mesh */
    axm_region_lists regions;  /* of each coarse triangle */
} axm_domain;

AXM_SHARED axiscm_status axm_domain_make(axiscm_arena *arena, const axiscm_problem *problem,
                                         axm_domain *domain);

/* Its two halves: the geometry with its conductors, then the rest. See axm_mesh_coarse. */
AXM_SHARED axiscm_status axm_domain_shape(axiscm_arena *arena, const axiscm_problem *problem,
                                          axm_domain *domain);
AXM_SHARED axiscm_status axm_domain_mesh(axiscm_arena *arena, const axiscm_problem *problem,
                                         int is_slender, axm_domain *domain);

#endif
