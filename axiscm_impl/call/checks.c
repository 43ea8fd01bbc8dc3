/* The start of a call: refuses a descriptor whose counts or numbers make no sense. */
#include "call.h"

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
    if (p->method != AXISCM_AUTOMATIC && p->method != AXISCM_FIELD_METHOD &&
        p->method != AXISCM_POTENTIAL_METHOD)
        return "method must be AXISCM_AUTOMATIC, AXISCM_FIELD_METHOD or AXISCM_POTENTIAL_METHOD";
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
    AXM_TRY(axm_check_additions(arena, problem));
    call->arena = arena;
    call->problem = problem;
    call->runner = axm_runner_make(problem);
    return AXISCM_OK;
}
