#include "problem_file.h"

#include "coils.h"
#include "marks.h"
#include "paths.h"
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

static void remanence(const double x[3], double b[3], void *user) {
    program_run(&((const file_source *)user)->remanence, 1, x, 3, b);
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
    why->line = lines->remanence_line;
    if (!program_finish(&lines->remanence, why))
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

const file_source *problem_file_source(const problem_file *file, int region) {
    const axiscm_region *const regions = file->regions.items.items;
    return region < 0 ? file->source : regions[region].source.user;
}

double problem_file_region_area(const problem_file *file, int region) {
    const int count = ((const axiscm_region *)file->regions.items.items)[region].polygon.count;
    return polygon_area(
        (axiscm_polygon){vertices_from(file, line_of(&file->regions, region)), count});
}

bool problem_file_needs_potentials(const problem_file *file) {
    const axiscm_problem *const p = &file->problem;
    const double *const rz = file->vertices.items.items;
    for (int i = 0; i < file->vertices.items.count; i++)
        if (mark_in_pair(rz + 2 * i))
            return true;
    return p->space != AXISCM_ENCLOSED || p->sheet_count || p->material_count || p->magnet_count ||
           p->coil_count;
}

static bool check_space(const problem_file *file, fault *why) {
    const int outline_line = line_of(&file->outline, 0);
    why->line = file->open_line;
    if (!outline_line && !file->open_line)
        return refuse(why, "there is no \"outline\" line, and no \"open\" line");
    if (outline_line && file->open_line)
        return refuse(why,
                      "open space has no outline: leave out line %d, or make it a \"conductor\"",
                      outline_line);
    why->line = file->applied_line ? file->applied_line : file->reach_line;
    return file->open_line || !why->line ||
           refuse(why, "\"%s\" is for open space: write \"open\" in place of the outline",
                  file->applied_line ? "applied" : "reach");
}

static const axiscm_polygon *point_to_vertices(const problem_file *file, const lined_list *things) {
    axiscm_polygon *const polygons = things->items.items;
    for (int i = 0; i < things->items.count; i++)
        polygons[i].rz = vertices_from(file, line_of(things, i));
    return polygons;
}

static void point_to_lists(problem_file *file) {
    axiscm_problem *const p = &file->problem;
    if (file->outline.items.count)
        p->outline = *point_to_vertices(file, &file->outline);
    p->holes = point_to_vertices(file, &file->holes);
    p->hole_count = file->holes.items.count;
    p->sheets = point_to_vertices(file, &file->sheets);
    p->sheet_count = file->sheets.items.count;
    p->regions = file->regions.items.items;
    p->region_count = file->regions.items.count;
    p->symmetry = file->symmetry.items.items;
    p->symmetry_count = file->symmetry.items.count;
    p->electrodes = file->electrodes.items.items;
    p->electrode_count = file->electrodes.items.count;
    p->materials = file->materials.items.items;
    p->material_count = file->materials.items.count;
    p->magnets = file->magnets.items.items;
    p->magnet_count = file->magnets.items.count;
    p->particles.x = file->particles.items.items;
    p->particles.charge = file->charges.items;
    p->particles.count = (size_t)file->charges.count;
    p->source.user = file->source;
}

static bool finish_problem(problem_file *file, fault *why) {
    axiscm_problem *const p = &file->problem;
    axiscm_region *const regions = file->regions.items.items;
    axiscm_electrode *const electrodes = file->electrodes.items.items;
    axiscm_magnet *const magnets = file->magnets.items.items;
    if (!check_space(file, why))
        return false;
    point_to_lists(file);
    for (int i = 0; i < p->electrode_count; i++)
        electrodes[i].profile = electrodes[i].user ? profile : NULL;
    for (int i = 0; i < p->magnet_count; i++)
        magnets[i].remanence = remanence;
    for (int i = 0; i < p->region_count; i++) {
        regions[i].polygon.rz = vertices_from(file, line_of(&file->regions, i));
        if (!finish_source(&regions[i].source, why))
            return false;
    }
    return finish_source(&p->source, why) && coils_gather(file, why);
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
        program_free(&source->remanence);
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
    lined_list *const lists[] = {
        &file->probes,     &file->outline,   &file->holes,    &file->regions, &file->symmetry,
        &file->electrodes, &file->particles, &file->vertices, &file->sheets,  &file->materials,
        &file->magnets,    &file->coils,     &file->doubts};
    for (size_t i = 0; i < sizeof lists / sizeof(lined_list *); i++) {
        free(lists[i]->items.items);
        free(lists[i]->lines.items);
    }
    free(file->charges.items);
    free(file->windings.items);
    free(file->coil_windings.items);
    free(file->electrode_names.items);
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
        const file_source *const source = problem_file_source(file, i);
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
    case AXISCM_INPUT_SHEET:
        return vertex_line(file, line_of(&file->sheets, culprit.index), culprit.vertex);
    case AXISCM_INPUT_MATERIAL:
        return line_of(&file->materials, culprit.index);
    case AXISCM_INPUT_MAGNET:
        return line_of(&file->magnets, culprit.index);
    case AXISCM_INPUT_COIL:
        return line_of(&file->coils, culprit.index);
    case AXISCM_INPUT_SPACE:
        return file->open_line ? file->open_line : file->reach_line;
    case AXISCM_INPUT_APPLIED:
        return file->applied_line;
    default:
        return 0;
    }
}
