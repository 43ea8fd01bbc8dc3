/* Which kinds of source a problem has, and may have. */
#include "sources.h"

int axm_has_div(const axiscm_problem *problem) {
    for (int i = -1; i < problem->region_count; i++) {
        const axiscm_source *source = axm_source_of(problem, i);
        if (source->div || source->div_points || source->div_mode)
            return 1;
    }
    return problem->samples.div != NULL;
}

static int axm_gives_curl(const axiscm_problem *problem, int index) {
    const axiscm_source *source = axm_source_of(problem, index);
    return source->curl || source->curl_points || source->curl_mode;
}

int axm_curl_culprit(const axm_sampler *sampler) {
    for (int i = sampler->region_count - 1; i >= 0; i--)
        if (axm_gives_curl(sampler->problem, sampler->regions[i]))
            return sampler->regions[i];
    return -1;
}

int axm_has_curl(const axiscm_problem *problem) {
    for (int i = -1; i < problem->region_count; i++)
        if (axm_gives_curl(problem, i))
            return 1;
    return problem->samples.curl != NULL;
}

int axm_has_profile(const axiscm_problem *problem) {
    for (int i = 0; i < problem->electrode_count; i++)
        if (problem->electrodes[i].profile)
            return 1;
    return 0;
}

int axm_last_given_mode(const axiscm_problem *problem) {
    int last = 0;
    for (int i = -1; i < problem->region_count; i++) {
        const axiscm_source *source = axm_source_of(problem, i);
        if (source->div_mode || source->curl_mode)
            last = axm_imax(last, source->last_mode);
    }
    return last;
}

axiscm_region *axm_empty_problem(axiscm_arena *arena, const axiscm_problem *problem,
                                 axiscm_problem *empty) {
    axiscm_region *regions = AXM_SCRATCH(arena, axiscm_region, problem->region_count);
    axiscm_electrode *electrodes = AXM_SCRATCH(arena, axiscm_electrode, problem->electrode_count);
    for (int i = 0; electrodes && i < problem->electrode_count; i++)
        electrodes[i].drive = problem->electrodes[i].drive;
    *empty = *problem;
    memset(&empty->source, 0, sizeof empty->source);
    memset(&empty->particles, 0, sizeof empty->particles);
    memset(&empty->samples, 0, sizeof empty->samples);
    axm_zero(empty->applied, 3);
    empty->magnet_count = empty->reusable = 0;
    empty->regions = regions;
    empty->electrodes = electrodes;
    return electrodes ? regions : NULL;
}

axiscm_status axm_check_chambers(axiscm_arena *arena, const axiscm_problem *problem,
                                 const axm_geometry *geometry) {
    if (geometry->chambers <= 1 || axm_has_potential(problem))
        return AXISCM_OK;
    return AXM_REFUSE(arena, problem->sheet_count > 0 ? AXISCM_INPUT_SHEET : AXISCM_INPUT_HOLE, -1,
                      -1,
                      "the conductors part the domain into %d closed chambers, which only an "
                      "electric field without curl can have: solve each chamber alone",
                      geometry->chambers);
}
