/* The data (g, f) at the quadrature points, in a field's channels. All is scratch. */
#ifndef AXM_DATA_H
#define AXM_DATA_H

#include "../space/quadrature.h"
#include "../store/store.h"
#include "sources.h"

typedef struct axm_data {
    const axm_store *store;
    axm_sampler *samplers;
    int workers;
    int first, last;        /* the components that are not zero */
    double *particles;      /* their moments, [channel] for each of each cell's rows; or NULL */
    const axm_mass *masses; /* which turn those into a density */
    double *remanence;      /* as a vector of the store; or NULL */
    double *cache;          /* the callbacks' share, for each rule where there are any; or NULL */
    size_t *first_cached;   /* how many points of those rules the cells before each have */
    int is_cached;          /* whether it is filled */
    double *tail_energy;    /* for each rule, of the modes left out */
    double *tail_peaks;     /* for each worker and mode, the largest (r amplitude)^2 */
} axm_data;

/* With `cache`, the sources are sampled only once if the arena has room to spare. */
AXM_SHARED axiscm_status axm_data_make(axm_call *call, const axm_store *store, int cache,
                                       axm_data *data);

/* Whether any source but particles acts in a triangle. */
AXM_SHARED int axm_is_sampled(const axm_data *data, int triangle);

/* The sums of q phi t over a triangle's particles, [basis][channel]; or NULL if there are none. */
AXM_SHARED const double *axm_particle_moments(const axm_data *data, int triangle);

/* Fills the quadrature's data. Set is_cached after the first pass over all the cells. */
AXM_SHARED void axm_data_fill(const axm_data *data, axm_quadrature *quadrature);

/* Fills the particles' moments, as axm_data has them. For NULL it only takes the scratch. */
AXM_SHARED axiscm_status axm_deposit(axm_call *call, const axm_store *store, double *moments);

/* Makes the data's remanence. (remanence.c) */
AXM_SHARED axiscm_status axm_fit_remanence(axm_call *call, axm_data *data);

/* Its values [point][channel][3] in the quadrature's room for them, or NULL outside the magnets. */
AXM_SHARED const double *axm_remanence_at(const axm_data *data, const axm_quadrature *quadrature);

/* Minus its div and curl in a magnet's cell of the store, laid out like the quadrature's data. It
 * spoils the quadrature's jets. (remanence.c) */
AXM_SHARED const double *axm_remanence_sources(const axm_data *data,
                                               const axm_quadrature *quadrature);

#endif
