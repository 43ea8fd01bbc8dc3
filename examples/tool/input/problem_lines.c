#include "problem_lines.h"

#include "values.h"

#include <stdlib.h>
#include <string.h>

typedef struct reader {
    problem_file *file;
    file_source *source; /* that source lines add to */
    bool commas_part_numbers;
    fault *why; /* whose line is the one being read */
} reader;

typedef struct keyword {
    const char *name, *usage;
    bool (*read)(reader *in, const struct keyword *key, span text);
    int variant; /* tells apart the keywords that share a function */
    bool once;
} keyword;

enum { OUTLINE, HOLE, REGION };
enum { CURL_X, CURL_Y, CURL_Z, CURL_R, CURL_THETA, DIV };

static bool add(reader *in, lined_list *things, const void *item, size_t size) {
    return (list_append(&things->lines, &in->why->line, sizeof(int)) &&
            list_append(&things->items, item, size)) ||
           refuse_memory(in->why);
}

static bool read_field(reader *in, const keyword *key, span text) {
    const bool magnetic = span_is(text, "magnetic");
    in->file->problem.kind = magnetic ? AXISCM_MAGNETIC : AXISCM_ELECTRIC;
    return magnetic || span_is(text, "electric") ||
           refuse(in->why, "unknown field \"%.*s\": write \"%s\"", QUOTED(text), key->usage);
}

static bool add_vertex(reader *in, const double rz[2]) {
    if (in->file->vertices.items.count == AXISCM_MAX_VERTICES)
        return refuse(in->why, "over the limit of %d vertices", AXISCM_MAX_VERTICES);
    return add(in, &in->file->vertices, rz, 2 * sizeof *rz);
}

static bool read_vertices(reader *in, span text, int *count) {
    const char *counted = text.begin;
    double rz[2];
    int numbers = 0;
    for (span word = next_word(&text); !span_is_empty(word); word = next_word(&text)) {
        for (; counted < word.begin; counted++)
            in->why->line += *counted == '\n';
        span point = numbers % 2 ? word : without_brackets(word);
        for (word = next_word(&point); !span_is_empty(word); word = next_word(&point))
            if (!expression_constant(word, &rz[numbers % 2], in->why) ||
                (++numbers % 2 == 0 && !add_vertex(in, rz)))
                return false;
    }
    *count = numbers / 2;
    return numbers % 2 == 0 ||
           refuse(in->why, "a number is missing: vertices are pairs \"r z\", and %d is odd",
                  numbers);
}

static bool begin_region(reader *in, axiscm_polygon polygon) {
    if (in->file->regions.items.count == MAX_FORMULA_OWNERS)
        return refuse(in->why, "over the limit of %d regions", MAX_FORMULA_OWNERS);
    in->source = calloc(1, sizeof *in->source);
    const axiscm_region region = {polygon, {.user = in->source}};
    if (in->source && add(in, &in->file->regions, &region, sizeof region))
        return true;
    free(in->source);
    return refuse_memory(in->why);
}

/* The polygon gets its pointer at the end, when the list of vertices has stopped moving. */
static bool read_polygon(reader *in, const keyword *key, span text) {
    const int line = in->why->line;
    axiscm_polygon polygon = {NULL, 0};
    if (!check_list_commas(text, in->commas_part_numbers, in->why) ||
        !read_vertices(in, text, &polygon.count))
        return false;
    in->why->line = line;
    if (polygon.count < 3)
        return refuse(in->why, "a polygon needs 3 vertices or more, and this has %d: write \"%s\"",
                      polygon.count, key->usage);
    if (key->variant == REGION)
        return begin_region(in, polygon);
    return add(in, key->variant == HOLE ? &in->file->holes : &in->file->outline, &polygon,
               sizeof polygon);
}

