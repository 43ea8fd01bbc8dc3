/* What the tool says about a solve on standard error. */
#ifndef TOOL_WARNINGS_H
#define TOOL_WARNINGS_H

#include "../solve/solution.h"

enum { NOTE_SIZE = 800 };

/* Writes and returns what is valid in a solved problem but may not be meant, or "". */
const char *note_on(const solution *s, char note[NOTE_SIZE]);

/* Those warnings that need no solve. */
void warn_of_file(const char *path, const problem_file *file);

/* Gives the notes, the warnings and the cause of a failure, and returns the status they call for.
 */
exit_status explain(const solution *s, const options *chosen);

#endif
