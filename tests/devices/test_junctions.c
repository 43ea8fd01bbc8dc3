/* The exponents and intensities of points where materials meet. */
#include "devices.h"

typedef double equation(double exponent, double angle, double m);

/* By bisection, for an equation with one root from 0.05 to 1. */
static double root_of(equation *f, double angle, double m) {
    double low = 0.05, high = 1;
    for (int step = 0; step < 50; step++) {
        const double middle = (low + high) / 2;
        *(f(middle, angle, m) * f(low, angle, m) > 0 ? &low : &high) = middle;
    }
    return low;
}

/* A wedge of this angle on a flat conductor. The potential is a sine from each wall, and it and
 * m times its slope are continuous. */
static double on_conductor(double nu, double angle, double m) {
    const double rest = PI - angle;
    return m * cos(nu * angle) * sin(nu * rest) + sin(nu * angle) * cos(nu * rest);
}

/* On a symmetry wall they are cosines. */
static double on_symmetry_wall(double nu, double angle, double m) {
    return on_conductor(nu, angle, 1 / m);
}

/* P_nu(x), and its slope, by the hypergeometric series in (1 - x) / 2. */
static double legendre(double nu, double x, double *slope) {
    double term = 1, sum = 1;
    *slope = 0;
    for (int k = 1; k < 1000; k++) {
        term *= (k - 1 - nu) * (k + nu) / k / k * (1 - x) / 2;
        sum += term;
        *slope -= k * term / (1 - x);
    }
    return sum;
}

/* A cone of this half angle: the potential is P_nu of the cosine from each end of the axis. */
static double at_cone(double nu, double angle, double m) {
    double inner_slope, outer_slope;
    const double inner = legendre(nu, cos(angle), &inner_slope);
    const double outer = legendre(nu, -cos(angle), &outer_slope);
    return m * inner_slope * outer + inner * outer_slope;
}

static double exponent_at(const axiscm_field *field, double r, double z) {
    return report_of(field)->edges[edge_at(field, r, z)].exponent;
}

/* The largest rho^(1 - exponent) |u| on a small circle around an edge. */
static double intensity_seen(const axiscm_field *field, double r, double z, double theta) {
    const double rho = 1e-10, power = pow(rho, 1 - exponent_at(field, r, z));
    double largest = 0, u[3];
    for (int i = 0; i < 40; i++) {
        const double angle = 2 * PI * (i + 0.5) / 40;
        const double point[3] = {r + rho * cos(angle), theta, z + rho * sin(angle)};
        if (axiscm_eval_cylindrical(field, point, u) == AXISCM_OK)
            largest = larger(largest, power * length_of(u));
    }
    return largest;
}

/* For a right angle, cos(pi nu / 2) = |m - 1| / (2 (m + 1)). The next term is weaker by
 * rho^(2 - 2 nu), which is 1e-5 where the intensity is sampled. */
static void a_square_wedge_has_its_exponent_and_intensity(void) {
    for (int i = 0; i < 2; i++) {
        SOLVE(field, "%s 10\nopen\napplied 1 0 2",
              i ? MAGNETIC "region 0 -1  1 -1  1 1  0 1\npermeability"
                : ELECTRIC "region 0 -1  1 -1  1 1  0 1\npermittivity");
        REQUIRE(report_of(field)->edge_count == 2);
        const int edge = edge_at(field, 1, 1);
        CHECK(report_of(field)->edges[edge].wedges == 2);
        CHECK_RELATIVE(exponent_at(field, 1, 1), 2 / PI * acos(9.0 / 22), 1e-12);
        for (int theta = 0; theta < 3; theta++)
            CHECK_RELATIVE(fabs(intensity_of(field, edge, theta)),
                           intensity_seen(field, 1, 1, theta), 2e-4);
        CHECK(material_peak(field, 0).value == HUGE_VAL && material_peak(field, 0).edge >= 0);
    }
}

/* The spacer's face leaves the floor at 135 degrees through it, and meets the ceiling at 45. */
static void a_triple_junction_is_singular_where_the_gas_is_narrow(void) {
    SOLVE(field, ELECTRIC "outline 0 0  3 0  3 1  0 1\nsymmetry 3 0  3 1\npotential 0 1  1\n"
                          "region 0 0  1 0  2 1  0 1\npermittivity 6");
    REQUIRE(report_of(field)->edge_count == 1);
    CHECK_RELATIVE(exponent_at(field, 1, 0), root_of(on_conductor, 0.75 * PI, 6), 1e-12);
    CHECK_RELATIVE(-intensity_of(field, 0, 0), intensity_seen(field, 1, 0, 0), 2e-4);
    CHECK(conductor_peak(field, conductor_of(field, -1)).value == HUGE_VAL);
    CHECK(isfinite(conductor_peak(field, conductor_of(field, 0)).value));
}

