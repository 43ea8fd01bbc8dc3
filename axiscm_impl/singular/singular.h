/* The singular functions of a meridian. Each is made from a harmonic function psi of a corner that
 * is homogeneous of some degree alpha and meets the conditions of both walls, and a cut-off chi
 * that is 1 at the corner and linear on each triangle.
 *
 * The field method adds S = chi grad psi, for alpha < 2. The potential method adds chi psi itself,
 * for a longer list of terms, and stores their fields.
 *
 * Vectors are (u_r, v, u_z) with u_theta = i v, which makes every mode's operators real. In mode k
 * a singular field's v is k times the one given here. */
#ifndef AXM_SINGULAR_H
#define AXM_SINGULAR_H

#include "../mesh/regions.h"

/* The Legendre function P_nu and its first three derivatives at cos(phi), for 0 <= phi < pi. The
 * angle comes as sin^2 and cos^2 of phi / 2, which keep their digits at both ends. */
AXM_SHARED void axm_legendre(double nu, double sin2, double cos2, double p[4]);

/* P_nu - 1 for nu near 0, with all its digits. */
AXM_SHARED double axm_legendre_less_one(double nu, double sin2, double cos2);

/* The two exponents or fewer below `limit` <= 2 of rho^nu P_nu^m(cos phi), m = 0 or 1, in a cone:
 * zeros on its wall (dirichlet) or zeros of the normal derivative. Returns their number. */
AXM_SHARED int axm_cone_exponents(double aperture, int m, int dirichlet, double limit,
                                  double nu[2]);

/* The angle below which two arcs are tangent. */
#define AXM_CUSP 1e-6

enum { AXM_EVERY_MODE = -1, AXM_MAX_EXPONENTS = 4, AXM_MAX_TERMS = 20 };

/* Exponents this close to a whole number are that number; and this close, nearly so. */
#define AXM_WHOLE 1e-8
#define AXM_NEARLY_WHOLE 0.05

/* The part of a corner's surroundings that one material fills, between two rays. */
typedef struct axm_wedge {
    double start, angle; /* in the corner's own angle */
    double curvature[2]; /* of the two rays, toward rising angles */
    double constant;
    double per_field[2]; /* the potential, and the stream function, over those whose field is u */
} axm_wedge;

/* One of a junction's homogeneous solutions. Its field in each wedge has two factors: a complex one
 * on zeta^alpha at an edge, or those of the harmonics about the two directions of the axis. */
typedef struct axm_harmonic {
    double exponent;
    int mode;
    double *factors; /* [wedge][2] */
    /* At an edge, those of zeta^(alpha + 1), for a potential and for a stream function; or NULL. */
    double *corrections[2];
} axm_harmonic;

enum { AXM_MAX_HARMONICS = 8 };

#define AXM_TERM_LIMIT 2.99 /* of the exponents of a potential's terms */

/* One term of a potential's expansion at a corner: see terms.c. */
typedef struct axm_term {
    double exponent;
    double factor[2]; /* complex */
    int multiple;     /* the exponent is this many times the corner's first, or 1 more than that */
    int is_raised;    /* the latter */
    int is_log;
    int is_stream; /* its field is curl(psi e_theta), in mode 0; otherwise it is grad psi */
    int mode;      /* the only one that has it, or AXM_EVERY_MODE */
    const axm_harmonic *harmonic; /* which then takes the place of `multiple`; or NULL */
    double wall_angle;            /* of the wall on which a raised logarithm is real */
} axm_term;

typedef struct axm_enrichment axm_enrichment; /* see enriched.h */

