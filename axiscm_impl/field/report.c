/* What the caller can read about a field, in the caller's coordinates. */
#include "field.h"

const axiscm_report *axiscm_field_report(const axiscm_field *field) {
    return field ? &field->report : NULL;
}

axiscm_status axm_export_mesh(axiscm_arena *arena, const axm_geometry *geometry,
                              const axm_mesh *mesh, axiscm_mesh *exported) {
    double *rz = AXM_KEEP_RAW(arena, double, axm_at(mesh->vertex_count, 2));
    if (!rz)
        return AXISCM_NO_MEMORY;
    for (int i = 0; i < 2 * mesh->vertex_count; i++)
        rz[i] = mesh->rz[i] + (i % 2 ? geometry->z_origin : 0);
    for (int slot = 0; mesh->chart && slot < 3 * mesh->triangle_count; slot++) {
        double *point = rz + axm_at(mesh->vertex[slot], 2);
        axm_true_point(mesh, slot / 3, axm_rz_at(mesh->rz, mesh->vertex[slot]), point, NULL);
        point[1] += geometry->z_origin;
    }
    const axiscm_mesh result = {rz, mesh->vertex_count, mesh->vertex, mesh->triangle_count};
    *exported = result;
    return AXISCM_OK;
}

axiscm_status axm_export_sides(axiscm_arena *arena, const axm_domain *domain,
                               const axiscm_side **exported, int *count) {
    const axm_geometry *geometry = &domain->geometry;
    axiscm_side *sides = AXM_KEEP(arena, axiscm_side, geometry->vertex_count);
    if (!sides)
        return AXISCM_NO_MEMORY;
    for (int v = 0; v < geometry->vertex_count; v++) {
        const axm_curve curve = axm_side_curve(geometry, v);
        const axiscm_side side = {{curve.a[0], curve.a[1] + geometry->z_origin, curve.b[0],
                                   curve.b[1] + geometry->z_origin},
                                  geometry->wall[v],
                                  axm_conductor_of_side(&domain->conductors, v),
                                  curve.turn};
        sides[v] = side;
    }
    *exported = sides;
    *count = geometry->vertex_count;
    return AXISCM_OK;
}

static axiscm_status axm_report_edges(axiscm_arena *arena, axiscm_field *field) {
    const axm_domain *domain = field->store->space.domain;
    axiscm_report *report = &field->report;
    axiscm_edge *edges = AXM_KEEP(arena, axiscm_edge, domain->complement.corner_count);
    field->corner_of_edge = AXM_KEEP(arena, int, domain->complement.corner_count);
    if (!edges || !field->corner_of_edge)
        return AXISCM_NO_MEMORY;
    for (int v = 0; v < domain->complement.corner_count; v++) {
        const axm_corner *corner = &domain->complement.corners[v];
        const axiscm_edge edge = {corner->rz[0], corner->rz[1] + domain->geometry.z_origin,
                                  corner->angle, corner->exponent[0], corner->wedge_count};
        if (axm_is_unbounded(corner)) {
            field->corner_of_edge[report->edge_count] = v;
            edges[report->edge_count++] = edge;
        }
    }
    report->edges = edges;
    return AXISCM_OK;
}

static axiscm_status axm_report_geometry(axiscm_arena *arena, axiscm_field *field) {
    const axm_domain *domain = field->store->space.domain;
    const axm_geometry *geometry = &domain->geometry;
    axiscm_report *report = &field->report;
    AXM_TRY(axm_export_sides(arena, domain, &report->sides, &report->side_count));
    for (int v = 0; v < geometry->vertex_count; v++) {
        const axiscm_segment *side = &report->sides[v].segment;
        if (geometry->polygon[v] == 0 && axm_is_wire(geometry, v) &&
            side->r0 < 2e-3 * sqrt(geometry->area))
            axm_format(field->note, sizeof field->note,
                       "the side at r = %g from z = %g to %g is a thin wire, not the axis, which "
                       "is r = 0",
                       side->r0, side->z0, side->z1);
    }
    report->space = geometry->space;
    report->volume = geometry->space == AXISCM_ENCLOSED ? geometry->volume : HUGE_VAL;
    report->centre =
        geometry->space == AXISCM_ENCLOSED ? 0 : geometry->drawn.centre + geometry->z_origin;
    report->radius = geometry->drawn.radius;
    report->region_count = geometry->region_count;
    AXM_TRY(axm_report_edges(arena, field));
    return axm_export_mesh(arena, geometry, &field->store->space.mesh, &report->mesh);
}

