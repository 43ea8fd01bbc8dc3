/* Runs a test by one method or by each, through the problems of pose and problem_of. */
#ifndef TESTS_METHODS_H
#define TESTS_METHODS_H

#include "check.h"
#include "fields.h"

/* The test's fields in the shared arena end with it. */
static inline void run_by_method(axiscm_method method, void (*test)(void), const char *name) {
    const axiscm_arena before = *shared_arena();
    char label[200];
    snprintf(label, sizeof label, "%s, by the %s method", name,
             method == AXISCM_FIELD_METHOD ? "field" : "potential");
    tested_method = method;
    run_test(test, label);
    tested_method = AXISCM_AUTOMATIC;
    *shared_arena() = before;
}

/* The order of the elements whose field has this degree: a potential has one more than its field.
 */
static inline int order_for_degree(int degree) {
    return degree + (tested_method == AXISCM_POTENTIAL_METHOD);
}

#define RUN_BY(method, test) run_by_method(method, test, #test)
#define RUN_BOTH(test) (RUN_BY(AXISCM_FIELD_METHOD, test), RUN_BY(AXISCM_POTENTIAL_METHOD, test))

#endif
