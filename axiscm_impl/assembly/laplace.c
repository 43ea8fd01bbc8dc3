/* The matrices of the scalar operator K + m^2 M on one cell, and their condensation. */
#include "assembly.h"

/* A worker's room: a square matrix, an operator's factors, and the work of axm_add_gram. */
static size_t axm_laplace_room(const axm_element *element, int planes) {
    return axm_at(element->basis.count, element->basis.count) + axm_at(element->points, 3) +
           axm_gram_room(element, planes);
}

/* |grad u|^2 is the sum over the edges ij of -grad lambda_i . grad lambda_j times the square of u's
 * slope along that edge. And r is linear. So K is a combination of nine integrals on the reference
 * triangle: each lambda times each of those squares. */
static axiscm_status axm_reference_stiffness(axiscm_arena *arena, const axm_element *element,
                                             double **made) {
    static const double edges[3][3] = {{0, 1, 0}, {0, 0, 1}, {0, -1, 1}};
    const int n = element->basis.count;
    const axm_rule *rule = &element->whole;
    double *reference = *made = AXM_SCRATCH_RAW(arena, double, 9 * axm_packed(n, 0));
    const axm_mark mark = axm_here(arena);
    double *work = AXM_SCRATCH_RAW(arena, double, axm_laplace_room(element, 2));
    if (!reference || !work)
        return AXISCM_NO_MEMORY;
    double *factors = work + axm_at(n, n);
    const axm_operator slope = {1, 1, 3, factors};
    for (int k = 0; k < 9; k++, reference += axm_packed(n, 0)) {
        for (int q = 0; q < element->points; q++) {
            const double root = sqrt(rule->weight[q] * rule->lambda[3 * q + k / 3]);
            for (int i = 0; i < 3; i++)
                factors[3 * q + i] = root * edges[k % 3][i];
        }
        axm_zero(work, axm_at(n, n));
        axm_add_gram(element, rule, &slope, work, factors + axm_at(element->points, 3));
        axm_pack_gram(element, work, reference);
    }
    axm_release(arena, mark);
    return AXISCM_OK;
}

axiscm_status axm_laplace_make(axiscm_arena *arena, const axm_space *space, int workers,
                               axm_laplace *laplace) {
    const axm_element *element = &space->element;
    laplace->space = space;
    laplace->work_size = axm_laplace_room(element, 1);
    laplace->references = AXM_SCRATCH(arena, double *, element->basis.order + 1);
    laplace->work = AXM_SCRATCH_RAW(arena, double, axm_times((size_t)workers, laplace->work_size));
    AXM_TRY(arena->internal.status);
    for (int t = 0; t < space->mesh.triangle_count; t++) {
        double **reference = &laplace->references[axm_order_of(space, t)];
        if (!*reference && !axm_bend_of(&space->mesh, t))
            AXM_TRY(axm_reference_stiffness(arena, axm_element_of(space, t), reference));
    }
    return AXISCM_OK;
}

void axm_cell_stiffness(const axm_laplace *laplace, const axm_cell *cell, double *packed) {
    const int size = (int)axm_packed(cell->element->basis.count, 0);
    const double *a = cell->gradient[0], *b = cell->gradient[1];
    const double sum[2] = {a[0] + b[0], a[1] + b[1]};
    const double weights[3] = {a[0] * sum[0] + a[1] * sum[1], b[0] * sum[0] + b[1] * sum[1],
                               -a[0] * b[0] - a[1] * b[1]};
    double factors[9];
    for (int k = 0; k < 9; k++)
        factors[k] =
            cell->jacobian * laplace->space->mesh.rz[axm_at(cell->rows[k / 3], 2)] * weights[k % 3];
    axm_gemm(AXM_SET, 1, size, 9, axm_rows_of(factors, 9),
             laplace->references[cell->element->basis.order], size, packed, size);
}

/* M takes the rules that the singular functions take, so that the whole matrix is the Gram matrix
 * of one inner product, and cannot be indefinite. */
void axm_cell_mass(const axm_laplace *laplace, int worker, const axm_cell *cell, double *packed) {
    const axm_element *element = cell->element;
    const size_t square = axm_at(element->basis.count, element->basis.count);
    double *gram = laplace->work + (size_t)worker * laplace->work_size, *factors = gram + square;
    const axm_operator value = {1, 0, 1, factors};
    axm_zero(gram, square + axm_at(element->points, 3));
    for (const axm_rule *rule = cell->rules; rule < cell->rules + cell->rule_count; rule++) {
        for (int q = 0; q < element->points; q++) {
            double rz[2];
            axm_cell_point(cell, rule->lambda + axm_at(q, 3), rz);
            factors[axm_at(q, 3)] = sqrt(rule->weight[q] * cell->jacobian / rz[0]);
        }
        axm_add_gram(element, rule, &value, gram, factors + axm_at(element->points, 3));
    }
    axm_pack_gram(element, gram, packed);
}

void axm_unpack_sum(int n, double factor, const double *first, double k2, const double *second,
                    double *square) {
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++)
            square[i * n + j] = square[j * n + i] = factor * (*first++ + k2 * *second++);
}

void axm_condense(int n, int outer, double *square, double *condensed) {
    axm_sweep(n, n - outer, square);
    for (int i = 0; i < outer; i++)
        axm_copy(condensed + axm_packed(i, 0), square + axm_at(i, n), (size_t)i + 1);
    axm_copy(condensed + axm_packed(outer, 0), square + axm_at(outer, n), axm_at(n - outer, n));
}