static void axm_report_forces(axiscm_field *field) {
    const double *rows = field->attempt->result.forces;
    axiscm_report *report = &field->report;
    for (int i = 0; rows && i < axm_body_count(field->store->space.domain); i++)
        axm_copy(field->forces + axm_at(i, 3), rows + axm_at(i, AXM_FORCE_ROW), 3);
    report->conductor_forces = rows ? field->forces : NULL;
    report->region_forces = rows ? field->forces + axm_at(report->conductor_count, 3) : NULL;
}

static const char *axm_note_of(const axiscm_field *field) {
    if (field->note[0])
        return field->note;
    if (field->attempt->estimate.total < 0)
        return "every point is within the clearance of a particle, so the error is not known";
    if (field->attempt->result.errors.norm2 == 0)
        return "the field is zero: nothing drives it, or the sources are zero wherever they were "
               "sampled";
    return "";
}

void axm_report_errors(axiscm_field *field) {
    const axm_errors *errors = &field->attempt->result.errors;
    axiscm_report *report = &field->report;
    report->estimate = field->attempt->estimate.total;
    report->note = axm_note_of(field);
    report->residual = errors->residual;
    report->tail_residual = errors->tail_residual;
    const double beyond = axm_far_norm2(field->store);
    report->norm2 = errors->norm2 + beyond;
    report->energy = errors->energy + axm_energy_weight(field->store->space.domain, -1) * beyond;
    axm_report_forces(field);
    report->rms = axm_rms(&field->attempt->result);
}

axiscm_status axm_field_make(axiscm_arena *arena, axm_attempt *attempt, axiscm_field **made) {
    const axm_result *result = &attempt->result;
    const axm_space *space = &result->store.space;
    axiscm_field *field = *made = AXM_KEEP(arena, axiscm_field, 1);
    if (!field)
        return AXISCM_NO_MEMORY;
    field->attempt = attempt;
    field->store = &result->store;

    axiscm_report *report = &field->report;
    report->kind = space->domain->geometry.kind;
    report->method = attempt->setting->method.name;
    report->order = space->element.basis.order;
    report->mode_count = result->store.modes;
    report->unknowns = result->unknowns;
    report->singular_count = result->singular_count;
    report->solves = attempt->number;
    report->sample_count =
        axm_times(axm_at(space->first_rule[space->mesh.triangle_count], space->element.points),
                  (size_t)result->store.angles);
    report->has_potential = result->store.values.has_potential;
    report->triangle_residual = result->errors.triangle_residual;
    report->mode_residual = result->errors.mode_residual;
    report->conductors = result->store.values.conductors;
    report->conductor_count = space->domain->conductors.count;
    report->capacitance = report->kind == AXISCM_ELECTRIC ? result->matrix : NULL;
    report->inductance = report->kind == AXISCM_ELECTRIC ? NULL : result->matrix;
    report->coil_count = result->store.coil_count;
    report->coil_flux = report->coil_count > 0 ? result->store.values.coils : NULL;
    report->coil_inductance =
        report->coil_count > 0 ? report->coil_flux + report->coil_count : NULL;
    field->forces =
        AXM_KEEP(arena, double, result->forces ? axm_at(axm_body_count(space->domain), 3) : 0);
    AXM_TRY(field->forces ? axm_report_geometry(arena, field) : AXISCM_NO_MEMORY);
    axm_report_errors(field);
    return AXISCM_OK;
}
