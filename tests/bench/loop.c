/* A particle code's inner loop: reading the field, and solving again on factored modes.
 *
 *   build/bench/loop evaluate|evaluate_potentials|evaluate_arcs|source|potential|particles < probes
 *
 * Each task ends with the field of a reference case, and prints it at the points "x y z" of the
 * standard input, so that a fast wrong answer is found out. */
#include "bench.h"

enum { RUNS = 5, POINTS = 100000, PARTICLE_PAIRS = 5000, MEMORY = 1 << 30 };

static axiscm_field *evaluate_top_hat(axiscm_arena *arena, axiscm_problem problem) {
    static double x[3 * POINTS], u[3 * POINTS];
    problem.outline = (axiscm_polygon){top_hat, 6};
    problem.source.div_points = top_hat_charge;
    problem.tolerance = 1e-5;
    axiscm_field *field;
    time_solve(arena, &problem, &field);
    scatter(POINTS, x);
    for (int run = 0; run < RUNS; run++) {
        const double start = now();
        if (axiscm_eval_points(field, POINTS, x, u, NULL) != 0)
            give_up("some points have no field");
        printf("microseconds %g\n", 1e6 * (now() - start) / POINTS);
    }
    return field;
}

static axiscm_field *evaluate(axiscm_arena *arena) {
    return evaluate_top_hat(arena, (axiscm_problem){.method = AXISCM_FIELD_METHOD});
}

static axiscm_field *evaluate_potentials(axiscm_arena *arena) {
    return evaluate_top_hat(arena, (axiscm_problem){.method = AXISCM_POTENTIAL_METHOD});
}

/* A round ring of a material that changes nothing. */
static axiscm_field *evaluate_arcs(axiscm_arena *arena) {
    static const double circle[] = {AXISCM_CIRCLE(1.45, 0.5, 0.25)};
    const axiscm_region ring = {.polygon = {circle, 2}};
    const axiscm_material vacuum = {.region = 0, .permittivity = 1};
    return evaluate_top_hat(
        arena, (axiscm_problem){
                   .regions = &ring, .region_count = 1, .materials = &vacuum, .material_count = 1});
}

static axiscm_field *solve_twice(axiscm_arena *arena, const axiscm_problem *first,
                                 const axiscm_problem *second) {
    const axiscm_arena empty = *arena;
    axiscm_field *field = NULL;
    for (int run = 0; run < RUNS; run++) {
        *arena = empty;
        printf("first %g\n", time_solve(arena, first, &field));
        printf("again %g\n", time_resolve(arena, field, second));
    }
    return field;
}

/* The top hat's charge, a quarter turn on: another source that the same mesh suits. */
static void turned_charge(int count, const double *x, double *g, void *user) {
    (void)user;
    for (int i = 0; i < count; i++, x += 3)
        g[i] = 1 + x[1] * (x[2] - x[0] + x[1] * x[1]);
}

static axiscm_field *new_source(axiscm_arena *arena) {
    const axiscm_problem first = {.outline = {top_hat, 6},
                                  .source = {.div_points = turned_charge},
                                  .tolerance = 1e-5,
                                  .reusable = 1};
    axiscm_problem second = first;
    second.source.div_points = top_hat_charge;
    return solve_twice(arena, &first, &second);
}

/* The case edwards_can. */
static axiscm_field *new_potential(axiscm_arena *arena) {
    static const double cans[] = {0, 0, 20, 0, 20, 20, 0, 20, 0, 15, 12, 15, 12, 5, 0, 5};
    const axiscm_electrode before = {.r = 12, .z = 5, .value = -3};
    const axiscm_electrode after = {.r = 12, .z = 5, .value = 10};
    const axiscm_problem first = {.outline = {cans, 8},
                                  .electrodes = &before,
                                  .electrode_count = 1,
                                  .tolerance = 1e-5,
                                  .reusable = 1};
    axiscm_problem second = first;
    second.electrodes = &after;
    return solve_twice(arena, &first, &second);
}

/* The three charges of the case tophat_particles, among many that cancel in pairs. */
static axiscm_field *new_particles(axiscm_arena *arena) {
    enum { COUNT = 3 + 2 * PARTICLE_PAIRS };
    static double x[COUNT][3] = {{0.32888214053233006, 0.2770136055122071, 0.41},
                                 {0, 0, 0.83},
                                 {-0.20789842428609354, 0.029635201692572114, 1.07}};
    static double before[COUNT], after[COUNT] = {1, -0.5, 2};
    double(*pairs)[3] = x + 3;
    scatter(PARTICLE_PAIRS, (double *)pairs);
    scatter(PARTICLE_PAIRS, (double *)(pairs + PARTICLE_PAIRS));
    for (int i = 3; i < COUNT; i++) {
        before[i] = 1;
        after[i] = i < 3 + PARTICLE_PAIRS ? 1 : -1;
    }
    const axiscm_problem first = {.outline = {top_hat, 6},
                                  .particles = {.x = (double *)x, .charge = before, .count = COUNT},
                                  .mode_count = 9,
                                  .order = 6,
                                  .size = 0.15,
                                  .method = AXISCM_POTENTIAL_METHOD,
                                  .reusable = 1};
    axiscm_problem second = first;
    second.particles.charge = after;
    return solve_twice(arena, &first, &second);
}

static void print_probes(const axiscm_field *field) {
    char line[200];
    while (fgets(line, sizeof line, stdin)) {
        double x[3], u[3];
        char *rest = line;
        for (int c = 0; c < 3; c++)
            x[c] = strtod(rest, &rest);
        if (axiscm_eval_points(field, 1, x, u, NULL) != 0)
            give_up("a probe has no field");
        printf("value %.12g %.12g %.12g\n", u[0], u[1], u[2]);
    }
}

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        axiscm_field *(*run)(axiscm_arena *arena);
    } tasks[] = {{"evaluate", evaluate},           {"evaluate_potentials", evaluate_potentials},
                 {"evaluate_arcs", evaluate_arcs}, {"source", new_source},
                 {"potential", new_potential},     {"particles", new_particles}};
    for (size_t i = 0; argc == 2 && i < sizeof tasks / sizeof *tasks; i++)
        if (strcmp(argv[1], tasks[i].name) == 0) {
            void *memory = allocate(MEMORY);
            axiscm_arena arena = axiscm_arena_make(memory, MEMORY);
            print_probes(tasks[i].run(&arena));
            free(memory);
            return 0;
        }
    fputs("usage: loop TASK < probes\n", stderr);
    return 2;
}