static void add_cylindrical(program *curl, int component, int id) {
    int cosine = 0;
    int sine = 0;
    expression_direction(curl, &cosine, &sine);
    cosine = program_arithmetic(curl, OP_MULTIPLY, id, cosine);
    sine = program_arithmetic(curl, OP_MULTIPLY, id, sine);
    if (component == CURL_R) {
        program_add_to_output(curl, CURL_X, cosine);
        program_add_to_output(curl, CURL_Y, sine);
    } else {
        const int minus = program_constant(curl, -1);
        program_add_to_output(curl, CURL_X, program_arithmetic(curl, OP_MULTIPLY, minus, sine));
        program_add_to_output(curl, CURL_Y, cosine);
    }
}

static bool read_source(reader *in, const keyword *key, span text) {
    const bool is_div = key->variant == DIV;
    program *const p = is_div ? &in->source->div : &in->source->curl;
    int *const first_line = is_div ? &in->source->div_line : &in->source->curl_line;
    if (span_is_empty(text))
        return refuse(in->why, "the formula is missing: write \"%s\"", key->usage);
    const int id = expression_parse(p, text, in->why);
    if (!id)
        return false;
    if (key->variant == CURL_R || key->variant == CURL_THETA)
        add_cylindrical(p, key->variant, id);
    else
        program_add_to_output(p, is_div ? 0 : key->variant, id);
    *first_line = *first_line ? *first_line : in->why->line;
    return true;
}

static bool read_symmetry(reader *in, const keyword *key, span text) {
    double v[4];
    return read_values(text, 4, 2, key->usage, v, in->why) &&
           add(in, &in->file->symmetry, &(axiscm_segment){v[0], v[1], v[2], v[3]},
               sizeof(axiscm_segment));
}

/* A constant is the electrode's value, and anything else its profile. */
static bool read_potential(reader *in, axiscm_electrode *electrode, span text) {
    program *const p = calloc(1, sizeof *p);
    if (!p)
        return refuse_memory(in->why);
    const int id = expression_parse(p, text, in->why);
    if (!id || program_is_constant(p, id, &electrode->value)) {
        program_free(p);
        free(p);
        return id != 0;
    }
    electrode->user = p;
    program_add_to_output(p, 0, id);
    return program_finish(p, in->why);
}

static bool read_electrode(reader *in, const keyword *key, span text) {
    const list *const electrodes = &in->file->electrodes.items;
    const int pairs = key->variant != AXISCM_AXIAL_CURRENT;
    double rz[2] = {0, 0};
    if (electrodes->count == MAX_FORMULA_OWNERS)
        return refuse(in->why, "over the limit of %d electrodes", MAX_FORMULA_OWNERS);
    if (!read_leading(&text, 2 * pairs + 1, pairs, key->usage, rz, in->why))
        return false;
    const axiscm_electrode placed = {.r = rz[0], .z = rz[1], .drive = (axiscm_drive)key->variant};
    if (!add(in, &in->file->electrodes, &placed, sizeof placed))
        return false;
    axiscm_electrode *const added = (axiscm_electrode *)electrodes->items + electrodes->count - 1;
    return placed.drive == AXISCM_POTENTIAL ? read_potential(in, added, text)
                                            : expression_constant(text, &added->value, in->why);
}

static bool read_particle(reader *in, const keyword *key, span text) {
    double v[4];
    return read_values(text, 4, 0, key->usage, v, in->why) &&
           add(in, &in->file->particles, v, 3 * sizeof *v) &&
           (list_append(&in->file->charges, &v[3], sizeof *v) || refuse_memory(in->why));
}

static bool read_probe(reader *in, const keyword *key, span text) {
    double x[3];
    return read_values(text, 3, 0, key->usage, x, in->why) &&
           add(in, &in->file->probes, x, sizeof x);
}

static bool read_setting(reader *in, const keyword *key, span text) {
    double value = 0;
    return read_values(text, 1, 0, key->usage, &value, in->why) &&
           settings_set(&in->file->settings, (setting)key->variant, value, in->why);
}

static bool read_method(reader *in, const keyword *key, span text) {
    (void)key;
    return settings_set_method(&in->file->settings, text, in->why);
}

