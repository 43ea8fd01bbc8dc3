/* Every way to give a source gives the same field, and no mode hides between the samples. */
#include "tests/support/manufactured.h"
#include "tests/support/methods.h"

#include <stdlib.h>

static void to_cartesian(const double point[3], double x[3]) {
    x[0] = point[0] * cos(point[1]);
    x[1] = point[0] * sin(point[1]);
    x[2] = point[2];
}

static double cylindrical_div(const double point[3], void *m) {
    double x[3];
    to_cartesian(point, x);
    return manufactured_div(x, m);
}

static void cylindrical_curl(const double point[3], double f[3], void *m) {
    double x[3], v[3];
    to_cartesian(point, x);
    manufactured_curl(x, v, m);
    f[0] = v[0] * cos(point[1]) + v[1] * sin(point[1]);
    f[1] = v[1] * cos(point[1]) - v[0] * sin(point[1]);
    f[2] = v[2];
}

static void div_points(int count, const double *x, double *g, void *m) {
    for (int i = 0; i < count; i++)
        g[i] += manufactured_div(x + 3 * i, m);
}

static void curl_points(int count, const double *x, double *f, void *m) {
    for (int i = 0; i < count; i++)
        manufactured_curl(x + 3 * i, f + 3 * i, m);
}

static void cylindrical_div_points(int count, const double *points, double *g, void *m) {
    for (int i = 0; i < count; i++)
        g[i] += cylindrical_div(points + 3 * i, m);
}

static void cylindrical_curl_points(int count, const double *points, double *f, void *m) {
    for (int i = 0; i < count; i++)
        cylindrical_curl(points + 3 * i, f + 3 * i, m);
}

static axiscm_problem on_coarse_mesh(manufactured *m) {
    axiscm_problem problem = problem_of(m);
    problem.order = order_for_degree(2);
    problem.size = 0.5;
    problem.uniform = 1;
    return problem;
}

static void all_callbacks_give_the_same_field(void) {
    const axiscm_source forms[] = {
        {.div_points = div_points, .curl_points = curl_points},
        {.div = cylindrical_div, .curl = cylindrical_curl, .frame = AXISCM_CYLINDRICAL},
        {.div_points = cylindrical_div_points,
         .curl_points = cylindrical_curl_points,
         .frame = AXISCM_CYLINDRICAL},
        {.div = manufactured_div, .curl = manufactured_curl},
        {.div_mode = manufactured_div_mode, .curl = manufactured_curl, .last_mode = 2},
        {.div = manufactured_div, .curl_mode = manufactured_curl_mode, .last_mode = 2}};
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        manufactured m = {i % 2 ? AXISCM_MAGNETIC : AXISCM_ELECTRIC, FRUSTUM, 0, 2, 0.7, 0};
        axiscm_problem problem = on_coarse_mesh(&m);
        const axiscm_field *reference = solved(&problem);
        CHECK_SMALL(mean_error(reference, manufactured_field, &m), 0.1);
        problem.source = forms[i];
        problem.source.user = &m;
        CHECK_SMALL(worst_difference(solved(&problem), reference), 1e-11);
    }
}

static void tripled(const double x[3], double u[3], const void *field) {
    field_at(x, u, field);
    for (int i = 0; i < 3; i++)
        u[i] *= 3;
}

static void callbacks_add_up(void) {
    manufactured m = {AXISCM_ELECTRIC, FRUSTUM, 0, 2, 0.7, 0};
    axiscm_problem problem = on_coarse_mesh(&m);
    const axiscm_field *single = solved(&problem);
    REQUIRE(single);
    problem.source = (axiscm_source){manufactured_div,
                                     manufactured_curl,
                                     div_points,
                                     curl_points,
                                     manufactured_div_mode,
                                     manufactured_curl_mode,
                                     2,
                                     AXISCM_CARTESIAN,
                                     &m};
    CHECK_SMALL(worst_error(solved(&problem), tripled, single), 1e-11);
}

