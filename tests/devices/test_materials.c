/* Concentric balls of dielectric and of iron, against closed forms. */
#include "devices.h"

static int material_at(const axiscm_field *field, const double x[3]) {
    int material;
    return axiscm_eval_material(field, x, &material) == AXISCM_OK ? material : -2;
}

static double d_or_h_at(const axiscm_field *field, const double x[3], int i) {
    double v[3];
    return axiscm_eval_d_or_h(field, x, v) == AXISCM_OK ? v[i] : NAN;
}

/* The layers are in series: 4 pi / C is the sum of (1 / inner - 1 / outer radius) / m. */
static void a_layered_spherical_capacitor_has_its_figures(void) {
    SOLVE(field, ELECTRIC "outline circle 0 0 4\nconductor circle 0 0 1\npotential 0 0  1\n"
                          "region circle 0 0 3\npermittivity 2\nregion circle 0 0 2\n"
                          "permittivity 5\ntolerance 1e-8");
    const double q = 1 / (1.0 / 10 + 1.0 / 12 + 1.0 / 12);
    CHECK_RELATIVE(capacitance_of(field, 0, 0), 4 * PI * q, 1e-8);
    CHECK_RELATIVE(driven_by(field, 0)->charge, 4 * PI * q, 1e-8);
    CHECK_RELATIVE(report_of(field)->energy, 2 * PI * q, 1e-8);
    CHECK_RELATIVE(report_of(field)->norm2, 4 * PI * q * q * (0.02 + 1.0 / 24 + 1.0 / 12), 1e-8);
    CHECK_RELATIVE(material_peak(field, 1).value, q / 5, 1e-8);
    CHECK_RELATIVE(material_peak(field, 0).value, q / 8, 1e-8);
    CHECK_RELATIVE(material_peak(field, -1).value, q / 9, 1e-8);
    for (int i = 0; i < 3; i++) {
        CHECK(material_at(field, XYZ(0, 1.5 + i, 0)) == 1 - i);
        CHECK_RELATIVE(d_or_h_at(field, XYZ(0, 1.5 + i, 0), 1), q / pow(1.5 + i, 2), 1e-8);
    }
    CHECK(material_at(field, XYZ(0, 0, 0)) == -2);
}

/* Between two plates the field is 2 in the later material and 1 in the earlier, or the reverse. */
static void a_point_on_an_interface_belongs_to_the_later_material(void) {
    static const char *const lower = "region 0 0  1 0  1 1  0 1\npermittivity 2\n";
    static const char *const upper = "region 0 1  1 1  1 2  0 2\npermittivity 4\n";
    for (int swap = 0; swap < 2; swap++) {
        SOLVE(field,
              ELECTRIC "outline 0 0  1 0  1 2  0 2\nsymmetry 1 0  1 2\npotential 0 0  3\n%s%s",
              swap ? upper : lower, swap ? lower : upper);
        for (int i = 0; i <= 8; i++) {
            const double x[3] = {i / 8.0, 0, 1};
            double u[3] = {0, 0, 0};
            CHECK(material_at(field, x) == 1 && axiscm_eval_points(field, 1, x, u, NULL) == 0);
            CHECK_NEAR(component_at(field, x, 2), 1 + swap, 1e-4);
            CHECK_NEAR(u[2], 1 + swap, 1e-4);
        }
        axiscm_peak peak;
        CHECK(axiscm_material_peak(field, -1, &peak) == AXISCM_OUTSIDE);
        CHECK(axiscm_material_peak(field, 2, &peak) == AXISCM_BAD_INPUT);
    }
}

/* A shell of the constant m between the radii `inner` and 1, in a uniform field (Jackson, 5.12).
 * Without a cavity it is the ball of Jackson, 4.4. */
typedef struct thick_shell {
    axiscm_kind kind;
    double inner, m, applied[3];
} thick_shell;

static void around_thick_shell(const double x[3], double u[3], const void *user) {
    const thick_shell *s = user;
    const double m = s->m, cube = pow(s->inner, 3), d = length_of(x);
    const double divisor = (2 * m + 1) * (m + 2) - 2 * cube * (m - 1) * (m - 1);
    const double scale = (s->kind == AXISCM_MAGNETIC ? m : 1) / divisor;
    double uniform_part = 1, dipole = (2 * m + 1) * (m - 1) * (1 - cube) / divisor;
    if (d < 1) {
        uniform_part = d < s->inner ? 9 * m / divisor : 3 * (2 * m + 1) * scale;
        dipole = d < s->inner ? 0 : -3 * (m - 1) * cube * scale;
    }
    for (int i = 0; i < 3; i++)
        u[i] = uniform_part * s->applied[i];
    add_dipole(dipole, s->applied, 0, x, u);
}

