/* Permanent magnets, and the fluxes, inductances and forces of coils. */
#include "devices.h"

/* Inside, B = 2 b / (m + 2) and mu0 H = -b / (m + 2) for the remanence b. Outside it is a dipole
 * (Jackson, 5.10 and 5.11). */
static void around_magnetised_ball(const double x[3], double u[3], const void *remanence) {
    const double *b = remanence;
    const bool is_inside = length_of(x) < 1;
    for (int i = 0; i < 3; i++)
        u[i] = is_inside ? b[i] / 2 : 0;
    if (!is_inside)
        add_dipole(0.25, b, 0, x, u);
}

static void a_magnetised_ball_is_a_dipole(void) {
    SOLVE(field, MAGNETIC "open\nregion circle 0 0 1\npermeability 2\n"
                          "remanence_x 3\nremanence_z 4\ntolerance 1e-8");
    double h[3];
    CHECK_ERROR(error_in(field, (shell){0, 0.1, 5, PI}, around_magnetised_ball, XYZ(3, 0, 4)),
                1e-8);
    CHECK(axiscm_eval_d_or_h(field, XYZ(0.1, 0.2, 0.3), h) == AXISCM_OK);
    CHECK_ERROR(distance_between(h, XYZ(-0.75, 0, -1)) / 1.25, 1e-8);
    CHECK_RELATIVE(report_of(field)->energy, 2 * PI / 3 * 25 / 4, 1e-8);
}

/* A tube from z = -1 to 1 with the magnetic charge cos theta has minus this H_x on its axis, by
 * Coulomb's law. */
static double charged_tube(double radius, double z) {
    return ((1 - z) / hypot(radius, 1 - z) + (1 + z) / hypot(radius, 1 + z)) / 4;
}

#define RING MAGNETIC "open\nregion 1 -1  2 -1  2 1  1 1\n"

/* Both have the charges -cos theta and cos theta on their walls. Halbach's has -2 cos theta / r
 * between them, whose integral is in closed form. */
static void diametral_and_halbach_rings_have_their_fields(void) {
    SOLVE(diametral, RING "remanence_x 1\ntolerance 1e-3");
    SOLVE(halbach, RING "remanence_r cos(theta)\nremanence_theta sin(theta)\ntolerance 1e-3");
    for (int i = 0; i < 6; i++) {
        const double z = 0.2 * i * i, of_walls = charged_tube(1, z) - charged_tube(2, z);
        const double within = asinh(1 - z) - asinh((1 - z) / 2) + asinh(1 + z) - asinh((1 + z) / 2);
        CHECK_ERROR(error_at(diametral, XYZ(0, 0, z), XYZ(of_walls, 0, 0)), 1e-3);
        CHECK_ERROR(error_at(halbach, XYZ(0, 0, z), XYZ(of_walls + within / 2, 0, 0)), 1e-3);
    }
}

/* Neumann's integral for two coaxial loops, by the midpoint rule, and its slope with distance. */
static void add_loops(double weight, double a, double b, double distance, double sums[2]) {
    enum { STEPS = 24 };
    for (int i = 0; i < STEPS; i++) {
        const double c = cos(PI * (i + 0.5) / STEPS);
        const double square = a * a + b * b + distance * distance - 2 * a * b * c;
        const double term = weight * PI / STEPS * a * b * c / sqrt(square);
        sums[0] += term;
        sums[1] -= term * distance / square;
    }
}

static void two_coils_have_their_mutual_inductance_and_force(void) {
    enum { N = GAUSS_POINTS };
    SOLVE(field, MAGNETIC "open\nforces\ntolerance 1e-4\n"
                          "region 1 0  1.5 0  1.5 0.5  1 0.5\ncurl_theta 4*10*2\nturns 10\n"
                          "region 0.5 1.5  1 1.5  1 2  0.5 2\ncurl_theta 4*7*3\nturns 7");
    double x[N], w[N], sums[2] = {0, 0};
    gauss_rule(x, w);
    for (int n = 0; n < N * N * N * N; n++) {
        const int i = n % N, j = n / N % N, k = n / N / N % N, l = n / N / N / N;
        add_loops(70 * w[i] * w[j] * w[k] * w[l], 1 + x[i] / 2, 0.5 + x[j] / 2,
                  1.5 + (x[k] - x[l]) / 2, sums);
    }
    const axiscm_report *report = report_of(field);
    const double *matrix = report->coil_inductance, *flux = report->coil_flux;
    REQUIRE(report->coil_count == 2 && report->region_count == 2);
    CHECK_RELATIVE(matrix[1], sums[0], 1e-4);
    CHECK_RELATIVE(matrix[2], sums[0], 1e-4);
    CHECK_RELATIVE(report->region_forces[5], 6 * sums[1], 1e-4);
    CHECK_RELATIVE(report->region_forces[2], -6 * sums[1], 1e-4);
    CHECK_RELATIVE(flux[0], 2 * matrix[0] + 3 * matrix[1], 1e-4);
    CHECK_RELATIVE(report->energy, (2 * flux[0] + 3 * flux[1]) / 2, 1e-4);
}

static void a_coil_links_an_applied_field(void) {
    SOLVE(field, RING "turns 3\napplied 1 0 2\ntolerance 1e-3");
    CHECK_RELATIVE(report_of(field)->coil_flux[0], 3 * 2 * PI * 7 / 3, 1e-3);
}

static void a_saddle_coil_in_iron_has_the_inductance_of_its_energy(void) {
    SOLVE(field, MAGNETIC "outline 0 -3  3 -3  3 3  0 3\ntolerance 1e-3\n"
                          "region 1 -1  1.2 -1  1.2 1  1 1\ncoil_current 2\n"
                          "curl_theta -2*z*cos(theta)\ncurl_z (1 - z^2)*sin(theta)/r\n"
                          "region 1.4 -1.3  1.8 -1.3  1.8 1.3  1.4 1.3\npermeability 300");
    const axiscm_report *report = report_of(field);
    CHECK_RELATIVE(2 * report->coil_inductance[0], report->energy, 1e-3);
    CHECK_RELATIVE(report->coil_flux[0], report->energy, 1e-3);
}

/* The winding is the curl of H = (r - 1) (2 - r) (1 - z^2) e_theta, which is all of the field. */
static void a_toroidal_coil_has_the_inductance_of_its_energy(void) {
    SOLVE(field, RING "coil_current 2\npermeability 50\ncurl_r 2*z*(r - 1)*(2 - r)\n"
                      "curl_z (1 - z^2)*(6 - 3*r - 2/r)");
    const double energy = 50 * PI * (1.5 / 30) * (16.0 / 15);
    CHECK_RELATIVE(report_of(field)->energy, energy, 1e-4);
    CHECK_RELATIVE(2 * report_of(field)->coil_inductance[0], energy, 1e-4);
    CHECK_ERROR(error_at(field, XYZ(1.5, 0, 0), XYZ(0, 12.5, 0)), 1e-4);
}

int main(void) {
    RUN(a_magnetised_ball_is_a_dipole);
    RUN(diametral_and_halbach_rings_have_their_fields);
    RUN(two_coils_have_their_mutual_inductance_and_force);
    RUN(a_coil_links_an_applied_field);
    RUN(a_saddle_coil_in_iron_has_the_inductance_of_its_energy);
    RUN(a_toroidal_coil_has_the_inductance_of_its_energy);
    return finish();
}
