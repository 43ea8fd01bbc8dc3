/* From the caller's arrays, with their marks for arcs, roundings and circles, to rings of curves.
 */
#include "outline.h"

/* An arc that turns by less than this is within the snap distance of its chord. */
#define AXM_LEAST_TURN 1e-9
/* An arc must stop this short of a whole turn, or its chord would not fix it. */
#define AXM_LEAST_OPENING 1e-6

axm_mark_kind axm_kind_of_pair(const axiscm_polygon *polygon, int pair) {
    const double code = polygon->rz[axm_at(pair, 2)] / 1e300;
    for (int kind = AXM_ARC_MARK; kind <= AXM_CIRCLE_MARK; kind++)
        if (fabs(code - kind) < 1e-9)
            return (axm_mark_kind)kind;
    return AXM_VERTEX;
}

/* A vertex with the marks that follow it. */
typedef struct axm_marked {
    const double *rz;
    int given;
    double turn, radius;
    double cut; /* what its rounding takes from each of its sides */
} axm_marked;

typedef struct axm_tracing {
    axiscm_arena *arena;
    const axiscm_problem *problem;
    int polygon;
    axm_marked *vertices;
    int count, is_closed;
} axm_tracing;

static axiscm_status axm_refuse_pair(const axm_tracing *tracing, int given, const char *fault) {
    const axm_citation cited = axm_cite(tracing->problem, tracing->polygon, given);
    return AXM_REFUSE_CITING(tracing->arena, cited, "%s %s", cited.text, fault);
}

static const char *axm_number_fault(double x) {
    if (fabs(x) <= AXM_LARGEST_COORDINATE)
        return NULL;
    return axm_finite(x) ? "is beyond 1e30: use a larger unit" : "is not finite";
}

/* What is wrong with a mark after this vertex, or NULL once it is noted there. */
static const char *axm_note_mark(axm_mark_kind kind, double value, axm_marked *vertex) {
    if (kind == AXM_CIRCLE_MARK)
        return "is followed by a circle, which must be a polygon of its own";
    if (kind == AXM_ARC_MARK && !(fabs(value) < 2 * AXM_PI - AXM_LEAST_OPENING))
        return "starts an arc that does not turn by less than a whole circle";
    if (kind == AXM_ROUND_MARK && !(value >= 0 && value <= AXM_LARGEST_COORDINATE))
        return "is rounded with a radius that is negative or not finite";
    double *noted = kind == AXM_ARC_MARK ? &vertex->turn : &vertex->radius;
    if (*noted != 0)
        return kind == AXM_ARC_MARK ? "starts two arcs: put a vertex between them"
                                    : "is rounded twice";
    *noted = kind == AXM_ARC_MARK && fabs(value) < AXM_LEAST_TURN ? 0 : value;
    return NULL;
}

/* A vertex that repeats the last one is passed over, so that a rounding finds its true sides. */
static axiscm_status axm_read_pairs(axm_tracing *tracing, const axiscm_polygon *given) {
    for (int pair = 0; pair < given->count; pair++) {
        const double *p = axm_rz_at(given->rz, pair);
        const axm_mark_kind kind = axm_kind_of_pair(given, pair);
        if (kind != AXM_VERTEX && tracing->count == 0)
            return axm_refuse_pair(tracing, -1, "starts with a mark, which must follow a vertex");
        axm_marked *next = tracing->vertices + tracing->count;
        const char *fault = kind != AXM_VERTEX       ? axm_note_mark(kind, p[1], next - 1)
                            : axm_number_fault(p[0]) ? axm_number_fault(p[0])
                                                     : axm_number_fault(p[1]);
        if (fault)
            return axm_refuse_pair(tracing, kind == AXM_VERTEX ? pair : next[-1].given, fault);
        const axm_marked vertex = {p, pair, 0, 0, 0};
        if (kind == AXM_VERTEX &&
            (tracing->count == 0 || next[-1].turn != 0 || axm_distance2(p, next[-1].rz) > 0))
            tracing->vertices[tracing->count++] = vertex;
    }
    axm_marked *first = tracing->vertices, *last = first + tracing->count - 1;
    tracing->is_closed |= last->turn != 0;
    if (last > first && last->turn == 0 && axm_distance2(first->rz, last->rz) == 0) {
        first->radius = axm_max(first->radius, last->radius);
        tracing->is_closed = 1;
        tracing->count--;
    }
    return AXISCM_OK;
}

