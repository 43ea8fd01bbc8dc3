/* From values to colours. */
#include "plane.h"

#include <math.h>
#include <stdlib.h>

void value_range(const plane *p, const double *values, double *low, double *high) {
    *low = INFINITY;
    *high = -INFINITY;
    for (int i = 0; i < p->width * p->height; i++) {
        *low = values[i] < *low ? values[i] : *low;
        *high = values[i] > *high ? values[i] : *high;
    }
}

static int ascending(const void *a, const void *b) {
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

/* The outline of a material hides such a pixel, and all of a thin shield, whose field is huge. */
static int is_by_interface(const plane *p, int index) {
    enum { REACH = 3 };
    const int offsets[] = {-REACH, REACH, -REACH * p->width, REACH * p->width};
    for (int i = 0; i < 4 && p->report; i++) {
        const int other = index + offsets[i];
        if (other >= 0 && other < p->width * p->height && p->owner[other] != METAL &&
            p->owner[other] != p->owner[index])
            return 1;
    }
    return 0;
}

/* The peak at an edge is as high as the nearest pixel makes it, and would leave the rest of the
 * picture in one colour. So an end of the range gives up the last 0.3 % of the area, if that
 * shortens the range by much and yet leaves something of it. */
static const char *cut_peaks(shades *s, const plane *p) {
    enum { STRIDE = 11 };
    const int pixels = p->width * p->height;
    double *sorted = calloc((size_t)pixels / STRIDE + 1, sizeof *sorted);
    size_t count = 0;
    if (!sorted)
        return PLOT_NO_MEMORY;
    for (int i = 0; i < pixels; i += STRIDE)
        if (!isnan(p->value[i]) && !is_by_interface(p, i))
            sorted[count++] = p->value[i];
    if (count > 0) {
        qsort(sorted, count, sizeof *sorted, ascending);
        const double low = sorted[count * 3 / 1000], high = sorted[count - 1 - count * 3 / 1000];
        const double bulk = high - low;
        if (bulk > 1e-4 * (s->high - s->low)) {
            s->low = low - s->low > 0.15 * bulk ? low : s->low;
            s->high = s->high - high > 0.15 * bulk ? high : s->high;
        }
    }
    free(sorted);
    return NULL;
}

static const char *choose_range(shades *s, const plane *p) {
    const plot_panel *panel = p->panel;
    const int is_potential = !panel->scalar && panel->quantity == PLOT_POTENTIAL;
    const char *failure = is_potential ? NULL : cut_peaks(s, p);

    /* A range that nearly starts at zero does, and so does one with nothing but noise in it. */
    const double size = fmax(-s->low, s->high);
    if (s->low > -1e-3 * size && (s->low < 0.3 * size || s->high - s->low < 1e-3 * size))
        s->low = 0;
    else if (s->high < 1e-3 * size && (s->high > -0.3 * size || s->high - s->low < 1e-3 * size))
        s->high = 0;

    /* A component that vanishes is shown as zero, not as its rounding errors. */
    const double noise = panel->scalar || is_potential
                             ? 0
                             : 1e-9 * p->report->rms * factor_or_one(panel->field_factor);
    if (size <= fmax(noise, 1e-300)) {
        s->high = noise > 0 ? 1e3 * noise : 1;
        s->low = !panel->scalar && panel->quantity == PLOT_MAGNITUDE ? 0 : -s->high;
    }
    return failure;
}

const char *shades_make(shades *s, const plane *p) {
    double least, greatest;
    value_range(p, p->value, &least, &greatest);
    if (!isfinite(greatest - least))
        return "the plane has no value to show";
    const int given = p->panel->low < p->panel->high;
    s->low = given ? p->panel->low : least;
    s->high = given ? p->panel->high : greatest;
    const char *failure = given ? NULL : choose_range(s, p);
    s->clipped_low = least < s->low - 2e-3 * (s->high - s->low);
    s->clipped_high = greatest > s->high + 2e-3 * (s->high - s->low);
    s->diverging = fmin(-s->low, s->high) > 0.02 * (s->high - s->low);
    for (int i = 0; i < SHADE_COUNT; i++)
        s->table[i] =
            (s->diverging ? colour_diverging : colour_sequential)(i / (SHADE_COUNT - 1.0));
    return failure;
}

/* A diverging map has zero in its middle and one scale for both signs. */
colour shade_of(const shades *s, double value) {
    value = fmin(fmax(value, s->low), s->high);
    const double t = s->diverging ? 0.5 + 0.5 * value / fmax(-s->low, s->high)
                                  : (value - s->low) / (s->high - s->low);
    return s->table[lround(t * (SHADE_COUNT - 1))];
}
