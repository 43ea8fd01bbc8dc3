/* Mode 0 where a_0 has a null space: least squares with a few linear functionals B prescribed.
 *
 * Its matrix A has been raised by a few roundings, so it has a factor. A solve is then wrong by any
 * amount along the null space, but only there, as in inverse iteration. The responses A^-1 B span
 * the same directions, and adding the ones that give B its values removes that error too. */
#include "system.h"

axiscm_status axm_nullspace_make(axiscm_arena *arena, const axm_space *space, int count,
                                 axm_nullspace *nullspace) {
    const size_t size = axm_times(axm_at(space->row_count, 3), (size_t)count);
    nullspace->count = count;
    nullspace->functionals = AXM_KEEP(arena, double, size);
    nullspace->harmonic = AXM_KEEP(arena, double, size);
    nullspace->work = AXM_KEEP(arena, double, axm_at(count, count + 3));
    return arena->internal.status;
}

void axm_dot_columns(const axm_space *space, const double *table, int count, const double *vector,
                     int stride, double *products) {
    axm_zero(products, (size_t)count);
    for (int row = 0; row < space->row_count; row++, vector += stride)
        for (int j = 0; j < count; j++, table += 3)
            products[j] += table[0] * vector[0] + table[1] * vector[1] + table[2] * vector[2];
}

void axm_dot_tables(const axm_space *space, const double *a, const double *b, int count,
                    double *products) {
    axm_zero(products, axm_at(count, count));
    for (int row = 0; row < space->row_count; row++, b += axm_at(count, 3)) {
        for (int i = 0; i < count; i++, a += 3) {
            const double x[3] = {a[0], a[1], a[2]}, *y = b;
            if (axm_is_zero(x, 3))
                continue;
            for (int j = 0; j < count; j++, y += 3)
                products[j * count + i] += x[0] * y[0] + x[1] * y[1] + x[2] * y[2];
        }
    }
}

void axm_add_columns(const axm_space *space, const double *table, int count, const double *amounts,
                     double *vector, int stride) {
    for (int row = 0; row < space->row_count; row++, vector += stride)
        for (int j = 0; j < count; j++, table += 3)
            for (int i = 0; i < 3; i++)
                vector[i] += amounts[j] * table[i];
}

axiscm_status axm_solve_constrained(axm_workspace *workspace, axm_nullspace *nullspace,
                                    double *vector, int stride) {
    const axm_space *space = workspace->system->space;
    AXM_TRY(axm_solve_mode(workspace, 0, 1, vector, stride));
    if (nullspace->count == 0)
        return AXISCM_OK;
    axm_dot_columns(space, nullspace->functionals, nullspace->count, vector, stride,
                    nullspace->work);
    for (int j = 0; j < nullspace->count; j++)
        nullspace->work[j] = -nullspace->work[j];
    axm_add_columns(space, nullspace->harmonic, nullspace->count, nullspace->work, vector, stride);
    return AXISCM_OK;
}

/* Combines the responses so that the functionals of the results form the identity. */
static void axm_normalise_responses(const axm_space *space, axm_nullspace *nullspace) {
    const int count = nullspace->count, stride = 3 * count;
    double *matrix = nullspace->work, *row = matrix + axm_at(count, count);
    axm_dot_tables(space, nullspace->functionals, nullspace->harmonic, count, matrix);
    axm_sweep(count, count, matrix);
    for (int i = 0; i < space->row_count; i++) {
        double *fields = nullspace->harmonic + axm_at(i, stride);
        axm_copy(row, fields, (size_t)stride);
        axm_zero(fields, (size_t)stride);
        axm_gemm(AXM_SUBTRACT, count, 3, count, axm_rows_of(matrix, count), row, 3, fields, 3);
    }
}

axiscm_status axm_find_harmonic(axm_workspace *workspace, axm_nullspace *nullspace) {
    const axm_space *space = workspace->system->space;
    const int count = nullspace->count, stride = 3 * count;
    if (count == 0)
        return AXISCM_OK;
    axm_copy(nullspace->harmonic, nullspace->functionals, axm_at(space->row_count, stride));
    for (int j = 0; j < count; j += 2)
        AXM_TRY(axm_solve_mode(workspace, 0, axm_imin(2, count - j),
                               nullspace->harmonic + axm_at(j, 3), stride));
    /* The responses can be nearly parallel, so a second pass mends the first one's rounding. */
    axm_normalise_responses(space, nullspace);
    axm_normalise_responses(space, nullspace);
    return AXISCM_OK;
}
