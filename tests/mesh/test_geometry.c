/* Outlines as people write them give one clean geometry, and bad ones a refusal that says why. */
#include "axiscm_impl/mesh/mesh.h"
#include "invariants.h"

static const double box[] = {0, 0, 4, 0, 4, 4, 0, 4};

static axiscm_status with_holes(axiscm_polygon first, axiscm_polygon second) {
    const axiscm_polygon holes[] = {first, second};
    return triangulate(&(axiscm_problem){
        .outline = POLYGON(box), .holes = holes, .hole_count = second.rz ? 2 : 1});
}

static axiscm_status with_hole(axiscm_polygon hole) {
    return with_holes(hole, (axiscm_polygon){NULL, 0});
}

static axiscm_status with_symmetry(axiscm_polygon polygon, axiscm_segment segment) {
    return triangulate(
        &(axiscm_problem){.outline = polygon, .symmetry = &segment, .symmetry_count = 1});
}

static axiscm_status with_region(axiscm_polygon polygon) {
    const axiscm_region region = {.polygon = polygon};
    return triangulate(
        &(axiscm_problem){.outline = POLYGON(box), .regions = &region, .region_count = 1});
}

static void check_culprit(axiscm_input input, int index, int vertex) {
    CHECK(arena.culprit.input == input);
    CHECK(arena.culprit.index == index);
    CHECK(arena.culprit.vertex == vertex);
}

static void check_is_top_hat(axiscm_status status, double scale, double shift) {
    REQUIRE(status == AXISCM_OK && geometry.vertex_count == 6);
    for (int v = 0; v < 6; v++) {
        const double *p = point(geometry.rz, v);
        CHECK_NEAR(p[0], scale * top_hat[2 * v], geometry.slack);
        CHECK_NEAR(p[1] + (geometry.z_origin - shift), scale * top_hat[2 * v + 1], geometry.slack);
        CHECK(geometry.wall[v] == (v == 5 ? AXISCM_AXIS : AXISCM_CONDUCTOR));
        CHECK(geometry.next[v] == (v + 1) % 6 && geometry.previous[v] == (v + 5) % 6);
    }
    CHECK(geometry.rz[0] == 0 && !signbit(geometry.rz[0]) && geometry.rz[10] == 0);
    CHECK_NEAR(geometry.area, 3 * scale * scale, 8 * scale * geometry.slack);
    CHECK_NEAR(geometry.extent, 2 * scale, geometry.slack);
    CHECK(coarse.triangle_count == 4);
}

/* Kettner's grid of points an ulp apart beside a diagonal, where rounded arithmetic fails. */
static void orientation_is_exact(void) {
    const double b[2] = {12, 12}, c[2] = {24, 24}, ulp = DBL_EPSILON / 2;
    for (int i = 0; i < 64; i++) {
        for (int j = 0; j < 64; j++) {
            const double a[2] = {0.5 + i * ulp, 0.5 + j * ulp}, wanted = 12 * (j - i) * ulp;
            CHECK_NEAR(axm_orient(a, b, c), wanted, 1e-10 * fabs(wanted));
            CHECK_NEAR(axm_orient(b, c, a), wanted, 1e-10 * fabs(wanted));
        }
    }
    /* Cassini's identity: neighbouring pairs of Fibonacci numbers span an area of one. */
    double p[2] = {1, 1};
    for (int n = 0; n < 70; n++) {
        const double q[2] = {p[1], p[0] + p[1]}, origin[2] = {0, 0};
        CHECK(axm_orient(p, q, origin) == (n % 2 ? -1 : 1));
        memcpy(p, q, sizeof p);
    }
}

static void distances_and_containment(void) {
    const double a[2] = {1, 1}, b[2] = {4, 5};
    CHECK_NEAR(axm_segment_distance((double[]){6.5, 0}, a, b), 5, 1e-15);
    CHECK_NEAR(axm_segment_distance((double[]){1, -1}, a, b), 2, 1e-15);
    CHECK_NEAR(axm_segment_distance((double[]){7, 9}, a, b), 5, 1e-15);
    CHECK_NEAR(axm_segment_distance(b, a, a), 5, 1e-15);
    REQUIRE(triangulate(&(axiscm_problem){.outline = POLYGON(top_hat)}) == AXISCM_OK);
    CHECK(axm_domain_holds(&geometry, (const double[]){0.5, 1}));
    CHECK(!axm_domain_holds(&geometry, (const double[]){-0.5, 1}));
    CHECK(!axm_domain_holds(&geometry, (const double[]){1.5, 1.5}));
}

