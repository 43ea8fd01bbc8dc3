/* Loads and residuals of one mode, for any number of real fields at once. */
#include "paper.h"

typedef struct axm_misfit_job {
    axm_misfit *misfit;
    axm_patch *patches;
} axm_misfit_job;

static double axm_data_norm2(const axm_patch *patch) {
    const double *data = patch->data;
    double sum = 0;
    for (int q = 0; q < patch->space->element.points; q++)
        for (int i = 0; i < 4 * patch->channels; i++, data++)
            sum += patch->weight[q] * patch->rz[axm_at(q, 2)] * *data * *data;
    return sum;
}

/* A cell's result is its share of the norm, then its loads. */
static void axm_cell_misfit(void *context, int worker, int triangle, double *result) {
    const axm_misfit_job *job = (const axm_misfit_job *)context;
    const axm_misfit *misfit = job->misfit;
    axm_patch *patch = &job->patches[worker];
    axm_cell_of(patch->space, triangle, &patch->cell);
    for (int c = 0; c < misfit->count; c++)
        patch->mode[c] = misfit->k;
    if (misfit->fields)
        axm_gather_rows(patch->space, triangle, 3 * misfit->count, misfit->fields, patch->local);
    for (int rule = 0; rule < patch->cell.rule_count; rule++) {
        axm_patch_place(patch, rule);
        axm_zero(patch->data, axm_at(patch->space->element.points, 4 * misfit->count));
        if (misfit->fill)
            misfit->fill(misfit->context, worker, triangle, patch);
        if (misfit->fields)
            axm_patch_apply(patch);
        result[0] += axm_data_norm2(patch);
        if (misfit->loads)
            axm_patch_load(patch, 0, 4, result + 1);
    }
}

static void axm_gather_misfit(void *context, int triangle, const double *result) {
    const axm_misfit_job *job = (const axm_misfit_job *)context;
    axm_misfit *misfit = job->misfit;
    misfit->norm2 += result[0];
    if (misfit->loads)
        axm_scatter_rows(job->patches->space, triangle, 3 * misfit->count, result + 1,
                         misfit->loads);
}

axiscm_status axm_integrate_misfit(axm_call *call, const axm_space *space, axm_misfit *misfit) {
    const axm_mark mark = axm_here(call->arena);
    if (misfit->count == 0)
        return AXISCM_OK;
    axm_misfit_job job = {
        misfit, axm_patches_make(call->arena, space, call->runner.workers, misfit->count)};
    if (!job.patches)
        return AXISCM_NO_MEMORY;
    const axm_loop loop = {"integrating",
                           space->mesh.triangle_count,
                           1 + axm_at(axm_most_rows(space), 3 * misfit->count),
                           axm_cell_misfit,
                           axm_gather_misfit,
                           &job};
    AXM_TRY(axm_run(call->arena, &call->runner, &loop));
    axm_release(call->arena, mark);
    return AXISCM_OK;
}