static void a_junction_on_a_symmetry_wall_is_singular_where_the_solid_is_narrow(void) {
    SOLVE(field, ELECTRIC "outline 0 0  2 0  2 4  0 4\nsymmetry 2 0  2 4\npotential 0 4  1\n"
                          "region 0 0  2 0  2 3  0 1\npermittivity 6");
    CHECK_RELATIVE(exponent_at(field, 2, 3), root_of(on_symmetry_wall, PI / 4, 6), 1e-12);
    CHECK_RELATIVE(fabs(intensity_of(field, edge_at(field, 2, 3), 0)),
                   intensity_seen(field, 2, 3, 0), 2e-4);
}

/* The field of a disc has no part across its plane, and so is the same on any substrate. */
static void a_rim_on_an_interface_keeps_its_exponent(void) {
    SOLVE(field, ELECTRIC "outline circle 0 0 3\nsheet 0 0  1 0\npotential 0 0  1\n"
                          "region 0 -3  arc 90  3 0  0 0\npermittivity 9");
    SOLVE(bare, ELECTRIC "outline circle 0 0 3\nsheet 0 0  1 0\npotential 0 0  1");
    CHECK_RELATIVE(exponent_at(field, 1, 0), 0.5, 1e-12);
    CHECK_RELATIVE(intensity_of(field, edge_at(field, 1, 0), 0), intensity_of(bare, 0, 0), 2e-4);
    CHECK_RELATIVE(capacitance_of(field, 0, 0), 5 * capacitance_of(bare, 0, 0), 1e-4);
}

/* Four right angles of m and 1 in turn have tan(pi nu / 4) = 1 / sqrt(m). */
static void a_chequerboard_has_its_exponent(void) {
    SOLVE(field, ELECTRIC "outline 0 0  2 0  2 2  0 2\nsymmetry 2 0  2 2\npotential 0 2  1\n"
                          "region 0 0  1 0  1 1  0 1\npermittivity 9\n"
                          "region 1 1  2 1  2 2  1 2\npermittivity 9");
    const int edge = edge_at(field, 1, 1);
    CHECK(report_of(field)->edges[edge].wedges == 4);
    CHECK_RELATIVE(exponent_at(field, 1, 1), 4 / PI * atan(1.0 / 3), 1e-12);
    CHECK_RELATIVE(fabs(intensity_of(field, edge, 0)), intensity_seen(field, 1, 1, 0), 2e-4);
}

static void a_cone_has_its_exponent_and_intensity(void) {
    SOLVE(field, ELECTRIC "outline 0 -1  1 -1  1 1  0 1\nsymmetry 1 -1  1 1\npotential 0 -1  1\n"
                          "region 0 -1  tan(pi/6) -1  0 0\npermittivity 20");
    const double nu = root_of(at_cone, PI / 6, 20), rho = 1e-9;
    CHECK_RELATIVE(exponent_at(field, 0, 0), nu, 1e-10);
    CHECK_RELATIVE(intensity_of(field, edge_at(field, 0, 0), 0),
                   component_at(field, XYZ(0, 0, rho), 2) * pow(rho, 1 - nu), 2e-4);
}

/* With the exponent 0.2, most of a corner cell's energy is beyond any plain rule. */
static void a_low_exponent_keeps_its_accuracy_in_tiny_cells(void) {
    SOLVE(field, ELECTRIC "outline 1 -1  3 -1  3 1  1 1\npotential 1 -1  r + z\ntolerance 1e-6\n"
                          "region 1 -1  2 -1  2 0  1 0\npermittivity 40\n"
                          "region 2 0  3 0  3 1  2 1\npermittivity 40");
    CHECK(report_of(field)->solves <= 3 && report_of(field)->unknowns < 60000);
}

int main(void) {
    RUN(a_low_exponent_keeps_its_accuracy_in_tiny_cells);
    RUN(a_square_wedge_has_its_exponent_and_intensity);
    RUN(a_triple_junction_is_singular_where_the_gas_is_narrow);
    RUN(a_junction_on_a_symmetry_wall_is_singular_where_the_solid_is_narrow);
    RUN(a_rim_on_an_interface_keeps_its_exponent);
    RUN(a_chequerboard_has_its_exponent);
    RUN(a_cone_has_its_exponent_and_intensity);
    return finish();
}
