/* The values of the flags, which are spelled as in a problem file. */
#include "options.h"

#include "../input/problem_lines.h"
#include "../input/text.h"
#include "../input/values.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

enum { MAX_CSV_POINTS = 100000000, MAX_SWEEP_VALUES = 10000 };

static const scope no_names = {{NULL, 0}, {NULL, 0, 0}};

/* The place of `word` among `choices`, which are parted by ", ". */
static bool choose(span word, const char *choices, int *place, fault *why) {
    span rest = span_of(choices);
    for (*place = 0; rest.begin < rest.end; ++*place) {
        const span next = next_word(&no_names, &rest);
        char choice[20];
        snprintf(choice, sizeof choice, "%.*s", QUOTED(next));
        if (span_spells(word, choice))
            return true;
    }
    return refuse(why, "choose one of %s", choices);
}

static bool read_count(const scope *names, span text, int most, int *count, fault *why) {
    double value = 0;
    if (!expression_constant(names, text, NUMBER, &value, why) ||
        !check_whole_number("it", value, 1, most, why))
        return false;
    *count = (int)value;
    return true;
}

static int last_letter(span text) {
    return span_is_empty(text) ? ' ' : tolower((unsigned char)text.end[-1]);
}

/* A number, and then perhaps K, M, G or T for a power of 1024, and B or iB. */
static bool read_bytes(span text, size_t *bytes, fault *why) {
    static const char units[] = "kmgt";
    text.end -= last_letter(text) == 'b';
    text.end -= last_letter(text) == 'i';
    const char *const power = strchr(units, last_letter(text));
    text.end -= power != NULL;
    double value = 0;
    if (!expression_constant(&no_names, text, NUMBER, &value, why) || value <= 0)
        return refuse(why, "give a positive number of bytes, such as 800000, 500M or 1.5G");
    value = ceil(ldexp(value, power ? 10 * (int)(power - units + 1) : 0));
    if (value > (double)(SIZE_MAX / 2))
        return refuse(why, "that is more than this machine can address");
    *bytes = (size_t)value;
    return true;
}

static bool read_points(axiscm_csv *csv, const scope *names, flag_id id, span text, fault *why) {
    const bool grid = id == FLAG_GRID;
    const quantity y = csv->frame == AXISCM_CYLINDRICAL ? NUMBER : LENGTH;
    const line_form forms[] = {
        {"x0,y0,z0,x1,y1,z1,n", 7, 2, 3, {LENGTH, y, LENGTH, LENGTH, y, LENGTH, NUMBER}},
        {"x0,x1,nx,y0,y1,ny,z0,z1,nz", 9,
         .kinds = {LENGTH, LENGTH, NUMBER, y, y, NUMBER, LENGTH, LENGTH, NUMBER}}};
    double v[MAX_VALUES];
    if (!read_values(names, text, &forms[grid], v, why))
        return false;
    double total = 1;
    for (size_t d = 0; d < 3; d++) {
        const double count = grid ? v[3 * d + 2] : d ? 1 : v[6];
        if (!check_whole_number("a count", count, 1, MAX_CSV_POINTS, why))
            return false;
        csv->counts[d] = (int)count;
        csv->origin[d] = v[grid ? 3 * d : d];
        csv->spans[grid ? d : 0][d] = v[grid ? 3 * d + 1 : d + 3] - csv->origin[d];
        total *= count;
    }
    return total <= MAX_CSV_POINTS || refuse(why, "over the limit of %d points", MAX_CSV_POINTS);
}

static bool read_window(axiscm_segment *window, const scope *names, span text, fault *why) {
    const line_form form = {"r0,z0,r1,z1", 4, 2, 2, {LENGTH, LENGTH, LENGTH, LENGTH}};
    double v[4];
    if (!read_values(names, text, &form, v, why))
        return false;
    *window =
        (axiscm_segment){fmin(v[0], v[2]), fmin(v[1], v[3]), fmax(v[0], v[2]), fmax(v[1], v[3])};
    return (window->r0 >= 0 && v[0] != v[2] && v[1] != v[3]) ||
           refuse(why, "give two opposite corners r0,z0,r1,z1, with no r below 0");
}

