/* A quick slice of the random devices that `make accuracy` sweeps. */
#include "tests/support/check.h"
#include "tests/support/device_sweep.h"
#include "tests/support/fields.h"

static int failures_among(int first, int last) {
    sweep_options options = default_sweep();
    options.first = first;
    options.last = last;
    options.tolerance = 1e-2;
    options.finer = 30;
    options.runs[AXISCM_FIELD_METHOD] = options.runs[AXISCM_POTENTIAL_METHOD] = false;
    options.summary = false;
    return run_device_sweep(shared_arena(), &options);
}

static void the_first_random_devices_meet_their_tolerance(void) {
    CHECK(failures_among(0, 23) == 0);
}

/* Overlapping solids, a cusp, sheets, open space and a spacer. */
static void a_few_shaped_devices_meet_their_tolerance(void) {
    CHECK(failures_among(627, 631) == 0);
}

int main(void) {
    RUN(the_first_random_devices_meet_their_tolerance);
    RUN(a_few_shaped_devices_meet_their_tolerance);
    return finish();
}
