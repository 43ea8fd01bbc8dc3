/* Why input was refused, and how the tool says so. */
#ifndef TOOL_FAULT_H
#define TOOL_FAULT_H

#include <stdbool.h>
#include <stdio.h>

#if defined(__GNUC__) && !defined(_WIN32)
#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#else
#define PRINTF_LIKE(format_at)
#endif

typedef enum exit_status { SOLVED = 0, NOT_SOLVED = 1, BAD_INPUT = 2 } exit_status;

typedef struct fault {
    int line; /* from 1, or 0 if no one line is to blame */
    bool out_of_memory;
    char cause[600];
} fault;

/* Both record a cause and return false. */
bool refuse(fault *why, const char *format, ...) PRINTF_LIKE(2);
bool refuse_memory(fault *why);

/* Writes "path:line: text" to standard error, without the line if it is 0. */
void complain(const char *path, int line, const char *format, ...) PRINTF_LIKE(3);

/* What a line of a converted text stands for in the file that the user gave. */
typedef struct origin {
    int line;
    char subject[64]; /* may be empty */
} origin;

/* From now on the lines that complain is given are those of a text with these origins, until it is
 * called again with none. */
void complain_through(const origin *origins, int count);

/* Complains of a fault, and returns the status that it calls for. */
exit_status complain_of(const char *path, const fault *why);

/* Flushes standard output, and complains if anything could not be written to it. */
exit_status flush_output(void);

/* Writes the user's text with '?' for whatever a terminal might obey. */
void put_printable(FILE *out, const char *text);

#endif
