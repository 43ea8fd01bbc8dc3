/* Bad input, and sources that no field has, get a status and a message that names the cause. */
#include "tests/support/methods.h"

static int note_solve(const axiscm_progress *progress, void *solves) {
    *(int *)solves = progress->solve;
    return 0;
}

static void check_refusal(const axiscm_problem *problem, axiscm_status wanted, const char *cause) {
    axiscm_arena arena = *shared_arena();
    axiscm_field *field;
    const axiscm_status status = axiscm_solve(&arena, problem, &field);
    if (!CHECK(status == wanted && !field && arena.used == shared_arena()->used))
        printf("wanted \"%s\", and the status is: %s\n", cause, axiscm_status_name(status));
    if (!CHECK_SAYS(arena.message, cause))
        printf("wanted \"%s\"\n", cause);
}

static void check_no_solution(const char *text, const char *cause) {
    axiscm_problem problem = pose("%s", text);
    int solves = 0;
    problem.progress = note_solve;
    problem.user = &solves;
    check_refusal(&problem, AXISCM_NO_SOLUTION, cause);
    problem.order = 2;
    check_refusal(&problem, AXISCM_NO_SOLUTION, cause);
    CHECK(solves <= 1);
}

#define TORUS "outline 1 0  2 0  2 1  1 1\n"
#define BOX "region 0.3 0.3  0.6 0.3  0.6 0.6  0.3 0.6\n"
#define ALL_SYMMETRY "symmetry 0 0 1 0\nsymmetry 1 0 1 1\nsymmetry 1 1 0 1\n"

static void sources_without_a_field_are_recognised(void) {
    check_no_solution(MAGNETIC CAN "curl_z z", "div f");
    check_no_solution(MAGNETIC CAN "curl_theta x*y", "div f");
    check_no_solution(MAGNETIC TOP_HAT "curl_z 1 + z/100", "div f");
    check_no_solution(MAGNETIC CAN BOX "curl_theta x", "div f");
    check_no_solution(ELECTRIC CAN "curl_z 1", "f.n");
    check_no_solution(ELECTRIC CAN "curl_x 1", "f.n");
    check_no_solution(MAGNETIC CAN "symmetry 0 0 1 0\ncurl_z 1", "symmetry wall");
    check_no_solution(MAGNETIC CAN BOX "curl_z 1", "side of a region");
    check_no_solution(MAGNETIC CAN "div 1", "mean of g");
    check_no_solution(MAGNETIC CAN "div z - 0.49", "mean of g");
    check_no_solution(MAGNETIC CAN BOX "div 1", "mean of g");
    check_no_solution(ELECTRIC CAN ALL_SYMMETRY "div 1", "mean of g");
    check_no_solution(ELECTRIC CAN ALL_SYMMETRY "particle 0.1 0.2 0.3  1", "mean of g");
    check_no_solution(ELECTRIC TORUS "curl_theta 1", "through the meridian");
    /* A point source of current inside the conductor between two pieces of the axis. */
    check_no_solution(MAGNETIC "outline 0 -2  2 -2  2 2  0 2  0 1  1 1  1 -1  0 -1\n"
                               "curl_r r / (r^2 + z^2)^1.5\ncurl_z z / (r^2 + z^2)^1.5",
                      "net flux");
    /* The plane field of a line source inside the ring, over r. */
    check_no_solution(MAGNETIC "outline 1 -2  5 -2  5 2  1 2\nhole 2 -1  4 -1  4 1  2 1\n"
                               "curl_r (r - 3) / ((r - 3)^2 + z^2) / r\n"
                               "curl_z z / ((r - 3)^2 + z^2) / r",
                      "net flux");
    /* Current from the inner conductor to the outer one, each of which has u_theta = 0. */
    check_no_solution(ELECTRIC TORUS "symmetry 1 0 2 0\nsymmetry 1 1 2 1\ncurl_z 1", "net flux");
}

