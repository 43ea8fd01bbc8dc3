/* A second solve by the other method, and the largest difference between the two fields.
 * A device that only potentials can solve is solved again to a finer tolerance. */
#ifndef TOOL_CROSS_CHECK_H
#define TOOL_CROSS_CHECK_H

#include "axiscm.h"

#include <stdbool.h>

typedef struct cross_check {
    axiscm_method method; /* of the second solve; AXISCM_AUTOMATIC if there was no check */
    double tolerance;     /* of a finer solve by the same method, or 0 */
    axiscm_status status; /* of its solve */
    char message[320];
    double estimate;

    int points;        /* at which both have a value; the rest holds only if there are some */
    double difference; /* the largest |u - v| / max(|u|, rms) */
    double x[3];       /* where it is */
    double allowed;    /* NaN if an estimate is not known */
} cross_check;

struct solution;

/* `s` is the solution of `problem`, and has a field. The rest of its arena is the scratch. */
cross_check cross_check_run(const struct solution *s, axiscm_problem problem);

/* The second half of that: fills the estimate, the difference and what is allowed. */
void cross_check_compare(cross_check *check, const struct solution *s, const axiscm_field *other);

/* Whether the other method solved the problem, and the fields differ by more than is allowed. */
bool cross_check_disagrees(const cross_check *check);

#endif
