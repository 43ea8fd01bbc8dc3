/* Between a mesh, which is kept, and a draft, which can be changed. */
#ifndef AXM_CONVERT_H
#define AXM_CONVERT_H

#include "../plane/draft.h"
#include "mesh.h"

/* A copy of the mesh with room for this many triangles. Each is labelled with its number. */
AXM_SHARED axiscm_status axm_draft_from_mesh(axiscm_arena *arena, const axm_mesh *mesh,
                                             int triangles, axm_draft *d);

/* The draft as a kept mesh. With a parent, whose triangles the labels name, triangles take their
 * order and their roots from it. */
AXM_SHARED axiscm_status axm_draft_to_mesh(const axm_draft *d, const axm_mesh *parent,
                                           int feature_count, int keeps_parents, axm_mesh *mesh);

/* The length below which rounding would spoil a triangle. */
AXM_SHARED double axm_shortest_edge(const axm_geometry *geometry);

#endif