static void sources_that_only_look_alike_are_solved(void) {
    const char *const texts[] = {
        MAGNETIC CAN "curl_z 1",
        MAGNETIC CAN "curl_x x\ncurl_y y\ncurl_z -2*z",
        MAGNETIC CAN "curl_x sin(5*y)\ncurl_z 1e3 * exp(x)",
        MAGNETIC CAN "div z - 0.5",
        MAGNETIC CAN "div x",
        MAGNETIC CAN "div cos(3*pi*z)",
        MAGNETIC CAN "symmetry 0 0 1 0\ndiv 1",
        MAGNETIC CAN "div -0.081\n" BOX "div 1",
        MAGNETIC CAN BOX "curl_theta 1 + r*z",
        MAGNETIC CAN "region 0 0  0.5 0  0.5 1  0 1\ncurl_z 1 + x",
        MAGNETIC RING_IN_CAN "curl_z 1",
        MAGNETIC TORUS "curl_r 1/r",
        MAGNETIC TORUS "curl_theta 1",
        ELECTRIC CAN "curl_theta r",
        ELECTRIC CAN "symmetry 0 0 1 0\nsymmetry 0 1 1 1\ncurl_z 1 - 2*r^2",
        ELECTRIC CAN ALL_SYMMETRY "div z - 0.5",
        ELECTRIC TORUS "curl_theta z - 0.5",
        ELECTRIC TORUS "symmetry 1 0 2 0\ncurl_theta 1",
        ELECTRIC TORUS "symmetry 1 0 2 0\nsymmetry 1 1 2 1\ncurl_z (r - 1.5) / r"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        const axiscm_problem problem = pose("%s\ntolerance 1e-3", texts[i]);
        const axiscm_field *field = solved(&problem);
        if (!CHECK(field && axiscm_field_report(field)->rms > 0))
            puts(texts[i]);
    }
}

/* No point shows this defect, as it sits on a jump. */
static void undeclared_jumps_without_a_field_are_recognised(void) {
    axiscm_problem problem = pose(MAGNETIC CAN "curl_z step(z - 0.437)\ntolerance 1e-2");
    int solves = 0;
    problem.progress = note_solve;
    problem.user = &solves;
    check_refusal(&problem, AXISCM_NO_SOLUTION, "div f");
    CHECK(solves <= 3);
    problem = pose(MAGNETIC CAN "curl_z step(r - 0.437)\ntolerance 1e-2");
    CHECK(status_of(&problem) == AXISCM_OK);
}

static void check_bad_text(const char *text, const char *cause, axiscm_input input, int index) {
    const axiscm_problem problem = pose("%s", text);
    check_refusal(&problem, AXISCM_BAD_INPUT, cause);
    status_of(&problem);
    if (!CHECK(shared_arena()->culprit.input == input && shared_arena()->culprit.index == index))
        puts(text);
}

static void sources_must_be_finite(void) {
    check_bad_text(ELECTRIC CAN "div sqrt(x)", "NaN", AXISCM_INPUT_DIV, -1);
    check_bad_text(ELECTRIC CAN "div exp(1e4*z)", "infinite", AXISCM_INPUT_DIV, -1);
    check_bad_text(MAGNETIC CAN "curl_z log(x + 0.9)", "NaN", AXISCM_INPUT_CURL, -1);
    check_bad_text(ELECTRIC CAN BOX "div 1\n" BOX "div sqrt(-z)", "NaN", AXISCM_INPUT_DIV, 1);
    check_bad_text(ELECTRIC CAN "potential 1 0  sqrt(x)", "NaN", AXISCM_INPUT_ELECTRODE, 0);
    const axiscm_problem huge = pose(ELECTRIC CAN "div 1e200"),
                         tiny = pose(ELECTRIC CAN "div 1e-200");
    check_refusal(&huge, AXISCM_BAD_INPUT, "too large");
    check_refusal(&tiny, AXISCM_BAD_INPUT, "too small");
}

