/* A narrow gap between two struts as a ladder: vertices face each other across it, and each pair of
 * rungs holds two long right triangles. Those are as good as any, since no angle nears 180 degrees.
 *
 * What the ends of a gap do to a potential dies away within some widths of them. So the rungs thin
 * out from each end, and then need only follow the width. Their number does not grow with the
 * gap's length. */
#include "scaffold.h"

#define AXM_END_WIDTHS 16  /* how far an end is felt: exp(-16 pi / 2) = 1e-11 */
#define AXM_DETAIL_DARTS 3 /* how far off a detail is, in darts of the length that it causes */
#define AXM_MOST_TAPER 2   /* the ratio of the widths at two successive rungs */

static double axm_strut_distance(const axm_scaffold *scaffold, const axm_strut *strut,
                                 const double p[2]) {
    const axm_curve curve = axm_strut_curve(scaffold, strut);
    return axm_curve_distance(&curve, p);
}

/* Whether a strut passes in front of the middle of a dart, and not behind it as the other face of a
 * sheet does. */
static int axm_is_in_front(const axm_scaffold *scaffold, const axm_strut *strut,
                           const axm_curve *own, const double middle[2]) {
    const axm_curve curve = axm_strut_curve(scaffold, strut);
    double nearest[2], tangent[2];
    axm_curve_at(&curve, axm_min(axm_max(axm_curve_foot(&curve, middle, NULL), 0), 1), nearest);
    axm_curve_tangent(own, 0.5, tangent);
    const double across[2] = {nearest[0] - middle[0], nearest[1] - middle[1]};
    return axm_cross(tangent, across) > scaffold->geometry->slack / 4;
}

/* Of the struts through the apex of a strut's dart h, the nearest to the dart's middle; or NULL. */
static const axm_strut *axm_strut_opposite(const axm_scaffold *scaffold, int h, double *distance) {
    const axm_draft *d = &scaffold->draft;
    const int first = axm_dart_previous(h);
    const axm_strut *nearest = NULL;
    double middle[2];
    const axm_curve own = axm_dart_curve(scaffold, h);
    axm_curve_at(&own, 0.5, middle);
    *distance = HUGE_VAL;
    int g = first;
    do {
        for (int i = 0; i < 2; i++) {
            const int follows = d->dart[i == 0 ? g : axm_dart_previous(g)].follows;
            if (follows == AXM_FREE_EDGE || follows == d->dart[h].follows)
                continue;
            const double to_middle =
                axm_strut_distance(scaffold, &scaffold->strut[follows - 1], middle);
            if (to_middle < *distance &&
                axm_is_in_front(scaffold, &scaffold->strut[follows - 1], &own, middle)) {
                *distance = to_middle;
                nearest = &scaffold->strut[follows - 1];
            }
        }
        g = axm_dart_turn(d, g);
    } while (g != first);
    return nearest;
}

static double axm_dart_height(const axm_draft *d, int h) {
    return axm_orient(axm_dart_tail(d, h), axm_dart_head(d, h), axm_dart_tip(d, h)) /
           sqrt(axm_dart_length2(d, h));
}

/* The strut that faces dart h across a gap that is narrower than length / thinness, or NULL. */
static const axm_strut *axm_facing_strut(const axm_scaffold *scaffold, int h, double thinness) {
    const axm_draft *d = &scaffold->draft;
    if (d->dart[h].follows == AXM_FREE_EDGE)
        return NULL;
    const double length = sqrt(axm_dart_length2(d, h));
    double distance;
    if (thinness * axm_dart_height(d, h) > 2 * length)
        return NULL;
    const axm_strut *facing = axm_strut_opposite(scaffold, h, &distance);
    return thinness * distance < length ? facing : NULL;
}

int axm_crosses_gap(const axm_scaffold *scaffold, int t) {
    for (int h = 3 * t; h < 3 * t + 3; h++)
        if (axm_facing_strut(scaffold, h, AXM_THIN))
            return 1;
    return 0;
}

/* Where the foot of the apex is, if it lies on another strut, close to the dart and far from its
 * ends. */
static int axm_needs_foot(const axm_scaffold *scaffold, int h, double *fraction) {
    const axm_draft *d = &scaffold->draft;
    const axm_curve own = axm_dart_curve(scaffold, h);
    const double length = sqrt(axm_dart_length2(d, h));
    double height, unused;
    *fraction = axm_curve_foot(&own, axm_dart_tip(d, h), &height);
    height = fabs(height);
    const double from_ends = axm_min(*fraction, 1 - *fraction) * length;
    if (AXM_THIN * height < length)
        return from_ends > 0.75 * height && axm_strut_opposite(scaffold, h, &unused);
    /* What is barely a gap may be a wedge of up to 42 degrees, whose feet would have no end. */
    return from_ends > height && axm_facing_strut(scaffold, h, AXM_THIN);
}

