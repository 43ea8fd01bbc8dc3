/* From the caller's polygons to a geometry, or to a refusal that says what to mend. */
#include "outline.h"

/* Fourth powers of lengths must neither overflow nor underflow. */
#define AXM_LEAST_EXTENT 1e-30
#define AXM_LARGEST_COORDINATE 1e30

/* ---- The numbers */

static axiscm_status axm_check_list(axiscm_arena *arena, axiscm_input input, const char *name,
                                    const void *items, int count) {
    if (count < 0 || count > AXISCM_MAX_VERTICES)
        return AXM_REFUSE(arena, input, -1, -1, "the number of %s is %d, not between 0 and %d",
                          name, count, AXISCM_MAX_VERTICES);
    if (count > 0 && !items)
        return AXM_REFUSE(arena, input, -1, -1, "the number of %s is %d, but their array is NULL",
                          name, count);
    return AXISCM_OK;
}

/* *total counts the vertices so far. */
static axiscm_status axm_check_polygon(axiscm_arena *arena, const axiscm_problem *problem,
                                       int polygon, int *total) {
    const axiscm_polygon *given = axm_given_polygon(problem, polygon);
    axm_citation cited = axm_cite(problem, polygon, -1);
    if (given->count < 3)
        return AXM_REFUSE_CITING(arena, cited, "%s needs at least 3 vertices, and has %d",
                                 cited.text, given->count);
    if (!given->rz)
        return AXM_REFUSE_CITING(arena, cited, "the array of vertices of %s is NULL", cited.text);
    if (given->count > AXISCM_MAX_VERTICES - *total)
        return AXM_REFUSE_CITING(arena, cited,
                                 "%s takes the number of vertices past the limit of %d", cited.text,
                                 AXISCM_MAX_VERTICES);
    *total += given->count;
    for (int i = 0; i < 2 * given->count; i++) {
        if (!(fabs(given->rz[i]) <= AXM_LARGEST_COORDINATE)) {
            cited = axm_cite(problem, polygon, i / 2);
            return AXM_REFUSE_CITING(arena, cited, "%s %s", cited.text,
                                     axm_finite(given->rz[i]) ? "is beyond 1e30: use a larger unit"
                                                              : "is not finite");
        }
    }
    return AXISCM_OK;
}

static axiscm_status axm_check_numbers(axiscm_arena *arena, const axiscm_problem *problem) {
    AXM_TRY(axm_check_list(arena, AXISCM_INPUT_HOLE, "holes", problem->holes, problem->hole_count));
    AXM_TRY(axm_check_list(arena, AXISCM_INPUT_REGION, "regions", problem->regions,
                           problem->region_count));
    AXM_TRY(axm_check_list(arena, AXISCM_INPUT_SYMMETRY, "symmetry walls", problem->symmetry,
                           problem->symmetry_count));
    for (int i = 0, total = 0; i <= problem->hole_count + problem->region_count; i++)
        AXM_TRY(axm_check_polygon(arena, problem, i, &total));
    return AXISCM_OK;
}

/* Sets extent, z_origin and slack. A shift is made only where every z of the domain is within a
 * factor of two of it, so that it subtracts exactly. */
static axiscm_status axm_choose_frame(axiscm_arena *arena, const axiscm_polygon *outline,
                                      axm_geometry *geometry) {
    const axm_bounds bounds = axm_bounds_of(outline->rz, outline->count);
    const double extent = axm_bounds_extent(&bounds), bottom = bounds.low[1], top = bounds.high[1];
    const double farthest = axm_max(bounds.high[0], axm_max(top, -bottom));
    if (extent == 0)
        return AXM_REFUSE(arena, AXISCM_INPUT_OUTLINE, -1, -1,
                          "the outline has no area: all its vertices are at (%g, %g)",
                          outline->rz[0], outline->rz[1]);
    if (extent < AXM_LEAST_EXTENT)
        return AXM_REFUSE(arena, AXISCM_INPUT_OUTLINE, -1, -1,
                          "the outline is only %g across, less than 1e-30: use a smaller unit",
                          extent);
    if (extent < 1e-11 * farthest)
        return AXM_REFUSE(
            arena, AXISCM_INPUT_OUTLINE, -1, -1,
            "the outline is %g across but %g from the origin, so rounding hides its shape", extent,
            farthest);
    geometry->extent = extent;
    geometry->slack = AXM_RELATIVE_SLACK * extent + 2 * DBL_EPSILON * farthest;
    if (bottom > 2 * extent || top < -2 * extent)
        geometry->z_origin = bottom;
    return AXISCM_OK;
}

