/* The caller's memory as two stacks, one from each end. */
#include "base.h"

/* A test defines this to make a chosen allocation fail. */
#ifndef AXM_ALLOCATION_FAILS
#define AXM_ALLOCATION_FAILS() 0
#endif

/* A cache line, so that vectors load whole and threads share none. */
enum { AXM_ALIGNMENT = 64 };

/* AddressSanitizer sees the arena as one object, so test builds define AXM_POISON to show it the
 * blocks. Each is then followed by at least one poisoned byte, and released blocks are poisoned.
 * So is the free room, but only as far as an overrun is likely to reach, for it may be gigabytes.
 * No poison outlasts a public call: between calls the memory is the caller's to reuse. */
#ifdef AXM_POISON
#include <sanitizer/asan_interface.h>
enum { AXM_RED_ZONE = 1, AXM_POISONED_ROOM = 65536 };
#else
enum { AXM_RED_ZONE = 0, AXM_POISONED_ROOM = 0 };
#endif

/* Sets whether the bytes from `first` up to `end` may be used. */
static void axm_allow(const axiscm_arena *arena, size_t first, size_t end, int is_allowed) {
    AXM_ASSERT(first <= end && end <= arena->size);
#ifdef AXM_POISON
    if (first < end && is_allowed)
        ASAN_UNPOISON_MEMORY_REGION(arena->internal.base + first, end - first);
    else if (first < end)
        ASAN_POISON_MEMORY_REGION(arena->internal.base + first, end - first);
#else
    (void)is_allowed;
#endif
}

static size_t axm_lesser(size_t a, size_t b) {
    return a < b ? a : b;
}

axiscm_arena axiscm_arena_make(void *memory, size_t size) {
    axiscm_arena arena;
    memset(&arena, 0, sizeof arena);
    arena.size = memory ? size : 0;
    arena.internal.base = (unsigned char *)memory;
    return arena;
}

static void axm_set_ends(axiscm_arena *arena, size_t low, size_t high) {
    AXM_ASSERT(axm_plus(low, high) <= arena->size);
    arena->internal.ends[0] = low;
    arena->internal.ends[1] = high;
    arena->used = low + high;
    if (arena->used > arena->peak)
        arena->peak = arena->used;
}

size_t axm_room(const axiscm_arena *arena) {
    return arena->size - arena->used;
}

static void *axm_exhausted(axiscm_arena *arena, size_t bytes) {
    const size_t least = axm_plus(arena->used, axm_plus(bytes, AXM_ALIGNMENT));
    if (arena->internal.status == AXISCM_OK) {
        arena->needed = axm_times(least > arena->size ? least : arena->size, 2);
        axm_record(arena, AXISCM_NO_MEMORY,
                   "the arena of %zu bytes is too small: this step needs %zu, so try %zu",
                   arena->size, least, arena->needed);
    }
    return NULL;
}

void *axm_allocate_raw(axiscm_arena *arena, axm_stack stack, size_t count, size_t size) {
    const size_t bytes = axm_times(count, size);
    const size_t low = arena->internal.ends[0], high = arena->internal.ends[1];
    const uintptr_t base = (uintptr_t)arena->internal.base;
    if (axm_plus(bytes, AXM_ALIGNMENT) > axm_room(arena) || AXM_ALLOCATION_FAILS())
        return axm_exhausted(arena, bytes);

    const size_t top = arena->size - high; /* the free room is from low to top */
    const size_t poisoned = axm_lesser(axm_plus(bytes, AXM_POISONED_ROOM), top - low);
    size_t start;
    if ((stack == AXM_KEPT) == (arena->internal.kept_end == 0)) {
        start = low + (size_t)((0 - (base + low)) % AXM_ALIGNMENT);
        axm_set_ends(arena, start + bytes + AXM_RED_ZONE, high);
        axm_allow(arena, low, low + poisoned, 0);
    } else {
        start = top - AXM_RED_ZONE - bytes;
        start -= (size_t)((base + start) % AXM_ALIGNMENT);
        axm_set_ends(arena, low, arena->size - start);
        axm_allow(arena, top - poisoned, top, 0);
    }
    AXM_ASSERT((base + start) % AXM_ALIGNMENT == 0);
    axm_allow(arena, start, start + bytes, 1);
    return arena->internal.base + start;
}

void *axm_allocate(axiscm_arena *arena, axm_stack stack, size_t count, size_t size) {
    void *block = axm_allocate_raw(arena, stack, count, size);
    return block ? memset(block, 0, count * size) : NULL;
}

axm_mark axm_here(const axiscm_arena *arena) {
    axm_mark mark;
    mark.ends[0] = arena->internal.ends[0];
    mark.ends[1] = arena->internal.ends[1];
    mark.kept_end = arena->internal.kept_end;
    return mark;
}

void axm_release(axiscm_arena *arena, axm_mark mark) {
    mark.ends[mark.kept_end] = arena->internal.ends[mark.kept_end];
    axm_rewind(arena, mark);
}

void axm_rewind(axiscm_arena *arena, axm_mark mark) {
    const size_t low = arena->internal.ends[0], high = arena->internal.ends[1];
    AXM_ASSERT(mark.ends[0] <= low && mark.ends[1] <= high); /* marks are used last in, first out */
    axm_allow(arena, mark.ends[0], low, 0);
    axm_allow(arena, arena->size - high, arena->size - mark.ends[1], 0);
    axm_set_ends(arena, mark.ends[0], mark.ends[1]);
    arena->internal.kept_end = mark.kept_end;
}

void axm_swap(axiscm_arena *arena) {
    arena->internal.kept_end = !arena->internal.kept_end;
}

axm_mark axm_begin(axiscm_arena *arena) {
    axm_forgive(arena);
    return axm_here(arena);
}

void axm_leave(const axiscm_arena *arena) {
    const size_t reached = axm_lesser(axm_plus(arena->peak, AXM_POISONED_ROOM), arena->size);
    axm_allow(arena, 0, reached, 1);
    axm_allow(arena, arena->size - reached, arena->size, 1);
}

axiscm_status axm_end(axiscm_arena *arena, axm_mark mark, axiscm_status status) {
    if (status == AXISCM_OK)
        axm_release(arena, mark);
    else
        axm_rewind(arena, mark);
    axm_leave(arena);
    return status;
}
