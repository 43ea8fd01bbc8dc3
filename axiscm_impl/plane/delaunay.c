/* The constrained Delaunay triangulation, built by insertion and flips. */
#include "draft.h"

static int axm_draft_random(axm_draft *d, uint32_t count) {
    d->random = d->random * 1664525U + 1013904223U;
    return (int)((d->random >> 16) % count);
}

int axm_scatter_next(int i, int count) {
    int top = 1;
    while (top <= (count - 1) / 2)
        top *= 2;
    do {
        int bit = top;
        for (; i & bit; bit /= 2)
            i ^= bit;
        if (bit == 0)
            return -1;
        i |= bit;
    } while (i >= count);
    return i;
}

void axm_draft_relax(axm_draft *d) {
    for (int t; (t = axm_draft_pop(d)) >= 0;) {
        int h = 3 * t;
        while (h < 3 * t + 3 && !axm_draft_improve(d, h))
            h++;
    }
}

int axm_draft_insert(axm_draft *d, int t, const double p[2]) {
    int h = 3 * t;
    while (h < 3 * t + 3 && axm_orient(axm_dart_tail(d, h), axm_dart_head(d, h), p) != 0)
        h++;
    const int vertex =
        h < 3 * t + 3 ? axm_draft_split_edge(d, h, p) : axm_draft_split_triangle(d, t, p);
    axm_draft_relax(d);
    return vertex;
}

/* In a Delaunay triangulation the walk enters no triangle twice. Among constrained edges it can go
 * round in circles, which the random choice of the first edge soon breaks. */
int axm_draft_walk(axm_draft *d, int vertex, const double p[2]) {
    int64_t crossings_left = 64 * (int64_t)d->triangle_count;
    int h = d->leaving[vertex];
    for (int passed = 0; passed < 3;) {
        if (axm_orient(axm_dart_tail(d, h), axm_dart_head(d, h), p) < 0) {
            if (d->dart[h].twin < 0 || crossings_left-- == 0)
                return -1;
            h = d->dart[h].twin / 3 * 3 + axm_draft_random(d, 3);
            passed = 0;
        } else {
            h = axm_dart_next(h);
            passed++;
        }
    }
    return h / 3;
}

int axm_draft_vertex_near(const axm_draft *d, int t, const double p[2], double reach) {
    int nearest = -1;
    double least = reach * reach;
    for (int i = 0; i < 6; i++) {
        const int h = i < 3 ? 3 * t + i : d->dart[3 * t + i - 3].twin;
        if (h >= 0 && axm_distance2(p, axm_dart_tip(d, h)) <= least) {
            nearest = axm_dart_apex(d, h);
            least = axm_distance2(p, axm_dart_tip(d, h));
        }
    }
    return nearest;
}

/* ---- Along the line from vertex a to vertex b. The darts that it crosses are taken from its right
 * to its left, so that each has a on its own side. */

static double axm_side_of_line(const axm_draft *d, int a, int b, int vertex) {
    return axm_orient(axm_draft_rz(d, a), axm_draft_rz(d, b), axm_draft_rz(d, vertex));
}

/* -1 if a and b are neighbours. */
static int axm_first_crossing(const axm_draft *d, int a, int b) {
    for (int h = d->leaving[a];; h = axm_dart_turn(d, h)) {
        if (axm_dart_to(d, h) == b)
            return -1;
        if (axm_side_of_line(d, a, b, axm_dart_to(d, h)) < 0 &&
            axm_side_of_line(d, a, b, axm_dart_apex(d, h)) > 0)
            return axm_dart_next(h);
    }
}

/* -1 after the last. */
static int axm_next_crossing(const axm_draft *d, int a, int b, int h) {
    const int g = d->dart[h].twin, ahead = axm_dart_apex(d, g);
    if (ahead == b)
        return -1;
    return axm_side_of_line(d, a, b, ahead) > 0 ? axm_dart_next(g) : axm_dart_previous(g);
}

static int axm_lies_between(const axm_draft *d, int a, int b, int vertex, double reach) {
    const double *p = axm_draft_rz(d, a), *q = axm_draft_rz(d, b), *x = axm_draft_rz(d, vertex);
    return axm_dot_from(p, x, q) > 0 && axm_dot_from(q, x, p) > 0 &&
           axm_segment_distance(x, p, q) <= reach;
}

/* What keeps two vertices from being joined; both members are -1 if nothing does. */
typedef struct axm_obstacle {
    int vertex; /* it lies between them, within reach of the line */
    int dart;   /* it is not free, and crosses the line */
} axm_obstacle;

static axm_obstacle axm_draft_look(const axm_draft *d, int a, int b, double reach) {
    axm_obstacle found = {-1, -1};
    int h = d->leaving[a];
    do {
        const int neighbour = axm_dart_to(d, h);
        if (neighbour == b && d->dart[h].follows != AXM_FREE_EDGE) {
            found.vertex = -1;
            return found;
        }
        if (axm_lies_between(d, a, b, neighbour, reach))
            found.vertex = neighbour;
        h = axm_dart_turn(d, h);
    } while (h != d->leaving[a]);
    if (found.vertex >= 0)
        return found;

    for (h = axm_first_crossing(d, a, b); h >= 0; h = axm_next_crossing(d, a, b, h)) {
        const int ahead = axm_dart_apex(d, d->dart[h].twin);
        if (d->dart[h].follows != AXM_FREE_EDGE) {
            found.dart = h;
            break;
        }
        if (axm_lies_between(d, a, b, ahead, reach)) {
            found.vertex = ahead;
            break;
        }
    }
    return found;
}

