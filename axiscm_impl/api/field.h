/* ---- Solving, and reading the field -----------------------------------------------------------
 */
#ifndef AXISCM_API_FIELD_H
#define AXISCM_API_FIELD_H

#include "problem.h"

typedef struct axiscm_field axiscm_field;

/* Solves the problem. *field is the result for AXISCM_OK, the best one so far for AXISCM_INACCURATE
 * and (if there is one yet) AXISCM_CANCELLED, and otherwise NULL. */
AXISCM_API axiscm_status axiscm_solve(axiscm_arena *arena, const axiscm_problem *problem,
                                      axiscm_field **field);

/* Solves again in place, on the mesh, modes and factors of a field that was solved as `reusable`.
 * `problem` is the first one with other sources, electrodes, particles or samples. Another kind or
 * geometry is refused; another order, size, mode_count or solver is ignored. The arena lends
 * scratch that it has lent before, and keeps nothing new. On failure the field is unchanged. No
 * other thread may read the field meanwhile.
 *
 * What the mesh and the modes cannot hold is lost without a word. So give the first solve typical
 * sources, or its order, size and mode_count: without sources it has a coarse mesh and one mode.
 *
 * The error is not measured. Until axiscm_assess, the report's estimate, residual, tail_residual,
 * norm2, energy and rms are -1, its forces are NULL, and its two arrays of residuals are out of
 * date. */
AXISCM_API axiscm_status axiscm_resolve(axiscm_arena *arena, axiscm_field *field,
                                        const axiscm_problem *problem);

/* Measures the result of axiscm_resolve against the problem that it solved, and fills the report's
 * residuals, estimate, norm and energy. AXISCM_INACCURATE says that the mesh or the modes do not
 * reach the tolerance for these sources; an estimate that is not known gives AXISCM_OK. Memory and
 * threads are as for axiscm_resolve. */
AXISCM_API axiscm_status axiscm_assess(axiscm_arena *arena, axiscm_field *field,
                                       const axiscm_problem *problem);

/* Writes the Cartesian points at which axiscm_samples gives sources: x[3 sample_count], with the
 * report's count. They stay the same for the life of the field. */
AXISCM_API void axiscm_sample_points(const axiscm_field *field, double *x);

/* The field at a point, both Cartesian. The axis and the walls belong to the domain, and so does a
 * point a rounding error outside a wall. Unless the status is AXISCM_OK, here and below, the
 * output is zero. These functions only read the field, so threads may call them at once. */
AXISCM_API axiscm_status axiscm_eval(const axiscm_field *field, const double x[3], double u[3]);

/* The same with the point as (r, theta, z) and the field as (u_r, u_theta, u_z). */
AXISCM_API axiscm_status axiscm_eval_cylindrical(const axiscm_field *field, const double point[3],
                                                 double u[3]);

/* axiscm_eval at many points: x[3 count], u[3 count], and each point's axiscm_status in
 * flags[count] unless that is NULL. Returns how many points have a status other than AXISCM_OK.
 * The results are those of axiscm_eval, to the bit unless the compiler keeps excess precision (as
 * on the x87), and come several times faster unless u is x itself. */
AXISCM_API size_t axiscm_eval_points(const axiscm_field *field, size_t count, const double *x,
                                     double *u, unsigned char *flags);

/* gradient[3 i + j] = d u_i / d x_j, Cartesian, in U/L. Expect a digit or two less than in u.
 * It is AXISCM_SINGULAR on every corner with an exponent below 2, even where u is finite. */
AXISCM_API axiscm_status axiscm_eval_gradient(const axiscm_field *field, const double x[3],
                                              double gradient[9]);

/* V with u = -grad V, in U L. AXISCM_BAD_INPUT unless the report says `has_potential`. */
AXISCM_API axiscm_status axiscm_eval_potential(const axiscm_field *field, const double x[3],
                                               double *potential);

/* The field on side `side` of the report, at the fraction `along` of the way from its start: the
 * components along the normal into the domain, along the side, and along theta. The first is the
 * surface charge over eps0 on an electric conductor. AXISCM_BAD_INPUT if there is no such side, and
 * AXISCM_OUTSIDE unless 0 <= along <= 1. */
AXISCM_API axiscm_status axiscm_eval_wall(const axiscm_field *field, int side, double along,
                                          double theta, double u[3]);

/* The intensity K(theta) of edge `edge` of the report, in U L^(1 - exponent). At a distance rho
 * from an edge, in any direction, |u| tends to |K| rho^(exponent - 1). At a tip that holds along
 * the axis, for the component u_z (mode 0) or u_r toward theta (mode 1). On an electric conductor
 * K has the sign of the surface charge. Where materials meet, K is that of the wedge with the
 * strongest field, or of the stronger side of a tip. docs/devices.md gives the formulas.
 * AXISCM_BAD_INPUT if there is no such edge. */
AXISCM_API axiscm_status axiscm_eval_intensity(const axiscm_field *field, int edge, double theta,
                                               double *intensity);

/* The problem's material that holds a point, or -1 for none. A point on an interface belongs to the
 * later material, here and in every evaluation. */
AXISCM_API axiscm_status axiscm_eval_material(const axiscm_field *field, const double x[3],
                                              int *material);

/* D / eps0 of an electric field, or mu0 H of a magnetic one; Cartesian, and in U. */
AXISCM_API axiscm_status axiscm_eval_d_or_h(const axiscm_field *field, const double x[3],
                                            double v[3]);

/* The largest |u| on a conductor or in a material, and a point that has it. */
typedef struct axiscm_peak {
    double value; /* HUGE_VAL if a sharp edge makes it infinite */
    double r, theta, z;
    int edge; /* that edge of the report, the strongest if there are several; else -1 */
} axiscm_peak;

