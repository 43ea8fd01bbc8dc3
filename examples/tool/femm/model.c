/* The file's top level: lines of the form [Key] = value, some of which announce a section. */
#include "lines.h"

#include "../input/text.h"

#include <stdlib.h>

typedef struct heading heading;

typedef bool heading_reader(line_source *in, const heading *key, span value);

struct heading {
    const char *name;
    heading_reader *read; /* NULL if it plays no part in a static field of revolution */
    int variant;
    bool needed;
};

static bool read_format(line_source *in, const heading *key, span value) {
    double version = 0;
    if (!to_number(value, key->name, &version, in->why))
        return false;
    in->model->magnetic = version >= 4;
    return version == 1 || (version >= 4 && version < 5) ||
           refuse(in->why, "format %g cannot be read: save the model again with FEMM 4", version);
}

static bool read_frequency(line_source *in, const heading *key, span value) {
    double hertz = 0;
    return to_number(value, key->name, &hertz, in->why) &&
           (hertz == 0 ||
            refuse(in->why, "the model has a frequency of %g Hz: only static fields can be solved",
                   hertz));
}

static bool read_unit(line_source *in, const heading *key, span value) {
    static const struct {
        const char *word, *symbol;
        double metres;
    } units[] = {{"inches", "in", 0.0254},    {"millimeters", "mm", 1e-3},
                 {"centimeters", "cm", 1e-2}, {"meters", "m", 1},
                 {"mils", "mil", 2.54e-5},    {"microns", "um", 1e-6},
                 {"micrometers", "um", 1e-6}};
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        if (span_spells(value, units[i].word)) {
            in->model->unit = units[i].symbol;
            in->model->metres = units[i].metres;
            return in->model->unit_given = true;
        }
    }
    return refuse(in->why,
                  "%s is \"%.*s\", and not inches, millimeters, centimeters, meters, mils or "
                  "microns",
                  key->name, QUOTED(value));
}

static bool read_problem_type(line_source *in, const heading *key, span value) {
    if (span_spells(value, "planar"))
        return refuse(in->why, "the model is planar: only axisymmetric models can be solved");
    return span_spells(value, "axisymmetric") ||
           refuse(in->why, "%s is \"%.*s\", and not axisymmetric", key->name, QUOTED(value));
}

static bool read_previous(line_source *in, const heading *key, span value) {
    return span_is_empty(value) || span_is(value, "\"\"") ||
           refuse(in->why, "the model builds on a previous solution, which cannot be used: [%s]",
                  key->name);
}

static bool read_exterior(line_source *in, const heading *key, span value) {
    model *const m = in->model;
    double *const values[] = {&m->exterior_z, &m->exterior_radius, &m->interior_radius};
    return to_number(value, key->name, values[key->variant], in->why);
}

/* FEMM writes a comment on one line, but scripts may not. */
static bool pass_comment(line_source *in, const heading *key, span value) {
    const int first = in->line;
    if (span_is_empty(value) || *value.begin != '"')
        return true;
    for (value.begin++; !memchr(value.begin, '"', span_length(value));) {
        value = take_line(in);
        if (span_is_empty(value) || *value.begin == '[')
            return REFUSE_AT(in->why, first, "the %s has no closing quotation mark", key->name);
    }
    return true;
}

static bool read_list(line_source *in, const heading *key, span value) {
    int count = 0;
    return to_count(value, key->name, &count, in->why) &&
           read_properties(in, (property_kind)key->variant, count);
}

static bool read_circuits(line_source *in, const heading *key, span value) {
    const bool magnetic = in->model->magnetic;
    if (magnetic != (strcmp(key->name, "CircuitProps") == 0))
        return refuse(in->why, "[%s] has no place in %s model, which [Format] says that this is",
                      key->name, magnetic ? "a magnetic" : "an electric");
    return read_list(in, key, value);
}

static bool read_table(line_source *in, const heading *key, span value) {
    int count = 0;
    return to_count(value, key->name, &count, in->why) && read_rows(in, (table)key->variant, count);
}

