/* The error that a source causes where it jumps within a triangle.
 *
 * The field has a kink there, and the quadrature rule weighs the source's two sides wrongly, or
 * misses one of them altogether. Both errors fall only like size / order, and the residual need not
 * show them. The few worst triangles are searched for such a flaw, and if one has it, all are. */
#include "adapt.h"
#include "tuning.h"

static int axm_worst_below(const axm_result *result, double ceiling) {
    const double *local = result->errors.local;
    int worst = -1;
    for (int t = 0; t < result->store.space.mesh.triangle_count; t++)
        if (local[t] > 0 && local[t] < ceiling && (worst < 0 || local[t] > local[worst]))
            worst = t;
    return worst;
}

/* The relative error that a jump of 1 causes in a triangle. */
static double axm_error_per_jump(const axm_result *result, int triangle) {
    const axm_space *space = &result->store.space;
    return AXM_JUMP_ERROR * axm_longest_edge(&space->mesh, triangle) /
           axm_order_of(space, triangle) / axm_rms(result);
}

static axm_flaw axm_flaw_in(axm_sampler *sampler, const axm_survey *survey,
                            const axm_attempt *attempt, int triangle) {
    double rz[2];
    axm_centroid(&attempt->result.store.space.mesh, triangle, rz);
    const double held = axm_field_holds_curl(attempt) * rz[0] / axm_rms(&attempt->result);
    const double matters = AXM_JUMP_SHARE * attempt->setting->tolerance /
                           axm_max(axm_error_per_jump(&attempt->result, triangle), held);
    /* A jump in theta passes from one sample to the next as the ring moves, like a jump in r. */
    return axm_find_flaw(sampler, &attempt->result.store.space.mesh, triangle,
                         matters + 10 * survey->aliasing);
}

axiscm_status axm_count_flaws(axm_call *call, const axm_survey *survey, axm_attempt *attempt) {
    const axm_mark mark = axm_here(call->arena);
    axm_result *result = &attempt->result;
    axm_estimate *estimate = &attempt->estimate;
    if (!(axm_has_div(call->problem) || axm_has_curl(call->problem)) || axm_rms(result) == 0)
        return AXISCM_OK;
    axm_sampler *sampler = axm_samplers_make(call->arena, call->problem, &attempt->setting->domain,
                                             result->store.angles, 1);
    if (!sampler)
        return AXISCM_NO_MEMORY;
    for (int i = 0, t = axm_worst_below(result, HUGE_VAL);
         i < AXM_FLAW_PROBES && t >= 0 && estimate->flaw.kind == AXM_NO_FLAW; i++) {
        estimate->flaw = axm_flaw_in(sampler, survey, attempt, t);
        t = axm_worst_below(result, result->errors.local[t]);
    }
    for (int t = 0; estimate->flaw.kind == AXM_JUMP && t < result->store.space.mesh.triangle_count;
         t++) {
        const axm_flaw flaw = axm_flaw_in(sampler, survey, attempt, t);
        if (flaw.kind != AXM_JUMP || result->errors.local[t] < 0)
            continue;
        const double error = flaw.height * axm_error_per_jump(result, t);
        result->errors.local[t] = axm_max(result->errors.local[t], error);
        result->errors.has_jump[t] = 1;
        estimate->jump_cells += error / attempt->setting->tolerance;
    }
    axm_release(call->arena, mark);
    return AXISCM_OK;
}
