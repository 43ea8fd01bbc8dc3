/* The oracle judges the library on random shapes, so it is held to closed forms first. */
#include "tests/support/check.h"
#include "tests/support/oracle.h"

static const double pi = 3.14159265358979323846;
static const double can[] = {0, 0, 1, 0, 1, 1, 0, 1};
static const double top_hat[] = {0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2};

/* A function of (r, z) with its gradient and its Laplacian in that plane. */
typedef struct jet {
    double value, r, z, laplacian;
} jet;

static jet times(jet a, jet b) {
    return (jet){a.value * b.value, a.r * b.value + a.value * b.r, a.z * b.value + a.value * b.z,
                 a.laplacian * b.value + 2 * (a.r * b.r + a.z * b.z) + a.value * b.laplacian};
}

/* The field is the gradient of r^k s(r, z) cos(k theta). */
typedef struct closed_form {
    jet (*s)(int k, double r, double z);
    int k;
    double
        disguise; /* w is this times the gradient of r^k exp(z) cos(k theta), which u must lose */
} closed_form;

static void gradient(int k, double r, jet s, double u[3]) {
    const double k_over_r = k == 0 ? 0 : k * pow(r, k - 1);
    u[0] = k_over_r * s.value + pow(r, k) * s.r;
    u[1] = -k_over_r * s.value;
    u[2] = pow(r, k) * s.z;
}

static oracle_data data_of(double r, double z, const void *user) {
    const closed_form *form = user;
    const jet s = form->s(form->k, r, z);
    const double e = form->disguise * exp(z);
    oracle_data data = {.g = r > 0 ? pow(r, form->k) * (s.laplacian + (2 * form->k + 1) * s.r / r)
                                   : 0};
    gradient(form->k, r, (jet){e, 0, e, e}, data.w);
    return data;
}

static jet zero_on_can(int k, double r, double z) {
    (void)k;
    return times((jet){1 - r * r, -2 * r, 0, -2},
                 (jet){sin(pi * z), 0, pi * cos(pi * z), -pi * pi * sin(pi * z)});
}

static jet tangent_to_can(int k, double r, double z) {
    return times((jet){k + 2 - k * r * r, -2 * k * r, 0, -2 * k},
                 (jet){cos(pi * z), 0, -pi * sin(pi * z), -pi * pi * cos(pi * z)});
}

/* rho^(2/3) sin(2 phi / 3) around the edge, times a polynomial that vanishes on the other walls. */
static jet zero_on_top_hat(int k, double r, double z) {
    (void)k;
    const double rho = hypot(r - 1, z - 1), phi = atan2(r - z, 2 - r - z) + 0.75 * pi;
    const double slope = 2 / (3 * cbrt(rho));
    const jet edge = {cbrt(rho * rho) * sin(2 * phi / 3), -slope * cos(phi / 3),
                      -slope * sin(phi / 3), 0};
    /* The factor r^2 keeps the source bounded on the axis. */
    const jet radial = {r * r * (4 - r * r), 8 * r - 4 * r * r * r, 0, 8 - 12 * r * r};
    return times(times(edge, radial), (jet){z * (2 - z), 0, 2 - 2 * z, -2});
}

/* The largest |u_h - u| / max(|u|, rms) at points on the axis, on walls, inside, and near (1, 1).
 */
static double error_of(const axiscm_problem *shape, closed_form form, int order) {
    static const double points[][2] = {{0, 0.3},   {0.4, 0},   {1, 1.5},      {0.2, 0.9},
                                       {0.7, 0.4}, {1, 0.6},   {0.5, 1.7},    {1.8, 0.2},
                                       {0.9, 0.9}, {1.5, 1.0}, {0.999, 0.998}};
    oracle *solution = oracle_solve(&(oracle_problem){shape, form.k, data_of, &form, order});
    if (!solution)
        return INFINITY;
    const double rms = sqrt(oracle_mean_square(solution, 0));
    double worst = 0;
    for (size_t i = 0; i < sizeof points / sizeof *points; i++) {
        const double r = points[i][0], z = points[i][1];
        double u[3], v[3];
        const int inside = oracle_eval(solution, r, z, u);
        CHECK(inside == (shape->outline.rz == top_hat || (r <= 1 && z <= 1)));
        if (!inside)
            continue;
        gradient(form.k, r, form.s(form.k, r, z), v);
        const double error = hypot(hypot(u[0] - v[0], u[1] - v[1]), u[2] - v[2]);
        CHECK(isfinite(error));
        worst = larger(worst, error / larger(hypot(hypot(v[0], v[1]), v[2]), rms));
    }
    oracle_free(solution);
    return worst;
}

static void solves_dirichlet_problems(void) {
    const axiscm_problem shape = {.kind = AXISCM_ELECTRIC, .outline = {can, 4}};
    for (int k = 0; k <= 3; k++)
        CHECK_SMALL(error_of(&shape, (closed_form){zero_on_can, k, 0}, 7), 1e-6);
}

static void solves_neumann_problems_whatever_w(void) {
    const axiscm_problem shape = {.kind = AXISCM_MAGNETIC, .outline = {can, 4}};
    for (int k = 0; k <= 3; k++)
        CHECK_SMALL(error_of(&shape, (closed_form){tangent_to_can, k, 2}, 7), 1e-6);
}

static void resolves_an_edge(void) {
    const axiscm_problem shape = {.kind = AXISCM_ELECTRIC, .outline = {top_hat, 6}};
    CHECK_SMALL(error_of(&shape, (closed_form){zero_on_top_hat, 0, 0}, 7), 1e-4);
    CHECK_SMALL(error_of(&shape, (closed_form){zero_on_top_hat, 1, 0}, 7), 1e-4);
}

/* The gradient of (1 - r^2) sin(pi z) cos(phase) has the mean square (1 + pi^2 / 6) cos^2(phase),
 * and that of r (1 - r^2) sin(pi z) cos(theta - phase) has 1 / 3 + pi^2 / 48. */
static void integrates_the_square(void) {
    const axiscm_problem shape = {.kind = AXISCM_ELECTRIC, .outline = {can, 4}};
    const double wanted[] = {(1 + pi * pi / 6) / 4, 1.0 / 3 + pi * pi / 48};
    for (int k = 0; k <= 1; k++) {
        const closed_form form = {zero_on_can, k, 0};
        oracle *solution = oracle_solve(&(oracle_problem){&shape, k, data_of, &form, 5});
        REQUIRE(solution);
        CHECK_NEAR(oracle_mean_square(solution, pi / 3), wanted[k], 1e-8);
        oracle_free(solution);
    }
}

int main(void) {
    RUN(solves_dirichlet_problems);
    RUN(solves_neumann_problems_whatever_w);
    RUN(resolves_an_edge);
    RUN(integrates_the_square);
    return finish();
}
