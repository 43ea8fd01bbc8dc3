/* The far field, half spaces, applied fields, and sources without walls around them. */
#include "devices.h"

#define BALL "open\nconductor circle 0 0 1\n"

/* The potential is 1 / |x| + x z / |x|^5. */
static double two_harmonics(const double x[3]) {
    return 1 / length_of(x) + x[0] * x[2] / pow(length_of(x), 5);
}

static void field_of_two_harmonics(const double x[3], double u[3]) {
    const double d = length_of(x), slope[3] = {x[2], 0, x[0]};
    for (int i = 0; i < 3; i++)
        u[i] = x[i] / pow(d, 3) + 5 * x[0] * x[2] * x[i] / pow(d, 7) - slope[i] / pow(d, 5);
}

/* Against central differences of the true field, and relative to |u| / distance. */
static double gradient_error(const axiscm_field *field, const double x[3]) {
    const double d = length_of(x), step = 1e-5 * d;
    double gradient[9], worst = 0;
    if (axiscm_eval_gradient(field, x, gradient) != AXISCM_OK)
        return HUGE_VAL;
    for (int j = 0; j < 3; j++) {
        double u[2][3];
        for (int end = 0; end < 2; end++) {
            double moved[3] = {x[0], x[1], x[2]};
            moved[j] += end ? step : -step;
            field_of_two_harmonics(moved, u[end]);
        }
        for (int i = 0; i < 3; i++)
            worst = larger(worst, fabs(gradient[3 * i + j] - (u[1][i] - u[0][i]) / (2 * step)));
    }
    return worst * pow(d, 3);
}

/* The errors are relative to the field at each point, however weak. The horizon is at 2. */
static void the_field_is_right_at_any_distance(void) {
    SOLVE(field, ELECTRIC BALL "potential 0 0  1 + x*z\ntolerance 1e-7");
    const shell shells[] = {{0, 1, 1.9, PI}, {0, 2 - 1e-13, 2 + 1e-13, PI}, {0, 2.1, 1e30, PI}};
    for (int s = 0; s < COUNT(shells); s++) {
        double of_field = 0, of_potential = 0, of_gradient = 0, of_many = 0;
        for (int i = 0; i < SHELL_POINTS; i++) {
            double x[3], u[3], wanted[3], again[3];
            shell_point(shells[s], i, x);
            field_at(x, u, field);
            field_of_two_harmonics(x, wanted);
            CHECK(axiscm_eval_points(field, 1, x, again, NULL) == 0);
            of_many = larger(of_many, distance_between(u, again) * dot(x, x));
            of_field = larger(of_field, distance_between(u, wanted) * dot(x, x));
            of_potential =
                larger(of_potential, fabs(potential_at(field, x) / two_harmonics(x) - 1));
            of_gradient = larger(of_gradient, gradient_error(field, x));
        }
        CHECK_ERROR(of_field, 3e-7);
        CHECK_ERROR(of_potential, 1e-7);
        CHECK_ERROR(of_gradient, 3e-5);
        CHECK_SMALL(of_many, SAME_ARITHMETIC);
    }
    double u[3];
    CHECK(axiscm_eval(field, XYZ(0, 0.5, 0), u) == AXISCM_OUTSIDE);
    CHECK(axiscm_eval(field, XYZ(NAN, 0, 5), u) == AXISCM_OUTSIDE);
    CHECK(axiscm_eval(field, XYZ(1e200, 0, 1e200), u) == AXISCM_OK && length_of(u) < 1e-300);
}

/* A ball of radius 1 at z = 1 over the plane z = -1, and its image, whose sign is `sign`. */
typedef struct mirrored {
    double sign, applied[3];
} mirrored;

/* Its div is 3 + 15 x, which gives a pole and a dipole of strength 1. */
static void around_mirrored_charge(const double x[3], double u[3], const void *user) {
    const mirrored *in = user;
    memcpy(u, in->applied, sizeof in->applied);
    add_pole(1, XYZ(0, 0, 1), x, u);
    add_dipole(1, XYZ(1, 0, 0), 1, x, u);
    add_pole(in->sign, XYZ(0, 0, -3), x, u);
    add_dipole(in->sign, XYZ(1, 0, 0), -3, x, u);
}

