/* One interface to the direct and the iterative solver. */
#include "factor.h"

/* Nearly dependent unknowns make x far larger than b, and rounding x then leaves a residual that
 * no solver can reduce. Past this one, the system is taken to have no solution. */
#define AXM_ROUNDING_FLOOR 1e-6

axiscm_status axm_sparse_analyse(axiscm_arena *arena, const axiscm_matrix *a, int iterative,
                                 axm_analysis **analysis) {
    axm_analysis *made = *analysis = AXM_KEEP(arena, axm_analysis, 1);
    if (!made)
        return AXISCM_NO_MEMORY;
    made->pattern = *a;
    made->pattern.values = NULL;
    made->parts = a->is_complex ? 2 : 1;
    made->iterative = iterative;
    return iterative ? axm_cg_analyse(arena, made) : axm_ldl_analyse(arena, made);
}

axiscm_status axm_sparse_expect_many(axiscm_arena *arena, axm_analysis *analysis) {
    const int gains =
        !analysis->iterative && analysis->parts == 1 && analysis->sizes.factor <= INT_MAX;
    return gains ? axm_ldl_place_entries(arena, analysis) : AXISCM_OK;
}

axm_sparse_sizes axm_sparse_measure(const axm_analysis *analysis) {
    return analysis->sizes;
}

axm_dropped axm_factor_values(const axm_analysis *analysis, const double *values, double drop,
                              double *factor, double *work) {
    return analysis->iterative ? axm_cg_factor(analysis, values, factor, work)
                               : axm_ldl_factor(analysis, values, drop, factor, work);
}

int axm_sparse_factor(const axm_analysis *analysis, const double *values, double drop,
                      double *factor, double *work) {
    return axm_factor_values(analysis, values, drop, factor, work).count;
}

axiscm_status axm_sparse_solve(const axm_analysis *analysis, const double *factor,
                               int max_iterations, int columns, double *x, double *work) {
    AXM_ASSERT(analysis->parts == 1 && columns >= 1 && columns <= AXM_MOST_COLUMNS);
    if (!analysis->iterative) {
        (columns > 2 ? axm_ldl_solve_many : axm_ldl_solve)(analysis, factor, columns, x, work);
        return AXISCM_OK;
    }
    for (int column = 0; column < columns; column++) {
        const axiscm_stopping stopping = {0, max_iterations};
        axiscm_convergence reached;
        const axm_cg_end end =
            axm_cg_solve(analysis, factor, stopping, columns, x + column, work, &reached);
        if (end != AXM_CG_CONVERGED &&
            (end == AXM_CG_CAPPED || !(reached.residual <= AXM_ROUNDING_FLOOR)))
            return AXISCM_NO_CONVERGENCE;
    }
    return AXISCM_OK;
}
