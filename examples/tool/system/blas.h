/* Room for OpenBLAS under a limit on address space, as `ulimit -v` sets. It maps a large buffer for
 * each thread that calls it, and if the system refuses one it tries again for ever. */
#ifndef TOOL_BLAS_H
#define TOOL_BLAS_H

#include <stddef.h>

/* Has it map the buffers of this thread and of its own, or ends the process with a message. */
void blas_start(void);

/* Lowers *threads to as many as have room for a buffer, and returns the bytes to leave for them. */
size_t blas_make_room(int *threads);

#endif
