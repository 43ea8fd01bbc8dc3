/* What the solver's tests share: an arena, problems from text, and the error of a field. */
#ifndef TESTS_FIELDS_H
#define TESTS_FIELDS_H

#include "axiscm.h"

#include <stdbool.h>

#define PI 3.14159265358979323846

/* Lines of a problem file. */
#define CAN "outline 0 0  1 0  1 1  0 1\n"
#define TOP_HAT "outline 0 0  2 0  2 1  1 1  1 2  0 2\n"
#define RING_IN_CAN "outline 0 0  2 0  2 2  0 2\nhole 0.8 0.7  1.2 0.7  1.2 1.1  0.8 1.1\n"
#define ELECTRIC "field electric\n"
#define MAGNETIC "field magnetic\n"

/* For each axiscm_kind, its `field` line and a source in modes 0 and 1 that suits any outline. */
extern const char *const any_source[2];

/* The method of a posed problem that names none. It is automatic, but for a test of methods.h. */
extern axiscm_method tested_method;

/* The problem that a problem file's text describes. It lives as long as the program. */
axiscm_problem pose(const char *format, ...);

/* The arena of the next two functions. Its fields live at least as long as the test. */
axiscm_arena *shared_arena(void);

/* The field, if the status is AXISCM_OK and the method is the one asked for. Otherwise prints why
 * not, and returns NULL. */
axiscm_field *solved(const axiscm_problem *problem);

axiscm_status status_of(const axiscm_problem *problem);

/* The first BULK_PROBES points are scattered through the body. The others are on the walls, the
 * axis and the corners, and a thousandth from each corner. None is on an edge. */
enum { BULK_PROBES = 200, MOST_PROBES = 600 };

typedef struct probes {
    double x[MOST_PROBES][3];
    int count;
} probes;

void place_probes(const axiscm_field *field, probes *at);

typedef void truth(const double x[3], double u[3], const void *user);

/* The field and the potential at a point. Where axiscm gives zero and a status, these give NaN,
 * which fails any check. `field` is an axiscm_field, or NULL. */
void field_at(const double x[3], double u[3], const void *field);
double potential_at(const axiscm_field *field, const double x[3]);

/* |u_h - u| / max(|u|, rms) at a point. Here and below, the error is infinite for a field that is
 * NULL, NaN or not defined at the point. */
double error_at(const axiscm_field *field, const double x[3], const double u[3]);

/* The largest error at the field's probes, and the rms error at those in the bulk. */
double worst_error(const axiscm_field *field, truth *u, const void *user);
double mean_error(const axiscm_field *field, truth *u, const void *user);

/* The largest difference from `other` at the probes of `probed`, or at those in the bulk. */
double worst_difference(const axiscm_field *probed, const axiscm_field *other);
double bulk_difference(const axiscm_field *probed, const axiscm_field *other);

/* A hash of the bits of the field and its potential at the probes, and of its report. Two
 * broken fields could have the same bits, so it ends the program if a value is missing or NaN. */
unsigned long long digest(const axiscm_field *field);

/* The integral over [0, 1] of a polynomial of degree below 2 GAUSS_POINTS is exact. */
enum { GAUSS_POINTS = 12 };
void gauss_rule(double point[GAUSS_POINTS], double weight[GAUSS_POINTS]);

double length_of(const double u[3]);
double distance_between(const double a[3], const double b[3]);

#endif
