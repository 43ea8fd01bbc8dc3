/* What a method is to the loop that adapts the mesh, and the steps that the methods share.
 *
 * The loop hands a method a plan, and gets back a stored field and each triangle's error. */
#ifndef AXM_METHOD_H
#define AXM_METHOD_H

#include "../sources/data.h"

#ifdef AXISCM_NO_FIELD_METHOD
#define AXM_HAS_FIELD_METHOD 0
#else
#define AXM_HAS_FIELD_METHOD 1
#endif
#ifdef AXISCM_NO_POTENTIAL_METHOD
#define AXM_HAS_POTENTIAL_METHOD 0
#else
#define AXM_HAS_POTENTIAL_METHOD 1
#endif
#if !AXM_HAS_FIELD_METHOD && !AXM_HAS_POTENTIAL_METHOD
#error                                                                                             \
    "axiscm needs a method: define at most one of AXISCM_NO_FIELD_METHOD and AXISCM_NO_POTENTIAL_METHOD"
#endif

enum { AXM_DEFAULT_ORDER = 4 }; /* of a fixed discretisation */

/* The tolerance is kept down to this share of an edge's reach. Nearer still, an intensity that is
 * zero by symmetry would have to be found to ever more digits. */
#define AXM_NEAREST_TO_EDGE 1e-8

typedef struct axm_plan {
    axm_mesh mesh;
    int order, modes, angles;
    const unsigned char *orders; /* NULL, or each cell's, of which `order` is the highest */
    const void *layout;          /* the method's own record of how it made the mesh */
} axm_plan;

/* How far a field is from solving the problem. */
typedef struct axm_errors {
    double *triangle_residual, *mode_residual, tail_residual, residual;
    double norm2, energy; /* within the mesh */
    double rms;
    double *local;  /* the relative error that each triangle causes; -1 where the tolerance does not
                       apply, as near a particle */
    double overlap; /* the share by which the triangles' errors may add to the largest */
    /* Marks the triangles where a source jumps: their error goes like their size. */
    unsigned char *has_jump;
    double counted;   /* the residual squared, of the modes solved and away from particles */
    double smooth[2]; /* the share of that in the triangles' means: of div, and of curl */
    axm_tail tail;
} axm_errors;

/* A force's three components, then the sum of the sizes of the stresses that it is made of. */
enum { AXM_FORCE_ROW = 4 };

/* What one solve gives. */
typedef struct axm_result {
    axm_store store;
    axm_errors errors;
    double *matrix;               /* of capacitance or inductance, [conductors][conductors] */
    double *forces;               /* if wanted: [conductors + regions][AXM_FORCE_ROW] */
    int unknowns, singular_count; /* of the largest mode */
    const void *layout;           /* the plan's */
    void *factors;                /* the method's own, if the problem is reusable; else NULL */
} axm_result;

static inline double axm_rms(const axm_result *result) {
    return result->errors.rms;
}

/* A lone conductor of an electric field has no capacitance, except to infinity. */
static inline int axm_has_matrix(const axm_result *result) {
    const axm_domain *domain = result->store.space.domain;
    return domain->conductors.count >
           (domain->geometry.kind == AXISCM_ELECTRIC && !axm_is_earthed_afar(&domain->geometry));
}

/* A method, made ready for one domain. Planning gives AXISCM_INACCURATE if the mesh would take more
 * than the problem's max_unknowns. */
typedef struct axm_method axm_method;

struct axm_method {
    axiscm_method name;
    const axm_domain *domain;
    const void *analysis; /* what the method itself has worked out from the geometry */
    double rounding;      /* the relative error that rounding leaves at best */

    /* The mesh and order to begin with, for an error of `aim`. survey may be NULL. */
    axiscm_status (*first_plan)(axm_call *call, const axm_method *method, const axm_survey *survey,
                                double aim, axm_plan *plan);
    /* The mesh and order that should bring each triangle's error below `target`. */
    axiscm_status (*next_plan)(axm_call *call, const axm_method *method, const axm_result *before,
                               double aim, double target, axm_plan *plan);
    /* Solves and measures. */
    axiscm_status (*solve)(axm_call *call, const axm_method *method, const axm_plan *plan,
                           const axm_cloud *cloud, axm_result *result);
    /* Solves with the kept factors, into values that start as zero. */
    axiscm_status (*solve_again)(axm_call *call, const axm_result *result, axm_values *values);
    /* Measures the field that the data belong to. */
    axiscm_status (*measure)(axm_call *call, const axm_method *method, const axm_data *data,
                             const axm_cloud *cloud, axm_errors *errors);
    /* Optional: raises the triangles' errors by what only the last solve can show. */
    axiscm_status (*hindsight)(axiscm_arena *arena, const axm_result *before, axm_result *result);
};

