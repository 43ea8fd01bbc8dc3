/* The points at which a shaped device is judged: on both faces of its walls and interfaces, in each
 * wedge of its corners, and far away. */
#include "comparison.h"

#include "check.h"
#include "fields.h"

typedef void curve_visitor(comparison *c, const axiscm_curve *curve);

static void visit_region_sides(comparison *c, curve_visitor *visit) {
    unsigned char memory[1 << 14];
    for (int i = 0; i < c->problem->region_count; i++) {
        axiscm_arena arena = axiscm_arena_make(memory, sizeof memory);
        axiscm_path path;
        if (axiscm_trace(&arena, &c->problem->regions[i].polygon, 0, &path) != AXISCM_OK) {
            record_error(c, WALL_ERROR, HUGE_VAL, (const double[]){0, 0, 0});
            continue;
        }
        for (int k = 0; k < path.count; k++)
            visit(c, &path.curves[k]);
    }
}

static double chord_of(axiscm_segment s) {
    return hypot(s.r1 - s.r0, s.z1 - s.z0);
}

static double rounding_of(const comparison *c) {
    double farthest = 0;
    for (int i = 0; i < c->wanted->side_count; i++)
        farthest =
            fmax(farthest, hypot(c->wanted->sides[i].segment.r0, c->wanted->sides[i].segment.z0));
    return DBL_EPSILON * farthest;
}

/* A corner that is known already takes the shorter length. */
static void note_corner(comparison *c, double r, double z, double length) {
    for (int i = 0; i < c->corner_count; i++) {
        if (hypot(c->corners[i].r - r, c->corners[i].z - z) < 100 * rounding_of(c)) {
            c->corners[i].length = fmin(c->corners[i].length, length);
            return;
        }
    }
    add_judged_corner(c, (corner){r, z, 0, 2 * PI, length, 0}, rounding_of(c));
}

static void note_ends(comparison *c, const axiscm_curve *curve) {
    const axiscm_segment s = curve->segment;
    note_corner(c, s.r0, s.z0, chord_of(s));
    note_corner(c, s.r1, s.z1, chord_of(s));
}

/* A junction where two sides cross takes its length from the nearest other corner. */
void find_shaped_corners(comparison *c) {
    for (int i = 0; i < c->wanted->side_count; i++)
        note_ends(c, &(axiscm_curve){c->wanted->sides[i].segment, 0});
    visit_region_sides(c, note_ends);
    for (int i = 0; i < c->wanted->edge_count; i++) {
        const axiscm_edge *edge = &c->wanted->edges[i];
        const corner *near = nearest_corner(c, edge->r, edge->z);
        const double distance = hypot(near->r - edge->r, near->z - edge->z);
        if (distance >= 100 * rounding_of(c))
            note_corner(c, edge->r, edge->z, distance);
    }
}

/* By the side's number, since a point does not say which face of a sheet is meant. */
static void judge_wall(comparison *c, int side) {
    const axiscm_curve curve = {c->wanted->sides[side].segment, c->wanted->sides[side].turn};
    for (int i = 0; i < SIDE_POINTS; i++) {
        const double along = place_on_side(c, i);
        double p[2], found[3], wanted[3], across[3];
        axiscm_curve_point(&curve, along, p);
        const corner *near = nearest_corner(c, p[0], p[1]);
        if (hypot(near->r - p[0], near->z - p[1]) < near->nearest)
            continue;
        const bool is_defined =
            axiscm_eval_wall(c->field, side, along, i, found) == AXISCM_OK &&
            axiscm_eval_wall(c->reference, side, along, i, wanted) == AXISCM_OK &&
            axiscm_eval_wall(c->reference, side, along, i + 1, across) == AXISCM_OK;
        double error = HUGE_VAL;
        if (is_defined)
            error = distance_between(found, wanted) /
                    fmax(length_of(wanted), fmax(c->wanted->rms, length_of(across) / 16));
        record_error(c, WALL_ERROR, error, (const double[]){p[0], fmod(i, 2 * PI), p[1]});
    }
}

/* Just to the left of a curve, and unless it is a wall, with metal there, just to its right. */
static void judge_close_to(comparison *c, const axiscm_curve *curve, bool is_wall) {
    for (int i = 0; i < SIDE_POINTS; i++) {
        const double along = place_on_side(c, i), step = i % 2 && !is_wall ? 1e-8 : -1e-8;
        double p[2], q[2];
        axiscm_curve_point(curve, along, p);
        axiscm_curve_point(curve, along + step, q);
        judge_ring_if_inside(c, WALL_ERROR, p[0] + (q[1] - p[1]), p[1] - (q[0] - p[0]));
    }
}

static void judge_beside(comparison *c, const axiscm_curve *curve) {
    judge_close_to(c, curve, false);
}

static void judge_ray(comparison *c, const corner *at, double direction) {
    for (int decade = 1; decade <= 8; decade++) {
        const double distance = at->length * pow(10, uniform(&c->seed) / 2 - decade);
        judge_ring_if_inside(c, CORNER_ERROR, at->r + distance * cos(direction),
                             at->z + distance * sin(direction));
    }
}

/* Every wedge, however narrow, has a triangle at the corner. A ray goes through each of those. */
static void judge_wedges(comparison *c, const corner *at) {
    const axiscm_mesh *mesh = &c->found->mesh;
    const double same = 100 * rounding_of(c);
    for (int slot = 0; slot < 3 * mesh->triangle_count; slot++) {
        const double *v[3];
        for (int i = 0; i < 3; i++)
            v[i] = mesh->rz + 2 * mesh->triangles[slot - slot % 3 + (slot + i) % 3];
        if (fabs(v[0][0] - at->r) + fabs(v[0][1] - at->z) > same)
            continue;
        const double share = 0.05 + 0.9 * uniform(&c->seed);
        judge_ray(c, at,
                  atan2(share * v[1][1] + (1 - share) * v[2][1] - v[0][1],
                        share * v[1][0] + (1 - share) * v[2][0] - v[0][0]));
    }
}

static void judge_far_away(comparison *c) {
    for (int i = 0; i < 60; i++) {
        const double distance = 2 * c->wanted->radius * pow(1.05, i),
                     polar = PI * uniform(&c->seed);
        judge_ring_if_inside(c, BULK_ERROR, distance * sin(polar),
                             c->wanted->centre + distance * cos(polar));
    }
}

void judge_shapes(comparison *c) {
    if (c->found->side_count != c->wanted->side_count)
        record_error(c, WALL_ERROR, HUGE_VAL, (const double[]){0, 0, 0});
    for (int i = 0; i < c->wanted->side_count; i++) {
        const axiscm_side *side = &c->wanted->sides[i];
        if (side->wall == AXISCM_CONDUCTOR || side->wall == AXISCM_SYMMETRY)
            judge_wall(c, i);
        judge_close_to(c, &(axiscm_curve){side->segment, side->turn}, side->wall != AXISCM_HORIZON);
    }
    visit_region_sides(c, judge_beside);
    for (int i = 0; i < c->corner_count; i++)
        judge_wedges(c, &c->corners[i]);
    if (c->wanted->space != AXISCM_ENCLOSED)
        judge_far_away(c);
}
