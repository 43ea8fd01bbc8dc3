/* How many modes to solve, and at how many angles to sample the sources for them. */
#include "adapt.h"
#include "tuning.h"

/* The fewest modes whose tail is at most `allowed`, or -1 if the survey saw no such number. */
static int axm_modes_within(const axm_survey *survey, const axm_result *before, double allowed) {
    int low = 0, high = axm_imax(survey->tail.count, before ? before->errors.tail.count : 1);
    if (axm_tail_from(survey, before, high) > allowed)
        return -1;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        if (axm_tail_from(survey, before, middle) <= allowed)
            high = middle;
        else
            low = middle;
    }
    return high;
}

/* At a distance d from a ring of radius r, a point charge's modes fall like exp(-k eta). */
static int axm_modes_for_particles(const axm_cloud *cloud, double tolerance) {
    if (cloud->radius == 0)
        return 1;
    const double r = cloud->radius, d = cloud->clearance;
    const double eta = acosh(1 + d * d / (2 * r * (r + d)));
    return (int)axm_min(1 + log(AXM_PARTICLE_MODE_MARGIN / tolerance) / eta, AXISCM_MAX_MODES);
}

void axm_plan_modes(const axm_call *call, const axm_survey *survey, const axm_result *before,
                    double tolerance, axm_plan *plan) {
    enum { MODES_IF_HOPELESS = 128 }; /* for a source that jumps in theta, say */
    const double allowed = tolerance * (before ? axm_rms(before) : survey->field_size);
    const int wanted = axm_modes_within(survey, before, AXM_TAIL_SHARE * allowed);
    const int visible = axm_modes_within(survey, before, AXM_ALIASED_SHARE * allowed);
    plan->modes = axm_imax(wanted < 0 ? MODES_IF_HOPELESS : wanted,
                           axm_modes_for_particles(&survey->cloud, tolerance));
    plan->modes =
        axm_imin(axm_imax(plan->modes, before ? before->store.modes : 1), AXISCM_MAX_MODES);
    plan->modes = axm_imax(plan->modes, axm_is_zero(call->problem->applied, 2) ? 1 : 2);
    if (call->problem->mode_count > 0)
        plan->modes = call->problem->mode_count;
    /* Mode j is aliased to angles - j, which must not be one of ours. */
    const int least = plan->modes + (visible < 0 ? AXM_ANGLES_IF_HOPELESS * plan->modes
                                                 : axm_imax(plan->modes, visible));
    plan->angles = 4;
    while (plan->angles < axm_imax(least, 2 * axm_last_given_mode(call->problem) + 2))
        plan->angles *= 2;
}
