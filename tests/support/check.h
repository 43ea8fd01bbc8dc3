/* The test harness. A test is a function; it fails if a check in it fails, or if it has none. */
#ifndef CHECK_H
#define CHECK_H

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

static int checks_made, checks_failed, tests_passed, tests_failed;

static inline int check_that(int holds, const char *file, int line, const char *text) {
    checks_made++;
    if (!holds && checks_failed++ < 10)
        printf("%s:%d: %s\n", file, line, text);
    return holds;
}

static inline int check_within(double value, double wanted, double bound, const char *file,
                               int line, const char *text) {
    char report[400];
    const int holds = fabs(value - wanted) <= bound;
    if (!holds)
        snprintf(report, sizeof report, "%s is %.12g, not %.12g within %.3g", text, value, wanted,
                 bound);
    return check_that(holds, file, line, report);
}

#define CHECK(condition) check_that((condition) != 0, __FILE__, __LINE__, #condition)
#define CHECK_NEAR(value, wanted, bound)                                                           \
    check_within(value, wanted, bound, __FILE__, __LINE__, #value)
#define CHECK_SMALL(value, bound) check_within(value, 0, bound, __FILE__, __LINE__, #value)
#define CHECK_SAYS(message, words)                                                                 \
    check_that(strstr(message, words) != NULL, __FILE__, __LINE__, message)

/* Ends the test if the condition fails. */
#define REQUIRE(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            check_that(0, __FILE__, __LINE__, #condition);                                         \
            return;                                                                                \
        }                                                                                          \
        checks_made++;                                                                             \
    } while (0)

static inline void run_test(void (*test)(void), const char *name) {
    checks_made = checks_failed = 0;
    test();
    if (checks_failed || !checks_made) {
        printf("FAIL %s\n", name);
        tests_failed++;
    } else {
        tests_passed++;
    }
    fflush(stdout);
}

#define RUN(test) run_test(test, #test)

static inline int finish(void) {
    printf("%d passed, %d failed\n", tests_passed, tests_failed);
    return tests_failed != 0;
}

/* How far two loops with the same operations may differ: not at all, unless the compiler keeps
 * excess precision in some values and not in others. */
#define SAME_ARITHMETIC (FLT_EVAL_METHOD == 0 ? 0 : 1e-13)

/* fmax and fmin drop a NaN, which would hide a broken result. These pass it on. */
static inline double larger(double a, double b) {
    return a > b || isnan(a) ? a : b;
}

static inline double smaller(double a, double b) {
    return a < b || isnan(a) ? a : b;
}

/* Uniform in [0, 1), the same on every machine. */
static inline double uniform(uint64_t *state) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (double)(*state >> 11) / 9007199254740992.0;
}

#endif
