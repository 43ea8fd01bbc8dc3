/* The public calls that solve, and that show the first mesh. */
#include "field.h"

axiscm_status axiscm_solve(axiscm_arena *arena, const axiscm_problem *problem,
                           axiscm_field **field) {
    if (field)
        *field = NULL;
    if (!arena)
        return AXISCM_BAD_INPUT;
    const axm_mark mark = axm_begin(arena);
    if (!field)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "the place for the field is NULL");
    axm_call call;
    AXM_TRY(axm_call_open(arena, problem, &call));
    axiscm_field *best;
    const axiscm_status status = axm_adapt(&call, axm_field_make, &best);
    if (status == AXISCM_OK || status == AXISCM_INACCURATE || status == AXISCM_CANCELLED)
        *field = best;
    if (!*field)
        axm_rewind(arena, mark);
    arena->internal.kept_end = mark.kept_end;
    axm_leave(arena);
    return status;
}

static axiscm_status axm_export_first_mesh(axm_call *call, axiscm_mesh *mesh) {
    axm_setting *setting;
    axm_plan plan;
    axm_swap(call->arena);
    AXM_TRY(axm_setting_make(call, &setting));
    const axiscm_status status =
        setting->method.first_plan(call, &setting->method, NULL, setting->tolerance, &plan);
    AXM_TRY(axm_without_field(call, status));
    axm_swap(call->arena);
    const size_t count = axm_at(plan.mesh.triangle_count, 3);
    int *triangles = AXM_KEEP_RAW(call->arena, int, count);
    if (!triangles)
        return AXISCM_NO_MEMORY;
    plan.mesh.vertex = (int *)memcpy(triangles, plan.mesh.vertex, count * sizeof(int));
    return axm_export_mesh(call->arena, &setting->domain.geometry, &plan.mesh, mesh);
}

axiscm_status axiscm_triangulate(axiscm_arena *arena, const axiscm_problem *problem,
                                 axiscm_mesh *mesh) {
    if (!arena)
        return AXISCM_BAD_INPUT;
    const axm_mark mark = axm_begin(arena);
    axm_call call;
    if (!mesh)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "the place for the mesh is NULL");
    AXM_TRY(axm_call_open(arena, problem, &call));
    return axm_end(arena, mark, axm_export_first_mesh(&call, mesh));
}
