/* New sources on a field's mesh, modes and factors. */
#include "field.h"

static axiscm_status axm_reopen(axm_call *call, const axiscm_field *field) {
    const axm_setting *setting = field->solution.setting;
    const axiscm_problem *problem = call->problem;
    if (!field->solution.system)
        return AXM_FAIL(call->arena, AXISCM_BAD_INPUT,
                        "the field has no factors: solve it with `reusable` set");
    if (axm_fingerprint(problem) != setting->fingerprint)
        return AXM_FAIL(call->arena, AXISCM_BAD_INPUT,
                        "the problem's kind, outline, holes, symmetry walls, regions' polygons and "
                        "ranks must stay those of the field: solve anew to change them");
    if (axm_last_given_mode(problem) >= field->solution.angles / 2)
        return AXM_FAIL(call->arena, AXISCM_BAD_INPUT,
                        "a source's last_mode is %d, and the field was solved with %d modes",
                        axm_last_given_mode(problem), field->solution.modes);
    return axm_wire(call->arena, problem, &setting->domain, &setting->circuits, &call->wiring);
}

static axiscm_status axm_find_new_state(axm_call *call, axiscm_field *field, axm_state *state,
                                        double **potential) {
    axm_solution *solution = &field->solution;
    AXM_TRY(axm_reopen(call, field));
    AXM_TRY(axm_solve_again(call, solution, state));
    if (!field->potential || axm_has_curl(call->problem))
        return AXISCM_OK;
    *potential = AXM_SCRATCH_RAW(call->arena, double, solution->space.mesh.vertex_count);
    return *potential ? axm_find_potential(call->arena, solution, state, *potential)
                      : AXISCM_NO_MEMORY;
}

static axiscm_status axm_open_on_field(axiscm_arena *arena, const axiscm_field *field,
                                       const axiscm_problem *problem, axm_call *call) {
    AXM_TRY(axm_call_open(arena, problem, call));
    return field ? AXISCM_OK : AXM_FAIL(arena, AXISCM_BAD_INPUT, "the field is NULL");
}

axiscm_status axiscm_resolve(axiscm_arena *arena, axiscm_field *field,
                             const axiscm_problem *problem) {
    if (!arena)
        return AXISCM_BAD_INPUT;
    const axm_mark mark = axm_begin(arena);
    axm_call call;
    axm_state state = {NULL, NULL, NULL};
    double *potential = NULL;
    AXM_TRY(axm_open_on_field(arena, field, problem, &call));
    const axiscm_status status =
        axm_settle_ranks(&call, axm_find_new_state(&call, field, &state, &potential));
    if (status == AXISCM_OK) {
        axiscm_report *report = &field->report;
        axm_adopt_state(&field->solution, &state);
        if (potential)
            axm_copy(field->potential, potential, (size_t)report->mesh.vertex_count);
        report->has_potential = potential != NULL;
        report->estimate = report->residual = report->tail_residual = -1;
        report->norm2 = report->energy = report->rms = -1;
        report->note = field->note;
    }
    axm_rewind(arena, mark);
    return status;
}

static axiscm_status axm_assess(axm_call *call, axiscm_field *field) {
    axiscm_arena *arena = call->arena;
    axm_solution *solution = &field->solution;
    const axm_setting *setting = solution->setting;
    const axiscm_problem *problem = call->problem;
    axm_survey survey;
    AXM_TRY(axm_reopen(call, field));
    AXM_TRY(axm_survey_particles(call, &setting->domain.geometry, &call->swarm));
    AXM_TRY(axm_survey_make(arena, &call->runner, problem, &setting->domain,
                            call->wiring.profile_of_side, setting->tolerance, 0, &survey));
    AXM_TRY(axm_check_curl(arena, problem, &setting->domain, &solution->space.mesh, &survey,
                           setting->tolerance));
    AXM_TRY(axm_check_balance(arena, problem, &setting->domain, &solution->space.mesh,
                              survey.angles, call->swarm.charge, setting->tolerance));
    AXM_TRY(axm_measure_again(call, solution));
    AXM_TRY(axm_judge(call, &survey, solution, NULL, &field->verdict));
    axm_report_errors(field);
    return AXISCM_OK;
}

axiscm_status axiscm_assess(axiscm_arena *arena, axiscm_field *field,
                            const axiscm_problem *problem) {
    if (!arena)
        return AXISCM_BAD_INPUT;
    const axm_mark mark = axm_begin(arena);
    axm_call call;
    AXM_TRY(axm_open_on_field(arena, field, problem, &call));
    const axiscm_status status = axm_settle_ranks(&call, axm_assess(&call, field));
    axm_rewind(arena, mark);
    AXM_TRY(status);
    const double tolerance = problem->tolerance > 0 ? problem->tolerance : AXM_DEFAULT_TOLERANCE;
    if (field->report.estimate <= tolerance)
        return AXISCM_OK;
    return AXM_FAIL(arena, AXISCM_INACCURATE,
                    "the error is about %g, above the tolerance %g: solve anew for these sources",
                    field->report.estimate, tolerance);
}

void axiscm_sample_points(const axiscm_field *field, double *x) {
    if (!field)
        return;
    const axm_space *space = &field->solution.space;
    const int angles = field->solution.angles;
    for (int t = 0; t < space->mesh.triangle_count; t++) {
        axm_cell cell;
        axm_cell_of(space, t, &cell);
        for (int i = 0; i < cell.rule_count * space->element.points; i++) {
            const axm_rule *rule = &cell.rules[i / space->element.points];
            double rz[2];
            axm_cell_point(&cell, rule->lambda + axm_at(i % space->element.points, 3), rz);
            for (int j = 0; j < angles; j++) {
                *x++ = rz[0] * cos(2 * AXM_PI * j / angles);
                *x++ = rz[0] * sin(2 * AXM_PI * j / angles);
                *x++ = rz[1] + space->domain->geometry.z_origin;
            }
        }
    }
}
