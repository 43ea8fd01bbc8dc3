/* The walls and the regions' sides in one triangulation, cut down to the domain. */
#include "scaffold.h"

/* Regions whose sides cross more often than this are refused. */
enum { AXM_MOST_FEATURES = 4 * AXISCM_MAX_VERTICES };

typedef struct axm_tracer {
    axm_scaffold *scaffold;
    axm_bounds window; /* sides are cut off at a box around the domain */
    double snap;
    int pen; /* the vertex last reached */
    const axiscm_polygon *region;
    int polygon; /* the region's number among the caller's polygons */
    int inside;  /* whether it has been seen to hold some of the domain */
} axm_tracer;

/* Cuts the segment back to the window, and says whether anything is left. */
static int axm_clip_segment(const axm_bounds *window, double end[2][2]) {
    for (int i = 0; i < 4; i++) {
        const int k = i / 2;
        const double limit = i % 2 ? window->high[k] : window->low[k], sign = i % 2 ? 1 : -1;
        const int first_out = sign * (end[0][k] - limit) > 0;
        const int second_out = sign * (end[1][k] - limit) > 0;
        if (first_out && second_out)
            return 0;
        if (first_out || second_out) {
            double *in = end[first_out], *out = end[second_out];
            axm_point_along(in, out, (limit - in[k]) / (out[k] - in[k]), out);
            out[k] = limit;
        }
    }
    return 1;
}

static axiscm_status axm_refuse_tangle(const axm_tracer *tracer, const double p[2]) {
    const axm_scaffold *scaffold = tracer->scaffold;
    const axm_citation cited = axm_cite(scaffold->problem, tracer->polygon, -1);
    return AXM_REFUSE_CITING(scaffold->draft.arena, cited,
                             "%s meets too many other sides, or sides too close together, near "
                             "(%g, %g)",
                             cited.text, p[0], p[1] + scaffold->geometry->z_origin);
}

/* A new vertex at a fraction of dart h. */
static axiscm_status axm_tracer_split(axm_tracer *tracer, int h, double fraction, int *vertex) {
    axm_draft *d = &tracer->scaffold->draft;
    double p[2];
    axm_point_along(axm_dart_tail(d, h), axm_dart_head(d, h), fraction, p);
    if (d->vertex_count > AXM_MOST_FEATURES || !axm_draft_can_split(d, h, p))
        return axm_refuse_tangle(tracer, p);
    AXM_TRY(axm_draft_reserve(d));
    *vertex = axm_draft_split_edge(d, h, p);
    axm_draft_relax(d);
    return AXISCM_OK;
}

/* The nearest dart within reach of p that is not free, in triangle t or its neighbours, or -1. */
static int axm_fixed_dart_near(const axm_draft *d, int t, const double p[2], double reach) {
    int nearest = -1;
    for (int i = 0; i < 9; i++) {
        const int own = 3 * t + i / 3, twin = d->dart[own].twin;
        const int h = twin < 0 ? own : twin - twin % 3 + i % 3;
        if (d->dart[h].follows == AXM_FREE_EDGE)
            continue;
        const double distance = axm_segment_distance(p, axm_dart_tail(d, h), axm_dart_head(d, h));
        if (distance <= reach) {
            reach = distance;
            nearest = h;
        }
    }
    return nearest;
}

/* The vertex for p: one nearby, a new one on a side nearby, or a new one at p. */
static axiscm_status axm_tracer_place(axm_tracer *tracer, const double p[2], int *vertex) {
    axm_draft *d = &tracer->scaffold->draft;
    const int t = axm_draft_walk(d, tracer->pen, p);
    if (t < 0)
        return axm_refuse_tangle(tracer, p);
    *vertex = axm_draft_vertex_near(d, t, p, 2 * tracer->snap);
    if (*vertex >= 0)
        return AXISCM_OK;
    const int h = axm_fixed_dart_near(d, t, p, tracer->snap);
    if (h >= 0) {
        const double along = axm_dot_from(axm_dart_tail(d, h), p, axm_dart_head(d, h));
        return axm_tracer_split(tracer, h, along / axm_dart_length2(d, h), vertex);
    }
    AXM_TRY(axm_draft_reserve(d));
    *vertex = axm_draft_insert(d, t, p);
    return AXISCM_OK;
}

