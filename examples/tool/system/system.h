/* What the tool asks of the operating system. Each has a stand-in in plain C99. */
#ifndef TOOL_SYSTEM_H
#define TOOL_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>

/* Seconds since some fixed time. */
double system_clock(void);

/* The cores, and the bytes, that this process may use. The bytes are 0 if they are unknown. */
int system_cores(void);
size_t system_memory(void);

/* A block whose pages cost nothing until they are touched, or NULL. */
void *system_reserve(size_t size);
void system_release(void *block, size_t size);

bool system_errors_go_to_terminal(void);
bool system_same_file(const char *path, const char *other);

/* From now on Ctrl-C only sets a flag, the first time, and a write that fails returns an error. */
void system_catch_signals(void);
bool system_interrupted(void);

#endif
