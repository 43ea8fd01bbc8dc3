/* The problems of tests/cases/ against their reference values. */
#include "tests/support/methods.h"

#include <stdlib.h>

enum { MOST_ROWS = 100 };

/* The lines of a file that start with one word. */
typedef struct rows {
    double at[MOST_ROWS][3];
    int count;
} rows;

/* The text lasts until the next call. */
static const char *read_case(const char *name, const char *extension) {
    static char text[8000];
    char path[100];
    snprintf(path, sizeof path, "tests/cases/%s.%s", name, extension);
    FILE *file = fopen(path, "rb");
    const size_t size = file ? fread(text, 1, sizeof text - 1, file) : 0;
    CHECK(size > 0 && size < sizeof text - 1);
    text[size] = 0;
    if (file)
        fclose(file);
    return text;
}

static rows read_rows(const char *name, const char *extension, const char *word) {
    rows found = {{{0}}, 0};
    for (const char *line = read_case(name, extension); line; line = strchr(line, '\n')) {
        line += *line == '\n';
        if (strncmp(line, word, strlen(word)) != 0 || found.count == MOST_ROWS)
            continue;
        char *next = strchr(line, ' ');
        for (int i = 0; i < 3; i++)
            found.at[found.count][i] = strtod(next, &next);
        found.count++;
    }
    return found;
}

static axiscm_problem problem_in(const char *name) {
    return pose("%s", read_case(name, "problem"));
}

/* The largest relative error of the field, the potential and the norm, less the reference's own. */
static double error_in(const char *name, const axiscm_field *field, bool axis_only) {
    const rows x = read_rows(name, "problem", "probe"), values = read_rows(name, "ref", "value");
    const rows volts = read_rows(name, "ref", "potential"), norm2 = read_rows(name, "ref", "norm2");
    const double rms = read_rows(name, "ref", "rms").at[0][0];
    double error = 0, highest = 0;
    if (!CHECK(field && x.count > 0 && x.count == values.count))
        return NAN;
    for (int i = 0; i < volts.count; i++)
        highest = larger(highest, fabs(volts.at[i][0]));
    for (int i = 0; i < x.count; i++) {
        double u[3], v;
        if (axis_only && hypot(x.at[i][0], x.at[i][1]) > 0)
            continue;
        CHECK(axiscm_eval(field, x.at[i], u) == AXISCM_OK && isfinite(length_of(u)));
        error =
            larger(error, distance_between(u, values.at[i]) / larger(length_of(values.at[i]), rms));
        if (i < volts.count && !axis_only) {
            CHECK(axiscm_eval_potential(field, x.at[i], &v) == AXISCM_OK && isfinite(v));
            error = larger(error, fabs(v - volts.at[i][0]) / highest);
        }
    }
    if (norm2.count > 0 && !axis_only)
        error = larger(error, fabs(sqrt(axiscm_field_report(field)->norm2 / norm2.at[0][0]) - 1));
    return larger(error - read_rows(name, "ref", "spread").at[0][0], 0);
}

static void check_case(const char *name, double tolerance) {
    axiscm_problem problem = problem_in(name);
    problem.tolerance = tolerance;
    if (!CHECK_SMALL(error_in(name, solved(&problem), false), tolerance))
        printf("in %s\n", name);
}

static void every_case_meets_a_loose_tolerance(void) {
    const char *const names[] = {"coil",
                                 "cylinder_electric",
                                 "deflector",
                                 "diode",
                                 "edwards_can",
                                 "faceted_electric",
                                 "iris_magnetic",
                                 "knife_electric",
                                 "needle_electric",
                                 "needle_magnetic",
                                 "ring_current",
                                 "ring_grounded",
                                 "ring_potential",
                                 "split_wall",
                                 "tophat_beam",
                                 "tophat_electric",
                                 "tophat_electric_curl",
                                 "tophat_magnetic",
                                 "tophat_particles",
                                 "torus_magnetic"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        check_case(names[i], 1e-2);
}

static void some_cases_meet_a_tight_tolerance(void) {
    check_case("tophat_electric", 1e-5);
    check_case("needle_magnetic", 1e-4);
    check_case("split_wall", 1e-6);
    check_case("coil", 1e-6);
}

/* Its edges get layers so deep that their higher terms would only magnify rounding. */
static void the_iris_has_six_digits(void) {
    check_case("iris_magnetic", 1e-6);
}

static void the_papers_setting_needs_the_complement(void) {
    const char *const names[] = {"tophat_electric", "tophat_magnetic"};
    for (int i = 0; i < 2; i++) {
        axiscm_problem problem = problem_in(names[i]);
        problem.order = 1;
        problem.size = 0.025;
        problem.uniform = 1;
        CHECK_SMALL(error_in(names[i], solved(&problem), false), 5e-2);
        problem.no_complement = 1;
        CHECK(error_in(names[i], solved(&problem), true) > 0.2);
    }
}

/* A potential is in H^1 even at an edge, so plain elements converge to the right field, but slowly.
 */
static void potentials_need_the_complement_only_near_the_edge(void) {
    const char *const names[] = {"tophat_electric", "tophat_magnetic"};
    for (int i = 0; i < 2; i++) {
        axiscm_problem problem = problem_in(names[i]);
        problem.order = 5;
        problem.size = 0.4;
        problem.uniform = 1;
        CHECK_SMALL(error_in(names[i], solved(&problem), false), 1e-2);
        problem.no_complement = 1;
        const axiscm_field *field = solved(&problem);
        REQUIRE(field && axiscm_field_report(field)->singular_count == 0);
        CHECK_SMALL(error_in(names[i], field, true), 1e-2);
        CHECK(error_in(names[i], field, false) > 0.2);
    }
}

static void edwards_potential_has_eight_digits(void) {
    axiscm_problem problem = problem_in("edwards_can");
    problem.tolerance = 1e-7;
    const axiscm_field *field = solved(&problem);
    double potential;
    REQUIRE(field && axiscm_eval_potential(field, (double[]){12, 0, 4}, &potential) == AXISCM_OK);
    CHECK_NEAR(potential, 6.69099430708, 5e-8);
}

int main(void) {
    RUN_BOTH(every_case_meets_a_loose_tolerance);
    RUN_BOTH(some_cases_meet_a_tight_tolerance);
    RUN_BY(AXISCM_POTENTIAL_METHOD, the_iris_has_six_digits);
    RUN_BY(AXISCM_FIELD_METHOD, the_papers_setting_needs_the_complement);
    RUN_BY(AXISCM_POTENTIAL_METHOD, potentials_need_the_complement_only_near_the_edge);
    RUN_BOTH(edwards_potential_has_eight_digits);
    return finish();
}
