/* A tolerance is met everywhere, or the caller is told that it is not. */
#include "tests/support/manufactured.h"
#include "tests/support/methods.h"

static void check_tolerance(manufactured *m, double tolerance) {
    axiscm_problem problem = problem_of(m);
    problem.tolerance = tolerance;
    const axiscm_field *field = solved(&problem);
    if (CHECK_SMALL(worst_error(field, manufactured_field, m), tolerance))
        CHECK(axiscm_field_report(field)->estimate <= tolerance);
    else
        printf("kind %d, body %d\n", m->kind, m->shape);
}

static void smooth_fields_meet_the_tolerance(void) {
    for (axiscm_kind kind = AXISCM_ELECTRIC; kind <= AXISCM_MAGNETIC; kind++)
        for (int digits = 2; digits <= 5; digits += 3)
            check_tolerance(&(manufactured){kind, FRUSTUM, 0, 2, 3, 0}, pow(10, -digits));
}

static void smooth_fields_meet_a_tight_tolerance(void) {
    for (axiscm_kind kind = AXISCM_ELECTRIC; kind <= AXISCM_MAGNETIC; kind++)
        check_tolerance(&(manufactured){kind, FRUSTUM, 0, 2, 3, 0}, 1e-8);
}

/* The curl is unbounded at the edge, which the potential method takes only in mode 0. */
static manufactured singular_field(axiscm_kind kind, double growth) {
    return (manufactured){kind, TOP_HAT_BODY, 0, tested_method == AXISCM_FIELD_METHOD, growth, 0};
}

static void singular_fields_meet_the_tolerance(void) {
    for (axiscm_kind kind = AXISCM_ELECTRIC; kind <= AXISCM_MAGNETIC; kind++) {
        manufactured m = singular_field(kind, 0);
        for (int digits = 2; digits <= 4; digits += 2)
            check_tolerance(&m, pow(10, -digits));
    }
}

static void check_fixed_mesh(manufactured m, int order) {
    axiscm_problem problem = problem_of(&m);
    problem.order = order;
    problem.size = 0.5;
    problem.uniform = m.shape != TOP_HAT_BODY;
    const axiscm_field *field = solved(&problem);
    REQUIRE(field);
    const double estimate = axiscm_field_report(field)->estimate;
    if (!CHECK_SMALL(worst_error(field, manufactured_field, &m), estimate))
        printf("kind %d, body %d, order %d\n", m.kind, m.shape, order);
}

/* No second solve corrects the forecast. At order 8 the field method's error is rounding alone. */
static void the_estimate_of_a_fixed_mesh_covers_its_error(void) {
    for (axiscm_kind kind = AXISCM_ELECTRIC; kind <= AXISCM_MAGNETIC; kind++) {
        for (body shape = CYLINDER; shape <= FRUSTUM; shape++)
            check_fixed_mesh((manufactured){kind, shape, 0, 1, 1, 0}, 5);
        check_fixed_mesh(singular_field(kind, 1), 5);
        check_fixed_mesh((manufactured){kind, CYLINDER, 0, 1, 0, 0}, 8);
    }
}

static void no_source_gives_no_field(void) {
    for (int kind = 0; kind < 2; kind++) {
        const axiscm_problem problem = pose("%s" RING_IN_CAN, kind ? MAGNETIC : ELECTRIC);
        const axiscm_field *field = solved(&problem);
        double u[3];
        REQUIRE(field && axiscm_eval(field, (double[]){0.3, 0.2, 1}, u) == AXISCM_OK);
        CHECK(length_of(u) == 0 && axiscm_field_report(field)->estimate == 0);
    }
}

/* A Gaussian charge in a can whose wall has the potential of free space. */
typedef struct bunch {
    double centre[3], sigma, charge;
    bool background; /* g = 6 */
} bunch;

static double bunch_density(const double x[3], void *user) {
    const bunch *b = user;
    const double s = distance_between(x, b->centre) / b->sigma;
    return (s < 12 ? b->charge * exp(-s * s / 2) / pow(2 * PI * b->sigma * b->sigma, 1.5) : 0) +
           (b->background ? 6 : 0);
}

static double bunch_potential(const double x[3], void *user) {
    const bunch *b = user;
    return b->charge / (4 * PI * distance_between(x, b->centre)) -
           (b->background ? x[0] * x[0] + x[1] * x[1] + x[2] * x[2] : 0);
}

static void bunch_field(const double x[3], double u[3], const void *user) {
    const bunch *b = user;
    const double d = distance_between(x, b->centre), s = d / b->sigma;
    const double inside = erf(s / sqrt(2)) - sqrt(2 / PI) * s * exp(-s * s / 2);
    for (int i = 0; i < 3; i++)
        u[i] = b->charge * inside * (x[i] - b->centre[i]) / (4 * PI * d * d * d) +
               (b->background ? 2 * x[i] : 0);
}

