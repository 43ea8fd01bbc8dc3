/* The three ways to a coarse mesh, and the scaffold that all of them start from. */
#ifndef AXM_SCAFFOLD_H
#define AXM_SCAFFOLD_H

#include "../geometry/outline.h"
#include "convert.h"

/* A stretch of a wall or of a region's side between two features. */
typedef struct axm_strut {
    int end[2]; /* a wall's has the domain on its left */
    int follows;
} axm_strut;

/* The domain triangulated on its features alone, in scratch. The darts along strut i follow
 * i + 1. */
typedef struct axm_scaffold {
    const axiscm_problem *problem;
    const axm_geometry *geometry;
    axm_draft draft;
    int feature_count, strut_count;
    axm_strut *strut;
} axm_scaffold;

AXM_SHARED axiscm_status axm_scaffold_make(axiscm_arena *arena, const axiscm_problem *problem,
                                           const axm_geometry *geometry, axm_scaffold *scaffold);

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
