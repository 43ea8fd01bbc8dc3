/* JSON on standard output. A key is NULL for a value in an array, and for the outermost. */
#ifndef TOOL_JSON_WRITER_H
#define TOOL_JSON_WRITER_H

#include <stdbool.h>

/* Start it from zero. */
typedef struct json {
    int depth;
    int one_line_from; /* the depth from which values share a line, or 0 */
    bool empty;        /* the innermost container, so far */
} json;

/* An object or an array, with a line for each member, or all on one. */
void json_open(json *out, const char *key, char bracket);
void json_open_line(json *out, const char *key, char bracket);
void json_close(json *out, char bracket);

/* true, false or null. */
void json_word(json *out, const char *key, const char *word);
void json_string(json *out, const char *key, const char *text);

/* JSON has no NaN or infinity, so they are null. */
void json_number(json *out, const char *key, double value);
void json_numbers(json *out, const char *key, const double *values, int count, double factor);

/* A text that reads back exactly. */
enum { NUMBER_SIZE = 40 };
void exact_number(char text[NUMBER_SIZE], double value);

#endif
