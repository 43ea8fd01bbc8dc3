/* The field method on rods that end on the axis, small contacts and gaps, and weak or blunt edges.
 */
#include "tests/support/check.h"
#include "tests/support/fields.h"

#define SPOT 1e-3 /* the radius of a contact */

static axiscm_field *by_field_method(axiscm_problem problem) {
    problem.method = AXISCM_FIELD_METHOD;
    return solved(&problem);
}

/* The values are from NGSolve's scalar potential at order 11, and are right to 2e-6. */
static void a_rod_in_a_can_has_its_field_and_energy(void) {
    const double tolerance = 1e-3, energy = 3045.94892927;
    const double at[3][2][3] = {
        {{0.04, 0, 0.1}, {437.652831414, 0, 0}},
        {{0, 0, 0.46}, {0, 0, 530.939376652}},
        {{0.05057, -0.06757, 0.6079}, {12.1643191165, -16.2535701543, 62.152364132}}};
    const axiscm_field *field = by_field_method(
        pose(ELECTRIC "outline 0 -0.45  0.04 -0.45  0.04 0.45  0 0.45  0 1  1 1  1 -1  0 -1\n"
                      "potential 0.04 0  50\ntolerance %g",
             tolerance));
    REQUIRE(field);
    for (int i = 0; i < 3; i++)
        CHECK_SMALL(error_at(field, at[i][0], at[i][1]), tolerance);
    CHECK_NEAR(axiscm_field_report(field)->energy, energy, tolerance * energy);
}

static void a_post_500_radii_high_has_its_field(void) {
    const double top[2][3] = {{0, 0, 500}, {0, 0, -164.416729525}};
    const double above[2][3] = {{0, 0, 510}, {0, 0, -7.73362842406}};
    const axiscm_field *field = by_field_method(
        pose(ELECTRIC "outline 0 500  1 500  1 0  2000 0  2000 2000  0 2000\n"
                      "symmetry 2000 0  2000 2000\npotential 0 2000  2000\ntolerance 3e-2"));
    CHECK_SMALL(error_at(field, top[0], top[1]), 3e-2);
    CHECK_SMALL(error_at(field, above[0], above[1]), 3e-2);
}

/* Of a disc at potential 1 in free space: V = 2 / pi asin(2 a / (d1 + d2)), where d1 and d2 are the
 * distances to the nearest and the farthest point of its rim. */
static void disc_field(const double x[3], double u[3], const void *user) {
    const double r = hypot(x[0], x[1]), z = x[2];
    const double d1 = hypot(r - SPOT, z), d2 = hypot(r + SPOT, z), sum = d1 + d2;
    const double slope = 4 * SPOT / PI / (sum * sqrt(sum * sum - 4 * SPOT * SPOT));
    const double radial = r > 0 ? slope * ((r - SPOT) / d1 + (r + SPOT) / d2) / r : 0;
    (void)user;
    u[0] = radial * x[0];
    u[1] = radial * x[1];
    u[2] = slope * (z / d1 + z / d2);
}

static void a_small_contact_has_the_field_of_a_disc(void) {
    const double at[][3] = {{0, 0, SPOT / 10}, {SPOT, SPOT, SPOT}, {0, 0.01, 0.02}, {0.5, 0, 0.5}};
    const axiscm_field *field = by_field_method(
        pose(ELECTRIC
             "outline 0 0  %g 0  1 0  1 1  0 1\nsymmetry %g 0  1 0\npotential 0 0  1\n"
             "potential 1 1  2/pi*asin(2*%g/(sqrt((r - %g)^2 + z^2) + sqrt((r + %g)^2 + z^2)))\n"
             "tolerance 1e-2",
             SPOT, SPOT, SPOT, SPOT, SPOT));
    REQUIRE(field);
    for (size_t i = 0; i < sizeof at / sizeof *at; i++) {
        double u[3];
        disc_field(at[i], u, NULL);
        CHECK_SMALL(error_at(field, at[i], u), 1e-2);
    }
    CHECK_NEAR(axiscm_field_report(field)->conductors[0].charge, 4 * SPOT, 4e-2 * SPOT);
}

/* No port fixes this flux. All of it, pi, leaves through a disc of radius a, in whose middle the
 * field is half the mean. */
static void the_only_contact_takes_the_whole_flux(void) {
    const double a = 0.01, middle[3] = {0, 0, 0}, u[3] = {0, 0, -0.5 / (a * a)};
    const char *const walls[2] = {ELECTRIC
                                  "symmetry 0.01 0  1 0\nsymmetry 1 0  1 1\nsymmetry 1 1  0 1",
                                  MAGNETIC "symmetry 0 0  0.01 0"};
    for (int kind = 0; kind < 2; kind++) {
        const axiscm_field *field = by_field_method(
            pose("%s\noutline 0 0  %g 0  1 0  1 1  0 1\ndiv 1\ntolerance 3e-2", walls[kind], a));
        CHECK_SMALL(error_at(field, middle, u), 3e-2);
    }
}

