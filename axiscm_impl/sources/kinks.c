/* Finds the kinks and steps of the electrodes' potentials.
 *
 * A side is halved wherever a polynomial of degree 5 misses the potential. That ends soon where the
 * potential is smooth. At a kink it goes on until the miss is lost in the noise, and the slopes on
 * the two sides then still differ. At a step it goes on until the coordinates run out of digits. */
#include "kinks.h"
#include "../geometry/outline.h"

enum {
    AXM_FIT_POINTS = 9,
    AXM_FIRST_STRETCHES = 8,     /* between two of the caller's vertices */
    AXM_MOST_STRETCHES = 100000, /* of one problem: a noisy potential is rough everywhere */
    AXM_MOST_KINKS = 2000,
    AXM_STEP_RINGS = 5,
    AXM_MOST_MARKS = 5000 /* a polygon with more vertices is not searched for collinear ones */
};

typedef struct axm_kink_search {
    axiscm_arena *arena;
    const axiscm_problem *problem;
    const axm_geometry *geometry;
    const axm_wiring *wiring;
    double scale, noise; /* of the potentials */
    int side, stretches, count;
    axm_kink *kinks;
} axm_kink_search;

static void axm_side_point(const axm_kink_search *search, int side, double s, double rz[2]) {
    const axm_curve curve = axm_side_curve(search->geometry, side);
    axm_curve_at(&curve, s, rz);
}

/* A few roundings of a coordinate, as a share of the side. The search stays that clear of its ends.
 */
static double axm_side_margin(const axm_kink_search *search, int side) {
    const axm_geometry *geometry = search->geometry;
    const double *a = axm_rz_at(geometry->rz, side),
                 *b = axm_rz_at(geometry->rz, geometry->next[side]);
    const double size =
        axm_max(a[0], b[0]) + axm_max(fabs(a[1]), fabs(b[1])) + fabs(geometry->z_origin);
    return axm_min(4 * DBL_EPSILON * size / sqrt(axm_distance2(a, b)), 1e-3);
}

/* A mean over two opposite angles, which has no mode 1, and as much of a third angle as `share`
 * says. NaN passes for smooth here, and is refused when the wall is sampled. */
static double axm_profile_at(const axm_kink_search *search, int side, double s, double share) {
    static const double directions[3][2] = {{0.8, 0.6}, {-0.8, -0.6}, {-0.28, 0.96}};
    const axiscm_electrode *electrode =
        &search->problem->electrodes[search->wiring->profile_of_side[side]];
    const double margin = axm_side_margin(search, side);
    double rz[2], sum = 0;
    axm_side_point(search, side, axm_min(axm_max(s, margin), 1 - margin), rz);
    for (int i = 0; i < 3; i++) {
        const double x[3] = {rz[0] * directions[i][0], rz[0] * directions[i][1],
                             rz[1] + search->geometry->z_origin};
        sum += (i < 2 ? (1 - share) / 2 : share) * electrode->profile(x, electrode->user);
    }
    return sum;
}

static double axm_trace_at(const axm_kink_search *search, double s) {
    return axm_profile_at(search, search->side, s, 0.37);
}

/* Whether the last three Chebyshev coefficients on a stretch stand out from the noise. */
static int axm_is_rough(axm_kink_search *search, double from, double to) {
    const int n = AXM_FIT_POINTS - 1;
    double last[3] = {0, 0, 0}, low = HUGE_VAL, high = -HUGE_VAL;
    search->stretches++;
    for (int i = 0; i <= n; i++) {
        const double x = cos(AXM_PI * i / n),
                     value = axm_trace_at(search, from + (to - from) * (1 - x) / 2);
        const double term = (i % 2 ? -value : value) * (i % n ? 2 : 1) / n;
        last[0] += term / 2;
        last[1] += term * x;
        last[2] += term * (2 * x * x - 1);
        low = axm_min(low, value);
        high = axm_max(high, value);
    }
    const double blur = (high - low) * axm_side_margin(search, search->side) / (to - from);
    return fabs(last[0]) + fabs(last[1]) + fabs(last[2]) > search->noise + blur;
}

