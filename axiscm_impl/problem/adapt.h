/* From a tolerance to a mesh, an order and a number of modes; and from a solution to its error. */
#ifndef AXM_ADAPT_H
#define AXM_ADAPT_H

#include "solution.h"

typedef struct axm_plan {
    axm_mesh mesh;
    int order, modes, angles;
} axm_plan;

/* Relative errors of the field, at its worst point. */
typedef struct axm_verdict {
    double local;    /* what the triangles' residuals suggest; -1 if all are near particles */
    double elements; /* the same, corrected by how the last solve turned out */
    double tail;     /* of the modes left out */
    double estimate; /* their sum */
    double change;   /* since the last solve */
} axm_verdict;

static inline int axm_is_fixed(const axiscm_problem *problem) {
    return problem->order > 0 || problem->size > 0 || problem->size_at || problem->uniform ||
           problem->no_complement;
}

static inline int axm_most_unknowns(const axiscm_problem *problem) {
    if (problem->max_unknowns > 0)
        return problem->max_unknowns;
    return axm_is_fixed(problem) ? AXISCM_MAX_UNKNOWNS : 5000000;
}

/* How strong the terms are that the elements have to follow at a vertex of the geometry or of a
 * region, from 0 to 1. */
AXM_SHARED double axm_corner_strength(const axm_domain *domain, int vertex);

/* The factor on the size of the triangles there that takes their error down by `factor`. */
AXM_SHARED double axm_corner_shrinkage(const axm_domain *domain, int vertex, double factor);
AXM_SHARED double axm_layer_decay(const axm_domain *domain, int vertex);

AXM_SHARED int axm_first_order(const axm_setting *setting, double tolerance);

/* Refines into plan->mesh, unless plan->order would then give more than max_unknowns. */
AXM_SHARED axiscm_status axm_refine_within_limit(axm_call *call, const axm_domain *domain,
                                                 const axm_mesh *mesh, axm_refinement *refinement,
                                                 axm_plan *plan);

/* The mesh and order to begin with. survey may be NULL. Like axm_next_plan, it gives
 * AXISCM_INACCURATE if that would take more than the problem's max_unknowns. */
AXM_SHARED axiscm_status axm_first_plan(axm_call *call, const axm_setting *setting,
                                        const axm_survey *survey, double tolerance, axm_plan *plan);

/* The mesh and order that should bring the elements' error below `aim`, judging by a solution. */
AXM_SHARED axiscm_status axm_next_plan(axm_call *call, const axm_solution *solution,
                                       const axm_verdict *verdict, double aim, axm_plan *plan);

/* Chooses the modes and angles. before is the last solution, or NULL. */
AXM_SHARED void axm_plan_modes(const axm_call *call, const axm_survey *survey,
                               const axm_solution *before, double tolerance, axm_plan *plan);

/* The bound on the field of the modes from `modes` on, by the survey and, if not NULL, by what a
 * solve has sampled. */
AXM_SHARED double axm_tail_from(const axm_survey *survey, const axm_solution *solution, int modes);

/* Estimates a solution's error. before is the last solution, or NULL. */
AXM_SHARED axiscm_status axm_judge(axm_call *call, const axm_survey *survey,
                                   const axm_solution *solution, const axm_solution *before,
                                   axm_verdict *verdict);

/* Refuses sources of which two solves have left the same part unmatched. */
AXM_SHARED axiscm_status axm_check_remainder(axm_call *call, const axm_solution *solution,
                                             const axm_solution *before);

/* The relative error that rounding leaves at best. */
AXM_SHARED double axm_rounding_floor(const axm_setting *setting);

#endif
