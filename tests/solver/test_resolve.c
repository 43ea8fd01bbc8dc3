/* The inner loop: new sources, potentials and particles on the factors of an earlier solve. */
#include "tests/support/methods.h"

#define FIXED "order 2\nsize 0.7\nmodes 2\n"

static unsigned char memory[32 << 20];

static axiscm_field *solved_for_reuse(axiscm_arena *arena, axiscm_problem problem) {
    axiscm_field *field;
    *arena = axiscm_arena_make(memory, sizeof memory);
    problem.reusable = 1;
    return axiscm_solve(arena, &problem, &field) == AXISCM_OK ? field : NULL;
}

static void check_like_a_fresh_solve(axiscm_arena *arena, axiscm_field *field,
                                     const axiscm_problem *problem, double bound) {
    /* The potential method leaves out the corner terms that a problem does not need, unless it is
     * to be reused. */
    axiscm_problem same_space = *problem;
    same_space.reusable = problem->method == AXISCM_POTENTIAL_METHOD;
    const axiscm_field *fresh = solved(&same_space);
    REQUIRE(fresh && axiscm_resolve(arena, field, problem) == AXISCM_OK);
    const axiscm_report *report = axiscm_field_report(field), *wanted = axiscm_field_report(fresh);
    CHECK(report->estimate == -1 && report->residual == -1 && report->tail_residual == -1);
    CHECK(report->norm2 == -1 && report->energy == -1 && report->rms == -1);
    CHECK_SMALL(worst_difference(fresh, field), bound);
    CHECK(report->has_potential == wanted->has_potential);
    const double x[3] = {0.3, 0.2, 1};
    double v;
    if (wanted->has_potential)
        CHECK_NEAR(potential_at(field, x), potential_at(fresh, x), bound);
    else
        CHECK(axiscm_eval_potential(field, x, &v) == AXISCM_BAD_INPUT);
    for (int i = 0; i < wanted->conductor_count; i++) {
        const axiscm_conductor *a = &report->conductors[i], *b = &wanted->conductors[i];
        CHECK(a->electrode == b->electrode);
        CHECK_SMALL(fabs(a->potential - b->potential) + fabs(a->charge - b->charge) +
                        fabs(a->current - b->current) + fabs(a->flux - b->flux),
                    100 * bound);
    }
    const axiscm_status status = axiscm_assess(arena, field, problem);
    CHECK(status == (report->estimate > 1e-4 ? AXISCM_INACCURATE : AXISCM_OK));
    CHECK_NEAR(report->residual, wanted->residual, 100 * bound * wanted->residual);
    CHECK_NEAR(report->energy, wanted->energy, bound * wanted->energy);
}

static void check_sequence(const char *geometry, const char *const *drives, int count) {
    for (axiscm_solver solver = AXISCM_DIRECT; solver <= AXISCM_CG; solver++) {
        axiscm_arena arena;
        axiscm_problem problem = pose("%s" FIXED "%s", geometry, drives[0]);
        problem.solver = solver;
        axiscm_field *field = solved_for_reuse(&arena, problem);
        REQUIRE(field);
        const size_t used = arena.used, peak = arena.peak;
        for (int i = 1; i <= count; i++) {
            const int failed = checks_failed;
            problem = pose("%s" FIXED "%s", geometry, drives[i % count]);
            check_like_a_fresh_solve(&arena, field, &problem, solver == AXISCM_CG ? 1e-6 : 1e-10);
            CHECK(arena.used == used && arena.peak == peak);
            if (checks_failed > failed)
                printf("solver %d: %s\n", solver, drives[i % count]);
        }
    }
}

static void new_electric_drives_match_a_fresh_solve(void) {
    const char *const drives[] = {
        "div 1", "div x*y - z\npotential 1 0.7  3", "potential 1 0.7  x + z\npotential 2 0  y*x",
        "charge 1 0.7  2\nparticle 0.2 0.3 1.5  1\nparticle 0 0 0.4  -2", "curl_theta r\ndiv y"};
    check_sequence(ELECTRIC RING_IN_CAN, drives, 5);
}

static void new_magnetic_drives_match_a_fresh_solve(void) {
    const char *const drives[] = {"current 1 0.7  1", "curl_x y\ncurl_theta r\ndiv x",
                                  "current 1 0.7  -2\ncurl_z x"};
    check_sequence(MAGNETIC RING_IN_CAN, drives, 3);
}

