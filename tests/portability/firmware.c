/* The coarse top hat on a microcontroller: no heap, no files, no operating system. */
#include "top_hat.h"

int main(void) {
    static unsigned char memory[COARSE_ARENA];
    axiscm_arena arena = axiscm_arena_make(memory, sizeof memory);
    const axiscm_problem problem = coarse_top_hat();
    return top_hat_error(&arena, &problem) <= COARSE_ERROR ? 0 : 1;
}
