/* The arena, and messages against the C library's snprintf. */
#include "axiscm_impl/base/base.h"
#include "tests/support/check.h"

#include <stdlib.h>

enum { SIZE = 4096, MARGIN = 128, PAINT = 0xa5 };
static unsigned char memory[SIZE + 2 * MARGIN];

static axiscm_arena painted_arena(size_t offset) {
    memset(memory, PAINT, sizeof memory);
    return axiscm_arena_make(memory + offset, SIZE);
}

static int all_equal(const unsigned char *bytes, size_t count, int value) {
    for (size_t i = 0; i < count; i++)
        if (bytes[i] != value)
            return 0;
    return 1;
}

/* Fills the arena with blocks from both ends, each with its own number in every byte. */
static void fill_at_random(size_t offset, uint64_t *seed) {
    axiscm_arena arena = painted_arena(offset);
    unsigned char *blocks[256];
    size_t sizes[256];
    int count = 0;
    for (; count < 256; count++) {
        const axm_stack stack = uniform(seed) < 0.5 ? AXM_KEPT : AXM_TEMPORARY;
        sizes[count] = 1 + (size_t)(200 * uniform(seed));
        blocks[count] = axm_allocate(&arena, stack, sizes[count], 1);
        if (!blocks[count])
            break;
        CHECK((uintptr_t)blocks[count] % 64 == 0);
        CHECK(all_equal(blocks[count], sizes[count], 0));
        memset(blocks[count], count + 1, sizes[count]);
    }
    for (int i = 0; i < count; i++)
        CHECK(all_equal(blocks[i], sizes[i], i + 1));
    CHECK(arena.used <= SIZE && arena.used > SIZE - 264 && arena.peak == arena.used);
    axm_leave(&arena);
    CHECK(all_equal(memory, offset, PAINT));
    CHECK(all_equal(memory + offset + SIZE, sizeof memory - offset - SIZE, PAINT));
}

static void blocks_are_aligned_zeroed_and_apart_at_any_base(void) {
    uint64_t seed = 1;
    for (size_t offset = 1; offset <= MARGIN; offset++)
        fill_at_random(offset, &seed);
}

static void success_keeps_results_and_frees_scratch(void) {
    axiscm_arena arena = painted_arena(3);
    const axm_mark mark = axm_begin(&arena);
    REQUIRE(AXM_KEEP(&arena, double, 10));
    const size_t kept = arena.used;
    REQUIRE(AXM_SCRATCH(&arena, double, 100));
    CHECK(axm_end(&arena, mark, AXISCM_OK) == AXISCM_OK);
    CHECK(arena.used == kept && axm_room(&arena) == SIZE - kept);
    CHECK(arena.peak >= kept + 800);
}

static void failure_rolls_everything_back(void) {
    axiscm_arena arena = painted_arena(3);
    unsigned char *earlier = AXM_KEEP(&arena, unsigned char, 100);
    REQUIRE(earlier);
    memset(earlier, 7, 100);
    const size_t used = arena.used;

    const axm_mark mark = axm_begin(&arena);
    CHECK(AXM_KEEP(&arena, int, 50) && AXM_SCRATCH(&arena, int, 50));
    axm_swap(&arena);
    CHECK(AXM_KEEP(&arena, int, 50));
    CHECK(axm_end(&arena, mark, AXISCM_BAD_INPUT) == AXISCM_BAD_INPUT);
    CHECK(arena.used == used && all_equal(earlier, 100, 7));

    const axm_mark next = axm_begin(&arena); /* the swap is undone too */
    CHECK(AXM_KEEP(&arena, unsigned char, 1) == earlier + 128);
    axm_end(&arena, next, AXISCM_OK);
}

static void a_result_between_swaps_is_scratch(void) {
    axiscm_arena arena = painted_arena(0);
    const axm_mark mark = axm_here(&arena);
    axm_swap(&arena);
    const axm_mark inner = axm_here(&arena);
    CHECK(AXM_KEEP(&arena, double, 19) && AXM_SCRATCH(&arena, double, 200));
    axm_release(&arena, inner);
    axm_swap(&arena);
    CHECK(arena.used >= 152 && arena.used < 152 + 64);
    axm_end(&arena, mark, AXISCM_OK);
    CHECK(arena.used == 0);
}

static void exhaustion_names_a_size_that_works(void) {
    axiscm_arena arena = axiscm_arena_make(memory + 1, 500);
    CHECK(!AXM_KEEP(&arena, double, 200));
    CHECK(arena.used == 0 && arena.internal.status == AXISCM_NO_MEMORY);
    CHECK_SAYS(arena.message, "500 bytes");
    REQUIRE(arena.needed <= SIZE);
    arena = axiscm_arena_make(memory + 1, arena.needed);
    CHECK(AXM_KEEP(&arena, double, 200));
    axm_leave(&arena);
}

