/* The formulas of a problem file, read from lower-case text into a program. */
#ifndef TOOL_EXPRESSION_H
#define TOOL_EXPRESSION_H

#include "../base/span.h"
#include "program.h"

enum { MAX_DEPTH = 200 };

/* The node of the text's value, or 0 on a fault. */
int expression_parse(program *p, span text, fault *why);

/* The value of a text that must be a finite constant. */
bool expression_constant(span text, double *value, fault *why);

/* The nodes of cos(theta) and sin(theta), where theta is 0 on the axis. */
void expression_direction(program *p, int *cosine, int *sine);

#endif
