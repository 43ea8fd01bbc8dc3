/* Loads and residuals of one mode, for any number of real fields at once. */
#include "paper.h"

static double axm_data_norm2(const axm_quadrature *quadrature) {
    const double *data = quadrature->data;
    double sum = 0;
    for (int q = 0; q < quadrature->cell.element->points; q++)
        for (int i = 0; i < 4 * quadrature->channels; i++, data++)
            sum += quadrature->weight[q] * quadrature->rz[axm_at(q, 2)] * *data * *data;
    return sum;
}

static void axm_add_misfit(void *context, axm_quadrature *quadrature, double *norm2, double *load) {
    const axm_misfit *misfit = (const axm_misfit *)context;
    axm_zero(quadrature->data, axm_at(quadrature->cell.element->points, 4 * misfit->count));
    if (misfit->fill)
        misfit->fill(misfit->context, quadrature);
    if (misfit->fields)
        axm_quadrature_apply(quadrature);
    *norm2 += axm_data_norm2(quadrature);
    if (misfit->loads)
        axm_quadrature_load(quadrature, 0, 4, load);
}

static void axm_gather_misfit(void *context, int triangle, const double *norm2) {
    (void)triangle;
    ((axm_misfit *)context)->norm2 += *norm2;
}

axiscm_status axm_integrate_misfit(axm_call *call, const axm_space *space, axm_misfit *misfit) {
    axm_integrand integrand =
        axm_integrand_make("integrating", misfit->count, axm_add_misfit, misfit);
    integrand.mode = misfit->k;
    integrand.input = misfit->fields;
    integrand.load = misfit->loads;
    integrand.input_width = integrand.load_width = 3 * misfit->count;
    integrand.sum_count = 1;
    integrand.gather = axm_gather_misfit;
    return misfit->count > 0 ? axm_integrate(call, space, &integrand) : AXISCM_OK;
}
