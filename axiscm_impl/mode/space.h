/* The discrete space: continuous elements on a mesh, plus the singular functions; and the
 * operators div_k and curl_k on one of its cells.
 *
 * A real field is a sum of channels. Channel 0 is mode 0, and channels 2k - 1 and 2k are mode k:
 *
 *     u_r, u_z, g, f_theta  go with  t = 1 / sqrt(2 pi),   cos(k theta) / sqrt(pi),  sin / sqrt(pi)
 *     u_theta, f_r, f_z     go with  s = 1 / sqrt(2 pi),  -sin(k theta) / sqrt(pi),  cos / sqrt(pi)
 *
 * These are orthonormal, t' = k s and s' = -k t. So with v for u_theta's coefficient, every channel
 * has the real operators
 *
 *     div    = d_r u_r + (u_r - k v) / r + d_z u_z      curl_r = k u_z / r - d_z v
 *     curl_z = d_r v + (v - k u_r) / r                  curl_theta = d_z u_r - d_r u_z
 *
 * A vector of the space is [row][channel][3]: the coefficients (u_r, v, u_z) of each scalar basis
 * function. A singular function's row holds its one coefficient in the first of the three. */
#ifndef AXM_SPACE_H
#define AXM_SPACE_H

#include "../base/dense.h"
#include "../base/loop.h"
#include "../element/element.h"
#include "../singular/singular.h"

#define AXM_SQRT_PI 1.77245385090551602730
#define AXM_SQRT_2PI 2.50662827463100050242
#define AXM_SQRT_HALF 0.70710678118654752440

static inline int axm_mode_of(int channel) {
    return (channel + 1) / 2;
}

static inline int axm_first_channel(int mode) {
    return mode > 0 ? 2 * mode - 1 : 0;
}

/* The channels' functions at one angle, for one mode after another. */
typedef struct axm_harmonic {
    double cosine, sine; /* of theta */
    double c, s;         /* of k theta, over sqrt(pi) */
} axm_harmonic;

static inline axm_harmonic axm_harmonic_start(double cosine, double sine) {
    const axm_harmonic h = {cosine, sine, 1 / AXM_SQRT_PI, 0};
    return h;
}

static inline void axm_harmonic_next(axm_harmonic *h) {
    const double c = h->c;
    h->c = c * h->cosine - h->s * h->sine;
    h->s = h->s * h->cosine + c * h->sine;
}

static inline void axm_centroid(const axm_mesh *mesh, int triangle, double rz[2]) {
    const int *v = mesh->vertex + axm_at(triangle, 3);
    for (int i = 0; i < 2; i++)
        rz[i] = (mesh->rz[2 * v[0] + i] + mesh->rz[2 * v[1] + i] + mesh->rz[2 * v[2] + i]) / 3;
}

/* The ends of the edge opposite vertex `slot` % 3 of triangle `slot` / 3, anticlockwise. */
static inline const double *axm_edge_end(const axm_mesh *mesh, int slot, int end) {
    return mesh->rz + axm_at(mesh->vertex[slot - slot % 3 + (slot + 1 + end) % 3], 2);
}

static inline double axm_edge_length(const axm_mesh *mesh, int slot) {
    const double *a = axm_edge_end(mesh, slot, 0), *b = axm_edge_end(mesh, slot, 1);
    return sqrt((b[0] - a[0]) * (b[0] - a[0]) + (b[1] - a[1]) * (b[1] - a[1]));
}

static inline double axm_longest_edge(const axm_mesh *mesh, int triangle) {
    return axm_max(
        axm_edge_length(mesh, 3 * triangle),
        axm_max(axm_edge_length(mesh, 3 * triangle + 1), axm_edge_length(mesh, 3 * triangle + 2)));
}

/* An edge of the mesh on a wall or on the axis. */
typedef struct axm_wall_edge {
    int side;
    int vertex[2]; /* in the basis's direction */
    int first_row; /* of its order - 1 edge functions */
} axm_wall_edge;

/* Rows come in this order: vertices, edges, singular functions, interiors. */
typedef struct axm_space {
    const axm_domain *domain;
    axm_mesh mesh;
    axm_element element;
    int singular_row, interior_row, row_count;
    int *first_row, *rows; /* a cell's: those of the basis, then its singular functions */
    int *first_rule;       /* how many quadrature rules the cells before it have */
    int most_singular;     /* in one cell */
    axm_wall_edge *wall_edges;
    int wall_edge_count;
    int *sides_at; /* [vertex][2] the sides that arrive and leave there, or -1 */
} axm_space;

