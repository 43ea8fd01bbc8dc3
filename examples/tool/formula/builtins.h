/* The coordinates, constants and functions that every formula knows, whatever their capitals. */
#ifndef TOOL_BUILTINS_H
#define TOOL_BUILTINS_H

#include "../base/span.h"
#include "term.h"

typedef struct function {
    const char *name;
    double (*unary)(double);
    double (*binary)(double, double);
    /* The result's unit is this power of the arguments' unit. */
    double power;
    bool takes_units; /* or else pure numbers alone */
} function;

/* NULL if there is none of that name. */
const function *builtin_function(span name);

bool builtin_is_coordinate(span name);
bool builtin_exists(span name);

/* A coordinate or a constant; its node is 0 if there is none of that name. */
term builtin_variable(const formula *f, span name);

/* The nodes of cos(theta) and sin(theta), where theta is 0 on the axis. */
void builtin_direction(program *p, int *cosine, int *sine);

#endif
