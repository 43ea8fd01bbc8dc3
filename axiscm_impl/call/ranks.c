/* Sums over the ranks, and agreement on a failure. */
#include "call.h"

static axiscm_status axm_agree(axm_call *call, axiscm_status status) {
    enum { STATUSES = AXISCM_WRITE_FAILED + 1 };
    const axiscm_ranks *ranks = &call->problem->ranks;
    double votes[STATUSES] = {0};
    votes[status] = 1;
    ranks->sum(STATUSES, votes, ranks->user);
    for (int s = STATUSES - 1; s > 0; s--) {
        if (votes[s] == 0)
            continue;
        if (s != (int)status)
            axm_forgive(call->arena);
        call->ranks_know = 1;
        return AXM_FAIL(call->arena, (axiscm_status)s, "another rank stopped: %s",
                        axiscm_status_name((axiscm_status)s));
    }
    return AXISCM_OK;
}

axiscm_status axm_sum_ranks(axm_call *call, size_t count, double *values) {
    const axiscm_ranks *ranks = &call->problem->ranks;
    if (ranks->count <= 1 || count == 0)
        return AXISCM_OK;
    AXM_TRY(axm_agree(call, AXISCM_OK));
    ranks->sum(count, values, ranks->user);
    return AXISCM_OK;
}

axiscm_status axm_settle_ranks(axm_call *call, axiscm_status status) {
    if (call->problem->ranks.count > 1 && !call->ranks_know)
        status = axm_agree(call, status);
    call->ranks_know = 0;
    return status;
}
