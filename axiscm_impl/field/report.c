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
    const axiscm_mesh result = {rz, mesh->vertex_count, mesh->vertex, mesh->triangle_count};
    *exported = result;
    return AXISCM_OK;
}

static axiscm_status axm_report_geometry(axiscm_arena *arena, axiscm_field *field) {
    const axm_domain *domain = field->store->space.domain;
    const axm_geometry *geometry = &domain->geometry;
    axiscm_report *report = &field->report;
    axiscm_side *sides = AXM_KEEP(arena, axiscm_side, geometry->vertex_count);
    axiscm_edge *edges = AXM_KEEP(arena, axiscm_edge, geometry->vertex_count);
    field->corner_of_edge = AXM_KEEP(arena, int, geometry->vertex_count);
    if (!sides || !edges || !field->corner_of_edge)
        return AXISCM_NO_MEMORY;
    for (int v = 0; v < geometry->vertex_count; v++) {
        const axm_corner *corner = &domain->complement.corners[v];
        const double *a = corner->rz, *b = geometry->rz + axm_at(geometry->next[v], 2);
        const axiscm_side side = {
            {a[0], a[1] + geometry->z_origin, b[0], b[1] + geometry->z_origin},
            geometry->wall[v],
            axm_conductor_of_side(&domain->conductors, v), 0};
        const axiscm_edge edge = {a[0], side.segment.z0, corner->angle, corner->exponent[0], 1};
        sides[v] = side;
        if (axm_is_unbounded(corner)) {
            field->corner_of_edge[report->edge_count] = v;
            edges[report->edge_count++] = edge;
        }
        if (axm_is_wire(geometry, v) && a[0] < 2e-3 * sqrt(geometry->area))
            axm_format(field->note, sizeof field->note,
                       "the side at r = %g from z = %g to %g is a thin wire, not the axis, which "
                       "is r = 0",
                       a[0], side.segment.z0, side.segment.z1);
    }
    report->sides = sides;
    report->side_count = geometry->vertex_count;
    report->edges = edges;
    return axm_export_mesh(arena, geometry, &field->store->space.mesh, &report->mesh);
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
    report->norm2 = errors->norm2;
    report->energy = errors->norm2 / 2;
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
    report->volume = space->domain->geometry.volume;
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
    AXM_TRY(axm_report_geometry(arena, field));
    axm_report_errors(field);
    return AXISCM_OK;
}