static void electrodes_and_particles_must_make_sense(void) {
    const axiscm_input electrode = AXISCM_INPUT_ELECTRODE;
    check_bad_text(ELECTRIC CAN "potential 0.5 0  1\npotential 1 0.5  2", "r = 1, z = 0", electrode,
                   1);
    check_bad_text(ELECTRIC CAN "potential 0.5 0  1\npotential 1 0.5  2", "gap or a symmetry wall",
                   electrode, 1);
    check_bad_text(ELECTRIC CAN "potential 0.5 0.5  1", "not on a conductor", electrode, 0);
    check_bad_text(ELECTRIC CAN "potential 0.5 0  x\npotential 1 0.5  y", "touch", electrode, 1);
    check_bad_text(ELECTRIC CAN "potential 0.999 0.5  1", "not on a conductor", electrode, 0);
    check_bad_text(ELECTRIC CAN "charge 1 0  1", "floats", electrode, 0);
    check_bad_text(MAGNETIC RING_IN_CAN "current 2 0  1", "enclosure", electrode, 0);
    check_bad_text(MAGNETIC CAN "axial_current 1", "misses the axis", electrode, 0);
    check_bad_text(ELECTRIC CAN "particle 0 0 0.5  1\nparticle 1 1 0.5  1", "outside",
                   AXISCM_INPUT_PARTICLE, 1);
    check_bad_text(ELECTRIC "outline 0 0  1 1  1 0  0 1", "crosses", AXISCM_INPUT_OUTLINE, -1);
    check_bad_text(ELECTRIC CAN "hole 2 2  3 2  3 3", "outside", AXISCM_INPUT_HOLE, 0);
}

static void check_junction(const char *shape, const char *first, const char *second,
                           const char *junction) {
    for (int i = 0; i < 2; i++) {
        char text[300];
        snprintf(text, sizeof text, ELECTRIC "%s\npotential %s  0\npotential %s  1000", shape,
                 i ? second : first, i ? first : second);
        check_bad_text(text, junction, AXISCM_INPUT_ELECTRODE, 1);
    }
}

/* The wall that is named is the shorter way round, and crosses no axis and no symmetry wall. */
static void two_potentials_on_one_conductor_are_told_what_joins_them(void) {
    check_junction(CAN, "0.5 0", "1 0.5", "touch at r = 1, z = 0,");
    check_junction("outline 0 10  1 10  1 19  0 19", "0.5 10", "0.5 19",
                   "wall from r = 1, z = 10 to r = 1, z = 19,");
    check_junction(CAN, "1 0.2", "1 0.8", "wall from r = 1, z = 0 to r = 1, z = 1,");
    check_junction(TOP_HAT, "1 0", "0.5 2", "wall from r = 2, z = 0 to r = 1, z = 2,");
    check_junction("outline 1 0  3 0  3 2  1 1", "2 0", "2 1.5",
                   "wall from r = 1, z = 1 to r = 1, z = 0,");
    check_junction("outline 1 0  3 0  3 2  1 1\nsymmetry 1 0 1 1", "2 0", "2 1.5",
                   "wall from r = 3, z = 0 to r = 3, z = 2,");
}

static void two_electrodes_share_a_conductor_only_at_one_potential(void) {
    const axiscm_input electrode = AXISCM_INPUT_ELECTRODE;
    check_bad_text(ELECTRIC RING_IN_CAN "charge 1 0.7  1\npotential 1 1.1  1", "one and the same",
                   electrode, 1);
    check_bad_text(MAGNETIC RING_IN_CAN "current 1 0.7  1\ncurrent 1 1.1  1", "one and the same",
                   electrode, 1);
    const axiscm_problem problem =
        pose(ELECTRIC CAN "potential 0.5 0  7\npotential 0.5 1  7\norder 1");
    CHECK_NEAR(potential_at(solved(&problem), (double[]){0.5, 0, 0.5}), 7, 1e-12);
}

static void a_point_on_a_sloping_wall_needs_only_five_digits(void) {
    const axiscm_problem problem =
        pose(ELECTRIC "outline 0 0  1 0  2 3  0 3\npotential 1.33333 1  7\norder 1");
    CHECK_NEAR(potential_at(solved(&problem), (double[]){0.5, 0, 1}), 7, 1e-12);
}

static double no_size(double r, double z, void *user) {
    (void)user;
    return r > z ? 0.5 : NAN;
}

