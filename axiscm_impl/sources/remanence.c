/* The magnets' remanence, projected onto each cell's polynomials. The solve and the stored field
 * both use that projection, so H can be had from B without the callbacks. */
#include "data.h"

typedef struct axm_remanence_job {
    const axm_data *data;
    const axm_mass *masses;
    double
        *work; /* for each worker, the weighted values, their moments, and the room to sum them */
} axm_remanence_job;

static size_t axm_remanence_room(const axm_store *store) {
    return axm_at(store->space.element.points + store->space.element.basis.count,
                  3 * store->channels) +
           axm_sum_room(&store->space.element, 3 * store->channels);
}

static void axm_fit_cell_remanence(void *context, int worker, int triangle, double *unused) {
    const axm_remanence_job *job = (const axm_remanence_job *)context;
    const axm_store *store = job->data->store;
    const axm_element *element = axm_element_of(&store->space, triangle);
    const axm_rule *rule = &element->whole;
    const int n = element->basis.count, points = element->points, width = 3 * store->channels;
    axm_sampler *sampler = &job->data->samplers[worker];
    double *values = job->work + (size_t)worker * axm_remanence_room(store),
           *moments = values + axm_at(points, width);
    axm_cell cell;
    (void)unused;
    axm_cell_of(&store->space, triangle, &cell);
    if (cell.filling->magnets == 0)
        return;
    axm_sampler_enter_triangle(sampler, &store->space.mesh, triangle);
    for (int q = 0; q < points; q++) {
        double rz[2];
        axm_cell_point(&cell, rule->lambda + axm_at(q, 3), rz);
        axm_sample_remanence(sampler, 1, rz, NULL);
        for (int i = 0; i < width; i++)
            values[q * width + i] = rule->weight[q] * axm_spectrum(sampler, 1 + i % 3, 0)[i / 3];
    }
    axm_zero(moments, axm_at(n, width));
    axm_rule_test(element, rule, 0, 1, width, values, moments, moments + axm_at(n, width));
    axm_gemm(AXM_SUBTRACT, n, width, n,
             axm_rows_of(job->masses[element->basis.order].minus_inverse, n), moments, width,
             job->data->remanence + axm_at(cell.rows[0], width), width);
}

axiscm_status axm_fit_remanence(axm_call *call, axm_data *data) {
    axiscm_arena *arena = call->arena;
    const axm_store *store = data->store;
    AXM_ASSERT(store->space.vertices != NULL);
    data->remanence = AXM_SCRATCH(arena, double, store->remanence_size);
    const axm_mark mark = axm_here(arena);
    axm_remanence_job job = {
        data, axm_masses_make(arena, &store->space, 0),
        AXM_SCRATCH_RAW(arena, double,
                        axm_times((size_t)data->workers, axm_remanence_room(store)))};
    AXM_TRY(arena->internal.status);
    const axm_loop loop = {
        "sampling", store->space.mesh.triangle_count, 0, axm_fit_cell_remanence, NULL, &job};
    AXM_TRY(axm_run(arena, &call->runner, &loop));
    axm_release(arena, mark);
    return axm_check_samplers(arena, data->samplers, data->workers);
}

const double *axm_remanence_at(const axm_data *data, const axm_quadrature *quadrature) {
    const int width = 3 * quadrature->channels;
    const axm_space *broken = &data->store->space;
    if (!data->remanence || quadrature->cell.filling->magnets == 0)
        return NULL;
    axm_evaluate_jets(quadrature, 1, width,
                      data->remanence +
                          axm_at(broken->rows[broken->first_row[quadrature->cell.triangle]], width),
                      quadrature->remanence);
    return quadrature->remanence;
}

const double *axm_remanence_sources(const axm_data *data, const axm_quadrature *quadrature) {
    const int channels = quadrature->channels;
    axm_quadrature magnet = *quadrature;
    magnet.data = quadrature->remanence;
    magnet.local = data->remanence + axm_at(quadrature->cell.rows[0], 3 * channels);
    magnet.cell.singular_count = 0;
    axm_zero(magnet.data, axm_at(4 * quadrature->cell.element->points, channels));
    axm_quadrature_apply(&magnet);
    return magnet.data;
}
