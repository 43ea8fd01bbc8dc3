/* Conductors that overlap or touch, and arcs that carry conditions. */
#include "devices.h"

/* For spheres that cross at a right angle, C = 4 pi (a + b - a b / distance) (Maxwell, Treatise,
 * article 168). Those of equal radius that touch have 8 pi a log 2 (article 175). */
static void balls_that_cross_or_touch_are_one_conductor(void) {
    SOLVE(crossing, ELECTRIC "open\nconductor circle 0 0 3\nconductor circle 0 5 4\n"
                             "potential 1 7  1\ntolerance 1e-6");
    CHECK(report_of(crossing)->conductor_count == 1);
    CHECK_RELATIVE(capacitance_of(crossing, 0, 0), 4 * PI * 4.6, 1e-6);
    SOLVE(touching, ELECTRIC "open\nconductor circle 0 -1 1\nconductor circle 0 1 1\n"
                             "potential 0 1  1\ntolerance 1e-6");
    CHECK(report_of(touching)->conductor_count == 1);
    CHECK_RELATIVE(capacitance_of(touching, 0, 0), 8 * PI * log(2), 1e-6);
}

/* Sunk to its middle, the ball is half of one in whole space. Resting on the plane, it has the peak
 * 7 zeta(3) / 2, as inversion about the point of contact shows. */
static void a_ball_may_cross_a_plane_or_rest_on_it(void) {
    SOLVE(boss, ELECTRIC "open above 0\nconductor circle 0 0 1\napplied 0 0 1\ntolerance 1e-6");
    const polarised_ball ball = {{0, 0, 1}, 1};
    CHECK_ERROR(error_in(boss, (shell){0, 1, 5, PI / 2}, around_polarised_ball, &ball), 1e-6);
    SOLVE(resting, ELECTRIC "open above 0\nconductor circle 0 1 1\napplied 0 0 1\ntolerance 1e-6");
    CHECK_RELATIVE(conductor_peak(resting, -1).value, 3.5 * 1.202056903159594, 1e-6);
}

#define BIG_CAN ELECTRIC "outline 0 0  3 0  3 4  0 4\ntolerance 1e-4\n"

static void overlapping_conductors_equal_their_union(void) {
    SOLVE(parts, BIG_CAN "conductor -1 1  0.6 1  0.6 2  -1 2\nconductor circle 0 2.8 1\n"
                         "conductor 0 1.5  0.3 1.5  0.3 2.5  0 2.5\n"
                         "conductor 2 -1  4 -1  4 0.5  2 0.5\npotential 0.2 3  1");
    SOLVE(whole,
          ELECTRIC "outline 0 0  2 0  2 0.5  3 0.5  3 4  0 4  0 3.8  arc %.17g  0.6 2  "
                   "0.6 1  0 1\npotential 0.6 1  1\ntolerance 1e-4",
          asin(0.6) * 180 / PI - 180);
    CHECK(report_of(parts)->side_count == report_of(whole)->side_count);
    CHECK(report_of(parts)->edge_count == 2 && report_of(whole)->edge_count == 2);
    CHECK_RELATIVE(report_of(parts)->volume, PI * (36 - 2.5 - 0.36 - 1.8 * 1.8 * 0.4), 1e-13);
    CHECK_RELATIVE(capacitance_of(parts, 0, 0), capacitance_of(whole, 0, 0), 1e-4);
    CHECK_ERROR(error_in(parts, (shell){2.8, 1, 1.2, 2.4}, field_at, whole), 2e-4);
}

static void a_point_inside_a_conductor_names_it(void) {
    SOLVE(field, BIG_CAN "conductor circle 0 1 0.5\nconductor circle 2 2 0.3\n"
                         "conductor circle 3 3 0.5\n"
                         "potential 0.1 1.2  1\npotential 2.1 2  2\npotential 2.8 3  3");
    CHECK(report_of(field)->conductor_count == 3);
    CHECK_NEAR(potential_at(field, XYZ(0.3, 0, 1.4)), 1, 1e-9);
    CHECK_NEAR(potential_at(field, XYZ(0, 1.7, 2)), 2, 1e-9);
    CHECK_NEAR(potential_at(field, XYZ(1, 0, 0)), 3, 1e-9);
}

static void an_arc_may_be_a_symmetry_wall(void) {
    for (int i = 0; i < 2; i++) {
        SOLVE(field, "%sopen\nconductor 0 -1  arc 180  0 1\nsymmetry 0 -1  0 1\napplied 1 0 2",
              i ? MAGNETIC : ELECTRIC);
        const polarised_ball ball = {{1, 0, 2}, i ? 1 : -0.5};
        CHECK_ERROR(error_in(field, (shell){0, 1, 5, PI}, around_polarised_ball, &ball), 1e-4);
    }
}

/* Poisson's integral on the axis of the unit ball, for the potential max(0, z - 0.3) on it. */
static double under_a_kink(double z) {
    double point[GAUSS_POINTS], weight[GAUSS_POINTS], sum = 0;
    gauss_rule(point, weight);
    for (int i = 0; i < GAUSS_POINTS; i++)
        sum += 0.49 * weight[i] * point[i] / pow(1 + z * z - 2 * z * (0.3 + 0.7 * point[i]), 1.5);
    return sum * (1 - z * z) / 2;
}

