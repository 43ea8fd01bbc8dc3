/* One solve of the 3D problem, on one mesh with one order and one set of modes. */
#ifndef AXM_SOLUTION_H
#define AXM_SOLUTION_H

#include "circuits.h"
#include "sources.h"

/* How much a thin part of the geometry amplifies errors: see necks.c. */
typedef enum axm_soft_cause { AXM_NEEDLE, AXM_WIRE, AXM_NECK } axm_soft_cause;

typedef struct axm_softness {
    double factor;
    axm_soft_cause cause;
} axm_softness;

/* What a problem fixes for all its solves. */
typedef struct axm_setting {
    axm_domain domain;
    axm_circuits circuits;
    axm_softness *softness; /* of each coarse triangle */
    double softest;
    double volume;
    double tolerance;
    uint64_t fingerprint;
} axm_setting;

#define AXM_DEFAULT_TOLERANCE 1e-4

/* A hash of the parts of a problem that a later solve must not change. */
AXM_SHARED uint64_t axm_fingerprint(const axiscm_problem *problem);

AXM_SHARED axiscm_status axm_find_softness(axiscm_arena *arena, axm_setting *setting);

/* The relative error that a triangle causes through the softness around it. */
AXM_SHARED double axm_neck_error(const axm_setting *setting, const axm_space *space, int triangle,
                                 double relative_residual);

/* Whether a side is a wire: long, and so near the axis that the field around it is 1 / r. */
AXM_SHARED int axm_is_wire(const axm_geometry *geometry, int side);

/* What changes with the sources. */
typedef struct axm_state {
    double *vector;
    axiscm_conductor *conductors;
    double *profile; /* at each vertex, mode 0 of the electrodes' profiles */
} axm_state;

/* How far a state is from solving the problem. */
typedef struct axm_errors {
    double *triangle_residual, *mode_residual, tail_residual, residual, norm2;
    double *local;    /* the relative error that each triangle causes; -1 near a particle */
    double counted;   /* the residual squared, of the modes solved and away from particles */
    double smooth[2]; /* the share of that in the triangles' means: of div, and of curl */
    axm_tail tail;
} axm_errors;

typedef struct axm_solution {
    const axm_setting *setting;
    axm_space space;
    axm_locator *locator;
    int modes, channels, angles;
    int unknowns;
    axm_state state;
    axm_errors errors;
    axm_kernel kernel;
    double *harmonic_loads; /* [row][port][3]: (h_j, F) */
    double *gram;           /* [port][port]: (h_i, h_j) */
    int tip_function_count;
    double *tip_responses; /* [row][tip function][3], see tips.c */
    axm_system *system;    /* if it is kept */
} axm_solution;

/* The particles of all ranks, seen from afar. */
typedef struct axm_swarm {
    axm_grid grid;    /* marked where they are */
    double charge[2]; /* their sum, and that of their absolute values */
    double radius;    /* the farthest from the axis */
    double clearance;
} axm_swarm;

/* One call of the library: the problem, and the means to work on it. */
typedef struct axm_call {
    axiscm_arena *arena;
    const axiscm_problem *problem;
    axm_runner runner;
    axm_wiring wiring;
    axm_swarm swarm; /* only if the error is to be measured */
    int ranks_know;  /* of a failure */
} axm_call;

/* The first steps of a call. A descriptor whose counts or numbers make no sense is refused. */
AXM_SHARED axiscm_status axm_call_open(axiscm_arena *arena, const axiscm_problem *problem,
                                       axm_call *call);
AXM_SHARED axiscm_status axm_setting_make(axm_call *call, axm_setting **setting);

/* Makes room for a solution of modes 0 to modes - 1, with the sources sampled at `angles`. */
AXM_SHARED axiscm_status axm_solution_make(axiscm_arena *arena, const axm_setting *setting,
                                           const axm_mesh *mesh, int order, int modes, int angles,
                                           axm_solution *solution);

/* Factors, solves and measures. */
AXM_SHARED axiscm_status axm_solve_first(axm_call *call, axm_solution *solution);

/* Solves with the kept factors into a new state, which is scratch. */
AXM_SHARED axiscm_status axm_solve_again(axm_call *call, axm_solution *solution, axm_state *state);
AXM_SHARED void axm_adopt_state(axm_solution *solution, const axm_state *state);

/* Measures the solution's state anew. A failure leaves the old figures. */
AXM_SHARED axiscm_status axm_measure_again(axm_call *call, axm_solution *solution);

/* ---- The data (g, f) at the quadrature points, in the solution's channels. All is scratch. */

