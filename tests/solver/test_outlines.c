/* The field depends on the body, continuously, and not on how it is drawn or meshed. */
#include "tests/support/methods.h"

static const axiscm_field *coarsely(int kind, const char *outline) {
    const axiscm_problem problem = pose("%s%s\ntolerance 1e-3", any_source[kind], outline);
    return solved(&problem);
}

/* A cone on the floor of a can, whose tip has this aperture in degrees. */
static const axiscm_field *with_tip(int kind, double aperture) {
    char outline[100];
    snprintf(outline, sizeof outline, "outline 0 0  1 %.17g  1 1  0 1",
             1 / tan(aperture * PI / 180));
    return coarsely(kind, outline);
}

/* At 130.71 degrees the electric exponent passes 1/2, and the field leaves H^1. */
static void nothing_jumps_at_the_critical_aperture(void) {
    for (int kind = 0; kind < 2; kind++)
        CHECK_SMALL(bulk_difference(with_tip(kind, 130.7098), with_tip(kind, 130.7100)), 2e-3);
}

/* Moving a vertex by d moves the field in the bulk by a few d. */
static void check_continuity(const char *format, double straight) {
    const double shifts[] = {1e-15, -1e-15, 1e-9, -1e-9, 1e-3, -1e-3};
    char outline[100];
    for (int kind = 0; kind < 2; kind++) {
        snprintf(outline, sizeof outline, format, straight);
        const axiscm_field *reference = coarsely(kind, outline);
        for (int i = 0; i < 6; i++) {
            snprintf(outline, sizeof outline, format, straight + shifts[i]);
            const axiscm_field *field = coarsely(kind, outline);
            const bool is_inside = (shifts[i] < 0);
            if (!CHECK_SMALL(is_inside ? bulk_difference(field, reference)
                                       : bulk_difference(reference, field),
                             2e-3 + 20 * fabs(shifts[i])))
                printf("kind %d, %s\n", kind, outline);
        }
    }
}

static void a_vertex_leaves_a_straight_side_smoothly(void) {
    check_continuity("outline 0 0  1 0  %.17g 0.4  1 1  0 1", 1);
}

static void a_tip_leaves_a_flat_wall_smoothly(void) {
    check_continuity("outline 0 0  1 0  1 1  0 %.17g", 1);
}

static void every_drawing_of_an_outline_gives_its_field(void) {
    const char *const drawings[] = {
        "outline 0 2  1 2  1 1  2 1  2 0  0 0", "outline 1 1  1 2  0 2  0 0  2 0  2 1  1 1",
        "outline -0 0  2 0  2 0  2 0.3  2 1  1 1  1 1.0000000000000002  1 2  1e-17 2  -1e-17 1"};
    for (int kind = 0; kind < 2; kind++) {
        const axiscm_field *reference = coarsely(kind, TOP_HAT);
        for (int i = 0; i < 3; i++) {
            const axiscm_field *field = coarsely(kind, drawings[i]);
            REQUIRE(field);
            const axiscm_report *report = axiscm_field_report(field);
            CHECK_SMALL(worst_difference(field, reference), 2e-3);
            CHECK(report->side_count == 6 && report->edge_count == 1 && report->note[0] == 0);
        }
    }
}

/* The same problem in the coordinates scale x + (0, 0, shift). */
typedef struct placement {
    double scale, shift;
    const axiscm_field *field;
} placement;

static void placed_field(const double x[3], double u[3], const void *user) {
    const placement *p = user;
    field_at((double[]){p->scale * x[0], p->scale * x[1], p->scale * x[2] + p->shift}, u, p->field);
}

