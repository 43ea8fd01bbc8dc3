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

/* The matrix is raised a little for singular functions and for a kernel: see assemble.c. */
double axm_rounding_floor(const axm_setting *setting) {
    const int is_raised = setting->domain.singular_count + setting->circuits.port_count > 0;
    return axm_max(is_raised ? 1e-10 : 1e-12, 1e-13 * setting->softest);
}

/* The change from the last solve is that solve's true error, whatever its cause. It has fallen
 * since by as much as the triangles' errors have, or as the squared residual, if that is less. One
 * solve alone has no such check, and gets a margin instead. */
axiscm_status axm_judge(axm_call *call, const axm_survey *survey, const axm_solution *solution,
                        const axm_solution *before, axm_verdict *verdict) {
    memset(verdict, 0, sizeof *verdict);
    verdict->local = axm_worst_local(solution);
    verdict->tail =
        axm_tail_from(survey, solution, solution->modes) / axm_max(axm_rms(solution), DBL_MIN);
    verdict->elements = 2 * verdict->local;
    if (before && verdict->local > 0) {
        AXM_TRY(axm_compare(call, solution, before, &verdict->change));
        const double fall =
            axm_max(verdict->local / axm_max(axm_worst_local(before), DBL_MIN),
                    solution->errors.counted / axm_max(before->errors.counted, DBL_MIN));
        /* The old error is the change plus the new error. */
        verdict->elements =
            axm_max(verdict->local, verdict->change * axm_min(fall, 1) / axm_max(1 - fall, 0.3));
    }
    const double total = verdict->elements + verdict->tail + axm_rounding_floor(solution->setting);
    verdict->estimate = verdict->local < 0 ? -1 : total;
    return AXISCM_OK;
}
