/* The estimate of the field's error. */
#include "adapt.h"

static double axm_peak_of(const axm_tail *tail, int k) {
    return k < tail->count ? tail->peak[k] : 0;
}

double axm_tail_from(const axm_survey *survey, const axm_solution *solution, int modes) {
    const axm_tail *seen = solution ? &solution->errors.tail : &survey->tail;
    double sum = survey->tail.beyond;
    for (int k = axm_imax(survey->tail.count, seen->count) - 1; k >= modes; k--)
        sum += axm_max(axm_peak_of(&survey->tail, k), axm_peak_of(seen, k));
    return sum;
}

static double axm_worst_local(const axm_solution *solution) {
    double worst = -1;
    for (int t = 0; t < solution->space.mesh.triangle_count; t++)
        worst = axm_max(worst, solution->errors.local[t]);
    return worst;
}

/* The matrix is raised a little for singular functions and for a kernel: see AXM_DAMPING. */
double axm_rounding_floor(const axm_setting *setting) {
    const int is_raised = setting->domain.singular_count + setting->circuits.port_count > 0;
    return axm_max(is_raised ? 1e-10 : 1e-12, 1e-13 * setting->softest);
}

/* The change from the last solve is that solve's true error, whatever its cause. As far as the
 * triangles foretold it, it has fallen as their errors have. The rest came from afar, and has
 * fallen only like the squared residual; then the change is the old error less the new. */
static double axm_checked_error(const axm_solution *solution, const axm_solution *before,
                                const axm_verdict *verdict) {
    const double foretold = axm_max(axm_worst_local(before), DBL_MIN);
    const double fall =
        axm_min(solution->errors.counted / axm_max(before->errors.counted, DBL_MIN), 1);
    const double nearby = verdict->local * axm_max(verdict->change / foretold, 1);
    return axm_max(nearby, (verdict->change - foretold) * fall / axm_max(1 - fall, 0.3));
}

axiscm_status axm_judge(axm_call *call, const axm_survey *survey, const axm_solution *solution,
                        const axm_solution *before, axm_verdict *verdict) {
    const double rms = axm_rms(solution);
    memset(verdict, 0, sizeof *verdict);
    verdict->local = axm_worst_local(solution);
    verdict->tail = axm_tail_from(survey, solution, solution->modes) / axm_max(rms, DBL_MIN);
    verdict->elements = 2 * verdict->local; /* a margin, for want of a second solve */
    if (before && verdict->local > 0) {
        AXM_TRY(axm_compare(call, solution, before, &verdict->change));
        verdict->elements = axm_checked_error(solution, before, verdict);
    }
    const double rounding = rms > 0 ? axm_rounding_floor(solution->setting) : 0;
    verdict->estimate =
        verdict->local < 0 ? -1 : axm_min(verdict->elements + verdict->tail + rounding, DBL_MAX);
    return AXISCM_OK;
}

/* The residual of a true solution oscillates in each triangle, and falls. That of sources without a
 * field tends to a smooth limit. This catches what the checks of the sources cannot see: defects at
 * jumps that no region declares. A neck's missing field looks the same, so very soft shapes pass.
 */
axiscm_status axm_check_remainder(axm_call *call, const axm_solution *solution,
                                  const axm_solution *before) {
    const axm_setting *setting = solution->setting;
    const double least = 3 * setting->tolerance + 1e-6;
    if (call->swarm.grid.distance || setting->softest > 1e4)
        return AXISCM_OK;
    for (int is_curl = 0; is_curl < 2; is_curl++) {
        const double now = solution->errors.smooth[is_curl], then = before->errors.smooth[is_curl];
        if (fabs(now - then) >= 0.3 * now || now < 0.1 * solution->errors.counted ||
            now * setting->domain.geometry.area <= least * least * solution->errors.norm2)
            continue;
        axm_blame(call->arena, is_curl ? AXISCM_INPUT_CURL : AXISCM_INPUT_DIV, -1, -1);
        return AXM_FAIL(call->arena, AXISCM_NO_SOLUTION,
                        is_curl ? "no field has this curl: a part of f, of rms %g, stays unmatched "
                                  "under refinement, so div f is not zero where f jumps"
                                : "no field has this div: a part of g, of rms %g, stays unmatched "
                                  "under refinement, so the mean of g is not zero",
                        sqrt(now / setting->volume));
    }
    return AXISCM_OK;
}
