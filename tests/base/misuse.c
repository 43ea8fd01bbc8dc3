/* Misuses the arena as its argument says, for AddressSanitizer to catch: see .ci/steps/sanitize.sh.
 * With "reuse" it does only what a caller may. */
#include "axiscm_impl/base/base.h"

enum { SIZE = 1 << 18, COUNT = 16 }; /* COUNT doubles are two cache lines, and need no padding */
static unsigned char memory[SIZE];

int main(int argc, char **argv) {
    const char *fault = argc > 1 ? argv[1] : "";
    axiscm_arena arena = axiscm_arena_make(memory + 3, SIZE - 5);
    const axm_mark mark = axm_begin(&arena);
    volatile double *kept = AXM_KEEP(&arena, double, COUNT);
    volatile double *last = AXM_KEEP(&arena, double, COUNT);
    volatile double *scratch = AXM_SCRATCH(&arena, double, COUNT);
    const axm_mark inner = axm_here(&arena);
    volatile double *released = AXM_SCRATCH(&arena, double, COUNT);
    if (!kept || !last || !scratch || !released)
        return 2;
    if (strcmp(fault, "scratch-overrun") == 0)
        released[COUNT] = 1;
    axm_release(&arena, inner);
    kept[COUNT - 1] = last[0] = scratch[0] = scratch[COUNT - 1] = 1;
    if (strcmp(fault, "overrun") == 0)
        kept[COUNT] = 1;
    if (strcmp(fault, "underrun") == 0)
        last[-1] = 1;
    if (strcmp(fault, "free-room") == 0)
        last[100 * COUNT] = 1;
    if (strcmp(fault, "released") == 0)
        released[0] = 1;
    axm_end(&arena, mark, AXISCM_OK);
    memset(memory, argc, sizeof memory);
    return memory[SIZE / 2] != argc;
}
