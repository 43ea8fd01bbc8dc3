#include "axis.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TICK_LENGTH = 6, TICK_GAP = 11, MOST_TICKS = 64, NUMBER_SIZE = 64 };

double round_step(double x) {
    const double decade = pow(10, floor(log10(x)));
    const double steps[] = {1, 2, 5};
    for (int i = 0; i < 3; i++)
        if (x <= steps[i] * decade * (1 + 1e-9))
            return steps[i] * decade;
    return 10 * decade;
}

int power_for(double range) {
    const int is_plain = (range >= 0.5 && range < 2000) || !(range > 0 && isfinite(range));
    return is_plain ? 0 : 3 * (int)floor(log10(range / 2) / 3);
}

static void power_of_ten(char text[NUMBER_SIZE], int power) {
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    const int n = abs(power);
    snprintf(text, NUMBER_SIZE, "10%s%s%s%s", power < 0 ? "⁻" : "",
             n >= 100 ? raised[n / 100 % 10] : "", n >= 10 ? raised[n / 10 % 10] : "",
             raised[n % 10]);
}

int takes_prefix(const char *unit) {
    static const char *const units[] = {"m", "V", "T", "A/m"};
    for (size_t i = 0; i < sizeof units / sizeof *units; i++)
        if (strcmp(unit, units[i]) == 0)
            return 1;
    return strncmp(unit, "V/", 2) == 0;
}

void scaled_unit(char *text, size_t size, const char *unit, int power) {
    static const char *const prefixes[] = {"p", "n", "μ", "m", "", "k", "M", "G", "T"};
    char factor[NUMBER_SIZE];
    power_of_ten(factor, power);
    if (!unit || !*unit)
        snprintf(text, size, "%s%s", power ? "×" : "", power ? factor : "");
    else if (power == 0 || (takes_prefix(unit) && abs(power) <= 12))
        snprintf(text, size, "%s%s", prefixes[power / 3 + 4], unit);
    else
        snprintf(text, size, "%s %s", factor, unit);
}

void axis_label(char *text, size_t size, const char *name, const char *unit, int power) {
    char scaled[2 * NUMBER_SIZE];
    scaled_unit(scaled, sizeof scaled, unit, power);
    snprintf(text, size, *scaled ? "%s (%s)" : "%s%s", name ? name : "", scaled);
}

double axis_pixel(const axis *a, double value) {
    return a->from + (value - a->low) / (a->high - a->low) * (a->to - a->from);
}

/* A logarithmic axis of little more than a decade has numbers at 1, 2 and 5 too. */
static int is_short(const axis *a) {
    return a->logarithmic && a->high - a->low < 2 && fabs(a->low) < 4;
}

static void tick_text(char text[NUMBER_SIZE], const axis *a, double value, double step) {
    if (is_short(a)) {
        snprintf(text, NUMBER_SIZE, "%g", pow(10, value));
    } else if (a->logarithmic) {
        power_of_ten(text, (int)lround(value));
    } else {
        const int decimals = (int)fmax(a->power - floor(log10(step) + 1e-9), 0);
        snprintf(text, NUMBER_SIZE, "%s%.*f", value < 0 ? "−" : "", value == 0 ? 0 : decimals,
                 fabs(value) / pow(10, a->power));
    }
}

static double widest_text(const axis *a, double step) {
    char first[NUMBER_SIZE], last[NUMBER_SIZE];
    tick_text(first, a, ceil(a->low / step - 1e-6) * step, step);
    tick_text(last, a, floor(a->high / step + 1e-6) * step, step);
    return fmax(text_width(first, TICK_TEXT), text_width(last, TICK_TEXT));
}

/* Ticks stand at the multiples of this. */
static double axis_step(const axis *a) {
    const double per_pixel = (a->high - a->low) / fabs(a->to - a->from);
    const double least_gap[] = {[AXIS_BELOW] = 56, [AXIS_LEFT] = 56, [AXIS_RIGHT] = 40};
    double step = round_step(per_pixel * least_gap[a->side]);
    if (a->side == AXIS_BELOW)
        step = fmax(step, round_step(per_pixel * (widest_text(a, step) + 24)));
    return a->logarithmic ? fmax(step, 1) : step;
}

int axis_depth(const axis *a) {
    if (a->side == AXIS_BELOW)
        return TICK_GAP + TICK_TEXT + 4;
    return TICK_GAP + (int)widest_text(a, axis_step(a)) + 2 * TICK_TEXT * is_short(a);
}

static void draw_tick(canvas *c, const axis *a, box frame, double value, int numbered, int grid) {
    const double slack = 1e-6 * (a->high - a->low);
    if (value < a->low - slack || value > a->high + slack)
        return;
    const int at = (int)lround(axis_pixel(a, value));
    const int length = numbered ? TICK_LENGTH : TICK_LENGTH / 2 + 1;
    box tick = {frame.right, at, frame.right + length, at + 1};
    box rule = {frame.left, at, frame.right, at + 1};
    pixel anchor = {frame.right + TICK_GAP, at};
    text_style style = {.size = TICK_TEXT};
    if (a->side == AXIS_LEFT) {
        tick = (box){frame.left - length, at, frame.left, at + 1};
        anchor.x = frame.left - TICK_GAP;
        style.align = 1;
    } else if (a->side == AXIS_BELOW) {
        tick = (box){at, frame.bottom, at + 1, frame.bottom + length};
        rule = (box){at, frame.top, at + 1, frame.bottom};
        anchor = (pixel){at, frame.bottom + TICK_GAP + 3 + TICK_TEXT / 2.0};
        style.align = 0.5;
    }
    canvas_fill(c, tick, FAINT_INK);
    if (!numbered)
        return;
    char text[NUMBER_SIZE];
    tick_text(text, a, value, axis_step(a));
    canvas_text(c, anchor, text, style);
    if (grid)
        canvas_fill(c, rule, GRID);
}

void axis_draw(canvas *c, const axis *a, box frame, int grid) {
    const double step = axis_step(a), first = floor(a->low / step);
    for (int i = 0; i < MOST_TICKS; i++) {
        const double value = (first + i) * step;
        draw_tick(c, a, frame, value, 1, grid);
        for (int m = 2; m < 10 && a->logarithmic && step == 1; m++)
            draw_tick(c, a, frame, value + log10(m), is_short(a) && (m == 2 || m == 5), grid);
    }
}
