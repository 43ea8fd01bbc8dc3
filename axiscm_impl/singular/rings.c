/* The cut-off of a corner's terms: 1 at the corner and at its neighbours in the mesh, and 0 at all
 * other vertices. So it is 1 on the cells that touch the corner, and falls to 0 across the next
 * ring.
 *
 * It shrinks with the mesh. A wide cut-off on a deeply graded mesh would leave a term's coefficient
 * to errors far away, as the polynomials can then imitate the term everywhere but in tiny cells. */
#include "singular.h"

/* owner[v] is the corner whose cut-off is 1 at vertex v, or -1. */
static void axm_find_owners(const axm_mesh *mesh, const axm_complement *complement, int *owner) {
    for (int v = 0; v < mesh->vertex_count; v++)
        owner[v] = -1;
    for (int slot = 0; slot < 3 * mesh->triangle_count; slot++) {
        const int v = mesh->vertex[slot], *triangle = mesh->vertex + slot - slot % 3;
        for (int i = 0; i < 3 && v < complement->corner_count && complement->corners[v].count > 0;
             i++) {
            AXM_ASSERT(owner[triangle[i]] < 0 || owner[triangle[i]] == v);
            owner[triangle[i]] = v;
        }
    }
}

/* At a rim a vertex on a wall does not say which face it is on, but the true centroid does. */
static void axm_aim_cutoff(const axm_mesh *mesh, int triangle, const axm_corner *corner,
                           axm_cutoff *cutoff) {
    double d[2];
    if (!corner->is_curved && corner->wedge_count == 1 && corner->angle < 1.99 * AXM_PI)
        return;
    axm_centroid(mesh, triangle, d);
    d[0] -= corner->rz[0];
    d[1] -= corner->rz[1];
    axm_choose_wedge(corner, d, cutoff);
}

/* Returns how many cut-offs a triangle has, and writes them unless `cutoffs` is NULL. */
static int axm_ring_cutoffs(const axm_mesh *mesh, const axm_complement *complement,
                            const int *owner, int triangle, axm_cutoff *cutoffs) {
    const int *v = mesh->vertex + axm_at(triangle, 3);
    int count = 0;
    for (int i = 0; i < 3; i++) {
        const int corner = owner[v[i]];
        const int is_new = (i < 1 || owner[v[0]] != corner) && (i < 2 || owner[v[1]] != corner);
        const int touches = v[0] == corner || v[1] == corner || v[2] == corner;
        if (corner < 0 || !is_new || (complement->kind == AXM_CORNER_FIELDS && !touches))
            continue;
        if (cutoffs) {
            const double chi[3] = {(double)(owner[v[0]] == corner), (double)(owner[v[1]] == corner),
                                   (double)(owner[v[2]] == corner)};
            cutoffs[count].corner = corner;
            axm_fit_cutoff(mesh, triangle, &complement->corners[corner], chi, &cutoffs[count]);
            axm_aim_cutoff(mesh, triangle, &complement->corners[corner], &cutoffs[count]);
        }
        count++;
    }
    return count;
}

axiscm_status axm_place_terms(axiscm_arena *arena, const axm_mesh *mesh,
                              axm_complement *complement) {
    const axm_mark mark = axm_here(arena);
    int *owner = AXM_SCRATCH_RAW(arena, int, mesh->vertex_count);
    int *first = complement->first_cutoff = AXM_KEEP(arena, int, mesh->triangle_count + 1);
    if (!owner || !first)
        return AXISCM_NO_MEMORY;
    axm_find_owners(mesh, complement, owner);
    for (int t = 0; t < mesh->triangle_count; t++)
        first[t + 1] = first[t] + axm_ring_cutoffs(mesh, complement, owner, t, NULL);
    complement->cutoffs = AXM_KEEP(arena, axm_cutoff, first[mesh->triangle_count]);
    if (!complement->cutoffs)
        return AXISCM_NO_MEMORY;
    for (int t = 0; t < mesh->triangle_count; t++)
        axm_ring_cutoffs(mesh, complement, owner, t, complement->cutoffs + first[t]);
    axm_release(arena, mark);
    return AXISCM_OK;
}
