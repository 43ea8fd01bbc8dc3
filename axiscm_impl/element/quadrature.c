/* Gauss rules on the segment and on the triangle. */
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
    rule->jets = AXM_KEEP_RAW(arena, double, 3 * n * n * basis->count);
    if (!rule->lambda || !rule->weight || !rule->jets)
        return AXISCM_NO_MEMORY;
    for (int i = 0; i < n; i++) {
        const double stretch = (outer - inner) * pow(gauss->point[i], power - 1);
        const double t = inner + stretch * gauss->point[i];
        for (int j = 0; j < n; j++) {
            const int q = i * n + j;
            double *lambda = rule->lambda + axm_at(q, 3);
            lambda[0] = 1 - t;
            lambda[1] = t * (1 - gauss->point[j]);
            lambda[2] = t * gauss->point[j];
            rule->weight[q] = t * power * stretch * gauss->weight[i] * gauss->weight[j];
            axm_basis_jets(basis, lambda, rule->jets + axm_at(q, 3 * basis->count));
        }
    }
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
    element->points = gauss.count * gauss.count;
    AXM_TRY(axm_basis_make(arena, order, &element->basis));
    AXM_TRY(axm_rule_make(arena, &element->basis, &gauss, 0, 1, 1, &element->whole));
    for (int band = 0; band < band_count; band++) {
        const int last = band == band_count - 1;
        const double outer = axm_band_radius(band);
        AXM_TRY(axm_rule_make(arena, &element->basis, &gauss, last ? 0 : outer / 4, outer,
                              last ? 3 : 1, &element->bands[band]));
    }
    return AXISCM_OK;
}