/* The jump between the slopes on each side of s, from `step` to twice that away; and where the two
 * lines meet. */
static double axm_slope_jump(const axm_kink_search *search, double s, double step,
                             double *meeting) {
    const double left = axm_trace_at(search, s - step), right = axm_trace_at(search, s + step);
    const double before = (left - axm_trace_at(search, s - 2 * step)) / step;
    const double after = (axm_trace_at(search, s + 2 * step) - right) / step;
    *meeting =
        before != after ? s + (right - left - step * (before + after)) / (before - after) : s;
    return after - before;
}

/* A smooth potential's jump would double with the step. */
static int axm_has_kink_near(const axm_kink_search *search, double s, double step, double *at) {
    double unused;
    if (s < 4 * step || s + 4 * step > 1)
        return 0;
    const double jump = axm_slope_jump(search, s, step, at);
    const double rise = fabs(axm_trace_at(search, s + step) - axm_trace_at(search, s - step));
    const double noise = search->noise + 10 * rise * axm_side_margin(search, search->side) / step;
    return fabs(jump) * step > 3 * noise && fabs(*at - s) <= step &&
           fabs(axm_slope_jump(search, s, 2 * step, &unused) - jump) < 0.2 * fabs(jump) &&
           fabs(axm_slope_jump(search, *at, step / 4, &unused) - jump) < 0.2 * fabs(jump);
}

/* A kink within `reach` of the last one is that one. rz may be NULL. */
static void axm_note_kink(axm_kink_search *search, double s, double reach, const double *rz) {
    axm_kink *kink = search->kinks + search->count;
    if (search->count == AXM_MOST_KINKS ||
        (search->count > 0 && kink[-1].side == search->side && s - kink[-1].along <= reach))
        return;
    search->count++;
    kink->side = search->side;
    kink->along = s;
    double tangent[2], unused;
    const double length = axm_side_tangent(search->geometry, search->side, tangent);
    kink->jump = reach > 0 ? fabs(axm_slope_jump(search, s, reach / 4, &unused)) / length : 0;
    axm_side_point(search, search->side, s, kink->rz);
    if (rz)
        axm_copy(kink->rz, rz, 2);
}

/* A step too small to show at the tolerance may be the noise of a table. */
static int axm_step_matters(const axm_kink_search *search, double step) {
    const double least = axm_max(0.1 * axm_tolerance_of(search->problem), 1e-6) * search->scale;
    return axm_finite(step) && fabs(step) > least;
}

static axiscm_status axm_check_step(const axm_kink_search *search, double s, double step) {
    if (!axm_step_matters(search, step))
        return AXISCM_OK;
    const int electrode = search->wiring->profile_of_side[search->side];
    double rz[2];
    axm_side_point(search, search->side, s, rz);
    if (fabs(rz[1] + search->geometry->z_origin) < 1e3 * search->geometry->slack)
        rz[1] = -search->geometry->z_origin;
    return AXM_REFUSE(
        search->arena, AXISCM_INPUT_ELECTRODE, electrode, -1,
        "the potential of electrode %d has a step at r = %g, z = %g, which takes infinite "
        "energy: let it rise over a short ramp, or put a gap or a symmetry wall there",
        electrode + 1, rz[0], rz[1] + search->geometry->z_origin);
}

