/* Analyses and factors one matrix with axiscm and with CHOLMOD, and prints the processor times.
 *
 *     make build/workspace/cholmod && build/workspace/cholmod [UNKNOWNS [ORDER]]
 *
 * CHOLMOD runs with its default choice of ordering and with AMD alone; the faster is the peer. */
#include "axiscm_impl/adapt/adapt.h"
#include "axiscm_impl/vector/vector.h"
#include "tests/sparse/matrices.h"

#include <cholmod.h>
#include <time.h>

extern void openblas_set_num_threads(int threads);
extern char *openblas_get_corename(void);

enum { RUNS = 3 };

typedef struct timing {
    double analyse, factor, solve; /* seconds */
    double error;                  /* the largest, in a solution of ones */
} timing;

static void require(int holds, const char *message) {
    if (!holds) {
        fprintf(stderr, "cholmod: %s\n", message);
        exit(1);
    }
}

static axiscm_status copy_values(void *values, axm_workspace *workspace, int k) {
    const axiscm_matrix *pattern = &workspace->system->skeleton.pattern.matrix;
    axm_assemble(workspace, k);
    memcpy(values, workspace->values, (size_t)pattern->start[pattern->size] * sizeof(double));
    return AXISCM_OK;
}

/* The skeleton's matrix of mode 2 on the magnetic top hat, with at least this many unknowns. */
static axiscm_matrix make_matrix(axiscm_arena *arena, int unknowns, int order) {
    static const double top_hat[] = {0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2};
    axiscm_problem problem = {
        .kind = AXISCM_MAGNETIC, .outline = {top_hat, 6}, .order = order, .size = 1};
    axm_call call;
    axm_setting *setting = NULL;
    axm_plan plan;
    require(!axm_call_open(arena, &problem, &call) && !axm_setting_make(&call, &setting),
            arena->message);
    do {
        problem.size *= 0.9;
        require(!axm_vector_first_plan(&call, &setting->method, NULL, 1, &plan), arena->message);
    } while (plan.mesh.vertex_count * (9 * order - 6) < unknowns);

    const axm_system_options options = {.first_mode = 2, .last_mode = 3};
    axm_space space;
    axm_system system = {0};
    require(!axm_space_make(arena, &setting->domain, &plan.mesh, order, &space) &&
                !axm_system_make(arena, &call.runner, &space, &options, &system),
            arena->message);
    axiscm_matrix a = system.skeleton.pattern.matrix;
    double *values = AXM_KEEP(arena, double, a.start[a.size]);
    require(values && !axm_for_each_mode(arena, &call.runner, &system, copy_values, values),
            arena->message);
    a.values = values;
    return a;
}

/* The processor time since the last call. */
static double lap(clock_t *last) {
    const clock_t before = *last;
    *last = clock();
    return (double)(*last - before) / CLOCKS_PER_SEC;
}

static double distance_from_ones(const double *x, int size) {
    double error = 0;
    for (int i = 0; i < size; i++)
        error = fabs(x[i] - 1) <= error ? error : fabs(x[i] - 1);
    return error;
}

/* Both solvers get fresh memory, and pay for its first touch. */
static timing time_axiscm(const axiscm_matrix *a, const double *b, size_t *peak) {
    const size_t bytes = 400 * (size_t)a->start[a->size] + (1 << 20);
    void *memory = zeroed(bytes, 1);
    double *x = zeroed((size_t)a->size, sizeof *x);
    axiscm_arena arena = axiscm_arena_make(memory, bytes);
    axiscm_analysis *analysis;
    axiscm_factor *factor;
    timing t;
    clock_t last = clock();
    require(axiscm_sparse_analyse(&arena, a, AXISCM_DIRECT, &analysis) == AXISCM_OK, arena.message);
    t.analyse = lap(&last);
    require(axiscm_sparse_factor(&arena, analysis, a->values, &factor) == AXISCM_OK, arena.message);
    t.factor = lap(&last);
    require(axiscm_sparse_solve(&arena, factor, b, NULL, x, NULL) == AXISCM_OK, arena.message);
    t.solve = lap(&last);
    t.error = distance_from_ones(x, a->size);
    *peak = arena.peak;
    free(memory), free(x);
    return t;
}

