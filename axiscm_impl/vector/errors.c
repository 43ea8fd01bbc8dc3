/* Each triangle's error, from its residual.
 *
 * The residual is the div and curl of the error, so its norm is the error in the norm a, exactly.
 * In the plane that norm has the unit of the field itself, and a triangle's share bounds the error
 * nearby. */
#include "vector.h"

/* The largest error in a triangle over its residual in the plane: measured on many shapes and
 * orders, and rounded up. */
static double axm_error_per_residual(const axm_space *space, int triangle) {
    const int *vertex = space->rows + space->first_row[triangle];
    const double order = space->element.basis.order;
    const axm_corner *corner = vertex[0] < space->domain->geometry.vertex_count
                                   ? &space->complement.corners[vertex[0]]
                                   : NULL;
    if (corner && corner->is_tip && corner->count > 0)
        return axm_max(1.5 / sqrt(order), 0.6);
    const int first = axm_imin(vertex[0], axm_imin(vertex[1], vertex[2]));
    if (first < space->domain->geometry.vertex_count)
        return axm_max(0.6 / sqrt(order), 0.25);
    return first < space->mesh.feature_count ? 0.55 : 1.1 / order; /* a region's corner, or none */
}

/* The error that a triangle causes far away is like the square of its relative residual, as the
 * Green's function is approximated about as well as the field. That exceeds the error nearby on
 * coarse meshes, and at corners with exponents below 1/2. In a neck it is larger still. `coarse`
 * has the norm2 and the volume of the coarse triangle around it. */
static double axm_triangle_error(const axm_vector_analysis *analysis, const axm_space *space,
                                 int triangle, const axm_cell_figures *cell, const double coarse[2],
                                 double norm2) {
    const axm_geometry *geometry = &space->domain->geometry;
    const double scale = axm_max(sqrt(norm2 / geometry->volume), cell->scale);
    const double nearby = axm_error_per_residual(space, triangle) * cell->in_plane / scale;
    const double afar = 25 * geometry->area * cell->energy / norm2;
    const double in_neck = axm_neck_error(
        analysis, space, triangle, cell->in_plane / axm_max(sqrt(coarse[0] / coarse[1]), scale));
    return axm_max(nearby, axm_max(afar, in_neck));
}

axiscm_status axm_vector_measure(axm_call *call, const axm_method *method, const axm_data *data,
                                 const axm_cloud *cloud, axm_errors *errors) {
    const axm_mark mark = axm_here(call->arena);
    const axm_space *space = &data->store->space;
    const axm_mesh *mesh = &space->mesh;
    axm_cell_figures *cells = AXM_SCRATCH_RAW(call->arena, axm_cell_figures, mesh->triangle_count);
    double *coarse = AXM_SCRATCH(call->arena, double, 2 * method->domain->coarse.triangle_count);
    if (!cells || !coarse)
        return AXISCM_NO_MEMORY;
    AXM_TRY(axm_measure_residual(call, data, cloud, errors, cells));
    for (int t = 0; t < mesh->triangle_count; t++) {
        coarse[axm_at(mesh->root[t], 2)] += cells[t].norm2;
        coarse[2 * mesh->root[t] + 1] += cells[t].volume;
    }
    for (int t = 0; t < mesh->triangle_count; t++)
        if (errors->local[t] >= 0)
            errors->local[t] = axm_triangle_error(axm_analysis_of(method), space, t, &cells[t],
                                                  coarse + axm_at(mesh->root[t], 2),
                                                  axm_max(errors->norm2, DBL_MIN));
    axm_release(call->arena, mark);
    return AXISCM_OK;
}
