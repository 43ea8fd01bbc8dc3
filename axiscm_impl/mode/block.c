/* The basis and the singular functions at a block of points. */
#include "block.h"

/* The formulas are at the head of basis.c. */
void axm_block_basis(const axm_basis *basis, const axm_block *block, double *phi) {
    const int n = block->count, count = basis->order - 1;
    const double *step = basis->recurrence, *top = block->lambda[0];
    double rest[AXM_BLOCK];
    for (int p = 0; p < n; p++) {
        for (int i = 0; i < 3; i++)
            phi[i * n + p] = block->lambda[i][p];
        rest[p] = 1 - top[p];
    }
    phi += axm_at(3, n);
    for (int edge = 0; edge < 3; edge++, phi += axm_at(count, n)) {
        const double *a = block->lambda[edge / 2], *b = block->lambda[edge == 0 ? 1 : 2];
        axm_recur(n, count, step, a, a, b, phi);
    }
    const double *edge = phi - axm_at(count, n);
    step += axm_at(count, 3);
    for (int run = count - 1; run > 0; phi += axm_at(run, n), step += axm_at(run, 3), run--) {
        axm_recur(n, run, step, edge, rest, top, phi);
        edge += n;
    }
}

void axm_block_corner(const axm_space *space, const axm_block *block, const axm_cutoff *cutoff,
                      axm_corner_points *points) {
    const axm_corner *corner = &space->domain->corners[cutoff->corner];
    points->count = block->count;
    for (int p = 0; p < block->count; p++) {
        const double lambda[3] = {block->lambda[0][p], block->lambda[1][p], block->lambda[2][p]};
        axm_cell_offset(block->cell, lambda, corner->rz, points->d[p]);
    }
    axm_corner_fields_at(corner, cutoff, points);
}
