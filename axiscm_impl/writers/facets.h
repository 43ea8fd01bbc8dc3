/* The field's mesh, divided until linear interpolation does justice to elements of high order. */
#ifndef AXM_FACETS_H
#define AXM_FACETS_H

#include "../api/field.h"
#include "../base/base.h"

/* The result, in scratch, has no hanging vertices, and its triangles run counterclockwise. The
 * tolerance is that of axiscm_vtk. */
AXM_SHARED axiscm_status axm_facets(axiscm_arena *arena, const axiscm_field *field,
                                    double tolerance, axiscm_mesh *facets);

/* Positive if the triangle runs counterclockwise. */
AXM_SHARED double axm_facet_area(const axiscm_mesh *mesh, int triangle);

#endif
