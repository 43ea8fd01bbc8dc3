/* Nested refinement, and finding points in what it makes. */
#include "invariants.h"

static axm_mesh fine;

static axiscm_status refine(const axm_mesh *mesh, axm_refinement refinement) {
    return axm_mesh_refine(&arena, &geometry, mesh, &refinement, &fine);
}

static double longest_edge(const axm_mesh *mesh, int t) {
    double longest = 0;
    for (int i = 0; i < 3; i++)
        longest = larger(longest, distance(corner_of(mesh, t, i), corner_of(mesh, t, i + 1)));
    return longest;
}

static double longest_spoke(int vertex) {
    double longest = 0;
    for (int i = 0; i < 3 * fine.triangle_count; i++) {
        for (int j = 1; j < 3 && fine.vertex[i] == vertex; j++)
            longest =
                larger(longest, distance(point(fine.rz, vertex), corner_of(&fine, i / 3, i + j)));
    }
    return longest;
}

static double constant_size(double r, double z, void *size) {
    (void)r;
    (void)z;
    return *(double *)size;
}

static double growing_size(double r, double z, void *user) {
    (void)user;
    return 0.03 + 0.3 * hypot(r - 1, z);
}

static void check_fine(void) {
    check_tiling(&fine);
    check_nesting(&fine);
    check_locator(&fine);
}

static void bisection_meets_every_limit(void) {
    uint64_t seed = 1;
    for (int i = 0; i < 60; i++) {
        meridian made;
        double longest[1000];
        random_meridian(&seed, 5 + i % 20, i % 2, i % 3, &made);
        REQUIRE(triangulate(&made.problem) == AXISCM_OK && coarse.triangle_count <= COUNT(longest));
        for (int t = 0; t < coarse.triangle_count; t++)
            longest[t] = t % 3 ? HUGE_VAL : between(&seed, 0.03, 0.5);
        const axm_refinement limits = {
            .longest = longest, .longest_at = growing_size, .separate_corners = 1};
        REQUIRE(refine(&coarse, limits) == AXISCM_OK);
        check_fine();
        for (int t = 0; t < fine.triangle_count; t++) {
            const double size =
                growing_size(centroid_of(&fine, t, 0), centroid_of(&fine, t, 1), NULL);
            int corners = 0;
            for (int j = 0; j < 3; j++)
                corners += vertex_of(&fine, t, j) < geometry.vertex_count;
            CHECK(corners < 2);
            CHECK(longest_edge(&fine, t) < (1 + 2e-9) * smaller(size, longest[fine.root[t]]));
        }
        CHECK(least_angle(&fine) >= least_angle(&coarse) / 2); /* Rosenberg and Stenger's bound */
    }
}

static void a_limit_that_is_just_met_adds_nothing(void) {
    double size = 0.5 * (1 - 1e-10);
    REQUIRE(outline(POLYGON(top_hat)) == AXISCM_OK);
    REQUIRE(refine(&coarse, (axm_refinement){.longest_at = constant_size, .user = &size}) ==
            AXISCM_OK);
    CHECK(fine.triangle_count == 48); /* right isosceles triangles of area 1 / 16 */
    REQUIRE(refine(&fine, (axm_refinement){0}) == AXISCM_OK);
    CHECK(fine.triangle_count == 48);
    check_fine();
}

static void layers_at_a_vertex(void) {
    /* The edge's spokes of 1.41 shrink by 0.5, 0.25, 0.15 and 0.15. */
    const axm_grading edge = {3, 0.01, 0.5, 0.5, 0, 0};
    REQUIRE(outline(POLYGON(top_hat)) == AXISCM_OK);
    int fan = 0;
    for (int i = 0; i < 3 * coarse.triangle_count; i++)
        fan += coarse.vertex[i] == 3;
    REQUIRE(refine(&coarse, (axm_refinement){.gradings = &edge, .grading_count = 1}) == AXISCM_OK);
    CHECK(fine.triangle_count == coarse.triangle_count + 4 * 2 * fan);
    CHECK_NEAR(longest_spoke(3), sqrt(2) * 0.5 * 0.25 * 0.15 * 0.15, 1e-15);
    check_fine();

    const axm_grading endless = {3, 0, 0.3, 1, 0, 0};
    REQUIRE(refine(&fine, (axm_refinement){.gradings = &endless, .grading_count = 1}) == AXISCM_OK);
    CHECK(longest_spoke(3) > 1e-13 && longest_spoke(3) < 1e-12);
    check_fine();
}

static void layers_at_an_interior_feature(void) {
    const axiscm_region coil = {.polygon = RZ(0.3, 0.3, 0.7, 0.3, 0.5, 0.7)};
    const axm_grading corner = {6, 1e-8, 0.3, 1, 0, 0};
    REQUIRE(triangulate(&(axiscm_problem){
                .outline = POLYGON(top_hat), .regions = &coil, .region_count = 1}) == AXISCM_OK);
    REQUIRE(refine(&coarse, (axm_refinement){.gradings = &corner, .grading_count = 1}) ==
            AXISCM_OK);
    CHECK(longest_spoke(6) <= 1e-8 && longest_spoke(6) > 0.3e-8);
    check_fine();
    check_regions_followed(&fine);
}

