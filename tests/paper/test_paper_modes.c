/* One mode solved alone: against exact fields, against axiscm_solve, and with bad input. */
#include "fixtures.h"

/* u = c grad_k (r^|k| (4 - r^2) (z^2 - 1)), in a cylinder that is moved to z = 4. */
static const double cylinder[] = {0, 3, 2, 3, 2, 5, 0, 5};
static const double amplitude[2] = {0.6, -1.7};

static void gradient_div(int k, double r, double z, double g[2], void *wanted_k) {
    const double m = abs(k), axial = (z - 4) * (z - 4) - 1;
    for (int i = 0; i < 2 && k == *(const int *)wanted_k; i++)
        g[i] = amplitude[i] * pow(r, m) * (2 * (4 - r * r) - 4 * (m + 1) * axial);
}

static void exact_gradient(int k, double r, double z, double u[6]) {
    const double m = abs(k), axial = (z - 4) * (z - 4) - 1, lower = k ? pow(r, m - 1) : 0;
    for (int i = 0; i < 2; i++) {
        u[i] = amplitude[i] * (m * lower * (4 - r * r) - 2 * pow(r, m + 1)) * axial;
        u[3 - i] = (i ? -1 : 1) * amplitude[i] * k * lower * (4 - r * r) * axial;
        u[4 + i] = amplitude[i] * pow(r, m) * (4 - r * r) * 2 * (z - 4);
    }
}

static void reproduces_a_complex_polynomial_in_every_mode(void) {
    const double radii[] = {0, 1e-300, 1e-12, 0.7, 2}, zero[6] = {0};
    for (int k = -3; k <= 3; k++) {
        axiscm_arena arena = fresh_arena();
        const axiscm_problem problem = {
            .outline = POLYGON(cylinder),
            .source = {.div_mode = gradient_div, .last_mode = 3, .user = &k},
            .order = 6,
            .uniform = 1};
        axiscm_mode *mode;
        REQUIRE(axiscm_solve_mode(&arena, &problem, k, NULL, &mode) == AXISCM_OK);
        CHECK(axiscm_mode_report(mode)->basis_count == 0);
        CHECK_SMALL(axiscm_mode_report(mode)->residual, 1e-10);
        for (int i = 0; i < COUNT(radii); i++) {
            const axiscm_mode_value value = mode_at(mode, AXISCM_TOTAL, (double[]){radii[i], 4.3});
            double u[6], g[2];
            exact_gradient(k, radii[i], 4.3, u);
            gradient_div(k, radii[i], 4.3, g, &k);
            CHECK_SMALL(distance(value.u, u, 6), 1e-10);
            CHECK_SMALL(distance(value.div, g, 2), 1e-9);
            CHECK_SMALL(distance(value.curl, zero, 6), 1e-9);
        }
    }
}

/* Real sources with the modes 0 to 3, and div f = 0. */
static double cubic_div(const double x[3], void *user) {
    (void)user;
    return x[0] + x[1] * x[2] + x[0] * x[1] + x[0] * x[1] * (x[0] + 2 * x[1]);
}

static double offset_div(const double x[3], void *user) {
    return x[2] + cubic_div(x, user);
}

static void cubic_curl(const double x[3], double f[3], void *user) {
    (void)user;
    f[0] = x[1] * x[1] - x[1] * x[2];
    f[1] = x[2] + x[0] + x[0] * x[0];
    f[2] = 1 + x[0] * x[1] + x[1] * x[1] * x[1];
}

