/* The start of a call for one mode: its checks, its space, and its sources. */
#include "paper.h"

static int axm_gives_mode(const axiscm_source *source, int k) {
    return (source->div_mode || source->curl_mode) && axm_abs_mode(k) <= source->last_mode;
}

static axiscm_status axm_check_mode_problem(axiscm_arena *arena, const axiscm_problem *problem,
                                            int k) {
    if (k <= -AXISCM_MAX_MODES || k >= AXISCM_MAX_MODES)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "k must be from -4095 to 4095, not %d", k);
    if (problem->method == AXISCM_POTENTIAL_METHOD)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT,
                        "one mode alone takes no potential method: use axiscm_solve");
    if (problem->electrode_count > 0)
        return AXM_REFUSE(arena, AXISCM_INPUT_ELECTRODE, 0, -1,
                          "one mode alone takes no electrodes: use axiscm_solve");
    if (problem->particles.count > 0)
        return AXM_REFUSE(arena, AXISCM_INPUT_PARTICLE, 0, -1,
                          "one mode alone takes no particles: use axiscm_solve");
    if (problem->samples.div || problem->samples.curl)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT,
                        "one mode alone takes no samples: use axiscm_resolve");
    if (problem->ranks.count > 1)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT,
                        "one mode alone takes no ranks: give each rank modes of its own");
    if (problem->tolerance > 0 && !axm_is_fixed(problem))
        return AXM_FAIL(arena, AXISCM_BAD_INPUT,
                        "one mode alone is not refined to a tolerance: give an order or a size");
    return AXISCM_OK;
}

/* The sampler would call the callbacks for modes with every k >= 0, so its copy has none. */
static axiscm_status axm_copy_without_modes(axiscm_arena *arena, axm_mode_call *call) {
    axiscm_problem *problem = &call->problem;
    *problem = *call->given;
    axiscm_region *regions = AXM_SCRATCH(arena, axiscm_region, problem->region_count);
    if (!regions)
        return AXISCM_NO_MEMORY;
    problem->regions = regions;
    int is_driven = 0;
    for (int i = -1; i < problem->region_count; i++) {
        if (i >= 0)
            regions[i] = call->given->regions[i];
        axiscm_source *source = i < 0 ? &problem->source : &regions[i].source;
        is_driven = is_driven || axm_gives_mode(source, call->k);
        source->div_mode = NULL;
        source->curl_mode = NULL;
    }
    is_driven = is_driven || axm_has_div(problem) || axm_has_curl(problem);
    if (!is_driven && (axm_has_div(call->given) || axm_has_curl(call->given)))
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "no source has mode %d, as last_mode is %d",
                        call->k, axm_last_given_mode(call->given));
    return AXISCM_OK;
}

/* With the sources' modes and |k| all below half the angles, none is aliased to k. */
static axiscm_status axm_make_mode_samplers(axm_mode_call *call, const axm_setting *setting) {
    axiscm_arena *arena = call->call.arena;
    const axm_mark mark = axm_here(arena);
    axm_survey survey;
    AXM_TRY(axm_survey_make(&call->call, &setting->domain, setting->tolerance, 0, &survey));
    axm_rewind(arena, mark);
    int angles = survey.angles;
    while (angles <= 2 * axm_abs_mode(call->k))
        angles *= 2;
    call->samplers = axm_samplers_make(arena, &call->problem, &setting->domain, angles,
                                       call->call.runner.workers);
    return call->samplers ? AXISCM_OK : AXISCM_NO_MEMORY;
}

axiscm_status axm_mode_call_open(axiscm_arena *arena, const axiscm_problem *problem, int k,
                                 axm_mode_call *call, axm_store *store) {

    AXM_TRY(axm_call_open(arena, problem, &call->call));
    AXM_TRY(axm_check_mode_problem(arena, problem, k));
    call->given = problem;
    call->k = k;
    AXM_TRY(axm_copy_without_modes(arena, call));
    call->problem.order = problem->order > 0 ? problem->order : AXM_DEFAULT_ORDER;
    call->problem.method = AXISCM_FIELD_METHOD;
    call->call.problem = &call->problem;
    call->call.runner.progress.order = call->problem.order;
    call->call.runner.progress.mode_count = 1;

    axm_setting *setting;
    axm_plan plan;
    AXM_TRY(axm_setting_make(&call->call, &setting));
    const axiscm_status status =
        axm_vector_first_plan(&call->call, &setting->method, NULL, setting->tolerance, &plan);
    AXM_TRY(axm_without_field(&call->call, status));
    AXM_TRY(axm_space_make(arena, &setting->domain, &plan.mesh, plan.order, &store->space));
    AXM_TRY(axm_store_open(arena, 1, AXM_FEWEST_ANGLES, store));
    call->ports = &axm_analysis_of(&setting->method)->ports;
    return axm_make_mode_samplers(call, setting);
}

/* Mode k of the real 3D sources. With a and b the two channels of |k|, it is (a - i b) / sqrt 2 for
 * g and f_theta, i times that for f_r and f_z, and the conjugate if k < 0. */
static void axm_sample_real_sources(int k, axm_sampler *sampler, const double rz[2],
                                    double data[8]) {
    axm_sample(sampler, 1, rz, NULL);
    for (int i = sampler->first; i < sampler->last; i++) {
        const double *pair = axm_spectrum(sampler, i, 0) + axm_first_channel(axm_abs_mode(k));
        double *w = data + axm_at(i, 2);
        w[0] = k == 0 ? pair[0] : AXM_SQRT_HALF * pair[0];
        w[1] = k == 0 ? 0 : -AXM_SQRT_HALF * pair[1];
        if (k != 0 && i % 2)
            axm_times_i(1, w);
        w[1] *= axm_sign_of_mode(k);
    }
}

void axm_sample_mode(const axm_mode_call *call, axm_sampler *sampler, const double rz[2],
                     double data[8]) {
    const double r = rz[0], z = rz[1] + sampler->geometry->z_origin;
    axm_zero(data, 8);
    axm_sample_real_sources(call->k, sampler, rz, data);
    for (int s = -1; s < sampler->region_count; s++) {
        const int index = s < 0 ? -1 : sampler->regions[s];
        const axiscm_source *source = axm_source_of(call->given, index);
        double w[8] = {0};
        if (!axm_gives_mode(source, call->k))
            continue;
        if (source->div_mode)
            source->div_mode(call->k, r, z, w, source->user);
        if (source->curl_mode)
            source->curl_mode(call->k, r, z, w + 2, source->user);
        for (int i = 0; i < 8; i++) {
            if (axm_finite(w[i]))
                data[i] += w[i];
            else
                axm_note_fault(sampler, i < 2 ? AXISCM_INPUT_DIV : AXISCM_INPUT_CURL, index, r, 0,
                               rz[1]);
        }
    }
}
