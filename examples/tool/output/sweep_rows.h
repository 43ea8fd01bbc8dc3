/* The results of a sweep, with a row for each value, as a table or as CSV. */
#ifndef TOOL_SWEEP_ROWS_H
#define TOOL_SWEEP_ROWS_H

#include "../solve/solution.h"

/* Rows need not have the same figures: two conductors may join, or a solve may fail. So they are
 * kept until all the columns are known. Start from zero. */
typedef struct sweep_rows {
    char name[MAX_NAME_LENGTH + 1]; /* of the first column */
    list columns, rows;
    axiscm_units units;
    bool out_of_memory;
} sweep_rows;

void sweep_rows_add(sweep_rows *all, const parameter *swept, const solution *s);
void sweep_rows_free(sweep_rows *all);

/* The chief columns, on standard output. */
void sweep_rows_print(const sweep_rows *all, const char *path);

/* All of them, in SI. Returns NULL, or why the file was not written. */
const char *sweep_rows_write_csv(const sweep_rows *all, const char *path);

#endif
