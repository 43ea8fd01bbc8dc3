/* Sides that are tangent, or all but: rounded parts that rest on a material, layers that nearly
 * touch, and tips that are flat but for a drawing's last digit. */
#include "devices.h"

/* Rows of r, z, u_r and u_z. */
static double error_against(const axiscm_field *field, const double (*rows)[4], int count) {
    double worst = 0;
    for (int i = 0; i < count; i++)
        worst = larger(
            worst, error_at(field, XYZ(rows[i][0], 0, rows[i][1]), XYZ(rows[i][2], 0, rows[i][3])));
    return worst;
}

/* The values are NGSolve's, at order 11. At the point of the cusp the gas has the sheet's D. */
static void an_electrode_rests_on_a_sheet(void) {
    static const double values[][4] = {{9.3, 1.9, 0.8236119, -9.437679},
                                       {10, 2.03, 5.543888, -29.87435},
                                       {13, 3, 3.204362, -4.105605}};
    SOLVE(field, ELECTRIC "open above 0\ntolerance 1e-5\n"
                          "conductor 0 2  12.5 2 round 3.2  12.5 27 round 1  0 27\n"
                          "potential 0 10  15\nregion 0 0  50 0  50 2  0 2\npermittivity 4");
    CHECK_ERROR(error_against(field, values, COUNT(values)), 1e-5);
    CHECK_RELATIVE(component_at(field, XYZ(9.3001, 0, 2 + 1e-9), 2),
                   4 * component_at(field, XYZ(9.3001, 0, 2 - 1e-9), 2), 2e-5);
}

/* NGSolve's again. The magnet's poles have no jump there, so its field is finite. */
static void a_rounded_magnet_rests_on_iron(void) {
    static const double values[][4] = {{4.7, 0.05, 0.08225559, 1.0755178},
                                       {4.9, 0.02, -0.09210800, 0.39762236},
                                       {4.7, -0.1, -1.2531878, 0.84480356}};
    for (int digits = 2; digits <= 4; digits += 2) {
        SOLVE(field,
              MAGNETIC "open\ntolerance 1e-%d\nregion 0 0  5 0 round 0.3  5 5 round 0.3  0 5\n"
                       "remanence_z 1.2\npermeability 1.05\n"
                       "region 0 -3  20 -3  20 0  0 0\npermeability 1000",
              digits);
        CHECK_ERROR(error_against(field, values, COUNT(values)), pow(10, -digits));
        CHECK(isfinite(material_peak(field, 0).value));
    }
}

/* Its intensity tends to the field at the pole of a ball: V / R, or 3 m / (m + 2) times the applied
 * field. */
static void a_nearly_flat_tip_has_the_field_of_a_ball(void) {
    for (int digits = 3; digits <= 6; digits += 3) {
        SOLVE(metal,
              ELECTRIC "open\ntolerance 1e-%d\nconductor 0 -1 arc 179.99999 0 1\n"
                       "potential 0 0  1",
              digits);
        CHECK_RELATIVE(fabs(intensity_of(metal, 0, 0)), 1, pow(10, -digits));
    }
    SOLVE(rod,
          ELECTRIC "open above 0\nconductor 0 5 arc 89.9999 1 6  1 30  0 30\npotential 0 9  1");
    SOLVE(blunt, ELECTRIC "open above 0\nconductor 0 5 arc 90 1 6  1 30  0 30\npotential 0 9  1");
    CHECK_RELATIVE(fabs(intensity_of(rod, edge_at(rod, 0, 5), 0)),
                   fabs(component_at(blunt, XYZ(0, 0, 5), 2)), 1e-4);
    SOLVE(glass, ELECTRIC "open\napplied 0 0 1\nregion 0 -1 arc 179.9999 0 1\npermittivity 4");
    CHECK_RELATIVE(fabs(intensity_of(glass, 0, 0)), 2, 1e-4);
}

/* Far from the rim the two layers are in series. The slab is a gap too, and must feel that rim. */
static void a_foil_hovers_over_a_slab(void) {
    SOLVE(field, ELECTRIC "outline 0 0  40 0  40 10  0 10\nregion 0 0  20 0  20 1  0 1\n"
                          "permittivity 4\nsheet 0 1.0001  10 1.0001\npotential 0 1.0001  1");
    CHECK_RELATIVE(component_at(field, XYZ(1, 0, 1.00005), 2), -1 / (0.0001 + 0.25), 1e-4);
    CHECK(report_of(field)->mesh.triangle_count < 1500);
}

/* A sheet's far face is not the other side of a gap. The ball changes nothing, and the cap has
 * Kelvin's capacitance 4 R (angle + sin angle). */
static void a_cap_lies_just_within_a_ball(void) {
    SOLVE(field, ELECTRIC "open\nregion circle 0 0 10\npermittivity 1\n"
                          "sheet 0 10 arc -60 8.66 5\npotential 0 10  1");
    CHECK_RELATIVE(capacitance_of(field, 0, 0), 4 * hypot(8.66, 5) * (PI / 3 + sin(PI / 3)), 1e-4);
    CHECK(report_of(field)->mesh.triangle_count < 1500);
}

/* The sheet and the shell under it have one arc, but for the last of six digits. */
static void a_foil_lies_on_a_shell(void) {
    static const char *const ends[] = {"1.29819 -2.24854", "1.298195 -2.2485396981319"};
    double found[2];
    for (int i = 0; i < 2; i++) {
        SOLVE(field,
              ELECTRIC "open\ntolerance 1e-3\n"
                       "region 0 2 arc -90 2 0  2.59639 0 arc 90 0 2.59639\npermittivity 6\n"
                       "sheet 0 2.59639 arc -150 %s\npotential 0 2.59639  1",
              ends[i]);
        found[i] = capacitance_of(field, 0, 0);
    }
    CHECK_RELATIVE(found[0], found[1], 1e-3);
}

int main(void) {
    RUN(a_foil_lies_on_a_shell);
    RUN(a_foil_hovers_over_a_slab);
    RUN(a_cap_lies_just_within_a_ball);
    RUN(an_electrode_rests_on_a_sheet);
    RUN(a_rounded_magnet_rests_on_iron);
    RUN(a_nearly_flat_tip_has_the_field_of_a_ball);
    return finish();
}
