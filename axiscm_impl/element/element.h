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
    int outer; /* vertex and edge functions */
    double
        *recurrence; /* three Jacobi coefficients a step: of edge 01 or 02, edge 12, the interior */
} axm_basis;

AXM_SHARED axiscm_status axm_basis_make(axiscm_arena *arena, int order, axm_basis *basis);
AXM_SHARED void axm_basis_values(const axm_basis *basis, const double lambda[3], double *phi);

/* jets[3][count]: the values, then the two derivatives. */
AXM_SHARED void axm_basis_jets(const axm_basis *basis, const double lambda[3], double *jets);

/* The order + 1 functions that live on an edge, at the fraction t of its length: ends first. */
AXM_SHARED void axm_basis_trace(const axm_basis *basis, double t, double *phi);

/* With lambda = (1 - t, t (1 - s), t s), each function is a(t) b(s). Those with one b are a family,
 * and there are order + 2 families. This lists the functions family by family, and where each
 * family starts in that list. */
AXM_SHARED void axm_basis_families(const axm_basis *basis, int *first, int *function_at);

/* a, a' and a / t of each function in that list, `stride` apart. */
AXM_SHARED void axm_basis_radial(const axm_basis *basis, double t, int stride, double *a);

/* b[3][family]: the values, the slopes, and scratch. */
AXM_SHARED void axm_basis_angular(const axm_basis *basis, double s, double *b);

/* A tensor Gauss rule on the triangle collapsed onto vertex 0, or on a band of it. The points come
 * ray by ray, and outward along each. */
typedef struct axm_rule {
    double *lambda; /* [points][3] */
    double *weight; /* they sum to 1/2 over the triangle */
    double *radial; /* [3][t][function] see axm_basis_radial */
} axm_rule;

/* Four bands suit exponents from 1/2 up. */
enum { AXM_CORNER_BANDS = 4, AXM_MOST_BANDS = 12 };

/* The share of the way from vertex 0 at which a band ends. */
static inline double axm_band_radius(int band) {
    return ldexp(1, -2 * band);
}

typedef struct axm_element {
    axm_basis basis;
    int across;  /* the number of rays, of points on each, and of families */
    int points;  /* of each rule */
    double *ray; /* the s of each */
    int *first_of_family, *function_at, *place_of; /* the last two are each other's inverse */
    double *angular;                               /* [b, b, -s b', (1 - s) b'][ray][family] */
    double *angular_pairs; /* [b b, b b', b' b, b' b'][ray][two families, packed] */
    axm_rule whole;
    int band_count;
    axm_rule bands[AXM_MOST_BANDS]; /* together, for an integrand singular at vertex 0 */
    axm_gauss line;                 /* for integrals along a segment */
} axm_element;

AXM_SHARED axiscm_status axm_element_make(axiscm_arena *arena, int order, int band_count,
                                          axm_element *element);

/* ---- Sums over a rule (sums.c). Jets are [plane][point][width], and their three planes are the
 * values and the two derivatives. */

static inline size_t axm_sum_room(const axm_element *element, int width) {
    return axm_at(3 * element->points + element->basis.count, width);
}

/* The first 1 or 3 planes of the functions with coefficients[basis][width]. */
AXM_SHARED void axm_rule_evaluate(const axm_element *element, const axm_rule *rule, int planes,
                                  int width, const double *coefficients, double *jets,
                                  double *work);

/* Its transpose: adds to moments[basis][width] the sums of `jets` times each function's. They hold
 * only the planes from `first` to before `last`. */
AXM_SHARED void axm_rule_test(const axm_element *element, const axm_rule *rule, int first, int last,
                              int width, const double *jets, double *moments, double *work);

/* At each point, a few combinations of a function's value and derivatives. */
typedef struct axm_operator {
    int components;
    int first, last;       /* the planes that it uses: 0 to 1, 1 to 3, or 0 to 3 */
    const double *factors; /* [point][component][3] */
} axm_operator;

/* Adds the sums of the products of each two functions' images to gram[basis][basis], in an order of
 * its own. axm_pack_gram turns that into a packed matrix. */
AXM_SHARED void axm_add_gram(const axm_element *element, const axm_rule *rule,
                             const axm_operator *op, double *gram, double *work);
AXM_SHARED size_t axm_gram_room(const axm_element *element, int planes);
AXM_SHARED void axm_pack_gram(const axm_element *element, const double *gram, double *packed);

/* ---- Fitting (projection.c) */

/* The basis's mass matrix by some rules together, and minus its inverse. Both are square. */
typedef struct axm_mass {
    double *matrix, *minus_inverse;
} axm_mass;

/* In scratch. */
AXM_SHARED axiscm_status axm_mass_make(axiscm_arena *arena, const axm_element *element,
                                       const axm_rule *rules, int count, axm_mass *mass);

/* Fits the trace on an edge to values[2 + line.count][width], given at its ends and then at the
 * points of `line`, so that its slope is the nearest in the mean. The values are spoilt. Row j of
 * the edge's functions goes to rows[j stride], and is added there. */
AXM_SHARED void axm_fit_trace(const axm_element *element, int width, double *values, double *rows,
                              int stride);

#endif
