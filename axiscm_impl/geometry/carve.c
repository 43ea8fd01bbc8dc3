/* What the conductors leave of the outline's inside.
 *
 * Every drawn side has the domain on its left, if anywhere. So the walls are those of their pieces
 * whose left is inside the outline and outside every solid. At its end, a wall goes on along the
 * next wall clockwise. */
#include "../plane/overlay.h"
#include "outline.h"

typedef struct axm_carving {
    axiscm_arena *arena;
    const axiscm_problem *problem;
    axm_geometry *frame;
    axm_rings *drawn; /* stroke s is the side that starts at their vertex s */
    axm_overlay overlay;
    axm_box_tree solids;
    int *degree;              /* of each node: the pieces that leave it */
    int *first_wall, *others; /* the walls that leave each node, as lists; -1 ends them */
    unsigned char *is_wall;   /* for each piece, until it is put in a loop */
    int stray; /* the first piece of a polygon that has none within the outline, or -1 */
} axm_carving;

static axm_side_tag *axm_tag_of(const axm_carving *carving, int piece) {
    return &carving->drawn->tag[carving->overlay.pieces[piece].stroke];
}

/* Whether the outline or a solid leaves the left of a piece to the domain. */
static int axm_leaves_free(const axm_carving *carving, int polygon, int piece,
                           const double middle[2]) {
    const axm_piece *pieces = carving->overlay.pieces;
    for (int other = pieces[piece].first; other >= 0; other = pieces[other].next)
        if (axm_tag_of(carving, other)->polygon == polygon)
            return pieces[other].from == pieces[piece].from;
    const axm_contour contour = axm_ring_contour(carving->drawn, polygon);
    return axm_contour_holds(&contour, middle) == (polygon == 0);
}

typedef enum axm_left { AXM_LEFT_OUTSIDE, AXM_LEFT_IN_SOLID, AXM_LEFT_IN_DOMAIN } axm_left;

static axm_left axm_left_of(const axm_carving *carving, int piece) {
    const axm_curve curve = axm_piece_curve(&carving->overlay, piece);
    double middle[2];
    axm_curve_at(&curve, 0.5, middle);
    if (!axm_leaves_free(carving, 0, piece, middle))
        return AXM_LEFT_OUTSIDE;
    const axm_box box = axm_box_around(middle, 4 * carving->frame->slack);
    for (int at = 0, solid; (solid = axm_next_box(&carving->solids, &box, &at)) >= 0;)
        if (!axm_leaves_free(carving, 1 + solid, piece, middle))
            return AXM_LEFT_IN_SOLID;
    return AXM_LEFT_IN_DOMAIN;
}

/* Of pieces that run together, the last one is the wall, unless the first is the axis. */
static int axm_is_covered(const axm_carving *carving, int piece) {
    const axm_piece *pieces = carving->overlay.pieces;
    if (axm_tag_of(carving, pieces[piece].first)->wall == AXISCM_AXIS)
        return pieces[piece].first != piece;
    for (int other = pieces[piece].next; other >= 0; other = pieces[other].next)
        if (pieces[other].from == pieces[piece].from)
            return 1;
    return 0;
}

static axiscm_status axm_refuse_piece(const axm_carving *carving, int piece, const char *fault) {
    const axm_side_tag *tag = axm_tag_of(carving, piece);
    const axm_citation cited = axm_cite(carving->problem, tag->polygon, tag->given);
    return AXM_REFUSE_CITING(carving->arena, cited, "%s %s", cited.text, fault);
}

/* Marks the walls among one polygon's pieces. What is on their left changes only where another
 * polygon meets them. */
