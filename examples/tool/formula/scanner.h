/* The signs, numbers and names of a formula, one at a time. */
#ifndef TOOL_SCANNER_H
#define TOOL_SCANNER_H

#include "../base/fault.h"
#include "../base/span.h"

typedef struct scanner {
    const char *begin, *at, *end;
    fault *why;
} scanner;

/* Each of these first passes over blanks. */

/* The next character, or 0 at the end. */
char scan_peek(scanner *in);

/* Passes over a sign of one or two characters, if it is next. */
bool scan_accept(scanner *in, const char *symbol);

/* The name that is next, without passing over it; empty if there is none. */
span scan_peek_name(scanner *in);

bool scan_at_number(scanner *in);
bool scan_number(scanner *in, double *value);

/* Refuses whatever is next. */
bool scan_expected(scanner *in, const char *what);

#endif