/* Its remanence is (0, 3, 6). */
static void around_mirrored_magnet(const double x[3], double u[3], const void *user) {
    const mirrored *in = user;
    memcpy(u, in->applied, sizeof in->applied);
    add_dipole(1, XYZ(0, 1, 2), 1, x, u);
    add_dipole(in->sign, XYZ(0, 1, -2), -3, x, u);
}

static void check_half_space(axiscm_kind kind, const char *plane, mirrored in) {
    const bool electric = kind == AXISCM_ELECTRIC;
    SOLVE(field, "open above -1 %s\napplied %g %g %g\ntolerance 1e-5\nregion circle 0 1 1\n%s",
          plane, in.applied[0], in.applied[1], in.applied[2],
          electric ? ELECTRIC "div 3 + 15*x" : MAGNETIC "remanence_y 3\nremanence_z 6");
    truth *u = electric ? around_mirrored_charge : around_mirrored_magnet;
    CHECK_ERROR(error_in(field, (shell){1, 1.001, 2, PI}, u, &in), 1e-5);
    CHECK_ERROR(error_in(field, (shell){-1, 3.1, 30, PI / 2}, u, &in), 1e-5);
    double below[3];
    CHECK(axiscm_eval(field, XYZ(1, 0, -1.01), below) == AXISCM_OUTSIDE);
    CHECK(axiscm_eval(field, XYZ(100, 0, -1.01), below) == AXISCM_OUTSIDE);
    CHECK(axiscm_eval(field, XYZ(100, 0, -1), below) == AXISCM_OK);
}

static void half_spaces_of_all_four_kinds_have_images(void) {
    check_half_space(AXISCM_ELECTRIC, "", (mirrored){-1, {0, 0, 0.2}});
    check_half_space(AXISCM_ELECTRIC, "symmetry", (mirrored){1, {0.1, -0.2, 0}});
    check_half_space(AXISCM_MAGNETIC, "", (mirrored){1, {0.1, -0.2, 0}});
    check_half_space(AXISCM_MAGNETIC, "symmetry", (mirrored){-1, {0, 0, 0.2}});
}

static void an_applied_field_may_point_any_way(void) {
    for (int i = 0; i < 6; i++) {
        const bool electric = i < 3;
        polarised_ball ball = {{0, 0, 0}, electric ? 1 : -0.5};
        ball.applied[i % 3] = -2;
        SOLVE(field, "%s" BALL "applied %g %g %g", electric ? ELECTRIC : MAGNETIC, ball.applied[0],
              ball.applied[1], ball.applied[2]);
        CHECK_ERROR(error_in(field, (shell){0, 1, 9, PI}, around_polarised_ball, &ball), 1e-4);
        CHECK_RELATIVE(conductor_peak(field, -1).value, electric ? 6 : 3, 1e-4);
    }
}

static void the_applied_potential_is_zero_at_the_origin_or_the_plane(void) {
    SOLVE(whole, ELECTRIC "open\nconductor circle 0 50 1\ncharge 0 50  0\napplied 1 0 2");
    CHECK_RELATIVE(driven_by(whole, 0)->potential, -100, 1e-6);
    CHECK_NEAR(potential_at(whole, XYZ(3, 0, 50)), -103 + 1.0 / 9, 1e-4);
    SOLVE(half, ELECTRIC "open above 7\napplied 0 0 2\npotential 1 7  5");
    CHECK_NEAR(potential_at(half, XYZ(0.3, 0, 7.5)), 4, 1e-4);
    CHECK_NEAR(potential_at(half, XYZ(30, 0, 17)), -15, 1e-4);
}

static void infinite_figures_are_absent(void) {
    SOLVE(alone, ELECTRIC BALL "potential 0 0  1\ntolerance 1e-2");
    CHECK(report_of(alone)->volume == HUGE_VAL && report_of(alone)->space == AXISCM_OPEN);
    CHECK_RELATIVE(report_of(alone)->norm2, 4 * PI, 1e-2);
    SOLVE(applied, ELECTRIC "open above 0\nconductor circle 0 2 1\napplied 0 0 1\ntolerance 1e-2");
    const axiscm_report *report = report_of(applied);
    CHECK(report->norm2 == HUGE_VAL && report->energy == HUGE_VAL && isfinite(report->rms));
    REQUIRE(report->conductor_count == 2);
    CHECK(isinf(report->conductors[0].charge) != isinf(report->conductors[1].charge));
}

