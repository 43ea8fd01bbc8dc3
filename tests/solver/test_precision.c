/* The potential method near the limit of double precision. */
#include "tests/support/check.h"
#include "tests/support/manufactured.h"

static const double tolerance = 1e-9;

static void check_singular_field(axiscm_kind kind) {
    manufactured m = {kind, TOP_HAT_BODY, 0, 1, 0, 0};
    axiscm_problem problem = problem_of(&m);
    problem.method = AXISCM_POTENTIAL_METHOD;
    problem.tolerance = tolerance;
    const axiscm_arena before = *shared_arena();
    CHECK_SMALL(worst_error(solved(&problem), manufactured_field, &m), tolerance);
    *shared_arena() = before;
}

static void a_singular_electric_field_has_nine_digits(void) {
    check_singular_field(AXISCM_ELECTRIC);
}

static void a_singular_magnetic_field_has_nine_digits(void) {
    check_singular_field(AXISCM_MAGNETIC);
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
    RUN(a_singular_electric_field_has_nine_digits);
    RUN(a_singular_magnetic_field_has_nine_digits);
    RUN(a_coaxial_line_has_nine_digits);
    return finish();
}
