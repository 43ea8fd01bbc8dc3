/* The estimate of the field's error. */
#include "adapt.h"
#include "tuning.h"

static double axm_peak_of(const axm_tail *tail, int k) {
    return k < tail->count ? tail->peak[k] : 0;
}

double axm_tail_from(const axm_survey *survey, const axm_result *result, int modes) {
    const axm_tail *seen = result ? &result->errors.tail : &survey->tail;
    double sum = survey->tail.beyond;
    for (int k = axm_imax(survey->tail.count, seen->count) - 1; k >= modes; k--)
        sum += axm_max(axm_peak_of(&survey->tail, k), axm_peak_of(seen, k));
    return sum;
}

static int axm_worst_triangle(const axm_result *result) {
    int worst = 0;
    for (int t = 1; t < result->store.space.mesh.triangle_count; t++)
        worst = result->errors.local[t] > result->errors.local[worst] ? t : worst;
    return worst;
}

static double axm_worst_local(const axm_result *result) {
    return result->errors.local[axm_worst_triangle(result)];
}

static double axm_matrix_change(const double *now, const double *then, int n) {
    double change = 0;
    for (int i = 0; i < n * n; i++) {
        const double size = sqrt(now[axm_at(i / n, n + 1)]) * sqrt(now[axm_at(i % n, n + 1)]);
        change = size > 0 ? axm_max(change, fabs(now[i] - then[i]) / size) : change;
    }
    return change;
}

/* A force that is a small remainder of its stresses is measured against a share of those, and so is
 * that on a body in next to no field against the largest. */
static double axm_force_change(const double *now, const double *then, int count) {
    double change = 0, largest = 0;
    for (int i = 0; i < count; i++)
        largest = axm_max(largest, now[i * AXM_FORCE_ROW + 3]);
    for (int i = 0; i < count; i++, now += AXM_FORCE_ROW, then += AXM_FORCE_ROW) {
        const double size = hypot(hypot(now[0], now[1]), now[2]);
        const double step = hypot(hypot(now[0] - then[0], now[1] - then[1]), now[2] - then[2]);
        if (axm_finite(step) && step > 0)
            change = axm_max(
                change,
                step / axm_max(size, AXM_FORCE_SHARE * axm_max(now[3], AXM_FORCE_SHARE * largest)));
    }
    return change;
}

static int axm_lowest_order(const axm_space *space) {
    int lowest = space->element.basis.order;
    for (int t = 0; t < space->mesh.triangle_count; t++)
        lowest = axm_imin(lowest, axm_order_of(space, t));
    return lowest;
}

/* The capacitances or inductances are energies of fields that this problem may not drive, and a
 * force may be a small difference. So these have errors of their own. Each one's change is the last
 * solve's error, and each order has divided that. */
static double axm_matrix_error(const axm_result *result, const axm_result *before) {
    const axm_domain *domain = result->store.space.domain;
    const int orders =
        axm_imin(result->store.space.element.basis.order - before->store.space.element.basis.order,
                 axm_lowest_order(&result->store.space) - axm_lowest_order(&before->store.space));
    const int coils = result->store.coil_count;
    double change = axm_matrix_change(result->store.values.coils + coils,
                                      before->store.values.coils + coils, coils);
    if (axm_has_matrix(result))
        change = axm_max(
            change, axm_matrix_change(result->matrix, before->matrix, domain->conductors.count));
    if (result->forces)
        change = axm_max(change,
                         axm_force_change(result->forces, before->forces, axm_body_count(domain)));
    return change * pow(AXM_MATRIX_GAIN, -orders);
}

/* If the matrix is not good enough, no triangle is known to be. */
static void axm_heed_matrix(const axm_result *before, axm_attempt *attempt) {
    axm_estimate *estimate = &attempt->estimate;
    double *local = attempt->result.errors.local;
    const double error = axm_matrix_error(&attempt->result, before);
    if (error > estimate->elements && error > attempt->setting->tolerance / 2) {
        for (int t = 0; t < attempt->result.store.space.mesh.triangle_count; t++)
            local[t] = local[t] < 0 ? -1 : error;
        estimate->local = estimate->elements = error;
    }
}

/* The new field's change from the last one measures what that one's true error has lost.
 * This checks the triangles' errors in two ways, and the larger result counts.
 *
 * The true error may have fallen by the same factor as theirs did, and then the change says how
 * much of it is left.
 *
 * Or the part that they did not foretell was made far away. Such an error falls only like the
 * squared residual, by the factor `fall`. */
static double axm_checked_error(const axm_result *result, const axm_result *before,
                                const axm_estimate *estimate) {
    const double foretold = axm_max(axm_worst_local(before), DBL_MIN);
    const double fall =
        axm_min(result->errors.counted / axm_max(before->errors.counted, DBL_MIN), 1);
    const double nearby = axm_max(axm_error_left(estimate->change, estimate->local / foretold),
                                  estimate->local * (1 + result->errors.overlap));
    return axm_max(nearby, axm_error_left(estimate->change - foretold, fall));
}

axiscm_status axm_estimate_error(axm_call *call, const axm_survey *survey, const axm_result *before,
                                 axm_attempt *attempt) {
    const axm_result *result = &attempt->result;
    axm_estimate *estimate = &attempt->estimate;
    const double rms = axm_rms(result);
    memset(estimate, 0, sizeof *estimate);
    AXM_TRY(axm_count_flaws(call, survey, attempt));
    if (before && attempt->setting->method.hindsight)
        AXM_TRY(attempt->setting->method.hindsight(call->arena, before, &attempt->result));
    estimate->worst = axm_worst_triangle(result);
    estimate->local = result->errors.local[estimate->worst];
    estimate->tail = axm_tail_from(survey, result, result->store.modes) / axm_max(rms, DBL_MIN);
    estimate->elements = AXM_UNCHECKED_MARGIN * estimate->local;
    if (before && estimate->local > 0) {
        AXM_TRY(axm_compare(call, result, before, &estimate->change));
        estimate->elements = axm_checked_error(result, before, estimate);
    }
    if (before && estimate->local >= 0)
        axm_heed_matrix(before, attempt);
    estimate->kink =
        axm_min(AXM_KINK_ERROR * attempt->setting->kink.jump / axm_max(rms, DBL_MIN), 1);
    const double rounding = rms > 0 ? attempt->setting->method.rounding : 0;
    estimate->total =
        estimate->local < 0
            ? -1
            : axm_min(estimate->elements + estimate->tail + estimate->kink + rounding, DBL_MAX);
    return AXISCM_OK;
}

/* The residual of a true solution oscillates in each triangle, and falls. That of a curl without a
 * field tends to a smooth limit. So does that of a neck's missing field, and so this only says when
 * to search f for the one defect that the cheaper checks cannot see. */
axiscm_status axm_check_remainder(axm_call *call, const axm_survey *survey,
                                  const axm_attempt *attempt, const axm_result *before) {
    const double most_change = 0.3, least_share = 0.1; /* they bear only on cost */
    const axm_setting *setting = attempt->setting;
    const axm_result *result = &attempt->result;
    const double now = result->errors.smooth[1], then = before->errors.smooth[1];
    if (!axm_has_curl(call->problem) || fabs(now - then) >= most_change * now ||
        now < least_share * result->errors.counted)
        return AXISCM_OK;
    return axm_check_jumps(call->arena, call->problem, &setting->domain, &result->store.space.mesh,
                           survey, setting->tolerance);
}
