/* Small sums, and the tests of <math.h> in a form on which MinGW's -Wconversion does not warn. */
#ifndef TOOL_REAL_H
#define TOOL_REAL_H

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#define PI 3.14159265358979323846

static inline bool is_finite(double value) {
    return fabs(value) <= DBL_MAX;
}

static inline bool is_nan(double value) {
    return !(fabs(value) >= 0);
}

/* Positive if the points (r, z) turn counter-clockwise. */
static inline double triangle_area(const double *a, const double *b, const double *c) {
    return ((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) / 2;
}

static inline double magnitude(const double u[3]) {
    return hypot(hypot(u[0], u[1]), u[2]);
}

/* Rounded to 15 digits, which undoes the rounding of a change of units: 0.025, not 0.0249999... */
static inline double tidy(double value) {
    char text[32];
    snprintf(text, sizeof text, "%.15g", value);
    return strtod(text, NULL);
}

#endif
