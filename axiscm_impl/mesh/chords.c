/* Lays the regions over the walls, and replaces what lies in the domain by chords.
 *
 * If no vertex lies between an arc and its chord, no two chords cross. Halving arcs until that
 * holds would take very many chords for a thin coating. So an arc is cut across from each vertex
 * that is near it, and the chords of a coating are then parallel. */
#include "scaffold.h"

enum { AXM_MOST_CHORD_ROUNDS = 100 };

axiscm_status axm_refuse_too_close(const axm_scaffold *scaffold, const double p[2]) {
    const axm_citation cited = axm_cite_nearest(scaffold->problem, scaffold->geometry, p);
    return AXM_REFUSE_CITING(scaffold->draft.arena, cited,
                             "sides are too close together to mesh in double precision at r = %g, "
                             "z = %g, near %s: let them meet, or part them",
                             cited.place[0], cited.place[1], cited.text);
}

/* Cuts the segment back to the window, and says whether anything is left. */
static int axm_clip_segment(const axm_bounds *window, double end[2][2]) {
    for (int i = 0; i < 4; i++) {
        const int k = i / 2;
        const double limit = i % 2 ? window->high[k] : window->low[k], sign = i % 2 ? 1 : -1;
        const int first_out = sign * (end[0][k] - limit) > 0;
        const int second_out = sign * (end[1][k] - limit) > 0;
        if (first_out && second_out)
            return 0;
        if (first_out || second_out) {
            double *in = end[first_out], *out = end[second_out];
            axm_point_along(in, out, (limit - in[k]) / (out[k] - in[k]), out);
            out[k] = limit;
        }
    }
    return 1;
}

/* A region's straight side may be far longer than the domain, and is cut back to keep its digits.
 */
static int axm_add_region_strokes(const axm_geometry *geometry, int region, axm_stroke *strokes,
                                  int count) {
    const axm_contour *contour = &geometry->regions[region];
    const axm_bounds bounds = axm_contour_bounds(contour),
                     window = axm_bounds_widen(geometry->bounds, geometry->extent / 3);
    for (int i = 0; i < contour->count; i++) {
        const axm_curve side = axm_contour_side(contour, i);
        double end[2][2] = {{side.a[0], side.a[1]}, {side.b[0], side.b[1]}};
        if (side.turn == 0 && !axm_clip_segment(&window, end))
            continue;
        const axm_stroke stroke = {axm_curve_between(end[0], end[1], side.turn),
                                   axm_snap_for(geometry, axm_bounds_extent(&bounds))};
        strokes[count++] = stroke;
    }
    return count;
}

static axiscm_status axm_overlay_regions(axiscm_arena *arena, const axm_geometry *geometry,
                                         axm_overlay *overlay) {
    int room = geometry->vertex_count, count = 0;
    for (int i = 0; i < geometry->region_count; i++)
        room += geometry->regions[i].count;
    axm_stroke *strokes = AXM_SCRATCH_RAW(arena, axm_stroke, room);
    if (!strokes)
        return AXISCM_NO_MEMORY;
    for (; count < geometry->vertex_count; count++) {
        const axm_stroke stroke = {axm_side_curve(geometry, count), geometry->slack / 4};
        strokes[count] = stroke;
    }
    for (int i = 0; i < geometry->region_count; i++)
        count = axm_add_region_strokes(geometry, i, strokes, count);
    return axm_overlay_make(arena, strokes, count, overlay);
}

static int axm_vertex_of_node(axm_framework *framework, int node) {
    if (framework->vertex_of[node] < 0) {
        axm_copy(framework->rz + axm_at(framework->vertex_count, 2),
                 axm_rz_at(framework->overlay.rz, node), 2);
        framework->vertex_of[node] = framework->vertex_count++;
    }
    return framework->vertex_of[node];
}

/* One chord for each piece in the domain. A region's side can enter or leave only at a wall. */
static void axm_list_chords(const axm_geometry *geometry, axm_framework *framework) {
    const axm_overlay *overlay = &framework->overlay;
    int wall_vertices = 0, is_inside = 1, last = -1;
    for (int node = 0; node < overlay->node_count; node++)
        framework->vertex_of[node] = -1;
    for (int i = 0; i < overlay->piece_count; i++) {
        const axm_piece *piece = &overlay->pieces[i];
        const int is_wall = piece->stroke < geometry->vertex_count,
                  start = framework->vertex_of[piece->from];
        if (piece->first != i)
            continue;
        if (!is_wall && (piece->from != last || (start >= 0 && start < wall_vertices))) {
            const axm_curve curve = axm_piece_curve(overlay, i);
            double middle[2];
            axm_curve_at(&curve, 0.5, middle);
            is_inside = axm_domain_holds(geometry, middle);
        }
        last = piece->to;
        if (!is_inside)
            continue;
        axm_chord *chord = &framework->chords[framework->chord_count++];
        chord->from = axm_vertex_of_node(framework, piece->from);
        chord->to = axm_vertex_of_node(framework, piece->to);
        chord->turn = piece->turn;
        chord->piece = i;
        wall_vertices = is_wall ? framework->vertex_count : wall_vertices;
    }
    framework->node_count = framework->vertex_count;
}

