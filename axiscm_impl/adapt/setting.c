/* Makes the domain, and readies a method for it. */
#include "../vector/vector.h"
#include "adapt.h"

axiscm_status axm_setting_make(axm_call *call, axm_setting **result) {
    axm_setting *setting = *result = AXM_KEEP(call->arena, axm_setting, 1);
    if (!setting)
        return AXISCM_NO_MEMORY;
    if (call->problem->method == AXISCM_POTENTIAL_METHOD)
        return AXM_FAIL(call->arena, AXISCM_BAD_INPUT, "this build has no potential method");
    AXM_TRY(axm_domain_make(call->arena, call->problem, &setting->domain));
    setting->tolerance = axm_tolerance_of(call->problem);
    setting->fingerprint = axm_fingerprint(call->problem);
    return axm_vector_method(call->arena, &setting->domain, &setting->method);
}
