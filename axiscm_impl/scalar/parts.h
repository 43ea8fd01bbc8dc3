/* The scalar problems, called parts, and the steps that solve them.
 *
 *     part     unknown   form                                 held on
 *     k >= 0   V         (m grad_k V, grad_k v)               normal walls, and for k > 0 the axis
 *     stream   A         (curl A e_theta / m, curl v e_theta) tangential walls and the axis
 *     swirl    h         the same without m                   normal walls, the axis, the horizon
 *
 * The rows of A and h hold them times axm_stream_weight, which is r away from the axis.
 * A vector is [row][column]: a column for each channel's V, then if need be those of A and of h.
 * Every solve corrects such a vector by its residual, so the same steps lift the held values and
 * mend the rounding of an earlier solve. */
#ifndef AXM_PARTS_H
#define AXM_PARTS_H

#include "../assembly/assembly.h"
#include "scalar.h"
#include "tuning.h"

enum { AXM_SWIRL_PART = -2, AXM_STREAM_PART = -1 };

/* ---- Walls (walls.c) */

/* A row is free, held at given values, or moves with a terminal, which has a number from 0. */
enum { AXM_FREE_ROW = -2, AXM_HELD_ROW = -1 };

/* What holds one kind of part. A terminal is a wall on which V, or r A, is one constant: its level.
 * Its flow is the charge on it, or the current in it. */
typedef struct axm_holding {
    int *of_row; /* [the skeleton's rows] */
    double unit; /* the coefficient that a level of 1 gives the vertices */
    int terminal_count;
    int has_conductors; /* the terminals are these; otherwise all have the flow 0 */
    int is_pinned;      /* nothing holds it but one vertex, which must bear no load */
    double *matrix;     /* [terminal][terminal] flow over level */
} axm_holding;

typedef struct axm_walls {
    axm_holding swirl, stream, mean, modes; /* the last two: V in mode 0, and in the others */
} axm_walls;

AXM_SHARED axiscm_status axm_walls_make(axiscm_arena *arena, const axm_space *space, int circulates,
                                        axm_walls *walls);

static inline const axm_holding *axm_holding_of(const axm_walls *walls, int part) {
    if (part < 0)
        return part == AXM_SWIRL_PART ? &walls->swirl : &walls->stream;
    return part == 0 ? &walls->mean : &walls->modes;
}

/* ---- The horizon (horizon.c). All that lies beyond it is one more clique of the matrix. */

typedef struct axm_horizon {
    int count, *rows; /* of its trace; the first is where it meets the plane, if there is one */
    double *spectra;  /* [stream, then each mode][degree][row] the rows' shares of each degree */
} axm_horizon;

AXM_SHARED axiscm_status axm_horizon_make(axiscm_arena *arena, const axm_space *space, int modes,
                                          axm_horizon *horizon);

/* ---- The system (system.c) */

typedef struct axm_parts {
    axm_space space;
    int modes, channels, columns;
    axm_walls walls;
    axm_horizon horizon;
    int iterative, max_iterations;

    /* The parts that are solved, in rising order. This rank has those from `first` to before
     * `last`. */
    int *list, count, first, last;
    axm_pattern pattern;
    axm_analysis *analysis;
    axm_sparse_sizes sizes;
    size_t *first_condensed; /* [cliques + 1] */
    int places;              /* parts take turns in this many condensed matrices and factors */
    double *condensed, *factors;
    int is_factored; /* for good, as each part has a place of its own */
} axm_parts;

/* A solution's vector has one more row for each vertex: what rounding has taken from its value.
 * Across a tiny or thin cell the potential can differ by no more than that. */
static inline size_t axm_low_digits(const axm_parts *parts, int vertex) {
    return axm_at(parts->space.row_count + vertex, parts->columns);
}

/* The cells, and then the horizon. */
static inline int axm_part_clique_count(const axm_parts *parts) {
    return parts->space.mesh.triangle_count + (parts->horizon.count > 0);
}

/* Where part `index` of the list has its factor and its condensed matrices. */
static inline size_t axm_place_of(const axm_parts *parts, int index) {
    return (size_t)((index - parts->first) % parts->places);
}

static inline double *axm_condensed_part(const axm_parts *parts, int index) {
    return parts->condensed +
           axm_place_of(parts, index) * parts->first_condensed[axm_part_clique_count(parts)];
}

static inline int axm_largest_clique(const axm_parts *parts) {
    return axm_imax(axm_most_rows(&parts->space), parts->horizon.count);
}

/* The factor on a part's form in a material. */
static inline double axm_part_factor(int part, double constant) {
    return part >= 0 ? constant : part == AXM_STREAM_PART ? 1 / constant : 1;
}

static inline int axm_first_column(const axm_parts *parts, int part) {
    return part < 0 ? parts->channels - 1 - part : axm_first_channel(part);
}

