/* The strokes' ends and crossings become nodes, and each stroke is cut at every node within its
 * reach. So strokes that run together get the same nodes, and their pieces coincide. */
#include "overlay.h"

enum { AXM_MOST_CROSSINGS = 4 * AXISCM_MAX_VERTICES };

typedef struct axm_laying {
    axiscm_arena *arena;
    const axm_stroke *strokes;
    int count;
    axm_box_tree tree;
    /* Points 2 s and 2 s + 1 are the ends of stroke s, and the crossings follow. */
    int point_count;
    double *rz, *reach;
    int *node_of;
    double *node_reach;
} axm_laying;

/* Counts the point, and stores it if there is room for the points yet. */
static void axm_add_point(axm_laying *laying, const double p[2], double reach) {
    if (laying->rz) {
        axm_copy(laying->rz + axm_at(laying->point_count, 2), p, 2);
        laying->reach[laying->point_count] = reach;
    }
    laying->point_count++;
}

static axiscm_status axm_visit_points(axm_laying *laying) {
    const axm_stroke *strokes = laying->strokes;
    laying->point_count = 0;
    for (int s = 0; s < laying->count; s++) {
        axm_add_point(laying, strokes[s].curve.a, strokes[s].reach);
        axm_add_point(laying, strokes[s].curve.b, strokes[s].reach);
    }
    for (int s = 0; s < laying->count; s++) {
        const axm_box box = axm_curve_box(&strokes[s].curve, strokes[s].reach);
        for (int at = 0, t; (t = axm_next_box(&laying->tree, &box, &at)) >= 0;) {
            const double reach = axm_max(strokes[s].reach, strokes[t].reach);
            double points[2][2];
            const int found =
                t > s ? axm_curve_crossings(&strokes[s].curve, &strokes[t].curve, reach, points)
                      : 0;
            for (int i = 0; i < found; i++)
                axm_add_point(laying, points[i], reach);
        }
        if (laying->point_count > 2 * laying->count + AXM_MOST_CROSSINGS)
            return AXM_REFUSE(laying->arena, AXISCM_INPUT_NONE, -1, -1,
                              "the sides cross each other too often: over %d times",
                              AXM_MOST_CROSSINGS);
    }
    return AXISCM_OK;
}

/* Moves point i onto the first earlier stroke that is as near as the points that its node takes in.
 */
static void axm_settle_point(const axm_laying *laying, int i, double p[2]) {
    const axm_box box = axm_box_around(p, 2 * laying->reach[i]);
    int first = axm_imin(i / 2, laying->count);
    const int none = first;
    for (int at = 0, s; (s = axm_next_box(&laying->tree, &box, &at)) >= 0;) {
        const axm_stroke *stroke = &laying->strokes[s];
        if (s < first &&
            axm_curve_distance(&stroke->curve, p) <= 2 * axm_max(stroke->reach, laying->reach[i]))
            first = s;
    }
    if (first < none && axm_curve_distance(&laying->strokes[first].curve, p) > 0)
        axm_curve_at(&laying->strokes[first].curve,
                     axm_curve_foot(&laying->strokes[first].curve, p, NULL), p);
}

/* Each point that is no node yet becomes one, and takes in the later points near it. */
static axiscm_status axm_find_nodes(axm_laying *laying, axm_overlay *overlay) {
    axm_point_index index;
    double widest = 0;
    AXM_TRY(axm_point_index_make(laying->arena, laying->rz, laying->point_count, &index));
    for (int i = 0; i < laying->point_count; i++) {
        laying->node_of[i] = -1;
        widest = axm_max(widest, laying->reach[i]);
    }
    for (int i = 0, end; i < laying->point_count; i++) {
        const double *p = axm_rz_at(laying->rz, i);
        if (laying->node_of[i] >= 0)
            continue;
        for (int at = axm_point_index_range(&index, p, 3 * widest, &end); at < end; at++) {
            const int j = index.sorted[at].index;
            const double reach = 2 * axm_max(laying->reach[i], laying->reach[j]);
            if (laying->node_of[j] < 0 &&
                axm_distance2(p, axm_rz_at(laying->rz, j)) <= reach * reach)
                laying->node_of[j] = overlay->node_count;
        }
        double *node = overlay->rz + axm_at(overlay->node_count, 2);
        axm_copy(node, p, 2);
        axm_settle_point(laying, i, node);
        laying->node_reach[overlay->node_count++] = laying->reach[i];
    }
    return AXISCM_OK;
}

/* Counts in next[] the nodes within each stroke, and lists them with their t if there is a list. */
static void axm_visit_cuts(const axm_laying *laying, const axm_overlay *overlay, int *next,
                           axm_keyed *cuts) {
    for (int node = 0; node < overlay->node_count; node++) {
        const double *p = axm_rz_at(overlay->rz, node), reach = laying->node_reach[node];
        const axm_box box = axm_box_around(p, reach);
        for (int at = 0, s; (s = axm_next_box(&laying->tree, &box, &at)) >= 0;) {
            const axm_stroke *stroke = &laying->strokes[s];
            const int *ends = laying->node_of + axm_at(s, 2);
            if (node == ends[0] || node == ends[1] || ends[0] == ends[1] ||
                axm_curve_distance(&stroke->curve, p) > axm_max(reach, stroke->reach))
                continue;
            if (cuts) {
                cuts[next[s]].key = axm_curve_foot(&stroke->curve, p, NULL);
                cuts[next[s]].index = node;
            }
            next[s]++;
        }
    }
}