static void samples_give_the_same_field(void) {
    for (axiscm_kind kind = AXISCM_ELECTRIC; kind <= AXISCM_MAGNETIC; kind++) {
        manufactured m = {kind, TOP_HAT_BODY, 0, 2, 0.7, 0};
        axiscm_problem problem = on_coarse_mesh(&m);
        problem.reusable = 1;
        axiscm_field *field = solved(&problem);
        m.turn = 1;
        const axiscm_field *reference = solved(&problem);
        REQUIRE(field);
        const size_t count = axiscm_field_report(field)->sample_count;
        double *x = calloc(7 * count, sizeof *x);
        REQUIRE(x);
        double *g = x + 3 * count, *f = g + count;
        axiscm_sample_points(field, x);
        div_points((int)count, x, g, &m);
        curl_points((int)count, x, f, &m);

        problem.source.div_mode = NULL;
        problem.samples.div = g;
        CHECK(axiscm_resolve(shared_arena(), field, &problem) == AXISCM_OK);
        CHECK_SMALL(worst_difference(reference, field), 1e-11);
        problem.source.curl_mode = NULL;
        problem.samples.curl = f;
        CHECK(axiscm_resolve(shared_arena(), field, &problem) == AXISCM_OK);
        CHECK_SMALL(worst_difference(reference, field), 1e-11);
        f[count] = NAN;
        CHECK(axiscm_resolve(shared_arena(), field, &problem) == AXISCM_BAD_INPUT);
        CHECK_SMALL(worst_difference(reference, field), 1e-11);
        free(x);
    }
}

/* The field method fits such samples, and the potential method has no way to. */
static void noisy_curl_samples_are_fitted_or_refused_by_name(void) {
    for (axiscm_kind kind = AXISCM_ELECTRIC; kind <= AXISCM_MAGNETIC; kind++) {
        manufactured m = {kind, FRUSTUM, 0, 2, 0.7, 0};
        axiscm_problem problem = on_coarse_mesh(&m);
        problem.reusable = 1;
        axiscm_field *field = solved(&problem), *reference = solved(&problem);
        REQUIRE(field);
        const size_t count = axiscm_field_report(field)->sample_count;
        double *x = calloc(6 * count, sizeof *x);
        REQUIRE(x);
        double *f = x + 3 * count;
        uint64_t seed = 2;
        axiscm_sample_points(field, x);
        curl_points((int)count, x, f, &m);
        for (size_t i = 0; i < 3 * count; i++)
            f[i] *= 1 + 0.1 * (uniform(&seed) - 0.5);
        problem.source.curl_mode = NULL;
        problem.samples.curl = f;

        const axiscm_status status = axiscm_resolve(shared_arena(), field, &problem);
        if (problem.method == AXISCM_FIELD_METHOD) {
            CHECK(status == AXISCM_OK && worst_difference(reference, field) > 1e-6);
            CHECK_SMALL(worst_difference(reference, field), 0.05);
        } else {
            CHECK(status == AXISCM_BAD_INPUT && shared_arena()->culprit.input == AXISCM_INPUT_CURL);
            CHECK_SAYS(shared_arena()->message, "noisy");
            CHECK_SAYS(shared_arena()->message, "AXISCM_FIELD_METHOD");
            CHECK(digest(field) == digest(reference));
        }
        free(x);
    }
}

/* V = r^k (1 - r^2) cos(k theta) sin(pi z), which equally spaced angles can take for mode 0. */
static void pure_mode_field(const double x[3], double u[3], const void *user) {
    const int k = *(const int *)user;
    const double r = hypot(x[0], x[1]), theta = atan2(x[1], x[0]), power = pow(r, k - 1);
    const double radial = -power * (k - (k + 2) * r * r) * cos(k * theta) * sin(PI * x[2]);
    const double around = k * power * (1 - r * r) * sin(k * theta) * sin(PI * x[2]);
    u[0] = radial * cos(theta) - around * sin(theta);
    u[1] = radial * sin(theta) + around * cos(theta);
    u[2] = -PI * r * power * (1 - r * r) * cos(k * theta) * cos(PI * x[2]);
}

static double pure_mode_div(const double point[3], void *user) {
    const int k = *(const int *)user;
    const double r = point[0];
    return pow(r, k) * (4 * (k + 1) + PI * PI * (1 - r * r)) * cos(k * point[1]) *
           sin(PI * point[2]);
}

static const axiscm_field *of_pure_mode(int *k, const char *settings) {
    axiscm_problem problem = pose(ELECTRIC CAN "%s", settings);
    problem.source = (axiscm_source){pure_mode_div, .frame = AXISCM_CYLINDRICAL, .user = k};
    return solved(&problem);
}

