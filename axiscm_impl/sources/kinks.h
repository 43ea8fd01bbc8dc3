/* Where an electrode's potential is not smooth along its wall. */
#ifndef AXM_KINKS_H
#define AXM_KINKS_H

#include "../call/call.h"

/* Lists the kinks in order, in scratch, and refuses a step. The end of a side counts as a kink if
 * the potential has a slope there and the conductor ends, for its mirror image then has one. */
AXM_SHARED axiscm_status axm_find_kinks(axiscm_arena *arena, const axiscm_problem *problem,
                                        const axm_geometry *geometry, const axm_wiring *wiring,
                                        axm_kink **kinks, int *count);

#endif
