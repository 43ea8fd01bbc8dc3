/* The framework's chords are triangulated in a box, and the domain is cut out along the walls. Each
 * fan of triangles around a point then gets a vertex of its own: so the two faces of a sheet part,
 * and so do the corners where conductors touch. */
#include "scaffold.h"

typedef struct axm_cutting {
    axm_scaffold *scaffold;
    axm_framework framework;
    axm_draft whole;
    int *strut_of_piece; /* or -1 */
    int *vertex_of_dart; /* in the scaffold's draft, of the whole's darts; or -1 */
} axm_cutting;

static const axm_chord *axm_chord_of(const axm_cutting *cutting, int h) {
    const int follows = cutting->whole.dart[h].follows;
    return follows > 0 ? &cutting->framework.chords[follows - 1] : NULL;
}

static int axm_is_wall_piece(const axm_cutting *cutting, int piece) {
    return cutting->framework.overlay.pieces[piece].stroke <
           cutting->scaffold->geometry->vertex_count;
}

/* The piece of wall that has dart h's triangle on its left, or -1. */
static int axm_wall_piece_of(const axm_cutting *cutting, int h) {
    const axm_chord *chord = axm_chord_of(cutting, h);
    const axm_piece *pieces = cutting->framework.overlay.pieces;
    for (int piece = chord ? chord->piece : -1; piece >= 0 && axm_is_wall_piece(cutting, piece);
         piece = pieces[piece].next)
        if ((pieces[piece].from == pieces[chord->piece].from) ==
            (cutting->whole.dart[h].from == chord->from))
            return piece;
    return -1;
}

/* Labels the triangles of the domain with 1. Returns a dart by which they leak out of it, or -1. */
static int axm_flood_domain(axm_cutting *cutting) {
    axm_draft *d = &cutting->whole;
    for (int h = 0; h < 3 * d->triangle_count; h++)
        if (axm_wall_piece_of(cutting, h) >= 0)
            axm_draft_push(d, h / 3);
    for (int t; (t = axm_draft_pop(d)) >= 0;) {
        d->facet[t].label = 1;
        for (int h = 3 * t; h < 3 * t + 3; h++) {
            const axm_chord *chord = axm_chord_of(cutting, h);
            if (axm_wall_piece_of(cutting, h) >= 0)
                continue;
            if (d->dart[h].twin < 0 || (chord && axm_is_wall_piece(cutting, chord->piece)))
                return h;
            if (!d->facet[d->dart[h].twin / 3].label)
                axm_draft_push(d, d->dart[h].twin / 3);
        }
    }
    return -1;
}

/* Gives a vertex to the darts from h on, anticlockwise, up to the next wall. */
static void axm_claim_fan(axm_cutting *cutting, int h, int vertex) {
    for (; h >= 0 && cutting->vertex_of_dart[h] < 0;) {
        const int back = axm_dart_previous(h);
        cutting->vertex_of_dart[h] = vertex;
        h = axm_wall_piece_of(cutting, back) >= 0 ? -1 : cutting->whole.dart[back].twin;
    }
}

/* The geometry's vertex that a wall's dart leaves, or -1. */
static int axm_corner_of_dart(const axm_cutting *cutting, int h, int piece) {
    const axm_framework *framework = &cutting->framework;
    const axm_piece *wall = &framework->overlay.pieces[piece];
    const int is_first = axm_starts_stroke(&framework->overlay, piece) &&
                         framework->vertex_of[wall->from] == cutting->whole.dart[h].from;
    return is_first ? wall->stroke : -1;
}

/* Numbers the fans at the framework's nodes, or else those at its other vertices. A fan at a wall
 * must start from the wall's dart. */
static void axm_number_fans(axm_cutting *cutting, int at_nodes) {
    const axm_draft *whole = &cutting->whole;
    for (int on_wall = 1; on_wall >= 0; on_wall--) {
        for (int h = 0; h < 3 * whole->triangle_count; h++) {
            const int piece = axm_wall_piece_of(cutting, h);
            if (!whole->facet[h / 3].label || cutting->vertex_of_dart[h] >= 0 ||
                (piece >= 0) != on_wall ||
                (whole->dart[h].from < cutting->framework.node_count) != at_nodes)
                continue;
            const int corner = on_wall ? axm_corner_of_dart(cutting, h, piece) : -1;
            axm_claim_fan(cutting, h,
                          corner >= 0 ? corner
                                      : axm_draft_add_vertex(&cutting->scaffold->draft,
                                                             axm_dart_tail(whole, h)));
        }
    }
}

/* The strut that a dart follows, plus one. The strut learns its ends from its darts. */
static int axm_strut_of_dart(axm_cutting *cutting, int h) {
    const axm_framework *framework = &cutting->framework;
    axm_scaffold *scaffold = cutting->scaffold;
    const int wall = axm_wall_piece_of(cutting, h),
              number = wall >= 0 ? wall : axm_chord_of(cutting, h)->piece;
    const axm_piece *piece = &framework->overlay.pieces[number];
    if (cutting->strut_of_piece[number] < 0)
        cutting->strut_of_piece[number] = scaffold->strut_count++;
    axm_strut *strut = &scaffold->strut[cutting->strut_of_piece[number]];
    strut->follows = wall >= 0 ? -1 - piece->stroke : AXM_REGION_EDGE;
    strut->turn = piece->turn;
    scaffold->has_arcs |= piece->turn != 0;
    for (int i = 0; i < 4; i++) {
        const int dart = i < 2 ? h : axm_dart_next(h);
        if (cutting->whole.dart[dart].from == framework->vertex_of[i % 2 ? piece->to : piece->from])
            strut->end[i % 2] = cutting->vertex_of_dart[dart];
    }
    return cutting->strut_of_piece[number] + 1;
}

