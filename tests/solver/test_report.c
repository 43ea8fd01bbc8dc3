/* Places go in and come out in the caller's coordinates, and the report measures the body. */
#include "tests/support/methods.h"

#include <stdlib.h>

/* A top hat with a ring, from z = LIFT to LIFT + 2. Inside, the solver moves it to the origin. */
#define LIFT 1000
#define LIFTED                                                                                     \
    "outline 0 1000  2 1000  2 1001  1 1001  1 1002  0 1002\n"                                     \
    "hole 0.5 1000.5  0.75 1000.5  0.5 1000.75\n"
#define COARSE "order 2\nsize 0.7\nmodes 1\n"

static bool is_in_top_hat(double r, double z) {
    return z >= LIFT && z <= LIFT + 2 && r >= 0 && r <= (z > LIFT + 1 ? 1 : 2);
}

static void the_report_has_the_callers_coordinates(void) {
    const axiscm_problem problem = pose(ELECTRIC LIFTED COARSE "div 1");
    const axiscm_report *report = axiscm_field_report(solved(&problem));
    REQUIRE(report && report->side_count == 9 && report->edge_count == 4);
    REQUIRE(report->conductor_count == 2 && report->mesh.vertex_count >= 9);
    for (int i = 0; i < report->side_count; i++) {
        const axiscm_segment s = report->sides[i].segment;
        CHECK(is_in_top_hat(s.r0, s.z0) && is_in_top_hat(s.r1, s.z1));
    }
    for (int i = 0; i < report->edge_count; i++)
        CHECK(is_in_top_hat(report->edges[i].r, report->edges[i].z));
    for (int i = 0; i < report->conductor_count; i++)
        CHECK(is_in_top_hat(report->conductors[i].r, report->conductors[i].z));
    for (int i = 0; i < report->mesh.vertex_count; i++)
        CHECK(is_in_top_hat(report->mesh.rz[2 * i], report->mesh.rz[2 * i + 1]));
}

static void sample_points_are_in_the_body(void) {
    axiscm_problem problem = pose(ELECTRIC LIFTED COARSE "div 1");
    problem.reusable = 1;
    const axiscm_field *field = solved(&problem);
    REQUIRE(field && axiscm_field_report(field)->sample_count > 0);
    const size_t count = axiscm_field_report(field)->sample_count;
    double(*x)[3] = calloc(count, sizeof *x);
    REQUIRE(x);
    axiscm_sample_points(field, x[0]);
    for (size_t i = 0; i < count; i++)
        CHECK(is_in_top_hat(hypot(x[i][0], x[i][1]), x[i][2]));
    free(x);
}

static void a_particle_moves_with_its_body(void) {
    const char *const format =
        ELECTRIC "outline 0 %d  1 %d  1 %d  0 %d\nparticle 0.1 0.2 %d.3  1\n" COARSE;
    const axiscm_problem low = pose(format, 0, 0, 1, 1, 0);
    const axiscm_problem high = pose(format, LIFT, LIFT, LIFT + 1, LIFT + 1, LIFT);
    double u[3];
    field_at((double[]){0.4, -0.3, 0.8}, u, solved(&low));
    CHECK(length_of(u) > 0.01);
    CHECK_SMALL(error_at(solved(&high), (double[]){0.4, -0.3, LIFT + 0.8}, u), 1e-9);
}

/* A frustum, less a ring whose volume is its area times the path of its centroid. */
static void sloping_walls_enclose_their_volume(void) {
    const axiscm_problem problem =
        pose("outline 0 0  3 0  2 3  0 3\nhole 0.5 1  1.5 1  1 2\n" COARSE);
    const axiscm_report *report = axiscm_field_report(solved(&problem));
    REQUIRE(report);
    CHECK_NEAR(report->volume, PI * (9 + 6 + 4) - 0.5 * 2 * PI, 1e-12);
}

static void check_choice(const char *text, int reusable, axiscm_method wanted) {
    axiscm_problem problem = pose("%s\ntolerance 0.1", text);
    problem.reusable = reusable;
    const axiscm_report *report = axiscm_field_report(solved(&problem));
    if (!CHECK(report && report->method == wanted))
        puts(text);
}

static void the_automatic_method_follows_its_rule(void) {
    const axiscm_problem fine = pose(ELECTRIC TOP_HAT "div 1\ntolerance 1e-7");
    const axiscm_report *report = axiscm_field_report(solved(&fine));
    CHECK(report && report->method == AXISCM_FIELD_METHOD);
    check_choice(ELECTRIC TOP_HAT "div 1", 0, AXISCM_POTENTIAL_METHOD);
    check_choice(ELECTRIC TOP_HAT "div 1", 1, AXISCM_FIELD_METHOD);
    check_choice(ELECTRIC TOP_HAT "div 1\norder 2", 0, AXISCM_FIELD_METHOD);
    check_choice(ELECTRIC TOP_HAT "curl_theta r", 0, AXISCM_FIELD_METHOD);
    check_choice(MAGNETIC TOP_HAT "curl_z 1", 0, AXISCM_FIELD_METHOD);
    check_choice(MAGNETIC "outline 1e-4 0  1 0  1 1  1e-4 1\naxial_current 1", 0,
                 AXISCM_POTENTIAL_METHOD);
}

/* The largest jump at the middle of a side, over max(|u|, rms). */
static double largest_jump(const axiscm_field *field) {
    const axiscm_mesh mesh = axiscm_field_report(field)->mesh;
    double largest = 0;
    for (int i = 0; i < 3 * mesh.triangle_count; i++) {
        const double *a = mesh.rz + 2 * mesh.triangles[i];
        const double *b = mesh.rz + 2 * mesh.triangles[i - i % 3 + (i + 1) % 3];
        double x[2][3], u[2][3];
        for (int side = 0; side < 2; side++) {
            const double step = side ? 1e-9 : -1e-9, r = (a[0] + b[0]) / 2 + step * (b[1] - a[1]);
            x[side][0] = r * cos(i);
            x[side][1] = r * sin(i);
            x[side][2] = (a[1] + b[1]) / 2 - step * (b[0] - a[0]);
        }
        if (axiscm_eval_points(field, 2, x[0], u[0], NULL) == 0)
            largest = larger(largest, error_at(field, x[0], u[1]));
    }
    return largest;
}

static void the_field_jumps_by_no_more_than_twice_the_estimate(void) {
    for (int kind = 0; kind < 2; kind++) {
        const axiscm_problem problem = pose("%s" TOP_HAT "tolerance 1e-2", any_source[kind]);
        const axiscm_field *field = solved(&problem);
        REQUIRE(field);
        const double jump = largest_jump(field), estimate = axiscm_field_report(field)->estimate;
        CHECK(jump > 1e-6);
        CHECK_SMALL(jump, 2 * estimate);
    }
}

int main(void) {
    RUN_BOTH(the_report_has_the_callers_coordinates);
    RUN_BOTH(sample_points_are_in_the_body);
    RUN_BOTH(a_particle_moves_with_its_body);
    RUN_BOTH(sloping_walls_enclose_their_volume);
    RUN(the_automatic_method_follows_its_rule);
    RUN_BY(AXISCM_POTENTIAL_METHOD, the_field_jumps_by_no_more_than_twice_the_estimate);
    return finish();
}