/* The largest difference at the probes between axiscm_solve's field and the modes' sum. */
static double series_misses_solve_by(const axiscm_problem *problem, int last, axiscm_route route) {
    const double theta = 0.7;
    const axiscm_mode_options options = {.route = route};
    double sum[COUNT(probes)][3] = {{0}}, solved[COUNT(probes)][3] = {{0}};
    axiscm_arena arena = fresh_arena();
    axiscm_field *field;
    if (!CHECK(axiscm_solve(&arena, problem, &field) == AXISCM_OK))
        return HUGE_VAL;
    axiscm_status statuses[COUNT(probes)];
    for (int p = 0; p < COUNT(probes); p++) {
        const double point[3] = {probes[p][0], theta, probes[p][1]};
        statuses[p] = axiscm_eval_cylindrical(field, point, solved[p]);
        CHECK(statuses[p] == AXISCM_OK || statuses[p] == AXISCM_OUTSIDE);
    }
    for (int k = -last; k <= last; k++) {
        axiscm_mode *mode;
        arena = fresh_arena();
        if (!CHECK(axiscm_solve_mode(&arena, problem, k, &options, &mode) == AXISCM_OK))
            return HUGE_VAL;
        for (int p = 0; p < COUNT(probes); p++) {
            axiscm_mode_value value; /* zero outside, like the field */
            CHECK(axiscm_eval_mode(mode, AXISCM_TOTAL, probes[p][0], probes[p][1], &value) ==
                  statuses[p]);
            for (int i = 0; i < 3; i++)
                sum[p][i] +=
                    (value.u[2 * i] * cos(k * theta) - value.u[2 * i + 1] * sin(k * theta)) /
                    sqrt(2 * PI);
        }
    }
    return distance(sum[0], solved[0], 3 * COUNT(probes)) / magnitude(solved[0], 3 * COUNT(probes));
}

static void modes_of_3d_sources_sum_to_the_3d_field(void) {
    static const double box[] = {0.3, 0.3, 0.8, 0.3, 0.8, 0.6, 0.3, 0.6};
    const axiscm_region region = {POLYGON(box), {.div = offset_div}};
    const axiscm_problem magnetic = {.kind = AXISCM_MAGNETIC,
                                     .outline = POLYGON(top_hat),
                                     .source = {.div = cubic_div, .curl = cubic_curl},
                                     .order = 3};
    const axiscm_problem electric = {.outline = POLYGON(top_hat),
                                     .source = {.div = cubic_div},
                                     .regions = &region,
                                     .region_count = 1,
                                     .order = 3};
    CHECK_SMALL(series_misses_solve_by(&magnetic, 3, AXISCM_OWN_BASIS), 1e-6);
    CHECK_SMALL(series_misses_solve_by(&magnetic, 3, AXISCM_MODE_2_BASIS), 1e-6);
    CHECK_SMALL(series_misses_solve_by(&electric, 3, AXISCM_MODE_2_BASIS), 1e-6);
}

/* From here on the two are different discrete fields, and agree only to the elements' error:
 * axiscm_solve fits a tip's coefficients anew, and adds the kernel's fields afterwards. */
static void they_do_so_at_a_needle(void) {
    const axiscm_problem problem = {
        .outline = POLYGON(needle_and_iris), .source.div = offset_div, .mode_count = 2, .order = 4};
    CHECK_SMALL(series_misses_solve_by(&problem, 1, AXISCM_OWN_BASIS), 1e-3);
}

static double ring_div(const double x[3], void *user) {
    (void)user;
    return 1 + x[2];
}

static void ring_curl(const double x[3], double f[3], void *user) {
    (void)user;
    f[0] = -x[1] * x[2];
    f[1] = x[0] * x[2];
    f[2] = 1;
}

static void ring_swirl(const double x[3], double f[3], void *user) {
    ring_curl(x, f, user);
    f[2] = 0;
}

