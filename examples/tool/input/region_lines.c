/* The lines that say what a region is made of and how it is wound, and those that name things. */
#include "reader.h"

bool check_in_region(const reader *in, const keyword *key) {
    return in->file->regions.items.count ||
           refuse(in->why, "\"%s\" goes after the \"region\" that it is about", key->name);
}

/* Records the line of something that a region can have only once. */
static bool claim(const reader *in, int *line, const char *what) {
    if (*line)
        return refuse(in->why, "%s already has %s, from line %d",
                      in->file->regions.items.count ? "this region" : "the whole domain", what,
                      *line);
    *line = in->why->line;
    return true;
}

static bool read_one(const reader *in, const keyword *key, span text, quantity q, double *value) {
    return read_values(in->names, text, &(line_form){key->usage, 1, .kinds = {q}}, value, in->why);
}

bool read_material(reader *in, const keyword *key, span text) {
    const int regions = in->file->regions.items.count;
    axiscm_material material = {.region = regions ? regions - 1 : AXISCM_EVERYWHERE};
    double *const value =
        key->traits & ONLY_ELECTRIC ? &material.permittivity : &material.permeability;
    if (!claim(in, &in->source->material_line, "a material") ||
        !read_one(in, key, text, NUMBER, value))
        return false;
    if (*value <= 0)
        return refuse(in->why, "a %s must be above 0, not %g", key->name, *value);
    /* No material comes near this, and the constants in SI are all far below it. */
    if (mentions(text, key->traits & ONLY_ELECTRIC ? "eps0" : "mu0") && *value < 0.01)
        return refuse(in->why,
                      "the %s is relative, 1 in a vacuum: leave the constant out of \"%.*s\"",
                      key->name, QUOTED(text));
    return reader_add(in, &in->file->materials, &material, sizeof material);
}

bool read_winding(reader *in, const keyword *key, span text) {
    axiscm_coil *const coil = &in->source->coil;
    double *const value = key->variant == TURNS ? &coil->turns : &coil->current;
    if (!check_in_region(in, key) || !claim(in, &in->source->coil_line, "a winding") ||
        !read_one(in, key, text, key->variant == TURNS ? NUMBER : CURRENT, value))
        return false;
    return *value != 0 || refuse(in->why, "\"%s\" must not be 0", key->name);
}

/* ---- Names */

static bool read_label(const reader *in, const keyword *key, span text, label *into) {
    if (span_length(text) >= 2 && *text.begin == '"' && text.end[-1] == '"')
        text = (span){text.begin + 1, text.end - 1};
    if (span_is_empty(text))
        return refuse(in->why, "the text is missing: write \"%s\"", key->usage);
    if (span_length(text) >= sizeof into->text)
        return refuse(in->why, "a name is over the limit of %d bytes", (int)sizeof into->text - 1);
    if (into->line)
        return refuse(in->why, "a second \"%s\" for the same thing: the first is line %d",
                      key->name, into->line);
    memcpy(into->text, text.begin, span_length(text));
    into->line = in->why->line;
    return true;
}

bool read_circuit(reader *in, const keyword *key, span text) {
    return check_in_region(in, key) && read_label(in, key, text, &in->source->circuit);
}

static int last_line(const lined_list *things) {
    return line_of(things, things->lines.count - 1);
}

/* Below a bare conductor the name is surely meant for that, and would go to something else. */
bool read_name(reader *in, const keyword *key, span text) {
    const problem_file *const file = in->file;
    const int electrode = last_line(&file->electrodes), region = last_line(&file->regions);
    const int nearest = electrode > region ? electrode : region;
    if (!nearest || last_line(&file->holes) > nearest || last_line(&file->sheets) > nearest)
        return refuse(in->why,
                      "\"name\" goes after a \"region\", or after the line that drives a "
                      "conductor, such as \"%s r z 0\"",
                      file->problem.kind == AXISCM_ELECTRIC ? "potential" : "current");
    label *const labels = file->electrode_names.items;
    return read_label(in, key, text,
                      region > electrode ? &in->source->name
                                         : &labels[file->electrode_names.count - 1]);
}
