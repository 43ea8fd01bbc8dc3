/* FEMM's editor splits lines where they meet, but a script may leave that to the mesher. So points
 * that coincide are merged here, edges are cut where they cross or touch, and doubles dropped. */
#include "drawing.h"

#include "../base/real.h"

/* Both bound the work that a tangle of crossing lines can ask for. */
enum { MAX_NODES = 2 * MAX_MODEL_ROWS, MAX_EDGES = 3 * MAX_MODEL_ROWS };

typedef struct cut {
    double along;
    int node;
} cut;

typedef struct noder {
    drawing *d;
    list nodes;   /* of place */
    list strokes; /* of edge: the model's, between nodes */
    list pieces;  /* of edge */
    list cuts;    /* of cut, for one stroke */
    fault *why;
} noder;

static bool find_node(noder *n, place p, int *node) {
    const place *const nodes = n->nodes.items;
    const double slack = n->d->slack;
    p.r = fabs(p.r) <= slack ? 0 : p.r;
    for (*node = 0; *node < n->nodes.count; ++*node)
        if (fabs(nodes[*node].z - p.z) <= slack && fabs(nodes[*node].r - p.r) <= slack)
            return true;
    if (n->nodes.count == MAX_NODES)
        return refuse(n->why, "over the limit of %d points and crossings", MAX_NODES);
    return list_append(&n->nodes, &p, sizeof p) || refuse_memory(n->why);
}

/* FEMM takes r down to -1e-6 as the axis. */
static bool add_points(noder *n, const model *m) {
    const model_point *const points = m->points.items;
    double size = 0;
    for (int i = 0; i < m->points.count; i++)
        size = fmax(size, place_distance(points[i].at, (place){0, points[0].at.z}));
    n->d->slack = fmax(1e-9 * size, 1e-50);
    for (int i = 0; i < m->points.count; i++) {
        const place at = points[i].at;
        if (at.r < -1e-6)
            return REFUSE_AT(n->why, points[i].line,
                             "the point (%g, %g) is left of the axis: an axisymmetric model is "
                             "drawn in r >= 0 alone",
                             at.r, at.z);
        const double r = at.r < fmin(1e-6, 1e-7 * size) ? 0 : at.r;
        if (!find_node(n, (place){r, at.z}, &n->d->node_of_point[i]))
            return false;
    }
    return true;
}

static bool add_edge_to(const noder *n, list *edges, edge added) {
    if (edges->count == MAX_EDGES)
        return refuse(n->why, "over the limit of %d pieces of segments and arcs", MAX_EDGES);
    return added.ends[0] == added.ends[1] || list_append(edges, &added, sizeof added) ||
           refuse_memory(n->why);
}

/* With the whole axis drawn, a solid that is open toward it has a face like any other. */
static bool add_axis(noder *n) {
    const place *const nodes = n->nodes.items;
    edge axis = {.ends = {-1, -1}};
    for (int i = 0; i < n->nodes.count; i++) {
        if (nodes[i].r == 0 && (axis.ends[0] < 0 || nodes[i].z < nodes[axis.ends[0]].z))
            axis.ends[0] = i;
        if (nodes[i].r == 0 && (axis.ends[1] < 0 || nodes[i].z > nodes[axis.ends[1]].z))
            axis.ends[1] = i;
    }
    return add_edge_to(n, &n->strokes, axis);
}

static bool add_strokes(noder *n, const model *m) {
    const int *const node_of = n->d->node_of_point;
    for (int i = 0; i < m->edges.count; i++) {
        const model_edge *const e = (const model_edge *)m->edges.items + i;
        const edge stroke = {
            {node_of[e->ends[0]], node_of[e->ends[1]]}, e->degrees, e->step, e->given, e->line};
        if (!add_edge_to(n, &n->strokes, stroke))
            return false;
    }
    return add_axis(n);
}

static curve stroke_curve(const noder *n, int i) {
    const edge *const e = (const edge *)n->strokes.items + i;
    const place *const nodes = n->nodes.items;
    return (curve){nodes[e->ends[0]], nodes[e->ends[1]], e->degrees};
}

static bool is_near_an_end(curve c, place p, double slack) {
    return fmin(place_distance(c.from, p), place_distance(c.to, p)) <= slack;
}

/* Curves that share an end seem to cross near it, the more so as they are nearly tangent. */
static bool add_crossings_of(noder *n, curve a, curve b) {
    const bool joined = is_near_an_end(a, b.from, 0) || is_near_an_end(a, b.to, 0);
    place at[2];
    for (int i = curve_crossings(a, b, at) - 1, node; i >= 0; i--)
        if (!(joined && is_near_an_end(a, at[i], 1e3 * n->d->slack)) && !find_node(n, at[i], &node))
            return false;
    return true;
}

