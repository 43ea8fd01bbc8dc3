/* The numbers on a line of a problem file. Blanks, commas and semicolons part them, except inside
 * brackets and between a number and its unit. A comma that might be a decimal comma is refused. */
#ifndef TOOL_VALUES_H
#define TOOL_VALUES_H

#include "../formula/expression.h"

enum { MAX_VALUES = 9 };

/* What a line holds. The first values make up points, which may be in brackets. */
typedef struct line_form {
    const char *usage;
    int count;
    int points, point_size;
    quantity kinds[MAX_VALUES];
} line_form;

span trim_separators(span text);

/* Takes the next word off `text`; it is empty at the end. */
span next_word(const scope *names, span *text);
int count_words(const scope *names, span text);

/* Whether a formula has this name in it, whatever its capitals. */
bool mentions(span text, const char *name);

/* Reads all but the last value, and leaves that in `text`. It may be a formula with blanks. */
bool read_leading(const scope *names, span *text, const line_form *form, double *values,
                  fault *why);

/* The same with the last value read as a constant too. */
bool read_values(const scope *names, span text, const line_form *form, double *values, fault *why);

/* Whether a word is a point in brackets, "(r, z)" or "(x y z)", and if so its coordinates. */
bool split_point(const scope *names, span word, int size, span *coordinates);

/* Refuses a list of vertices, which starts on why->line, if it may hold decimal commas. */
bool check_list_commas(const scope *names, span text, bool commas_part_numbers, fault *why);

/* Whether a line shows that the file's commas are not decimal, by "0.5" or by "1,2,3". */
bool shows_commas_part_numbers(span line);

#endif
