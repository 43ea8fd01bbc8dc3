/* Wires, gaps, contacts and foils down to a millionth of the body, against closed forms. Each is
 * solved as a user would ask for it, by the automatic method. */
#include "tests/support/check.h"
#include "tests/support/fields.h"

static const double tolerance = 1e-4;

static const axiscm_field *solved_closely(axiscm_problem problem) {
    problem.tolerance = tolerance;
    const axiscm_field *field = solved(&problem);
    CHECK(field && axiscm_field_report(field)->method == AXISCM_POTENTIAL_METHOD);
    return field;
}

static const axiscm_field *wire(double radius) {
    return solved_closely(pose(ELECTRIC "outline %g 0  1 0  1 3  %g 3\npotential %g 1  1\n"
                                        "symmetry %g 0  1 0\nsymmetry %g 3  1 3",
                               radius, radius, radius, radius, radius));
}

static void a_wire_has_the_field_of_a_line(void) {
    const double a = 1e-6;
    const axiscm_field *field = wire(a);
    for (int i = 0; i <= 24; i++) {
        const double r = a * pow(10, i / 4.0);
        CHECK_SMALL(error_at(field, (double[]){r, 0, i / 8.0}, (double[]){-1 / (r * log(a)), 0, 0}),
                    tolerance);
    }
}

/* A block that hangs from the lid of a can, and ends just above the floor. */
static const axiscm_field *gap(double width) {
    return solved_closely(
        pose(ELECTRIC "outline 0 0  2 0  2 1  1 1  1 %g  0 %g\nsymmetry 2 1  1 1\npotential 1 1  1",
             width, width));
}

/* The rim's field falls like exp(-pi distance / width) in the gap. Schwarz and Christoffel's map of
 * a step gives its intensity: |E| = (2 / (3 pi))^(1/3) (width^2 distance)^(-1/3). */
static void a_gap_has_the_field_of_a_plate_capacitor(void) {
    const double g = 1e-6, d = 1e-8 * g;
    const axiscm_field *field = gap(g);
    const double radii[] = {0, 0.3, 0.99, 1 - 1e-4, 1 - 6 * g};
    for (int i = 0; i < 5; i++)
        CHECK_SMALL(error_at(field, (double[]){radii[i], 0, i * g / 4}, (double[]){0, 0, -1 / g}),
                    tolerance);
    double u[3];
    field_at((double[]){1, 0, g - d}, u, field);
    CHECK_NEAR(length_of(u) / cbrt(2 / (3 * PI * g * g * d)), 1, tolerance);
}

static void a_contact_has_the_field_of_a_disc(void) {
    const double a = 1e-6;
    const axiscm_field *field = solved_closely(pose(
        ELECTRIC "outline 0 0  %g 0  1 0  1 1  0 1\nsymmetry %g 0  1 0\npotential 0 0  1", a, a));
    for (int i = -2; i <= 2; i++) {
        const double z = a * pow(10, i), r = a * (i + 2.9) / 5;
        CHECK_SMALL(
            error_at(field, (double[]){0, 0, z}, (double[]){0, 0, 2 / PI * a / (a * a + z * z)}),
            tolerance);
        CHECK_SMALL(
            error_at(field, (double[]){r, 0, 0}, (double[]){0, 0, 2 / PI / sqrt(a * a - r * r)}),
            tolerance);
    }
    REQUIRE(field);
    CHECK_NEAR(axiscm_field_report(field)->capacitance[0] / (4 * a), 1, tolerance);
}

/* Half of a foil is a step of its own thickness in a symmetry wall, and acts as the disc. */
static void a_foil_has_the_capacitance_of_a_disc(void) {
    const axiscm_field *field =
        solved_closely(pose(ELECTRIC "outline 0 1e-6  1 1e-6  1 0  1e5 0  1e5 1e5  0 1e5\n"
                                     "symmetry 1 0  1e5 0\npotential 1 0  1"));
    REQUIRE(field);
    CHECK_NEAR(axiscm_field_report(field)->capacitance[0], 4, 4 * tolerance);
    CHECK_SMALL(error_at(field, (double[]){0, 0, 1}, (double[]){0, 0, 1 / PI}), tolerance);
}

static void a_charge_in_a_huge_box_obeys_coulombs_law(void) {
    const axiscm_field *field = solved_closely(pose(
        ELECTRIC "outline 0 -1e6  1e6 -1e6  1e6 1e6  0 1e6  0 1  1 1  1 -1  0 -1\ncharge 1 1  1"));
    for (int i = 0; i < 4; i++) {
        const double rho = 1e3 * (i + 1), x[3] = {rho * sin(i), 0, rho * cos(i)};
        const double size = 1 / (4 * PI * rho * rho);
        CHECK_SMALL(error_at(field, x, (double[]){size * sin(i), 0, size * cos(i)}), tolerance);
    }
}

