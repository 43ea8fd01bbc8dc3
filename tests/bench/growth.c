/* How the cost grows with the problem.
 *
 *   build/bench/growth unknowns|modes|corners|conductors|particles
 *
 * Solves a small problem and one about ten times as large, in turn, and prints for each run
 * "small" or "large", the count of what grew, the seconds and the arena's peak. */
#include "bench.h"

typedef struct cost {
    double count, seconds;
} cost;

static cost unknowns(axiscm_arena *arena, int scale) {
    const axiscm_problem problem = {.outline = {top_hat, 6},
                                    .source = {.div_points = top_hat_charge},
                                    .mode_count = 2,
                                    .order = 4,
                                    .size = 0.033 / sqrt(scale)};
    axiscm_field *field;
    const double seconds = time_solve(arena, &problem, &field);
    return (cost){axiscm_field_report(field)->unknowns, seconds};
}

/* A pole just outside the brim, so that no mode is negligible. */
static void broad_spectrum(int count, const double *x, double *g, void *user) {
    (void)user;
    for (int i = 0; i < count; i++, x += 3)
        g[i] = 1 / (2.02 - 0.6 * x[0] - 0.8 * x[1]);
}

static cost modes(axiscm_arena *arena, int scale) {
    const axiscm_problem problem = {.outline = {top_hat, 6},
                                    .source = {.div_points = broad_spectrum},
                                    .mode_count = 10 * scale,
                                    .order = 4,
                                    .size = 0.15};
    axiscm_field *field;
    const double seconds = time_solve(arena, &problem, &field);
    return (cost){axiscm_field_report(field)->mode_count, seconds};
}

static void tilted_charge(int count, const double *x, double *g, void *user) {
    (void)user;
    for (int i = 0; i < count; i++, x += 3)
        g[i] = 1 + x[0];
}

/* A pipe with a row of irises, each of two reentrant and two convex corners. */
static cost corners(axiscm_arena *arena, int scale) {
    static const double cell[4][2] = {{1, 0.2}, {0.6, 0.2}, {0.6, 0.3}, {1, 0.3}};
    const int irises = 6 * scale, count = 4 * irises + 4;
    double *rz = allocate(2 * (size_t)count * sizeof *rz), *end = rz;
    for (int i = 0; i < 4 * irises; i++) {
        const int iris = i / 4;
        *end++ = cell[i % 4][0];
        *end++ = cell[i % 4][1] + 0.5 * iris;
    }
    memcpy(end, (double[]){1, 0.5 * irises, 0, 0.5 * irises, 0, 0, 1, 0}, 8 * sizeof *end);
    const axiscm_problem problem = {
        .outline = {rz, count}, .source = {.div_points = tilted_charge}, .tolerance = 1e-3};
    axiscm_field *field;
    const double seconds = time_solve(arena, &problem, &field);
    free(rz);
    return (cost){4 * irises, seconds};
}

/* A drift tube: a pipe with a row of round rings, each at its own potential. */
static cost conductors(axiscm_arena *arena, int scale) {
    enum { MOST = 100 };
    static double circles[MOST][4];
    static axiscm_polygon rings[MOST];
    static axiscm_electrode electrodes[MOST];
    const int count = MOST / 10 * scale;
    const double pipe[] = {0, 0, 1, 0, 1, 0.3 * (count + 1), 0, 0.3 * (count + 1)};
    for (int i = 0; i < count; i++) {
        memcpy(circles[i], (double[]){AXISCM_CIRCLE(0.7, 0.3 * (i + 1), 0.05)}, sizeof circles[i]);
        rings[i] = (axiscm_polygon){circles[i], 2};
        electrodes[i] = (axiscm_electrode){.r = 0.7, .z = 0.3 * (i + 1), .value = 1 + i % 5};
    }
    const axiscm_problem problem = {.outline = {pipe, 4},
                                    .holes = rings,
                                    .hole_count = count,
                                    .electrodes = electrodes,
                                    .electrode_count = count,
                                    .tolerance = 1e-4};
    axiscm_field *field;
    return (cost){count, time_solve(arena, &problem, &field)};
}

/* Only the repeated solve is timed: the factors would hide the particles' share. */
static cost particles(axiscm_arena *arena, int scale) {
    const size_t count = 100000 * (size_t)scale;
    double *x = allocate(4 * count * sizeof *x), *charge = x + 3 * count;
    scatter(count, x);
    for (size_t i = 0; i < count; i++)
        charge[i] = 1;
    const axiscm_problem problem = {.outline = {top_hat, 6},
                                    .particles = {.x = x, .charge = charge, .count = count},
                                    .mode_count = 4,
                                    .order = 3,
                                    .size = 0.2,
                                    .reusable = 1};
    axiscm_field *field;
    time_solve(arena, &problem, &field);
    const double seconds = time_resolve(arena, field, &problem);
    free(x);
    return (cost){(double)count, seconds};
}

typedef struct task {
    const char *name;
    cost (*measure)(axiscm_arena *arena, int scale);
    int runs;
    size_t mebibytes;
} task;

static void compare(const task *it) {
    void *memory = allocate(it->mebibytes << 20);
    for (int run = 0; run < 2 * it->runs; run++) {
        axiscm_arena arena = axiscm_arena_make(memory, it->mebibytes << 20);
        const cost spent = it->measure(&arena, run % 2 ? 10 : 1);
        printf("%s %.0f %g %zu\n", run % 2 ? "large" : "small", spent.count, spent.seconds,
               arena.peak);
    }
    free(memory);
}

int main(int argc, char **argv) {
    static const task tasks[] = {{"unknowns", unknowns, 2, 4000},
                                 {"modes", modes, 3, 1000},
                                 {"corners", corners, 2, 2000},
                                 {"conductors", conductors, 3, 2000},
                                 {"particles", particles, 3, 1000}};
    for (size_t i = 0; argc == 2 && i < sizeof tasks / sizeof *tasks; i++)
        if (strcmp(argv[1], tasks[i].name) == 0) {
            compare(&tasks[i]);
            return 0;
        }
    fputs("usage: growth unknowns|modes|corners|conductors|particles\n", stderr);
    return 2;
}