/* For two equal balls with cosh b = distance / diameter, C11 and -C12 are 4 pi sinh b times the
 * sums of 1 / sinh(n b) over odd and even n (Smythe, 5.08). */
static void the_matrix_holds_the_capacitance_to_infinity(void) {
    SOLVE(field, ELECTRIC BALL "conductor circle 0 3 1\npotential 0 0  2\ncharge 0 3  5\n"
                               "tolerance 1e-6");
    double sums[2] = {0, 0};
    for (int n = 1; n < 40; n++)
        sums[n % 2] += 4 * PI * sinh(acosh(1.5)) / sinh(n * acosh(1.5));
    REQUIRE(report_of(field)->conductor_count == 2);
    for (int i = 0; i < 4; i++)
        CHECK_RELATIVE(capacitance_of(field, i / 2, i % 2), i % 3 ? -sums[0] : sums[1], 1e-6);
    CHECK_RELATIVE(driven_by(field, 1)->potential, (5 + 2 * sums[0]) / sums[1], 1e-6);
    CHECK_RELATIVE(driven_by(field, 1)->charge, 5, 1e-6);
}

/* Kelvin's image of a particle at `at` in the grounded ball (Jackson, 2.2). */
static void around_particle_and_ball(const double x[3], double u[3], const void *user) {
    const double *at = user, square = dot(at, at);
    u[0] = u[1] = u[2] = 0;
    add_pole(1, at, x, u);
    add_pole(-1 / sqrt(square), XYZ(at[0] / square, at[1] / square, at[2] / square), x, u);
}

static void particles_act_in_open_space_and_in_curved_cells(void) {
    static const double places[][3] = {{0, 0, 6}, {0.3, 0.4, 0.9}};
    for (int i = 0; i < COUNT(places); i++) {
        const double *at = places[i];
        SOLVE(field, ELECTRIC BALL "particle %g %g %g 4*pi\nclearance 1\ntolerance 1e-3", at[0],
              at[1], at[2]);
        CHECK_RELATIVE(report_of(field)->conductors[0].charge, -4 * PI / length_of(at), 1e-3);
        CHECK_ERROR(error_in(field, (shell){0, 2.1, 4.9, PI}, around_particle_and_ball, at), 1e-3);
        CHECK_ERROR(error_in(field, (shell){0, 7.1, 99, PI}, around_particle_and_ball, at), 1e-3);
    }
}

/* Gauss's law for div = exp(-|x - (0, 0, 2)|^2). */
static void around_gaussian(const double x[3], double u[3], const void *user) {
    const double d = distance_between(x, user);
    u[0] = u[1] = u[2] = 0;
    add_pole(sqrt(PI) / 4 * erf(d) - d * exp(-d * d) / 2, user, x, u);
}

static void a_gaussian_needs_no_region(void) {
    SOLVE(field, ELECTRIC "open\ndiv exp(-r^2 - (z-2)^2)\ntolerance 1e-5");
    CHECK_ERROR(error_in(field, (shell){2, 0.1, 40, PI}, around_gaussian, XYZ(0, 0, 2)), 1e-5);
    CHECK_RELATIVE(potential_at(field, XYZ(0, 0, 2)), 0.5, 1e-5);
    CHECK_RELATIVE(report_of(field)->energy, pow(PI, 1.5) / sqrt(32), 1e-5);
}

int main(void) {
    RUN(the_field_is_right_at_any_distance);
    RUN(half_spaces_of_all_four_kinds_have_images);
    RUN(an_applied_field_may_point_any_way);
    RUN(the_applied_potential_is_zero_at_the_origin_or_the_plane);
    RUN(infinite_figures_are_absent);
    RUN(the_matrix_holds_the_capacitance_to_infinity);
    RUN(particles_act_in_open_space_and_in_curved_cells);
    RUN(a_gaussian_needs_no_region);
    return finish();
}
