/* The reference triangle: a hierarchical basis of any order, and quadrature rules with the basis
 * tabulated on them. A point has barycentric coordinates lambda[3]; derivatives are with respect to
 * lambda[1] and lambda[2]. */
#ifndef AXM_ELEMENT_H
#define AXM_ELEMENT_H

#include "../base/base.h"

enum {
    AXM_MAX_BASIS = (AXISCM_MAX_ORDER + 1) * (AXISCM_MAX_ORDER + 2) / 2,
    AXM_MAX_GAUSS = AXISCM_MAX_ORDER + 5
};

/* Gauss-Legendre on [0, 1], exact to degree 2 count - 1. */
typedef struct axm_gauss {
    int count;
    double point[AXM_MAX_GAUSS], weight[AXM_MAX_GAUSS];
} axm_gauss;

AXM_SHARED void axm_gauss_make(int count, axm_gauss *rule);

/* The Legendre polynomials of degree below count at x, and their derivatives. */
AXM_SHARED void axm_legendre_polynomials(int count, double x, double *p, double *slope);

/* The functions come in this order: three for the vertices; order - 1 for each of the edges 01, 02
 * and 12, which run from the lower vertex to the higher; then those of the interior. */
typedef struct axm_basis {
    int order, count;
    int outer;          /* vertex and edge functions */
    double *recurrence; /* three Jacobi coefficients a step: the edges', then the interior's */
} axm_basis;

AXM_SHARED axiscm_status axm_basis_make(axiscm_arena *arena, int order, axm_basis *basis);
AXM_SHARED void axm_basis_values(const axm_basis *basis, const double lambda[3], double *phi);

/* jets[3][count]: the values, then the two derivatives. */
AXM_SHARED void axm_basis_jets(const axm_basis *basis, const double lambda[3], double *jets);

/* The order + 1 functions that live on an edge, at the fraction t of its length: ends first. */
AXM_SHARED void axm_basis_trace(const axm_basis *basis, double t, double *phi);

/* A tensor Gauss rule on the triangle collapsed onto vertex 0, or on a band of it. */
typedef struct axm_rule {
    double *lambda; /* [points][3] */
    double *weight; /* they sum to 1/2 over the triangle */
    double *jets;   /* [points][3][basis count] */
} axm_rule;

/* Four bands suit exponents from 1/2 up. */
enum { AXM_CORNER_BANDS = 4, AXM_MOST_BANDS = 12 };

/* The share of the way from vertex 0 at which a band ends. */
static inline double axm_band_radius(int band) {
    return ldexp(1, -2 * band);
}

typedef struct axm_element {
    axm_basis basis;
    int points; /* of each rule */
    axm_rule whole;
    int band_count;
    axm_rule bands[AXM_MOST_BANDS]; /* together, for an integrand singular at vertex 0 */
    axm_gauss line;                 /* for integrals along a segment */
} axm_element;

AXM_SHARED axiscm_status axm_element_make(axiscm_arena *arena, int order, int band_count,
                                          axm_element *element);

/* Minus the inverse of the basis's mass matrix by `count` rules together. `inverse` has room for
 * (basis count + points) rows, of which the last are scratch. `mass` gets the matrix itself, unless
 * it is NULL. */
AXM_SHARED void axm_invert_mass(const axm_element *element, const axm_rule *rules, int count,
                                double *inverse, double *mass);

/* Fits the trace on an edge to values[2 + line.count][width], given at its ends and then at the
 * points of `line`, so that its slope is the nearest in the mean. The values are spoilt. Row j of
 * the edge's functions goes to rows[j stride], and is added there. */
AXM_SHARED void axm_fit_trace(const axm_element *element, int width, double *values, double *rows,
                              int stride);

#endif
