/* A solution on standard output. `path` is the problem file's. */
#ifndef TOOL_PRINT_H
#define TOOL_PRINT_H

#include "../solve/solution.h"
#include "json_writer.h"

/* These need a solution that has a field. */
void print_table(const char *path, const solution *s);
void print_json(const char *path, const solution *s);

/* The parts of print_json: the opening of its object, and the members that depend on the solve.
 * Without a field there are only the status and the message. */
void print_json_opening(json *out, const char *path);
void print_json_results(json *out, const solution *s);

/* For print_json_results: the peak, and the lists of parts and probes. */
void print_json_lists(json *out, const solution *s);

#endif
