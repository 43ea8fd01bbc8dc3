#define AXISCM_IMPLEMENTATION
#include "axiscm.h"
#include <stdio.h>

static unsigned char memory[64 << 20];

int main(void) {
    /* The upper half of a can, 20 mm in radius, with a disc at 10 kV on its plane of symmetry. */
    const double outline[] = {0.008, 0, 0.02, 0, 0.02, 0.01, 0, 0.01, 0, 0.002, 0.008, 0.002};
    const axiscm_segment plane = {0.008, 0, 0.02, 0};
    const axiscm_electrode disc = {.r = 0.008, .z = 0.002, .drive = AXISCM_POTENTIAL, .value = 1e4};
    const axiscm_problem problem = {.outline = {outline, 6},
                                    .symmetry = &plane,
                                    .symmetry_count = 1,
                                    .electrodes = &disc,
                                    .electrode_count = 1};
    axiscm_arena arena = axiscm_arena_make(memory, sizeof memory);
    axiscm_field *field;
    if (axiscm_solve(&arena, &problem, &field) != AXISCM_OK) {
        fprintf(stderr, "%s\n", arena.message);
        return 1;
    }

    const axiscm_report *report = axiscm_field_report(field);
    double k;
    axiscm_eval_intensity(field, 0, 0, &k);
    printf("capacitance %.4f pF\n", 2 * AXISCM_EPS0 * report->capacitance[0] * 1e12);
    printf("at the disc's edge, |E| = %.4g V/m (distance / m)^%.3f\n", k,
           report->edges[0].exponent - 1);
    return 0;
}
