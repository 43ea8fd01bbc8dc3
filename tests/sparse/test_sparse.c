/* The public sparse solvers: against dense elimination, and on bad input. */
#include "matrices.h"

static unsigned char memory[16 << 20];

/* The Hermitian matrix as a full real one, in which a + i b is the block [a -b; b a]. */
static double *full_matrix(const axiscm_matrix *a, int parts) {
    const int n = a->size * parts;
    double *full = zeroed((size_t)n * n, sizeof *full);
    for (int j = 0; j < a->size; j++)
        for (int e = a->start[j]; e < a->start[j + 1]; e++)
            for (int k = 0; k < parts * parts; k++) {
                const int p = k / parts, q = k % parts;
                const int row = a->row[e] * parts + p, column = j * parts + q;
                const double x = p == q ? a->values[e * parts] : (p - q) * a->values[2 * e + 1];
                full[row * n + column] = full[column * n + row] = x;
            }
    return full;
}

/* Gaussian elimination, which replaces b by the solution. */
static void solve_densely(const axiscm_matrix *a, int parts, double *b) {
    const int n = a->size * parts;
    double *full = full_matrix(a, parts);
    for (int k = 0; k < n; k++)
        for (int i = k + 1; i < n; i++) {
            const double multiple = full[k * n + i] / full[k * n + k];
            for (int j = i; j < n && multiple != 0; j++)
                full[i * n + j] -= multiple * full[k * n + j];
            b[i] -= multiple * b[k];
        }
    for (int i = n - 1; i >= 0; i--) {
        for (int j = i + 1; j < n; j++)
            b[i] -= full[i * n + j] * b[j];
        b[i] /= full[i * n + i];
    }
    free(full);
}

static double *random_vector(int length, uint64_t seed) {
    double *x = zeroed((size_t)length, sizeof *x);
    for (int i = 0; i < length; i++)
        x[i] = signed_uniform(&seed);
    return x;
}

static axiscm_status solve(axiscm_arena *arena, const axiscm_matrix *a, axiscm_solver solver,
                           const double *b, const axiscm_stopping *stopping, double *x,
                           axiscm_convergence *convergence) {
    axiscm_analysis *analysis;
    axiscm_factor *factor = NULL;
    axiscm_status status = axiscm_sparse_analyse(arena, a, solver, &analysis);
    if (status == AXISCM_OK)
        status = axiscm_sparse_factor(arena, analysis, a->values, &factor);
    CHECK((status == AXISCM_OK) == (factor != NULL));
    return factor ? axiscm_sparse_solve(arena, factor, b, stopping, x, convergence) : status;
}

/* With scale = 10^(random in +-5), (S A S) (x / S) = S b has a diagonal over 20 decades. */
static void check_solver(const axiscm_matrix *a, axiscm_solver solver, const double *b,
                         const double *wanted) {
    const int parts = a->is_complex ? 2 : 1, n = a->size * parts;
    double *scale = random_vector(a->size, 5), *x = random_vector(n, 0);
    double *values = zeroed((size_t)a->start[a->size] * parts, sizeof *values);
    for (int j = 0; j < a->size; j++) {
        scale[j] = pow(10, 5 * scale[j]);
        for (int k = a->start[j] * parts; k < a->start[j + 1] * parts; k++)
            values[k] = a->values[k] * scale[a->row[k / parts]] * scale[j];
    }
    for (int i = 0; i < n; i++)
        x[i] = b[i] * scale[i / parts];

    memset(memory, 0xff, 1 << 20); /* NaN wherever a value is read before it is set */
    axiscm_arena arena = axiscm_arena_make(memory + 1, sizeof memory - 1);
    axiscm_matrix scaled = *a;
    scaled.values = values;
    CHECK(solve(&arena, &scaled, solver, x, NULL, x, NULL) == AXISCM_OK);
    for (int i = 0; i < n; i++)
        CHECK_NEAR(x[i] * scale[i / parts], wanted[i], solver == AXISCM_CG ? 1e-8 : 1e-10);
    free(scale), free(x), free(values);
}

