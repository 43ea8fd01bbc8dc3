/* A model's segments and arcs as a planar graph, with its faces. */
#ifndef FEMM_DRAWING_H
#define FEMM_DRAWING_H

#include "model.h"

enum { OUTSIDE = 0 }; /* the face that has no bound */

/* A piece of a segment or an arc that meets others only at its ends. */
typedef struct edge {
    int ends[2]; /* nodes */
    double degrees, step;
    assignment given;
    int line; /* 0 for a stretch of the axis that the model leaves out */
} edge;

/* Side 2e runs along edge e, and side 2e + 1 back. Each has its face on its left. */
typedef struct side {
    int next; /* around that face */
    int face;
} side;

typedef struct face {
    int side;          /* one of its outer rim */
    box bounds;        /* of that rim */
    double gross_area; /* within that rim */
} face;

typedef struct drawing {
    place *nodes;
    edge *edges;
    side *sides;        /* [2 edge_count] */
    face *faces;        /* OUTSIDE, and then by falling gross area */
    int *node_of_point; /* for each of the model's points */
    int node_count, edge_count, face_count;
    double slack; /* places nearer than this are one */
} drawing;

/* noding.c makes the nodes and edges, and then faces.c the rest. Call drawing_free afterwards,
 * whether they succeed or not. */
bool drawing_find_edges(drawing *d, const model *m, fault *why);
bool drawing_find_faces(drawing *d, fault *why);
void drawing_free(drawing *d);

/* The face that holds a point in FEMM, whose arcs are chords. */
int drawing_locate(const drawing *d, place p);

static inline int side_start(const drawing *d, int s) {
    return d->edges[s / 2].ends[s % 2];
}

static inline int side_end(const drawing *d, int s) {
    return side_start(d, s ^ 1);
}

static inline int face_beyond(const drawing *d, int s) {
    return d->sides[s ^ 1].face;
}

static inline curve side_curve(const drawing *d, int s) {
    const double degrees = d->edges[s / 2].degrees;
    return (curve){d->nodes[side_start(d, s)], d->nodes[side_end(d, s)],
                   s % 2 ? -degrees : degrees};
}

static inline bool side_is_on_axis(const drawing *d, int s) {
    const curve c = side_curve(d, s);
    return c.from.r == 0 && c.to.r == 0 && c.degrees == 0;
}

/* ---- loops.c */

/* A chain of sides. In a rim it is closed and simple, and runs clockwise around an island. */
typedef struct loop {
    const int *sides;
    int count;
    double area; /* negative for an island */
} loop;

/* The boundary of some faces taken together, with them on its left. */
typedef struct rim {
    int *sides;
    loop *loops;
    int count;
} rim;

/* `chosen` has a flag for each face. Call rim_free afterwards, whether this succeeds or not. */
bool rim_trace(rim *found, const drawing *d, const bool *chosen, fault *why);
void rim_free(rim *found);

/* Sets the flag of each face within an island's loop, and clears the others. */
bool island_faces(const drawing *d, const loop *island, bool *within, fault *why);

/* Disjoint sets of the numbers below `count`, each at first on its own. The caller frees them. */
int *sets_make(int count);
int set_of(int *sets, int member);
void sets_join(int *sets, int a, int b);

#endif
