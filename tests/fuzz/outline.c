/* Any drawing is refused with a cause, or gives walls that bound just what brute force finds free.
 */
#include "axiscm_impl/mesh/mesh.h"
#include "shapes.h"

static drawing drawn;

static int straddles(const axm_curve *line, const axm_curve *other) {
    const double margin = margin_of(&geometry) * axm_chord_length(line);
    const double a = cross(line->a, line->b, other->a), b = cross(line->a, line->b, other->b);
    return fmin(a, b) < -margin && fmax(a, b) > margin;
}

/* Each side is on something drawn, at r >= 0, and no two straight ones cross. */
static void check_sides(void) {
    for (int side = 0; side < geometry.vertex_count; side++) {
        const axm_curve curve = axm_side_curve(&geometry, side);
        double p[2];
        axm_curve_at(&curve, 0.37, p);
        CHECK(geometry.previous[geometry.next[side]] == side && axm_chord_length(&curve) > 0);
        CHECK(curve.a[0] >= 0 && (geometry.wall[side] == AXISCM_AXIS) == (p[0] == 0));
        CHECK_SMALL(distance_to_drawn_walls(&drawn, p), margin_of(&geometry));
        for (int i = 0; i < side && curve.turn == 0; i++) {
            const axm_curve other = axm_side_curve(&geometry, i);
            CHECK(other.turn != 0 || !straddles(&curve, &other) || !straddles(&other, &curve));
        }
    }
}

static void check_point(const double p[2], int is_free) {
    double turns = 0;
    for (int side = 0; side < geometry.vertex_count; side++) {
        const axm_curve curve = axm_side_curve(&geometry, side);
        turns += turns_around(&curve, p);
    }
    CHECK_NEAR(turns, is_free, 0.01);
    CHECK(!axm_domain_holds(&geometry, p) == !is_free);
}

static void check_area_and_volume(void) {
    double sums[2] = {0, 0};
    for (int side = 0; side < geometry.vertex_count; side++) {
        const axm_curve curve = axm_side_curve(&geometry, side);
        add_area_and_volume(&curve, sums);
    }
    const double radius = geometry.bounds.high[0], bound = 1e-11 * geometry.extent * radius;
    CHECK_NEAR(geometry.area, sums[0], bound);
    CHECK_NEAR(geometry.volume, sums[1], bound * 2 * AXM_PI * radius);
}

/* A point of a sheet in the open is on two faces. */
static void check_sheet_kept(const axm_curve *sheet) {
    double p[2];
    int faces = 0;
    axm_curve_at(sheet, 0.37, p);
    for (int path = 0; path < drawn.first_sheet; path++)
        if (distance_to_path(&drawn, path, p) <= margin_of(&geometry))
            return;
    if (!drawing_leaves_free(&drawn, p) ||
        (geometry.space && depth_in_space(&geometry, p) <= margin_of(&geometry)))
        return;
    for (int side = 0; side < geometry.vertex_count; side++) {
        const axm_curve curve = axm_side_curve(&geometry, side);
        faces += axm_curve_distance(&curve, p) <= margin_of(&geometry);
    }
    CHECK(faces >= 2);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static unsigned char memory[1 << 20];
    bytes input = {data, data + size};
    shapes made;
    take_shapes(&input, &made);
    arena = axiscm_arena_make(memory, sizeof memory);
    if (!accepted(axm_geometry_make(&arena, &made.problem, &geometry)))
        return verdict(&made);
    trace_drawing(&made.problem, &geometry, &drawn);
    check_sides();
    check_area_and_volume();
    visit_clear_points(&drawn, check_point);
    for (int path = drawn.first_sheet; path < drawn.first_region; path++) {
        for (int i = 0; i < drawn.paths[path].count; i++) {
            const axm_curve sheet = drawn_curve(&drawn, path, i);
            check_sheet_kept(&sheet);
        }
    }
    return verdict(&made);
}
