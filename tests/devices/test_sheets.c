/* Conductors of no thickness: curved, closed, joined, and in a magnetic field. */
#include "devices.h"

/* The normal field at the middle of a side, or NaN. */
static double normal_field(const axiscm_field *field, int side) {
    double u[3];
    return axiscm_eval_wall(field, side, 0.5, 0, u) == AXISCM_OK ? u[0] : NAN;
}

/* Kelvin's bowl of radius 1 and half angle a has C = 4 (a + sin a). Its outer face has more charge
 * than its inner one, by V / radius everywhere (Maxwell, Treatise, article 181). */
static void a_bowl_has_its_own_charge_on_each_face(void) {
    SOLVE(field, ELECTRIC "open\nsheet 0 -1  arc 120  sqrt(0.75) 0.5\npotential 0 -1  1\n"
                          "tolerance 1e-5");
    const axiscm_report *report = report_of(field);
    double excess = 0;
    for (int side = 0; side < report->side_count; side++)
        if (report->sides[side].wall == AXISCM_CONDUCTOR)
            excess += normal_field(field, side) * (report->sides[side].turn < 0 ? 1 : -1);
    CHECK_RELATIVE(capacitance_of(field, 0, 0), 4 * (2 * PI / 3 + sqrt(0.75)), 1e-5);
    CHECK_RELATIVE(excess, 1, 2e-5);
}

/* A ball of radius 1 within a floating sphere of radius 2. */
static void a_closed_sheet_parts_two_chambers(void) {
    SOLVE(field, ELECTRIC "open\nconductor circle 0 0 1\nsheet circle 0 0 2\n"
                          "potential 0 0  3\ncharge 2 0  8*pi\napplied 1 0 0\ntolerance 1e-5");
    CHECK_RELATIVE(capacitance_of(field, 0, 0), 8 * PI, 1e-5);
    CHECK_RELATIVE(capacitance_of(field, 0, 1), -8 * PI, 1e-5);
    CHECK_RELATIVE(capacitance_of(field, 1, 1), 16 * PI, 1e-5);
    CHECK_RELATIVE(driven_by(field, 1)->potential, 2, 1e-5);
    CHECK_ERROR(error_at(field, XYZ(2 - 1e-9, 0, 0), XYZ(0.5, 0, 0)), 1e-5);
    CHECK_ERROR(error_at(field, XYZ(2 + 1e-9, 0, 0), XYZ(4, 0, 0)), 1e-5);
}

static void a_hollow_ring_equals_a_solid_one(void) {
    SOLVE(hollow, ELECTRIC "open\nsheet circle 2 0 1\npotential 3 0  1");
    SOLVE(solid, ELECTRIC "open\nconductor circle 2 0 1\npotential 3 0  1");
    CHECK_RELATIVE(capacitance_of(hollow, 0, 0), capacitance_of(solid, 0, 0), 1e-4);
    CHECK_ERROR(error_at(hollow, XYZ(2.2, 0, 0.3), XYZ(0, 0, 0)), 1e-4);
}

/* Far from the wall, an aperture of radius a between the fields 1 and 0 has 1 / 2 at its centre,
 * and the potential a / pi (Jackson, 3.13). The rest is of the order of a^3. */
static void a_sheet_may_be_joined_to_a_wall(void) {
    SOLVE(field, ELECTRIC "outline 0 -1  1 -1  1 1  0 1\nsheet 0.01 0  2 0\n"
                          "potential 1 1  max(z, 0)\ntolerance 1e-4");
    CHECK(report_of(field)->conductor_count == 1);
    CHECK_ERROR(error_at(field, XYZ(0, 0, 0), XYZ(0, 0, -0.5)), 1e-4);
    CHECK_RELATIVE(potential_at(field, XYZ(0, 0, 0)), 0.01 / PI, 1e-4);
}

static void sheets_that_cross_are_one_conductor(void) {
    SOLVE(two, ELECTRIC "open\nsheet 0 0  2 0\nsheet 1 -1  1 1\npotential 1 1  1\ntolerance 1e-3");
    SOLVE(three, ELECTRIC "open\nsheet 0 0  1 0  1 1\nsheet 2 0  1 0\nsheet 1 -1  1 0.5\n"
                          "potential 2 0  1\ntolerance 1e-3");
    CHECK(report_of(two)->conductor_count == 1 && report_of(two)->edge_count == 3);
    CHECK(report_of(three)->conductor_count == 1 && report_of(three)->edge_count == 3);
    CHECK_RELATIVE(capacitance_of(two, 0, 0), capacitance_of(three, 0, 0), 1e-3);
}

/* The flow past a disc of radius 1 (Lamb, Hydrodynamics, article 108). A field along the disc is
 * left as it is. */
