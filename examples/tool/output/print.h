/* A solution that has a field, on standard output. `path` is the problem file's. */
#ifndef TOOL_PRINT_H
#define TOOL_PRINT_H

#include "../solve/solution.h"

void print_table(const char *path, const solution *s);
void print_json(const char *path, const solution *s);

#endif