/* Across a gap of width d in a wall, the field in the middle is 2 V / (pi d). */
static void a_narrow_gap_in_a_wall_takes_the_voltage(void) {
    const double d = 1e-3, middle[3] = {1, 0, 1 + d / 2}, u[3] = {0, 0, 2 / (PI * d)};
    const axiscm_field *field = by_field_method(
        pose(ELECTRIC "outline 0 0  1 0  1 1  1 1.001  1 2  0 2\nsymmetry 1 1  1 1.001\n"
                      "potential 0 0  1\ntolerance 3e-2"));
    CHECK_SMALL(error_at(field, middle, u), 3e-2);
}

static void a_contact_too_small_for_the_mesh_is_not_refused(void) {
    axiscm_problem problem =
        pose(ELECTRIC "outline 0 0  1e-5 0  1 0  1 1  0 1\n"
                      "symmetry 1e-5 0  1 0\npotential 0 0  1\ntolerance 1e-3");
    problem.method = AXISCM_FIELD_METHOD;
    problem.max_unknowns = 20000;
    CHECK(status_of(&problem) == AXISCM_INACCURATE);
}

/* Mode 2 hardly reaches this edge, whose field passes the rms only within 1e-5 of it. The value is
 * from NGSolve at order 11. */
static void a_weak_edge_has_its_intensity(void) {
    const double x[3] = {0.119999, 0, 0.45}, u[3] = {0.440273, 0, 0.012707};
    const axiscm_field *field = by_field_method(pose(
        ELECTRIC "outline 0 0  1 0  1 0.45  0.12 0.45  1 0.56  1 2  0 2\nsymmetry 1 0  1 0.45\n"
                 "symmetry 1 0.56  1 2\ndiv (x^2 - y^2)*(1 + z)\ntolerance 2e-2"));
    CHECK_SMALL(error_at(field, x, u), 2e-2);
}

/* Two coarse solves agree on a sixth of the flow around this rim. The value is from NGSolve. */
static void the_field_goes_around_the_rim_of_a_foil(void) {
    const double x[3] = {0.21299, 0, 0.545}, u[3] = {0.255537, 0, -0.447449};
    const axiscm_field *field = by_field_method(pose(
        MAGNETIC "outline 0 0  1 0  1 0.545  0.213 0.545  0.213 0.555  1 0.555  1 1.88  0 1.88\n"
                 "symmetry 1 0  1 0.545\nsymmetry 1 0.555  1 1.88\n"
                 "curl_theta r*(z - 0.1)\ntolerance 3e-2"));
    CHECK_SMALL(error_at(field, x, u), 3e-2);
}

static void a_kink_is_named_unless_it_is_too_slight_to_matter(void) {
    axiscm_problem problem =
        pose(ELECTRIC CAN "potential 1 1  max(0, min(1, (z - 0.49)*200))\ntolerance 1e-2");
    problem.method = AXISCM_FIELD_METHOD;
    CHECK(status_of(&problem) == AXISCM_INACCURATE);
    CHECK_SAYS(shared_arena()->message, "kink at r = 1, z = 0.49");
    const double x[3] = {0.9, 0, 0.4}, u[3] = {0, 0, -1};
    problem = pose(ELECTRIC CAN "potential 1 1  z + 1e-4*abs(z - 0.4)\ntolerance 1e-2");
    CHECK_SMALL(error_at(by_field_method(problem), x, u), 1e-2);
}

/* It lies at a vertex of the mesh, between the Gauss points on each side. On the wall, the field
 * along it is the potential's slope, and by symmetry there is none across. */
static void a_steep_rise_of_a_potential_is_not_lost(void) {
    const double x[3] = {1, 0, 0.5}, u[3] = {0, 0, -1e3};
    axiscm_problem problem =
        pose(ELECTRIC CAN "potential 1 1  tanh((z - 0.5)*1e3)\ndiv 10*(z - 0.5)\ntolerance 0.1");
    axiscm_field *field;
    problem.method = AXISCM_FIELD_METHOD;
    problem.max_unknowns = 10000;
    const axiscm_status status = axiscm_solve(shared_arena(), &problem, &field);
    CHECK(status == AXISCM_INACCURATE || error_at(field, x, u) <= 0.1);
}

/* So far from the axis, a voltage that varies like cos(theta) leaves next to no residual if it is
 * dropped. The value is from NGSolve. */
static void a_slender_torus_keeps_its_voltage_in_mode_1(void) {
    const double x[3] = {100.2, 0, 0.5}, u[3] = {-13.4653, 0, 0};
    const axiscm_field *field = by_field_method(
        pose(ELECTRIC
             "outline 100 0  101 0  101 1  100 1\nhole 100.4 0.4  100.6 0.4  100.6 0.6  100.4 0.6\n"
             "potential 100.4 0.4  5 + x/r\ntolerance 3e-2"));
    CHECK_SMALL(error_at(field, x, u), 3e-2);
}

