/* What is taken to lie between two solids that touch.
 *
 * A piece is what a region of material, or a magnet, holds after the later ones have taken their
 * share. It is immersed in a material whose region is drawn all around it. One that only overlaps
 * that region is let into it, as if into a pocket. */
#include "stress.h"

static void axm_find_pieces(const axiscm_problem *problem, const axm_domain *domain, int *piece) {
    for (int t = 0; t < domain->coarse.triangle_count; t++) {
        const axm_filling *filling = axm_filling_of(&domain->materials, t);
        piece[t] = filling->material < 0 ? -1 : problem->materials[filling->material].region;
        for (int i = 0; filling->magnets != 0 && i < problem->magnet_count; i++)
            if (axm_is_in_region(&domain->regions, t, problem->magnets[i].region))
                piece[t] = problem->magnets[i].region;
    }
}

/* Whether a material can be the bath of a triangle's piece, as far as one of its edges shows. */
static int axm_is_around(const axiscm_problem *problem, const axm_domain *domain, int material,
                         int piece, int slot) {
    const int region = problem->materials[material].region, across = domain->coarse.neighbour[slot];
    return region != piece && axm_is_in_region(&domain->regions, slot / 3, region) &&
           (across < 0 || axm_is_in_region(&domain->regions, across, region));
}

axiscm_status axm_find_baths(axiscm_arena *arena, const axiscm_problem *problem,
                             const axm_domain *domain, int **found) {
    const int triangles = domain->coarse.triangle_count;
    int *baths = *found = AXM_SCRATCH_RAW(arena, int, triangles);
    int *piece = AXM_SCRATCH_RAW(arena, int, triangles);
    int *of_piece = AXM_SCRATCH_RAW(arena, int, problem->region_count);
    if (!baths || !piece || !of_piece)
        return AXISCM_NO_MEMORY;
    axm_find_pieces(problem, domain, piece);
    for (int i = 0; i < problem->region_count; i++)
        of_piece[i] = problem->material_count - 1;
    for (int is_settled = 0; !is_settled;) {
        is_settled = 1;
        for (int slot = 0; slot < 3 * triangles; slot++) {
            const int own = piece[slot / 3];
            while (own >= 0 && of_piece[own] >= 0 &&
                   !axm_is_around(problem, domain, of_piece[own], own, slot)) {
                of_piece[own]--;
                is_settled = 0;
            }
        }
    }
    for (int t = 0; t < triangles; t++)
        baths[t] = piece[t] < 0 ? -1 : of_piece[piece[t]];
    return AXISCM_OK;
}
