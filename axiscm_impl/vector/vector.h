/* The field method of Assous and Raichik: least squares for u itself, on continuous elements and
 * the singular functions chi grad psi. Only axm_vector_method is for other folders; paper/ takes
 * the method apart, and so uses more. */
#ifndef AXM_VECTOR_H
#define AXM_VECTOR_H

#include "../method/method.h"
#include "../singular/enriched.h"
#include "harmonics.h"

AXM_SHARED axiscm_status axm_vector_method(axiscm_arena *arena, const axm_domain *domain,
                                           axm_method *method);

/* ---- What the geometry fixes */

/* How much a thin part amplifies errors: see locking.c. */
typedef enum axm_locking_cause { AXM_NEEDLE, AXM_WIRE, AXM_NECK } axm_locking_cause;

typedef struct axm_locking {
    double factor;
    axm_locking_cause cause;
    int side; /* of a needle or a wire */
} axm_locking;

typedef struct axm_vector_analysis {
    axm_ports ports;
    axm_locking *locking; /* of each coarse triangle */
    double worst_locking;
    double blindness; /* the most that a thin part's squared field can be, over its residual's */
} axm_vector_analysis;

static inline const axm_vector_analysis *axm_analysis_of(const axm_method *method) {
    return (const axm_vector_analysis *)method->analysis;
}

AXM_SHARED axiscm_status axm_find_locking(axiscm_arena *arena, const axm_domain *domain,
                                          axm_vector_analysis *analysis);

/* ---- Planning */

/* The corner at a vertex of the mesh, or NULL if only a region has one there. */
static inline const axm_corner *axm_corner_at(const axm_domain *domain,
                                              const axm_complement *complement, int vertex) {
    return vertex < domain->geometry.vertex_count ? &complement->corners[vertex] : NULL;
}

/* How strong the terms are that the elements have to follow there, from 0 to 1. */
AXM_SHARED double axm_corner_strength(const axm_corner *corner);

/* The power of the size of the triangles there like which their error goes. */
AXM_SHARED double axm_corner_power(const axm_corner *corner);

/* The decay of axm_grading. */
AXM_SHARED double axm_layer_decay(const axm_corner *corner);

/* Makes the singular functions for a solve, as the plan's layout. */
AXM_SHARED axiscm_status axm_plan_complement(axm_call *call, const axm_domain *domain,
                                             axm_plan *plan);

static inline const axm_complement *axm_planned_complement(const axm_plan *plan) {
    return (const axm_complement *)plan->layout;
}

AXM_SHARED int axm_first_order(const axm_vector_analysis *analysis, double tolerance);

/* Away from the boundary, two triangles have order^2 rows, of three unknowns each. */
static inline int axm_vector_unknowns_a_pair(int order) {
    return 3 * order * order;
}

/* The call as the planning sees it: with the limit on unknowns that suits this many ports. */
typedef struct axm_limited_call {
    axm_call call; /* its problem is the next member */
    axiscm_problem problem;
} axm_limited_call;

AXM_SHARED axm_call *axm_limit_call(const axm_call *call, const axm_method *method,
                                    axm_limited_call *limited);

/* ---- The steps of a solve */

/* Gives the space its table of singular functions, if the arena can easily spare the room. */
AXM_SHARED axiscm_status axm_tabulate(axm_call *call, axm_stack stack, axm_space *space);

/* Fills `lift` with a field whose tangential part on the walls is minus the profiles' gradient, and
 * `potential`, a scalar for each row, with mode 0 of the profiles. Both must start as zero. */
AXM_SHARED axiscm_status axm_lift(axm_call *call, const axm_store *store, double *lift,
                                  double *potential);

/* For each vertex at which the fits of a profile do not meet, the field that is lost there. The
 * others are left as they are. */
AXM_SHARED axiscm_status axm_find_seams(axm_call *call, const axm_store *store, double *fields);

/* vector = (g, div F) + (f, curl F) - a(lift, F), where lift may be NULL. For each vertex of the
 * coarse mesh, with w its hat function, totals gets the integrals of g w through the body and of
 * f_theta w over the meridian. */
AXM_SHARED axiscm_status axm_load(axm_call *call, axm_data *data, const double *lift,
                                  double *vector, double *totals);

/* The fields that a unit load on each of the tips' functions gives: see tips.c. */
typedef struct axm_tips {
    const axm_space *space;
    int count;
    double *responses; /* [row][tip function][3] */
} axm_tips;

static inline size_t axm_tips_size(const axm_tips *tips) {
    return axm_times((size_t)tips->space->row_count, axm_at(tips->count, 3));
}

AXM_SHARED axiscm_status axm_tips_make(axiscm_arena *arena, const axm_space *space, axm_tips *tips);
AXM_SHARED axiscm_status axm_find_tip_responses(axm_workspace *workspace, axm_nullspace *nullspace,
                                                int k, axm_tips *tips);
AXM_SHARED axiscm_status axm_correct_tips(axm_call *call, const axm_tips *tips,
                                          const axm_data *data, double *vector);

/* ---- The members of axm_method */

AXM_SHARED axiscm_status axm_vector_first_plan(axm_call *call, const axm_method *method,
                                               const axm_survey *survey, double aim,
                                               axm_plan *plan);
AXM_SHARED axiscm_status axm_vector_next_plan(axm_call *call, const axm_method *method,
                                              const axm_result *before, double aim, double target,
                                              axm_plan *plan);
AXM_SHARED axiscm_status axm_vector_measure(axm_call *call, const axm_method *method,
                                            const axm_data *data, const axm_cloud *cloud,
                                            axm_errors *errors);

#endif