static void units_and_origin_do_not_matter(void) {
    placement places[] = {{1, 0, NULL}, {1e-9, 0, NULL}, {1e6, 0, NULL}, {1, 1e6, NULL}};
    for (int kind = 0; kind < 2; kind++) {
        for (placement *p = places; p < places + 4; p++) {
            const double a = p->scale, b = p->shift;
            const double rz[] = {0, b,     2 * a, b,         2 * a, a + b,
                                 a, a + b, a,     2 * a + b, 0,     2 * a + b};
            axiscm_problem problem =
                kind ? pose(MAGNETIC CAN "curl_x (z - %g) / %g^2\ncurl_z 1 / %g", b, a, a)
                     : pose(ELECTRIC CAN "div (1 + x * (z - %g) / %g^2) / %g\n"
                                         "potential %g %g  y * (z - %g) / %g",
                            b, a, a, a, b, b, a);
            problem.outline = (axiscm_polygon){rz, 6};
            problem.tolerance = 1e-4;
            p->field = solved(&problem);
            REQUIRE(p->field);
            CHECK_SMALL(worst_error(places[0].field, placed_field, p), 2e-4);
        }
    }
}

static void wire_field(const double x[3], double u[3], const void *user) {
    const double scale = 1 / (log(1e6) * (x[0] * x[0] + x[1] * x[1]));
    (void)user;
    u[0] = scale * x[0];
    u[1] = scale * x[1];
    u[2] = 0;
}

static void a_thin_wire_is_told_and_never_quietly_wrong(void) {
    axiscm_problem problem =
        pose(ELECTRIC "outline 1e-6 0  1 0  1 1  1e-6 1\nsymmetry 1e-6 0 1 0\n"
                      "symmetry 1e-6 1 1 1\npotential 1e-6 0.5  1\ntolerance 1e-2");
    axiscm_field *field;
    problem.max_unknowns = 30000;
    const axiscm_status status = axiscm_solve(shared_arena(), &problem, &field);
    if (!CHECK(field && (status == AXISCM_OK || status == AXISCM_INACCURATE)))
        puts(shared_arena()->message);
    REQUIRE(field);
    CHECK_SAYS(axiscm_field_report(field)->note, "wire");
    if (status == AXISCM_OK)
        CHECK_SMALL(worst_error(field, wire_field, NULL), 1e-2);
}

/* The field of V = -z - x z. */
static void saddle_field(const double x[3], double u[3], const void *user) {
    (void)user;
    u[0] = x[2];
    u[1] = 0;
    u[2] = x[0] + 1;
}

static void a_wedge_of_a_hundredth_of_a_degree_is_right(void) {
    const double gap = tan(0.01 * PI / 180);
    axiscm_problem problem = pose(ELECTRIC "outline 0 0  2 0  1 %.17g  1 1  0 1\n"
                                           "potential 0 0  -z - x*z\ntolerance 1e-2",
                                  gap);
    problem.max_unknowns = 50000;
    const axiscm_field *field = solved(&problem);
    REQUIRE(field);
    CHECK_SMALL(worst_error(field, saddle_field, NULL), 1e-2);
}

static void structured_and_given_meshes_give_the_field(void) {
    const double rz[] = {0, 0, 1, 0, 2, 0, 0, 1, 1, 1, 2, 1, 0, 2, 1, 2};
    const int triangles[] = {0, 1, 4, 0, 4, 3, 1, 2, 5, 1, 5, 4, 3, 4, 7, 3, 7, 6};
    for (int kind = 0; kind < 2; kind++) {
        const axiscm_field *reference = coarsely(kind, TOP_HAT);
        axiscm_problem problem = pose("%s" TOP_HAT "tolerance 1e-3", any_source[kind]);
        problem.structured = 1;
        CHECK_SMALL(worst_difference(solved(&problem), reference), 2e-3);
        problem.structured = 0;
        problem.mesh = (axiscm_mesh){rz, 8, triangles, 6};
        CHECK_SMALL(worst_difference(solved(&problem), reference), 2e-3);

        problem.uniform = 1;
        const axiscm_field *field = solved(&problem);
        CHECK_SMALL(bulk_difference(field, reference), 0.1);
        problem.no_complement = 1; /* so no triangle is split to part two singular corners */
        field = solved(&problem);
        CHECK(field && axiscm_field_report(field)->mesh.triangle_count == 6);
    }
}

