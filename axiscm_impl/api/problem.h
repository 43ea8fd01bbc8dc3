/* ---- The problem ------------------------------------------------------------------------------
 */
#ifndef AXISCM_API_PROBLEM_H
#define AXISCM_API_PROBLEM_H

#include "core.h"

typedef enum axiscm_kind {
    AXISCM_ELECTRIC = 0, /* u x n = 0 on conductors, u . n = 0 on symmetry walls */
    AXISCM_MAGNETIC = 1  /* u . n = 0 on conductors, u x n = 0 on symmetry walls */
} axiscm_kind;

/* A simple polygon in the meridian, either way round. Its sides may be arcs. */
typedef struct axiscm_polygon {
    const double *rz; /* [2 count] r0, z0, r1, z1, ... */
    int count;        /* of pairs: the vertices and the marks below */
} axiscm_polygon;

/* Marks that stand among the vertices, as in {0,0, 2,0, AXISCM_ARC(pi / 2), 0,2}.
 *
 * ARC makes the side from the vertex before it a circular arc, which turns through this angle:
 * anticlockwise if it is positive, with r to the right and z up. ROUND rounds off the vertex before
 * it, between two straight sides. CIRCLE is a whole polygon, of two pairs; with r = 0 it is a ball.
 */
#define AXISCM_ARC(angle) 1e300, (angle)
#define AXISCM_ROUND(radius) 2e300, (radius)
#define AXISCM_CIRCLE(r, z, radius) (r), (z), 3e300, (radius)

/* A stretch of wall between two vertices of the outline or of a hole: straight, or one arc. */
typedef struct axiscm_segment {
    double r0, z0, r1, z1;
} axiscm_segment;

/* Triangles that cover the meridian. */
typedef struct axiscm_mesh {
    const double *rz; /* [2 vertex_count] */
    int vertex_count;
    const int *triangles; /* [3 triangle_count] vertex numbers from 0 */
    int triangle_count;
} axiscm_mesh;

typedef enum axiscm_frame {
    AXISCM_CARTESIAN = 0,  /* points (x, y, z), vectors (u_x, u_y, u_z) */
    AXISCM_CYLINDRICAL = 1 /* points (r, theta, z), vectors (u_r, u_theta, u_z) */
} axiscm_frame;

/* The right sides g = div u and f = curl u. Set the callbacks that suit you: those set add up.
 * They are called only in the domain and on its walls, from several threads at once if the problem
 * has threads, with outputs that start as zero. A source should be smooth: give one with a sharp
 * boundary as a region. Do the same for one narrower than a hundredth of the meridian, which can
 * otherwise lie unseen between the points where it is sampled. */
typedef struct axiscm_source {
    /* One point at a time. */
    double (*div)(const double x[3], void *user);
    void (*curl)(const double x[3], double f[3], void *user);
    /* Many points at a time, where a call is costly: x[3 count], g[count], f[3 count]. */
    void (*div_points)(int count, const double *x, double *g, void *user);
    void (*curl_points)(int count, const double *x, double *f, void *user);
    /* One mode at a time, for k = 0 to last_mode: complex g^k and (f_r, f_theta, f_z)^k. The 3D
     * source is real, so mode -k is the conjugate of mode k. */
    void (*div_mode)(int k, double r, double z, double g[2], void *user);
    void (*curl_mode)(int k, double r, double z, double f[6], void *user);
    int last_mode;      /* by default those two are asked for mode 0 alone */
    axiscm_frame frame; /* of x and f in the first four callbacks */
    void *user;
} axiscm_source;

/* A source that acts only inside a polygon, whose sides the mesh follows. Regions may overlap each
 * other and the walls. A coil is a region with a curl: it adds no conductor to the report. */
typedef struct axiscm_region {
    axiscm_polygon polygon;
    axiscm_source source;
} axiscm_region;

typedef enum axiscm_drive {
    AXISCM_POTENTIAL = 0,    /* electric: V, with u = -grad V; in U L */
    AXISCM_CHARGE = 1,       /* electric: it floats, and this flux of u leaves it; in U L^2 */
    AXISCM_CURRENT = 2,      /* magnetic: the circulation of u along a ring's wall, averaged over
                                theta and positive for a current along +theta; in U L */
    AXISCM_AXIAL_CURRENT = 3 /* magnetic, in a domain that misses the axis: the circulation along
                                +theta on the innermost wall, at its lowest point; r, z unused */
} axiscm_drive;

/* What drives one connected conductor. Conductors without an electrode are at potential 0, or link
 * no magnetic flux. */
