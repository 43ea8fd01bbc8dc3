/* The form a_k(u, F) = (curl_k u, curl_k F) + (div_k u, div_k F), and its inverse.
 *
 * For continuous fields that meet the wall conditions, integration by parts turns a_k into the
 * vector Laplacian plus a term for the walls' curvature about the axis. In the components
 *
 *     (u_r - v) / sqrt 2,   (u_r + v) / sqrt 2,   u_z        with m = k + 1,  k - 1,  k
 *
 * that is three scalar operators K + m^2 M, with K = (grad, grad) and M = (1 / r, 1 / r), and
 *
 *     the integral of n_r (u . n)^2 ds on normal walls, and of n_r v^2 ds on tangential ones.
 *
 * So the three circular components meet only at the walls and through the singular functions, and
 * each cell's interior is condensed once for each m and serves three modes. What remains, the
 * skeleton, has one pattern for all modes. */
#ifndef AXM_SYSTEM_H
#define AXM_SYSTEM_H

#include "../assembly/assembly.h"
#include "../space/quadrature.h"
#include "../store/store.h"
#include "tuning.h"

/* |m| of a component in mode k >= 0. */
static inline int axm_wavenumber(int k, int component) {
    const int m = component == 0 ? k + 1 : component == 1 ? k - 1 : k;
    return m < 0 ? -m : m;
}

/* (u_r, v, u_z) to circular components, and back. The map is orthogonal, so it serves loads and
 * fields alike. */
static inline void axm_to_circular(const double u[3], double circular[3]) {
    circular[0] = AXM_SQRT_HALF * (u[0] - u[1]);
    circular[1] = AXM_SQRT_HALF * (u[0] + u[1]);
    circular[2] = u[2];
}

static inline void axm_from_circular(const double circular[3], double u[3]) {
    u[0] = AXM_SQRT_HALF * (circular[1] + circular[0]);
    u[1] = AXM_SQRT_HALF * (circular[1] - circular[0]);
    u[2] = circular[2];
}

/* ---- The skeleton */

/* One direction in which the walls and the axis let a row move. */
typedef struct axm_unknown {
    double circular[3];
    int mode; /* the only one that has it, or AXM_EVERY_MODE */
} axm_unknown;

static inline int axm_is_active(const axm_unknown *unknown, int k) {
    return unknown->mode == AXM_EVERY_MODE || unknown->mode == k;
}

typedef struct axm_skeleton {
    const axm_space *space;
    int count;
    int *first; /* [the space's interior_row + 1] each row's unknowns */
    axm_unknown *unknowns;
    axm_pattern pattern;
} axm_skeleton;

AXM_SHARED axiscm_status axm_skeleton_make(axiscm_arena *arena, const axm_space *space,
                                           axm_skeleton *skeleton);

/* The cliques are 3 t + component for each cell, then one for each wall edge. A cell's functions
 * are its outer ones, then its singular ones. */
static inline int axm_clique_count(const axm_space *space) {
    return 3 * space->mesh.triangle_count + space->wall_edge_count;
}

static inline int axm_most_members(const axm_space *space) {
    return 2 * space->element.basis.outer + space->most_singular;
}

AXM_SHARED int axm_clique_members(const void *context, int clique, axm_member *members);

/* ---- The cells' matrices, which do not depend on k */

typedef struct axm_stiffness {
    const axm_space *space;
    double *scalar; /* scratch: [cell][K, M][packed] */
    /* For each cell, a_k of its singular functions with its basis and with each other, as
     * polynomials in k. */
    double *coupling;
    size_t *first_coupling;
} axm_stiffness;

AXM_SHARED axiscm_status axm_stiffness_make(axiscm_arena *arena, axm_runner *runner,
                                            const axm_space *space, axm_stiffness *stiffness);

/* a_k of a cell's singular function with each basis function i >= first, in each circular
 * component: circular[component][i], whose rows are `stride` apart. */
AXM_SHARED void axm_singular_coupling(const axm_stiffness *stiffness, int triangle, int function,
                                      int k, int first, double *circular, int stride);

/* a_k of two of a cell's singular functions. */
AXM_SHARED double axm_singular_energy(const axm_stiffness *stiffness, int triangle, int i, int j,
                                      int k);

/* K + m^2 M of a cell with its interior eliminated. If A is the interior's block and B couples it
 * to the outer functions, this holds their packed Schur complement, then the rows [A^-1 B, -A^-1].
 * Orders 1 and 2 have no interior, and store nothing. */
static inline size_t axm_condensed_size(const axm_basis *basis) {
    const int inner = basis->count - basis->outer;
    return inner > 0 ? axm_packed(basis->outer, 0) + axm_at(inner, basis->count) : 0;
}

/* square is scratch for the whole matrix. */
AXM_SHARED void axm_condense_cell(const axm_stiffness *stiffness, int triangle, int m,
                                  double *square, double *condensed);

