/* A region holds a triangle if it holds its centroid. The centroids are sorted by r and by z, so a
 * region need look only at those in the emptier of the two strips through its bounding box. */
#include "regions.h"
#include "../geometry/outline.h"

typedef struct axm_centroids {
    int count;
    double *rz;
    axm_keyed *sorted[2]; /* by r, and by z */
} axm_centroids;

static axiscm_status axm_sort_centroids(axiscm_arena *arena, const axm_mesh *mesh,
                                        axm_centroids *centroids) {
    const int count = centroids->count = mesh->triangle_count;
    centroids->rz = AXM_SCRATCH_RAW(arena, double, axm_at(count, 2));
    centroids->sorted[0] = AXM_SCRATCH_RAW(arena, axm_keyed, count);
    centroids->sorted[1] = AXM_SCRATCH_RAW(arena, axm_keyed, count);
    if (!centroids->rz || !centroids->sorted[0] || !centroids->sorted[1])
        return AXISCM_NO_MEMORY;
    for (int t = 0; t < count; t++)
        axm_centroid(mesh, t, centroids->rz + axm_at(t, 2));
    for (int axis = 0; axis < 2; axis++) {
        for (int t = 0; t < count; t++) {
            const axm_keyed item = {axm_rz_at(centroids->rz, t)[axis], t};
            centroids->sorted[axis][t] = item;
        }
        axm_sort_keyed(centroids->sorted[axis], count);
    }
    return AXISCM_OK;
}

/* Counts the region in next[] for each triangle that it holds, and lists it if there is a list.
 * Returns whether there is any. */
static int axm_visit_region(const axm_centroids *centroids, const axm_contour *contour, int region,
                            size_t *next, int *list) {
    const axm_bounds box = axm_contour_bounds(contour);
    int first[2], end[2], holds_any = 0;
    for (int axis = 0; axis < 2; axis++) {
        first[axis] = axm_keys_below(centroids->sorted[axis], centroids->count, box.low[axis]);
        end[axis] = axm_keys_below(centroids->sorted[axis], centroids->count, box.high[axis]);
    }
    const int axis = end[1] - first[1] < end[0] - first[0], other = 1 - axis;
    for (int i = first[axis]; i < end[axis]; i++) {
        const int t = centroids->sorted[axis][i].index;
        const double *x = axm_rz_at(centroids->rz, t);
        if (x[other] < box.low[other] || x[other] > box.high[other] ||
            !axm_contour_holds(contour, x))
            continue;
        if (list)
            list[next[t]] = region;
        next[t]++;
        holds_any = 1;
    }
    return holds_any;
}

axiscm_status axm_list_regions(axiscm_arena *arena, const axiscm_problem *problem,
                               const axm_geometry *geometry, const axm_mesh *mesh,
                               axm_region_lists *lists) {
    const axm_mark mark = axm_here(arena);
    const int count = mesh->triangle_count;
    axm_centroids centroids = {0, NULL, {NULL, NULL}};
    lists->first = AXM_KEEP(arena, size_t, count + 1);
    size_t *next = AXM_SCRATCH(arena, size_t, count);
    if (!lists->first || !next)
        return AXISCM_NO_MEMORY;
    if (geometry->region_count > 0)
        AXM_TRY(axm_sort_centroids(arena, mesh, &centroids));
    for (int i = 0; i < geometry->region_count; i++) {
        if (axm_visit_region(&centroids, &geometry->regions[i], i, next, NULL))
            continue;
        const axm_citation cited = axm_cite(problem, axm_wall_polygons(problem) + i, 0);
        return AXM_REFUSE_CITING(
            arena, cited, "the region that starts at %s has no part inside the domain", cited.text);
    }
    for (int t = 0; t < count; t++) {
        lists->first[t + 1] = axm_plus(lists->first[t], next[t]);
        next[t] = lists->first[t];
    }
    lists->regions = AXM_KEEP_RAW(arena, int, lists->first[count]);
    if (!lists->regions)
        return AXISCM_NO_MEMORY;
    for (int i = 0; i < geometry->region_count; i++)
        axm_visit_region(&centroids, &geometry->regions[i], i, next, lists->regions);
    axm_release(arena, mark);
    return AXISCM_OK;
}

int axm_is_in_region(const axm_region_lists *lists, int root, int region) {
    for (size_t i = lists->first[root]; i < lists->first[root + 1]; i++)
        if (lists->regions[i] == region)
            return 1;
    return region == AXISCM_EVERYWHERE;
}

int axm_have_same_regions(const axm_region_lists *lists, int a, int b) {
    const size_t *first = lists->first, count = first[a + 1] - first[a];
    return first[b + 1] - first[b] == count &&
           memcmp(lists->regions + first[a], lists->regions + first[b], count * sizeof(int)) == 0;
}