static void check_bunch(bunch b) {
    const axiscm_electrode wall = {1, 0, AXISCM_POTENTIAL, 0, bunch_potential, &b};
    axiscm_problem problem = pose(ELECTRIC CAN "tolerance 1e-2");
    problem.source = (axiscm_source){.div = bunch_density, .user = &b};
    problem.electrodes = &wall;
    problem.electrode_count = 1;
    const axiscm_field *field = solved(&problem);
    CHECK_SMALL(worst_error(field, bunch_field, &b), 1e-2);
    for (int i = 1; i <= 8; i++) {
        const double d = i * b.sigma / 2;
        const double x[3] = {b.centre[0] + d * cos(i), b.centre[1] + d * sin(i), b.centre[2] + d};
        double u[3];
        bunch_field(x, u, &b);
        CHECK_SMALL(error_at(field, x, u), 1e-2);
    }
}

/* The can is 2 across, and the bunch is 0.02 across at half its height. */
static void a_narrow_source_is_not_missed(void) {
    const double sigma = 0.02 / 2.355;
    check_bunch((bunch){{0, 0, 0.437}, sigma, 1, false});
    check_bunch((bunch){{0, 0, 0.613}, sigma, 1e-3, true});
    check_bunch((bunch){{0.011, -0.013, 0.561}, sigma, 1, false});
}

/* Far from the axis it has hundreds of modes. Mode 0 alone must hold its charge, and own up. */
static void a_narrow_source_off_the_axis_is_not_missed(void) {
    bunch bunches[] = {{{0.571, 0.452, 0.561}, 0.02 / 2.355, 1, false},
                       {{-0.313, 0.831, 0.377}, 0.02 / 2.355, 0.1, true}};
    for (bunch *b = bunches; b < bunches + 2; b++) {
        axiscm_problem problem = pose(ELECTRIC CAN "tolerance 1e-2\nmodes 0");
        axiscm_field *field;
        problem.source = (axiscm_source){.div = bunch_density, .user = b};
        REQUIRE(axiscm_solve(shared_arena(), &problem, &field) == AXISCM_INACCURATE);
        CHECK_SAYS(shared_arena()->message, "modes");
        CHECK_NEAR(axiscm_field_report(field)->conductors[0].charge,
                   -b->charge - (b->background ? 6 * PI : 0), 0.1 * b->charge);
    }
}

/* The first meshes barely see the bump, so the estimate rises before it falls. */
static void a_narrow_profile_is_not_taken_for_rounding(void) {
    const axiscm_problem problem = pose(
        ELECTRIC CAN "tolerance 1e-3\npotential 1 0.5  z + z * exp(-((r - 0.43) / 0.01)^2) / 1000");
    const axiscm_field *field = solved(&problem);
    double u[3];
    REQUIRE(field && axiscm_eval(field, (double[]){0.44, 0, 1}, u) == AXISCM_OK);
    CHECK_NEAR(u[0], 0.2 * exp(-1), 1e-3);
}

/* The status says so, the message says why, and the estimate is of the size of the true error. */
static void check_shortfall(axiscm_arena *arena, const axiscm_problem *problem, const char *cause,
                            double usable) {
    axiscm_field *field;
    const axiscm_status status = axiscm_solve(arena, problem, &field);
    CHECK_SAYS(arena->message, cause);
    REQUIRE(status == AXISCM_INACCURATE && field);
    const double error = worst_error(field, manufactured_field, problem->source.user);
    const double estimate = axiscm_field_report(field)->estimate;
    CHECK(estimate > problem->tolerance);
    CHECK_SMALL(error, usable);
    CHECK_SMALL(error, 2 * estimate);
    CHECK_SMALL(estimate, 100 * error + 1e-12); /* no estimate goes below that */
}

static void a_small_arena_gives_the_best_field_that_fits(void) {
    static unsigned char memory[1 << 20];
    axiscm_arena arena = axiscm_arena_make(memory, sizeof memory);
    axiscm_problem problem = problem_of(&(manufactured){AXISCM_MAGNETIC, FRUSTUM, 0, 3, 3, 0});
    problem.tolerance = 1e-10;
    check_shortfall(&arena, &problem, "arena", 0.05);
    CHECK(arena.needed > sizeof memory);
}

static void max_unknowns_stops_the_refinement(void) {
    axiscm_problem problem = problem_of(&(manufactured){AXISCM_ELECTRIC, FRUSTUM, 0, 3, 3, 0});
    axiscm_field *field;
    problem.tolerance = 1e-9;
    problem.max_unknowns = 2000;
    check_shortfall(shared_arena(), &problem, "2000 unknowns", 0.05);
    CHECK(axiscm_solve(shared_arena(), &problem, &field) == AXISCM_INACCURATE);
    CHECK(field && axiscm_field_report(field)->unknowns <= problem.max_unknowns);
}

