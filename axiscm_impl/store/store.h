/* A solved field, and its evaluation. Nothing here knows how the field was found. */
#ifndef AXM_STORE_H
#define AXM_STORE_H

#include "../space/block.h"

/* What changes with the sources. */
typedef struct axm_values {
    double *vector;    /* of the space */
    double *potential; /* mode 0, less the singular functions' own: at each vertex, or in a broken
 space for each row; see potential.c */
    double *intensity; /* in a broken space: [corner][channel] */
    int has_potential;
    axiscm_conductor *conductors;
} axm_values;

/* Modes 0 to modes - 1 on one mesh. The sources are sampled at `angles` on each ring. */
typedef struct axm_store {
    axm_space space;
    axm_locator *locator;
    int modes, channels, angles;
    size_t vector_size, potential_size, intensity_size; /* of the values, in doubles */
    axm_values values;
} axm_store;

/* Completes a store whose space is made, with values of zero. */
AXM_SHARED axiscm_status axm_store_open(axiscm_arena *arena, int modes, int angles,
                                        axm_store *store);

/* Values of zero for the store, and their copying into it unless they are its own. */
AXM_SHARED axiscm_status axm_values_make(axiscm_arena *arena, axm_stack stack,
                                         const axm_store *store, axm_values *values);
AXM_SHARED void axm_store_adopt(axm_store *store, const axm_values *values);

/* Fills values->potential from the field and the conductors' potentials. profile is mode 0 of the
 * electrodes' profiles at each vertex, or NULL. */
AXM_SHARED axiscm_status axm_integrate_potential(axiscm_arena *arena, const axm_store *store,
                                                 const double *profile, axm_values *values);

/* ---- Evaluation. api/field.h has the conventions. */

/* A point of the body, found in the mesh. */
typedef struct axm_place {
    axm_cell cell;
    double lambda[3];
    double r, cosine, sine;
} axm_place;

/* Finds the point, with z in the caller's coordinates. It is AXISCM_SINGULAR on a corner that has
 * an exponent below `smooth`. */
AXM_SHARED axiscm_status axm_find_place(const axm_store *store, double r, double z, double smooth,
                                        axm_place *place);
AXM_SHARED axiscm_status axm_find_cartesian(const axm_store *store, const double x[3],
                                            double smooth, axm_place *place);

AXM_SHARED axiscm_status axm_store_point(const axm_store *store, const double x[3], double u[3]);
AXM_SHARED size_t axm_store_points(const axm_store *store, size_t count, const double *x, double *u,
                                   unsigned char *flags);
AXM_SHARED void axm_store_gradient(const axm_store *store, const axm_place *place,
                                   double gradient[9]);
AXM_SHARED double axm_store_potential(const axm_store *store, const axm_place *place);
AXM_SHARED double axm_intensity_channel(const axm_store *store, int corner, int channel);
AXM_SHARED double axm_store_intensity(const axm_store *store, int corner, axm_phase phase);

/* The field (u_r, u_theta, u_z) at a block of points, each with its angle. */
AXM_SHARED void axm_sum_series(const axm_store *store, const axm_block *block,
                               const axm_phase *angles, double (*u)[3]);

/* u[count][3]: the channels first to first + count - 1 at a point of a cell. */
AXM_SHARED void axm_store_channels(const axm_store *store, const axm_cell *cell,
                                   const double lambda[3], int first, int count, double *u);

#endif
