/* What the tool does with a problem file. */
#ifndef TOOL_RUN_H
#define TOOL_RUN_H

#include "options.h"

/* Reads the file's bytes with the flags, and complains of any fault. Call problem_file_free
 * afterwards in any case. */
exit_status run_read(problem_file *file, options *chosen, span bytes);

/* One solve and its outputs; or one for each value of --sweep. */
exit_status run_once(options *chosen, span bytes);
exit_status run_sweep(options *chosen, span bytes);

#endif
