/* What every mesh must satisfy, for the mesher's tests and fuzz targets. */
#ifndef INVARIANTS_H
#define INVARIANTS_H

#include "axiscm_impl/mesh/regions.h"
#include "brute_force.h"
#include "tests/support/polygons.h"

#ifndef MESH_MEBIBYTES
#define MESH_MEBIBYTES 96
#endif

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))
#define POLYGON(array) ((axiscm_polygon){array, COUNT(array) / 2})
#define RZ(...) POLYGON(((const double[]){__VA_ARGS__}))
#define CHECK_REFUSED(status, words)                                                               \
    (CHECK((status) == AXISCM_BAD_INPUT), CHECK_SAYS(arena.message, words))

static const double top_hat[] = {0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2};
static const double degree = AXM_PI / 180;

static axiscm_arena arena;
static axm_geometry geometry;
static axm_mesh coarse;
static axm_region_lists region_lists;

/* Fills the four above, from an empty arena. */
static inline axiscm_status triangulate_as(const axiscm_problem *problem, int is_slender) {
    static unsigned char memory[MESH_MEBIBYTES << 20];
    arena = axiscm_arena_make(memory, sizeof memory);
    AXM_TRY(axm_geometry_make(&arena, problem, &geometry));
    AXM_TRY(axm_mesh_coarse(&arena, problem, &geometry, is_slender, &coarse));
    return axm_list_regions(&arena, problem, &geometry, &coarse, &region_lists);
}

static inline axiscm_status triangulate(const axiscm_problem *problem) {
    return triangulate_as(problem, 0);
}

static inline axiscm_status outline(axiscm_polygon polygon) {
    return triangulate(&(axiscm_problem){.outline = polygon});
}

static inline const double *point(const double *rz, int i) {
    return rz + 2 * (size_t)i;
}

static inline int vertex_of(const axm_mesh *mesh, int t, int i) {
    return mesh->vertex[3 * t + i % 3];
}

static inline const double *corner_of(const axm_mesh *mesh, int t, int i) {
    return point(mesh->rz, vertex_of(mesh, t, i));
}

static inline double distance(const double *a, const double *b) {
    return hypot(a[0] - b[0], a[1] - b[1]);
}

static inline double cross(const double *o, const double *a, const double *b) {
    return (a[0] - o[0]) * (b[1] - o[1]) - (a[1] - o[1]) * (b[0] - o[0]);
}

static inline double area_of(const axm_mesh *mesh, int t) {
    return cross(corner_of(mesh, t, 0), corner_of(mesh, t, 1), corner_of(mesh, t, 2)) / 2;
}

static inline double centroid_of(const axm_mesh *mesh, int t, int k) {
    return (corner_of(mesh, t, 0)[k] + corner_of(mesh, t, 1)[k] + corner_of(mesh, t, 2)[k]) / 3;
}

static inline double angle_between(const double *o, const double *a, const double *b) {
    return atan2(cross(o, a, b), (a[0] - o[0]) * (b[0] - o[0]) + (a[1] - o[1]) * (b[1] - o[1]));
}

static inline double angle_of(const axm_mesh *mesh, int t, int i) {
    return angle_between(corner_of(mesh, t, i), corner_of(mesh, t, i + 1),
                         corner_of(mesh, t, i + 2));
}

static inline double least_angle(const axm_mesh *mesh) {
    double least = AXM_PI;
    for (int i = 0; i < 3 * mesh->triangle_count; i++)
        least = smaller(least, angle_of(mesh, i / 3, i));
    return least;
}

static inline double largest_angle(const axm_mesh *mesh) {
    double largest = 0;
    for (int i = 0; i < 3 * mesh->triangle_count; i++)
        largest = larger(largest, angle_of(mesh, i / 3, i));
    return largest;
}

/* The distance from p to triangle t, which is 0 inside. */
static inline double distance_to(const axm_mesh *mesh, int t, const double *p) {
    double least = HUGE_VAL;
    int inside = 1;
    for (int i = 0; i < 3; i++) {
        const double *a = corner_of(mesh, t, i), *b = corner_of(mesh, t, i + 1);
        inside = inside && cross(p, a, b) > 0;
        least = smaller(least, axm_segment_distance(p, a, b));
    }
    return inside ? 0 : least;
}

