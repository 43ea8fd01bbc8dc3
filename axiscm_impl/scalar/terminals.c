/* What drives the terminals, and what the report says of them. */
#include "steps.h"

/* Reads what drives the terminals, and puts the given levels on their rows. */
static axiscm_status axm_drive_holding(axm_call *call, int i, axm_scalar_solve *solve) {
    const axm_parts *parts = solve->parts;
    const axm_holding *holding = axm_terminal_holding(parts, i);
    const int count = holding->terminal_count;
    double *room = AXM_SCRATCH(call->arena, double, axm_at(count, count + 6));
    if (!room)
        return AXISCM_NO_MEMORY;
    const axm_terminals terminals = {room, room + count, room + axm_at(count, 2),
                                     room + axm_at(count, 3), room + axm_at(count, 4)};
    for (int j = 0; j < count; j++) {
        double value = 0;
        terminals.floats[j] =
            !holding->has_conductors || axm_given_value(call->problem, &call->wiring, j, &value);
        (terminals.floats[j] != 0 ? terminals.wanted : terminals.level)[j] = value;
    }
    double *column = solve->vector + axm_first_column(parts, i == 0 ? AXM_STREAM_PART : 0);
    for (int row = 0; count > 0 && row < parts->space.singular_row; row++)
        if (holding->of_row[row] >= 0)
            column[axm_at(row, parts->columns)] +=
                terminals.level[holding->of_row[row]] * holding->unit;
    solve->terminals[i] = terminals;
    return AXISCM_OK;
}

/* V is counted from its value at one vertex where it is given, and floating conductors start there.
 * So a potential that is the same everywhere gives a field of exactly zero. */
static void axm_remove_base(axm_scalar_solve *solve) {
    const axm_parts *parts = solve->parts;
    const axm_holding *holding = &parts->walls.mean;
    const axm_terminals *terminals = &solve->terminals[1];
    if (axm_is_earthed_afar(&parts->space.domain->geometry))
        return;
    for (int v = 0, is_found = 0; holding->has_conductors && v < parts->space.mesh.vertex_count;
         v++) {
        double *value = solve->vector + axm_at(v, parts->columns);
        if (holding->of_row[v] < 0 || terminals->floats[holding->of_row[v]] != 0)
            continue;
        AXM_ASSERT(holding->of_row[v] < holding->terminal_count);
        solve->base = is_found++ ? solve->base : *value;
        *value -= solve->base;
    }
    for (int j = 0; j < holding->terminal_count; j++)
        terminals->level[j] += terminals->floats[j] * solve->base / AXM_SQRT_2PI;
}

axiscm_status axm_drive_terminals(axm_call *call, axm_scalar_solve *solve) {
    for (int i = 0; i < 2; i++)
        AXM_TRY(axm_drive_holding(call, i, solve));
    axm_remove_base(solve);
    return AXISCM_OK;
}

/* The conductors' terminals: an electric field's are those of mode 0. */
static int axm_conducting(const axm_parts *parts) {
    return parts->space.domain->geometry.kind == AXISCM_ELECTRIC;
}

/* The rank that solved a part tells the others what it found. */
static axiscm_status axm_share_figures(axm_call *call, const axm_parts *parts, size_t count,
                                       double *figures) {
    if (call->problem->ranks.count <= 1)
        return AXISCM_OK;
    if (!axm_solves_here(parts, axm_conducting(parts) ? 0 : AXM_STREAM_PART))
        axm_zero(figures, count);
    return axm_sum_ranks(call, count, figures);
}

/* If nothing holds the swirl, a current along the axis is free. It is given, or it leaves no flux.
 */
static axiscm_status axm_drive_axis(axm_call *call, axm_scalar_solve *solve, axm_values *values,
                                    double *current) {
    const axm_domain *domain = solve->parts->space.domain;
    const double *fluxes = solve->swirl_fluxes;
    const int axis = axm_conducting(solve->parts) ? -1 : domain->conductors.count - 1;
    AXM_TRY(axm_swirl_fluxes(call, solve->parts, &solve->data, solve->vector, solve->swirl_fluxes));
    const int is_given = axis >= 0 && axm_given_value(call->problem, &call->wiring, axis, current);
    if (!is_given)
        *current = -fluxes[0] / fluxes[1];
    if (axis >= 0)
        values->conductors[axis] =
            axm_describe_conductor(&domain->geometry, &domain->conductors, &call->wiring, axis,
                                   is_given ? fluxes[0] + *current * fluxes[1] : 0, *current);
    return AXISCM_OK;
}

axiscm_status axm_report_conductors(axm_call *call, axm_scalar_solve *solve, axm_values *values,
                                    double *axial_current) {
    const axm_parts *parts = solve->parts;
    const axm_domain *domain = parts->space.domain;
    const axm_terminals *terminals = &solve->terminals[axm_conducting(parts)];
    const int count = axm_terminal_holding(parts, axm_conducting(parts))->terminal_count;
    AXM_TRY(axm_share_figures(call, parts, axm_at(count, 2), terminals->level));
    for (int c = 0; c < count; c++) {
        double given;
        const int floats = axm_given_value(call->problem, &call->wiring, c, &given);
        values->conductors[c] = axm_describe_conductor(
            &domain->geometry, &domain->conductors, &call->wiring, c,
            floats ? terminals->level[c] : given, floats ? given : terminals->flow[c]);
    }
    if (domain->conductors.plane >= 0 && axm_has_applied(call->problem))
        values->conductors[domain->conductors.plane].charge =
            copysign(HUGE_VAL, call->problem->applied[2]);
    return parts->walls.swirl.is_pinned ? axm_drive_axis(call, solve, values, axial_current)
                                        : AXISCM_OK;
}

/* Capacitance is charge over potential, as the terminals have it. Inductance is the inverse: flux
 * over current. A current along the axis links no ring. */
axiscm_status axm_report_matrix(axm_call *call, const axm_scalar_solve *solve, double *matrix) {
    const axm_parts *parts = solve->parts;
    const int is_electric = axm_conducting(parts), size = parts->space.domain->conductors.count;
    const axm_holding *holding = axm_terminal_holding(parts, is_electric);
    const int count = holding->terminal_count;
    double *found = solve->terminals[is_electric].work;
    if (count > 0)
        axm_copy(found, holding->matrix, axm_at(count, count));
    AXM_TRY(axm_share_figures(call, parts, axm_at(count, count), found));
    axm_sweep(count, is_electric ? 0 : count, found);
    for (int i = 0; i < count * count; i++)
        matrix[i / count * size + i % count] = is_electric ? found[i] : -found[i];
    if (size > count)
        matrix[size * size - 1] = solve->swirl_fluxes[1];
    return AXISCM_OK;
}
