#include "options.h"

#include "../input/text.h"
#include "../input/values.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_CSV_POINTS = 100000000 };

/* The first four are in the order of `setting`. */
typedef enum flag_id {
    FLAG_TOLERANCE,
    FLAG_MODES,
    FLAG_ORDER,
    FLAG_SIZE,
    FLAG_METHOD,
    FLAG_UNIFORM,
    FLAG_NO_COMPLEMENT,
    FLAG_STRUCTURED,
    FLAG_SOLVER,
    FLAG_MAX_UNKNOWNS,
    FLAG_THREADS,
    FLAG_MEMORY,
    FLAG_JSON,
    FLAG_VTK,
    FLAG_PLOT,
    FLAG_SHOW,
    FLAG_DRAW,
    FLAG_MESH,
    FLAG_AT_THETA,
    FLAG_AT_Z,
    FLAG_CSV,
    FLAG_LINE,
    FLAG_GRID,
    FLAG_CYLINDRICAL,
    FLAG_HELP,
    FLAG_VERSION,
    FLAG_COUNT
} flag_id;

static const struct {
    const char *name, *value, *help;
} flags[FLAG_COUNT] = {
    {"--tolerance", "T", "the largest relative error of the field (default 1e-4)"},
    {"--modes", "N", "stop at mode N; otherwise the sources decide"},
    {"--order", "P", "a fixed mesh with elements of order P"},
    {"--size", "H", "a fixed mesh with triangles of size H, graded at corners"},
    {"--method", "NAME", "auto (the default), field or potential"},
    {"--uniform", NULL, "a fixed mesh without grading"},
    {"--no-complement", NULL, "a fixed mesh of plain nodal elements, to show what goes wrong"},
    {"--structured", NULL, "start from halved rectangles; the sides must run along r and z"},
    {"--solver", "NAME", "direct (the default), or cg: slower, in less memory"},
    {"--max-unknowns", "N", "stop refining at N unknowns in one mode"},
    {"--threads", "N", "default: all cores"},
    {"--memory", "BYTES", "such as 500M or 2G; default: as much as the problem needs"},
    {"--json", NULL, "print one JSON object in place of the table"},
    {"--vtk", "FILE", "write the 3D field for ParaView, as .vtk or .vtu"},
    {"--plot", "FILE", "draw the field in a PNG file"},
    {"--show", "WHAT", "magnitude (the default), x, y, z, r, theta or potential"},
    {"--draw", "LINES", "field-lines, equipotentials, contours or none"},
    {"--mesh", NULL, "draw the mesh too"},
    {"--at-theta", "ANGLE", "the plane through the axis at this angle in radians (default 0)"},
    {"--at-z", "Z", "or the plane across the axis at this height"},
    {"--csv", "FILE", "write the field at evenly spaced points; default: over the meridian"},
    {"--line", "SPEC", "x0,y0,z0,x1,y1,z1,n: n points from one end to the other"},
    {"--grid", "SPEC", "x0,x1,nx,y0,y1,ny,z0,z1,nz: a plane or a box of points"},
    {"--cylindrical", NULL, "r, theta, z in place of x, y, z, in SPEC and in the file"},
    {"--help", NULL, "print this"},
    {"--version", NULL, "print the version"},
};

/* The flag without which `id` does nothing; else `id` itself. */
static flag_id parent_of(flag_id id) {
    if (id > FLAG_PLOT && id < FLAG_CSV)
        return FLAG_PLOT;
    return id > FLAG_CSV && id < FLAG_HELP ? FLAG_CSV : id;
}

void options_print_help(FILE *out) {
    fputs("usage: axiscm FILE [flags]\n\n"
          "Solves curl u = f, div u = g in the body of revolution that FILE describes, such as\n\n"
          "  field electric\n"
          "  outline 0 0  2 0  2 1  1 1  1 2  0 2    # r z of each vertex\n"
          "  div 1 + x*z\n"
          "  probe 0.3 0.2 1\n\n"
          "FILE may be - for standard input. Flags override the file's settings.\n\n",
          out);
    for (int id = 0; id < FLAG_COUNT; id++) {
        const int indent = (int)parent_of((flag_id)id) == id ? 2 : 4;
        const int width = fprintf(out, "%*s%s %s", indent, "", flags[id].name,
                                  flags[id].value ? flags[id].value : "");
        fprintf(out, "%*s%s\n", 23 - width, "", flags[id].help);
    }
    fputs("\nExit status: 0 solved; 1 valid, but not solved or not written; 2 bad input.\n", out);
}

