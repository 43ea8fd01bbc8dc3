/* One call of the library: the problem, and the means to work on it. */
#ifndef AXM_CALL_H
#define AXM_CALL_H

#include "../base/loop.h"
#include "../geometry/conductors.h"

typedef struct axm_call {
    axiscm_arena *arena;
    const axiscm_problem *problem;
    axm_runner runner;
    axm_wiring wiring;
    int ranks_know; /* of a failure */
} axm_call;

/* The first step of a call. A descriptor whose counts or numbers make no sense is refused. */
AXM_SHARED axiscm_status axm_call_open(axiscm_arena *arena, const axiscm_problem *problem,
                                       axm_call *call);

/* Its checks of materials, magnets, coils and the applied field. */
AXM_SHARED axiscm_status axm_check_additions(axiscm_arena *arena, const axiscm_problem *problem);

/* Names something of the problem's that only the potential method takes; or NULL. */
AXM_SHARED const char *axm_needs_potentials(const axiscm_problem *problem,
                                            const axm_geometry *geometry);

static inline int axm_has_applied(const axiscm_problem *problem) {
    return !axm_is_zero(problem->applied, 3);
}

static inline double axm_constant_of(const axiscm_problem *problem, int material) {
    const axiscm_material *given = &problem->materials[material];
    return problem->kind == AXISCM_ELECTRIC ? given->permittivity : given->permeability;
}

static inline double axm_tolerance_of(const axiscm_problem *problem) {
    return problem->tolerance > 0 ? problem->tolerance : 1e-4;
}

/* Whether the caller has fixed the discretisation, so that there is only one solve. */
static inline int axm_is_fixed(const axiscm_problem *problem) {
    return problem->order > 0 || problem->size > 0 || problem->size_at || problem->uniform ||
           problem->no_complement;
}

/* A hash of the parts of a problem that a later solve must not change. */
AXM_SHARED uint64_t axm_fingerprint(const axiscm_problem *problem);

/* ---- Ranks. A rank that fails must not leave the others waiting in a sum, so they first agree
 * that all is well. With one rank these do nothing. */

/* Where a rank's share of `count` items starts. */
static inline int axm_share_start(const axm_call *call, int count, int rank) {
    return (int)((double)count * rank / axm_imax(call->problem->ranks.count, 1));
}

AXM_SHARED axiscm_status axm_sum_ranks(axm_call *call, size_t count, double *values);

/* Every rank ends a step with this. It gives all of them a failure that any of them had. */
AXM_SHARED axiscm_status axm_settle_ranks(axm_call *call, axiscm_status status);

#endif
