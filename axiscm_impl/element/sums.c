/* Sums over the basis and over a rule's points, one direction at a time.
 *
 * With lambda = (1 - t, t (1 - s), t s), each function is a(t) b(s), and those of one family share
 * their b. Its derivatives by lambda_1 and lambda_2 are
 *
 *     a' b - s (a / t) b'     and     a' b + (1 - s) (a / t) b'.
 *
 * So a sum over all functions at all points takes order^3 products in place of order^4, and a
 * matrix order^5 in place of order^6. */
#include "../base/dense.h"
#include "element.h"

/* The table of a, a' or a / t: [t][the functions, family by family]. */
static const double *axm_radial_table(const axm_element *element, const axm_rule *rule, int which) {
    return rule->radial + axm_at(which * element->across, element->basis.count);
}

/* The table of b, b again, -s b' or (1 - s) b': [s][family]. */
static const double *axm_angular_table(const axm_element *element, int which) {
    return element->angular + axm_at(which * element->across, element->across);
}

/* The constant is kept apart from the rest, whose slopes would otherwise lose their digits to it.
 */
static void axm_sum_along_rays(const axm_element *element, const axm_rule *rule, int tables,
                               int width, const double *coefficients, double *rays) {
    const int n = element->basis.count, rows = tables * element->across;
    const int *first = element->first_of_family;
    double *sorted = rays + axm_at(element->across * rows, width);
    for (int i = 1; i < n; i++) {
        const double *from = coefficients + axm_at(element->function_at[i], width);
        const int is_vertex = element->function_at[i] < 3;
        for (int j = 0; j < width; j++)
            sorted[i * width + j] = is_vertex ? from[j] - coefficients[j] : from[j];
    }
    axm_zero(rays, axm_at(rows, width));
    for (int i = 0; i < element->across * width; i++)
        rays[i] = i < width ? coefficients[i] : rays[i - width];
    for (int f = 1; f < element->across; f++)
        axm_gemm(AXM_SET, rows, width, first[f + 1] - first[f],
                 axm_rows_of(rule->radial + first[f], n), sorted + axm_at(first[f], width), width,
                 rays + axm_at(f * rows, width), width);
}

void axm_rule_evaluate(const axm_element *element, const axm_rule *rule, int planes, int width,
                       const double *coefficients, double *jets, double *work) {
    const int across = element->across, ray = across * width;
    axm_sum_along_rays(element, rule, planes, width, coefficients, work);
    axm_gemm(AXM_SET, across, ray, across, axm_rows_of(element->angular, across), work,
             planes * ray, jets, ray);
    for (int i = 1; i < planes; i++)
        axm_gemm(i == 1 ? AXM_SET : AXM_ADD, 2 * across, ray, across,
                 axm_rows_of(axm_angular_table(element, 2 * i - 2), across), work + axm_at(i, ray),
                 planes * ray, jets + axm_at(across, ray), ray);
}

void axm_rule_test(const axm_element *element, const axm_rule *rule, int first, int last, int width,
                   const double *jets, double *moments, double *work) {
    const int n = element->basis.count, across = element->across, ray = across * width;
    const int has_values = first == 0, slopes = last - first - has_values;
    const int tables = has_values + 2 * (slopes > 0), *start = element->first_of_family;
    double *sorted = work + axm_at(across * tables, ray);
    if (has_values)
        axm_gemm(AXM_SET, across, ray, across, axm_transpose_of(element->angular, across), jets,
                 ray, work, tables * ray);
    for (int i = 0; i < 2 && slopes > 0; i++)
        axm_gemm(AXM_SET, across, ray, slopes * across,
                 axm_transpose_of(axm_angular_table(element, 2 * i + (first == 2)), across),
                 jets + axm_at(has_values * across, ray), ray, work + axm_at(has_values + i, ray),
                 tables * ray);
    for (int f = 0; f < across; f++)
        axm_gemm(AXM_SET, start[f + 1] - start[f], width, tables * across,
                 axm_transpose_of(axm_radial_table(element, rule, !has_values) + start[f], n),
                 work + axm_at(f * tables, ray), width, sorted + axm_at(start[f], width), width);
    for (int i = 0; i < n; i++) {
        double *to = moments + axm_at(element->function_at[i], width);
        for (int j = 0; j < width; j++)
            to[j] += *sorted++;
    }
}

/* ---- Matrices */

/* weights[i][j][point], for j <= i: the operator's square, as a form in a b, a' b and (a / t) b'.
 */
static void axm_square_operator(const axm_element *element, const axm_operator *op,
                                double *weights) {
    const int points = element->points;
    const double *f = op->factors;
    for (int q = 0; q < points; q++) {
        const double s = element->ray[q / element->across];
        double sums[6] = {0, 0, 0, 0, 0, 0};
        for (int c = 0; c < op->components; c++, f += 3) {
            const double along = f[1] + f[2], around = (1 - s) * f[2] - s * f[1];
            sums[0] += f[0] * f[0];
            sums[1] += along * f[0];
            sums[2] += along * along;
            sums[3] += around * f[0];
            sums[4] += around * along;
            sums[5] += around * around;
        }
        for (int k = 0; k < 6; k++)
            weights[k * points + q] = sums[k];
    }
}

size_t axm_gram_room(const axm_element *element, int planes) {
    const int across = element->across;
    return axm_at(planes * across, element->basis.count + planes * (int)axm_packed(across, 0)) +
           axm_at(6, element->points);
}

/* First each two families are summed over s, for each t and each two kinds of factor. What is left
 * is one product over t and the first kind, for the rows of each family. */
void axm_add_gram(const axm_element *element, const axm_rule *rule, const axm_operator *op,
                  double *gram, double *work) {
    const int n = element->basis.count, across = element->across, kinds = op->last - op->first;
    const int pairs = (int)axm_packed(across, 0), depth = kinds * across;
    const int *start = element->first_of_family;
    const double *radial = axm_radial_table(element, rule, op->first);
    double *sums = work + axm_at(depth, n), *weights = sums + axm_at(kinds * depth, pairs);
    axm_square_operator(element, op, weights);
    for (int k = 0; k < kinds * kinds; k++) {
        const int i = op->first + k / kinds, j = op->first + k % kinds;
        const size_t entry = axm_packed(axm_imax(i, j), axm_imin(i, j));
        axm_gemm(AXM_SET, across, pairs, across,
                 axm_transpose_of(weights + entry * (size_t)element->points, across),
                 element->angular_pairs + axm_at((2 * (i == 2) + (j == 2)) * across, pairs), pairs,
                 sums + axm_at(k * across, pairs), pairs);
    }
    for (int f = 0; f < across; f++) {
        for (int i = 0; i < kinds; i++) {
            const axm_blend columns = {kinds,  across,
                                       f + 1,  start,
                                       radial, sums + axm_at(i * depth, pairs) + axm_packed(f, 0),
                                       n,      pairs};
            axm_blend_runs(&columns, work + axm_at(i * across, n));
        }
        axm_gemm(AXM_ADD, start[f + 1] - start[f], start[f + 1], depth,
                 axm_transpose_of(radial + start[f], n), work, n, gram + axm_at(start[f], n), n);
    }
}

void axm_pack_gram(const axm_element *element, const double *gram, double *packed) {
    const int n = element->basis.count, *place = element->place_of;
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++)
            *packed++ = gram[axm_imax(place[i], place[j]) * n + axm_imin(place[i], place[j])];
}
