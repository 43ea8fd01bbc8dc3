/* The fields without curl or div that the conductors and the domain's loops allow.
 *
 * Each such field has a port: a functional F that tells it from the others, a flux or a
 * circulation. Let h_j be the field with F_i(h_j) = 1 for i = j and 0 otherwise. Then the product
 * P_j = (u, h_j) is the conjugate of F_j: the potential for a charge, and the linked flux for a
 * current. Of each pair one is given, and (h_i, h_j) is the elastance or the inductance matrix. */
#ifndef AXM_HARMONICS_H
#define AXM_HARMONICS_H

#include "system.h"

typedef enum axm_port_kind {
    AXM_FLUX,        /* out of a wall */
    AXM_CIRCULATION, /* along a wall, in the meridian */
    AXM_SWIRL        /* the circulation around the axis */
} axm_port_kind;

typedef struct axm_port {
    axm_port_kind kind;
    int group, loop; /* its wall is one or the other; -1 for none */
} axm_port;

/* Ports come in this order: the conductors'; those whose P is zero; those whose F is zero. An
 * electric problem's conductor 0 has no port, as the others' potentials are counted from it. */
typedef struct axm_ports {
    const axm_domain *domain;
    axm_port *list;
    int count, free_end; /* ports from free_end on have F = 0 */
    int first_with_port; /* conductor i has the port i - first_with_port */
    int widest;          /* the electric group with the largest surface, or -1 */
    int *vertex_side;    /* for each coarse vertex on a wall, a side there, in a group if any is */
} axm_ports;

AXM_SHARED axiscm_status axm_ports_make(axiscm_arena *arena, const axm_domain *domain,
                                        axm_ports *ports);

/* A port's test function at a vertex of the coarse mesh: 1 on its wall and 0 elsewhere. That of the
 * widest conductor is 1 everywhere but on the others, so every flux is fixed next to the smaller
 * conductors. Fixed far away, a small one's flux could leak off at little cost: see locking.c. */
AXM_SHARED int axm_port_weight(const axm_ports *ports, int port, int coarse_vertex);

/* The ports' fields h_j in one space. */
typedef struct axm_harmonics {
    const axm_ports *ports;
    const axm_space *space;
    axm_nullspace nullspace;
    double *loads; /* [row][port][3]: (h_j, F) */
    double *gram;  /* [port][port]: (h_i, h_j) */
} axm_harmonics;

/* Makes room, and finds the functionals. axm_find_harmonic then finds the fields, in mode 0. */
AXM_SHARED axiscm_status axm_harmonics_make(axm_call *call, const axm_ports *ports,
                                            const axm_space *space, axm_harmonics *harmonics);

/* Fills `loads` and `gram`, once the fields are found. */
AXM_SHARED axiscm_status axm_find_gram(axm_call *call, axm_harmonics *harmonics);

/* products[j] = (h_j, grad W), for the scalar W with these coefficients, one for each row. */
AXM_SHARED axiscm_status axm_gradient_products(axm_call *call, const axm_harmonics *harmonics,
                                               const double *scalar, double *products);

/* ---- The conductors as a circuit (circuit.c) */

/* Adds harmonic fields to the field until the conductors are driven as the problem says, and fills
 * in their figures. totals is from axm_load, and profile from axm_lift or NULL. */
AXM_SHARED axiscm_status axm_drive_ports(axm_call *call, const axm_harmonics *harmonics,
                                         const double *totals, const double *profile, int channels,
                                         axm_values *field);

/* The capacitance or inductance matrix, [conductors][conductors]. */
AXM_SHARED axiscm_status axm_circuit_matrix(axiscm_arena *arena, const axm_harmonics *harmonics,
                                            double *matrix);

#endif
