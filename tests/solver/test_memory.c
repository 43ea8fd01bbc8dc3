/* The solver in an arena that is too small, misaligned or dirty. This file holds its own copy of
 * the allocator, in which a chosen allocation fails. */
static long allocations, doomed;
#define AXM_ALLOCATION_FAILS() (++allocations == doomed)
#include "axiscm_impl/base/arena.c" // NOLINT(bugprone-suspicious-include)

#include "tests/support/methods.h"

enum { GUARD = 256, GUARD_BYTE = 0xA5, ROOM = 24 << 20 };
static unsigned char memory[ROOM + 3 * GUARD];

static axiscm_arena guarded_arena(size_t offset, size_t size) {
    memset(memory + offset, GUARD_BYTE, GUARD);
    memset(memory + offset + GUARD + size, GUARD_BYTE, GUARD);
    return axiscm_arena_make(memory + offset + GUARD, size);
}

static bool guards_hold(const axiscm_arena *arena) {
    const unsigned char *base = arena->internal.base;
    for (int i = 0; i < GUARD; i++)
        if (base[-1 - i] != GUARD_BYTE || base[arena->size + i] != GUARD_BYTE)
            return false;
    return true;
}

/* Sources by mode are the quickest to survey. */
static void constant_div(int k, double r, double z, double g[2], void *user) {
    (void)k, (void)r, (void)z, (void)user;
    g[0] = 1;
}

static void axial_curl(int k, double r, double z, double f[6], void *user) {
    (void)k, (void)r, (void)z, (void)user;
    f[4] = 1;
}

/* Small problems that between them reach every part of the solver. */
enum { CROWDED, ADAPTIVE, TORUS, LOW_MEMORY, PROBLEMS };

static axiscm_problem small_problem(int which) {
    static const double corner[] = {0, 0, 2, 0, 0.7, 0.7};
    static const axiscm_region region = {{corner, 3}, {.div_mode = constant_div}};
    axiscm_problem problem;
    if (which == CROWDED) {
        problem = pose(ELECTRIC "outline 0 0  2 0  2 2  0 2\nhole 0.7 0.7  1.3 0.7  1 1.3\n"
                                "potential 0.7 0.7  1 + x/9\nparticle 0 0 2 0.01\n"
                                "order 1\nsize 2");
        problem.particles.clearance = 1.5;
        problem.regions = &region;
        problem.region_count = 1;
        return problem;
    }
    if (which == ADAPTIVE) {
        problem = pose(ELECTRIC TOP_HAT "potential 0 0  z\nparticle 0 0 1 0.01\ntolerance 0.3");
        problem.particles.clearance = 1.5;
        problem.regions = &region;
        problem.region_count = 1;
        return problem;
    }
    if (which == TORUS) {
        problem = pose(MAGNETIC "outline 1 0  3 0  3 2  1 2\nhole 1.7 0.7  2.3 0.7  2 1.3\n"
                                "current 2 1.3  1\naxial_current 2\norder 1\nsize 2");
        problem.source.curl_mode = axial_curl;
        return problem;
    }
    problem = pose(ELECTRIC TOP_HAT "symmetry 0 0 2 0\npotential 2 1  x\norder 2\nsize 2");
    problem.solver = AXISCM_CG;
    problem.structured = 1;
    return problem;
}

/* A call of the library on an arena that holds `earlier`. It may give a field. */
typedef axiscm_status call(axiscm_arena *arena, axiscm_field *earlier,
                           const axiscm_problem *problem, axiscm_field **made);

static axiscm_status solve(axiscm_arena *arena, axiscm_field *earlier,
                           const axiscm_problem *problem, axiscm_field **made) {
    (void)earlier;
    return axiscm_solve(arena, problem, made);
}

static axiscm_status resolve(axiscm_arena *arena, axiscm_field *earlier,
                             const axiscm_problem *problem, axiscm_field **made) {
    *made = NULL;
    return axiscm_resolve(arena, earlier, problem);
}

