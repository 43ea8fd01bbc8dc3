/* Refuses a polygon that is not simple, and names the vertices or sides that meet. */
#include "../plane/overlay.h"
#include "outline.h"

/* One of the two that meet: a vertex, or the side that starts there. */
typedef struct axm_contact {
    int vertex, is_side;
} axm_contact;

/* A side is named by the end that comes first in the caller's list. */
static axm_citation axm_cite_contact(const axiscm_problem *problem, const axm_rings *rings,
                                     int ring, axm_contact contact) {
    const int before = rings->tag[axm_ring_step(rings, ring, contact.vertex, -1)].given;
    const int start = rings->tag[contact.vertex].given,
              end = rings->tag[axm_ring_step(rings, ring, contact.vertex, 1)].given;
    const int rises = (before < start) + (start < end) + (end < before);
    return axm_cite(problem, ring, !contact.is_side || rises == 2 ? start : end);
}

static axiscm_status axm_refuse_contact(axiscm_arena *arena, const axiscm_problem *problem,
                                        const axm_rings *rings, int ring,
                                        const axm_contact contacts[2]) {
    const int first = contacts[1].is_side; /* a vertex is named before a side */
    const axm_contact a = contacts[!first], b = contacts[first];
    const axm_citation one = axm_cite_contact(problem, rings, ring, a),
                       other = axm_cite_contact(problem, rings, ring, b);
    return AXM_REFUSE(arena, one.culprit.input, one.culprit.index, one.culprit.vertex,
                      "%s%s %s %s%s: %s", a.is_side ? "the side from " : "", one.text,
                      a.is_side ? "crosses" : "touches", b.is_side ? "the side from " : "",
                      other.text,
                      a.is_side || ring > problem->hole_count
                          ? "list the vertices in order around a simple polygon"
                          : "a slit or neck of no width needs a gap, or a sheet");
}

/* A simple polygon leaves each node once. */
static axiscm_status axm_check_contacts(axiscm_arena *arena, const axiscm_problem *problem,
                                        const axm_geometry *frame, const axm_rings *rings, int ring,
                                        const axm_overlay *overlay) {
    int *leaving = AXM_SCRATCH(arena, int, overlay->node_count); /* the piece that does, plus one */
    if (!leaving)
        return AXISCM_NO_MEMORY;
    for (int piece = 0; piece < overlay->piece_count; piece++) {
        const int node = overlay->pieces[piece].from, earlier = leaving[node] - 1;
        leaving[node] = piece + 1;
        if (earlier < 0)
            continue;
        const axm_contact contacts[2] = {{rings->start[ring] + overlay->pieces[earlier].stroke,
                                          !axm_starts_stroke(overlay, earlier)},
                                         {rings->start[ring] + overlay->pieces[piece].stroke,
                                          !axm_starts_stroke(overlay, piece)}};
        axm_point_at(arena, axm_rz_at(overlay->rz, node)[0],
                     axm_rz_at(overlay->rz, node)[1] + frame->z_origin);
        return axm_refuse_contact(arena, problem, rings, ring, contacts);
    }
    return AXISCM_OK;
}

axiscm_status axm_check_simple(axiscm_arena *arena, const axiscm_problem *problem,
                               const axm_geometry *frame, const axm_rings *rings, int ring) {
    const axm_mark mark = axm_here(arena);
    const axm_contour contour = axm_ring_contour(rings, ring);
    axm_stroke *strokes = AXM_SCRATCH_RAW(arena, axm_stroke, contour.count);
    if (!strokes)
        return AXISCM_NO_MEMORY;
    for (int i = 0; i < contour.count; i++) {
        const axm_stroke stroke = {axm_contour_side(&contour, i), frame->slack};
        strokes[i] = stroke;
    }
    axm_overlay overlay;
    AXM_TRY(axm_overlay_make(arena, strokes, contour.count, &overlay));
    if (overlay.piece_count < 2 || (overlay.piece_count == 2 && overlay.pieces[0].next >= 0)) {
        const axm_citation cited = axm_cite(problem, ring, -1);
        return AXM_REFUSE_CITING(arena, cited, "%s has no area: its vertices lie on one line",
                                 cited.text);
    }
    AXM_TRY(axm_check_contacts(arena, problem, frame, rings, ring, &overlay));
    axm_release(arena, mark);
    return AXISCM_OK;
}