typedef struct axiscm_electrode {
    double r, z; /* any point of the conductor's wall, or inside it */
    axiscm_drive drive;
    double value;
    /* For AXISCM_POTENTIAL, an optional term added to `value`, which may have kinks but no steps; x
     * is Cartesian, and on the wall to rounding. As with a source, threads may call it at once, and
     * a very narrow feature can lie unseen. */
    double (*profile)(const double x[3], void *user);
    void *user;
} axiscm_electrode;

/* What lies around the device. Open space has no outline, and its potential is 0 at infinity, or
 * that of its conducting plane. */
typedef enum axiscm_space {
    AXISCM_ENCLOSED = 0,        /* the outline */
    AXISCM_OPEN = 1,            /* all of space */
    AXISCM_ABOVE_CONDUCTOR = 2, /* the half space above a conducting plane */
    AXISCM_ABOVE_SYMMETRY = 3   /* the half space above a symmetry wall */
} axiscm_space;

enum { AXISCM_EVERYWHERE = -1 }; /* in place of a region */

/* A linear material. With its constant m, an electric u is E and has div(m u) = g. A magnetic u is
 * B = m mu0 H + remanence, and curl(mu0 H) = f. Where materials overlap, the later one holds. */
typedef struct axiscm_material {
    int region;          /* which it fills, or AXISCM_EVERYWHERE */
    double permittivity; /* relative; for an electric field, and otherwise 0 */
    double permeability; /* relative; for a magnetic field, and otherwise 0 */
} axiscm_material;

/* The remanence of a permanent magnet, in U. It is called like a source, and like sources, magnets
 * add up where they overlap. */
typedef struct axiscm_magnet {
    int region;
    void (*remanence)(const double x[3], double b[3], void *user);
    axiscm_frame frame; /* of x and b */
    void *user;
} axiscm_magnet;

/* A winding whose linked flux and inductances are wanted. It adds no source. Give one of the two
 * numbers. */
typedef struct axiscm_coil {
    int region;
    double turns;   /* around the axis, spread evenly over the region */
    double current; /* or: the winding is the region's curl, which this current drives; in U L */
} axiscm_coil;

/* Point sources of div u. Each is spread over the triangle that holds it, with its charge and its
 * moments up to the elements' order kept. A point source has infinite energy, so `residual` is then
 * no measure of error, and the tolerance holds only at points whose (r, z) is at least `clearance`
 * from that of every particle. */
typedef struct axiscm_particles {
    const double *x;      /* [3 count] */
    const double *charge; /* [count] the flux of u out of each, in U L^2 */
    size_t count;
    double clearance; /* default: a fifth of the square root of the meridian's area */
    /* A particle outside the domain is refused, unless this array of `count` is given. Then it is
     * left out, and a call that gives a field or an estimate writes AXISCM_OUTSIDE for it and
     * AXISCM_OK for the others. NaN and infinity are always refused. */
    unsigned char *flags;
} axiscm_particles;

/* Sources as values at the points of axiscm_sample_points, for axiscm_resolve. Either may be NULL.
 * They are not checked for having a solution: the field method gives the least-squares fit, and the
 * potential method refuses a curl that has a divergence. axiscm_solve refuses them. */
typedef struct axiscm_samples {
    const double *div;  /* [sample_count] */
    const double *curl; /* [3 sample_count] Cartesian */
} axiscm_samples;

/* The caller's parallel loop. `run` calls task(context, i) once for each i from 0 to tasks - 1, in
 * any order and on any threads, and returns when all have returned; tasks <= count. Results are
 * the same to the last bit for any count. */
typedef struct axiscm_threads {
    int count;
    void (*run)(int tasks, void (*task)(void *context, int i), void *context, void *user);
    void *user;
} axiscm_threads;

/* Processes that solve one problem together, as under MPI. Each passes the same problem but its own
 * particles, factors its share of the modes, and receives the whole field. `sum` replaces
 * values[count] on every rank by their sum over all ranks. */
typedef struct axiscm_ranks {
    int count;
    int rank; /* from 0 */
    void (*sum)(size_t count, double *values, void *user);
    void *user;
} axiscm_ranks;

/* Where a solve stands. */
typedef struct axiscm_progress {
    int solve;         /* from 1: a tolerance takes a few solves */
    const char *stage; /* a word or two */
    double fraction;   /* of this stage, 0 to 1 */
    int order, mode_count, unknowns;
    double estimate; /* of the best field so far; infinite before the first */
} axiscm_progress;

typedef enum axiscm_solver {
    AXISCM_DIRECT = 0, /* supernodal LDL^T */
    AXISCM_CG = 1      /* preconditioned conjugate gradients: slower, in less memory */
} axiscm_solver;

