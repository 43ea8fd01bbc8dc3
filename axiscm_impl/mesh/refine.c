/* Nested refinement: bisection of longest edges, then layers toward wires and vertices. */
#include "convert.h"

/* Lengths that differ by less than this factor, when squared, count as equal. */
#define AXM_SAME_LENGTH2 (1 + 2e-9)

typedef struct axm_refiner {
    axm_draft draft;
    const axm_geometry *geometry;
    const axm_refinement *wanted;
    double shortest; /* no edge is cut into parts shorter than this */
} axm_refiner;

/* Cuts dart h at a fraction of its length. *vertex is -1 if double precision does not allow it. */
static axiscm_status axm_refiner_cut(axm_refiner *refiner, int h, double fraction, int *vertex) {
    axm_draft *d = &refiner->draft;
    const double part = axm_min(fraction, 1 - fraction);
    double p[2];
    axm_point_along(axm_dart_tail(d, h), axm_dart_head(d, h), fraction, p);
    *vertex = -1;
    if (part * part * axm_dart_length2(d, h) < refiner->shortest * refiner->shortest ||
        !axm_draft_can_split(d, h, p))
        return AXISCM_OK;
    AXM_TRY(axm_draft_reserve(d));
    *vertex = axm_draft_split_edge(d, h, p);
    const int most = refiner->wanted->max_triangles;
    return most > 0 && d->triangle_count > most ? AXISCM_INACCURATE : AXISCM_OK;
}

/* ---- Bisection */

/* The longest dart of h's triangle; h itself in a tie. */
static int axm_longest_dart(const axm_draft *d, int h) {
    const int others[2] = {axm_dart_next(h), axm_dart_previous(h)};
    double length2 = axm_dart_length2(d, h);
    for (int i = 0; i < 2; i++) {
        const double other2 = axm_dart_length2(d, others[i]);
        if (other2 > AXM_SAME_LENGTH2 * length2) {
            h = others[i];
            length2 = other2;
        }
    }
    return h;
}

/* Follows ever longer edges from h to one that is the longest on both its sides. */
static int axm_terminal_dart(const axm_draft *d, int h) {
    for (int g; (g = d->dart[h].twin) >= 0;) {
        h = axm_longest_dart(d, g);
        if (h == g)
            break;
    }
    return h;
}

/* The longest edge that triangle t may have. */
static double axm_allowed_length(const axm_refiner *refiner, int t) {
    const axm_draft *d = &refiner->draft;
    const axm_refinement *wanted = refiner->wanted;
    const double allowed = wanted->longest ? wanted->longest[d->facet[t].label] : HUGE_VAL;
    if (!wanted->longest_at)
        return allowed;
    double centroid[2];
    axm_draft_centroid(d, t, centroid);
    return axm_min(allowed, wanted->longest_at(centroid[0], centroid[1], wanted->user));
}

static int axm_joins_corners(const axm_refiner *refiner, int t) {
    int corners = 0;
    for (int h = 3 * t; h < 3 * t + 3; h++)
        corners += refiner->draft.dart[h].from < refiner->geometry->vertex_count;
    return corners > 1;
}

/* Bisects triangle t if it is too large, after the neighbours that must go first. */
static axiscm_status axm_bisect_if_large(axm_refiner *refiner, int t) {
    axm_draft *d = &refiner->draft;
    const int h = axm_longest_dart(d, 3 * t);
    if (!(refiner->wanted->separate_corners && axm_joins_corners(refiner, t))) {
        const double allowed = axm_allowed_length(refiner, t);
        if (axm_dart_length2(d, h) <= AXM_SAME_LENGTH2 * allowed * allowed)
            return AXISCM_OK;
    }
    /* The split of t itself is what puts it back on the stack. */
    for (int vertex = 0; vertex >= 0 && d->facet[t].below == AXM_UNSTACKED;)
        AXM_TRY(axm_refiner_cut(refiner, axm_terminal_dart(d, h), 0.5, &vertex));
    return AXISCM_OK;
}

static axiscm_status axm_bisect(axm_refiner *refiner) {
    axm_draft *d = &refiner->draft;
    for (int t = d->triangle_count - 1; t >= 0; t--)
        axm_draft_push(d, t);
    for (int t; (t = axm_draft_pop(d)) >= 0;)
        AXM_TRY(axm_bisect_if_large(refiner, t));
    return AXISCM_OK;
}

/* ---- Layers. The core is a vertex or a side, and its spokes are the edges with one end on it, in
 * anticlockwise order. A layer cuts each spoke and joins the cuts. */

