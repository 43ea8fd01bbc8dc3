/* One interface to the direct and the iterative solver. */
#include "factor.h"

axiscm_status axm_sparse_analyse(axiscm_arena *arena, const axiscm_matrix *a, int iterative,
                                 axm_analysis **analysis) {
    axm_analysis *made = *analysis = AXM_KEEP(arena, axm_analysis, 1);
    if (!made)
        return AXISCM_NO_MEMORY;
    made->pattern = *a;
    made->pattern.values = NULL;
    made->parts = a->is_complex ? 2 : 1;
    if (iterative)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "conjugate gradients are not built yet");
    return axm_ldl_analyse(arena, made);
}

axm_sparse_sizes axm_sparse_measure(const axm_analysis *analysis) {
    return analysis->sizes;
}

int axm_sparse_factor(const axm_analysis *analysis, const double *values, double drop,
                      double *factor, double *work) {
    return axm_ldl_factor(analysis, values, drop, factor, work).count;
}

axiscm_status axm_sparse_solve(const axm_analysis *analysis, const double *factor,
                               int max_iterations, int columns, double *x, double *work) {
    (void)max_iterations;
    axm_ldl_solve(analysis, factor, columns * analysis->parts, x, work);
    return AXISCM_OK;
}
