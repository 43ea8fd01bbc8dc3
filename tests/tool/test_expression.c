/* The tool's formulas, against the same formulas in C. */
#include "tests/support/check.h"

#include "examples/tool/formula/expression.h"

#include <stdlib.h>

enum { POINTS = 203 }; /* several blocks, and a ragged end */

static bool compile(program *p, const char *text, fault *why) {
    *p = (program){0};
    const int id = expression_parse(p, &(scope){0}, span_of(text), NUMBER, why);
    if (id)
        program_add_to_output(p, 0, id);
    return id && program_finish(p, why);
}

static double value_at(const char *text, double x, double y, double z) {
    program p;
    fault why = {0};
    double value = NAN;
    if (compile(&p, text, &why))
        program_run(&p, 1, (double[]){x, y, z}, 1, &value);
    else
        printf("%s\n", why.cause);
    program_free(&p);
    return value;
}

static const char *cause_of(const char *text) {
    static fault why;
    program p;
    const bool compiled = compile(&p, text, &why);
    program_free(&p);
    return compiled ? "accepted" : why.cause;
}

/* How many nodes run, of one operation or, with -1, of all. */
static int steps_of(const char *text, int op) {
    program p;
    fault why = {0};
    int steps = compile(&p, text, &why) ? 0 : -1000;
    for (int id = 1; id <= p.nodes.count; id++)
        steps += program_node(&p, id)->last_use && (op < 0 || (int)program_node(&p, id)->op == op);
    program_free(&p);
    return steps;
}

/* `before` and `after` around `middle`, each so many times. */
static char *nest(const char *before, const char *middle, const char *after, int times) {
    char *const text =
        malloc((strlen(before) + strlen(after)) * (size_t)times + strlen(middle) + 1);
    char *end = text;
    for (int i = 0; i <= 2 * times; i++)
        end += sprintf(end, "%s", i < times ? before : i == times ? middle : after);
    return text;
}

static void precedence_is_that_of_mathematics(void) {
    CHECK(value_at("-x^2", 3, 0, 0) == -9);
    CHECK(value_at("-2^2", 0, 0, 0) == -4);
    CHECK(value_at("2^3^2", 0, 0, 0) == 512);
    CHECK(value_at("x^-2", 4, 0, 0) == 0.0625);
    CHECK(value_at("2**x*3", 4, 0, 0) == 48);
    CHECK(value_at("x - y - z", 10, 3, 2) == 5);
    CHECK(value_at("x/y/z", 12, 3, 2) == 2);
    CHECK(value_at("1/2*x", 12, 0, 0) == 6);
    CHECK(value_at("2*-x + +y - -z", 1, 10, 100) == 108);
    CHECK(value_at("(x + y)*(x - y)", 5, 3, 0) == 16);
    CHECK(value_at("3 - x + (y - 3)/4 + 8/z", 1, 5, 2) == 6.5);
    CHECK(value_at("(-x)^3 + x^0", 2, 0, 0) == -7);
}

static void numbers_and_constants(void) {
    CHECK(value_at("1.5e3 + .25 + 2. + 5e-1 + 1e+1", 0, 0, 0) == 1512.75);
    CHECK(value_at("0.1", 0, 0, 0) == 0.1);
    CHECK(value_at("pi", 0, 0, 0) == acos(-1));
    CHECK_NEAR(value_at("1/sqrt(eps0*mu0)", 0, 0, 0), 299792458, 0.01);
}

#define CHECK_AS_IN_C(text, wanted)                                                                \
    CHECK_NEAR(value_at(text, x, y, z), wanted, 4e-16 * fabs((double)(wanted)))

