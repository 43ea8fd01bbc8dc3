/* Finds jumps of f that no region declares, and refuses one through which f flows.
 *
 * Bisection closes in on a jump along a path from a triangle's centroid. The jump's curve crosses a
 * tiny square about that point twice, which gives its direction, and so the jump of f . n. Whatever
 * does not look like one smooth curve is passed over, so valid sources are never refused. */
#include "sources.h"

/* Two points, with the spectra of (f_r, f_z) at each. */
typedef struct axm_bracket {
    double rz[2][2];
    double *f[2];
} axm_bracket;

typedef struct axm_jump_search {
    const axm_domain *domain;
    const axm_mesh *mesh;
    axm_sampler *sampler;
    int size;       /* of a spectrum, without its half mode */
    double allowed; /* of a jump's spectrum */
    axm_bracket across, aside;
    double *spare;
} axm_jump_search;

static void axm_sample_meridian_curl(const axm_jump_search *search, const double rz[2], double *f) {
    axm_sample(search->sampler, 1, rz, NULL);
    axm_copy(f, axm_spectrum(search->sampler, 1, 0), (size_t)search->size);
    axm_copy(f + search->size, axm_spectrum(search->sampler, 3, 0), (size_t)search->size);
}

static double axm_curl_difference(const axm_jump_search *search, const double *a, const double *b) {
    return sqrt(axm_square_difference(a, b, 2 * search->size));
}

/* Halves the segment from a to b again and again, and keeps the half over which f changes more.
 * Returns whether it ends with a change of more than `least` between its ends. */
static int axm_bracket_jump(const axm_jump_search *search, const double a[2], const double b[2],
                            double least, axm_bracket *bracket) {
    for (int end = 0; end < 2; end++) {
        axm_copy(bracket->rz[end], end ? b : a, 2);
        axm_sample_meridian_curl(search, bracket->rz[end], bracket->f[end]);
    }
    for (int step = 0; axm_curl_difference(search, bracket->f[0], bracket->f[1]) > least; step++) {
        if (step == AXM_JUMP_BISECTIONS)
            return 1;
        double middle[2];
        axm_point_along(bracket->rz[0], bracket->rz[1], 0.5, middle);
        axm_sample_meridian_curl(search, middle, search->spare);
        const int replaced = axm_curl_difference(search, search->spare, bracket->f[1]) <
                             axm_curl_difference(search, search->spare, bracket->f[0]);
        axm_copy(bracket->rz[replaced], middle, 2);
        axm_copy(bracket->f[replaced], search->spare, axm_at(search->size, 2));
    }
    return 0;
}

/* The unit tangent of the jump that `across` holds, from a square of this radius about it. Returns
 * 0 unless the jump runs straight through the square. */
static int axm_jump_tangent(axm_jump_search *search, double radius, double height, double t[2]) {
    const double *x = search->across.rz[0];
    /* Turned, so that no jump along r, z or a diagonal meets a corner. */
    const double c = 0.96 * radius, s = 0.28 * radius;
    const double corners[4][2] = {
        {x[0] + c, x[1] + s}, {x[0] - s, x[1] + c}, {x[0] - c, x[1] - s}, {x[0] + s, x[1] - c}};
    double crossings[4][2];
    int count = 0;
    for (int i = 0; i < 4; i++)
        if (axm_bracket_jump(search, corners[i], corners[(i + 1) % 4], height / 2, &search->aside))
            axm_copy(crossings[count++], search->aside.rz[0], 2);
    if (count != 2 || axm_distance2(crossings[0], crossings[1]) < radius * radius ||
        axm_segment_distance(x, crossings[0], crossings[1]) > AXM_JUMP_BEND * radius)
        return 0;
    const double length = sqrt(axm_distance2(crossings[0], crossings[1]));
    for (int i = 0; i < 2; i++)
        t[i] = (crossings[1][i] - crossings[0][i]) / length;
    return 1;
}

