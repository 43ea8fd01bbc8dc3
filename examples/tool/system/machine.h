/* The machine's clock, cores, memory and terminal. Each has a stand-in in plain C99. */
#ifndef TOOL_MACHINE_H
#define TOOL_MACHINE_H

#include <stdbool.h>
#include <stddef.h>

/* Seconds since some fixed time. */
double machine_clock(void);

/* The cores, and the bytes, that this process may use. The bytes are 0 if they are unknown. */
int machine_cores(void);
size_t machine_memory(void);

/* A block whose pages cost nothing until they are touched, or NULL. */
void *machine_reserve(size_t size);
void machine_release(void *block, size_t size);

bool machine_errors_go_to_terminal(void);

#endif
