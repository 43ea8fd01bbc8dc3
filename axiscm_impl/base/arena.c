/* The caller's memory as two stacks, one from each end. */
#include "base.h"

/* A test defines this to make a chosen allocation fail. */
#ifndef AXM_ALLOCATION_FAILS
#define AXM_ALLOCATION_FAILS() 0
#endif

/* A cache line, so that vectors load whole and threads share none. */
enum { AXM_ALIGNMENT = 64 };

axiscm_arena axiscm_arena_make(void *memory, size_t size) {
    axiscm_arena arena;
    memset(&arena, 0, sizeof arena);
    arena.size = memory ? size : 0;
    arena.internal.base = (unsigned char *)memory;
    return arena;
}

static void axm_set_ends(axiscm_arena *arena, size_t low, size_t high) {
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

    size_t start;
    if ((stack == AXM_KEPT) == (arena->internal.kept_end == 0)) {
        start = low + (size_t)((0 - (base + low)) % AXM_ALIGNMENT);
        axm_set_ends(arena, start + bytes, high);
    } else {
        start = arena->size - high - bytes;
        start -= (size_t)((base + start) % AXM_ALIGNMENT);
        axm_set_ends(arena, low, arena->size - start);
    }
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

axiscm_status axm_end(axiscm_arena *arena, axm_mark mark, axiscm_status status) {
    if (status == AXISCM_OK)
        axm_release(arena, mark);
    else
        axm_rewind(arena, mark);
    return status;
}
