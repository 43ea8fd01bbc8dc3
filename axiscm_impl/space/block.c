/* The basis and the singular functions at a block of points. */
#include "block.h"

/* The formulas are at the head of basis.c. */
void axm_block_basis(const axm_block *block, double *phi) {
    const axm_basis *basis = &block->cell->element->basis;
    const int n = block->count, count = basis->order - 1;
    const double *step = basis->recurrence, *top = block->lambda[0];
    double rest[AXM_BLOCK];
    for (int p = 0; p < n; p++) {
        for (int i = 0; i < 3; i++)
            phi[i * n + p] = block->lambda[i][p];
        rest[p] = 1 - top[p];
    }
    phi += axm_at(3, n);
    for (int b = 1; b < 3; b++, phi += axm_at(count, n))
        axm_recur(n, count, step, block->lambda[b], rest, top, phi);
    const double *edge = phi;
    axm_recur(n, count, step + axm_at(count, 3), block->lambda[1], block->lambda[1],
              block->lambda[2], phi);
    phi += axm_at(count, n);
    step += axm_at(count, 6);
    for (int run = count - 1; run > 0; phi += axm_at(run, n), step += axm_at(run, 3), run--) {
        axm_recur(n, run, step, edge, rest, top, phi);
        edge += n;
    }
}

void axm_walk_start(const axm_block *block, axm_walk *walk) {
    walk->block = block;
    walk->cutoff = block->cell->cutoffs;
    walk->has_fields = 1;
    walk->corner = NULL;
    walk->first = 0;
    walk->rows = block->cell->rows + block->cell->element->basis.count;
}

int axm_walk_next(axm_walk *walk) {
    const axm_block *block = walk->block;
    if (walk->corner) {
        walk->first += walk->corner->count;
        walk->rows += walk->corner->count;
        walk->cutoff++;
    }
    if (walk->first == block->cell->singular_count)
        return 0;
    walk->corner = &block->cell->corners[walk->cutoff->corner];
    walk->at.count = block->count;
    for (int p = 0; p < block->count; p++) {
        const double lambda[3] = {block->lambda[0][p], block->lambda[1][p], block->lambda[2][p]};
        axm_cell_offset(block->cell, lambda, walk->corner->rz, walk->at.d[p]);
    }
    if (walk->has_fields)
        axm_corner_fields_at(walk->corner, walk->cutoff, &walk->at);
    return 1;
}

void axm_walk_jets(const axm_walk *walk, int p, double (*jets)[3][3]) {
    const double chi = axm_cutoff_value(walk->cutoff, walk->at.d[p]);
    double fields[AXM_MAX_TERMS][3], slopes[AXM_MAX_TERMS][2][3];
    axm_corner_fields(walk->corner, walk->cutoff, walk->at.d[p], fields, slopes);
    for (int j = 0; j < walk->corner->count; j++) {
        for (int i = 0; i < 3; i++) {
            jets[j][0][i] = chi * fields[j][i];
            for (int d = 0; d < 2; d++)
                jets[j][1 + d][i] = chi * slopes[j][d][i] + walk->cutoff->slope[d] * fields[j][i];
        }
    }
}
