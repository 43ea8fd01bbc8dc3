/* Fitting the basis to values: on the triangle, and on an edge. */
#include "../base/dense.h"
#include "element.h"

void axm_invert_mass(const axm_element *element, const axm_rule *rules, int count, double *inverse,
                     double *mass) {
    const int n = element->basis.count, points = element->points;
    double *weighted = inverse + axm_at(n, n);
    for (int i = 0; i < count; i++) {
        axm_scale_rows(points, n, rules[i].weight, 1, rules[i].jets, 3 * n, weighted, n);
        axm_gemm(i == 0 ? AXM_SET : AXM_ADD, n, n, points, axm_transpose_of(rules[i].jets, 3 * n),
                 weighted, n, inverse, n);
    }
    if (mass)
        axm_copy(mass, inverse, axm_at(n, n));
    axm_sweep(n, n, inverse);
}

/* What is left after the linear part goes to the edge functions, which are orthogonal under the
 * weight 1 / (t (1 - t)). So are their slopes, under the weight 1. */
void axm_fit_trace(const axm_element *element, int width, double *values, double *rows,
                   int stride) {
    for (int q = 0; q < element->line.count; q++) {
        const double t = element->line.point[q];
        double phi[AXISCM_MAX_ORDER + 1], *rest = values + axm_at(2 + q, width);
        axm_basis_trace(&element->basis, t, phi);
        for (int i = 0; i < width; i++)
            rest[i] = (rest[i] - values[i]) - t * (values[width + i] - values[i]);
        for (int j = 0; j < element->basis.order - 1; j++) {
            const double norm = (j + 1.0) / ((2 * j + 3) * (j + 2));
            const double weight = element->line.weight[q] * phi[2 + j] / (t * (1 - t) * norm);
            for (int i = 0; i < width; i++)
                rows[axm_at(j, stride) + (size_t)i] += weight * rest[i];
        }
    }
}
