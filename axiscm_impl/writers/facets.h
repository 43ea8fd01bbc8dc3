/* The field's mesh, divided until linear interpolation does justice to elements of high order and
 * to arcs. */
#ifndef AXM_FACETS_H
#define AXM_FACETS_H

#include "../field/field.h"

/* Each facet lies in one cell of the field. On an interface, each material has vertices of its own,
 * so the field's jump stays sharp. */
typedef struct axm_facet_mesh {
    const axm_store *store;
    axiscm_mesh mesh; /* in flat coordinates; its triangles run anticlockwise */
    int *cell;        /* that holds each */
} axm_facet_mesh;

/* The result is scratch. The tolerance is that of axiscm_vtk. */
AXM_SHARED axiscm_status axm_facets(axiscm_arena *arena, const axiscm_field *field,
                                    double tolerance, axm_facet_mesh *facets);

AXM_SHARED double axm_facet_area(const axiscm_mesh *mesh, int triangle);

/* A flat point of a facet, as a place of the field. It is AXISCM_SINGULAR on an edge. */
AXM_SHARED axiscm_status axm_facet_place(const axm_facet_mesh *facets, int facet,
                                         const double flat[2], double theta, axm_place *place);

#endif
