/* The load that the sources and the lifted profiles give. */
#include "vector.h"

/* A cell's sums are its share of the totals: two for each vertex of its coarse triangle. */
enum { AXM_CELL_TOTALS = 6 };

typedef struct axm_load_job {
    const axm_data *data;
    int is_lifted;
    double *totals;
} axm_load_job;

static void axm_add_totals(const axm_quadrature *quadrature, double totals[AXM_CELL_TOTALS]) {
    const axm_space *space = quadrature->space;
    axm_hats hats;
    axm_coarse_hats(space, quadrature->cell.triangle, &hats);
    for (int q = 0; q < space->element.points; q++) {
        const double *rz = quadrature->rz + axm_at(q, 2);
        const double *data = quadrature->data + axm_at(q, 4 * quadrature->channels);
        const double g = data[0] * rz[0] * AXM_SQRT_2PI;
        const double f_theta = data[axm_at(2, quadrature->channels)] / AXM_SQRT_2PI;
        for (int i = 0; i < 3; i++) {
            const double w = quadrature->weight[q] * axm_hat_value(&hats, i, rz);
            totals[axm_at(i, 2)] += w * g;
            totals[2 * i + 1] += w * f_theta;
        }
    }
}

static int axm_cell_is_lifted(const axm_load_job *job, const axm_quadrature *quadrature) {
    const size_t count = axm_at(quadrature->cell.element->basis.outer, 3 * quadrature->channels);
    return job->is_lifted && !axm_is_zero(quadrature->local, count);
}

static int axm_cell_is_unloaded(void *context, axm_quadrature *quadrature, double *sums,
                                double *load) {
    const axm_load_job *job = (const axm_load_job *)context;
    (void)sums, (void)load;
    return job->data->first == job->data->last && !axm_cell_is_lifted(job, quadrature);
}

static void axm_add_load(void *context, axm_quadrature *quadrature, double *totals, double *load) {
    const axm_load_job *job = (const axm_load_job *)context;
    const int lifted = axm_cell_is_lifted(job, quadrature);
    axm_data_fill(job->data, quadrature);
    axm_add_totals(quadrature, totals);
    if (lifted)
        axm_quadrature_apply(quadrature);
    axm_quadrature_load(quadrature, lifted ? 0 : job->data->first, lifted ? 4 : job->data->last,
                        load);
}

static void axm_gather_totals(void *context, int triangle, const double *totals) {
    const axm_load_job *job = (const axm_load_job *)context;
    const axm_space *space = &job->data->store->space;
    const int *coarse = space->domain->coarse.vertex + axm_at(space->mesh.root[triangle], 3);
    for (int i = 0; i < AXM_CELL_TOTALS; i++)
        job->totals[2 * coarse[i / 2] + i % 2] += totals[i];
}

axiscm_status axm_load(axm_call *call, axm_data *data, const double *lift, double *vector,
                       double *totals) {
    axm_load_job job = {data, lift != NULL, totals};
    axm_integrand integrand =
        axm_integrand_make("sampling", data->store->channels, axm_add_load, &job);
    integrand.input = lift;
    integrand.load = vector;
    integrand.input_width = integrand.load_width = 3 * data->store->channels;
    integrand.sum_count = AXM_CELL_TOTALS;
    integrand.shortcut = axm_cell_is_unloaded;
    integrand.gather = axm_gather_totals;
    AXM_TRY(axm_integrate(call, &data->store->space, &integrand));
    data->is_cached = 1;
    return axm_check_samplers(call->arena, data->samplers, data->workers);
}