/* However coarse the mesh, the field of mode k changes sign over the angle pi / k. */
static void high_modes_are_not_aliased(void) {
    int k = 32;
    CHECK_SMALL(worst_error(of_pure_mode(&k, "tolerance 0.1"), pure_mode_field, &k), 0.1);
    for (; k <= 128; k *= 2) {
        const axiscm_field *field = of_pure_mode(&k, "order 1\nsize 0.3");
        double u[3], v[3];
        REQUIRE(field && axiscm_field_report(field)->mode_count > k);
        CHECK(axiscm_eval_cylindrical(field, (double[]){0.98, 0.3, 0.4}, u) == AXISCM_OK);
        CHECK(axiscm_eval_cylindrical(field, (double[]){0.98, 0.3 + PI / k, 0.4}, v) == AXISCM_OK);
        CHECK(length_of(u) > 1e-3);
        CHECK_SMALL(length_of((double[]){u[0] + v[0], u[1] + v[1], u[2] + v[2]}), 1e-9);
    }
}

static void modes_left_out_do_not_fall_on_those_kept(void) {
    const axiscm_problem plain = pose(ELECTRIC CAN "div 1 + x\nmodes 1\norder 2\nsize 0.5");
    const axiscm_field *reference = solved(&plain);
    for (int k = 4; k <= 64; k *= 2) {
        const axiscm_problem problem =
            pose(ELECTRIC CAN "div 1 + x + r^2 * (cos(%d*theta) + sin(%d*theta))\n"
                              "modes 1\norder 2\nsize 0.5",
                 k, k - 1);
        const axiscm_field *field = solved(&problem);
        REQUIRE(field);
        CHECK_SMALL(worst_difference(field, reference), 1e-10);
        CHECK_NEAR(axiscm_field_report(field)->tail_residual, sqrt(PI / 3), 1e-6);
    }
}

/* Between two symmetry planes, a beam of radius 0.4 and a sheath outside r = 0.7. */
static void beam_field(const double x[3], double u[3], const void *kind) {
    const double r2 = x[0] * x[0] + x[1] * x[1];
    const double scale = r2 <= 0.16 ? 0.5 : (0.08 - fmax(r2 - 0.49, 0)) / r2;
    const bool electric = *(const int *)kind == AXISCM_ELECTRIC;
    u[0] = scale * (electric ? x[0] : -x[1]);
    u[1] = scale * (electric ? x[1] : x[0]);
    u[2] = 0;
}

static void regions_have_sharp_sides_and_add_up(void) {
    for (int kind = 0; kind < 2; kind++) {
        const char *line = kind ? "curl_z" : "div";
        const axiscm_problem problem =
            pose("%s" CAN "%s\ntolerance 1e-6\nregion 0 -1  0.4 -1  0.4 2  0 2\n%s 1\n"
                 "region 0.4 0  1 0  1 1  0.4 1\n%s -2\nregion 0.4 1  0.7 1  0.7 0  0.4 0\n%s 2",
                 kind ? MAGNETIC : ELECTRIC, kind ? "" : "symmetry 0 0 1 0\nsymmetry 0 1 1 1", line,
                 line, line);
        CHECK_SMALL(worst_error(solved(&problem), beam_field, &kind), 1e-6);
    }
}

static double only_in_the_top_hat(const double x[3], void *strays) {
    const double r = hypot(x[0], x[1]), slack = 1e-14;
    *(int *)strays += x[2] < -slack || x[2] > 2 + slack || r > (x[2] > 1 + slack ? 1 : 2) + slack;
    return 1 + x[0];
}

static void curl_only_in_the_top_hat(const double x[3], double f[3], void *strays) {
    f[2] += only_in_the_top_hat(x, strays);
}

static void callbacks_are_called_only_in_the_domain(void) {
    int strays = 0;
    axiscm_problem problem = pose(ELECTRIC TOP_HAT "tolerance 1e-2");
    const axiscm_electrode wall = {2, 0, AXISCM_POTENTIAL, 0, only_in_the_top_hat, &strays};
    problem.source = (axiscm_source){.div = only_in_the_top_hat, .user = &strays};
    problem.electrodes = &wall;
    problem.electrode_count = 1;
    CHECK(solved(&problem) && strays == 0);
    problem = pose(MAGNETIC TOP_HAT "tolerance 1e-2");
    problem.source = (axiscm_source){.curl = curl_only_in_the_top_hat, .user = &strays};
    CHECK(solved(&problem) && strays == 0);
}

int main(void) {
    RUN(all_callbacks_give_the_same_field);
    RUN(callbacks_add_up);
    RUN_BOTH(samples_give_the_same_field);
    RUN_BOTH(noisy_curl_samples_are_fitted_or_refused_by_name);
    RUN(high_modes_are_not_aliased);
    RUN(modes_left_out_do_not_fall_on_those_kept);
    RUN_BOTH(regions_have_sharp_sides_and_add_up);
    RUN_BOTH(callbacks_are_called_only_in_the_domain);
    return finish();
}
