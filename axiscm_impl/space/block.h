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

static inline axm_block axm_block_of_one(const axm_cell *cell, const double lambda[3]) {
    axm_block block = {cell, 0, {{0}}};
    axm_block_add(&block, lambda);
    return block;
}

/* The doubles that the stack can spare for a block's basis, and the points for which they suffice.
 */
enum { AXM_BASIS_ROOM = 3 * AXM_MAX_BASIS };

static inline int axm_block_capacity(const axm_basis *basis) {
    return axm_imin(AXM_BLOCK, AXM_BASIS_ROOM / basis->count);
}

/* axm_basis_values at each point: phi[basis][point]. */
AXM_SHARED void axm_block_basis(const axm_block *block, double *phi);

/* A walk over the corners whose singular functions reach a block's cell:
 *
 *     for (axm_walk_start(block, &walk); axm_walk_next(&walk);)
 *         ... function j < walk.corner->count has the row walk.rows[j] ... */
typedef struct axm_walk {
    const axm_block *block;
    int has_fields; /* whether `at` gets them; set by axm_walk_start, and may be cleared */
    const axm_cutoff *cutoff;
    const axm_corner *corner;
    int first;            /* of the corner's functions among the cell's singular ones */
    const int *rows;      /* theirs */
    axm_corner_points at; /* the points' offsets from the corner, and its fields there */
} axm_walk;

AXM_SHARED void axm_walk_start(const axm_block *block, axm_walk *walk);
AXM_SHARED int axm_walk_next(axm_walk *walk); /* 0 after the last */

/* The corner's functions S = chi grad psi at point p: jets[function][S, d_r S, d_z S][3]. */
AXM_SHARED void axm_walk_jets(const axm_walk *walk, int p, double (*jets)[3][3]);

#endif
