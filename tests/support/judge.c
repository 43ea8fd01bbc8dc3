#include "comparison.h"

#include "fields.h"
#include "polygons.h"

#include <assert.h>

const char *const error_names[ERROR_KINDS] = {"bulk",   "wall",      "corner", "potential",
                                              "energy", "conductor", "matrix", "intensity",
                                              "peak",   "force",     "coil"};

enum {
    RING_POINTS = 7,      /* they give the exact rms of modes up to 3 */
    POINTS_BY_AREA = 200, /* rings, spread evenly over the meridian */
    POINTS_BY_CELL = 1000 /* rings, shared equally among the triangles */
};

/* ---- Corners */

static double side_length(axiscm_segment s) {
    return hypot(s.r1 - s.r0, s.z1 - s.z0);
}

static corner corner_between(axiscm_segment in, axiscm_segment out) {
    const double start = atan2(out.z1 - out.z0, out.r1 - out.r0);
    const double end = atan2(in.z0 - in.z1, in.r0 - in.r1);
    const double length = fmin(side_length(in), side_length(out));
    return (corner){out.r0, out.z0, start, fmod(end - start + 2 * PI, 2 * PI), length, 0};
}

void add_judged_corner(comparison *c, corner at, double rounding) {
    const double wedge = at.angle < 2 * PI ? fmin(at.angle, 2 * PI - at.angle) : 1;
    at.nearest = 100 * rounding / fmin(c->problem->tolerance, wedge);
    assert(c->corner_count < MOST_JUDGED_CORNERS);
    c->corners[c->corner_count++] = at;
}

static void find_corners(comparison *c, const device *of) {
    const axiscm_side *sides = c->wanted->sides;
    const int count = c->wanted->side_count;
    double rounding = 0;
    for (int i = 0; i < count; i++)
        rounding = fmax(rounding, DBL_EPSILON * hypot(sides[i].segment.r0, sides[i].segment.z0));
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < count; j++) {
            const axiscm_segment in = sides[i].segment, out = sides[j].segment;
            if (in.r1 == out.r0 && in.z1 == out.z0)
                add_judged_corner(c, corner_between(in, out), rounding);
        }
    }
    for (int i = 0; i < of->landmark_count; i++) {
        const landmark at = of->landmarks[i];
        add_judged_corner(c, (corner){at.r, at.z, 0, 2 * PI, at.length, 0}, rounding);
    }
}

static double distance_to(const corner *at, double r, double z) {
    return hypot(r - at->r, z - at->z);
}

const corner *nearest_corner(const comparison *c, double r, double z) {
    const corner *nearest = c->corners;
    for (int i = 1; i < c->corner_count; i++)
        if (distance_to(&c->corners[i], r, z) < distance_to(nearest, r, z))
            nearest = &c->corners[i];
    return nearest;
}

void record_error(comparison *c, error_kind kind, double error, const double point[3]) {
    const double size = isnan(error) ? HUGE_VAL : fabs(error), r = point[0], z = point[2];
    if (size > c->result.worst[kind].size)
        c->result.worst[kind] =
            (placed_error){size, r, point[1], z, distance_to(nearest_corner(c, r, z), r, z)};
}

/* ---- Points */

/* The field, or NaN if it is not defined there. */
static void cylindrical_field(const axiscm_field *field, const double point[3], double u[3]) {
    if (axiscm_eval_cylindrical(field, point, u) != AXISCM_OK)
        u[0] = u[1] = u[2] = NAN;
}

/* The error is absolute until all points have been seen. */
static void judge_potential(comparison *c, const double point[3]) {
    const double x[3] = {point[0] * cos(point[1]), point[0] * sin(point[1]), point[2]};
    const double wanted = potential_at(c->reference, x);
    c->largest_potential = fmax(c->largest_potential, fabs(wanted));
    record_error(c, POTENTIAL_ERROR, potential_at(c->field, x) - wanted, point);
}

static void judge_ring(comparison *c, error_kind kind, double r, double z) {
    const corner *nearest = nearest_corner(c, r, z);
    if (distance_to(nearest, r, z) < nearest->nearest)
        return;
    const int count = c->found->mode_count > 1 || c->wanted->mode_count > 1 ? RING_POINTS : 1;
    const double shift = uniform(&c->seed);
    double points[RING_POINTS][3], wanted[RING_POINTS][3], ring_rms = 0;
    for (int i = 0; i < count; i++) {
        memcpy(points[i], (const double[]){r, 2 * PI * (i + shift) / count, z}, sizeof *points);
        cylindrical_field(c->reference, points[i], wanted[i]);
        ring_rms = hypot(ring_rms, length_of(wanted[i]) / sqrt(count));
    }
    for (int i = 0; i < count; i++) {
        const double scale = fmax(length_of(wanted[i]), fmax(c->wanted->rms, ring_rms / 16));
        double found[3];
        cylindrical_field(c->field, points[i], found);
        record_error(c, kind, distance_between(found, wanted[i]) / scale, points[i]);
    }
    if (c->wanted->has_potential)
        judge_potential(c, points[0]);
}

