/* The formulas of a problem file, read into a program. */
#ifndef TOOL_EXPRESSION_H
#define TOOL_EXPRESSION_H

#include "../units/quantity.h"
#include "program.h"
#include "scope.h"

enum { MAX_DEPTH = 200 };

/* The node of the text's value, as the library takes that quantity; or 0 on a fault. */
int expression_parse(program *p, const scope *names, span text, quantity wanted, fault *why);

/* The same for a text that must be a finite constant. */
bool expression_constant(const scope *names, span text, quantity wanted, double *value, fault *why);

/* A finite constant with whatever unit it has. */
bool expression_any_constant(const scope *names, span text, constant *result, fault *why);

#endif