static void layers_along_a_wire(void) {
    const int wire = 3;
    double size = 0.3;
    REQUIRE(outline(RZ(1e-6, 0, 1, 0, 1.2, 2, 1e-6, 2.3)) == AXISCM_OK);
    REQUIRE(refine(&coarse, (axm_refinement){.longest_at = constant_size, .user = &size}) ==
            AXISCM_OK);
    const axm_mesh even = fine;
    int touching = 0;
    for (int t = 0; t < even.triangle_count; t++)
        touching += smaller(corner_of(&even, t, 0)[0],
                            smaller(corner_of(&even, t, 1)[0], corner_of(&even, t, 2)[0])) == 1e-6;
    REQUIRE(refine(&even, (axm_refinement){.wires = &wire, .wire_count = 1}) == AXISCM_OK);
    check_fine();
    CHECK(fine.triangle_count <= even.triangle_count + 2 * 10 * touching); /* 0.3^10 = 6e-6 */
    for (int i = 0; i < 3 * fine.triangle_count; i++) {
        for (int j = 1; j < 3 && corner_of(&fine, i / 3, i)[0] == 1e-6; j++)
            CHECK(corner_of(&fine, i / 3, i + j)[0] < 3.000001e-6);
    }

    /* Flat layers stand bisection, and grading at the wire's end. */
    const axm_grading end = {0, 1e-9, 0.3, 1, 0, 0};
    size = 0.05;
    REQUIRE(refine(&fine, (axm_refinement){.longest_at = constant_size,
                                           .user = &size,
                                           .gradings = &end,
                                           .grading_count = 1}) == AXISCM_OK);
    CHECK(longest_spoke(0) <= 1e-9);
    check_fine();
}

static void repeated_refinement_ends_at_rounding(void) {
    static double longest[20000];
    REQUIRE(outline(RZ(0, 0, 2, 0.1, 2, 1, 0.9, 1.1, 1, 2, 0, 2)) == AXISCM_OK);
    fine = coarse;
    for (int round = 0; round < 40; round++) {
        REQUIRE(fine.triangle_count <= COUNT(longest));
        for (int t = 0; t < fine.triangle_count; t++) {
            const int at_edge = distance_to(&fine, t, point(geometry.rz, 3)) == 0;
            longest[t] = at_edge ? longest_edge(&fine, t) / 3 : HUGE_VAL;
        }
        REQUIRE(refine(&fine, (axm_refinement){.longest = longest}) == AXISCM_OK);
    }
    CHECK(longest_spoke(3) < 1e-12);
    check_fine();
}

static void too_many_triangles(void) {
    double longest[] = {1e-300, 1, 1, 1};
    REQUIRE(outline(POLYGON(top_hat)) == AXISCM_OK);
    const size_t used = arena.used;
    CHECK(refine(&coarse, (axm_refinement){.longest = longest, .max_triangles = 1000}) ==
          AXISCM_INACCURATE);
    CHECK(refine(&coarse, (axm_refinement){.longest_at = constant_size,
                                           .user = longest,
                                           .max_triangles = 1000}) == AXISCM_INACCURATE);
    CHECK(arena.message[0] == 0 && arena.used == used);
    CHECK(refine(&coarse, (axm_refinement){.longest = longest}) == AXISCM_NO_MEMORY);
}

static axiscm_status mesh_and_locator(const axiscm_problem *problem) {
    const axm_grading edge = {3, 1e-4, 0.3, 1, 0, 0};
    double size = 0.5;
    axm_locator *locator;
    AXM_TRY(axm_geometry_make(&arena, problem, &geometry));
    AXM_TRY(axm_mesh_coarse(&arena, problem, &geometry, 0, &coarse));
    AXM_TRY(refine(&coarse, (axm_refinement){.longest_at = constant_size,
                                             .user = &size,
                                             .gradings = &edge,
                                             .grading_count = 1}));
    return axm_locator_make(&arena, &geometry, &fine, &locator);
}

static void every_arena_gives_the_same_mesh_or_a_status(void) {
    static unsigned char memory[64 << 10];
    static double rz[2000];
    const axiscm_region beam = {.polygon = RZ(0, 0, 0.5, 0, 0.5, 2, 0, 2)};
    for (int structured = 0; structured < 2; structured++) {
        const axiscm_problem problem = {.outline = POLYGON(top_hat),
                                        .regions = &beam,
                                        .region_count = 1,
                                        .structured = structured};
        arena = axiscm_arena_make(memory, sizeof memory);
        REQUIRE(mesh_and_locator(&problem) == AXISCM_OK && 2 * fine.vertex_count <= COUNT(rz));
        CHECK(arena.internal.ends[1] == 0); /* no scratch is left */
        const size_t peak = arena.peak, bytes = 2 * sizeof *rz * (size_t)fine.vertex_count;
        memcpy(rz, fine.rz, bytes);
        for (size_t size = 0; size < peak + 256; size += 61) {
            arena = axiscm_arena_make(memory + 1, size);
            const axiscm_status status = mesh_and_locator(&problem);
            CHECK(status == AXISCM_OK ? !memcmp(rz, fine.rz, bytes)
                                      : status == AXISCM_NO_MEMORY && arena.needed > size);
        }
    }
}

