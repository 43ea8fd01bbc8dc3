/* Delaunay refinement after Ruppert, with Ungor's off-centres, and with Miller, Pav and
 * Walkington's rule for sharp wedges. A strut is split only when a skinny triangle asks for it. */
#include "scaffold.h"

/* The sine of the least angle that is accepted, 28 degrees. */
#define AXM_LEAST_SINE 0.4694715627858908

/* The height over a unit edge at which the edge subtends a little more than that angle. */
#define AXM_OFF_CENTRE 1.99

typedef struct axm_mender {
    axm_scaffold *scaffold;
    axm_draft *draft;
    double *shell; /* of each feature: the unit of the cuts around it if it is sharp, else 0 */
    int visit;     /* the label of the triangles that the present search has seen */
    int is_slender;
    int meets_gap; /* whether that search has met a triangle that crosses a gap */
    axm_spacing spacing;
    int last_split; /* the strut to blame if the triangles run out */
} axm_mender;

/* Whether the angle from a to b about o is between 0 and 60 degrees. */
static int axm_is_sharp(const double o[2], const double a[2], const double b[2]) {
    const double sine = axm_orient(o, a, b);
    return sine > 0 && sine < 1.732 * axm_dot_from(o, a, b);
}

static void axm_find_wedges(axm_mender *mender) {
    const axm_draft *d = mender->draft;
    for (int h = 0; h < 3 * d->triangle_count; h++) {
        if (d->dart[h].follows == AXM_FREE_EDGE)
            continue;
        int back = axm_dart_previous(h);
        while (d->dart[back].follows == AXM_FREE_EDGE)
            back = axm_dart_previous(d->dart[back].twin);
        if (axm_is_sharp(axm_dart_tail(d, h), axm_dart_head(d, h), axm_dart_tail(d, back))) {
            double *shell = &mender->shell[d->dart[h].from];
            const double length = sqrt(axm_min(axm_dart_length2(d, h), axm_dart_length2(d, back)));
            *shell = *shell > 0 ? axm_min(*shell, length) : length;
        }
    }
}

/* The strut that a vertex was added to, or NULL. */
static const axm_strut *axm_strut_through(const axm_mender *mender, int vertex) {
    const axm_draft *d = mender->draft;
    if (vertex < mender->scaffold->feature_count)
        return NULL;
    int h = d->leaving[vertex];
    do {
        if (d->dart[h].follows != AXM_FREE_EDGE)
            return &mender->scaffold->strut[d->dart[h].follows - 1];
        h = axm_dart_turn(d, h);
    } while (h != d->leaving[vertex]);
    return NULL;
}

/* Whether the edge is a rung across a sharp wedge: mending it would only make a shorter one. */
static int axm_is_rung(const axm_mender *mender, int h) {
    const axm_draft *d = mender->draft;
    const axm_strut *one = axm_strut_through(mender, d->dart[h].from);
    const axm_strut *other = one ? axm_strut_through(mender, axm_dart_to(d, h)) : NULL;
    if (!other || other == one)
        return 0;
    for (int i = 0; i < 2; i++) {
        const int apex = one->end[i];
        if (apex != other->end[0] && apex != other->end[1])
            continue;
        const double *o = axm_draft_rz(d, apex);
        const double radius = sqrt(axm_distance2(o, axm_dart_tail(d, h)));
        const double mismatch = radius - sqrt(axm_distance2(o, axm_dart_head(d, h)));
        const double length = sqrt(axm_dart_length2(d, h));
        return length < 0.9999 * radius && fabs(mismatch) < 0.01 * length;
    }
    return 0;
}

/* The shortest dart of triangle t if the triangle is skinny or too large and can be bettered, else
 * -1. */
