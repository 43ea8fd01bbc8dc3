/* Curves of the meridian on the canvas: in straight pieces, cut to the picture, stroked or filled.
 */
#include "plane.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_PIECES = 4096, CIRCLE_PIECES = 240, TESTED_LENGTH = 3 };

static const double most_sag = 0.05; /* of an arc from its pieces, in pixels */

double crossing_radius(axiscm_segment segment, double z) {
    if (segment.z0 == segment.z1 || z < fmin(segment.z0, segment.z1) ||
        z > fmax(segment.z0, segment.z1))
        return NAN;
    return segment.r0 + (z - segment.z0) / (segment.z1 - segment.z0) * (segment.r1 - segment.r0);
}

/* The ends are kept to the bit, so that a polygon stays closed. */
axiscm_segment curve_piece(const axiscm_curve *curve, int i, int count) {
    double from[2] = {curve->segment.r0, curve->segment.z0};
    double to[2] = {curve->segment.r1, curve->segment.z1};
    if (i > 0)
        axiscm_curve_point(curve, (double)i / count, from);
    if (i + 1 < count)
        axiscm_curve_point(curve, (i + 1.0) / count, to);
    return (axiscm_segment){from[0], from[1], to[0], to[1]};
}

/* A piece that turns by a sags by R a^2 / 8. */
static int piece_count(const plane *p, const axiscm_curve *curve) {
    if (curve->turn == 0)
        return 1;
    const axiscm_segment ends = curve->segment;
    const double scale =
        fmax(p->width, p->height) / fmin(p->high[0] - p->low[0], p->high[1] - p->low[1]);
    const double radius =
        scale * hypot(ends.r1 - ends.r0, ends.z1 - ends.z0) / fabs(2 * sin(curve->turn / 2));
    return 2 + (int)fmin(fabs(curve->turn) * sqrt(radius / (8 * most_sag)), MOST_PIECES);
}

/* ---- Strokes */

/* Narrows the range of t to where from + t (to - from) lies between low and high. */
static void clip_range(double from, double to, double low, double high, double range[2]) {
    if (from == to) {
        range[1] = from < low || from > high ? -1 : range[1];
        return;
    }
    const double a = (low - from) / (to - from), b = (high - from) / (to - from);
    range[0] = fmax(range[0], fmin(a, b));
    range[1] = fmin(range[1], fmax(a, b));
}

static int stroke_where_shown(pen *n, pixel from, pixel to) {
    const double length = hypot(to.x - from.x, to.y - from.y);
    const int count = 1 + (int)(length / TESTED_LENGTH);
    const pixel normal = {(to.y - from.y) / length, (from.x - to.x) / length};
    int drawn = 0;
    for (int i = 0; i < count && length > 0; i++) {
        const pixel middle = part_way(from, to, (i + 0.5) / count);
        if (!n->shows(n->plane,
                      (pixel){middle.x - n->plane->area.left, middle.y - n->plane->area.top},
                      normal))
            continue;
        canvas_dashes(n->canvas, part_way(from, to, (double)i / count),
                      part_way(from, to, (i + 1.0) / count), n->width, n->period, &n->travelled);
        drawn = 1;
    }
    return drawn;
}

static int stroke_clipped(pen *n, pixel from, pixel to) {
    const box area = n->plane->area;
    double range[2] = {0, 1};
    clip_range(from.x, to.x, area.left - 1, area.right, range);
    clip_range(from.y, to.y, area.top - 1, area.bottom, range);
    const pixel a = part_way(from, to, range[0]), b = part_way(from, to, range[1]);
    if (range[0] > range[1] || !isfinite(a.x + a.y + b.x + b.y))
        return 0;
    if (n->shows)
        return stroke_where_shown(n, a, b);
    canvas_dashes(n->canvas, a, b, n->width, n->period, &n->travelled);
    return 1;
}

static int stroke_circle(pen *n, double radius) {
    pixel last = plane_pixel(n->plane, radius, 0);
    int drawn = 0;
    for (int i = 1; i <= CIRCLE_PIECES; i++) {
        const double angle = 2 * PLOT_PI * i / CIRCLE_PIECES;
        const pixel next = plane_pixel(n->plane, radius * cos(angle), radius * sin(angle));
        drawn |= stroke_clipped(n, last, next);
        last = next;
    }
    return drawn;
}

/* What lies beyond the axis, or in the core that is left out, is not there. */
static int stroke_piece(pen *n, axiscm_segment piece, double sign) {
    const plane *p = n->plane;
    if (p->panel->across) {
        const double radius = crossing_radius(piece, p->panel->z);
        return radius > 0 && stroke_circle(n, radius);
    }
    const pixel from = plane_pixel(p, sign * (piece.r0 - p->gap), piece.z0);
    const pixel to = plane_pixel(p, sign * (piece.r1 - p->gap), piece.z1);
    double range[2] = {0, 1};
    clip_range(piece.r0, piece.r1, p->gap, INFINITY, range);
    return range[0] <= range[1] &&
           stroke_clipped(n, part_way(from, to, range[0]), part_way(from, to, range[1]));
}

int stroke_curve(pen *n, axiscm_curve curve) {
    const int count = piece_count(n->plane, &curve);
    int drawn = 0;
    for (int sign = n->plane->folded ? -1 : 1; sign <= 1; sign += 2) {
        n->travelled = 0;
        for (int i = 0; i < count; i++)
            drawn |= stroke_piece(n, curve_piece(&curve, i, count), sign);
    }
    return drawn;
}

/* ---- Filling */

typedef struct crossings {
    double *radii; /* at which a shape's sides pass one height */
    int count;
} crossings;

static axiscm_segment *pieces_of(const plane *p, shape s, int *count) {
    size_t total = 1;
    for (int i = 0; i < s.count; i++)
        total += (size_t)piece_count(p, &s.curves[i]);
    axiscm_segment *pieces = total < INT32_MAX ? calloc(total, sizeof *pieces) : NULL;
    *count = 0;
    for (int i = 0; pieces && i < s.count; i++)
        for (int j = 0, n = piece_count(p, &s.curves[i]); j < n; j++)
            pieces[(*count)++] = curve_piece(&s.curves[i], j, n);
    return pieces;
}

/* One row of pixels, or one column if the body lies on its side. */
static void fill_line(plane *p, int line, crossings found, int owner) {
    for (int k = 0; found.count && k < (p->sideways ? p->height : p->width); k++) {
        const int i = p->sideways ? line : k, j = p->sideways ? k : line;
        const double r = plane_spot(p, i, j).r;
        int odd = 0;
        for (int n = 0; n < found.count; n++)
            odd ^= found.radii[n] > r;
        if (odd && (owner < 0 || p->owner[j * p->width + i] != METAL))
            p->owner[j * p->width + i] = owner;
    }
}

int fill_shape(plane *p, shape s, int owner) {
    int count = 0;
    axiscm_segment *pieces = pieces_of(p, s, &count);
    crossings found = {calloc((size_t)count + 1, sizeof *found.radii), 0};
    const int enough = pieces && found.radii;
    for (int line = 0; enough && line < (p->sideways ? p->width : p->height); line++) {
        const double z = plane_spot(p, line, line).x[2];
        found.count = 0;
        for (int i = 0; i < count; i++)
            if ((pieces[i].z0 > z) != (pieces[i].z1 > z))
                found.radii[found.count++] = crossing_radius(pieces[i], z);
        fill_line(p, line, found, owner);
    }
    free(pieces);
    free(found.radii);
    return enough;
}
