/* A parallel loop for axiscm_threads, on POSIX threads. */
#ifndef TOOL_THREAD_POOL_H
#define TOOL_THREAD_POOL_H

#include "axiscm.h"

/* Up to `count` threads, the caller's among them; the others start when there is first work for
 * them. With a count of 1, or without POSIX threads, the result is zero: no threads. */
axiscm_threads pool_make(int count);
void pool_free(axiscm_threads threads);

#endif
