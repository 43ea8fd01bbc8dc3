/* The discrete space: continuous elements on a mesh, plus singular functions.
 *
 * Each function has a row. A vector of the space is [row][channel][3]: the coefficients
 * (u_r, v, u_z) of each. A singular function's row holds its one coefficient in the first. */
#ifndef AXM_SPACE_H
#define AXM_SPACE_H

#include "../base/dense.h"
#include "../element/element.h"
#include "channels.h"
#include "domain.h"

/* An edge of the mesh on a wall or on the axis. */
typedef struct axm_wall_edge {
    int side, triangle;
    int vertex[2];        /* in the basis's direction */
    int order, first_row; /* of its order - 1 edge functions */
} axm_wall_edge;

/* The singular functions at every rule's points, and where each cell's begin. */
typedef struct axm_singular_table {
    axm_singular_value *values;
    size_t *first;
} axm_singular_table;

/* Rows come in this order: vertices, edges, singular functions, interiors. In a broken space, whose
 * functions jump between cells, each cell has rows of its own, and the singular functions follow.
 */
typedef struct axm_space {
    const axm_domain *domain;
    axm_complement complement;
    axm_mesh mesh;
    axm_element element;         /* of the highest order, which sizes all scratch */
    const unsigned char *orders; /* each cell's, or NULL if all have that one */
    axm_element *elements;       /* then [order] */
    /* An edge between two orders has the rows of the higher. Those that the lower lacks are idle,
     * and must be held at zero. [the skeleton's rows], or NULL with `orders`. */
    unsigned char *is_idle;
    int singular_row, interior_row, row_count;
    int *first_row, *rows; /* a cell's: those of the basis, then its singular functions */
    int *vertices; /* [cell][3] if the space is broken; else NULL, and they are a cell's first rows
                    */
    double *lift;  /* for potentials: at each vertex, see axm_stream_weight */
    int *first_rule; /* how many quadrature rules the cells before it have */
    double *tables;  /* for potentials, if not NULL: those of the rules; see axm_keep_potentials */
    size_t *first_table; /* each cell's */
    int most_singular;   /* in one cell */
    axm_wall_edge *wall_edges;
    int wall_edge_count;
    int *sides_at;                   /* [vertex][2] the sides that arrive and leave there, or -1 */
    const axm_singular_table *table; /* optional */
} axm_space;

AXM_SHARED axiscm_status axm_space_make(axiscm_arena *arena, const axm_domain *domain,
                                        const axm_mesh *mesh, int order, axm_space *space);

/* The second half of axm_space_make, for a space that has its domain, complement, mesh and orders.
 */
AXM_SHARED axiscm_status axm_space_number(axiscm_arena *arena, int order, int band_count,
                                          axm_space *space);

/* The broken space on the same cells as a space of AXM_POTENTIALS, with its AXM_CORNER_FIELDS. */
AXM_SHARED axiscm_status axm_space_break(axiscm_arena *arena, const axm_space *whole,
                                         axm_space *broken);

/* The rows of an edge's trace: its ends, then its edge functions. */
static inline int axm_trace_row(const axm_wall_edge *edge, int i) {
    return i < 2 ? edge->vertex[i] : edge->first_row + i - 2;
}

/* The derivatives of a cell's true points by lambda_1 and lambda_2, and the other way. */
typedef struct axm_metric {
    double edge[2][2], gradient[2][2], jacobian;
} axm_metric;

/* A triangle of the mesh: x = origin + lambda_1 edge[0] + lambda_2 edge[1]. If it has a bend, that
 * and the members that follow from it are flat. */
typedef struct axm_cell {
    int triangle;
    const axm_element *element;
    const int *vertex, *rows;
    int singular_count;
    const axm_corner *corners; /* the space's */
    const axm_cutoff *cutoffs;
    int cutoff_count;
    double origin[2], edge[2][2];
    double gradient[2][2]; /* of lambda_1 and lambda_2 */
    double jacobian;
    const axm_rule *rules; /* the whole rule, or the bands if vertex 0 has singular functions */
    int rule_count;
    const axm_bend *bend;
    int anchor; /* the bend's corner that is nearest to the origin */
    const axm_filling *filling;
} axm_cell;

static inline const axm_element *axm_element_of(const axm_space *space, int triangle) {
    return space->orders ? &space->elements[space->orders[triangle]] : &space->element;
}

static inline int axm_order_of(const axm_space *space, int triangle) {
    return axm_element_of(space, triangle)->basis.order;
}

static inline int axm_singular_count(const axm_space *space, int triangle) {
    return space->first_row[triangle + 1] - space->first_row[triangle] -
           axm_element_of(space, triangle)->basis.count;
}

