/* The coarse mesh: Delaunay, structured, or the caller's own. */
#include "axiscm_impl/mesh/convert.h"
#include "invariants.h"

static double sharpest_corner(void) {
    double least = AXM_PI;
    for (int v = 0; v < geometry.vertex_count; v++) {
        const double angle =
            angle_between(point(geometry.rz, v), point(geometry.rz, geometry.next[v]),
                          point(geometry.rz, geometry.previous[v]));
        if (angle > 0)
            least = smaller(least, angle);
    }
    return least;
}

static void check_delaunay(void) {
    for (int t = 0; t < coarse.triangle_count; t++) {
        CHECK(coarse.root[t] == t);
        for (int i = 0; i < 3; i++) {
            const int across = coarse.neighbour[3 * t + i];
            if (across >= 0)
                CHECK(angle_of(&coarse, t, i) +
                          angle_of(&coarse, across, facing_corner(&coarse, t, i)) <
                      AXM_PI + 1e-6);
        }
    }
}

static double area_in_region(int region) {
    double area = 0;
    for (int t = 0; t < coarse.triangle_count; t++) {
        if (polygon_holds(geometry.regions[region].rz, geometry.regions[region].count,
                          centroid_of(&coarse, t, 0), centroid_of(&coarse, t, 1)))
            area += area_of(&coarse, t);
    }
    return area;
}

static void random_meridians_get_good_meshes(void) {
    uint64_t seed = 1;
    for (int i = 0; i < 600; i++) {
        meridian made;
        random_meridian(&seed, 5 + i % 59, i % 2, i / 2 % 4, &made);
        REQUIRE(triangulate(&made.problem) == AXISCM_OK);
        CHECK(coarse.feature_count == geometry.vertex_count);
        check_tiling(&coarse);
        check_delaunay();
        const double sharpest = sharpest_corner();
        CHECK(least_angle(&coarse) >=
              (sharpest >= 60 * degree ? 27.999 * degree : smaller(sharpest / 2, 20 * degree)));
        CHECK(largest_angle(&coarse) < 140 * degree);
    }
}

/* Polygons on a lattice are full of ties, which rounding must not break. */
static void the_unit_of_length_changes_nothing(void) {
    static const double comb[] = {0, 0, 9, 0, 9, 5, 7, 5, 7, 1, 6, 1, 6, 7, 3, 4, 3, 9, 2, 3, 0, 8};
    static const double scales[] = {1, 1e-9, 1e6, 0.3};
    double centroids[200][2];
    int count = 0;
    for (int i = 0; i < COUNT(scales); i++) {
        double rz[COUNT(comb)];
        for (int j = 0; j < COUNT(comb); j++)
            rz[j] = scales[i] * comb[j];
        REQUIRE(outline(POLYGON(rz)) == AXISCM_OK && coarse.triangle_count <= COUNT(centroids));
        for (int t = 0; t < coarse.triangle_count; t++) {
            const double p[2] = {centroid_of(&coarse, t, 0) / scales[i],
                                 centroid_of(&coarse, t, 1) / scales[i]};
            if (i == 0)
                memcpy(centroids[count++], p, sizeof p);
            double least = HUGE_VAL;
            for (int other = 0; other < count; other++)
                least = smaller(least, distance(p, centroids[other]));
            CHECK_SMALL(least, 1e-12);
        }
        CHECK(coarse.triangle_count == count);
    }
}

static void check_meshed(axiscm_polygon polygon, int most_triangles) {
    REQUIRE(outline(polygon) == AXISCM_OK);
    CHECK(coarse.triangle_count <= most_triangles);
    CHECK(largest_angle(&coarse) < 140 * degree);
    check_tiling(&coarse);
}

