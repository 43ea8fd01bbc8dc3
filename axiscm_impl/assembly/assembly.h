/* From the cells to a sparse matrix for each mode: what both methods share.
 *
 * The scalar operator of wavenumber m is K + m^2 M, with K = (grad, grad) and M = (1 / r, 1 / r).
 * Each cell's interior is eliminated, and what remains, the skeleton, has one pattern for all m. */
#ifndef AXM_ASSEMBLY_H
#define AXM_ASSEMBLY_H

#include "../base/loop.h"
#include "../space/space.h"
#include "../sparse/sparse.h"

/* A graded mesh can follow a bounded singular function to within rounding, and the matrix is then
 * singular. Raising each such function's energy by this share keeps it definite in any order of
 * elimination, and fades out just the functions that are not needed. */
#define AXM_DAMPING 1e-13

/* A pivot below this share of its diagonal entry is rounding error. */
#define AXM_DEPENDENT 1e-14

/* ---- One cell */

/* Tables and each worker's room, in scratch. */
typedef struct axm_laplace {
    const axm_space *space;
    double **references; /* [order] */
    double *work;
    size_t work_size;
} axm_laplace;

AXM_SHARED axiscm_status axm_laplace_make(axiscm_arena *arena, const axm_space *space, int workers,
                                          axm_laplace *laplace);

/* K and M of the cell's polynomials. */
AXM_SHARED void axm_cell_stiffness(const axm_laplace *laplace, const axm_cell *cell,
                                   double *packed);
AXM_SHARED void axm_cell_mass(const axm_laplace *laplace, int worker, const axm_cell *cell,
                              double *packed);

/* square (n x n) = factor (first + k2 second), from packed matrices. */
AXM_SHARED void axm_unpack_sum(int n, double factor, const double *first, double k2,
                               const double *second, double *square);

/* Eliminates all but the first `outer` functions, and spoils `square`. If A is the interior's block
 * and B couples it to the rest, the result is the packed Schur complement, then the rows
 * [A^-1 B, -A^-1]. */
AXM_SHARED void axm_condense(int n, int outer, double *square, double *condensed);

/* ---- The pattern */

/* The matrix is a sum of dense cliques. A member is an unknown that moves the clique's function
 * `local` by `weight`. Members come in rising order of `local`. */
typedef struct axm_member {
    int local, unknown;
    double weight;
} axm_member;

typedef struct axm_cliques {
    int count, unknown_count, most_members;
    int (*members)(const void *context, int clique, axm_member *members); /* gives their number */
    const void *context;
} axm_cliques;

typedef struct axm_pattern {
    axiscm_matrix matrix; /* each column starts with its diagonal */
    int *slots;           /* scratch: where each clique's packed entries go in the matrix */
} axm_pattern;

AXM_SHARED axiscm_status axm_find_pattern(axiscm_arena *arena, const axm_cliques *cliques,
                                          axm_pattern *pattern);

/* ---- The loop over modes. For each group of them, the workers first share the cells and then the
 * modes. */

typedef struct axm_mode_loop {
    int first, last; /* last is excluded */
    int workers, group_size;
    int cell_count; /* 0 if there is nothing to condense */
    void (*condense)(void *context, int worker, int triangle, int first, int count);
    axiscm_status (*solve)(void *context, int worker, int k); /* or AXISCM_NO_CONVERGENCE */
    void *context;
    const int *modes; /* if not NULL, the loop counts through this list, and a negative mode is 0 */
} axm_mode_loop;

AXM_SHARED int axm_group_size(int workers, int modes);
AXM_SHARED axiscm_status axm_run_modes(axiscm_arena *arena, axm_runner *runner,
                                       const axm_mode_loop *loop);

#endif
