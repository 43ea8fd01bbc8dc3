#include "vertex_list.h"

#include "../base/real.h"
#include "../formula/builtins.h"
#include "../units/symbols.h"
#include "marks.h"

#include <stdlib.h>

bool starts_with_value(const scope *names, span text) {
    text = trim_separators(text);
    const span name = leading_name(text);
    if (span_is_empty(name))
        return !span_is_empty(text) && strchr("0123456789+-.(", *text.begin);
    return scope_find(names, name) || mark_of_word(names, name) ||
           (builtin_exists(name) && !builtin_is_coordinate(name));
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

static bool doubt(const reader *in, const char *warning) {
    return reader_add(in, &in->file->doubts, (const void *)&warning, sizeof warning);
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

#define COUNTS_ROWS                                                                                \
    " column counts the rows, but was read as part of the pairs r z: if it holds row numbers, "    \
    "remove it"

/* Version 1.0.0 took any even count of numbers as pairs, and a true polygon can look like this by
 * chance. So a list that it could have read is only remembered, for a warning. */
static bool check_columns(const reader *in, span text, bool has_heading) {
    const scope *const names = in->names;
    const bool leading = counts_rows(names, text, 0);
    if (!leading && !counts_rows(names, text, 2))
        return true;
    if (!has_heading && !names->units.length && !names->parameters.count &&
        count_words(names, text) % 2 == 0)
        return doubt(in, leading ? "the first" COUNTS_ROWS : "the last" COUNTS_ROWS);
    return refuse(in->why,
                  "the %s column counts the rows: remove it, and leave the two columns r and z",
                  leading ? "first" : "last");
}

/* ---- The vertices */

/* A list as far as it has been read. */
typedef struct cursor {
    reader *in;
    span rest;
    const char *counted; /* why->line is the line of this place */
    int numbers;         /* in vertices */
    double rz[2];
    bool after_vertex; /* and not after a mark */
    bool calls_round;  /* where the mark could stand */
} cursor;

static span take_word(cursor *c) {
    const span word = next_word(c->in->names, &c->rest);
    if (!span_is_empty(word)) {
        c->in->why->line += count_lines(c->counted, word.begin);
        c->counted = word.begin;
    }
    return word;
}

static bool read_number(const reader *in, span text, quantity q, double *value) {
    if (!span_is_empty(text) && (strchr("+-*/^", text.end[-1]) || strchr("*/^", *text.begin)))
        return refuse(
            in->why,
            "\"%.*s\" is no number: in a list, write a formula without blanks, or in brackets",
            QUOTED(text));
    return expression_constant(in->names, text, q, value, in->why) &&
           (fabs(*value) < mark_tag(ARC) || refuse(in->why, "\"%.*s\" is too large", QUOTED(text)));
}

static bool add_pair(const reader *in, double first, double second) {
    if (in->file->vertices.items.count == AXISCM_MAX_VERTICES)
        return refuse(in->why, "over the limit of %d vertices", AXISCM_MAX_VERTICES);
    return reader_add(in, &in->file->vertices, (double[]){first, second}, 2 * sizeof first);
}

static bool add_coordinate(cursor *c, span text) {
    if (!read_number(c->in, text, LENGTH, &c->rz[c->numbers % 2]))
        return false;
    c->after_vertex = ++c->numbers % 2 == 0;
    return !c->after_vertex || add_pair(c->in, c->rz[0], c->rz[1]);
}

/* One coordinate, or a point in brackets. */
static bool add_word(cursor *c, span word) {
    span point[2];
    if (c->numbers % 2 == 0 && split_point(c->in->names, word, 2, point))
        return add_coordinate(c, point[0]) && add_coordinate(c, point[1]);
    return add_coordinate(c, word);
}

/* "arc pi/2" would be a valid arc of a degree and a half, and is never meant. */
static bool read_angle(const reader *in, span text, double *radians) {
    static const char degree_sign[] = "\xC2\xB0";
    double degrees = 0;
    if (span_length(text) > 2 && span_is((span){text.end - 2, text.end}, degree_sign))
        text.end -= 2;
    if (!read_number(in, text, NUMBER, &degrees))
        return false;
    const char *const slash = memchr(text.begin, '/', span_length(text));
    const span numerator = {text.begin, slash ? slash : text.end};
    if (mentions(numerator, "pi") && degrees != 0 && fabs(degrees) <= 2 * PI)
        return refuse(in->why, "\"arc %.*s\" looks like radians: give the angle in degrees",
                      QUOTED(text));
    *radians = degrees / 180 * PI;
    return fabs(degrees) < 360 ||
           refuse(in->why,
                  "an arc turns by less than 360 degrees, not %g: for a whole turn, write "
                  "\"circle r z R\"",
                  degrees);
}

/* A value of 0 leaves the side straight or the vertex sharp, so that a sweep may start there. */
static bool add_mark(cursor *c, mark m) {
    const char *const usage = m == ARC ? "arc DEGREES" : "round R";
    if (!c->after_vertex)
        return refuse(c->in->why, "\"%s\" goes right after a vertex \"r z\"%s", usage,
                      c->numbers % 2 ? ", and a number is missing before it" : "");
    c->after_vertex = false;
    const span text = take_word(c);
    double value = 0;
    if (span_is_empty(text))
        return refuse(c->in->why, "a number is missing: write \"%s\"", usage);
    return (m == ARC ? read_angle(c->in, text, &value)
                     : read_number(c->in, text, LENGTH, &value)) &&
           (value == 0 || add_pair(c->in, mark_tag(m), value));
}

static bool add_circle(cursor *c) {
    static const char usage[] = "write \"circle r z R\", in place of the whole list";
    double radius = 0;
    if (c->numbers)
        return refuse(c->in->why, "a circle among vertices: %s", usage);
    while (c->numbers < 2 && !span_is_empty(trim_separators(c->rest)))
        if (!add_word(c, take_word(c)))
            return false;
    const span text = take_word(c);
    if (span_is_empty(text))
        return refuse(c->in->why, "a number is missing: %s", usage);
    if (!read_number(c->in, text, LENGTH, &radius) || !add_pair(c->in, mark_tag(CIRCLE), radius))
        return false;
    return span_is_empty(take_word(c)) || refuse(c->in->why, "too many numbers: %s", usage);
}

#define ROUND_IS_CALLED                                                                            \
    "\"round(\" is the function, and gives a coordinate: to round off a vertex, write \"round R\""

/* Two such calls meant as marks would shift the pairs between them, and leave the count even. */
static bool check_for_round(cursor *c, span word) {
    const span name = leading_name(word);
    if (c->calls_round || !c->after_vertex || !span_spells(name, "round") || *name.end != '(' ||
        word.end[-1] != ')')
        return true;
    c->calls_round = true;
    return doubt(c->in, ROUND_IS_CALLED);
}

static bool read_vertices(reader *in, span text, int *count) {
    const int before = in->file->vertices.items.count;
    cursor c = {in, text, text.begin, 0, {0, 0}, false, false};
    for (span word; !span_is_empty(word = take_word(&c));) {
        const mark m = mark_of_word(in->names, word);
        if (!m && !check_for_round(&c, word))
            return false;
        if (!(m == CIRCLE ? add_circle(&c) : m ? add_mark(&c, m) : add_word(&c, word)))
            return false;
    }
    *count = in->file->vertices.items.count - before;
    return c.numbers % 2 == 0 ||
           refuse(in->why, "a number is missing: vertices are pairs \"r z\", and %d is odd%s",
                  c.numbers, c.calls_round ? ". Also, " ROUND_IS_CALLED : "");
}

bool vertex_list_read(reader *in, span text, int *count) {
    span rest = text;
    const span first = next_line(&rest);
    in->why->line += count_lines(text.begin, first.begin);
    text.begin = first.begin;
    const bool has_heading = is_heading(in->names, first);
    if (has_heading) {
        if (!check_heading(in->names, first, in->why))
            return false;
        text.begin = first.end;
    }
    return check_columns(in, text, has_heading) &&
           check_list_commas(in->names, text, in->commas_part_numbers, in->why) &&
           read_vertices(in, text, count);
}
