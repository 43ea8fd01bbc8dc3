/* Maxwell's stress of a stored field, summed around one ring at a time. */
#ifndef AXM_STRESS_H
#define AXM_STRESS_H

#include "method.h"

/* The two fields of a ring, in channels: h = E and d = m E, or h = mu0 H and d = B. In scratch. */
typedef struct axm_stress {
    const axm_store *store;
    int angles;
    double *waves; /* [angle][channel][2] the channels' functions t and s */
    double *h, *d;
    double constant;
    double unsummed[2][AXM_FORCE_ROW]; /* the last two bands of the faces' series without a sum */
} axm_stress;

AXM_SHARED axiscm_status axm_stress_make(axiscm_arena *arena, const axm_store *store,
                                         axm_stress *stress);

AXM_SHARED void axm_read_stress(axm_stress *stress, const axm_cell *cell, const double lambda[3]);

/* Makes d = m h. */
AXM_SHARED void axm_leave_out_remanence(axm_stress *stress);

/* Add to a row of forces the integrals over theta of T normal, and of weight (g h + f x d) for the
 * sources data[4][channel]. */
AXM_SHARED void axm_add_traction(const axm_stress *stress, const double normal[2], double *force);
AXM_SHARED void axm_add_source_force(const axm_stress *stress, const double *data, double weight,
                                     double *force);

/* An edge of a cell, anticlockwise, with a linear weight. */
typedef struct axm_face {
    const axm_cell *cell;
    int ends[2];
    double weight[2];
    double film;   /* if not 0, the stress is that in a thin film of this constant on the face */
    int is_excess; /* that less the cell's own stress, if the film differs only by the remanence */
} axm_face;

/* Adds sense times the integral of weight T n, with n out of the cell. */
AXM_SHARED void axm_add_face_stress(axm_stress *stress, const axm_face *face, double sense,
                                    double *force);

/* After a body's last face. */
AXM_SHARED void axm_finish_force(axm_stress *stress, double *force);

/* For each coarse triangle, the latest material that its piece is immersed in, or -1. In scratch.
 * (baths.c) */
AXM_SHARED axiscm_status axm_find_baths(axiscm_arena *arena, const axiscm_problem *problem,
                                        const axm_domain *domain, int **found);

#endif