/* ---- The modes' factors */

typedef struct axm_system_options {
    int first_mode, last_mode; /* last_mode is excluded */
    int keep;                  /* hold every mode's factor, not just those being worked on */
    int iterative, max_iterations;
    int has_nullspace;         /* a_0 is singular: raise it, see nullspace.c */
    const unsigned char *held; /* marks singular functions to hold at zero; or NULL */
} axm_system_options;

typedef struct axm_system {
    const axm_space *space;
    axm_system_options options;
    axm_skeleton skeleton;
    axm_stiffness stiffness;
    axm_analysis *analysis;
    axm_sparse_sizes sizes;
    int factor_places, condensed_places; /* k and m take these places in turn */
    double *factors, *condensed;
    int is_factored;
} axm_system;

/* One worker's scratch. */
typedef struct axm_workspace {
    const axm_system *system;
    double *values, *sparse_work, *x;
    double *square, *coupling, *local, *swept;
    axm_member *members;
    int needs_factor;
} axm_workspace;

/* The system keeps its results in the arena, and leaves scratch that it needs until every mode is
 * factored, that is, until the first axm_for_each_mode has returned. */
AXM_SHARED axiscm_status axm_system_make(axiscm_arena *arena, axm_runner *runner,
                                         const axm_space *space, const axm_system_options *options,
                                         axm_system *system);

/* Calls task for each mode, side by side. It can be called again only if the options say `keep`.
 * A task gives AXISCM_OK or AXISCM_NO_CONVERGENCE. */
typedef axiscm_status (*axm_mode_task)(void *context, axm_workspace *workspace, int k);
AXM_SHARED axiscm_status axm_for_each_mode(axiscm_arena *arena, axm_runner *runner,
                                           axm_system *system, axm_mode_task task, void *context);

static inline double *axm_condensed_cell(const axm_system *system, int m, int triangle) {
    const size_t cell = axm_at(m % system->condensed_places, system->space->mesh.triangle_count);
    return system->condensed +
           (cell + (size_t)triangle) * axm_condensed_size(&system->space->element.basis);
}

static inline double *axm_mode_factor(const axm_system *system, int k) {
    return system->factors + (size_t)(k % system->factor_places) * system->sizes.factor;
}

static inline int axm_takes_part(const axm_system *system, int unknown, int k) {
    const int singular = unknown - system->skeleton.first[system->space->singular_row];
    return axm_is_active(&system->skeleton.unknowns[unknown], k) &&
           !(singular >= 0 && system->options.held && system->options.held[singular]);
}

/* The skeleton's matrix of mode k, into workspace->values. */
AXM_SHARED void axm_assemble(axm_workspace *workspace, int k);

/* Assembles and factors mode k, unless that is done. So a mode without a load costs nothing. */
AXM_SHARED void axm_ensure_factor(axm_workspace *workspace, int k);

/* Replaces loads by the fields that solve a_k(u, F) = load(F). They are one or two adjacent
 * channels: vector[row stride + 3 column + i]. */
AXM_SHARED axiscm_status axm_solve_mode(axm_workspace *workspace, int k, int columns,
                                        double *vector, int stride);

/* ---- The null space of a_0: fields without curl or div, one for each extra conductor or loop.
 *
 * The caller gives as many linear functionals that tell these fields apart. The solves then
 * minimise the residual with the functionals' values prescribed. */
typedef struct axm_nullspace {
    int count;
    double *functionals; /* [row][count][3], as loads */
    double *harmonic;    /* likewise: functional i of field j is 1 if i = j, else 0 */
    double *work;
} axm_nullspace;

AXM_SHARED axiscm_status axm_nullspace_make(axiscm_arena *arena, const axm_space *space, int count,
                                            axm_nullspace *nullspace);

/* Finds the harmonic fields, once the functionals are filled in. */
AXM_SHARED axiscm_status axm_find_harmonic(axm_workspace *workspace, axm_nullspace *nullspace);

/* axm_solve_mode for mode 0, with every functional held at zero. */
AXM_SHARED axiscm_status axm_solve_constrained(axm_workspace *workspace, axm_nullspace *nullspace,
                                               double *vector, int stride);

/* products[j] = the sum over rows of table[row][j] . vector[row], for j < count. */
AXM_SHARED void axm_dot_columns(const axm_space *space, const double *table, int count,
                                const double *vector, int stride, double *products);

/* products[j][i] = the sum over rows of a[row][i] . b[row][j]. Zeros in a cost little. */
AXM_SHARED void axm_dot_tables(const axm_space *space, const double *a, const double *b, int count,
                               double *products);

/* vector[row] += the sum over j < count of amounts[j] table[row][j]. */
AXM_SHARED void axm_add_columns(const axm_space *space, const double *table, int count,
                                const double *amounts, double *vector, int stride);

#endif
