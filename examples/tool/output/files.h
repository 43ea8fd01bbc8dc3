/* The files that --plot, --vtk and --csv ask for. Each appears whole or not at all. */
#ifndef TOOL_FILES_H
#define TOOL_FILES_H

#include "../solve/solution.h"

/* Refuses, before a long solve, a picture that this problem cannot have. */
bool files_check(const problem_file *file, const options *chosen, fault *why);

/* Writes and returns the problem file's name, and what --set made of it. */
enum { TITLE_SIZE = 600 };
const char *files_title(char title[TITLE_SIZE], const problem_file *file, const options *chosen);

/* Tries every file, and names each failure on standard error. */
bool files_write(const solution *s, const options *chosen);

/* Says why a file was not written, unless `reason` is NULL. Returns whether it was. */
bool files_report(const char *path, const char *reason);

#endif