static int axm_skinny_dart(const axm_mender *mender, int t) {
    const axm_draft *d = mender->draft;
    int h = 3 * t;
    for (int g = h + 1; g < 3 * t + 3; g++) {
        if (axm_dart_length2(d, g) < (1 - 1e-7) * axm_dart_length2(d, h))
            h = g;
    }
    const int next = axm_dart_next(h), previous = axm_dart_previous(h);
    const double base2 = axm_dart_length2(d, h);
    const double one2 = axm_dart_length2(d, next), other2 = axm_dart_length2(d, previous);
    const double area = axm_orient(axm_dart_tail(d, h), axm_dart_head(d, h), axm_dart_tip(d, h));
    const int is_skinny = area * area < AXM_LEAST_SINE * AXM_LEAST_SINE * one2 * other2;
    if (base2 < mender->scaffold->shortest * mender->scaffold->shortest ||
        (mender->is_slender && axm_crosses_gap(mender->scaffold, t)))
        return -1;
    if (!is_skinny)
        return mender->is_slender && axm_is_too_near(&mender->spacing, d, t) ? h : -1;
    /* The tip of a wedge keeps its angle, and is good enough if the others are below 120 degrees.
     */
    if (d->dart[next].follows != AXM_FREE_EDGE && d->dart[previous].follows != AXM_FREE_EDGE)
        return fabs(one2 - other2) - base2 > sqrt(base2 * axm_min(one2, other2)) ? h : -1;
    return axm_is_rung(mender, h) ? -1 : h;
}

/* The circumcentre of h's triangle, or a point on the way there that makes a good one with h. */
static void axm_off_centre(const axm_draft *d, int h, double p[2]) {
    const double *a = axm_dart_tail(d, h), *b = axm_dart_head(d, h), *c = axm_dart_tip(d, h);
    const double height =
        axm_min(axm_dot_from(c, a, b) / (2 * axm_orient(a, b, c)), AXM_OFF_CENTRE);
    p[0] = (a[0] + b[0]) / 2 - height * (b[1] - a[1]);
    p[1] = (a[1] + b[1]) / 2 + height * (b[0] - a[0]);
}

/* Whether p is beyond dart h, or sees it under more than about 120 degrees. */
static int axm_encroaches(const axm_draft *d, int h, const double p[2]) {
    const double *a = axm_dart_tail(d, h), *b = axm_dart_head(d, h);
    const double sine = axm_orient(a, b, p);
    return sine <= 0 || axm_dot_from(p, a, b) < -0.57 * sine;
}

/* Searches the triangles that p would replace, starting at t. Returns the longest strut's dart that
 * p encroaches on, or -1; *holder is the triangle that holds p, or -1. */
static int axm_survey_cavity(axm_mender *mender, int t, const double p[2], int *holder) {
    axm_draft *d = mender->draft;
    int encroached = -1;
    *holder = -1;
    mender->meets_gap = 0;
    d->facet[t].label = ++mender->visit;
    for (; t >= 0; t = axm_draft_pop(d)) {
        int holds = 1;
        mender->meets_gap |= mender->is_slender && axm_crosses_gap(mender->scaffold, t);
        for (int h = 3 * t; h < 3 * t + 3; h++) {
            const int g = d->dart[h].twin;
            holds = holds && axm_orient(axm_dart_tail(d, h), axm_dart_head(d, h), p) >= 0;
            if (d->dart[h].follows != AXM_FREE_EDGE) {
                if (axm_encroaches(d, h, p) &&
                    (encroached < 0 ||
                     axm_dart_length2(d, h) > (1 + 1e-7) * axm_dart_length2(d, encroached)))
                    encroached = h;
            } else if (d->facet[g / 3].label != mender->visit &&
                       axm_in_circle(axm_dart_tail(d, g), axm_dart_head(d, g), axm_dart_tip(d, g),
                                     p)) {
                d->facet[g / 3].label = mender->visit;
                axm_draft_push(d, g / 3);
            }
        }
        if (holds)
            *holder = t;
    }
    return encroached;
}

/* Where to cut a strut's dart, as a fraction. Near a sharp feature it is the roundest binary
 * multiple of the feature's unit, so that the cuts on the two sides of a wedge face each other. */
