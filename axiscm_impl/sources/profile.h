/* An electrode's potential along one edge of the mesh, as a polynomial for each channel. */
#ifndef AXM_PROFILE_H
#define AXM_PROFILE_H

#include "../space/space.h"
#include "sources.h"

/* The fit holds on a stretch of the side: at the lengths s from `start` that are within `half` of
 * `middle`. */
typedef struct axm_profile_fit {
    const axm_space *space;
    axm_sampler *sampler;
    int channels;
    double *series; /* [degree][channel], in Legendre polynomials */
    double start[2], tangent[2], curvature, middle, half;
    double ends[2]; /* of the edge, as s - middle */
} axm_profile_fit;

/* In scratch. */
AXM_SHARED axiscm_status axm_profile_fit_make(axm_call *call, const axm_space *space, int channels,
                                              int angles, axm_profile_fit *fit);

/* Returns 0 if the edge has no profile. */
AXM_SHARED int axm_fit_profile(const axm_call *call, const axm_wall_edge *edge,
                               axm_profile_fit *fit);

/* The channels at the fraction t of the edge; and, unless `slopes` is NULL, their slopes along the
 * side. */
AXM_SHARED void axm_fitted_profile(const axm_profile_fit *fit, double t, double *values,
                                   double *slopes);

#endif