/* The corner of the neighbour that faces corner i of triangle t, or -1 if they do not match. */
static inline int facing_corner(const axm_mesh *mesh, int t, int i) {
    const int across = mesh->neighbour[3 * t + i];
    for (int j = 0; j < 3; j++) {
        if (mesh->neighbour[3 * across + j] == t &&
            vertex_of(mesh, across, j + 1) == vertex_of(mesh, t, i + 2) &&
            vertex_of(mesh, across, j + 2) == vertex_of(mesh, t, i + 1))
            return j;
    }
    return -1;
}

/* The true point at these shares of the way to a triangle's corners 1 and 2. Returns the Jacobian
 * of the map from flat points there. */
static inline double true_point(const axm_mesh *mesh, int t, double s1, double s2, double p[2]) {
    const double *a = corner_of(mesh, t, 0), *b = corner_of(mesh, t, 1), *c = corner_of(mesh, t, 2);
    double flat[2], stretch[2][2];
    for (int k = 0; k < 2; k++)
        flat[k] = a[k] + s1 * (b[k] - a[k]) + s2 * (c[k] - a[k]);
    axm_true_point(mesh, t, flat, p, stretch);
    return stretch[0][0] * stretch[1][1] - stretch[0][1] * stretch[1][0];
}

/* Adds a triangle's true area and volume. Its map must fold nowhere. */
static inline void measure_triangle(const axm_mesh *mesh, int t, double sums[2]) {
    if (!axm_bend_of(mesh, t)) {
        sums[0] += area_of(mesh, t);
        sums[1] += 2 * AXM_PI * centroid_of(mesh, t, 0) * area_of(mesh, t);
        return;
    }
    for (int i = 0; i < GAUSS_NODES * GAUSS_NODES; i++) {
        double w1, w2, p[2];
        const double out = gauss_node(i / GAUSS_NODES, &w1),
                     across = gauss_node(i % GAUSS_NODES, &w2);
        const double jacobian = true_point(mesh, t, out * across, out * (1 - across), p);
        const double area = 2 * area_of(mesh, t) * w1 * w2 * out * jacobian;
        CHECK(jacobian > 0 && p[0] > -geometry.slack);
        sums[0] += area;
        sums[1] += 2 * AXM_PI * p[0] * area;
    }
}

/* The edge opposite corner i lies on the side, and runs the same way. */
static inline void check_wall_edge(const axm_mesh *mesh, int t, int i, int side) {
    REQUIRE(side < geometry.vertex_count);
    const double *a = corner_of(mesh, t, i + 1), *b = corner_of(mesh, t, i + 2);
    const axm_curve curve = axm_side_curve(&geometry, side);
    double p[2], step[2], tangent[2];
    for (int k = 0; k < 3; k++) {
        axm_true_step(mesh, t, a, b, k / 2.0, p, step);
        CHECK_SMALL(axm_curve_distance(&curve, p), 2 * geometry.slack);
    }
    axm_curve_tangent(&curve, axm_curve_foot(&curve, p, NULL), tangent);
    CHECK(tangent[0] * step[0] + tangent[1] * step[1] > 0);
    CHECK(geometry.wall[side] != AXISCM_AXIS || (a[0] == 0 && b[0] == 0));
}

/* The mesh is a conforming tiling of the geometry, with the right side on each boundary edge. */
static inline void check_tiling(const axm_mesh *mesh) {
    double sums[2] = {0, 0}, perimeter = 0;
    int wall_edges = 0;
    CHECK(!memcmp(mesh->rz, geometry.rz, 2 * sizeof(double) * (size_t)geometry.vertex_count));
    CHECK(geometry.vertex_count <= mesh->feature_count &&
          mesh->feature_count <= mesh->vertex_count);
    for (int t = 0; t < mesh->triangle_count; t++) {
        CHECK(area_of(mesh, t) > 0);
        measure_triangle(mesh, t, sums);
        for (int i = 0; i < 3; i++) {
            const double *a = corner_of(mesh, t, i + 1), *b = corner_of(mesh, t, i + 2);
            const int across = mesh->neighbour[3 * t + i];
            if (across >= 0) {
                CHECK(facing_corner(mesh, t, i) >= 0);
            } else {
                check_wall_edge(mesh, t, i, -1 - across);
                perimeter += distance(a, b);
                wall_edges++;
            }
        }
    }
    /* The rule is not exact for a curved triangle. */
    const double bound = geometry.slack * perimeter + (mesh->chart ? 1e-9 * geometry.area : 0);
    CHECK_NEAR(sums[0], geometry.area, bound);
    CHECK_NEAR(sums[1], geometry.volume, 2 * AXM_PI * geometry.bounds.high[0] * bound);
    /* Euler's formula: no vertex is unused or doubled. */
    CHECK(2 * mesh->vertex_count - wall_edges - mesh->triangle_count ==
          4 * geometry.chambers - 2 * geometry.loop_count);
}