static void too_few_modes_are_told(void) {
    axiscm_problem problem = problem_of(&(manufactured){AXISCM_ELECTRIC, CYLINDER, 0, 3, 0, 0});
    problem.tolerance = 1e-4;
    problem.mode_count = 3;
    check_shortfall(shared_arena(), &problem, "modes", 2);
}

static void rounding_sets_a_limit(void) {
    axiscm_problem problem = problem_of(&(manufactured){AXISCM_ELECTRIC, CYLINDER, 0, 0, 1, 0});
    problem.tolerance = 1e-15;
    check_shortfall(shared_arena(), &problem, "double precision", 1e-10);
}

/* Its modes are r^2 cos(k theta) 4 / (pi k), so the field's fall only like 1 / k^2. */
static double square_wave(const double x[3], void *user) {
    (void)user;
    return copysign(x[0] * x[0] + x[1] * x[1], 0.8 * x[0] + 0.6 * x[1]);
}

static void a_jump_in_theta_is_told(void) {
    const axiscm_problem series = pose(ELECTRIC CAN "div 4/pi * r * (0.8*x + 0.6*y)\norder 5");
    axiscm_problem problem = pose(ELECTRIC CAN "tolerance 1e-3");
    problem.source.div = square_wave;
    axiscm_field *field;
    double u[3];
    const axiscm_status status = axiscm_solve(shared_arena(), &problem, &field);
    CHECK_SAYS(shared_arena()->message, "theta");
    REQUIRE(status == AXISCM_INACCURATE && field);
    const double estimate = axiscm_field_report(field)->estimate;
    CHECK(estimate > 1e-3 && estimate < 0.2);
    /* Only mode 1 has a field on the axis. */
    field_at((double[]){0, 0, 0.4}, u, field);
    CHECK_SMALL(error_at(solved(&series), (double[]){0, 0, 0.4}, u), estimate);
}

typedef struct watcher {
    int calls, cancel_at, solve;
    double estimate;
} watcher;

static int watch(const axiscm_progress *progress, void *user) {
    watcher *w = user;
    CHECK(progress->stage && progress->stage[0] && progress->solve >= w->solve);
    CHECK(progress->fraction >= 0 && progress->fraction <= 1);
    CHECK((progress->solve == 1) == (progress->estimate == HUGE_VAL));
    w->solve = progress->solve;
    w->estimate = progress->estimate;
    return ++w->calls == w->cancel_at;
}

static void progress_is_told_and_can_cancel(void) {
    watcher whole = {0, 0, 1, 0};
    axiscm_problem problem = pose(ELECTRIC TOP_HAT "div 1 + x\ntolerance 1e-3");
    const axiscm_field *unwatched = solved(&problem);
    problem.progress = watch;
    problem.user = &whole;
    axiscm_field *field = solved(&problem);
    REQUIRE(field && unwatched && whole.calls > 3);
    CHECK(digest(field) == digest(unwatched) && whole.solve == axiscm_field_report(field)->solves);

    for (int left = whole.calls; left > 0; left -= 1 + whole.calls / 16) {
        watcher w = {0, left, 1, 0};
        axiscm_arena arena = *shared_arena();
        problem.user = &w;
        CHECK(axiscm_solve(&arena, &problem, &field) == AXISCM_CANCELLED && w.calls == left);
        CHECK_SAYS(arena.message, "cancel");
        CHECK((field != NULL) == (w.solve > 1));
        if (field)
            CHECK(axiscm_field_report(field)->estimate == w.estimate &&
                  worst_difference(field, unwatched) < 2 * w.estimate);
        else
            CHECK(arena.used == shared_arena()->used);
    }
}

int main(void) {
    RUN_BOTH(smooth_fields_meet_the_tolerance);
    RUN_BY(AXISCM_FIELD_METHOD, smooth_fields_meet_a_tight_tolerance);
    RUN_BOTH(singular_fields_meet_the_tolerance);
    RUN_BOTH(the_estimate_of_a_fixed_mesh_covers_its_error);
    RUN_BOTH(no_source_gives_no_field);
    RUN_BOTH(a_narrow_source_is_not_missed);
    RUN(a_narrow_source_off_the_axis_is_not_missed);
    RUN_BOTH(a_narrow_profile_is_not_taken_for_rounding);
    RUN_BOTH(a_small_arena_gives_the_best_field_that_fits);
    RUN_BOTH(max_unknowns_stops_the_refinement);
    RUN_BOTH(too_few_modes_are_told);
    RUN_BY(AXISCM_FIELD_METHOD, rounding_sets_a_limit);
    RUN_BOTH(progress_is_told_and_can_cancel);
    RUN(a_jump_in_theta_is_told);
    return finish();
}
