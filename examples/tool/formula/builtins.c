#include "builtins.h"

#include "../base/real.h"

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

static const function functions[] = {
    {"sin", sin, NULL, 0, false},        {"cos", cos, NULL, 0, false},
    {"tan", tan, NULL, 0, false},        {"asin", asin, NULL, 0, false},
    {"acos", acos, NULL, 0, false},      {"atan", atan, NULL, 0, false},
    {"sinh", sinh, NULL, 0, false},      {"cosh", cosh, NULL, 0, false},
    {"tanh", tanh, NULL, 0, false},      {"asinh", asinh, NULL, 0, false},
    {"acosh", acosh, NULL, 0, false},    {"atanh", atanh, NULL, 0, false},
    {"exp", exp, NULL, 0, false},        {"log", log, NULL, 0, false},
    {"ln", log, NULL, 0, false},         {"log10", log10, NULL, 0, false},
    {"log2", log2, NULL, 0, false},      {"erf", erf, NULL, 0, false},
    {"erfc", erfc, NULL, 0, false},      {"sqrt", sqrt, NULL, 0.5, true},
    {"cbrt", cbrt, NULL, 1.0 / 3, true}, {"abs", fabs, NULL, 1, true},
    {"floor", floor, NULL, 1, true},     {"ceil", ceil, NULL, 1, true},
    {"round", round, NULL, 1, true},     {"sign", sign, NULL, 0, true},
    {"step", step, NULL, 0, true},       {"atan2", NULL, atan2, 0, true},
    {"min", NULL, smaller, 1, true},     {"max", NULL, larger, 1, true},
    {"hypot", NULL, hypot, 1, true},     {"pow", NULL, pow, 0, false},
};

const function *builtin_function(span name) {
    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++)
        if (span_spells(name, functions[i].name))
            return &functions[i];
    return NULL;
}

static int radius(program *p, int x) {
    const int y = program_coordinate(p, OP_Y);
    const int xx = program_arithmetic(p, OP_MULTIPLY, x, x);
    const int yy = program_arithmetic(p, OP_MULTIPLY, y, y);
    return program_unary(p, sqrt, program_arithmetic(p, OP_ADD, xx, yy));
}

/* A nudge along x, which rounding loses anywhere else, gives the axis theta = 0 without a branch.
 */
void builtin_direction(program *p, int *cosine, int *sine) {
    const int nudge = program_constant(p, 1e-150);
    const int x = program_arithmetic(p, OP_ADD, program_coordinate(p, OP_X), nudge);
    const int r = radius(p, x);
    *cosine = program_arithmetic(p, OP_DIVIDE, x, r);
    *sine = program_arithmetic(p, OP_DIVIDE, program_coordinate(p, OP_Y), r);
}

typedef enum variable { X, Y, Z, R, THETA, NAMED_PI, EPS0, MU0, NO_VARIABLE } variable;

static variable find_variable(span name) {
    static const char *const names[] = {"x", "y", "z", "r", "theta", "pi", "eps0", "mu0"};
    int i = 0;
    while (i < NO_VARIABLE && !span_spells(name, names[i]))
        i++;
    return (variable)i;
}

bool builtin_is_coordinate(span name) {
    return find_variable(name) <= THETA;
}

bool builtin_exists(span name) {
    return find_variable(name) != NO_VARIABLE || builtin_function(name);
}

term builtin_variable(const formula *f, span name) {
    program *const p = f->program;
    const dimension position = {.most = f->units.length != NULL};
    const variable which = find_variable(name);
    const int x = which == R || which == THETA ? program_coordinate(p, OP_X) : 0;
    switch (which) {
    case R:
        return (term){radius(p, x), position};
    case THETA:
        return (term){.node = program_binary(p, azimuth, x, program_coordinate(p, OP_Y))};
    case NAMED_PI:
        return (term){.node = program_constant(p, PI)};
    case EPS0:
        return (term){program_constant(p, AXISCM_EPS0), {.eps0 = 1}};
    case MU0:
        return (term){program_constant(p, AXISCM_MU0), {.mu0 = 1}};
    case NO_VARIABLE:
        return (term){0};
    default:
        return (term){program_coordinate(p, (operation)(OP_X + (int)which)), position};
    }
}
