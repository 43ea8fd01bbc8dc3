/* Devices solved again: with other drives, on other threads, and with an allocation that fails.
 * This file holds its own copy of the allocator for that. */
static long allocations, doomed;
#define AXM_ALLOCATION_FAILS() (++allocations == doomed)
#include "axiscm_impl/base/arena.c" // NOLINT(bugprone-suspicious-include)

#include "devices.h"

/* Between them they have everything. Each takes a number that scales some of its drives. */
static const char *const devices[] = {
    ELECTRIC "open above 0\nconductor circle 0 0 1\nsheet 0 2  1 2\ncharge 0 2  %g\n"
             "region 0 0  2 0  0 2\npermittivity 3\napplied 0 0 1\nforces\n",
    MAGNETIC "open\nlet s = %g\nregion 0 -1  arc 180  0 1\npermeability 5\nremanence_x s\n"
             "region 2 0  3 0  2 1\ncurl_theta s\nturns 2\napplied 0 1 s\nforces\n"};

static const shell all_around = {0, 1.01, 20, PI / 2};

static axiscm_problem device(int which, double scale, const char *settings) {
    char text[512];
    snprintf(text, sizeof text, devices[which], scale);
    return pose("%s%s", text, settings);
}

enum { FIGURES = 3 * SHELL_POINTS + 6 };

/* Values of the field, then of its report. */
static void list_figures(const axiscm_field *field, double figures[FIGURES]) {
    const axiscm_report *report = report_of(field);
    for (int i = 0; i < SHELL_POINTS; i++, figures += 3) {
        double x[3];
        shell_point(all_around, i, x);
        field_at(x, figures, field);
    }
    for (int i = 0; i < 3; i++)
        figures[i] = report->region_forces ? report->region_forces[i] : 0;
    figures[3] = report->estimate;
    figures[4] = report->rms;
    figures[5] = report->coil_count ? report->coil_flux[0] : report->capacitance[0];
}

static int differences(const axiscm_field *field, const double wanted[FIGURES]) {
    double figures[FIGURES];
    int count = 0;
    list_figures(field, figures);
    for (int i = 0; i < FIGURES; i++)
        count += figures[i] != wanted[i];
    return count;
}

static void solving_again_equals_solving_afresh(void) {
    for (int which = 0; which < COUNT(devices); which++) {
        axiscm_problem first = device(which, 1, "tolerance 1e-2");
        const axiscm_problem second = device(which, -2, "tolerance 1e-1");
        first.reusable = 1;
        axiscm_field *field = solved(&first),
                     *fresh = solved_as(device(which, -2, "tolerance 1e-2"));
        REQUIRE(field && fresh && axiscm_resolve(shared_arena(), field, &second) == AXISCM_OK);
        const axiscm_report *report = report_of(field), *wanted = report_of(fresh);
        CHECK(report->region_forces == NULL && report->estimate == -1);
        CHECK_ERROR(error_in(fresh, all_around, field_at, field), 2e-2);
        if (wanted->coil_count > 0)
            CHECK_RELATIVE(report->coil_flux[0], wanted->coil_flux[0], 2e-2);
        CHECK(axiscm_assess(shared_arena(), field, &second) == AXISCM_OK);
        REQUIRE(report->region_forces && report->estimate > 0);
        CHECK_RELATIVE(report->rms, wanted->rms, 2e-2);
        CHECK_ERROR(distance_between(report->region_forces, wanted->region_forces) /
                        length_of(wanted->region_forces),
                    2e-2);
    }
}

static void solving_again_refuses_another_device(void) {
    static const char *const text = ELECTRIC "open above %g\nsheet 0 2  arc %g  1 2\norder 1\n"
                                             "region 0 1  1 1  0 2\npermittivity %g\napplied 0 0 1";
    axiscm_problem first = pose(text, 0.0, 30.0, 2.0);
    axiscm_problem others[] = {pose(text, 0.1, 30.0, 2.0), pose(text, 0.0, 31.0, 2.0),
                               pose(text, 0.0, 30.0, 3.0), first};
    others[3].sheet_count = 0;
    first.reusable = 1;
    axiscm_field *field = solved(&first);
    REQUIRE(field && axiscm_resolve(shared_arena(), field, &first) == AXISCM_OK);
    for (int i = 0; i < COUNT(others); i++)
        CHECK(axiscm_resolve(shared_arena(), field, &others[i]) == AXISCM_BAD_INPUT);
}