/* Moves *goal to the first vertex that the pen can be joined to on its way there. */
static axiscm_status axm_tracer_aim(axm_tracer *tracer, int *goal) {
    const axm_draft *d = &tracer->scaffold->draft;
    for (int tries = 0; tries < 1000; tries++) {
        const axm_obstacle obstacle = axm_draft_look(d, tracer->pen, *goal, tracer->snap);
        if (obstacle.vertex >= 0) {
            *goal = obstacle.vertex;
        } else if (obstacle.dart >= 0) {
            const double *a = axm_draft_rz(d, tracer->pen), *b = axm_draft_rz(d, *goal);
            const double right = axm_orient(a, b, axm_dart_tail(d, obstacle.dart));
            const double left = axm_orient(a, b, axm_dart_head(d, obstacle.dart));
            AXM_TRY(axm_tracer_split(tracer, obstacle.dart, right / (right - left), goal));
        } else {
            return AXISCM_OK;
        }
    }
    return axm_refuse_tangle(tracer, axm_draft_rz(d, *goal));
}

static void axm_tracer_notice(axm_tracer *tracer, int t) {
    const axm_draft *d = &tracer->scaffold->draft;
    if (tracer->inside || !d->facet[t].label)
        return;
    double centroid[2];
    axm_draft_centroid(d, t, centroid);
    tracer->inside = axm_polygon_holds(tracer->region, centroid[0], centroid[1]);
}

static axiscm_status axm_trace_side(axm_tracer *tracer, const double a[2], const double b[2]) {
    axm_draft *d = &tracer->scaffold->draft;
    double end[2][2] = {{a[0], a[1]}, {b[0], b[1]}};
    if (!axm_clip_segment(&tracer->window, end))
        return AXISCM_OK;
    int last;
    AXM_TRY(axm_tracer_place(tracer, end[0], &tracer->pen));
    AXM_TRY(axm_tracer_place(tracer, end[1], &last));
    for (int steps = 0; tracer->pen != last; steps++) {
        if (steps > d->vertex_count)
            return axm_refuse_tangle(tracer, axm_draft_rz(d, tracer->pen));
        int goal = last;
        AXM_TRY(axm_tracer_aim(tracer, &goal));
        axm_draft_connect(d, tracer->pen, goal, AXM_REGION_EDGE);
        axm_tracer_notice(tracer, axm_dart_between(d, tracer->pen, goal) / 3);
        tracer->pen = goal;
    }
    return AXISCM_OK;
}

static axiscm_status axm_trace_region(axm_tracer *tracer, int index) {
    const axm_scaffold *scaffold = tracer->scaffold;
    const axiscm_polygon *region = &scaffold->geometry->regions[index];
    tracer->region = region;
    tracer->polygon = scaffold->geometry->loop_count + index;
    tracer->inside = 0;
    for (int i = 0; i < region->count; i++)
        AXM_TRY(axm_trace_side(tracer, axm_rz_at(region->rz, i),
                               axm_rz_at(region->rz, (i + 1) % region->count)));
    /* If no side comes in, the region has all of the domain or none. */
    int t = 0;
    while (!scaffold->draft.facet[t].label)
        t++;
    axm_tracer_notice(tracer, t);
    if (tracer->inside)
        return AXISCM_OK;
    const axm_citation cited = axm_cite(scaffold->problem, tracer->polygon, 0);
    return AXM_REFUSE_CITING(scaffold->draft.arena, cited,
                             "the region that starts at %s has no part inside the domain",
                             cited.text);
}

static axiscm_status axm_trace_regions(axm_scaffold *scaffold) {
    const axm_geometry *geometry = scaffold->geometry;
    axm_tracer tracer;
    memset(&tracer, 0, sizeof tracer);
    tracer.scaffold = scaffold;
    tracer.snap = axm_snap_distance(geometry);
    tracer.window = axm_bounds_of(geometry->rz, geometry->vertex_count);
    for (int k = 0; k < 2; k++) {
        tracer.window.low[k] -= geometry->extent / 3;
        tracer.window.high[k] += geometry->extent / 3;
    }
    for (int i = 0; i < geometry->region_count; i++)
        AXM_TRY(axm_trace_region(&tracer, i));
    return AXISCM_OK;
}

