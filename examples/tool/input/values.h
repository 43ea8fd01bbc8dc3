/* The numbers on a line of a problem file. Blanks, commas and semicolons part them, except inside
 * brackets. A comma that might be a decimal comma is refused. */
#ifndef TOOL_VALUES_H
#define TOOL_VALUES_H

#include "../formula/expression.h"

span trim_separators(span text);

/* Takes the next word off `text`; it is empty at the end. */
span next_word(span *text);

/* Reads count - 1 constants into `values`, and leaves in `text` the last value, which may be a
 * formula with blanks. `usage` shows the line's form, and its first `pairs` pairs are points. */
bool read_leading(span *text, int count, int pairs, const char *usage, double *values, fault *why);

/* The same with the last value read as a constant too. */
bool read_values(span text, int count, int pairs, const char *usage, double *values, fault *why);

/* Refuses a list of vertices, which starts on why->line, if it may hold decimal commas. */
bool check_list_commas(span text, bool commas_part_numbers, fault *why);

/* Whether a file shows that its commas are not decimal, by "0.5" or by "1,2,3". */
bool shows_commas_part_numbers(const char *text);

/* The inside of a point "(r, z)"; any other word as it is. */
span without_brackets(span word);

#endif