static void thin_things(void) {
    const double w = tan(0.01 * degree);
    check_meshed(RZ(1, 0, 2, 0, 2, w), 1);
    check_meshed(RZ(1, 0, 3, 0, 2.2, w), 10);
    check_meshed(RZ(0, -1, 1, -1, 1, 0, 3, 0, 1.3, 1.7 * w, 1.3, 1, 0, 1), 150);
    check_meshed(RZ(0, 0, 2, 0, 2, 1, 1, 1, 2, 1 + w, 2, 2, 0, 2), 8);
    check_meshed(RZ(0, 0, 2, 0, 2, 1, 1, 1, 2.3, 1 + w, 2, 2, 0, 2), 8);
    /* A sheet costs only the grading toward its rim, and a gap its length over its width. */
    check_meshed(RZ(0, 0, 2, 0, 2, 1, 1, 1, 1, 1 + 1e-6, 2, 1 + 1e-6, 2, 2, 0, 2), 400);
    check_meshed(RZ(1, 0, 1.001, 0, 1.001, 1, 1, 1), 2000);
    check_meshed(RZ(0, 0, 1, 0, 1, 1 - 5e-12, 1 - 5e-12, 1, 0, 1), 400);
    check_meshed(RZ(1, 0, 3, 0, 3, 1, 2.3, 1e-11), 400);
    CHECK(outline(RZ(1, 0, 1.000001, 0, 1.000001, 1, 1, 1)) == AXISCM_NO_MEMORY);
    CHECK_SAYS(arena.message, "too narrow");
    CHECK_SAYS(arena.message, "use the potential method");
    CHECK_SAYS(arena.message, "of the outline");
    CHECK(arena.culprit.input == AXISCM_INPUT_OUTLINE && arena.culprit.vertex >= 0);
}

static void check_region(axiscm_polygon polygon, double area, int features) {
    const axiscm_region region = {.polygon = polygon};
    const axiscm_problem problem = {
        .outline = POLYGON(top_hat), .regions = &region, .region_count = 1};
    REQUIRE(triangulate(&problem) == AXISCM_OK);
    CHECK_NEAR(area_in_region(0), area, 1e-9);
    CHECK(coarse.feature_count == features && coarse.triangle_count < 60);
    check_tiling(&coarse);
    check_regions_followed(&coarse);
}

static void regions_in_every_position(void) {
    check_region(RZ(0.25, 0.25, 0.75, 0.25, 0.75, 0.75, 0.25, 0.75), 0.25, 10);
    check_region(RZ(0, 0, 0, 2, 0.5, 2, 0.5, 0), 1, 8);
    check_region(RZ(-1e20, -1e9, 0.5, -1e9, 0.5, 1e9, -1e20, 1e9), 1, 8);
    check_region(RZ(1e-11, 1e-10, 2 - 1e-10, -1e-11, 2, 1 + 1e-10, 0, 1), 2, 7);
    check_region(RZ(0.5, 0.5, 1.5, 0.5, 1.5, 1.5, 0.5, 1.5), 0.75, 11);
    check_region(RZ(-1, -1, 3, 3, 3, -1), 1.5, 6);
    check_region(RZ(-9, -9, 9, -9, 9, 9, -9, 9), 3, 6);
    check_region(POLYGON(top_hat), 3, 6);
}

static void random_regions_overlap(void) {
    uint64_t seed = 2;
    for (int i = 0; i < 100; i++) {
        meridian made;
        double rz[3][12];
        axiscm_region regions[3] = {
            {.polygon = POLYGON(rz[0])}, {.polygon = POLYGON(rz[1])}, {.polygon = POLYGON(rz[2])}};
        random_meridian(&seed, 9, i % 2, i % 3, &made);
        for (int j = 0; j < 3; j++)
            random_star(&seed, i % 2 ? 0.1 : 1.5, 0.2 * j, 0.8, 1, 6, rz[j]);
        made.problem.regions = regions;
        made.problem.region_count = 3;
        REQUIRE(triangulate(&made.problem) == AXISCM_OK);
        check_tiling(&coarse);
        check_regions_followed(&coarse);
    }
}

