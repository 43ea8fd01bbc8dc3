/* What a file gives its formulas: its unit of length, and the names of its "let" lines. */
#ifndef TOOL_SCOPE_H
#define TOOL_SCOPE_H

#include "../base/fault.h"
#include "../base/list.h"
#include "../base/span.h"
#include "../units/dimension.h"

#include "axiscm.h"

enum { MAX_PARAMETERS = 1000, MAX_NAME_LENGTH = 40 };

typedef struct constant {
    double value;
    dimension dimension;
} constant;

/* Capitals matter in its name, so R can be a radius while r is the coordinate. */
typedef struct parameter {
    char name[MAX_NAME_LENGTH + 1];
    int line;
    bool defined;    /* its line has been read */
    bool overridden; /* by the command line */
    constant constant;
} parameter;

/* A zeroed scope has no units and no names; free(parameters.items) ends it. */
typedef struct scope {
    axiscm_units units;
    list parameters;
} scope;

/* Announces the name that why->line will define. */
bool scope_declare(scope *names, span name, fault *why);

/* NULL if no line of the file defines that name. */
parameter *scope_find(const scope *names, span name);

/* The same, whatever the capitals. */
const parameter *scope_find_similar(const scope *names, span name);

/* The value as a bare number, whose unit goes to unit_name[UNIT_SIZE] unless that is NULL. */
double scope_bare_value(const scope *names, const parameter *p, char *unit_name);

#endif