/* The stretch is rough. Its middle is off centre, so that round numbers lie within the halves. */
/* NOLINTNEXTLINE(misc-no-recursion): halving runs out of digits within 60 levels */
static axiscm_status axm_search_stretch(axm_kink_search *search, double from, double to) {
    const double length = to - from, cuts[3] = {from, from + 0.4871 * length, to};
    const double blur = axm_side_margin(search, search->side);
    const int is_last = length < 200 * blur;
    if (is_last)
        AXM_TRY(
            axm_check_step(search, cuts[1], axm_trace_at(search, to) - axm_trace_at(search, from)));
    int rough_halves = 0;
    for (int i = 0; i < 2 && !is_last && search->stretches < AXM_MOST_STRETCHES; i++) {
        if (axm_is_rough(search, cuts[i], cuts[i + 1])) {
            rough_halves++;
            AXM_TRY(axm_search_stretch(search, cuts[i], cuts[i + 1]));
        }
    }
    double at;
    const double step = axm_max(length, 1e5 * blur); /* so that the slopes have five digits */
    if (rough_halves == 0 && axm_has_kink_near(search, cuts[1], step, &at))
        axm_note_kink(search, at, 4 * step, NULL);
    return AXISCM_OK;
}

/* The first of the caller's vertices within the side beyond s; or 1, its end. */
static double axm_next_mark(const axm_kink_search *search, double s, double rz[2]) {
    const axm_geometry *geometry = search->geometry;
    const axiscm_polygon *polygon =
        axm_given_polygon(search->problem, geometry->polygon[search->side]);
    const double *a = axm_rz_at(geometry->rz, search->side),
                 *b = axm_rz_at(geometry->rz, geometry->next[search->side]);
    const double length2 = axm_distance2(a, b), apart = 4 * geometry->slack / sqrt(length2);
    double next = 1;
    for (int v = 0; v < polygon->count && polygon->count <= AXM_MOST_MARKS; v++) {
        if (geometry->turn[search->side] != 0 || axm_kind_of_pair(polygon, v) != AXM_VERTEX)
            continue;
        const double p[2] = {polygon->rz[axm_at(v, 2)],
                             polygon->rz[2 * v + 1] - geometry->z_origin};
        const double along = axm_dot_from(a, p, b) / length2;
        if (along > s + apart && along < axm_min(next, 1 - apart) &&
            axm_segment_distance(p, a, b) <= geometry->slack) {
            next = along;
            axm_point_along(a, b, along, rz);
            rz[0] = a[1] == b[1] ? p[0] : rz[0];
            rz[1] = a[0] == b[0] ? p[1] : rz[1];
        }
    }
    return next;
}

/* At one end of the side, 0 or 1: a step to the next side, or a slope where there is none. */
static axiscm_status axm_search_end(axm_kink_search *search, int end) {
    const axm_geometry *geometry = search->geometry;
    const int side = search->side, other = end ? geometry->next[side] : geometry->previous[side];
    if (geometry->wall[other] == AXISCM_CONDUCTOR)
        return axm_check_step(
            search, end, axm_trace_at(search, end) - axm_profile_at(search, other, !end, 0.37));
    const double step = end ? -1e-5 : 1e-5, share = geometry->wall[other] == AXISCM_AXIS ? 0 : 0.37;
    const double rise = 4 * axm_profile_at(search, side, end + step, share) -
                        axm_profile_at(search, side, end + 2 * step, share) -
                        3 * axm_profile_at(search, side, end, share);
    if (fabs(rise) > 1e-12 * search->scale)
        axm_note_kink(search, end, 0, NULL);
    return AXISCM_OK;
}

static double axm_profile_around(const axm_kink_search *search, const double rz[2], double theta) {
    const axiscm_electrode *electrode =
        &search->problem->electrodes[search->wiring->profile_of_side[search->side]];
    const double x[3] = {rz[0] * cos(theta), rz[0] * sin(theta),
                         rz[1] + search->geometry->z_origin};
    return electrode->profile(x, electrode->user);
}