/* A feature of the mesh, with its functions in rising order of exponent. */
typedef struct axm_corner {
    double rz[2];
    double along[2]; /* where the angle starts: the side that leaves it, or the axis at a tip */
    double angle;    /* through the domain */
    double reach;    /* the radius of the cut-off */
    double size;     /* the shortest edge of the coarse mesh there */
    int sides[2];    /* that leave it and that arrive, or -1 within the domain */
    int is_tip;
    int is_sine;  /* psi vanishes where the angle starts */
    int is_mixed; /* the two walls' conditions differ */
    int is_joint; /* one wall or region's side runs through it, or into the axis, without a kink */
    int is_grazing; /* several do, and are tangent there, with cusps between them */
    int is_magnet_corner;
    double bending; /* by how much the curvature jumps at a joint; else the largest of its rays' */
    const axm_wedge *wedges; /* a junction has more than one */
    int wedge_count, is_curved;
    const axm_harmonic *harmonics; /* of a junction, a region's edge or a curved one, rising, and
                                      the whole ones too */
    int harmonic_count;
    int first, count;
    double lowest; /* of their exponents: the field has fewer derivatives than this less 1 */
    const axm_term *terms; /* the potential method's functions; or NULL, and these describe them: */
    double exponent[AXM_MAX_EXPONENTS];
    int mode[AXM_MAX_EXPONENTS];      /* a tip's function belongs to mode 0 or 1 alone */
    const axm_enrichment *enrichment; /* of the field method's functions; or NULL */
} axm_corner;

/* Whether it is an edge or a tip with an intensity. */
static inline int axm_is_unbounded(const axm_corner *corner) {
    return corner->count > 0 && corner->exponent[0] < 1;
}

/* Whether its terms make the field fall toward it, but too slowly for any length to matter. */
static inline int axm_is_all_but_flat(const axm_corner *corner) {
    return corner->terms && corner->count > 0 && corner->lowest > 1 &&
           corner->lowest < 1 + AXM_NEARLY_WHOLE;
}

/* A corner's cut-off on one coarse triangle: chi = value + slope . (x - corner). */
typedef struct axm_cutoff {
    int corner;
    double value, slope[2];
    double toward[2], angle; /* a direction into the triangle and its angle, to fix the branch */
    int wedge;               /* that holds the triangle */
} axm_cutoff;

typedef enum axm_complement_kind {
    AXM_CUT_GRADIENTS, /* chi grad psi, with cut-offs on the coarse mesh */
    AXM_POTENTIALS,    /* chi (psi - its quadratic interpolant), on two rings of cells */
    AXM_REMAINDERS,    /* the same, less psi in the cells that touch its corner */
    AXM_CORNER_FIELDS  /* the field of psi, in those cells alone */
} axm_complement_kind;

/* The singular functions of a space, and where each of them lives. */
typedef struct axm_complement {
    axm_complement_kind kind;
    axm_corner *
        corners; /* one for each feature; only those of the geometry and junctions have functions */
    int corner_count;
    int count;         /* of their functions */
    int *first_cutoff; /* [triangles + 1] */
    axm_cutoff *cutoffs;
} axm_complement;

/* Describes the corners, in the arena. With `is_plain` they get no functions. */
AXM_SHARED axiscm_status axm_find_corners(axiscm_arena *arena, const axm_geometry *geometry,
                                          const axm_mesh *coarse, const axm_region_lists *regions,
                                          const axm_materials *materials, int is_plain,
                                          axm_complement *complement);

/* Its first step: each corner's place, walls, angle and wedges. (wedges.c) */
AXM_SHARED axiscm_status axm_find_wedges_of_corners(
    axiscm_arena *arena, const axm_geometry *geometry, const axm_mesh *coarse,
    const axm_region_lists *regions, const axm_materials *materials, axm_corner *corners);

/* The harmonics of a junction with exponents below `limit`. is_held says whether the potential
 * vanishes on the wall where its angle starts, and where it ends. (junctions.c, cones.c) */
AXM_SHARED axiscm_status axm_edge_harmonics(axiscm_arena *arena, const int is_held[2], double limit,
                                            axm_corner *corner);
AXM_SHARED axiscm_status axm_cone_harmonics(axiscm_arena *arena, int is_held, double limit,
                                            axm_corner *tip);

