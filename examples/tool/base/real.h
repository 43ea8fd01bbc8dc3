/* Pi, and the tests of <math.h> in a form on which MinGW's -Wconversion does not warn. */
#ifndef TOOL_REAL_H
#define TOOL_REAL_H

#include <float.h>
#include <math.h>
#include <stdbool.h>

#define PI 3.14159265358979323846

static inline bool is_finite(double value) {
    return fabs(value) <= DBL_MAX;
}

static inline bool is_nan(double value) {
    return !(fabs(value) >= 0);
}

#endif
