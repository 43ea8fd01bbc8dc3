/* The two factorisations A = U^H D U behind sparse.h, with U = L^H unit upper triangular.
 *
 * Real and complex share all their code: a number has `parts` doubles, 1 or 2, and the real part of
 * a matrix acts on a complex vector as it does on two real ones. */
#ifndef AXM_FACTOR_H
#define AXM_FACTOR_H

#include "sparse.h"

/* Consecutive rows of U with the same columns, stored as one dense row-major array with D on its
 * diagonal. A complex row is a row of real parts and then one of imaginary parts. */
typedef struct axm_panel {
    int first, height;  /* its rows */
    int width;          /* how many columns; the first `height` of them are its rows */
    const int *columns; /* [width] increasing */
    size_t offset;      /* of the array in the factor */
} axm_panel;

struct axm_analysis {
    axiscm_matrix pattern;
    int parts, iterative;
    axm_sparse_sizes sizes;

    /* Complete */
    int *place;    /* [size] an unknown's row of U */
    int *unknown;  /* [size] the inverse */
    int *panel_of; /* [size] by row of U */
    axm_panel *panels;
    int panel_count;
    int tallest, widest;
    int *offsets; /* optional: of each of the matrix's entries in the factor */

    /* Incomplete: the pattern without its diagonal, each column's rows increasing */
    int *start, *row;
};

/* The unknowns that a factorisation dropped. */
typedef struct axm_dropped {
    int count;
    int first; /* the one met first, or -1 */
} axm_dropped;

/* y -= u x, or with sign = -1 conj(u) x. The parts of u, and the one or two `planes` of x and y,
 * are `stride` apart. */
static inline void axm_subtract_product(int parts, int planes, size_t stride, double sign,
                                        const double *u, const double *x, double *y) {
    y[0] -= u[0] * x[0];
    if (planes == 2)
        y[stride] -= u[0] * x[stride];
    if (parts == 2) {
        y[0] += sign * u[stride] * x[stride];
        y[stride] -= sign * u[stride] * x[0];
    }
}

/* A solve takes x[size][planes]: one or two real right sides, or one complex one. */
AXM_SHARED axiscm_status axm_ldl_analyse(axiscm_arena *arena, axm_analysis *analysis);
AXM_SHARED axiscm_status axm_ldl_place_entries(axiscm_arena *arena, axm_analysis *analysis);
AXM_SHARED void axm_ldl_measure_work(axm_analysis *analysis);
AXM_SHARED axm_dropped axm_ldl_factor(const axm_analysis *analysis, const double *values,
                                      double drop, double *factor, double *work);
AXM_SHARED void axm_ldl_solve(const axm_analysis *analysis, const double *factor, int planes,
                              double *x, double *work);

/* The same for more right sides of a real matrix. */
AXM_SHARED void axm_ldl_solve_many(const axm_analysis *analysis, const double *factor, int columns,
                                   double *x, double *t);

typedef enum axm_cg_end {
    AXM_CG_CONVERGED,
    AXM_CG_CAPPED,    /* by max_iterations */
    AXM_CG_STALLED,   /* rounding errors allow no smaller residual */
    AXM_CG_INDEFINITE /* a direction p has p^H A p <= 0 */
} axm_cg_end;

/* A solve takes one right side, whose entries are `stride` doubles apart. */
AXM_SHARED axiscm_status axm_cg_analyse(axiscm_arena *arena, axm_analysis *analysis);
AXM_SHARED axm_dropped axm_cg_factor(const axm_analysis *analysis, const double *values,
                                     double *factor, double *work);
AXM_SHARED axm_cg_end axm_cg_solve(const axm_analysis *analysis, const double *factor,
                                   axiscm_stopping stopping, int stride, double *x, double *work,
                                   axiscm_convergence *convergence);

/* axm_sparse_factor, with the whole account of what it dropped. */
AXM_SHARED axm_dropped axm_factor_values(const axm_analysis *analysis, const double *values,
                                         double drop, double *factor, double *work);

#endif
