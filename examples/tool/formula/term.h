/* Arithmetic on the nodes of a program, which keeps track of their units. */
#ifndef TOOL_TERM_H
#define TOOL_TERM_H

#include "../base/span.h"
#include "../units/quantity.h"
#include "program.h"

/* The node is 0 after a fault, whose cause is in `why` or in the program. */
typedef struct term {
    int node;
    dimension dimension;
} term;

/* What terms are built in. */
typedef struct formula {
    program *program;
    axiscm_units units;
    span text; /* for messages */
    fault *why;
} formula;

term term_arithmetic(const formula *f, operation op, term a, term b);
term term_scale(const formula *f, term a, double factor);
term term_power(const formula *f, term base, term exponent);

/* Gives two terms one unit, as for a sum: a bare one takes the other's. */
bool terms_match(const formula *f, term *a, term *b);

/* Refuses a term with a unit, as `what`, such as "an exponent". */
bool term_check_bare(const formula *f, term a, const char *what);

/* The node of a term as the library takes this quantity, or 0 if it is of another kind. */
int term_convert(const formula *f, term a, quantity wanted);

#endif
