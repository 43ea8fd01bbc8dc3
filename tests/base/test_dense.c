/* The dense kernels against plain loops, at every width of vector that this processor has. */
static int lane_limit;
#define AXM_LANE_LIMIT lane_limit
#include "axiscm_impl/base/dense.c" /* NOLINT(bugprone-suspicious-include): for the limit */

#include "tests/support/check.h"
#include <stdlib.h>

static uint64_t seed = 1;

/* Exactly as long as asked, so that a sanitizer sees a step past the end. */
static double *random_array(int count) {
    double *x = malloc((size_t)axm_imax(count, 1) * sizeof *x);
    for (int i = 0; i < count; i++)
        x[i] = 2 * uniform(&seed) - 1;
    return x;
}

static double *copy_of(const double *x, int count) {
    return memcpy(random_array(count), x, (size_t)count * sizeof *x);
}

static void check_equal(const double *x, const double *wanted, int count, double bound) {
    int wrong = 0;
    for (int i = 0; i < count; i++)
        wrong += !(fabs(x[i] - wanted[i]) <= bound);
    CHECK(wrong == 0);
}

static void check_product(axm_update update, int m, int n, int k, int transposed) {
    const int stride = n + m % 2;
    double *a = random_array(m * k), *b = random_array(k * n), *c = random_array(m * stride);
    double *wanted = copy_of(c, m * stride);
    for (int i = 0; i < m; i++)
        for (int j = 0; j < n; j++) {
            double sum = 0, *entry = &wanted[i * stride + j];
            for (int l = 0; l < k; l++)
                sum += a[transposed ? l * m + i : i * k + l] * b[l * n + j];
            *entry = update == AXM_SET ? sum : update == AXM_ADD ? *entry + sum : *entry - sum;
            if (update == AXM_SET)
                c[i * stride + j] = NAN;
        }
    axm_gemm(update, m, n, k, transposed ? axm_transpose_of(a, m) : axm_rows_of(a, k), b, n, c,
             stride);
    check_equal(c, wanted, m * stride, 1e-12);
    free(a), free(b), free(c), free(wanted);
}

static void products_of_every_shape(void) {
    for (int m = 0; m <= 13; m++)
        for (int n = 0; n <= 75; n++)
            for (int update = AXM_SET; update <= AXM_SUBTRACT; update++)
                check_product((axm_update)update, m, n, (m + n + update) % 9, (m + n / 2) % 2);
}

static void large_products(void) {
    for (int update = AXM_SET; update <= AXM_SUBTRACT; update++) {
        check_product((axm_update)update, 131, 301, 140, 0);
        check_product((axm_update)update, 131, 301, 140, 1);
    }
}

/* If a takes (x1, x2) to (y1, y2), the swept matrix takes (x1, y2) to (y1, -x2). */
static void check_sweep(int n, int pivots) {
    double *a = random_array(n * n), *x = random_array(n), *y = random_array(n);
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++)
            a[j * n + i] = a[i * n + j] += i == j ? 2 + 2 * sqrt(n) : 0;
    for (int i = 0; i < n; i++) {
        y[i] = 0;
        for (int j = 0; j < n; j++)
            y[i] += a[i * n + j] * x[j];
    }
    axm_sweep(n, pivots, a);
    for (int i = 0; i < n; i++) {
        double sum = 0;
        for (int j = 0; j < n; j++)
            sum += a[i * n + j] * (j < n - pivots ? x[j] : y[j]);
        CHECK_NEAR(sum, i < n - pivots ? y[i] : -x[i], 1e-12);
    }
    free(a), free(x), free(y);
}

static void sweeps(void) {
    for (int n = 0; n <= 20; n++)
        for (int pivots = 0; pivots <= n; pivots++)
            check_sweep(n, pivots);
    check_sweep(66, 36);
    check_sweep(153, 105);
}

static void combinations(void) {
    const int rows[] = {4, 0, 6, 6, 1, 3, 2};
    for (int count = 0; count <= 7; count++)
        for (int width = 0; width <= 75; width++) {
            double *table = random_array(7 * width), *weights = random_array(count);
            double *sum = random_array(width + 1), *wanted = copy_of(sum, width + 1);
            axm_zero(wanted, (size_t)width);
            for (int i = 0; i < count; i++)
                for (int j = 0; j < width; j++)
                    wanted[j] += weights[i] * table[rows[i] * width + j];
            axm_combine(count, weights, rows, table, width, width, sum);
            check_equal(sum, wanted, width + 1, 1e-14);
            free(table), free(weights), free(sum), free(wanted);
        }
}

