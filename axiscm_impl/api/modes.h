/* ---- Singular functions, and one Fourier mode at a time ----------------------------------------
 *
 * The layers beneath axiscm_solve, in the terms of Assous and Raichik; see docs/paper.md. Here
 * (u, F) is the integral of u . conj(F) r dr dz over the meridian, and
 *
 *     a_k(u, F) = (curl_k u, curl_k F) + (div_k u, div_k F).
 *
 * The functions without an arena only read, so threads may call them at once. Unless they give
 * AXISCM_OK, their output is zero.
 */
#ifndef AXISCM_API_MODES_H
#define AXISCM_API_MODES_H

#include "sparse.h"

/* A field of mode k at a point of the meridian. All is complex, and vectors are (r, theta, z). */
typedef struct axiscm_mode_value {
    double u[6];            /* in U */
    double curl[6], div[2]; /* curl_k u and div_k u, in U/L */
} axiscm_mode_value;

/* ---- Principal parts */

#define AXISCM_EVERY_MODE (-1)

/* A singular function of a corner. With rho the distance from it, its principal part is
 *
 *     at an edge, r = a:   S = -(r / a) grad_0 [rho^exponent sin(exponent phi)], or with cos;
 *     at a tip, r = 0:     S = -grad_k [rho^exponent P(phi)],
 *
 * where P is the Legendre function P_exponent(cos phi) in mode 0, and its derivative in phi in
 * modes 1 and -1. At an edge phi turns from e_r toward e_z. S is in L^(exponent - 1). */
typedef struct axiscm_singularity {
    double r, z;
    double direction; /* of the wall or the axis where phi = 0, from e_r toward e_z */
    double angle;     /* phi on the other wall */
    double exponent;  /* below 2 */
    int mode;         /* the |k| that has it, or AXISCM_EVERY_MODE for an edge */
    int is_cosine;    /* nonzero for an edge with u . n = 0 at phi = 0 */
    int is_regular;   /* nonzero if S is in H^1: from exponent 1 at an edge, and 1/2 at a tip */
} axiscm_singularity;

/* The singular functions that the solver uses for the problem's kind and walls: (*list)[*count],
 * corner by corner, and each corner's in rising order of exponent. The list lives in the arena. */
AXISCM_API axiscm_status axiscm_find_singularities(axiscm_arena *arena,
                                                   const axiscm_problem *problem,
                                                   const axiscm_singularity **list, int *count);

/* S in mode k at any point with r >= 0, in the domain or not. It jumps, or for a tip is
 * AXISCM_OUTSIDE, on the ray that bisects the angle outside the domain. */
AXISCM_API axiscm_status axiscm_eval_principal(const axiscm_singularity *singularity, int k,
                                               double r, double z, axiscm_mode_value *value);

/* The degrees 0 < nu < 2 for which P_nu^m(cos phi), m = 0 or 1, vanishes at phi = aperture; or its
 * derivative in phi does, if `is_neumann`. They are right to 1e-12, and in rising order. Returns
 * how many there are, at most 2; or -1 unless 0 < aperture < pi and m is 0 or 1. */
AXISCM_API int axiscm_cone_exponents(double aperture, int m, int is_neumann, double nu[2]);

/* ---- One mode: u^k = regular part + the sum over j of C_j y_j.
 *
 * The regular space is that of the elements and of the singular functions that are in H^1. Each of
 * the others gives a basis field y_j, which is S_j plus a field in H^1, meets the wall conditions,
 * and is a_k-orthogonal to the regular space. These are the paper's x_S^k and y_S^k.
 *
 * Where a_0 has a kernel, the field and both spaces of mode 0 meet the conditions of axiscm_solve
 * without electrodes: conductors are grounded, and loops link no flux. */

typedef struct axiscm_mode axiscm_mode;