static void axial_field(const double x[3], double u[3], const void *user) {
    (void)x, (void)user;
    u[0] = u[1] = 0;
    u[2] = 1;
}

/* The first solve has no profile, but must be ready for one in its nearly right corners. */
static void a_later_profile_gives_a_uniform_field_exactly(void) {
    const char *const format = ELECTRIC "outline 0 0  1 0  1.1 1  0 1\n" FIXED "%s";
    const axiscm_problem later = pose(format, "potential 1 0  -z");
    axiscm_arena arena;
    axiscm_field *field = solved_for_reuse(&arena, pose(format, "div 1"));
    REQUIRE(field && axiscm_resolve(&arena, field, &later) == AXISCM_OK);
    CHECK(axiscm_assess(&arena, field, &later) == AXISCM_OK);
    CHECK_SMALL(worst_error(field, axial_field, NULL), 1e-8);
}

static void a_failure_leaves_the_field_as_it_was(void) {
    const char *const texts[] = {ELECTRIC TOP_HAT "div sqrt(x)",
                                 ELECTRIC TOP_HAT "div 2\nparticle 1.5 0 1.5  1",
                                 ELECTRIC TOP_HAT "div 2\npotential 2 0  log(x)",
                                 ELECTRIC TOP_HAT "potential 0.5 0.5  1",
                                 ELECTRIC CAN "div 1",
                                 MAGNETIC TOP_HAT "curl_z 1"};
    axiscm_arena arena;
    axiscm_field *field = solved_for_reuse(&arena, pose(ELECTRIC TOP_HAT FIXED "div 1 + x"));
    REQUIRE(field);
    const unsigned long long before = digest(field);
    const size_t used = arena.used;
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        const axiscm_problem problem = pose("%s", texts[i]);
        CHECK(axiscm_resolve(&arena, field, &problem) == AXISCM_BAD_INPUT && arena.message[0]);
        CHECK(axiscm_assess(&arena, field, &problem) == AXISCM_BAD_INPUT && arena.message[0]);
        CHECK(digest(field) == before && arena.used == used);
    }
}

static void another_geometry_is_refused(void) {
    const char *const format = ELECTRIC "outline 0 0  2 0  2 2  0 2\nhole 1 1  1.5 1  1 %g\n"
                                        "symmetry 0 %g  2 %g\nregion 0 0  1 0  0 %g\ndiv 1\n" FIXED;
    const axiscm_problem first = pose(format, 1.5, 0., 0., 1.);
    const axiscm_problem others[] = {pose(format, 1.6, 0., 0., 1.), pose(format, 1.5, 2., 2., 1.),
                                     pose(format, 1.5, 0., 0., 0.9)};
    axiscm_arena arena;
    axiscm_field *field = solved_for_reuse(&arena, first);
    REQUIRE(field && axiscm_resolve(&arena, field, &first) == AXISCM_OK);
    for (int i = 0; i < 3; i++) {
        CHECK(axiscm_resolve(&arena, field, &others[i]) == AXISCM_BAD_INPUT);
        CHECK_SAYS(arena.message, "solve anew");
    }
}

static void unit_mode(int k, double r, double z, double g[2], void *user) {
    (void)k, (void)r, (void)z, (void)user;
    g[0] = 1;
}

static void modes_far_beyond_the_fields_are_refused(void) {
    axiscm_problem problem = pose(ELECTRIC CAN FIXED "div 1");
    axiscm_arena arena;
    axiscm_field *field = solved_for_reuse(&arena, problem);
    problem.source = (axiscm_source){.div_mode = unit_mode, .last_mode = 100};
    REQUIRE(field && axiscm_resolve(&arena, field, &problem) == AXISCM_BAD_INPUT);
    CHECK_SAYS(arena.message, "last_mode");
}

static void a_field_without_factors_is_refused(void) {
    const axiscm_problem problem = pose(ELECTRIC CAN FIXED "div 1");
    CHECK(axiscm_resolve(shared_arena(), solved(&problem), &problem) == AXISCM_BAD_INPUT);
    CHECK_SAYS(shared_arena()->message, "reusable");
}

static axiscm_status assessed(axiscm_arena *arena, axiscm_field *field, const char *source) {
    const axiscm_problem problem = pose(MAGNETIC TOP_HAT "tolerance 1e-3\n%s", source);
    const size_t peak = arena->peak;
    CHECK(axiscm_resolve(arena, field, &problem) == AXISCM_OK);
    const axiscm_status status = axiscm_assess(arena, field, &problem);
    CHECK(arena->peak == peak);
    if (status <= AXISCM_INACCURATE)
        CHECK_SMALL(worst_difference(field, solved(&problem)),
                    1e-3 + 2 * axiscm_field_report(field)->estimate);
    return status;
}