/* A square of side s acts as a circle of radius Gamma(1/4)^2 s / (4 pi^(3/2)). */
static void a_thin_ring_has_maxwells_inductance(void) {
    const double s = 1e-4, radius = pow(tgamma(0.25), 2) * s / (4 * pow(PI, 1.5));
    const axiscm_field *field = solved_closely(
        pose(MAGNETIC "outline 0 -100  100 -100  100 100  0 100\n"
                      "hole 0.99995 -5e-5  1.00005 -5e-5  1.00005 5e-5  0.99995 5e-5\n"
                      "current 1.00005 0  1"));
    REQUIRE(field);
    CHECK_NEAR(axiscm_field_report(field)->inductance[0] / (log(8 / radius) - 2), 1, tolerance);
    CHECK_SMALL(error_at(field, (double[]){0, 0, 0}, (double[]){0, 0, 0.5}), tolerance);
}

static int unknowns_of(const axiscm_field *field) {
    return CHECK(field) ? axiscm_field_report(field)->unknowns : 0;
}

static const axiscm_field *post(double radius) {
    return solved_closely(
        pose(ELECTRIC "outline %g 0  1 0  1 2  0 2  0 1  %g 1\npotential 1 2  z", radius, radius));
}

static void ten_times_as_slender_takes_at_most_twice_the_unknowns(void) {
    const axiscm_field *(*const devices[])(double) = {wire, gap, post};
    for (int i = 0; i < 3; i++) {
        const axiscm_arena before = *shared_arena();
        int last = unknowns_of(devices[i](1e-2));
        for (int decade = 3; decade <= 5; decade++) {
            *shared_arena() = before;
            const int unknowns = unknowns_of(devices[i](pow(10, -decade)));
            if (!CHECK(unknowns <= 2 * last))
                printf("device %d, 1e-%d: %d after %d\n", i, decade, unknowns, last);
            last = unknowns;
        }
    }
}

/* Its exponent is 1 + 2e-8, so all but the eighth digit of its term is a uniform field. */
static void a_fine_needle_keeps_its_digits(void) {
    const axiscm_problem problem =
        pose(MAGNETIC "outline 0.0002 0  1 0  1 1.5  0 1.5  0 1\ncurl_theta r\ntolerance 2e-6");
    const axiscm_field *field = solved(&problem);
    REQUIRE(field);
    CHECK(axiscm_field_report(field)->solves <= 3);
}

/* Its exponent is 1 to twelve digits. It displaces no flux to speak of, so next to it the field is
 * that on the axis of the empty can. */
static void a_needle_of_a_microradian_leaves_an_axial_field_alone(void) {
    const char *rest = "1 0  1 1.5  0 1.5";
    double on_axis[3];
    const axiscm_problem empty =
        pose(MAGNETIC "outline 0 0  %s\ncurl_theta r\ntolerance 1e-6", rest);
    REQUIRE(axiscm_eval(solved(&empty), (double[]){0, 0, 0.999}, on_axis) == AXISCM_OK);
    const axiscm_field *field =
        solved_closely(pose(MAGNETIC "outline 1e-6 0  %s  0 1\ncurl_theta r", rest));
    for (int i = 0; i < 4; i++)
        CHECK_SMALL(error_at(field, (double[]){1.001e-9 * pow(3, i), 0, 0.999}, on_axis),
                    tolerance);
}

/* A current along the axis and back around a solid. The field method locks on the way round. */
#define SWIRL_ROUND_A_SOLID                                                                        \
    MAGNETIC "outline 0 -0.06  0.15 -0.06  0.15 0.23  0 0.23  0 0.12  0.136 0.12  0.136 -0.02  0 " \
             "-0.02\n"                                                                             \
             "symmetry 0.15 -0.06  0.15 0.23\nsymmetry 0.136 0.12  0.136 -0.02\ntolerance 1e-3\n"  \
             "curl_r -r*(r^2 - 0.15^2)*(r^2 - 0.136^2)\n"                                          \
             "curl_z z*(2*(r^2 - 0.15^2)*(r^2 - 0.136^2) + 2*r^2*(2*r^2 - 0.15^2 - 0.136^2))\n"

static int cancel_second_search(const axiscm_progress *progress, void *has_measured) {
    *(int *)has_measured |= strcmp(progress->stage, "measuring") == 0;
    return *(int *)has_measured && strcmp(progress->stage, "surveying") == 0;
}

