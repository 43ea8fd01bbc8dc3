#include "values.h"

#include <string.h>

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

static span next_until(span *text, const char *stops) {
    while (text->begin < text->end && is_one_of(*text->begin, separators))
        text->begin++;
    span word = {text->begin, text->begin};
    for (int depth = 0; word.end < text->end && *word.end != '\n'; word.end++) {
        if (depth <= 0 && is_one_of(*word.end, stops))
            break;
        depth += (*word.end == '(') - (*word.end == ')');
    }
    text->begin = word.end;
    return word;
}

span next_word(span *text) {
    return next_until(text, separators);
}

/* A group is the words between two blanks or semicolons: "1,5" or "0.5,2,1". */
static span next_group(span *text) {
    return trim_separators(next_until(text, " ;"));
}

static int count_words(span text) {
    int count = 0;
    while (!span_is_empty(next_word(&text)))
        count++;
    return count;
}

/* Whether a group would read as one number if its comma were a point. */
static bool may_be_decimal(span group) {
    if (count_words(group) != 2 || memchr(group.begin, '.', span_length(group)))
        return false;
    const char *const comma = next_word(&group).end;
    return *comma == ',' && is_one_of(comma[-1], digits) && is_one_of(comma[1], digits);
}

/* In "1,05" the second word is no number that anyone writes. */
static bool must_be_decimal(span group) {
    const span whole = group;
    const char *const comma = next_word(&group).end;
    return may_be_decimal(whole) && comma[1] == '0' && comma + 2 < whole.end &&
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
static bool check_commas(span text, int count, int pairs, fault *why) {
    bool plain = count_words(text) == count;
    span doubtful = {NULL, NULL};
    for (int word = 0; word < count;) {
        const span group = next_group(&text);
        const bool in_points = word < 2 * pairs;
        if (span_is_empty(group))
            break;
        if (may_be_decimal(group)) {
            doubtful = doubtful.begin ? doubtful : group;
            plain = plain && in_points && !must_be_decimal(group);
        }
        word += count_words(group);
        plain = plain && (!in_points || word % 2 == 0);
    }
    return plain || !doubtful.begin || refuse_comma(doubtful, why);
}

/* "3 -4" is one number too many, and not -1. */
static bool check_last_value(span text, const char *usage, fault *why) {
    fault ignored = {0};
    double value = 0;
    span rest = text;
    const span first = next_word(&rest);
    const span second = next_word(&rest);
    if (span_is_empty(second))
        return true;
    rest = text;
    for (span word = next_word(&rest); !span_is_empty(word); word = next_word(&rest))
        if (!expression_constant(word, &value, &ignored))
            return true;
    const span both = {first.begin, second.end};
    if (may_be_decimal(both))
        return refuse_comma(both, why);
    return refuse(why, "too many numbers in \"%.*s\": write \"%s\"%s", QUOTED(text), usage,
                  is_one_of(*second.begin, "+-") ? ", with a space after the sign in a sum" : "");
}

bool read_leading(span *text, int count, int pairs, const char *usage, double *values, fault *why) {
    if (!check_commas(*text, count, pairs, why))
        return false;
    if (count_words(*text) < count)
        return refuse(why, "a number is missing: write \"%s\"", usage);
    for (int i = 0; i < count - 1; i++)
        if (!expression_constant(next_word(text), &values[i], why))
            return false;
    *text = trim_separators(*text);
    return check_last_value(*text, usage, why);
}

bool read_values(span text, int count, int pairs, const char *usage, double *values, fault *why) {
    return read_leading(&text, count, pairs, usage, values, why) &&
           expression_constant(text, &values[count - 1], why);
}

/* "0,0 2,0 2,1" is a list of points if every group is a whole number of them, and something shows
 * that the commas are not decimal: the rest of the file, commas between the groups, or a
 * count that would be odd. As decimals, a side along r or z repeats the group before the last. */
bool check_list_commas(span text, bool commas_part_numbers, fault *why) {
    const char *const begin = text.begin;
    span doubtful = {NULL, NULL};
    span earlier[2] = {{begin, begin}, {begin, begin}};
    bool points = true;
    bool parted = false;
    int groups = 0;
    for (span group = next_group(&text); !span_is_empty(group);
         group = next_group(&text), groups++) {
        if (!doubtful.begin && may_be_decimal(group))
            doubtful = group;
        points = points && count_words(group) % 2 == 0 && !must_be_decimal(group) &&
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

bool shows_commas_part_numbers(const char *text) {
    for (text = strpbrk(text, ".,"); text; text = strpbrk(text + 1, ".,")) {
        const size_t run = strspn(text + 1, digits);
        if (run && (*text == '.' || (text[run + 1] == ',' && is_one_of(text[run + 2], digits))))
            return true;
    }
    return false;
}

span without_brackets(span word) {
    if (span_length(word) < 2 || *word.begin != '(' || word.end[-1] != ')')
        return word;
    const span inside = {word.begin + 1, word.end - 1};
    return count_words(inside) == 2 && !may_be_decimal(inside) ? inside : word;
}
