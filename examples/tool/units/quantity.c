#include "quantity.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* In the library each is u times a power of length, but for the factor `constant`. */
static const struct {
    const char *name, *symbol;
    double metre, volt, ampere, second;
    double length_power, constant;
} quantities[QUANTITY_COUNT] = {
    [NUMBER] = {"pure number", "", 0, 0, 0, 0, 0, 1},
    [LENGTH] = {"length", "m", 1, 0, 0, 0, 0, 1},
    [VOLUME] = {"volume", "m^3", 3, 0, 0, 0, 3, 1},
    [POTENTIAL] = {"potential", "V", 0, 1, 0, 0, 1, 1},
    [CHARGE] = {"charge", "C", 0, 0, 1, 1, 2, AXISCM_EPS0},
    [CURRENT] = {"current", "A", 0, 0, 1, 0, 1, 1 / AXISCM_MU0},
    [FLUX] = {"flux", "Wb", 0, 1, 0, 1, 2, 1},
    [CAPACITANCE] = {"capacitance", "F", 0, -1, 1, 1, 1, AXISCM_EPS0},
    [INDUCTANCE] = {"inductance", "H", 0, 1, -1, 1, 1, AXISCM_MU0},
    [CHARGE_DENSITY] = {"charge density", "C/m^3", -3, 0, 1, 1, -1, AXISCM_EPS0},
    [CURRENT_DENSITY] = {"current density", "A/m^2", -2, 0, 1, 0, -1, 1 / AXISCM_MU0},
    [E_FIELD] = {"field", "V/m", -1, 1, 0, 0, 0, 1},
    [B_FIELD] = {"field", "T", -2, 1, 0, 1, 0, 1},
    [E_SLOPE] = {"derivative of E", "V/m^2", -2, 1, 0, 0, -1, 1},
    [B_SLOPE] = {"derivative of B", "T/m", -3, 1, 0, 1, -1, 1},
    [E_ENERGY] = {"energy", "J", 0, 1, 1, 1, 3, AXISCM_EPS0},
    [B_ENERGY] = {"energy", "J", 0, 1, 1, 1, 3, 1 / AXISCM_MU0},
    [E_FORCE] = {"force", "N", -1, 1, 1, 1, 2, AXISCM_EPS0},
    [B_FORCE] = {"force", "N", -1, 1, 1, 1, 2, 1 / AXISCM_MU0},
    [D_FIELD] = {"d", "C/m^2", -2, 0, 1, 1, 0, AXISCM_EPS0},
    [H_FIELD] = {"h", "A/m", -1, 0, 1, 0, 0, 1 / AXISCM_MU0},
};

const field_quantities *quantities_of(axiscm_kind kind) {
    static const field_quantities of[] = {
        {"E", "Conductor", E_FIELD, E_SLOPE, E_ENERGY, POTENTIAL, CHARGE, CAPACITANCE, CHARGE,
         E_FORCE, "D", "permittivity", D_FIELD},
        {"B", "Circuit", B_FIELD, B_SLOPE, B_ENERGY, CURRENT, FLUX, INDUCTANCE, FLUX, B_FORCE, "H",
         "permeability", H_FIELD}};
    return &of[kind];
}

const char *quantity_name(quantity q) {
    return quantities[q].name;
}

const char *quantity_symbol(quantity q, axiscm_units units) {
    if (!units.length)
        return "";
    return q == LENGTH ? units.length : quantities[q].symbol;
}

dimension quantity_dimension(quantity q) {
    return (dimension){.least = quantities[q].metre,
                       .most = quantities[q].metre,
                       .volt = quantities[q].volt,
                       .ampere = quantities[q].ampere,
                       .second = quantities[q].second};
}

double length_scale(double power, axiscm_units units) {
    return units.length ? pow(units.metres, power) : 1;
}

double quantity_scale(quantity q, axiscm_units units) {
    return units.length ? quantities[q].constant * length_scale(quantities[q].length_power, units)
                        : 1;
}

static void append_power(char *text, const char *symbol, double power) {
    const size_t used = strlen(text);
    if (power != 0)
        snprintf(text + used, UNIT_SIZE - used, power == 1 ? "%s%s" : "%s%s^%.3g", used ? " " : "",
                 symbol, power);
}

static void name_unit(dimension d, const char *length, char *text) {
    dimension both;
    *text = '\0';
    for (int q = 0; q < QUANTITY_COUNT && dimension_is_electrical(d); q++) {
        if (dimension_agree(d, quantity_dimension((quantity)q), &both)) {
            append_power(text, quantities[q].symbol, 1);
            return;
        }
    }
    append_power(text, "V", d.volt);
    append_power(text, "A", d.ampere);
    append_power(text, "s", d.second);
    append_power(text, length, d.least);
}

double bare_unit(dimension d, axiscm_units units, char *text) {
    const bool in_si = dimension_is_electrical(d) || !units.length;
    d.least = d.most = fmin(fmax(0, d.least), d.most);
    if (text)
        name_unit(d, in_si ? "m" : units.length, text);
    return in_si ? length_scale(d.least, units) : 1;
}
