/* Conjugate gradients, preconditioned by the incomplete factor that has the matrix's own pattern.
 * They run on S A S = I - N, where the diagonal matrix S makes the diagonal 1. */
#include "factor.h"

/* Where the parts of the `factor` array begin. S comes first. */
typedef struct axm_cg_layout {
    size_t pivots; /* [size] D^-1 */
    size_t matrix; /* the upper triangle of N */
    size_t upper;  /* U, without its diagonal */
    size_t end;
} axm_cg_layout;

static axm_cg_layout axm_lay_out_cg(const axm_analysis *analysis) {
    const int size = analysis->pattern.size;
    const size_t entries = axm_at(analysis->start[size], analysis->parts);
    axm_cg_layout layout;
    layout.pivots = (size_t)size;
    layout.matrix = axm_at(size, 2);
    layout.upper = axm_plus(layout.matrix, entries);
    layout.end = axm_plus(layout.upper, entries);
    return layout;
}

/* ---- Analysis */

/* Writes the transpose of a pattern, less its diagonal. The rows come out in increasing order. */
static void axm_transpose_pattern(int size, const int *start, const int *row, int *new_start,
                                  int *new_row) {
    for (int j = 0; j < size; j++)
        for (int e = start[j]; e < start[j + 1]; e++)
            new_start[row[e]] += row[e] != j;
    for (int j = 0; j < size; j++)
        new_start[j + 1] += new_start[j];
    for (int j = size - 1; j >= 0; j--)
        for (int e = start[j]; e < start[j + 1]; e++)
            if (row[e] != j)
                new_row[--new_start[row[e]]] = j;
}

axiscm_status axm_cg_analyse(axiscm_arena *arena, axm_analysis *analysis) {
    const axm_mark mark = axm_here(arena);
    const axiscm_matrix *a = &analysis->pattern;
    int *start = AXM_SCRATCH(arena, int, (size_t)a->size + 1);
    int *row = AXM_SCRATCH_RAW(arena, int, a->start[a->size]);
    analysis->start = AXM_KEEP(arena, int, (size_t)a->size + 1);
    analysis->row = AXM_KEEP_RAW(arena, int, a->start[a->size]);
    if (!start || !row || !analysis->start || !analysis->row)
        return AXISCM_NO_MEMORY;

    axm_transpose_pattern(a->size, a->start, a->row, start, row);
    axm_transpose_pattern(a->size, start, row, analysis->start, analysis->row);
    analysis->sizes.factor = axm_lay_out_cg(analysis).end;
    analysis->sizes.factor_work = axm_at(a->size, analysis->parts);
    analysis->sizes.solve_work = axm_times(analysis->sizes.factor_work, 5);
    axm_release(arena, mark);
    return AXISCM_OK;
}

/* ---- One column of a triangle u, against a vector */

/* y_j -= the sum over i of conj(u_ij) x_i. */
static void axm_gather_column(const axm_analysis *analysis, const double *u, int j, const double *x,
                              double *y) {
    const int parts = analysis->parts;
    double sum[2] = {0, 0};
    for (int e = analysis->start[j]; e < analysis->start[j + 1]; e++)
        axm_subtract_product(parts, parts, 1, -1, u + axm_at(e, parts),
                             x + axm_at(analysis->row[e], parts), sum);
    y[axm_at(j, parts)] += sum[0];
    if (parts == 2)
        y[axm_at(j, 2) + 1] += sum[1];
}

/* y_i -= u_ij x_j for every i. */
static void axm_scatter_column(const axm_analysis *analysis, const double *u, int j,
                               const double *x, double *y) {
    const int parts = analysis->parts;
    const double xj[2] = {x[axm_at(j, parts)], x[axm_at(j + 1, parts) - 1]};
    for (int e = analysis->start[j]; e < analysis->start[j + 1]; e++)
        axm_subtract_product(parts, parts, 1, 1, u + axm_at(e, parts), xj,
                             y + axm_at(analysis->row[e], parts));
}

/* ---- The incomplete factor */

