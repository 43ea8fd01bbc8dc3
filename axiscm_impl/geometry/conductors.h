/* The conductors of a geometry, and the electrodes that drive them.
 *
 * A conductor has a level and a flow, of which one is given: a potential and a charge in an
 * electric field, a linked flux and a current in a magnetic one. */
#ifndef AXM_CONDUCTORS_H
#define AXM_CONDUCTORS_H

#include "geometry.h"

/* A group is a chain of conducting sides; for a magnetic field the axis joins chains too. Each is a
 * conductor, but for those by which a magnetic field's currents return. In a magnetic torus the
 * last conductor is the axis. */
typedef struct axm_conductors {
    int count, group_count;
    int *group_of_side; /* or -1 */
    int *conductor_of;  /* each group's, or -1 */
    int *vertex_of;     /* one of each conductor's; for the axis of a torus, the innermost */
    int reference;      /* the group from which the others' levels are counted */
    int swirl_vertex; /* the innermost vertex if e_theta / r meets every wall's condition, or -1 */
    int plane;        /* the conductor that reaches to infinity in an electric field, or -1 */
} axm_conductors;

/* Whether the potential is 0 at infinity, and not counted from a conductor. */
static inline int axm_is_earthed_afar(const axm_geometry *geometry) {
    return geometry->space == AXISCM_OPEN || geometry->space == AXISCM_ABOVE_SYMMETRY;
}

AXM_SHARED axiscm_status axm_conductors_make(axiscm_arena *arena, const axm_geometry *geometry,
                                             axm_conductors *conductors);

static inline int axm_conductor_of_side(const axm_conductors *conductors, int side) {
    const int group = conductors->group_of_side[side];
    return group < 0 ? -1 : conductors->conductor_of[group];
}

/* Which of a problem's electrodes drives what; -1 for none. */
typedef struct axm_wiring {
    int *electrode_of;    /* each conductor's */
    int *profile_of_side; /* the electrode whose profile gives the side's potential */
} axm_wiring;

/* Checks the electrodes. The result is scratch. */
AXM_SHARED axiscm_status axm_wire(axiscm_arena *arena, const axiscm_problem *problem,
                                  const axm_geometry *geometry, const axm_conductors *conductors,
                                  axm_wiring *wiring);

/* A conductor's given value. Returns whether that is its flow, not its level. */
AXM_SHARED int axm_given_value(const axiscm_problem *problem, const axm_wiring *wiring,
                               int conductor, double *value);

/* The report's entry for a conductor. */
AXM_SHARED axiscm_conductor axm_describe_conductor(const axm_geometry *geometry,
                                                   const axm_conductors *conductors,
                                                   const axm_wiring *wiring, int conductor,
                                                   double level, double flow);

#endif
