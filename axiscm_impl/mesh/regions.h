/* Which regions hold each triangle of a mesh that follows their sides, and what they fill it with.
 */
#ifndef AXM_REGIONS_H
#define AXM_REGIONS_H

#include "mesh.h"

typedef struct axm_region_lists {
    size_t *first; /* [triangles + 1] into `regions` */
    int *regions;  /* each triangle's, in rising order */
} axm_region_lists;

/* Refuses a region that holds none. */
AXM_SHARED axiscm_status axm_list_regions(axiscm_arena *arena, const axiscm_problem *problem,
                                          const axm_geometry *geometry, const axm_mesh *mesh,
                                          axm_region_lists *lists);

/* What fills a coarse triangle. */
typedef struct axm_filling {
    double constant;  /* its permittivity or permeability */
    int material;     /* the problem's, or -1 */
    unsigned magnets; /* a number for its set of magnets; 0 for none */
} axm_filling;

static inline int axm_fill_alike(const axm_filling *one, const axm_filling *other) {
    return one->constant == other->constant && one->magnets == other->magnets;
}

typedef struct axm_materials {
    axm_filling *fillings; /* each coarse triangle's; NULL without materials and magnets */
    axm_filling around;    /* where no region has either, and so beyond the horizon */
    int count, has_magnets;
    double contrast; /* the largest constant over the least */
} axm_materials;

AXM_SHARED axiscm_status axm_find_materials(axiscm_arena *arena, const axiscm_problem *problem,
                                            const axm_region_lists *lists, int triangles,
                                            axm_materials *materials);

static inline const axm_filling *axm_filling_of(const axm_materials *materials, int root) {
    return materials->fillings ? &materials->fillings[root] : &materials->around;
}

AXM_SHARED int axm_is_in_region(const axm_region_lists *lists, int root, int region);
AXM_SHARED int axm_have_same_regions(const axm_region_lists *lists, int a, int b);

#endif