static void check_thick_shell(thick_shell s, double tolerance) {
    const bool electric = s.kind == AXISCM_ELECTRIC;
    SOLVE(field,
          "%sopen\napplied %g %g %g\ntolerance %g\n"
          "region 0 -1  arc 180  0 1  0 %.17g  arc -180  0 %.17g\n%s %g",
          electric ? ELECTRIC : MAGNETIC, s.applied[0], s.applied[1], s.applied[2], tolerance,
          s.inner, -s.inner, electric ? "permittivity" : "permeability", s.m);
    const shell in_cavity = {0, 0.01, s.inner - 1e-9, PI}, outside = {0, 1 + 1e-9, 5, PI};
    const shell in_wall = {0, s.inner + 1e-9, 1 - 1e-9, PI};
    CHECK_ERROR(error_in(field, in_cavity, around_thick_shell, &s), tolerance);
    CHECK_ERROR(error_in(field, in_wall, around_thick_shell, &s), tolerance);
    CHECK_ERROR(error_in(field, outside, around_thick_shell, &s), tolerance);
}

static void a_dielectric_ball_has_a_uniform_field(void) {
    SOLVE(field,
          ELECTRIC "open\napplied 3 0 4\nregion circle 0 0 1\npermittivity 4\ntolerance 1e-8");
    const thick_shell ball = {AXISCM_ELECTRIC, 0, 4, {3, 0, 4}};
    CHECK_ERROR(error_in(field, (shell){0, 0.1, 5, PI}, around_thick_shell, &ball), 1e-8);
    CHECK_RELATIVE(material_peak(field, 0).value, 2.5, 1e-8);
    CHECK_RELATIVE(material_peak(field, -1).value, 10, 1e-8);
    for (int i = 0; i < SHELL_POINTS; i++) {
        double x[3];
        shell_point((shell){0, 1, 1, PI}, i, x);
        CHECK(material_at(field, x) == 0 && error_at(field, x, XYZ(1.5, 0, 2)) < 1e-8);
    }
}

static void a_permeable_shell_shields_its_cavity(void) {
    check_thick_shell((thick_shell){AXISCM_MAGNETIC, 0.8, 1000, {1, 2, 2}}, 1e-8);
}

static void a_contrast_of_a_million_costs_no_accuracy(void) {
    for (int i = 0; i < 4; i++)
        check_thick_shell((thick_shell){i / 2, 0.7, i % 2 ? 1e6 : 1e-6, {1, 0, 1}}, 1e-5);
}

static void a_foil_may_be_a_ten_thousandth_thick(void) {
    check_thick_shell((thick_shell){AXISCM_MAGNETIC, 0.9999, 2e4, {1, 0, 1}}, 1e-4);
}

static void a_coating_may_be_a_ten_thousandth_thick(void) {
    SOLVE(field, ELECTRIC "open\nconductor circle 0 0 1\npotential 0 0  1\n"
                          "region circle 0 0 1.0001\npermittivity 3\ntolerance 1e-6");
    const double q = 1 / ((1 - 1 / 1.0001) / 3 + 1 / 1.0001);
    CHECK_RELATIVE(capacitance_of(field, 0, 0), 4 * PI * q, 1e-6);
    CHECK_RELATIVE(conductor_peak(field, 0).value, q / 3, 1e-6);
    CHECK_RELATIVE(material_peak(field, -1).value, q / (1.0001 * 1.0001), 1e-6);
}

/* A bubble in oil has the field 3 m / (2 m + 1), with m that of the oil. */
static void a_material_may_fill_all_of_space(void) {
    SOLVE(bubble,
          ELECTRIC "open\npermittivity 2\napplied 1 0 1\nregion circle 0 0 1\npermittivity 1");
    CHECK_ERROR(error_at(bubble, XYZ(0.3, 0, 0), XYZ(1.2, 0, 1.2)), 1e-4);
    CHECK(material_at(bubble, XYZ(100, 0, 0)) == 0);
    CHECK_RELATIVE(d_or_h_at(bubble, XYZ(100, 0, 0), 0), 2, 1e-4);
    SOLVE(ball, ELECTRIC "open\npermittivity 2\nconductor circle 0 0 1\ncharge 0 0  8*pi");
    CHECK_RELATIVE(driven_by(ball, 0)->potential, 1, 1e-4);
    CHECK_RELATIVE(report_of(ball)->energy, 4 * PI, 1e-4);
    CHECK_RELATIVE(component_at(ball, XYZ(10, 0, 0), 0), 0.01, 1e-4);
    SOLVE(iron,
          MAGNETIC "open\npermeability 2\napplied 1 0 1\nregion circle 0 0 1\npermeability 1");
    CHECK_ERROR(error_at(iron, XYZ(0.3, 0, 0), XYZ(0.6, 0, 0.6)), 1e-4);
    CHECK_RELATIVE(d_or_h_at(iron, XYZ(0, 0, 100), 2), 0.5, 1e-4);
}

int main(void) {
    RUN(a_layered_spherical_capacitor_has_its_figures);
    RUN(a_point_on_an_interface_belongs_to_the_later_material);
    RUN(a_dielectric_ball_has_a_uniform_field);
    RUN(a_permeable_shell_shields_its_cavity);
    RUN(a_contrast_of_a_million_costs_no_accuracy);
    RUN(a_foil_may_be_a_ten_thousandth_thick);
    RUN(a_coating_may_be_a_ten_thousandth_thick);
    RUN(a_material_may_fill_all_of_space);
    return finish();
}