typedef struct axm_spoke {
    int inner, outer; /* its ends; `inner` is on the core */
    int former;       /* `outer` before the last layer */
} axm_spoke;

typedef struct axm_spokes {
    axm_spoke *spoke;
    int count;
    int closed; /* the core is an interior vertex */
} axm_spokes;

static void axm_spokes_add(axm_spokes *spokes, int inner, int outer) {
    if (spokes->spoke) {
        spokes->spoke[spokes->count].inner = inner;
        spokes->spoke[spokes->count].outer = outer;
        spokes->spoke[spokes->count].former = -1;
    }
    spokes->count++;
}

/* Goes round the core from its dart `first`. A side's edges follow `core`; a vertex has none. */
static void axm_spokes_list(const axm_draft *d, int first, int core, axm_spokes *spokes) {
    spokes->count = 0;
    for (int h = first;;) {
        axm_spokes_add(spokes, d->dart[h].from, axm_dart_to(d, h));
        int back = axm_dart_previous(h);
        if (core < 0 && d->dart[back].follows == core)
            back = axm_dart_previous(back);
        h = d->dart[back].twin;
        spokes->closed = h == first;
        if (h < 0)
            axm_spokes_add(spokes, axm_dart_to(d, back), d->dart[back].from);
        if (h < 0 || h == first)
            return;
    }
}

/* The spokes of a vertex, if side is -1, or else of the side that ends at that vertex. */
static axiscm_status axm_spokes_make(axm_draft *d, int vertex, int side, axm_spokes *spokes) {
    const int first = axm_dart_first(d, vertex);
    spokes->spoke = NULL;
    axm_spokes_list(d, first, -1 - side, spokes);
    spokes->spoke = AXM_SCRATCH(d->arena, axm_spoke, spokes->count);
    if (!spokes->spoke)
        return AXISCM_NO_MEMORY;
    axm_spokes_list(d, first, -1 - side, spokes);
    return AXISCM_OK;
}

/* Flips within one triangle of the old mesh keep the new mesh nested. */
static int axm_is_inner_edge(const axm_draft *d, int h) {
    const int g = d->dart[h].twin;
    return g >= 0 && d->facet[h / 3].label == d->facet[g / 3].label;
}

/* The dart from a to b, after the one flip that it may take, or -1. */
static int axm_bridge(axm_draft *d, int a, int b) {
    int h = d->leaving[a];
    do {
        const int across = axm_dart_next(h);
        if (axm_dart_to(d, h) == b)
            return h;
        if (axm_is_inner_edge(d, across) && axm_dart_apex(d, d->dart[across].twin) == b &&
            axm_draft_can_flip(d, across)) {
            axm_draft_flip(d, across);
            return d->dart[across].twin;
        }
        h = axm_dart_turn(d, h);
    } while (h != d->leaving[a]);
    return -1;
}

/* Joins the cuts of two successive spokes, and gives the trapezoid beyond its better diagonal. */
static void axm_close_layer(axm_draft *d, const axm_spoke *right, const axm_spoke *left) {
    if (right->outer == right->former || left->outer == left->former)
        return;
    const int h = axm_bridge(d, left->outer, right->outer);
    if (h < 0 || right->former == left->former)
        return;
    const int diagonal =
        axm_dart_apex(d, h) == right->former ? axm_dart_previous(h) : axm_dart_next(h);
    if (axm_is_inner_edge(d, diagonal))
        axm_draft_improve(d, diagonal);
}

static axiscm_status axm_add_layer(axm_refiner *refiner, axm_spokes *spokes, double fraction) {
    axm_draft *d = &refiner->draft;
    for (int i = 0; i < spokes->count; i++) {
        axm_spoke *spoke = &spokes->spoke[i];
        const int outward = axm_dart_between(d, spoke->inner, spoke->outer);
        const int h = outward >= 0 ? outward : axm_dart_between(d, spoke->outer, spoke->inner);
        int cut = -1;
        if (h >= 0)
            AXM_TRY(axm_refiner_cut(refiner, h, h == outward ? fraction : 1 - fraction, &cut));
        spoke->former = spoke->outer;
        spoke->outer = cut >= 0 ? cut : spoke->outer;
    }
    for (int i = 0; i < spokes->count - !spokes->closed; i++)
        axm_close_layer(d, &spokes->spoke[i], &spokes->spoke[(i + 1) % spokes->count]);
    return AXISCM_OK;
}