/* The jump of f . n on the path from a to b, if there surely is one; else 0. */
static double axm_normal_jump_between(axm_jump_search *search, const double a[2], const double b[2],
                                      double radius) {
    const axm_bracket *across = &search->across;
    double t[2], sum = 0;
    if (!axm_bracket_jump(search, a, b, search->allowed, &search->across))
        return 0;
    const double height = axm_curl_difference(search, across->f[0], across->f[1]);
    if (!axm_jump_tangent(search, radius, height, t))
        return 0;
    for (int i = 0, j = search->size; i < search->size; i++, j++) {
        const double normal =
            t[1] * (across->f[1][i] - across->f[0][i]) - t[0] * (across->f[1][j] - across->f[0][j]);
        sum += normal * normal;
    }
    const double doubt = AXM_DEFECT_MARGIN * AXM_JUMP_BEND * height;
    return sqrt(sum) > search->allowed + doubt ? sqrt(sum) : 0;
}

/* The path runs to the middle of an edge. A jump may follow that edge, so the path goes a little
 * beyond it if the same sources act there, and otherwise stops a little short. */
static axiscm_status axm_check_path(axiscm_arena *arena, axm_jump_search *search, int slot) {
    const axm_mesh *mesh = search->mesh;
    const axm_geometry *geometry = &search->domain->geometry;
    const int t = slot / 3, across = mesh->neighbour[slot];
    const int goes_on = across >= 0 && axm_have_same_regions(&search->domain->regions,
                                                             mesh->root[t], mesh->root[across]);
    const double *a = axm_edge_end(mesh, slot, 0), *b = axm_edge_end(mesh, slot, 1);
    double start[2], middle[2], toward[2], end[2];
    axm_centroid(mesh, t, start);
    axm_centroid(mesh, goes_on ? across : t, toward);
    axm_point_along(a, b, 0.5, middle);
    axm_point_along(middle, toward, AXM_JUMP_OVERSHOOT, end);
    const double room =
        axm_min(axm_segment_distance(start, a, b), axm_segment_distance(toward, a, b));
    /* In a bent triangle a straight path might leave the domain. A jump there is left to the
     * estimate. */
    if (room < AXM_LEAST_ROOM * (geometry->extent + fabs(geometry->z_origin)) ||
        axm_bend_of(mesh, t) || (goes_on && axm_bend_of(mesh, across)))
        return AXISCM_OK;
    axm_sampler_enter_triangle(search->sampler, mesh, t);
    const double jump = axm_normal_jump_between(search, start, end, AXM_JUMP_SQUARE * room);
    if (jump == 0 || search->sampler->fault.input != AXISCM_INPUT_NONE)
        return AXISCM_OK;
    axm_blame(arena, AXISCM_INPUT_CURL, axm_curl_culprit(search->sampler), -1);
    return AXM_FAIL(arena, AXISCM_NO_SOLUTION,
                    "no field has this curl, because div f is not zero where f jumps: f.n jumps by "
                    "an rms of %g on the ring at r = %g, z = %g",
                    jump / AXM_SQRT_2PI, search->across.rz[0][0],
                    search->across.rz[0][1] + geometry->z_origin);
}

axiscm_status axm_check_jumps(axiscm_arena *arena, const axiscm_problem *problem,
                              const axm_domain *domain, const axm_mesh *mesh,
                              const axm_survey *survey, double tolerance) {
    const axm_mark mark = axm_here(arena);
    axm_jump_search search;
    search.domain = domain;
    search.mesh = mesh;
    search.size = survey->angles - 1;
    /* A jump in theta passes from one sample to the next as the ring moves, like a jump in r. */
    search.allowed = axm_allowed_defect(survey, tolerance) + AXM_DEFECT_MARGIN * survey->aliasing;
    search.sampler = axm_samplers_make(arena, problem, domain, survey->angles, 1);
    search.spare = AXM_SCRATCH_RAW(arena, double, 2 * search.size);
    for (int end = 0; end < 2; end++) {
        search.across.f[end] = AXM_SCRATCH_RAW(arena, double, 2 * search.size);
        search.aside.f[end] = AXM_SCRATCH_RAW(arena, double, 2 * search.size);
    }
    AXM_TRY(arena->internal.status);
    const int stride = 1 + mesh->triangle_count / AXM_MOST_DIVERGENCE_PROBES;
    for (int t = 0; t < mesh->triangle_count; t += stride)
        for (int slot = 3 * t; slot < 3 * t + 3; slot++)
            AXM_TRY(axm_check_path(arena, &search, slot));
    axm_release(arena, mark);
    return AXISCM_OK;
}