/* ---- Results (result.c) */

/* Completes a result whose store has its space, with values and errors of zero. */
AXM_SHARED axiscm_status axm_result_open(axiscm_arena *arena, const axm_plan *plan,
                                         axm_result *result);

/* Measures the result anew. A failure leaves the old figures. */
AXM_SHARED axiscm_status axm_measure_again(axm_call *call, const axm_method *method,
                                           const axm_cloud *cloud, axm_result *result);

/* An edge's or a tip's intensity in two solves. */
typedef struct axm_intensity_step {
    double change;     /* the most around the ring */
    double rms, least; /* of the new one there; the second as by axm_ring_scale */
    double plain;      /* that of a field as strong as the rms, at the corner's size */
} axm_intensity_step;

AXM_SHARED axm_intensity_step axm_step_of_intensity(const axm_result *result,
                                                    const axm_result *before, int corner);

/* The error that is left after a change, if it has fallen by the factor `fall`: change = old - new,
 * and new = fall old. A step that leaves more than 70 % counts as leaving just that. */
static inline double axm_error_left(double change, double fall) {
    return change * fall / axm_max(1 - fall, 0.3);
}

/* ---- The residual (residual.c) */

typedef struct axm_cell_figures {
    double energy;        /* the residual squared, in the modes solved */
    double in_plane;      /* its norm without the weight r, at the worst angle */
    double scale;         /* of the field */
    double norm2, volume; /* the integrals of |u|^2 and of 1 */
} axm_cell_figures;

/* Fills the errors but for `local`, which gets only its marks near particles; and cells[triangle].
 */
AXM_SHARED axiscm_status axm_measure_residual(axm_call *call, const axm_data *data,
                                              const axm_cloud *cloud, axm_errors *errors,
                                              axm_cell_figures *cells);

/* A lower bound on |u| around a ring, or a sixteenth of its rms there if that is more: where the
 * field passes through zero right next to an edge, no relative accuracy is to be had. */
AXM_SHARED double axm_ring_scale(const double *u, int channels);

/* ---- Forces (forces.c) */

static inline int axm_body_count(const axm_domain *domain) {
    return domain->conductors.count + domain->geometry.region_count;
}

/* Those of the field that belongs to the call's problem, as in axm_result. */
AXM_SHARED axiscm_status axm_find_forces(axm_call *call, const axm_store *store, double *forces);

/* ---- The sizes of a mesh (sizes.c) */

static inline int axm_most_unknowns(const axiscm_problem *problem) {
    if (problem->max_unknowns > 0)
        return problem->max_unknowns;
    return axm_is_fixed(problem) ? AXISCM_MAX_UNKNOWNS : 5000000;
}

/* The factor on the size of a triangle with a jump that takes its error down by `excess`, but in
 * steps, since each cuts the whole triangle and few of its parts keep the jump. */
static inline double axm_jump_shrinkage(double excess) {
    return axm_max(1 / excess, 0.25);
}

/* Planning gives AXISCM_INACCURATE for a mesh that is too large, but that status promises a field.
 * Where there is none, this turns it into AXISCM_NO_MEMORY, for which no arena will do. A fixed
 * mesh does not grow: it is input past a limit. */
AXM_SHARED axiscm_status axm_without_field(const axm_call *call, axiscm_status status);

/* Refines `mesh` into `fine`, unless that would give more than max_unknowns with this many of them
 * in two triangles. */
AXM_SHARED axiscm_status axm_refine_within_limit(axm_call *call, const axm_domain *domain,
                                                 const axm_mesh *mesh, axm_refinement *refinement,
                                                 int unknowns_a_pair, axm_mesh *fine);

/* The same from the coarse mesh, and down to the sizes that the caller and the survey ask for.
 * survey may be NULL. */
AXM_SHARED axiscm_status axm_refine_first(axm_call *call, const axm_domain *domain,
                                          const axm_survey *survey, axm_refinement *refinement,
                                          int unknowns_a_pair, axm_mesh *fine);

#endif
