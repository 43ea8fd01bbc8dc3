/* Nested refinement: bisection of longest edges, then layers. */
#include "refiner.h"

axiscm_status axm_refiner_cut(axm_refiner *refiner, int h, double fraction, int *vertex) {
    axm_draft *d = &refiner->draft;
    const double part = axm_min(fraction, 1 - fraction);
    double p[2];
    axm_point_on_line(axm_dart_tail(d, h), axm_dart_head(d, h), fraction, p);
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
    axm_true_point(refiner->mesh, d->facet[t].label, centroid, centroid, NULL);
    return axm_min(allowed, wanted->longest_at(centroid[0], centroid[1], wanted->user));
}

static int axm_joins_corners(const axm_refiner *refiner, int t) {
    int corners = 0;
    for (int h = 3 * t; h < 3 * t + 3; h++)
        corners += refiner->draft.dart[h].from < refiner->geometry->vertex_count;
    return corners > 1;
}

/* Whether the angle opposite dart h is above 150 degrees. Bisection makes such angles too, and so
 * mends them only down to the height of the triangle that it started from. */
static int axm_is_flat(const axm_refiner *refiner, int h) {
    const axm_draft *d = &refiner->draft;
    const double *a = axm_dart_tail(d, h), *b = axm_dart_head(d, h), *c = axm_dart_tip(d, h);
    if (axm_orient(a, b, c) >= -0.577 * axm_dot_from(c, a, b))
        return 0;
    const axm_mesh *mesh = refiner->mesh;
    const int parent = d->facet[h / 3].label, *v = mesh->vertex + axm_at(parent, 3);
    return sqrt(axm_dart_length2(d, h)) * axm_longest_edge(mesh, parent) >
           axm_orient(axm_rz_at(mesh->rz, v[0]), axm_rz_at(mesh->rz, v[1]),
                      axm_rz_at(mesh->rz, v[2]));
}

/* Bisects triangle t if it is too large, after the neighbours that must go first. */
static axiscm_status axm_bisect_if_large(axm_refiner *refiner, int t) {
    axm_draft *d = &refiner->draft;
    const int h = axm_longest_dart(d, 3 * t);
    if (!(refiner->wanted->separate_corners && axm_joins_corners(refiner, t)) &&
        !(refiner->wanted->mend_flat && axm_is_flat(refiner, h))) {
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
    refiner.mesh = mesh;
    refiner.shortest = axm_shortest_edge(geometry);
    const double fewest = axm_fewest_triangles(mesh, refinement->longest, refiner.shortest);
    const double most = refinement->max_triangles > 0 ? refinement->max_triangles : HUGE_VAL;
    if (fewest > most)
        return AXISCM_INACCURATE;
    const double likely = axm_min(3 * fewest - 1.5 * mesh->triangle_count + 64, most + 2);
    AXM_TRY(axm_draft_from_mesh(arena, mesh, (int)axm_min(likely, INT_MAX / 2), &refiner.draft));

    axiscm_status status = axm_bisect(&refiner);
    if (status == AXISCM_OK)
        status = axm_add_layers(&refiner);
    if (status == AXISCM_OK)
        status = axm_draft_to_mesh(&refiner.draft, mesh, mesh->feature_count,
                                   refinement->keeps_parents, fine);
    axm_release(arena, mark);
    return status;
}