/* A sound problem with one thing changed. */
#define CHECK_BAD(change, cause)                                                                   \
    do {                                                                                           \
        axiscm_problem p = sound;                                                                  \
        change;                                                                                    \
        check_refusal(&p, AXISCM_BAD_INPUT, cause);                                                \
    } while (0)

static void descriptors_must_make_sense(void) {
    const axiscm_problem sound = pose(ELECTRIC CAN "div 1");
    const double point[3] = {0, 0, 0.5}, not_a_number[3] = {NAN, NAN, NAN};
    const axiscm_electrode electrodes[] = {{1, 0, AXISCM_POTENTIAL, NAN, NULL, NULL},
                                           {NAN, 0, AXISCM_POTENTIAL, 1, NULL, NULL},
                                           {1, 0, AXISCM_CURRENT, 1, NULL, NULL},
                                           {1, 0, (axiscm_drive)7, 1, NULL, NULL}};
    CHECK_BAD(p.kind = (axiscm_kind)2, "kind");
    CHECK_BAD(p.outline.rz = NULL, "NULL");
    CHECK_BAD(p.outline.count = -1, "3 vertices");
    CHECK_BAD(p.hole_count = 1, "NULL");
    CHECK_BAD(p.hole_count = -1, "holes");
    CHECK_BAD(p.symmetry_count = 1, "NULL");
    CHECK_BAD(p.symmetry_count = -1, "symmetry");
    CHECK_BAD(p.region_count = 1, "NULL");
    CHECK_BAD(p.region_count = -1, "region");
    CHECK_BAD(p.electrode_count = 1, "NULL");
    CHECK_BAD(p.electrode_count = -1, "electrode");
    for (int i = 0; i < 4; i++)
        CHECK_BAD((p.electrodes = electrodes + i, p.electrode_count = 1), "electrode 1");
    CHECK_BAD(p.source.frame = (axiscm_frame)2, "frame");
    CHECK_BAD(p.source.last_mode = -1, "last_mode");
    CHECK_BAD(p.particles.count = 1, "NULL");
    CHECK_BAD(p.particles.clearance = -1, "clearance");
    CHECK_BAD(p.particles = ((axiscm_particles){not_a_number, point, 1, 0, NULL}), "NaN");
    CHECK_BAD(p.particles = ((axiscm_particles){point, not_a_number, 1, 0, NULL}), "NaN");
    CHECK_BAD(p.samples.div = point, "axiscm_resolve");
    CHECK_BAD(p.tolerance = -1, "tolerance");
    CHECK_BAD(p.tolerance = NAN, "tolerance");
    CHECK_BAD(p.mode_count = -1, "modes");
    CHECK_BAD(p.max_unknowns = -1, "max_unknowns");
    CHECK_BAD(p.order = -1, "order");
    CHECK_BAD(p.size = -1, "size");
    CHECK_BAD(p.size = HUGE_VAL, "size");
    CHECK_BAD(p.size_at = no_size, "size_at");
    CHECK_BAD(p.mesh.triangle_count = 1, "mesh");
    CHECK_BAD(p.mesh.triangle_count = -1, "mesh");
    CHECK_BAD(p.solver = (axiscm_solver)2, "solver");
    CHECK_BAD(p.method = (axiscm_method)3, "method");
    CHECK_BAD(p.max_iterations = -1, "max_iterations");
    CHECK_BAD(p.threads.count = -1, "threads");
    CHECK_BAD(p.threads.count = 2, "run");
    CHECK_BAD(p.ranks.count = 2, "sum");
    CHECK_BAD(p.ranks.rank = 1, "rank");
    CHECK_BAD(p.ranks.rank = -1, "rank");
}

