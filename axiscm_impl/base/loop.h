/* Loops on the caller's threads, with results that do not depend on how many there are. */
#ifndef AXM_LOOP_H
#define AXM_LOOP_H

#include "../api/problem.h"
#include "base.h"

typedef struct axm_runner {
    axiscm_threads threads;
    int workers; /* at least 1 */
    int (*callback)(const axiscm_progress *progress, void *user);
    void *user;
    axiscm_progress progress;
} axm_runner;

AXM_SHARED axm_runner axm_runner_make(const axiscm_problem *problem);

/* Tells the caller where the solve stands. Gives AXISCM_CANCELLED if the caller says so. */
AXM_SHARED axiscm_status axm_tell(axiscm_arena *arena, axm_runner *runner, const char *stage,
                                  double fraction);

/* Calls task(context, i) for i < tasks <= workers, side by side. */
AXM_SHARED void axm_fork(const axm_runner *runner, int tasks, void (*task)(void *, int),
                         void *context);

/* `work` runs on any worker, and fills an item's result, which starts as zeros. `gather` (optional)
 * then takes the results on the calling thread in the items' order, so sums round one way. */
typedef struct axm_loop {
    const char *stage;
    int count;
    size_t result_size; /* in doubles */
    void (*work)(void *context, int worker, int item, double *result);
    void (*gather)(void *context, int item, const double *result);
    void *context;
} axm_loop;

AXM_SHARED axiscm_status axm_run(axiscm_arena *arena, axm_runner *runner, const axm_loop *loop);

#endif
