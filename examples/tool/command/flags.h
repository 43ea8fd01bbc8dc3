/* The flags, and their help. */
#ifndef TOOL_FLAGS_H
#define TOOL_FLAGS_H

#include <stdbool.h>
#include <stdio.h>

/* The first five are in the order of `setting`. */
typedef enum flag_id {
    FLAG_TOLERANCE,
    FLAG_MODES,
    FLAG_ORDER,
    FLAG_SIZE,
    FLAG_METHOD,
    FLAG_UNIFORM,
    FLAG_NO_COMPLEMENT,
    FLAG_STRUCTURED,
    FLAG_SOLVER,
    FLAG_MAX_UNKNOWNS,
    FLAG_THREADS,
    FLAG_MEMORY,
    FLAG_CROSS_CHECK,
    FLAG_FORCES,
    FLAG_PROBE,
    FLAG_SET,
    FLAG_SWEEP,
    FLAG_CONVERT,
    FLAG_JSON,
    FLAG_VTK,
    FLAG_SKETCH,
    FLAG_WINDOW,
    FLAG_PLOT,
    FLAG_SHOW,
    FLAG_DRAW,
    FLAG_MESH,
    FLAG_AT_THETA,
    FLAG_AT_Z,
    FLAG_CSV,
    FLAG_LINE,
    FLAG_GRID,
    FLAG_CYLINDRICAL,
    FLAG_HELP,
    FLAG_VERSION,
    FLAG_COUNT
} flag_id;

typedef struct flag {
    const char *name, *value, *help; /* `value` is NULL if it takes none */
} flag;

extern const flag flags[FLAG_COUNT];

/* The flag without which `id` does nothing; else `id` itself. */
flag_id flag_parent(flag_id id);

bool flag_names_file(flag_id id);
void flags_print_help(FILE *out);

#endif