/* Each triangle lies in its root. */
static inline void check_nesting(const axm_mesh *fine) {
    CHECK(!memcmp(fine->rz, coarse.rz, 2 * sizeof(double) * (size_t)coarse.vertex_count));
    CHECK(fine->feature_count == coarse.feature_count);
    for (int i = 0; i < 3 * fine->triangle_count; i++)
        CHECK_SMALL(distance_to(&coarse, fine->root[i / 3], corner_of(fine, i / 3, i)),
                    geometry.slack);
}

/* No triangle straddles a region's side: points near its corners agree with its centroid. */
static inline void check_regions_followed(const axm_mesh *mesh) {
    const double reach = 1e-8 * geometry.extent + 20 * geometry.slack;
    for (int i = 0; i < geometry.region_count; i++) {
        const axm_contour *region = &geometry.regions[i];
        for (int t = 0; t < mesh->triangle_count; t++) {
            const double r = centroid_of(mesh, t, 0), z = centroid_of(mesh, t, 1);
            if (0.01 * area_of(mesh, t) <
                reach * (distance(corner_of(mesh, t, 0), corner_of(mesh, t, 1)) +
                         distance(corner_of(mesh, t, 0), corner_of(mesh, t, 2))))
                continue; /* so thin that snapping could move a side past those points */
            for (int j = 0; j < 3; j++) {
                const double *p = corner_of(mesh, t, j);
                CHECK(polygon_holds(region->rz, region->count, r, z) ==
                      polygon_holds(region->rz, region->count, 0.98 * p[0] + 0.02 * r,
                                    0.98 * p[1] + 0.02 * z));
            }
        }
    }
}

/* The same against the regions as they were drawn, for any shape. */
static inline void check_regions_listed(const drawing *drawn) {
    static const double shares[][2] = {{0.02, 0.02}, {0.96, 0.02}, {0.02, 0.96}, {0.49, 0.49}};
    const double reach = 1e-8 * geometry.extent + margin_of(&geometry);
    for (int i = 0; i < COUNT(shares) * coarse.triangle_count; i++) {
        const int t = i / COUNT(shares);
        double p[2];
        true_point(&coarse, t, shares[i % COUNT(shares)][0], shares[i % COUNT(shares)][1], p);
        for (int path = drawn->first_region; path < drawn->count; path++)
            CHECK(path_holds(drawn, path, p) ==
                      axm_is_in_region(&region_lists, t, path - drawn->first_region) ||
                  distance_to_path(drawn, path, p) < reach);
    }
}

/* The locator finds a triangle that is mapped onto the point. */
static inline void check_mapped(const axm_mesh *mesh, const axm_locator *locator,
                                const double p[2]) {
    double flat[2] = {p[0], p[1]}, again[2];
    const int found = axm_locate_flat(locator, flat);
    REQUIRE(found >= 0);
    axm_true_point(mesh, found, flat, again, NULL);
    CHECK_SMALL(distance_to(mesh, found, flat), (mesh->chart ? 2 : 1e-3) * geometry.slack);
    CHECK_SMALL(distance(again, p), 2 * geometry.slack);
}

/* It does so at every centroid and vertex. */
static inline void check_locator(const axm_mesh *mesh) {
    axm_locator *locator;
    REQUIRE(axm_locator_make(&arena, &geometry, mesh, &locator) == AXISCM_OK);
    for (int t = 0; t < mesh->triangle_count; t++) {
        double p[2];
        axm_centroid(mesh, t, p);
        check_mapped(mesh, locator, p);
        axm_true_point(mesh, t, corner_of(mesh, t, t), p, NULL);
        check_mapped(mesh, locator, p);
    }
}

#endif
