/* Conductors, and the fields without curl or div that they and the domain's loops allow.
 *
 * Each such field has a port: a functional F that tells it from the others, a flux or a
 * circulation. Let h_j be the field with F_i(h_j) = 1 for i = j and 0 otherwise. Then P_j = (u,
 * h_j) is the conjugate of F_j: the potential for a charge, and the linked flux for a current. Of
 * each pair one is given, and (h_i, h_j) is the elastance or the inductance matrix. */
#ifndef AXM_CIRCUITS_H
#define AXM_CIRCUITS_H

#include "../mode/system.h"

typedef enum axm_port_kind {
    AXM_FLUX,        /* out of a wall */
    AXM_CIRCULATION, /* along a wall, in the meridian */
    AXM_SWIRL        /* the circulation around the axis */
} axm_port_kind;

typedef struct axm_port {
    axm_port_kind kind;
    int group, loop; /* its wall is one or the other; -1 for none */
} axm_port;

/* A group is a chain of conducting sides; for a magnetic field the axis joins chains too.
 *
 * Ports come in this order: the conductors'; those whose P is zero; those whose F is zero. An
 * electric problem's conductor 0 has no port, as the others' potentials are counted from it. */
typedef struct axm_circuits {
    int *group_of_side; /* or -1 */
    int *conductor_of;  /* each group's, or -1 */
    int *vertex_of;     /* one of each conductor's; for the axis of a torus, the innermost */
    int *vertex_side;   /* for each coarse vertex on a wall, a side there, in a group if any is */
    int conductor_count;
    int first_with_port; /* conductor i has the port i - first_with_port */
    int swirl_vertex;    /* where AXM_SWIRL is taken, or -1 */
    axm_port *ports;
    int port_count, free_end; /* ports from free_end on have F = 0 */
} axm_circuits;

AXM_SHARED axiscm_status axm_circuits_make(axiscm_arena *arena, const axm_domain *domain,
                                           axm_circuits *circuits);

static inline int axm_conductor_of_side(const axm_circuits *circuits, int side) {
    const int group = circuits->group_of_side[side];
    return group < 0 ? -1 : circuits->conductor_of[group];
}

/* A port's test function at a vertex of the coarse mesh: 1 on its wall and 0 elsewhere. */
AXM_SHARED int axm_port_weight(const axm_domain *domain, const axm_circuits *circuits, int port,
                               int coarse_vertex);

/* Which of a problem's electrodes drives what; -1 for none. */
typedef struct axm_wiring {
    int *electrode_of;    /* each conductor's */
    int *profile_of_side; /* the electrode whose profile gives the side's potential */
} axm_wiring;

/* Checks the electrodes. The result is scratch. */
AXM_SHARED axiscm_status axm_wire(axiscm_arena *arena, const axiscm_problem *problem,
                                  const axm_domain *domain, const axm_circuits *circuits,
                                  axm_wiring *wiring);

#endif
