/* Succeeds if the top hat is solved to the tolerance asked for. */
#include "top_hat.h"

#include <stdio.h>

int main(void) {
    static unsigned char memory[32 << 20];
    axiscm_arena arena = axiscm_arena_make(memory, sizeof memory);
    axiscm_problem problem = coarse_top_hat();
    problem.order = 0;
    problem.size = 0;
    problem.tolerance = 1e-3;
    const double error = top_hat_error(&arena, &problem);
    printf("error %.1e %s\n", error, arena.message);
    return error <= problem.tolerance ? 0 : 1;
}
