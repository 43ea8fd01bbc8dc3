/* Parallel loops in rounds: all workers fill a batch of results, then one thread gathers it. */
#include "loop.h"

axm_runner axm_runner_make(const axiscm_problem *problem) {
    axm_runner runner;
    memset(&runner, 0, sizeof runner);
    runner.threads = problem->threads;
    runner.workers = problem->threads.run ? axm_imax(problem->threads.count, 1) : 1;
    runner.callback = problem->progress;
    runner.user = problem->user;
    runner.progress.solve = 1;
    runner.progress.estimate = HUGE_VAL;
    return runner;
}

axiscm_status axm_tell(axiscm_arena *arena, axm_runner *runner, const char *stage,
                       double fraction) {
    runner->progress.stage = stage;
    runner->progress.fraction = fraction;
    if (runner->callback && runner->callback(&runner->progress, runner->user))
        return AXM_FAIL(arena, AXISCM_CANCELLED, "cancelled by the progress callback");
    return AXISCM_OK;
}

void axm_fork(const axm_runner *runner, int tasks, void (*task)(void *, int), void *context) {
    AXM_ASSERT(tasks <= runner->workers);
    if (tasks > 1)
        runner->threads.run(tasks, task, context, runner->threads.user);
    else if (tasks == 1)
        task(context, 0);
}

typedef struct axm_batch {
    const axm_loop *loop;
    int first, count, workers;
    size_t stride;
    double *results;
} axm_batch;

/* Items are dealt in turn, because neighbours cost about the same. */
static void axm_work_on_batch(void *context, int worker) {
    const axm_batch *batch = (const axm_batch *)context;
    const axm_loop *loop = batch->loop;
    for (int i = worker; i < batch->count; i += batch->workers) {
        double *result = batch->results + (size_t)i * batch->stride;
        axm_zero(result, loop->result_size);
        loop->work(loop->context, worker, batch->first + i, result);
    }
}

axiscm_status axm_run(axiscm_arena *arena, axm_runner *runner, const axm_loop *loop) {
    /* Both bear only on cost (make bench): a batch must outweigh waking the threads, and the items
     * between two reports a call of the progress callback. */
    enum { ITEMS_A_WORKER = 32, ITEMS_A_REPORT = 64 };
    enum { DOUBLES_A_LINE = 8 }; /* so that no two workers write to one cache line */
    const size_t lines = (loop->result_size + DOUBLES_A_LINE - 1) / DOUBLES_A_LINE;
    const axm_mark mark = axm_here(arena);
    const int size =
        axm_imin(runner->workers > 1 ? ITEMS_A_WORKER * runner->workers : 1, loop->count);
    axm_batch batch = {loop, 0, 0, 0, lines * DOUBLES_A_LINE, NULL};
    batch.results = AXM_SCRATCH_RAW(arena, double, axm_times((size_t)size, batch.stride));
    if (!batch.results)
        return AXISCM_NO_MEMORY;

    for (; batch.first < loop->count; batch.first += size) {
        if (batch.first % ITEMS_A_REPORT < size)
            AXM_TRY(axm_tell(arena, runner, loop->stage, (double)batch.first / loop->count));
        batch.count = axm_imin(size, loop->count - batch.first);
        batch.workers = axm_imin(runner->workers, batch.count);
        axm_fork(runner, batch.workers, axm_work_on_batch, &batch);
        for (int i = 0; loop->gather && i < batch.count; i++)
            loop->gather(loop->context, batch.first + i, batch.results + (size_t)i * batch.stride);
    }
    axm_release(arena, mark);
    return AXISCM_OK;
}