static double axm_cut_fraction(const axm_mender *mender, int h) {
    const axm_draft *d = mender->draft;
    const int *end = mender->scaffold->strut[d->dart[h].follows - 1].end;
    double from = HUGE_VAL, to = HUGE_VAL, unit = 0;
    for (int i = 0; i < 2; i++) {
        const double tail = sqrt(axm_distance2(axm_draft_rz(d, end[i]), axm_dart_tail(d, h)));
        const double head = sqrt(axm_distance2(axm_draft_rz(d, end[i]), axm_dart_head(d, h)));
        if (mender->shell[end[i]] > 0 && tail + head < (1 - 1e-7) * (from + to)) {
            from = tail;
            to = head;
            unit = mender->shell[end[i]];
        }
    }
    if (unit == 0 || from == to)
        return 0.5;
    for (int level = ilogb(1.001 * fabs(to - from) / unit) + 1;; level--) {
        const double step = ldexp(unit, level);
        const double fraction =
            (step * floor((from + to) / (2 * step) + 0.501) - from) / (to - from);
        if (fabs(fraction - 0.5) < 0.24 || step < fabs(to - from) / 4)
            return fraction;
    }
}

static axiscm_status axm_mend_strut(axm_mender *mender, int h, double fraction, int *is_split) {
    const int strut = mender->draft->dart[h].follows - 1;
    AXM_TRY(axm_split_strut(mender->scaffold, h, fraction, is_split));
    mender->last_split = *is_split ? strut : mender->last_split;
    return AXISCM_OK;
}

/* Adds a vertex for the skinny triangle of dart h; *added says whether rounding allowed it. */
static axiscm_status axm_mend_triangle(axm_mender *mender, int h, int *added) {
    axm_draft *d = mender->draft;
    double p[2];
    int holder;
    AXM_TRY(axm_draft_reserve(d));
    axm_off_centre(d, h, p);
    const int encroached = axm_survey_cavity(mender, h / 3, p, &holder);
    if (mender->meets_gap) {
        *added = 0; /* one vertex within a ladder would ask for the next, all along it */
    } else if (encroached >= 0) {
        AXM_TRY(axm_mend_strut(mender, encroached, axm_cut_fraction(mender, encroached), added));
    } else {
        *added =
            holder >= 0 && axm_draft_vertex_near(d, holder, p, mender->scaffold->shortest / 2) < 0;
        if (*added)
            axm_draft_insert(d, holder, p);
    }
    return AXISCM_OK;
}

static axiscm_status axm_refuse_narrow(const axm_mender *mender) {
    const axm_scaffold *scaffold = mender->scaffold;
    const axm_draft *d = mender->draft;
    const int *end = scaffold->strut[mender->last_split].end;
    const double *p = axm_draft_rz(d, d->vertex_count - 1);
    const double *a = axm_draft_rz(d, end[0]), *b = axm_draft_rz(d, end[1]);
    const axm_citation cited = axm_cite_nearest(scaffold->problem, scaffold->geometry,
                                                axm_distance2(p, a) < axm_distance2(p, b) ? a : b);
    axm_point_at(d->arena, p[0], p[1] + scaffold->geometry->z_origin);
    axm_blame(d->arena, cited.culprit.input, cited.culprit.index, cited.culprit.vertex);
    d->arena->needed = SIZE_MAX; /* no arena will do */
    return AXM_FAIL(d->arena, AXISCM_NO_MEMORY,
                    "a gap or wedge beside %s is too narrow to mesh with %d triangles: %s",
                    cited.text, axm_coarse_limit(scaffold->feature_count),
                    mender->is_slender ? "widen it or close it"
                                       : "use the potential method, or widen it");
}

/* Cuts struts until every gap is a ladder. */
static axiscm_status axm_mend_gaps(axm_mender *mender) {
    axm_draft *d = mender->draft;
    for (int before = -1; mender->is_slender && before < d->vertex_count;) {
        before = d->vertex_count;
        for (int t = 0; t < d->triangle_count; t++) {
            double fraction;
            const int h = axm_gap_cut(mender->scaffold, t, &fraction);
            if (h < 0)
                continue;
            if (d->triangle_count > axm_coarse_limit(mender->scaffold->feature_count))
                return axm_refuse_narrow(mender);
            int unused;
            AXM_TRY(axm_mend_strut(mender, h, fraction, &unused));
        }
    }
    return AXISCM_OK;
}

