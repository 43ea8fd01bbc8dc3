/* Keeps the triangles of a slender mesh away from sharp corners.
 *
 * Along an edge from a to b, polynomials gain the factor rho with each order on a function that is
 * singular at x, where (rho + 1 / rho) / 2 = (|x - a| + |x - b|) / |a - b|: x lies on Bernstein's
 * ellipse. If rho is about the same for all edges, one order suits the whole mesh. */
#include "scaffold.h"

/* The ellipse within which no sharp corner may lie: rho = 3.7. */
#define AXM_ELLIPSE 2.0

/* Whether the field can be unbounded at a vertex of the geometry, by a good margin. */
static int axm_is_sharp_corner(const axm_geometry *geometry, int v) {
    const int before = geometry->previous[v];
    double in[2], out[2];
    const double angle = axm_vertex_tangents(geometry, v, in, out);
    const int is_mixed = geometry->wall[before] != geometry->wall[v];
    return axm_is_kink(geometry, v) || angle * (1 + is_mixed) > 1.15 * AXM_PI;
}

/* A sharp corner counts for edges from a fraction of the distance to what is nearest it, which
 * keeps the refinement from closing in on it. A region's corner is mild unless there are
 * materials, but from afar a small region is a line source. So is a small arc, for which the ends
 * of its chords stand. */
axiscm_status axm_spacing_make(const axm_scaffold *scaffold, axm_spacing *spacing) {
    const axm_draft *d = &scaffold->draft;
    const int count = d->vertex_count;
    const int has_materials =
        scaffold->problem->material_count + scaffold->problem->magnet_count > 0;
    double *rz = AXM_SCRATCH_RAW(d->arena, double, axm_at(count, 2));
    double *felt = spacing->felt_from = AXM_SCRATCH_RAW(d->arena, double, count);
    if (!rz || !felt)
        return AXISCM_NO_MEMORY;
    for (int v = 0; v < count; v++)
        felt[v] = HUGE_VAL;
    for (int h = 0; h < 3 * d->triangle_count; h++) {
        const int v = axm_dart_apex(d, h);
        felt[v] = axm_min(felt[v], axm_segment_distance(axm_dart_tip(d, h), axm_dart_tail(d, h),
                                                        axm_dart_head(d, h)));
    }
    for (int h = 0; h < 3 * d->triangle_count; h++)
        if (d->dart[h].from >= scaffold->feature_count && d->dart[h].follows != AXM_FREE_EDGE)
            felt[d->dart[h].from] = axm_max(felt[d->dart[h].from], sqrt(axm_dart_length2(d, h)));
    int kept = 0;
    for (int v = 0; v < count; v++) {
        const int is_region = v >= scaffold->geometry->vertex_count;
        if (is_region || axm_is_sharp_corner(scaffold->geometry, v)) {
            axm_copy(rz + axm_at(kept, 2), axm_draft_rz(d, v), 2);
            felt[kept++] =
                (v >= scaffold->feature_count || (is_region && !has_materials) ? 3 : 0.7) * felt[v];
        }
    }
    return axm_point_index_make(d->arena, rz, kept, &spacing->corners);
}

int axm_is_too_near(const axm_spacing *spacing, const axm_draft *d, int t) {
    const axm_point_index *corners = &spacing->corners;
    for (int h = 3 * t; h < 3 * t + 3; h++) {
        const double *a = axm_dart_tail(d, h), *b = axm_dart_head(d, h),
                     length = sqrt(axm_dart_length2(d, h));
        const double *beyond = d->dart[h].twin < 0 ? a : axm_dart_tip(d, d->dart[h].twin);
        double middle[2];
        int end;
        axm_point_along(a, b, 0.5, middle);
        for (int i = axm_point_index_range(corners, middle, AXM_ELLIPSE * length / 2, &end);
             i < end; i++) {
            const double *x = axm_rz_at(corners->rz, corners->sorted[i].index);
            const double to_a = axm_distance2(x, a), to_b = axm_distance2(x, b);
            /* A corner's own triangles are left to its layers. */
            const int is_own = to_a == 0 || to_b == 0 ||
                               axm_distance2(x, axm_dart_tip(d, h)) == 0 ||
                               axm_distance2(x, beyond) == 0;
            if (!is_own && length > spacing->felt_from[corners->sorted[i].index] &&
                sqrt(to_a) + sqrt(to_b) < AXM_ELLIPSE * length)
                return 1;
        }
    }
    return 0;
}
