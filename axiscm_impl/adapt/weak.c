/* The error of a weak intensity, for the potential method.
 *
 * Near enough to an edge even a weak intensity outgrows the rms, and its relative error is then the
 * field's. No jump shows that, but its change from the last solve does. */
#include "adapt.h"
#include "tuning.h"

/* A lower bound around the ring, or a sixteenth of the rms there: see axm_ring_scale. */
static double axm_least_intensity(const double *intensity, int channels) {
    double least = axm_amplitude(0, intensity[0] * intensity[0]),
           square = intensity[0] * intensity[0];
    for (int c = 1; c < channels; c += 2) {
        const double power = intensity[c] * intensity[c] + intensity[c + 1] * intensity[c + 1];
        least -= axm_amplitude(1, power);
        square += power;
    }
    return axm_max(least, axm_amplitude(0, square) / 16);
}

/* That of corner v, relative to the field as near to it as the tolerance holds; 0 unless it is
 * weak. */
static double axm_weak_change(const axm_result *result, const axm_result *before, int v) {
    const axm_corner *corner = &result->store.space.domain->complement.corners[v];
    const int channels = result->store.channels, known = before->store.channels;
    if (!axm_is_unbounded(corner))
        return 0;
    const double *now = result->store.values.intensity + axm_at(v, channels),
                 *then = before->store.values.intensity + axm_at(v, known);
    double step2 = 0;
    for (int c = 0; c < axm_imin(channels, known); c++)
        step2 += (now[c] - then[c]) * (now[c] - then[c]);
    const double power = 1 - corner->exponent[0], least = axm_least_intensity(now, channels),
                 step = axm_amplitude(0, step2), plain = axm_rms(result) * pow(corner->size, power);
    return least < AXM_WEAK_INTENSITY * plain && step > AXM_INTENSITY_NOISE * plain
               ? step / axm_max(least, plain * pow(AXM_NEAREST_TO_EDGE, power))
               : 0;
}

/* How far the polynomials at each feature reach in: its longest edge over the order squared. */
static double *axm_find_depths(axiscm_arena *arena, const axm_space *space) {
    const axm_mesh *mesh = &space->mesh;
    const double order = space->element.basis.order;
    double *depth = AXM_SCRATCH(arena, double, mesh->feature_count);
    for (int slot = 0; depth && slot < 3 * mesh->triangle_count; slot++) {
        const int v = mesh->vertex[slot];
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
    if (!now || !then)
        return AXISCM_NO_MEMORY;
    for (int slot = 0; slot < 3 * mesh->triangle_count; slot++) {
        const int v = mesh->vertex[slot];
        double *local = &result->errors.local[slot / 3];
        if (v >= mesh->feature_count || *local < 0)
            continue;
        const double fall = axm_min(now[v] / then[v], 1);
        *local = axm_max(*local, axm_weak_change(result, before, v) * fall /
                                     axm_max(1 - fall, AXM_LEAST_FALL));
    }
    axm_release(arena, mark);
    return AXISCM_OK;
}
