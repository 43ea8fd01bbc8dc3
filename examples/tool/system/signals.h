/* Ctrl-C, and the signals of a failed write. */
#ifndef TOOL_SIGNALS_H
#define TOOL_SIGNALS_H

#include <stdbool.h>

/* From now on Ctrl-C only sets a flag, the first time, and a write that fails returns an error. */
void signals_catch(void);
bool signals_interrupted(void);

#endif
