#include "axiscm.h"
#include "examples/plot/plot.h"
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
axiscm_arena arena;
axiscm_problem problem;
axiscm_field *field;
int main(void) {
const int start[] = {0, 1, 3}, row[] = {0, 0, 1};
const double values[] = {2, -1, 2}, b[] = {1, 1};
const axiscm_matrix a = {2, start, row, values, 0};

axiscm_analysis *analysis; /* once for a pattern */
axiscm_factor *factor;     /* once for each set of values */
double x[2];
if (axiscm_sparse_analyse(&arena, &a, AXISCM_DIRECT, &analysis) != AXISCM_OK ||
    axiscm_sparse_factor(&arena, analysis, values, &factor) != AXISCM_OK ||
    axiscm_sparse_solve(&arena, factor, b, NULL, x, NULL) != AXISCM_OK)
    puts(arena.message);
return 0;
}
