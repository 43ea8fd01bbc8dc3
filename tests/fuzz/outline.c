/* Any polygons are refused with a cause, or give loops that brute force finds simple and apart. */
#include "axiscm_impl/mesh/mesh.h"
#include "shapes.h"

static int straddles(const double *a, const double *b, const double *p, const double *q) {
    return axm_orient(a, b, p) * axm_orient(a, b, q) < 0;
}

static void check_sides_apart(void) {
    for (int side = 0; side < geometry.vertex_count; side++) {
        const double *a = point(geometry.rz, side), *b = point(geometry.rz, geometry.next[side]);
        CHECK(a[0] >= 0 && (geometry.wall[side] == AXISCM_AXIS) == (a[0] == 0 && b[0] == 0));
        for (int v = 0; v < geometry.vertex_count; v++) {
            const double *p = point(geometry.rz, v), *q = point(geometry.rz, geometry.next[v]);
            if (v != side && v != geometry.next[side])
                CHECK(axm_segment_distance(p, a, b) > geometry.slack / 2);
            CHECK(!straddles(a, b, p, q) || !straddles(p, q, a, b));
        }
    }
}

/* Each loop is inside the outline and no other, and has the domain on its left. */
static void check_loops_placed(void) {
    for (int first = 0; first < geometry.vertex_count; first = geometry.previous[first] + 1) {
        const axiscm_polygon loop = {point(geometry.rz, first),
                                     geometry.previous[first] + 1 - first};
        CHECK((axm_signed_area(loop.rz, loop.count) > 0) == (first == 0));
        for (int v = 0; v < geometry.vertex_count; v++) {
            const double *p = point(geometry.rz, v);
            if (geometry.loop[v] != geometry.loop[first])
                CHECK(axm_polygon_holds(&loop, p[0], p[1]) == (first == 0));
        }
    }
}

/* Cleaning has moved no wall by more than rounding. */
static void check_faithful(const axiscm_polygon *given) {
    for (int v = 0; v < given->count; v++) {
        const double p[2] = {point(given->rz, v)[0], point(given->rz, v)[1] - geometry.z_origin};
        double least = HUGE_VAL;
        for (int side = 0; side < geometry.vertex_count; side++)
            least = smaller(least, axm_segment_distance(p, point(geometry.rz, side),
                                                        point(geometry.rz, geometry.next[side])));
        CHECK_SMALL(least, 5 * geometry.slack);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static unsigned char memory[1 << 16];
    bytes input = {data, data + size};
    shapes made;
    take_shapes(&input, &made);
    arena = axiscm_arena_make(memory, sizeof memory);
    if (accepted(axm_geometry_make(&arena, &made.problem, &geometry))) {
        check_sides_apart();
        check_loops_placed();
        check_faithful(&made.problem.outline);
    }
    return verdict();
}
