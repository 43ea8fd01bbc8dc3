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
    int is_slender;            /* as the potential method has it */
    axm_complement complement; /* the paper's, with cut-offs unless the coarse mesh is slender */
    axm_region_lists regions;  /* of each coarse triangle */
    axm_materials materials;
} axm_domain;

/* The energy's density over |u|^2, in a coarse triangle without magnets, or with -1 far away. */
static inline double axm_energy_weight(const axm_domain *domain, int root) {
    const double m =
        (root < 0 ? &domain->materials.around : axm_filling_of(&domain->materials, root))->constant;
    return (domain->geometry.kind == AXISCM_ELECTRIC ? m : 1 / m) / 2;
}

/* For the field method. */
AXM_SHARED axiscm_status axm_domain_make(axiscm_arena *arena, const axiscm_problem *problem,
                                         axm_domain *domain);

/* Its two halves: the geometry with its conductors, then the rest. See axm_mesh_coarse. */
AXM_SHARED axiscm_status axm_domain_shape(axiscm_arena *arena, const axiscm_problem *problem,
                                          axm_domain *domain);
AXM_SHARED axiscm_status axm_domain_mesh(axiscm_arena *arena, const axiscm_problem *problem,
                                         int is_slender, axm_domain *domain);

/* Refuses, in the name of `who`, a problem that needs the potential method. */
AXM_SHARED axiscm_status axm_refuse_novelty(axiscm_arena *arena, const axiscm_problem *problem,
                                            const axm_geometry *geometry, const char *who);

#endif