static void dot_products(void) {
    for (int m = 0; m <= 9; m++)
        for (int n = 0; n <= 20; n++) {
            const int columns = 1 + (m + n) % 2;
            double *a = random_array(m * n), *x = random_array(columns * n);
            double *dots = random_array(m * columns), wanted[18] = {0};
            for (int i = 0; i < m * columns; i++)
                for (int j = 0; j < n; j++)
                    wanted[i] += a[i / columns * n + j] * x[i % columns * n + j];
            axm_dots(m, n, columns, a, x, n, dots);
            check_equal(dots, wanted, m * columns, 1e-14);
            free(a), free(x), free(dots);
        }
}

static void scattered_subtractions(void) {
    const int rows[] = {0, 2, 3};
    for (int n = 0; n <= 40; n++) {
        int columns[40], stride = 0;
        for (int j = 0; j < n; j++) {
            stride += uniform(&seed) < 0.2 ? 2 : 0;
            columns[j] = stride++;
        }
        double *a = random_array(3 * n), *c = random_array(4 * stride);
        double *wanted = copy_of(c, 4 * stride);
        for (int i = 0; i < 3 * n; i++)
            wanted[rows[i / n] * stride + columns[i % n]] -= a[i];
        axm_subtract_at(3, n, a, rows, columns, c, stride);
        check_equal(c, wanted, 4 * stride, 1e-15);
        free(a), free(c), free(wanted);
    }
}

static void blends(void) {
    const int start[] = {0, 1, 12, 20, 37};
    for (int terms = 1; terms <= 3; terms++) {
        double *a = random_array(terms * 2 * 38), *factors = random_array(terms * 2 * 4);
        double *c = random_array(2 * 38), *wanted = copy_of(c, 2 * 38);
        for (int i = 0; i < 2; i++)
            for (int run = 0; run < 4; run++)
                for (int j = start[run]; j < start[run + 1]; j++) {
                    wanted[38 * i + j] = 0;
                    for (int k = 0; k < terms; k++)
                        wanted[38 * i + j] +=
                            factors[4 * (2 * k + i) + run] * a[38 * (2 * k + i) + j];
                }
        axm_blend_runs(&(axm_blend){terms, 2, 4, start, a, factors, 38, 4}, c);
        check_equal(c, wanted, 2 * 38, 1e-14);
        free(a), free(factors), free(c), free(wanted);
    }
}

static void scalings(void) {
    const double factors[] = {-4, NAN, 0.5};
    for (int n = 0; n <= 20; n++) {
        double *a = random_array(2 * n), *c = random_array(2 * n + 1);
        double *wanted = copy_of(c, 2 * n + 1);
        for (int j = 0; j < n; j++) {
            wanted[j] = -4 * a[j];
            wanted[n + 1 + j] = 0.5 * a[n + j];
        }
        axm_scale_rows(2, n, factors, 2, a, n, c, n + 1);
        check_equal(c, wanted, 2 * n + 1, 0);
        free(a), free(c), free(wanted);
    }
}

static void flushes(void) {
    for (int n = 0; n <= 20; n++) {
        double *x = random_array(n + 1), *wanted = copy_of(x, n + 1);
        for (int j = 0; j < n; j++) {
            wanted[j] = j % 3 ? 4 * x[j] : 0;
            x[j] *= j % 3 ? 1 : 1e-120;
        }
        axm_scale_and_flush(n, 4, 1e-90, x);
        check_equal(x, wanted, n + 1, 0);
        free(x), free(wanted);
    }
}

