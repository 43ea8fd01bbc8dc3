#include "lines.h"

#include "../base/real.h"

span without_blanks(span text) {
    while (text.begin < text.end && *text.begin == ' ')
        text.begin++;
    while (text.begin < text.end && text.end[-1] == ' ')
        text.end--;
    return text;
}

span take_line(line_source *in) {
    span line = {in->next, in->next};
    while (*in->next && span_is_empty(line)) {
        const char *const end = strchr(in->next, '\n');
        line = without_blanks((span){in->next, end});
        in->next = end + 1;
        in->line++;
    }
    if (!span_is_empty(line))
        in->why->line = in->line;
    return line;
}

bool may_be_cut_off(const line_source *in) {
    return !*in->next && in->lacks_last_newline;
}

bool split_entry(span line, const char brackets[2], span *key, span *value) {
    const char *const close = memchr(line.begin, brackets[1], span_length(line));
    if (!close || *line.begin != brackets[0])
        return false;
    *key = without_blanks((span){line.begin + 1, close});
    const span rest = without_blanks((span){close + 1, line.end});
    const bool has_value = !span_is_empty(rest) && *rest.begin == '=';
    *value = without_blanks((span){rest.begin + has_value, rest.end});
    return has_value || span_is_empty(rest);
}

/* The bound keeps every square and product of a model's numbers finite. */
bool to_number(span text, const char *what, double *value, fault *why) {
    char *end = NULL;
    if (span_is_empty(text))
        return refuse(why, "%s has no value", what);
    *value = strtod(text.begin, &end);
    if (end != text.end || strspn(text.begin, "0123456789+-.eE") < span_length(text))
        return refuse(why, "%s is \"%.*s\", which is not a number%s", what, QUOTED(text),
                      *end == ',' ? ": decimals take a point" : "");
    return fabs(*value) <= 1e50 || refuse(why, "%s is too large: %.*s", what, QUOTED(text));
}

bool to_count(span text, const char *what, int *count, fault *why) {
    double value = 0;
    if (!to_number(text, what, &value, why))
        return false;
    if (value < 0 || value != floor(value))
        return refuse(why, "%s is %.*s, and must be a whole number from 0", what, QUOTED(text));
    if (value > MAX_MODEL_ROWS)
        return refuse(why, "%s is %.*s, over the limit of %d", what, QUOTED(text), MAX_MODEL_ROWS);
    *count = (int)value;
    return true;
}

bool to_string(span text, const char *what, span *string, fault *why) {
    if (span_length(text) < 2 || *text.begin != '"' || text.end[-1] != '"')
        return refuse(why, "%s must stand between two quotation marks", what);
    *string = without_blanks((span){text.begin + 1, text.end - 1});
    return true;
}
