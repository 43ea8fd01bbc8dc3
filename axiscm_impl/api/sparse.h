/* ---- Sparse solvers, usable on their own -------------------------------------------------------
 *
 * They solve A x = b for a positive definite A in three steps: analyse a pattern, factor each
 * matrix that has it, and solve for each right side. Analyses and factors never change, so threads
 * may share them, each with its own arena. With AXISCM_BAD_INPUT, the arena's culprit names the
 * column of A or the entry of b at fault, if there is one. Messages count these from 0.
 */
#ifndef AXISCM_API_SPARSE_H
#define AXISCM_API_SPARSE_H

#include "problem.h"

/* The upper triangle of a real symmetric or complex Hermitian matrix, by columns. Column j has the
 * entries start[j] to start[j + 1] - 1, with rows <= j, in any order and none twice. */
typedef struct axiscm_matrix {
    int size;
    const int *start;     /* [size + 1] */
    const int *row;       /* [start[size]] */
    const double *values; /* [start[size]], or twice that if is_complex */
    int is_complex;
} axiscm_matrix;

typedef struct axiscm_analysis axiscm_analysis;
typedef struct axiscm_factor axiscm_factor;

/* Prepares the solver for matrices with a's pattern and is_complex; a's values are not read. Both
 * solvers use A = L D L^H: AXISCM_DIRECT in an order that keeps L sparse, AXISCM_CG with an
 * incomplete L that has A's own pattern. The analysis is NULL unless the status is AXISCM_OK, and
 * so is the factor below. */
AXISCM_API axiscm_status axiscm_sparse_analyse(axiscm_arena *arena, const axiscm_matrix *a,
                                               axiscm_solver solver, axiscm_analysis **analysis);

/* Factors the matrix with these values, laid out as in axiscm_matrix. The factor needs the analysis
 * for as long as it is used. There is no pivoting: a pivot that is negative, or zero to rounding,
 * gives AXISCM_BAD_INPUT with its column. AXISCM_CG sees only the diagonal's signs here. */
AXISCM_API axiscm_status axiscm_sparse_factor(axiscm_arena *arena, const axiscm_analysis *analysis,
                                              const double *values, axiscm_factor **factor);

/* When conjugate gradients stop. */
typedef struct axiscm_stopping {
    double tolerance;   /* for the `residual` below; the default is 1e-12 */
    int max_iterations; /* the default is 1000 + 100 size^(1/2) */
} axiscm_stopping;

/* What they reached. The direct solver measures nothing, and gives 0 and -1. */
typedef struct axiscm_convergence {
    int iterations;
    double residual; /* |b - A x| / |b| in the norm |r|^2 = r^H (L D L^H)^-1 r */
} axiscm_convergence;

/* Solves A x = b: b[size] and x[size], or twice that if is_complex, may be one array. `stopping`
 * and `convergence` may be NULL. With AXISCM_NO_CONVERGENCE, x is the last iterate; any other
 * failure leaves x as it was. The arena only lends scratch. */
AXISCM_API axiscm_status axiscm_sparse_solve(axiscm_arena *arena, const axiscm_factor *factor,
                                             const double *b, const axiscm_stopping *stopping,
                                             double *x, axiscm_convergence *convergence);

#endif
