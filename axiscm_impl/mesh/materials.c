/* The material and the magnets of each coarse triangle. */
#include "../call/call.h"
#include "regions.h"

/* The later material holds, and magnets add up. */
static void axm_add_filling(const axm_filling *more, axm_filling *filling) {
    if (more->material > filling->material) {
        filling->material = more->material;
        filling->constant = more->constant;
    }
    if (more->magnets != 0)
        filling->magnets = (31 * filling->magnets + more->magnets) % 1000003 + 1;
}

axiscm_status axm_find_materials(axiscm_arena *arena, const axiscm_problem *problem,
                                 const axm_region_lists *lists, int triangles,
                                 axm_materials *materials) {
    const axm_materials none = {
        NULL, {1, -1, 0}, problem->material_count, problem->magnet_count > 0, 1};
    *materials = none;
    if (problem->material_count + problem->magnet_count == 0)
        return AXISCM_OK;
    const axm_mark mark = axm_here(arena);
    axm_filling *given = AXM_SCRATCH_RAW(
        arena, axm_filling, problem->region_count + 1); /* everywhere, then by region */
    materials->fillings = AXM_KEEP_RAW(arena, axm_filling, triangles);
    if (!given || !materials->fillings)
        return AXISCM_NO_MEMORY;
    for (int i = 0; i <= problem->region_count; i++)
        given[i] = none.around;
    for (int i = 0; i < problem->material_count; i++) {
        given[problem->materials[i].region + 1].material = i;
        given[problem->materials[i].region + 1].constant = axm_constant_of(problem, i);
    }
    for (int i = 0; i < problem->magnet_count; i++)
        given[problem->magnets[i].region + 1].magnets = (unsigned)i + 1;
    materials->around = given[0];
    double least = HUGE_VAL, largest = 0;
    for (int t = 0; t < triangles; t++) {
        materials->fillings[t] = given[0];
        for (size_t i = lists->first[t]; i < lists->first[t + 1]; i++)
            axm_add_filling(&given[lists->regions[i] + 1], &materials->fillings[t]);
        least = axm_min(least, materials->fillings[t].constant);
        largest = axm_max(largest, materials->fillings[t].constant);
    }
    materials->contrast = largest / least;
    axm_release(arena, mark);
    return AXISCM_OK;
}
