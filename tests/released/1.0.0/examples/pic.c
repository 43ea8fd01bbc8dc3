/* Particle in cell: an off-axis bunch of electrons crosses an iris in its own field.
 *
 *     curl E = 0, div E = sum of q delta(x - x_p) / eps0;   m x_p'' = q E(x_p)
 *
 *     make build/pic && build/pic pic.png
 */
#define AXISCM_IMPLEMENTATION
#include "axiscm.h"

#include "pic.h"

static unsigned char memory[128 << 20];
static bunch electrons;

int main(int argc, char **argv) {
    /* Mesh and factor once. */
    bunch_fill(&electrons, 0, 1);
    axiscm_problem problem = pipe_problem(&electrons);
    axiscm_arena arena = axiscm_arena_make(memory, sizeof memory);
    axiscm_field *field;
    axiscm_status status = axiscm_solve(&arena, &problem, &field);

    for (int step = 0; status == AXISCM_OK; step++) {
        if (step % 5 == 0) {
            double sums[SUMS];
            bunch_sums(&electrons, sums);
            print_row(step, sums);
        }
        if (step == STEPS / 2 && !draw_bunch(argc > 1 ? argv[1] : "pic.png", field, &electrons))
            return 1;
        if (step == STEPS)
            return 0;

        /* Move the particles, and solve for their new places with no new memory. */
        bunch_push(&electrons, field, step);
        problem.particles.count = electrons.count;
        status = axiscm_resolve(&arena, field, &problem);
    }
    fprintf(stderr, "%s\n", arena.message);
    return 1;
}
