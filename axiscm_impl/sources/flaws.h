/* Where a source is not smooth within a triangle, though no region says so. */
#ifndef AXM_FLAWS_H
#define AXM_FLAWS_H

#include "sources.h"

typedef enum axm_flaw_kind { AXM_NO_FLAW, AXM_JUMP, AXM_UNBOUNDED } axm_flaw_kind;

typedef struct axm_flaw {
    axm_flaw_kind kind;
    int is_curl, region; /* the last that acts there, or -1 */
    double rz[2];
    double height; /* of a jump, at its worst angle */
} axm_flaw;

/* Searches the paths from a triangle's centroid to its vertices. A jump below `least` is passed
 * over. */
AXM_SHARED axm_flaw axm_find_flaw(axm_sampler *sampler, const axm_mesh *mesh, int triangle,
                                  double least);

#endif
