/* Fields that are infinite at an edge or a tip: their residual, intensity and statuses. */
#include "tests/support/manufactured.h"
#include "tests/support/methods.h"

/* A thin disk of radius 1, charged and in a transverse field, on the symmetry plane z = 0. In the
 * oblate spheroidal coordinate xi, which is zero on the disk, and with a = 2 / pi,
 *
 *   V = a arccot xi + 0.2 x (1 - a arccot xi + a xi / (1 + xi^2)) + z^2 (1 + x). */
static dual disk_potential(const double point[3]) {
    dual x[3];
    coordinates(point, x);
    const dual z2 = times(x[2], x[2]);
    const dual q = affine(1, plus(plus(times(x[0], x[0]), times(x[1], x[1])), z2), -1);
    const dual square = blend(1, times(q, q), 4, z2);
    const dual root = chain(square, sqrt(square.value), 0.5 / sqrt(square.value));
    const dual greater = blend(0.5, root, q.value < 0 ? -0.5 : 0.5, q); /* of xi^2, (z / xi)^2 */
    const double s = sqrt(greater.value);
    const dual xi = q.value < 0 ? times(x[2], chain(greater, 1 / s, -0.5 / (s * s * s)))
                                : chain(greater, s, 0.5 / s);
    const double t = xi.value, w = 1 / (1 + t * t), a = 2 / PI;
    const dual charged = chain(xi, 1 - a * atan(t), -a * w);
    const dual polarised = chain(xi, a * (atan(t) + t * w), 2 * a * w * w);
    return plus(blend(1, charged, 0.2, times(x[0], polarised)), times(z2, affine(1, x[0], 1)));
}

static double disk_profile(const double x[3], void *user) {
    (void)user;
    return disk_potential(x).value;
}

static void disk_field(const double x[3], double u[3], const void *user) {
    const dual v = disk_potential(x);
    (void)user;
    for (int i = 0; i < 3; i++)
        u[i] = -v.d[i];
}

static double disk_intensity(double theta) {
    return sqrt(2) / PI * (1 - 0.4 * cos(theta));
}

static axiscm_problem disk_problem(void) {
    static const axiscm_electrode electrodes[] = {{0.5, 0, AXISCM_POTENTIAL, 1, NULL, NULL},
                                                  {2, 1, AXISCM_POTENTIAL, 0, disk_profile, NULL}};
    axiscm_problem problem =
        pose(ELECTRIC "outline 0 0  1 0  2 0  2 1.5  0 1.5\nsymmetry 1 0 2 0\ndiv -2 - 2*x");
    problem.electrodes = electrodes;
    problem.electrode_count = 2;
    return problem;
}

static void the_error_falls_exponentially_with_the_order(void) {
    double error = 1, residual = 1;
    for (int order = 4; order <= 12; order += 4) {
        axiscm_problem problem = disk_problem();
        problem.order = order;
        problem.size = 0.5;
        const axiscm_field *field = solved(&problem);
        REQUIRE(field);
        CHECK_SMALL(worst_error(field, disk_field, NULL), error / 30);
        CHECK_SMALL(axiscm_field_report(field)->residual, residual / 30);
        error = worst_error(field, disk_field, NULL);
        residual = axiscm_field_report(field)->residual;
    }
    CHECK_SMALL(error, 1e-8);
}

static void the_disk_meets_the_tolerance_with_its_potential_and_intensity(void) {
    for (int digits = 3; digits <= 6; digits += 3) {
        axiscm_problem problem = disk_problem();
        problem.tolerance = pow(10, -digits);
        const axiscm_field *field = solved(&problem);
        REQUIRE(field);
        const axiscm_report *report = axiscm_field_report(field);
        CHECK_SMALL(worst_error(field, disk_field, NULL), problem.tolerance);
        REQUIRE(report->edge_count == 1);
        CHECK_NEAR(report->edges[0].exponent, 0.5, 1e-14);
        probes at;
        place_probes(field, &at);
        for (int i = 0; i < at.count; i++) {
            double v, k;
            CHECK(axiscm_eval_potential(field, at.x[i], &v) == AXISCM_OK);
            CHECK_NEAR(v, disk_potential(at.x[i]).value, report->rms * problem.tolerance);
            CHECK(axiscm_eval_intensity(field, 0, i, &k) == AXISCM_OK);
            CHECK_NEAR(k, disk_intensity(i), report->rms * problem.tolerance);
        }
    }
}

