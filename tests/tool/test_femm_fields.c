/* FEMM models whose fields have closed forms, solved by way of their problem files. */
#include "femm_text.h"

#include "examples/tool/base/real.h"
#include "examples/tool/input/problem_file.h"
#include "tests/support/fields.h"

static const double mm = 1e-3, close_enough = 1e-3;

static problem_file file;
static axiscm_field *field;

static bool solve(void) {
    axiscm_arena arena = *shared_arena(); /* a copy, so each field replaces the last */
    problem_file_free(&file);
    file = (problem_file){0};
    if (!convert() || !problem_file_parse(&file, converted_text, strlen(converted_text), &why)) {
        printf("%sline %d: %s\n", converted_text, why.line, why.cause);
        return false;
    }
    file.problem.tolerance = close_enough;
    if (axiscm_solve(&arena, &file.problem, &field) == AXISCM_OK)
        return true;
    printf("%s%s\n", converted_text, arena.message);
    return false;
}

/* Positions are in mm, and all else in SI. */
static double component_at(double r, double z, int component) {
    double u[3];
    return axiscm_eval(field, (double[]){r, 0, z}, u) == AXISCM_OK
               ? u[component] * quantity_scale(draft.magnetic ? B_FIELD : E_FIELD, file.names.units)
               : NAN;
}

static double volts_at(double r, double z) {
    double potential = 0;
    return axiscm_eval_potential(field, (double[]){r, 0, z}, &potential) == AXISCM_OK
               ? potential * quantity_scale(POTENTIAL, file.names.units)
               : NAN;
}

static double charge_on(const char *name) {
    const axiscm_report *const report = axiscm_field_report(field);
    const label *const names = file.electrode_names.items;
    double sum = 0;
    for (const axiscm_conductor *c = report->conductors;
         c < report->conductors + report->conductor_count; c++)
        if (c->electrode >= 0 && strcmp(names[c->electrode].text, name) == 0)
            sum += c->charge;
    return sum * quantity_scale(CHARGE, file.names.units);
}

static double linked_flux(void) {
    const axiscm_report *const report = axiscm_field_report(field);
    double sum = 0;
    for (int i = 0; i < report->coil_count; i++)
        sum += report->coil_flux[i];
    return sum * quantity_scale(FLUX, file.names.units);
}

#define CHECK_CLOSE(value, wanted) CHECK_NEAR(value, wanted, close_enough *fabs((double)(wanted)))
#define CHECK_NOTE(words) CHECK_SAYS(converted_text, words)

/* Of a ball of radius 1 mm. */
static const double capacitance = 4 * PI * AXISCM_EPS0 * 1e-3;

/* ---- Electric */

static void a_spherical_capacitor_has_layers_and_a_floating_foil(void) {
    begin_model(false);
    ball(0, conductor("core", false, 100), 0, 1);
    ball(0, 0, 0, 2);
    ball(0, conductor("foil", true, 1e-12), 0, 3);
    ball(boundary("can", 0, "Vs", 0), 0, 0, 4);
    path(0, 0, "0 -4  0 4");
    path(0, 0, "2.2 0  2.6 0.5"); /* an edge that dangles, and means nothing */
    block(1.5, 0, dielectric("resin", 4, 0), 0);
    block(3.5, 0, 1, DEFAULT);
    REQUIRE(solve());
    const double inner = (1 - 1 / 2.0) / 4 + (1 / 2.0 - 1 / 3.0), outer = 1 / 3.0 - 1 / 4.0;
    const double charge = (100 * capacitance - 1e-12 * outer) / (inner + outer);
    CHECK_CLOSE(charge_on("core"), charge);
    CHECK_CLOSE(charge_on("can"), -charge - 1e-12);
    CHECK(isnan(component_at(0.5, 0, 0)));
}

static void a_shell_that_is_not_meshed_parts_two_chambers(void) {
    begin_model(false);
    const int screen = conductor("screen", true, 0);
    ball(0, conductor("core", false, 100), 0, 1);
    ball(0, screen, 0, 2);
    ball(0, screen, 0, 3);
    ball(boundary("can", 0, "Vs", 0), 0, 0, 4);
    path(0, 0, "0 -4  0 -3");
    path(0, 0, "0 -2  0 -1");
    path(0, 0, "0 1  0 2");
    path(0, 0, "0 3  0 4");
    block(1.5, 0, 1, DEFAULT);
    REQUIRE(solve());
    CHECK_CLOSE(charge_on("core"), 100 * capacitance / (1 - 1 / 2.0 + 1 / 3.0 - 1 / 4.0));
}

