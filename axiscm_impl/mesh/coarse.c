/* Chooses among the three ways to a coarse mesh. */
#include "scaffold.h"

/* Each dart along a strut comes to follow the strut's side, or a region's. */
static axiscm_status axm_own_mesh(axm_scaffold *scaffold, int is_slender, const axm_chart **chart) {
    axm_draft *d = &scaffold->draft;
    AXM_TRY(axm_scaffold_refine(scaffold, is_slender));
    if (scaffold->has_arcs)
        AXM_TRY(axm_chart_make(scaffold, chart));
    for (int h = 0; h < 3 * d->triangle_count; h++)
        if (d->dart[h].follows != AXM_FREE_EDGE)
            d->dart[h].follows = scaffold->strut[d->dart[h].follows - 1].follows;
    return AXISCM_OK;
}

axiscm_status axm_mesh_coarse(axiscm_arena *arena, const axiscm_problem *problem,
                              const axm_geometry *geometry, int is_slender, axm_mesh *mesh) {
    const axm_mark mark = axm_here(arena);
    const axiscm_mesh *given = &problem->mesh;
    const int is_given =
        given->rz || given->vertex_count || given->triangles || given->triangle_count;
    if (is_given && problem->structured)
        return AXM_REFUSE(arena, AXISCM_INPUT_MESH, -1, -1,
                          "the problem has its own mesh and also asks for a structured one");
    if ((is_given || problem->structured) && geometry->novelty)
        return AXM_REFUSE(arena, AXISCM_INPUT_MESH, -1, -1,
                          "a %s mesh cannot follow %s: use the default mesh",
                          is_given ? "given" : "structured", geometry->novelty);
    axm_scaffold scaffold;
    axm_draft draft;
    const axm_chart *chart = NULL;
    AXM_TRY(axm_scaffold_make(arena, problem, geometry, &scaffold));
    if (is_given) {
        AXM_TRY(axm_scaffold_adopt(&scaffold, given, geometry->z_origin, &draft));
    } else if (problem->structured) {
        axiscm_mesh grid;
        AXM_TRY(axm_scaffold_grid(&scaffold, &grid));
        AXM_TRY(axm_scaffold_adopt(&scaffold, &grid, 0, &draft));
    } else {
        AXM_TRY(axm_own_mesh(&scaffold, is_slender, &chart));
        draft = scaffold.draft;
    }
    AXM_TRY(axm_draft_to_mesh(&draft, NULL, scaffold.feature_count, 0, mesh));
    mesh->chart = chart;
    axm_release(arena, mark);
    return AXISCM_OK;
}