/* Searches the walls of a conductor of the report, or with -1 all conducting walls; and the inside
 * of one of the problem's materials, or with -1 the space that has none. AXISCM_BAD_INPUT if there
 * is no such thing, and AXISCM_OUTSIDE if no part of the domain belongs to it. In open space the
 * search ends at the horizon. The peak of a material that holds a particle is that of the spread
 * charge, and depends on the mesh. */
AXISCM_API axiscm_status axiscm_conductor_peak(const axiscm_field *field, int conductor,
                                               axiscm_peak *peak);
AXISCM_API axiscm_status axiscm_material_peak(const axiscm_field *field, int material,
                                              axiscm_peak *peak);

typedef enum axiscm_wall {
    AXISCM_AXIS = 0,
    AXISCM_CONDUCTOR = 1,
    AXISCM_SYMMETRY = 2,
    AXISCM_HORIZON = 3 /* no wall, but the sphere in open space where the mesh ends */
} axiscm_wall;

/* A side of the meridian, cleaned of doubled and collinear vertices. The potential method splits it
 * where an electrode's potential has a kink. The domain is on its left when r points right and z
 * up. A sheet has a side for each of its faces. */
typedef struct axiscm_side {
    axiscm_segment segment;
    axiscm_wall wall;
    int conductor; /* its place in the report's conductors, or -1 */
    double turn;   /* the angle of an arc, as in AXISCM_ARC; 0 if it is straight */
} axiscm_side;

/* A circular edge, or a tip on the axis (r = 0), where the field is unbounded: of a wall, or where
 * materials meet. */
typedef struct axiscm_edge {
    double r, z;
    double angle;    /* through the domain: between the walls, or from the axis to a tip's wall */
    double exponent; /* below 1: |u| grows like distance^(exponent - 1) */
    int wedges;      /* of different materials that meet there; 1 at a plain wall */
} axiscm_edge;

/* Electric: a connected conductor. Magnetic: a circuit that can carry a net current, that is, a
 * ring or the axis of a torus. The other field's two values are 0. */
typedef struct axiscm_conductor {
    double r, z;      /* a vertex of its wall; r = 0 for the axis of a torus */
    int electrode;    /* the problem's electrode that drives it, or -1 */
    double potential; /* in U L; without the electrode's profile */
    double charge;    /* the flux of u out of it, in U L^2; times eps0 in SI */
    double current;   /* the circulation of u around it, in U L; over mu0 in SI */
    double flux;      /* of u through the circuit, in U L^2 */
} axiscm_conductor;

typedef struct axiscm_report {
    axiscm_kind kind;
    double estimate; /* of the largest |u_h - u| / max(|u|, rms); -1 if it is not known */
    /* (|curl u_h - f|^2 + |div u_h - g|^2)^(1/2) over the body, in U L^(1/2). For the field method
     * that is the error in the energy norm a. The potential method's field jumps between triangles,
     * by no more than twice the estimate, and its residual counts only what is within them. Its
     * square is the sum of the squares of triangle_residual; or, split by modes, of mode_residual
     * and tail_residual. */
    double residual;
    const double *triangle_residual; /* [mesh.triangle_count] */
    const double *mode_residual;     /* [mode_count] modes k and -k together */
    double tail_residual;            /* the modes left out */

    /* In open space the volume is HUGE_VAL, and so is any other figure that is infinite. */
    double norm2;  /* the integral of |u|^2 over the body, in U^2 L^3 */
    double energy; /* half the integral of m E^2 or m (mu0 H)^2; times eps0, or over mu0, in SI */
    double rms;    /* (norm2 / volume)^(1/2); in open space, within twice `radius` of `centre` */
    double volume; /* of the body, in L^3 */

    axiscm_mesh mesh;
    int order;           /* the highest of any triangle */
    int mode_count;      /* modes 0 to mode_count - 1, and their conjugates */
    int unknowns;        /* real, of the largest mode, element interiors included */
    int singular_count;  /* singular functions among them */
    int solves;          /* how many meshes it took */
    size_t sample_count; /* of axiscm_sample_points */
    int has_potential;   /* nonzero for an electric field without curl */

    const axiscm_side *sides; /* [side_count] the outline's, then each hole's */
    int side_count;
    const axiscm_edge *edges; /* [edge_count] */
    int edge_count;
    const axiscm_conductor *conductors; /* [conductor_count] */
    int conductor_count;
    /* [conductor_count^2], in L; NULL for the other field. Without sources, charge = capacitance
     * potential and flux = inductance current. In SI, multiply by eps0 and by mu0. They do not
     * depend on the electrodes. All integrals are over the body as drawn, without mirror images. */
    const double *capacitance;
    const double *inductance;

    const char *note; /* something valid that may not be meant, such as a thin wire; else "" */

    axiscm_method method; /* the one that was used; never AXISCM_AUTOMATIC */

    axiscm_space space;
    double centre, radius; /* in open space: the ball on the axis that holds all that is drawn */

    /* Cartesian, in U^2 L^2; times eps0, or over mu0, in SI. NULL unless the problem asks for them.
     * A region's is that on its material or magnet, with all in it, or else that on its sources. */
    const double *conductor_forces; /* [3 conductor_count] */
    const double *region_forces;    /* [3 region_count] */
    int region_count;

    /* Of the problem's coils: the linked flux in U L^2, and its matrix over their currents in L. In
     * SI, multiply that by mu0. */
    const double *coil_flux;       /* [coil_count] */
    const double *coil_inductance; /* [coil_count^2] */
    int coil_count;
} axiscm_report;

/* Everything known about a field. It lives, and changes, with the field. NULL gives NULL. */
AXISCM_API const axiscm_report *axiscm_field_report(const axiscm_field *field);

#endif