AXM_SHARED axiscm_status axm_space_make(axiscm_arena *arena, const axm_domain *domain,
                                        const axm_mesh *mesh, int order, axm_space *space);

/* The rows of an edge's trace: its ends, then its edge functions. */
static inline int axm_trace_row(const axm_wall_edge *edge, int i) {
    return i < 2 ? edge->vertex[i] : edge->first_row + i - 2;
}

/* A triangle of the mesh: x = origin + lambda_1 edge[0] + lambda_2 edge[1]. */
typedef struct axm_cell {
    const int *rows;
    int singular_count;
    const axm_cutoff *cutoffs;
    int cutoff_count;
    double origin[2], edge[2][2];
    double gradient[2][2]; /* of lambda_1 and lambda_2 */
    double jacobian;
    const axm_rule *rules; /* the whole rule, or the bands if vertex 0 has singular functions */
    int rule_count;
} axm_cell;

static inline int axm_singular_count(const axm_space *space, int triangle) {
    return space->first_row[triangle + 1] - space->first_row[triangle] - space->element.basis.count;
}

static inline int axm_most_rows(const axm_space *space) {
    return space->element.basis.count + space->most_singular;
}

AXM_SHARED void axm_cell_of(const axm_space *space, int triangle, axm_cell *cell);

/* x - from at a cell's point, without the loss of digits near `from`. */
static inline void axm_cell_offset(const axm_cell *cell, const double lambda[3],
                                   const double from[2], double d[2]) {
    for (int i = 0; i < 2; i++)
        d[i] = (cell->origin[i] - from[i]) + lambda[1] * cell->edge[0][i] +
               lambda[2] * cell->edge[1][i];
}

static inline void axm_cell_point(const axm_cell *cell, const double lambda[3], double rz[2]) {
    const double zero[2] = {0, 0};
    axm_cell_offset(cell, lambda, zero, rz);
}

static inline void axm_cell_lambda(const axm_cell *cell, double r, double z, double lambda[3]) {
    for (int i = 0; i < 2; i++)
        lambda[i + 1] = cell->gradient[i][0] * (r - cell->origin[0]) +
                        cell->gradient[i][1] * (z - cell->origin[1]);
    lambda[0] = 1 - lambda[1] - lambda[2];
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

/* u[count][3]: the channels first to first + count - 1 of a vector of `channels`, at a point. */
AXM_SHARED void axm_cell_value(const axm_space *space, const axm_cell *cell, const double lambda[3],
                               const double *vector, int channels, int first, int count, double *u);

/* Copies a cell's rows, of `width` doubles each, out of a vector; and adds them into one. */
AXM_SHARED void axm_gather_rows(const axm_space *space, int triangle, int width,
                                const double *vector, double *local);
AXM_SHARED void axm_scatter_rows(const axm_space *space, int triangle, int width,
                                 const double *local, double *vector);

/* One worker's view of one quadrature rule on one cell, with room for `capacity` channels. */
typedef struct axm_patch {
    const axm_space *space;
    axm_cell cell;
    const axm_rule *rule;
    double *rz;                   /* [point][2] */
    double *weight;               /* of dr dz */
    axm_singular_value *singular; /* [point][the cell's singular functions] */
    int channels;
    int *mode;     /* of each channel; axm_mode_of unless changed */
    double *data;  /* [point][4][channel]: g, f_r, f_theta, f_z */
    double *local; /* [the cell's rows][channel][3] */
    double *jets;  /* scratch; after axm_patch_apply, [point][3][channel][3] with u first */
} axm_patch;

/* One patch for each worker, in scratch. */
AXM_SHARED axm_patch *axm_patches_make(axiscm_arena *arena, const axm_space *space, int workers,
                                       int capacity);

/* Moves the patch to one of the rules of patch->cell. */
AXM_SHARED void axm_patch_place(axm_patch *patch, int rule);

/* load[the cell's rows][channel][3] += (g, div F) + (f, curl F) for each basis function F. Only
 * the components first to last - 1 of the data are read, and they are spoilt. */
AXM_SHARED void axm_patch_load(axm_patch *patch, int first, int last, double *load);

/* Evaluates the field u whose coefficients are patch->local, and takes (div u, curl u) away from
 * the data. */
AXM_SHARED void axm_patch_apply(axm_patch *patch);

static inline double *axm_patch_value(const axm_patch *patch, int point) {
    return patch->jets + axm_at(point, 9 * patch->channels);
}

/* load += (w, F), for the field w that stands at axm_patch_value, which is spoilt. */
AXM_SHARED void axm_patch_project(axm_patch *patch, double *load);

#endif
