#include "canvas.h"

#include <math.h>
#include <stdlib.h>

/* Levels of coverage: enough for smooth edges, and few enough to compress well. */
enum { COVERED = 12 };

static box nowhere(const canvas *c) {
    return (box){c->width, c->height, 0, 0};
}

static int clamp(double x, int limit) {
    return (int)fmin(fmax(x, 0), limit);
}

int canvas_make(canvas *c, int width, int height) {
    const size_t count = (size_t)width * (size_t)height;
    *c = (canvas){width,
                  height,
                  calloc(count, sizeof(colour)),
                  calloc(count, 1),
                  {0, 0, 0, 0},
                  {0, 0, width, height}};
    if (!c->pixels || !c->stencil)
        return 0;
    c->touched = nowhere(c);
    canvas_fill(c, (box){0, 0, width, height}, PAPER);
    return 1;
}

void canvas_free(canvas *c) {
    free(c->pixels);
    free(c->stencil);
    *c = (canvas){0};
}

void canvas_fill(canvas *c, box area, colour paint) {
    const int left = clamp(area.left, c->width), right = clamp(area.right, c->width);
    for (int j = clamp(area.top, c->height); j < clamp(area.bottom, c->height); j++)
        for (int i = left; i < right; i++)
            c->pixels[j * c->width + i] = paint;
}

void canvas_frame(canvas *c, box area, colour paint) {
    const int left = area.left - 1, top = area.top - 1;
    canvas_fill(c, (box){left, top, area.right, area.top}, paint);
    canvas_fill(c, (box){left, top, area.left, area.bottom}, paint);
    canvas_fill(c, (box){left, area.bottom, area.right, area.bottom + 1}, paint);
    canvas_fill(c, (box){area.right, top, area.right + 1, area.bottom + 1}, paint);
}

void canvas_paste(canvas *c, const canvas *part, int left, int top) {
    for (int j = 0; j < part->height; j++)
        for (int i = 0; i < part->width; i++)
            c->pixels[(top + j) * c->width + left + i] = part->pixels[j * part->width + i];
}

/* A pixel's coverage falls from 1 to 0 as its centre crosses the last pixel's width of the pen. */
static void stroke_piece(canvas *c, pixel a, pixel b, double width) {
    const double reach = width / 2 + 0.5, dx = b.x - a.x, dy = b.y - a.y;
    const double length2 = dx * dx + dy * dy + 1e-12;
    const box area = {
        clamp(fmin(a.x, b.x) - reach + 1, c->width), clamp(fmin(a.y, b.y) - reach + 1, c->height),
        clamp(fmax(a.x, b.x) + reach + 1, c->width), clamp(fmax(a.y, b.y) + reach + 1, c->height)};
    for (int j = area.top; j < area.bottom; j++) {
        for (int i = area.left; i < area.right; i++) {
            const double t = fmin(fmax(((i - a.x) * dx + (j - a.y) * dy) / length2, 0), 1);
            const double x = a.x + t * dx - i, y = a.y + t * dy - j;
            const int cover = clamp(COVERED * (reach - sqrt(x * x + y * y)) + 0.5, COVERED);
            if (cover > c->stencil[j * c->width + i])
                c->stencil[j * c->width + i] = (unsigned char)cover;
        }
    }
    box *all = &c->touched;
    all->left = area.left < all->left ? area.left : all->left;
    all->top = area.top < all->top ? area.top : all->top;
    all->right = area.right > all->right ? area.right : all->right;
    all->bottom = area.bottom > all->bottom ? area.bottom : all->bottom;
}

void canvas_stroke(canvas *c, pixel from, pixel to, double width) {
    const double length = hypot(to.x - from.x, to.y - from.y);
    if (!isfinite(length))
        return;
    const int pieces = 1 + clamp(length / 12, 1000); /* a short piece has a small box */
    for (int i = 0; i < pieces; i++)
        stroke_piece(c, part_way(from, to, (double)i / pieces),
                     part_way(from, to, (i + 1.0) / pieces), width);
}

void canvas_dashes(canvas *c, pixel from, pixel to, double width, double period,
                   double *travelled) {
    const double length = hypot(to.x - from.x, to.y - from.y);
    if (period == 0 || length == 0) {
        canvas_stroke(c, from, to, width);
        return;
    }
    const double phase = fmod(*travelled, period);
    for (int i = 0; i * period - phase < length; i++) {
        const double start = i * period - phase, end = start + 0.65 * period - width;
        if (end > 0)
            canvas_stroke(c, part_way(from, to, fmax(start / length, 0)),
                          part_way(from, to, fmin(end / length, 1)), width);
    }
    *travelled += length;
}

static colour blend(colour under, colour over, double share) {
    if (over == CONTRAST)
        over = 3 * (under >> 16) + 6 * (under >> 8 & 255) + (under & 255) > 1800 ? INK : PAPER;
    colour mixed = 0;
    for (int shift = 0; shift < 24; shift += 8)
        mixed |=
            (colour)lround((1 - share) * (under >> shift & 255) + share * (over >> shift & 255))
            << shift;
    return mixed;
}

static int holds(box area, int i, int j) {
    return i >= area.left && i < area.right && j >= area.top && j < area.bottom;
}

void canvas_ink(canvas *c, colour ink, double opacity) {
    for (int j = c->touched.top; j < c->touched.bottom; j++) {
        for (int i = c->touched.left; i < c->touched.right; i++) {
            const int at = j * c->width + i;
            if (c->stencil[at] && holds(c->clip, i, j))
                c->pixels[at] = blend(c->pixels[at], ink, opacity * c->stencil[at] / COVERED);
            c->stencil[at] = 0;
        }
    }
    c->touched = nowhere(c);
}