static inline int axm_part_of_column(const axm_parts *parts, int column) {
    return column < parts->channels ? axm_mode_of(column) : parts->channels - 1 - column;
}

static inline int axm_column_count(int part) {
    return part > 0 ? 2 : 1;
}

/* The term in a singular row. The corners' lists follow each other. */
static inline const axm_term *axm_term_of(const axm_space *space, int row) {
    AXM_ASSERT(row >= space->singular_row && row < space->singular_row + space->complement.count);
    return &space->complement.corners[0].terms[row - space->singular_row];
}

/* Whether a part has a singular function. */
static inline int axm_part_has_term(int part, const axm_term *term) {
    if (term->is_stream)
        return part == AXM_STREAM_PART;
    return part >= 0 && (term->mode == AXM_EVERY_MODE || term->mode == part);
}

/* A clique's matrix lists its skeleton first: the outer functions, then the singular ones. */
typedef struct axm_clique {
    const axm_basis *basis;
    const int *rows;
    int singular, outer, size; /* `outer` counts all of the skeleton */
} axm_clique;

static inline axm_clique axm_clique_of(const axm_parts *parts, int number) {
    const axm_space *space = &parts->space;
    axm_clique clique = {&space->element.basis, parts->horizon.rows, 0, parts->horizon.count,
                         parts->horizon.count};
    if (number < space->mesh.triangle_count) {
        clique.basis = &axm_element_of(space, number)->basis;
        clique.rows = space->rows + space->first_row[number];
        clique.singular = axm_singular_count(space, number);
        clique.outer = clique.basis->outer + clique.singular;
        clique.size = clique.basis->count + clique.singular;
    }
    return clique;
}

/* The row of function i of that order. */
static inline int axm_row_of(const axm_clique *clique, int i) {
    const axm_basis *basis = clique->basis;
    if (i < basis->outer)
        return clique->rows[i];
    return clique->rows[i < basis->outer + clique->singular ? basis->count + i - basis->outer
                                                            : i - clique->singular];
}

/* The levels and flows of one holding's terminals. */
typedef struct axm_terminals {
    double *level, *flow;
    double *wanted; /* the flow */
    double *floats; /* 1 where that is given and not the level, else 0 */
    double *work;
} axm_terminals;

/* Makes the pattern and the room for the listed parts, with a place for each if they are to `keep`.
 */
AXM_SHARED axiscm_status axm_parts_open(axm_call *call, int keep, axm_parts *parts);

/* Replaces this rank's columns of a residual by their corrections, and brings the terminals of the
 * stream function and of mode 0 up to date. The first call factors, and finds their matrices. */
AXM_SHARED axiscm_status axm_correct_parts(axm_call *call, axm_parts *parts,
                                           axm_terminals terminals[2], double *residual);

/* ---- One cell's matrices (forms.c, matrices.c). All is scratch. */

/* (grad, grad), (1 / r, 1 / r) and (curl, curl), each without its material. */
typedef enum axm_form_kind { AXM_STIFFNESS_FORM, AXM_MASS_FORM, AXM_CURL_FORM } axm_form_kind;
enum { AXM_FORM_KINDS = 3 };

/* That of the quadrature's cell, packed in the order of its clique. `work` has axm_form_room
 * doubles. */
AXM_SHARED void axm_cell_form(const axm_laplace *laplace, axm_quadrature *quadrature,
                              axm_form_kind form, double *work, double *packed);
AXM_SHARED size_t axm_form_room(const axm_space *space);

typedef struct axm_forms {
    const axm_space *space;
    double damping; /* of the higher terms */
    double idle;    /* a term that can mend less than this is not needed */
    axm_laplace laplace;
    axm_quadrature *quadratures;
    double *work; /* for each worker */
    size_t work_size;
    int uses[AXM_FORM_KINDS];
    double *kept;
    size_t *first_kept;
    unsigned char *is_kept; /* [cell][form] */
} axm_forms;

AXM_SHARED axiscm_status axm_forms_make(axm_call *call, const axm_parts *parts, axm_forms *forms);

/* A part's matrix on a cell, with the interior eliminated as by axm_condense. */
AXM_SHARED void axm_condense_part(const axm_forms *forms, int worker, int triangle, int part,
                                  double *condensed);

/* ---- One factored part (substitute.c) */

typedef struct axm_part {
    const axm_parts *parts;
    int part;
    const axm_holding *holding;
    const unsigned char *is_free; /* [the skeleton's rows] */
    const double *condensed, *factor;
    double *sparse_work;
    double *x;      /* [the skeleton's rows][as many columns as are solved at once] */
    double *levels; /* for those, the terminals' levels and flows */
} axm_part;