/* Tries to flip crossing h out of the way, and returns the crossing to try next, or -1 to start
 * again. A flip that leaves a crossing may be needed, but may also undo the last, so a coin
 * decides: some order of flips always clears the line. */
static int axm_clear_crossing(axm_draft *d, int a, int b, int h) {
    const int g = d->dart[h].twin, behind = axm_dart_apex(d, h), ahead = axm_dart_apex(d, g);
    const int behind_is_left = axm_side_of_line(d, a, b, behind) > 0;
    const int clears =
        behind == a || ahead == b || behind_is_left == (axm_side_of_line(d, a, b, ahead) > 0);
    if (!axm_draft_can_flip(d, h) || (!clears && axm_draft_random(d, 2)))
        return axm_next_crossing(d, a, b, h);
    axm_draft_flip(d, h);
    if (!clears)
        return axm_next_crossing(d, a, b, behind_is_left ? h : g);
    return behind == a ? -1
                       : d->dart[behind_is_left ? axm_dart_next(h) : axm_dart_previous(g)].twin;
}

/* Makes an edge of a and b, between which is no obstacle. An edge that follows a side stays so. */
static void axm_draft_connect(axm_draft *d, int a, int b, int follows) {
    for (int h; (h = axm_first_crossing(d, a, b)) >= 0;) {
        while (h >= 0)
            h = axm_clear_crossing(d, a, b, h);
    }
    const int h = axm_dart_between(d, a, b);
    AXM_ASSERT(h >= 0);
    if (d->dart[h].follows == AXM_FREE_EDGE)
        axm_draft_join(d, h, d->dart[h].twin, follows);
    axm_draft_relax(d);
}

/* ---- A graph */

/* Two triangles that reach well beyond the graph. Their corners come after its vertices, whose
 * places stay vacant. */
static void axm_draft_enclose(axm_draft *d, const axm_plane_graph *graph) {
    const int n = graph->vertex_count;
    const axm_bounds bounds = axm_bounds_of(graph->rz, n);
    const double margin = 2 * axm_bounds_extent(&bounds);
    d->vertex_count = n;
    for (int i = 0; i < 4; i++) {
        const double corner[2] = {i == 1 || i == 2 ? bounds.high[0] + margin
                                                   : bounds.low[0] - margin,
                                  i >= 2 ? bounds.high[1] + margin : bounds.low[1] - margin};
        axm_draft_add_vertex(d, corner);
    }
    const int h = axm_draft_add_triangle(d, n, n + 1, n + 2, 0);
    const int g = axm_draft_add_triangle(d, n + 2, n + 3, n, 0);
    for (int i = 0; i < 2; i++) {
        axm_draft_join(d, h + i, -1, -1);
        axm_draft_join(d, g + i, -1, -1);
    }
    axm_draft_join(d, h + 2, g + 2, AXM_FREE_EDGE);
}

/* In scattered order each vertex comes halfway between two earlier ones of the list, and the walk
 * from the first of those is short. Returns a vertex that cannot be added, or -1. */
static int axm_insert_graph_vertices(axm_draft *d, const axm_plane_graph *graph) {
    const int n = graph->vertex_count;
    for (int v = 0; v >= 0; v = axm_scatter_next(v, n)) {
        const double *p = axm_rz_at(graph->rz, v);
        const int t = axm_draft_walk(d, v > 0 ? v & (v - 1) : n, p);
        if (t < 0 || axm_draft_vertex_near(d, t, p, graph->slack) >= 0)
            return v;
        d->vertex_count = v; /* the next vertex takes its vacant place */
        axm_draft_insert(d, t, p);
        d->vertex_count = n + 4;
    }
    return -1;
}

/* Returns a vertex at which an edge meets something, or -1. */
static int axm_insert_graph_edges(axm_draft *d, const axm_plane_graph *graph) {
    for (int e = 0; e < graph->edge_count; e++) {
        const int a = graph->ends[axm_at(e, 2)], b = graph->ends[2 * e + 1];
        const axm_obstacle obstacle = axm_draft_look(d, a, b, graph->slack);
        if (obstacle.vertex >= 0 || obstacle.dart >= 0)
            return obstacle.vertex >= 0 ? obstacle.vertex : a;
        axm_draft_connect(d, a, b, e + 1);
        if (d->dart[axm_dart_between(d, a, b)].follows != e + 1)
            return a;
    }
    return -1;
}

axiscm_status axm_draft_from_graph(axiscm_arena *arena, const axm_plane_graph *graph, axm_draft *d,
                                   int *tangled) {
    AXM_TRY(axm_draft_make(arena, graph->vertex_count + 4, 2 * graph->vertex_count + 2, d));
    axm_draft_enclose(d, graph);
    *tangled = axm_insert_graph_vertices(d, graph);
    if (*tangled < 0)
        *tangled = axm_insert_graph_edges(d, graph);
    return AXISCM_OK;
}
