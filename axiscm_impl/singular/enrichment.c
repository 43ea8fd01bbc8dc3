/* Which enriched functions each corner gets. The formulas are at the head of enriched.c. */
#include "enriched.h"

/* Beyond this exponent a term is milder than what the first function leaves. */
#define AXM_RICH_EXPONENT_LIMIT 2.6

/* Within this of 2, a power is too nearly a polynomial to be told from one. */
#define AXM_RESONANCE_WIDTH 1e-3

/* The elements soon follow so mild a function to within rounding, and the matrix is then nearly
 * singular. That leaves an error of this over the share of the function that is no polynomial. At a
 * tighter tolerance layers must do without it. */
#define AXM_MILD_ROUNDING 1e-7
#define AXM_LOGARITHM_REST 0.4

/* The terms for the curvature are those of a series in the distance over r0. */
#define AXM_MOST_CURVED_REACH 2.5

/* A larger beta is itself near a resonance, and would add more than it takes away. */
#define AXM_LARGEST_BETA 2

/* At the exponent 2 no polynomial can meet both walls and a source, which brings the logarithm. */
static void axm_add_logarithm(axm_corner *corner, axm_enrichment *rich) {
    const double *t = corner->along;
    const axm_complex c = {corner->is_sine ? 0.0 : 1.0, corner->is_sine ? -1.0 : 0.0};
    const axm_complex back = {t[0] * t[0] - t[1] * t[1], -2 * t[0] * t[1]};
    const double middle = corner->is_mixed ? corner->angle : corner->angle / 2;
    rich->logarithm = corner->count;
    rich->shift.re = -log(corner->reach);
    rich->shift.im = -middle;
    rich->kappa = axm_complex_product(c, back);
    rich->gamma.re = -c.im * middle;
    rich->gamma.im = c.re * middle;
}

/* Adds the exponents from 2 on, and returns the first that gets no function. */
static double axm_add_higher_exponents(axm_corner *corner, double tolerance, axm_enrichment *rich) {
    for (int j = 1;; j++) {
        const double exponent = (j - 0.5 * corner->is_mixed) * AXM_PI / corner->angle;
        const int is_log = fabs(exponent - 2) <= AXM_PARALLEL && corner->angle != AXM_PI;
        if (exponent < 2 - AXM_RESONANCE_WIDTH)
            continue;
        const double rest = is_log ? AXM_LOGARITHM_REST : exponent - 2;
        if (exponent > AXM_RICH_EXPONENT_LIMIT || corner->count == AXM_MAX_EXPONENTS ||
            rest < AXM_RESONANCE_WIDTH || rest * tolerance < AXM_MILD_ROUNDING)
            return exponent;
        if (is_log)
            axm_add_logarithm(corner, rich);
        corner->exponent[corner->count] = is_log ? 2 : exponent;
        corner->mode[corner->count++] = AXM_EVERY_MODE;
    }
}

/* beta e is real along a normal wall with the direction e, and (beta - 1/2) e along a tangential
 * one. Between the two kinds that has no solution if they are in line, unless they are level. */
static void axm_find_bend(const axm_corner *corner, axm_enrichment *rich) {
    const axm_complex first = {corner->along[0], corner->along[1]};
    const axm_complex turn = {cos(corner->angle), sin(corner->angle)};
    const axm_complex last = axm_complex_product(first, turn);
    const axm_complex normal = corner->is_sine ? first : last;
    const double rise = (corner->is_sine ? last : first).im / 2;
    const double sine = corner->is_sine ? turn.im : -turn.im;
    rich->curvature =
        corner->reach <= AXM_MOST_CURVED_REACH * corner->rz[0] ? 1 / corner->rz[0] : 0;
    if (!corner->is_mixed) {
        rich->beta.re = corner->is_sine ? 0 : 0.5;
    } else if (fabs(rise) > AXM_PARALLEL && fabs(rise) > AXM_LARGEST_BETA * fabs(sine)) {
        rich->curvature = 0;
    } else if (fabs(rise) > AXM_PARALLEL) {
        rich->beta.re = rise / sine * normal.re;
        rich->beta.im = -rise / sine * normal.im;
    }
}

static void axm_enrich_corner(axm_corner *corner, double tolerance, axm_enrichment *rich) {
    corner->enrichment = rich;
    rich->logarithm = -1;
    rich->lacking = 2;
    if (corner->is_tip)
        return;
    axm_find_bend(corner, rich);
    rich->lacking = axm_add_higher_exponents(corner, tolerance, rich);
    if (corner->count > 0) {
        corner->lowest = corner->exponent[0];
        rich->lacking = axm_min(rich->lacking, corner->lowest + (rich->curvature > 0 ? 2 : 1));
    }
}

axiscm_status axm_enrich(axiscm_arena *arena, const axm_geometry *geometry, const axm_mesh *coarse,
                         const axm_complement *plain, double tolerance, axm_complement *rich) {
    axm_enrichment *enrichments = AXM_KEEP(arena, axm_enrichment, geometry->vertex_count);
    memset(rich, 0, sizeof *rich);
    rich->corner_count = geometry->vertex_count;
    rich->corners = AXM_KEEP(arena, axm_corner, geometry->vertex_count);
    if (!enrichments || !rich->corners)
        return AXISCM_NO_MEMORY;
    for (int v = 0; v < geometry->vertex_count; v++) {
        axm_corner *corner = &rich->corners[v];
        *corner = plain->corners[v];
        axm_enrich_corner(corner, tolerance, &enrichments[v]);
        corner->first = rich->count;
        rich->count += corner->count;
    }
    return axm_find_cutoffs(arena, geometry, coarse, rich);
}