static axiscm_status assess(axiscm_arena *arena, axiscm_field *earlier,
                            const axiscm_problem *problem, axiscm_field **made) {
    *made = NULL;
    return axiscm_assess(arena, earlier, problem);
}

static axiscm_status triangulate(axiscm_arena *arena, axiscm_field *earlier,
                                 const axiscm_problem *problem, axiscm_field **made) {
    axiscm_mesh mesh;
    (void)earlier;
    *made = NULL;
    return axiscm_triangulate(arena, problem, &mesh);
}

/* Every byte of the results that an arena holds. */
static uint64_t hash_of_results(const axiscm_arena *arena) {
    const unsigned char *base = arena->internal.base;
    uint64_t hash = 1;
    for (size_t i = 0; i < arena->internal.ends[0]; i++)
        hash = 31 * hash + base[i];
    for (size_t i = arena->size - arena->internal.ends[1]; i < arena->size; i++)
        hash = 31 * hash + base[i];
    return hash;
}

/* The call either says that memory ran short and leaves no trace, or gets by with less. */
static void fail_each_allocation(call *attempt, const axiscm_problem *first,
                                 const axiscm_problem *problem) {
    axiscm_arena start = guarded_arena(1, ROOM - 2);
    axiscm_field *earlier, *made;
    doomed = 0;
    REQUIRE(axiscm_solve(&start, first, &earlier) == AXISCM_OK);
    const axiscm_field *reference = attempt == solve ? solved(problem) : NULL;
    const uint64_t results = hash_of_results(&start);
    const unsigned long long values = digest(earlier);

    for (doomed = 1; checks_failed == 0; doomed++) {
        axiscm_arena arena = start;
        allocations = 0;
        const axiscm_status status = attempt(&arena, earlier, problem, &made);
        CHECK(guards_hold(&arena));
        if (allocations < doomed) {
            CHECK(doomed > 3 && (status == AXISCM_OK || attempt == assess));
            break;
        }
        if (made) {
            CHECK(status == AXISCM_OK || status == AXISCM_INACCURATE);
            CHECK_SMALL(bulk_difference(made, reference), 0.6);
        } else {
            CHECK(status == AXISCM_NO_MEMORY && arena.used == start.used);
        }
        if (status == AXISCM_OK) {
            CHECK(arena.message[0] == 0);
        } else {
            CHECK(arena.needed > arena.size);
            CHECK_SAYS(arena.message, "too small");
        }
        /* A reusable field's factors have workspace of their own. */
        CHECK(first->reusable ? digest(earlier) == values : hash_of_results(&start) == results);
    }
    if (checks_failed)
        printf("at allocation %ld\n", doomed - 1);
    doomed = 0;
}

static void any_allocation_of_a_solve_may_fail(void) {
    const axiscm_problem first = pose(ELECTRIC CAN "div 1\norder 1\nsize 1");
    for (int which = 0; which < PROBLEMS; which++) {
        axiscm_problem problem = small_problem(which);
        problem.reusable = which == TORUS;
        fail_each_allocation(solve, &first, &problem);
        fail_each_allocation(triangulate, &first, &problem);
    }
}

static void any_allocation_in_the_loop_may_fail(void) {
    for (int which = 0; which < PROBLEMS; which++) {
        axiscm_problem first = small_problem(which), second = first;
        first.reusable = 1;
        second.electrode_count = 0;
        fail_each_allocation(resolve, &first, &second);
        fail_each_allocation(resolve, &first, &first);
        fail_each_allocation(assess, &first, &first);
    }
}

static void needed_leads_to_success(void) {
    for (int which = 0; which < PROBLEMS; which++) {
        const axiscm_problem problem = small_problem(which);
        axiscm_status status = AXISCM_NO_MEMORY;
        size_t size = 32768;
        for (int tries = 0; tries < 8 && status != AXISCM_OK; tries++) {
            axiscm_arena arena = guarded_arena(3, size);
            axiscm_field *field;
            status = axiscm_solve(&arena, &problem, &field);
            CHECK(guards_hold(&arena));
            REQUIRE(status == AXISCM_OK || (arena.needed > size && arena.needed <= ROOM));
            size = arena.needed;
        }
        CHECK(status == AXISCM_OK);
    }
}

