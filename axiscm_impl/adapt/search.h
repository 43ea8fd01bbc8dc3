/* The state of the loop that solves, estimates and refines. */
#ifndef AXM_SEARCH_H
#define AXM_SEARCH_H

#include "adapt.h"
#include "tuning.h"

enum { AXM_MOST_SOLVES = 30, AXM_PATIENCE = 4 };

typedef struct axm_search {
    axm_call *call;
    axm_keeper keep;
    axm_setting *setting;
    axm_survey survey;
    axm_mark base;       /* the arena with the setting, before any field */
    double first_aim;    /* the tolerance that the first mesh is made for */
    axm_attempt *best;   /* the last solve, which has the least error */
    axiscm_field *field; /* what the caller is to hold of it */
    double record;       /* the least estimate of the elements' error so far */
    int has_risen;       /* the last solve made the field worse */
    int idle;            /* solves since it last fell by a good step */
    int lacks_memory;    /* the last solve did not fit */
} axm_search;

static inline const axm_result *axm_last_result(const axm_search *search) {
    return search->best ? &search->best->result : NULL;
}

/* The error to allow the elements: what the modes and rounding leave of the tolerance. If they
 * leave nothing, it is of no use to go far below their error. */
AXM_SHARED double axm_aim(const axm_search *search, double tolerance, int modes);

/* Solves by one method until the tolerance is met, or cannot be. */
AXM_SHARED axiscm_status axm_search_for_field(axm_call *call, axm_keeper keep, axm_search *search);

/* Whether the field method should stop, and leave the problem to the other. */
AXM_SHARED int axm_wants_potentials(const axm_search *search);

/* Whether the best field is good enough, or as good as the modes and rounding let it be. */
AXM_SHARED int axm_is_done(const axm_search *search, axiscm_status *status);

/* Whether the sources have a flaw that refinement cannot overcome, and one that is in the field. */
AXM_SHARED int axm_flaw_is_hopeless(const axm_search *search);
AXM_SHARED int axm_field_holds_flaw(const axm_search *search);

/* Each ends the search as AXISCM_INACCURATE: for this reason, or for the likeliest. */
AXM_SHARED axiscm_status axm_fall_short(const axm_search *search, const char *reason);
AXM_SHARED axiscm_status axm_give_up(const axm_search *search);

#endif
