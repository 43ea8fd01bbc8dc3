/* Scales with round ticks. */
#ifndef PLOT_AXIS_H
#define PLOT_AXIS_H

#include "canvas.h"

#include <stddef.h>

enum { TICK_TEXT = 13, LABEL_TEXT = 15, TITLE_TEXT = 19 };

typedef enum axis_side { AXIS_BELOW, AXIS_LEFT, AXIS_RIGHT } axis_side;

typedef struct axis {
    double low, high; /* the values at its ends; on a logarithmic axis, their logarithms */
    double from, to;  /* and the pixels there */
    axis_side side;
    int logarithmic;
    int power; /* ticks are labelled in units of 10^power */
} axis;

double axis_pixel(const axis *a, double value);

/* Draws the ticks and their numbers outside `frame`. With `grid`, also rules lines across it. */
void axis_draw(canvas *c, const axis *a, box frame, int grid);

/* How far from the frame that reaches. */
int axis_depth(const axis *a);

/* The least of 1, 2 and 5 times a power of ten that is not below x. */
double round_step(double x);

/* The multiple of 3 that, as an axis's power, keeps the numbers short over such a range. */
int power_for(double range);

/* Writes the unit times 10^power, as "kV/m" or "10³ gauss"; it is empty if both are. */
void scaled_unit(char *text, size_t size, const char *unit, int power);

/* Writes "name (unit)" with the unit so scaled. */
void axis_label(char *text, size_t size, const char *name, const char *unit, int power);

/* Whether a unit such as "V" can become "kV". */
int takes_prefix(const char *unit);

#endif
