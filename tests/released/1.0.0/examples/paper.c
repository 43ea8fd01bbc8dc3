/* The figures of Assous and Raichik's paper, on its top hat, and what the complement is worth.
 *
 *     make build/paper && build/paper FOLDER
 */
#define AXISCM_IMPLEMENTATION
#include "axiscm.h"
#include "plot/plot.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static unsigned char memory[160 << 20];
static axiscm_arena arena;
static const char *folder = ".";
static const double top_hat[] = {0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2};

static void require(axiscm_status status) {
    if (status != AXISCM_OK) {
        fprintf(stderr, "%s: %s\n", axiscm_status_name(status), arena.message);
        exit(1);
    }
}

/* A current along z, off the axis, that returns through the walls. It has every mode. */
static void beam(const double x[3], double f[3], void *user) {
    (void)user;
    f[2] = exp(-4 * ((x[0] - 0.8) * (x[0] - 0.8) + (x[1] - 0.4) * (x[1] - 0.4)));
}

static const axiscm_problem magnetic = {
    .kind = AXISCM_MAGNETIC, .outline = {top_hat, 6}, .source.curl = beam};

/* ---- Figures */

/* One real number of a mode's value: of S, of the basis field, or of the whole field. */
typedef struct view {
    const axiscm_mode *mode;
    enum { PRINCIPAL, BASIS, FIELD } what;
    enum { RE_R = 0, IM_THETA = 3, RE_Z = 4 } component;
    const char *title, *symbol;
} view;

static double look(double r, double z, void *user) {
    const view *v = user;
    const axiscm_mode_summary *summary = axiscm_mode_report(v->mode);
    axiscm_mode_value value;
    axiscm_status status;
    if (v->what == PRINCIPAL)
        status = axiscm_eval_principal(summary->singularities, summary->k, r, z, &value);
    else if (v->what == BASIS)
        status = axiscm_eval_basis(v->mode, 0, r, z, &value);
    else
        status = axiscm_eval_mode(v->mode, AXISCM_TOTAL, r, z, &value);
    return status == AXISCM_OK ? value.u[v->component] : NAN;
}

/* Up to six panels, which share the colour scale from -range to range. */
static void draw(const char *name, const char *title, view *views, int count, double range) {
    plot_panel panels[6];
    char path[4096];
    for (int i = 0; i < count; i++)
        panels[i] = (plot_panel){.title = views[i].title,
                                 .symbol = views[i].symbol,
                                 .scalar = look,
                                 .user = &views[i],
                                 .outline = magnetic.outline,
                                 .low = -range,
                                 .high = range,
                                 .lines = PLOT_CONTOURS};
    snprintf(path, sizeof path, "%s/%s", folder, name);
    const char *fault = plot_panels(path, title, panels, count, count > 2 ? 3 : 2);
    if (fault) {
        fprintf(stderr, "%s: %s\n", path, fault);
        exit(1);
    }
    printf("wrote %s\n", path);
}

static const axiscm_mode *solve_mode(int k, axiscm_route route) {
    const axiscm_mode_options options = {.route = route};
    axiscm_problem problem = magnetic;
    axiscm_mode *mode;
    problem.order = 4;
    require(axiscm_solve_mode(&arena, &problem, k, &options, &mode));
    return mode;
}

static void draw_bases(void) {
    const axiscm_mode *zero = solve_mode(0, AXISCM_OWN_BASIS),
                      *two = solve_mode(2, AXISCM_OWN_BASIS);
    const axiscm_mode *plus = solve_mode(1, AXISCM_OWN_BASIS);
    const axiscm_mode *minus = solve_mode(-1, AXISCM_OWN_BASIS);
    view principal[] = {{zero, PRINCIPAL, RE_R, "r component", "S"},
                        {zero, PRINCIPAL, RE_Z, "z component", "S"}};
    view even[] = {{zero, BASIS, RE_R, "k = 0, r component", "y"},
                   {zero, BASIS, IM_THETA, "k = 0, θ component", "y"},
                   {zero, BASIS, RE_Z, "k = 0, z component", "y"},
                   {two, BASIS, RE_R, "k = 2, r component", "Re y"},
                   {two, BASIS, IM_THETA, "k = 2, θ component", "Im y"},
                   {two, BASIS, RE_Z, "k = 2, z component", "Re y"}};
    view odd[] = {{plus, BASIS, RE_R, "k = 1, r component", "Re y"},
                  {plus, BASIS, IM_THETA, "k = 1, θ component", "Im y"},
                  {plus, BASIS, RE_Z, "k = 1, z component", "Re y"},
                  {minus, BASIS, RE_R, "k = -1, r component", "Re y"},
                  {minus, BASIS, IM_THETA, "k = -1, θ component", "Im y"},
                  {minus, BASIS, RE_Z, "k = -1, z component", "Re y"}};
    draw("paper_principal.png", "The magnetic principal part", principal, 2, 1.5);
    draw("paper_basis_0_2.png", "The singular basis of modes 0 and 2", even, 6, 1.5);
    draw("paper_basis_1.png", "The singular basis of modes 1 and -1", odd, 6, 1.5);
}

