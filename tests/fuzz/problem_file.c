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
    insist(polygon.count >= 2);
    for (int i = 0; i < polygon.count; i++) {
        insist(isfinite(polygon.rz[2 * i]) && isfinite(polygon.rz[2 * i + 1]));
        insist(problem_file_line(file, (axiscm_culprit){input, index, i}) > 0);
    }
}

static bool has_line(const problem_file *file, axiscm_input input, int index) {
    return problem_file_line(file, (axiscm_culprit){input, index, -1}) > 0;
}

static void use_contents(const problem_file *file) {
    const axiscm_problem *const p = &file->problem;
    for (int i = 0; i < p->material_count; i++) {
        const axiscm_material *const m = &p->materials[i];
        insist(has_line(file, AXISCM_INPUT_MATERIAL, i) && m->region < p->region_count);
        insist((m->permittivity > 0) != (m->permeability > 0));
    }
    for (int i = 0; i < p->magnet_count; i++) {
        double b[3];
        insist(has_line(file, AXISCM_INPUT_MAGNET, i) && p->magnets[i].region >= 0);
        p->magnets[i].remanence((double[]){1, 2, 3}, b, p->magnets[i].user);
    }
    for (int i = 0; i < p->coil_count; i++) {
        const int index = ((const int *)file->coil_windings.items)[i];
        insist(has_line(file, AXISCM_INPUT_COIL, i) && index < file->windings.count);
        insist((p->coils[i].turns != 0) != (p->coils[i].current != 0));
        insist(strlen(((const winding *)file->windings.items)[index].name) < LABEL_SIZE);
    }
}

static void use_problem(const problem_file *file) {
    const axiscm_problem *const p = &file->problem;
    if (p->space == AXISCM_ENCLOSED)
        check_polygon(file, p->outline, AXISCM_INPUT_OUTLINE, -1);
    else
        insist(!p->outline.count && has_line(file, AXISCM_INPUT_SPACE, -1) && isfinite(p->plane));
    for (int i = 0; i < p->sheet_count; i++)
        check_polygon(file, p->sheets[i], AXISCM_INPUT_SHEET, i);
    insist(file->electrode_names.count == p->electrode_count);
    use_contents(file);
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