static axm_marked *axm_neighbour_of(const axm_tracing *tracing, int i, int step) {
    return &tracing->vertices[(i + step + tracing->count) % tracing->count];
}

/* By which the path turns at a vertex between straight sides. */
static double axm_turn_at(const axm_tracing *tracing, int i) {
    const double *a = axm_neighbour_of(tracing, i, -1)->rz,
                 *b = axm_neighbour_of(tracing, i, 1)->rz;
    const double *p = tracing->vertices[i].rz;
    return atan2(axm_orient(a, p, b), -axm_dot_from(p, a, b));
}

static axiscm_status axm_find_cuts(const axm_tracing *tracing) {
    for (int i = 0; i < tracing->count; i++) {
        axm_marked *vertex = &tracing->vertices[i];
        if (vertex->turn != 0 &&
            axm_distance2(vertex->rz, axm_neighbour_of(tracing, i, 1)->rz) == 0)
            return axm_refuse_pair(
                tracing, vertex->given,
                "starts an arc that ends where it starts: draw a circle, or two arcs");
        if (vertex->radius == 0)
            continue;
        if (vertex->turn != 0 || axm_neighbour_of(tracing, i, -1)->turn != 0 ||
            (!tracing->is_closed && (i == 0 || i == tracing->count - 1)))
            return axm_refuse_pair(tracing, vertex->given,
                                   "is rounded, but is not between two straight sides");
        const double turn = fabs(axm_turn_at(tracing, i));
        vertex->cut = turn < AXM_LEAST_TURN ? 0 : vertex->radius * tan(turn / 2);
    }
    return AXISCM_OK;
}

static axiscm_status axm_check_cuts(const axm_tracing *tracing) {
    for (int i = 0; i < tracing->count; i++) {
        const axm_marked *a = &tracing->vertices[i], *b = axm_neighbour_of(tracing, i, 1);
        const double length = sqrt(axm_distance2(a->rz, b->rz)), cut = a->cut + b->cut;
        const double rounding = 2 * DBL_EPSILON * (fabs(a->rz[0]) + fabs(a->rz[1]));
        if (cut <= length * (1 + AXM_RELATIVE_SLACK / 2) + rounding)
            continue;
        const axm_marked *larger = a->cut >= b->cut ? a : b;
        const axm_citation cited = axm_cite(tracing->problem, tracing->polygon, larger->given);
        return AXM_REFUSE_CITING(tracing->arena, cited,
                                 "%s is rounded with the radius %g, which is too large for a side "
                                 "of length %g: %g would fit%s",
                                 cited.text, larger->radius, length, larger->radius * length / cut,
                                 a->cut > 0 && b->cut > 0 ? ", with the other end's in proportion"
                                                          : "");
    }
    return AXISCM_OK;
}

static void axm_append_marked(const axm_tracing *tracing, int i, axm_rings *rings) {
    const axm_marked *vertex = &tracing->vertices[i];
    const axm_side_tag tag = {AXISCM_CONDUCTOR, tracing->polygon, vertex->given, -1};
    if (vertex->cut == 0)
        axm_ring_append(rings, vertex->rz, vertex->turn, tag);
    for (int step = -1; step <= 1 && vertex->cut > 0; step += 2) {
        const double *toward = axm_neighbour_of(tracing, i, step)->rz;
        double p[2];
        axm_point_along(vertex->rz, toward,
                        axm_min(vertex->cut / sqrt(axm_distance2(vertex->rz, toward)), 1), p);
        axm_ring_append(rings, p, step < 0 ? axm_turn_at(tracing, i) : 0, tag);
    }
}

/* Two halves, from the bottom; about a point of the axis, one half. */
static axiscm_status axm_trace_circle(axm_tracing *tracing, const double *numbers,
                                      axm_rings *rings) {
    const double radius = numbers[3];
    const char *fault = axm_number_fault(fabs(numbers[0]) + fabs(numbers[1]) + fabs(radius));
    if (fault || !(radius > 0))
        return axm_refuse_pair(tracing, 0, fault ? fault : "needs a positive radius");
    const axm_side_tag tag = {AXISCM_CONDUCTOR, tracing->polygon, 0, -1};
    const double bottom[2] = {numbers[0], numbers[1] - radius},
                 top[2] = {numbers[0], numbers[1] + radius};
    const int is_ball = fabs(numbers[0]) <= AXM_RELATIVE_SLACK * radius;
    axm_ring_append(rings, bottom, AXM_PI, tag);
    axm_ring_append(rings, top, is_ball ? 0 : AXM_PI, tag);
    tracing->is_closed |= !is_ball;
    return AXISCM_OK;
}

