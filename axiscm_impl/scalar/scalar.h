/* The potential method: scalar problems on the same modes, mesh and elements as the field method.
 *
 *     u = w - grad_k V                           in every mode, with w = (-r f_z, 0, r f_r) / k
 *           + curl(A e_theta) + h e_theta        in mode 0, where w = 0
 *
 * w has the wanted curl and needs no solve. V gives the divergence and the electrodes, the stream
 * function A gives f_theta and the ring currents, and the swirl h gives f_r and f_z. None of them
 * locks at a thin part, and long thin cells suit them. In a material the stream function gives B,
 * and the others give E or H. */
#ifndef AXM_SCALAR_H
#define AXM_SCALAR_H

#include "../method/method.h"

AXM_SHARED axiscm_status axm_scalar_method(axm_call *call, const axm_domain *domain,
                                           axm_method *method);

#endif