static void check_located(const axm_locator *locator, const double *p) {
    double least = HUGE_VAL;
    for (int t = 0; t < fine.triangle_count && least > 0; t++)
        least = smaller(least, distance_to(&fine, t, p));
    const int found = axm_locate(locator, p[0], p[1]);
    if (found < 0)
        CHECK(least > geometry.slack);
    else
        CHECK(least <= geometry.slack && distance_to(&fine, found, p) <= least + 1e-15);
}

static void the_locator_agrees_with_brute_force(void) {
    uint64_t seed = 4;
    for (int i = 0; i < 12; i++) {
        meridian made;
        const axm_grading gradings[] = {{0, 1e-10, 0.3, 1, 0, 0}, {3, 1e-10, 0.5, 0.9, 0, 0}};
        axm_locator *locator;
        random_meridian(&seed, 8, i % 2, i % 3, &made);
        REQUIRE(triangulate(&made.problem) == AXISCM_OK);
        REQUIRE(refine(&coarse, (axm_refinement){.gradings = gradings, .grading_count = 2}) ==
                AXISCM_OK);
        check_fine();
        REQUIRE(axm_locator_make(&arena, &geometry, &fine, &locator) == AXISCM_OK);
        for (int j = 0; j < 1000; j++) {
            const int side = j % 2 ? 3 : (int)between(&seed, 0, geometry.vertex_count);
            const double *a = point(geometry.rz, side),
                         *b = point(geometry.rz, geometry.next[side]);
            const double along = j % 2 ? 0 : uniform(&seed),
                         reach = pow(10, between(&seed, -13, 0));
            double p[2];
            for (int k = 0; k < 2; k++)
                p[k] = a[k] + along * (b[k] - a[k]) + reach * between(&seed, -1, 1);
            check_located(locator, p);
        }
        CHECK(axm_locate(locator, NAN, 0) == -1 && axm_locate(locator, 0.1, INFINITY) == -1);
    }
}

static void the_locator_tells_a_knifes_faces_apart(void) {
    axm_locator *locator;
    REQUIRE(outline(RZ(0, 0, 2, 0, 2, 1, 1, 1, 2, 1.0001, 2, 2, 0, 2)) == AXISCM_OK);
    REQUIRE(axm_locator_make(&arena, &geometry, &coarse, &locator) == AXISCM_OK);
    const int below = axm_locate(locator, 1 + 1e-9, 1 - 1e-14);
    const int above = axm_locate(locator, 1 + 1e-9, 1 + 2e-13);
    REQUIRE(below >= 0 && above >= 0);
    CHECK(centroid_of(&coarse, below, 1) < 1 && centroid_of(&coarse, above, 1) > 1);
    CHECK(axm_locate(locator, 0, 1) >= 0 && axm_locate(locator, -1e-17, 1) >= 0);
    CHECK(axm_locate(locator, 1.5, 1.00002) == -1);
}

/* Toward a cusp the gap gets narrower than rounding, and points of the walls fall outside. */
static void the_locator_reaches_into_a_cusp(void) {
    const axiscm_polygon ring = RZ(AXISCM_CIRCLE(5, -4, 3));
    REQUIRE(triangulate(&(axiscm_problem){.outline = RZ(0, -7, 8, -7, 8, 2, 0, 2),
                                          .holes = &ring,
                                          .hole_count = 1}) == AXISCM_OK);
    for (int v = 0; v < coarse.feature_count; v++) {
        const axm_grading grading = {v, 1e-9, 0.5, 0.8, 0, 0};
        REQUIRE(refine(&coarse, (axm_refinement){.gradings = &grading, .grading_count = 1}) ==
                AXISCM_OK);
        check_locator(&fine);
    }
}

int main(void) {
    RUN(bisection_meets_every_limit);
    RUN(a_limit_that_is_just_met_adds_nothing);
    RUN(layers_at_a_vertex);
    RUN(layers_at_an_interior_feature);
    RUN(layers_along_a_wire);
    RUN(repeated_refinement_ends_at_rounding);
    RUN(too_many_triangles);
    RUN(every_arena_gives_the_same_mesh_or_a_status);
    RUN(the_locator_agrees_with_brute_force);
    RUN(the_locator_tells_a_knifes_faces_apart);
    RUN(the_locator_reaches_into_a_cusp);
    return finish();
}