static void every_listing_gives_the_same_corners(void) {
    static const double messy[] = {-0.0, 0,         0.3,       0,   2,         0,   2, 0,    2,
                                   1,    2 + 1e-13, 1 - 1e-13, 1.7, 1 + 1e-15, 1,   1, 1,    1.1,
                                   1,    2,         1e-17,     2,   -1e-17,    0.7, 0, 1e-14};
    static const double scales[] = {1, 1e-9, 1e6, 1, 0.1, 1e-25, 1e25};
    static const double shifts[] = {0, 0, 0, 1e6, -1e6, 0, 0};
    const int n = COUNT(messy) / 2;
    for (int trial = 0; trial < 4 * n * COUNT(scales); trial++) {
        const int start = trial % n, backward = trial / n % 2, closed = trial / n / 2 % 2;
        const double scale = scales[trial / n / 4], shift = shifts[trial / n / 4];
        double rz[COUNT(messy) + 2];
        for (int i = 0; i <= n; i++) {
            const double *p = point(messy, (start + (backward ? n - i : i)) % n);
            rz[2 * i] = scale * p[0];
            rz[2 * i + 1] = scale * p[1] + shift;
        }
        check_is_top_hat(outline((axiscm_polygon){rz, n + closed}), scale, shift);
        CHECK((geometry.z_origin == 0) == (shift == 0));
    }
}

static void slight_bends(void) {
    for (int sign = -1; sign <= 1; sign += 2) {
        REQUIRE(outline(RZ(0, 0, 1, 0, 1 + sign * 1e-15, 0.5, 1, 1, 0, 1)) == AXISCM_OK);
        CHECK(geometry.vertex_count == 4);
        REQUIRE(outline(RZ(0, 0, 1, 0, 1 + sign * 1e-9, 0.5, 1, 1, 0, 1)) == AXISCM_OK);
        CHECK(geometry.vertex_count == 5 && coarse.triangle_count <= 6);
    }
}

/* Each vertex is within 1e-13 of its neighbours' chord, but the arc is 1e-8 high. */
static void a_shallow_arc_stays_curved(void) {
    enum { FACETS = 1000 };
    static double rz[2 * (FACETS + 3)] = {0, 1, 0, 0};
    for (int i = 0; i <= FACETS; i++) {
        const double z = (double)i / FACETS;
        rz[4 + 2 * i] = 1 + 4e-8 * z * (1 - z);
        rz[5 + 2 * i] = z;
    }
    REQUIRE(outline(POLYGON(rz)) == AXISCM_OK);
    CHECK_NEAR(geometry.area, 1 + 4e-8 / 6, geometry.slack);
    CHECK(geometry.vertex_count < FACETS / 2);
}

static void a_thin_wire_is_a_wall(void) {
    REQUIRE(outline(RZ(1e-6, 0, 1, 0, 1, 1, 1e-6, 1)) == AXISCM_OK);
    CHECK(geometry.rz[0] == 1e-6 && geometry.wall[3] == AXISCM_CONDUCTOR);
}

static void holes_run_clockwise_after_the_outline(void) {
    REQUIRE(with_holes(RZ(2, 1, 2, 2, 1, 2, 1, 1), RZ(3, 3, 3.5, 3, 3, 2)) == AXISCM_OK);
    const double wanted[] = {0, 0, 4, 0, 4, 4, 0, 4, 1, 1, 1, 2, 2, 2, 2, 1, 3, 2, 3, 3, 3.5, 3};
    REQUIRE(geometry.vertex_count == 11 && geometry.loop_count == 3);
    for (int i = 0; i < COUNT(wanted); i++)
        CHECK(geometry.rz[i] == wanted[i]);
    CHECK(geometry.loop[7] == 1 && geometry.loop[8] == 2 && geometry.next[7] == 4);
    CHECK(geometry.area == 14.75);
}

