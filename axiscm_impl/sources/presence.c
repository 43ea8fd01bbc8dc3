/* Which kinds of source a problem has. */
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
