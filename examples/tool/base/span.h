/* A stretch of text, which need not end in a zero. */
#ifndef TOOL_SPAN_H
#define TOOL_SPAN_H

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

typedef struct span {
    const char *begin, *end;
} span;

static inline span span_of(const char *text) {
    return (span){text, text + strlen(text)};
}

static inline size_t span_length(span text) {
    return (size_t)(text.end - text.begin);
}

static inline bool span_is_empty(span text) {
    return text.begin == text.end;
}

static inline bool span_equal(span a, span b) {
    return span_length(a) == span_length(b) && memcmp(a.begin, b.begin, span_length(a)) == 0;
}

static inline bool span_is(span text, const char *word) {
    return span_equal(text, span_of(word));
}

/* Whether it is this word, whatever its capitals. */
static inline bool span_spells(span text, const char *word) {
    for (; text.begin < text.end; text.begin++, word++)
        if (tolower((unsigned char)*text.begin) != tolower((unsigned char)*word))
            return false;
    return !*word;
}

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

/* The letters and digits at the start of a text, if it starts with a letter. */
static inline span leading_name(span text) {
    span name = {text.begin, text.begin};
    while (name.end < text.end &&
           (is_letter(*name.end) || (name.end > name.begin && is_digit(*name.end))))
        name.end++;
    return name;
}

/* The two arguments of "%.*s" that quote a span, or the start of a long one. */
#define QUOTED(text) (span_length(text) > 40 ? 40 : (int)span_length(text)), (text).begin

#endif
