/* The singular functions of a meridian: S = chi grad psi, where psi is a harmonic function of a
 * corner that is homogeneous of degree alpha < 2 and meets the conditions of both walls, and chi is
 * a cut-off that is 1 at the corner and linear on each coarse triangle.
 *
 * Vectors are (u_r, v, u_z) with u_theta = i v, which makes every mode's operators real. */
#ifndef AXM_SINGULAR_H
#define AXM_SINGULAR_H

#include "../mesh/mesh.h"

/* The Legendre function P_nu and its first three derivatives at cos(phi), for 0 <= phi < pi. The
 * angle comes as sin^2 and cos^2 of phi / 2, which keep their digits at both ends. */
AXM_SHARED void axm_legendre(double nu, double sin2, double cos2, double p[4]);

/* The two exponents or fewer below `limit` <= 2 of rho^nu P_nu^m(cos phi), m = 0 or 1, in a cone:
 * zeros on its wall (dirichlet) or zeros of the normal derivative. Returns their number. */
AXM_SHARED int axm_cone_exponents(double aperture, int m, int dirichlet, double limit,
                                  double nu[2]);

enum { AXM_EVERY_MODE = -1, AXM_MAX_EXPONENTS = 4 };

/* A vertex of the geometry, with its functions in rising order of exponent. */
typedef struct axm_corner {
    double rz[2];
    double along[2]; /* where the angle starts: the side that leaves it, or the axis at a tip */
    double angle;    /* through the domain */
    double reach;    /* the radius of the cut-off */
    int is_tip;
    int is_sine;  /* psi vanishes where the angle starts */
    int is_mixed; /* the two walls' conditions differ */
    int first, count;
    double exponent[AXM_MAX_EXPONENTS];
    int mode[AXM_MAX_EXPONENTS]; /* a tip's function belongs to mode 0 or 1 alone */
} axm_corner;

/* A corner's cut-off on one coarse triangle: chi = value + slope . (x - corner). */
typedef struct axm_cutoff {
    int corner;
    double value, slope[2];
    double toward[2], angle; /* a direction into the triangle and its angle, to fix the branch */
} axm_cutoff;

/* The singular functions of a space, and where each of them lives. */
typedef struct axm_complement {
    axm_corner *corners; /* one for each vertex of the geometry */
    int count;           /* of their functions */
    int *first_cutoff;   /* [triangles + 1] */
    axm_cutoff *cutoffs;
} axm_complement;

/* Describes the corners, in the arena. With `is_plain` they get no functions. */
AXM_SHARED axiscm_status axm_find_corners(axiscm_arena *arena, const axm_geometry *geometry,
                                          int is_plain, axm_complement *complement);

/* Lists the cut-offs on each triangle of a coarse mesh, and sets each corner's reach. */
AXM_SHARED axiscm_status axm_find_cutoffs(axiscm_arena *arena, const axm_geometry *geometry,
                                          const axm_mesh *mesh, axm_complement *complement);

/* grad psi for each of a corner's functions at the offset d from it, scaled to the length
 * rho^(alpha - 1) (at a tip: on the axis). `cutoff` is read for the branch only. If `slopes` is not
 * NULL it gets the derivatives in r and z. All is zero at d = 0. */
AXM_SHARED void axm_corner_fields(const axm_corner *corner, const axm_cutoff *cutoff,
                                  const double d[2], double (*fields)[3], double (*slopes)[2][3]);

/* The same without slopes, and much faster for each point, at `count` <= AXM_BLOCK offsets. */
enum { AXM_BLOCK = 8 };

typedef struct axm_corner_points {
    int count;
    double d[AXM_BLOCK][2];
    double fields[AXM_BLOCK][AXM_MAX_EXPONENTS][3];
} axm_corner_points;

AXM_SHARED void axm_corner_fields_at(const axm_corner *corner, const axm_cutoff *cutoff,
                                     axm_corner_points *points);

static inline double axm_cutoff_value(const axm_cutoff *cutoff, const double d[2]) {
    return cutoff->value + cutoff->slope[0] * d[0] + cutoff->slope[1] * d[1];
}

/* S at a point. In mode k, (div_k, curl_k) S = (image[0], k image[1], image[2], k image[3]), where
 * the r and z components of the curl lack their factor i. */
typedef struct axm_singular_value {
    double u[3], image[4];
} axm_singular_value;

/* values[point stride + function], from the fields of the cut-off's corner at points with r > 0.
 * Near the axis, rz[point][2] has digits that the offsets have lost. */
AXM_SHARED void axm_singular_values(const axm_corner *corner, const axm_cutoff *cutoff,
                                    const axm_corner_points *points, const double *rz, int stride,
                                    axm_singular_value *values);

#endif