static axm_curve axm_chord_curve(const axm_framework *framework, const axm_chord *chord) {
    return axm_curve_between(axm_rz_at(framework->rz, chord->from),
                             axm_rz_at(framework->rz, chord->to), chord->turn);
}

/* Where to cut an arc's chord, or 0: at the foot that is nearest to its middle; or in the middle,
 * if it turns too far, or if the axis or another chord has both its ends. */
static double axm_chord_cut(const axm_framework *framework, const axm_box_tree *tree,
                            const axm_chord *chord) {
    const axm_curve arc = axm_chord_curve(framework, chord);
    const axm_box box = axm_curve_box(&arc, 3 * axm_sagitta(&arc));
    double best = 0, t;
    int halves = fabs(chord->turn) > AXM_MOST_TURN || (arc.a[0] == 0 && arc.b[0] == 0);
    for (int at = 0, i; (i = axm_next_box(tree, &box, &at)) >= 0;) {
        const axm_chord *other = &framework->chords[i];
        int shared = 0;
        for (int end = 0; end < 2 && other != chord; end++) {
            const int v = end ? other->to : other->from;
            if (v == chord->from || v == chord->to)
                shared++;
            else if (axm_arc_needs_foot(&arc, axm_rz_at(framework->rz, v), &t) &&
                     fabs(t - 0.5) < fabs(best - 0.5))
                best = t;
        }
        halves |= shared == 2;
    }
    return best == 0 && halves ? 0.5 : best;
}

/* Fills cuts[chord], and counts those that are not 0. */
static axiscm_status axm_find_chord_cuts(axiscm_arena *arena, const axm_framework *framework,
                                         double *cuts, int *count) {
    const axm_mark mark = axm_here(arena);
    axm_box *boxes = AXM_SCRATCH_RAW(arena, axm_box, framework->chord_count);
    axm_box_tree tree;
    if (!boxes)
        return AXISCM_NO_MEMORY;
    for (int i = 0; i < framework->chord_count; i++) {
        const axm_curve curve = axm_chord_curve(framework, &framework->chords[i]);
        boxes[i] = axm_curve_box(&curve, 0);
    }
    AXM_TRY(axm_box_tree_make(arena, AXM_TEMPORARY, boxes, framework->chord_count, &tree));
    *count = 0;
    for (int i = 0; i < framework->chord_count; i++) {
        cuts[i] = framework->chords[i].turn != 0
                      ? axm_chord_cut(framework, &tree, &framework->chords[i])
                      : 0;
        *count += cuts[i] > 0;
    }
    axm_release(arena, mark);
    return AXISCM_OK;
}

static axiscm_status axm_cut_chords(axiscm_arena *arena, const double *cuts, int count,
                                    axm_framework *framework) {
    const axm_framework old = *framework;
    framework->rz = AXM_SCRATCH_RAW(arena, double, axm_at(old.vertex_count + count, 2));
    framework->chords = AXM_SCRATCH_RAW(arena, axm_chord, old.chord_count + count);
    AXM_TRY(arena->internal.status);
    axm_copy(framework->rz, old.rz, axm_at(old.vertex_count, 2));
    axm_chord *chord = framework->chords;
    for (int i = 0; i < old.chord_count; i++, chord++) {
        *chord = old.chords[i];
        if (cuts[i] == 0)
            continue;
        const axm_curve arc = axm_chord_curve(&old, chord);
        axm_curve_at(&arc, cuts[i], framework->rz + axm_at(framework->vertex_count, 2));
        chord[1] = chord[0];
        chord[0].to = chord[1].from = framework->vertex_count++;
        chord[0].turn *= cuts[i];
        chord[1].turn -= chord[0].turn;
        chord++;
    }
    framework->chord_count += count;
    return AXISCM_OK;
}

axiscm_status axm_framework_make(const axm_scaffold *scaffold, axm_framework *framework) {
    axiscm_arena *arena = scaffold->draft.arena;
    memset(framework, 0, sizeof *framework);
    AXM_TRY(axm_overlay_regions(arena, scaffold->geometry, &framework->overlay));
    framework->vertex_of = AXM_SCRATCH_RAW(arena, int, framework->overlay.node_count);
    framework->rz = AXM_SCRATCH_RAW(arena, double, axm_at(framework->overlay.node_count, 2));
    framework->chords = AXM_SCRATCH_RAW(arena, axm_chord, framework->overlay.piece_count);
    AXM_TRY(arena->internal.status);
    axm_list_chords(scaffold->geometry, framework);
    int arcs = 0;
    for (int i = 0; i < framework->chord_count; i++)
        arcs += framework->chords[i].turn != 0;
    for (int round = 0, count = arcs; count > 0; round++) {
        if (round == AXM_MOST_CHORD_ROUNDS ||
            framework->vertex_count > axm_coarse_limit(framework->node_count))
            return axm_refuse_too_close(scaffold,
                                        axm_rz_at(framework->rz, framework->vertex_count - 1));
        double *cuts = AXM_SCRATCH_RAW(arena, double, framework->chord_count);
        AXM_TRY(cuts ? axm_find_chord_cuts(arena, framework, cuts, &count) : AXISCM_NO_MEMORY);
        AXM_TRY(axm_cut_chords(arena, cuts, count, framework));
    }
    return AXISCM_OK;
}
