#include "platform.h"

#include "system.h"

#include <math.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static volatile sig_atomic_t interrupted;

static void note_interrupt(int number) {
    interrupted = 1;
    signal(number, SIG_DFL);
}

void system_catch_signals(void) {
    if (signal(SIGINT, note_interrupt) == SIG_IGN)
        signal(SIGINT, SIG_IGN);
#if defined(SIGPIPE) && defined(SIGXFSZ)
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
#endif
}

bool system_interrupted(void) {
    return interrupted;
}

#ifdef TOOL_POSIX

#include <sched.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

double system_clock(void) {
    struct timespec now = {0, 0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* A Linux container's limit: a number, or a quota and its period. Infinite if there is none. */
static double container_limit(const char *path) {
    char text[64] = "";
    FILE *const in = fopen(path, "r");
    if (!in)
        return INFINITY;
    const size_t length = fread(text, 1, sizeof text - 1, in);
    fclose(in);
    char *rest = text;
    const double quota = length ? strtod(text, &rest) : 0;
    return quota > 0 ? quota / fmax(strtod(rest, NULL), 1) : INFINITY;
}

int system_cores(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    const long cores = sched_getaffinity(0, sizeof allowed, &allowed) ? 1 : CPU_COUNT(&allowed);
#else
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
#endif
    return (int)fmax(1, fmin((double)cores, ceil(container_limit("/sys/fs/cgroup/cpu.max"))));
}

size_t system_memory(void) {
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    const double usable = fmin(physical, container_limit("/sys/fs/cgroup/memory.max"));
    return usable > 1 ? (size_t)fmin(usable, (double)(SIZE_MAX / 2)) : 0;
}

#ifndef MAP_NORESERVE
#define MAP_NORESERVE 0
#endif

void *system_reserve(size_t size) {
    void *const block =
        mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON | MAP_NORESERVE, -1, 0);
    if (block == MAP_FAILED)
        return NULL;
#ifdef MADV_HUGEPAGE
    madvise(block, size, MADV_HUGEPAGE); /* one page fault in place of 512 */
#endif
    return block;
}

void system_release(void *block, size_t size) {
    if (block)
        munmap(block, size);
}

bool system_errors_go_to_terminal(void) {
    return isatty(STDERR_FILENO);
}

bool system_same_file(const char *path, const char *other) {
    struct stat a;
    struct stat b;
    if (stat(path, &a) || stat(other, &b))
        return strcmp(path, other) == 0;
    return S_ISREG(a.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

#else

double system_clock(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

int system_cores(void) {
    return 1;
}

size_t system_memory(void) {
    return 0;
}

void *system_reserve(size_t size) {
    return malloc(size);
}

void system_release(void *block, size_t size) {
    (void)size;
    free(block);
}

bool system_errors_go_to_terminal(void) {
    return false;
}

bool system_same_file(const char *path, const char *other) {
    return strcmp(path, other) == 0;
}

#endif
