/* A list of vertices, as people type it or paste it from a spreadsheet. */
#ifndef TOOL_VERTEX_LIST_H
#define TOOL_VERTEX_LIST_H

#include "reader.h"

/* Whether a text starts with a number, a bracket, a mark, a function or the name of a constant. */
bool starts_with_value(const scope *names, span text);

/* Adds the vertices and the marks to the file's, and counts both. The text starts on why->line,
 * which moves along with it. */
bool vertex_list_read(reader *in, span text, int *count);

#endif