static axiscm_status axm_find_walls(axm_carving *carving, int first, int end) {
    const axm_piece *pieces = carving->overlay.pieces;
    const int is_sheet = axm_is_sheet(carving->problem, axm_tag_of(carving, first)->polygon);
    axm_left left = AXM_LEFT_OUTSIDE;
    int is_inside = 0;
    for (int piece = first; piece < end; piece++) {
        const int node = pieces[piece].from;
        if (piece == first || carving->degree[node] > 1)
            left = axm_left_of(carving, piece);
        is_inside |= left != AXM_LEFT_OUTSIDE;
        if (is_sheet && left == AXM_LEFT_IN_DOMAIN &&
            axm_tag_of(carving, pieces[piece].first)->wall == AXISCM_AXIS)
            return axm_refuse_piece(carving, piece,
                                    "is on a side along the axis: a wire needs a radius, so draw "
                                    "it as a solid conductor");
        carving->is_wall[piece] = left == AXM_LEFT_IN_DOMAIN && !axm_is_covered(carving, piece);
        if (carving->is_wall[piece]) {
            carving->others[piece] = carving->first_wall[node];
            carving->first_wall[node] = piece;
        }
    }
    carving->stray = is_inside ? carving->stray : first;
    return AXISCM_OK;
}

/* The direction from a curve's start to its point at this distance. Curves that meet only at their
 * ends come in the same order around a node at any distance. */
static void axm_heading(const axm_curve *curve, double distance, double heading[2]) {
    axm_curve_tangent(curve, 0, heading);
    axm_rotate(heading, asin(axm_curvature(curve) * distance / 2), heading);
}

/* The wall that goes on from the end of this one, or -1. */
static int axm_next_wall(const axm_carving *carving, int wall) {
    const axm_overlay *overlay = &carving->overlay;
    const int first = carving->first_wall[overlay->pieces[wall].to];
    if (first < 0 || carving->others[first] < 0)
        return first;
    const axm_curve forth = axm_piece_curve(overlay, wall),
                    back = axm_curve_between(forth.b, forth.a, -forth.turn);
    double distance = axm_chord_length(&back), least = HUGE_VAL, behind[2], ahead[2];
    for (int other = first; other >= 0; other = carving->others[other]) {
        const axm_curve curve = axm_piece_curve(overlay, other);
        distance = axm_min(distance, axm_chord_length(&curve));
    }
    axm_heading(&back, distance / 2, behind);
    int next = first;
    for (int other = first; other >= 0; other = carving->others[other]) {
        const axm_curve curve = axm_piece_curve(overlay, other);
        axm_heading(&curve, distance / 2, ahead);
        double angle = axm_angle_from(ahead, behind);
        angle = overlay->pieces[other].first == overlay->pieces[wall].first
                    ? 2 * AXM_PI
                    : angle + (angle < 0) * 2 * AXM_PI;
        next = angle < least ? other : next;
        least = axm_min(least, angle);
    }
    if (!carving->frame->novelty)
        carving->frame->novelty = "conductors that touch at a point";
    return next;
}

static axiscm_status axm_follow_loop(axm_carving *carving, int first, axm_rings *loops) {
    const axm_overlay *overlay = &carving->overlay;
    int wall = first;
    axm_ring_begin(loops);
    do {
        const axm_piece *piece = &overlay->pieces[wall];
        carving->is_wall[wall] = 0;
        axm_ring_append(loops, axm_rz_at(overlay->rz, piece->from), piece->turn,
                        *axm_tag_of(carving, wall));
        wall = axm_next_wall(carving, wall);
        if (wall < 0 || (wall != first && !carving->is_wall[wall])) {
            const axm_citation cited = axm_cite_nearest(carving->problem, carving->frame,
                                                        axm_rz_at(overlay->rz, piece->to));
            return AXM_REFUSE_CITING(carving->arena, cited,
                                     "walls come too close to tell whether they touch at r = %g, z "
                                     "= %g, near %s: let them overlap, or leave a gap",
                                     cited.place[0], cited.place[1], cited.text);
        }
    } while (wall != first);
    return AXISCM_OK;
}