/* Follows the largest rise around the ring through s down to rounding. Only a step is left then. */
static axiscm_status axm_search_ring(const axm_kink_search *search, double s) {
    enum { FIRST_ARCS = 61, HALVINGS = 45 };
    double rz[2], from = 0, width = 2 * AXM_PI, rise = 0, size = 0;
    axm_side_point(search, search->side, s, rz);
    for (int level = 0; level <= HALVINGS; level++) {
        const int arcs = level == 0 ? FIRST_ARCS : 2;
        const double start = from - (level == 0) * 0.01; /* so that round angles lie within arcs */
        double last = axm_profile_around(search, rz, start);
        width /= arcs;
        rise = -1;
        for (int i = 0; i < arcs; i++) {
            const double next = axm_profile_around(search, rz, start + (i + 1) * width);
            from = fabs(next - last) > rise ? start + i * width : from;
            rise = axm_max(fabs(next - last), rise);
            size = axm_max(fabs(next), size);
            last = next;
        }
        if (!axm_step_matters(search, rise) || rise < 1e-6 * size)
            return AXISCM_OK;
    }
    const int electrode = search->wiring->profile_of_side[search->side];
    return AXM_REFUSE(
        search->arena, AXISCM_INPUT_ELECTRODE, electrode, -1,
        "the potential of electrode %d has a step in theta at %g degrees, r = %g, z = %g, "
        "which takes infinite energy: let it rise smoothly over the gap, or limit the modes",
        electrode + 1, floor(from * 180e3 / AXM_PI + 0.5) / 1e3, rz[0],
        rz[1] + search->geometry->z_origin);
}

static axiscm_status axm_search_side(axm_kink_search *search) {
    double rz[2], at, before = 0;
    for (int i = 0;
         i < AXM_STEP_RINGS && search->problem->mode_count == 0 && !axm_is_fixed(search->problem);
         i++)
        AXM_TRY(axm_search_ring(search, (i + 0.5) / (int)AXM_STEP_RINGS));
    AXM_TRY(axm_search_end(search, 0));
    for (double from = 0, mark[2]; from < 1;) {
        const double to = axm_next_mark(search, from, rz), step = 1e-4 * axm_min(before, to - from);
        if (from > 0 && axm_has_kink_near(search, from, step, &at) && fabs(at - from) < 1e-3 * step)
            axm_note_kink(search, from, 4 * step, mark);
        for (int i = 0; i < AXM_FIRST_STRETCHES; i++) {
            const double a = from + (to - from) * pow((double)i / (int)AXM_FIRST_STRETCHES, 1.013);
            const double b = from + (to - from) * pow((i + 1.0) / (int)AXM_FIRST_STRETCHES, 1.013);
            if (axm_is_rough(search, a, b))
                AXM_TRY(axm_search_stretch(search, a, b));
        }
        axm_copy(mark, rz, to < 1 ? 2 : 0);
        before = to - from;
        from = to;
    }
    return axm_search_end(search, 1);
}

axiscm_status axm_find_kinks(axiscm_arena *arena, const axiscm_problem *problem,
                             const axm_geometry *geometry, const axm_wiring *wiring,
                             axm_kink **kinks, int *count) {
    axm_kink_search search = {arena, problem, geometry, wiring, 0, 0, 0, 0, 0, NULL};
    search.kinks = *kinks = AXM_SCRATCH_RAW(arena, axm_kink, AXM_MOST_KINKS);
    if (!search.kinks)
        return AXISCM_NO_MEMORY;
    for (int side = 0; side < geometry->vertex_count; side++)
        for (int i = 0; i <= 16 && wiring->profile_of_side[side] >= 0; i++)
            search.scale =
                axm_max(fabs(axm_profile_at(&search, side, i / 16.0, i % 2)), search.scale);
    search.noise = axm_max(1e-6 * axm_tolerance_of(problem), 1e-13) * search.scale;
    for (; search.side < geometry->vertex_count; search.side++)
        if (wiring->profile_of_side[search.side] >= 0)
            AXM_TRY(axm_search_side(&search));
    *count = search.count;
    return AXISCM_OK;
}
