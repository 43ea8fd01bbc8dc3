/* Round conductors and a coil in open space, against closed forms. */
#include "devices.h"

#define FINE "tolerance 1e-8\n"

static void a_ball_has_its_capacitance(void) {
    SOLVE(field, ELECTRIC FINE "open\nconductor circle 0 3 0.7\npotential 0 3  2");
    CHECK_RELATIVE(capacitance_of(field, 0, 0), 4 * PI * 0.7, 1e-8);
    CHECK_RELATIVE(driven_by(field, 0)->charge, 8 * PI * 0.7, 1e-8);
    CHECK_RELATIVE(report_of(field)->energy, 8 * PI * 0.7, 1e-8);
    CHECK_RELATIVE(conductor_peak(field, 0).value, 2 / 0.7, 1e-8);
    CHECK(report_of(field)->edge_count == 0 && conductor_peak(field, 0).edge == -1);
    CHECK_NEAR(report_of(field)->centre, 3, 1e-14);
    CHECK_NEAR(report_of(field)->radius, 0.7, 1e-14);
    /* The integral of |u|^2 out to twice the radius is half of all, in 7 times the ball's volume.
     */
    CHECK_RELATIVE(report_of(field)->rms, 2 / 0.7 * sqrt(3.0 / 14), 1e-6);
}

/* C = 8 a, and each face has the field (2 V / pi) / sqrt(a^2 - r^2) (Jackson, 3.13). */
static void a_disc_has_its_capacitance_faces_and_rim(void) {
    SOLVE(field, ELECTRIC FINE "open\nsheet 0 0  2 0\npotential 1 0  1");
    const axiscm_report *report = report_of(field);
    CHECK_RELATIVE(capacitance_of(field, 0, 0), 16, 1e-8);
    int faces = 0;
    for (int side = 0; side < report->side_count; side++) {
        const axiscm_segment s = report->sides[side].segment;
        if (report->sides[side].wall != AXISCM_CONDUCTOR)
            continue;
        double u[3], worst = 0;
        for (int i = 0; i < 7; i++) {
            const double r = 2 - 2 * pow(0.1, i);
            CHECK(axiscm_eval_wall(field, side, (r - s.r0) / (s.r1 - s.r0), i, u) == AXISCM_OK);
            worst = larger(worst, fabs(u[0] * PI / 2 * sqrt((2 - r) * (2 + r)) - 1));
        }
        CHECK_ERROR(worst, 1e-8);
        faces++;
    }
    REQUIRE(faces == 2 && report->edge_count == 1);
    CHECK_NEAR(report->edges[0].exponent, 0.5, 1e-14);
    CHECK_NEAR(report->edges[0].angle, 2 * PI, 1e-14);
    CHECK_RELATIVE(intensity_of(field, 0, 1), 1 / PI, 1e-8);
    CHECK(conductor_peak(field, 0).value == HUGE_VAL && conductor_peak(field, 0).edge == 0);
}

static void field_of_images(const double x[3], double u[3], const void *user) {
    const images *of = user;
    u[0] = u[1] = u[2] = 0;
    for (int n = 0; n < IMAGES; n++) {
        add_pole(of->q[n], XYZ(0, 0, of->z[n]), x, u);
        add_pole(-of->q[n], XYZ(0, 0, -of->z[n]), x, u);
    }
}

static void a_ball_over_a_plane_has_its_peak_field(void) {
    SOLVE(field, ELECTRIC FINE "open above 0\nconductor circle 0 1.5 1\npotential 0 1.5  1");
    const images of = ball_images(1.5);
    double charge = 0, below[3], on_plane[3];
    for (int n = 0; n < IMAGES; n++)
        charge += 4 * PI * of.q[n];
    field_of_images(XYZ(0, 0, 0.5), below, &of);
    field_of_images(XYZ(0, 0, 0), on_plane, &of);
    const axiscm_peak peak = conductor_peak(field, conductor_of(field, 0));
    CHECK_RELATIVE(capacitance_of(field, 0, 0), charge, 1e-8);
    CHECK_RELATIVE(peak.value, -below[2], 1e-8);
    CHECK_SMALL(hypot(peak.r, peak.z - 0.5), 1e-3);
    CHECK(conductor_peak(field, -1).value == peak.value);
    CHECK_RELATIVE(conductor_peak(field, conductor_of(field, -1)).value, -on_plane[2], 1e-8);
    CHECK_RELATIVE(driven_by(field, -1)->charge, -charge, 1e-8);
    CHECK_ERROR(error_in(field, (shell){1.5, 1, 1.5, PI}, field_of_images, &of), 1e-8);
    CHECK_ERROR(error_in(field, (shell){0, 2.5, 50, PI / 2}, field_of_images, &of), 1e-8);
}

