/* What the readers of a FEMM file's sections share: its lines, keys and numbers. */
#ifndef FEMM_LINES_H
#define FEMM_LINES_H

#include "model.h"

typedef struct line_source {
    model *model;
    const char *next; /* the first line that has not been taken */
    int line;         /* the number of the last that has */
    bool lacks_last_newline;
    fault *why;
} line_source;

span without_blanks(span text);

/* The next line that is not blank, which any refusal then blames. It is empty at the file's end. */
span take_line(line_source *in);

/* Whether the line just taken is the last, and has no newline. */
bool may_be_cut_off(const line_source *in);

/* Splits "[Key] = value" or "<Key> = value", as `brackets` says. The value may be absent. */
bool split_entry(span line, const char brackets[2], span *key, span *value);

/* These refuse anything but one value, and call it `what`. */
bool to_number(span text, const char *what, double *value, fault *why);
bool to_count(span text, const char *what, int *count, fault *why);
bool to_string(span text, const char *what, span *string, fault *why);

/* properties.c and rows.c each read the `count` items that follow a section's heading. */
typedef enum table { POINTS, SEGMENTS, ARCS, HOLES, LABELS, TABLE_COUNT } table;
bool read_properties(line_source *in, property_kind kind, int count);
bool read_rows(line_source *in, table which, int count);

#endif
