/* A problem's shapes as they were drawn, with none of the library's cleaning and carving. */
#ifndef BRUTE_FORCE_H
#define BRUTE_FORCE_H

#include "axiscm_impl/api/drawing.h"
#include "axiscm_impl/geometry/geometry.h"
#include "tests/support/check.h"

enum { GAUSS_NODES = 6, MOST_PATHS = 16 };

/* On [0, 1], from Abramowitz and Stegun, table 25.4. */
static inline double gauss_node(int i, double *weight) {
    static const double x[] = {0.238619186083196909, 0.661209386466264514, 0.932469514203152028};
    static const double w[] = {0.467913934572691047, 0.360761573048138608, 0.171324492379170345};
    *weight = w[i / 2] / 2;
    return (1 + (i % 2 ? x[i / 2] : -x[i / 2])) / 2;
}

/* Adds the integrals of r dz and of pi r^2 dz: by Green's theorem, a loop's area and volume. */
static inline void add_area_and_volume(const axm_curve *curve, double sums[2]) {
    const int pieces = 1 + (int)(4 * fabs(curve->turn));
    for (int i = 0; i < pieces * GAUSS_NODES; i++) {
        const int piece = i / GAUSS_NODES;
        double weight, x[2], tangent[2];
        const double t = (piece + gauss_node(i % GAUSS_NODES, &weight)) / pieces;
        axm_curve_at(curve, t, x);
        axm_curve_tangent(curve, t, tangent);
        const double dz = weight * tangent[1] * axm_curve_length(curve) / pieces;
        sums[0] += x[0] * dz;
        sums[1] += AXM_PI * x[0] * x[0] * dz;
    }
}

/* The turns that a curve makes around p. They are its chord's, unless p is between the two: there
 * the chord looks wider than the angle inscribed in the arc. */
static inline double turns_around(const axm_curve *curve, const double p[2]) {
    const double a[2] = {curve->a[0] - p[0], curve->a[1] - p[1]};
    const double b[2] = {curve->b[0] - p[0], curve->b[1] - p[1]};
    const double angle = atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]);
    const double sense = curve->turn > 0 ? 1 : -1;
    const int is_between = curve->turn != 0 && -sense * angle > AXM_PI - fabs(curve->turn) / 2;
    return angle / (2 * AXM_PI) + (is_between ? sense : 0);
}

/* The paths of the outline, then of the solids, the sheets and the regions. */
typedef struct drawing {
    const axiscm_problem *problem;
    const axm_geometry *frame; /* for its origin of z, and its horizon */
    axiscm_path paths[MOST_PATHS];
    int first_sheet, first_region, count;
} drawing;

static inline void trace_drawing(const axiscm_problem *problem, const axm_geometry *frame,
                                 drawing *made) {
    static unsigned char memory[1 << 18];
    axiscm_arena room = axiscm_arena_make(memory, sizeof memory);
    *made = (drawing){.problem = problem, .frame = frame, .first_sheet = 1 + problem->hole_count};
    made->first_region = made->first_sheet + problem->sheet_count;
    made->count = made->first_region + problem->region_count;
    REQUIRE(made->count <= MOST_PATHS);
    for (int i = problem->space != AXISCM_ENCLOSED; i < made->count; i++) {
        const int is_sheet = i >= made->first_sheet && i < made->first_region;
        const axiscm_polygon *polygon = &problem->outline;
        if (i >= made->first_region)
            polygon = &problem->regions[i - made->first_region].polygon;
        else if (i > 0)
            polygon = is_sheet ? &problem->sheets[i - made->first_sheet] : &problem->holes[i - 1];
        CHECK(axiscm_trace(&room, polygon, is_sheet, &made->paths[i]) == AXISCM_OK);
    }
}

static inline axm_curve drawn_curve(const drawing *d, int path, int i) {
    const axiscm_curve *curve = &d->paths[path].curves[i];
    const axiscm_segment s = curve->segment;
    const double origin = d->frame->z_origin;
    return (axm_curve){{s.r0, s.z0 - origin}, {s.r1, s.z1 - origin}, curve->turn};
}

static inline int path_holds(const drawing *d, int path, const double p[2]) {
    double turns = 0;
    for (int i = 0; i < d->paths[path].count; i++) {
        const axm_curve curve = drawn_curve(d, path, i);
        turns += turns_around(&curve, p);
    }
    return fabs(turns) > 0.5;
}

static inline double distance_to_path(const drawing *d, int path, const double p[2]) {
    double least = HUGE_VAL;
    for (int i = 0; i < d->paths[path].count; i++) {
        const axm_curve curve = drawn_curve(d, path, i);
        least = smaller(least, axm_curve_distance(&curve, p));
    }
    return least;
}

/* How far a point is within the bounds of open space: the axis, the horizon and the plane. */
static inline double depth_in_space(const axm_geometry *frame, const double p[2]) {
    const double height = p[1] - frame->horizon.centre;
    const double depth = fmin(p[0], frame->horizon.radius - hypot(p[0], height));
    return axm_has_plane(frame) ? fmin(depth, height) : depth;
}

static inline double distance_to_drawn_walls(const drawing *d, const double p[2]) {
    double least = d->problem->space ? fabs(depth_in_space(d->frame, p)) : HUGE_VAL;
    for (int path = 0; path < d->first_region; path++)
        least = smaller(least, distance_to_path(d, path, p));
    return least;
}

/* For a point that is on no drawn wall. */
static inline int drawing_leaves_free(const drawing *d, const double p[2]) {
    for (int solid = 1; solid < d->first_sheet; solid++)
        if (path_holds(d, solid, p))
            return 0;
    return d->problem->space ? depth_in_space(d->frame, p) > 0 : path_holds(d, 0, p);
}

/* Nearer to a drawn wall than this, cleaning may have moved it past a point. */
static inline double margin_of(const axm_geometry *frame) {
    return 100 * frame->slack;
}

/* Calls `check` at points that are clear of all drawn walls: scattered ones, and others at all
 * distances from the walls and their ends. */
static inline void visit_clear_points(const drawing *d,
                                      void (*check)(const double p[2], int is_free)) {
    const axm_geometry *frame = d->frame;
    uint64_t seed = 1;
    for (int i = 0; i < 120; i++) {
        const axm_bounds *box = &frame->bounds;
        const int path = i % d->first_region;
        double p[2];
        for (int k = 0; k < 2; k++)
            p[k] = box->low[k] + (box->high[k] - box->low[k]) * uniform(&seed);
        if (i >= 30 && d->paths[path].count > 0) {
            const axm_curve curve =
                drawn_curve(d, path, (int)(uniform(&seed) * d->paths[path].count));
            const double distance = frame->extent * pow(1e-9, uniform(&seed));
            axm_curve_at(&curve, fmax(1.3 * uniform(&seed) - 0.3, 0), p);
            p[0] += distance * cos(i);
            p[1] += distance * sin(i);
        }
        if (distance_to_drawn_walls(d, p) > margin_of(frame))
            check(p, drawing_leaves_free(d, p));
    }
}

#endif
