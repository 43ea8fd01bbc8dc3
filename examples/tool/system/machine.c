#include "platform.h"

#include "machine.h"

#include "cgroup.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <time.h>

#ifdef TOOL_POSIX

#include <sched.h>
#include <sys/mman.h>
#include <unistd.h>

double machine_clock(void) {
    struct timespec now = {0, 0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

int machine_cores(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    const long cores = sched_getaffinity(0, sizeof allowed, &allowed) ? 1 : CPU_COUNT(&allowed);
#else
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
#endif
    return (int)fmax(1, fmin((double)cores, ceil(cgroup_limits("").cores)));
}

size_t machine_memory(void) {
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    const double usable = fmin(physical, cgroup_limits("").bytes);
    return usable > 1 ? (size_t)fmin(usable, (double)(SIZE_MAX / 2)) : 0;
}

#ifndef MAP_NORESERVE
#define MAP_NORESERVE 0
#endif

void *machine_reserve(size_t size) {
    void *const block =
        mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON | MAP_NORESERVE, -1, 0);
    if (block == MAP_FAILED)
        return NULL;
#ifdef MADV_HUGEPAGE
    madvise(block, size, MADV_HUGEPAGE); /* one page fault in place of 512 */
#endif
    return block;
}

void machine_release(void *block, size_t size) {
    if (block)
        munmap(block, size);
}

bool machine_errors_go_to_terminal(void) {
    return isatty(STDERR_FILENO);
}

#else

double machine_clock(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

int machine_cores(void) {
    return 1;
}

size_t machine_memory(void) {
    return 0;
}

void *machine_reserve(size_t size) {
    return malloc(size);
}

void machine_release(void *block, size_t size) {
    (void)size;
    free(block);
}

bool machine_errors_go_to_terminal(void) {
    return false;
}

#endif
