/* The three ways to a coarse mesh, and the scaffold that all of them start from. */
#ifndef AXM_SCAFFOLD_H
#define AXM_SCAFFOLD_H

#include "../geometry/outline.h"
#include "../plane/overlay.h"
#include "convert.h"

/* A stretch of a wall or of a region's side between two features. */
typedef struct axm_strut {
    int end[2]; /* a wall's has the domain on its left */
    int follows;
    double turn;
} axm_strut;

/* The walls and the regions' sides in the domain, as straight chords that do not cross. */
typedef struct axm_chord {
    int from, to;
    double turn;
    int piece; /* the first of the overlay's that it is part of, in the same direction */
} axm_chord;

typedef struct axm_framework {
    axm_overlay overlay; /* the first strokes are the geometry's sides */
    int *vertex_of;      /* each of its nodes here, or -1 */
    int node_count;      /* the vertices that are nodes come first */
    int vertex_count, chord_count;
    double *rz;
    axm_chord *chords;
} axm_framework;

/* The domain triangulated on its features and on enough points of its arcs, in scratch. The darts
 * along strut i follow i + 1. */
typedef struct axm_scaffold {
    const axiscm_problem *problem;
    const axm_geometry *geometry;
    axm_draft draft;
    int feature_count, strut_count, has_arcs;
    axm_strut *strut;
    double shortest; /* see axm_shortest_edge */
} axm_scaffold;

AXM_SHARED axiscm_status axm_scaffold_make(axiscm_arena *arena, const axiscm_problem *problem,
                                           const axm_geometry *geometry, axm_scaffold *scaffold);

/* In scratch. The scaffold has its problem, its geometry and its draft's arena. (chords.c) */
AXM_SHARED axiscm_status axm_framework_make(const axm_scaffold *scaffold, axm_framework *framework);

/* Refuses sides that rounding cannot keep apart near a point. */
AXM_SHARED axiscm_status axm_refuse_too_close(const axm_scaffold *scaffold, const double p[2]);

/* ---- Arcs (arcs.c, bending.c). Every vertex of a strut is on its true curve, and none lies
 * between an arc and its chord. */

static inline axm_curve axm_strut_curve(const axm_scaffold *scaffold, const axm_strut *strut) {
    const axm_draft *d = &scaffold->draft;
    return axm_curve_between(axm_draft_rz(d, strut->end[0]), axm_draft_rz(d, strut->end[1]),
                             strut->turn);
}

/* The part of its strut that a dart follows. */
AXM_SHARED axm_curve axm_dart_curve(const axm_scaffold *scaffold, int h);

/* Whether p is so near an arc that the arc's chord must end across from it; and where. */
AXM_SHARED int axm_arc_needs_foot(const axm_curve *arc, const double p[2], double *t);

/* Splits a strut's dart at a fraction of its true length, with the arcs that run close beside it.
 * *is_split says whether rounding allowed it. */
AXM_SHARED axiscm_status axm_split_strut(axm_scaffold *scaffold, int h, double fraction,
                                         int *is_split);

/* The arc's dart to split if triangle t is too thin for its curved edges; else -1. */
AXM_SHARED int axm_overbent_dart(const axm_scaffold *scaffold, int t);

AXM_SHARED axiscm_status axm_chart_make(const axm_scaffold *scaffold, const axm_chart **made);

/* ---- Refinement */

#define AXM_THIN 3.0 /* length over width, from which a triangle is thin */

/* The most triangles that a coarse mesh of our own making may have. */
static inline int axm_coarse_limit(int feature_count) {
    return 40000 + 30 * feature_count;
}

/* Adds vertices to the scaffold's own draft until its angles are good. */
AXM_SHARED axiscm_status axm_scaffold_refine(axm_scaffold *scaffold, int is_slender);

/* Whether triangle t is a long thin one that crosses a gap between two struts. */
AXM_SHARED int axm_crosses_gap(const axm_scaffold *scaffold, int t);

/* The strut's dart of triangle t that must be cut, and where, for a gap to be a ladder; or -1. */
AXM_SHARED int axm_gap_cut(const axm_scaffold *scaffold, int t, double *fraction);

/* The corners that the triangles of a slender mesh keep their distance from. In scratch. */
typedef struct axm_spacing {
    axm_point_index corners;
    double *felt_from; /* for each, the shortest edge that heeds it */
} axm_spacing;

AXM_SHARED axiscm_status axm_spacing_make(const axm_scaffold *scaffold, axm_spacing *spacing);
AXM_SHARED int axm_is_too_near(const axm_spacing *spacing, const axm_draft *d, int t);

/* Halved rectangles, in scratch and in the geometry's coordinates. */
AXM_SHARED axiscm_status axm_scaffold_grid(const axm_scaffold *scaffold, axiscm_mesh *grid);

/* Checks that the triangles tile the domain and follow the struts, and makes a draft of them whose
 * first vertices are the features. `z_origin` is to be subtracted from their z. */
AXM_SHARED axiscm_status axm_scaffold_adopt(const axm_scaffold *scaffold, const axiscm_mesh *given,
                                            double z_origin, axm_draft *draft);

#endif