/* Finds S and N. An unknown without a positive diagonal entry is dropped: its S is 0. */
static axm_dropped axm_equilibrate(const axm_analysis *analysis, const double *values,
                                   double *scale, double *matrix, double *column) {
    const axiscm_matrix *a = &analysis->pattern;
    const int parts = analysis->parts;
    axm_dropped dropped = {0, -1};
    for (int j = 0; j < a->size; j++) {
        column[axm_at(j, parts)] = 0;
        for (int e = a->start[j]; e < a->start[j + 1]; e++)
            for (int part = 0; part < parts; part++)
                (column + axm_at(a->row[e], parts))[part] = (values + axm_at(e, parts))[part];
        const double diagonal = column[axm_at(j, parts)];
        scale[j] = diagonal > DBL_MIN ? 1 / sqrt(diagonal) : 0;
        if (scale[j] == 0 && dropped.count++ == 0)
            dropped.first = j;
        for (int e = analysis->start[j]; e < analysis->start[j + 1]; e++) {
            const int i = analysis->row[e];
            for (int part = 0; part < parts; part++)
                *matrix++ = -scale[i] * (column + axm_at(i, parts))[part] * scale[j];
        }
    }
    return dropped;
}

/* Computes column j of U, and returns what the earlier columns take from its pivot. The vector w
 * is zero before and after; between, it holds that column of D U. */
static double axm_incomplete_column(const axm_analysis *analysis, int j, double *factor,
                                    double *w) {
    const axm_cg_layout at = axm_lay_out_cg(analysis);
    const int parts = analysis->parts;
    double taken = 0;
    for (int e = analysis->start[j]; e < analysis->start[j + 1]; e++) {
        const int i = analysis->row[e];
        const double *entry = factor + at.matrix + axm_at(e, parts);
        double *wi = w + axm_at(i, parts), *u = factor + at.upper + axm_at(e, parts);
        axm_gather_column(analysis, factor + at.upper, i, w, w);
        for (int part = 0; part < parts; part++) {
            wi[part] -= entry[part];
            u[part] = wi[part] * (factor + at.pivots)[i];
            taken += wi[part] * u[part];
        }
    }
    for (int e = analysis->start[j]; e < analysis->start[j + 1]; e++)
        axm_zero(w + axm_at(analysis->row[e], parts), (size_t)parts);
    return taken;
}

/* Factors (1 + shift) I - N. Leaving out the fill can make a pivot tiny or negative even so. Such a
 * pivot is replaced by 1; but if the entries of U begin to grow, this gives up and returns 0. */
static int axm_try_incomplete(const axm_analysis *analysis, double shift, double *factor,
                              double *work) {
    double *inverse = factor + axm_lay_out_cg(analysis).pivots;
    for (int j = 0; j < analysis->pattern.size; j++) {
        const double pivot = 1 + shift - axm_incomplete_column(analysis, j, factor, work);
        if (!(pivot > -1))
            return 0;
        inverse[j] = pivot > 1e-3 ? 1 / pivot : 1;
    }
    return 1;
}

axm_dropped axm_cg_factor(const axm_analysis *analysis, const double *values, double *factor,
                          double *work) {
    const axm_cg_layout at = axm_lay_out_cg(analysis);
    const axm_dropped dropped = axm_equilibrate(analysis, values, factor, factor + at.matrix, work);
    axm_zero(work, analysis->sizes.factor_work);
    for (int attempt = 0; attempt < 8; attempt++) /* shifts from 0 to about 1 */
        if (axm_try_incomplete(analysis, ((1 << attempt) - 1) / 128.0, factor, work))
            return dropped;

    /* With a larger shift, U would add little to the diagonal scaling. */
    axm_zero(factor + at.upper, at.end - at.upper);
    for (size_t j = at.pivots; j < at.matrix; j++)
        factor[j] = 1;
    return dropped;
}

/* ---- The iteration */

typedef struct axm_cg {
    const axm_analysis *analysis;
    const double *scale, *inverse, *matrix, *upper;
    size_t length;  /* of each vector, in doubles */
    double *b, *x;  /* scaled */
    double *r, *p;  /* the residual and the direction */
    double *z;      /* M^-1 r or (I - N) p, in turn */
    int iterations; /* so far */
} axm_cg;

/* For Hermitian matrices, the real part is all that the iteration needs. */
static double axm_cg_dot(const axm_cg *cg, const double *x, const double *y) {
    double sum = 0;
    for (size_t i = 0; i < cg->length; i++)
        sum += x[i] * y[i];
    return sum;
}

/* z = (I - N) x. */
static void axm_cg_multiply(const axm_cg *cg, const double *x) {
    axm_copy(cg->z, x, cg->length);
    for (int j = 0; j < cg->analysis->pattern.size; j++) {
        axm_gather_column(cg->analysis, cg->matrix, j, x, cg->z);
        axm_scatter_column(cg->analysis, cg->matrix, j, x, cg->z);
    }
}

