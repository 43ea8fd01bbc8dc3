/* Fields in closed form. Dual numbers carry their derivatives, and so give their sources. */
#ifndef TESTS_MANUFACTURED_H
#define TESTS_MANUFACTURED_H

#include "fields.h"

/* A value and its Cartesian gradient. */
typedef struct dual {
    double value, d[3];
} dual;

/* p a + q b */
static inline dual blend(double p, dual a, double q, dual b) {
    return (dual){p * a.value + q * b.value,
                  {p * a.d[0] + q * b.d[0], p * a.d[1] + q * b.d[1], p * a.d[2] + q * b.d[2]}};
}

/* F(a), from F and F' there. */
static inline dual chain(dual a, double value, double slope) {
    return (dual){value, {slope * a.d[0], slope * a.d[1], slope * a.d[2]}};
}

/* p a + q */
static inline dual affine(double p, dual a, double q) {
    return chain(a, p * a.value + q, p);
}

static inline dual plus(dual a, dual b) {
    return blend(1, a, 1, b);
}

static inline dual minus(dual a, dual b) {
    return blend(1, a, -1, b);
}

static inline dual times(dual a, dual b) {
    dual product = blend(b.value, a, a.value, b);
    product.value = a.value * b.value;
    return product;
}

/* The coordinates at a point, as dual numbers. */
void coordinates(const double point[3], dual x[3]);

typedef enum body {
    CYLINDER,    /* r < 1, 0 < z < 1 */
    FRUSTUM,     /* r < 1 + z / 2, 0 < z < 1 */
    TOP_HAT_BODY /* the field is infinite at the edge, like distance^(-1/3) */
} body;

/* A field with a curl and a divergence that meets its kind's condition on the body's walls. In
 * the convex bodies, and without growth, it is a polynomial of degree 5 + last_mode. */
typedef struct manufactured {
    axiscm_kind kind;
    body shape;
    int first_mode, last_mode;
    double growth; /* the field has the factor exp(growth z) */
    double turn;   /* and is rotated about the axis by this angle */
} manufactured;

/* The problem whose solution it is, with sources by mode, which cost least. It points to `m`. */
axiscm_problem problem_of(manufactured *m);

void manufactured_duals(const manufactured *m, const double point[3], dual u[3]);
void manufactured_field(const double x[3], double u[3], const void *m);
double manufactured_div(const double x[3], void *m);
void manufactured_curl(const double x[3], double f[3], void *m);
void manufactured_div_mode(int k, double r, double z, double g[2], void *m);
void manufactured_curl_mode(int k, double r, double z, double f[6], void *m);

#endif