static bool add_crossings(noder *n) {
    box *const boxes = calloc((size_t)n->strokes.count + 1, sizeof *boxes);
    bool fine = boxes || refuse_memory(n->why);
    for (int i = 0; boxes && i < n->strokes.count; i++) {
        boxes[i] = curve_box(stroke_curve(n, i));
        for (int j = 0; fine && j < i; j++)
            if (boxes_meet(boxes[i], boxes[j], 0))
                fine = add_crossings_of(n, stroke_curve(n, i), stroke_curve(n, j));
    }
    free(boxes);
    return fine;
}

static int compare_cuts(const void *a, const void *b) {
    const cut *const p = a, *const q = b;
    return p->along != q->along ? (p->along > q->along) - (p->along < q->along) : p->node - q->node;
}

/* Lists the nodes on a stroke in their order, from the first after its start to its end. */
static bool find_cuts(noder *n, const edge *stroke, curve c) {
    const place *const nodes = n->nodes.items;
    const box bounds = curve_box(c);
    const double slack = 2 * n->d->slack;
    n->cuts.count = 0;
    for (int i = 0; i < n->nodes.count; i++) {
        if (i == stroke->ends[0] || !boxes_meet(bounds, (box){nodes[i], nodes[i]}, slack))
            continue;
        const cut at = {i == stroke->ends[1] ? 1 : curve_fraction(c, nodes[i]), i};
        const bool between = at.along > 0 && at.along < 1 && curve_distance(c, nodes[i]) <= slack;
        if ((between || i == stroke->ends[1]) && !list_append(&n->cuts, &at, sizeof at))
            return refuse_memory(n->why);
    }
    if (n->cuts.count > 1)
        qsort(n->cuts.items, (size_t)n->cuts.count, sizeof(cut), compare_cuts);
    return true;
}

/* Each piece runs from its lower node to its higher, so that doubles can be sorted together. */
static bool cut_stroke(noder *n, int index) {
    const edge *const stroke = (const edge *)n->strokes.items + index;
    if (!find_cuts(n, stroke, stroke_curve(n, index)))
        return false;
    cut from = {0, stroke->ends[0]};
    for (int i = 0; i < n->cuts.count; i++) {
        const cut to = ((const cut *)n->cuts.items)[i];
        const bool reversed = to.node < from.node;
        const double degrees = stroke->degrees * (to.along - from.along);
        edge piece = *stroke;
        piece.ends[reversed] = from.node;
        piece.ends[!reversed] = to.node;
        piece.degrees = degrees < 1e-4 ? 0 : degrees * (reversed ? -1 : 1);
        if (!add_edge_to(n, &n->pieces, piece))
            return false;
        from = to;
    }
    return true;
}

static int compare_pieces(const void *a, const void *b) {
    const edge *const p = a, *const q = b;
    for (int i = 0; i < 2; i++)
        if (p->ends[i] != q->ends[i])
            return p->ends[i] - q->ends[i];
    return p->degrees != q->degrees ? (p->degrees > q->degrees) - (p->degrees < q->degrees)
                                    : q->line - p->line;
}

static bool are_doubles(const edge *a, const edge *b) {
    return a->ends[0] == b->ends[0] && a->ends[1] == b->ends[1] &&
           fabs(a->degrees - b->degrees) < 1e-4;
}

static bool inherit(const property **kept, const property *other) {
    *kept = *kept ? *kept : other;
    return !other || *kept == other;
}

static bool drop_doubles(list *pieces, fault *why) {
    edge *const all = pieces->items;
    int count = 0;
    if (pieces->count > 1)
        qsort(all, (size_t)pieces->count, sizeof *all, compare_pieces);
    for (int i = 0; i < pieces->count; i++) {
        if (!count || !are_doubles(&all[count - 1], &all[i]))
            all[count++] = all[i];
        else if (!inherit(&all[count - 1].given.condition, all[i].given.condition) ||
                 !inherit(&all[count - 1].given.conductor, all[i].given.conductor))
            return REFUSE_AT(why, all[count - 1].line,
                             "this edge lies on that of line %d, which has other properties",
                             all[i].line);
    }
    pieces->count = count;
    return true;
}

bool drawing_find_edges(drawing *d, const model *m, fault *why) {
    *d = (drawing){.node_of_point = calloc((size_t)m->points.count + 1, sizeof(int))};
    if (!d->node_of_point)
        return refuse_memory(why);
    noder n = {d, .why = why};
    bool fine = add_points(&n, m) && add_strokes(&n, m) && add_crossings(&n);
    for (int i = 0; fine && i < n.strokes.count; i++)
        fine = cut_stroke(&n, i);
    fine = fine && drop_doubles(&n.pieces, why);
    d->nodes = n.nodes.items;
    d->node_count = n.nodes.count;
    d->edges = n.pieces.items;
    d->edge_count = n.pieces.count;
    free(n.strokes.items);
    free(n.cuts.items);
    return fine;
}

void drawing_free(drawing *d) {
    free(d->nodes);
    free(d->edges);
    free(d->sides);
    free(d->faces);
    free(d->node_of_point);
}