/* The choices are in the order of their enumerations. */
static bool read_value(options *chosen, problem_file *file, flag_id id, span text, fault *why) {
    const scope *const names = &file->names;
    double number = 0;
    int place = 0;
    switch (id) {
    case FLAG_METHOD:
        return settings_set_method(&file->settings, text, why);
    case FLAG_SOLVER:
        if (!choose(text, "direct, cg", &place, why))
            return false;
        chosen->solver = (axiscm_solver)place;
        return true;
    case FLAG_SHOW:
        if (!choose(text, "magnitude, x, y, z, r, theta, potential", &place, why))
            return false;
        chosen->panel.quantity = (plot_quantity)place;
        return true;
    case FLAG_DRAW:
        if (!choose(text, "none, field-lines, equipotentials, contours", &place, why))
            return false;
        chosen->panel.lines = (plot_lines)place;
        return true;
    case FLAG_MAX_UNKNOWNS:
        return read_count(names, text, AXISCM_MAX_UNKNOWNS, &chosen->max_unknowns, why);
    case FLAG_THREADS:
        return read_count(names, text, AXISCM_MAX_THREADS, &chosen->threads, why);
    case FLAG_MEMORY:
        return read_bytes(text, &chosen->memory, why);
    case FLAG_AT_THETA:
        return expression_constant(names, text, NUMBER, &chosen->panel.theta, why);
    case FLAG_AT_Z:
        return expression_constant(names, text, LENGTH, &chosen->panel.z, why);
    case FLAG_WINDOW:
        return read_window(&chosen->panel.window, names, text, why);
    case FLAG_PROBE:
        return problem_lines_add_probe(file, text, "x,y,z", why);
    case FLAG_LINE:
    case FLAG_GRID:
        return read_points(&chosen->csv, names, id, text, why);
    default:
        return expression_constant(names, text, setting_quantity((setting)id), &number, why) &&
               settings_set(&file->settings, (setting)id, number, why);
    }
}

static bool read_flag(options *chosen, problem_file *file, flag_id id, const char *value,
                      fault *why) {
    fault inner = {0};
    char *const text = text_normalise(value, strlen(value), &inner);
    const bool read = text && read_value(chosen, file, id, trim_separators(span_of(text)), &inner);
    free(text);
    return read || refuse(why, "%s %.60s: %s", flags[id].name, value, inner.cause);
}

bool options_apply(options *chosen, problem_file *file, fault *why) {
    why->line = 0;
    for (int i = 0; i < chosen->probes.count; i++)
        if (!read_flag(chosen, file, FLAG_PROBE, ((const char **)chosen->probes.items)[i], why))
            return false;
    for (flag_id id = 0; id < FLAG_COUNT; id++) {
        const bool read_already = id == FLAG_PROBE || id == FLAG_SET || id == FLAG_SWEEP;
        if (chosen->given[id] && flags[id].value && !flag_names_file(id) && !read_already &&
            !read_flag(chosen, file, id, chosen->given[id], why))
            return false;
    }
    return true;
}

/* ---- --set and --sweep, whose formulas wait for the line that they override */

static span cut_at_colon(span *text) {
    const char *const colon = memchr(text->begin, ':', span_length(*text));
    const span before = {text->begin, colon ? colon : text->end};
    text->begin = colon ? colon + 1 : text->end;
    return trim_separators(before);
}

static bool split_override(override *o, flag_id id, fault *why) {
    span rest;
    o->name = parameter_split(trim_separators(span_of(o->text)), &rest);
    if (id == FLAG_SET) {
        o->from = o->to = rest;
        return (!span_is_empty(o->name) && !span_is_empty(rest)) || refuse(why, "write NAME=VALUE");
    }
    o->from = cut_at_colon(&rest);
    o->to = cut_at_colon(&rest);
    if (span_is_empty(o->name) || span_is_empty(o->from) || span_is_empty(o->to) ||
        span_is_empty(rest))
        return refuse(why, "write NAME=FROM:TO:COUNT");
    double count = 0;
    if (!expression_constant(&no_names, rest, NUMBER, &count, why) ||
        !check_whole_number("the count in NAME=FROM:TO:COUNT", count, 1, MAX_SWEEP_VALUES, why))
        return false;
    o->count = (int)count;
    return true;
}

bool options_add_override(options *chosen, flag_id id, const char *value, fault *why) {
    fault inner = {0};
    override *const o =
        list_append(&chosen->overrides, &(override){flags[id].name, .count = 1}, sizeof *o);
    if (!o)
        return refuse_memory(why);
    o->text = text_normalise(value, strlen(value), &inner);
    return (o->text && split_override(o, id, &inner)) ||
           refuse(why, "%s %.60s: %s", flags[id].name, value, inner.cause);
}
