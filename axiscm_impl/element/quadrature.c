/* Gauss rules on the segment and on the triangle. */
#include "../base/dense.h"
#include "element.h"

void axm_legendre_polynomials(int count, double x, double *p, double *slope) {
    p[0] = 1;
    slope[0] = 0;
    for (int j = 1; j < count; j++) {
        p[j] = ((2 * j - 1) * x * p[j - 1] - (j > 1 ? (j - 1) * p[j - 2] : 0)) / j;
        slope[j] = x * slope[j - 1] + j * p[j - 1];
    }
}

void axm_gauss_make(int count, axm_gauss *rule) {
    double p[AXM_MAX_GAUSS + 1] = {0}, slope[AXM_MAX_GAUSS + 1] = {0};
    rule->count = count;
    for (int i = 0; i < count; i++) {
        double x = -cos(AXM_PI * (i + 0.75) / (count + 0.5));
        for (int newton = 0; newton < 6; newton++) {
            axm_legendre_polynomials(count + 1, x, p, slope);
            x -= p[count] / slope[count];
        }
        rule->point[i] = (1 + x) / 2;
        rule->weight[i] = 1 / ((1 - x * x) * slope[count] * slope[count]);
    }
}

/* The band inner < t < outer of lambda = (1 - t, t (1 - s), t s), with t - inner a power of the
 * Gauss variable. Collapsing onto vertex 0 makes any function of the direction from it smooth. */
static axiscm_status axm_rule_make(axiscm_arena *arena, const axm_basis *basis,
                                   const axm_gauss *gauss, double inner, double outer, int power,
                                   axm_rule *rule) {
    const int n = gauss->count;
    rule->lambda = AXM_KEEP_RAW(arena, double, 3 * n * n);
    rule->weight = AXM_KEEP_RAW(arena, double, n *n);
    rule->radial = AXM_KEEP_RAW(arena, double, 3 * n * basis->count);
    if (!rule->lambda || !rule->weight || !rule->radial)
        return AXISCM_NO_MEMORY;
    for (int i = 0; i < n; i++) {
        const double stretch = (outer - inner) * pow(gauss->point[i], power - 1);
        const double t = inner + stretch * gauss->point[i];
        axm_basis_radial(basis, t, n * basis->count, rule->radial + axm_at(i, basis->count));
        for (int j = 0; j < n; j++) {
            const int q = j * n + i;
            double *lambda = rule->lambda + axm_at(q, 3);
            lambda[0] = 1 - t;
            lambda[1] = t * (1 - gauss->point[j]);
            lambda[2] = t * gauss->point[j];
            rule->weight[q] = t * power * stretch * gauss->weight[i] * gauss->weight[j];
        }
    }
    return AXISCM_OK;
}

static void axm_tabulate_ray(axm_element *element, int ray) {
    const int across = element->across;
    const double s = element->ray[ray], factors[4] = {1, 1, -s, 1 - s};
    double b[3 * AXM_MAX_GAUSS];
    axm_basis_angular(&element->basis, s, b);
    for (int k = 0; k < 4; k++) {
        const double *one = b + axm_at(k / 2, across), *other = b + axm_at(k % 2, across);
        double *pair = element->angular_pairs + (size_t)(k * across + ray) * axm_packed(across, 0);
        for (int f = 0; f < across; f++) {
            element->angular[(k * across + ray) * across + f] = factors[k] * one[f];
            for (int g = 0; g <= f; g++)
                *pair++ = one[f] * other[g];
        }
    }
}

static axiscm_status axm_tabulate_families(axiscm_arena *arena, const axm_gauss *gauss,
                                           axm_element *element) {
    const int across = element->across, n = element->basis.count;
    element->first_of_family = AXM_KEEP_RAW(arena, int, across + 1);
    element->function_at = AXM_KEEP_RAW(arena, int, n);
    element->place_of = AXM_KEEP_RAW(arena, int, n);
    element->ray = AXM_KEEP_RAW(arena, double, across);
    element->angular = AXM_KEEP_RAW(arena, double, 4 * element->points);
    element->angular_pairs = AXM_KEEP_RAW(arena, double, axm_at(4, across) * axm_packed(across, 0));
    AXM_TRY(arena->internal.status);
    axm_basis_families(&element->basis, element->first_of_family, element->function_at);
    for (int i = 0; i < n; i++)
        element->place_of[element->function_at[i]] = i;
    axm_copy(element->ray, gauss->point, (size_t)across);
    for (int ray = 0; ray < across; ray++)
        axm_tabulate_ray(element, ray);
    return AXISCM_OK;
}

/* order + 1 points a direction integrate a_k. One more keeps the residual, whose leading term
 * vanishes near those points, from looking smaller than it is.
 *
 * At a corner the integrand is a sum of powers of t. The bands shrink geometrically, so that each
 * sees a smooth function, and the last one flattens what is left by t = s^3. */
axiscm_status axm_element_make(axiscm_arena *arena, int order, int band_count,
                               axm_element *element) {
    axm_gauss gauss;
    axm_gauss_make(order + 2, &gauss);
    axm_gauss_make(order + 3, &element->line);
    element->band_count = band_count;
    element->across = gauss.count;
    element->points = gauss.count * gauss.count;
    AXM_TRY(axm_basis_make(arena, order, &element->basis));
    AXM_TRY(axm_tabulate_families(arena, &gauss, element));
    AXM_TRY(axm_rule_make(arena, &element->basis, &gauss, 0, 1, 1, &element->whole));
    for (int band = 0; band < band_count; band++) {
        const int last = band == band_count - 1;
        const double outer = axm_band_radius(band);
        AXM_TRY(axm_rule_make(arena, &element->basis, &gauss, last ? 0 : outer / 4, outer,
                              last ? 3 : 1, &element->bands[band]));
    }
    return AXISCM_OK;
}