static void structured_meshes(void) {
    axiscm_problem problem = {.outline = POLYGON(top_hat), .structured = 1};
    REQUIRE(triangulate(&problem) == AXISCM_OK);
    CHECK(coarse.triangle_count == 6 && coarse.vertex_count == 8);
    check_tiling(&coarse);

    const axiscm_polygon hole = RZ(1, 1e6 + 1, 2, 1e6 + 1, 2, 1e6 + 2.2, 1, 1e6 + 2.2);
    const axiscm_region beam = {.polygon = RZ(-1, 0, 0.4, 0, 0.4, 2e6, -1, 2e6)};
    problem.outline = RZ(0, 1e6, 3, 1e6, 3, 1e6 + 7, 0, 1e6 + 7);
    problem.holes = &hole;
    problem.regions = &beam;
    problem.hole_count = problem.region_count = 1;
    REQUIRE(triangulate(&problem) == AXISCM_OK);
    CHECK_NEAR(largest_angle(&coarse), 90 * degree, 1e-8);
    CHECK(least_angle(&coarse) > 30 * degree && coarse.feature_count == 10);
    CHECK_NEAR(area_in_region(0), 2.8, 1e-9);
    check_tiling(&coarse);

    problem = (axiscm_problem){.outline =
                                   RZ(0, 0, 2, 0, 2, 1, 1, 1, 1, 1 + 1e-6, 2, 1 + 1e-6, 2, 2, 0, 2),
                               .structured = 1};
    REQUIRE(triangulate(&problem) == AXISCM_OK);
    CHECK(coarse.triangle_count < 100);
    check_tiling(&coarse);

    problem.outline = RZ(0, 0, 2, 0, 2, 1, 1, 2, 0, 2);
    CHECK_REFUSED(triangulate(&problem), "parallel to the r and z axes");
    CHECK_SAYS(arena.message, "vertex 3 (2, 1)");
}

/* 6 7 8    The square from z = 10 to 12, with a spare vertex 9 on top of 4, and 10 not finite.
 * 3 4 5
 * 0 1 2 */
static const double lattice[] = {0,  10, 1,  10, 2,  10, 1e-17, 11, 1,  11,  2,
                                 11, 0,  12, 1,  12, 2,  12,    1,  11, NAN, 0};

static axiscm_status own_mesh(const int *triangles, int count, const axiscm_region *region) {
    return triangulate(&(axiscm_problem){.outline = RZ(0, 10, 2, 10, 2, 12, 0, 12),
                                         .regions = region,
                                         .region_count = region != NULL,
                                         .mesh = {lattice, COUNT(lattice) / 2, triangles, count}});
}

#define OWN(region, ...) own_mesh((int[]){__VA_ARGS__}, COUNT(((int[]){__VA_ARGS__})) / 3, region)

static void the_callers_triangles_are_adopted(void) {
    const axiscm_region half = {.polygon = RZ(0, 10, 2, 10, 2, 12)};
    REQUIRE(OWN(&half, 0, 2, 4, 4, 8, 2, 8, 6, 4, 3, 6, 4, 3, 0, 4) == AXISCM_OK);
    CHECK(coarse.triangle_count == 5 && coarse.vertex_count == 6 && coarse.feature_count == 4);
    CHECK(area_of(&coarse, 2) == 1 && area_of(&coarse, 3) == 0.5);
    check_tiling(&coarse);

    /* A mesh of ours, with holes, comes back as it was. */
    static double rz[2 * 1000];
    static int triangles[3 * 1000];
    uint64_t seed = 3;
    for (int i = 0; i < 20; i++) {
        meridian made;
        random_meridian(&seed, 12, i % 2, 2, &made);
        REQUIRE(triangulate(&made.problem) == AXISCM_OK && coarse.triangle_count < 1000);
        made.problem.mesh =
            (axiscm_mesh){rz, coarse.vertex_count, triangles, coarse.triangle_count};
        memcpy(rz, coarse.rz, 2 * sizeof *rz * (size_t)coarse.vertex_count);
        memcpy(triangles, coarse.vertex, 3 * sizeof(int) * (size_t)coarse.triangle_count);
        REQUIRE(triangulate(&made.problem) == AXISCM_OK);
        CHECK(!memcmp(triangles, coarse.vertex, 3 * sizeof(int) * (size_t)coarse.triangle_count));
        check_tiling(&coarse);
    }
}