static const heading headings[] = {
    {"Format", read_format, 0, true},
    {"ProblemType", read_problem_type, 0, true},
    {"Frequency", read_frequency, 0, false},
    {"LengthUnits", read_unit, 0, false},
    {"PrevSoln", read_previous, 0, false},
    {"extZo", read_exterior, 0, false},
    {"extRo", read_exterior, 1, false},
    {"extRi", read_exterior, 2, false},
    {"Comment", pass_comment, 0, false},
    {"PointProps", read_list, NODAL, false},
    {"BdryProps", read_list, BOUNDARY, false},
    {"BlockProps", read_list, MATERIAL, false},
    {"CircuitProps", read_circuits, CIRCUIT, false},
    {"ConductorProps", read_circuits, CIRCUIT, false},
    {"NumPoints", read_table, POINTS, true},
    {"NumSegments", read_table, SEGMENTS, true},
    {"NumArcSegments", read_table, ARCS, true},
    {"NumHoles", read_table, HOLES, false},
    {"NumBlockLabels", read_table, LABELS, true},
    {.name = "Precision"},
    {.name = "MinAngle"},
    {.name = "DoSmartMesh"},
    {.name = "ForceMaxMesh"},
    {.name = "Depth"},
    {.name = "Coordinates"},
    {.name = "ACSolver"},
    {.name = "PrevType"},
    {.name = "dT"},
};

enum { HEADING_COUNT = sizeof headings / sizeof *headings };

static bool read_heading(line_source *in, span line, int *seen_on) {
    span key = line, value = line;
    const bool is_entry = split_entry(line, "[]", &key, &value);
    if (!seen_on[0] && !(is_entry && span_spells(key, headings[0].name)))
        return refuse(in->why, "a FEMM model begins with [Format], and not \"%.*s\"", QUOTED(line));
    if (may_be_cut_off(in))
        return refuse(in->why, "the file is cut off in this line");
    if (!is_entry)
        return refuse(in->why, "\"%.*s\" is not of the form [Key] = value%s", QUOTED(line),
                      *line.begin == '[' ? "" : ": is the count of the section above too small?");
    int i = 0;
    while (i < HEADING_COUNT && !span_spells(key, headings[i].name))
        i++;
    if (i == HEADING_COUNT)
        return refuse(in->why, "unknown key [%.*s]", QUOTED(key));
    if (seen_on[i])
        return refuse(in->why, "a second [%s]: the first is line %d", headings[i].name, seen_on[i]);
    seen_on[i] = in->line;
    return !headings[i].read || headings[i].read(in, &headings[i], value);
}

/* A file of results is its model, followed by a section [Solution]. */
static bool read_headings(line_source *in) {
    int seen_on[HEADING_COUNT] = {0};
    for (span line; !span_is_empty(line = take_line(in)) && !span_spells(line, "[Solution]");)
        if (!read_heading(in, line, seen_on))
            return false;
    if (!seen_on[0])
        return refuse(in->why, "the file is empty");
    for (int i = 0; i < HEADING_COUNT; i++)
        if (headings[i].needed && !seen_on[i])
            return refuse(in->why, "the file ends without [%s]: it is cut off or damaged",
                          headings[i].name);
    in->why->line = 0;
    return true;
}

bool model_read(model *m, span bytes, fault *why) {
    *m = (model){text_decode(bytes.begin, span_length(bytes), why), .unit = "in", .metres = 0.0254};
    if (!m->text)
        return false;
    const size_t length = strlen(m->text); /* with a newline of text_decode's own */
    line_source in = {m, m->text, 0, length < 2 || m->text[length - 2] != '\n', why};
    return read_headings(&in);
}

void model_free(model *m) {
    for (int kind = 0; kind < PROPERTY_KINDS; kind++)
        free(m->properties[kind].items);
    free(m->points.items);
    free(m->edges.items);
    free(m->labels.items);
    free(m->text);
}
