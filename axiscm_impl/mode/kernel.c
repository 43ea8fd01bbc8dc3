/* Mode 0 where a_0 has a kernel: least squares with a few linear functionals prescribed.
 *
 * The factor is that of A + D, with D the small shift of axm_kernel_shift. The functionals B enter
 * through their Schur complement, and the iteration (A + D) x' = b + D x, under the constraints,
 * removes the shift again. It gains about six digits a step. */
#include "system.h"

axiscm_status axm_kernel_make(axiscm_arena *arena, const axm_space *space, int count,
                              axm_kernel *kernel) {
    const size_t size = axm_times(axm_at(space->row_count, 3), (size_t)count);
    kernel->count = count;
    kernel->functionals = AXM_KEEP(arena, double, size);
    kernel->harmonic = AXM_KEEP(arena, double, size);
    kernel->responses = AXM_KEEP(arena, double, size);
    kernel->inverse = AXM_KEEP(arena, double, axm_times((size_t)count, (size_t)count));
    kernel->work = AXM_KEEP(arena, double, count ? axm_at(space->row_count + count, 6) : 0);
    return arena->internal.status;
}

void axm_dot_columns(const axm_space *space, const double *table, int count, const double *vector,
                     int stride, double *products) {
    axm_zero(products, (size_t)count);
    for (int row = 0; row < space->row_count; row++, vector += stride)
        for (int j = 0; j < count; j++, table += 3)
            products[j] += table[0] * vector[0] + table[1] * vector[1] + table[2] * vector[2];
}

void axm_add_columns(const axm_space *space, const double *table, int count, const double *amounts,
                     double *vector, int stride) {
    for (int row = 0; row < space->row_count; row++, vector += stride)
        for (int j = 0; j < count; j++, table += 3)
            for (int i = 0; i < 3; i++)
                vector[i] += amounts[j] * table[i];
}

static void axm_copy_column(int rows, const double *from, int from_stride, double *to,
                            int to_stride) {
    for (int row = 0; row < rows; row++)
        axm_copy(to + axm_at(row, to_stride), from + axm_at(row, from_stride), 3);
}

/* Adds responses to y until functional `unit` is 1 and the others are 0. */
static void axm_enforce(const axm_space *space, axm_kernel *kernel, int unit, double *y) {
    const int count = kernel->count;
    double *excess = kernel->work + axm_at(space->row_count, 6), *amounts = excess + count;
    axm_dot_columns(space, kernel->functionals, count, y, 3, excess);
    if (unit >= 0)
        excess[unit] -= 1;
    axm_gemm(AXM_SET, 1, count, count, axm_rows_of(excess, count), kernel->inverse, count, amounts,
             count);
    axm_add_columns(space, kernel->responses, count, amounts, y, 3);
}

/* |y - x| / |y| at the vertices, where the shift acts. */
static double axm_relative_change(const axm_space *space, const double *x, int stride,
                                  const double *y) {
    double change = 0, size = DBL_MIN;
    for (int v = 0; v < space->mesh.vertex_count; v++, x += stride, y += 3) {
        for (int i = 0; i < 3; i++) {
            change = axm_max(change, fabs(y[i] - x[i]));
            size = axm_max(size, fabs(y[i]));
        }
    }
    return change / size;
}

static axiscm_status axm_iterate_off_shift(axm_bench *bench, axm_kernel *kernel, int unit,
                                           double *x, int stride) {
    enum { MOST_STEPS = 40 };
    const axm_space *space = bench->system->space;
    const int rows = space->row_count;
    double *load = kernel->work, *y = load + axm_at(rows, 3), last_change = 0;
    axm_copy_column(rows, x, stride, load, 3);
    for (int step = 0; step < MOST_STEPS; step++) {
        axm_copy(y, load, axm_at(rows, 3));
        for (int v = 0; step > 0 && v < space->mesh.vertex_count; v++)
            for (int i = 0; i < 3; i++)
                y[3 * v + i] += axm_kernel_shift(space, v) * x[axm_at(v, stride) + (size_t)i];
        if (step > 0 || unit < 0)
            AXM_TRY(axm_solve_mode(bench, 0, 1, y, 3));
        axm_enforce(space, kernel, unit, y);
        const double change = step > 0 ? axm_relative_change(space, x, stride, y) : 1;
        axm_copy_column(rows, y, 3, x, stride);
        /* The next change would be rounding, or this one was. */
        if (step > 0 && (change * change <= 1e-13 * last_change || change >= last_change))
            break;
        last_change = change;
    }
    return AXISCM_OK;
}

axiscm_status axm_solve_constrained(axm_bench *bench, axm_kernel *kernel, double *vector,
                                    int stride) {
    if (kernel->count == 0)
        return axm_solve_mode(bench, 0, 1, vector, stride);
    return axm_iterate_off_shift(bench, kernel, -1, vector, stride);
}

axiscm_status axm_find_harmonic(axm_bench *bench, axm_kernel *kernel) {
    const axm_space *space = bench->system->space;
    const int count = kernel->count, stride = 3 * count;
    axm_copy(kernel->responses, kernel->functionals, axm_at(space->row_count, stride));
    for (int j = 0; j < count; j += 2)
        AXM_TRY(axm_solve_mode(bench, 0, axm_imin(2, count - j), kernel->responses + axm_at(j, 3),
                               stride));
    for (int j = 0; j < count; j++)
        axm_dot_columns(space, kernel->functionals, count, kernel->responses + axm_at(j, 3), stride,
                        kernel->inverse + axm_at(j, count));
    axm_sweep(count, count, kernel->inverse);
    for (int j = 0; j < count; j++)
        AXM_TRY(axm_iterate_off_shift(bench, kernel, j, kernel->harmonic + axm_at(j, 3), stride));
    return AXISCM_OK;
}
