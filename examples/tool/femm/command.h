/* What the tool does with a FEMM model. */
#ifndef FEMM_COMMAND_H
#define FEMM_COMMAND_H

#include "../command/options.h"

typedef exit_status problem_runner(options *chosen, span bytes);

/* Hands `run` the bytes of a problem file as they are, or those that a FEMM model is converted to.
 * With --convert it prints the latter instead. */
exit_status femm_run(options *chosen, span bytes, problem_runner *run);

#endif
