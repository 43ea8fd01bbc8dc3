/* The error of a weak intensity.
 *
 * Near enough to an edge even a weak intensity outgrows the rms, and its relative error is then the
 * field's. No jump shows that, but its change from the last solve does. */
#include "layout.h"
#include "steps.h"

int axm_is_weak_edge(const axm_result *result, int corner) {
    if (!axm_is_unbounded(&result->store.space.domain->complement.corners[corner]))
        return 0;
    const axm_intensity_step k = axm_step_of_intensity(result, result, corner);
    return k.least < AXM_WEAK_INTENSITY * k.plain;
}

/* That of corner v, relative to the field as near to it as the tolerance holds; 0 unless it is
 * weak. */
static double axm_weak_change(const axm_result *result, const axm_result *before, int v) {
    if (!axm_is_weak_edge(result, v))
        return 0;
    const double power = 1 - result->store.space.domain->complement.corners[v].exponent[0];
    const axm_intensity_step k = axm_step_of_intensity(result, before, v);
    return k.change > AXM_INTENSITY_NOISE * k.plain
               ? k.change / axm_max(k.least, k.plain * pow(AXM_NEAREST_TO_EDGE, power))
               : 0;
}

/* How far the polynomials at each feature reach in: its longest edge over the order squared. */
static double *axm_find_depths(axiscm_arena *arena, const axm_space *space) {
    const axm_mesh *mesh = &space->mesh;
    double *depth = AXM_SCRATCH(arena, double, mesh->feature_count);
    for (int slot = 0; depth && slot < 3 * mesh->triangle_count; slot++) {
        const int v = mesh->vertex[slot], order = axm_order_of(space, slot / 3);
        if (v < mesh->feature_count)
            depth[v] = axm_max(depth[v], axm_longest_edge(mesh, slot / 3) / (order * order));
    }
    return depth;
}

/* The error is taken to fall with that depth, and is laid on the corner's triangles. */
axiscm_status axm_heed_weak_edges(axiscm_arena *arena, const axm_result *before,
                                  axm_result *result) {
    const axm_mark mark = axm_here(arena);
    const axm_mesh *mesh = &result->store.space.mesh;
    const double *now = axm_find_depths(arena, &result->store.space),
                 *then = axm_find_depths(arena, &before->store.space);
    double *error = AXM_SCRATCH_RAW(arena, double, mesh->feature_count);
    if (!now || !then || !error)
        return AXISCM_NO_MEMORY;
    for (int v = 0; v < mesh->feature_count; v++)
        error[v] = axm_error_left(axm_weak_change(result, before, v), axm_min(now[v] / then[v], 1));
    for (int slot = 0; slot < 3 * mesh->triangle_count; slot++) {
        const int v = mesh->vertex[slot];
        double *local = &result->errors.local[slot / 3];
        if (v < mesh->feature_count && *local >= 0)
            *local = axm_max(*local, error[v]);
    }
    axm_release(arena, mark);
    return AXISCM_OK;
}
