/* The public sparse solvers: they check their input, own their memory and explain their failures.
 */
#include "factor.h"

struct axiscm_analysis {
    axm_analysis *inner; /* on a copy of the pattern */
};

struct axiscm_factor {
    const axm_analysis *analysis;
    double *values;
};

#define AXM_REFUSE_COLUMN(arena, j, ...) AXM_REFUSE(arena, AXISCM_INPUT_MATRIX, j, -1, __VA_ARGS__)

static axiscm_status axm_check_starts(axiscm_arena *arena, const axiscm_matrix *a) {
    if (a->size < 0 || a->size == INT_MAX)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "a matrix cannot have size %d", a->size);
    if (!a->start || (!a->row && a->size > 0))
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "the matrix's start or row is NULL");
    if (a->start[0] != 0)
        return AXM_REFUSE_COLUMN(arena, 0, "the matrix's start[0] is %d, not 0", a->start[0]);
    for (int j = 0; j < a->size; j++)
        if (a->start[j + 1] < a->start[j])
            return AXM_REFUSE_COLUMN(arena, j, "column %d of the matrix ends before it starts", j);
    return AXISCM_OK;
}

static axiscm_status axm_check_rows(axiscm_arena *arena, const axiscm_matrix *a) {
    const axm_mark mark = axm_here(arena);
    int *seen = AXM_SCRATCH(arena, int, a->size); /* 1 + the last column with this row */
    if (!seen)
        return AXISCM_NO_MEMORY;
    for (int j = 0; j < a->size; j++)
        for (int e = a->start[j]; e < a->start[j + 1]; e++) {
            const int i = a->row[e];
            if (i < 0 || i > j)
                return AXM_REFUSE_COLUMN(
                    arena, j, "column %d of the matrix has row %d, outside the upper triangle", j,
                    i);
            if (seen[i] == j + 1)
                return AXM_REFUSE_COLUMN(arena, j, "column %d of the matrix has row %d twice", j,
                                         i);
            seen[i] = j + 1;
        }
    axm_release(arena, mark);
    return AXISCM_OK;
}

static const int *axm_keep_indices(axiscm_arena *arena, const int *indices, int count) {
    int *copy = AXM_KEEP_RAW(arena, int, count);
    if (copy && count > 0)
        memcpy(copy, indices, (size_t)count * sizeof *copy);
    return copy;
}

static axiscm_status axm_make_analysis(axiscm_arena *arena, const axiscm_matrix *a,
                                       axiscm_solver solver, axiscm_analysis **analysis) {
    if (!a || !analysis)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT,
                        "the matrix or the place for its analysis is NULL");
    if (solver != AXISCM_DIRECT && solver != AXISCM_CG)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "there is no solver %d", (int)solver);
    AXM_TRY(axm_check_starts(arena, a));
    AXM_TRY(axm_check_rows(arena, a));

    axiscm_analysis *made = AXM_KEEP(arena, axiscm_analysis, 1);
    axiscm_matrix copy = *a;
    copy.start = axm_keep_indices(arena, a->start, a->size + 1);
    copy.row = axm_keep_indices(arena, a->row, a->start[a->size]);
    if (!made || !copy.start || !copy.row)
        return AXISCM_NO_MEMORY;
    AXM_TRY(axm_sparse_analyse(arena, &copy, solver == AXISCM_CG, &made->inner));
    *analysis = made;
    return AXISCM_OK;
}

axiscm_status axiscm_sparse_analyse(axiscm_arena *arena, const axiscm_matrix *a,
                                    axiscm_solver solver, axiscm_analysis **analysis) {
    if (analysis)
        *analysis = NULL;
    if (!arena)
        return AXISCM_BAD_INPUT;
    const axm_mark mark = axm_begin(arena);
    return axm_end(arena, mark, axm_make_analysis(arena, a, solver, analysis));
}

/* A diagonal entry may have the imaginary part that rounding leaves in z conj(z). */
static axiscm_status axm_check_values(axiscm_arena *arena, const axm_analysis *analysis,
                                      const double *value) {
    const axiscm_matrix *a = &analysis->pattern;
    for (int j = 0; j < a->size; j++)
        for (int e = a->start[j]; e < a->start[j + 1]; e++, value += analysis->parts) {
            const double imaginary = a->is_complex ? value[1] : 0;
            if (!axm_finite(value[0]) || !axm_finite(imaginary))
                return AXM_REFUSE_COLUMN(arena, j, "entry (%d, %d) of the matrix is not finite",
                                         a->row[e], j);
            if (a->row[e] == j && fabs(imaginary) > 16 * DBL_EPSILON * fabs(value[0]))
                return AXM_REFUSE_COLUMN(
                    arena, j,
                    "the matrix is not Hermitian: diagonal entry %d has imaginary part %g", j,
                    imaginary);
        }
    return AXISCM_OK;
}

