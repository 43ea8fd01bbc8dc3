/* One line on a terminal that follows a long solve, and Ctrl-C to cancel it. */
#ifndef TOOL_PROGRESS_H
#define TOOL_PROGRESS_H

#include "axiscm.h"

#include <stdbool.h>

typedef struct progress_line {
    bool on_terminal;
    double due; /* when to draw next */
    int width;  /* of what is on the screen */
} progress_line;

progress_line progress_begin(void);

/* For axiscm_problem, with the progress_line as `user`. */
int progress_update(const axiscm_progress *progress, void *user);

/* Wipes the line. */
void progress_end(progress_line *line);

#endif
