/* The words that may stand among the vertices of a list, and the pairs that they become. */
#ifndef TOOL_MARKS_H
#define TOOL_MARKS_H

#include "../formula/scope.h"

typedef enum mark { NO_MARK, ARC, ROUND, CIRCLE } mark;

/* "round(2.5)" is one word, and so no mark. A name of the file's, such as "Arc", is none either. */
static inline mark mark_of_word(const scope *names, span word) {
    static const char *const words[] = {"", "arc", "round", "circle"};
    for (int m = ARC; m <= CIRCLE; m++)
        if (span_spells(word, words[m]) && !scope_find(names, word))
            return (mark)m;
    return NO_MARK;
}

/* What the library takes in place of r. */
static inline double mark_tag(mark m) {
    static const double pairs[] = {AXISCM_ARC(0), AXISCM_ROUND(0), AXISCM_CIRCLE(0, 0, 0)};
    return pairs[m == ARC ? 0 : m == ROUND ? 2 : 6];
}

static inline mark mark_in_pair(const double pair[2]) {
    for (int m = ARC; m <= CIRCLE; m++)
        if (pair[0] == mark_tag((mark)m))
            return (mark)m;
    return NO_MARK;
}

#endif
