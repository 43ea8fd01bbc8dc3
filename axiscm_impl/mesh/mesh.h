/* The meridian as a clean polygon and as triangles. Every z here is the caller's minus the
 * geometry's z_origin, so that grading keeps its digits far from z = 0. */
#ifndef AXM_MESH_H
#define AXM_MESH_H

#include "../api/field.h"
#include "../base/base.h"

/* Side i runs from vertex i to vertex next[i], with the domain on its left. Loop 0 is the outline
 * and loop h + 1 is hole h; a loop's vertices are consecutive. No vertex is doubled, and none lies
 * on a straight wall (to `slack`) unless the kind of wall changes there. Each loop starts at a
 * vertex that does not depend on how the caller listed it. The axis has r = 0 exactly. */
typedef struct axm_geometry {
    int vertex_count;
    double *rz;
    int *next, *previous, *loop;
    axiscm_wall *wall; /* of each side */
    int loop_count;

    int region_count;
    axiscm_polygon *regions; /* cleaned and shifted like the loops */

    double z_origin;
    double extent; /* the longer side of the bounding box */
    double area;
    double slack; /* a distance that is only the rounding of the caller's coordinates */
} axm_geometry;

/* Checks and cleans the problem's outline, holes, symmetry walls and regions. */
AXM_SHARED axiscm_status axm_geometry_make(axiscm_arena *arena, const axiscm_problem *problem,
                                           axm_geometry *geometry);

/* Whether a point that is not on the polygon's sides is inside it. */
AXM_SHARED int axm_polygon_holds(const axiscm_polygon *polygon, double r, double z);

/* The distance from the point p to the segment from a to b. */
AXM_SHARED double axm_segment_distance(const double p[2], const double a[2], const double b[2]);

/* A conforming triangulation whose edges follow every wall and region side. The geometry's vertices
 * come first, in its order; then, up to feature_count, the points where a region's side bends or
 * meets another side. Vertices on the axis have r = 0 exactly. */
typedef struct axm_mesh {
    int vertex_count, feature_count, triangle_count;
    double *rz;
    int *vertex;    /* three a triangle, anticlockwise */
    int *neighbour; /* across the edge opposite each of them: a triangle, or -1 - side */
    int *root;      /* the triangle of the coarse mesh that holds each */
} axm_mesh;

/* The coarse mesh: the problem's own triangles, a structured mesh, or by default a Delaunay mesh of
 * good angles with as few triangles as that allows. The problem's size plays no part. */
AXM_SHARED axiscm_status axm_mesh_coarse(axiscm_arena *arena, const axiscm_problem *problem,
                                         const axm_geometry *geometry, axm_mesh *mesh);

/* Geometric layers around a vertex. A layer cuts every edge at the vertex at one fraction of its
 * length: `ratio` for the first layer, and for each further one `decay` times the last, but not
 * less than 0.15. Layers are added until no edge at the vertex is longer than `radius`. */
typedef struct axm_grading {
    int vertex;
    double radius, ratio, decay;
} axm_grading;

/* What to refine, in this order. Every part may be absent. */
typedef struct axm_refinement {
    /* Bisect longest edges until no edge within triangle t is longer than longest[t], nor longer
     * than longest_at its triangle's centroid. */
    const double *longest;
    double (*longest_at)(double r, double z, void *user);
    void *user;
    /* Bisect until no edge joins two of the geometry's vertices. */
    int separate_corners;
    /* Flat layers along these sides, which are thin wires, until the triangles that touch them
     * reach no more than three times as far from the axis as the side does. */
    const int *wires;
    int wire_count;
    const axm_grading *gradings;
    int grading_count;
    int max_triangles; /* beyond it: AXISCM_INACCURATE, soon and with no message; 0 for no limit */
} axm_refinement;

/* A finer mesh, nested in `mesh`, whose vertices keep their numbers. Edges too short to cut in
 * double precision (about 1e-13 of the extent) are left whole. */
AXM_SHARED axiscm_status axm_mesh_refine(axiscm_arena *arena, const axm_geometry *geometry,
                                         const axm_mesh *mesh, const axm_refinement *refinement,
                                         axm_mesh *fine);

/* Finds triangles in a time that does not grow with the mesh. It points into the mesh's arrays. */
typedef struct axm_locator axm_locator;

AXM_SHARED axiscm_status axm_locator_make(axiscm_arena *arena, const axm_geometry *geometry,
                                          const axm_mesh *mesh, axm_locator **locator);

/* The triangle that holds (r, z), or one within the geometry's slack of it, or -1 (for NaN too). */
AXM_SHARED int axm_locate(const axm_locator *locator, double r, double z);

#endif
