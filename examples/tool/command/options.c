#include "options.h"

#include <stdlib.h>

static bool take_flag(options *chosen, flag_id id, const char *value, fault *why) {
    if (!*value)
        return refuse(why, "%s needs a value: %s %s", flags[id].name, flags[id].name,
                      flags[id].value);
    if (id == FLAG_SWEEP && chosen->given[id])
        return refuse(why, "--sweep takes one name at a time");
    chosen->given[id] = value;
    if (id == FLAG_PROBE)
        return list_append(&chosen->probes, &value, sizeof value) || refuse_memory(why);
    return id != FLAG_SET || options_add_override(chosen, id, value, why);
}

/* Reads the flag words[*i], and moves on to its value if that is the next word. */
static bool split_flag(options *chosen, int count, char *const *words, int *i, fault *why) {
    const char *const word = strcmp(words[*i], "-h") ? words[*i] : "--help";
    const span name = {word, word + strcspn(word, "=")};
    flag_id id = 0;
    while (id < FLAG_COUNT && !span_is(name, flags[id].name))
        id++;
    if (id == FLAG_COUNT)
        return refuse(why, "unknown flag %.*s; --help lists them", QUOTED(name));
    if (!flags[id].value)
        return *name.end ? refuse(why, "%s takes no value", flags[id].name)
                         : take_flag(chosen, id, word, why);
    if (*name.end)
        return take_flag(chosen, id, name.end + 1, why);
    const bool follows = *i + 1 < count && strncmp(words[*i + 1], "--", 2) != 0;
    return take_flag(chosen, id, follows ? words[++*i] : "", why);
}

static bool split_words(options *chosen, int count, char *const *words, fault *why) {
    bool flags_ended = false;
    for (int i = 0; i < count; i++) {
        if (flags_ended || words[i][0] != '-' || !words[i][1]) {
            if (chosen->path)
                return refuse(why, "two problem files: \"%.100s\" and \"%.100s\"", chosen->path,
                              words[i]);
            chosen->path = words[i];
        } else if (strcmp(words[i], "--") == 0) {
            flags_ended = true;
        } else if (!split_flag(chosen, count, words, &i, why)) {
            return false;
        }
    }
    return true;
}

static bool is_stdout(const char *path) {
    return strcmp(path, "-") == 0 || plot_file_is_stream(path, stdout);
}

static bool overwrites(const char *path, const char *problem) {
    const bool piped = strcmp(problem, "-") == 0;
    if (strcmp(path, "-") == 0 || (piped && is_stdout(path)))
        return false;
    return piped ? plot_file_is_stream(path, stdin) : plot_file_is_same(path, problem);
}

/* "-" promises a stream that holds one thing. By its other names standard output takes several,
 * one after the other, as it did in version 1.0.0. */
static bool share_stdout(const char *const *given, int first, int second, fault *why) {
    if (strcmp(given[first], "-") == 0 || strcmp(given[second], "-") == 0)
        return refuse(why, "%s and %s both write to standard output", flags[first].name,
                      flags[second].name);
    complain("axiscm", 0, "warning: %s and %s both write to standard output", flags[first].name,
             flags[second].name);
    return true;
}

/* Two outputs to one file would lose one of them. */
static bool check_outputs(options *chosen, const char *const *given, fault *why) {
    int on_stdout = given[FLAG_JSON] ? FLAG_JSON : -1;
    for (int id = 0; id < FLAG_COUNT; id++) {
        if (!given[id] || !flag_names_file((flag_id)id))
            continue;
        if (overwrites(given[id], chosen->path))
            return refuse(why, "%s would overwrite the problem file", flags[id].name);
        if (is_stdout(given[id])) {
            if (on_stdout >= 0 && !share_stdout(given, on_stdout, id, why))
                return false;
            on_stdout = id;
            chosen->file_on_stdout = true;
            continue;
        }
        for (int other = 0; other < id; other++)
            if (given[other] && flag_names_file((flag_id)other) && !is_stdout(given[other]) &&
                plot_file_is_same(given[id], given[other]))
                return refuse(why, "%s and %s name one file", flags[other].name, flags[id].name);
    }
    return true;
}

static bool check_picture(const char *const *given, flag_id id, fault *why) {
    const char *const reason = given[id] ? plot_check_name(given[id]) : NULL;
    return !reason || refuse(why, "%s %.100s: %s", flags[id].name, given[id], reason);
}

static bool check_pictures(const char *const *given, fault *why) {
    static const flag_id results[] = {FLAG_CROSS_CHECK, FLAG_SWEEP, FLAG_JSON,
                                      FLAG_VTK,         FLAG_PLOT,  FLAG_CSV};
    for (size_t i = 0; i < sizeof results / sizeof *results; i++)
        if (given[FLAG_SKETCH] && given[results[i]])
            return refuse(why, "--sketch does not solve, so it cannot go with %s",
                          flags[results[i]].name);
    if (given[FLAG_WINDOW] && !given[FLAG_SKETCH] && !given[FLAG_PLOT])
        return refuse(why, "--window needs --plot or --sketch");
    return check_picture(given, FLAG_SKETCH, why) && check_picture(given, FLAG_PLOT, why);
}

static bool check_combination(const char *const *given, fault *why) {
    static const flag_id rivals[][2] = {{FLAG_AT_THETA, FLAG_AT_Z}, {FLAG_LINE, FLAG_GRID}};
    for (size_t i = 0; i < sizeof rivals / sizeof *rivals; i++)
        if (given[rivals[i][0]] && given[rivals[i][1]])
            return refuse(why, "give %s or %s, not both", flags[rivals[i][0]].name,
                          flags[rivals[i][1]].name);
    for (int id = 0; id < FLAG_COUNT; id++) {
        const bool of_one_field =
            id == FLAG_VTK || id == FLAG_PLOT || flag_parent((flag_id)id) == FLAG_CSV;
        if (given[id] && given[FLAG_SWEEP] && of_one_field && id != FLAG_CSV)
            return refuse(why, "%s is for one field: choose it with --set in place of --sweep",
                          flags[id].name);
        if (given[id] && !given[flag_parent((flag_id)id)])
            return refuse(why, "%s needs %s", flags[id].name, flags[flag_parent((flag_id)id)].name);
    }
    return check_pictures(given, why);
}

/* A sweep's override comes last, so it wins over a --set of the same name. */
bool options_parse(options *chosen, int count, char *const *words, fault *why) {
    *chosen = (options){0};
    const char *const *const given = chosen->given;
    if (!split_words(chosen, count, words, why))
        return false;
    if (given[FLAG_HELP] || given[FLAG_VERSION])
        return true;
    if (!chosen->path)
        return refuse(why, "no problem file; usage: axiscm FILE [flags], or axiscm --help");
    chosen->panel.across = given[FLAG_AT_Z] != NULL;
    chosen->panel.mesh = given[FLAG_MESH] != NULL;
    chosen->csv.frame = given[FLAG_CYLINDRICAL] ? AXISCM_CYLINDRICAL : AXISCM_CARTESIAN;
    return check_combination(given, why) && check_outputs(chosen, given, why) &&
           (!given[FLAG_SWEEP] || options_add_override(chosen, FLAG_SWEEP, given[FLAG_SWEEP], why));
}

void options_free(options *chosen) {
    for (int i = 0; i < chosen->overrides.count; i++)
        free(((override *)chosen->overrides.items)[i].text);
    free(chosen->overrides.items);
    free(chosen->probes.items);
}
