/* The dense kernels: one copy for each width of vector, and the choice among them. */
#include "dense.h"
#include "simd.h"

typedef struct axm_product {
    axm_update update;
    int m, n, k;
    axm_view a;
    const double *b;
    double *c;
    int b_stride, c_stride;
} axm_product;

typedef struct axm_mixture {
    int m, count;
    const double *weights;
    const int *rows;
    const double *table;
    int stride, width;
    double *sums;
} axm_mixture;

#if AXM_WIDEST > 1
/* Adding this rounds a small number to an integer, which then stands in the sum's last bits. */
#define AXM_ROUNDER 6755399441055744.0

#define AXM_LOG_TWO 0.69314718055994530942

/* clang-format off */
static const double axm_inverse_odds[20] = {
    1, 1.0 / 3, 1.0 / 5, 1.0 / 7, 1.0 / 9, 1.0 / 11, 1.0 / 13, 1.0 / 15, 1.0 / 17, 1.0 / 19,
    1.0 / 21, 1.0 / 23, 1.0 / 25, 1.0 / 27, 1.0 / 29, 1.0 / 31, 1.0 / 33, 1.0 / 35, 1.0 / 37,
    1.0 / 39};
static const double axm_inverse_factorials[24] = {
    1, 1, 1 / 2.0, 1 / 6.0, 1 / 24.0, 1 / 120.0, 1 / 720.0, 1 / 5040.0, 1 / 40320.0, 1 / 362880.0,
    1 / 3628800.0, 1 / 39916800.0, 1 / 479001600.0, 1 / 6227020800.0, 1 / 87178291200.0,
    1 / 1307674368000.0, 1 / 20922789888000.0, 1 / 355687428096000.0, 1 / 6402373705728000.0,
    1 / 121645100408832000.0, 1 / 2432902008176640000.0, 1 / 51090942171709440000.0,
    1 / 1124000727777607680000.0, 1 / 25852016738884976640000.0};
/* clang-format on */
#endif

/* The rows of the next tile, when m remain. */
static inline int axm_tile_height(int m) {
    return m >= 6 ? 6 : m >= 4 ? 4 : m >= 2 ? 2 : 1;
}

#define AXM_PASTE(name, lanes) axm_##name##lanes
#define AXM_NAME_FOR(name, lanes) AXM_PASTE(name, lanes)
#define AXM_NAME(name) AXM_NAME_FOR(name, AXM_LANES)
#define AXM_INLINE AXM_ALWAYS_INLINE AXM_TARGET
#define AXM_KERNEL static AXM_TARGET

/* Calls tile(vectors, ...) with the number of vectors in `width`, up to 2 or 4, as a constant. */
#define AXM_WITH_VECTORS(most, width, tile, ...)                                                   \
    ((width) <= AXM_LANES                      ? tile(1, __VA_ARGS__)                              \
     : (most) == 2 || (width) <= 2 * AXM_LANES ? tile(2, __VA_ARGS__)                              \
     : (width) <= 3 * AXM_LANES                ? tile((most)-1, __VA_ARGS__)                       \
                                               : tile(most, __VA_ARGS__))

/* A test defines AXM_LANE_LIMIT, as a constant or a variable, to reach the narrower kernels. */
#if AXM_WIDEST == 1 || defined(AXM_LANE_LIMIT)
#define AXM_LANES 1
#define AXM_TARGET
#include "kernels.inc"
#endif

#if AXM_WIDEST >= 2
#define AXM_LANES 2
#define AXM_TARGET
#include "kernels.inc"
#endif

#if AXM_WIDEST == 8
#define AXM_LANES 4
#define AXM_TARGET AXM_AVX2
#include "kernels.inc"
#define AXM_LANES 8
#define AXM_TARGET AXM_AVX512
#include "kernels.inc"
#endif

#if AXM_WIDEST == 1
#define AXM_PORTABLE(name) axm_##name##1
#elif defined(AXM_LANE_LIMIT)
#define AXM_PORTABLE(name) (AXM_LANE_LIMIT >= 2 ? axm_##name##2 : axm_##name##1)
#else
#define AXM_PORTABLE(name) axm_##name##2
#define AXM_LANE_LIMIT 8
#endif