static void symmetry_walls(void) {
    const axiscm_polygon split = RZ(0, 0, 1, 0, 1, 1, 1, 2, 1, 3, 1, 4, 0, 4);
    const axiscm_segment ways[] = {{1, 1, 1, 3}, {1, 3 + 1e-14, 1 - 1e-14, 1}};
    for (int i = 0; i < 2; i++) {
        REQUIRE(with_symmetry(split, ways[i]) == AXISCM_OK && geometry.vertex_count == 6);
        CHECK(geometry.rz[5] == 1 && geometry.rz[7] == 3);
        for (int v = 0; v < 5; v++)
            CHECK(geometry.wall[v] == (v == 2 ? AXISCM_SYMMETRY : AXISCM_CONDUCTOR));
    }
    const axiscm_segment halves[] = {{1, 0, 1, 2}, {1, 4, 1, 1}, {2, 2, 0.5, 2}};
    axiscm_problem problem = {.outline = split, .symmetry = halves, .symmetry_count = 2};
    REQUIRE(triangulate(&problem) == AXISCM_OK);
    CHECK(geometry.vertex_count == 4 && geometry.wall[1] == AXISCM_SYMMETRY);
    problem.symmetry_count = 3;
    CHECK(triangulate(&problem) == AXISCM_BAD_INPUT);
    CHECK_SAYS(arena.message,
               "symmetry wall 3, from (2, 2) to (0.5, 2), does not start at a vertex");
    check_culprit(AXISCM_INPUT_SYMMETRY, 2, -1);

    CHECK_REFUSED(with_symmetry(split, (axiscm_segment){1, 1, 1, 1.5}), "does not end at a vertex");
    CHECK_REFUSED(with_symmetry(split, (axiscm_segment){NAN, 1, 1, 2}), "does not start");
    CHECK_REFUSED(with_symmetry(split, (axiscm_segment){1, 1, 1, 1}), "has no length");
    CHECK_REFUSED(with_symmetry(split, (axiscm_segment){0, 0, 0, 4}), "on the axis");
    CHECK_REFUSED(with_symmetry(split, (axiscm_segment){0, 0, 1, 1}), "not a straight stretch");
}

static void bad_numbers_are_refused(void) {
    axiscm_problem problem = {.outline = POLYGON(box), .hole_count = -1};
    CHECK_REFUSED(triangulate(&problem), "number of holes is -1");
    problem = (axiscm_problem){.outline = POLYGON(box), .region_count = 1};
    CHECK_REFUSED(triangulate(&problem), "regions is 1, but their array is NULL");
    problem = (axiscm_problem){.outline = POLYGON(box), .symmetry_count = INT_MAX};
    CHECK_REFUSED(triangulate(&problem), "number of symmetry walls");
    CHECK_REFUSED(outline((axiscm_polygon){NULL, 4}), "NULL");
    CHECK_REFUSED(outline((axiscm_polygon){box, 2}), "at least 3 vertices, and has 2");
    CHECK_REFUSED(outline((axiscm_polygon){box, -4}), "at least 3 vertices");
    CHECK_REFUSED(with_hole((axiscm_polygon){box, AXISCM_MAX_VERTICES - 3}), "limit of 100000");
    CHECK_REFUSED(outline(RZ(0, 0, 1, 0, 1, NAN, 0, 1)),
                  "vertex 3 (1, NaN) of the outline is not finite");
    check_culprit(AXISCM_INPUT_OUTLINE, -1, 2);
    CHECK_REFUSED(with_region(RZ(0, 0, INFINITY, 0, 1, 1)), "vertex 2 (infinity, 0) of region 1");
    check_culprit(AXISCM_INPUT_REGION, 0, 1);
    CHECK_REFUSED(outline(RZ(0, 0, 1e31, 0, 0, 1e31)), "larger unit");
    CHECK_REFUSED(outline(RZ(0, 0, 1e-31, 0, 0, 1e-31)), "smaller unit");
    CHECK_REFUSED(outline(RZ(0, 1e15, 1, 1e15, 0, 1e15 + 1)), "rounding");
}

