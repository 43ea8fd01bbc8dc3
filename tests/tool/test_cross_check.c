/* The comparison of two fields, on pairs whose difference is known. */
#include "examples/tool/solve/solution.h"
#include "tests/support/check.h"

#define CAN "outline 0 0  1 0  1 2  0 2\n"
#define TOP_HAT "outline 0 0  2 0  2 1  1 1  1 2  0 2\ndiv 1\ntolerance 1e-2\n"

static const options chosen = {.path = "test", .threads = 1, .memory = 64 << 20};

static cross_check compare(const char *first, const char *second) {
    const char *const texts[] = {first, second};
    problem_file files[2];
    solution solutions[2];
    for (int i = 0; i < 2; i++) {
        fault why = {0};
        CHECK(problem_file_parse(&files[i], texts[i], strlen(texts[i]), &why));
        solution_find(&solutions[i], &files[i], &chosen);
    }
    solution *const s = solutions;
    if (CHECK(s[0].status == AXISCM_OK && s[1].status == AXISCM_OK))
        cross_check_compare(&s->check, s, s[1].field);
    const cross_check check = s->check;
    for (int i = 0; i < 2; i++) {
        solution_free(&solutions[i]);
        problem_file_free(&files[i]);
    }
    return check;
}

static void two_solves_of_one_problem_agree(void) {
    const cross_check check = compare(TOP_HAT, TOP_HAT "order 5\nsize 0.4");
    CHECK(check.points > 100 && check.difference > 0 && check.allowed >= 1e-2 &&
          !cross_check_disagrees(&check));
}

/* The fields are (0, 0, 1) and (y, x, 0) / 100 more. */
static void a_difference_around_the_axis_is_found(void) {
    const cross_check check = compare(CAN "potential 1 1  -z", CAN "potential 1 1  -z - x*y/100");
    CHECK_NEAR(check.difference, 0.01, 1e-4);
    CHECK_NEAR(hypot(check.x[0], check.x[1]), 1, 0.01);
    CHECK(cross_check_disagrees(&check));
}

/* An edge that is blunted by 0.003 changes the field only beside it. */
static void a_difference_at_a_corner_is_found(void) {
    const cross_check check = compare(
        TOP_HAT, "outline 0 0  2 0  2 1  1.003 1  1 1.003  1 2  0 2\ndiv 1\ntolerance 1e-2");
    CHECK_SMALL(hypot(hypot(check.x[0], check.x[1]) - 1, check.x[2] - 1), 0.01);
    CHECK(check.difference > 0.1 && cross_check_disagrees(&check));
}

int main(void) {
    RUN(two_solves_of_one_problem_agree);
    RUN(a_difference_around_the_axis_is_found);
    RUN(a_difference_at_a_corner_is_found);
    return finish();
}
