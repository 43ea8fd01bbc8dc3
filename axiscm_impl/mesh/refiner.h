/* What the steps of a refinement share. */
#ifndef AXM_REFINER_H
#define AXM_REFINER_H

#include "convert.h"

/* Lengths that differ by less than this factor, when squared, count as equal. */
#define AXM_SAME_LENGTH2 (1 + 2e-9)

typedef struct axm_refiner {
    axm_draft draft;
    const axm_geometry *geometry;
    const axm_refinement *wanted;
    const axm_mesh *mesh; /* whose triangles the labels name */
    double shortest;      /* no edge is cut into parts shorter than this */
} axm_refiner;

/* Cuts dart h at a fraction of its length. *vertex is -1 if double precision does not allow it. */
AXM_SHARED axiscm_status axm_refiner_cut(axm_refiner *refiner, int h, double fraction, int *vertex);

/* The layers that the refinement asks for: along wires, around vertices, and along cylinders. */
AXM_SHARED axiscm_status axm_add_layers(axm_refiner *refiner);

#endif
