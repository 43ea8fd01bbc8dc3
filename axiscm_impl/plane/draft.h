/* A triangulation that is being worked on. It lives in the arena's scratch and grows there, so
 * scratch that is newer than the draft must not be released before the draft is done with. */
#ifndef AXM_DRAFT_H
#define AXM_DRAFT_H

#include "plane.h"

/* What an edge follows. A side of the geometry is -1 - side, as in axm_mesh. */
enum { AXM_FREE_EDGE = 0, AXM_REGION_EDGE = 1 };

/* A directed edge with its triangle on the left. Triangle t has darts 3t, 3t + 1 and 3t + 2. */
typedef struct axm_dart {
    int from;
    int twin; /* the same edge the other way, or -1 on the boundary */
    int follows;
} axm_dart;

typedef struct axm_facet {
    int label; /* the user's; the parts of a triangle inherit it */
    int below; /* the next on the stack of changed triangles, -1 at its bottom, or AXM_UNSTACKED */
} axm_facet;

enum { AXM_UNSTACKED = -2 };

typedef struct axm_draft {
    axiscm_arena *arena;
    int vertex_count, vertex_room, triangle_count, triangle_room;
    double *rz;
    int *leaving; /* a dart from each vertex */
    axm_dart *dart;
    axm_facet *facet;
    int changed;     /* the top of the stack, or -1 */
    uint32_t random; /* breaks the cycles that a walk could fall into */
} axm_draft;

static inline int axm_dart_next(int h) {
    return h % 3 == 2 ? h - 2 : h + 1;
}

static inline int axm_dart_previous(int h) {
    return h % 3 == 0 ? h + 2 : h - 1;
}

static inline int axm_dart_to(const axm_draft *d, int h) {
    return d->dart[axm_dart_next(h)].from;
}

/* The third vertex of the dart's triangle. */
static inline int axm_dart_apex(const axm_draft *d, int h) {
    return d->dart[axm_dart_previous(h)].from;
}

static inline const double *axm_draft_rz(const axm_draft *d, int vertex) {
    return axm_rz_at(d->rz, vertex);
}

static inline const double *axm_dart_tail(const axm_draft *d, int h) {
    return axm_draft_rz(d, d->dart[h].from);
}

static inline const double *axm_dart_head(const axm_draft *d, int h) {
    return axm_draft_rz(d, axm_dart_to(d, h));
}

static inline const double *axm_dart_tip(const axm_draft *d, int h) {
    return axm_draft_rz(d, axm_dart_apex(d, h));
}

static inline double axm_dart_length2(const axm_draft *d, int h) {
    return axm_distance2(axm_dart_tail(d, h), axm_dart_head(d, h));
}

static inline void axm_draft_centroid(const axm_draft *d, int t, double x[2]) {
    const int h = 3 * t;
    for (int k = 0; k < 2; k++)
        x[k] = (axm_dart_tail(d, h)[k] + axm_dart_head(d, h)[k] + axm_dart_tip(d, h)[k]) / 3;
}

/* ---- Storage (draft.c) */

/* An empty draft with room for this many. */
AXM_SHARED axiscm_status axm_draft_make(axiscm_arena *arena, int vertices, int triangles,
                                        axm_draft *d);

/* Makes room for one more vertex and two more triangles, which is what any split needs. */
AXM_SHARED axiscm_status axm_draft_reserve(axm_draft *d);

AXM_SHARED int axm_draft_add_vertex(axm_draft *d, const double p[2]);

/* A triangle with no neighbours yet. Returns its dart from a to b. */
AXM_SHARED int axm_draft_add_triangle(axm_draft *d, int a, int b, int c, int label);

/* Makes h and g twins; g may be -1. */
AXM_SHARED void axm_draft_join(axm_draft *d, int h, int g, int follows);

/* ---- Local changes (draft.c). Each stacks the triangles that it touches. */

AXM_SHARED void axm_draft_push(axm_draft *d, int triangle);
AXM_SHARED int axm_draft_pop(axm_draft *d); /* -1 if none is left */

/* The next dart anticlockwise from the same vertex, passing over the outside. */
AXM_SHARED int axm_dart_turn(const axm_draft *d, int h);

/* The dart that leaves the vertex along the boundary, or any from it if it is interior. */
AXM_SHARED int axm_dart_first(const axm_draft *d, int vertex);

/* The dart from a to b, or -1. */
AXM_SHARED int axm_dart_between(const axm_draft *d, int a, int b);

/* Whether all triangles stay anticlockwise; p is a rounded point of the edge. */
AXM_SHARED int axm_draft_can_split(const axm_draft *d, int h, const double p[2]);
AXM_SHARED int axm_draft_can_flip(const axm_draft *d, int h);

/* Both return the new vertex. */
AXM_SHARED int axm_draft_split_edge(axm_draft *d, int h, const double p[2]);
AXM_SHARED int axm_draft_split_triangle(axm_draft *d, int t, const double p[2]);

/* Turns the edge a quarter anticlockwise: h then ends at what was its apex. */
AXM_SHARED void axm_draft_flip(axm_draft *d, int h);

/* Flips a free edge that is not Delaunay, and says whether it did. */
AXM_SHARED int axm_draft_improve(axm_draft *d, int h);

/* ---- Constrained Delaunay triangulation (delaunay.c) */

/* Steps through 0 to count - 1 in bit-reversed order, from 0; -1 follows the last. Insertions that
 * sweep along a row of vertices can each flip most of its edges, and scattered ones do not. */
AXM_SHARED int axm_scatter_next(int i, int count);

/* Flips until the stack is empty and every free edge is Delaunay again. */
AXM_SHARED void axm_draft_relax(axm_draft *d);

/* Adds p, which the closed triangle t holds and which is no vertex. Returns the new vertex. */
AXM_SHARED int axm_draft_insert(axm_draft *d, int t, const double p[2]);

/* The triangle that holds p, found by walking from a vertex. The draft must be convex.
 * -1 if the walk leaves the draft, or goes on far longer than it has triangles. */
AXM_SHARED int axm_draft_walk(axm_draft *d, int vertex, const double p[2]);

/* A vertex of triangle t or of its neighbours that is within reach of p, or -1. */
AXM_SHARED int axm_draft_vertex_near(const axm_draft *d, int t, const double p[2], double reach);

/* Vertices, and straight edges between them. What is within `slack` touches. */
typedef struct axm_plane_graph {
    int vertex_count, edge_count;
    const double *rz;
    const int *ends; /* two for each edge */
    double slack;
} axm_plane_graph;

/* Triangulates a box around the graph, whose vertices keep their numbers. The darts along edge e
 * follow e + 1. *tangled is a vertex near which edges touch or cross, or -1. */
AXM_SHARED axiscm_status axm_draft_from_graph(axiscm_arena *arena, const axm_plane_graph *graph,
                                              axm_draft *d, int *tangled);

#endif
