/* Fitting the basis to values: on the triangle, and on an edge. */
#include "../base/dense.h"
#include "element.h"

axiscm_status axm_mass_make(axiscm_arena *arena, const axm_element *element, const axm_rule *rules,
                            int count, axm_mass *mass) {
    const int n = element->basis.count;
    double *matrix = mass->matrix = AXM_SCRATCH(arena, double, axm_at(n, n));
    double *inverse = mass->minus_inverse = AXM_SCRATCH_RAW(arena, double, axm_at(n, n));
    const axm_mark mark = axm_here(arena);
    double *roots = AXM_SCRATCH(arena, double, 3 * element->points);
    double *work = AXM_SCRATCH_RAW(arena, double, axm_gram_room(element, 1));
    if (!matrix || !inverse || !roots || !work)
        return AXISCM_NO_MEMORY;
    const axm_operator value = {1, 0, 1, roots};
    for (const axm_rule *rule = rules; rule < rules + count; rule++) {
        for (int q = 0; q < element->points; q++)
            roots[axm_at(q, 3)] = sqrt(rule->weight[q]);
        axm_add_gram(element, rule, &value, matrix, work);
    }
    axm_pack_gram(element, matrix, inverse);
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++)
            matrix[i * n + j] = matrix[j * n + i] = inverse[axm_packed(i, j)];
    axm_copy(inverse, matrix, axm_at(n, n));
    axm_sweep(n, n, inverse);
    axm_release(arena, mark);
    return AXISCM_OK;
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