static double graded_size(double r, double z, void *shift) {
    return 0.05 + 0.3 * hypot(r, z - *(double *)shift);
}

static void size_at_bounds_the_mesh_that_triangulate_foretells(void) {
    double shift = 10;
    axiscm_problem problem = pose(ELECTRIC "outline 0 10  1 10  1 11  0 11\npotential 1 10 -z-x*z");
    axiscm_mesh foretold;
    problem.size_at = graded_size;
    problem.user = &shift;
    const axiscm_field *field = solved(&problem);
    REQUIRE(field && axiscm_triangulate(shared_arena(), &problem, &foretold) == AXISCM_OK);
    CHECK_SMALL(worst_error(field, saddle_field, NULL), 1e-8);
    const axiscm_mesh mesh = axiscm_field_report(field)->mesh;
    REQUIRE(mesh.triangle_count == foretold.triangle_count);
    for (int i = 0; i < 3 * mesh.triangle_count; i++) {
        const double *a = mesh.rz + 2 * mesh.triangles[i];
        const double *b = mesh.rz + 2 * mesh.triangles[i - i % 3 + (i + 1) % 3];
        const double *same = foretold.rz + 2 * foretold.triangles[i];
        const double length = hypot(a[0] - b[0], a[1] - b[1]);
        CHECK(a[0] == same[0] && a[1] == same[1]);
        /* The size is taken somewhere in the triangle, so within a side's length of a. */
        CHECK(length <= 1.5 * (graded_size(a[0], a[1], &shift) + 0.3 * length));
    }
}

static void conjugate_gradients_give_the_same_field(void) {
    const char *const outlines[] = {TOP_HAT, RING_IN_CAN};
    for (int i = 0; i < 4; i++) {
        axiscm_problem problem = pose("%s%sorder 3\nsize 0.6", any_source[i % 2], outlines[i / 2]);
        axiscm_field *field = solved(&problem);
        problem.solver = AXISCM_CG;
        CHECK_SMALL(worst_difference(solved(&problem), field), 1e-6);
        problem.max_iterations = 2;
        CHECK(axiscm_solve(shared_arena(), &problem, &field) == AXISCM_NO_CONVERGENCE && !field);
        CHECK_SAYS(shared_arena()->message, "conjugate gradients");
    }
}

/* At a high order e_theta / r is all but in the kernel of the matrix. */
static void conjugate_gradients_bear_a_kernel(void) {
    axiscm_problem problem =
        pose(MAGNETIC "outline 1 0  2 0  2 1  1 1\naxial_current 1\ncurl_z 1\norder 8\nsize 1\n");
    problem.uniform = 1;
    axiscm_field *field = solved(&problem);
    problem.solver = AXISCM_CG;
    CHECK_SMALL(worst_difference(solved(&problem), field), 1e-6);
}

int main(void) {
    RUN_BOTH(nothing_jumps_at_the_critical_aperture);
    RUN_BOTH(a_vertex_leaves_a_straight_side_smoothly);
    RUN_BOTH(a_tip_leaves_a_flat_wall_smoothly);
    RUN(every_drawing_of_an_outline_gives_its_field);
    RUN_BOTH(units_and_origin_do_not_matter);
    RUN_BOTH(a_thin_wire_is_told_and_never_quietly_wrong);
    RUN_BOTH(a_wedge_of_a_hundredth_of_a_degree_is_right);
    RUN_BOTH(structured_and_given_meshes_give_the_field);
    RUN_BOTH(size_at_bounds_the_mesh_that_triangulate_foretells);
    RUN_BOTH(conjugate_gradients_give_the_same_field);
    RUN_BOTH(conjugate_gradients_bear_a_kernel);
    return finish();
}