/* ---- The shape. Ring i is the caller's polygon first + i. */

typedef struct axm_shape {
    const axiscm_problem *problem;
    int first;
    axm_rings rings;
    axm_geometry *geometry;
} axm_shape;

static axm_citation axm_cite_corner(const axm_shape *shape, int vertex) {
    return axm_cite(shape->problem, shape->first + shape->geometry->loop[vertex],
                    shape->rings.given[vertex]);
}

/* A side is named by the end that comes first in the caller's list. */
static axm_citation axm_cite_side(const axm_shape *shape, int side) {
    const axm_geometry *geometry = shape->geometry;
    const int *given = shape->rings.given, end = geometry->next[side];
    const int rises = (given[geometry->previous[side]] < given[side]) + (given[side] < given[end]) +
                      (given[end] < given[geometry->previous[side]]);
    return axm_cite_corner(shape, rises == 2 ? side : end);
}

/* Keeps the rings as the geometry's loops. */
static axiscm_status axm_keep_loops(axiscm_arena *arena, const axm_shape *shape) {
    const axm_rings *rings = &shape->rings;
    axm_geometry *geometry = shape->geometry;
    const int n = rings->start[rings->count];
    geometry->vertex_count = n;
    geometry->loop_count = rings->count;
    geometry->rz = AXM_KEEP_RAW(arena, double, axm_at(n, 2));
    geometry->next = AXM_KEEP_RAW(arena, int, n);
    geometry->previous = AXM_KEEP_RAW(arena, int, n);
    geometry->loop = AXM_KEEP_RAW(arena, int, n);
    geometry->wall = AXM_KEEP_RAW(arena, axiscm_wall, n);
    if (!geometry->rz || !geometry->next || !geometry->previous || !geometry->loop ||
        !geometry->wall)
        return AXISCM_NO_MEMORY;
    axm_copy(geometry->rz, rings->rz, axm_at(n, 2));
    geometry->area = 0;
    for (int ring = 0; ring < rings->count; ring++) {
        const int first = rings->start[ring], count = rings->start[ring + 1] - first;
        if (count < 3) {
            const axm_citation cited = axm_cite(shape->problem, shape->first + ring, -1);
            return AXM_REFUSE_CITING(arena, cited, "%s has no area: its vertices lie on one line",
                                     cited.text);
        }
        geometry->area += axm_signed_area(axm_rz_at(rings->rz, first), count);
        for (int v = first; v < first + count; v++) {
            geometry->next[v] = axm_ring_step(rings, ring, v, 1);
            geometry->previous[v] = axm_ring_step(rings, ring, v, -1);
            geometry->loop[v] = ring;
            geometry->wall[v] = rings->wall[v];
        }
    }
    return AXISCM_OK;
}

/* What is wrong with the vertex's place by the axis, or NULL. */
static const char *axm_axis_fault(const axm_geometry *geometry, int v) {
    const double r = axm_rz_at(geometry->rz, v)[0];
    if (r < 0)
        return "has r < 0: the meridian must lie in the half plane r >= 0";
    if (r == 0 && geometry->loop[v] > 0)
        return "is on the axis: a hole is a ring, so draw this conductor as part of the outline";
    return NULL;
}

