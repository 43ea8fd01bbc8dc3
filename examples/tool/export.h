/* The files that --plot, --vtk and --csv ask for. Each appears whole or not at all. */
#ifndef TOOL_EXPORT_H
#define TOOL_EXPORT_H

#include "solution.h"

/* Refuses, before a long solve, a picture that this problem cannot have. */
bool export_check(const problem_file *file, const options *chosen, fault *why);

/* Tries every file, and names each failure on standard error. */
bool export_files(const solution *s, const options *chosen);

#endif