typedef struct axm_data {
    const axm_solution *solution;
    axm_sampler *samplers;
    int workers;
    int first, last;     /* the components that are not zero */
    double *particles;   /* [cell][basis][channel] r times their density, or NULL */
    double *cache;       /* the callbacks' share, for each rule; or NULL */
    int is_cached;       /* whether it is filled */
    double *tail_energy; /* for each rule, of the modes left out */
    double *tail_peaks;  /* for each worker and mode, the largest (r amplitude)^2 */
} axm_data;

/* With `cache`, the sources are sampled only once if the arena has room to spare. */
AXM_SHARED axiscm_status axm_data_make(axm_call *call, const axm_solution *solution, int cache,
                                       axm_data *data);

/* Places the patch on a rule of its cell, and fills its data. */
AXM_SHARED void axm_data_fill(const axm_data *data, int worker, int triangle, int rule,
                              axm_patch *patch);

/* vector = (g, div F) + (f, curl F) - a(lift, F), where lift may be NULL. For each vertex of the
 * coarse mesh, with w its hat function, totals gets the integrals of g w through the body and of
 * f_theta w over the meridian. */
AXM_SHARED axiscm_status axm_load(axm_call *call, axm_data *data, const double *lift,
                                  double *vector, double *totals);

AXM_SHARED axiscm_status axm_measure(axm_call *call, const axm_data *data, axm_errors *errors);

/* The largest |u - u_before| over the scale of u, in the modes that both have. */
AXM_SHARED axiscm_status axm_compare(axm_call *call, const axm_solution *solution,
                                     const axm_solution *before, double *change);

/* The largest value around a ring of a mode whose channels have this sum of squares. */
static inline double axm_amplitude(int k, double power) {
    return sqrt(power) / (k == 0 ? AXM_SQRT_2PI : AXM_SQRT_PI);
}

/* A lower bound on |u| around a ring, or a sixteenth of its rms there if that is more: where the
 * field passes through zero right next to an edge, no relative accuracy is to be had. */
AXM_SHARED double axm_ring_scale(const double *u, int channels);

static inline double axm_rms(const axm_solution *solution) {
    return sqrt(solution->errors.norm2 / solution->setting->volume);
}

/* ---- Particles */

AXM_SHARED axiscm_status axm_survey_particles(axm_call *call, const axm_geometry *geometry,
                                              axm_swarm *swarm);

/* Whether a triangle is too near a particle for the tolerance to apply. */
AXM_SHARED int axm_is_near_particles(const axm_swarm *swarm, const axm_mesh *mesh, int triangle);

/* Fills density as axm_data's `particles`. If it is NULL, only takes the scratch that this needs.
 */
AXM_SHARED axiscm_status axm_deposit(axm_call *call, const axm_solution *solution, double *density);

/* ---- Electrodes with a profile */

/* lift: a vector that is minus the tangential gradient of the profiles on the walls. potential: a
 * scalar for each row, that is mode 0 of the profiles there. Both start as zero. */
AXM_SHARED axiscm_status axm_lift(axm_call *call, const axm_solution *solution, double *lift,
                                  double *potential);

/* ---- Ports */

/* Before mode 0 is solved, and after its harmonic fields are found. */
AXM_SHARED axiscm_status axm_find_functionals(axm_call *call, axm_solution *solution);
AXM_SHARED axiscm_status axm_find_gram(axm_call *call, axm_solution *solution);

/* Adds harmonic fields to the state until the conductors are driven as the problem says, and fills
 * in their figures. totals is from axm_load, and potential from axm_lift or NULL. */
AXM_SHARED axiscm_status axm_drive_ports(axm_call *call, const axm_solution *solution,
                                         const double *totals, const double *potential,
                                         axm_state *state);

/* The capacitance or inductance matrix, [conductors][conductors]. */
AXM_SHARED axiscm_status axm_circuit_matrix(axiscm_arena *arena, const axm_solution *solution,
                                            double *matrix);

/* ---- Tips */

AXM_SHARED int axm_count_tip_functions(const axm_domain *domain);
AXM_SHARED axiscm_status axm_find_tip_responses(axm_bench *bench, axm_solution *solution, int k);
AXM_SHARED axiscm_status axm_correct_tips(axm_call *call, const axm_data *data, double *vector);

/* ---- Ranks. A rank that fails must not leave the others waiting in a sum, so they first agree
 * that all is well. With one rank these do nothing. */

AXM_SHARED axiscm_status axm_sum_ranks(axm_call *call, size_t count, double *values);

/* Every rank ends a step with this. It gives all of them a failure that any of them had. */
AXM_SHARED axiscm_status axm_settle_ranks(axm_call *call, axiscm_status status);

#endif
