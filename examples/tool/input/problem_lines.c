/* The keywords, and two passes over the lines. The first finds what the meaning of any line may
 * depend on: the kind of field, the units, what commas do, and which words are names. */
#include "problem_lines.h"

#include "../formula/builtins.h"
#include "../units/symbols.h"
#include "marks.h"
#include "parameters.h"
#include "reader.h"
#include "vertex_list.h"

static bool read_field(reader *in, const keyword *key, span text) {
    const bool magnetic = span_spells(text, "magnetic");
    in->file->problem.kind = magnetic ? AXISCM_MAGNETIC : AXISCM_ELECTRIC;
    in->file->kind_given = true;
    return magnetic || span_spells(text, "electric") ||
           refuse(in->why, "unknown field \"%.*s\": write \"%s\"", QUOTED(text), key->usage);
}

static bool read_units(reader *in, const keyword *key, span text) {
    (void)key;
    return unit_choose_length(text, &in->file->names.units, in->why);
}

static bool read_let(reader *in, const keyword *key, span text) {
    (void)key;
    span value;
    const span name = parameter_split(text, &value);
    return parameter_define(in->names, name, value, in->overrides, in->why);
}

bool problem_lines_add_probe(problem_file *file, span text, const char *usage, fault *why) {
    const line_form form = {usage, 3, 1, 3, {LENGTH, LENGTH, LENGTH}};
    double x[3];
    return read_values(&file->names, text, &form, x, why) &&
           reader_add(&(reader){.why = why}, &file->probes, x, sizeof x);
}

static bool read_probe(reader *in, const keyword *key, span text) {
    return problem_lines_add_probe(in->file, text, key->usage, in->why);
}

static bool read_setting(reader *in, const keyword *key, span text) {
    const setting which = (setting)key->variant;
    const line_form form = {key->usage, 1, .kinds = {setting_quantity(which)}};
    double value = 0;
    return read_values(in->names, text, &form, &value, in->why) &&
           settings_set(&in->file->settings, which, value, in->why);
}

static bool read_method(reader *in, const keyword *key, span text) {
    (void)key;
    return settings_set_method(&in->file->settings, text, in->why);
}

static bool read_forces(reader *in, const keyword *key, span text) {
    in->file->problem.forces = 1;
    return span_is_empty(text) || refuse(in->why, "write \"%s\" alone on its line", key->usage);
}

enum {
    CHARGES = IN_SI | ONLY_ELECTRIC,
    CURRENTS = IN_SI | ONLY_MAGNETIC,
    ELECTRIC_VALUE = ONLY_ELECTRIC | ALSO_A_NAME,
    MAGNETIC_VALUE = ONLY_MAGNETIC | ALSO_A_NAME
};