/* Conducting pieces connect their nodes, whether they are walls or are hidden. */
static axiscm_status axm_find_metals(const axm_carving *carving) {
    const axm_overlay *overlay = &carving->overlay;
    int *parent = AXM_SCRATCH_RAW(carving->arena, int, overlay->node_count);
    if (!parent)
        return AXISCM_NO_MEMORY;
    for (int node = 0; node < overlay->node_count; node++)
        parent[node] = node;
    for (int piece = 0; piece < overlay->piece_count; piece++)
        if (axm_tag_of(carving, piece)->wall == AXISCM_CONDUCTOR)
            axm_merge_sets(parent, overlay->pieces[piece].from, overlay->pieces[piece].to);
    for (int piece = 0; piece < overlay->piece_count; piece++)
        if (axm_tag_of(carving, piece)->wall == AXISCM_CONDUCTOR)
            axm_tag_of(carving, piece)->metal = axm_set_of(parent, overlay->pieces[piece].from);
    return AXISCM_OK;
}

static axiscm_status axm_overlay_drawn(axm_carving *carving) {
    const axm_rings *drawn = carving->drawn;
    const int polygons = axm_wall_polygons(carving->problem), solids = carving->problem->hole_count;
    axm_stroke *strokes = AXM_SCRATCH_RAW(carving->arena, axm_stroke, drawn->start[polygons]);
    axm_box *boxes = AXM_SCRATCH_RAW(carving->arena, axm_box, solids);
    if (!strokes || !boxes)
        return AXISCM_NO_MEMORY;
    for (int ring = 0; ring < polygons; ring++) {
        const axm_contour contour = axm_ring_contour(drawn, ring);
        if (ring > 0 && ring <= solids)
            boxes[ring - 1] = axm_upright_box(axm_contour_bounds(&contour));
        for (int i = 0; i < contour.count; i++) {
            const axm_stroke stroke = {axm_contour_side(&contour, i), carving->frame->slack};
            strokes[drawn->start[ring] + i] = stroke;
        }
    }
    AXM_TRY(axm_box_tree_make(carving->arena, AXM_TEMPORARY, boxes, solids, &carving->solids));
    return axm_overlay_make(carving->arena, strokes, drawn->start[polygons], &carving->overlay);
}

axiscm_status axm_carve_domain(axiscm_arena *arena, const axiscm_problem *problem,
                               axm_geometry *frame, axm_rings *drawn, axm_rings *loops) {
    axm_carving carving;
    carving.arena = arena;
    carving.problem = problem;
    carving.frame = frame;
    carving.drawn = drawn;
    carving.stray = -1;
    AXM_TRY(axm_overlay_drawn(&carving));
    const int nodes = carving.overlay.node_count, pieces = carving.overlay.piece_count;
    carving.degree = AXM_SCRATCH(arena, int, nodes);
    carving.first_wall = AXM_SCRATCH_RAW(arena, int, nodes);
    carving.others = AXM_SCRATCH_RAW(arena, int, pieces);
    carving.is_wall = AXM_SCRATCH(arena, unsigned char, pieces);
    AXM_TRY(arena->internal.status);
    AXM_TRY(axm_rings_make(arena, pieces, pieces, loops));
    AXM_TRY(axm_find_metals(&carving));
    for (int node = 0; node < nodes; node++)
        carving.first_wall[node] = -1;
    for (int piece = 0; piece < pieces; piece++)
        carving.degree[carving.overlay.pieces[piece].from]++;
    for (int first = 0, end = 0; first < pieces; first = end) {
        while (end < pieces &&
               axm_tag_of(&carving, end)->polygon == axm_tag_of(&carving, first)->polygon)
            end++;
        AXM_TRY(axm_find_walls(&carving, first, end));
    }
    for (int piece = 0; piece < pieces; piece++)
        if (carving.is_wall[piece])
            AXM_TRY(axm_follow_loop(&carving, piece, loops));
    if (loops->count == 0)
        return AXM_REFUSE(arena, AXISCM_INPUT_HOLE, -1, -1,
                          "the conductors fill the whole outline");
    if (carving.stray >= 0)
        return axm_refuse_piece(&carving, carving.stray,
                                frame->space == AXISCM_ENCLOSED
                                    ? "lies outside the outline, and so do all its sides"
                                    : "lies below the plane or at r < 0, and so do all its sides");
    return AXISCM_OK;
}