static inline int axm_most_rows(const axm_space *space) {
    return space->element.basis.count + space->most_singular;
}

static inline const axm_cutoff *axm_cutoffs_of(const axm_space *space, int triangle, int *count) {
    const int is_coarse = space->complement.kind == AXM_CUT_GRADIENTS;
    const int *first =
        space->complement.first_cutoff + (is_coarse ? space->mesh.root[triangle] : triangle);
    *count = first[1] - first[0];
    return space->complement.cutoffs + first[0];
}

AXM_SHARED void axm_cell_of(const axm_space *space, int triangle, axm_cell *cell);

/* Adds to rz how far a bent cell's point is from its flat one, and gives the metric there. Either
 * may be NULL. */
AXM_SHARED void axm_cell_bend(const axm_cell *cell, const double lambda[3], double rz[2],
                              axm_metric *metric);

/* The metric at a point of any cell. */
AXM_SHARED void axm_cell_metric(const axm_cell *cell, const double lambda[3], axm_metric *metric);

/* The flat x - from at a cell's point, without the loss of digits near `from`. */
static inline void axm_flat_offset(const axm_cell *cell, const double lambda[3],
                                   const double from[2], double d[2]) {
    for (int i = 0; i < 2; i++)
        d[i] = (cell->origin[i] - from[i]) + lambda[1] * cell->edge[0][i] +
               lambda[2] * cell->edge[1][i];
}

/* The same for the true x. */
static inline void axm_cell_offset(const axm_cell *cell, const double lambda[3],
                                   const double from[2], double d[2]) {
    axm_flat_offset(cell, lambda, from, d);
    if (cell->bend)
        axm_cell_bend(cell, lambda, d, NULL);
}

/* The point at the fraction t of the way between two of the cell's vertices. */
static inline void axm_lambda_between(const axm_cell *cell, int from, int to, double t,
                                      double lambda[3]) {
    for (int i = 0; i < 3; i++)
        lambda[i] = (cell->vertex[i] == from ? 1 - t : 0) + (cell->vertex[i] == to ? t : 0);
}

static inline void axm_cell_point(const axm_cell *cell, const double lambda[3], double rz[2]) {
    const double zero[2] = {0, 0};
    axm_cell_offset(cell, lambda, zero, rz);
}

/* Of a flat point. */
static inline void axm_cell_lambda(const axm_cell *cell, double r, double z, double lambda[3]) {
    for (int i = 0; i < 2; i++)
        lambda[i + 1] = cell->gradient[i][0] * (r - cell->origin[0]) +
                        cell->gradient[i][1] * (z - cell->origin[1]);
    lambda[0] = 1 - lambda[1] - lambda[2];
}

/* A stream function or a swirl is a function of the space over this weight. It is r, so that 1 / r
 * is in the space exactly: with polynomials alone, the cancellation in its curl would lock at a
 * thin wire. But a linear lift in the cells that touch the axis makes it positive there. */
typedef struct axm_weight {
    double lift[3]; /* at the cell's vertices */
    int is_r;
} axm_weight;

static inline axm_weight axm_stream_weight(const axm_space *space, const axm_cell *cell) {
    axm_weight weight = {
        {space->lift[cell->vertex[0]], space->lift[cell->vertex[1]], space->lift[cell->vertex[2]]},
        0};
    weight.is_r = axm_is_zero(weight.lift, 3);
    return weight;
}

static inline double axm_weight_at(const axm_weight *weight, const double lambda[3], double r) {
    return r + (lambda[0] * weight->lift[0] + lambda[1] * weight->lift[1] +
                lambda[2] * weight->lift[2]);
}

/* The hat functions of the three vertices of the coarse triangle that holds a cell. */
typedef struct axm_hats {
    const int *vertex;
    const double *zero_at[3];
    double gradient[3][2];
} axm_hats;

AXM_SHARED void axm_coarse_hats(const axm_space *space, int triangle, axm_hats *hats);

static inline double axm_hat_value(const axm_hats *hats, int i, const double rz[2]) {
    return hats->gradient[i][0] * (rz[0] - hats->zero_at[i][0]) +
           hats->gradient[i][1] * (rz[1] - hats->zero_at[i][1]);
}

/* The mass matrices of each order by the whole rule, or by the bands; only those that cells have.
 * In scratch. */
AXM_SHARED const axm_mass *axm_masses_make(axiscm_arena *arena, const axm_space *space,
                                           int by_bands);

/* Copies a cell's rows, of `width` doubles each, out of a vector; and adds them into one. */
AXM_SHARED void axm_gather_rows(const axm_space *space, int triangle, int width,
                                const double *vector, double *local);
AXM_SHARED void axm_scatter_rows(const axm_space *space, int triangle, int width,
                                 const double *local, double *vector);

#endif
