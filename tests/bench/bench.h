/* What the benchmark programs share. They compile the library as a user does, and print lines of a
 * word and numbers for run.py. */
#ifndef BENCH_H
#define BENCH_H

#define _POSIX_C_SOURCE 200809L
#define AXISCM_IMPLEMENTATION
#include "axiscm.h"

#include "tests/support/check.h"

#include <stdlib.h>
#include <time.h>

static const double top_hat[] = {0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2};

static inline double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

static inline void give_up(const char *why) {
    fprintf(stderr, "%s\n", why);
    exit(1);
}

static inline void *allocate(size_t bytes) {
    void *memory = malloc(bytes);
    if (!memory)
        give_up("out of memory");
    return memory;
}

static inline double time_solve(axiscm_arena *arena, const axiscm_problem *problem,
                                axiscm_field **field) {
    const double start = now();
    if (axiscm_solve(arena, problem, field) != AXISCM_OK)
        give_up(arena->message);
    return now() - start;
}

static inline double time_resolve(axiscm_arena *arena, axiscm_field *field,
                                  const axiscm_problem *problem) {
    const double start = now();
    if (axiscm_resolve(arena, field, problem) != AXISCM_OK)
        give_up(arena->message);
    return now() - start;
}

/* Writes x[3 count], uniform in the top hat's volume. */
static inline void scatter(size_t count, double *x) {
    uint64_t seed = 1;
    for (; count > 0; count--, x += 3) {
        const int in_crown = uniform(&seed) < 0.2;
        const double r = sqrt(uniform(&seed)) * (in_crown ? 1 : 2);
        const double theta = 6.283185307179586 * uniform(&seed);
        x[0] = r * cos(theta);
        x[1] = r * sin(theta);
        x[2] = uniform(&seed) + in_crown;
    }
}

/* The charge of the case tophat_electric. */
static inline void top_hat_charge(int count, const double *x, double *g, void *user) {
    (void)user;
    for (int i = 0; i < count; i++, x += 3)
        g[i] = 1 + x[0] * (x[2] + x[1] + x[0] * x[0]);
}

#endif
