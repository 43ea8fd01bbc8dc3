/* The packed matrix of one form on one cell.
 *
 * K of a straight cell's polynomials comes from tables, except at a corner. Otherwise the matrix is
 * B^T B, where the rows of B are the form's operator at the quadrature points, times the roots of
 * their weights. A corner's term can be all but a polynomial, so both are integrated by the same
 * rules: otherwise the matrix would not be positive. */
#include "parts.h"

/* On the quadrature's rule, with room for its factors. */
static axm_operator axm_operator_of(const axm_quadrature *quadrature, axm_form_kind form,
                                    double *factors) {
    const axm_weight weight = axm_stream_weight(quadrature->space, &quadrature->cell);
    const int is_mass = form == AXM_MASS_FORM;
    const axm_operator op = {2 - is_mass, form == AXM_CURL_FORM ? weight.is_r : !is_mass,
                             is_mass ? 1 : 3, factors};
    for (int q = 0; q < quadrature->cell.element->points; q++) {
        const double r = quadrature->rz[axm_at(q, 2)], root = sqrt(quadrature->weight[q] * r);
        const axm_metric *metric = axm_metric_at(quadrature, q);
        const axm_curl_factors plain = {is_mass ? 0.0 : 1.0, is_mass ? 1 / r : 0, 0};
        const axm_curl_factors f =
            form == AXM_CURL_FORM ? axm_curl_factors_at(quadrature, &weight, q) : plain;
        for (int i = 0; i < op.components; i++, factors += 3) {
            factors[0] = root * (i == 0 ? f.z_by_value : f.r_by_value);
            factors[1] = root * f.over * metric->gradient[0][i];
            factors[2] = root * f.over * metric->gradient[1][i];
        }
    }
    return op;
}

/* Adds the quadrature's rule to terms[polynomials, then terms][term]. `tests` gets B^T B psi. */
static void axm_add_term_columns(const axm_quadrature *quadrature, const axm_operator *op,
                                 double *tests, double *terms) {
    const int points = quadrature->cell.element->points, count = quadrature->cell.singular_count;
    const size_t plane = axm_at(points, count), first = (size_t)op->first * plane;
    const double *f = op->factors;
    for (int q = 0; q < points; q++, f += axm_at(op->components, 3)) {
        const double *psi = quadrature->potentials + axm_at(q, count);
        const double *g = f + axm_at(op->components - 1, 3), has_second = op->components - 1;
        double *test = tests + axm_at(q, count);
        for (int j = 0; j < count; j++, psi++, test++) {
            const double one = f[0] * psi[0] + f[1] * psi[plane] + f[2] * psi[2 * plane];
            const double two =
                has_second * (g[0] * psi[0] + g[1] * psi[plane] + g[2] * psi[2 * plane]);
            test[0] = f[0] * one + g[0] * two;
            test[plane] = f[1] * one + g[1] * two;
            test[2 * plane] = f[2] * one + g[2] * two;
        }
    }
    axm_add_moments_of(quadrature, op->first, op->last, count, tests + first, terms);
    axm_gemm(AXM_ADD, count, count, (op->last - op->first) * points,
             axm_transpose_of(quadrature->potentials + first, count), tests + first, count,
             terms + axm_at(quadrature->cell.element->basis.count, count), count);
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
        axm_copy(to + outer, terms + axm_at(i, count), (size_t)count);
    }
    for (int j = 0; j < count; j++)
        for (int i = 0; i <= outer + j; i++)
            packed[axm_packed(outer + j, i)] = terms[(i < outer ? i : n + i - outer) * count + j];
}

size_t axm_form_room(const axm_space *space) {
    const axm_element *element = &space->element;
    const size_t tests = axm_at(3 * element->points, space->most_singular),
                 gram = axm_gram_room(element, 3);
    return axm_at(axm_most_rows(space), axm_most_rows(space)) + axm_at(6, element->points) +
           (tests > gram ? tests : gram);
}

void axm_cell_form(const axm_laplace *laplace, axm_quadrature *quadrature, axm_form_kind form,
                   double *work, double *packed) {
    const axm_element *element = quadrature->cell.element;
    const axm_cell *cell = &quadrature->cell;
    const int n = element->basis.count, count = cell->singular_count;
    const int is_tabled = form == AXM_STIFFNESS_FORM && !cell->bend && cell->rule_count == 1;
    double *terms = work, *gram = terms + axm_at(count, n + count), *factors = gram + axm_at(n, n);
    double *rest = factors + axm_at(6, element->points);
    axm_zero(work, (size_t)((is_tabled ? gram : factors) - work));
    for (int rule = 0; rule < cell->rule_count && (count > 0 || !is_tabled); rule++) {
        axm_quadrature_place(quadrature, rule);
        const axm_operator op = axm_operator_of(quadrature, form, factors);
        if (!is_tabled)
            axm_add_gram(element, quadrature->rule, &op, gram, rest);
        if (count > 0)
            axm_add_term_columns(quadrature, &op, rest, terms);
    }
    if (is_tabled)
        axm_cell_stiffness(laplace, cell, packed);
    else
        axm_pack_gram(element, gram, packed);
    if (count > 0)
        axm_insert_terms(&element->basis, count, terms, packed);
}
