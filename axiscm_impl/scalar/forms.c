/* The packed matrix of one form on one cell.
 *
 * K of a straight cell's polynomials comes from tables, except at a corner. Otherwise their block
 * is B^T B, where the rows of B are the form's operator at the quadrature points, times the roots
 * of their weights. A corner's term can be all but a polynomial, so both are integrated by the same
 * rules: otherwise the matrix would not be positive. */
#include "parts.h"

/* B^T B is formed this many rows at a time, so that little of its upper triangle is. */
enum { AXM_GRAM_ROWS = 24 };

/* Returns how many components the operator has at point q, and each as factors on a function and on
 * its two reference slopes. */
static int axm_operator_at(const axm_quadrature *quadrature, axm_form_kind form,
                           const axm_weight *weight, int q, double factors[2][3]) {
    const double r = quadrature->rz[axm_at(q, 2)], root = sqrt(quadrature->weight[q] * r);
    if (form == AXM_MASS_FORM) {
        factors[0][0] = root / r;
        factors[0][1] = factors[0][2] = 0;
        return 1;
    }
    const axm_metric *metric = axm_metric_at(quadrature, q);
    const axm_curl_factors plain = {1, 0, 0};
    const axm_curl_factors f =
        form == AXM_CURL_FORM ? axm_curl_factors_at(quadrature, weight, q) : plain;
    for (int i = 0; i < 2; i++) {
        factors[i][0] = root * (i == 0 ? f.z_by_value : f.r_by_value);
        factors[i][1] = root * f.over * metric->gradient[0][i];
        factors[i][2] = root * f.over * metric->gradient[1][i];
    }
    return 2;
}

/* Adds the quadrature's rule to the lower triangle of square[n][n]. */
static void axm_polynomial_block(const axm_quadrature *quadrature, axm_form_kind form, double *rows,
                                 double *square) {
    const int n = quadrature->space->element.basis.count;
    const axm_weight weight = axm_stream_weight(quadrature->space, &quadrature->cell);
    int count = 0;
    for (int q = 0; q < quadrature->space->element.points; q++) {
        double factors[2][3];
        const int components = axm_operator_at(quadrature, form, &weight, q, factors);
        axm_gemm(AXM_SET, components, n, components == 1 ? 1 : 3,
                 axm_rows_of((const double *)factors, 3), quadrature->rule->jets + axm_at(3 * q, n),
                 n, rows + axm_at(count, n), n);
        count += components;
    }
    for (int end = n, first; end > 0; end = first) {
        first = (end - 1) / AXM_GRAM_ROWS * AXM_GRAM_ROWS;
        axm_gemm(AXM_ADD, end - first, end, count, axm_transpose_of(rows + first, n), rows, n,
                 square + axm_at(first, n), n);
    }
}

/* Adds the quadrature's rule to terms[term][polynomials, then terms]. */
static void axm_add_term_rows(const axm_quadrature *quadrature, axm_form_kind form, double *tests,
                              double *terms) {
    const int n = quadrature->space->element.basis.count,
              points = quadrature->space->element.points;
    const int count = quadrature->cell.singular_count;
    const axm_weight weight = axm_stream_weight(quadrature->space, &quadrature->cell);
    axm_zero(tests, axm_at(3 * points, count));
    for (int q = 0; q < points; q++) {
        const double *psi = quadrature->potentials + axm_at(3 * q, count);
        double factors[2][3], *test = tests + axm_at(3 * q, count);
        for (int i = axm_operator_at(quadrature, form, &weight, q, factors) - 1; i >= 0; i--) {
            const double *f = factors[i];
            for (int j = 0; j < count; j++) {
                const double image =
                    f[0] * psi[j] + f[1] * psi[count + j] + f[2] * psi[2 * count + j];
                for (int k = 0; k < 3; k++)
                    test[k * count + j] += f[k] * image;
            }
        }
    }
    const int step = form == AXM_MASS_FORM ? 3 : 1; /* which has no use for the slopes */
    const axm_view view = axm_transpose_of(tests, step * count);
    axm_gemm(AXM_ADD, count, n, 3 * points / step, view, quadrature->rule->jets, step * n, terms,
             n + count);
    axm_gemm(AXM_ADD, count, count, 3 * points / step, view, quadrature->potentials, step * count,
             terms + n, n + count);
}

/* Moves the packed polynomials apart, and puts the terms between the outer ones and the interior's.
 */
static void axm_insert_terms(const axm_basis *basis, int count, const double *terms,
                             double *packed) {
    const int n = basis->count, outer = basis->outer;
    for (int i = n - 1; i >= outer; i--) {
        const double *from = packed + axm_packed(i, 0);
        double *to = packed + axm_packed(i + count, 0);
        memmove(to + outer + count, from + outer, (size_t)(i + 1 - outer) * sizeof *to);
        memmove(to, from, (size_t)outer * sizeof *to);
        for (int j = 0; j < count; j++)
            to[outer + j] = terms[j * (n + count) + i];
    }
    for (int j = 0; j < count; j++) {
        axm_copy(packed + axm_packed(outer + j, 0), terms + axm_at(j, n + count), (size_t)outer);
        axm_copy(packed + axm_packed(outer + j, outer), terms + axm_at(j, n + count) + n,
                 (size_t)j + 1);
    }
}

size_t axm_form_room(const axm_space *space) {
    const int size = axm_most_rows(space);
    return axm_at(size + 2 * space->element.points, size) +
           axm_at(size + space->element.points, space->most_singular);
}

void axm_cell_form(const axm_laplace *laplace, axm_quadrature *quadrature, axm_form_kind form,
                   double *work, double *packed) {
    const axm_basis *basis = &quadrature->space->element.basis;
    const axm_cell *cell = &quadrature->cell;
    const int n = basis->count, count = cell->singular_count;
    const int is_tabled = form == AXM_STIFFNESS_FORM && !cell->bend && cell->rule_count == 1;
    double *terms = work, *square = terms + axm_at(count, n + count), *rows = square + axm_at(n, n);
    axm_zero(work, (size_t)((is_tabled ? square : rows) - work));
    for (int rule = 0; rule < cell->rule_count && (count > 0 || !is_tabled); rule++) {
        axm_quadrature_place(quadrature, rule);
        if (!is_tabled)
            axm_polynomial_block(quadrature, form, rows, square);
        if (count > 0)
            axm_add_term_rows(quadrature, form, rows, terms);
    }
    if (is_tabled)
        axm_cell_stiffness(laplace, cell, packed);
    else
        axm_pack(n, n, square, packed);
    if (count > 0)
        axm_insert_terms(basis, count, terms, packed);
}
