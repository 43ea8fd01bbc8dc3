/* The powers of the base units in a value.
 *
 * A value with a unit is held in the file's unit of length, and in volts, amperes and seconds. A
 * number without one is bare: it is in whatever unit its place calls for. */
#ifndef TOOL_DIMENSION_H
#define TOOL_DIMENSION_H

#include <stdbool.h>
#include <stddef.h>

/* Zeroed, it is a bare number's. */
typedef struct dimension {
    /* The power of length lies between these. A coordinate has 0 and 1, since it is a bare number
     * in "5 kV * z/20" and a length in "5 kV/mm * z". */
    double least, most;
    double volt, ampere, second;
    /* The powers of these constants. They are bare numbers in SI, as in "1e-6/eps0", until they
     * meet an electrical unit, as in "1 nC/eps0". */
    double eps0, mu0;
} dimension;

bool dimension_is_electrical(dimension d);
bool dimension_is_bare(dimension d);

dimension dimension_product(dimension a, dimension b);
dimension dimension_power(dimension d, double exponent);

/* Gives eps0 and mu0 their units, F/m and H/m. */
dimension dimension_with_constants(dimension d);

/* Whether the two can be one and the same; *both is then that. */
bool dimension_agree(dimension a, dimension b, dimension *both);

#endif