/* Drops the triangles outside the domain and the vertices that only they use, keeping the order. */
static axiscm_status axm_drop_outside(axm_draft *d) {
    const axm_mark mark = axm_here(d->arena);
    const axm_draft old = *d;
    int *vertex = AXM_SCRATCH(d->arena, int, old.vertex_count);
    int *triangle = AXM_SCRATCH(d->arena, int, old.triangle_count);
    if (!vertex || !triangle)
        return AXISCM_NO_MEMORY;
    d->vertex_count = d->triangle_count = 0;
    for (int t = 0; t < old.triangle_count; t++) {
        triangle[t] = old.facet[t].label ? d->triangle_count++ : -1;
        for (int h = 3 * t; h < 3 * t + 3; h++)
            vertex[old.dart[h].from] |= old.facet[t].label;
    }
    for (int v = 0; v < old.vertex_count; v++) {
        const double p[2] = {axm_draft_rz(&old, v)[0], axm_draft_rz(&old, v)[1]};
        vertex[v] = vertex[v] ? axm_draft_add_vertex(d, p) : -1;
    }
    for (int h = 0; h < 3 * old.triangle_count; h++) {
        axm_dart dart = old.dart[h];
        if (triangle[h / 3] < 0)
            continue;
        const int moved = 3 * triangle[h / 3] + h % 3, across = triangle[dart.twin / 3];
        dart.from = vertex[dart.from];
        dart.twin = across < 0 ? -1 : 3 * across + dart.twin % 3;
        d->dart[moved] = dart;
        d->leaving[dart.from] = moved;
        d->facet[moved / 3].label = 0;
    }
    axm_release(d->arena, mark);
    return AXISCM_OK;
}

static int axm_dart_is_strut(const axm_draft *d, int h) {
    return d->dart[h].follows != AXM_FREE_EDGE && d->dart[h].twin < h;
}

/* Lists the struts, and has each dart along one follow its number plus one. */
static axiscm_status axm_list_struts(axm_scaffold *scaffold) {
    axm_draft *d = &scaffold->draft;
    int count = 0;
    for (int h = 0; h < 3 * d->triangle_count; h++)
        count += axm_dart_is_strut(d, h);
    scaffold->strut = AXM_SCRATCH(d->arena, axm_strut, count);
    if (!scaffold->strut)
        return AXISCM_NO_MEMORY;
    scaffold->strut_count = 0;
    for (int h = 0; h < 3 * d->triangle_count; h++) {
        if (axm_dart_is_strut(d, h)) {
            const axm_strut strut = {{d->dart[h].from, axm_dart_to(d, h)}, d->dart[h].follows};
            scaffold->strut[scaffold->strut_count++] = strut;
            axm_draft_join(d, h, d->dart[h].twin, scaffold->strut_count);
        }
    }
    return AXISCM_OK;
}

axiscm_status axm_scaffold_make(axiscm_arena *arena, const axiscm_problem *problem,
                                const axm_geometry *geometry, axm_scaffold *scaffold) {
    axm_contact none; /* the geometry has passed this very test */
    scaffold->problem = problem;
    scaffold->geometry = geometry;
    const axm_loops loops = axm_loops_of(geometry);
    AXM_TRY(axm_draft_from_loops(arena, &loops, &scaffold->draft, &none));
    AXM_TRY(axm_trace_regions(scaffold));
    AXM_TRY(axm_drop_outside(&scaffold->draft));
    scaffold->feature_count = scaffold->draft.vertex_count;
    return axm_list_struts(scaffold);
}

axiscm_status axm_mesh_coarse(axiscm_arena *arena, const axiscm_problem *problem,
                              const axm_geometry *geometry, int is_slender, axm_mesh *mesh) {
    const axm_mark mark = axm_here(arena);
    const axiscm_mesh *given = &problem->mesh;
    const int is_given =
        given->rz || given->vertex_count || given->triangles || given->triangle_count;
    if (is_given && problem->structured)
        return AXM_REFUSE(arena, AXISCM_INPUT_MESH, -1, -1,
                          "the problem has its own mesh and also asks for a structured one");
    axm_scaffold scaffold;
    axm_draft draft;
    AXM_TRY(axm_scaffold_make(arena, problem, geometry, &scaffold));
    if (is_given) {
        AXM_TRY(axm_scaffold_adopt(&scaffold, given, geometry->z_origin, &draft));
    } else if (problem->structured) {
        axiscm_mesh grid;
        AXM_TRY(axm_scaffold_grid(&scaffold, &grid));
        AXM_TRY(axm_scaffold_adopt(&scaffold, &grid, 0, &draft));
    } else {
        AXM_TRY(axm_scaffold_refine(&scaffold, is_slender));
        draft = scaffold.draft;
    }
    AXM_TRY(axm_draft_to_mesh(&draft, NULL, scaffold.feature_count, 0, mesh));
    axm_release(arena, mark);
    return AXISCM_OK;
}