/* Adds the corrections of an edge's harmonics. (corrections.c) */
AXM_SHARED axiscm_status axm_correct_harmonic(axiscm_arena *arena, const axm_corner *corner,
                                              const int is_held[2], axm_harmonic *harmonic);

/* The field of one wedge's two harmonics at a tip, as by axm_tip_field. (cones.c) */
AXM_SHARED void axm_cone_field(const axm_corner *tip, double nu, int m, const double factors[2],
                               const double d[2], double field[3], double (*slopes)[3]);

/* That field for nu near 1, less the uniform one that it tends to. Returns the latter: its u_z in
 * mode 0, and its u_r in mode 1. (cones.c) */
AXM_SHARED double axm_cone_rest(const axm_corner *tip, double nu, int m, const double factors[2],
                                const double d[2], double field[3]);

/* Sets a cut-off's branch and wedge from the true offset of its triangle's centroid. (curved.c) */
AXM_SHARED void axm_choose_wedge(const axm_corner *corner, const double d[2], axm_cutoff *cutoff);

/* Whether ray i is straight, and its direction. It starts wedge i, or ends the last. (curved.c) */
AXM_SHARED int axm_straight_ray(const axm_corner *corner, int i, double ray[2]);

/* map[2][6]: the offset at which a curved corner's terms are taken, as jets by d. (curved.c) */
AXM_SHARED void axm_straighten(const axm_corner *corner, const axm_cutoff *cutoff,
                               const double d[2], double map[2][6]);

/* Turns a jet by that offset into one by d. (curved.c) */
AXM_SHARED void axm_chain_jet(const double map[2][6], int second, double jet[6]);

/* Lists the cut-offs on each triangle of a coarse mesh, and sets each corner's reach. */
AXM_SHARED axiscm_status axm_find_cutoffs(axiscm_arena *arena, const axm_geometry *geometry,
                                          const axm_mesh *mesh, axm_complement *complement);

/* Which terms the potentials need. */
typedef struct axm_term_choice {
    int gradients, streams;
    int has_sources; /* in the volume or along a wall, which bring logarithms */
    int has_profiles;
    int takes_logs; /* those of regions' corners and arcs' ends, which pay only at a tight tolerance
                     */
    int omits_mild; /* the terms of a corner that is nearly smooth */
    int omits_logs; /* and the logarithm of a right angle */
} axm_term_choice;

/* Lists a corner's terms, and returns their number, at most AXM_MAX_TERMS. */
AXM_SHARED int axm_list_terms(const axm_geometry *geometry, int vertex, const axm_corner *corner,
                              axm_term_choice choice, axm_term *terms);

/* The corners of `plain` with their terms, as AXM_POTENTIALS that are not yet placed on a mesh. */
AXM_SHARED axiscm_status axm_find_terms(axiscm_arena *arena, const axm_geometry *geometry,
                                        const axm_complement *plain, axm_term_choice choice,
                                        axm_complement *complement);

/* Lists the cut-offs of AXM_POTENTIALS or AXM_CORNER_FIELDS. The mesh must have at least one layer
 * around each corner that has terms. */
AXM_SHARED axiscm_status axm_place_terms(axiscm_arena *arena, const axm_mesh *mesh,
                                         axm_complement *complement);

/* Fits the cut-off to its values chi[3] at a triangle's vertices. Returns 0 if they are all 0. */
AXM_SHARED int axm_fit_cutoff(const axm_mesh *mesh, int triangle, const axm_corner *corner,
                              const double chi[3], axm_cutoff *cutoff);

/* jets[term] = psi and its derivatives in r and z at the offset d from the corner; then, if
 * `second`, those in rr, rz and zz. All is zero at d = 0. Its field is a share of u; see per_field.
 */
AXM_SHARED void axm_term_jets(const axm_corner *corner, const axm_cutoff *cutoff, const double d[2],
                              int second, double (*jets)[6]);

/* The field that a junction's intensity multiplies, very near to it. (junctions.c) */
AXM_SHARED void axm_leading_field(const axm_corner *corner, const axm_cutoff *cutoff,
                                  const double d[2], double u[3]);

