/* What pic.c and pic_mpi.c share: the beam pipe, and a bunch of electrons that moves through it.
 * All is in SI units. At a fifth of the speed of light, the bunch's magnetic field is left out. */
#ifndef PIC_H
#define PIC_H

#include "axiscm.h"
#include "plot/plot.h"

#include <math.h>
#include <string.h>

#define PI 3.14159265358979323846
#define CHARGE_TO_MASS (-1.75882e11)

#define PIPE 0.015  /* radius */
#define IRIS 0.007  /* radius of the hole */
#define PLATE 0.002 /* half the iris's thickness */
#define LENGTH 0.03 /* half the pipe's */

#define CHARGE (-12e-12) /* of the bunch, a uniform ball */
#define BALL 0.002       /* its first radius */
#define OFFSET 0.0035    /* its first x */
#define START (-0.02)    /* its first z */
#define SPEED 6e7

/* Potentials take a step in about two thirds of the field method's time, at equal accuracy. */
#ifndef METHOD
#define METHOD AXISCM_POTENTIAL_METHOD
#endif

enum { PARTICLES = 4000, STEPS = 40 };
#define TIME_STEP (-2 * START / SPEED / STEPS)

/* One process's particles. The velocities are half a step behind the positions. */
typedef struct bunch {
    size_t count;
    double x[PARTICLES][3], v[PARTICLES][3], e[PARTICLES][3];
    double flux[PARTICLES];         /* charge / eps0 */
    unsigned char flags[PARTICLES]; /* from the last solve: AXISCM_OUTSIDE if it struck a wall */
} bunch;

/* Takes every `ranks`-th particle. Multiples of irrationals fill the ball more evenly than chance.
 */
static void bunch_fill(bunch *b, int rank, int ranks) {
    b->count = 0;
    for (int i = rank; i < PARTICLES; i += ranks) {
        const double radius = BALL * cbrt((i + 0.5) / PARTICLES);
        const double height = 2 * fmod(0.7548776662 * i, 1) - 1, angle = 2 * PI * 0.5698402910 * i;
        const double across = radius * sqrt(1 - height * height);
        const double x[3] = {OFFSET + across * cos(angle), across * sin(angle),
                             START + radius * height};
        memcpy(b->x[b->count], x, sizeof x);
        memcpy(b->v[b->count], (double[]){0, 0, SPEED}, sizeof x);
        b->flux[b->count++] = CHARGE / PARTICLES / AXISCM_EPS0;
    }
}

/* The mesh and the modes are fixed, so that one factorisation serves every step. */
static axiscm_problem pipe_problem(bunch *b) {
    static const double outline[] = {0,    -LENGTH, PIPE, -LENGTH, PIPE, -PLATE, IRIS, -PLATE,
                                     IRIS, PLATE,   PIPE, PLATE,   PIPE, LENGTH, 0,    LENGTH};
    return (axiscm_problem){
        .outline = {outline, 8},
        .particles = {.x = b->x[0], .charge = b->flux, .count = b->count, .flags = b->flags},
        .method = METHOD,
        .order = 3,
        .size = 0.0015,
        .mode_count = 8,
        .reusable = 1};
}

/* One leapfrog step; the first kick is half as long. Particles that struck a wall are dropped. */
static void bunch_push(bunch *b, const axiscm_field *field, int step) {
    const double kick = CHARGE_TO_MASS * TIME_STEP * (step == 0 ? 0.5 : 1);
    size_t kept = 0;
    axiscm_eval_points(field, b->count, b->x[0], b->e[0], NULL);
    for (size_t p = 0; p < b->count; p++) {
        for (int i = 0; i < 3; i++) {
            b->v[kept][i] = b->v[p][i] + kick * b->e[p][i];
            b->x[kept][i] = b->x[p][i] + TIME_STEP * b->v[kept][i];
        }
        if (b->flags[p] == AXISCM_OK)
            kept++;
    }
    b->count = kept;
}

/* Sums over the particles, which can be added across processes. */
enum { SUM_COUNT, SUM_X, SUM_Y, SUM_Z, SUM_SQUARES, SUM_VX, SUMS };

static void bunch_sums(const bunch *b, double sums[SUMS]) {
    memset(sums, 0, SUMS * sizeof *sums);
    for (size_t p = 0; p < b->count; p++) {
        if (b->flags[p] != AXISCM_OK)
            continue;
        sums[SUM_COUNT]++;
        sums[SUM_VX] += b->v[p][0];
        for (int i = 0; i < 3; i++) {
            sums[SUM_X + i] += b->x[p][i];
            sums[SUM_SQUARES] += b->x[p][i] * b->x[p][i];
        }
    }
}

/* Without walls the ball stays uniform, and R'' = q Q / (4 pi eps0 m R^2). */
static double free_radius(int steps) {
    const double strength = CHARGE_TO_MASS * CHARGE / (4 * PI * AXISCM_EPS0);
    double radius = BALL, rate = 0;
    for (int step = 0; step < steps; step++) {
        rate += strength / (radius * radius) * TIME_STEP * (step == 0 ? 0.5 : 1);
        radius += rate * TIME_STEP;
    }
    return radius;
}

/* A ball of radius R has the variance 3 R^2 / 5. The walls' image charges pull the bunch aside. */
static void print_row(int step, const double sums[SUMS]) {
    const double n = sums[SUM_COUNT], x = sums[SUM_X] / n, y = sums[SUM_Y] / n, z = sums[SUM_Z] / n;
    const double radius = sqrt((sums[SUM_SQUARES] / n - x * x - y * y - z * z) * 5 / 3);
    if (step == 0)
        puts("step  particles     z (mm)     x (mm)  x' (mrad)  radius (mm)  without walls");
    printf("%4d %10.0f %10.6f %10.6f %10.6f %12.6f %14.6f\n", step, n, 1e3 * z, 1e3 * x,
           1e3 * sums[SUM_VX] / n / SPEED, 1e3 * radius, 1e3 * free_radius(step));
}

/* Returns 0 after saying why, if the picture could not be written. */
static int draw_bunch(const char *path, const axiscm_field *field, const bunch *b) {
    enum { SHOWN = 300 };
    double points[SHOWN][3];
    const size_t count = b->count < SHOWN ? b->count : SHOWN;
    for (size_t i = 0; i < count; i++)
        memcpy(points[i], b->x[i * (b->count / count)], sizeof points[i]);
    const plot_panel panel = {.title = "An off-axis bunch crosses an iris",
                              .field = field,
                              .lines = PLOT_FIELD_LINES,
                              .unit = "V/m",
                              .length_unit = "m",
                              .points = points[0],
                              .point_count = count};
    const char *failure = plot_field(path, &panel);
    if (failure)
        fprintf(stderr, "%s: %s\n", path, failure);
    return !failure;
}

#endif