/* The place of `word` among `choices`, which are parted by ", ". */
static bool choose(span word, const char *choices, int *place, fault *why) {
    span rest = span_of(choices);
    for (*place = 0; rest.begin < rest.end; ++*place)
        if (span_equal(next_word(&rest), word))
            return true;
    return refuse(why, "choose one of %s", choices);
}

static bool read_count(span text, int most, int *count, fault *why) {
    double value = 0;
    if (!expression_constant(text, &value, why) || !check_whole_number("it", value, 1, most, why))
        return false;
    *count = (int)value;
    return true;
}

/* A number, and then perhaps K, M, G or T for a power of 1024, and B or iB. */
static bool read_bytes(span text, size_t *bytes, fault *why) {
    static const char units[] = "kmgt";
    text.end -= text.end > text.begin && text.end[-1] == 'b';
    text.end -= text.end > text.begin && text.end[-1] == 'i';
    const char *const unit = text.end > text.begin ? strchr(units, text.end[-1]) : NULL;
    text.end -= unit != NULL;
    double value = 0;
    if (!expression_constant(text, &value, why) || value <= 0)
        return refuse(why, "give a positive number of bytes, such as 800000, 500M or 1.5G");
    value = ceil(ldexp(value, unit ? 10 * (int)(unit - units + 1) : 0));
    if (value > (double)(SIZE_MAX / 2))
        return refuse(why, "that is more than this machine can address");
    *bytes = (size_t)value;
    return true;
}

