/* The meridian as triangles: the coarse mesh, its refinement, and finding points in it. */
#ifndef AXM_MESH_H
#define AXM_MESH_H

#include "../geometry/geometry.h"
#include "chart.h"

/* A conforming triangulation whose edges follow every wall and region side. The geometry's vertices
 * come first, in its order; then, up to feature_count, the points where a region's side bends or
 * meets another side. Vertices on the axis have r = 0 exactly. */
typedef struct axm_mesh {
    int vertex_count, feature_count, triangle_count;
    double *rz;
    int *vertex;    /* three a triangle, anticlockwise */
    int *neighbour; /* across the edge opposite each of them: a triangle, or -1 - side */
    int *root;      /* the triangle of the coarse mesh that holds each */
    int *parent; /* that of the mesh which it was refined from, if that was asked for; else NULL */
    const axm_chart *chart; /* if there are arcs, and rz is then flat; else NULL */
} axm_mesh;

static inline const axm_bend *axm_bend_of(const axm_mesh *mesh, int triangle) {
    return mesh->chart ? mesh->chart->bends[mesh->root[triangle]] : NULL;
}

/* The true place of a triangle's flat point, which rz may be; and unless `stretch` is NULL, the
 * map's derivatives there, as for axm_bend_shift. */
AXM_SHARED void axm_true_point(const axm_mesh *mesh, int triangle, const double flat[2],
                               double rz[2], double stretch[2][2]);

/* The true point at the fraction t of the flat segment from a to b within a triangle, and its
 * derivative by t. */
AXM_SHARED void axm_true_step(const axm_mesh *mesh, int triangle, const double a[2],
                              const double b[2], double t, double rz[2], double step[2]);

static inline void axm_flat_centroid(const axm_mesh *mesh, int triangle, double rz[2]) {
    const int *v = mesh->vertex + axm_at(triangle, 3);
    for (int i = 0; i < 2; i++)
        rz[i] = (mesh->rz[2 * v[0] + i] + mesh->rz[2 * v[1] + i] + mesh->rz[2 * v[2] + i]) / 3;
}

static inline void axm_centroid(const axm_mesh *mesh, int triangle, double rz[2]) {
    axm_flat_centroid(mesh, triangle, rz);
    axm_true_point(mesh, triangle, rz, rz, NULL);
}

/* The ends of the edge opposite vertex `slot` % 3 of triangle `slot` / 3, anticlockwise. */
static inline const double *axm_edge_end(const axm_mesh *mesh, int slot, int end) {
    return mesh->rz + axm_at(mesh->vertex[slot - slot % 3 + (slot + 1 + end) % 3], 2);
}

static inline double axm_edge_length(const axm_mesh *mesh, int slot) {
    const double *a = axm_edge_end(mesh, slot, 0), *b = axm_edge_end(mesh, slot, 1);
    return sqrt((b[0] - a[0]) * (b[0] - a[0]) + (b[1] - a[1]) * (b[1] - a[1]));
}

static inline double axm_longest_edge(const axm_mesh *mesh, int triangle) {
    return axm_max(
        axm_edge_length(mesh, 3 * triangle),
        axm_max(axm_edge_length(mesh, 3 * triangle + 1), axm_edge_length(mesh, 3 * triangle + 2)));
}

/* The coarse mesh: the problem's own triangles, a structured mesh, or by default a Delaunay mesh of
 * good angles with as few triangles as that allows. With `is_slender` it crosses narrow gaps by
 * long thin triangles. The problem's size plays no part. */
AXM_SHARED axiscm_status axm_mesh_coarse(axiscm_arena *arena, const axiscm_problem *problem,
                                         const axm_geometry *geometry, int is_slender,
                                         axm_mesh *mesh);

/* Geometric layers around a vertex. A layer cuts every edge at the vertex at one fraction of its
 * length: `ratio` for the first layer, and for each further one `decay` times the last, but not
 * less than 0.15. Layers are added until no edge at the vertex is longer than `radius`. If `widest`
 * is not 0, angles at the vertex are first divided until none is wider, and there is a layer if the
 * vertex would otherwise share a neighbour with another wall or corner. */
typedef struct axm_grading {
    int vertex;
    double radius, ratio, decay, widest;
    double last; /* the fraction of the innermost layer, if that is not 0 */
} axm_grading;

/* What to refine, in this order. Every part may be absent. */
typedef struct axm_refinement {
    /* Bisect longest edges until no edge within triangle t is longer than longest[t], nor longer
     * than longest_at its triangle's centroid. */
    const double *longest;
    double (*longest_at)(double r, double z, void *user);
    void *user;
    /* Bisect flat triangles too, so that a cut into a thin gap goes all the way across. */
    int mend_flat;
    /* Bisect until no edge joins two of the geometry's vertices. */
    int separate_corners;
    /* Flat layers along these sides, which are thin wires, until the triangles that touch them
     * reach no more than three times as far from the axis as the side does. */
    const int *wires;
    int wire_count;
    const axm_grading *gradings;
    int grading_count;
    /* If not 0, cut along cylinders whose radii grow by this ratio, wherever r grows by much more
     * along an edge: so around wires and needles. */
    double radial_ratio;
    int keeps_parents;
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

/* The same, and replaces the point by its flat one. */
AXM_SHARED int axm_locate_flat(const axm_locator *locator, double rz[2]);

/* The same for a flat point of this coarse triangle. */
AXM_SHARED int axm_locate_within(const axm_locator *locator, int root, const double flat[2]);

/* ---- A path to every vertex of a mesh, along its edges. */

typedef struct axm_step {
    int triangle, from, to;
} axm_step;

/* Steps from the vertices with known[v] != 0, at least one, to each of the others, which become
 * known. Returns them in scratch, or NULL if memory is short. */
AXM_SHARED axm_step *axm_spanning_tree(axiscm_arena *arena, const axm_mesh *mesh,
                                       unsigned char *known, int *count);

#endif