/* Those of which a file may have millions come first. */
static const keyword keywords[] = {
    {"probe", "probe x y z", read_probe, 0, 0},
    {"particle", "particle x y z q", read_particle, 0, 0},
    {"field", "field electric\" or \"field magnetic", read_field, 0, ONCE | EARLY},
    {"units", "units mm", read_units, 0, ONCE | EARLY},
    {"let", "let NAME = FORMULA", read_let, 0, 0},
    {"outline", "outline r z  r z  r z ...", read_polygon, OUTLINE, ONCE | VERTICES},
    {"open", "open\", \"open above Z\" or \"open above Z symmetry", read_open, 0, ONCE},
    {"conductor", "conductor r z  r z  r z ...", read_polygon, HOLE, VERTICES},
    {"sheet", "sheet r z  r z ...", read_polygon, SHEET, VERTICES},
    {"hole", "hole r z  r z  r z ...", read_polygon, HOLE, VERTICES},
    {"region", "region r z  r z  r z ...", read_polygon, REGION, VERTICES},
    {"symmetry", "symmetry r z  r z", read_symmetry, 0, 0},
    {"insulating", "insulating r z  r z", read_symmetry, 0, ONLY_ELECTRIC},
    {"name", "name TEXT", read_name, 0, 0},
    {"permittivity", "permittivity M", read_material, 0, ELECTRIC_VALUE},
    {"permeability", "permeability M", read_material, 0, MAGNETIC_VALUE},
    {"remanence_x", "remanence_x FORMULA", read_remanence, CURL_X, MAGNETIC_VALUE},
    {"remanence_y", "remanence_y FORMULA", read_remanence, CURL_Y, MAGNETIC_VALUE},
    {"remanence_z", "remanence_z FORMULA", read_remanence, CURL_Z, MAGNETIC_VALUE},
    {"remanence_r", "remanence_r FORMULA", read_remanence, CURL_R, MAGNETIC_VALUE},
    {"remanence_theta", "remanence_theta FORMULA", read_remanence, CURL_THETA, MAGNETIC_VALUE},
    {"applied", "applied ux uy uz", read_applied, 0, ONCE | ALSO_A_NAME},
    {"div", "div FORMULA", read_source, DIV, 0},
    {"curl_x", "curl_x FORMULA", read_source, CURL_X, 0},
    {"curl_y", "curl_y FORMULA", read_source, CURL_Y, 0},
    {"curl_z", "curl_z FORMULA", read_source, CURL_Z, 0},
    {"curl_r", "curl_r FORMULA", read_source, CURL_R, 0},
    {"curl_theta", "curl_theta FORMULA", read_source, CURL_THETA, 0},
    {"charge_density", "charge_density FORMULA", read_source, DIV, CHARGES},
    {"current_density_x", "current_density_x FORMULA", read_source, CURL_X, CURRENTS},
    {"current_density_y", "current_density_y FORMULA", read_source, CURL_Y, CURRENTS},
    {"current_density_z", "current_density_z FORMULA", read_source, CURL_Z, CURRENTS},
    {"current_density_r", "current_density_r FORMULA", read_source, CURL_R, CURRENTS},
    {"current_density_theta", "current_density_theta FORMULA", read_source, CURL_THETA, CURRENTS},
    {"ampere_turns", "ampere_turns N", read_ampere_turns, 0, CURRENTS | ALSO_A_NAME},
    {"turns", "turns N", read_winding, TURNS, MAGNETIC_VALUE},
    {"coil_current", "coil_current I", read_winding, COIL_CURRENT, MAGNETIC_VALUE},
    {"circuit", "circuit TEXT", read_circuit, 0, ONLY_MAGNETIC},
    {"potential", "potential r z FORMULA", read_electrode, AXISCM_POTENTIAL, ELECTRIC_VALUE},
    {"charge", "charge r z Q", read_electrode, AXISCM_CHARGE, ELECTRIC_VALUE},
    {"current", "current r z I", read_electrode, AXISCM_CURRENT, MAGNETIC_VALUE},
    {"axial_current", "axial_current I", read_electrode, AXISCM_AXIAL_CURRENT,
     ONCE | ONLY_MAGNETIC},
    {"tolerance", "tolerance T", read_setting, TOLERANCE, ONCE},
    {"modes", "modes N", read_setting, MODES, ONCE},
    {"order", "order P", read_setting, ORDER, ONCE},
    {"size", "size H", read_setting, SIZE_OF_MESH, ONCE},
    {"method", "method NAME", read_method, 0, ONCE},
    {"clearance", "clearance D", read_setting, CLEARANCE, ONCE},
    {"reach", "reach R", read_reach, 0, ONCE},
    {"forces", "forces", read_forces, 0, ONCE},
};

enum { KEYWORD_COUNT = sizeof keywords / sizeof *keywords };

/* ---- Lines */

typedef struct line {
    span word, rest;    /* both are empty if the line is blank */
    const keyword *key; /* or NULL */
} line;

static const keyword *find_keyword(span word) {
    for (const keyword *key = keywords; key < keywords + KEYWORD_COUNT; key++)
        if (span_spells(word, key->name))
            return key;
    return NULL;
}

/* rest.end is the line's '\n'. */
static line split_line(const char *text) {
    text += strspn(text, " ,;");
    const span word = {text, *text == '\n' ? text : text + 1 + strcspn(text + 1, " ,;:=\n")};
    span rest = {word.end + strspn(word.end, " "), strchr(word.end, '\n')};
    rest.begin += *rest.begin == ':' || *rest.begin == '=';
    return (line){word, rest, find_keyword(word)};
}

/* A list of vertices takes in the lines that start with a value. Its first may be a heading. */
static void extend_list(const scope *names, span *vertices) {
    bool empty = span_is_empty(trim_separators(*vertices));
    for (const char *text = vertices->end + 1; *text;) {
        const line next = split_line(text);
        text = next.rest.end + 1;
        if (span_is_empty(next.word))
            continue;
        if (next.key ||
            !(empty || starts_with_value(names, (span){next.word.begin, next.rest.end})))
            return;
        vertices->end = next.rest.end;
        empty = false;
    }
}

/* One of a family stands for all, so that the list of keywords fits in a message. */
static bool is_later_component(const keyword *key) {
    return (key->read == read_source || key->read == read_remanence) && key->variant > CURL_X &&
           key->variant < DIV;
}

