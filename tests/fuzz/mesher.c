/* Any geometry is refused with a cause, or is meshed, refined and searched correctly. */
#include "shapes.h"

enum { MOST_TRIANGLES = 1500 };

static axm_locator *coarse_locator;

static void check_point(const double p[2], int is_free) {
    if (is_free)
        check_mapped(&coarse, coarse_locator, p);
    else
        CHECK(axm_locate(coarse_locator, p[0], p[1]) == -1);
}

static void check_against_drawing(const axiscm_problem *problem) {
    drawing drawn;
    trace_drawing(problem, &geometry, &drawn);
    check_regions_listed(&drawn);
    REQUIRE(axm_locator_make(&arena, &geometry, &coarse, &coarse_locator) == AXISCM_OK);
    visit_clear_points(&drawn, check_point);
}

static void refine_at_will(bytes *input) {
    static double longest[MOST_TRIANGLES];
    const axm_mesh *mesh = &coarse;
    axm_mesh fine;
    for (int rounds = take(input, 3); rounds > 0; rounds--, mesh = &fine) {
        const int wire = take(input, geometry.vertex_count);
        axm_grading grading = {
            .vertex = take(input, coarse.feature_count), .ratio = 0.5, .decay = 0.8};
        axm_refinement wanted = {.longest = longest,
                                 .wires = &wire,
                                 .gradings = &grading,
                                 .max_triangles = MOST_TRIANGLES};
        grading.radius = geometry.extent * pow(10, -take(input, 16));
        wanted.wire_count = take(input, 2);
        wanted.grading_count = take(input, 2);
        wanted.separate_corners = take(input, 2);
        for (int t = 0; t < mesh->triangle_count; t++)
            longest[t] = geometry.extent / take(input, 16);
        const axiscm_status status = axm_mesh_refine(&arena, &geometry, mesh, &wanted, &fine);
        if (status == AXISCM_INACCURATE)
            return;
        REQUIRE(status == AXISCM_OK);
        check_tiling(&fine);
        check_nesting(&fine);
        check_locator(&fine);
    }
}

/* Hands the coarse mesh back as the caller's own, with a few numbers changed. */
static void return_mesh(bytes *input, shapes *made) {
    static double rz[2 * (MOST_TRIANGLES + 2)];
    static int triangles[3 * MOST_TRIANGLES];
    axiscm_mesh *own = &made->problem.mesh;
    *own = (axiscm_mesh){rz, coarse.vertex_count, triangles, coarse.triangle_count};
    memcpy(triangles, coarse.vertex, 3 * sizeof(int) * (size_t)coarse.triangle_count);
    for (int i = 0; i < 2 * coarse.vertex_count; i++)
        rz[i] = coarse.rz[i] + (i % 2 ? geometry.z_origin : 0);
    for (int changes = take(input, 4); changes > 0; changes--) {
        const int place = take(input, 3 * coarse.triangle_count);
        triangles[place] = take(input, coarse.vertex_count + 2) - 1;
    }
    if (take(input, 2))
        take_points(input, made, 1, rz + 2 * take(input, coarse.vertex_count));
    own->triangle_count -= take(input, 2);
    made->problem.structured = 0;
    if (accepted(triangulate(&made->problem)))
        check_tiling(&coarse);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    bytes input = {data, data + size};
    shapes made;
    take_shapes(&input, &made);
    made.problem.structured = take(&input, 4) == 3;
    const int is_slender = take(&input, 2);
    if (accepted(triangulate_as(&made.problem, is_slender)) &&
        coarse.triangle_count <= MOST_TRIANGLES) {
        check_tiling(&coarse);
        CHECK(is_slender || geometry.novelty || largest_angle(&coarse) < 160.1 * degree);
        check_against_drawing(&made.problem);
        check_locator(&coarse);
        refine_at_will(&input);
        if (!geometry.novelty && take(&input, 2))
            return_mesh(&input, &made);
    }
    return verdict(&made);
}