static void mode_0_is_grounded_and_flux_free(void) {
    static const double can[] = {0, 0, 2, 0, 2, 2, 0, 2}, torus[] = {0.5, 0, 2, 0, 2, 2, 0.5, 2};
    static const double ring[] = {1, 1, 1.5, 1, 1.5, 1.4, 1, 1.4};
    static const axiscm_segment lids[] = {{0, 0, 2, 0}, {2, 2, 0, 2}};
    static const axiscm_segment ring_walls[] = {
        {1, 1, 1.5, 1}, {1.5, 1, 1.5, 1.4}, {1.5, 1.4, 1, 1.4}, {1, 1.4, 1, 1}};
    const axiscm_polygon hole = POLYGON(ring);
    axiscm_problem problem = {.outline = POLYGON(can), .holes = &hole, .hole_count = 1, .order = 3};
    problem.source.div = ring_div;
    CHECK_SMALL(series_misses_solve_by(&problem, 0, AXISCM_OWN_BASIS), 1e-2);

    problem.source.curl = ring_swirl; /* no circulation around a ring of symmetry walls */
    problem.symmetry = ring_walls;
    problem.symmetry_count = COUNT(ring_walls);
    CHECK_SMALL(series_misses_solve_by(&problem, 0, AXISCM_OWN_BASIS), 1e-2);

    problem.kind = AXISCM_MAGNETIC; /* no flux out of it */
    CHECK_SMALL(series_misses_solve_by(&problem, 0, AXISCM_OWN_BASIS), 1e-2);

    problem.symmetry = lids;
    problem.symmetry_count = COUNT(lids);
    CHECK_SMALL(series_misses_solve_by(&problem, 0, AXISCM_OWN_BASIS), 1e-2);

    problem.symmetry_count = 0;
    problem.outline = POLYGON(torus);
    problem.source = (axiscm_source){.curl = ring_curl};
    CHECK_SMALL(series_misses_solve_by(&problem, 0, AXISCM_OWN_BASIS), 1e-2);
}

static void backwards(int tasks, void (*task)(void *, int), void *context, void *user) {
    (void)user;
    for (int i = tasks - 1; i >= 0; i--)
        task(context, i);
}

static void threads_and_solvers_give_one_field(void) {
    axiscm_arena arena = fresh_arena();
    axiscm_problem problem = driven_problem(AXISCM_MAGNETIC, POLYGON(top_hat), 3);
    axiscm_mode *plain, *threaded, *iterated;
    REQUIRE(axiscm_solve_mode(&arena, &problem, -1, NULL, &plain) == AXISCM_OK);
    problem.threads = (axiscm_threads){.count = 3, .run = backwards};
    REQUIRE(axiscm_solve_mode(&arena, &problem, -1, NULL, &threaded) == AXISCM_OK);
    problem.solver = AXISCM_CG;
    REQUIRE(axiscm_solve_mode(&arena, &problem, -1, NULL, &iterated) == AXISCM_OK);
    const axiscm_mode_value value = mode_at(plain, AXISCM_TOTAL, probes[0]);
    CHECK(distance(mode_at(threaded, AXISCM_TOTAL, probes[0]).u, value.u, 6) == 0);
    CHECK_SMALL(distance(mode_at(iterated, AXISCM_TOTAL, probes[0]).u, value.u, 6), 1e-8);
    problem.max_iterations = 1;
    CHECK(axiscm_solve_mode(&arena, &problem, -1, NULL, &iterated) == AXISCM_NO_CONVERGENCE);
}

static void check_refusal(axiscm_problem problem, int k, const char *words) {
    axiscm_arena arena = fresh_arena();
    axiscm_mode *mode;
    const axiscm_form *form;
    CHECK(axiscm_solve_mode(&arena, &problem, k, NULL, &mode) == AXISCM_BAD_INPUT && !mode);
    CHECK_SAYS(arena.message, words);
    CHECK(axiscm_assemble_form(&arena, &problem, k, &form) == AXISCM_BAD_INPUT && !form);
    CHECK_SAYS(arena.message, words);
    CHECK(arena.used == 0);
}

static void broken_curl(int k, double r, double z, double f[6], void *user) {
    some_curl(k, r, z, f, user);
    f[3] = r > 1.5 ? NAN : 0;
}