/* The basis for |k| > 2. The field is the same with both, and so is C unless it is orthonormal. */
typedef enum axiscm_route {
    AXISCM_OWN_BASIS = 0,   /* the mode's own: the regular part and C are found apart */
    AXISCM_MODE_2_BASIS = 1 /* that of mode 2 or -2: they solve one bordered system */
} axiscm_route;

typedef struct axiscm_mode_options {
    axiscm_route route;
    int orthonormal; /* nonzero: Gram-Schmidt makes the basis orthonormal in its own mode's a_k */
} axiscm_mode_options;

/* Solves for mode k, |k| < AXISCM_MAX_MODES. `options` may be NULL. *mode is NULL on failure.
 *
 * The discretisation is the fixed one that the problem gives, by default of order 4. A source's
 * div_mode and curl_mode are called with this very k, if |k| <= last_mode, and need not be part of
 * a real field; 3D sources give their mode k. Without sources there is still the basis. Data that
 * no field has get the least-squares fit, as `residual` shows. Electrodes, particles, samples and
 * ranks are refused. Memory grows as the unknowns times the number of basis fields. */
AXISCM_API axiscm_status axiscm_solve_mode(axiscm_arena *arena, const axiscm_problem *problem,
                                           int k, const axiscm_mode_options *options,
                                           axiscm_mode **mode);

typedef struct axiscm_mode_summary {
    int k;
    int basis_count;
    const axiscm_singularity *singularities; /* [basis_count] the S_j */
    /* [2 basis_count] the complex C_j, in U L^(1 - exponent); if orthonormal, in U L^(1/2). */
    const double *coefficients;
    const double *gram; /* [basis_count^2] a_k(y_i, y_j), which is real */
    double residual;    /* the error in the norm of a_k, in U L^(1/2) */
    axiscm_mesh mesh;
    int order;
    int unknowns; /* complex */
} axiscm_mode_summary;

/* Everything known about a mode. It lives with the mode. NULL gives NULL. */
AXISCM_API const axiscm_mode_summary *axiscm_mode_report(const axiscm_mode *mode);

typedef enum axiscm_part {
    AXISCM_TOTAL = 0,
    AXISCM_REGULAR_PART = 1,
    AXISCM_SINGULAR_PART = 2
} axiscm_part;

/* u^k, or a part of it, at a point; with the statuses of axiscm_eval. */
AXISCM_API axiscm_status axiscm_eval_mode(const axiscm_mode *mode, axiscm_part part, double r,
                                          double z, axiscm_mode_value *value);

/* The same for y_j, with 0 <= j < basis_count. Its u_r and u_z are real and its u_theta imaginary.
 * curl_k and div_k are those of the mode solved, whichever the route. */
AXISCM_API axiscm_status axiscm_eval_basis(const axiscm_mode *mode, int j, double r, double z,
                                           axiscm_mode_value *value);

/* ---- a_k in complex form, for axiscm_sparse_solve or a solver of your own.
 *
 * The unknowns are the coefficients of fields F_i: each function of the elements along e_r, e_theta
 * and e_z, or along what the walls and the axis leave free; and last, the mode's singular functions
 * with their cut-offs. All modes with |k| >= 2 have the same fields and the same pattern. */
typedef struct axiscm_form {
    axiscm_matrix matrix; /* entry (i, j) is a_k(F_j, F_i); Hermitian and positive definite */
    const double *load;   /* [2 matrix.size] (f^k, curl_k F_i) + (g^k, div_k F_i) */
    const void *internal;
} axiscm_form;

/* The problem and k are as for axiscm_solve_mode, but mode 0 is refused where a_0 has a kernel.
 * *form lives in the arena, and is NULL on failure. */
AXISCM_API axiscm_status axiscm_assemble_form(axiscm_arena *arena, const axiscm_problem *problem,
                                              int k, const axiscm_form **form);

/* The sum of x_i F_i at a point, for x[2 matrix.size]; with the statuses of axiscm_eval. */
AXISCM_API axiscm_status axiscm_eval_form(const axiscm_form *form, const double *x, double r,
                                          double z, axiscm_mode_value *value);

#endif