static void a_disc_turns_a_magnetic_field_aside(void) {
    SOLVE(field, MAGNETIC "open\nsheet 0 0  1 0\napplied 0 1 1\ntolerance 1e-5");
    for (int i = 1; i < 5; i++) {
        const double z = 0.2 * i * i, r = 0.24 * i;
        const double on_axis = 2 / PI * (atan(z) + z / (1 + z * z));
        const double on_face = 2 / PI * r / sqrt(1 - r * r);
        CHECK_ERROR(error_at(field, XYZ(0, 0, z), XYZ(0, 1, on_axis)), 1e-5);
        CHECK_ERROR(error_at(field, XYZ(r, 0, 1e-9), XYZ(-on_face, 1, 0)), 1e-5);
        CHECK_ERROR(error_at(field, XYZ(r, 0, -1e-9), XYZ(on_face, 1, 0)), 1e-5);
    }
    CHECK_RELATIVE(fabs(intensity_of(field, edge_at(field, 1, 0), 0)), sqrt(2) / PI, 1e-5);
}

/* A narrow strip acts as a round wire whose radius is a quarter of its width. */
static void a_strip_may_carry_a_current(void) {
    SOLVE(field, MAGNETIC "open\nsheet 1 -2e-3  1 2e-3\ncurrent 1 0  2");
    CHECK_RELATIVE(report_of(field)->inductance[0], log(8e3) - 2, 1e-4);
    CHECK_RELATIVE(component_at(field, XYZ(0, 0, 0), 2), 1, 1e-4);
}

/* Without the terms for the ring's curvature, each order would gain next to nothing at these edges.
 */
static void edges_on_a_cylinder_converge_fast(void) {
    static const char *const devices[] = {
        MAGNETIC "open\nsheet 1 -1  1 1\napplied 1 0 1\n",
        ELECTRIC "outline 0 -2  1 -2  1 -1  1 1  1 2  0 2\nsymmetry 1 -1  1 1\npotential 1 2  1\n"};
    for (int i = 0; i < COUNT(devices); i++) {
        SOLVE(coarse, "%smethod potential\norder 7", devices[i]);
        SOLVE(fine, "%stolerance 1e-5", devices[i]);
        double u[3];
        REQUIRE(axiscm_eval(fine, XYZ(0.999, 0, 1), u) == AXISCM_OK);
        CHECK_ERROR(error_at(coarse, XYZ(0.999, 0, 1), u), 1e-4);
        CHECK_ERROR(report_of(coarse)->estimate, 2e-3);
    }
}

static void a_rim_without_intensity_has_a_finite_peak(void) {
    SOLVE(field, ELECTRIC "outline 0 1.68  1.59 1.68  1.59 5.0826  0 5.0826\ntolerance 1e-3\n"
                          "sheet 0.795 1.68  arc 41.4  0.56286 2.634\npotential 0 1.68  z - 1.68");
    CHECK_RELATIVE(conductor_peak(field, 0).value, 1, 1e-3);
}

/* Nested spheres, more than are solved for at once. Each gap is a spherical capacitor. */
static void twenty_shells_have_the_matrix_of_their_gaps(void) {
    enum { SHELLS = 20 };
    char text[2000], *end = text;
    for (int i = 1; i < SHELLS; i++)
        end += sprintf(end, "sheet 0 %d  arc 180  0 %d\n", -10 - i, 10 + i);
    SOLVE(field, ELECTRIC "tolerance 1e-2\noutline 0 -30  arc 180  0 30\n%spotential 0 11  1",
          text);
    REQUIRE(report_of(field)->conductor_count == SHELLS);
    for (int i = 0; i < SHELLS; i++) {
        double sum = 0;
        for (int j = 0; j < SHELLS; j++)
            sum += fabs(report_of(field)->capacitance[i * SHELLS + j]);
        const int radius = (int)lround(
            hypot(report_of(field)->conductors[i].r, report_of(field)->conductors[i].z));
        const double gaps =
            (radius > 11) * radius * (radius - 1) + (radius < 30) * radius * (radius + 1);
        CHECK_RELATIVE(sum, 2 * 4 * PI * gaps, 1e-5);
    }
}

static void a_sheet_may_end_a_rounding_error_past_the_axis(void) {
    SOLVE(field, ELECTRIC "tolerance 1e-3\nopen\nsheet -4e-12 0  1 0\npotential 1 0  1");
    CHECK_RELATIVE(capacitance_of(field, 0, 0), 8, 1e-5);
}

int main(void) {
    RUN(twenty_shells_have_the_matrix_of_their_gaps);
    RUN(a_sheet_may_end_a_rounding_error_past_the_axis);
    RUN(a_rim_without_intensity_has_a_finite_peak);
    RUN(edges_on_a_cylinder_converge_fast);
    RUN(a_bowl_has_its_own_charge_on_each_face);
    RUN(a_closed_sheet_parts_two_chambers);
    RUN(a_hollow_ring_equals_a_solid_one);
    RUN(a_sheet_may_be_joined_to_a_wall);
    RUN(sheets_that_cross_are_one_conductor);
    RUN(a_disc_turns_a_magnetic_field_aside);
    RUN(a_strip_may_carry_a_current);
    return finish();
}