static void a_charged_cable_has_bare_ends(void) {
    begin_model(false);
    path(0, 0, "2 0  0 0  0 1  2 1");
    path(boundary("sheath", 0, "Vs", 5), 0, "2 0  2 1");
    path(0, 0, "1 -1  1 2"); /* it crosses both ends */
    block(0.5, 0.5, dielectric("beam", 2, 1e-3), 0);
    block(1.5, 0.5, 1, 0);
    REQUIRE(solve());
    const double surface = 1e-3 * mm / (2 * AXISCM_EPS0);
    CHECK_CLOSE(component_at(0.5, 0.3, 0), surface / 4);
    CHECK_CLOSE(volts_at(1, 0.3) - 5, surface * mm * log(2));
}

/* Between two plates, a bare hole along the field does not disturb it. */
static void a_bare_hole_insulates(void) {
    begin_model(false);
    const int plate = conductor("plate", false, 3);
    path(0, plate, "0 1  1 1");
    path(0, plate, "2 1  3 1");
    path(boundary("base", 0, "Vs", 0), 0, "0 0  3 0");
    path(0, 0, "0 0  0 1");
    path(0, 0, "3 0  3 1");
    path(0, 0, "1 0  1 1  2 1  2 0");
    hole(1.5, 0.5);
    block(0.5, 0.5, 1, DEFAULT);
    REQUIRE(solve());
    CHECK_NOTE("parts that do not touch");
    CHECK_CLOSE(charge_on("plate"), 3 * AXISCM_EPS0 * PI * (1 + 9 - 4) * mm);
}

static void check_lone_ball(void) {
    ball(0, conductor("ball", false, 1), 3, 1);
    hole(0.5, 3);
    block(5, 0, 1, 0);
    REQUIRE(solve());
    CHECK_NOTE("recognised as open space");
    CHECK_CLOSE(charge_on("ball"), capacitance);
    CHECK_CLOSE(volts_at(40, 33), 1 / 50.0);
}

static void each_open_boundary_is_open_space(void) {
    begin_model(false);
    kelvin_boundary();
    point(0, 20, group(POINT_PROPS, "Point", "zero", "<Vp> = 0\n<qp> = 0\n"));
    check_lone_ball();

    begin_model(false);
    ball(boundary("far", 1, "c0", AXISCM_EPS0 / (10 * mm)), 0, 0, 10);
    path(0, 0, "0 -10  0 10");
    check_lone_ball();

    begin_model(false); /* a shell with (1/10 - 1/11) / permittivity = 1/10 */
    ball(0, 0, 0, 10);
    ball(boundary("V=0", 0, "Vs", 0), 0, 0, 11);
    path(0, 0, "0 -11  0 11");
    block(10.5, 0, dielectric("e1", 1 / 11.0, 0), 0);
    check_lone_ball();
}

static void shells_that_are_not_open_space_are_solved_as_drawn(void) {
    begin_model(false);
    ball(0, conductor("ball", false, 1), 0, 1);
    ball(0, 0, 0, 10);
    ball(boundary("V=0", 0, "Vs", 0), 0, 0, 11);
    path(0, 0, "0 -11  0 11");
    block(10.5, 0, dielectric("e1", 0.5, 0), 0);
    block(5, 0, 1, DEFAULT);
    REQUIRE(solve());
    CHECK_NOTE("solved as drawn");
    CHECK_CLOSE(charge_on("ball"), capacitance / (0.9 + 2 / 110.0));
}

/* The outer ball would have more charge if infinity were at 0 V. */
static void no_charge_goes_to_an_infinity_that_floats(void) {
    begin_model(false);
    kelvin_boundary();
    ball(0, conductor("inner", false, 7), 0, 1);
    ball(0, conductor("outer", false, 5), 0, 2);
    block(5, 0, 1, DEFAULT);
    REQUIRE(solve());
    CHECK_NOTE("charges add up to 0");
    CHECK_CLOSE(charge_on("outer"), -2 * capacitance / (1 - 1 / 2.0));
}

static void a_disc_is_a_sheet(void) {
    begin_model(false);
    ball(boundary("far", 1, "c0", AXISCM_EPS0 / (10 * mm)), 0, 0, 10);
    path(0, 0, "0 -10  0 10");
    path(0, conductor("disc", false, 1), "0 0  0.5 0  1 0");
    block(5, 0, 1, 0);
    REQUIRE(solve());
    CHECK_CLOSE(charge_on("disc"), 8 * AXISCM_EPS0 * mm);
}