/* 8 c times the sum over all n of Q_(n-1/2)(x) / P_(n-1/2)(x), where x = R / a and c^2 = R^2 - a^2
 * (Smythe, chapter 5). P and Q are Laplace's and Heine's integrals, by the midpoint rule. */
static double toroid_capacitance(double major, double minor) {
    enum { STEPS = 100 };
    const double x = major / minor;
    double sum = 0;
    for (int n = -15; n <= 15; n++) {
        double p = 0, q = 0;
        for (int i = 0; i < STEPS; i++) {
            const double t = PI * (i + 0.5) / STEPS;
            p += pow(x + sqrt(x * x - 1) * cos(t), n - 0.5) / PI;
            q += cos(n * t) / sqrt(2 * (x - cos(t)));
        }
        sum += q / p;
    }
    return 8 * sqrt(major * major - minor * minor) * sum;
}

static void a_toroid_has_its_capacitance(void) {
    SOLVE(field, ELECTRIC FINE "open\nconductor circle 3 0 1\npotential 3 0  1");
    CHECK_RELATIVE(capacitance_of(field, 0, 0), toroid_capacitance(3, 1), 1e-8);
    const axiscm_peak peak = conductor_peak(field, 0);
    CHECK_SMALL(hypot(peak.r - 4, peak.z), 1e-3);
}

static void a_ball_in_an_oblique_field_is_a_dipole(void) {
    SOLVE(field, ELECTRIC FINE "open\nconductor circle 0 0 1\napplied 2 -3 6");
    const polarised_ball ball = {{2, -3, 6}, 1};
    CHECK_ERROR(error_in(field, (shell){0, 1, 6, PI}, around_polarised_ball, &ball), 1e-8);
    const axiscm_peak peak = conductor_peak(field, 0);
    const double x[3] = {peak.r * cos(peak.theta), peak.r * sin(peak.theta), peak.z};
    CHECK_RELATIVE(peak.value, 21, 1e-8);
    CHECK_RELATIVE(fabs(dot(x, ball.applied)), 7, 1e-7);
    CHECK_SMALL(report_of(field)->conductors[0].charge, 1e-7);
}

/* The law of Biot and Savart for a curl of 1 in 1 < r < 2, from the height of the point up to dz.
 */
static double thick_coil_up_to(double dz) {
    return dz / 2 * log((2 + hypot(2, dz)) / (1 + hypot(1, dz)));
}

static void a_thick_coil_has_its_field_on_the_axis(void) {
    SOLVE(field, MAGNETIC FINE "open\nregion 1 -1  2 -1  2 1  1 1\ncurl_theta 1");
    double worst = 0;
    for (int i = 0; i < 40; i++) {
        const double z = 0.25 * i - 2;
        const double u[3] = {0, 0, thick_coil_up_to(1 - z) - thick_coil_up_to(-1 - z)};
        worst = larger(worst, error_at(field, XYZ(0, 0, z), u));
    }
    CHECK_ERROR(worst, 1e-8);
}

int main(void) {
    RUN(a_ball_has_its_capacitance);
    RUN(a_disc_has_its_capacitance_faces_and_rim);
    RUN(a_ball_over_a_plane_has_its_peak_field);
    RUN(a_toroid_has_its_capacitance);
    RUN(a_ball_in_an_oblique_field_is_a_dipole);
    RUN(a_thick_coil_has_its_field_on_the_axis);
    return finish();
}
