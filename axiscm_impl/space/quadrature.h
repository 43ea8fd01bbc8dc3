/* Integrals over the cells, and the operators div_k and curl_k at their quadrature points. */
#ifndef AXM_QUADRATURE_H
#define AXM_QUADRATURE_H

#include "../call/call.h"
#include "space.h"

/* One worker's view of one quadrature rule on one cell, with room for `capacity` channels. */
typedef struct axm_quadrature {
    const axm_space *space;
    int worker;
    axm_cell cell;
    const axm_rule *rule;
    int place;                    /* the rule's number among those of all cells */
    double *rz;                   /* [point][2] */
    double *weight;               /* of dr dz */
    axm_metric *metrics;          /* see axm_metric_at */
    axm_singular_value *singular; /* [point][the cell's singular functions] */
    double *potentials;           /* in its place, if they are potentials: their jets */
    double *own_potentials;       /* where they are, unless the space has them */
    int channels;
    int *mode;     /* of each channel; axm_mode_of unless changed */
    double *data;  /* [point][4][channel]: g, f_r, f_theta, f_z */
    double *local; /* [the cell's rows][channel][3] */
    /* Scratch; after axm_quadrature_apply, the jets of u. A space of potentials has room for one
     * channel more. */
    double *jets;
    double *work;      /* for sums over the rule, up to 4 channels wide */
    double *remanence; /* if there are magnets: room like `data` */
} axm_quadrature;

static inline const axm_metric *axm_metric_at(const axm_quadrature *quadrature, int point) {
    return quadrature->metrics + (quadrature->cell.bend ? point : 0);
}

/* axm_rule_evaluate and axm_rule_test, on the rule at hand. */
static inline void axm_evaluate_jets(const axm_quadrature *quadrature, int planes, int width,
                                     const double *coefficients, double *jets) {
    axm_rule_evaluate(quadrature->cell.element, quadrature->rule, planes, width, coefficients, jets,
                      quadrature->work);
}

static inline void axm_add_moments_of(const axm_quadrature *quadrature, int first, int last,
                                      int width, const double *jets, double *moments) {
    axm_rule_test(quadrature->cell.element, quadrature->rule, first, last, width, jets, moments,
                  quadrature->work);
}

/* One quadrature for each worker, in scratch. */
AXM_SHARED axm_quadrature *axm_quadratures_make(axiscm_arena *arena, const axm_space *space,
                                                int workers, int capacity);

/* Moves the quadrature to one of the rules of quadrature->cell. */
AXM_SHARED void axm_quadrature_place(axm_quadrature *quadrature, int rule);

/* Its step for the singular potentials. */
AXM_SHARED void axm_tabulate_potentials(axm_quadrature *quadrature);

/* Tabulates them once for all the rules of a space, in the given stack, if there is room. */
AXM_SHARED axiscm_status axm_keep_potentials(axm_call *call, axm_stack stack, axm_space *space);

/* An integral over every cell. It gives a load on the cell's rows, and some sums. */
typedef struct axm_integrand {
    const char *stage;
    int channels, mode;  /* the mode of all channels, or AXM_EVERY_MODE for their own */
    const double *input; /* optional: [row][input_width], gathered into the quadrature's `local` */
    int input_width;
    double *load; /* optional: [row][load_width], to which the cells' loads are added */
    int load_width;
    size_t sum_count;
    /* Optional: whether a cell, whose input is gathered, needs no quadrature. It then adds what the
     * cell gives, if anything. */
    int (*shortcut)(void *context, axm_quadrature *quadrature, double *sums, double *load);
    /* Adds one rule's share to the cell's sums and load, on any worker. */
    void (*add)(void *context, axm_quadrature *quadrature, double *sums, double *load);
    /* Optional: takes each cell's sums in turn, on the calling thread. */
    void (*gather)(void *context, int triangle, const double *sums);
    void *context;
} axm_integrand;

/* An integrand with only its required members set. */
AXM_SHARED axm_integrand axm_integrand_make(const char *stage, int channels,
                                            void (*add)(void *, axm_quadrature *, double *,
                                                        double *),
                                            void *context);

AXM_SHARED axiscm_status axm_integrate(axm_call *call, const axm_space *space,
                                       const axm_integrand *integrand);

/* ---- div_k and curl_k */

/* load[the cell's rows][channel][3] += (g, div F) + (f, curl F) for each basis function F. Only
 * the components first to last - 1 of the data are read. */
AXM_SHARED void axm_quadrature_load(axm_quadrature *quadrature, int first, int last, double *load);

/* Evaluates the field u whose coefficients are quadrature->local, and takes (div u, curl u) away
 * from the data. */
AXM_SHARED void axm_quadrature_apply(axm_quadrature *quadrature);

static inline double *axm_quadrature_value(const axm_quadrature *quadrature, int point) {
    return quadrature->jets + axm_at(point, 3 * quadrature->channels);
}

/* load += (w, F), for the field w that stands at axm_quadrature_value, which is spoilt. */
AXM_SHARED void axm_quadrature_project(axm_quadrature *quadrature, double *load);

#endif
