#include "values.h"

#include "../units/symbols.h"
#include "marks.h"

static bool is_one_of(char c, const char *set) {
    return c && strchr(set, c);
}

static const char separators[] = " ,;\n";
static const char digits[] = "0123456789";

span trim_separators(span text) {
    while (text.begin < text.end && is_one_of(*text.begin, separators))
        text.begin++;
    while (text.begin < text.end && is_one_of(text.end[-1], separators))
        text.end--;
    return text;
}

/* Whether a word ends in a number, and not in a name such as "r2". */
static bool ends_in_number(span word) {
    const char *start = word.end;
    while (start > word.begin && (is_letter(start[-1]) || is_digit(start[-1]) || start[-1] == '.'))
        start--;
    return start < word.end && !is_letter(*start) && !is_letter(word.end[-1]);
}

/* Whether the blanks after `word` lead to its unit. A name that is also a unit of length counts,
 * for the parser to refuse. Any other cannot be the unit of a coordinate, so it is the name. */
static bool unit_follows(const scope *names, span word, const char *end) {
    span rest = {word.end, end};
    while (rest.begin < end && *rest.begin == ' ')
        rest.begin++;
    const span symbol = leading_name(rest);
    if (span_is_empty(symbol) || !ends_in_number(word))
        return false;
    return scope_find(names, symbol) ? names->units.length && unit_is_length(symbol)
                                     : unit_resembles(symbol);
}

static span next_until(const scope *names, span *text, const char *stops) {
    while (text->begin < text->end && is_one_of(*text->begin, separators))
        text->begin++;
    span word = {text->begin, text->begin};
    for (int depth = 0; word.end < text->end && *word.end != '\n'; word.end++) {
        if (depth <= 0 && is_one_of(*word.end, stops)) {
            if (!unit_follows(names, word, text->end))
                break;
            while (word.end[1] == ' ')
                word.end++;
        }
        depth += (*word.end == '(') - (*word.end == ')');
    }
    text->begin = word.end;
    return word;
}

span next_word(const scope *names, span *text) {
    return next_until(names, text, separators);
}

/* A group is the words between two blanks or semicolons: "1,5" or "0.5,2,1". */
static span next_group(const scope *names, span *text) {
    return trim_separators(next_until(names, text, " ;"));
}

int count_words(const scope *names, span text) {
    int count = 0;
    while (!span_is_empty(next_word(names, &text)))
        count++;
    return count;
}

bool mentions(span text, const char *name) {
    while (!span_is_empty(text)) {
        const span next = leading_name(text);
        if (span_spells(next, name))
            return true;
        text.begin = next.end + span_is_empty(next);
    }
    return false;
}

/* Whether a group would read as one number if its comma were a point. */
static bool may_be_decimal(const scope *names, span group) {
    if (count_words(names, group) != 2 || memchr(group.begin, '.', span_length(group)))
        return false;
    const char *const comma = next_word(names, &group).end;
    return *comma == ',' && is_one_of(comma[-1], digits) && is_one_of(comma[1], digits);
}

/* In "1,05" the second word is no number that anyone writes. */
static bool must_be_decimal(const scope *names, span group) {
    const span whole = group;
    const char *const comma = next_word(names, &group).end;
    return may_be_decimal(names, whole) && comma[1] == '0' && comma + 2 < whole.end &&
           is_one_of(comma[2], digits);
}

static bool refuse_comma(span group, fault *why) {
    return refuse(why,
                  "\"%.*s\" looks like a decimal comma: write decimals with a point, and put a "
                  "space after a comma that parts two numbers",
                  QUOTED(group));
}

/* "12,5" passes as a point (r, z) only if the line then has just the right number of words, and
 * all its points are written so. */
static bool check_commas(const scope *names, span text, int count, int pairs, fault *why) {
    bool plain = count_words(names, text) == count;
    span doubtful = {NULL, NULL};
    for (int word = 0; word < count;) {
        const span group = next_group(names, &text);
        const bool in_points = word < 2 * pairs;
        if (span_is_empty(group))
            break;
        if (may_be_decimal(names, group)) {
            doubtful = doubtful.begin ? doubtful : group;
            plain = plain && in_points && !must_be_decimal(names, group);
        }
        word += count_words(names, group);
        plain = plain && (!in_points || word % 2 == 0);
    }
    return plain || !doubtful.begin || refuse_comma(doubtful, why);
}

/* "3 -4" is one number too many, and not -1. */
static bool check_last_value(const scope *names, span text, const char *usage, fault *why) {
    fault ignored = {0};
    constant value;
    span rest = text;
    const span first = next_word(names, &rest);
    const span second = next_word(names, &rest);
    if (span_is_empty(second) || (names->units.length && unit_find(second, NULL)))
        return true;
    rest = text;
    for (span word = next_word(names, &rest); !span_is_empty(word); word = next_word(names, &rest))
        if (!expression_any_constant(names, word, &value, &ignored))
            return true;
    const span both = {first.begin, second.end};
    if (may_be_decimal(names, both))
        return refuse_comma(both, why);
    return refuse(why, "too many numbers in \"%.*s\": write \"%s\"%s", QUOTED(text), usage,
                  is_one_of(*second.begin, "+-") ? ", with a space after the sign in a sum" : "");
}

