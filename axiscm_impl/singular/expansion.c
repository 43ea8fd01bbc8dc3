/* Which terms a potential has at a corner.
 *
 * At an edge they are those of the plane wedge, up to the third power of the distance, and the
 * first correction for the ring's curvature. That has two parts. Each term is multiplied by
 * 1 - (r - r_0) / (2 r_0), which mends Laplace's equation. It spoils the condition on a free wall
 * that is not horizontal, and a harmonic term of one degree more mends that.
 *
 * A term of whole degree is a polynomial, which the elements have. But a source, or a kink in an
 * electrode's potential, then brings the same term with a logarithm. */
#include "singular.h"

#define AXM_BEYOND_FIRST 1.6 /* how far above a corrected first exponent terms are taken */
#define AXM_MILD_EXPONENT 1.8

typedef struct axm_term_list {
    axm_term_choice choice;
    axm_term *terms;
    int count;
} axm_term_list;

/* A stream function is the conjugate of the potential that has the same field in the plane. */
static void axm_add_term(axm_term_list *list, axm_term term, int as_gradient, int as_stream) {
    if (as_gradient && list->choice.gradients && list->count < AXM_MAX_TERMS)
        list->terms[list->count++] = term;
    if (as_stream && list->choice.streams && list->count < AXM_MAX_TERMS) {
        const double re = term.factor[0];
        term.factor[0] = -term.factor[1];
        term.factor[1] = re;
        term.is_stream = 1;
        term.mode = 0;
        list->terms[list->count++] = term;
    }
}

/* The term that meets the condition of the wall at this angle: a sine on a normal wall. */
static axm_term axm_edge_term(double exponent, int multiple, double wall_angle, int is_normal) {
    const double phase = -exponent * wall_angle - (is_normal ? AXM_PI / 2 : 0);
    axm_term term = {exponent, {cos(phase), sin(phase)}, multiple, 0,         0,
                     0,        AXM_EVERY_MODE,           NULL,     wall_angle};
    if (wall_angle == 0 && is_normal)
        term.factor[0] = 0;
    return term;
}

/* One for each of the two walls, with the other's condition. A tangential wall is free for a
 * gradient, and a normal one for a stream function. If both are free, those two would be nearly the
 * same at a knife's edge, so the second is the first's conjugate. At a straight angle the list has
 * the first already, and between two kinds of wall it needs a logarithm. */
static void axm_add_curvature_terms(const axm_geometry *geometry, int vertex,
                                    const axm_corner *corner, double exponent, int multiple,
                                    axm_term_list *list) {
    const int sides[2] = {vertex, geometry->previous[vertex]};
    const int is_straight = axm_is_whole(corner->angle / AXM_PI);
    if (exponent + 1 >= AXM_TERM_LIMIT)
        return;
    for (int i = 0, added = 0; i < 2; i++) {
        double tangent[2];
        axm_side_tangent(geometry, sides[i], tangent);
        if (fabs(tangent[1]) <= AXM_PARALLEL)
            continue;
        const int is_normal = axm_side_condition(geometry, sides[i]) == AXM_NORMAL;
        const int is_conjugate = added++ && !corner->is_mixed;
        axm_term term =
            axm_edge_term(exponent + 1, multiple, i == 0 || is_conjugate ? corner->angle : 0,
                          is_normal != (corner->is_mixed || is_conjugate));
        term.is_raised = 1;
        term.is_log = is_straight && corner->is_mixed;
        if (is_conjugate || !is_straight || term.is_log)
            axm_add_term(list, term, !is_normal, is_normal);
    }
}

static void axm_add_edge_terms(const axm_geometry *geometry, int vertex, const axm_corner *corner,
                               axm_term_list *list) {
    const int step = 1 + corner->is_mixed;
    const double first = AXM_PI / corner->angle / step;
    for (int multiple = 1; multiple * first < AXM_TERM_LIMIT; multiple += step) {
        axm_term term = axm_edge_term(multiple * first, multiple, 0, corner->is_sine);
        if (!axm_is_whole(term.exponent)) {
            axm_add_term(list, term, 1, 1);
            axm_add_curvature_terms(geometry, vertex, corner, term.exponent, multiple, list);
            continue;
        }
        term.is_log = 1;
        term.exponent = floor(term.exponent + 0.5);
        if (term.exponent == 1)
            axm_add_term(list, term, axm_is_kink(geometry, vertex), 0);
        else if (list->choice.has_sources)
            axm_add_term(list, term, 1, 1);
    }
}

/* A tip has the field method's exponents. However near 1 a needle's is, its field is far from
 * uniform next to the wall. On a flat wall, a potential that rises like r brings a logarithm. */
