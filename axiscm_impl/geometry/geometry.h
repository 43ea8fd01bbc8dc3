/* The meridian as a clean polygon. Every z from here on is the caller's minus the geometry's
 * z_origin, so that grading keeps its digits far from z = 0. */
#ifndef AXM_GEOMETRY_H
#define AXM_GEOMETRY_H

#include "../plane/draft.h"

/* Side i runs from vertex i to vertex next[i], with the domain on its left. Loop 0 is the outline
 * and loop h + 1 is hole h; a loop's vertices are consecutive. No vertex is doubled, and none lies
 * on a straight wall (to `slack`) unless the kind of wall changes there, or it is a kink. Each loop
 * starts at a vertex that does not depend on how the caller listed it. The axis has r = 0 exactly.
 */
typedef struct axm_geometry {
    axiscm_kind kind;
    int vertex_count;
    double *rz;
    int *next, *previous, *loop;
    axiscm_wall *wall; /* of each side */
    int loop_count;
    unsigned char *kinks; /* marks where an electrode's potential has a kink; or NULL */

    int region_count;
    axiscm_polygon *regions; /* cleaned and shifted like the loops */

    double z_origin;
    double extent; /* the longer side of the bounding box */
    double area, volume;
    double slack; /* a distance that is only the rounding of the caller's coordinates */
} axm_geometry;

/* Checks and cleans the problem's outline, holes, symmetry walls and regions. */
AXM_SHARED axiscm_status axm_geometry_make(axiscm_arena *arena, const axiscm_problem *problem,
                                           axm_geometry *geometry);

/* Region sides and given vertices that come this close to something are taken to meet it. */
static inline double axm_snap_distance(const axm_geometry *geometry) {
    return axm_max(1e-9 * geometry->extent, 2 * geometry->slack);
}

static inline axm_loops axm_loops_of(const axm_geometry *geometry) {
    const axm_loops loops = {geometry->vertex_count, geometry->rz, geometry->next, geometry->slack};
    return loops;
}

/* What a side lets the field be. The two problems differ only in which walls are which. */
typedef enum axm_condition { AXM_ON_AXIS, AXM_NORMAL, AXM_TANGENTIAL } axm_condition;

static inline axm_condition axm_side_condition(const axm_geometry *geometry, int side) {
    const axiscm_wall wall = geometry->wall[side];
    if (wall == AXISCM_AXIS)
        return AXM_ON_AXIS;
    return (wall == AXISCM_CONDUCTOR) == (geometry->kind == AXISCM_ELECTRIC) ? AXM_NORMAL
                                                                             : AXM_TANGENTIAL;
}

/* Directions whose cross product is below this are one direction. */
#define AXM_PARALLEL 1e-12

static inline int axm_is_kink(const axm_geometry *geometry, int vertex) {
    return geometry->kinks && geometry->kinks[vertex];
}

/* A kink on a side, at a fraction of its length: 0 and 1 are its ends. */
typedef struct axm_kink {
    int side;
    double along, rz[2];
    double jump; /* of the slope; 0 at an end of the side */
} axm_kink;

/* Marks the kinks, which are in order, and makes a vertex of each that is within a side. */
AXM_SHARED axiscm_status axm_mark_kinks(axiscm_arena *arena, const axm_kink *kinks, int count,
                                        axm_geometry *geometry);

/* The unit tangent of a side. Returns the side's length. */
AXM_SHARED double axm_side_tangent(const axm_geometry *geometry, int side, double tangent[2]);

/* The direction in the meridian that a wall leaves free: its normal, or its tangent. */
AXM_SHARED void axm_free_direction(const axm_geometry *geometry, int side, double direction[2]);

/* Whether a side is a wire: long, and so near the axis that the field around it is 1 / r. */
AXM_SHARED int axm_is_wire(const axm_geometry *geometry, int side);

#endif
