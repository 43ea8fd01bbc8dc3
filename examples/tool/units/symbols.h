/* The symbols of units, such as kV and mm. Capitals matter: mV is not MV. */
#ifndef TOOL_SYMBOLS_H
#define TOOL_SYMBOLS_H

#include "../base/fault.h"
#include "../base/span.h"
#include "dimension.h"

#include "axiscm.h"

typedef struct unit {
    double size; /* in SI */
    dimension dimension;
} unit;

/* A symbol may have a prefix before it, and 2 or 3 after it for a power. `found` may be NULL. */
bool unit_find(span symbol, unit *found);
bool unit_is_length(span symbol);

/* Whether it would be a symbol, with other capitals if need be. */
bool unit_resembles(span symbol);

/* The unit that a "units" line names. */
bool unit_choose_length(span word, axiscm_units *units, fault *why);

/* The prefix, such as "k", with which a positive value in SI is from 1 to 1000, and its size. */
const char *unit_prefix_for(double value, double *size);

#endif
