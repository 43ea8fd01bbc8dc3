#include "shapes.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_BYTES = 1 << 16 };

typedef struct scratch {
    void *memory;
    axiscm_arena arena;
} scratch;

/* Makes the first arena, or a larger one after a call that ran short. */
static int grow(scratch *s) {
    const size_t needed = s->arena.needed > s->arena.size ? s->arena.needed : s->arena.size;
    free(s->memory);
    s->memory = needed < SIZE_MAX / 4 ? malloc(FIRST_BYTES + 2 * needed) : NULL;
    s->arena = axiscm_arena_make(s->memory, FIRST_BYTES + 2 * needed);
    return s->memory != NULL;
}

static void *copy_of(const void *items, int count, size_t size) {
    void *copy = calloc((size_t)count + 1, size);
    return copy && count ? memcpy(copy, items, (size_t)count * size) : copy;
}

static axiscm_status trace(shape *s, axiscm_polygon polygon, int is_sheet) {
    scratch lent = {0};
    axiscm_path path = {0};
    axiscm_status status = AXISCM_NO_MEMORY;
    while (status == AXISCM_NO_MEMORY && grow(&lent))
        status = axiscm_trace(&lent.arena, &polygon, is_sheet, &path);
    if (status == AXISCM_OK) {
        s->curves = copy_of(path.curves, path.count, sizeof *path.curves);
        s->area = path.area;
        s->count = s->curves ? path.count : 0;
        status = s->curves ? AXISCM_OK : AXISCM_NO_MEMORY;
    }
    free(lent.memory);
    return status;
}

/* Keeps the pairs whose first number is below this mark's. */
static int drop_marks(double *rz, int count, const double mark[2]) {
    int kept = 0;
    for (int i = 0; i < count; i++)
        if (rz[2 * i] < mark[0])
            memmove(rz + 2 * kept++, rz + 2 * i, 2 * sizeof *rz);
    return kept;
}

int shape_trace(shape *s, axiscm_polygon polygon, int is_sheet) {
    static const double marks[2][2] = {{AXISCM_ROUND(0)}, {AXISCM_ARC(0)}};
    *s = (shape){0};
    axiscm_status status = trace(s, polygon, is_sheet);
    s->is_exact = status == AXISCM_OK;
    if (status != AXISCM_BAD_INPUT || !polygon.rz || polygon.count <= 0)
        return status != AXISCM_NO_MEMORY;
    double *rz = copy_of(polygon.rz, polygon.count, 2 * sizeof *rz);
    for (int i = 0; i < 2 && rz && status == AXISCM_BAD_INPUT; i++) {
        polygon = (axiscm_polygon){rz, drop_marks(rz, polygon.count, marks[i])};
        status = trace(s, polygon, is_sheet);
    }
    const int enough = rz && status != AXISCM_NO_MEMORY;
    free(rz);
    return enough;
}

axiscm_side *walls_trace(const axiscm_problem *problem, int *count) {
    scratch lent = {0};
    const axiscm_side *sides = NULL;
    axiscm_status status = AXISCM_NO_MEMORY;
    while (status == AXISCM_NO_MEMORY && grow(&lent))
        status = axiscm_trace_walls(&lent.arena, problem, &sides, count);
    axiscm_side *copy = status == AXISCM_OK ? copy_of(sides, *count, sizeof *sides) : NULL;
    *count = copy ? *count : 0;
    free(lent.memory);
    return copy;
}
