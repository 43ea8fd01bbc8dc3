/* Splits a strut on its true curve. The new vertex of an arc is off its chord, and in a thin layer
 * beyond the next arc's chord. So arcs that run close together are split together. */
#include "scaffold.h"

enum { AXM_MOST_CLOSE_ARCS = 24, AXM_MOST_CLEARINGS = 8 };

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
                 near = axm_min(axm_min(*t, 1 - *t) * turn, AXM_MOST_TURN / 2);
    return near > 0 &&
           fabs(offset * axm_curvature(arc)) < near * (axm_min(turn, AXM_MOST_TURN) - near);
}

/* The dart by which the way from m to p leaves the triangle of dart h, or -1 if that holds p. */
static int axm_exit_toward(const axm_draft *d, int h, const double m[2], const double p[2]) {
    const int exit =
        axm_orient(m, p, axm_dart_tip(d, h)) > 0 ? axm_dart_next(h) : axm_dart_previous(h);
    return axm_orient(axm_dart_tail(d, exit), axm_dart_head(d, exit), p) > 0 ? -1 : exit;
}

/* What keeps dart h from bulging out to p on its left: the first strut in the way, or else the
 * first free edge, or -1. */
static int axm_obstacle_to(const axm_draft *d, int h, const double p[2]) {
    const double *a = axm_dart_tail(d, h), *b = axm_dart_head(d, h);
    double foot[2];
    axm_point_along(a, b, axm_dot_from(a, p, b) / axm_distance2(a, b), foot);
    const int first = axm_exit_toward(d, h, foot, p);
    for (int exit = first, steps = 0; exit >= 0 && steps < d->triangle_count; steps++) {
        if (d->dart[exit].follows != AXM_FREE_EDGE)
            return exit;
        exit = axm_exit_toward(d, d->dart[exit].twin, foot, p);
    }
    return first;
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

/* NOLINTNEXTLINE(misc-no-recursion): at most AXM_MOST_CLOSE_ARCS deep */
static axiscm_status axm_split_at_depth(axm_scaffold *scaffold, int h, double t, int depth) {
    axm_draft *d = &scaffold->draft;
    const int a = d->dart[h].from, b = axm_dart_to(d, h);
    const axm_curve curve = axm_dart_curve(scaffold, h);
    double p[2];
    axm_curve_at(&curve, t, p);
    if (!(t > 0 && t < 1) || depth == AXM_MOST_CLOSE_ARCS ||
        axm_dart_length2(d, h) <= 16 * scaffold->shortest * scaffold->shortest)
        return AXISCM_OK;
    for (int tries = 0; !axm_draft_can_split(d, h, p); tries++) {
        const int bulging = curve.turn < 0 ? h : d->dart[h].twin;
        const int obstacle = curve.turn != 0 && bulging >= 0 && tries < AXM_MOST_CLEARINGS
                                 ? axm_obstacle_to(d, bulging, p)
                                 : -1;
        if (obstacle >= 0 && d->dart[obstacle].follows != AXM_FREE_EDGE) {
            const axm_curve other = axm_dart_curve(scaffold, obstacle);
            AXM_TRY(
                axm_split_at_depth(scaffold, obstacle, axm_curve_foot(&other, p, NULL), depth + 1));
        } else if (obstacle >= 0 && axm_draft_can_flip(d, obstacle)) {
            axm_draft_flip(d, obstacle);
        } else {
            axm_draft_relax(d);
            return AXISCM_OK;
        }
        h = axm_dart_between(d, a, b);
        if (h < 0 || d->dart[h].follows == AXM_FREE_EDGE) /* it was split along with the other */
            return AXISCM_OK;
    }
    AXM_TRY(axm_draft_reserve(d));
    const int vertex = axm_draft_split_edge(d, h, p);
    axm_draft_relax(d);
    for (int side = 0;
         side < 2 && curve.turn != 0 && (h = axm_arc_facing(scaffold, vertex, &t)) >= 0; side++)
        AXM_TRY(axm_split_at_depth(scaffold, h, t, depth + 1));
    return AXISCM_OK;
}

axiscm_status axm_split_strut(axm_scaffold *scaffold, int h, double fraction, int *is_split) {
    const int before = scaffold->draft.vertex_count;
    AXM_TRY(axm_split_at_depth(scaffold, h, fraction, 0));
    *is_split = scaffold->draft.vertex_count > before;
    return AXISCM_OK;
}