AXM_SHARED axiscm_status axm_find_terminal_matrix(const axm_part *part);

/* The three steps of a solve, in place on the residual. The first and the last take each cell once
 * for the listed parts from `first` to before `last`. terminals is NULL if the holding has none. */
AXM_SHARED void axm_eliminate_interiors(const axm_parts *parts, int first, int last, double *local,
                                        double *residual);
AXM_SHARED void axm_recover_interiors(const axm_parts *parts, int first, int last, double *local,
                                      double *residual);
AXM_SHARED axiscm_status axm_solve_part(const axm_part *part, axm_terminals *terminals,
                                        double *residual);

/* The horizon's packed matrix, its share of a residual, and the field beyond it. (horizon.c) */
AXM_SHARED void axm_horizon_matrix(const axm_parts *parts, int part, double *packed);
AXM_SHARED void axm_add_horizon_residual(const axm_parts *parts, const double applied[3],
                                         const double *vector, double *residual);
AXM_SHARED void axm_store_far(const axm_parts *parts, const double applied[3], const double *vector,
                              double base, double *far_series);

/* ---- Loads and fields */

/* Puts the electrodes' profiles on the held rows of a vector. (walls.c) */
AXM_SHARED axiscm_status axm_lift_profiles(axm_call *call, const axm_parts *parts, int angles,
                                           double *vector);

/* What A e_theta, or h e_theta, is made of at a point, if its row's function is phi:
 *
 *           A = over phi
 *      curl_z = over d_r phi + z_by_value phi
 *     -curl_r = over d_z phi + r_by_value phi */
typedef struct axm_curl_factors {
    double over, z_by_value, r_by_value;
} axm_curl_factors;

static inline axm_curl_factors axm_curl_factors_at(const axm_quadrature *quadrature,
                                                   const axm_weight *weight, int q) {
    const double r = quadrature->rz[axm_at(q, 2)], *w = weight->lift;
    const double(*gradient)[2] = axm_metric_at(quadrature, q)->gradient;
    axm_curl_factors factors = {1 / r, 0, 0};
    if (!weight->is_r) {
        const double over = factors.over =
            1 / axm_weight_at(weight, quadrature->rule->lambda + axm_at(q, 3), r);
        factors.z_by_value =
            over *
            (1 / r - over * (1 + gradient[0][0] * (w[1] - w[0]) + gradient[1][0] * (w[2] - w[0])));
        factors.r_by_value =
            -over * over * (gradient[0][1] * (w[1] - w[0]) + gradient[1][1] * (w[2] - w[0]));
    }
    return factors;
}

/* jets[3][point][column] of a solution, whose rows are the quadrature's `local`: V and its slopes
 * in r and z; or A, curl_z and -curl_r. (load.c) */
AXM_SHARED void axm_potential_jets(const axm_parts *parts, const double *vector,
                                   axm_quadrature *quadrature);

/* residual = the loads less the forms of `vector`. Where nothing holds a part, the mean of its
 * source is left out, as least squares would leave it. The first call on the data finds the means
 * of g and f_theta. (load.c) */
AXM_SHARED axiscm_status axm_find_residual(axm_call *call, const axm_parts *parts, axm_data *data,
                                           const double *vector, double means[2], double *residual);

/* Refuses samples of a curl that have a divergence. work is as large as a vector. (load.c) */
AXM_SHARED axiscm_status axm_check_curl_samples(axm_call *call, const axm_parts *parts,
                                                axm_data *data, double *work);

/* The integrals of m h + remanence and of m / (2 pi r) over the meridian: the flux of the swirl,
 * and that of a unit current along the axis. (project.c) */
AXM_SHARED axiscm_status axm_swirl_fluxes(axm_call *call, const axm_parts *parts,
                                          const axm_data *data, const double *vector,
                                          double fluxes[2]);

typedef struct axm_potentials {
    const double *vector;
    double base;          /* to be added to channel 0 of V */
    double axial_current; /* which adds to the swirl */
} axm_potentials;

/* Stores their field. (project.c) */
AXM_SHARED axiscm_status axm_store_potentials(axm_call *call, const axm_parts *parts,
                                              const axm_data *data,
                                              const axm_potentials *potentials, axm_values *values);

/* Fills in the intensities of values that have their field. (intensity.c) */
AXM_SHARED axiscm_status axm_store_intensities(axm_call *call, const axm_store *store,
                                               axm_values *values);

/* By how much a corner's intensity is less sure than the field next to it. (intensity.c) */
AXM_SHARED double axm_intensity_doubt(const int *profile_of_side, const axm_corner *corner);

/* Which terms the problem needs in these modes. (parts.c) */
AXM_SHARED axm_term_choice axm_choose_terms(const axiscm_problem *problem,
                                            const axm_geometry *geometry, int modes);

#endif