void judge_ring_if_inside(comparison *c, error_kind kind, double r, double z) {
    double u[3];
    if (r >= 0 && axiscm_eval(c->reference, (const double[]){r, 0, z}, u) != AXISCM_OUTSIDE)
        judge_ring(c, kind, r, z);
}

static const double *vertex_of(const axiscm_mesh *mesh, int triangle, int i) {
    return mesh->rz + 2 * mesh->triangles[3 * triangle + i];
}

static double area_of(const axiscm_mesh *mesh, int triangle) {
    const double *a = vertex_of(mesh, triangle, 0), *b = vertex_of(mesh, triangle, 1);
    const double *c = vertex_of(mesh, triangle, 2);
    return fabs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
}

static void judge_in_triangle(comparison *c, int triangle) {
    const double out = sqrt(uniform(&c->seed)), across = uniform(&c->seed);
    const double weight[3] = {1 - out, out * across, out * (1 - across)};
    double r = 0, z = 0;
    for (int i = 0; i < 3; i++) {
        const double *vertex = vertex_of(&c->found->mesh, triangle, i);
        r += weight[i] * vertex[0];
        z += weight[i] * vertex[1];
    }
    /* Next to an arc, the straight triangle may reach into a conductor. */
    (c->is_shaped ? judge_ring_if_inside : judge_ring)(c, BULK_ERROR, r, z);
}

static void judge_bulk(comparison *c) {
    const axiscm_mesh *mesh = &c->found->mesh;
    double area = 0, due = 0;
    for (int t = 0; t < mesh->triangle_count; t++)
        area += area_of(mesh, t);
    for (int t = 0, done = 0; t < mesh->triangle_count; t++) {
        due += POINTS_BY_AREA * area_of(mesh, t) / area;
        due += (double)POINTS_BY_CELL / mesh->triangle_count;
        for (; done < due; done++)
            judge_in_triangle(c, t);
    }
}

double place_on_side(comparison *c, int i) {
    enum { EVEN = SIDE_POINTS / 2, GRADED = SIDE_POINTS / 4 };
    const double jitter = uniform(&c->seed);
    if (i < EVEN)
        return (i + jitter) / EVEN;
    const double graded = 0.1 * pow(0.4, (i - EVEN) % GRADED + jitter);
    return i < EVEN + GRADED ? graded : 1 - graded;
}

static void judge_side(comparison *c, axiscm_segment s) {
    for (int i = 0; i < SIDE_POINTS; i++) {
        const double along = place_on_side(c, i);
        judge_ring(c, WALL_ERROR, s.r0 + along * (s.r1 - s.r0), s.z0 + along * (s.z1 - s.z0));
    }
}

/* The first and last directions are along the walls. Another wall may be nearer than the corner's
 * own sides are long, so points outside the domain are passed over. */
static void judge_corner(comparison *c, const corner *at) {
    const int steps = at->angle > PI ? 8 : 4;
    for (int decade = 1; decade <= 8; decade++) {
        for (int i = 0; i <= steps; i++) {
            const double jitter = i % 2 == 0 ? 0 : uniform(&c->seed); /* between the decades */
            const double distance = at->length * pow(10, jitter / 2 - decade);
            const double direction = at->start + at->angle * i / steps;
            const double r = fmax(at->r + distance * cos(direction), 0);
            const double z = at->z + distance * sin(direction);
            judge_ring_if_inside(c, CORNER_ERROR, r, z);
        }
    }
}

static void judge_polygons(comparison *c) {
    for (int i = 0; i < c->wanted->side_count; i++)
        judge_side(c, c->wanted->sides[i].segment);
    for (int i = 0; i < c->corner_count; i++)
        judge_corner(c, &c->corners[i]);
}

judgement judge(const axiscm_field *field, const axiscm_field *reference, const device *of,
                const axiscm_problem *problem) {
    comparison c = {.problem = problem,
                    .is_shaped = of->is_shaped,
                    .field = field,
                    .reference = reference,
                    .found = axiscm_field_report(field),
                    .wanted = axiscm_field_report(reference),
                    .seed = 1};
    if (of->is_shaped)
        find_shaped_corners(&c);
    else
        find_corners(&c, of);
    judge_bulk(&c);
    (of->is_shaped ? judge_shapes : judge_polygons)(&c);
    if (c.largest_potential > 0)
        c.result.worst[POTENTIAL_ERROR].size /= c.largest_potential;
    judge_figures(&c);
    return c.result;
}

error_kind worst_kind(const judgement *found, error_kind last) {
    error_kind worst = BULK_ERROR;
    for (error_kind kind = BULK_ERROR; kind <= last; kind++)
        if (found->worst[kind].size > found->worst[worst].size)
            worst = kind;
    return worst;
}
