/* A few points of one cell, taken together so that each has a lane of the vector unit and the
 * cell's coefficients are read once. A point's values do not depend on the others. */
#ifndef AXM_BLOCK_H
#define AXM_BLOCK_H

#include "space.h"

typedef struct axm_block {
    const axm_cell *cell;
    int count;
    double lambda[3][AXM_BLOCK];
} axm_block;

static inline void axm_block_add(axm_block *block, const double lambda[3]) {
    for (int i = 0; i < 3; i++)
        block->lambda[i][block->count] = lambda[i];
    block->count++;
}

/* The doubles that the stack can spare for a block's basis, and the points for which they suffice.
 */
enum { AXM_BASIS_ROOM = 3 * AXM_MAX_BASIS };

static inline int axm_block_capacity(const axm_basis *basis) {
    return axm_imin(AXM_BLOCK, AXM_BASIS_ROOM / basis->count);
}

/* axm_basis_values at each point: phi[basis][point]. */
AXM_SHARED void axm_block_basis(const axm_basis *basis, const axm_block *block, double *phi);

/* The points' offsets from the corner of one of the cell's cut-offs, and its functions there. */
AXM_SHARED void axm_block_corner(const axm_space *space, const axm_block *block,
                                 const axm_cutoff *cutoff, axm_corner_points *points);

#endif
