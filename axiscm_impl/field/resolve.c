/* New sources on a field's mesh, modes and factors. */
#include "field.h"

static axiscm_status axm_reopen(axm_call *call, const axiscm_field *field) {
    const axm_setting *setting = field->attempt->setting;
    const axiscm_problem *problem = call->problem;
    if (!field->attempt->result.factors)
        return AXM_FAIL(call->arena, AXISCM_BAD_INPUT,
                        "the field has no factors: solve it with `reusable` set");
    if (axm_fingerprint(problem) != setting->fingerprint)
        return AXM_FAIL(call->arena, AXISCM_BAD_INPUT,
                        "the problem's kind, outline, holes, sheets, space, symmetry walls, "
                        "regions' polygons, materials, magnets' regions, number of coils and "
                        "ranks must stay those of the field: solve anew to change them");
    if (axm_last_given_mode(problem) >= field->store->angles / 2)
        return AXM_FAIL(call->arena, AXISCM_BAD_INPUT,
                        "a source's last_mode is %d, and the field was solved with %d modes",
                        axm_last_given_mode(problem), field->store->modes);
    if (field->store->modes == 1 && !axm_is_zero(problem->applied, 2))
        return AXM_REFUSE(
            call->arena, AXISCM_INPUT_APPLIED, -1, -1,
            "the applied field is across the axis, and the field was solved with one mode");
    AXM_TRY(axm_check_chambers(call->arena, problem, &setting->domain.geometry));
    return axm_wire(call->arena, problem, &setting->domain.geometry, &setting->domain.conductors,
                    &call->wiring);
}

static axiscm_status axm_find_new_values(axm_call *call, const axiscm_field *field,
                                         axm_values *values) {
    const axm_attempt *attempt = field->attempt;
    AXM_TRY(axm_reopen(call, field));
    AXM_TRY(axm_values_make(call->arena, AXM_TEMPORARY, field->store, values));
    return attempt->setting->method.solve_again(call, &attempt->result, values);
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
    axm_values values;
    memset(&values, 0, sizeof values);
    AXM_TRY(axm_open_on_field(arena, field, problem, &call));
    const axiscm_status status =
        axm_settle_ranks(&call, axm_find_new_values(&call, field, &values));
    if (status == AXISCM_OK) {
        axiscm_report *report = &field->report;
        axm_store_adopt(&field->attempt->result.store, &values);
        report->has_potential = values.has_potential;
        report->estimate = report->residual = report->tail_residual = -1;
        report->norm2 = report->energy = report->rms = -1;
        report->conductor_forces = report->region_forces = NULL;
        report->note = field->note;
    }
    axm_rewind(arena, mark);
    axm_leave(arena);
    return status;
}

static axiscm_status axm_assess(axm_call *call, axiscm_field *field) {
    axiscm_arena *arena = call->arena;
    const axm_setting *setting = field->attempt->setting;
    const axiscm_problem *problem = call->problem;
    axm_survey survey;
    AXM_TRY(axm_reopen(call, field));
    AXM_TRY(axm_survey_make(call, &setting->domain, setting->tolerance, 0, &survey));
    AXM_TRY(axm_check_curl(arena, problem, &setting->domain, &field->store->space.mesh, &survey,
                           setting->tolerance));
    AXM_TRY(axm_check_balance(arena, problem, &setting->domain, &field->store->space.mesh,
                              survey.angles, survey.cloud.charge, setting->tolerance));
    if (field->attempt->result.forces)
        AXM_TRY(axm_find_forces(call, field->store, field->attempt->result.forces));
    AXM_TRY(axm_measure_again(call, &setting->method, &survey.cloud, &field->attempt->result));
    AXM_TRY(axm_estimate_error(call, &survey, NULL, field->attempt));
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
    axm_leave(arena);
    AXM_TRY(status);
    const double tolerance = axm_tolerance_of(problem);
    if (field->report.estimate <= tolerance)
        return AXISCM_OK;
    return AXM_FAIL(arena, AXISCM_INACCURATE,
                    "the error is about %g, above the tolerance %g: solve anew for these sources",
                    field->report.estimate, tolerance);
}

void axiscm_sample_points(const axiscm_field *field, double *x) {
    if (!field)
        return;
    const axm_space *space = &field->store->space;
    const int angles = field->store->angles;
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
