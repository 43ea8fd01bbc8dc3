/* A magnet's direction as a Lua formula. Its operators bind as a problem file's do, so only the
 * names need translating. The problem file's parser then judges the grammar. */
#include "script.h"

#include <stdlib.h>

static const char *const words[][2] = {
    {"r", "r"},         {"x", "r"},           {"z", "z"},
    {"y", "z"},         {"R", "hypot(r, z)"}, {"theta", "(180/pi * atan2(z, r))"},
    {"pi", "pi"},       {"Pi", "pi"},         {"PI", "pi"},
    {"sin", "sin"},     {"cos", "cos"},       {"tan", "tan"},
    {"asin", "asin"},   {"acos", "acos"},     {"atan", "atan"},
    {"atan2", "atan2"}, {"sinh", "sinh"},     {"cosh", "cosh"},
    {"tanh", "tanh"},   {"sqrt", "sqrt"},     {"exp", "exp"},
    {"log", "log"},     {"log10", "log10"},   {"abs", "abs"},
    {"floor", "floor"}, {"ceil", "ceil"},     {"min", "min"},
    {"max", "max"},
};

static bool put_word(script *out, span name) {
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        if (span_is(name, words[i][0])) {
            put(out, "%s", words[i][1]);
            return true;
        }
    }
    return false;
}

/* Writes the first token, and returns whether it has a translation. "--" begins a comment in
 * Lua, and "**" is nothing there. */
static bool put_token(script *out, span rest, span *token) {
    const char first = *rest.begin;
    *token = leading_name(rest);
    if (!span_is_empty(*token))
        return put_word(out, *token);
    token->end++;
    if (is_digit(first) || (first == '.' && is_digit(rest.begin[1]))) {
        char *end = NULL;
        const double value = strtod(rest.begin, &end);
        token->end = end;
        put(out, "%.*g", EXACT(value));
        return *end != '.' && !is_letter(*end);
    }
    put(out, first == ',' ? ", " : "%c", first);
    return strchr(" +-*/^(),", first) && !(strchr("-*", first) && rest.begin[1] == first);
}

bool put_direction(script *out, const block_label *label) {
    int depth = 0;
    for (span rest = label->formula, token; !span_is_empty(rest); rest.begin = token.end) {
        depth += (*rest.begin == '(') - (*rest.begin == ')');
        if (!put_token(out, rest, &token) || depth < 0)
            return REFUSE_AT(out->dev->why, label->line,
                             "the magnet's direction \"%.*s\" cannot be translated from Lua, at "
                             "\"%.*s\"",
                             QUOTED(label->formula), QUOTED(token));
    }
    return true;
}