static axiscm_status axm_check_half_plane(axiscm_arena *arena, const axm_shape *shape) {
    for (int v = 0; v < shape->geometry->vertex_count; v++) {
        const char *fault = axm_axis_fault(shape->geometry, v);
        if (fault) {
            const axm_citation cited = axm_cite_corner(shape, v);
            return AXM_REFUSE_CITING(arena, cited, "%s %s", cited.text, fault);
        }
    }
    return AXISCM_OK;
}

static axiscm_status axm_check_axis_stretches(axiscm_arena *arena, const axm_shape *shape) {
    const axm_geometry *geometry = shape->geometry;
    for (int v = 0; v < geometry->vertex_count; v++) {
        if (axm_rz_at(geometry->rz, v)[0] == 0 && geometry->wall[v] != AXISCM_AXIS &&
            geometry->wall[geometry->previous[v]] != AXISCM_AXIS) {
            const axm_citation cited = axm_cite_corner(shape, v);
            return AXM_REFUSE_CITING(arena, cited,
                                     "the meridian meets the axis at a single point, %s: give it a "
                                     "side along the axis, or move the vertex off it",
                                     cited.text);
        }
    }
    return AXISCM_OK;
}

static axiscm_status axm_refuse_contact(axiscm_arena *arena, const axm_shape *shape,
                                        axm_contact contact) {
    const int loop = shape->geometry->loop[contact.vertex];
    const int other_loop = shape->geometry->loop[contact.other];
    const int crosses = contact.kind == AXM_ACROSS_SIDE, on_vertex = contact.kind == AXM_ON_VERTEX;
    const axm_citation one =
        crosses ? axm_cite_side(shape, contact.vertex) : axm_cite_corner(shape, contact.vertex);
    const axm_citation other =
        on_vertex ? axm_cite_corner(shape, contact.other) : axm_cite_side(shape, contact.other);
    const axm_citation *blamed = other_loop > loop ? &other : &one;
    const char *advice = "a slit or neck of no width needs a gap";
    if (loop != other_loop)
        advice = "conductors that touch need a gap, or must be drawn as one";
    else if (crosses || shape->first > 0)
        advice = "list the vertices in order around a simple polygon";
    return AXM_REFUSE_CITING(arena, *blamed, "%s%s %s %s%s: %s", crosses ? "the side from " : "",
                             one.text, crosses ? "crosses" : "touches",
                             on_vertex ? "" : "the side from ", other.text, advice);
}

/* The vertex belongs to a hole that does not border the domain. */
static axiscm_status axm_refuse_stray_hole(axiscm_arena *arena, const axm_shape *shape,
                                           int vertex) {
    const axm_rings *rings = &shape->rings;
    const axm_citation cited = axm_cite_corner(shape, vertex);
    const double *p = axm_rz_at(rings->rz, vertex);
    for (int ring = 1; ring < rings->count; ring++) {
        const axiscm_polygon hole = {axm_rz_at(rings->rz, rings->start[ring]),
                                     rings->start[ring + 1] - rings->start[ring]};
        if (ring != shape->geometry->loop[vertex] && axm_polygon_holds(&hole, p[0], p[1]))
            return AXM_REFUSE_CITING(arena, cited, "%s lies inside hole %d: holes cannot be nested",
                                     cited.text, ring);
    }
    return AXM_REFUSE_CITING(arena, cited, "%s lies outside the outline", cited.text);
}

/* Triangulating the loops finds, in nearly linear time, whatever crosses, touches or strays. */
static axiscm_status axm_check_simple(axiscm_arena *arena, const axm_shape *shape) {
    axm_draft draft;
    axm_contact contact;
    const axm_loops loops = axm_loops_of(shape->geometry);
    AXM_TRY(axm_draft_from_loops(arena, &loops, &draft, &contact));
    if (contact.kind != AXM_NO_CONTACT)
        return axm_refuse_contact(arena, shape, contact);
    for (int ring = 1; ring < shape->rings.count; ring++) {
        const int v = shape->rings.start[ring];
        if (!draft.facet[axm_dart_between(&draft, v, v + 1) / 3].label)
            return axm_refuse_stray_hole(arena, shape, v);
    }
    return AXISCM_OK;
}