static void refuses_by_name(void) {
    const axiscm_problem good = driven_problem(AXISCM_ELECTRIC, POLYGON(top_hat), 1);
    const axiscm_electrode electrode = {.r = 2, .z = 0.5, .value = 1};
    axiscm_problem bad = good;
    check_refusal(good, AXISCM_MAX_MODES, "k must be");
    check_refusal(good, -2147483647 - 1, "k must be");
    check_refusal(good, -10, "last_mode");
    bad.electrodes = &electrode;
    bad.electrode_count = 1;
    check_refusal(bad, 0, "electrodes");
    bad = good;
    bad.particles = (axiscm_particles){.x = top_hat, .charge = top_hat, .count = 1};
    check_refusal(bad, 0, "particles");
    bad = good;
    bad.samples.div = top_hat;
    check_refusal(bad, 0, "samples");
    bad = good;
    bad.order = 0;
    bad.tolerance = 1e-6;
    check_refusal(bad, 0, "tolerance");
    bad = good;
    bad.source.curl_mode = broken_curl;
    check_refusal(bad, -2, "curl u is NaN");
    bad = good;
    bad.size = 1e-3;
    bad.max_unknowns = 1000;
    check_refusal(bad, 1, "1000 unknowns");

    axiscm_arena arena = fresh_arena();
    axiscm_mode *mode;
    axiscm_mode_value value;
    const axiscm_mode_options options = {.route = (axiscm_route)2};
    CHECK(axiscm_solve_mode(&arena, NULL, 0, NULL, &mode) == AXISCM_BAD_INPUT);
    CHECK(axiscm_solve_mode(&arena, &good, 0, NULL, NULL) == AXISCM_BAD_INPUT);
    CHECK(axiscm_solve_mode(&arena, &good, 0, &options, &mode) == AXISCM_BAD_INPUT);
    REQUIRE(axiscm_solve_mode(&arena, &good, 0, NULL, &mode) == AXISCM_OK);
    CHECK(axiscm_eval_mode(mode, AXISCM_TOTAL, 1.5, 1.5, &value) == AXISCM_OUTSIDE);
    CHECK(axiscm_eval_mode(mode, AXISCM_TOTAL, NAN, 1.5, &value) == AXISCM_OUTSIDE);
    CHECK(axiscm_eval_mode(mode, AXISCM_TOTAL, 1, 1, &value) == AXISCM_SINGULAR);
    CHECK(axiscm_eval_mode(mode, (axiscm_part)3, 0.5, 0.5, &value) == AXISCM_BAD_INPUT);
    CHECK(axiscm_eval_basis(mode, 1, 0.5, 0.5, &value) == AXISCM_BAD_INPUT);
}

/* Each arena is a little larger than the last, so the allocation that fails moves through a call.
 */
static void a_short_arena_is_left_as_it_was(void) {
    static unsigned char memory[1 << 20];
    static const double ring[] = {0.3, 0.3, 0.8, 0.3, 0.5, 0.7};
    const axiscm_polygon hole = POLYGON(ring);
    const axiscm_mode_options options = {AXISCM_MODE_2_BASIS, 1};
    axiscm_problem problem = driven_problem(AXISCM_ELECTRIC, POLYGON(top_hat), 1);
    problem.holes = &hole;
    problem.hole_count = 1;
    for (int call = 0; call < 3; call++) {
        axiscm_status status = AXISCM_NO_MEMORY;
        for (size_t size = 64; status == AXISCM_NO_MEMORY && size < sizeof memory;
             size += size / 16) {
            axiscm_arena arena = axiscm_arena_make(memory + 1, size);
            axiscm_mode *mode;
            const axiscm_form *form;
            status = call < 2 ? axiscm_solve_mode(&arena, &problem, 3 * call, &options, &mode)
                              : axiscm_assemble_form(&arena, &problem, 1, &form);
            CHECK(status == AXISCM_OK || (arena.used == 0 && arena.needed > size));
        }
        CHECK(status == AXISCM_OK);
    }
}

int main(void) {
    RUN(reproduces_a_complex_polynomial_in_every_mode);
    RUN(modes_of_3d_sources_sum_to_the_3d_field);
    RUN(they_do_so_at_a_needle);
    RUN(mode_0_is_grounded_and_flux_free);
    RUN(threads_and_solvers_give_one_field);
    RUN(refuses_by_name);
    RUN(a_short_arena_is_left_as_it_was);
    return finish();
}