static void bad_outlines_are_refused(void) {
    CHECK_REFUSED(outline(RZ(0, 0, 0, 1, -0.5, 1, 1, 2, 1, 0)),
                  "vertex 3 (-0.5, 1) of the outline has r < 0");
    check_culprit(AXISCM_INPUT_OUTLINE, -1, 2);
    CHECK_REFUSED(outline(RZ(1, 1, 1, 1, 1, 1)), "no area");
    CHECK_REFUSED(outline(RZ(1, 1, 2, 2, 4, 4, 3, 3)), "no area");
    CHECK_REFUSED(outline(RZ(1, 0, 2, 1, 2, 0, 1, 1)), "crosses");
    CHECK_SAYS(arena.message, "side from vertex 1 (1, 0) of the outline");
    CHECK_SAYS(arena.message, "side from vertex 3 (2, 0) of the outline");
    CHECK_REFUSED(outline(RZ(1, 1e6, 0, 1e6 + 1, 1, 1e6 + 2)), "single point, vertex 2 (0, 1e6)");
    check_culprit(AXISCM_INPUT_OUTLINE, -1, 1);
    CHECK_REFUSED(outline(RZ(0, 0, 2, 0, 2, 1, 1, 1, 2, 1, 2, 2, 0, 2)), "slit");
    CHECK_SAYS(arena.message, "(2, 1)");
    CHECK_REFUSED(outline(RZ(0, 0, 2, 0, 2, 1, 1, 1, 1.5, 1, 2, 2, 0, 2)),
                  "vertex 5 (1.5, 1) of the outline touches");
    CHECK_REFUSED(outline(RZ(0, 0, 2, 0, 2, 2, 1, 1e-13, 0, 2)),
                  "vertex 4 (1, 1e-13) of the outline touches");
    CHECK_REFUSED(outline(RZ(0, 0, 2, 0, 0, 1, 2, 2, 0, 2)),
                  "vertex 3 (0, 1) of the outline touches");
}

static void bad_holes_are_refused(void) {
    CHECK_REFUSED(with_hole(RZ(5, 1, 6, 1, 5, 2)), "vertex 1 (5, 1) of hole 1 lies outside");
    check_culprit(AXISCM_INPUT_HOLE, 0, 0);
    CHECK_REFUSED(with_hole(RZ(1, 1, 2, 2, 3, 3)), "hole 1 has no area");
}

static void bad_regions_are_refused(void) {
    CHECK_REFUSED(with_region(RZ(1, 0, 2, 1, 2, 0, 1, 1)), "of region 1 crosses");
    CHECK_REFUSED(with_region(RZ(1, 1, 2, 2, 3, 3)), "region 1 has no area");
    CHECK_REFUSED(with_region(RZ(50, 1, 60, 1, 50, 2)), "no part inside");
    CHECK_REFUSED(with_region(RZ(4, 1, 5, 1, 4 - 1e-11, 2)), "no part inside");
    CHECK_REFUSED(with_region(RZ(1, 1, 2, 1, 2, 1 + 1e-10, 1, 1 + 1e-10)), "no part inside");
    check_culprit(AXISCM_INPUT_REGION, 0, 0);
}

static void the_most_vertices_allowed(void) {
    static double rz[2 * AXISCM_MAX_VERTICES];
    static unsigned char memory[72 << 20];
    uint64_t seed = 1;
    random_star(&seed, 2, 0, 1, 1, AXISCM_MAX_VERTICES, rz);
    arena = axiscm_arena_make(memory, sizeof memory);
    REQUIRE(axm_geometry_make(&arena, &(axiscm_problem){.outline = POLYGON(rz)}, &geometry) ==
            AXISCM_OK);
    CHECK(geometry.vertex_count == AXISCM_MAX_VERTICES);
    CHECK_NEAR(geometry.area, AXM_PI * 0.725 * 0.725, 0.01);
}

int main(void) {
    RUN(orientation_is_exact);
    RUN(distances_and_containment);
    RUN(every_listing_gives_the_same_corners);
    RUN(slight_bends);
    RUN(a_shallow_arc_stays_curved);
    RUN(a_thin_wire_is_a_wall);
    RUN(holes_run_clockwise_after_the_outline);
    RUN(symmetry_walls);
    RUN(bad_numbers_are_refused);
    RUN(bad_outlines_are_refused);
    RUN(bad_holes_are_refused);
    RUN(bad_regions_are_refused);
    RUN(the_most_vertices_allowed);
    return finish();
}
