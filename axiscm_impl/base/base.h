/* What every part needs: allocation from the arena, failure with a message, and arithmetic. */
#ifndef AXM_BASE_H
#define AXM_BASE_H

#include "../api/core.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) ||           \
    defined(__ASSOCIATIVE_MATH__) || defined(_M_FP_FAST)
#error "axiscm needs IEEE arithmetic: build the file with AXISCM_IMPLEMENTATION without -ffast-math"
#endif

/* Functions that the parts share are static once the parts are joined into one header. Some serve
 * only one method. Inlining them would gain nothing, and take a sixth more time to compile. */
#if defined(AXM_JOINED) && defined(__GNUC__) &&                                                    \
    (defined(AXISCM_NO_FIELD_METHOD) || defined(AXISCM_NO_POTENTIAL_METHOD))
#define AXM_SHARED static __attribute__((noinline, unused))
#elif defined(AXM_JOINED) && defined(__GNUC__)
#define AXM_SHARED static __attribute__((noinline))
#elif defined(AXM_JOINED)
#define AXM_SHARED static
#else
#define AXM_SHARED extern
#endif

/* An invariant: what no input can break, but only a fault in the library. It is checked by the
 * user's AXISCM_ASSERT if there is one, and by assert in the tests, which build from the parts.
 * Otherwise the condition is compiled but never evaluated, so it must have no side effect. */
#if defined(AXISCM_ASSERT)
#define AXM_ASSERT(condition) AXISCM_ASSERT(condition)
#elif defined(AXM_JOINED)
#define AXM_ASSERT(condition) ((void)(0 && (condition)))
#else
#include <assert.h>
#define AXM_ASSERT(condition) assert(condition)
#endif

#define AXM_PI 3.14159265358979323846

/* Returns from the calling function unless the call gives AXISCM_OK. */
#define AXM_TRY(call)                                                                              \
    do {                                                                                           \
        const axiscm_status axm_tried = (call);                                                    \
        if (axm_tried != AXISCM_OK)                                                                \
            return axm_tried;                                                                      \
    } while (0)

/* ---- The arena is two stacks that grow toward each other: one for what a function returns, one
 * for its scratch. Blocks are aligned for any vector unit. An allocation that does not fit returns
 * NULL and records AXISCM_NO_MEMORY, so several can be made and then checked together. A negative
 * count does not fit. After a failure nothing needs releasing: axm_end rolls it all back. */

typedef struct axm_mark {
    size_t ends[2];
    int kept_end;
} axm_mark;

typedef enum axm_stack { AXM_KEPT, AXM_TEMPORARY } axm_stack;

AXM_SHARED void *axm_allocate(axiscm_arena *arena, axm_stack stack, size_t count, size_t size);
AXM_SHARED void *axm_allocate_raw(axiscm_arena *arena, axm_stack stack, size_t count, size_t size);

/* Arrays filled with zeros, and arrays left as they are. */
#define AXM_KEEP(arena, type, n) ((type *)axm_allocate(arena, AXM_KEPT, (size_t)(n), sizeof(type)))
#define AXM_SCRATCH(arena, type, n)                                                                \
    ((type *)axm_allocate(arena, AXM_TEMPORARY, (size_t)(n), sizeof(type)))
#define AXM_KEEP_RAW(arena, type, n)                                                               \
    ((type *)axm_allocate_raw(arena, AXM_KEPT, (size_t)(n), sizeof(type)))
#define AXM_SCRATCH_RAW(arena, type, n)                                                            \
    ((type *)axm_allocate_raw(arena, AXM_TEMPORARY, (size_t)(n), sizeof(type)))

AXM_SHARED axm_mark axm_here(const axiscm_arena *arena);
AXM_SHARED void axm_release(axiscm_arena *arena, axm_mark mark); /* the scratch made since */
AXM_SHARED void axm_rewind(axiscm_arena *arena, axm_mark mark);  /* everything made since */
AXM_SHARED size_t axm_room(const axiscm_arena *arena);

/* Whether there is ample room for a table that only saves time. */
static inline int axm_can_spare(const axiscm_arena *arena, size_t count, size_t size) {
    return count <= axm_room(arena) / (24 * size);
}

/* Exchanges the two stacks' roles. Between two swaps, a callee's result lands in our scratch. */
AXM_SHARED void axm_swap(axiscm_arena *arena);

/* A public function with an arena opens with axm_begin, which clears the last message, and returns
 * through axm_end, which keeps the results for AXISCM_OK and otherwise rolls everything back. One
 * that keeps something else rolls back by itself, and then calls axm_leave. */
AXM_SHARED axm_mark axm_begin(axiscm_arena *arena);
AXM_SHARED axiscm_status axm_end(axiscm_arena *arena, axm_mark mark, axiscm_status status);
AXM_SHARED void axm_leave(const axiscm_arena *arena);

/* ---- Failure. The first one recorded stands until axm_forgive. Formats know %d, %s, %g (six
 * digits), %zu and %%, and ignore the locale. */

AXM_SHARED void axm_record(axiscm_arena *arena, axiscm_status status, const char *format, ...);
AXM_SHARED void axm_blame(axiscm_arena *arena, axiscm_input input, int index, int vertex);
AXM_SHARED void axm_point_at(axiscm_arena *arena, double r, double z); /* in the caller's frame */
AXM_SHARED void axm_forgive(axiscm_arena *arena);
AXM_SHARED void axm_format(char *text, size_t size, const char *format, ...);
AXM_SHARED void axm_vformat(char *text, size_t size, const char *format, va_list arguments);

/* Records a failure and has its status as value: return AXM_FAIL(arena, status, format, ...). */
#define AXM_FAIL(arena, status, ...) (axm_record(arena, status, __VA_ARGS__), (status))
#define AXM_REFUSE(arena, input, index, vertex, ...)                                               \
    (axm_blame(arena, input, index, vertex), AXM_FAIL(arena, AXISCM_BAD_INPUT, __VA_ARGS__))

/* ---- Arithmetic */

/* a b, or SIZE_MAX, which no arena holds, if that overflows. */
static inline size_t axm_times(size_t a, size_t b) {
    return b != 0 && a > SIZE_MAX / b ? SIZE_MAX : a * b;
}

static inline size_t axm_plus(size_t a, size_t b) {
    return a > SIZE_MAX - b ? SIZE_MAX : a + b;
}

/* Where row i starts in an array of rows of this width. */
static inline size_t axm_at(int i, int width) {
    return (size_t)i * (size_t)width;
}

static inline int axm_imin(int a, int b) {
    return a < b ? a : b;
}

static inline int axm_imax(int a, int b) {
    return a > b ? a : b;
}

static inline double axm_min(double a, double b) {
    return a < b ? a : b;
}

static inline double axm_max(double a, double b) {
    return a > b ? a : b;
}

static inline int axm_finite(double x) {
    return fabs(x) <= DBL_MAX;
}

static inline void axm_zero(double *x, size_t count) {
    memset(x, 0, count * sizeof *x);
}

static inline double axm_square_difference(const double *a, const double *b, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += (a[i] - b[i]) * (a[i] - b[i]);
    return sum;
}

static inline int axm_is_zero(const double *x, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (x[i] != 0)
            return 0;
    return 1;
}

static inline void axm_copy(double *to, const double *from, size_t count) {
    memcpy(to, from, count * sizeof *to);
}

#endif
