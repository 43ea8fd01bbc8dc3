/* Sparse symmetric and Hermitian systems. The numeric steps allocate nothing, so that threads can
 * run them side by side on one shared analysis. */
#ifndef AXM_SPARSE_H
#define AXM_SPARSE_H

#include "../api/sparse.h"
#include "../base/base.h"

/* What a pattern decides, for either method: ordering, structure of the factor, sizes. */
typedef struct axm_analysis axm_analysis;

enum { AXM_MOST_COLUMNS = 16 }; /* of one solve */

typedef struct axm_sparse_sizes {
    size_t factor;      /* doubles that hold a factor, complete or incomplete */
    size_t factor_work; /* doubles of scratch for axm_sparse_factor */
    size_t solve_work;  /* doubles of scratch for axm_sparse_solve */
} axm_sparse_sizes;

/* Analyses the pattern of a (its values may be NULL) for a complete LDL^T, or for conjugate
 * gradients on an incomplete one. The analysis may point to a's start and row. */
AXM_SHARED axiscm_status axm_sparse_analyse(axiscm_arena *arena, const axiscm_matrix *a,
                                            int iterative, axm_analysis **analysis);

/* Optional, and worth it for more than one factorisation: makes each of them faster. It leaves
 * scratch, which must last until the last of them. */
AXM_SHARED axiscm_status axm_sparse_expect_many(axiscm_arena *arena, axm_analysis *analysis);

AXM_SHARED axm_sparse_sizes axm_sparse_measure(const axm_analysis *analysis);

/* Factors the positive semidefinite matrix with these values, which are not needed afterwards. An
 * unknown whose pivot is at most `drop` times its diagonal entry depends on the earlier ones: it is
 * dropped, and solves give it 0. Returns how many were dropped. An incomplete factor cannot see
 * dependence and drops only zero rows; conjugate gradients then find one of the solutions. */
AXM_SHARED int axm_sparse_factor(const axm_analysis *analysis, const double *values, double drop,
                                 double *factor, double *work);

/* Replaces the right sides x[size][columns] of a real matrix by the solutions.
 * Conjugate gradients reduce the preconditioned residual by 1e-12, or by at least 1e-6 where
 * rounding allows no more. If they cannot, within max_iterations (0: a default), the status is
 * AXISCM_NO_CONVERGENCE. */
AXM_SHARED axiscm_status axm_sparse_solve(const axm_analysis *analysis, const double *factor,
                                          int max_iterations, int columns, double *x, double *work);

#endif