/* The whole's labels become the triangles' numbers in the scaffold, plus one. */
static void axm_copy_domain(axm_cutting *cutting) {
    axm_draft *whole = &cutting->whole, *d = &cutting->scaffold->draft;
    for (int t = 0; t < whole->triangle_count; t++) {
        const int *v = cutting->vertex_of_dart + axm_at(t, 3);
        if (whole->facet[t].label)
            whole->facet[t].label = 1 + axm_draft_add_triangle(d, v[0], v[1], v[2], 0) / 3;
    }
    for (int h = 0; h < 3 * whole->triangle_count; h++) {
        const int twin = whole->dart[h].twin, label = whole->facet[h / 3].label;
        if (!label)
            continue;
        axm_dart *dart = &d->dart[3 * (label - 1) + h % 3];
        dart->twin = axm_wall_piece_of(cutting, h) >= 0
                         ? -1
                         : 3 * (whole->facet[twin / 3].label - 1) + twin % 3;
        dart->follows = axm_chord_of(cutting, h) ? axm_strut_of_dart(cutting, h) : AXM_FREE_EDGE;
    }
}

static axiscm_status axm_triangulate_framework(axm_cutting *cutting) {
    const axm_framework *framework = &cutting->framework;
    axiscm_arena *arena = cutting->scaffold->draft.arena;
    int *ends = AXM_SCRATCH_RAW(arena, int, axm_at(framework->chord_count, 2)), tangled;
    if (!ends)
        return AXISCM_NO_MEMORY;
    for (int i = 0; i < framework->chord_count; i++) {
        ends[axm_at(i, 2)] = framework->chords[i].from;
        ends[2 * i + 1] = framework->chords[i].to;
    }
    const axm_plane_graph graph = {framework->vertex_count, framework->chord_count, framework->rz,
                                   ends, cutting->scaffold->geometry->slack / 4};
    AXM_TRY(axm_draft_from_graph(arena, &graph, &cutting->whole, &tangled));
    if (tangled >= 0)
        return axm_refuse_too_close(cutting->scaffold, axm_rz_at(framework->rz, tangled));
    const int leak = axm_flood_domain(cutting);
    return leak < 0 ? AXISCM_OK
                    : axm_refuse_too_close(cutting->scaffold, axm_dart_tail(&cutting->whole, leak));
}

static axiscm_status axm_cut_out(axm_cutting *cutting) {
    axm_scaffold *scaffold = cutting->scaffold;
    const axm_geometry *geometry = scaffold->geometry;
    axiscm_arena *arena = scaffold->draft.arena;
    const int pieces = cutting->framework.overlay.piece_count,
              darts = 3 * cutting->whole.triangle_count;
    cutting->strut_of_piece = AXM_SCRATCH_RAW(arena, int, pieces);
    cutting->vertex_of_dart = AXM_SCRATCH_RAW(arena, int, darts);
    scaffold->strut = AXM_SCRATCH(arena, axm_strut, pieces);
    AXM_TRY(axm_draft_make(arena, geometry->vertex_count + 2 * cutting->framework.chord_count,
                           darts / 3, &scaffold->draft));
    AXM_TRY(arena->internal.status);
    memset(cutting->strut_of_piece, -1, (size_t)pieces * sizeof(int));
    memset(cutting->vertex_of_dart, -1, (size_t)darts * sizeof(int));
    for (int v = 0; v < geometry->vertex_count; v++)
        axm_draft_add_vertex(&scaffold->draft, axm_rz_at(geometry->rz, v));
    axm_number_fans(cutting, 1);
    scaffold->feature_count = scaffold->draft.vertex_count;
    axm_number_fans(cutting, 0);
    axm_copy_domain(cutting);
    for (int v = 0; v < geometry->vertex_count; v++)
        if (scaffold->draft.leaving[v] < 0)
            return axm_refuse_too_close(scaffold, axm_rz_at(geometry->rz, v));
    return AXISCM_OK;
}

axiscm_status axm_scaffold_make(axiscm_arena *arena, const axiscm_problem *problem,
                                const axm_geometry *geometry, axm_scaffold *scaffold) {
    axm_cutting cutting;
    memset(scaffold, 0, sizeof *scaffold);
    scaffold->problem = problem;
    scaffold->geometry = geometry;
    scaffold->draft.arena = arena;
    scaffold->shortest = axm_shortest_edge(geometry);
    cutting.scaffold = scaffold;
    AXM_TRY(axm_framework_make(scaffold, &cutting.framework));
    AXM_TRY(axm_triangulate_framework(&cutting));
    return axm_cut_out(&cutting);
}
