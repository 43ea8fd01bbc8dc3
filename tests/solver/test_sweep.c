/* A quick slice of the random devices that `make accuracy` sweeps. */
#include "tests/support/check.h"
#include "tests/support/device_sweep.h"
#include "tests/support/fields.h"

static void the_first_random_devices_meet_their_tolerance(void) {
    sweep_options options = default_sweep();
    options.last = 23;
    options.tolerance = 1e-2;
    options.finer = 30;
    options.runs[AXISCM_FIELD_METHOD] = options.runs[AXISCM_POTENTIAL_METHOD] = false;
    options.summary = false;
    CHECK(run_device_sweep(shared_arena(), &options) == 0);
}

int main(void) {
    RUN(the_first_random_devices_meet_their_tolerance);
    return finish();
}