/* |curl e|^2 + |div e|^2 around a ring, for the error e; seven angles are exact to mode 3. */
static double error_on_ring(const axiscm_field *field, const manufactured *m, double r, double z) {
    double sum = 0;
    for (int j = 0; j < 7; j++) {
        const double x[3] = {r * cos(2 * PI * j / 7), r * sin(2 * PI * j / 7), z};
        double e[9];
        dual u[3];
        CHECK(axiscm_eval_gradient(field, x, e) == AXISCM_OK);
        manufactured_duals(m, x, u);
        for (int i = 0; i < 9; i++)
            e[i] -= u[i / 3].d[i % 3];
        sum += pow(e[0] + e[4] + e[8], 2) + pow(e[7] - e[5], 2) + pow(e[2] - e[6], 2) +
               pow(e[3] - e[1], 2);
    }
    return 2 * PI * r * sum / 7;
}

/* Polar coordinates about the vertex nearest the edge, with the distance a cube, make the powers
 * of distance^(1/3) smooth. */
static double error_in_triangle(const axiscm_field *field, const manufactured *m, int t) {
    const axiscm_mesh mesh = axiscm_field_report(field)->mesh;
    const int *v = mesh.triangles + 3 * t;
    double point[GAUSS_POINTS], weight[GAUSS_POINTS], sum = 0;
    int apex = 0, power = 1;
    gauss_rule(point, weight);
    for (int i = 0; i < 3; i++)
        if (mesh.rz[2 * v[i]] == 1 && mesh.rz[2 * v[i] + 1] == 1)
            apex = i, power = 3;
    const double *a = mesh.rz + 2 * v[apex], *b = mesh.rz + 2 * v[(apex + 1) % 3];
    const double *c = mesh.rz + 2 * v[(apex + 2) % 3];
    const double jacobian = fabs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
    for (int i = 0; i < GAUSS_POINTS; i++) {
        const double rho = pow(point[i], power), stretch = power * rho / point[i];
        for (int j = 0; j < GAUSS_POINTS; j++)
            sum += weight[i] * weight[j] * jacobian * rho * stretch *
                   error_on_ring(field, m, a[0] + rho * (b[0] + point[j] * (c[0] - b[0]) - a[0]),
                                 a[1] + rho * (b[1] + point[j] * (c[1] - b[1]) - a[1]));
    }
    return sum;
}

static void check_residual(axiscm_kind kind, int mode_count) {
    manufactured m = {kind, TOP_HAT_BODY, 0, 2, 0.7, 0};
    axiscm_problem problem = problem_of(&m);
    problem.order = 3;
    problem.size = 0.6;
    problem.uniform = 1;
    problem.mode_count = mode_count;
    const axiscm_field *field = solved(&problem);
    REQUIRE(field);
    const axiscm_report *report = axiscm_field_report(field);
    double true_error = 0, triangles = 0, modes = report->tail_residual;
    for (int t = 0; t < report->mesh.triangle_count; t++) {
        const double error = sqrt(error_in_triangle(field, &m, t));
        CHECK_NEAR(report->triangle_residual[t] / error, 1, 0.1);
        true_error = hypot(true_error, error);
        triangles = hypot(triangles, report->triangle_residual[t]);
    }
    for (int k = 0; k < mode_count; k++)
        modes = hypot(modes, report->mode_residual[k]);
    CHECK_NEAR(report->residual / true_error, 1, 1e-2);
    CHECK_NEAR(triangles / report->residual, 1, 1e-12);
    CHECK_NEAR(modes / report->residual, 1, 1e-12);
    CHECK((report->tail_residual > 1e-6) == (mode_count < 3));
}

