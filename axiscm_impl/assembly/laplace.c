/* The matrices of the scalar operator K + m^2 M on one cell, and their condensation. */
#include "assembly.h"

/* square = a^T diag(weight) b, for two of the three tables of a rule. */
static void axm_weighted_product(const axm_element *element, const axm_rule *rule, int a, int b,
                                 const double *weight, axm_update update, double *work) {
    const int n = element->basis.count, points = element->points;
    const double *jets = rule->jets;
    axm_scale_rows(points, n, weight, 1, jets + axm_at(b, n), 3 * n, work + axm_at(n, n), n);
    axm_gemm(update, n, n, points, axm_transpose_of(jets + axm_at(a, n), 3 * n),
             work + axm_at(n, n), n, work, n);
}

void axm_pack(int n, int stride, const double *square, double *packed) {
    for (int i = 0; i < n; i++)
        axm_copy(packed + axm_packed(i, 0), square + axm_at(i, stride), (size_t)i + 1);
}

/* The symmetric products of two reference derivatives. */
static const int axm_pairs[3][2] = {{0, 0}, {0, 1}, {1, 1}};

/* r is linear and the metric constant, so K is a combination of nine integrals on the reference
 * triangle: each lambda times each symmetric product of two derivatives. */
static void axm_reference_stiffness(const axm_element *element, double *weight, double *work,
                                    double *reference) {
    const int n = element->basis.count;
    for (int i = 0; i < 3; i++) {
        for (int q = 0; q < element->points; q++)
            weight[q] = element->whole.weight[q] * element->whole.lambda[3 * q + i];
        for (int pair = 0; pair < 3; pair++) {
            const int a = 1 + axm_pairs[pair][0], b = 1 + axm_pairs[pair][1];
            axm_weighted_product(element, &element->whole, a, b, weight, AXM_SET, work);
            if (a != b)
                axm_weighted_product(element, &element->whole, b, a, weight, AXM_ADD, work);
            axm_pack(n, n, work, reference + (size_t)(3 * i + pair) * axm_packed(n, 0));
        }
    }
}

axiscm_status axm_laplace_make(axiscm_arena *arena, const axm_space *space, int workers,
                               axm_laplace *laplace) {
    const int n = space->element.basis.count, points = space->element.points;
    laplace->space = space;
    laplace->work_size = axm_at(n + points, n) + (size_t)points;
    laplace->reference = AXM_SCRATCH_RAW(arena, double, 9 * axm_packed(n, 0));
    laplace->work = AXM_SCRATCH_RAW(arena, double, axm_times((size_t)workers, laplace->work_size));
    if (!laplace->reference || !laplace->work)
        return AXISCM_NO_MEMORY;
    axm_reference_stiffness(&space->element, laplace->work, laplace->work + points,
                            laplace->reference);
    return AXISCM_OK;
}

void axm_cell_stiffness(const axm_laplace *laplace, const axm_cell *cell, double *packed) {
    const int size = (int)axm_packed(laplace->space->element.basis.count, 0);
    double factors[3][3];
    for (int i = 0; i < 3; i++) {
        const double r = laplace->space->mesh.rz[axm_at(cell->rows[i], 2)];
        for (int pair = 0; pair < 3; pair++) {
            const double *a = cell->gradient[axm_pairs[pair][0]],
                         *b = cell->gradient[axm_pairs[pair][1]];
            factors[i][pair] = cell->jacobian * r * (a[0] * b[0] + a[1] * b[1]);
        }
    }
    axm_gemm(AXM_SET, 1, size, 9, axm_rows_of((const double *)factors, 9), laplace->reference, size,
             packed, size);
}

/* M takes the rules that the singular functions take, so that the whole matrix is the Gram matrix
 * of one inner product, and cannot be indefinite. */
void axm_cell_mass(const axm_laplace *laplace, int worker, const axm_cell *cell, double *packed) {
    const axm_element *element = &laplace->space->element;
    double *weight = laplace->work + (size_t)worker * laplace->work_size;
    double *square = weight + element->points;
    for (const axm_rule *rule = cell->rules; rule < cell->rules + cell->rule_count; rule++) {
        for (int q = 0; q < element->points; q++) {
            double rz[2];
            axm_cell_point(cell, rule->lambda + axm_at(q, 3), rz);
            weight[q] = rule->weight[q] * cell->jacobian / rz[0];
        }
        axm_weighted_product(element, rule, 0, 0, weight, rule == cell->rules ? AXM_SET : AXM_ADD,
                             square);
    }
    axm_pack(element->basis.count, element->basis.count, square, packed);
}

void axm_add_matrices(int n, const double *stiffness, const double *mass, int m, double *square) {
    const double m2 = (double)m * m;
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++)
            square[i * n + j] = square[j * n + i] = *stiffness++ + m2 * *mass++;
}

void axm_condense(int n, int outer, double *square, double *condensed) {
    axm_sweep(n, n - outer, square);
    axm_pack(outer, n, square, condensed);
    axm_copy(condensed + axm_packed(outer, 0), square + axm_at(outer, n), axm_at(n - outer, n));
}
