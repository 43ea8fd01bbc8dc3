/* One complex Fourier mode, on top of the real solver.
 *
 * Write u_theta, f_r and f_z as i s times new complex numbers, with s = -1 for k < 0 and otherwise
 * 1. Then curl_k and div_k become the real operators of mode |k| (see channels.h), and the real and
 * the imaginary part are two channels that do not meet. */
#ifndef AXM_PAPER_H
#define AXM_PAPER_H

#include "../api/modes.h"
#include "../field/field.h"
#include "../vector/vector.h"

static inline int axm_sign_of_mode(int k) {
    return k < 0 ? -1 : 1;
}

static inline int axm_abs_mode(int k) {
    return k < 0 ? -k : k;
}

/* w *= i factor. */
static inline void axm_times_i(double factor, double w[2]) {
    const double re = w[0];
    w[0] = -factor * w[1];
    w[1] = factor * re;
}

/* The complex (u_r, u_theta, u_z) of mode k from its channels (u_r, v, u_z); im may be NULL. */
static inline void axm_complex_vector(int k, const double *re, const double *im, double u[6]) {
    for (int i = 0; i < 3; i++) {
        u[2 * i] = re[i];
        u[2 * i + 1] = im ? im[i] : 0;
    }
    axm_times_i(axm_sign_of_mode(k), u + 2);
}

/* ---- Singular functions */

AXM_SHARED axiscm_singularity axm_singularity_of(const axm_domain *domain, int vertex, int j);

/* The paper's principal part over the solver's, at the corner. */
AXM_SHARED double axm_principal_scale(const axiscm_singularity *singularity);

static inline int axm_is_in_mode(const axiscm_singularity *singularity, int k) {
    return singularity->mode == AXISCM_EVERY_MODE || singularity->mode == k ||
           -singularity->mode == k;
}

/* ---- Setting up */

/* One call of the library for one mode. */
typedef struct axm_mode_call {
    axm_call call;          /* its problem is the next member */
    axiscm_problem problem; /* the caller's, with an order and with 3D sources only */
    const axiscm_problem *given;
    int k;
    axm_sampler *samplers;
    const axm_ports *ports;
} axm_mode_call;

/* Checks the problem and makes its space, in a store of one channel. The call needs the scratch
 * that this leaves. */
AXM_SHARED axiscm_status axm_mode_call_open(axiscm_arena *arena, const axiscm_problem *problem,
                                            int k, axm_mode_call *call, axm_store *store);

/* The complex (g, f_r, f_theta, f_z) of the call's mode, at a point of the triangle that the
 * sampler has entered. The sampler notes any that is not finite. */
AXM_SHARED void axm_sample_mode(const axm_mode_call *call, axm_sampler *sampler, const double rz[2],
                                double data[8]);

/* ---- Complex fields at a point */

/* A field, its derivative in r, and that in z. */
typedef struct axm_complex_jet {
    double of[3][6];
} axm_complex_jet;

/* A point of a cell. jets is from axm_basis_jets. */
typedef struct axm_site {
    const axm_space *space;
    const axm_cell *cell;
    const double *lambda, *jets;
} axm_site;

/* jet += the cell's basis function i times the complex vector c. */
AXM_SHARED void axm_add_element_jet(const axm_site *site, int i, const double c[6],
                                    axm_complex_jet *jet);

/* jet += the cell's singular function j in mode k, times the complex number c. */
AXM_SHARED void axm_add_singular_jet(const axm_site *site, int k, int j, const double c[2],
                                     axm_complex_jet *jet);

AXM_SHARED void axm_apply_operators(const axm_site *site, int k, const axm_complex_jet *jet,
                                    axiscm_mode_value *value);

/* A field of mode k. `read` gives a row's complex vector, or a singular row's one number. */
typedef struct axm_mode_field {
    const axm_store *store;
    int k;
    void (*read)(const struct axm_mode_field *field, int row, double c[6]);
    const void *context;
} axm_mode_field;

/* It is AXISCM_SINGULAR on a corner that has an exponent below 1. */
AXM_SHARED axiscm_status axm_eval_mode_field(const axm_mode_field *field, double r, double z,
                                             axiscm_mode_value *value);

/* ---- The real operators of a mode k >= 0, on vectors [row][count][3] */

/* One pass over the cells, with the misfit m = data - (div_k, curl_k) fields. */
typedef struct axm_misfit {
    int k, count;
    void (*fill)(const void *context, axm_quadrature *quadrature); /* or no data */
    const void *context;
    const double *fields; /* or NULL */
    double *loads;        /* gets (m, (div_k, curl_k) F) added, unless NULL */
    double norm2;         /* gets (m, m) added */
} axm_misfit;

AXM_SHARED axiscm_status axm_integrate_misfit(axm_call *call, const axm_space *space,
                                              axm_misfit *misfit);

/* a_k, factored on the regular space. */
typedef struct axm_regular {
    axm_system system;
    axm_nullspace nullspace; /* its functionals vanish on the space */
} axm_regular;

/* held marks the singular functions that are not regular. The solver takes both of the arena's
 * stacks, so the caller rewinds it when done. */
AXM_SHARED axiscm_status axm_regular_make(axm_call *call, const axm_ports *ports,
                                          const axm_space *space, int k, const unsigned char *held,
                                          axm_regular *regular);

/* Replaces loads by the regular fields u with a_k(u, F) = load(F) for all regular F. */
AXM_SHARED axiscm_status axm_regular_solve(axm_call *call, axm_regular *regular, int count,
                                           double *vector);

/* Adds regular fields to these, to make them a_k-orthogonal to the regular space. */
AXM_SHARED axiscm_status axm_orthogonalise(axm_call *call, axm_regular *regular, int count,
                                           double *fields);

#endif