/* The field of a wire goes as 1 / r, so layers thin out by one ratio, of about a third. */
static axiscm_status axm_layer_wire(axm_refiner *refiner, int side) {
    const axm_draft *d = &refiner->draft;
    const int end = refiner->geometry->next[side];
    const double reach = 3 * axm_max(axm_draft_rz(d, side)[0], axm_draft_rz(d, end)[0]);
    axm_spokes spokes;
    AXM_TRY(axm_spokes_make(&refiner->draft, end, side, &spokes));
    double shrink = 1;
    for (int i = 0; i < spokes.count; i++) {
        const double inner = axm_draft_rz(d, spokes.spoke[i].inner)[0];
        const double outer = axm_draft_rz(d, spokes.spoke[i].outer)[0];
        if (reach > 0 && outer > (1 + 1e-9) * reach)
            shrink = axm_min(shrink, (reach - inner) / (outer - inner));
    }
    const int layers = (int)ceil(log(shrink) / log(0.3));
    for (int i = 0; i < layers; i++)
        AXM_TRY(axm_add_layer(refiner, &spokes, axm_min(pow(shrink, 1.0 / layers), 0.5)));
    return AXISCM_OK;
}

/* Whether a spoke is longer than the radius and has not proved too short to cut. */
static int axm_spokes_exceed(const axm_draft *d, const axm_spokes *spokes, double radius) {
    for (int i = 0; i < spokes->count; i++) {
        const axm_spoke *spoke = &spokes->spoke[i];
        if (spoke->outer != spoke->former &&
            axm_distance2(axm_draft_rz(d, spoke->inner), axm_draft_rz(d, spoke->outer)) >
                AXM_SAME_LENGTH2 * radius * radius)
            return 1;
    }
    return 0;
}

static axiscm_status axm_layer_vertex(axm_refiner *refiner, const axm_grading *grading) {
    axm_spokes spokes;
    AXM_TRY(axm_spokes_make(&refiner->draft, grading->vertex, -1, &spokes));
    double fraction = grading->ratio;
    while (axm_spokes_exceed(&refiner->draft, &spokes, grading->radius)) {
        AXM_TRY(axm_add_layer(refiner, &spokes, fraction));
        fraction = axm_max(fraction * grading->decay, 0.15);
    }
    return AXISCM_OK;
}

/* ---- The whole */

/* The least number of triangles that meet `longest`: none is larger than the equilateral one. */
static double axm_fewest_triangles(const axm_mesh *mesh, const double *longest, double shortest) {
    double count = 0;
    for (int t = 0; t < mesh->triangle_count; t++) {
        const int *v = mesh->vertex + axm_at(t, 3);
        const double length = longest ? axm_max(longest[t], 2 * shortest) : HUGE_VAL;
        const double twice_area = axm_orient(axm_rz_at(mesh->rz, v[0]), axm_rz_at(mesh->rz, v[1]),
                                             axm_rz_at(mesh->rz, v[2]));
        count += axm_max(1, twice_area / (0.867 * length * length));
    }
    return count;
}

axiscm_status axm_mesh_refine(axiscm_arena *arena, const axm_geometry *geometry,
                              const axm_mesh *mesh, const axm_refinement *refinement,
                              axm_mesh *fine) {
    const axm_mark mark = axm_here(arena);
    axm_refiner refiner;
    refiner.geometry = geometry;
    refiner.wanted = refinement;
    refiner.shortest = axm_shortest_edge(geometry);
    const double fewest = axm_fewest_triangles(mesh, refinement->longest, refiner.shortest);
    const double most = refinement->max_triangles > 0 ? refinement->max_triangles : HUGE_VAL;
    if (fewest > most)
        return AXISCM_INACCURATE;
    const double likely = axm_min(3 * fewest - 1.5 * mesh->triangle_count + 64, most + 2);
    AXM_TRY(axm_draft_from_mesh(arena, mesh, (int)axm_min(likely, INT_MAX / 2), &refiner.draft));

    axiscm_status status = axm_bisect(&refiner);
    for (int i = 0; i < refinement->wire_count && status == AXISCM_OK; i++)
        status = axm_layer_wire(&refiner, refinement->wires[i]);
    for (int i = 0; i < refinement->grading_count && status == AXISCM_OK; i++)
        status = axm_layer_vertex(&refiner, &refinement->gradings[i]);
    if (status == AXISCM_OK)
        status = axm_draft_to_mesh(&refiner.draft, mesh, mesh->feature_count, fine);
    axm_release(arena, mark);
    return status;
}