static void particles_may_move_within_the_reach(void) {
    static const char *const text = ELECTRIC "open\nconductor circle 0 0 1\nreach 5\norder 5\n"
                                             "particle 0 0 %g 1\napplied %g 0 0\nmodes 0";
    axiscm_problem first = pose(text, 2.0, 0.0), moved = pose(text, -4.5, 0.0);
    axiscm_problem lost = pose(text, 50.0, 0.0), turned = pose(text, 2.0, 1.0);
    first.reusable = 1;
    axiscm_field *field = solved(&first);
    axiscm_arena *arena = shared_arena();
    REQUIRE(field && axiscm_resolve(arena, field, &moved) == AXISCM_OK);
    CHECK_RELATIVE(report_of(field)->conductors[0].charge, -1 / 4.5, 1e-3);
    CHECK(axiscm_resolve(arena, field, &lost) == AXISCM_BAD_INPUT);
    CHECK(arena->culprit.input == AXISCM_INPUT_PARTICLE && strstr(arena->message, "larger reach"));
    turned.mode_count = 0;
    CHECK(axiscm_resolve(arena, field, &turned) == AXISCM_BAD_INPUT);
    CHECK(arena->culprit.input == AXISCM_INPUT_APPLIED && strstr(arena->message, "one mode"));
}

static void run_backward(int tasks, void (*task)(void *, int), void *context, void *user) {
    (void)user;
    while (tasks-- > 0)
        task(context, tasks);
}

static void any_number_of_threads_gives_the_same_bits(void) {
    for (int which = 0; which < COUNT(devices); which++) {
        axiscm_problem problem = device(which, 1, "tolerance 3e-2");
        const axiscm_field *field = solved(&problem);
        double wanted[FIGURES];
        REQUIRE(field);
        list_figures(field, wanted);
        for (int count = 2; count < 8; count += 5) {
            problem.threads = (axiscm_threads){count, run_backward, NULL};
            field = solved(&problem);
            CHECK(field && differences(field, wanted) == 0);
        }
    }
}

typedef enum call { SOLVING, RESOLVING, ASSESSING, TRACING, CALLS } call;

static axiscm_status make_call(call which, axiscm_arena *arena, axiscm_field *earlier,
                               const axiscm_problem *problem) {
    const axiscm_side *sides;
    int count;
    if (which == SOLVING)
        return axiscm_solve(arena, problem, &earlier);
    if (which == TRACING)
        return axiscm_trace_walls(arena, problem, &sides, &count);
    return (which == RESOLVING ? axiscm_resolve : axiscm_assess)(arena, earlier, problem);
}

/* The call says that memory ran short, and leaves the arena and the earlier field as they were. */
static void fail_each_allocation(call which, axiscm_field *earlier, const axiscm_problem *problem,
                                 int step) {
    const double before = component_at(earlier, XYZ(0.9, 0, 0.8), 2), rms = report_of(earlier)->rms;
    for (doomed = 1; checks_failed == 0; doomed += step) {
        axiscm_arena arena = *shared_arena();
        allocations = 0;
        const axiscm_status status = make_call(which, &arena, earlier, problem);
        if (allocations < doomed) {
            CHECK(doomed > 3 && (status == AXISCM_OK || which == ASSESSING));
            break;
        }
        CHECK(status == AXISCM_NO_MEMORY && arena.used == shared_arena()->used);
        CHECK(arena.needed > arena.size && report_of(earlier)->rms == rms);
        CHECK(component_at(earlier, XYZ(0.9, 0, 0.8), 2) == before);
    }
    if (checks_failed)
        printf("at allocation %ld of call %d\n", doomed - step, (int)which);
    doomed = 0;
}

/* Each allocation costs a call, so the devices are as small as they can be. Sampling a magnet is
 * slow even so, and there only some allocations fail. */
static void any_allocation_may_fail(void) {
    static const char *const small[] = {
        ELECTRIC "open\nsheet circle 0 0 1\ncharge 0 1  1\napplied 0 0 1\n",
        MAGNETIC CAN "region 0 0  1 0  1 1  0 1\npermeability 5\nturns 2\n",
        MAGNETIC CAN "region 0 0  1 0  1 1  0 1\nremanence_z 1\n"};
    for (int which = 0; which < COUNT(small); which++) {
        axiscm_problem problem = pose("%sforces\norder 1\nsize 9\nmodes 0", small[which]);
        problem.reusable = problem.uniform = 1;
        axiscm_field *earlier = solved(&problem);
        REQUIRE(earlier);
        for (call next = SOLVING; next < CALLS; next++)
            fail_each_allocation(next, earlier, &problem, problem.magnet_count ? 17 : 1);
    }
}

int main(void) {
    RUN(solving_again_equals_solving_afresh);
    RUN(solving_again_refuses_another_device);
    RUN(particles_may_move_within_the_reach);
    RUN(any_number_of_threads_gives_the_same_bits);
    RUN(any_allocation_may_fail);
    return finish();
}
