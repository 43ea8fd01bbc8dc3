/* Curves laid over each other, and cut into pieces that meet only at their ends. */
#ifndef AXM_OVERLAY_H
#define AXM_OVERLAY_H

#include "curves.h"

/* What comes within `reach` of a stroke meets it. Where they differ, the earlier stroke stays put.
 */
typedef struct axm_stroke {
    axm_curve curve;
    double reach;
} axm_stroke;

typedef struct axm_piece {
    int from, to; /* nodes */
    double turn;
    int stroke;
    int first, next; /* of the pieces that coincide with it, in order; `next` is -1 for the last */
} axm_piece;

/* The pieces come stroke by stroke, and in order along each. All is scratch. */
typedef struct axm_overlay {
    int node_count, piece_count;
    double *rz;
    axm_piece *pieces;
} axm_overlay;

static inline axm_curve axm_piece_curve(const axm_overlay *overlay, int piece) {
    const axm_piece *p = &overlay->pieces[piece];
    return axm_curve_between(axm_rz_at(overlay->rz, p->from), axm_rz_at(overlay->rz, p->to),
                             p->turn);
}

static inline int axm_starts_stroke(const axm_overlay *overlay, int piece) {
    return piece == 0 || overlay->pieces[piece - 1].stroke != overlay->pieces[piece].stroke;
}

/* Strokes that cross hundreds of thousands of times are refused. */
AXM_SHARED axiscm_status axm_overlay_make(axiscm_arena *arena, const axm_stroke *strokes, int count,
                                          axm_overlay *overlay);

#endif
