/* From a tolerance to a field that meets it: plan, solve, estimate and refine, by either method. */
#ifndef AXM_ADAPT_H
#define AXM_ADAPT_H

#include "../method/method.h"
#include "../sources/flaws.h"

/* What a problem fixes for all its solves. */
typedef struct axm_setting {
    axm_domain domain;
    axm_method method;
    double tolerance;
    uint64_t fingerprint;
    axm_kink kink; /* the sharpest that the method cannot follow; its jump is 0 if there is none */
} axm_setting;

AXM_SHARED axiscm_status axm_setting_make(axm_call *call, axm_setting **result);

/* Relative errors of the field, at its worst point. */
typedef struct axm_estimate {
    double local;      /* what the triangles' residuals suggest; -1 if all are near particles */
    double elements;   /* the same, corrected by how the last solve turned out */
    double tail;       /* of the modes left out */
    double kink;       /* next to the setting's kink */
    double total;      /* their sum */
    double change;     /* since the last solve */
    int worst;         /* the triangle with the largest error */
    axm_flaw flaw;     /* of a source, in one of the worst triangles */
    double jump_cells; /* how many triangles along such jumps would meet the tolerance */
} axm_estimate;

/* One solve, with what is known of its error. */
typedef struct axm_attempt {
    const axm_setting *setting;
    axm_result result;
    axm_estimate estimate;
    int number; /* from 1 */
} axm_attempt;

/* In modes above 0 the potential method's field holds r f / k as it is, with any jump or pole. */
static inline int axm_field_holds_curl(const axm_attempt *attempt) {
    return attempt->setting->method.name == AXISCM_POTENTIAL_METHOD &&
           attempt->result.store.modes > 1;
}

/* Solves until the tolerance is met. `keep` makes what the caller is to hold of each attempt, in
 * the arena. *best is the last of those, or NULL; it can come with a failure. The caller rolls
 * back. */
typedef axiscm_status (*axm_keeper)(axiscm_arena *arena, axm_attempt *attempt,
                                    axiscm_field **field);
AXM_SHARED axiscm_status axm_adapt(axm_call *call, axm_keeper keep, axiscm_field **best);

/* Chooses the modes and angles. before is the last result, or NULL. */
AXM_SHARED void axm_plan_modes(const axm_call *call, const axm_survey *survey,
                               const axm_result *before, double tolerance, axm_plan *plan);

/* The bound on the field of the modes from `modes` on, by the survey and, if not NULL, by what a
 * solve has sampled. */
AXM_SHARED double axm_tail_from(const axm_survey *survey, const axm_result *result, int modes);

/* The largest |u - u_before| over the scale of u, in the modes that both have. */
AXM_SHARED axiscm_status axm_compare(axm_call *call, const axm_result *result,
                                     const axm_result *before, double *change);

/* Fills the attempt's estimate. before is the last result, or NULL. */
AXM_SHARED axiscm_status axm_estimate_error(axm_call *call, const axm_survey *survey,
                                            const axm_result *before, axm_attempt *attempt);

/* Looks for flaws of the sources, and adds what jumps cause to the triangles' errors. */
AXM_SHARED axiscm_status axm_count_flaws(axm_call *call, const axm_survey *survey,
                                         axm_attempt *attempt);

/* If two solves have left the same part of f unmatched, refuses an f that flows through a jump. */
AXM_SHARED axiscm_status axm_check_remainder(axm_call *call, const axm_survey *survey,
                                             const axm_attempt *attempt, const axm_result *before);

#endif
