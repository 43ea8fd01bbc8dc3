/* A recursive-descent parser for
 *
 *   sum     = product { ("+" | "-") product }
 *   product = signed { ("*" | "/") signed }
 *   signed  = ("+" | "-") signed | atom [ ("^" | "**") signed ]
 *   atom    = number | name | name "(" sum [ "," sum ] ")" | "(" sum ")"
 *
 * Every cycle of calls passes through parse_signed, which bounds the depth. */
#include "expression.h"

#include "../base/real.h"

#include "axiscm.h"

#include <stdlib.h>
#include <string.h>

/* The functions of our own pass a NaN on, so that the solver sees it and says where it arose. */
static double sign(double a) {
    return is_nan(a) ? a : (a > 0) - (a < 0);
}

static double step(double a) {
    return is_nan(a) ? a : a >= 0;
}

static double smaller(double a, double b) {
    return is_nan(a) || a < b ? a : b;
}

static double larger(double a, double b) {
    return is_nan(a) || a > b ? a : b;
}

/* In (-pi, pi], and 0 on the axis, whatever the signs of the zeros. */
static double azimuth(double x, double y) {
    const double theta = x == 0 && y == 0 ? 0 : atan2(y, x);
    return theta > -PI ? theta : PI;
}

typedef struct function {
    const char *name;
    double (*unary)(double);
    double (*binary)(double, double);
} function;

static const function functions[] = {
    {"sin", sin, NULL},     {"cos", cos, NULL},     {"tan", tan, NULL},     {"asin", asin, NULL},
    {"acos", acos, NULL},   {"atan", atan, NULL},   {"sinh", sinh, NULL},   {"cosh", cosh, NULL},
    {"tanh", tanh, NULL},   {"asinh", asinh, NULL}, {"acosh", acosh, NULL}, {"atanh", atanh, NULL},
    {"exp", exp, NULL},     {"log", log, NULL},     {"ln", log, NULL},      {"log10", log10, NULL},
    {"log2", log2, NULL},   {"sqrt", sqrt, NULL},   {"cbrt", cbrt, NULL},   {"abs", fabs, NULL},
    {"erf", erf, NULL},     {"erfc", erfc, NULL},   {"sign", sign, NULL},   {"step", step, NULL},
    {"floor", floor, NULL}, {"ceil", ceil, NULL},   {"round", round, NULL}, {"atan2", NULL, atan2},
    {"min", NULL, smaller}, {"max", NULL, larger},  {"pow", NULL, pow},     {"hypot", NULL, hypot},
};

static int radius(program *p, int x) {
    const int y = program_coordinate(p, OP_Y);
    const int xx = program_arithmetic(p, OP_MULTIPLY, x, x);
    const int yy = program_arithmetic(p, OP_MULTIPLY, y, y);
    return program_unary(p, sqrt, program_arithmetic(p, OP_ADD, xx, yy));
}

/* A nudge along x, which rounding loses anywhere else, gives the axis theta = 0 without a branch.
 */
void expression_direction(program *p, int *cosine, int *sine) {
    const int nudge = program_constant(p, 1e-150);
    const int x = program_arithmetic(p, OP_ADD, program_coordinate(p, OP_X), nudge);
    const int r = radius(p, x);
    *cosine = program_arithmetic(p, OP_DIVIDE, x, r);
    *sine = program_arithmetic(p, OP_DIVIDE, program_coordinate(p, OP_Y), r);
}

/* The node of a variable or a named constant, or 0. */
static int variable(program *p, span name) {
    if (span_is(name, "x") || span_is(name, "y") || span_is(name, "z"))
        return program_coordinate(p, (operation)(OP_X + (*name.begin - 'x')));
    if (span_is(name, "r"))
        return radius(p, program_coordinate(p, OP_X));
    if (span_is(name, "theta")) {
        const int x = program_coordinate(p, OP_X);
        return program_binary(p, azimuth, x, program_coordinate(p, OP_Y));
    }
    if (span_is(name, "pi"))
        return program_constant(p, PI);
    if (span_is(name, "eps0"))
        return program_constant(p, AXISCM_EPS0);
    return span_is(name, "mu0") ? program_constant(p, AXISCM_MU0) : 0;
}

/* Each parse_ function returns a node, or 0 with the cause in `why` or in the program. */
typedef struct parser {
    program *program;
    const char *begin, *at, *end;
    int depth;
    fault *why;
} parser;

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || c == '_';
}

static char ahead(const parser *in, int offset) {
    return (char)(in->end - in->at > offset ? in->at[offset] : '\0');
}

static char peek(parser *in) {
    while (ahead(in, 0) == ' ')
        in->at++;
    return ahead(in, 0);
}

static bool accept(parser *in, const char *symbol) {
    if (peek(in) != symbol[0] || (symbol[1] && ahead(in, 1) != symbol[1]))
        return false;
    in->at += strlen(symbol);
    return true;
}

static int expected(parser *in, const char *what) {
    const char next = peek(in);
    const span rest = {in->at, in->end};
    if (next == ',' && in->at > in->begin && is_digit(in->at[-1]) && is_digit(ahead(in, 1)))
        return refuse(in->why, "decimal comma in \"%c,%c\": write decimals with a point",
                      in->at[-1], in->at[1]);
    if (!next)
        return refuse(in->why, "expected %s at the end of the formula", what);
    return refuse(in->why, "expected %s before \"%.*s\"", what, QUOTED(rest));
}

static void skip_digits(parser *in) {
    while (is_digit(ahead(in, 0)))
        in->at++;
}