static void each_function_is_the_right_one(void) {
    const double x = 0.3, y = -0.7, z = 1.9;
    CHECK_AS_IN_C("sin(x)", sin(x));
    CHECK_AS_IN_C("cos(x)", cos(x));
    CHECK_AS_IN_C("tan(x)", tan(x));
    CHECK_AS_IN_C("asin(x)", asin(x));
    CHECK_AS_IN_C("acos(x)", acos(x));
    CHECK_AS_IN_C("atan(x)", atan(x));
    CHECK_AS_IN_C("sinh(x)", sinh(x));
    CHECK_AS_IN_C("cosh(x)", cosh(x));
    CHECK_AS_IN_C("tanh(x)", tanh(x));
    CHECK_AS_IN_C("asinh(x)", asinh(x));
    CHECK_AS_IN_C("acosh(z)", acosh(z));
    CHECK_AS_IN_C("atanh(x)", atanh(x));
    CHECK_AS_IN_C("exp(x)", exp(x));
    CHECK_AS_IN_C("log(x) + ln(x)", 2 * log(x));
    CHECK_AS_IN_C("log10(x)", log10(x));
    CHECK_AS_IN_C("log2(x)", log2(x));
    CHECK_AS_IN_C("sqrt(x)", sqrt(x));
    CHECK_AS_IN_C("cbrt(y)", cbrt(y));
    CHECK_AS_IN_C("erf(x)", erf(x));
    CHECK_AS_IN_C("erfc(x)", erfc(x));
    CHECK_AS_IN_C("abs(y)", 0.7);
    CHECK_AS_IN_C("sign(y) + 10*sign(x) + 100*sign(0)", 9);
    CHECK_AS_IN_C("step(y) + 10*step(x) + 100*step(0)", 110);
    CHECK_AS_IN_C("floor(z) + 10*ceil(x) + 100*round(y)", -89);
    CHECK_AS_IN_C("atan2(y, x)", atan2(y, x));
    CHECK_AS_IN_C("min(x, y)", y);
    CHECK_AS_IN_C("max(x, y)", x);
    CHECK_AS_IN_C("pow(x, y) + x^y", 2 * pow(x, y));
    CHECK_AS_IN_C("hypot(x, z)", hypot(x, z));
    CHECK_AS_IN_C("r", hypot(x, y));
}