/* Splits the arcs that their triangles cannot follow. */
static axiscm_status axm_mend_bends(axm_mender *mender) {
    const axm_draft *d = mender->draft;
    for (int t = 0, count = d->triangle_count, unused; t < count; t++) {
        const int h = axm_overbent_dart(mender->scaffold, t);
        if (h >= 0 && d->triangle_count > axm_coarse_limit(mender->scaffold->feature_count))
            return axm_refuse_narrow(mender);
        if (h >= 0)
            AXM_TRY(axm_mend_strut(mender, h, 0.5, &unused));
    }
    return AXISCM_OK;
}

/* Mends triangle t while it is skinny and its shortest edge is at most sqrt(limit2). If it is left
 * skinny for a later round, *left2 is lowered to that edge's square. */
static axiscm_status axm_mend_up_to(axm_mender *mender, int t, double limit2, double *left2) {
    const axm_draft *d = mender->draft;
    for (int h, added = 1; added && (h = axm_skinny_dart(mender, t)) >= 0;) {
        if (axm_dart_length2(d, h) > limit2) {
            *left2 = axm_min(*left2, axm_dart_length2(d, h));
            break;
        }
        if (d->triangle_count > axm_coarse_limit(mender->scaffold->feature_count))
            return axm_refuse_narrow(mender);
        AXM_TRY(axm_mend_triangle(mender, h, &added));
    }
    return AXISCM_OK;
}

/* Visits the present triangles in scattered batches, for the cache's sake, and then the new. */
static axiscm_status axm_mend_round(axm_mender *mender, double limit2, double *left2) {
    const int count = mender->draft->triangle_count, size = 32, batches = (count - 1) / size + 1;
    *left2 = HUGE_VAL;
    for (int batch = 0; batch >= 0; batch = axm_scatter_next(batch, batches)) {
        for (int t = batch * size; t < axm_imin((batch + 1) * size, count); t++)
            AXM_TRY(axm_mend_up_to(mender, t, limit2, left2));
    }
    for (int t = count; t < mender->draft->triangle_count; t++)
        AXM_TRY(axm_mend_up_to(mender, t, limit2, left2));
    return AXISCM_OK;
}

/* Refinement gives up at the scale of rounding. That matters only where it leaves a flat triangle,
 * one with an angle above 160 degrees. */
static axiscm_status axm_check_mended(const axm_mender *mender) {
    const axm_draft *d = mender->draft;
    for (int h = 0; h < 3 * d->triangle_count; h++) {
        const double *a = axm_dart_tail(d, h), *b = axm_dart_head(d, h), *c = axm_dart_tip(d, h);
        if (axm_orient(a, b, c) >= -0.364 * axm_dot_from(a, b, c) ||
            (mender->is_slender &&
             axm_segment_distance(a, b, c) > 100 * mender->scaffold->shortest))
            continue;
        const axm_citation cited =
            axm_cite_nearest(mender->scaffold->problem, mender->scaffold->geometry, a);
        return AXM_REFUSE_CITING(d->arena, cited,
                                 "a gap or wedge beside %s is too narrow to mesh in double "
                                 "precision: widen it or close it",
                                 cited.text);
    }
    return AXISCM_OK;
}

axiscm_status axm_scaffold_refine(axm_scaffold *scaffold, int is_slender) {
    axm_draft *d = &scaffold->draft;
    axm_mender mender;
    memset(&mender, 0, sizeof mender);
    mender.scaffold = scaffold;
    mender.draft = d;

    mender.is_slender = is_slender;
    if (is_slender)
        AXM_TRY(axm_spacing_make(scaffold, &mender.spacing));
    mender.shell = AXM_SCRATCH(d->arena, double, d->vertex_count);
    if (!mender.shell)
        return AXISCM_NO_MEMORY;
    axm_find_wedges(&mender);
    /* Small triangles go first: the mesh then grows outward from its details, and stays coarser. */
    for (double limit2 = 0, left2;;) {
        const int before = d->vertex_count;
        AXM_TRY(axm_mend_gaps(&mender));
        AXM_TRY(axm_mend_round(&mender, limit2, &left2));
        if (left2 == HUGE_VAL && d->vertex_count == before)
            AXM_TRY(axm_mend_bends(&mender));
        if (left2 < HUGE_VAL)
            limit2 = (d->triangle_count < 2000 ? 1.3 : 3.1) * left2; /* large meshes hurry */
        else if (d->vertex_count == before)
            break;
    }
    return axm_check_mended(&mender);
}
