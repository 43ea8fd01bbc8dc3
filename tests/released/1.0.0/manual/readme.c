#define AXISCM_IMPLEMENTATION
#include "axiscm.h"
#include <stdio.h>

static unsigned char memory[32 << 20];

/* div E: a charge that is not symmetric about the axis. */
static double charge(const double x[3], void *user) {
    (void)user;
    return 1 + x[0] * x[2] + x[0] * x[1];
}

int main(void) {
    const double top_hat[] = {0,0, 2,0, 2,1, 1,1, 1,2, 0,2}; /* r, z of each vertex */
    const axiscm_problem problem = {
        .kind = AXISCM_ELECTRIC, .outline = {top_hat, 6}, .source.div = charge, .tolerance = 1e-5};

    axiscm_arena arena = axiscm_arena_make(memory, sizeof memory);
    axiscm_field *field;
    if (axiscm_solve(&arena, &problem, &field) != AXISCM_OK) {
        fprintf(stderr, "%s\n", arena.message);
        return 1;
    }

    double e[3];
    axiscm_eval(field, (double[]){0.999, 0, 1}, e); /* a thousandth from the edge */
    printf("E = (%.5f, %.5f, %.5f), estimated error %.0e\n", e[0], e[1], e[2],
           axiscm_field_report(field)->estimate);
    return 0;
}