static void draw_routes(void) {
    view routes[] = {
        {solve_mode(3, AXISCM_OWN_BASIS), FIELD, RE_R, "with the basis of mode 3", "Re B³"},
        {solve_mode(3, AXISCM_MODE_2_BASIS), FIELD, RE_R, "with the basis of mode 2", "Re B³"}};
    draw("paper_routes.png", "The r component of mode 3, by both routes", routes, 2, 0.06);
    for (int i = 0; i < 2; i++) {
        const double *c = axiscm_mode_report(routes[i].mode)->coefficients;
        printf("C^3 = %.10f %+.10f i %s\n", c[0], c[1], routes[i].title);
    }
}

/* ---- Convergence */

/* The largest |u - reference| / max(|reference|, rms) in the bulk, on the axis, on a wall, and a
 * hundredth from the edge. Prints it after the number of unknowns or modes. */
static void print_error(axiscm_problem problem, const axiscm_field *reference) {
    static const double probes[][3] = {{0.5, 0.2, 0.5}, {-0.3, 0.4, 1.5}, {1.2, 0.9, 0.6},
                                       {0, 0, 1},       {2, 0, 0.5},      {0.993, 0, 0.993}};
    const axiscm_arena before = arena;
    axiscm_field *field;
    double worst = 0;
    require(axiscm_solve(&arena, &problem, &field));
    for (size_t p = 0; p < sizeof probes / sizeof *probes; p++) {
        double u[3], v[3];
        require(axiscm_eval(field, probes[p], u));
        require(axiscm_eval(reference, probes[p], v));
        const double scale =
            fmax(hypot(hypot(v[0], v[1]), v[2]), axiscm_field_report(reference)->rms);
        worst = fmax(worst, hypot(hypot(u[0] - v[0], u[1] - v[1]), u[2] - v[2]) / scale);
    }
    printf("  %8d  %8.1e", axiscm_field_report(field)->unknowns, worst);
    arena = before;
}

static void print_row(const char *mesh, axiscm_problem problem, const axiscm_field *reference) {
    printf("%5d  %-13s", problem.order, mesh);
    print_error(problem, reference);
    problem.no_complement = 1;
    print_error(problem, reference);
    printf("\n");
}

static void print_tables(void) {
    axiscm_problem problem = magnetic;
    axiscm_field *reference;
    problem.order = 8;
    problem.mode_count = 16;
    require(axiscm_solve(&arena, &problem, &reference));

    printf("\n%40s%20s\n", "with the complement", "without it");
    printf("order  mesh           unknowns     error  unknowns     error\n");
    problem.mode_count = 14;
    for (int halvings = 0; halvings < 4; halvings++) {
        axiscm_problem linear = problem;
        char mesh[32];
        linear.order = 1;
        linear.uniform = 1;
        linear.size = ldexp(0.4, -halvings);
        snprintf(mesh, sizeof mesh, "uniform, %g", linear.size);
        print_row(mesh, linear, reference);
    }
    for (problem.order = 2; problem.order <= 6; problem.order += 2)
        print_row("graded", problem, reference);

    printf("\nat order 6\n|k| <=  unknowns     error\n");
    problem.order = 6;
    for (int last = 0; last <= 12; last += 3) {
        problem.mode_count = last + 1;
        printf("%6d", last);
        print_error(problem, reference);
        printf("\n");
    }
}

int main(int argc, char **argv) {
    if (argc > 1)
        folder = argv[1];
    arena = axiscm_arena_make(memory, sizeof memory);
    draw_bases();
    draw_routes();
    print_tables();
    return 0;
}