/* axm_corner_fields, for a corner with terms and d != 0. */
AXM_SHARED void axm_term_fields(const axm_corner *corner, const axm_cutoff *cutoff,
                                const double d[2], double (*fields)[3], double (*slopes)[2][3]);

/* The field of a tip's function of mode m, and its slopes unless they are NULL. */
AXM_SHARED void axm_tip_field(const axm_corner *tip, double nu, int m, const double d[2],
                              double field[3], double (*slopes)[3]);

/* That field for nu near 1, less the uniform one that it tends to. */
AXM_SHARED void axm_needle_field(const axm_corner *tip, double nu, int m, const double d[2],
                                 double field[3]);

static inline int axm_is_whole(double x) {
    return fabs(x - floor(x + 0.5)) < AXM_WHOLE;
}

static inline int axm_is_at_corner(const double d[2]) {
    return d[0] * d[0] + d[1] * d[1] < DBL_MIN;
}

typedef struct axm_complex {
    double re, im;
} axm_complex;

static inline axm_complex axm_complex_product(axm_complex a, axm_complex b) {
    const axm_complex product = {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
    return product;
}

/* grad psi for each of a corner's functions at the offset d from it, scaled to the length
 * rho^(alpha - 1) (at a tip: on the axis). `cutoff` is read for the branch only. If `slopes` is not
 * NULL it gets the derivatives in r and z. All is zero at d = 0. */
AXM_SHARED void axm_corner_fields(const axm_corner *corner, const axm_cutoff *cutoff,
                                  const double d[2], double (*fields)[3], double (*slopes)[2][3]);

enum { AXM_BLOCK = 8 };

typedef struct axm_corner_points {
    int count;
    double d[AXM_BLOCK][2];
    double fields[AXM_BLOCK][AXM_MAX_TERMS][3];
} axm_corner_points;

/* The same without slopes, and much faster for each point, at `count` <= AXM_BLOCK offsets. */
AXM_SHARED void axm_corner_fields_at(const axm_corner *corner, const axm_cutoff *cutoff,
                                     axm_corner_points *points);

static inline double axm_cutoff_value(const axm_cutoff *cutoff, const double d[2]) {
    return cutoff->value + cutoff->slope[0] * d[0] + cutoff->slope[1] * d[1];
}

/* S at a point. In mode k, (div_k, curl_k) S = (image[0] + k^2 div_around, k image[1], image[2], k
 * image[3]), where the r and z components of the curl lack their factor i. */
typedef struct axm_singular_value {
    double u[3], image[4], div_around;
} axm_singular_value;

/* values[point stride + function], for the cut-off's corner at points with r > 0. Their fields
 * serve as scratch. Near the axis, rz[point][2] has digits that the offsets have lost. */
AXM_SHARED void axm_singular_values(const axm_corner *corner, const axm_cutoff *cutoff,
                                    axm_corner_points *points, const double *rz, int stride,
                                    axm_singular_value *values);

/* An edge's coefficients in the field method, and the angles at which to sum their series. */
typedef struct axm_edge_series {
    int modes;
    const double *rows;         /* [function][channel][3] */
    double turns[AXM_BLOCK][2]; /* cos and sin of theta at each point */
} axm_edge_series;

/* Adds the field of all the edge's functions to u[point] = (u_r, u_theta, u_z). It reads only the
 * points' offsets. */
AXM_SHARED void axm_add_edge_series(const axm_corner *corner, const axm_cutoff *cutoff,
                                    const axm_corner_points *points, const axm_edge_series *series,
                                    double (*u)[3]);

/* Parts mode 0 of each S of the field method into the gradient of parts[point][function][0] and a
 * continuous field, whose product with `along` is -parts[point][function][1]. */
AXM_SHARED void axm_part_functions(const axm_corner *corner, const axm_cutoff *cutoff,
                                   axm_corner_points *points, const double along[2],
                                   double (*parts)[AXM_MAX_EXPONENTS][2]);

#endif