static bool refuse_word(const reader *in, line found) {
    if (mark_of_word(in->names, found.word))
        return refuse(in->why, "\"%.*s\" belongs in a list of vertices, such as a \"conductor\"",
                      QUOTED(found.word));
    if (starts_with_value(in->names, found.word) && !is_letter(*found.word.begin))
        return refuse(in->why, "numbers without a word before them: only a list of vertices may go "
                               "on over several lines");
    if (found.rest.begin[-1] == '=')
        return refuse(in->why, "unknown word \"%.*s\": to name a value, write \"let %.*s = ...\"",
                      QUOTED(found.word), QUOTED(found.word));
    char known[sizeof in->why->cause] = "";
    for (int i = 0; i < KEYWORD_COUNT; i++)
        if (!is_later_component(&keywords[i]))
            snprintf(known + strlen(known), sizeof known - strlen(known), "%s%s%s", i ? ", " : "",
                     keywords[i].name,
                     i + 1 < KEYWORD_COUNT && is_later_component(&keywords[i + 1]) ? " and so on"
                                                                                   : "");
    return refuse(in->why, "unknown word \"%.*s\": a line starts with one of %s",
                  QUOTED(found.word), known);
}

/* ---- The two passes */

/* Most keywords cannot be names, since a line of vertices may start with a name. */
static bool declare(reader *in, const keyword *key, span text) {
    span value;
    const span name = parameter_split(text, &value);
    bool lower_case = true;
    for (const char *c = name.begin; c < name.end; c++)
        lower_case = lower_case && (*c < 'A' || *c > 'Z');
    if (span_is_empty(name) || span_is_empty(value))
        return refuse(in->why, "write \"%s\", with a name of letters, digits and _", key->usage);
    const keyword *const taken = find_keyword(name);
    if ((taken && !(taken->traits & ALSO_A_NAME)) ||
        (lower_case && (builtin_exists(name) || mark_of_word(in->names, name))))
        return refuse(in->why, "\"%.*s\" already has a meaning: choose another name", QUOTED(name));
    return scope_declare(&in->file->names, name, in->why);
}

static bool read_early(reader *in, const char *text) {
    int seen_on[KEYWORD_COUNT] = {0};
    for (in->why->line = 1; *text; in->why->line++) {
        const line found = split_line(text);
        const keyword *const key = found.key;
        if (!key || (key->read != read_name && key->read != read_circuit))
            in->commas_part_numbers |= shows_commas_part_numbers((span){text, found.rest.end});
        text = found.rest.end + 1;
        if (!key)
            continue;
        if (key->traits & ONCE && seen_on[key - keywords])
            return refuse(in->why, "a second \"%s\" line: the first is line %d", key->name,
                          seen_on[key - keywords]);
        seen_on[key - keywords] = in->why->line;
        if ((key->traits & EARLY && !key->read(in, key, trim_separators(found.rest))) ||
            (key->read == read_let && !declare(in, key, trim_separators(found.rest))))
            return false;
    }
    return true;
}

static bool check_traits(const reader *in, const keyword *key) {
    const bool magnetic = in->file->problem.kind == AXISCM_MAGNETIC;
    if (key->traits & (magnetic ? ONLY_ELECTRIC : ONLY_MAGNETIC))
        return refuse(in->why, "\"%s\" needs \"field %s\", and this field is %s", key->name,
                      magnetic ? "electric" : "magnetic", magnetic ? "magnetic" : "electric");
    return !(key->traits & IN_SI) || in->names->units.length ||
           refuse(in->why, "\"%s\" is in SI, so it needs a line such as \"units mm\"", key->name);
}

static bool read_rest(reader *in, const char *text) {
    for (int number = 1; *text;) {
        line found = split_line(text);
        const keyword *const key = found.key;
        const bool is_list = key && key->traits & VERTICES;
        in->why->line = number;
        if (!key && !span_is_empty(found.word))
            return refuse_word(in, found);
        if (is_list)
            extend_list(in->names, &found.rest);
        for (; text <= found.rest.end; text++)
            number += *text == '\n';
        if (!key || key->traits & EARLY)
            continue;
        if (!check_traits(in, key) ||
            !key->read(in, key, is_list ? found.rest : trim_separators(found.rest)))
            return false;
    }
    return true;
}

bool problem_lines_read(problem_file *file, const char *text, const list *overrides, fault *why) {
    reader in = {file, &file->names, overrides, file->source, false, why};
    return read_early(&in, text) && parameters_check_overrides(in.names, overrides, why) &&
           read_rest(&in, text);
}
