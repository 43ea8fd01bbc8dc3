/* The lines that drive the field: sources, magnets, electrodes and particles. */
#include "../formula/builtins.h"
#include "reader.h"

#include <stdlib.h>

/* Adds one component to a program that gives a Cartesian vector. */
static void add_component(program *vector, int component, int id) {
    if (component < CURL_R) {
        program_add_to_output(vector, component, id);
        return;
    }
    int cosine = 0;
    int sine = 0;
    builtin_direction(vector, &cosine, &sine);
    cosine = program_arithmetic(vector, OP_MULTIPLY, id, cosine);
    sine = program_arithmetic(vector, OP_MULTIPLY, id, sine);
    if (component == CURL_R) {
        program_add_to_output(vector, CURL_X, cosine);
        program_add_to_output(vector, CURL_Y, sine);
    } else {
        const int minus = program_constant(vector, -1);
        program_add_to_output(vector, CURL_X, program_arithmetic(vector, OP_MULTIPLY, minus, sine));
        program_add_to_output(vector, CURL_Y, cosine);
    }
}

static program *program_for(const reader *in, int component) {
    return component == DIV ? &in->source->div : &in->source->curl;
}

static void note_curl(file_source *source, int component, int id) {
    double value = 0;
    if (program_is_constant(&source->curl, id, &value) && (component == CURL_THETA || value == 0))
        source->even_curl += value;
    else
        source->curl_is_uneven = true;
}

static void add_source(const reader *in, int component, int id) {
    int *const first_line = component == DIV ? &in->source->div_line : &in->source->curl_line;
    if (component != DIV)
        note_curl(in->source, component, id);
    add_component(program_for(in, component), component == DIV ? 0 : component, id);
    *first_line = *first_line ? *first_line : in->why->line;
}

static int parse_formula(const reader *in, const keyword *key, span text, program *p, quantity q) {
    if (span_is_empty(text))
        return refuse(in->why, "the formula is missing: write \"%s\"", key->usage);
    return expression_parse(p, in->names, text, q, in->why);
}

bool read_source(reader *in, const keyword *key, span text) {
    const quantity density = key->variant == DIV ? CHARGE_DENSITY : CURRENT_DENSITY;
    const quantity wanted =
        key->traits & IN_SI ? density : quantities_of(in->file->problem.kind)->slope;
    const int id = parse_formula(in, key, text, program_for(in, key->variant), wanted);
    if (id)
        add_source(in, key->variant, id);
    return id != 0;
}

bool read_ampere_turns(reader *in, const keyword *key, span text) {
    const list *const regions = &in->file->regions.items;
    double current = 0;
    if (!regions->count)
        return refuse(in->why, "\"%s\" goes after the \"region\" that it fills", key->name);
    if (!read_values(in->names, text, &(line_form){key->usage, 1, .kinds = {CURRENT}}, &current,
                     in->why))
        return false;
    /* A region without area is left for the library to refuse. */
    const double area = problem_file_region_area(in->file, regions->count - 1);
    add_source(in, CURL_THETA, program_constant(&in->source->curl, area > 0 ? current / area : 0));
    return true;
}

bool read_remanence(reader *in, const keyword *key, span text) {
    file_source *const source = in->source;
    const int id =
        check_in_region(in, key) ? parse_formula(in, key, text, &source->remanence, B_FIELD) : 0;
    if (!id)
        return false;
    add_component(&source->remanence, key->variant, id);
    if (source->remanence_line)
        return true;
    source->remanence_line = in->why->line;
    const axiscm_magnet magnet = {.region = in->file->regions.items.count - 1, .user = source};
    return reader_add(in, &in->file->magnets, &magnet, sizeof magnet);
}

bool read_applied(reader *in, const keyword *key, span text) {
    const quantity u = quantities_of(in->file->problem.kind)->field;
    in->file->applied_line = in->why->line;
    return read_values(in->names, text, &(line_form){key->usage, 3, 1, 3, {u, u, u}},
                       in->file->problem.applied, in->why);
}

/* A constant is the electrode's value, and anything else its profile. */
static bool read_potential(reader *in, axiscm_electrode *electrode, span text) {
    program *const p = calloc(1, sizeof *p);
    if (!p)
        return refuse_memory(in->why);
    const int id = expression_parse(p, in->names, text, POTENTIAL, in->why);
    if (!id || program_is_constant(p, id, &electrode->value)) {
        program_free(p);
        free(p);
        return id != 0;
    }
    electrode->user = p;
    program_add_to_output(p, 0, id);
    return program_finish(p, in->why);
}

bool read_electrode(reader *in, const keyword *key, span text) {
    const list *const electrodes = &in->file->electrodes.items;
    const quantity drive = key->variant == AXISCM_CHARGE ? CHARGE : CURRENT;
    const int points = key->variant != AXISCM_AXIAL_CURRENT;
    const line_form form = {key->usage, 2 * points + 1, points, 2, {LENGTH, LENGTH}};
    double rz[2] = {0, 0};
    if (electrodes->count == MAX_FORMULA_OWNERS)
        return refuse(in->why, "over the limit of %d electrodes", MAX_FORMULA_OWNERS);
    if (!read_leading(in->names, &text, &form, rz, in->why))
        return false;
    const axiscm_electrode placed = {.r = rz[0], .z = rz[1], .drive = (axiscm_drive)key->variant};
    if (!reader_add(in, &in->file->electrodes, &placed, sizeof placed))
        return false;
    if (!list_append(&in->file->electrode_names, &(label){"", 0}, sizeof(label)))
        return refuse_memory(in->why);
    axiscm_electrode *const added = (axiscm_electrode *)electrodes->items + electrodes->count - 1;
    return placed.drive == AXISCM_POTENTIAL
               ? read_potential(in, added, text)
               : expression_constant(in->names, text, drive, &added->value, in->why);
}

bool read_particle(reader *in, const keyword *key, span text) {
    const quantity charge = quantities_of(in->file->problem.kind)->particle;
    const line_form form = {key->usage, 4, 1, 3, {LENGTH, LENGTH, LENGTH, charge}};
    double v[4];
    return read_values(in->names, text, &form, v, in->why) &&
           reader_add(in, &in->file->particles, v, 3 * sizeof *v) &&
           (list_append(&in->file->charges, &v[3], sizeof *v) || refuse_memory(in->why));
}
