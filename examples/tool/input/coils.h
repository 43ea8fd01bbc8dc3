/* Which regions of a file are coils, and which of those are in series. */
#ifndef TOOL_COILS_H
#define TOOL_COILS_H

#include "problem_file.h"

/* Fills the file's coils and windings. All else in its problem must be in place. */
bool coils_gather(problem_file *file, fault *why);

#endif
