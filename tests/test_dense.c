/* The dense kernels against plain loops, at every width of vector that this processor has. */
static int lane_limit;
#define AXM_LANE_LIMIT lane_limit
#include "axiscm_impl/base/dense.c" /* NOLINT(bugprone-suspicious-include): for the limit */

#include "check.h"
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

int main(void) {
    for (lane_limit = 1; lane_limit <= AXM_WIDEST; lane_limit *= 2) {
        RUN(products_of_every_shape);
        RUN(large_products);
        RUN(sweeps);
        RUN(combinations);
        RUN(dot_products);
        RUN(scattered_subtractions);
        RUN(scalings);
        RUN(flushes);
    }
    return finish();
}
