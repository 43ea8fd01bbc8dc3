/* The lift takes only the slope of a profile's fit on each edge, so the residual cannot show a
 * steep rise that falls between two edges' Gauss points. Their fits then disagree where they meet.
 */
#include "../sources/profile.h"
#include "vector.h"

/* The largest difference around a ring, less what rounding explains. */
static double axm_seam_height(const double *a, const double *b, int channels) {
    double height = 0;
    for (int k = 0; axm_first_channel(k) < channels; k++) {
        double power = 0, size = 0;
        for (int c = axm_first_channel(k); c <= 2 * k; c++) {
            power += (a[c] - b[c]) * (a[c] - b[c]);
            size += a[c] * a[c];
        }
        height += axm_amplitude(k, power) - AXM_SEAM_ROUNDING * axm_amplitude(k, size);
    }
    return axm_max(height, 0);
}

axiscm_status axm_find_seams(axm_call *call, const axm_store *store, double *fields) {
    axiscm_arena *arena = call->arena;
    const axm_mark mark = axm_here(arena);
    const axm_space *space = &store->space;
    const int channels = store->channels;
    axm_profile_fit fit;
    /* Each edge's values at its two ends, and for each vertex 1 + the first end that was there. */
    double *ends = AXM_SCRATCH_RAW(arena, double, axm_at(2 * space->wall_edge_count, channels));
    int *first_end = AXM_SCRATCH(arena, int, space->mesh.vertex_count);
    AXM_TRY(axm_profile_fit_make(call, space, channels, store->angles, &fit));
    for (int e = 0; e < space->wall_edge_count; e++) {
        if (!axm_fit_profile(call, &space->wall_edges[e], &fit))
            continue;
        for (int end = 0; end < 2; end++) {
            const int v = space->wall_edges[e].vertex[end];
            double *values = ends + axm_at(2 * e + end, channels);
            axm_fitted_profile(&fit, end, values, NULL);
            if (first_end[v] == 0)
                first_end[v] = 1 + 2 * e + end;
            else
                fields[v] =
                    axm_seam_height(values, ends + axm_at(first_end[v] - 1, channels), channels) /
                    fit.half;
        }
    }
    axm_release(arena, mark);
    return AXISCM_OK;
}
