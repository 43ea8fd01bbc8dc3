/* Any bytes are read as a problem whose formulas run, or are refused with a cause. */
#include "examples/tool/input/problem_file.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

enum { POINTS = 11 };

static void insist(bool holds) {
    if (!holds)
        abort();
}

/* A point's value may not depend on the points around it. */
static void run_points(void (*points)(int, const double *, double *, void *), int width,
                       void *user) {
    double x[3 * POINTS];
    double together[3 * POINTS];
    double alone[3];
    if (!points)
        return;
    for (int i = 0; i < 3 * POINTS; i++)
        x[i] = (i % 7 - 3) / 2.0;
    points(POINTS, x, together, user);
    points(1, x + 3 * (POINTS - 1), alone, user);
    for (int j = 0; j < width; j++) {
        const double other = together[width * (POINTS - 1) + j];
        insist(alone[j] == other || (isnan(alone[j]) && isnan(other)));
    }
}

static void run_source(const axiscm_source *source) {
    run_points(source->div_points, 1, source->user);
    run_points(source->curl_points, 3, source->user);
}

static void check_polygon(const problem_file *file, axiscm_polygon polygon, axiscm_input input,
                          int index) {
    insist(polygon.count >= 3);
    for (int i = 0; i < polygon.count; i++) {
        insist(isfinite(polygon.rz[2 * i]) && isfinite(polygon.rz[2 * i + 1]));
        insist(problem_file_line(file, (axiscm_culprit){input, index, i}) > 0);
    }
}

static void use_problem(const problem_file *file) {
    const axiscm_problem *const p = &file->problem;
    check_polygon(file, p->outline, AXISCM_INPUT_OUTLINE, -1);
    run_source(&p->source);
    for (int i = 0; i < p->hole_count; i++)
        check_polygon(file, p->holes[i], AXISCM_INPUT_HOLE, i);
    for (int i = 0; i < p->region_count; i++) {
        check_polygon(file, p->regions[i].polygon, AXISCM_INPUT_REGION, i);
        run_source(&p->regions[i].source);
    }
    for (int i = 0; i < p->electrode_count; i++) {
        insist(isfinite(p->electrodes[i].value));
        if (p->electrodes[i].profile)
            p->electrodes[i].profile((double[]){1, 2, 3}, p->electrodes[i].user);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    problem_file file;
    fault why = {0};
    if (problem_file_parse(&file, (const char *)bytes, size, &why))
        use_problem(&file);
    else
        insist(why.cause[0] && why.line >= 0 && (size_t)why.line <= size + 1);
    problem_file_free(&file);
    return 0;
}
