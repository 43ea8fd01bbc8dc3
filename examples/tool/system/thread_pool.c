#include "platform.h"

#include "thread_pool.h"

#ifdef TOOL_POSIX

#include <pthread.h>
#include <sched.h>
#include <stdbool.h>
#include <stdlib.h>

enum { STACK_BYTES = 1 << 20, SPINS = 1000 };

typedef struct pool {
    pthread_mutex_t lock; /* guards all that follows, up to `started` */
    pthread_cond_t posted, finished;
    void (*task)(void *context, int i);
    void *context;
    int tasks, taken, done;
    bool closing;

    int started, most;
    pthread_t workers[];
} pool;

static bool has_work(const pool *p) {
    return p->taken < p->tasks || p->closing;
}

static bool is_done(const pool *p) {
    return p->done == p->tasks;
}

/* Holding the lock. The wait is usually shorter than a sleeping thread takes to wake, so this polls
 * for some hundreds of microseconds first, and yields so as not to hold up a busy machine. */
static void await(pool *p, bool (*ready)(const pool *), pthread_cond_t *change) {
    for (int spin = 0; spin < SPINS && !ready(p); spin++) {
        pthread_mutex_unlock(&p->lock);
        sched_yield();
        pthread_mutex_lock(&p->lock);
    }
    while (!ready(p))
        pthread_cond_wait(change, &p->lock);
}

/* Holding the lock. */
static void take_tasks(pool *p) {
    while (p->taken < p->tasks) {
        const int i = p->taken++;
        pthread_mutex_unlock(&p->lock);
        p->task(p->context, i);
        pthread_mutex_lock(&p->lock);
        if (++p->done == p->tasks)
            pthread_cond_signal(&p->finished);
    }
}

static void *work(void *user) {
    pool *const p = user;
    pthread_mutex_lock(&p->lock);
    while (!p->closing) {
        take_tasks(p);
        await(p, has_work, &p->posted);
    }
    pthread_mutex_unlock(&p->lock);
    return NULL;
}

/* If the system refuses a thread, those that there are do the work. */
static void start_workers(pool *p, int wanted) {
    pthread_attr_t attributes;
    if (p->started >= wanted || p->started == p->most || pthread_attr_init(&attributes))
        return;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    while (p->started < wanted && p->started < p->most) {
        if (pthread_create(&p->workers[p->started], &attributes, work, p))
            p->most = p->started;
        else
            p->started++;
    }
    pthread_attr_destroy(&attributes);
}

static void run(int tasks, void (*task)(void *context, int i), void *context, void *user) {
    pool *const p = user;
    start_workers(p, tasks - 1);
    pthread_mutex_lock(&p->lock);
    p->task = task;
    p->context = context;
    p->tasks = tasks;
    p->taken = p->done = 0;
    if (tasks > 1)
        pthread_cond_broadcast(&p->posted);
    take_tasks(p);
    await(p, is_done, &p->finished);
    pthread_mutex_unlock(&p->lock);
}

axiscm_threads pool_make(int count) {
    pool *const p = count > 1 ? calloc(1, sizeof *p + (size_t)count * sizeof(pthread_t)) : NULL;
    if (!p || pthread_mutex_init(&p->lock, NULL) || pthread_cond_init(&p->posted, NULL) ||
        pthread_cond_init(&p->finished, NULL)) {
        free(p);
        return (axiscm_threads){0};
    }
    p->most = count - 1;
    return (axiscm_threads){count, run, p};
}

void pool_free(axiscm_threads threads) {
    pool *const p = threads.user;
    if (!p)
        return;
    pthread_mutex_lock(&p->lock);
    p->closing = true;
    pthread_cond_broadcast(&p->posted);
    pthread_mutex_unlock(&p->lock);
    for (int i = 0; i < p->started; i++)
        pthread_join(p->workers[i], NULL);
    pthread_cond_destroy(&p->finished);
    pthread_cond_destroy(&p->posted);
    pthread_mutex_destroy(&p->lock);
    free(p);
}

#else

axiscm_threads pool_make(int count) {
    (void)count;
    return (axiscm_threads){0};
}

void pool_free(axiscm_threads threads) {
    (void)threads;
}

#endif