/* The distance to the nearest end of either strut, other than the tip of a wedge between them. */
static double axm_distance_to_ends(const axm_draft *d, const axm_strut *own,
                                   const axm_strut *facing, const double p[2]) {
    const int ends[4] = {own->end[0], own->end[1], facing->end[0], facing->end[1]};
    double least = HUGE_VAL;
    for (int i = 0; i < 4; i++)
        if (ends[i] != ends[i < 2 ? 2 : 0] && ends[i] != ends[i < 2 ? 3 : 1])
            least = axm_min(least, axm_distance2(p, axm_draft_rz(d, ends[i])));
    return sqrt(least);
}

/* A detail beside a strut, such as the end of a finer gap beyond it, is felt like an end of the
 * strut. It shows in the short darts that it has made there. */
static double axm_distance_to_detail(const axm_draft *d, int follows, int vertex) {
    double least = HUGE_VAL;
    int h = d->leaving[vertex];
    do {
        for (int i = 0; i < 2; i++) {
            const int g = i == 0 ? h : axm_dart_previous(h);
            if (d->dart[g].follows == follows)
                least = axm_min(least, axm_dart_length2(d, g));
        }
        h = axm_dart_turn(d, h);
    } while (h != d->leaving[vertex]);
    return AXM_DETAIL_DARTS * sqrt(least);
}

/* The share of dart h, from its narrow end, over which the gap widens by half of what it may.
 * Between arcs the gap can stay narrow for much longer than between their chords. */
static double axm_taper_share(const axm_scaffold *scaffold, int h, const axm_strut *facing, int end,
                              const double width[2]) {
    const axm_curve own = axm_dart_curve(scaffold, h);
    const double rise = 0.5 * (AXM_MOST_TAPER - 1) * width[end];
    double share = rise / (width[1 - end] - width[end]), x[2];
    while (share < 0.25) {
        axm_curve_at(&own, end ? 1 - 2 * share : 2 * share, x);
        if (fabs(axm_strut_distance(scaffold, facing, x) - width[end]) > 1.2 * rise)
            break;
        share *= 2;
    }
    return share;
}

/* Where the next rung goes, if dart h is too long for its place in the gap. */
static int axm_needs_rung(const axm_scaffold *scaffold, int h, double *fraction) {
    const axm_draft *d = &scaffold->draft;
    const axm_strut *own = &scaffold->strut[d->dart[h].follows - 1];
    const axm_strut *facing = axm_facing_strut(scaffold, h, AXM_THIN);
    if (!facing)
        return 0;
    const double *end[2] = {axm_dart_tail(d, h), axm_dart_head(d, h)};
    const double length = sqrt(axm_dart_length2(d, h));
    const double width[2] = {axm_strut_distance(scaffold, facing, end[0]),
                             axm_strut_distance(scaffold, facing, end[1])};
    for (int i = 0; i < 2; i++) {
        const double from_end = axm_min(
            axm_distance_to_ends(d, own, facing, end[i]),
            axm_distance_to_detail(d, d->dart[h].follows, i ? axm_dart_to(d, h) : d->dart[h].from));
        double step = from_end < AXM_END_WIDTHS * width[i] ? axm_max(from_end, width[i]) : HUGE_VAL;
        if (width[i] > 0 && width[1 - i] > AXM_MOST_TAPER * width[i])
            step = axm_min(step, length * axm_taper_share(scaffold, h, facing, i, width));
        if (2 * step < length) {
            *fraction = i == 0 ? step / length : 1 - step / length;
            return 1;
        }
    }
    return 0;
}

int axm_gap_cut(const axm_scaffold *scaffold, int t, double *fraction) {
    for (int h = 3 * t; h < 3 * t + 3; h++) {
        if (scaffold->draft.dart[h].follows == AXM_FREE_EDGE)
            continue;
        if (axm_needs_foot(scaffold, h, fraction))
            return h;
        /* A dart whose apex is not across from either end waits for the feet on the other strut. */
        const double slack =
            2 * axm_dart_height(&scaffold->draft, h) / sqrt(axm_dart_length2(&scaffold->draft, h));
        if (axm_min(fabs(*fraction), fabs(1 - *fraction)) <= slack &&
            axm_needs_rung(scaffold, h, fraction))
            return h;
    }
    return -1;
}
