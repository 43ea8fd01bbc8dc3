/* The table's sections, and the columns that they are made of. */
#ifndef TOOL_COLUMNS_H
#define TOOL_COLUMNS_H

#include "figure.h"

/* ---- columns.c */

enum { PLACE_WIDTH = 10, LARGEST_MATRIX = 6 };

typedef struct column {
    shown_unit unit;
    int width;
} column;

column column_for(const solution *s, quantity q, double scale);

/* Widens the column to its heading, if need be. */
void put_heading(column *c, const char *name);
void put_figure(column c, figure f);

/* A figure in a sentence. */
void put_amount(const solution *s, const char *before, figure f);

/* The heading of a column of positions, and one of them. */
void put_place_heading(const solution *s, const char *name);
void put_place(double coordinate);

/* The last thing in a row, unless it is empty. */
void put_row_name(const char *name);

/* `coordinates` has a letter for each column of positions. */
void begin_section(const solution *s, const char *name, const char *coordinates);
void begin_row(int i);

/* A section that holds a square matrix. `key` is its name in JSON. */
void print_matrix(const solution *s, const char *title, const char *key, int size,
                  figure (*entry)(const solution *s, int row, int column));

/* ---- table_summary.c */
void print_summary(const solution *s);

/* ---- table_parts.c. Each prints nothing if the device has no such part. */
void print_conductors(const solution *s);
void print_coils(const solution *s);
void print_peaks(const solution *s);
void print_forces(const solution *s);

#endif