/* Only the upper half has a word in a problem file, and the lower gets a far wall. */
static void half_of_a_ball_stands_on_a_symmetry_plane(void) {
    for (int upper = 0; upper < 2; upper++) {
        begin_model(false);
        const int far = boundary("far", 1, "c0", AXISCM_EPS0 / (10 * mm));
        path(far, 0, upper ? "10 0 a90 0 10" : "10 0 a-90 0 -10");
        path(0, conductor("ball", false, 1), upper ? "1 0 a90 0 1" : "1 0 a-90 0 -1");
        path(0, 0, upper ? "10 0  0 0  0 10" : "10 0  0 0  0 -10");
        block(5, upper ? 1 : -1, 1, DEFAULT);
        REQUIRE(solve());
        CHECK_NOTE(upper ? "open above 0 symmetry" : "times as far");
        CHECK_CLOSE(charge_on("ball"), capacitance / 2);
    }
}

/* The series of images, for a ball whose centre is two radii above the plane. */
static void a_ball_hangs_over_a_conducting_plane(void) {
    begin_model(false);
    path(boundary("far", 1, "c0", 2 * AXISCM_EPS0 / (10 * mm)), 0, "10 0 a90 0 10");
    path(0, conductor("ground", false, 0), "0 0  10 0");
    path(0, 0, "0 0  0 10");
    ball(0, conductor("ball", false, 1), 2, 1);
    block(5, 1, 1, DEFAULT);
    REQUIRE(solve());
    double images = 0;
    for (int n = 1; n < 20; n++)
        images += sqrt(3) / sinh(n * acosh(2));
    CHECK_NOTE("open above 0\n");
    CHECK_CLOSE(charge_on("ball"), images * capacitance);
}

static void a_point_is_a_ring_of_charge(void) {
    begin_model(false);
    ball(boundary("can", 0, "Vs", 0), 0, 0, 4);
    path(0, 0, "0 -4  0 4");
    point(2, 0, group(POINT_PROPS, "Point", "ring", "<Vp> = 9\n<qp> = 1e-9\n"));
    block(1, 0, 1, 0);
    REQUIRE(solve());
    CHECK_CLOSE(volts_at(0, 0), 1e-9 * 4 * PI * mm / capacitance * (1 / 2.0 - 1 / 4.0));
}

/* ---- Magnetic */

/* A slice of an endless solenoid, 1 mm long, with windings at r = 1 to 2 and 3 to 4. With the rim
 * bare, H is the current outside a point over that length. */
static void draw_solenoid(int core) {
    rectangle(0, 0, 0, 5, 1);
    rectangle(0, 1, 0, 2, 1);
    rectangle(0, 3, 0, 4, 1);
    block(0.5, 0.5, core, 0);
    block(4.5, 0.5, 1, DEFAULT);
}

static double current_outside(double r) {
    return component_at(r, 0.5, 2) / AXISCM_MU0 * mm;
}

static void blocks_in_series_carry_their_turns(void) {
    begin_model(true);
    const int series = circuit("pair", true, 2);
    draw_solenoid(substance("stack", 100, 0, 0, "<LamFill> = 0.9\n"));
    coil(1.5, 0.5, substance("wire", 7, 0, 3, "<LamType> = 3\n<Sigma> = 58\n"), series, 30);
    coil(3.5, 0.5, 1, series, -10);
    REQUIRE(solve());
    CHECK_CLOSE(current_outside(2.5), -20);
    CHECK_CLOSE(current_outside(1.25), -20 + 45);
    CHECK_CLOSE(current_outside(0.5), 90 * 40);
}

static void blocks_in_parallel_share_the_current(void) {
    begin_model(true);
    const int parallel = circuit("pair", false, 10);
    draw_solenoid(1);
    coil(1.5, 0.5, substance("driven", 1, 0, 4, ""), parallel, 5);
    coil(3.5, 0.5, 1, parallel, 1);
    REQUIRE(solve());
    CHECK_CLOSE(current_outside(2.5), 3);
    CHECK_CLOSE(current_outside(0.5), 10);
}

static void solid_rings_have_their_current_as_one_over_r(void) {
    begin_model(true);
    const int parallel = circuit("pair", false, 10);
    draw_solenoid(1);
    coil(1.5, 0.5, substance("brass", 1, 0, 0, "<Sigma> = 15\n"), parallel, 1);
    coil(3.5, 0.5, substance("copper", 1, 0, 0, "<Sigma> = 60\n"), parallel, 1);
    REQUIRE(solve());
    const double each = 10 / (15 * log(2) + 60 * log(4 / 3.0));
    CHECK_CLOSE(current_outside(3.5), each * 60 * log(4 / 3.5));
    CHECK_CLOSE(current_outside(0.5), 10);
}

