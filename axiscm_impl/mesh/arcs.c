/* Splits a strut on its true curve. The new vertex of an arc is off its chord, and in a thin layer
 * beyond the next arc's chord. So arcs that run close together are split together. */
#include "scaffold.h"

enum { AXM_MOST_CLOSE_ARCS = 24, AXM_MOST_PUSHES = 200 };

axm_curve axm_dart_curve(const axm_scaffold *scaffold, int h) {
    const axm_draft *d = &scaffold->draft;
    const axm_curve whole = axm_strut_curve(scaffold, &scaffold->strut[d->dart[h].follows - 1]);
    axm_curve part = axm_curve_between(axm_dart_tail(d, h), axm_dart_head(d, h), 0);
    if (whole.turn != 0)
        part.turn = whole.turn *
                    (axm_curve_foot(&whole, part.b, NULL) - axm_curve_foot(&whole, part.a, NULL));
    return part;
}

/* Twice as far as the arc is from its chord there, or from one that turns as much as any will. */
int axm_arc_needs_foot(const axm_curve *arc, const double p[2], double *t) {
    if (arc->turn == 0)
        return 0;
    double offset;
    *t = axm_curve_foot(arc, p, &offset);
    const double turn = fabs(arc->turn),
                 to_end = axm_min(axm_min(*t, 1 - *t) * turn, AXM_MOST_TURN / 2);
    return to_end > 0 &&
           fabs(offset * axm_curvature(arc)) < to_end * (axm_min(turn, AXM_MOST_TURN) - to_end);
}

/* The edge around a vertex that it meets first on its way to p, and the share of the way to there;
 * or -1. */
static int axm_obstacle_to(const axm_draft *d, int vertex, const double p[2], double *share) {
    int h = d->leaving[vertex], obstacle = -1;
    *share = HUGE_VAL;
    do {
        const double *a = axm_dart_head(d, h), *b = axm_dart_tip(d, h);
        const double now = axm_orient(a, b, axm_draft_rz(d, vertex)), then = axm_orient(a, b, p);
        if (then <= 0 && now / (now - then) < *share) {
            *share = now / (now - then);
            obstacle = axm_dart_next(h);
        }
        h = axm_dart_turn(d, h);
    } while (h != d->leaving[vertex]);
    return obstacle;
}

/* It must not meet an obstacle. */
static void axm_move_vertex(axm_draft *d, int vertex, const double p[2]) {
    int h = d->leaving[vertex];
    axm_copy(d->rz + axm_at(vertex, 2), p, 2);
    do {
        axm_draft_push(d, h / 3);
        h = axm_dart_turn(d, h);
    } while (h != d->leaving[vertex]);
    axm_draft_relax(d);
}

/* An arc's dart that faces the vertex and needs its foot, or -1. */
static int axm_arc_facing(const axm_scaffold *scaffold, int vertex, double *t) {
    const axm_draft *d = &scaffold->draft;
    int h = d->leaving[vertex];
    do {
        const int opposite = axm_dart_next(h);
        if (d->dart[opposite].follows != AXM_FREE_EDGE) {
            const axm_curve curve = axm_dart_curve(scaffold, opposite);
            if (axm_arc_needs_foot(&curve, axm_draft_rz(d, vertex), t))
                return opposite;
        }
        h = axm_dart_turn(d, h);
    } while (h != d->leaving[vertex]);
    return -1;
}

/* The vertex starts on the chord, and is pushed out to the arc. Free edges in its way flip as it
 * comes near, and an arc is split across from it. *vertex is -1 if rounding allows no split. */
/* NOLINTNEXTLINE(misc-no-recursion): at most AXM_MOST_CLOSE_ARCS deep */
static axiscm_status axm_split_at_depth(axm_scaffold *scaffold, int h, double t, int depth,
                                        int *vertex) {
    axm_draft *d = &scaffold->draft;
    const axm_curve curve = axm_dart_curve(scaffold, h);
    double p[2], x[2], share;
    axm_curve_at(&curve, t, p);
    axm_point_on_line(curve.a, curve.b, t, x);
    *vertex = -1;
    if (!(t > 0 && t < 1) || depth == AXM_MOST_CLOSE_ARCS ||
        axm_dart_length2(d, h) <= 16 * scaffold->shortest * scaffold->shortest ||
        !axm_draft_can_split(d, h, x))
        return AXISCM_OK;
    AXM_TRY(axm_draft_reserve(d));
    *vertex = axm_draft_split_edge(d, h, x);
    axm_draft_relax(d);
    for (int pushes = 0, other = 0;
         curve.turn != 0 && (h = axm_obstacle_to(d, *vertex, p, &share)) >= 0; pushes++) {
        if (pushes == AXM_MOST_PUSHES || other < 0)
            return axm_refuse_too_close(scaffold, p);
        if (d->dart[h].follows == AXM_FREE_EDGE) {
            axm_point_along(axm_draft_rz(d, *vertex), p, 0.9 * share, x);
            if (axm_obstacle_to(d, *vertex, x, &share) < 0)
                axm_move_vertex(d, *vertex, x);
        } else {
            const axm_curve beyond = axm_dart_curve(scaffold, h);
            AXM_TRY(axm_split_at_depth(scaffold, h, axm_curve_foot(&beyond, p, NULL), depth + 1,
                                       &other));
        }
    }
    if (curve.turn != 0)
        axm_move_vertex(d, *vertex, p);
    return AXISCM_OK;
}

/* Each new vertex then gets its feet on the arcs that face it, and so do those feet. */
axiscm_status axm_split_strut(axm_scaffold *scaffold, int h, double fraction, int *is_split) {
    const axm_draft *d = &scaffold->draft;
    const int first = d->vertex_count, is_arc = axm_dart_curve(scaffold, h).turn != 0;
    int added;
    AXM_TRY(axm_split_at_depth(scaffold, h, fraction, 0, &added));
    *is_split = added >= 0;
    for (int v = first; is_arc && v < axm_imin(d->vertex_count, first + 2 * AXM_MOST_CLOSE_ARCS);
         v++)
        for (int side = 0; side < 2 && (h = axm_arc_facing(scaffold, v, &fraction)) >= 0; side++)
            AXM_TRY(axm_split_at_depth(scaffold, h, fraction, 0, &added));
    return AXISCM_OK;
}
