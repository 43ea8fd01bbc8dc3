/* A solved field, and its evaluation. Nothing here knows how the field was found. */
#ifndef AXM_STORE_H
#define AXM_STORE_H

#include "../space/block.h"

/* What changes with the sources. */
typedef struct axm_values {
    double *vector; /* of the space */
    /* Mode 0, less the singular functions' own: at each vertex, or in a broken space for each row.
     * See potential.c. */
    double *potential;
    /* In a broken space: each [corner][channel]'s intensity, and whether two plain walls leave a
     * corner no field across them. */
    double *intensity;
    unsigned char *is_still;
    double *remanence;  /* the magnets' share of `vector`, laid out like it */
    double *far_series; /* beyond the horizon: see far.c */
    double *coils;      /* their linked fluxes, then their matrix of inductances */
    int has_potential;
    axiscm_conductor *conductors;
} axm_values;

/* Modes 0 to modes - 1 on one mesh. The sources are sampled at `angles` on each ring. */
typedef struct axm_store {
    axm_space space;
    axm_locator *locator;
    int modes, channels, angles;
    int coil_count;
    double *far_steps; /* in open space: see axm_far_functions */
    size_t vector_size, potential_size, intensity_size, remanence_size,
        far_size; /* of the values, in doubles */
    axm_values values;
} axm_store;

/* Completes a store whose space and coil_count are set, with values of zero. */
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

/* The same store with another vector, such as its remanence. */
static inline axm_store axm_store_with(const axm_store *store, double *vector) {
    axm_store other = *store;
    other.values.vector = vector;
    return other;
}

/* ---- Evaluation. api/field.h has the conventions. */

/* A point of the body, found in the mesh or beyond the horizon. z is the geometry's. */
typedef struct axm_place {
    axm_cell cell;
    double lambda[3];
    double r, z, cosine, sine;
    int is_far; /* and has no cell */
} axm_place;

/* Finds the point, with z in the caller's coordinates. It is AXISCM_SINGULAR on a corner that has
 * an exponent below `smooth`. */
AXM_SHARED axiscm_status axm_find_place(const axm_store *store, double r, double z, double smooth,
                                        axm_place *place);
AXM_SHARED axiscm_status axm_find_cartesian(const axm_store *store, const double x[3],
                                            double smooth, axm_place *place);

/* The same for the point at the fraction `along` of a side, in the cell on that side's left. */
AXM_SHARED axiscm_status axm_find_on_wall(const axm_store *store, int side, double along,
                                          axm_place *place);

/* (u_r, u_theta, u_z) */
AXM_SHARED void axm_store_field(const axm_store *store, const axm_place *place, double u[3]);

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

/* All channels of h and d = m h + remanence, of which u is the first if it is electric and the
 * second if it is magnetic. */
AXM_SHARED void axm_store_h_and_d(const axm_store *store, const axm_cell *cell,
                                  const double lambda[3], double *h, double *d);

/* ---- Beyond the horizon (far.c) */

/* Mode k has the degrees from k to before k + AXM_FAR_DEGREES. A channel's row of `far` holds their
 * coefficients, then the slope and the constant of its applied potential. */
enum { AXM_FAR_DEGREES = 48, AXM_FAR_SLOPE = AXM_FAR_DEGREES, AXM_FAR_LEVEL, AXM_FAR_ROW };

/* The table for that, for modes 0 and 1 at least. */
AXM_SHARED double *axm_far_steps_make(axiscm_arena *arena, int modes);

/* The Legendre functions of order k and of each degree, orthonormal on -1 < x < 1. */
AXM_SHARED void axm_far_functions(const double *steps, int k, double x, double sine, double *p);

AXM_SHARED int axm_is_far(const axm_store *store, double r, double z);

/* One channel (u_r, v, u_z) there. Returns that of the potential. */
AXM_SHARED double axm_far_channel(const axm_store *store, int channel, double r, double z,
                                  double u[3]);

/* (u_r, u_theta, u_z). Returns the potential. */
AXM_SHARED double axm_far_field(const axm_store *store, const axm_place *place, double u[3]);
AXM_SHARED void axm_far_gradient(const axm_store *store, const axm_place *place,
                                 double gradient[9]);

/* The integral of |u|^2 out there; HUGE_VAL with an applied field. */
AXM_SHARED double axm_far_norm2(const axm_store *store);

#endif
