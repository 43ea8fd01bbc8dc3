/* The kinds of quantity in a problem and its results, and their units.
 *
 * The library's equations carry no units. For a file that has them, the library gets lengths in the
 * file's unit, so that its messages quote them as they were written, and u in V/m or T. Everything
 * else follows from those two. */
#ifndef TOOL_QUANTITY_H
#define TOOL_QUANTITY_H

#include "dimension.h"

#include "axiscm.h"

typedef enum quantity {
    NUMBER,
    LENGTH,
    VOLUME,
    POTENTIAL,
    CHARGE,
    CURRENT,
    FLUX,
    CAPACITANCE,
    INDUCTANCE,
    CHARGE_DENSITY,
    CURRENT_DENSITY,
    E_FIELD,
    B_FIELD,
    E_SLOPE, /* div and curl */
    B_SLOPE,
    E_ENERGY,
    B_ENERGY,
    E_FORCE,
    B_FORCE,
    D_FIELD,
    H_FIELD,
    QUANTITY_COUNT
} quantity;

/* What plays each part in an electric or a magnetic field. */
typedef struct field_quantities {
    const char *symbol, *conductor;
    quantity field, slope, energy;
    quantity drive, response, matrix; /* of conductors: response = matrix times drive */
    quantity particle, force;
    const char *partner_symbol, *constant; /* D or H, and what a material has */
    quantity partner;
} field_quantities;

const field_quantities *quantities_of(axiscm_kind kind);

/* Such as "charge density", and "C/m^3". A file without units has the symbol "". */
const char *quantity_name(quantity q);
const char *quantity_symbol(quantity q, axiscm_units units);
dimension quantity_dimension(quantity q);

/* What the library's 1 is to the user: in SI, but for a length. Without units it is 1. */
double quantity_scale(quantity q, axiscm_units units);

/* The same for u times any power of length. */
double length_scale(double power, axiscm_units units);

/* Writes the unit of a bare number of this dimension, such as "mm^2" or "V/m", and returns what a
 * value as it is held must be multiplied by to be in that unit. `text` may be NULL. */
enum { UNIT_SIZE = 100 };
double bare_unit(dimension d, axiscm_units units, char *text);

#endif