static void assess_tells_whether_the_mesh_suits_new_sources(void) {
    axiscm_arena arena;
    axiscm_field *field =
        solved_for_reuse(&arena, pose(MAGNETIC TOP_HAT "tolerance 1e-3\ncurl_z 1 + x"));
    REQUIRE(field);
    CHECK(assessed(&arena, field, "curl_z 1 + x") == AXISCM_OK);
    CHECK(assessed(&arena, field, "curl_z 3 - 3*y") == AXISCM_OK);
    CHECK(assessed(&arena, field, "curl_z 1 + x^3") == AXISCM_INACCURATE);
    CHECK(assessed(&arena, field, "curl_theta r * sin(12*z)") == AXISCM_INACCURATE);
    CHECK(assessed(&arena, field, "curl_z z") == AXISCM_NO_SOLUTION);
}

static void assess_accepts_the_problem_that_was_solved(void) {
    const char *const texts[] = {ELECTRIC TOP_HAT "div 1 + x\ntolerance 1e-3",
                                 ELECTRIC CAN "potential 1 0  x*z^2\ntolerance 1e-5",
                                 ELECTRIC CAN "particle 0.1 0 0.5  1\ntolerance 1e-2",
                                 MAGNETIC RING_IN_CAN "current 1 0.7  1\ntolerance 1e-2"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        axiscm_arena arena;
        const axiscm_problem problem = pose("%s", texts[i]);
        axiscm_field *field = solved_for_reuse(&arena, problem);
        REQUIRE(field && axiscm_resolve(&arena, field, &problem) == AXISCM_OK);
        if (!CHECK(axiscm_assess(&arena, field, &problem) == AXISCM_OK))
            printf("%s\n%s\n", texts[i], arena.message);
    }
}

static void a_batch_flags_its_bad_points_and_goes_on(void) {
    enum { COUNT = 1003 };
    static double x[COUNT][3], u[COUNT][3], unflagged[COUNT][3];
    static unsigned char flags[COUNT];
    const axiscm_problem problem = pose(ELECTRIC TOP_HAT FIXED "div 1 + x*y + y");
    const axiscm_field *field = solved(&problem);
    uint64_t seed = 1;
    size_t bad = 0;
    REQUIRE(field);
    for (int i = 0; i < 3 * COUNT; i++)
        x[i / 3][i % 3] = i < 3 ? i > 0 : 2.2 * uniform(&seed) - 0.2;
    const size_t counted = axiscm_eval_points(field, COUNT, x[0], u[0], flags);
    CHECK(axiscm_eval_points(field, COUNT, x[0], unflagged[0], NULL) == counted);
    for (int i = 0; i < COUNT; i++) {
        const double r = hypot(x[i][0], x[i][1]), z = x[i][2];
        const bool outside = z < 0 || r > (z > 1 ? 1 : 2);
        double alone[3];
        CHECK(axiscm_eval(field, x[i], alone) == flags[i]);
        CHECK(flags[i] == (i == 0 ? AXISCM_SINGULAR : outside ? AXISCM_OUTSIDE : AXISCM_OK));
        CHECK_SMALL(distance_between(u[i], alone), 1e-13);
        CHECK(distance_between(u[i], unflagged[i]) == 0);
        bad += flags[i] != AXISCM_OK;
    }
    CHECK(counted == bad && axiscm_eval_points(field, 0, NULL, NULL, NULL) == 0);
}

int main(void) {
    RUN_BOTH(new_electric_drives_match_a_fresh_solve);
    RUN_BOTH(new_magnetic_drives_match_a_fresh_solve);
    RUN_BOTH(a_later_profile_gives_a_uniform_field_exactly);
    RUN_BOTH(a_failure_leaves_the_field_as_it_was);
    RUN_BOTH(another_geometry_is_refused);
    RUN_BOTH(modes_far_beyond_the_fields_are_refused);
    RUN_BOTH(a_field_without_factors_is_refused);
    RUN_BOTH(assess_tells_whether_the_mesh_suits_new_sources);
    RUN_BOTH(assess_accepts_the_problem_that_was_solved);
    RUN(a_batch_flags_its_bad_points_and_goes_on);
    return finish();
}
