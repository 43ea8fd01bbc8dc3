#include "symbols.h"

#include <math.h>

typedef struct prefix {
    const char *symbol;
    double size;
} prefix;

/* The powers of 1000 come first, in order. "mu" is how text_normalise spells the micro sign. */
static const prefix prefixes[] = {{"a", 1e-18}, {"f", 1e-15}, {"p", 1e-12}, {"n", 1e-9},
                                  {"u", 1e-6},  {"m", 1e-3},  {"", 1},      {"k", 1e3},
                                  {"M", 1e6},   {"G", 1e9},   {"c", 1e-2},  {"mu", 1e-6}};

enum { POWERS_OF_1000 = 10 };

/* Only units that some input needs are here, since each takes a letter away from the names. The
 * bounds on a prefix keep out slips such as Mm for mm, and words such as "ft" and "at". */
static const struct {
    const char *symbol;
    unit unit;
    double smallest, largest;
} symbols[] = {
    {"m", {1, {.least = 1, .most = 1}}, 1e-12, 1e3},
    {"in", {0.0254, {.least = 1, .most = 1}}, 1, 1},
    {"mil", {0.0000254, {.least = 1, .most = 1}}, 1, 1},
    {"V", {1, {.volt = 1}}, 1e-12, 1e9},
    {"A", {1, {.ampere = 1}}, 1e-15, 1e9},
    {"At", {1, {.ampere = 1}}, 1, 1e6},
    {"C", {1, {.ampere = 1, .second = 1}}, 1e-18, 1e3},
    {"Wb", {1, {.volt = 1, .second = 1}}, 1e-15, 1e3},
    {"T", {1, {.least = -2, .most = -2, .volt = 1, .second = 1}}, 1e-12, 1e3},
    {"G", {1e-4, {.least = -2, .most = -2, .volt = 1, .second = 1}}, 1e-6, 1e3},
};

static bool find(span text, bool (*matches)(span, const char *), unit *found) {
    const bool raised = span_length(text) > 1 && (text.end[-1] == '2' || text.end[-1] == '3');
    const double power = raised ? *--text.end - '0' : 1;
    for (size_t i = 0; i < sizeof symbols / sizeof *symbols; i++) {
        const size_t length = strlen(symbols[i].symbol);
        if (span_length(text) < length ||
            !matches((span){text.end - length, text.end}, symbols[i].symbol))
            continue;
        for (const prefix *p = prefixes; p < prefixes + sizeof prefixes / sizeof *prefixes; p++) {
            if (p->size < symbols[i].smallest || p->size > symbols[i].largest ||
                !matches((span){text.begin, text.end - length}, p->symbol))
                continue;
            if (found)
                *found = (unit){pow(p->size * symbols[i].unit.size, power),
                                dimension_power(symbols[i].unit.dimension, power)};
            return true;
        }
    }
    return false;
}

bool unit_find(span symbol, unit *found) {
    return find(symbol, span_is, found);
}

bool unit_is_length(span symbol) {
    unit found;
    return unit_find(symbol, &found) && !dimension_is_electrical(found.dimension);
}

bool unit_resembles(span symbol) {
    return find(symbol, span_spells, NULL);
}

bool unit_choose_length(span word, axiscm_units *units, fault *why) {
    static const char *const choices[] = {"m", "cm", "mm", "um", "nm", "in", "mil"};
    if (span_spells(word, "mum"))
        word = span_of("um");
    unit found;
    for (size_t i = 0; i < sizeof choices / sizeof *choices; i++) {
        if (span_spells(word, choices[i]) && unit_find(span_of(choices[i]), &found)) {
            *units = (axiscm_units){choices[i], found.size};
            return true;
        }
    }
    return refuse(why,
                  "\"%.*s\" is not a unit of length for a file: write \"units\" and one of m, cm, "
                  "mm, um, nm, in or mil. All else is in SI",
                  QUOTED(word));
}

const char *unit_prefix_for(double value, double *size) {
    const prefix *p = prefixes;
    while (p < prefixes + POWERS_OF_1000 - 1 &&
           (value > 0 ? value >= 0.9999 * p[1].size : p->size < 1))
        p++;
    *size = p->size;
    return p->symbol;
}
