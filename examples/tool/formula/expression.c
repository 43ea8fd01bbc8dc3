/* A recursive-descent parser for
 *
 *   sum     = product { ("+" | "-") product }
 *   product = signed { ("*" | "/") signed }
 *   signed  = ("+" | "-") signed | atom [ ("^" | "**") signed ]
 *   atom    = number [ unit { ("*" | "/") unit } ] | name | name "(" sum [ "," sum ] ")"
 *             | "(" sum ")"
 *   unit    = symbol [ ("^" | "**") [ "-" ] number ]
 *
 * Every cycle of calls passes through parse_signed, which bounds the depth. */
#include "expression.h"

#include "../base/real.h"
#include "../units/symbols.h"
#include "builtins.h"
#include "scanner.h"

typedef struct parser {
    scanner text;
    formula formula;
    const scope *names;
    int depth;
} parser;

static const term failed = {0};

static bool accept_power(scanner *text) {
    return scan_accept(text, "^") || scan_accept(text, "**");
}

/* ---- Numbers and their units */

static bool is_defined(const parser *in, span name) {
    const parameter *const p = scope_find(in->names, name);
    return p && p->defined;
}

static bool refuse_unit(const parser *in, span symbol) {
    fault *const why = in->formula.why;
    if (!in->names->units.length)
        return refuse(why,
                      "\"%.*s\" is a unit, and this file has none: add a line such as \"units "
                      "mm\", which also puts all else in SI",
                      QUOTED(symbol));
    if (is_defined(in, symbol))
        return refuse(why,
                      "in \"%.*s\", %.*s could be the unit or the name from line %d: give that "
                      "another name",
                      QUOTED(in->formula.text), QUOTED(symbol),
                      scope_find(in->names, symbol)->line);
    return refuse(why,
                  "unknown unit \"%.*s\": there are m, in, mil, V, A, At, C, T, G and Wb, and "
                  "prefixes such as p, n, u, m, k and M. Capitals matter",
                  QUOTED(symbol));
}

/* Multiplies `so_far` by the next unit, or divides it if the sign is -1. */
static bool parse_unit(parser *in, double sign, unit *so_far) {
    const span symbol = scan_peek_name(&in->text);
    unit next;
    if (!in->names->units.length || is_defined(in, symbol) || !unit_find(symbol, &next))
        return refuse_unit(in, symbol);
    in->text.at = symbol.end;
    double power = 1;
    if (accept_power(&in->text)) {
        sign = scan_accept(&in->text, "-") ? -sign : sign;
        if (!scan_at_number(&in->text))
            return scan_expected(&in->text, "a number as the unit's power");
        if (!scan_number(&in->text, &power))
            return false;
    }
    so_far->size *=
        pow(next.size / length_scale(next.dimension.least, in->names->units), sign * power);
    so_far->dimension =
        dimension_product(so_far->dimension, dimension_power(next.dimension, sign * power));
    return true;
}

/* After a number, any other name is a product without its sign. */
static bool at_unit(parser *in) {
    const span name = scan_peek_name(&in->text);
    if (!in->names->units.length)
        return unit_resembles(name) && !scope_find(in->names, name);
    return unit_find(name, NULL) ||
           (!span_is_empty(name) && !builtin_exists(name) && !scope_find(in->names, name));
}

/* Passes over the sign before a further unit, and returns 1 for "*", -1 for "/", or else 0. */
static int accept_unit_sign(parser *in) {
    scanner ahead = in->text;
    const int sign = scan_accept(&ahead, "*") ? 1 : -(int)scan_accept(&ahead, "/");
    if (!sign || !unit_find(scan_peek_name(&ahead), NULL))
        return 0;
    in->text = ahead;
    return sign;
}

static term parse_number(parser *in) {
    double value = 0;
    unit given = {.size = 1};
    if (!scan_number(&in->text, &value))
        return failed;
    for (int sign = at_unit(in); sign; sign = accept_unit_sign(in))
        if (!parse_unit(in, sign, &given))
            return failed;
    return (term){
        program_constant(in->formula.program, given.size == 1 ? value : tidy(value * given.size)),
        given.dimension};
}

/* ---- Names */

static bool refuse_name(parser *in, span name) {
    fault *const why = in->formula.why;
    const parameter *const similar = scope_find_similar(in->names, name);
    if (scan_peek(&in->text) == '(')
        return refuse(why, "unknown function \"%.*s\"", QUOTED(name));
    if (similar)
        return refuse(why, "unknown name \"%.*s\": line %d has \"%s\", and capitals matter",
                      QUOTED(name), similar->line, similar->name);
    return refuse(why, "unknown name \"%.*s\"%s", QUOTED(name),
                  unit_find(name, NULL) ? ": a unit goes right after a number, in a file with a "
                                          "\"units\" line"
                                        : "");
}

static term parameter_term(const parser *in, const parameter *p) {
    if (p->defined)
        return (term){program_constant(in->formula.program, p->constant.value),
                      p->constant.dimension};
    refuse(in->formula.why, "\"%s\" has no value until after line %d", p->name, p->line);
    return failed;
}

static term apply(const formula *f, const function *called, term a, term b) {
    if (called->binary == pow)
        return term_power(f, a, b);
    char what[40];
    snprintf(what, sizeof what, "the argument of %s", called->name);
    if ((!called->takes_units && !term_check_bare(f, a, what)) ||
        (called->binary && !terms_match(f, &a, &b)))
        return failed;
    return (term){called->binary ? program_binary(f->program, called->binary, a.node, b.node)
                                 : program_unary(f->program, called->unary, a.node),
                  dimension_power(a.dimension, called->power)};
}

