/* What the tests of devices share. With SHOW_ERRORS in the environment they print every error. */
#ifndef TESTS_DEVICES_H
#define TESTS_DEVICES_H

/* The time goes to the library. Optimising these files would cost more of it than they take to run.
 */
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("O0")
#endif

#include "tests/support/check.h"
#include "tests/support/fields.h"

#include <stdlib.h>

#define XYZ(...) ((const double[3]){__VA_ARGS__})
#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))
#define PAIRS(...)                                                                                 \
    ((axiscm_polygon){(const double[]){__VA_ARGS__},                                               \
                      (int)(sizeof((const double[]){__VA_ARGS__}) / (2 * sizeof(double)))})

static inline int check_error(double error, double bound, const char *file, int line,
                              const char *text) {
    if (getenv("SHOW_ERRORS"))
        printf("%s:%d: %.1e of %.0e: %s\n", file, line, fabs(error), bound, text);
    return check_within(error, 0, bound, file, line, text);
}

#define CHECK_ERROR(error, bound) check_error(error, bound, __FILE__, __LINE__, #error)
#define CHECK_RELATIVE(value, wanted, bound)                                                       \
    check_error((value) / (wanted)-1, bound, __FILE__, __LINE__, "the relative error of " #value)

static inline axiscm_field *solved_as(axiscm_problem problem) {
    return solved(&problem);
}

/* Declares the field of a problem file's text, and ends the test if there is none. */
#define SOLVE(name, ...)                                                                           \
    axiscm_field *name = solved_as(pose(__VA_ARGS__));                                             \
    REQUIRE(name)

static inline const axiscm_report *report_of(const axiscm_field *field) {
    return axiscm_field_report(field);
}

static inline double dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double component_at(const axiscm_field *field, const double x[3], int i) {
    double u[3];
    field_at(x, u, field);
    return u[i];
}

static inline double intensity_of(const axiscm_field *field, int edge, double theta) {
    double k;
    return axiscm_eval_intensity(field, edge, theta, &k) == AXISCM_OK ? k : NAN;
}

static inline axiscm_peak conductor_peak(const axiscm_field *field, int conductor) {
    axiscm_peak peak;
    const bool found = axiscm_conductor_peak(field, conductor, &peak) == AXISCM_OK;
    return found ? peak : (axiscm_peak){NAN, NAN, NAN, NAN, -2};
}

static inline axiscm_peak material_peak(const axiscm_field *field, int material) {
    axiscm_peak peak;
    const bool found = axiscm_material_peak(field, material, &peak) == AXISCM_OK;
    return found ? peak : (axiscm_peak){NAN, NAN, NAN, NAN, -2};
}

/* The report's conductor of an electrode, and its edge at a point. Each ends the program if there
 * is none. */
static inline int conductor_of(const axiscm_field *field, int electrode) {
    for (int i = 0; i < report_of(field)->conductor_count; i++)
        if (report_of(field)->conductors[i].electrode == electrode)
            return i;
    printf("no conductor has electrode %d\n", electrode);
    exit(1);
}

static inline int edge_at(const axiscm_field *field, double r, double z) {
    for (int i = 0; i < report_of(field)->edge_count; i++)
        if (hypot(report_of(field)->edges[i].r - r, report_of(field)->edges[i].z - z) < 1e-9)
            return i;
    printf("there is no edge at r = %g, z = %g\n", r, z);
    exit(1);
}

static inline const axiscm_conductor *driven_by(const axiscm_field *field, int electrode) {
    return &report_of(field)->conductors[conductor_of(field, electrode)];
}

/* Between the conductors of two electrodes. */
static inline double capacitance_of(const axiscm_field *field, int one, int other) {
    const axiscm_report *report = report_of(field);
    return report->capacitance[conductor_of(field, one) * report->conductor_count +
                               conductor_of(field, other)];
}

/* Points about (0, 0, centre), at distances from `near` to `far` in geometric steps. They leave the
 * axis upward and spiral down to the polar angle `widest`. */
typedef struct shell {
    double centre, near, far, widest;
} shell;

enum { SHELL_POINTS = 120 };

static inline void shell_point(shell in, int i, double x[3]) {
    const double distance = in.near * pow(in.far / in.near, (i % 8) / 7.0);
    const double polar = in.widest * i / (SHELL_POINTS - 1);
    x[0] = distance * sin(polar) * cos(i);
    x[1] = distance * sin(polar) * sin(i);
    x[2] = in.centre + distance * cos(polar);
}

/* The largest error there, as the tolerance measures it. */
static inline double error_in(const axiscm_field *field, shell in, truth *u, const void *user) {
    double worst = 0, x[3], wanted[3];
    for (int i = 0; i < SHELL_POINTS; i++) {
        shell_point(in, i, x);
        u(x, wanted, user);
        worst = larger(worst, error_at(field, x, wanted));
    }
    return worst;
}

/* ---- Fields of point sources, which add to u */

/* That of the potential q / distance. */
static inline void add_pole(double q, const double at[3], const double x[3], double u[3]) {
    const double distance = distance_between(x, at);
    for (int i = 0; i < 3; i++)
        u[i] += q * (x[i] - at[i]) / pow(distance, 3);
}

/* That of the potential factor p . n / distance^2, about (0, 0, z). */
static inline void add_dipole(double factor, const double p[3], double z, const double x[3],
                              double u[3]) {
    const double d[3] = {x[0], x[1], x[2] - z}, square = dot(d, d);
    for (int i = 0; i < 3; i++)
        u[i] += factor * (3 * dot(p, d) * d[i] / square - p[i]) / pow(square, 1.5);
}

/* Around a ball at the origin in a uniform field. For the radius a, `factor` is a^3 if the field is
 * normal to it, and -a^3 / 2 if it is tangential (Jackson, Classical Electrodynamics, 2.5). */
typedef struct polarised_ball {
    double applied[3], factor;
} polarised_ball;

static inline void around_polarised_ball(const double x[3], double u[3], const void *user) {
    const polarised_ball *ball = user;
    memcpy(u, ball->applied, sizeof ball->applied);
    add_dipole(ball->factor, ball->applied, 0, x, u);
}

/* ---- A ball of radius 1 at the potential 1, whose centre is `height` above a grounded plane z =
 * 0. Each image in the plane has another in the ball (Smythe, Static and Dynamic
 * Electricity, 5.08). */

enum { IMAGES = 60 };

typedef struct images {
    double q[IMAGES], z[IMAGES]; /* those in the ball, as for add_pole */
} images;

static inline images ball_images(double height) {
    images made = {{1}, {height}};
    for (int n = 1; n < IMAGES; n++) {
        made.q[n] = made.q[n - 1] / (height + made.z[n - 1]);
        made.z[n] = height - 1 / (height + made.z[n - 1]);
    }
    return made;
}

#endif