static timing time_cholmod(const axiscm_matrix *a, double *b, int amd_alone, size_t *peak) {
    const size_t n = (size_t)a->size;
    cholmod_sparse matrix = {.nrow = n,
                             .ncol = n,
                             .nzmax = (size_t)a->start[n],
                             .p = (void *)a->start,
                             .i = (void *)a->row,
                             .x = (void *)a->values,
                             .stype = 1,
                             .packed = 1,
                             .itype = CHOLMOD_INT,
                             .xtype = CHOLMOD_REAL,
                             .dtype = CHOLMOD_DOUBLE};
    cholmod_dense side = {.nrow = n,
                          .ncol = 1,
                          .nzmax = n,
                          .d = n,
                          .x = b,
                          .xtype = CHOLMOD_REAL,
                          .dtype = CHOLMOD_DOUBLE};
    cholmod_common common;
    cholmod_start(&common);
    if (amd_alone) {
        common.nmethods = 1;
        common.method[0].ordering = CHOLMOD_AMD;
    }
    timing t;
    clock_t last = clock();
    cholmod_factor *factor = cholmod_analyze(&matrix, &common);
    t.analyse = lap(&last);
    cholmod_factorize(&matrix, factor, &common);
    t.factor = lap(&last);
    require(common.status == CHOLMOD_OK, "CHOLMOD cannot factor the matrix");
    cholmod_dense *x = cholmod_solve(CHOLMOD_A, factor, &side, &common);
    t.solve = lap(&last);
    t.error = distance_from_ones(x->x, a->size);
    *peak = common.memory_usage;
    cholmod_free_dense(&x, &common);
    cholmod_free_factor(&factor, &common);
    cholmod_finish(&common);
    return t;
}

static double total(timing t) {
    return t.analyse + t.factor;
}

int main(int argc, char **argv) {
    const long unknowns = argc > 1 ? strtol(argv[1], NULL, 10) : 200000;
    const long order = argc > 2 ? strtol(argv[2], NULL, 10) : 4;
    require(unknowns > 0 && unknowns <= 5000000 && order > 0 && order <= AXISCM_MAX_ORDER,
            "give up to 5000000 unknowns and an order from 1 to 16");
    const size_t bytes = 20000 * (size_t)unknowns + (16 << 20);
    void *memory = zeroed(bytes, 1);
    axiscm_arena arena = axiscm_arena_make(memory, bytes);
    const axiscm_matrix a = make_matrix(&arena, (int)unknowns, (int)order);
    double *ones = zeroed((size_t)a.size, sizeof *ones), *b = zeroed((size_t)a.size, sizeof *b);
    for (int i = 0; i < a.size; i++)
        ones[i] = 1;
    multiply(&a, ones, b);
    openblas_set_num_threads(1);

    const char *names[] = {"axiscm", "CHOLMOD", "CHOLMOD, AMD"};
    timing best[3];
    size_t peak[3];
    for (int run = 0; run < RUNS; run++)
        for (int s = 0; s < 3; s++) {
            const timing t =
                s == 0 ? time_axiscm(&a, b, peak) : time_cholmod(&a, b, s == 2, peak + s);
            require(t.error < 1e-6, "a solution is wrong");
            if (run == 0 || total(t) < total(best[s]))
                best[s] = t;
        }

    printf("%d unknowns, %d entries, order %ld; OpenBLAS kernel %s; best of %d\n", a.size,
           a.start[a.size], order, openblas_get_corename(), RUNS);
    printf("%-14s%10s%10s%10s%10s%10s\n", "", "analyse/s", "factor/s", "solve/s", "MiB", "error");
    for (int s = 0; s < 3; s++)
        printf("%-14s%10.4f%10.4f%10.4f%10.1f%10.0e\n", names[s], best[s].analyse, best[s].factor,
               best[s].solve, (double)peak[s] / (1 << 20), best[s].error);
    const double peer = fmin(total(best[1]), total(best[2]));
    printf("analyse and factor: axiscm %.4f s, CHOLMOD %.4f s, ratio %.2f\n", total(best[0]), peer,
           total(best[0]) / peer);
    free(ones), free(b), free(memory);
    return 0;
}
