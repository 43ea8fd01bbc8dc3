/* ---- Sparse solvers, usable on their own ------------------------------------------------------
 */
#ifndef AXISCM_API_SPARSE_H
#define AXISCM_API_SPARSE_H

#include "core.h"

/* The upper triangle of a real symmetric or complex Hermitian matrix, by columns. Column j has the
 * entries start[j] to start[j + 1] - 1, with rows <= j, in any order and none twice. */
typedef struct axiscm_matrix {
    int size;
    const int *start;     /* [size + 1] */
    const int *row;       /* [start[size]] */
    const double *values; /* [start[size]], or twice that if is_complex */
    int is_complex;
} axiscm_matrix;

#endif