/* The body is nearly at the potential of its surroundings. The value is from NGSolve. */
static void a_small_body_in_a_profile_has_its_charge(void) {
    const double x[3] = {0, 0, 0.010066}, u[3] = {0, 0, -0.139365};
    const axiscm_field *field = by_field_method(
        pose(ELECTRIC "outline 0 0  0.0202 0  0.0202 0.041612  0 0.041612  0 0.0100289768  "
                      "0.00031108 0.0098018884  0 0.0095748\n"
                      "potential 0 0  -0.00283*(1 + 0.639*z/0.0202 - 0.863*(r/0.0202)^2)\n"
                      "potential 0 0.0100289768  -0.00219\ntolerance 1e-2"));
    CHECK_SMALL(error_at(field, x, u), 1e-2);
}

/* The error on a line of points, against the potential method, must be within the tolerance,
 * and not far above the estimate. */
static void check_along(axiscm_problem problem, const double from[3], const double to[3]) {
    enum { POINTS = 200 };
    const axiscm_field *field = by_field_method(problem);
    problem.method = AXISCM_POTENTIAL_METHOD;
    REQUIRE(field);
    const double bound = fmin(problem.tolerance, 1.25 * axiscm_field_report(field)->estimate);
    problem.tolerance /= 10;
    const axiscm_field *reference = solved(&problem);
    REQUIRE(reference);
    for (int i = 0; i < POINTS; i++) {
        double x[3], u[3];
        for (int c = 0; c < 3; c++)
            x[c] = from[c] + (to[c] - from[c]) * (i + 0.5) / POINTS;
        REQUIRE(axiscm_eval(reference, x, u) == AXISCM_OK);
        REQUIRE(error_at(field, x, u) <= bound);
    }
}

/* The pit's triangles are long, and an error along them leaves little residual. */
static void the_error_in_a_narrow_pit_is_seen(void) {
    const double mouth[3] = {0, 0, 0}, depth[3] = {0, 0, -3};
    check_along(pose(ELECTRIC "outline 1.11 0  24.8 0  24.8 32  0 32  0 -12.26\n"
                              "symmetry 24.8 0  24.8 32\n"
                              "region 17.7 5.48  24.8 5.48  24.8 26  17.7 26\n"
                              "curl_theta r*(1 - z/440 - (r/99)^2)\ntolerance 1e-2"),
                mouth, depth);
}

/* Across one triangle beside this needle, r grows fivefold. */
static void the_error_beside_a_needle_is_seen(void) {
    const double wall[3] = {1.3, 0, 10.55}, away[3] = {3, 0, 10.55};
    check_along(pose(MAGNETIC "outline 0 0  22.1 0  22.1 37.57  0 37.57  0 37.565  "
                              "5.083 35.333  0 2.21\nsymmetry 22.1 0  22.1 37.57\n"
                              "curl_theta r*(z - 3.4255)\ntolerance 1e-3"),
                wall, away);
}

/* Below this rod's shoulder, each order takes away only 40 % of the error. */
static void an_error_that_falls_slowly_is_not_underrated(void) {
    const double shoulder[3] = {2.7343, 0, 187}, below[3] = {2.7343, 0, 186};
    check_along(pose(MAGNETIC
                     "outline 2.7342 0  372 0  372 446.4  0 446.4  0 193.44  2.7342 187.674\n"
                     "region 273.048 76.632  337.404 76.632  337.404 311.736  273.048 311.736\n"
                     "curl_theta r*(1 - 0.634*z/372 + 0.695*(r/372)^2)\ntolerance 1e-5"),
                shoulder, below);
}

int main(void) {
    RUN(an_error_that_falls_slowly_is_not_underrated);
    RUN(a_rod_in_a_can_has_its_field_and_energy);
    RUN(a_post_500_radii_high_has_its_field);
    RUN(a_small_contact_has_the_field_of_a_disc);
    RUN(the_only_contact_takes_the_whole_flux);
    RUN(a_narrow_gap_in_a_wall_takes_the_voltage);
    RUN(a_contact_too_small_for_the_mesh_is_not_refused);
    RUN(a_weak_edge_has_its_intensity);
    RUN(the_field_goes_around_the_rim_of_a_foil);
    RUN(a_kink_is_named_unless_it_is_too_slight_to_matter);
    RUN(a_steep_rise_of_a_potential_is_not_lost);
    RUN(a_slender_torus_keeps_its_voltage_in_mode_1);
    RUN(a_small_body_in_a_profile_has_its_charge);
    RUN(the_error_in_a_narrow_pit_is_seen);
    RUN(the_error_beside_a_needle_is_seen);
    return finish();
}
