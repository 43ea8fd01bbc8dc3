/* The potential method near the limit of double precision. */
#include "tests/support/check.h"
#include "tests/support/fields.h"

static const double tolerance = 1e-9;

/* V = S B in an L-shaped ring. S = r^(-1/2) rho^(2/3) sin(2 phi / 3) is zero on the
 * walls at the edge (2, 1), and B = (1 - (r - 2)^2) (1 - (z - 1)^2) on the others. Both are given
 * as a value and the slopes in r and z. */
static void edge_factors(double r, double z, double s[3], double b[3]) {
    const double x = r - 2, y = z - 1, rho = hypot(x, y), slope = 2 / (3 * cbrt(rho) * sqrt(r));
    const double phi = 0.75 * PI + atan2(x - y, -x - y);
    s[0] = cbrt(rho * rho) * sin(2 * phi / 3) / sqrt(r);
    s[1] = -slope * cos(phi / 3) - s[0] / (2 * r);
    s[2] = -slope * sin(phi / 3);
    b[0] = (1 - x * x) * (1 - y * y);
    b[1] = -2 * x * (1 - y * y);
    b[2] = -2 * y * (1 - x * x);
}

/* Minus the Laplacian of V. That of S is S / (4 r^2). */
static double edge_source(const double x[3], void *user) {
    const double r = hypot(x[0], x[1]), z = x[2];
    double s[3], b[3];
    (void)user;
    edge_factors(r, z, s, b);
    const double of_b = 2 * ((r - 2) * (r - 2) + (z - 1) * (z - 1)) - 4 + b[1] / r;
    return -s[0] * (b[0] / (4 * r * r) + of_b) - 2 * (s[1] * b[1] + s[2] * b[2]);
}

static void edge_field(const double x[3], double u[3], const void *user) {
    const double r = hypot(x[0], x[1]);
    double s[3], b[3];
    (void)user;
    edge_factors(r, x[2], s, b);
    for (int i = 0; i < 2; i++)
        u[i] = -(s[1] * b[0] + s[0] * b[1]) * x[i] / r;
    u[2] = -(s[2] * b[0] + s[0] * b[2]);
}

static void a_singular_field_has_nine_digits(void) {
    axiscm_problem problem =
        pose(ELECTRIC "outline 1 0  3 0  3 1  2 1  2 2  1 2\nmethod potential");
    problem.source.div = edge_source;
    problem.tolerance = tolerance;
    const axiscm_field *field = solved(&problem);
    CHECK_SMALL(worst_error(field, edge_field, NULL), tolerance);
    for (int digits = 4; digits <= 10; digits++) {
        const double x[3] = {2 - pow(10, -digits), 0, 1};
        double u[3];
        edge_field(x, u, NULL);
        CHECK_SMALL(error_at(field, x, u), tolerance);
    }
}

static void line_field(const double x[3], double u[3], const void *user) {
    const double size = 1 / ((x[0] * x[0] + x[1] * x[1]) * log(10));
    (void)user;
    u[0] = size * x[0];
    u[1] = size * x[1];
    u[2] = 0;
}

static void a_coaxial_line_has_nine_digits(void) {
    const axiscm_problem problem =
        pose(ELECTRIC "outline 0.1 0  1 0  1 2  0.1 2\nsymmetry 0.1 0  1 0\nsymmetry 0.1 2  1 2\n"
                      "potential 0.1 1  1\nmethod potential\ntolerance %g",
             tolerance);
    const axiscm_field *field = solved(&problem);
    REQUIRE(field);
    CHECK_SMALL(worst_error(field, line_field, NULL), tolerance);
    CHECK_NEAR(axiscm_field_report(field)->capacitance[0] * log(10) / (4 * PI), 1, tolerance);
}

int main(void) {
    RUN(a_singular_field_has_nine_digits);
    RUN(a_coaxial_line_has_nine_digits);
    return finish();
}
