/* A build with one method left out: the other takes every problem, and the missing one is refused
 * by the name of the macro. */
#include "tests/support/check.h"
#include "top_hat.h"

#ifdef AXISCM_NO_FIELD_METHOD
static const axiscm_method kept = AXISCM_POTENTIAL_METHOD, left_out = AXISCM_FIELD_METHOD;
static const char macro[] = "AXISCM_NO_FIELD_METHOD";
#else
static const axiscm_method kept = AXISCM_FIELD_METHOD, left_out = AXISCM_POTENTIAL_METHOD;
static const char macro[] = "AXISCM_NO_POTENTIAL_METHOD";
#endif

static axiscm_arena new_arena(void) {
    static unsigned char memory[32 << 20];
    return axiscm_arena_make(memory, sizeof memory);
}

static void check_top_hat(const axiscm_problem *problem, double bound) {
    axiscm_arena arena = new_arena();
    axiscm_field *field;
    REQUIRE(axiscm_solve(&arena, problem, &field) == AXISCM_OK);
    CHECK(axiscm_field_report(field)->method == kept);
    arena = new_arena();
    CHECK_SMALL(top_hat_error(&arena, problem), bound);
}

/* With both methods, the first goes to the field method and the second to the potential method. */
static void the_remaining_method_takes_every_problem(void) {
    axiscm_problem problem = coarse_top_hat();
    check_top_hat(&problem, COARSE_ERROR);
    problem.order = 0;
    problem.size = 0;
    problem.tolerance = 1e-3;
    check_top_hat(&problem, problem.tolerance);
}

static void the_missing_method_is_refused_by_name(void) {
    axiscm_arena arena = new_arena();
    axiscm_problem problem = coarse_top_hat();
    axiscm_field *field;
    problem.method = left_out;
    CHECK(axiscm_solve(&arena, &problem, &field) == AXISCM_BAD_INPUT && !field && arena.used == 0);
    CHECK_SAYS(arena.message, macro);
}

int main(void) {
    RUN(the_remaining_method_takes_every_problem);
    RUN(the_missing_method_is_refused_by_name);
    return finish();
}