static void axm_cut_stroke(const axm_laying *laying, int s, axm_keyed *cuts, int count,
                           axm_overlay *overlay) {
    axm_keyed from = {0, laying->node_of[axm_at(s, 2)]};
    const axm_keyed last = {1, laying->node_of[2 * s + 1]};
    axm_sort_keyed(cuts, count);
    for (int i = 0; i <= count && from.index != last.index; i++) {
        const axm_keyed to = i < count ? cuts[i] : last;
        const axm_piece piece = {
            from.index,           to.index, laying->strokes[s].curve.turn * (to.key - from.key), s,
            overlay->piece_count, -1};
        overlay->pieces[overlay->piece_count++] = piece;
        from = to;
    }
}

static axiscm_status axm_cut_strokes(const axm_laying *laying, axm_overlay *overlay) {
    int *next = AXM_SCRATCH(laying->arena, int, laying->count + 1);
    if (!next)
        return AXISCM_NO_MEMORY;
    axm_visit_cuts(laying, overlay, next + 1, NULL);
    size_t total = 0;
    for (int s = 1; s <= laying->count; s++) {
        total += (size_t)next[s];
        next[s] = (int)(total < INT_MAX / 2 ? total : 0);
    }
    total = total < INT_MAX / 2 ? total : SIZE_MAX;
    axm_keyed *cuts = AXM_SCRATCH_RAW(laying->arena, axm_keyed, total);
    overlay->pieces =
        AXM_SCRATCH_RAW(laying->arena, axm_piece, axm_plus(total, (size_t)laying->count));
    if (!cuts || !overlay->pieces)
        return AXISCM_NO_MEMORY;
    axm_visit_cuts(laying, overlay, next, cuts);
    for (int s = 0, first = 0; s < laying->count; first = next[s++])
        axm_cut_stroke(laying, s, cuts + first, next[s] - first, overlay);
    return AXISCM_OK;
}

static int axm_pieces_coincide(const axm_laying *laying, const axm_overlay *overlay, int one,
                               int other) {
    const axm_curve curves[2] = {axm_piece_curve(overlay, one), axm_piece_curve(overlay, other)};
    double middle[2];
    axm_curve_at(&curves[0], 0.5, middle);
    return axm_curve_distance(&curves[1], middle) <=
           2 * (laying->strokes[overlay->pieces[one].stroke].reach +
                laying->strokes[overlay->pieces[other].stroke].reach);
}

/* Sorting the pieces by their ends brings together those that may coincide. */
static axiscm_status axm_match_pieces(const axm_laying *laying, axm_overlay *overlay) {
    axm_piece *pieces = overlay->pieces;
    axm_keyed *sorted = AXM_SCRATCH_RAW(laying->arena, axm_keyed, overlay->piece_count);
    if (!sorted)
        return AXISCM_NO_MEMORY;
    for (int i = 0; i < overlay->piece_count; i++) {
        sorted[i].key = (double)axm_imin(pieces[i].from, pieces[i].to) * overlay->node_count +
                        axm_imax(pieces[i].from, pieces[i].to);
        sorted[i].index = i;
    }
    axm_sort_keyed(sorted, overlay->piece_count);
    for (int i = 1; i < overlay->piece_count; i++) {
        for (int j = i - 1; j >= 0 && sorted[j].key == sorted[i].key; j--) {
            axm_piece *earlier = &pieces[sorted[j].index];
            if (earlier->next < 0 &&
                axm_pieces_coincide(laying, overlay, sorted[i].index, earlier->first)) {
                earlier->next = sorted[i].index;
                pieces[sorted[i].index].first = earlier->first;
                break;
            }
        }
    }
    return AXISCM_OK;
}

static axiscm_status axm_box_strokes(axm_laying *laying) {
    axm_box *boxes = AXM_SCRATCH_RAW(laying->arena, axm_box, laying->count);
    if (!boxes)
        return AXISCM_NO_MEMORY;
    for (int s = 0; s < laying->count; s++)
        boxes[s] = axm_curve_box(&laying->strokes[s].curve, laying->strokes[s].reach);
    return axm_box_tree_make(laying->arena, AXM_TEMPORARY, boxes, laying->count, &laying->tree);
}

axiscm_status axm_overlay_make(axiscm_arena *arena, const axm_stroke *strokes, int count,
                               axm_overlay *overlay) {
    axm_laying laying;
    memset(&laying, 0, sizeof laying);
    memset(overlay, 0, sizeof *overlay);
    laying.arena = arena;
    laying.strokes = strokes;
    laying.count = count;
    AXM_TRY(axm_box_strokes(&laying));
    AXM_TRY(axm_visit_points(&laying));
    laying.rz = AXM_SCRATCH_RAW(arena, double, axm_at(laying.point_count, 2));
    laying.reach = AXM_SCRATCH_RAW(arena, double, laying.point_count);
    laying.node_reach = AXM_SCRATCH_RAW(arena, double, laying.point_count);
    laying.node_of = AXM_SCRATCH_RAW(arena, int, laying.point_count);
    overlay->rz = AXM_SCRATCH_RAW(arena, double, axm_at(laying.point_count, 2));
    AXM_TRY(arena->internal.status);
    AXM_TRY(axm_visit_points(&laying));
    AXM_TRY(axm_find_nodes(&laying, overlay));
    AXM_TRY(axm_cut_strokes(&laying, overlay));
    return axm_match_pieces(&laying, overlay);
}
