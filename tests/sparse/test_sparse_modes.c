/* The sparse solvers as the modes use them: semidefinite matrices, two right sides, and cost. */
#include "axiscm_impl/sparse/sparse.h"
#include "matrices.h"

static unsigned char memory[64 << 20];

typedef struct factored {
    axm_analysis *analysis;
    double *factor, *work;
    int dropped;
} factored;

/* Each array is exactly as long as asked, and starts as NaN. */
static double *poisoned(size_t count) {
    return memset(malloc(count * sizeof(double)), 0xff, count * sizeof(double));
}

static factored factor_matrix(const axiscm_matrix *a, int iterative) {
    axiscm_arena arena = axiscm_arena_make(memory, sizeof memory);
    factored f;
    if (axm_sparse_analyse(&arena, a, iterative, &f.analysis) != AXISCM_OK)
        abort();
    const axm_sparse_sizes sizes = axm_sparse_measure(f.analysis);
    double *work = poisoned(sizes.factor_work);
    f.factor = poisoned(sizes.factor);
    f.work = poisoned(sizes.solve_work);
    f.dropped = axm_sparse_factor(f.analysis, a->values, 1e-12, f.factor, work);
    free(work);
    return f;
}

/* Solves for two right sides in the range of a, together and alone, and checks the residuals.
 * Returns how many unknowns came out as exactly 0. */
static int check_solutions(const axiscm_matrix *a, int iterative, int dropped) {
    const size_t n = (size_t)a->size;
    const factored f = factor_matrix(a, iterative);
    double *b = poisoned(2 * n), *both = poisoned(2 * n), *x = poisoned(n), *ax = poisoned(n);
    uint64_t seed = 1;
    int zeros = 0;
    CHECK(f.dropped == dropped);
    for (size_t column = 0; column < 2; column++) {
        for (size_t i = 0; i < n; i++)
            x[i] = signed_uniform(&seed);
        multiply(a, x, b + column * n);
        for (size_t i = 0; i < n; i++)
            both[2 * i + column] = b[column * n + i];
    }
    CHECK(axm_sparse_solve(f.analysis, f.factor, 0, 2, both, f.work) == AXISCM_OK);
    for (size_t column = 0; column < 2; column++) {
        axm_copy(x, b + column * n, n);
        CHECK(axm_sparse_solve(f.analysis, f.factor, 0, 1, x, f.work) == AXISCM_OK);
        multiply(a, x, ax);
        for (size_t i = 0; i < n; i++) {
            CHECK_NEAR(ax[i], b[column * n + i], 1e-9);
            CHECK_NEAR(both[2 * i + column], x[i], 1e-12);
            zeros += column == 0 && x[i] == 0;
        }
    }
    free(b), free(both), free(x), free(ax), free(f.factor), free(f.work);
    return zeros;
}

static void definite_matrices_drop_nothing(void) {
    for (int order = 1; order <= 7; order += 2) {
        const axiscm_matrix a = mode_like_matrix((grid){40 / order, 6, order, 3, 2}, 1, order);
        CHECK(check_solutions(&a, 0, 0) == 0);
        CHECK(check_solutions(&a, 1, 0) == 0);
        free_matrix(a);
    }
}

static void add_spring(builder *b, int i, int j) {
    const double stiffness = 0.1 + uniform(&b->seed);
    add_entry(b, i, i, stiffness, 0);
    add_entry(b, j, j, stiffness, 0);
    add_entry(b, i, j, -stiffness, 0);
}

/* Each free net of springs can move as a whole, so its last pivot is a rounding error of either
 * sign. After the nets come an empty row and a row of zeros. */
static void dependent_unknowns_and_zero_rows_are_dropped(void) {
    enum { NETS = 12, SIDE = 6, NODES = NETS * SIDE * SIDE };
    builder b = {NODES + 2, 1, NULL, 0, 0, 1};
    for (int i = 0; i < NODES; i++) {
        if (i % SIDE > 0)
            add_spring(&b, i, i - 1);
        if (i / SIDE % SIDE > 0)
            add_spring(&b, i, i - SIDE);
    }
    add_entry(&b, NODES + 1, NODES + 1, 0, 0);
    add_entry(&b, NODES + 1, 5, 0, 0);
    const axiscm_matrix a = finish_matrix(&b);
    CHECK(check_solutions(&a, 0, NETS + 2) == NETS + 2);
    CHECK(check_solutions(&a, 1, 2) == 2);
    free_matrix(a);
}

