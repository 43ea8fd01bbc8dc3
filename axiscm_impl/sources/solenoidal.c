/* Checks, point by point, that f can be a curl: div f = 0, also across the sides of regions, and
 * f . n = 0 on walls where u x n = 0. Least squares would quietly fit any f, so this comes first.
 * A defect too small to matter at the tolerance passes. */
#include "sources.h"

typedef struct axm_curl_check {
    const axm_domain *domain;
    const axm_mesh *mesh;
    axm_sampler *sampler;
    double *defect; /* a spectrum */
    double allowed; /* in a spectrum of f */
    double aliasing;
} axm_curl_check;

/* defect += factor f_component on the ring just sampled. Returns the size of that term. */
static double axm_add_to_defect(const axm_curl_check *check, int component, double factor,
                                int times_k) {
    const double *spectrum = axm_spectrum(check->sampler, component, 0);
    double sum = 0;
    for (int c = 0; c < check->sampler->angles.count - 1; c++) {
        const double term = factor * spectrum[c] * (times_k ? axm_mode_of(c) : 1);
        check->defect[c] += term;
        sum += term * term;
    }
    return sqrt(sum);
}

/* |div f| on a ring by central differences, less what their rounding and aliasing can explain. */
static double axm_divergence_excess(const axm_curl_check *check, const double rz[2], double step) {
    const int count = check->sampler->angles.count;
    double terms = 0;
    axm_zero(check->defect, (size_t)count);
    axm_sample(check->sampler, 1, rz, NULL);
    terms += axm_add_to_defect(check, 1, 1 / rz[0], 0) + axm_add_to_defect(check, 2, 1 / rz[0], 1);
    for (int i = 0; i < 4; i++) {
        const double shift = i % 2 ? step : -step;
        const double at[2] = {rz[0] + (i < 2 ? shift : 0), rz[1] + (i < 2 ? 0 : shift)};
        axm_sample(check->sampler, 1, at, NULL);
        terms += axm_add_to_defect(check, i < 2 ? 1 : 3, 0.5 / shift, 0);
    }
    const axm_geometry *geometry = &check->domain->geometry;
    const double rounding =
        AXM_VALUE_ROUNDING + DBL_EPSILON * (fabs(geometry->z_origin) + geometry->extent) / step;
    return axm_spectrum_norm(check->defect, count) - AXM_DEFECT_MARGIN * rounding * terms -
           2 * count * check->aliasing / rz[0];
}

/* A true divergence is the same for two steps. Truncation error, noise and jumps are not. */
static axiscm_status axm_check_divergence(axiscm_arena *arena, const axm_curl_check *check, int t) {
    const axm_geometry *geometry = &check->domain->geometry;
    const double allowed = check->allowed / sqrt(geometry->area);
    const double *a = axm_edge_end(check->mesh, 3 * t, 0), *b = axm_edge_end(check->mesh, 3 * t, 1);
    const double *c = axm_edge_end(check->mesh, 3 * t + 1, 1);
    /* Off the centroid, where a symmetric defect might vanish. */
    double rz[2] = {0.37 * a[0] + 0.34 * b[0] + 0.29 * c[0],
                    0.37 * a[1] + 0.34 * b[1] + 0.29 * c[1]};
    const double room =
        axm_min(axm_segment_distance(rz, a, b),
                axm_min(axm_segment_distance(rz, b, c), axm_segment_distance(rz, c, a)));
    if (room < AXM_LEAST_ROOM * geometry->extent)
        return AXISCM_OK;
    axm_true_point(check->mesh, t, rz, rz, NULL);
    const double excess = axm_divergence_excess(check, rz, AXM_DIFFERENCE_STEP * room);
    if (excess <= allowed || fabs(axm_divergence_excess(check, rz, 2 * AXM_DIFFERENCE_STEP * room) -
                                  excess) > AXM_STEP_AGREEMENT * excess)
        return AXISCM_OK;
    axm_blame(arena, AXISCM_INPUT_CURL, axm_curl_culprit(check->sampler), -1);
    return AXM_FAIL(arena, AXISCM_NO_SOLUTION,
                    "no field has this curl, because div f is not zero: its rms is %g on the ring "
                    "at r = %g, z = %g",
                    excess / AXM_SQRT_2PI, rz[0], rz[1] + geometry->z_origin);
}

