/* Thin layers of triangles. The core is a vertex or a side, and its spokes are the edges with one
 * end on it, in anticlockwise order. A layer cuts each spoke and joins the cuts. */
#include "refiner.h"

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

/* Cuts the edge opposite each wide angle at the vertex, so that equal parts of it are narrow
 * enough. */
static axiscm_status axm_divide_angles(axm_refiner *refiner, const axm_grading *grading) {
    const axm_draft *d = &refiner->draft;
    int h = axm_dart_first(d, grading->vertex);
    const int start = axm_dart_to(d, h);
    while (grading->widest > 0) {
        const double *o = axm_dart_tail(d, h), *a = axm_dart_head(d, h), *b = axm_dart_tip(d, h);
        const double angle = atan2(axm_orient(o, a, b), axm_dot_from(o, a, b));
        const double part = angle / ceil(angle / grading->widest - 1e-6);
        const int spoke = axm_dart_to(d, h);
        if (part < angle) {
            const double before = sqrt(axm_distance2(o, a)) * sin(part);
            const double after = sqrt(axm_distance2(o, b)) * sin(angle - part);
            int unused;
            AXM_TRY(axm_refiner_cut(refiner, axm_dart_next(h), before / (before + after), &unused));
        }
        h = axm_dart_turn(d, axm_dart_between(d, grading->vertex, spoke));
        if (axm_dart_to(d, h) == start)
            break;
    }
    return AXISCM_OK;
}

/* Whether a vertex's neighbours are its own: none is on a side that does not end at it, or is
 * another feature, or a neighbour of one. */
static int axm_star_is_own(const axm_refiner *refiner, const axm_spokes *spokes) {
    const axm_draft *d = &refiner->draft;
    const int corners = refiner->mesh->feature_count;
    for (int i = 0; i < spokes->count; i++) {
        const int v = spokes->spoke[i].outer, first = axm_dart_first(d, v);
        const int is_on_own_wall = !spokes->closed && (i == 0 || i == spokes->count - 1);
        if (v < corners || (d->dart[first].twin < 0 && !is_on_own_wall))
            return 0;
        int h = first;
        do {
            const int ends[2] = {axm_dart_to(d, h), axm_dart_apex(d, h)};
            for (int j = 0; j < 2; j++)
                if (ends[j] < corners && ends[j] != spokes->spoke[i].inner)
                    return 0;
            h = axm_dart_turn(d, h);
        } while (h != first);
    }
    return 1;
}

static axiscm_status axm_layer_vertex(axm_refiner *refiner, const axm_grading *grading) {
    axm_spokes spokes;
    AXM_TRY(axm_spokes_make(&refiner->draft, grading->vertex, -1, &spokes));
    const int is_owed = grading->widest > 0 && !axm_star_is_own(refiner, &spokes);
    if (!is_owed && !axm_spokes_exceed(&refiner->draft, &spokes, grading->radius))
        return AXISCM_OK;
    const double radius = grading->radius / (grading->last > 0 ? grading->last : 1);
    double fraction = grading->ratio;
    for (int owed = is_owed && grading->last == 0;
         owed || axm_spokes_exceed(&refiner->draft, &spokes, radius); owed = 0) {
        AXM_TRY(axm_add_layer(refiner, &spokes, fraction));
        fraction = axm_max(fraction * grading->decay, 0.15);
    }
    return grading->last > 0 ? axm_add_layer(refiner, &spokes, grading->last) : AXISCM_OK;
}

/* ---- Cylinders. Cutting every edge that crosses one leaves edges along it, but for the diagonals
 * that the cuts themselves made, which are flipped. */

#define AXM_RADIAL_MARGIN 1.25 /* no cut comes nearer to a vertex than this ratio of radii */

/* The ratio of the radii of two vertices; 1 if one is on the axis, where the field is smooth. */
static double axm_radial_ratio(const double a[2], const double b[2]) {
    return a[0] > 0 && b[0] > 0 ? axm_max(a[0] / b[0], b[0] / a[0]) : 1;
}

static int axm_crosses_cylinder(const axm_refiner *refiner, int h, double r) {
    const double *a = axm_dart_tail(&refiner->draft, h), *b = axm_dart_head(&refiner->draft, h);
    return axm_min(a[0], b[0]) * AXM_RADIAL_MARGIN < r &&
           r * AXM_RADIAL_MARGIN < axm_max(a[0], b[0]) &&
           axm_radial_ratio(a, b) > AXM_RADIAL_MARGIN * refiner->wanted->radial_ratio;
}

static axiscm_status axm_cut_cylinder(axm_refiner *refiner, double r) {
    axm_draft *d = &refiner->draft;
    for (int before = -1; before < d->vertex_count;) {
        before = d->vertex_count;
        for (int h = 0, unused; h < 3 * d->triangle_count; h++) {
            const double from = axm_dart_tail(d, h)[0], to = axm_dart_head(d, h)[0];
            if (axm_crosses_cylinder(refiner, h, r) && !axm_is_inner_edge(d, h))
                AXM_TRY(axm_refiner_cut(refiner, h, (r - from) / (to - from), &unused));
        }
    }
    for (int flipped = 1; flipped;) {
        flipped = 0;
        for (int h = 0; h < 3 * d->triangle_count; h++) {
            if (!axm_is_inner_edge(d, h) || !axm_crosses_cylinder(refiner, h, r) ||
                !axm_draft_can_flip(d, h))
                continue;
            const double *a = axm_dart_tip(d, h), *b = axm_dart_tip(d, d->dart[h].twin);
            if (a[0] > 0 && b[0] > 0 &&
                axm_radial_ratio(a, b) <
                    axm_radial_ratio(axm_dart_tail(d, h), axm_dart_head(d, h))) {
                axm_draft_flip(d, h);
                flipped = 1;
            }
        }
    }
    return AXISCM_OK;
}

static axiscm_status axm_cut_cylinders(axm_refiner *refiner) {
    const axm_draft *d = &refiner->draft;
    const double ratio = refiner->wanted->radial_ratio;
    double inner = HUGE_VAL, outer = 0;
    for (int h = 0; h < 3 * d->triangle_count; h++) {
        const double *a = axm_dart_tail(d, h), *b = axm_dart_head(d, h);
        if (axm_radial_ratio(a, b) > AXM_RADIAL_MARGIN * ratio) {
            inner = axm_min(inner, axm_min(a[0], b[0]));
            outer = axm_max(outer, axm_max(a[0], b[0]));
        }
    }
    for (int level = outer > 0 ? (int)(log(outer / inner) / log(ratio)) : 0; level > 0; level--)
        AXM_TRY(axm_cut_cylinder(refiner, inner * pow(ratio, level)));
    return AXISCM_OK;
}

axiscm_status axm_add_layers(axm_refiner *refiner) {
    const axm_refinement *wanted = refiner->wanted;
    for (int i = 0; i < wanted->wire_count; i++)
        AXM_TRY(axm_layer_wire(refiner, wanted->wires[i]));
    for (int i = 0; i < wanted->grading_count; i++)
        AXM_TRY(axm_divide_angles(refiner, &wanted->gradings[i]));
    for (int i = 0; i < wanted->grading_count; i++)
        AXM_TRY(axm_layer_vertex(refiner, &wanted->gradings[i]));
    return wanted->radial_ratio > 0 ? axm_cut_cylinders(refiner) : AXISCM_OK;
}
