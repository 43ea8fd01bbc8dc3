/* The faces of a planar graph. Turning as far left as possible at every node sorts the sides into
 * cycles. In each connected part of the graph, the cycle of least area runs around the part's
 * outside, and belongs to the face that holds the part. Each other cycle is the rim of a face. */
#include "drawing.h"

#include "../base/real.h"

enum { UNSEEN = -1, AROUND_A_PART = -2 };

typedef struct spoke {
    int node, side;
    double key; /* first the length of its chord, then its heading */
} spoke;

static int compare_spokes(const void *a, const void *b) {
    const spoke *const p = a, *const q = b;
    if (p->node != q->node)
        return p->node - q->node;
    return p->key != q->key ? (p->key > q->key) - (p->key < q->key) : p->side - q->side;
}

/* Tangent curves leave a node in one direction, so headings are taken some way out. */
static void link_at_node(drawing *d, spoke *spokes, int count) {
    const double reach = spokes[0].key / 2;
    for (int i = 0; i < count; i++)
        spokes[i].key = curve_heading(side_curve(d, spokes[i].side), reach);
    qsort(spokes, (size_t)count, sizeof *spokes, compare_spokes);
    for (int i = 0; i < count; i++)
        d->sides[spokes[i].side ^ 1] = (side){spokes[(i + count - 1) % count].side, UNSEEN};
}

static void link_sides(drawing *d, spoke *spokes) {
    const int count = 2 * d->edge_count;
    for (int s = 0; s < count; s++) {
        const curve c = side_curve(d, s);
        spokes[s] = (spoke){side_start(d, s), s, place_distance(c.from, c.to)};
    }
    qsort(spokes, (size_t)count, sizeof *spokes, compare_spokes);
    for (int first = 0, end = 0; first < count; first = end) {
        while (end < count && spokes[end].node == spokes[first].node)
            end++;
        link_at_node(d, spokes + first, end - first);
    }
}

static void assign_cycle(drawing *d, int first, int to_face) {
    int s = first;
    do
        d->sides[s].face = to_face;
    while ((s = d->sides[s].next) != first);
}

static face measure_cycle(const drawing *d, int first) {
    face cycle = {first, curve_box(side_curve(d, first)), 0};
    int s = first;
    do {
        cycle.bounds = box_join(cycle.bounds, curve_box(side_curve(d, s)));
        cycle.gross_area += curve_area(side_curve(d, s));
    } while ((s = d->sides[s].next) != first);
    return cycle;
}

static int compare_faces(const void *a, const void *b) {
    const face *const p = a, *const q = b;
    if (p->gross_area != q->gross_area)
        return (p->gross_area < q->gross_area) - (p->gross_area > q->gross_area);
    return p->side - q->side;
}

/* Leaves the cycles in faces[1...], the largest first, and returns the end of them. */
static int list_cycles(drawing *d) {
    int end = 1;
    for (int s = 0; s < 2 * d->edge_count; s++) {
        if (d->sides[s].face == UNSEEN) {
            d->faces[end++] = measure_cycle(d, s);
            assign_cycle(d, s, OUTSIDE);
        }
    }
    qsort(d->faces + 1, (size_t)end - 1, sizeof *d->faces, compare_faces);
    return end;
}

static bool encloses(const drawing *d, const face *f, place p, bool by_chords) {
    double sweep = 0;
    int s = f->side;
    if (!boxes_meet(f->bounds, (box){p, p}, 0))
        return false;
    do
        sweep += curve_sweep(side_curve(d, s), by_chords ? d->edges[s / 2].step : 0, p);
    while ((s = d->sides[s].next) != f->side);
    return sweep > PI;
}

int drawing_locate(const drawing *d, place p) {
    int f = d->face_count - 1;
    p.r = fabs(p.r) < d->slack ? d->slack : p.r;
    while (f > OUTSIDE && !encloses(d, &d->faces[f], p, true))
        f--;
    return f;
}

/* `parts` has the nodes of each connected part in one set. */
static int face_around(const drawing *d, int *parts, int node) {
    int f = d->face_count - 1;
    while (f > OUTSIDE && (set_of(parts, side_start(d, d->faces[f].side)) == set_of(parts, node) ||
                           !encloses(d, &d->faces[f], d->nodes[node], false)))
        f--;
    return f;
}

static void number_faces(drawing *d, int *parts, bool *has_outside) {
    const int end = list_cycles(d);
    for (int e = 0; e < d->edge_count; e++)
        sets_join(parts, d->edges[e].ends[0], d->edges[e].ends[1]);
    for (int i = end - 1; i > OUTSIDE; i--) {
        const int part = set_of(parts, side_start(d, d->faces[i].side));
        if (!has_outside[part])
            assign_cycle(d, d->faces[i].side, AROUND_A_PART);
        has_outside[part] = true;
    }
    d->face_count = 1;
    for (int i = 1; i < end; i++) {
        if (d->sides[d->faces[i].side].face != AROUND_A_PART) {
            assign_cycle(d, d->faces[i].side, d->face_count);
            d->faces[d->face_count++] = d->faces[i];
        }
    }
    for (int s = 0; s < 2 * d->edge_count; s++)
        if (d->sides[s].face == AROUND_A_PART)
            assign_cycle(d, s, face_around(d, parts, side_start(d, s)));
}

bool drawing_find_faces(drawing *d, fault *why) {
    const size_t room = 2 * (size_t)d->edge_count + 1;
    spoke *const spokes = calloc(room, sizeof *spokes);
    int *const parts = sets_make(d->node_count);
    bool *const has_outside = calloc((size_t)d->node_count + 1, sizeof *has_outside);
    d->sides = calloc(room, sizeof *d->sides);
    d->faces = calloc(room, sizeof *d->faces);
    const bool granted = spokes && parts && has_outside && d->sides && d->faces;
    if (granted) {
        link_sides(d, spokes);
        number_faces(d, parts, has_outside);
    }
    free(spokes);
    free(parts);
    free(has_outside);
    return granted || refuse_memory(why);
}
