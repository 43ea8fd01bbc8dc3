/* Which regions hold each triangle of a mesh that follows their sides. */
#ifndef AXM_REGIONS_H
#define AXM_REGIONS_H

#include "mesh.h"

typedef struct axm_region_lists {
    size_t *first; /* [triangles + 1] into `regions` */
    int *regions;  /* each triangle's, in rising order */
} axm_region_lists;

AXM_SHARED axiscm_status axm_list_regions(axiscm_arena *arena, const axm_geometry *geometry,
                                          const axm_mesh *mesh, axm_region_lists *lists);

#endif