/* "(1,5)" is a point, since nobody puts a lone decimal in brackets; "(1,5 2)" is doubtful. */
static bool has_decimal_comma(const scope *names, span inside) {
    for (span rest = inside, group; !span_is_empty(group = next_group(names, &rest));)
        if (span_equal(group, trim_separators(inside)) ? must_be_decimal(names, group)
                                                       : may_be_decimal(names, group))
            return true;
    return false;
}

bool split_point(const scope *names, span word, int size, span *coordinates) {
    if (span_length(word) < 2 || *word.begin != '(' || word.end[-1] != ')')
        return false;
    span inside = {word.begin + 1, word.end - 1};
    if (has_decimal_comma(names, inside))
        return false;
    /* Too many words may be coordinates with blanks in them, which commas then part. */
    const char *const stops = count_words(names, inside) > size ? ",;" : separators;
    for (int i = 0; i < size; i++)
        coordinates[i] = trim_separators(next_until(names, &inside, stops));
    return !span_is_empty(coordinates[size - 1]) && span_is_empty(trim_separators(inside));
}

/* Outside a list of vertices, "(1 -2)" is a difference. */
static bool is_point(const scope *names, span word, int size, span *coordinates) {
    fault ignored = {0};
    constant value;
    return split_point(names, word, size, coordinates) &&
           !expression_any_constant(names, word, &value, &ignored);
}

/* Finds the text of each value, of which the last takes the rest of the line. Returns how many of
 * the points were in brackets. */
static int split_values(const scope *names, span text, const line_form *form, span *words) {
    int bracketed = 0;
    for (int i = 0; i < form->count;) {
        const span rest = trim_separators(text);
        const span word = next_word(names, &text);
        const int size = form->point_size;
        const bool ends_line = span_is_empty(trim_separators(text));
        if (i < form->points * size && i % size == 0 && (i + size < form->count || ends_line) &&
            is_point(names, word, size, words + i)) {
            bracketed++;
            i += size;
        } else {
            words[i] = i + 1 < form->count ? word : rest;
            i++;
        }
    }
    return bracketed;
}

bool read_leading(const scope *names, span *text, const line_form *form, double *values,
                  fault *why) {
    span words[MAX_VALUES] = {{NULL, NULL}};
    const int bracketed = split_values(names, *text, form, words);
    const int pairs = form->point_size == 2 && !bracketed ? form->points : 0;
    if (!check_commas(names, *text, form->count - bracketed * (form->point_size - 1), pairs, why))
        return false;
    *text = words[form->count - 1];
    if (span_is_empty(*text))
        return refuse(why, "a number is missing: write \"%s\"", form->usage);
    for (int i = 0; i < form->count - 1; i++)
        if (!expression_constant(names, words[i], form->kinds[i], &values[i], why))
            return false;
    return check_last_value(names, *text, form->usage, why);
}

bool read_values(const scope *names, span text, const line_form *form, double *values, fault *why) {
    const int last = form->count - 1;
    return read_leading(names, &text, form, values, why) &&
           expression_constant(names, text, form->kinds[last], &values[last], why);
}

/* Passes over an arc or a rounding, with its number. One with a comma in it is left to be judged,
 * and clears `plain`. */
static span next_points(const scope *names, span *text, bool *plain) {
    for (;;) {
        const span group = next_group(names, text);
        const mark m = mark_of_word(names, group);
        if (m != ARC && m != ROUND)
            return group;
        const span value = next_group(names, text);
        if (may_be_decimal(names, value)) {
            *plain = false;
            return value;
        }
    }
}

/* "0,0 2,0 2,1" is a list of points if every group is a whole number of them, and something shows
 * that the commas are not decimal: the rest of the file, commas between the groups, or a
 * count that would be odd. As decimals, a side along r or z repeats the group before the last. */
bool check_list_commas(const scope *names, span text, bool commas_part_numbers, fault *why) {
    const char *const begin = text.begin;
    span doubtful = {NULL, NULL};
    span earlier[2] = {{begin, begin}, {begin, begin}};
    bool points = true;
    bool parted = false;
    int groups = 0;
    for (span group; !span_is_empty(group = next_points(names, &text, &points)); groups++) {
        if (!doubtful.begin && may_be_decimal(names, group))
            doubtful = group;
        points = points && count_words(names, group) % 2 == 0 && !must_be_decimal(names, group) &&
                 !span_equal(group, earlier[groups % 2]);
        parted = parted || (group.end < text.end && *group.end == ',');
        earlier[groups % 2] = group;
    }
    if (!doubtful.begin || (points && (commas_part_numbers || parted || groups % 2)))
        return true;
    for (const char *c = begin; c < doubtful.begin; c++)
        why->line += *c == '\n';
    return refuse_comma(doubtful, why);
}

bool shows_commas_part_numbers(span line) {
    for (const char *c = line.begin; c < line.end; c++) {
        const size_t run = *c == '.' || *c == ',' ? strspn(c + 1, digits) : 0;
        if (run && (*c == '.' || (c[run + 1] == ',' && is_one_of(c[run + 2], digits))))
            return true;
    }
    return false;
}