static bool read_points(axiscm_csv *csv, flag_id id, span text, fault *why) {
    const bool grid = id == FLAG_GRID;
    double v[9];
    if (!read_values(text, grid ? 9 : 7, 0,
                     grid ? "x0,x1,nx,y0,y1,ny,z0,z1,nz" : "x0,y0,z0,x1,y1,z1,n", v, why))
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

/* The choices are in the order of their enumerations. */
static bool read_value(options *chosen, flag_id id, span text, fault *why) {
    double number = 0;
    int place = 0;
    switch (id) {
    case FLAG_METHOD:
        return settings_set_method(&chosen->settings, text, why);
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
        return read_count(text, AXISCM_MAX_UNKNOWNS, &chosen->max_unknowns, why);
    case FLAG_THREADS:
        return read_count(text, AXISCM_MAX_THREADS, &chosen->threads, why);
    case FLAG_MEMORY:
        return read_bytes(text, &chosen->memory, why);
    case FLAG_AT_THETA:
        return expression_constant(text, &chosen->panel.theta, why);
    case FLAG_AT_Z:
        return expression_constant(text, &chosen->panel.z, why);
    case FLAG_LINE:
    case FLAG_GRID:
        return read_points(&chosen->csv, id, text, why);
    default:
        return expression_constant(text, &number, why) &&
               settings_set(&chosen->settings, (setting)id, number, why);
    }
}

/* Values are spelled as in a problem file. */
static bool read_flag(options *chosen, flag_id id, const char *value, fault *why) {
    fault inner = {0};
    char *const text = text_normalise(value, strlen(value), &inner);
    const bool read = text && read_value(chosen, id, trim_separators(span_of(text)), &inner);
    free(text);
    return read || refuse(why, "%s %.60s: %s", flags[id].name, value, inner.cause);
}

static bool is_file_flag(int id) {
    return flags[id].value && strcmp(flags[id].value, "FILE") == 0;
}

/* given[id] becomes the flag's last value, or its name if it takes none. */
static bool split_words(int count, char *const *words, const char **path, const char **given,
                        fault *why) {
    bool flags_ended = false;
    for (int i = 0; i < count; i++) {
        const char *const word = strcmp(words[i], "-h") || flags_ended ? words[i] : "--help";
        if (flags_ended || word[0] != '-' || !word[1]) {
            if (*path)
                return refuse(why, "two problem files: \"%.100s\" and \"%.100s\"", *path, word);
            *path = word;
            continue;
        }
        flags_ended = strcmp(word, "--") == 0;
        if (flags_ended)
            continue;
        const span name = {word, word + strcspn(word, "=")};
        int id = 0;
        while (id < FLAG_COUNT && !span_is(name, flags[id].name))
            id++;
        if (id == FLAG_COUNT)
            return refuse(why, "unknown flag %.*s; --help lists them", QUOTED(name));
        if (!flags[id].value && *name.end)
            return refuse(why, "%s takes no value", flags[id].name);
        if (!flags[id].value)
            given[id] = word;
        else if (*name.end)
            given[id] = name.end + 1;
        else
            given[id] = i + 1 < count && strncmp(words[i + 1], "--", 2) ? words[++i] : "";
        if (!*given[id])
            return refuse(why, "%s needs a value: %s %s", flags[id].name, flags[id].name,
                          flags[id].value);
    }
    return true;
}

static bool is_stdout(const char *path) {
    return strcmp(path, "-") == 0 || plot_file_is_stream(path, stdout);
}

static bool is_problem_file(const char *output, const char *path) {
    if (strcmp(output, "-") == 0 || (is_stdout(output) && strcmp(path, "-") == 0))
        return false;
    return strcmp(path, "-") ? plot_file_is_same(output, path) : plot_file_is_stream(output, stdin);
}

/* Each output needs a file of its own, and so does --json, whose file is standard output. */
static bool check_outputs(options *chosen, const char *const *given, fault *why) {
    int on_stdout = given[FLAG_JSON] ? FLAG_JSON : -1;
    for (int id = 0; id < FLAG_COUNT; id++) {
        if (!given[id] || !is_file_flag(id))
            continue;
        if (is_problem_file(given[id], chosen->path))
            return refuse(why, "%s would overwrite the problem file", flags[id].name);
        if (is_stdout(given[id])) {
            if (on_stdout >= 0)
                return refuse(why, "%s and %s both write to standard output", flags[on_stdout].name,
                              flags[id].name);
            on_stdout = id;
            chosen->file_on_stdout = true;
            continue;
        }
        for (int other = 0; other < id; other++)
            if (given[other] && is_file_flag(other) && !is_stdout(given[other]) &&
                plot_file_is_same(given[id], given[other]))
                return refuse(why, "%s and %s name one file", flags[other].name, flags[id].name);
    }
    return true;
}

static bool check_combination(const char *const *given, fault *why) {
    static const flag_id rivals[][2] = {{FLAG_AT_THETA, FLAG_AT_Z}, {FLAG_LINE, FLAG_GRID}};
    for (size_t i = 0; i < sizeof rivals / sizeof *rivals; i++)
        if (given[rivals[i][0]] && given[rivals[i][1]])
            return refuse(why, "give %s or %s, not both", flags[rivals[i][0]].name,
                          flags[rivals[i][1]].name);
    for (int id = 0; id < FLAG_COUNT; id++) {
        if (given[id] && !given[parent_of((flag_id)id)])
            return refuse(why, "%s needs %s", flags[id].name, flags[parent_of((flag_id)id)].name);
    }
    const char *const reason = given[FLAG_PLOT] ? plot_check_name(given[FLAG_PLOT]) : NULL;
    return !reason || refuse(why, "--plot %.100s: %s", given[FLAG_PLOT], reason);
}

bool options_parse(options *chosen, int count, char *const *words, fault *why) {
    const char *given[FLAG_COUNT] = {NULL};
    const char *path = NULL;
    if (!split_words(count, words, &path, given, why))
        return false;
    *chosen = (options){
        .path = path,
        .help = given[FLAG_HELP] != NULL,
        .version = given[FLAG_VERSION] != NULL,
        .json = given[FLAG_JSON] != NULL,
        .uniform = given[FLAG_UNIFORM] != NULL,
        .no_complement = given[FLAG_NO_COMPLEMENT] != NULL,
        .structured = given[FLAG_STRUCTURED] != NULL,
        .plot_path = given[FLAG_PLOT],
        .vtk_path = given[FLAG_VTK],
        .csv_path = given[FLAG_CSV],
        .panel = {.across = given[FLAG_AT_Z] != NULL, .mesh = given[FLAG_MESH] != NULL},
        .lines_chosen = given[FLAG_DRAW] != NULL,
        .csv = {.frame = given[FLAG_CYLINDRICAL] ? AXISCM_CYLINDRICAL : AXISCM_CARTESIAN},
    };
    if (chosen->help || chosen->version)
        return true;
    for (int id = 0; id < FLAG_COUNT; id++)
        if (given[id] && flags[id].value && !is_file_flag(id) &&
            !read_flag(chosen, (flag_id)id, given[id], why))
            return false;
    if (!path)
        return refuse(why, "no problem file; usage: axiscm FILE [flags], or axiscm --help");
    return check_combination(given, why) && check_outputs(chosen, given, why);
}
