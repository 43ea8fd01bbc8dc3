#include "platform.h"

#include "blas.h"

#if defined(AXISCM_USE_BLAS) && defined(TOOL_POSIX)

#include "../base/fault.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    BUFFER_BYTES = 256 << 20, /* OpenBLAS takes 128 MiB on x86-64, and less elsewhere */
    WARM_UP_SIZE = 512,       /* a product that it shares among all its threads */
    PATIENCE_SECONDS = 5      /* for that product, which takes milliseconds */
};

void dgemm_(const char *a_form, const char *b_form, const int *m, const int *n, const int *k,
            const double *alpha, const double *a, const int *a_stride, const double *b,
            const int *b_stride, const double *beta, double *c, const int *c_stride);

static rlim_t address_limit(void) {
    struct rlimit all = {RLIM_INFINITY, RLIM_INFINITY}, data = all;
    getrlimit(RLIMIT_AS, &all);
    getrlimit(RLIMIT_DATA, &data);
    return all.rlim_cur < data.rlim_cur ? all.rlim_cur : data.rlim_cur;
}

/* exit would wait for the threads that are stuck. */
static void give_up(int signal_number) {
    static const char message[] =
        "axiscm: OpenBLAS has no room for its buffers: raise ulimit -v and -d, set "
        "OPENBLAS_NUM_THREADS=1, or build without AXISCM_USE_BLAS\n";
    const ssize_t written = write(STDERR_FILENO, message, sizeof message - 1);
    (void)written;
    (void)signal_number;
    _exit(NOT_SOLVED);
}

void blas_start(void) {
    if (address_limit() == RLIM_INFINITY)
        return;
    const int n = WARM_UP_SIZE;
    const double one = 1;
    double *const a = calloc(2 * (size_t)n * (size_t)n, sizeof *a);
    if (!a)
        give_up(0);
    signal(SIGALRM, give_up);
    alarm(PATIENCE_SECONDS);
    dgemm_("N", "N", &n, &n, &n, &one, a, &n, a, &n, &one, a + n * n, &n);
    alarm(0);
    free(a);
}

/* The buffers of further threads get a quarter of the limit at most. */
size_t blas_make_room(int *threads) {
    if (address_limit() == RLIM_INFINITY)
        return 0;
    const rlim_t more = address_limit() / 4 / BUFFER_BYTES;
    if ((rlim_t)*threads > more + 1)
        *threads = (int)more + 1;
    return (size_t)(*threads - 1) * BUFFER_BYTES;
}

#else

void blas_start(void) {
}

size_t blas_make_room(int *threads) {
    (void)threads;
    return 0;
}

#endif