static void impossible_sizes_do_not_wrap(void) {
    axiscm_arena arena = painted_arena(0);
    CHECK(!AXM_KEEP(&arena, double, -1));
    CHECK(arena.needed == SIZE_MAX);
    CHECK(!AXM_SCRATCH(&arena, char, SIZE_MAX - 10));
    CHECK(!AXM_KEEP(&arena, double, SIZE_MAX / sizeof(double) + 2));
    CHECK(arena.used == 0 && all_equal(memory, sizeof memory, PAINT));

    arena = axiscm_arena_make(NULL, SIZE);
    CHECK(arena.size == 0 && !AXM_KEEP(&arena, char, 0));
}

static void the_first_failure_stands_until_the_next_call(void) {
    axiscm_arena arena = painted_arena(0);
    axm_begin(&arena);
    CHECK(AXM_REFUSE(&arena, AXISCM_INPUT_HOLE, 2, 5, "hole %d", 2) == AXISCM_BAD_INPUT);
    CHECK(AXM_REFUSE(&arena, AXISCM_INPUT_MESH, 0, 0, "later") == AXISCM_BAD_INPUT);
    CHECK(!AXM_KEEP(&arena, char, 2 * SIZE));
    CHECK(strcmp(arena.message, "hole 2") == 0 && arena.needed == 0);
    CHECK(arena.culprit.input == AXISCM_INPUT_HOLE);
    CHECK(arena.culprit.index == 2 && arena.culprit.vertex == 5);
    axm_begin(&arena);
    CHECK(arena.message[0] == '\0' && arena.culprit.input == AXISCM_INPUT_NONE);
    CHECK(arena.culprit.index == -1 && arena.culprit.vertex == -1);
}

static void each_status_has_its_own_name(void) {
    for (int a = AXISCM_OK; a <= AXISCM_WRITE_FAILED; a++)
        for (int b = -1; b < a; b++)
            CHECK(strcmp(axiscm_status_name(a), axiscm_status_name(b)) != 0);
    CHECK_SAYS(axiscm_status_name(AXISCM_WRITE_FAILED + 1), "unknown");
}

static void check_text(const char *text, const char *wanted) {
    if (!CHECK(strcmp(text, wanted) == 0) && checks_failed <= 10)
        printf("\"%s\" is not \"%s\"\n", text, wanted);
}

static void integers_and_strings_match_snprintf_at_every_length(void) {
    static const int values[] = {0, 1, -1, 9, 10, -10, 99999, 1000000000, INT_MAX, INT_MIN};
    for (size_t i = 0; i < sizeof values / sizeof *values; i++) {
        for (size_t size = 1; size < 64; size++) {
            char text[65], wanted[64];
            memset(text, '#', sizeof text);
            axm_format(text, size, "%d%% of %s: %zu.", values[i], "50%d", (size_t)values[i]);
            snprintf(wanted, size, "%d%% of %s: %zu.", values[i], "50%d", (size_t)values[i]);
            check_text(text, wanted);
            CHECK(text[size] == '#');
        }
    }
}

/* The library writes 1e6 and 1e-7 where snprintf has 1e+06 and 1e-07. */
static void check_double(double x) {
    char text[40], wanted[40];
    axm_format(text, sizeof text, "%g", x);
    snprintf(wanted, sizeof wanted, "%g", x);
    char *e = strchr(wanted, 'e');
    if (e)
        snprintf(e, 8, "e%d", (int16_t)strtol(e + 1, NULL, 10));
    check_text(text, wanted);
}

static void doubles_match_snprintf(void) {
    static const double values[] = {0,         1,       -0.5,     0.1,     123456,      999999.4,
                                    999999.6,  1234567, 0.0001,   1e-5,    9.999996e-5, 100000,
                                    0.9999996, DBL_MAX, -DBL_MAX, DBL_MIN, 5e-324};
    for (size_t i = 0; i < sizeof values / sizeof *values; i++)
        check_double(values[i]);
    uint64_t seed = 2;
    for (int exponent = -320; exponent < 308; exponent++) {
        const double power = pow(10, exponent);
        check_double(power);
        check_double(nextafter(power, 0));
        check_double(nextafter(power, HUGE_VAL));
        for (int i = 0; i < 20; i++)
            check_double((20 * uniform(&seed) - 10) * power);
    }
}

static void what_is_not_finite_is_spelled_out(void) {
    char text[40];
    axm_format(text, sizeof text, "%g %g %g %g", HUGE_VAL, -HUGE_VAL, (double)NAN, -0.0);
    check_text(text, "infinity -infinity NaN 0");
}

int main(void) {
    RUN(blocks_are_aligned_zeroed_and_apart_at_any_base);
    RUN(success_keeps_results_and_frees_scratch);
    RUN(failure_rolls_everything_back);
    RUN(a_result_between_swaps_is_scratch);
    RUN(exhaustion_names_a_size_that_works);
    RUN(impossible_sizes_do_not_wrap);
    RUN(the_first_failure_stands_until_the_next_call);
    RUN(each_status_has_its_own_name);
    RUN(integers_and_strings_match_snprintf_at_every_length);
    RUN(doubles_match_snprintf);
    RUN(what_is_not_finite_is_spelled_out);
    return finish();
}
