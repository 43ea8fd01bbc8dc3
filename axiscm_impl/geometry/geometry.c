/* From the caller's polygons to a geometry, or to a refusal that says what to mend. */
#include "outline.h"

static axiscm_status axm_check_list(axiscm_arena *arena, axiscm_input input, const char *name,
                                    const void *items, int count) {
    if (count < 0 || count > AXISCM_MAX_VERTICES)
        return AXM_REFUSE(arena, input, -1, -1, "the number of %s is %d, not between 0 and %d",
                          name, count, AXISCM_MAX_VERTICES);
    if (count > 0 && !items)
        return AXM_REFUSE(arena, input, -1, -1, "the number of %s is %d, but their array is NULL",
                          name, count);
    return AXISCM_OK;
}

static axiscm_status axm_check_lists(axiscm_arena *arena, const axiscm_problem *p) {
    AXM_TRY(axm_check_list(arena, AXISCM_INPUT_HOLE, "holes", p->holes, p->hole_count));
    AXM_TRY(axm_check_list(arena, AXISCM_INPUT_SHEET, "sheets", p->sheets, p->sheet_count));
    AXM_TRY(axm_check_list(arena, AXISCM_INPUT_REGION, "regions", p->regions, p->region_count));
    return axm_check_list(arena, AXISCM_INPUT_SYMMETRY, "symmetry walls", p->symmetry,
                          p->symmetry_count);
}

/* What is wrong with the place of one of the outline's sides by the axis, or NULL. */
static const char *axm_axis_fault(const axm_curve *side, double slack) {
    const double innermost = axm_curve_bounds(side).low[0];
    if (side->a[0] < 0)
        return "has r < 0: the meridian must lie in the half plane r >= 0";
    if (side->b[0] >= 0 && innermost < -slack)
        return "is on an arc that reaches r < 0: the meridian must lie in the half plane r >= 0";
    if (side->turn != 0 && innermost <= slack && axm_min(side->a[0], side->b[0]) > 0)
        return "is on an arc that touches the axis: give it a side along the axis, or move it off";
    return NULL;
}

static axiscm_status axm_check_drawn(axiscm_arena *arena, const axiscm_problem *problem,
                                     const axm_geometry *frame, const axm_rings *drawn) {
    const axm_contour outline = axm_ring_contour(drawn, 0);
    for (int i = 0; i < outline.count; i++) {
        const axm_curve side = axm_contour_side(&outline, i);
        const char *fault = axm_axis_fault(&side, frame->slack);
        if (fault) {
            const axm_citation cited = axm_cite(problem, 0, drawn->tag[i].given);
            return AXM_REFUSE_CITING(arena, cited, "%s %s", cited.text, fault);
        }
    }
    for (int ring = 0; ring < drawn->count; ring++) {
        if (!axm_is_sheet(problem, ring)) {
            AXM_TRY(axm_check_simple(arena, problem, frame, drawn, ring));
            continue;
        }
        const axm_contour sheet = axm_ring_contour(drawn, ring);
        const axm_bounds bounds = axm_contour_bounds(&sheet);
        const axm_citation cited = axm_cite(problem, ring, 0);
        if (axm_bounds_extent(&bounds) <= 4 * frame->slack)
            return AXM_REFUSE_CITING(arena, cited, "the sheet that starts at %s has no length",
                                     cited.text);
    }
    return AXISCM_OK;
}

static axiscm_status axm_keep_contour(axiscm_arena *arena, const axm_rings *rings, int ring,
                                      axm_contour *kept) {
    const axm_contour contour = axm_ring_contour(rings, ring);
    kept->count = contour.count;
    kept->rz = AXM_KEEP_RAW(arena, double, axm_at(contour.count, 3));
    if (!kept->rz)
        return AXISCM_NO_MEMORY;
    kept->turn = kept->rz + axm_at(contour.count, 2);
    axm_copy(kept->rz, contour.rz, axm_at(contour.count, 2));
    axm_copy(kept->turn, contour.turn, (size_t)contour.count);
    return AXISCM_OK;
}

static axiscm_status axm_keep_drawn(axiscm_arena *arena, const axiscm_problem *problem,
                                    const axm_rings *drawn, axm_geometry *geometry) {
    geometry->solid_count = problem->hole_count;
    geometry->region_count = problem->region_count;
    geometry->solids = AXM_KEEP(arena, axm_solid_body, problem->hole_count);
    geometry->regions = AXM_KEEP(arena, axm_contour, problem->region_count);
    AXM_TRY(arena->internal.status);
    for (int i = 0; i < problem->hole_count; i++) {
        AXM_TRY(axm_keep_contour(arena, drawn, 1 + i, &geometry->solids[i].contour));
        geometry->solids[i].metal = INT_MAX;
        for (int v = drawn->start[1 + i]; v < drawn->start[2 + i]; v++)
            geometry->solids[i].metal = axm_imin(geometry->solids[i].metal, drawn->tag[v].metal);
    }
    for (int i = 0; i < problem->region_count; i++)
        AXM_TRY(
            axm_keep_contour(arena, drawn, axm_wall_polygons(problem) + i, &geometry->regions[i]));
    return AXISCM_OK;
}

