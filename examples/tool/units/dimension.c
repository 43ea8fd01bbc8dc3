#include "dimension.h"

#include <math.h>

/* Roots make fractions of the powers, and thirds are not exact. */
static const double slack = 1e-9;

static bool is_zero(double power) {
    return fabs(power) < slack;
}

bool dimension_is_electrical(dimension d) {
    return !is_zero(d.volt) || !is_zero(d.ampere) || !is_zero(d.second);
}

bool dimension_is_bare(dimension d) {
    return !dimension_is_electrical(d) && d.least < slack && d.most > -slack;
}

dimension dimension_product(dimension a, dimension b) {
    return (dimension){a.least + b.least,   a.most + b.most, a.volt + b.volt, a.ampere + b.ampere,
                       a.second + b.second, a.eps0 + b.eps0, a.mu0 + b.mu0};
}

/* A bare number stays bare, even to an infinite power. */
static double times(double power, double exponent) {
    return power == 0 ? 0 : power * exponent;
}

dimension dimension_power(dimension d, double exponent) {
    return (dimension){times(exponent < 0 ? d.most : d.least, exponent),
                       times(exponent < 0 ? d.least : d.most, exponent),
                       times(d.volt, exponent),
                       times(d.ampere, exponent),
                       times(d.second, exponent),
                       times(d.eps0, exponent),
                       times(d.mu0, exponent)};
}

dimension dimension_with_constants(dimension d) {
    const double both = d.eps0 + d.mu0;
    return (dimension){.least = d.least - both,
                       .most = d.most - both,
                       .volt = d.volt - d.eps0 + d.mu0,
                       .ampere = d.ampere + d.eps0 - d.mu0,
                       .second = d.second + both};
}

bool dimension_agree(dimension a, dimension b, dimension *both) {
    *both = a;
    both->least = fmax(a.least, b.least);
    both->most = fmin(a.most, b.most);
    return !dimension_is_electrical(dimension_product(a, dimension_power(b, -1))) &&
           both->least < both->most + slack;
}