static axiscm_status axm_make_walls(axiscm_arena *arena, const axiscm_problem *problem,
                                    axm_geometry *geometry) {
    const axm_mark mark = axm_here(arena);
    axm_shape shape = {problem, 0, {0, NULL, NULL, NULL, NULL}, geometry};
    axm_rings loaded;
    AXM_TRY(axm_rings_load(arena, problem, geometry, 0, 1 + problem->hole_count, &loaded));
    AXM_TRY(axm_rings_mark_symmetry(arena, problem, geometry, &loaded));
    AXM_TRY(axm_rings_straighten(arena, geometry, &loaded, &shape.rings));
    AXM_TRY(axm_keep_loops(arena, &shape));
    AXM_TRY(axm_check_half_plane(arena, &shape));
    AXM_TRY(axm_check_simple(arena, &shape));
    AXM_TRY(axm_check_axis_stretches(arena, &shape));
    axm_release(arena, mark);
    return AXISCM_OK;
}

/* A region is cleaned and checked as a geometry of one loop, made in scratch. */
static axiscm_status axm_make_region(axiscm_arena *arena, const axiscm_problem *problem, int index,
                                     axm_geometry *geometry) {
    const axm_mark mark = axm_here(arena);
    axm_geometry alone = *geometry;
    axm_shape shape = {
        problem, 1 + problem->hole_count + index, {0, NULL, NULL, NULL, NULL}, &alone};
    axm_rings loaded;
    AXM_TRY(axm_rings_load(arena, problem, geometry, shape.first, 1, &loaded));
    AXM_TRY(axm_rings_straighten(arena, geometry, &loaded, &shape.rings));
    axm_swap(arena);
    const axiscm_status status = axm_keep_loops(arena, &shape);
    axm_swap(arena);
    AXM_TRY(status);
    AXM_TRY(axm_check_simple(arena, &shape));
    double *rz = AXM_KEEP_RAW(arena, double, axm_at(alone.vertex_count, 2));
    if (!rz)
        return AXISCM_NO_MEMORY;
    axm_copy(rz, alone.rz, axm_at(alone.vertex_count, 2));
    geometry->regions[index].rz = rz;
    geometry->regions[index].count = alone.vertex_count;
    axm_release(arena, mark);
    return AXISCM_OK;
}

/* Each side sweeps the frustum of a cone. */
static double axm_swept_volume(const axm_geometry *geometry) {
    double volume = 0;
    for (int side = 0; side < geometry->vertex_count; side++) {
        const double *a = axm_rz_at(geometry->rz, side);
        const double *b = axm_rz_at(geometry->rz, geometry->next[side]);
        volume += AXM_PI / 3 * (a[0] * a[0] + a[0] * b[0] + b[0] * b[0]) * (b[1] - a[1]);
    }
    return volume;
}

axiscm_status axm_geometry_make(axiscm_arena *arena, const axiscm_problem *problem,
                                axm_geometry *geometry) {
    memset(geometry, 0, sizeof *geometry);
    AXM_TRY(axm_check_numbers(arena, problem));
    AXM_TRY(axm_choose_frame(arena, &problem->outline, geometry));
    AXM_TRY(axm_make_walls(arena, problem, geometry));
    geometry->kind = problem->kind;
    geometry->volume = axm_swept_volume(geometry);
    geometry->region_count = problem->region_count;
    geometry->regions = AXM_KEEP(arena, axiscm_polygon, problem->region_count);
    if (!geometry->regions)
        return AXISCM_NO_MEMORY;
    for (int i = 0; i < problem->region_count; i++)
        AXM_TRY(axm_make_region(arena, problem, i, geometry));
    return AXISCM_OK;
}