/* A loop that runs anticlockwise encloses a chamber. That of a sheet has only rounding for an area.
 */
static axiscm_status axm_keep_loops(axiscm_arena *arena, const axm_rings *loops,
                                    axm_geometry *geometry) {
    AXM_TRY(axm_sides_make(arena, loops->start[loops->count], geometry));
    geometry->loop_count = loops->count;
    for (int loop = 0; loop < loops->count; loop++) {
        const axm_contour contour = axm_ring_contour(loops, loop);
        double moments[2] = {0, 0}, perimeter = 0;
        for (int i = 0; i < contour.count; i++) {
            const axm_curve side = axm_contour_side(&contour, i);
            axm_append_side(geometry, loop, side.a, side.turn, loops->tag[loops->start[loop] + i]);
            axm_add_moments(&side, contour.rz, moments);
            perimeter += axm_curve_length(&side);
        }
        geometry->chambers += moments[0] > geometry->slack * perimeter / 10;
        geometry->area += moments[0];
        geometry->volume += 2 * AXM_PI * moments[1];
    }
    return AXISCM_OK;
}

static const char *axm_novelty_of(const axiscm_problem *problem, const axm_rings *drawn,
                                  const axm_geometry *geometry) {
    if (geometry->space != AXISCM_ENCLOSED)
        return "open space";
    if (problem->sheet_count > 0)
        return "sheets";
    for (int v = 0; v < drawn->start[drawn->count]; v++)
        if (drawn->turn[v] != 0)
            return "arcs";
    return geometry->chambers > 1 ? "conductors that part the domain into chambers"
                                  : geometry->novelty;
}

/* Where two conductors touch on the axis, an electric field dies away between them if they are
 * close enough. Any other field has a singularity there for which we have no function. */
static axiscm_status axm_check_axis_points(axiscm_arena *arena, const axiscm_problem *problem,
                                           axm_geometry *geometry) {
    for (int v = 0; v < geometry->vertex_count; v++) {
        const int before = geometry->previous[v];
        double in[2], out[2];
        if (axm_rz_at(geometry->rz, v)[0] != 0 || geometry->wall[v] == AXISCM_AXIS ||
            geometry->wall[before] == AXISCM_AXIS)
            continue;
        if (geometry->kind == AXISCM_ELECTRIC && geometry->wall[v] == AXISCM_CONDUCTOR &&
            geometry->wall[before] == AXISCM_CONDUCTOR &&
            axm_vertex_tangents(geometry, v, in, out) < AXM_PI / 2.5) {
            geometry->novelty =
                geometry->novelty ? geometry->novelty : "conductors that touch at a point";
            continue;
        }
        const axm_citation cited = axm_cite_nearest(problem, geometry, axm_rz_at(geometry->rz, v));
        return AXM_REFUSE_CITING(arena, cited,
                                 "the meridian meets the axis at a single point, %s: give it a "
                                 "side along the axis, or let the walls overlap there",
                                 cited.text);
    }
    return AXISCM_OK;
}

axiscm_status axm_geometry_make(axiscm_arena *arena, const axiscm_problem *problem,
                                axm_geometry *geometry) {
    const axm_mark mark = axm_here(arena);
    axm_rings traced, loaded, drawn, carved, loops;
    memset(geometry, 0, sizeof *geometry);
    geometry->kind = problem->kind;
    AXM_TRY(axm_check_lists(arena, problem));
    AXM_TRY(axm_rings_trace(arena, problem, 0, axm_wall_polygons(problem) + problem->region_count,
                            &traced));
    AXM_TRY(axm_choose_frame(arena, problem, &traced, geometry));
    AXM_TRY(axm_rings_load(arena, problem, geometry, &traced, &loaded));
    AXM_TRY(axm_rings_mark_symmetry(arena, problem, geometry, &loaded));
    AXM_TRY(axm_rings_straighten(arena, geometry, &loaded, &drawn));
    AXM_TRY(axm_check_drawn(arena, problem, geometry, &drawn));
    AXM_TRY(axm_carve_domain(arena, problem, geometry, &drawn, &carved));
    AXM_TRY(axm_rings_straighten(arena, geometry, &carved, &loops));
    AXM_TRY(axm_keep_loops(arena, &loops, geometry));
    AXM_TRY(axm_keep_drawn(arena, problem, &drawn, geometry));
    geometry->novelty = axm_novelty_of(problem, &drawn, geometry);
    axm_release(arena, mark);
    return axm_check_axis_points(arena, problem, geometry);
}
