/* Evenly spaced field lines, after Jobard and Lefer: a new line starts one spacing to the side of
 * an old one, and ends where it comes too close to any. So their density says nothing of the
 * field's strength; the colours do. Lengths are in pixels, and a line takes steps of one. */
#include "plane.h"

#include <math.h>
#include <stdlib.h>

enum { SPACING = 30, CLOSEST = 9, SHORTEST = 56, LONGEST = 8000, SEED_EVERY = 8 };
enum { FREE, NO_START, NO_ENTRY }; /* what the lines so far allow at a pixel */

typedef struct tracer {
    canvas *canvas;
    const plane *plane;
    unsigned char *claims; /* [width height] */
    pixel *seeds;          /* [seed_room] a queue */
    int seed_count, seed_room;
    pixel line[LONGEST + 1];
    int length, line_count;
} tracer;

static double distance(pixel a, pixel b) {
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

static pixel moved(pixel from, pixel direction, double length) {
    return (pixel){from.x + length * direction.x, from.y + length * direction.y};
}

static int within(const plane *p, pixel at) {
    return at.x >= 0 && at.y >= 0 && at.x < p->width - 1 && at.y < p->height - 1;
}

static int owner_at(const plane *p, pixel at) {
    return p->owner[lround(at.y) * p->width + lround(at.x)];
}

static int claim_at(const tracer *t, pixel at) {
    if (!within(t->plane, at))
        return NO_ENTRY;
    return t->claims[lround(at.y) * t->plane->width + lround(at.x)];
}

/* NaN outside, and where the four nearest pixels disagree: at a zero, or across a thin wall. Those
 * in another material have no say, so a line bends sharply at an interface. */
static pixel direction_at(const plane *p, pixel at) {
    pixel sum = {0, 0};
    if (!within(p, at))
        return (pixel){NAN, NAN};
    const int owner = owner_at(p, at);
    double total = 0;
    for (int corner = 0; corner < 4; corner++) {
        const int i = (int)at.x + corner % 2, j = (int)at.y + corner / 2;
        const double weight = (1 - fabs(at.x - i)) * (1 - fabs(at.y - j));
        if (p->owner[j * p->width + i] != owner && p->owner[j * p->width + i] != METAL)
            continue;
        sum = moved(sum, p->direction[j * p->width + i], weight);
        total += weight;
    }
    const double length = hypot(sum.x, sum.y);
    return length > 0.8 * total ? (pixel){sum.x / length, sum.y / length} : (pixel){NAN, NAN};
}

/* Whether a spiral has come round. The line's start does not count, so that a loop can close, and
 * nor does the far side of a narrow loop. */
static int meets_itself(const tracer *t, pixel from, pixel to) {
    for (int i = 2 * CLOSEST; i < t->length - 4 * CLOSEST; i += 4) {
        const pixel a = t->line[i - 1], b = t->line[i];
        if (distance(to, b) < CLOSEST &&
            (b.x - a.x) * (to.x - from.x) + (b.y - a.y) * (to.y - from.y) > 0)
            return 1;
    }
    return 0;
}

/* Whether the body holds the points at this distance on both sides. */
static int has_room(const plane *p, pixel at, pixel direction, double length) {
    for (int sign = -1; sign <= 1; sign += 2) {
        const pixel end = moved(at, direction, sign * length);
        if (!within(p, end) || isnan(p->value[lround(end.y) * p->width + lround(end.x)]))
            return 0;
    }
    return 1;
}

/* Whether a line runs along a wall, too close to be told from it. */
static int grazes(const plane *p, pixel at, pixel direction) {
    return !has_room(p, at, (pixel){direction.y, -direction.x}, 4) &&
           has_room(p, at, direction, 12);
}

/* Follows the field from the line's end, by the midpoint rule. Returns whether the line closed. */
static int extend(tracer *t, double sign) {
    pixel last = {0, 0};
    while (t->length < LONGEST) {
        const pixel from = t->line[t->length - 1];
        const pixel d = direction_at(t->plane, moved(from, direction_at(t->plane, from), sign / 2));
        const pixel to = moved(from, d, sign);
        if (claim_at(t, to) == NO_ENTRY || d.x * last.x + d.y * last.y < 0 ||
            meets_itself(t, from, to) || grazes(t->plane, to, d))
            return 0;
        t->line[t->length++] = to;
        if (t->length > 8 && distance(to, t->line[0]) < 1.5) {
            t->line[t->length++] = t->line[0];
            return 1;
        }
        last = d;
    }
    return 0;
}

static void reverse(tracer *t) {
    for (int i = 0, j = t->length - 1; i < j; i++, j--) {
        const pixel kept = t->line[i];
        t->line[i] = t->line[j];
        t->line[j] = kept;
    }
}

/* A line along an interface does not keep those on the other side from reaching it. */
static void claim_around(tracer *t, pixel centre) {
    const int owner = owner_at(t->plane, centre);
    for (int j = (int)centre.y - SPACING; j <= (int)centre.y + SPACING; j++) {
        for (int i = (int)centre.x - SPACING; i <= (int)centre.x + SPACING; i++) {
            const pixel at = {i, j};
            const double d = distance(at, centre);
            if (d > 0.9 * SPACING || !within(t->plane, at) || owner_at(t->plane, at) != owner)
                continue;
            unsigned char *claim = &t->claims[j * t->plane->width + i];
            *claim = d < CLOSEST || *claim == NO_ENTRY ? NO_ENTRY : NO_START;
        }
    }
}

static pixel on_canvas(const tracer *t, pixel at) {
    return (pixel){t->plane->area.left + at.x, t->plane->area.top + at.y};
}

static void stroke_line(const tracer *t) {
    for (int i = 1; i < t->length; i++)
        canvas_stroke(t->canvas, on_canvas(t, t->line[i - 1]), on_canvas(t, t->line[i]), 1.2);
    const pixel tip = on_canvas(t, t->line[t->length / 2 + 4]);
    const pixel base = on_canvas(t, t->line[t->length / 2 - 4]);
    const pixel across = {tip.y - base.y, base.x - tip.x};
    for (int i = -3; i <= 3; i++)
        canvas_stroke(t->canvas, tip, moved(base, across, i / 8.0), 1.2);
}

/* Draws the line through the seed if there is room for one, and returns whether there was. */
static int try_line(tracer *t, pixel seed) {
    if (claim_at(t, seed) != FREE)
        return 0;
    t->line[0] = seed;
    t->length = 1;
    const int closed = extend(t, -1);
    reverse(t);
    if (!closed)
        extend(t, 1);
    if (t->length < SHORTEST)
        return 0;
    stroke_line(t);
    t->line_count++;
    for (int i = 0; i < t->length; i += 3)
        claim_around(t, t->line[i]);

    /* From the middle outward, so that the next line is a long one. */
    for (int n = 0; n * SEED_EVERY < t->length - 4 && t->seed_count + 2 <= t->seed_room; n++) {
        const int i = t->length / 2 + (n % 2 ? n : -n) * SEED_EVERY / 2;
        const pixel across = {t->line[i].y - t->line[i - 1].y, t->line[i - 1].x - t->line[i].x};
        t->seeds[t->seed_count++] = moved(t->line[i], across, SPACING);
        t->seeds[t->seed_count++] = moved(t->line[i], across, -SPACING);
    }
    return 1;
}

/* Each line is followed by its mirror image in the axis, so that a symmetric field looks it. */
static void spread_from(tracer *t, pixel first) {
    const plane *p = t->plane;
    t->seeds[0] = first;
    t->seed_count = 1;
    for (int next = 0; next < t->seed_count; next++) {
        const pixel seed = t->seeds[next];
        const pixel image = p->sideways ? (pixel){seed.x, p->height - 1 - seed.y}
                                        : (pixel){p->width - 1 - seed.x, seed.y};
        if (distance(seed, image) > 2 * CLOSEST && try_line(t, seed))
            try_line(t, image);
    }
}

/* A line ends on a sheet, though the field beyond may point the same way. The pen finds the sheets'
 * pixels, and ink without opacity wipes the stencil again. */
static void claim_sheets(const tracer *t) {
    const plane *p = t->plane;
    canvas *c = t->canvas;
    stroke_thin_metal(c, p, 1.5);
    for (int j = 0; j < p->height; j++)
        for (int i = 0; i < p->width; i++)
            if (c->stencil[(p->area.top + j) * c->width + p->area.left + i])
                t->claims[j * p->width + i] = NO_ENTRY;
    canvas_ink(c, INK, 0);
}

int stroke_field_lines(canvas *c, const plane *p) {
    const int pixels = p->width * p->height, room = pixels / SEED_EVERY + 1;
    unsigned char *claims = calloc((size_t)pixels, 1);
    pixel *seeds = calloc((size_t)room, sizeof *seeds);
    tracer *t = calloc(1, sizeof *t);
    int count = -1;
    if (claims && seeds && t) {
        t->canvas = c;
        t->plane = p;
        t->claims = claims;
        t->seeds = seeds;
        t->seed_room = room;
        claim_sheets(t);
        const pixel centre = {(p->width - 1) / 2.0, (p->height - 1) / 2.0};
        spread_from(t, moved(centre, (pixel){!p->sideways, p->sideways}, SPACING / 2.0));
        for (int j = SPACING / 2; j < p->height; j += SEED_EVERY)
            for (int i = SPACING / 2; i < p->width; i += SEED_EVERY)
                spread_from(t, (pixel){i, j});
        count = t->line_count;
    }
    free(claims);
    free(seeds);
    free(t);
    return count;
}