static void the_residual_is_the_error_in_the_energy_norm(void) {
    for (axiscm_kind kind = AXISCM_ELECTRIC; kind <= AXISCM_MAGNETIC; kind++) {
        check_residual(kind, 3);
        check_residual(kind, 2);
    }
}

/* The field very near an edge, in the meridian at theta and in a direction from e_r toward e_z. */
static void scaled_field(const axiscm_field *field, double direction, double theta, double u[3]) {
    const axiscm_edge edge = axiscm_field_report(field)->edges[0];
    const double rho = 1e-12, r = edge.r + (edge.r > 0 ? rho * cos(direction) : 0);
    const double z = edge.z + rho * sin(direction);
    CHECK(axiscm_eval_cylindrical(field, (double[]){r, theta, z}, u) == AXISCM_OK);
    for (int i = 0; i < 3; i++)
        u[i] *= pow(hypot(r - edge.r, z - edge.z), 1 - edge.exponent);
}

static void intensity_is_the_limit_of_the_field_on_any_mesh(void) {
    const char *const outlines[] = {TOP_HAT, "outline 0 0  1 0  1 2  0.6 2  0 1\n",
                                    "outline 0 1  0.6 0  1 0  1 2  0 2\n"};
    for (int i = 0; i < 6; i++) {
        const int kind = i % 2, shape = i / 2;
        axiscm_problem problem = pose("%s%stolerance 1e-3", any_source[kind], outlines[shape]);
        const axiscm_field *field = solved(&problem);
        problem.order = 5;
        problem.size = 0.6;
        const axiscm_field *other = solved(&problem);
        REQUIRE(field && other && axiscm_field_report(field)->edge_count == 1);
        const double rms = axiscm_field_report(field)->rms;
        for (int theta = 0; theta < 6; theta++) {
            double k, k_other, u[3];
            CHECK(axiscm_eval_intensity(field, 0, theta, &k) == AXISCM_OK);
            CHECK(axiscm_eval_intensity(other, 0, theta, &k_other) == AXISCM_OK);
            CHECK_NEAR(k_other, k, 2e-3 * larger(fabs(k), rms));
            scaled_field(field,
                         shape == 0   ? 2 + 0.7 * theta
                         : shape == 1 ? -PI / 2
                                      : PI / 2,
                         theta, u);
            CHECK_NEAR(shape == 0 ? length_of(u) : fabs(u[kind ? 0 : 2]), fabs(k), 5e-3 * rms);
            /* A positive g draws a negative charge to the walls. */
            CHECK(kind == AXISCM_MAGNETIC || shape == 0 || k < 0);
        }
    }
}

static void check_edge(const char *kind, const char *outline, double degrees, double exponent) {
    const axiscm_problem problem = pose("%s%s\norder 1", kind, outline);
    const axiscm_field *field = solved(&problem);
    REQUIRE(field && axiscm_field_report(field)->edge_count == 1);
    CHECK_NEAR(axiscm_field_report(field)->edges[0].angle, degrees * PI / 180, 1e-12);
    CHECK_NEAR(axiscm_field_report(field)->edges[0].exponent, exponent, 1e-9);
}

static void edges_and_tips_have_their_exponents(void) {
    check_edge(ELECTRIC, TOP_HAT, 270, 2. / 3);
    check_edge(MAGNETIC, TOP_HAT "symmetry 2 1 1 1", 270, 1. / 3);
    check_edge(ELECTRIC, "outline 0 1  1 0  1 2  0 2", 135, 0.463098562);
    check_edge(ELECTRIC, "outline 0 -1  1 -1  1 1.7320508075688772  0 0", 150, 0.346183941);
    check_edge(MAGNETIC, "outline 0 0  1.7320508075688772 -1  1 1  0 1", 120, 0.856313255);
}