static void an_arena_of_any_size_is_safe(void) {
    const axiscm_problem problem = small_problem(TORUS);
    const axiscm_field *reference = solved(&problem);
    axiscm_status status = AXISCM_NO_MEMORY;
    for (size_t size = 0; status == AXISCM_NO_MEMORY; size += 1 + size / 20) {
        axiscm_arena arena = guarded_arena(size % 64, size);
        axiscm_field *field;
        status = axiscm_solve(&arena, &problem, &field);
        CHECK(guards_hold(&arena) && arena.peak <= size);
        if (status == AXISCM_NO_MEMORY)
            CHECK(!field && arena.used == 0 && arena.needed > size);
        else
            CHECK_SMALL(worst_difference(field, reference), 1e-12);
    }
}

static void results_depend_on_neither_address_nor_old_bytes(void) {
    const int fillings[] = {0, 0xFF, 0x7F, 1};
    for (int which = 0; which < PROBLEMS; which++) {
        axiscm_problem problem = small_problem(which);
        unsigned long long wanted = 0;
        problem.reusable = 1;
        for (int i = 0; i < 4; i++) {
            memset(memory, fillings[i], sizeof memory);
            axiscm_arena arena = guarded_arena(13 * (size_t)i, ROOM);
            axiscm_field *field;
            REQUIRE(axiscm_solve(&arena, &problem, &field) == AXISCM_OK);
            const unsigned long long first = digest(field);
            memset(arena.internal.base + arena.internal.ends[0], fillings[i], ROOM - arena.used);
            REQUIRE(axiscm_resolve(&arena, field, &problem) == AXISCM_OK);
            wanted = i == 0 ? first + digest(field) : wanted;
            CHECK(first + digest(field) == wanted);
        }
    }
}

static void the_top_hat_fits_a_microcontroller(void) {
    for (int kind = 0; kind < 2; kind++) {
        const axiscm_problem problem = pose("%s" TOP_HAT "order 2\nsize 0.5", any_source[kind]);
        axiscm_arena arena = guarded_arena(1, 256 << 10);
        axiscm_field *field;
        CHECK(axiscm_solve(&arena, &problem, &field) == AXISCM_OK && guards_hold(&arena));
        CHECK_SMALL(worst_difference(field, solved(&problem)), 1e-12);
    }
}

/* Release 1.0.0 solved this in 1.9 MiB, and a program may have just that much. */
static void a_small_arena_turns_the_choice_to_the_field_method(void) {
    axiscm_problem problem = pose(ELECTRIC "outline 0 1  0.4 1  0.4 0  1 0  1 1.6  0 1.6\n"
                                           "symmetry 0.4 0  1 0\npotential 0.4 1  -1\n"
                                           "div -1 - x*z\ntolerance 1e-3");
    axiscm_arena arena = guarded_arena(1, 1500 << 10);
    axiscm_field *field;
    REQUIRE(axiscm_solve(&arena, &problem, &field) == AXISCM_OK && guards_hold(&arena));
    CHECK(axiscm_field_report(field)->method == AXISCM_FIELD_METHOD);
    CHECK_SMALL(worst_difference(field, solved(&problem)), 2e-3);
}

int main(void) {
    RUN(a_small_arena_turns_the_choice_to_the_field_method);
    RUN_BOTH(any_allocation_of_a_solve_may_fail);
    RUN_BOTH(any_allocation_in_the_loop_may_fail);
    RUN_BOTH(needed_leads_to_success);
    RUN_BOTH(an_arena_of_any_size_is_safe);
    RUN_BOTH(results_depend_on_neither_address_nor_old_bytes);
    RUN_BOTH(the_top_hat_fits_a_microcontroller);
    return finish();
}