/* The jump of f . n across an edge, at rz; beyond a wall f counts as zero. Returns the region to
 * blame, or -1. */
static int axm_normal_jump(const axm_curl_check *check, int slot, double rz[2], double *jump) {
    const double *a = axm_edge_end(check->mesh, slot, 0), *b = axm_edge_end(check->mesh, slot, 1);
    const double length = axm_edge_length(check->mesh, slot);
    const int sides[2] = {slot / 3, check->mesh->neighbour[slot]};
    const axm_sampler *sampler = check->sampler;
    double size = 0;
    int region = -1;
    double step[2];
    /* Off the middle, where a symmetric defect might vanish. */
    axm_true_step(check->mesh, slot / 3, a, b, 0.43, rz, step);
    axm_zero(check->defect, (size_t)sampler->angles.count);
    for (int i = 0; i < 2 && sides[i] >= 0; i++) {
        const double sense = (i == 0 ? 1 : -1) / length;
        axm_sampler_enter_triangle(check->sampler, check->mesh, sides[i]);
        axm_sample(check->sampler, 1, rz, NULL);
        axm_add_to_defect(check, 1, sense * step[1], 0);
        axm_add_to_defect(check, 3, -sense * step[0], 0);
        for (int component = 1; component < 4; component++)
            size += axm_spectrum_norm(axm_spectrum(sampler, component, 0), sampler->angles.count);
        region = axm_imax(region, axm_curl_culprit(sampler));
    }
    /* A short edge knows its direction only roughly. */
    const double rounding =
        AXM_CURL_ROUNDING + AXM_DEFECT_MARGIN * check->domain->geometry.slack / length;
    *jump = axm_spectrum_norm(check->defect, sampler->angles.count) - rounding * size;
    return region;
}

static axiscm_status axm_check_normal(axiscm_arena *arena, const axm_curl_check *check, int slot) {
    const axm_domain *domain = check->domain;
    const int t = slot / 3, across = check->mesh->neighbour[slot];
    if (across < 0 ? axm_side_condition(&domain->geometry, -1 - across) != AXM_NORMAL
                   : across < t || domain->geometry.region_count == 0 ||
                         check->mesh->root[across] == check->mesh->root[t])
        return AXISCM_OK;
    double rz[2], jump;
    const int region = axm_normal_jump(check, slot, rz, &jump);
    if (jump <= check->allowed)
        return AXISCM_OK;
    axm_blame(arena, AXISCM_INPUT_CURL, region, -1);
    return AXM_FAIL(arena, AXISCM_NO_SOLUTION,
                    "no field has this curl, because %s: the rms of f.n is %g on the ring at "
                    "r = %g, z = %g",
                    across >= 0 ? "f flows through the side of a region, so div f is not zero"
                    : domain->geometry.kind == AXISCM_ELECTRIC
                        ? "f.n is not zero on a conductor"
                        : "f.n is not zero on a symmetry wall",
                    jump / AXM_SQRT_2PI, rz[0], rz[1] + domain->geometry.z_origin);
}

axiscm_status axm_check_curl(axiscm_arena *arena, const axiscm_problem *problem,
                             const axm_domain *domain, const axm_mesh *mesh,
                             const axm_survey *survey, double tolerance) {
    if (!axm_has_curl(problem))
        return AXISCM_OK;
    const axm_mark mark = axm_here(arena);
    axm_curl_check check = {domain, mesh, NULL, NULL, 0, survey->aliasing};
    check.allowed = axm_allowed_defect(survey, tolerance);
    check.sampler = axm_samplers_make(arena, problem, domain, survey->angles, 1);
    check.defect = AXM_SCRATCH(arena, double, survey->angles);
    if (!check.sampler || !check.defect)
        return AXISCM_NO_MEMORY;
    const int stride = 1 + mesh->triangle_count / AXM_MOST_DIVERGENCE_PROBES;
    for (int t = 0; t < mesh->triangle_count; t += stride) {
        axm_sampler_enter_triangle(check.sampler, mesh, t);
        AXM_TRY(axm_check_divergence(arena, &check, t));
    }
    for (int slot = 0; slot < 3 * mesh->triangle_count; slot++)
        AXM_TRY(axm_check_normal(arena, &check, slot));
    AXM_TRY(axm_check_samplers(arena, check.sampler, 1));
    axm_release(arena, mark);
    return AXISCM_OK;
}
