/* The lines of a problem file, one keyword each. */
#ifndef TOOL_PROBLEM_LINES_H
#define TOOL_PROBLEM_LINES_H

#include "problem_file.h"

/* Fills the file's lists, settings and kind of field from the result of text_normalise. */
bool problem_lines_read(problem_file *file, const char *text, const list *overrides, fault *why);

/* Adds the point that `text` gives, as from why->line. */
bool problem_lines_add_probe(problem_file *file, span text, const char *usage, fault *why);

#endif