static void many_combinations_have_the_bits_of_each_alone(void) {
    enum { COUNT = 7, STRIDE = 45 };
    const int rows[COUNT] = {3, 0, 8, 8, 1, 5, 2};
    for (int m = 0; m <= 9; m++) {
        for (int width = 1; width <= STRIDE; width += 2) {
            double *table = random_array(8 * STRIDE + width), *weights = random_array(COUNT * m);
            double *sums = random_array(m * width), own[COUNT], alone[STRIDE], wanted[STRIDE];
            axm_combine_many(m, COUNT, weights, rows, table, STRIDE, width, sums);
            for (int i = 0; i < m; i++) {
                axm_zero(wanted, STRIDE);
                for (int l = 0; l < COUNT; l++) {
                    own[l] = weights[l * m + i];
                    for (int j = 0; j < width; j++)
                        wanted[j] += own[l] * table[rows[l] * STRIDE + j];
                }
                axm_combine_many(1, COUNT, own, rows, table, STRIDE, width, alone);
                check_equal(sums + i * width, wanted, width, 1e-14);
                check_equal(sums + i * width, alone, width, SAME_ARITHMETIC);
            }
            free(table), free(weights), free(sums);
        }
    }
}

/* With x = t cos(phi), Chebyshev's recurrence gives t^j cos(j phi). */
static void recurrences(void) {
    const double steps[] = {1, 0, 0, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1};
    for (int n = 1; n <= 11; n++) {
        double *factor = random_array(n), *a = random_array(n), *b = random_array(n);
        double *values = random_array(5 * n);
        for (int i = 0; i < n; i++)
            a[i] = fabs(a[i]), b[i] = fabs(b[i]);
        axm_recur(n, 5, steps, factor, a, b, values);
        for (int at = 0; at < 5 * n; at++) {
            const int i = at % n, j = at / n;
            const double t = a[i] + b[i], phi = acos((b[i] - a[i]) / t);
            CHECK_NEAR(values[at], factor[i] * b[i] * pow(t, j) * cos(j * phi), 1e-13);
        }
        free(factor), free(a), free(b), free(values);
    }
}

/* The angle exponent (turn + argument) is rounded, so the bound grows with it. */
static void check_power(double exponent, double turn, double x, double y, double re, double im) {
    const long double length = powl(hypotl(x, y), exponent);
    const long double angle = exponent * (turn + atan2l(y, x));
    const long double error = hypotl(re - length * cosl(angle), im - length * sinl(angle));
    const double unfused = AXM_BEST(lanes) == 2 ? fabs(log((double)length)) : 0;
    CHECK_SMALL((double)(error / length), DBL_EPSILON * (4 + 2 * fabs((double)angle) + unfused));
}

static void powers_and_logarithms_in_every_direction_and_at_every_scale(void) {
    for (int trial = 0; trial < 3000; trial++) {
        const int n = 1 + trial % 11;
        const double exponent = 2 * uniform(&seed) - 1, turn = trial % 3 * 3 * uniform(&seed);
        double *x = random_array(n), *y = random_array(n);
        double *re = random_array(n), *im = random_array(n);
        for (int i = 0; i < n; i++) {
            const double scale = pow(10, (trial % 2 ? 280 : 4) * (uniform(&seed) - 0.5));
            x[i] *= i == 3 ? 0 : scale;
            y[i] = i == 4 ? -x[i] : i == 5 ? 0 : y[i] * scale;
        }
        axm_powers(n, exponent, turn, x, y, re, im);
        for (int i = 0; i < n; i++)
            check_power(exponent, turn, x[i], y[i], re[i], im[i]);
        axm_logarithms(n, turn, x, y, re, im);
        for (int i = 0; i < n; i++) {
            CHECK_NEAR(re[i], log(hypot(x[i], y[i])), 1e-15 * (1 + fabs(re[i])));
            CHECK_NEAR(im[i], turn + atan2(y[i], x[i]), 4e-15);
        }
        free(x), free(y), free(re), free(im);
    }
    double zero = 0, re, im;
    axm_powers(1, -0.75, 1, &zero, &zero, &re, &im);
    CHECK(isfinite(re) && isfinite(im));
}

int main(void) {
    for (lane_limit = 1; lane_limit <= AXM_WIDEST; lane_limit *= 2) {
        RUN(products_of_every_shape);
        RUN(large_products);
        RUN(sweeps);
        RUN(combinations);
        RUN(many_combinations_have_the_bits_of_each_alone);
        RUN(recurrences);
        RUN(powers_and_logarithms_in_every_direction_and_at_every_scale);
        RUN(dot_products);
        RUN(scattered_subtractions);
        RUN(scalings);
        RUN(blends);
        RUN(flushes);
    }
    return finish();
}
