#define AXISCM_IMPLEMENTATION
#include "axiscm.h"
#include <stdio.h>

static unsigned char memory[64 << 20];

int main(void) {
    const double can[] = {0, 0, 1, 0, 1, 2, 0, 2}, charge[] = {1, 1};
    double x[] = {0.1, 0, 0.5, -0.3, 0.2, 0.6}, u[6];
    unsigned char lost[2];
    const axiscm_problem problem = {
        .outline = {can, 4},
        .particles = {.x = x, .charge = charge, .count = 2, .flags = lost},
        .order = 3,
        .size = 0.2,
        .mode_count = 6,
        .reusable = 1};
    axiscm_arena arena = axiscm_arena_make(memory, sizeof memory);
    axiscm_field *field;
    axiscm_status status = axiscm_solve(&arena, &problem, &field);
    for (int step = 0; step < 20 && status == AXISCM_OK; step++) {
        axiscm_eval_points(field, 2, x, u, NULL);
        for (int i = 0; i < 6; i++)
            x[i] += 0.01 * u[i];
        status = axiscm_resolve(&arena, field, &problem);
    }
    puts(status == AXISCM_OK ? "done" : arena.message);
    return status != AXISCM_OK;
}