static void a_locked_field_method_gives_way_to_potentials(void) {
    axiscm_problem problem = pose(SWIRL_ROUND_A_SOLID);
    const axiscm_field *field = solved_closely(problem);
    const double r = 0.07, z = 0.2, swirl = r * z * (r * r - 0.15 * 0.15) * (r * r - 0.136 * 0.136);
    CHECK_SMALL(error_at(field, (double[]){r, 0, z}, (double[]){0, swirl, 0}), tolerance);

    axiscm_field *first;
    int has_measured = 0;
    problem.progress = cancel_second_search;
    problem.user = &has_measured;
    CHECK(axiscm_solve(shared_arena(), &problem, &first) == AXISCM_CANCELLED);
    CHECK(first && axiscm_field_report(first)->method == AXISCM_FIELD_METHOD);
}

/* Rounding puts the vertices near its corners off its slanted sides. */
static void a_fine_blade_far_from_the_axis_has_six_digits(void) {
    const axiscm_problem problem =
        pose(ELECTRIC "outline 9.9 0  10.1 0  10.1 0.1  9.9 0.1\ntolerance 1e-6\n"
                      "hole 10 0.05  10.00001 0.05  10.000007 0.051\npotential 10 0.05  1");
    CHECK(solved(&problem));
}

#define SLIM_TORUS                                                                                 \
    ELECTRIC "outline 3.936 12.4  3.94 12.4  3.94 12.4044  3.938 12.4044  3.938 12.4004  "         \
             "3.936 12.4004\npotential 3.936 12.4  x*y\n"

/* The second mesh goes so deep that the profile's rounding outweighs all else. */
static void rounding_in_a_second_solve_leaves_the_first_field(void) {
    const axiscm_problem problem = pose(SLIM_TORUS "tolerance 1e-7\nmethod potential");
    axiscm_field *field;
    const axiscm_status status = axiscm_solve(shared_arena(), &problem, &field);
    REQUIRE(status == AXISCM_OK || status == AXISCM_INACCURATE);
    CHECK_SMALL(axiscm_field_report(field)->estimate, 1e-4);
    CHECK_SMALL(error_at(field, (double[]){3.939, 0, 12.402}, (double[]){0, -3.939, 0}), 1e-6);
}

static void stalled_potentials_give_way_to_the_field_method(void) {
    const axiscm_problem problem = pose(SLIM_TORUS "tolerance 1e-6");
    const axiscm_field *field = solved(&problem);
    REQUIRE(field);
    CHECK(axiscm_field_report(field)->method == AXISCM_FIELD_METHOD);
    CHECK_SMALL(error_at(field, (double[]){3.936, 0, 12.4}, (double[]){0, -3.936, 0}), 1e-6);
}

/* A current along z between two plates, out to r = a, has a plane field. Within a its potential is
 * r (C - r^2 / 8) cos theta, and C = a^2 / 4 - a^4 / 8 makes it 0 on the wall. */
static void an_unmarked_jump_in_a_curl_goes_to_the_field_method(void) {
    const axiscm_problem problem =
        pose(MAGNETIC "outline 0 0  1 0  1 0.005  0 0.005\ncurl_z x*step(0.7 - r)\ntolerance 1e-2");
    const axiscm_field *field = solved(&problem);
    const double a2 = 0.49, on_axis = a2 / 4 - a2 * a2 / 8;
    REQUIRE(field);
    CHECK(axiscm_field_report(field)->method == AXISCM_FIELD_METHOD);
    CHECK_SMALL(error_at(field, (double[]){0, 0, 0.002}, (double[]){0, -on_axis, 0}), 1e-2);
}

int main(void) {
    RUN(an_unmarked_jump_in_a_curl_goes_to_the_field_method);
    RUN(stalled_potentials_give_way_to_the_field_method);
    RUN(a_needle_of_a_microradian_leaves_an_axial_field_alone);
    RUN(rounding_in_a_second_solve_leaves_the_first_field);
    RUN(a_locked_field_method_gives_way_to_potentials);
    RUN(a_fine_blade_far_from_the_axis_has_six_digits);
    RUN(a_fine_needle_keeps_its_digits);
    RUN(a_wire_has_the_field_of_a_line);
    RUN(a_gap_has_the_field_of_a_plate_capacitor);
    RUN(a_contact_has_the_field_of_a_disc);
    RUN(a_foil_has_the_capacitance_of_a_disc);
    RUN(a_charge_in_a_huge_box_obeys_coulombs_law);
    RUN(a_thin_ring_has_maxwells_inductance);
    RUN(ten_times_as_slender_takes_at_most_twice_the_unknowns);
    return finish();
}