static void check_against_dense(axiscm_matrix a) {
    const int parts = a.is_complex ? 2 : 1;
    double *b = random_vector(a.size * parts, 7), *wanted = random_vector(a.size * parts, 7);
    solve_densely(&a, parts, wanted);
    check_solver(&a, AXISCM_DIRECT, b, wanted);
    check_solver(&a, AXISCM_CG, b, wanted);
    free(b), free(wanted), free_matrix(a);
}

static void random_matrices(void) {
    for (int size = 0; size < 150; size++)
        check_against_dense(
            random_matrix(size, size * (size % 4) / 2, 2 + size % 11, 1 + size % 3 / 2, size));
}

static void matrices_that_fill_in(void) {
    for (int parts = 1; parts <= 2; parts++) {
        check_against_dense(random_matrix(300, 900, 6, parts, 1));
        check_against_dense(random_matrix(150, 200, 60, parts, 2));
    }
}

static void meshes_of_every_order(void) {
    for (int order = 1; order <= 10; order++) {
        const grid g = {1 + 12 / order, 1 + 8 / order, order, order % 4, 1 + 6 / order};
        check_against_dense(mode_like_matrix(g, 1 + order % 2, order));
    }
}

static void one_analysis_serves_many_factors(void) {
    const axiscm_matrix a = mode_like_matrix((grid){4, 3, 3, 1, 1}, 1, 1);
    const axiscm_matrix other = mode_like_matrix((grid){4, 3, 3, 1, 1}, 1, 1);
    double *wanted = random_vector(a.size, 1), *b = random_vector(a.size, 0);
    double *x = random_vector(a.size, 0), *values = (double *)other.values;
    axiscm_arena arena = axiscm_arena_make(memory, sizeof memory);
    axiscm_analysis *analysis;
    axiscm_factor *factors[2];
    CHECK(axiscm_sparse_analyse(&arena, &other, AXISCM_DIRECT, &analysis) == AXISCM_OK);
    memset((void *)other.row, 0, (size_t)a.start[a.size] * sizeof(int)); /* it has a copy */
    for (int k = 0; k < 2; k++) {
        for (int e = 0; e < a.start[a.size]; e++)
            values[e] = a.values[e] * (k + 2);
        CHECK(axiscm_sparse_factor(&arena, analysis, values, &factors[k]) == AXISCM_OK);
    }
    free_matrix(other);
    multiply(&a, wanted, b);
    for (int k = 0; k < 2; k++) {
        const size_t used = arena.used;
        axiscm_convergence convergence;
        CHECK(axiscm_sparse_solve(&arena, factors[k], b, NULL, x, &convergence) == AXISCM_OK);
        CHECK(arena.used == used && convergence.iterations == 0 && convergence.residual == -1);
        for (int i = 0; i < a.size; i++)
            CHECK_NEAR(x[i] * (k + 2), wanted[i], 1e-11);
    }
    free(wanted), free(b), free(x), free_matrix(a);
}

