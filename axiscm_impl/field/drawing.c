/* The public calls that show a device without solving it. */
#include "../api/drawing.h"
#include "../geometry/outline.h"
#include "field.h"

void axiscm_curve_point(const axiscm_curve *curve, double along, double rz[2]) {
    const axm_curve own = {{curve->segment.r0, curve->segment.z0},
                           {curve->segment.r1, curve->segment.z1},
                           curve->turn};
    axm_curve_at(&own, along, rz);
}

/* The polygon is traced as the outline, or as the one sheet, of a problem. */
static axiscm_status axm_trace_alone(axiscm_arena *arena, const axiscm_polygon *polygon,
                                     int is_sheet, axiscm_path *path) {
    axiscm_problem problem;
    axm_rings rings;
    if (!polygon || !path)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "the %s is NULL",
                        polygon ? "place for the path" : "polygon");
    memset(&problem, 0, sizeof problem);
    problem.outline = *polygon;
    problem.sheets = polygon;
    problem.sheet_count = is_sheet;
    AXM_TRY(axm_rings_trace(arena, &problem, is_sheet, is_sheet + 1, &rings));
    const axm_contour contour = axm_ring_contour(&rings, 0);
    const int count = is_sheet ? contour.count / 2 : contour.count;
    axiscm_curve *curves = AXM_KEEP_RAW(arena, axiscm_curve, count);
    if (!curves)
        return AXISCM_NO_MEMORY;
    for (int i = 0; i < count; i++) {
        const axm_curve side = axm_contour_side(&contour, i);
        const axiscm_curve curve = {{side.a[0], side.a[1], side.b[0], side.b[1]}, side.turn};
        curves[i] = curve;
    }
    const axiscm_path traced = {curves, count, is_sheet ? 0 : fabs(axm_contour_area(&contour))};
    *path = traced;
    return AXISCM_OK;
}

axiscm_status axiscm_trace(axiscm_arena *arena, const axiscm_polygon *polygon, int is_sheet,
                           axiscm_path *path) {
    if (!arena)
        return AXISCM_BAD_INPUT;
    const axm_mark mark = axm_begin(arena);
    return axm_end(arena, mark, axm_trace_alone(arena, polygon, is_sheet != 0, path));
}

static axiscm_status axm_export_walls(axiscm_arena *arena, const axiscm_problem *problem,
                                      const axiscm_side **sides, int *count) {
    axm_call call;
    axm_domain domain;
    if (!sides || !count)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "the place for the sides is NULL");
    AXM_TRY(axm_call_open(arena, problem, &call));
    axm_swap(arena);
    const axiscm_status status = axm_domain_shape(arena, problem, &domain);
    axm_swap(arena);
    AXM_TRY(status);
    return axm_export_sides(arena, &domain, sides, count);
}

axiscm_status axiscm_trace_walls(axiscm_arena *arena, const axiscm_problem *problem,
                                 const axiscm_side **sides, int *count) {
    if (!arena)
        return AXISCM_BAD_INPUT;
    const axm_mark mark = axm_begin(arena);
    return axm_end(arena, mark, axm_export_walls(arena, problem, sides, count));
}