/* Adds the way back along the last ring, which is a sheet's first face. */
static void axm_add_second_face(int is_closed, axm_rings *rings) {
    const int first = rings->start[rings->count - 1];
    if (is_closed)
        axm_ring_append(rings, axm_rz_at(rings->rz, first), 0, rings->tag[first]);
    const int last = rings->start[rings->count] - 1;
    if (last > first)
        rings->turn[last] = -rings->turn[last - 1];
    for (int v = last - 1; v > first; v--)
        axm_ring_append(rings, axm_rz_at(rings->rz, v), -rings->turn[v - 1], rings->tag[v]);
}

static int axm_is_circle(const axiscm_polygon *given) {
    return given->count == 2 && given->rz && axm_kind_of_pair(given, 1) == AXM_CIRCLE_MARK;
}

static axiscm_status axm_trace_polygon(axm_tracing *tracing, axm_rings *rings) {
    const axiscm_polygon *given = axm_given_polygon(tracing->problem, tracing->polygon);
    const int is_sheet = axm_is_sheet(tracing->problem, tracing->polygon);
    tracing->count = 0;
    tracing->is_closed = !is_sheet;
    if (axm_is_circle(given)) {
        AXM_TRY(axm_trace_circle(tracing, given->rz, rings));
    } else {
        AXM_TRY(axm_read_pairs(tracing, given));
        AXM_TRY(axm_find_cuts(tracing));
        AXM_TRY(axm_check_cuts(tracing));
        for (int i = 0; i < tracing->count; i++)
            axm_append_marked(tracing, i, rings);
    }
    if (is_sheet)
        axm_add_second_face(tracing->is_closed, rings);
    return AXISCM_OK;
}

/* *total counts the pairs so far. */
static axiscm_status axm_check_count(axiscm_arena *arena, const axiscm_problem *problem,
                                     int polygon, int *total) {
    const axiscm_polygon *given = axm_given_polygon(problem, polygon);
    const axm_citation cited = axm_cite(problem, polygon, -1);
    const int least = axm_is_sheet(problem, polygon) ? 2 : 3;
    if (given->count < least && !axm_is_circle(given))
        return AXM_REFUSE_CITING(arena, cited, "%s needs at least %d vertices, and has %d",
                                 cited.text, least, given->count);
    if (!given->rz)
        return AXM_REFUSE_CITING(arena, cited, "the array of vertices of %s is NULL", cited.text);
    if (given->count > AXISCM_MAX_VERTICES - *total)
        return AXM_REFUSE_CITING(arena, cited,
                                 "%s takes the number of vertices past the limit of %d", cited.text,
                                 AXISCM_MAX_VERTICES);
    *total += given->count;
    return AXISCM_OK;
}

axiscm_status axm_rings_trace(axiscm_arena *arena, const axiscm_problem *problem, int first,
                              int last, axm_rings *rings) {
    const int drawn = first == 0 && problem->space != AXISCM_ENCLOSED ? 1 : first;
    int total = 0;
    for (int polygon = drawn; polygon < last; polygon++)
        AXM_TRY(axm_check_count(arena, problem, polygon, &total));
    AXM_TRY(axm_rings_make(arena, last - first, (problem->sheet_count > 0 ? 2 : 1) * total, rings));
    const axm_mark mark = axm_here(arena);
    axm_tracing tracing = {arena, problem, first, AXM_SCRATCH_RAW(arena, axm_marked, total), 0, 0};
    if (!tracing.vertices)
        return AXISCM_NO_MEMORY;
    for (; tracing.polygon < last; tracing.polygon++) {
        axm_ring_begin(rings);
        if (tracing.polygon >= drawn)
            AXM_TRY(axm_trace_polygon(&tracing, rings));
    }
    axm_release(arena, mark);
    return AXISCM_OK;
}
