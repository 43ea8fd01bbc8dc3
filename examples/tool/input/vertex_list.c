#include "vertex_list.h"

#include "../formula/builtins.h"
#include "../units/symbols.h"

#include <stdlib.h>

bool starts_with_value(const scope *names, span text) {
    text = trim_separators(text);
    const span name = leading_name(text);
    if (span_is_empty(name))
        return !span_is_empty(text) && strchr("0123456789+-.(", *text.begin);
    return scope_find(names, name) || (builtin_exists(name) && !builtin_is_coordinate(name));
}

/* Takes the next line that is not blank off `text`. */
static span next_line(span *text) {
    *text = trim_separators(*text);
    const char *const end = memchr(text->begin, '\n', span_length(*text));
    const span line = {text->begin, end ? end : text->end};
    text->begin = line.end;
    return line;
}

static int count_lines(const char *from, const char *to) {
    int count = 0;
    for (; from < to; from++)
        count += *from == '\n';
    return count;
}

/* ---- A row of headings */

/* Letters alone, so that "r_mm" and "r (mm)" are both two words. */
static span next_letters(span *text) {
    while (text->begin < text->end && (!is_letter(*text->begin) || *text->begin == '_'))
        text->begin++;
    const char *const begin = text->begin;
    while (text->begin < text->end && is_letter(*text->begin) && *text->begin != '_')
        text->begin++;
    return (span){begin, text->begin};
}

static bool is_heading(const scope *names, span line) {
    for (const char *c = line.begin; c < line.end; c++)
        if (is_digit(*c))
            return false;
    for (span rest = line, word; !span_is_empty(word = next_letters(&rest));)
        if (!starts_with_value(names, (span){word.begin, line.end}) &&
            (word.begin == line.begin || word.begin[-1] != '_'))
            return true;
    return false;
}

/* A heading is only skipped, so it must say just what the numbers are taken to mean. */
static bool check_heading(const scope *names, span line, fault *why) {
    static const char *const columns[2][2] = {{"r", "radius"}, {"z", "height"}};
    int count = 0;
    for (span rest = line, word; !span_is_empty(word = next_letters(&rest));) {
        axiscm_units given;
        fault ignored = {0};
        if (unit_choose_length(word, &given, &ignored)) {
            if (strcmp(given.length, names->units.length ? names->units.length : "m") != 0)
                return refuse(why, "the heading \"%.*s\" needs the line \"units %s\"", QUOTED(line),
                              given.length);
        } else if (count < 2 && !scope_find(names, word) &&
                   (span_spells(word, columns[count][0]) || span_spells(word, columns[count][1]))) {
            count++;
        } else {
            count = 3;
        }
    }
    return count == 2 ||
           refuse(why,
                  "\"%.*s\" is neither a vertex nor the heading \"r z\": a list has those two "
                  "columns in that order, and no column of row numbers",
                  QUOTED(line));
}

/* ---- A column of row numbers */

/* Whether this column of three counts the rows, from 0 or from 1. */
static bool counts_rows(const scope *names, span text, int column) {
    long first = 0;
    long rows = 0;
    for (span line; !span_is_empty(line = next_line(&text)); rows++) {
        if (count_words(names, line) != 3)
            return false;
        span word = next_word(names, &line);
        for (int i = 0; i < column; i++)
            word = next_word(names, &line);
        char *end = NULL;
        const long number = strtol(word.begin, &end, 10);
        first = rows ? first : number == 1;
        if (end == word.begin || end + (*end == '.') != word.end || number != first + rows)
            return false;
    }
    return rows >= 3;
}

static bool check_columns(const scope *names, span text, fault *why) {
    const bool leading = counts_rows(names, text, 0);
    return !(leading || counts_rows(names, text, 2)) ||
           refuse(why,
                  "the %s column counts the rows: remove it, and leave the two columns r and z",
                  leading ? "first" : "last");
}

/* ---- The vertices */

static bool add_coordinate(reader *in, span text, int *numbers, double rz[2]) {
    if (!span_is_empty(text) && (strchr("+-*/^", text.end[-1]) || strchr("*/^", *text.begin)))
        return refuse(
            in->why,
            "\"%.*s\" is no number: in a list, write a formula without blanks, or in brackets",
            QUOTED(text));
    if (!expression_constant(in->names, text, LENGTH, &rz[*numbers % 2], in->why))
        return false;
    if (++*numbers % 2)
        return true;
    if (in->file->vertices.items.count == AXISCM_MAX_VERTICES)
        return refuse(in->why, "over the limit of %d vertices", AXISCM_MAX_VERTICES);
    return reader_add(in, &in->file->vertices, rz, 2 * sizeof *rz);
}

static bool read_vertices(reader *in, span text, int *count) {
    const char *counted = text.begin;
    double rz[2];
    int numbers = 0;
    for (span word; !span_is_empty(word = next_word(in->names, &text)); counted = word.begin) {
        in->why->line += count_lines(counted, word.begin);
        span point[2];
        const bool whole = numbers % 2 == 0 && split_point(in->names, word, 2, point);
        if (!add_coordinate(in, whole ? point[0] : word, &numbers, rz) ||
            (whole && !add_coordinate(in, point[1], &numbers, rz)))
            return false;
    }
    *count = numbers / 2;
    return numbers % 2 == 0 ||
           refuse(in->why, "a number is missing: vertices are pairs \"r z\", and %d is odd",
                  numbers);
}

bool vertex_list_read(reader *in, span text, int *count) {
    span rest = text;
    const span first = next_line(&rest);
    in->why->line += count_lines(text.begin, first.begin);
    text.begin = first.begin;
    if (is_heading(in->names, first)) {
        if (!check_heading(in->names, first, in->why))
            return false;
        text.begin = first.end;
    }
    return check_columns(in->names, text, in->why) &&
           check_list_commas(in->names, text, in->commas_part_numbers, in->why) &&
           read_vertices(in, text, count);
}