/* strtod follows the locale, which stays "C" because the tool never calls setlocale. */
static bool read_number(parser *in, double *value) {
    const char *const begin = in->at;
    skip_digits(in);
    in->at += ahead(in, 0) == '.';
    skip_digits(in);
    const int signed_exponent = ahead(in, 1) == '+' || ahead(in, 1) == '-';
    if (ahead(in, 0) == 'e' && is_digit(ahead(in, 1 + signed_exponent))) {
        in->at += 1 + signed_exponent;
        skip_digits(in);
    }

    char digits[400] = "";
    const size_t length = (size_t)(in->at - begin);
    if (length >= sizeof digits)
        return refuse(in->why, "a number is over the limit of %d digits", (int)sizeof digits - 1);
    memcpy(digits, begin, length);
    *value = strtod(digits, NULL);
    return is_finite(*value) || refuse(in->why, "the number %.40s is too large", digits);
}

/* NOLINTBEGIN(misc-no-recursion) */
static int parse_sum(parser *in);

static int parse_call(parser *in, const function *f) {
    if (!accept(in, "("))
        return refuse(in->why, "%s needs brackets, as in %s(x)", f->name, f->name);
    const int a = parse_sum(in);
    if (a && f->binary && !accept(in, ","))
        return expected(in, "a comma and a second argument");
    const int b = a && f->binary ? parse_sum(in) : a;
    if (!b)
        return 0;
    if (!accept(in, ")"))
        return expected(in, "\")\"");
    if (strcmp(f->name, "pow") == 0)
        return program_power(in->program, a, b);
    return f->binary ? program_binary(in->program, f->binary, a, b)
                     : program_unary(in->program, f->unary, a);
}

static int parse_name(parser *in) {
    span name = {in->at, in->at};
    while (is_letter(ahead(in, 0)) || is_digit(ahead(in, 0)))
        name.end = ++in->at;
    const int id = variable(in->program, name);
    if (id)
        return id;
    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++)
        if (span_is(name, functions[i].name))
            return parse_call(in, &functions[i]);
    if (peek(in) == '(')
        return refuse(in->why, "unknown function \"%.*s\"", QUOTED(name));
    return refuse(in->why, "unknown name \"%.*s\"", QUOTED(name));
}

static bool at_number(const parser *in) {
    return is_digit(ahead(in, ahead(in, 0) == '.'));
}

static int parse_atom(parser *in) {
    double value = 0;
    if (is_letter(peek(in)))
        return parse_name(in);
    if (at_number(in))
        return read_number(in, &value) ? program_constant(in->program, value) : 0;
    if (!accept(in, "("))
        return expected(in, "a number, a name or \"(\"");
    const int id = parse_sum(in);
    return !id || accept(in, ")") ? id : expected(in, "\")\"");
}

static int parse_signed(parser *in) {
    program *const p = in->program;
    int id = 0;
    if (in->depth++ > MAX_DEPTH) {
        refuse(in->why, "the formula is nested over the limit of %d levels", MAX_DEPTH);
    } else if (accept(in, "+")) {
        id = parse_signed(in);
    } else if (accept(in, "-")) {
        id = parse_signed(in);
        id = id ? program_arithmetic(p, OP_MULTIPLY, id, program_constant(p, -1)) : 0;
    } else {
        id = parse_atom(in);
        if (id && (accept(in, "^") || accept(in, "**"))) {
            const int exponent = parse_signed(in);
            id = exponent ? program_power(p, id, exponent) : 0;
        }
    }
    in->depth--;
    return id;
}

static int parse_product(parser *in) {
    int id = parse_signed(in);
    while (id && (peek(in) == '*' || peek(in) == '/')) {
        const operation op = *in->at++ == '*' ? OP_MULTIPLY : OP_DIVIDE;
        const int factor = parse_signed(in);
        id = factor ? program_arithmetic(in->program, op, id, factor) : 0;
    }
    return id;
}

static int parse_sum(parser *in) {
    int id = parse_product(in);
    while (id && (peek(in) == '+' || peek(in) == '-')) {
        const operation op = *in->at++ == '+' ? OP_ADD : OP_SUBTRACT;
        const int term = parse_product(in);
        id = term ? program_arithmetic(in->program, op, id, term) : 0;
    }
    return id;
}
/* NOLINTEND(misc-no-recursion) */

int expression_parse(program *p, span text, fault *why) {
    parser in = {p, text.begin, text.begin, text.end, 0, why};
    const int id = parse_sum(&in);
    double value = 0;
    if (!program_is_whole(p, why) || !id)
        return 0;
    if (peek(&in))
        return expected(&in, "an operator");
    if (program_is_constant(p, id, &value) && !is_finite(value))
        return refuse(why, "\"%.*s\" has no finite value", QUOTED(text));
    return id;
}

bool expression_constant(span text, double *value, fault *why) {
    /* Nearly all are plain numbers, which need no program. */
    parser in = {NULL, text.begin, text.begin, text.end, 0, why};
    const bool negative = accept(&in, "-");
    if (at_number(&in) && read_number(&in, value) && !peek(&in)) {
        *value = negative ? -*value : *value;
        return true;
    }

    program p = {0};
    const int id = expression_parse(&p, text, why);
    const bool known = program_is_constant(&p, id, value);
    program_free(&p);
    if (id && !known)
        refuse(why, "\"%.*s\" must be a constant, without x, y, z, r or theta", QUOTED(text));
    return known;
}