static const keyword keywords[] = {
    {"probe", "probe x y z", read_probe, 0, false},
    {"particle", "particle x y z q", read_particle, 0, false},
    {"field", "field electric\" or \"field magnetic", read_field, 0, true},
    {"outline", "outline r z  r z  r z ...", read_polygon, OUTLINE, true},
    {"hole", "hole r z  r z  r z ...", read_polygon, HOLE, false},
    {"region", "region r z  r z  r z ...", read_polygon, REGION, false},
    {"symmetry", "symmetry r z  r z", read_symmetry, 0, false},
    {"div", "div FORMULA", read_source, DIV, false},
    {"curl_x", "curl_x FORMULA", read_source, CURL_X, false},
    {"curl_y", "curl_y FORMULA", read_source, CURL_Y, false},
    {"curl_z", "curl_z FORMULA", read_source, CURL_Z, false},
    {"curl_r", "curl_r FORMULA", read_source, CURL_R, false},
    {"curl_theta", "curl_theta FORMULA", read_source, CURL_THETA, false},
    {"potential", "potential r z FORMULA", read_electrode, AXISCM_POTENTIAL, false},
    {"charge", "charge r z Q", read_electrode, AXISCM_CHARGE, false},
    {"current", "current r z I", read_electrode, AXISCM_CURRENT, false},
    {"axial_current", "axial_current I", read_electrode, AXISCM_AXIAL_CURRENT, true},
    {"tolerance", "tolerance T", read_setting, TOLERANCE, true},
    {"modes", "modes N", read_setting, MODES, true},
    {"order", "order P", read_setting, ORDER, true},
    {"size", "size H", read_setting, SIZE_OF_MESH, true},
    {"method", "method NAME", read_method, 0, true},
};

enum { KEYWORD_COUNT = sizeof keywords / sizeof *keywords };

static bool starts_with_number(const char *text) {
    text += strspn(text, " ,;\n");
    return *text && strchr("0123456789+-.(", *text);
}

static const keyword *find_keyword(span word, fault *why) {
    for (const keyword *key = keywords; key < keywords + KEYWORD_COUNT; key++)
        if (span_is(word, key->name))
            return key;
    if (starts_with_number(word.begin))
        refuse(why, "numbers without a word before them: only a list of vertices may go on over "
                    "several lines");
    else
        refuse(why,
               "unknown word \"%.*s\": a line starts with field, outline, hole, region, symmetry, "
               "div, curl_x, curl_y, curl_z, curl_r, curl_theta, potential, charge, current, "
               "axial_current, particle, probe, tolerance, modes, order, size or method",
               QUOTED(word));
    return NULL;
}

bool problem_lines_read(problem_file *file, const char *text, fault *why) {
    reader in = {file, file->source, shows_commas_part_numbers(text), why};
    int seen_on[KEYWORD_COUNT] = {0};
    for (int line = 1; *text; line++, text++) {
        why->line = line;
        text += strspn(text, " ,;");
        if (*text == '\n')
            continue;
        const span word = {text, text + 1 + strcspn(text + 1, " ,;:=\n")};
        const keyword *const key = find_keyword(word, why);
        if (!key)
            return false;
        if (key->once && seen_on[key - keywords])
            return refuse(why, "a second \"%s\" line: the first is line %d", key->name,
                          seen_on[key - keywords]);
        seen_on[key - keywords] = line;

        span rest = {word.end + strspn(word.end, " "), strchr(word.end, '\n')};
        rest.begin += *rest.begin == ':' || *rest.begin == '=';
        if (key->read != read_polygon) {
            text = rest.end;
            rest = trim_separators(rest);
        } else {
            while (starts_with_number(rest.end))
                rest.end = strchr(rest.end + strspn(rest.end, " ,;\n"), '\n');
            for (; text < rest.end; text++)
                line += *text == '\n';
        }
        if (!key->read(&in, key, rest))
            return false;
    }
    return true;
}