static void conjugate_gradients_report_what_they_reach(void) {
    const axiscm_matrix a = mode_like_matrix((grid){8, 8, 2, 1, 2}, 2, 1);
    double *b = random_vector(2 * a.size, 1), *x = random_vector(2 * a.size, 0);
    axiscm_arena arena = axiscm_arena_make(memory, sizeof memory);
    axiscm_convergence loose = {0, 0}, tight = loose, cut = loose;
    const axiscm_solver cg = AXISCM_CG;
    CHECK(solve(&arena, &a, cg, b, &(axiscm_stopping){1e-4, 0}, x, &loose) == AXISCM_OK);
    CHECK(solve(&arena, &a, cg, b, NULL, x, &tight) == AXISCM_OK);
    CHECK(loose.residual <= 1e-4 && loose.residual > 1e-6 && tight.residual <= 1e-12);
    CHECK(loose.iterations > 3 && tight.iterations > loose.iterations);

    CHECK(solve(&arena, &a, cg, b, &(axiscm_stopping){0, 3}, x, &cut) == AXISCM_NO_CONVERGENCE);
    CHECK_SAYS(arena.message, "after 3 iterations: that is max_iterations");
    CHECK(cut.iterations == 3 && cut.residual > 1e-4);
    CHECK(solve(&arena, &a, cg, b, &(axiscm_stopping){1e-20, 0}, x, &cut) == AXISCM_NO_CONVERGENCE);
    CHECK_SAYS(arena.message, "rounding");
    CHECK(cut.residual > 1e-20 && cut.residual < 1e-13);

    for (int i = 0; i < 2 * a.size; i++)
        b[i] *= 0x1p900;
    CHECK(solve(&arena, &a, cg, b, NULL, x, &cut) == AXISCM_OK);
    CHECK(cut.iterations == tight.iterations);
    memset(b, 0, 2 * (size_t)a.size * sizeof *b);
    CHECK(solve(&arena, &a, cg, b, NULL, x, &cut) == AXISCM_OK);
    CHECK(cut.iterations == 0 && cut.residual == 0 && x[0] == 0);
    free(b), free(x), free_matrix(a);
}

static void check_refusal(axiscm_matrix a, axiscm_solver solver, const double *b,
                          const axiscm_stopping *stopping, int culprit, const char *words) {
    axiscm_arena arena = axiscm_arena_make(memory, sizeof memory);
    double x[4] = {5, 5, 5, 5};
    CHECK(solve(&arena, &a, solver, b, stopping, x, NULL) == AXISCM_BAD_INPUT);
    CHECK_SAYS(arena.message, words);
    CHECK(arena.culprit.index == culprit && x[0] == 5);
    const axiscm_input input =
        strstr(arena.message, "matrix") ? AXISCM_INPUT_MATRIX : AXISCM_INPUT_VECTOR;
    CHECK(arena.culprit.input == (culprit < 0 ? AXISCM_INPUT_NONE : input));
}

static const int start[] = {0, 1, 3}, row[] = {0, 0, 1};
static const double definite[] = {2, 1, 2}, ones[] = {1, 1, 1, 1};

static void check_bad_matrix(axiscm_matrix a, int culprit, const char *words) {
    check_refusal(a, AXISCM_DIRECT, ones, NULL, culprit, words);
    check_refusal(a, AXISCM_CG, ones, NULL, culprit, words);
}

static void bad_matrices(void) {
    check_bad_matrix((axiscm_matrix){-1, start, row, definite, 0}, -1, "size -1");
    check_bad_matrix((axiscm_matrix){2, NULL, row, definite, 0}, -1, "NULL");
    check_bad_matrix((axiscm_matrix){2, start, NULL, definite, 0}, -1, "NULL");
    check_bad_matrix((axiscm_matrix){2, start, row, NULL, 0}, -1, "NULL");
    check_bad_matrix((axiscm_matrix){2, (int[]){1, 2, 4}, row, definite, 0}, 0, "start[0]");
    check_bad_matrix((axiscm_matrix){2, (int[]){0, 9, 3}, row, definite, 0}, 1, "ends before");
    check_bad_matrix((axiscm_matrix){2, start, (int[]){1, 0, 1}, definite, 0}, 0, "upper triangle");
    check_bad_matrix((axiscm_matrix){2, start, (int[]){0, -1, 1}, definite, 0}, 1, "row -1");
    check_bad_matrix((axiscm_matrix){2, start, (int[]){0, 1, 1}, definite, 0}, 1, "row 1 twice");
    check_bad_matrix((axiscm_matrix){2, start, row, (double[]){2, NAN, 2}, 0}, 1, "(0, 1)");
    check_bad_matrix((axiscm_matrix){2, start, row, (double[]){2, 0, 1, INFINITY, 2, 0}, 1}, 1,
                     "not finite");
    check_bad_matrix((axiscm_matrix){2, start, row, (double[]){2, 0, 1, 0, 2, 1e-9}, 1}, 1,
                     "not Hermitian");
    check_bad_matrix((axiscm_matrix){2, start, row, (double[]){-2, 1, 2}, 0}, 0, "column 0");
    check_bad_matrix((axiscm_matrix){2, (int[]){0, 1, 2}, row, definite, 0}, 1, "column 1");
}

