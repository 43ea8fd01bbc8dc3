/* The paper's check of mode 0, by the dual singular function, on the top hat.
 *
 * With L = Laplacian - 1 / r^2, the magnetic field of a current f_theta is the curl of A e_theta,
 * where -L A = f_theta and A = 0 on the boundary. Near the edge, at r = a, A is like C rho^alpha
 * sin(alpha phi), whose curl is C times the paper's S. P_S solves L P_S = 0, vanishes on the
 * boundary, and is like rho^-alpha sin(alpha phi). Green's formula then gives
 *
 *     (f_theta, P_S) = pi a C.
 *
 * L is the scalar Laplacian of mode 1, so the oracle's Lagrange elements find P_S. */
#include "fixtures.h"
#include "tests/support/oracle.h"

#define ALPHA (2.0 / 3)

/* chi s and L of it, with s = rho^-alpha sin(alpha phi). chi vanishes on the far walls and the
 * axis, and starts like r^(-1/2) at the edge, which keeps L chi s square-integrable. */
static double dual_principal_part(double r, double z, double *l) {
    const double rho = hypot(r - 1, z - 1), phi = 0.75 * PI + atan2(r - z, 2 - r - z);
    const double s = pow(rho, -ALPHA) * sin(ALPHA * phi), slope = ALPHA * pow(rho, -ALPHA - 1);
    const double s_r = -slope * cos((ALPHA + 1) * phi), s_z = -slope * sin((ALPHA + 1) * phi);
    const double a = r * (2 - r) * (3 - r) / 2, a_r = 3 - 5 * r + 1.5 * r * r;
    const double l_a = 4 * r - 7.5, b = z * (2 - z); /* a'' + a' / r - a / r^2 */
    *l = s * (l_a * b - 2 * a) + s_r * (2 * a_r + a / r) * b + 2 * s_z * a * (2 - 2 * z);
    return a * b * s;
}

static oracle_data remainder_data(double r, double z, const void *user) {
    oracle_data data = {0, {0, 0, 0}};
    (void)user;
    dual_principal_part(r, z, &data.g);
    data.g = -data.g;
    return data;
}

/* Two currents, as the real and the imaginary part of one. */
static void current(int k, double r, double z, double f[6], void *user) {
    (void)k, (void)user;
    f[2] = r;
    f[3] = r * r * r * cos(3 * z);
}

typedef struct pairing {
    const oracle *remainder;
    double sum[2];
} pairing;

/* The oracle gives the remainder's gradient, whose theta component is -remainder / r. */
static void add_pairing(const double rz[2], double weight, void *sums) {
    pairing *p = sums;
    double gradient[3], f[6], l;
    CHECK(oracle_eval(p->remainder, rz[0], rz[1], gradient));
    current(0, rz[0], rz[1], f, NULL);
    const double p_s = dual_principal_part(rz[0], rz[1], &l) - rz[0] * gradient[1];
    p->sum[0] += weight * f[2] * p_s;
    p->sum[1] += weight * f[3] * p_s;
}

static void c_0_is_the_current_against_the_dual_function(void) {
    const axiscm_problem dirichlet = {.outline = POLYGON(top_hat)};
    const oracle_problem scalar = {.shape = &dirichlet, .k = 1, .data = remainder_data, .order = 7};
    const axiscm_problem magnetic = {.kind = AXISCM_MAGNETIC,
                                     .outline = POLYGON(top_hat),
                                     .source.curl_mode = current,
                                     .order = 7};
    axiscm_arena arena = fresh_arena();
    axiscm_mode *mode;
    REQUIRE(axiscm_solve_mode(&arena, &magnetic, 0, NULL, &mode) == AXISCM_OK);
    const axiscm_mode_summary *summary = axiscm_mode_report(mode);
    oracle *remainder = oracle_solve(&scalar);
    REQUIRE(remainder);
    pairing p = {remainder, {0, 0}};
    integrate(&summary->mesh, add_pairing, &p);
    oracle_free(remainder);
    CHECK(summary->basis_count == 1 && fabs(p.sum[0]) > 0.1 && fabs(p.sum[1]) > 0.1);
    CHECK_NEAR(summary->coefficients[0], p.sum[0] / PI, 1e-7);
    CHECK_NEAR(summary->coefficients[1], p.sum[1] / PI, 1e-7);
}

int main(void) {
    RUN(c_0_is_the_current_against_the_dual_function);
    return finish();
}