/* NOLINTBEGIN(misc-no-recursion) */
static term parse_sum(parser *in);

/* A sum, and then this sign. */
static term parse_sum_before(parser *in, const char *sign, const char *what) {
    const term sum = parse_sum(in);
    return sum.node && (scan_accept(&in->text, sign) || scan_expected(&in->text, what)) ? sum
                                                                                        : failed;
}

static term parse_call(parser *in, const function *called) {
    if (!scan_accept(&in->text, "(")) {
        refuse(in->formula.why, "%s needs brackets, as in %s(x)", called->name, called->name);
        return failed;
    }
    const term first =
        called->binary ? parse_sum_before(in, ",", "a comma and a second argument") : failed;
    const term last = called->binary && !first.node ? failed : parse_sum_before(in, ")", "\")\"");
    return last.node ? apply(&in->formula, called, called->binary ? first : last, last) : failed;
}

static term parse_name(parser *in, span name) {
    in->text.at = name.end;
    const parameter *const p = scope_find(in->names, name);
    if (p)
        return parameter_term(in, p);
    if (builtin_function(name))
        return parse_call(in, builtin_function(name));
    return builtin_exists(name) || refuse_name(in, name) ? builtin_variable(&in->formula, name)
                                                         : failed;
}

/* ---- Operators */

static term parse_atom(parser *in) {
    const span name = scan_peek_name(&in->text);
    if (!span_is_empty(name))
        return parse_name(in, name);
    if (scan_at_number(&in->text))
        return parse_number(in);
    if (scan_accept(&in->text, "("))
        return parse_sum_before(in, ")", "\")\"");
    scan_expected(&in->text, "a number, a name or \"(\"");
    return failed;
}

static term parse_signed(parser *in) {
    term t = failed;
    if (in->depth++ > MAX_DEPTH) {
        refuse(in->formula.why, "the formula is nested over the limit of %d levels", MAX_DEPTH);
    } else if (scan_accept(&in->text, "+")) {
        t = parse_signed(in);
    } else if (scan_accept(&in->text, "-")) {
        t = term_scale(&in->formula, parse_signed(in), -1);
    } else {
        t = parse_atom(in);
        if (t.node && accept_power(&in->text))
            t = term_power(&in->formula, t, parse_signed(in));
    }
    in->depth--;
    return t;
}

static term parse_product(parser *in) {
    term t = parse_signed(in);
    while (t.node && (scan_peek(&in->text) == '*' || scan_peek(&in->text) == '/')) {
        const operation op = *in->text.at++ == '*' ? OP_MULTIPLY : OP_DIVIDE;
        t = term_arithmetic(&in->formula, op, t, parse_signed(in));
    }
    return t;
}

static term parse_sum(parser *in) {
    term t = parse_product(in);
    while (t.node && (scan_peek(&in->text) == '+' || scan_peek(&in->text) == '-')) {
        const operation op = *in->text.at++ == '+' ? OP_ADD : OP_SUBTRACT;
        t = term_arithmetic(&in->formula, op, t, parse_product(in));
    }
    return t;
}
/* NOLINTEND(misc-no-recursion) */

/* ---- A whole text */

static parser begin(program *p, const scope *names, span text, fault *why) {
    return (parser){
        {text.begin, text.begin, text.end, why}, {p, names->units, text, why}, names, 0};
}

/* With `wanted` NULL the term keeps its own unit. */
static term parse_text(program *p, const scope *names, span text, const quantity *wanted,
                       fault *why) {
    parser in = begin(p, names, text, why);
    term t = parse_sum(&in);
    if (t.node && scan_peek(&in.text))
        t.node = scan_expected(&in.text, "an operator");
    if (wanted)
        t.node = term_convert(&in.formula, t, *wanted);
    double value = 0;
    if (!program_is_whole(p, why))
        return failed;
    if (program_is_constant(p, t.node, &value) && !is_finite(value))
        t.node = refuse(why, "\"%.*s\" has no finite value", QUOTED(text));
    return t;
}

int expression_parse(program *p, const scope *names, span text, quantity wanted, fault *why) {
    return parse_text(p, names, text, &wanted, why).node;
}

static bool parse_constant(const scope *names, span text, const quantity *wanted, constant *result,
                           fault *why) {
    program p = {0};
    const term t = parse_text(&p, names, text, wanted, why);
    const bool known = program_is_constant(&p, t.node, &result->value);
    result->dimension = t.dimension;
    program_free(&p);
    if (t.node && !known)
        refuse(why, "\"%.*s\" must be a constant, without x, y, z, r or theta", QUOTED(text));
    return known;
}

bool expression_constant(const scope *names, span text, quantity wanted, double *value,
                         fault *why) {
    /* Nearly all are plain numbers that need no conversion, and so no program. */
    scanner in = {text.begin, text.begin, text.end, why};
    const bool negative = scan_accept(&in, "-");
    if (quantity_scale(wanted, names->units) == 1 && scan_at_number(&in) &&
        scan_number(&in, value) && !scan_peek(&in)) {
        *value = negative ? -*value : *value;
        return true;
    }
    constant result = {0};
    const bool known = parse_constant(names, text, &wanted, &result, why);
    *value = result.value;
    return known;
}

bool expression_any_constant(const scope *names, span text, constant *result, fault *why) {
    return parse_constant(names, text, NULL, result, why);
}