static void the_drop_rule_is_relative_to_the_diagonal(void) {
    for (int exponent = -20; exponent <= 20; exponent += 10)
        for (int kept = 0; kept <= 1; kept++) {
            const double s = pow(10, exponent), pivot = kept ? 2e-12 : 0.5e-12;
            const double values[] = {1, s, s * s * (1 + pivot)};
            const axiscm_matrix a = {2, (int[]){0, 1, 3}, (int[]){0, 0, 1}, values, 0};
            const factored f = factor_matrix(&a, 0);
            CHECK(f.dropped == !kept);
            free(f.factor), free(f.work);
        }
}

/* With little on the diagonal besides rank-one terms, a plain incomplete factor breaks down. */
static void conjugate_gradients_survive_bad_pivots_and_report_a_cap(void) {
    builder b = {200, 1, NULL, 0, 0, 1};
    for (int i = 0; i < 230; i++)
        add_clique(&b, 4, (int[]){i % 200, (i + 1) % 200, (i + 7) % 200, (i + 31) % 200}, 1e-6);
    const axiscm_matrix a = finish_matrix(&b);
    check_solutions(&a, 1, 0);

    const factored f = factor_matrix(&a, 1);
    double x[200] = {1};
    CHECK(axm_sparse_solve(f.analysis, f.factor, 5, 1, x, f.work) == AXISCM_NO_CONVERGENCE);
    free(f.factor), free(f.work), free_matrix(a);
}

/* A free chain of springs held by a weak one moves by force / weak; with none, it cannot rest. */
static void conjugate_gradients_stop_at_rounding_but_not_without_a_solution(void) {
    for (int held = 0; held <= 1; held++) {
        builder b = {50, 1, NULL, 0, 0, 1};
        for (int i = 1; i < 50; i++)
            add_spring(&b, i, i - 1);
        add_entry(&b, 0, 0, held ? 1e-8 : 0, 0);
        const axiscm_matrix a = finish_matrix(&b);
        const factored f = factor_matrix(&a, 1);
        double x[50] = {0};
        x[20] = 1;
        const axiscm_status status = axm_sparse_solve(f.analysis, f.factor, 0, 1, x, f.work);
        CHECK(status == (held ? AXISCM_OK : AXISCM_NO_CONVERGENCE));
        if (held)
            CHECK_NEAR(x[0], 1e8, 1e2);
        free(f.factor), free(f.work), free_matrix(a);
    }
}

/* Along a stiffly held chain, the coupling of its two ends fades far below DBL_MIN. */
static void the_factor_keeps_clear_of_underflow(void) {
    builder b = {400, 1, NULL, 0, 0, 1};
    for (int i = 0; i < 400; i++) {
        add_spring(&b, i, (i + 1) % 400);
        add_entry(&b, i, i, 1e4, 0);
    }
    const axiscm_matrix a = finish_matrix(&b);
    const factored f = factor_matrix(&a, 0);
    for (size_t i = 0; i < axm_sparse_measure(f.analysis).factor; i++)
        CHECK(f.factor[i] == 0 || fabs(f.factor[i]) > 1e-250);
    check_solutions(&a, 0, 0);
    free(f.factor), free(f.work), free_matrix(a);
}

static double factor_per_unknown(grid g) {
    const axiscm_matrix a = mode_like_matrix(g, 1, 1);
    axiscm_arena arena = axiscm_arena_make(memory, sizeof memory);
    axm_analysis *analysis;
    const axiscm_status status = axm_sparse_analyse(&arena, &a, 0, &analysis);
    free_matrix(a);
    return status == AXISCM_OK ? (double)axm_sparse_measure(analysis).factor / a.size : NAN;
}

/* A band would grow 3.2 times per unknown, and a dense block of corners more than twice. */
static void the_factor_grows_little_faster_than_the_matrix(void) {
    CHECK(factor_per_unknown((grid){95, 95, 2, 1, 47}) <=
          1.4 * factor_per_unknown((grid){30, 30, 2, 1, 15}));
    CHECK(factor_per_unknown((grid){3000, 4, 1, 1000, 2}) <=
          1.1 * factor_per_unknown((grid){300, 4, 1, 100, 2}));
}

int main(void) {
    RUN(definite_matrices_drop_nothing);
    RUN(dependent_unknowns_and_zero_rows_are_dropped);
    RUN(the_drop_rule_is_relative_to_the_diagonal);
    RUN(conjugate_gradients_survive_bad_pivots_and_report_a_cap);
    RUN(conjugate_gradients_stop_at_rounding_but_not_without_a_solution);
    RUN(the_factor_keeps_clear_of_underflow);
    RUN(the_factor_grows_little_faster_than_the_matrix);
    return finish();
}
