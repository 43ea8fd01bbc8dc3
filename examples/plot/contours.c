/* Level lines, by linear interpolation on the triangles between pixel centres. */
#include "axis.h"
#include "plane.h"

#include <math.h>

static void stroke_level(canvas *c, const pixel corner[3], const double value[3], double level) {
    pixel ends[2];
    int count = 0;
    for (int a = 0, b = 2; a < 3; b = a++) {
        if ((value[a] < level) == (value[b] < level))
            continue;
        const double t = (level - value[a]) / (value[b] - value[a]);
        ends[count++] = (pixel){corner[a].x + t * (corner[b].x - corner[a].x),
                                corner[a].y + t * (corner[b].y - corner[a].y)};
    }
    if (count == 2)
        canvas_stroke(c, ends[0], ends[1], 1.2);
}

/* The levels are first + n step, for n from 0 to count - 1. */
typedef struct levels {
    double first, step;
    int count;
} levels;

static void stroke_triangle(canvas *c, const pixel corner[3], const double value[3], levels all) {
    if (isnan(value[0] + value[1] + value[2]))
        return;
    const double least = fmin(fmin(value[0], value[1]), value[2]);
    const double greatest = fmax(fmax(value[0], value[1]), value[2]);
    if (greatest - least < 1e-5 * all.step) /* on a plateau, a level would trace the noise */
        return;
    const double start = fmin(fmax((least - all.first) / all.step, 0), all.count);
    for (int n = (int)start; n < all.count && all.first + n * all.step <= greatest; n++)
        stroke_level(c, corner, value, all.first + n * all.step);
}

/* Where a value jumps, all the levels between its two sides would pile up in one line. */
static int spans_interface(const plane *p, int index) {
    const int *above = p->owner + index, *below = above + p->width;
    const int may_jump = p->report && (p->panel->scalar || p->panel->quantity != PLOT_POTENTIAL);
    return may_jump && (above[1] != *above || below[0] != *above || below[1] != *above);
}

double stroke_contours(canvas *c, const plane *p, const double *values, double low, double high) {
    if (!(high - low > 1e-6 * fmax(-low, high)))
        return 0;

    /* A level at an end of the range is that of a wall, and would trace the noise beside it. */
    const double most = 4 + fmin(p->width, p->height) / 16, step = round_step((high - low) / most);
    const double first = ceil(low / step + 0.05), last = floor(high / step - 0.05);
    const levels all = {first * step, step, (int)(last - first) + 1};
    for (int j = 0; j + 1 < p->height; j++) {
        for (int i = 0; i + 1 < p->width; i++) {
            const double x = p->area.left + i, y = p->area.top + j;
            const double *above = values + j * p->width + i, *below = above + p->width;
            const pixel corner[4] = {{x, y}, {x + 1, y}, {x, y + 1}, {x + 1, y + 1}};
            const double value[4] = {above[0], above[1], below[0], below[1]};
            if (values != p->potential && spans_interface(p, j * p->width + i))
                continue;
            stroke_triangle(c, corner, value, all);
            stroke_triangle(c, corner + 1, value + 1, all);
        }
    }
    return step;
}
