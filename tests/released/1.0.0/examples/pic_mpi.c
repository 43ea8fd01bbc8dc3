/* pic.c on several processes. Each moves its own particles and factors its own modes, and all of
 * them receive the whole field. The library needs one thing of MPI: a sum.
 *
 *     make build/pic_mpi && mpirun -n 2 build/pic_mpi pic_mpi.png
 */
#define AXISCM_IMPLEMENTATION
#include "axiscm.h"

#include "pic.h"

#include <mpi.h>

static unsigned char memory[128 << 20];
static bunch electrons;

static void sum_over_ranks(size_t count, double *values, void *user) {
    (void)user;
    MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
}

/* Returns 0 after saying why, if this rank cannot go on. */
static int simulate(axiscm_ranks ranks, const char *picture) {
    bunch_fill(&electrons, ranks.rank, ranks.count);
    axiscm_problem problem = pipe_problem(&electrons);
    problem.ranks = ranks;
    axiscm_arena arena = axiscm_arena_make(memory, sizeof memory);
    axiscm_field *field;
    axiscm_status status = axiscm_solve(&arena, &problem, &field);

    for (int step = 0; status == AXISCM_OK; step++) {
        if (step % 5 == 0) {
            double sums[SUMS];
            bunch_sums(&electrons, sums);
            sum_over_ranks(SUMS, sums, NULL);
            if (ranks.rank == 0)
                print_row(step, sums);
        }
        if (step == STEPS / 2 && ranks.rank == 0 && !draw_bunch(picture, field, &electrons))
            return 0;
        if (step == STEPS)
            return 1;
        bunch_push(&electrons, field, step);
        problem.particles.count = electrons.count;
        status = axiscm_resolve(&arena, field, &problem);
    }
    fprintf(stderr, "rank %d: %s\n", ranks.rank, arena.message);
    return 0;
}

int main(int argc, char **argv) {
    axiscm_ranks ranks = {.sum = sum_over_ranks};
    MPI_Init(&argc, &argv);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks.count);
    MPI_Comm_rank(MPI_COMM_WORLD, &ranks.rank);
    if (!simulate(ranks, argc > 1 ? argv[1] : "pic_mpi.png"))
        MPI_Abort(MPI_COMM_WORLD, 1);
    return MPI_Finalize();
}
