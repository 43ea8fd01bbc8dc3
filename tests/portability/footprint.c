/* Measures the arena and the stack of a solve. It runs on a thread whose stack is painted first:
 * the paint that is gone afterwards is the stack that was used, libm's share included. */
#define _POSIX_C_SOURCE 200112L
#include "top_hat.h"

#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { STACK_LIMIT = 16 << 10, PAINT = 0xa5 };

typedef struct trial {
    axiscm_problem problem;
    axiscm_arena arena;
    double error;
    uintptr_t stack_top; /* the C library keeps the thread's own data above this */
} trial;

static void *solve(void *argument) {
    trial *t = argument;
    t->stack_top = (uintptr_t)__builtin_frame_address(0);
    t->error = top_hat_error(&t->arena, &t->problem);
    return NULL;
}

static size_t stack_used_by(trial *t) {
    static unsigned char stack[1 << 20] __attribute__((aligned(4096)));
    memset(stack, PAINT, sizeof stack);
    pthread_attr_t attributes;
    pthread_t thread;
    if (pthread_attr_init(&attributes) || pthread_attr_setstack(&attributes, stack, sizeof stack) ||
        pthread_create(&thread, &attributes, solve, t) || pthread_join(thread, NULL))
        return SIZE_MAX;
    const unsigned char *deepest = stack;
    while (*deepest == PAINT)
        deepest++;
    return t->stack_top - (uintptr_t)deepest;
}

static unsigned char memory[32 << 20];

static int fits(const char *name, const axiscm_problem *problem, size_t bytes, double bound) {
    trial t = {*problem, axiscm_arena_make(memory, bytes), 1, 0};
    const size_t stack = stack_used_by(&t);
    printf("%-28s arena %8zu bytes, stack %5zu bytes, error %.1e %s\n", name, t.arena.peak, stack,
           t.error, t.arena.message);
    return stack <= STACK_LIMIT && t.error <= bound;
}

static int method_fits(axiscm_method method) {
    axiscm_problem problem = coarse_top_hat();
    problem.method = method;
    printf("the %s method\n", method == AXISCM_FIELD_METHOD ? "field" : "potential");
    int all = fits("order 2, size 0.5", &problem, COARSE_ARENA, COARSE_ERROR);
    problem.solver = AXISCM_CG;
    all &= fits("order 2, size 0.5, by CG", &problem, COARSE_ARENA, COARSE_ERROR);

    problem =
        (axiscm_problem){.outline = problem.outline, .source = problem.source, .method = method};
    problem.tolerance = 1e-3;
    all &= fits("tolerance 1e-3", &problem, sizeof memory, problem.tolerance);
    problem.tolerance = 1e-5;
    all &= fits("tolerance 1e-5", &problem, sizeof memory, problem.tolerance);
    return all;
}

int main(void) {
    const int by_field = method_fits(AXISCM_FIELD_METHOD);
    return !(method_fits(AXISCM_POTENTIAL_METHOD) && by_field);
}
