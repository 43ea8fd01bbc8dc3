#include "problem_file.h"

#include "../base/real.h"
#include "problem_lines.h"
#include "text.h"

#include <stdlib.h>

int line_of(const lined_list *things, int index) {
    return index >= 0 && index < things->lines.count ? ((const int *)things->lines.items)[index]
                                                     : 0;
}

static void div_points(int count, const double *x, double *g, void *user) {
    program_run(&((const file_source *)user)->div, count, x, 1, g);
}

static void curl_points(int count, const double *x, double *f, void *user) {
    program_run(&((const file_source *)user)->curl, count, x, 3, f);
}

static double profile(const double x[3], void *user) {
    double value = 0;
    program_run(user, 1, x, 1, &value);
    return value;
}

static bool finish_source(axiscm_source *source, fault *why) {
    file_source *const lines = source->user;
    source->div_points = lines->div_line ? div_points : NULL;
    source->curl_points = lines->curl_line ? curl_points : NULL;
    why->line = lines->div_line;
    if (!program_finish(&lines->div, why))
        return false;
    why->line = lines->curl_line;
    return program_finish(&lines->curl, why);
}

/* The vertices of the polygon that starts on `line`: the first on that line or after it. */
static const double *vertices_from(const problem_file *file, int line) {
    int low = 0;
    for (int high = file->vertices.lines.count; low < high;) {
        const int middle = (low + high) / 2;
        if (line_of(&file->vertices, middle) < line)
            low = middle + 1;
        else
            high = middle;
    }
    return (const double *)file->vertices.items.items + 2 * (size_t)low;
}

double problem_file_region_area(const problem_file *file, int region) {
    const int count = ((const axiscm_region *)file->regions.items.items)[region].polygon.count;
    const double *const rz = vertices_from(file, line_of(&file->regions, region));
    double area = 0;
    for (int i = 2; i < count; i++)
        area += triangle_area(rz, rz + 2 * (i - 1), rz + 2 * i);
    return fabs(area);
}

static bool finish_problem(problem_file *file, fault *why) {
    axiscm_problem *const p = &file->problem;
    axiscm_polygon *const holes = file->holes.items.items;
    axiscm_region *const regions = file->regions.items.items;
    axiscm_electrode *const electrodes = file->electrodes.items.items;
    why->line = 0;
    if (!file->outline.items.count)
        return refuse(why, "there is no \"outline\" line");
    p->outline = *(const axiscm_polygon *)file->outline.items.items;
    p->outline.rz = vertices_from(file, line_of(&file->outline, 0));
    p->holes = holes;
    p->hole_count = file->holes.items.count;
    p->regions = regions;
    p->region_count = file->regions.items.count;
    p->symmetry = file->symmetry.items.items;
    p->symmetry_count = file->symmetry.items.count;
    p->electrodes = electrodes;
    p->electrode_count = file->electrodes.items.count;
    p->particles.x = file->particles.items.items;
    p->particles.charge = file->charges.items;
    p->particles.count = (size_t)file->charges.count;
    p->source.user = file->source;

    for (int i = 0; i < p->electrode_count; i++)
        electrodes[i].profile = electrodes[i].user ? profile : NULL;
    for (int i = 0; i < p->hole_count; i++)
        holes[i].rz = vertices_from(file, line_of(&file->holes, i));
    for (int i = 0; i < p->region_count; i++) {
        regions[i].polygon.rz = vertices_from(file, line_of(&file->regions, i));
        if (!finish_source(&regions[i].source, why))
            return false;
    }
    return finish_source(&p->source, why);
}

bool problem_file_parse_with(problem_file *file, const char *bytes, size_t size,
                             const list *overrides, fault *why) {
    *file = (problem_file){.source = calloc(1, sizeof *file->source)};
    if (!file->source)
        return refuse_memory(why);
    char *const text = text_normalise(bytes, size, why);
    if (!text)
        return false;
    const bool read = problem_lines_read(file, text, overrides, why) && finish_problem(file, why);
    free(text);
    return read;
}

bool problem_file_parse(problem_file *file, const char *bytes, size_t size, fault *why) {
    return problem_file_parse_with(file, bytes, size, &(list){0}, why);
}

static void free_source(file_source *source) {
    if (source) {
        program_free(&source->div);
        program_free(&source->curl);
    }
    free(source);
}

void problem_file_free(problem_file *file) {
    const axiscm_region *const regions = file->regions.items.items;
    const axiscm_electrode *const electrodes = file->electrodes.items.items;
    free_source(file->source);
    for (int i = 0; i < file->regions.items.count; i++)
        free_source(regions[i].source.user);
    for (int i = 0; i < file->electrodes.items.count; i++) {
        if (electrodes[i].user)
            program_free(electrodes[i].user);
        free(electrodes[i].user);
    }
    lined_list *const lists[] = {&file->probes,    &file->outline,  &file->holes,
                                 &file->regions,   &file->symmetry, &file->electrodes,
                                 &file->particles, &file->vertices};
    for (size_t i = 0; i < sizeof lists / sizeof(lined_list *); i++) {
        free(lists[i]->items.items);
        free(lists[i]->lines.items);
    }
    free(file->charges.items);
    free(file->names.parameters.items);
}

static int vertex_line(const problem_file *file, int polygon_line, int vertex) {
    if (!polygon_line || vertex < 0)
        return polygon_line;
    const double *const all = file->vertices.items.items;
    return line_of(&file->vertices, (int)(vertices_from(file, polygon_line) - all) / 2 + vertex);
}

/* A fault of the sources as a whole may lie with a region's. */
static int source_line(const problem_file *file, axiscm_culprit culprit) {
    int line = 0;
    for (int i = culprit.index; !line && i < file->problem.region_count; i++) {
        const file_source *const source =
            i < 0 ? file->source : file->problem.regions[i].source.user;
        line = culprit.input == AXISCM_INPUT_DIV ? source->div_line : source->curl_line;
    }
    return line;
}

int problem_file_line(const problem_file *file, axiscm_culprit culprit) {
    switch (culprit.input) {
    case AXISCM_INPUT_OUTLINE:
        return vertex_line(file, line_of(&file->outline, 0), culprit.vertex);
    case AXISCM_INPUT_HOLE:
        return vertex_line(file, line_of(&file->holes, culprit.index), culprit.vertex);
    case AXISCM_INPUT_REGION:
        return vertex_line(file, line_of(&file->regions, culprit.index), culprit.vertex);
    case AXISCM_INPUT_SYMMETRY:
        return line_of(&file->symmetry, culprit.index);
    case AXISCM_INPUT_DIV:
    case AXISCM_INPUT_CURL:
        return source_line(file, culprit);
    case AXISCM_INPUT_ELECTRODE:
        return line_of(&file->electrodes, culprit.index);
    case AXISCM_INPUT_PARTICLE:
        return line_of(&file->particles, culprit.index);
    default:
        return 0;
    }
}