/* z = M^-1 r for M = U^H D U. Returns r^H z, the square of the preconditioned norm. */
static double axm_cg_precondition(const axm_cg *cg) {
    const int size = cg->analysis->pattern.size, parts = cg->analysis->parts;
    double norm2 = 0, *z = cg->z;
    axm_copy(z, cg->r, cg->length);
    for (int j = 0; j < size; j++)
        axm_gather_column(cg->analysis, cg->upper, j, z, z);
    for (int j = 0; j < size; j++)
        for (int part = 0; part < parts; part++, z++) {
            norm2 += *z * *z * cg->inverse[j];
            *z *= cg->inverse[j];
        }
    for (int j = size - 1; j >= 0; j--)
        axm_scatter_column(cg->analysis, cg->upper, j, cg->z, cg->z);
    return norm2;
}

/* Computes the residual from x, free of the recurrence's drift, and returns its squared norm. */
static double axm_cg_restart(const axm_cg *cg) {
    axm_cg_multiply(cg, cg->x);
    for (size_t i = 0; i < cg->length; i++)
        cg->r[i] = cg->b[i] - cg->z[i];
    return axm_cg_precondition(cg);
}

/* Iterates from a restart until the recurrence's squared norm is at most `goal`. Returns 0 if a
 * direction shows that the matrix is not positive definite. */
static int axm_cg_iterate(axm_cg *cg, double norm2, double goal, int max_iterations) {
    axm_copy(cg->p, cg->z, cg->length);
    for (; norm2 > goal && cg->iterations < max_iterations; cg->iterations++) {
        axm_cg_multiply(cg, cg->p);
        const double curvature = axm_cg_dot(cg, cg->p, cg->z), before = norm2;
        if (!(curvature > 0))
            return 0;
        const double alpha = norm2 / curvature;
        for (size_t i = 0; i < cg->length; i++) {
            cg->x[i] += alpha * cg->p[i];
            cg->r[i] -= alpha * cg->z[i];
        }
        norm2 = axm_cg_precondition(cg);
        const double beta = norm2 / before;
        for (size_t i = 0; i < cg->length; i++)
            cg->p[i] = cg->z[i] + beta * cg->p[i];
    }
    return 1;
}

static axm_cg_end axm_cg_converge(axm_cg *cg, axiscm_stopping stopping, double *residual) {
    const double first = axm_cg_restart(cg);
    const double goal = first * stopping.tolerance * stopping.tolerance;
    for (double norm2 = first;;) {
        const double before = norm2;
        const int definite = axm_cg_iterate(cg, norm2, goal, stopping.max_iterations);
        norm2 = axm_cg_restart(cg);
        *residual = first == 0 ? 0 : sqrt(norm2 / first);
        if (norm2 <= goal)
            return AXM_CG_CONVERGED;
        if (!definite)
            return AXM_CG_INDEFINITE;
        if (cg->iterations == stopping.max_iterations)
            return AXM_CG_CAPPED;
        if (!(norm2 < before / 4))
            return AXM_CG_STALLED;
    }
}

axm_cg_end axm_cg_solve(const axm_analysis *analysis, const double *factor,
                        axiscm_stopping stopping, int stride, double *x, double *work,
                        axiscm_convergence *convergence) {
    const axm_cg_layout at = axm_lay_out_cg(analysis);
    const int size = analysis->pattern.size, parts = analysis->parts;
    const size_t n = axm_at(size, parts);
    axm_cg cg = {analysis, factor,   factor + at.pivots, factor + at.matrix, factor + at.upper, n,
                 work,     work + n, work + 2 * n,       work + 3 * n,       work + 4 * n,      0};
    if (stopping.tolerance == 0)
        stopping.tolerance = 1e-12;
    if (stopping.max_iterations == 0)
        stopping.max_iterations = 1000 + (int)(100 * sqrt((double)size));

    double largest = DBL_MIN, *b = cg.b; /* b is divided by it, so that squares stay in range */
    for (int j = 0; j < size; j++)
        for (int part = 0; part < parts; part++, b++) {
            *b = cg.scale[j] * (x + axm_at(j, stride))[part];
            largest = axm_max(largest, fabs(*b));
        }
    for (size_t i = 0; i < n; i++) {
        cg.b[i] /= largest;
        cg.x[i] = 0;
    }
    const axm_cg_end end = axm_cg_converge(&cg, stopping, &convergence->residual);
    convergence->iterations = cg.iterations;
    for (int j = 0; j < size; j++)
        for (int part = 0; part < parts; part++)
            (x + axm_at(j, stride))[part] = (cg.x + axm_at(j, parts))[part] * largest * cg.scale[j];
    return end;
}