/* The widest version of a kernel that this processor runs. */
#if AXM_WIDEST == 8
#define AXM_HAS(lanes, feature) (AXM_LANE_LIMIT >= (lanes) && __builtin_cpu_supports(feature))
#define AXM_BEST(name)                                                                             \
    (AXM_HAS(8, "avx512f")                     ? axm_##name##8                                     \
     : AXM_HAS(4, "avx2") && AXM_HAS(4, "fma") ? axm_##name##4                                     \
                                               : AXM_PORTABLE(name))
#else
#define AXM_BEST(name) AXM_PORTABLE(name)
#endif

#ifdef AXISCM_USE_BLAS

/* Each BLAS header declares dgemm_ in its own way, and any two declarations clash. So the symbol
 * gets a private name where the compiler allows it. */
#ifdef __GNUC__
#define AXM_QUOTE(text) #text
#define AXM_SYMBOL(prefix, name) __asm__(AXM_QUOTE(prefix) name)
#define AXM_DGEMM axm_dgemm
#else
#define AXM_SYMBOL(prefix, name)
#define AXM_DGEMM dgemm_
#endif

#ifdef __cplusplus
extern "C"
#endif
    void
    AXM_DGEMM(const char *a_form, const char *b_form, const int *m, const int *n, const int *k,
              const double *alpha, const double *a, const int *a_stride, const double *b,
              const int *b_stride, const double *beta, double *c, const int *c_stride)
        AXM_SYMBOL(__USER_LABEL_PREFIX__, "dgemm_");

/* BLAS first copies its operands into blocks, which pays only for a large product. It works by
 * columns, so it is asked for c^T = b^T a^T. */
static int axm_sent_to_blas(const axm_product *p) {
    const int by_rows = p->a.across == 1 && p->a.down >= p->k;
    const int by_columns = p->a.down == 1 && p->a.across >= p->m;
    const int large =
        axm_imin(p->m, axm_imin(p->n, p->k)) >= 16 && (double)p->m * p->n * p->k >= 2e6;
    if (!large || !(by_rows || by_columns) || p->b_stride < p->n)
        return 0;
    const double alpha = p->update == AXM_SUBTRACT ? -1 : 1, beta = p->update == AXM_SET ? 0 : 1;
    AXM_DGEMM("N", by_rows ? "N" : "T", &p->n, &p->m, &p->k, &alpha, p->b, &p->b_stride, p->a.at,
              by_rows ? &p->a.down : &p->a.across, &beta, p->c, &p->c_stride);
    return 1;
}

#else

static int axm_sent_to_blas(const axm_product *p) {
    (void)p;
    return 0;
}

#endif

void axm_gemm(axm_update update, int m, int n, int k, axm_view a, const double *b, int b_stride,
              double *c, int c_stride) {
    const axm_product product = {update, m, n, k, a, b, c, b_stride, c_stride};
    if (n == 1 && update == AXM_SET && a.across == 1 && b_stride == 1 && c_stride == 1)
        axm_dots(m, k, 1, a.at, b, a.down, c);
    else if (!axm_sent_to_blas(&product))
        AXM_BEST(gemm)(&product);
}

void axm_combine(int count, const double *weights, const int *rows, const double *table, int stride,
                 int width, double *sum) {
    if (width > 0 && width <= 4 * AXM_BEST(lanes))
        AXM_BEST(combine_few)(count, weights, rows, table, stride, width, sum);
    else
        AXM_BEST(combine)(count, weights, rows, table, stride, width, sum);
}

void axm_combine_many(int m, int count, const double *weights, const int *rows, const double *table,
                      int stride, int width, double *sums) {
    const axm_mixture mixture = {m, count, weights, rows, table, stride, width, sums};
    AXM_BEST(combine_many)(&mixture);
}

void axm_recur(int n, int count, const double *steps, const double *factor, const double *a,
               const double *b, double *values) {
    AXM_BEST(recur)(n, count, steps, factor, a, b, values);
}

void axm_powers(int n, double exponent, double turn, const double *x, const double *y, double *re,
                double *im) {
    AXM_BEST(powers)(n, exponent, turn, x, y, re, im);
}