static void the_stated_limits_hold(void) {
    static double vertices[2 * (AXISCM_MAX_VERTICES + 1)];
    const axiscm_problem sound = pose(ELECTRIC CAN "div 1");
    CHECK_BAD(p.outline = ((axiscm_polygon){vertices, AXISCM_MAX_VERTICES + 1}), "100000");
    CHECK_BAD(p.order = AXISCM_MAX_ORDER + 1, "16");
    CHECK_BAD(p.mode_count = AXISCM_MAX_MODES + 1, "4096");
    CHECK_BAD(p.source.last_mode = AXISCM_MAX_MODES, "4095");
    CHECK_BAD(p.max_unknowns = AXISCM_MAX_UNKNOWNS + 1, "50000000");
    CHECK_BAD(p.threads.count = AXISCM_MAX_THREADS + 1, "1024");
    CHECK_BAD((p.size = 1e-9, p.order = 16), "50000000 unknowns");
    CHECK_BAD((p.size = 0.1, p.max_unknowns = 100), "100 unknowns");
}

static void the_most_modes_can_be_solved(void) {
    axiscm_problem problem = pose(ELECTRIC CAN "div 1 + x\norder 1\nsize 1");
    const axiscm_field *reference = solved(&problem);
    problem.mode_count = AXISCM_MAX_MODES;
    CHECK_SMALL(worst_difference(solved(&problem), reference), 1e-10);
}

static void null_arguments_are_refused(void) {
    axiscm_arena *arena = shared_arena(), empty = axiscm_arena_make(NULL, 1000);
    const axiscm_problem problem = pose(ELECTRIC CAN "div 1\norder 1");
    axiscm_field *field = solved(&problem), *none;
    axiscm_mesh mesh;
    check_refusal(NULL, AXISCM_BAD_INPUT, "NULL");
    CHECK(axiscm_solve(NULL, &problem, &none) == AXISCM_BAD_INPUT && !none);
    CHECK(axiscm_solve(&empty, &problem, &none) == AXISCM_NO_MEMORY && empty.needed > 0);
    CHECK(axiscm_solve(arena, &problem, NULL) == AXISCM_BAD_INPUT);
    CHECK(axiscm_triangulate(NULL, &problem, &mesh) == AXISCM_BAD_INPUT);
    CHECK(axiscm_triangulate(arena, NULL, &mesh) == AXISCM_BAD_INPUT);
    CHECK(axiscm_triangulate(arena, &problem, NULL) == AXISCM_BAD_INPUT);
    for (int i = 0; i < 6; i++)
        CHECK((i < 3 ? axiscm_resolve
                     : axiscm_assess)(i % 3 == 0 ? NULL : arena, i % 3 == 1 ? NULL : field,
                                      i % 3 == 2 ? NULL : &problem) == AXISCM_BAD_INPUT);
    CHECK_SAYS(arena->message, "NULL");
}

static void a_field_refuses_what_it_does_not_have(void) {
    const axiscm_problem problem = pose(ELECTRIC TOP_HAT "curl_theta r\norder 1");
    const axiscm_field *field = solved(&problem);
    double u[3];
    REQUIRE(field && !axiscm_field_report(field)->has_potential);
    CHECK(axiscm_eval_potential(field, (double[]){0, 0, 1}, u) == AXISCM_BAD_INPUT);
    CHECK(axiscm_eval_wall(field, -1, 0.5, 0, u) == AXISCM_BAD_INPUT);
    CHECK(axiscm_eval_wall(field, 6, 0.5, 0, u) == AXISCM_BAD_INPUT);
    CHECK(axiscm_eval_wall(field, 0, 1.5, 0, u) == AXISCM_OUTSIDE);
    CHECK(axiscm_eval_wall(field, 0, 0.5, NAN, u) == AXISCM_OUTSIDE);
    CHECK(axiscm_eval_intensity(field, -1, 0, u) == AXISCM_BAD_INPUT);
    CHECK(axiscm_eval_intensity(field, 1, 0, u) == AXISCM_BAD_INPUT);
}