static void check_status(const axiscm_field *field, double r, double z, axiscm_status wanted) {
    const double x[3] = {0, -r, z};
    double u[3] = {1, 1, 1}, v[3] = {1, 1, 1}, gradient[9] = {1}, potential = 1;
    unsigned char flag;
    CHECK(axiscm_eval(field, x, u) == wanted && (length_of(u) == 0) == (wanted != AXISCM_OK));
    CHECK(axiscm_eval_points(field, 1, x, v, &flag) == (wanted != AXISCM_OK) && flag == wanted);
    CHECK_SMALL(distance_between(u, v), 1e-13 * length_of(u));
    CHECK(axiscm_eval_cylindrical(field, (double[]){r, -PI / 2, z}, v) == wanted);
    CHECK_NEAR(length_of(v), length_of(u), 1e-12 * length_of(u));
    CHECK(axiscm_eval_gradient(field, x, gradient) == wanted);
    CHECK(wanted == AXISCM_OK || gradient[0] == 0);
    /* The potential is finite at an edge. */
    CHECK(axiscm_eval_potential(field, x, &potential) ==
          (wanted == AXISCM_OUTSIDE ? AXISCM_OUTSIDE : AXISCM_OK));
    CHECK(wanted == AXISCM_OK || fabs(potential) < 1e-3);
}

static void points_outside_and_on_edges_have_their_status(void) {
    const axiscm_problem problem =
        pose("%soutline 0 0.5  0.3 0  2 0  2 1  1 1  1 2  0 2\nhole 0.4 1  0.6 1  0.5 1.2\n"
             "order 2",
             any_source[0]);
    const axiscm_field *field = solved(&problem);
    const double outside[][2] = {{1.5, 1.5}, {0.5, 1.1}, {0, 0.4},    {2 + 1e-9, 0.5},
                                 {1, -1e-9}, {1e300, 1}, {1, -1e300}, {HUGE_VAL, 1},
                                 {NAN, 1},   {1, NAN}};
    const double on_walls[][2] = {{2, 0.5},      {2 + 5e-16, 0.5}, {1, -1e-16},   {0, 2 + 5e-16},
                                  {0.1, 1. / 3}, {0.5, 1 + 3e-16}, {1, 1 + 1e-9}, {0, 0.5 + 1e-9}};
    REQUIRE(field);
    for (int i = 0; i < 10; i++)
        check_status(field, outside[i][0], outside[i][1], AXISCM_OUTSIDE);
    for (int i = 0; i < 8; i++)
        check_status(field, on_walls[i][0], on_walls[i][1], AXISCM_OK);
    check_status(field, 1, 1, AXISCM_SINGULAR);
    check_status(field, 0, 0.5, AXISCM_SINGULAR);
    check_status(field, 0.5, 1.2, AXISCM_SINGULAR);
}

static void the_peak_at_an_edge_is_infinite_on_any_mesh(void) {
    for (int order = 0; order <= 3; order += 3) {
        axiscm_problem problem = disk_problem();
        problem.order = order;
        problem.tolerance = 1e-3;
        const axiscm_field *field = solved(&problem);
        axiscm_peak peak;
        REQUIRE(field && axiscm_conductor_peak(field, -1, &peak) == AXISCM_OK);
        CHECK(peak.value == HUGE_VAL && peak.edge == 0);
    }
}

int main(void) {
    RUN_BY(AXISCM_FIELD_METHOD, the_error_falls_exponentially_with_the_order);
    RUN_BOTH(the_disk_meets_the_tolerance_with_its_potential_and_intensity);
    RUN_BOTH(the_residual_is_the_error_in_the_energy_norm);
    RUN_BOTH(intensity_is_the_limit_of_the_field_on_any_mesh);
    RUN_BOTH(the_peak_at_an_edge_is_infinite_on_any_mesh);
    RUN_BOTH(edges_and_tips_have_their_exponents);
    RUN_BOTH(points_outside_and_on_edges_have_their_status);
    return finish();
}