static axiscm_status axm_make_factor(axiscm_arena *arena, const axiscm_analysis *analysis,
                                     const double *values, axiscm_factor **factor) {
    if (!analysis || !values || !factor)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT,
                        "the analysis, the values or the place for their factor is NULL");
    const axm_analysis *inner = analysis->inner;
    AXM_TRY(axm_check_values(arena, inner, values));

    axiscm_factor *made = AXM_KEEP(arena, axiscm_factor, 1);
    double *numbers = AXM_KEEP_RAW(arena, double, inner->sizes.factor);
    double *work = AXM_SCRATCH_RAW(arena, double, inner->sizes.factor_work);
    if (!made || !numbers || !work)
        return AXISCM_NO_MEMORY;
    const double rounding = inner->pattern.size * DBL_EPSILON; /* of a pivot, at worst */
    const axm_dropped dropped = axm_factor_values(inner, values, rounding, numbers, work);
    if (dropped.count > 0)
        return AXM_REFUSE_COLUMN(arena, dropped.first,
                                 "the matrix is not positive definite: the pivot of column %d is "
                                 "negative, or zero to rounding",
                                 dropped.first);
    made->analysis = inner;
    made->values = numbers;
    *factor = made;
    return AXISCM_OK;
}

axiscm_status axiscm_sparse_factor(axiscm_arena *arena, const axiscm_analysis *analysis,
                                   const double *values, axiscm_factor **factor) {
    if (factor)
        *factor = NULL;
    if (!arena)
        return AXISCM_BAD_INPUT;
    const axm_mark mark = axm_begin(arena);
    return axm_end(arena, mark, axm_make_factor(arena, analysis, values, factor));
}

static axiscm_status axm_check_vector(axiscm_arena *arena, const axm_analysis *analysis,
                                      const double *x, const char *name) {
    for (int j = 0; j < analysis->pattern.size; j++, x += analysis->parts)
        if (!axm_finite(x[0]) || !axm_finite(x[analysis->parts - 1]))
            return AXM_REFUSE(arena, AXISCM_INPUT_VECTOR, j, -1, "entry %d of the %s is not finite",
                              j, name);
    return AXISCM_OK;
}

static axiscm_status axm_explain_cg(axiscm_arena *arena, axm_cg_end end,
                                    const axiscm_convergence *reached) {
    if (end == AXM_CG_CONVERGED)
        return AXISCM_OK;
    return AXM_FAIL(arena, AXISCM_NO_CONVERGENCE,
                    "conjugate gradients stopped at a residual of %g after %d iterations: %s",
                    reached->residual, reached->iterations,
                    end == AXM_CG_CAPPED    ? "that is max_iterations"
                    : end == AXM_CG_STALLED ? "rounding errors allow no less"
                                            : "the matrix is not positive definite");
}

static axiscm_status axm_solve_with_factor(axiscm_arena *arena, const axiscm_factor *factor,
                                           const double *b, axiscm_stopping stopping, double *x,
                                           axiscm_convergence *reached) {
    if (!factor || !b || !x)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "the factor, b or x is NULL");
    if (!(stopping.tolerance >= 0 && stopping.tolerance < 1) || stopping.max_iterations < 0)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT,
                        "the tolerance (%g) must be below 1, and neither it nor max_iterations "
                        "(%d) negative",
                        stopping.tolerance, stopping.max_iterations);
    const axm_analysis *analysis = factor->analysis;
    AXM_TRY(axm_check_vector(arena, analysis, b, "right side"));

    const size_t length = axm_at(analysis->pattern.size, analysis->parts);
    double *y = AXM_SCRATCH_RAW(arena, double, length);
    double *work = AXM_SCRATCH_RAW(arena, double, analysis->sizes.solve_work);
    if (!y || !work)
        return AXISCM_NO_MEMORY;
    axm_cg_end end = AXM_CG_CONVERGED;
    axm_copy(y, b, length);
    if (analysis->iterative)
        end = axm_cg_solve(analysis, factor->values, stopping, analysis->parts, y, work, reached);
    else
        axm_ldl_solve(analysis, factor->values, analysis->parts, y, work);
    if (end == AXM_CG_CONVERGED)
        AXM_TRY(axm_check_vector(arena, analysis, y, "solution"));
    axm_copy(x, y, length);
    return axm_explain_cg(arena, end, reached);
}

axiscm_status axiscm_sparse_solve(axiscm_arena *arena, const axiscm_factor *factor, const double *b,
                                  const axiscm_stopping *stopping, double *x,
                                  axiscm_convergence *convergence) {
    if (!arena)
        return AXISCM_BAD_INPUT;
    const axm_mark mark = axm_begin(arena);
    const axiscm_stopping defaults = {0, 0};
    axiscm_convergence reached = {0, -1};
    const axiscm_status status =
        axm_solve_with_factor(arena, factor, b, stopping ? *stopping : defaults, x, &reached);
    if (convergence)
        *convergence = reached;
    return axm_end(arena, mark, status);
}