void axm_logarithms(int n, double turn, const double *x, const double *y, double *re, double *im) {
    AXM_BEST(logarithms)(n, turn, x, y, re, im);
}

void axm_sum_powers(const axm_power_sum *sum, int n, const double *points, double *results) {
    AXM_BEST(sum_powers)(sum, n, points, results);
}

void axm_dots(int m, int n, int columns, const double *a, const double *x, int stride,
              double *dots) {
    AXM_BEST(dots)(m, n, columns, a, x, stride, dots);
}

void axm_subtract_at(int m, int n, const double *a, const int *rows, const int *columns, double *c,
                     int c_stride) {
    AXM_BEST(subtract_at)(m, n, a, rows, columns, c, c_stride);
}

void axm_scale_rows(int m, int n, const double *factors, int factor_stride, const double *a,
                    int a_stride, double *c, int c_stride) {
    AXM_BEST(scale_rows)(m, n, factors, factor_stride, a, a_stride, c, c_stride);
}

void axm_blend_runs(const axm_blend *blend, double *c) {
    AXM_BEST(blend_runs)(blend, c);
}

void axm_scale_and_flush(int n, double factor, double tiny, double *x) {
    AXM_BEST(scale_and_flush)(n, factor, tiny, x);
}

/* Replaces the positive definite d by its inverse, by Gauss-Jordan steps. */
static void axm_invert_pivots(int size, double d[6][6]) {
    for (int k = 0; k < size; k++) {
        const double inverse = 1 / d[k][k];
        d[k][k] = 1;
        for (int j = 0; j < 6; j++)
            d[k][j] *= inverse;
        for (int i = 0; i < size; i++) {
            if (i == k)
                continue;
            const double multiple = d[i][k];
            d[i][k] = 0;
            for (int j = 0; j < 6; j++)
                d[i][j] -= multiple * d[k][j];
        }
    }
}

/* Copies the columns from `left` to before `right` of some rows across the diagonal. */
static void axm_mirror_rows(int n, int first, int end, int left, int right, double *a) {
    for (int i = first; i < end; i++) {
        const double *from = a + axm_at(i, n);
        double *to = a + i;
        for (int j = left; j < right; j++)
            to[axm_at(j, n)] = from[j];
    }
}

/* Sweeps the pivots from `first` on, as many as one tile is high. The first `kept` rows are never
 * pivots, and only their first `kept` columns are kept up to date. */
static void axm_sweep_block(int n, int kept, int first, int size, double *a) {
    const int end = first + size;
    double *const rows = a + axm_at(first, n), *const below = a + axm_at(end, n);
    double *const above = a + axm_at(kept, n);
    double d[6][6] = {{0}};
    axm_mirror_rows(n, first, end, 0, kept, a);
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++) {
            d[i][j] = rows[i * n + first + j];
            rows[i * n + first + j] = 0; /* so the products leave the columns B as they are */
        }
    axm_invert_pivots(size, d);
    axm_gemm(AXM_SET, size, n, size, axm_rows_of(d[0], 6), rows, n, rows, n);
    axm_gemm(AXM_SUBTRACT, kept, kept, size, axm_rows_of(a + first, n), rows, n, a, n);
    if (first > kept)
        axm_gemm(AXM_SUBTRACT, first - kept, n, size, axm_rows_of(above + first, n), rows, n, above,
                 n);
    if (end < n)
        axm_gemm(AXM_SUBTRACT, n - end, n, size, axm_rows_of(below + first, n), rows, n, below, n);
    for (int i = 0; i < size; i++)
        for (int j = 0; j <= i; j++)
            rows[i * n + first + j] = rows[j * n + first + i] = -d[j][i];
    axm_mirror_rows(n, first, end, kept, first, a);
    axm_mirror_rows(n, first, end, end, n, a);
}

void axm_sweep(int n, int pivots, double *a) {
    for (int first = n - pivots, size; first < n; first += size) {
        size = axm_tile_height(n - first);
        axm_sweep_block(n, n - pivots, first, size, a);
    }
    axm_mirror_rows(n, n - pivots, n, 0, n - pivots, a);
}
