/* Dense kernels on row-major arrays, vectorised for the processor found at run time. A result
 * depends on the arguments' values and sizes alone, not on their addresses. */
#ifndef AXM_DENSE_H
#define AXM_DENSE_H

#include "base.h"

/* A read-only matrix whose entry (i, j) is at[i down + j across], so a transpose costs nothing. */
typedef struct axm_view {
    const double *at;
    int down, across;
} axm_view;

static inline axm_view axm_rows_of(const double *a, int stride) {
    const axm_view view = {a, stride, 1};
    return view;
}

static inline axm_view axm_transpose_of(const double *a, int stride) {
    const axm_view view = {a, 1, stride};
    return view;
}

/* Entry (i, j <= i) of a symmetric matrix stored by the rows of its lower triangle. */
static inline size_t axm_packed(int i, int j) {
    return axm_at(i, i + 1) / 2 + (size_t)j;
}

typedef enum axm_update { AXM_SET, AXM_ADD, AXM_SUBTRACT } axm_update;

/* c (m x n) =, += or -= a (m x k) b (k x n). Any size may be 0. c may be b if m is 1, 2, 4 or 6. */
AXM_SHARED void axm_gemm(axm_update update, int m, int n, int k, axm_view a, const double *b,
                         int b_stride, double *c, int c_stride);

/* Sweeps the last `pivots` rows and columns of the symmetric n x n matrix a, in place:
 *
 *     [ A    B ]      [ A - B D^-1 B^T   B D^-1 ]
 *     [ B^T  D ]  ->  [ D^-1 B^T         -D^-1  ]     for D positive definite. */
AXM_SHARED void axm_sweep(int n, int pivots, double *a);

/* sum[j] = the sum over i < count of weights[i] table[rows[i] stride + j], for j < width. */
AXM_SHARED void axm_combine(int count, const double *weights, const int *rows, const double *table,
                            int stride, int width, double *sum);

/* m such sums, sums[m][width], with weights[count][m]. Each has the same bits for any m, where
 * FLT_EVAL_METHOD is 0. */
AXM_SHARED void axm_combine_many(int m, int count, const double *weights, const int *rows,
                                 const double *table, int stride, int width, double *sums);

/* values[j][i] = factor[i] b[i] P_j at n points, for j < count. With x = b - a and t = b + a,
 * P_0 = 1 and P_(j+1) = (s[0] x + s[1] t) P_j - s[2] t^2 P_(j-1), where s = steps + 3 j. */
AXM_SHARED void axm_recur(int n, int count, const double *steps, const double *factor,
                          const double *a, const double *b, double *values);

/* re + i im = (x + i y)^exponent for n numbers, with `turn` added to their principal arguments.
 * |exponent| < 2 and |turn| < 10. A number whose square underflows gets some finite result. */
AXM_SHARED void axm_powers(int n, double exponent, double turn, const double *x, const double *y,
                           double *re, double *im);

/* The same for the logarithm. */
AXM_SHARED void axm_logarithms(int n, double turn, const double *x, const double *y, double *re,
                               double *im);

/* Terms w_j of a complex zeta, each with a Fourier series c_j(theta). Complex numbers are pairs.
 *
 *     w_j = factor (to_frame zeta)^(exponents[j] - 1),  with exponents that are multiples of the
 * first; or, for j = logarithm,  kappa zeta (log (to_frame zeta) + shift) + gamma conj(zeta).
 *
 * The argument of to_frame zeta is `branch` plus the principal one of to_branch zeta. Both factors
 * have length 1. With a = series + j term_stride, c_j is a[0] / sqrt 2 plus the sum over
 * 0 < k < modes of a[6 k - 3] cos k theta + a[6 k] sin k theta. */
typedef struct axm_power_sum {
    int count, logarithm, modes, term_stride;
    const double *exponents, *series;
    double branch, to_branch[2], to_frame[2];
    double factor[2], kappa[2], gamma[2], shift[2];
} axm_power_sum;

/* points[4][n] are zeta and exp(i theta). results[5][n] are the sums of c_j w_j, of
 * c_j zeta w_j / exponents[j], and the real part of the latter's derivative in theta. */
AXM_SHARED void axm_sum_powers(const axm_power_sum *sum, int n, const double *points,
                               double *results);

/* dots[i columns + j] = row i of a (m x n) times row j of x (columns x n). Both have this stride,
 * and columns is 1 or 2. */
AXM_SHARED void axm_dots(int m, int n, int columns, const double *a, const double *x, int stride,
                         double *dots);

/* Entry (rows[i], columns[j]) of c -= entry (i, j) of a (m x n, stride n). The columns increase. */
AXM_SHARED void axm_subtract_at(int m, int n, const double *a, const int *rows, const int *columns,
                                double *c, int c_stride);

/* Row i of c (m x n) = factors[i factor_stride] times row i of a, which c may be. */
AXM_SHARED void axm_scale_rows(int m, int n, const double *factors, int factor_stride,
                               const double *a, int a_stride, double *c, int c_stride);

/* A sum of `terms` tables a[term][m][stride], whose columns come in runs. Each row of each run has
 * a factor of its own: factors[term][m][factor_stride] lists them run by run. */
typedef struct axm_blend {
    int terms, m, runs;
    const int *start; /* [runs + 1] */
    const double *a, *factors;
    int stride, factor_stride;
} axm_blend;

/* c[m][stride] is that sum, in the columns of the runs. */
AXM_SHARED void axm_blend_runs(const axm_blend *blend, double *c);

/* x = (factor x + tiny) - tiny, which makes 0 of whatever is below the last digit of tiny. */
AXM_SHARED void axm_scale_and_flush(int n, double factor, double tiny, double *x);

#endif
