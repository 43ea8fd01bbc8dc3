/* How much the field changes from one solve to the next, which shows errors of any cause. */
#include "adapt.h"
#include "tuning.h"

typedef struct axm_compare_job {
    const axm_result *result, *before;
    double *work; /* for each worker, both fields' channels */
    double change;
} axm_compare_job;

/* Both fields are taken at the same rounded flat point, which matters in the smallest triangles. */
static void axm_channels_at(const axm_result *result, int triangle, const double rz[2], int count,
                            double *u) {
    double lambda[3];
    axm_cell cell;
    axm_cell_of(&result->store.space, triangle, &cell);
    axm_cell_lambda(&cell, rz[0], rz[1], lambda);
    axm_store_channels(&result->store, &cell, lambda, 0, count, u);
}

static double axm_change_at(const axm_compare_job *job, int triangle, const double rz[2],
                            double *u) {
    const axm_result *result = job->result, *before = job->before;
    const int common = axm_imin(result->store.channels, before->store.channels);
    const int old_triangle =
        axm_locate_within(before->store.locator, result->store.space.mesh.root[triangle], rz);
    double *old = u + axm_at(result->store.channels, 3);
    if (old_triangle < 0)
        return 0;
    axm_channels_at(before, old_triangle, rz, common, old);
    axm_channels_at(result, triangle, rz, result->store.channels, u);
    for (int i = 0; i < 3 * common; i++)
        old[i] -= u[i];
    return axm_ring_bound(old, common) /
           axm_max(axm_max(axm_rms(result), DBL_MIN), axm_ring_scale(u, result->store.channels));
}

/* Errors peak at vertices; the centroid stands for the rest. */
static void axm_compare_cell(void *context, int worker, int triangle, double *change) {
    static const double points[4][3] = {
        {0.98, 0.01, 0.01}, {0.01, 0.98, 0.01}, {0.01, 0.01, 0.98}, {0.34, 0.33, 0.33}};
    const axm_compare_job *job = (const axm_compare_job *)context;
    double *work = job->work + axm_at(worker, 6 * job->result->store.channels + 8);
    axm_cell cell;
    axm_cell_of(&job->result->store.space, triangle, &cell);
    for (int i = 0; i < 4 && job->result->errors.local[triangle] >= 0; i++) {
        const double origin[2] = {0, 0};
        double rz[2];
        axm_flat_offset(&cell, points[i], origin, rz);
        *change = axm_max(*change, axm_change_at(job, triangle, rz, work));
    }
}

static void axm_gather_change(void *context, int triangle, const double *change) {
    axm_compare_job *job = (axm_compare_job *)context;
    (void)triangle;
    job->change = axm_max(job->change, *change);
}

/* The change of a corner's intensity, over its size or that which the rms would have at the
 * corner's size. With an exponent near 1, the intensity is far less sure than the field. At a
 * magnet it cannot then be told from the uniform field, and counts only for what it adds to that.
 */
static double axm_intensity_change(const axm_result *result, const axm_result *before, int v) {
    const axm_intensity_step step = axm_step_of_intensity(result, before, v);
    const axm_corner *corner = &result->store.space.domain->complement.corners[v];
    const double share =
        corner->is_magnet_corner ? axm_min((1 - corner->exponent[0]) / AXM_ALL_BUT_FLAT, 1) : 1;
    return share * step.change / axm_max(axm_max(step.rms, step.plain), DBL_MIN);
}

static int axm_is_judged_corner(const axm_result *result, int triangle, int *corner) {
    const axm_space *space = &result->store.space;
    axm_cell cell;
    axm_cell_of(space, triangle, &cell);
    *corner = cell.vertex[0];
    return space->vertices && cell.singular_count > 0 && result->errors.local[triangle] >= 0 &&
           axm_is_unbounded(&space->domain->complement.corners[*corner]);
}

axiscm_status axm_compare(axm_call *call, const axm_result *result, const axm_result *before,
                          double *change) {
    const axm_mark mark = axm_here(call->arena);
    axm_compare_job job = {result, before, NULL, 0};
    job.work = AXM_SCRATCH_RAW(call->arena, double,
                               axm_at(call->runner.workers, 6 * result->store.channels + 8));
    const axm_loop loop = {"comparing",
                           result->store.space.mesh.triangle_count,
                           1,
                           axm_compare_cell,
                           axm_gather_change,
                           &job};
    AXM_TRY(job.work ? axm_run(call->arena, &call->runner, &loop) : AXISCM_NO_MEMORY);
    for (int t = 0, corner; t < result->store.space.mesh.triangle_count; t++)
        if (axm_is_judged_corner(result, t, &corner))
            job.change = axm_max(job.change, axm_intensity_change(result, before, corner));
    *change = job.change;
    axm_release(call->arena, mark);
    return AXISCM_OK;
}
