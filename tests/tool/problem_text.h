/* Problem files in strings, and what the reader makes of them. */
#ifndef PROBLEM_TEXT_H
#define PROBLEM_TEXT_H

#include "examples/tool/input/problem_file.h"
#include "tests/support/check.h"

#define CAN "outline 0 0  2 0  2 2  0 2\n"

static problem_file file;
static fault why;

static inline bool parse_bytes(const char *bytes, size_t size) {
    problem_file_free(&file);
    why = (fault){0};
    return problem_file_parse(&file, bytes, size, &why);
}

static inline bool parse(const char *text) {
    return parse_bytes(text, strlen(text));
}

static inline bool same(const double *values, const double *wanted, int count) {
    for (int i = 0; i < count; i++)
        if (!(fabs(values[i] - wanted[i]) <= 1e-14 * fabs(wanted[i])))
            return false;
    return true;
}

static inline double div_at(const axiscm_source *source, double x, double y, double z) {
    double g = NAN;
    if (source->div_points)
        source->div_points(1, (double[]){x, y, z}, &g, source->user);
    return g;
}

typedef struct refusal {
    const char *text;
    int line;
    const char *cause;
} refusal;

static inline void check_refusals(const refusal *cases, size_t count) {
    for (const refusal *c = cases; c < cases + count; c++)
        if (!CHECK(!parse(c->text) && why.line == c->line && strstr(why.cause, c->cause)))
            printf("%s\n  gave line %d: %s\n", c->text, why.line, why.cause);
}

#endif