static void axm_add_tip_terms(const axm_geometry *geometry, int vertex, const axm_corner *tip,
                              axm_term_list *list) {
    const int is_needle = tip->angle > 0.75 * AXM_PI;
    for (int j = 0; j < tip->count; j++) {
        const axm_term term = {tip->exponent[j], {1, 0}, 0, 0, 0, 0, tip->mode[j], NULL, 0};
        if (!axm_is_whole(term.exponent) || (is_needle && term.exponent < 1.5))
            axm_add_term(list, term, 1, tip->mode[j] == 0);
    }
    const axm_term logarithm = {1, {1, 0}, 0, 0, 1, 0, 0, NULL, 0};
    if (list->count == 0 && !tip->is_curved && axm_is_kink(geometry, vertex) &&
        axm_is_whole(2 * tip->angle / AXM_PI))
        axm_add_term(list, logarithm, 1, 0);
}

/* A whole exponent brings a logarithm: 1 if a magnet's poles, or the slope of an electrode's
 * potential, are no constant field's; 2 at the corner of a source, and at the end of an arc. Where
 * sides graze, the poles have no jump, and no term could follow the field into the cusp. */
static int axm_has_logarithm(const axm_corner *corner, int is_kink, double exponent,
                             axm_term_choice choice) {
    if (corner->is_grazing)
        return is_kink && exponent == 1;
    if (exponent > 1)
        return choice.takes_logs &&
               (corner->bending > 0 || (choice.has_sources && !corner->is_joint));
    return is_kink || (!corner->is_joint &&
                       (corner->is_magnet_corner ||
                        (choice.has_profiles && corner->sides[0] >= 0 && corner->wedge_count > 1)));
}

/* A term that is smaller than what the first one lacks would be idle. At a tip, one that is all but
 * a quadratic would only magnify rounding. */
static void axm_add_harmonic_terms(const axm_corner *corner, int is_kink, axm_term_list *list) {
    double limit = AXM_TERM_LIMIT;
    for (int j = 0; j < corner->harmonic_count && corner->harmonics[j].exponent < limit; j++) {
        const axm_harmonic *harmonic = &corner->harmonics[j];
        axm_term term = {harmonic->exponent, {1, 0},   0, 0, axm_is_whole(harmonic->exponent), 0,
                         harmonic->mode,     harmonic, 0};
        term.exponent = term.is_log ? floor(term.exponent + 0.5) : term.exponent;
        if (term.is_log && !axm_has_logarithm(corner, is_kink, term.exponent, list->choice))
            continue;
        if (corner->is_tip && list->count > 0 && term.exponent > 2 - AXM_NEARLY_WHOLE)
            break;
        axm_add_term(list, term, 1, harmonic->mode <= 0);
        limit = axm_min(limit,
                        axm_max(term.exponent + (harmonic->corrections[0] ? AXM_BEYOND_FIRST : 0.9),
                                2 - AXM_WHOLE));
    }
}

int axm_list_terms(const axm_geometry *geometry, int vertex, const axm_corner *corner,
                   axm_term_choice choice, axm_term *terms) {
    axm_term_list list = {choice, terms, 0};
    if (corner->harmonic_count > 0)
        axm_add_harmonic_terms(
            corner, vertex < geometry->vertex_count && axm_is_kink(geometry, vertex), &list);
    else if (vertex >= geometry->vertex_count || corner->angle == 0 || corner->wedge_count > 1 ||
             (corner->is_curved && !corner->is_tip))
        return 0;
    else if (corner->is_tip)
        axm_add_tip_terms(geometry, vertex, corner, &list);
    else
        axm_add_edge_terms(geometry, vertex, corner, &list);
    /* A mild term is so nearly a polynomial that its coefficient magnifies rounding. Where that
     * matters, a few more layers do its work. */
    const int is_mild = list.count > 0 && terms[0].exponent > AXM_MILD_EXPONENT;
    return is_mild && (terms[0].is_log ? choice.omits_logs : choice.omits_mild) ? 0 : list.count;
}

axiscm_status axm_find_terms(axiscm_arena *arena, const axm_geometry *geometry,
                             const axm_complement *plain, axm_term_choice choice,
                             axm_complement *complement) {
    axm_term listed[AXM_MAX_TERMS];
    memset(complement, 0, sizeof *complement);
    complement->kind = AXM_POTENTIALS;
    complement->corner_count = plain->corner_count;
    for (int v = 0; v < plain->corner_count; v++)
        complement->count += axm_list_terms(geometry, v, &plain->corners[v], choice, listed);
    axm_term *terms = AXM_KEEP(arena, axm_term, complement->count);
    complement->corners = AXM_KEEP(arena, axm_corner, plain->corner_count);
    if (!terms || !complement->corners)
        return AXISCM_NO_MEMORY;
    for (int v = 0, first = 0; v < plain->corner_count; v++) {
        axm_corner *corner = &complement->corners[v];
        *corner = plain->corners[v];
        corner->count = axm_list_terms(geometry, v, &plain->corners[v], choice, listed);
        memcpy(terms + first, listed, (size_t)corner->count * sizeof *terms);
        corner->terms = terms + first;
        corner->first = first;
        for (int j = 0; j < corner->count; j++, first++)
            if (terms[first].is_log && terms[first].exponent == 1)
                corner->lowest = axm_min(corner->lowest, 1 - AXM_WHOLE);
    }
    return AXISCM_OK;
}