/* L = mu0 / length times the integral of (H / H inside)^2 over the section. */
static void a_solid_ring_links_the_flux_of_its_energy(void) {
    begin_model(true);
    draw_solenoid(1);
    coil(1.5, 0.5, substance("copper", 1, 0, 0, "<Sigma> = 58\n"), circuit("ring", true, 3), 1);
    REQUIRE(solve());
    CHECK_CLOSE(linked_flux(), 3 * AXISCM_MU0 * PI * mm * (1.5 / log(2) - 1) / log(2));
}

/* With A = 0 on the outer wall, all the flux returns within it. */
static void flux_does_not_cross_a_wall_of_zero_potential(void) {
    begin_model(true);
    draw_solenoid(1);
    path(boundary("A=0", 0, "A_0", 0), 0, "5 0  5 1");
    coil(1.5, 0.5, 1, circuit("coil", true, 1), 75);
    REQUIRE(solve());
    CHECK_CLOSE(current_outside(4.5), -75 * (7 / 3.0) / 25);
}

/* At the centre of a coil with this section, over mu0 J. */
static double thick_coil(double inner, double outer, double half_length) {
    return half_length * mm * (asinh(outer / half_length) - asinh(inner / half_length));
}

static void an_island_in_a_coil_carries_no_current(void) {
    begin_model(true);
    kelvin_boundary();
    rectangle(0, 2, -2, 6, 2);
    rectangle(0, 3, -1, 5, 1);
    path(0, 0, "2 0  3 0"); /* a bridge to the island */
    coil(2.5, 1, 1, circuit("coil", true, 2), 60);
    block(8, 0, 1, DEFAULT);
    REQUIRE(solve());
    const double density = 120 / (12 * mm * mm);
    CHECK_CLOSE(component_at(0, 0, 2),
                AXISCM_MU0 * density * (thick_coil(2, 6, 2) - thick_coil(3, 5, 1)));
    const double energy = axiscm_field_report(field)->energy;
    CHECK_CLOSE(linked_flux(), energy * quantity_scale(B_ENERGY, file.names.units));
}

static void a_magnetised_ball_has_an_even_field(void) {
    begin_model(true);
    ball(boundary("far", 2, "c0", 1 / (AXISCM_MU0 * 10 * mm)), 0, 0, 10);
    path(0, 0, "0 -10  0 10");
    ball(0, 0, 0, 2);
    magnet(1, 0, substance("magnet", 1.5, 8e5, 0, ""), 270, "");
    block(5, 0, 1, 0);
    REQUIRE(solve());
    CHECK_CLOSE(component_at(1, 0.5, 2), -AXISCM_MU0 * 1.5 * 8e5 * 2 / (2 + 1.5));
}

/* Halbach's sphere has 4/3 of its remanence times the log of its radii's ratio. */
static void a_formula_turns_the_magnetisation(void) {
    begin_model(true);
    kelvin_boundary();
    ball(0, 0, 0, 1);
    ball(0, 0, 0, 2);
    magnet(1.5, 0, substance("magnet", 1, 8e5, 0, ""), 0, "theta + asin(y/R)*180/Pi - 90");
    block(5, 0, 1, DEFAULT);
    REQUIRE(solve());
    CHECK_CLOSE(component_at(0.3, 0.2, 2), AXISCM_MU0 * 8e5 * 4 / 3 * log(2));
}

int main(void) {
    RUN(a_spherical_capacitor_has_layers_and_a_floating_foil);
    RUN(a_shell_that_is_not_meshed_parts_two_chambers);
    RUN(a_charged_cable_has_bare_ends);
    RUN(a_bare_hole_insulates);
    RUN(each_open_boundary_is_open_space);
    RUN(shells_that_are_not_open_space_are_solved_as_drawn);
    RUN(no_charge_goes_to_an_infinity_that_floats);
    RUN(a_disc_is_a_sheet);
    RUN(half_of_a_ball_stands_on_a_symmetry_plane);
    RUN(a_ball_hangs_over_a_conducting_plane);
    RUN(a_point_is_a_ring_of_charge);
    RUN(blocks_in_series_carry_their_turns);
    RUN(blocks_in_parallel_share_the_current);
    RUN(solid_rings_have_their_current_as_one_over_r);
    RUN(a_solid_ring_links_the_flux_of_its_energy);
    RUN(flux_does_not_cross_a_wall_of_zero_potential);
    RUN(an_island_in_a_coil_carries_no_current);
    RUN(a_magnetised_ball_has_an_even_field);
    RUN(a_formula_turns_the_magnetisation);
    problem_file_free(&file);
    return finish();
}
