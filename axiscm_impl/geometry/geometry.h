/* The meridian as clean loops of sides. Every z from here on is the caller's minus the geometry's
 * z_origin, so that grading keeps its digits far from z = 0. */
#ifndef AXM_GEOMETRY_H
#define AXM_GEOMETRY_H

#include "../plane/curves.h"

/* A ball on the axis. */
typedef struct axm_ball {
    double centre, radius;
} axm_ball;

/* A conductor as it was drawn. */
typedef struct axm_solid_body {
    axm_contour contour;
    int metal; /* or -1 if symmetry walls part its surface */
} axm_solid_body;

/* Side i runs from vertex i to vertex next[i], with the domain on its left. A loop's vertices are
 * consecutive, and the outline's loop is the first. The two faces of a sheet, and the corners where
 * conductors touch, have vertices of their own at the same place. No vertex lies on a straight wall
 * (to `slack`) unless the kind of wall changes there, or it is a kink. Each loop starts at a vertex
 * that does not depend on how the caller listed it. The axis has r = 0 exactly. */
typedef struct axm_geometry {
    axiscm_kind kind;
    int vertex_count;
    double *rz;
    int *next, *previous, *loop;
    double *turn;      /* of each side */
    axiscm_wall *wall; /* likewise */
    int *polygon;      /* the caller's that it is part of; see axm_given_polygon */
    int *metal;        /* a number that is the same for sides that the drawn conductors connect */
    int loop_count;
    int chambers;         /* into which the conductors part the domain */
    unsigned char *kinks; /* marks where an electrode's potential has a kink; or NULL */
    int solid_count, region_count;
    axm_solid_body *solids;
    axm_contour *regions; /* cleaned and shifted like the loops */
    axiscm_space space;
    axm_ball drawn, horizon; /* in open space: what holds the device, and where the mesh ends */
    const char *novelty;     /* something that only the potential method takes, or NULL */
    double z_origin;
    axm_bounds bounds;
    double extent; /* their longer side */
    double area, volume;
    double slack; /* a distance that is only the rounding of the caller's coordinates */
} axm_geometry;

/* Checks and cleans the problem's polygons, and finds the walls of what the conductors leave. */
AXM_SHARED axiscm_status axm_geometry_make(axiscm_arena *arena, const axiscm_problem *problem,
                                           axm_geometry *geometry);

/* The sides of a region this large, and given vertices, meet what comes this close. */
static inline double axm_snap_for(const axm_geometry *geometry, double extent) {
    return axm_max(1e-9 * axm_min(extent, geometry->extent), 2 * geometry->slack);
}

static inline double axm_snap_distance(const axm_geometry *geometry) {
    return axm_snap_for(geometry, HUGE_VAL);
}

static inline axm_curve axm_side_curve(const axm_geometry *geometry, int side) {
    return axm_curve_between(axm_rz_at(geometry->rz, side),
                             axm_rz_at(geometry->rz, geometry->next[side]), geometry->turn[side]);
}

/* Whether a point that is on no wall is in the domain. */
AXM_SHARED int axm_domain_holds(const axm_geometry *geometry, const double p[2]);

static inline int axm_has_plane(const axm_geometry *geometry) {
    return geometry->space == AXISCM_ABOVE_CONDUCTOR || geometry->space == AXISCM_ABOVE_SYMMETRY;
}

/* The side that is the horizon, or -1. Above a plane, the side before it is part of the plane. */
AXM_SHARED int axm_horizon_side(const axm_geometry *geometry);

/* What a side lets the field be. The two problems differ only in which walls are which. */
typedef enum axm_condition { AXM_ON_AXIS, AXM_NORMAL, AXM_TANGENTIAL, AXM_UNWALLED } axm_condition;

static inline axm_condition axm_side_condition(const axm_geometry *geometry, int side) {
    const axiscm_wall wall = geometry->wall[side];
    if (wall == AXISCM_AXIS || wall == AXISCM_HORIZON)
        return wall == AXISCM_AXIS ? AXM_ON_AXIS : AXM_UNWALLED;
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

/* The unit tangent of a side, at its middle. Returns the side's length. */
AXM_SHARED double axm_side_tangent(const axm_geometry *geometry, int side, double tangent[2]);

/* The unit tangents at a vertex: of the side that arrives, and of the one that leaves. Returns the
 * angle between the two walls, through the domain: from 0 at a cusp to 2 pi at a sheet's rim. */
AXM_SHARED double axm_vertex_tangents(const axm_geometry *geometry, int vertex, double in[2],
                                      double out[2]);

/* The direction in the meridian that a straight wall leaves free: its normal, or its tangent. */
AXM_SHARED void axm_free_direction(const axm_geometry *geometry, int side, double direction[2]);

/* Whether a side is a wire: long, and so near the axis that the field around it is 1 / r. */
AXM_SHARED int axm_is_wire(const axm_geometry *geometry, int side);

#endif