static void a_profile_on_an_arc_may_have_a_kink(void) {
    SOLVE(field, ELECTRIC "outline circle 0 0 1\npotential 1 0  max(0, z - 0.3)\ntolerance 1e-5");
    for (int i = -2; i < 2; i++) {
        const double z = 0.4 * i, slope = (under_a_kink(z + 1e-5) - under_a_kink(z - 1e-5)) / 2e-5;
        CHECK_NEAR(potential_at(field, XYZ(0, 0, z)), under_a_kink(z), 1e-5);
        CHECK_ERROR(error_at(field, XYZ(0, 0, z), XYZ(0, 0, -slope)), 1e-5);
    }
}

static void uniform_field(const double x[3], double u[3], const void *user) {
    (void)x;
    memcpy(u, user, 3 * sizeof *u);
}

/* Roundings that use up their sides, and arcs that are all but straight. */
static void nearly_degenerate_arcs_hold_a_uniform_field(void) {
    static const char *const outlines[] = {
        "0 -1  1 -1 round 1  1 1 round 1  0 1", "0 -1  1 -1  arc 1e-9  1 1  0 1",
        "0 -1  1 -1  arc -1e-6  1 1  0 1", "0 -1  1 -1 round 1e-6  1 1  0 1"};
    for (int i = 0; i < COUNT(outlines); i++) {
        SOLVE(field, ELECTRIC "outline %s\npotential 0 1  x - z", outlines[i]);
        CHECK_ERROR(error_in(field, (shell){0, 0.1, 0.9999, PI}, uniform_field, XYZ(-1, 0, 1)),
                    1e-4);
    }
}

static void a_slim_spindle_keeps_its_arc(void) {
    SOLVE(field, ELECTRIC "outline circle 0 0 3\nconductor 0 -1  arc 40  0 1\n"
                          "potential 3 0  x - z\npotential 0.1 0  x - z\ntolerance 1e-3");
    const double radius = 1 / sin(PI / 9), sagitta = radius * (1 - cos(PI / 9));
    double u[3];
    CHECK(axiscm_eval(field, XYZ(0.999 * sagitta, 0, 0), u) == AXISCM_OUTSIDE);
    CHECK_ERROR(error_at(field, XYZ(1.001 * sagitta, 0, 0), XYZ(-1, 0, 1)), 1e-3);
}

/* The channel along the axis is just three times as long as it is wide. */
static void what_is_barely_a_gap_leaves_no_slivers(void) {
    SOLVE(field, MAGNETIC "outline 0 0  8 0  arc 135  8 9  0 9\ncurl_theta r\n"
                          "conductor 3 3  6 3  6 5  3 5  round 0.5\ntolerance 1e-2");
    CHECK(report_of(field)->mesh.triangle_count < 400);
}

/* C tends to 2 pi (log(1 / gap) + log 2 + 2 gamma) as a ball of radius 1 nears a plane. */
static void a_ball_may_all_but_touch_a_plane(void) {
    SOLVE(field, ELECTRIC "open above 0\nconductor circle 0 1.000001 1\npotential 0 1  1");
    CHECK_RELATIVE(capacitance_of(field, 0, 0), 2 * PI * (log(2e6) + 2 * 0.5772156649), 1e-6);
    CHECK_RELATIVE(conductor_peak(field, -1).value, 1e6, 1e-4);
    CHECK(report_of(field)->mesh.triangle_count < 300);
}

static void no_wedge_draws_the_mesh_into_its_tip(void) {
    for (int degrees = 2; degrees < 90; degrees++) {
        const axiscm_problem wedge =
            pose(ELECTRIC "outline 1 0  3 0  %.17g %.17g\norder 1\nmethod potential",
                 1 + cos(degrees * PI / 180), sin(degrees * PI / 180));
        axiscm_mesh mesh;
        REQUIRE(axiscm_triangulate(shared_arena(), &wedge, &mesh) == AXISCM_OK);
        CHECK(mesh.triangle_count < 80);
    }
}

/* L = R (log(8 R / a) - 2) for a current on the surface, up to terms in (a / R)^2. */
static void a_round_wire_has_its_inductance(void) {
    SOLVE(field, MAGNETIC "open\nconductor circle 1 0 1e-3\ncurrent 1 0  2");
    CHECK_RELATIVE(report_of(field)->inductance[0], log(8e3) - 2, 1e-4);
    CHECK_RELATIVE(component_at(field, XYZ(0, 0, 0), 2), 1, 1e-4);
    CHECK_RELATIVE(component_at(field, XYZ(0, 0, 10), 2), pow(101, -1.5), 1e-3);
}

int main(void) {
    RUN(balls_that_cross_or_touch_are_one_conductor);
    RUN(a_ball_may_cross_a_plane_or_rest_on_it);
    RUN(overlapping_conductors_equal_their_union);
    RUN(a_point_inside_a_conductor_names_it);
    RUN(an_arc_may_be_a_symmetry_wall);
    RUN(a_profile_on_an_arc_may_have_a_kink);
    RUN(nearly_degenerate_arcs_hold_a_uniform_field);
    RUN(a_slim_spindle_keeps_its_arc);
    RUN(what_is_barely_a_gap_leaves_no_slivers);
    RUN(no_wedge_draws_the_mesh_into_its_tip);
    RUN(a_ball_may_all_but_touch_a_plane);
    RUN(a_round_wire_has_its_inductance);
    return finish();
}