static void bad_triangles_are_refused(void) {
    CHECK_REFUSED(own_mesh(NULL, 2, NULL), "array of triangles is NULL");
    CHECK_REFUSED(own_mesh((int[]){0}, -1, NULL), "-1 triangles");
    CHECK_REFUSED(OWN(NULL, 0, 2, 8, 0, 8, 11), "triangle 2 of the mesh has the vertex index 11");
    CHECK(arena.culprit.input == AXISCM_INPUT_MESH && arena.culprit.index == 1);
    CHECK_REFUSED(OWN(NULL, 0, 2, -1), "triangle 1 of the mesh has the vertex index -1");
    CHECK_REFUSED(OWN(NULL, 0, 2, 8, 0, 8, 10), "vertex 11 (NaN, 0) of the mesh");
    CHECK_REFUSED(OWN(NULL, 0, 2, 8), "no vertex at (0, 12), a corner");
    CHECK_REFUSED(OWN(NULL, 0, 2, 8, 0, 8, 6, 0, 1, 2),
                  "triangle 3 of the mesh, at (0, 10), has no area");
    CHECK_REFUSED(OWN(NULL, 0, 2, 8, 0, 2, 6), "overlap");
    CHECK_REFUSED(OWN(NULL, 0, 2, 8, 0, 8, 6, 0, 8, 7), "more than two triangles");
    CHECK_REFUSED(OWN(NULL, 0, 2, 8, 0, 4, 6, 4, 8, 6), "hanging node");
    CHECK_REFUSED(OWN(NULL, 0, 2, 4, 2, 8, 4, 8, 6, 9, 6, 0, 9), "doubled vertex");
    CHECK_REFUSED(OWN(NULL, 0, 2, 8, 0, 8, 6, 1, 5, 7), "overlap");
    CHECK_REFUSED(OWN(NULL, 0, 2, 4, 2, 8, 4, 8, 6, 4),
                  "from vertex 7 (0, 12) to vertex 5 (1, 11) is on no wall");
    const axiscm_region half = {.polygon = RZ(0, 10, 2, 10, 0, 12)};
    const axiscm_region quarter = {.polygon = RZ(0, 10, 2, 10, 1, 11)};
    CHECK_REFUSED(OWN(&half, 0, 2, 8, 0, 8, 6), "does not follow a region's side");
    CHECK_REFUSED(OWN(&quarter, 0, 2, 8, 0, 8, 6), "no vertex at (1, 11), where a region");
    const axiscm_problem both = {.outline = POLYGON(top_hat), .structured = 1, .mesh.rz = lattice};
    CHECK_REFUSED(triangulate(&both), "also asks for a structured one");
}

static void a_walk_always_ends(void) {
    static unsigned char room[4096];
    static const double corners[3][2] = {{0, 0}, {1, 0}, {0, 1}};
    const double inside[2] = {0.2, 0.2}, outside[2] = {1, 1};
    axiscm_arena scratch = axiscm_arena_make(room, sizeof room);
    axm_draft d;
    REQUIRE(axm_draft_make(&scratch, 3, 1, &d) == AXISCM_OK);
    for (int v = 0; v < 3; v++)
        axm_draft_add_vertex(&d, corners[v]);
    axm_draft_add_triangle(&d, 0, 1, 2, 0);
    for (int h = 0; h < 3; h++)
        axm_draft_join(&d, h, -1, AXM_REGION_EDGE);
    CHECK(axm_draft_walk(&d, 0, inside) == 0);
    CHECK(axm_draft_walk(&d, 0, outside) == -1);
    for (int h = 0; h < 3; h++)
        axm_draft_join(&d, h, h, AXM_FREE_EDGE); /* every way out leads back in */
    CHECK(axm_draft_walk(&d, 0, outside) == -1);
}

int main(void) {
    RUN(random_meridians_get_good_meshes);
    RUN(the_unit_of_length_changes_nothing);
    RUN(thin_things);
    RUN(regions_in_every_position);
    RUN(random_regions_overlap);
    RUN(structured_meshes);
    RUN(the_callers_triangles_are_adopted);
    RUN(bad_triangles_are_refused);
    RUN(a_walk_always_ends);
    return finish();
}
