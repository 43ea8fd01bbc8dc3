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

double axm_local_error(const axm_solution *solution, int triangle) {
    return solution->errors.local[triangle] / solution->space.element.basis.order;
}

static double axm_worst_local(const axm_solution *solution) {
    double worst = -1;
    for (int t = 0; t < solution->space.mesh.triangle_count; t++)
        if (solution->errors.local[t] >= 0)
            worst = axm_max(worst, axm_local_error(solution, t));
    return worst;
}

/* The residual of the modes solved, in the triangles where it counts. */
static double axm_counted_residual(const axm_solution *solution) {
    const axm_errors *errors = &solution->errors;
    double sum = 0;
    for (int t = 0; t < solution->space.mesh.triangle_count; t++)
        if (errors->local[t] >= 0)
            sum += errors->triangle_residual[t] * errors->triangle_residual[t];
    return sqrt(axm_max(sum - errors->tail_residual * errors->tail_residual, DBL_MIN));
}

axiscm_status axm_judge(axm_call *call, const axm_survey *survey, const axm_solution *solution,
                        const axm_solution *before, axm_verdict *verdict) {
    memset(verdict, 0, sizeof *verdict);
    verdict->local = axm_worst_local(solution);
    verdict->tail =
        axm_tail_from(survey, solution, solution->modes) / axm_max(axm_rms(solution), DBL_MIN);
    verdict->elements = 3 * verdict->local;
    if (before && verdict->local > 0) {
        AXM_TRY(axm_compare(call, solution, before, &verdict->change));
        const double local_gain = verdict->local / axm_max(axm_worst_local(before), DBL_MIN);
        const double gain = axm_counted_residual(solution) / axm_counted_residual(before);
        verdict->elements =
            axm_max(verdict->local, verdict->change * axm_min(axm_max(local_gain, gain), 2));
    }
    verdict->estimate = verdict->local < 0 ? -1 : verdict->elements + verdict->tail;
    return AXISCM_OK;
}