static void a_nan_is_not_swallowed(void) {
    static const char *const texts[] = {"min(sqrt(x), 1)", "max(1, sqrt(x))", "step(sqrt(x))",
                                        "0*sqrt(x)"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        CHECK(isnan(value_at(texts[i], -1, 0, 0)) && !isnan(value_at(texts[i], 1, 0, 0)));
}

static void theta_is_above_minus_pi_and_up_to_pi(void) {
    const double pi = acos(-1);
    CHECK(value_at("theta", -1, 0, 0) == pi);
    CHECK(value_at("theta", -1, -0.0, 0) == pi);
    CHECK(value_at("theta", -1, -1e-30, 0) == pi);
    CHECK(value_at("theta", -0.0, 0, 0) == 0);
    CHECK_NEAR(value_at("theta", 0, -2, 0), -pi / 2, 1e-15);
    CHECK_NEAR(value_at("theta", -1, -1e-9, 0), 1e-9 - pi, 1e-15);
}

static void whole_powers_match_pow(void) {
    for (int n = -70; n <= 70; n++) {
        char text[20];
        snprintf(text, sizeof text, "x^%d", n);
        CHECK_NEAR(value_at(text, -1.1, 0, 0) / pow(-1.1, n), 1, 2e-14);
    }
}

static void any_count_of_points_fills_just_its_values(void) {
    uint64_t seed = 1;
    double x[3 * POINTS];
    for (int i = 0; i < 3 * POINTS; i++)
        x[i] = 2 * uniform(&seed) - 1;
    program p;
    fault why = {0};
    REQUIRE(compile(&p, "1 + x*z + x*y + x^3 - exp(-r^2)/(2 + z)", &why));
    for (int count = 0; count < POINTS; count++) {
        double values[POINTS];
        for (int i = 0; i < POINTS; i++) /* or the last round's results would pass */
            values[i] = 42;
        program_run(&p, count, x, 1, values);
        CHECK(values[count] == 42);
        for (int i = 0; i < count; i++) {
            const double a = x[3 * i], b = x[3 * i + 1], c = x[3 * i + 2];
            CHECK_NEAR(values[i], 1 + a * (c + b + a * a) - exp(-a * a - b * b) / (2 + c), 1e-14);
        }
    }
    program_free(&p);
}

static void work_is_folded_and_shared(void) {
    CHECK(steps_of("sqrt(2)*pi^2/eps0", -1) == 1);
    CHECK(steps_of("2*pi*mu0*x", -1) == 2);
    CHECK(steps_of("x^8 + pow(y, 3)", OP_BINARY) == 0);
    CHECK(steps_of("x^8", OP_MULTIPLY) == 3);
    CHECK(steps_of("exp(x*y) + 2*exp(y*x)^2", OP_UNARY) == 1);
    CHECK(steps_of("r + z/r", OP_UNARY) == 1);
    CHECK(steps_of("x + z", OP_Y) == 0);
}

/* More terms recur than there are registers to keep them in. */
static void a_long_polynomial_is_right(void) {
    enum { TERMS = 5000 };
    static char text[TERMS * 40];
    const double x = 0.9, y = -1.05, z = 0.97;
    uint64_t seed = 7;
    double wanted = 0;
    for (int i = 0, length = 0; i < TERMS; i++) {
        int n[4];
        for (int j = 0; j < 4; j++)
            n[j] = (int)(20 * uniform(&seed));
        length += sprintf(text + length, "+%d*(x^%d*y^%d)*z^%d", n[0] - 9, n[1], n[2], n[3]);
        wanted += (n[0] - 9) * pow(x, n[1]) * pow(y, n[2]) * pow(z, n[3]);
    }
    CHECK_NEAR(value_at(text, x, y, z), wanted, 1e-9);
}

static void faults_name_their_cause(void) {
    static const char *const cases[][2] = {
        {"1 +", "at the end"},
        {"(x", "expected \")\""},
        {"x)", "before \")\""},
        {"2x", "expected an operator before \"x\""},
        {"1.2.3", "expected an operator"},
        {"0x10", "expected an operator"},
        {"rho", "unknown name \"rho\""},
        {"nan", "unknown name"},
        {"sinc(x)", "unknown function \"sinc\""},
        {"sin x", "needs brackets"},
        {"max(x)", "second argument"},
        {"sin(x, y)", "expected \")\""},
        {"1,5*x", "decimal comma"},
        {"exp(0,5)", "decimal comma"},
        {"max(x, 0,5)", "decimal comma"},
        {"1e999*x", "too large"},
        {"1/0", "no finite value"},
        {"sqrt(-1)", "no finite value"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        CHECK_SAYS(cause_of(cases[i][0]), cases[i][1]);
}

static void depth_and_length_are_bounded(void) {
    char *const texts[] = {
        nest("1+x*(", "1", ")", MAX_DEPTH), nest("(", "x", ")", MAX_DEPTH + 1),
        nest("-", "x", "", 100000),         nest("x^", "x", "", 100000),
        nest("x+", "x", "", MAX_NODES),     nest("9", "9", "", 1000),
    };
    CHECK_NEAR(value_at(texts[0], 0.5, 0, 0), 2, 1e-15);
    for (size_t i = 1; i < sizeof texts / sizeof *texts; i++)
        CHECK_SAYS(cause_of(texts[i]), "over the limit");
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        free(texts[i]);

    static char wide[MAX_DEPTH * 40];
    int length = 0;
    for (int i = 0; i < MAX_DEPTH - 2; i++)
        length += sprintf(wide + length, "(x+%d)+(y+%d)*(", i + 1, i + 1);
    wide[length] = 'z';
    memset(wide + length + 1, ')', MAX_DEPTH - 2);
    CHECK_SAYS(cause_of(wide), "nested too deeply");
}

int main(void) {
    RUN(precedence_is_that_of_mathematics);
    RUN(numbers_and_constants);
    RUN(each_function_is_the_right_one);
    RUN(a_nan_is_not_swallowed);
    RUN(theta_is_above_minus_pi_and_up_to_pi);
    RUN(whole_powers_match_pow);
    RUN(any_count_of_points_fills_just_its_values);
    RUN(work_is_folded_and_shared);
    RUN(a_long_polynomial_is_right);
    RUN(faults_name_their_cause);
    RUN(depth_and_length_are_bounded);
    return finish();
}
