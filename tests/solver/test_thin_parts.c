/* Necks and thin rings. Each has a field that least squares hardly feels, so two coarse solves can
 * agree and both be wrong. The solver must see these parts in the geometry. */
#include "tests/support/check.h"
#include "tests/support/fields.h"
#include "tests/support/oracle.h"

enum { ORACLE_ORDER = 6 }; /* right to about 3e-3, even beside an edge */

/* div u = r^k z cos(k theta) */
static oracle_data source_of_mode(double r, double z, const void *k) {
    return (oracle_data){.g = pow(r, *(const int *)k) * z};
}

typedef struct reference {
    oracle *solution;
    int k;
} reference;

static void reference_field(const double x[3], double u[3], const void *user) {
    const reference *of = user;
    const double r = hypot(x[0], x[1]), theta = atan2(x[1], x[0]);
    double v[3];
    if (!oracle_eval(of->solution, r, x[2], v))
        v[0] = v[1] = v[2] = NAN;
    const double radial = v[0] * cos(of->k * theta), around = v[1] * sin(of->k * theta);
    u[0] = radial * cos(theta) - around * sin(theta);
    u[1] = radial * sin(theta) + around * cos(theta);
    u[2] = v[2] * cos(of->k * theta);
}

static void check_shape(const char *shape, int k, double tolerance) {
    const axiscm_problem problem = pose(
        "%s\nmethod field\ndiv r^%d * z * cos(%d * theta)\ntolerance %g", shape, k, k, tolerance);
    const reference wanted = {
        oracle_solve(&(oracle_problem){&problem, k, source_of_mode, &k, ORACLE_ORDER}), k};
    REQUIRE(wanted.solution);
    const axiscm_arena before = *shared_arena();
    if (!CHECK_SMALL(worst_error(solved(&problem), reference_field, &wanted), tolerance))
        printf("mode %d in\n%s\n", k, shape);
    *shared_arena() = before;
    oracle_free(wanted.solution);
}

static void the_voltage_across_a_neck_is_found(void) {
    check_shape(ELECTRIC "outline 0.5 0  2 0  2 0.8  0.51 1  2 1.2  2 2  0.5 2", 0, 1e-2);
    check_shape(ELECTRIC "outline 0 0  2 0  2 1  1 1  1 2  0 2  0 1.2  0.99 1  0 0.8", 0, 0.1);
}

static void the_voltage_between_a_ring_and_a_close_wall_is_found(void) {
    check_shape(ELECTRIC "outline 0 0  2 0  2 2  0 2\nhole 1 0.8  1.99 1  1 1.2", 0, 0.1);
}

/* In mode 0 the ring's flux is a constraint, so only the other modes can lose its field. */
static void a_current_that_varies_along_a_thin_ring_is_found(void) {
    check_shape(MAGNETIC "outline 0 0  2 0  2 2  0 2\nhole 1 1  1.001 1  1 1.001", 1, 0.1);
}

int main(void) {
    RUN(the_voltage_across_a_neck_is_found);
    RUN(the_voltage_between_a_ring_and_a_close_wall_is_found);
    RUN(a_current_that_varies_along_a_thin_ring_is_found);
    return finish();
}
