/* The field method's singular functions, enriched so that they leave the elements less to do.
 *
 * What the paper's chi grad psi leaves of an edge's field is like rho^alpha, and a right angle has
 * rho log rho. Both take many layers of triangles. These functions leave rho^(alpha + 1) and
 * at most rho^3 log rho, which take few or none. They keep the form chi times a field, and the same
 * leading coefficient. */
#ifndef AXM_ENRICHED_H
#define AXM_ENRICHED_H

#include "singular.h"

struct axm_enrichment {
    double lacking;    /* the exponent of the first term of psi that no function follows */
    int logarithm;     /* which function is that, or -1 */
    axm_complex shift; /* is added to log zeta, to measure it from the reach and a middle angle */
    axm_complex kappa; /* its factor, */
    axm_complex gamma; /* and that of its linear field */
    double curvature;  /* 1 / r0 if the functions follow the ring's, else 0 */
    axm_complex beta;  /* makes that term meet the walls' conditions */
};

/* The enriched functions of the corners of `plain`, with their cut-offs, in the arena. */
AXM_SHARED axiscm_status axm_enrich(axiscm_arena *arena, const axm_geometry *geometry,
                                    const axm_mesh *coarse, const axm_complement *plain,
                                    double tolerance, axm_complement *rich);

/* Turn grad psi into S / chi, in place: at a block of points, and at one with its slopes. */
AXM_SHARED void axm_enrich_fields(const axm_corner *corner, const axm_cutoff *cutoff,
                                  axm_corner_points *points);
AXM_SHARED void axm_enrich_slopes(const axm_corner *corner, const axm_cutoff *cutoff,
                                  const double d[2], double (*fields)[3], double (*slopes)[2][3]);

/* axm_singular_values at one point of an edge, from grad psi. */
AXM_SHARED void axm_enriched_values(const axm_corner *corner, const axm_cutoff *cutoff,
                                    const double d[2], double r, const double (*plain)[3],
                                    axm_singular_value *values);

/* Parts mode 0 of S, from grad psi, into the gradient of parts[0] and a continuous field, whose
 * product with `along` is -parts[1]. */
AXM_SHARED void axm_part_function(const axm_corner *corner, const axm_cutoff *cutoff, int function,
                                  const double d[2], const double plain[3], const double along[2],
                                  double parts[2]);

/* The cut-off itself: chi, or for an enriched corner 1 - (1 - chi)^2, which is flat there. */
typedef struct axm_cut {
    double value, slope[2];
} axm_cut;

static inline axm_cut axm_cut_at(const axm_corner *corner, const axm_cutoff *cutoff,
                                 const double d[2]) {
    const double chi = axm_cutoff_value(cutoff, d), fall = corner->enrichment ? 1 - chi : 0;
    const double rate = corner->enrichment ? 2 * fall : 1;
    const axm_cut cut = {chi * (1 + fall), {rate * cutoff->slope[0], rate * cutoff->slope[1]}};
    return cut;
}

#endif
