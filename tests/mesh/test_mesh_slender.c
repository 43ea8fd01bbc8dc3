/* The slender mesh, whose long thin triangles follow gaps and wires. */
#include "invariants.h"

static axiscm_status slender(const axiscm_problem *problem) {
    static unsigned char memory[16 << 20];
    arena = axiscm_arena_make(memory, sizeof memory);
    AXM_TRY(axm_geometry_make(&arena, problem, &geometry));
    return axm_mesh_coarse(&arena, problem, &geometry, 1, &coarse);
}

static void random_meridians_are_tiled(void) {
    uint64_t seed = 2;
    for (int i = 0; i < 200; i++) {
        meridian made;
        random_meridian(&seed, 5 + i % 29, i % 2, i / 2 % 4, &made);
        REQUIRE(slender(&made.problem) == AXISCM_OK);
        check_tiling(&coarse);
        check_regions_followed(&coarse);
    }
}

/* A chamber with a gap of this width, which is `taper` times as wide at its closed end. Thin
 * triangles are sound as long as no angle nears 180 degrees. */
static int triangles_in_gap(double width, double taper) {
    const double rz[] = {0, 0, 2, 0, 2, 1, 1, 1, 1, width, 0, taper * width};
    if (!CHECK(slender(&(axiscm_problem){.outline = POLYGON(rz)}) == AXISCM_OK)) {
        puts(arena.message);
        return 0;
    }
    check_tiling(&coarse);
    CHECK(largest_angle(&coarse) < 170 * degree);
    return coarse.triangle_count;
}

static void a_gap_costs_the_logarithm_of_its_slenderness(void) {
    for (int taper = 1; taper <= 30; taper += 29) {
        const int wide = triangles_in_gap(1e-3, taper);
        CHECK(triangles_in_gap(1e-6, taper) <= 3 * wide);
    }
}

static void cylinders_bound_the_growth_of_r_around_a_wire(void) {
    const double rz[] = {1e-6, 0, 1, 0, 1, 2, 1e-6, 2};
    const axm_refinement cylinders = {.radial_ratio = 2};
    axm_mesh fine;
    REQUIRE(slender(&(axiscm_problem){.outline = POLYGON(rz)}) == AXISCM_OK);
    REQUIRE(axm_mesh_refine(&arena, &geometry, &coarse, &cylinders, &fine) == AXISCM_OK);
    check_tiling(&fine);
    for (int t = 0; t < fine.triangle_count; t++)
        for (int i = 0; i < 3; i++)
            CHECK(corner_of(&fine, t, i)[0] <= 4 * corner_of(&fine, t, i + 1)[0]);
    CHECK(fine.triangle_count < 600);
}

int main(void) {
    RUN(random_meridians_are_tiled);
    RUN(a_gap_costs_the_logarithm_of_its_slenderness);
    RUN(cylinders_bound_the_growth_of_r_around_a_wire);
    return finish();
}
