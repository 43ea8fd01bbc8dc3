/* The room for a result, measuring it anew, and how its intensities have moved. */
#include "method.h"

static axiscm_status axm_errors_make(axiscm_arena *arena, axm_stack stack, const axm_store *store,
                                     axm_errors *errors) {
    const size_t cells = (size_t)store->space.mesh.triangle_count;
    memset(errors, 0, sizeof *errors);
    errors->triangle_residual = (double *)axm_allocate(arena, stack, cells, sizeof(double));
    errors->local = (double *)axm_allocate(arena, stack, cells, sizeof(double));
    errors->mode_residual =
        (double *)axm_allocate(arena, stack, (size_t)store->modes, sizeof(double));
    errors->has_jump = (unsigned char *)axm_allocate(arena, stack, cells, 1);
    errors->tail.count = store->angles / 2 + 1;
    errors->tail.peak =
        (double *)axm_allocate(arena, stack, (size_t)errors->tail.count, sizeof(double));
    return arena->internal.status;
}

axiscm_status axm_result_open(axiscm_arena *arena, const axm_plan *plan, axm_result *result) {
    const int conductors = result->store.space.domain->conductors.count;
    AXM_TRY(axm_store_open(arena, plan->modes, plan->angles, &result->store));
    result->layout = plan->layout;
    result->matrix = AXM_KEEP(arena, double, axm_at(conductors, conductors));
    return axm_errors_make(arena, AXM_KEPT, &result->store, &result->errors);
}

/* Copies an array into the one that is kept, and returns that. */
static double *axm_copied(double *kept, const double *values, int count) {
    axm_copy(kept, values, (size_t)count);
    return kept;
}

axiscm_status axm_measure_again(axm_call *call, const axm_method *method, const axm_cloud *cloud,
                                axm_result *result) {
    const axm_store *store = &result->store;
    const axm_errors *kept = &result->errors;
    const int cells = store->space.mesh.triangle_count;
    axm_data data;
    axm_errors errors;
    AXM_TRY(axm_errors_make(call->arena, AXM_TEMPORARY, store, &errors));
    AXM_TRY(axm_data_make(call, store, 0, &data));
    AXM_TRY(method->measure(call, method, &data, cloud, &errors));
    errors.triangle_residual = axm_copied(kept->triangle_residual, errors.triangle_residual, cells);
    errors.local = axm_copied(kept->local, errors.local, cells);
    errors.mode_residual = axm_copied(kept->mode_residual, errors.mode_residual, store->modes);
    errors.tail.peak = axm_copied(kept->tail.peak, errors.tail.peak, errors.tail.count);
    errors.has_jump = (unsigned char *)memset(kept->has_jump, 0, (size_t)cells);
    result->errors = errors;
    return AXISCM_OK;
}

axm_intensity_step axm_step_of_intensity(const axm_result *result, const axm_result *before,
                                         int corner) {
    const axm_corner *at = &result->store.space.domain->complement.corners[corner];
    axm_intensity_step step = {0, 0, 0, axm_rms(result) * pow(at->size, 1 - at->exponent[0])};
    for (int k = 0; k < result->store.modes; k++) {
        double power = 0, change = 0;
        for (int c = axm_first_channel(k); c <= 2 * k; c++) {
            const double now = axm_intensity_channel(&result->store, corner, c);
            const double then =
                k < before->store.modes ? axm_intensity_channel(&before->store, corner, c) : now;
            power += now * now;
            change += (now - then) * (now - then);
        }
        step.change += axm_amplitude(k, change);
        step.least += (k == 0 ? 1 : -1) * axm_amplitude(k, power);
        step.rms += power;
    }
    step.rms = axm_amplitude(0, step.rms);
    step.least = axm_max(step.least, step.rms / 16);
    return step;
}