/* The two formulations. They share the modes, the elements and the way to the tolerance.
 *
 * Arcs, sheets, open space, materials, magnets and `coils` need potentials. Without those,
 * AXISCM_AUTOMATIC takes the field method if the discretisation is fixed or `reusable` is set. Else
 * it takes potentials for any geometry with thin parts, for a kink in a potential, and for an
 * electric field without curl at a tolerance of 1e-6 or looser. If that choice falls short, it
 * tries the other method. */
typedef enum axiscm_method {
    AXISCM_AUTOMATIC = 0,
    AXISCM_FIELD_METHOD = 1,    /* least squares for u, which is continuous: the paper's method */
    AXISCM_POTENTIAL_METHOD = 2 /* scalar potentials: cheaper, and at ease with thin parts */
} axiscm_method;

/* Find u with curl u = f and div u = g in the body that the meridian sweeps around the z axis. Only
 * `outline` or `space` is required. */
typedef struct axiscm_problem {
    axiscm_kind kind;

    /* The meridian. Sides on r = 0 are the axis, and the others conductors or symmetry walls. */
    axiscm_polygon outline;
    const axiscm_polygon *holes; /* [hole_count] solid conductors, which may cross anything */
    int hole_count;
    const axiscm_segment *symmetry; /* [symmetry_count] walls with the other condition */
    int symmetry_count;

    /* What drives the field. All of it adds up. */
    axiscm_source source;
    const axiscm_region *regions; /* [region_count] */
    int region_count;
    const axiscm_electrode *electrodes; /* [electrode_count] */
    int electrode_count;
    axiscm_particles particles;
    axiscm_samples samples;

    /* The largest |u_h - u| / max(|u|, rms of u) allowed at any point; default 1e-4. */
    double tolerance;
    int mode_count; /* solve modes 0 to mode_count - 1; by default the sources decide */
    /* Of one mode, where refinement stops. The default is 5,000,000; for the field method with more
     * than six conductors, it is smaller in proportion. On a fixed mesh it is AXISCM_MAX_UNKNOWNS.
     */
    int max_unknowns;

    /* Any of the next five fixes the discretisation: there is one solve, and the tolerance chooses
     * only the modes. AXISCM_OK then says nothing of the error: read the report's `estimate`. */
    int order;   /* of the elements; default 4 */
    double size; /* of a typical triangle's side; none is longer than 1.5 times this */
    double (*size_at)(double r, double z, void *user); /* a size that varies */
    int uniform;                                       /* nonzero: no grading toward corners */
    int no_complement; /* nonzero: plain nodal elements, which are wrong if there is an edge */

    /* The mesh that refinement starts from; by default a Delaunay mesh. */
    int structured;   /* nonzero: halved rectangles, for sides parallel to the r and z axes */
    axiscm_mesh mesh; /* or the caller's own triangles, which must tile the meridian */

    axiscm_solver solver;
    int max_iterations; /* of AXISCM_CG, for one right side; the default grows with the unknowns */
    int reusable;       /* nonzero: keep the factors; see axiscm_resolve before you solve */
    axiscm_threads threads;
    axiscm_ranks ranks;

    /* Called often, on the calling thread. Return nonzero to cancel. */
    int (*progress)(const axiscm_progress *progress, void *user);
    void *user; /* for size_at and progress */

    axiscm_method method;

    /* [sheet_count] conductors of no thickness. Each is a chain of vertices, which closes only if
     * it is a circle, ends on its first vertex, or ends with an arc. */
    const axiscm_polygon *sheets;
    int sheet_count;

    axiscm_space space;
    double plane;      /* the z of a half space's plane */
    double applied[3]; /* u far away in open space; its potential is 0 at the origin or the plane */
    /* Open space is meshed in a ball that holds all that is drawn, the particles and the sources.
     * For later calls of axiscm_resolve, it can be made to hold at least this radius about the
     * middle of what is drawn. */
    double reach;

    const axiscm_material *materials; /* [material_count] */
    int material_count;
    const axiscm_magnet *magnets; /* [magnet_count] */
    int magnet_count;
    const axiscm_coil *coils; /* [coil_count] */
    int coil_count;
    int forces; /* nonzero: find the report's forces, and hold them to the tolerance */
} axiscm_problem;

/* The mesh on which axiscm_solve would begin, before it looks at the sources. With a fixed
 * discretisation it is the mesh of the result. Its arrays live in the arena. Triangles next to an
 * arc are given by their vertices alone. */
AXISCM_API axiscm_status axiscm_triangulate(axiscm_arena *arena, const axiscm_problem *problem,
                                            axiscm_mesh *mesh);

#endif