static void bad_arguments(void) {
    const axiscm_matrix a = {2, start, row, definite, 0};
    const axiscm_matrix tiny = {2, start, row, (double[]){1e-300, 0, 1}, 0};
    const axiscm_solver cg = AXISCM_CG;
    check_refusal(a, (axiscm_solver)2, ones, NULL, -1, "solver 2");
    check_refusal(a, cg, NULL, NULL, -1, "NULL");
    check_refusal(a, cg, (double[]){1, NAN}, NULL, 1, "right side");
    check_refusal(a, cg, ones, &(axiscm_stopping){NAN, 0}, -1, "tolerance");
    check_refusal(a, cg, ones, &(axiscm_stopping){0, -1}, -1, "max_iterations");
    check_refusal(tiny, AXISCM_DIRECT, (double[]){1e300, 1}, NULL, 0, "solution");
}

static void matrices_that_are_not_definite(void) {
    const axiscm_matrix singular = {2, start, row, (double[]){0.1, 0.3, 0.9}, 0};
    const axiscm_matrix indefinite = {2, start, row, (double[]){1, 20, 1}, 0};
    check_refusal(singular, AXISCM_DIRECT, ones, NULL, 1, "pivot of column 1");
    check_refusal(indefinite, AXISCM_DIRECT, ones, NULL, 1, "pivot of column 1");

    axiscm_arena arena = axiscm_arena_make(memory, sizeof memory);
    double b[] = {1, -1}, x[2];
    CHECK(solve(&arena, &singular, AXISCM_CG, b, NULL, x, NULL) == AXISCM_NO_CONVERGENCE);
    CHECK(solve(&arena, &indefinite, AXISCM_CG, b, NULL, x, NULL) == AXISCM_NO_CONVERGENCE);
    CHECK_SAYS(arena.message, "not positive definite");
}

/* Allocations are 64-byte aligned, so steps of 16 make each one the first that fails. */
static void check_small_arenas(const axiscm_matrix *a, axiscm_solver solver) {
    enum { GUARD = 64 };
    double *wanted = random_vector(2 * a->size, 1), *x = random_vector(2 * a->size, 0);
    axiscm_status status = AXISCM_NO_MEMORY;
    multiply(a, wanted, x);
    for (size_t size = 0; status == AXISCM_NO_MEMORY && size < 1 << 20; size += 16) {
        memset(memory, 0xff, size + 2 * GUARD);
        axiscm_arena arena = axiscm_arena_make(memory + GUARD - 1, size);
        status = solve(&arena, a, solver, x, NULL, x, NULL);
        CHECK(status == AXISCM_OK || arena.needed > size);
        for (size_t i = 0; i < GUARD - 1; i++)
            CHECK(memory[i] == 0xff && memory[GUARD - 1 + size + i] == 0xff);
    }
    CHECK(status == AXISCM_OK);
    for (int i = 0; i < 2 * a->size; i++)
        CHECK_NEAR(x[i], wanted[i], 1e-9);
    free(wanted), free(x);
}

static void every_arena_that_is_too_small(void) {
    const axiscm_matrix a = mode_like_matrix((grid){3, 2, 2, 1, 1}, 2, 1);
    check_small_arenas(&a, AXISCM_DIRECT);
    check_small_arenas(&a, AXISCM_CG);
    free_matrix(a);
}

int main(void) {
    RUN(random_matrices);
    RUN(matrices_that_fill_in);
    RUN(meshes_of_every_order);
    RUN(one_analysis_serves_many_factors);
    RUN(conjugate_gradients_report_what_they_reach);
    RUN(bad_matrices);
    RUN(bad_arguments);
    RUN(matrices_that_are_not_definite);
    RUN(every_arena_that_is_too_small);
    return finish();
}
