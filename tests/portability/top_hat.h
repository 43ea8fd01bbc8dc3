/* One real solve, for programs that are about how it was built. It is C and C++, and needs no I/O.
 */
#ifndef TOP_HAT_H
#define TOP_HAT_H

#include "axiscm.h"

/* The arena that order 2 and size 0.5 must fit, and a bound on the error of so coarse a mesh. */
#define COARSE_ARENA ((size_t)256 << 10)
#define COARSE_ERROR 0.05

axiscm_problem coarse_top_hat(void);

/* Solves, and returns the largest error at a few probes, or 1 if the library reports a failure. */
double top_hat_error(axiscm_arena *arena, const axiscm_problem *problem);

#endif