static void the_null_of_a_failed_solve_is_refused(void) {
    const double x[6] = {0.5, 0, 0.5, 0.5, 0, 0.5};
    double u[9] = {1, 1, 1, 1, 1, 1, 1, 1, 1};
    unsigned char flags[2] = {0, 0};
    CHECK(axiscm_eval(NULL, x, u) == AXISCM_BAD_INPUT && u[2] == 0);
    CHECK(axiscm_eval_points(NULL, 2, x, u, flags) == 2 && u[5] == 0);
    CHECK(flags[0] == AXISCM_BAD_INPUT && flags[1] == AXISCM_BAD_INPUT);
    CHECK(axiscm_eval_gradient(NULL, x, u) == AXISCM_BAD_INPUT && u[8] == 0);
    CHECK(axiscm_eval_cylindrical(NULL, x, u) == AXISCM_BAD_INPUT);
    CHECK(axiscm_eval_potential(NULL, x, u) == AXISCM_BAD_INPUT);
    CHECK(axiscm_eval_wall(NULL, 0, 0.5, 0, u) == AXISCM_BAD_INPUT);
    CHECK(axiscm_eval_intensity(NULL, 0, 0, u) == AXISCM_BAD_INPUT);
    axiscm_sample_points(NULL, u);
    CHECK(!axiscm_field_report(NULL) && !axiscm_mode_report(NULL));

    axiscm_mode_value value;
    CHECK(axiscm_eval_mode(NULL, AXISCM_TOTAL, 0.5, 0.5, &value) == AXISCM_BAD_INPUT);
    CHECK(axiscm_eval_basis(NULL, 0, 0.5, 0.5, &value) == AXISCM_BAD_INPUT);
    CHECK(axiscm_eval_form(NULL, x, 0.5, 0.5, &value) == AXISCM_BAD_INPUT);
    CHECK(axiscm_eval_principal(NULL, 0, 0.5, 0.5, &value) == AXISCM_BAD_INPUT);
    CHECK(axiscm_sparse_analyse(NULL, NULL, AXISCM_DIRECT, NULL) == AXISCM_BAD_INPUT);
    CHECK(axiscm_sparse_factor(NULL, NULL, x, NULL) == AXISCM_BAD_INPUT);
    CHECK(axiscm_sparse_solve(NULL, NULL, x, NULL, u, NULL) == AXISCM_BAD_INPUT);
}

static void mode_1_alone(int k, double r, double z, double g[2], void *user) {
    (void)z, (void)user;
    g[0] = k == 1 ? r : 0;
}

static void a_field_that_nothing_drives_has_a_note(void) {
    axiscm_arena arena = *shared_arena();
    axiscm_problem problem = pose(ELECTRIC CAN);
    axiscm_field *field;
    problem.source.div_mode = mode_1_alone; /* and last_mode is forgotten */
    problem.order = problem.mode_count = 2;
    problem.reusable = 1;
    REQUIRE(axiscm_solve(&arena, &problem, &field) == AXISCM_OK);
    const axiscm_report *report = axiscm_field_report(field);
    CHECK_SAYS(report->note, "the field is zero");
    problem.source.last_mode = 1;
    CHECK(axiscm_resolve(&arena, field, &problem) == AXISCM_OK && report->note[0] == 0);
    CHECK(axiscm_assess(&arena, field, &problem) <= AXISCM_INACCURATE);
    CHECK(report->rms > 0 && report->note[0] == 0);
}

int main(void) {
    RUN_BOTH(sources_without_a_field_are_recognised);
    RUN_BOTH(sources_that_only_look_alike_are_solved);
    RUN_BOTH(undeclared_jumps_without_a_field_are_recognised);
    RUN(sources_must_be_finite);
    RUN(electrodes_and_particles_must_make_sense);
    RUN(two_potentials_on_one_conductor_are_told_what_joins_them);
    RUN_BOTH(two_electrodes_share_a_conductor_only_at_one_potential);
    RUN_BOTH(a_point_on_a_sloping_wall_needs_only_five_digits);
    RUN(descriptors_must_make_sense);
    RUN_BOTH(the_stated_limits_hold);
    RUN_BOTH(the_most_modes_can_be_solved);
    RUN(null_arguments_are_refused);
    RUN_BOTH(a_field_that_nothing_drives_has_a_note);
    RUN(the_null_of_a_failed_solve_is_refused);
    RUN_BOTH(a_field_refuses_what_it_does_not_have);
    return finish();
}
