/* The start of a call: checks of the descriptor, what it fixes, and agreement among ranks. */
#include "solution.h"

static int axm_is_array(const void *items, int count) {
    return count == 0 || (count > 0 && items != NULL);
}

static const char *axm_source_fault(const axiscm_source *source) {
    if (source->frame != AXISCM_CARTESIAN && source->frame != AXISCM_CYLINDRICAL)
        return "a source's frame is unknown";
    if (source->last_mode < 0 || source->last_mode >= AXISCM_MAX_MODES)
        return "a source's last_mode must be from 0 to 4095";
    return NULL;
}

static const char *axm_input_fault(const axiscm_problem *p) {
    if (p->kind != AXISCM_ELECTRIC && p->kind != AXISCM_MAGNETIC)
        return "kind must be AXISCM_ELECTRIC or AXISCM_MAGNETIC";
    if (!axm_is_array(p->regions, p->region_count))
        return "regions is NULL, or region_count is negative";
    if (!axm_is_array(p->electrodes, p->electrode_count))
        return "electrodes is NULL, or electrode_count is negative";
    if (!(p->particles.clearance >= 0) || !axm_finite(p->particles.clearance))
        return "the particles' clearance must be positive and finite";
    const char *fault = axm_source_fault(&p->source);
    for (int i = 0; !fault && i < p->region_count; i++)
        fault = axm_source_fault(&p->regions[i].source);
    return fault;
}

static const char *axm_method_fault(const axiscm_problem *p) {
    if (!(p->tolerance >= 0 && p->tolerance < 1))
        return "tolerance must be between 0 and 1";
    if (p->order < 0 || p->order > AXISCM_MAX_ORDER)
        return "order must be from 1 to 16";
    if (!(p->size >= 0) || !axm_finite(p->size))
        return "size must be positive and finite";
    if (p->mode_count < 0 || p->mode_count > AXISCM_MAX_MODES)
        return "the number of modes must be from 1 to 4096";
    if (p->max_unknowns < 0 || p->max_unknowns > AXISCM_MAX_UNKNOWNS)
        return "max_unknowns must be from 1 to 50000000";
    if (p->solver != AXISCM_DIRECT && p->solver != AXISCM_CG)
        return "solver must be AXISCM_DIRECT or AXISCM_CG";
    if (p->max_iterations < 0)
        return "max_iterations is negative";
    if (p->threads.count < 0 || p->threads.count > AXISCM_MAX_THREADS)
        return "the number of threads must be from 1 to 1024";
    if (p->threads.count > 1 && !p->threads.run)
        return "threads has a count, but no run callback";
    if (p->ranks.count < 0 || p->ranks.rank < 0 || p->ranks.rank >= axm_imax(p->ranks.count, 1))
        return "ranks.rank must be from 0 to ranks.count - 1";
    if (p->ranks.count > 1 && !p->ranks.sum)
        return "ranks has a count, but no sum callback";
    return NULL;
}

axiscm_status axm_call_open(axiscm_arena *arena, const axiscm_problem *problem, axm_call *call) {
    memset(call, 0, sizeof *call);
    const char *fault = problem ? axm_input_fault(problem) : "the problem is NULL";
    if (!fault)
        fault = axm_method_fault(problem);
    if (fault)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "%s", fault);
    call->arena = arena;
    call->problem = problem;
    call->runner = axm_runner_make(problem);
    return AXISCM_OK;
}

/* Fowler, Noll and Vo's hash. */
static uint64_t axm_hash(uint64_t hash, const void *items, int count, size_t size) {
    for (size_t i = 0; items && count > 0 && i < (size_t)count * size; i++)
        /* NOLINTNEXTLINE(clang-analyzer-core.Undefined*): it cannot read an int by bytes */
        hash = (hash ^ ((const unsigned char *)items)[i]) * 1099511628211u;
    return hash + (uint64_t)count;
}

static uint64_t axm_hash_polygon(uint64_t hash, const axiscm_polygon *polygon) {
    return axm_hash(hash, polygon->rz, polygon->count, 2 * sizeof(double));
}

uint64_t axm_fingerprint(const axiscm_problem *problem) {
    const int numbers[3] = {(int)problem->kind, axm_imax(problem->ranks.count, 1),
                            problem->ranks.rank};
    uint64_t hash = axm_hash_polygon(axm_hash(1, numbers, 3, sizeof(int)), &problem->outline);
    for (int i = 0; problem->holes && i < problem->hole_count; i++)
        hash = axm_hash_polygon(hash, &problem->holes[i]);
    hash = axm_hash(hash, problem->symmetry, problem->symmetry_count, sizeof(axiscm_segment));
    for (int i = 0; i < problem->region_count; i++)
        hash = axm_hash_polygon(hash, &problem->regions[i].polygon);
    return hash;
}

axiscm_status axm_setting_make(axm_call *call, axm_setting **result) {
    axm_setting *setting = *result = AXM_KEEP(call->arena, axm_setting, 1);
    if (!setting)
        return AXISCM_NO_MEMORY;
    AXM_TRY(axm_domain_make(call->arena, call->problem, &setting->domain));
    AXM_TRY(axm_circuits_make(call->arena, &setting->domain, &setting->circuits));
    AXM_TRY(axm_find_softness(call->arena, setting));
    const axm_geometry *geometry = &setting->domain.geometry;
    for (int side = 0; side < geometry->vertex_count; side++) {
        const double *a = geometry->rz + axm_at(side, 2);
        const double *b = geometry->rz + axm_at(geometry->next[side], 2);
        setting->volume += AXM_PI / 3 * (a[0] * a[0] + a[0] * b[0] + b[0] * b[0]) * (b[1] - a[1]);
    }
    setting->tolerance =
        call->problem->tolerance > 0 ? call->problem->tolerance : AXM_DEFAULT_TOLERANCE;
    setting->fingerprint = axm_fingerprint(call->problem);
    return AXISCM_OK;
}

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
