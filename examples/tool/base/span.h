/* A stretch of text, which need not end in a zero. */
#ifndef TOOL_SPAN_H
#define TOOL_SPAN_H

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

/* The two arguments of "%.*s" that quote a span, or the start of a long one. */
#define QUOTED(text) (span_length(text) > 40 ? 40 : (int)span_length(text)), (text).begin

#endif
