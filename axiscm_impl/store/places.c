/* Finds the cell that a point belongs to, and its place in that cell. */
#include "places.h"

/* Whether a flat point is within `reach` of an edge of its triangle. */
static int axm_is_near_edge(const axm_mesh *mesh, int triangle, const double flat[2],
                            double reach) {
    for (int slot = 3 * triangle; slot < 3 * triangle + 3; slot++) {
        const double *a = axm_edge_end(mesh, slot, 0), *b = axm_edge_end(mesh, slot, 1);
        const double along[2] = {b[0] - a[0], b[1] - a[1]},
                     out[2] = {flat[0] - a[0], flat[1] - a[1]};
        if (axm_cross(along, out) < reach * (fabs(along[0]) + fabs(along[1])))
            return 1;
    }
    return 0;
}

/* A point within rounding of an interface goes to the later material. In a cusp, that one's
 * flat point is far from the first. */
int axm_prefer_later(const axm_store *store, const double rz[2], double flat[2], int triangle) {
    enum { DIRECTIONS = 12 };
    const axm_mesh *mesh = &store->space.mesh;
    const axm_filling *fillings = store->space.domain->materials.fillings;
    const double reach = store->space.domain->geometry.slack / 50;
    const int first = triangle, is_near = axm_is_near_edge(mesh, triangle, flat, reach);
    for (int i = 0; is_near && i < DIRECTIONS; i++) {
        const double angle = 2 * AXM_PI * (i + 0.5) / (int)DIRECTIONS;
        const int t = axm_locate(store->locator, rz[0] + 2 * reach * cos(angle),
                                 rz[1] + 2 * reach * sin(angle));
        if (t >= 0 && fillings[mesh->root[t]].material > fillings[mesh->root[triangle]].material)
            triangle = t;
    }
    if (triangle != first && axm_bend_of(mesh, triangle))
        axm_unbend(axm_bend_of(mesh, triangle), rz, flat);
    else if (triangle != first)
        axm_copy(flat, rz, 2);
    return triangle;
}

axiscm_status axm_find_place(const axm_store *store, double r, double z, double smooth,
                             axm_place *place) {
    place->r = r;
    place->z = z - store->space.domain->geometry.z_origin;
    double flat[2];
    const int triangle = axm_triangle_at(store, r, place->z, flat);
    place->is_far = triangle < 0;
    if (place->is_far)
        return axm_is_far(store, r, place->z) ? AXISCM_OK : AXISCM_OUTSIDE;
    axm_cell_of(&store->space, triangle, &place->cell);
    return axm_place_in_cell(store, &place->cell, flat[0], flat[1], smooth, place->lambda);
}

axiscm_status axm_find_cartesian(const axm_store *store, const double x[3], double smooth,
                                 axm_place *place) {
    const double r = axm_radius_of(x);
    const axm_phase angle = axm_angle_of(x, r);
    place->cosine = angle.cosine;
    place->sine = angle.sine;
    return axm_find_place(store, r, x[2], smooth, place);
}

/* How far along its side an end of a wall's edge is. */
static double axm_along_side(const axm_space *space, const axm_wall_edge *edge, int end) {
    const axm_geometry *geometry = &space->domain->geometry;
    const axm_curve side = axm_side_curve(geometry, edge->side);
    const int v = edge->vertex[end];
    double rz[2];
    if (v < geometry->vertex_count)
        return v != edge->side;
    axm_true_point(&space->mesh, edge->triangle, axm_rz_at(space->mesh.rz, v), rz, NULL);
    return axm_curve_foot(&side, rz, NULL);
}

axiscm_status axm_find_on_wall(const axm_store *store, int side, double along, axm_place *place) {
    const axm_space *space = &store->space;
    for (const axm_wall_edge *edge = space->wall_edges;
         edge < space->wall_edges + space->wall_edge_count; edge++) {
        if (edge->side != side)
            continue;
        const double from = axm_along_side(space, edge, 0), to = axm_along_side(space, edge, 1);
        if (along < axm_min(from, to) - 4 * DBL_EPSILON ||
            along > axm_max(from, to) + 4 * DBL_EPSILON)
            continue;
        const double t = axm_min(axm_max((along - from) / (to - from), 0), 1);
        const double *a = axm_rz_at(space->mesh.rz, edge->vertex[0]),
                     *b = axm_rz_at(space->mesh.rz, edge->vertex[1]);
        const double flat[2] = {(1 - t) * a[0] + t * b[0], (1 - t) * a[1] + t * b[1]};
        place->is_far = 0;
        axm_cell_of(space, edge->triangle, &place->cell);
        AXM_TRY(axm_place_in_cell(store, &place->cell, flat[0], flat[1], 1, place->lambda));
        axm_lambda_between(&place->cell, edge->vertex[0], edge->vertex[1], t, place->lambda);
        return AXISCM_OK;
    }
    return AXISCM_OUTSIDE;
}

void axm_store_field(const axm_store *store, const axm_place *place, double u[3]) {
    if (place->is_far) {
        axm_far_field(store, place, u);
        return;
    }
    const axm_phase angle = axm_phase_start(place->cosine, place->sine);
    const axm_block block = axm_block_of_one(&place->cell, place->lambda);
    double v[1][3] = {{0}};
    axm_sum_series(store, &block, &angle, v);
    axm_copy(u, v[0], 3);
}
