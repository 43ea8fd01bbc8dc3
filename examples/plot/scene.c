/* What a plane draws besides the field: the walls, and the polygons of a problem. */
#include "plane.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int trace_part(scene *d, axiscm_polygon polygon, axiscm_input input, int index) {
    part *const added = &d->parts[d->part_count++];
    added->input = input;
    added->index = index;
    return shape_trace(&added->shape, polygon, input == AXISCM_INPUT_SHEET);
}

/* A solved field brings its own walls, so only a sketch needs the metal. */
static int trace_parts(scene *d, const axiscm_problem *problem, int with_metal) {
    const int most = 1 + problem->region_count + problem->hole_count + problem->sheet_count;
    d->parts = calloc((size_t)most, sizeof *d->parts);
    int enough = d->parts != NULL;
    if (enough && with_metal && problem->space == AXISCM_ENCLOSED)
        enough = trace_part(d, problem->outline, AXISCM_INPUT_OUTLINE, -1);
    for (int i = 0; enough && i < problem->region_count; i++)
        enough = trace_part(d, problem->regions[i].polygon, AXISCM_INPUT_REGION, i);
    for (int i = 0; enough && with_metal && i < problem->hole_count; i++)
        enough = trace_part(d, problem->holes[i], AXISCM_INPUT_HOLE, i);
    for (int i = 0; enough && with_metal && i < problem->sheet_count; i++)
        enough = trace_part(d, problem->sheets[i], AXISCM_INPUT_SHEET, i);
    return enough;
}

static void add_side(scene *d, axiscm_curve curve, axiscm_wall wall) {
    const int on_axis = curve.segment.r0 == 0 && curve.segment.r1 == 0 && curve.turn == 0;
    d->sides[d->side_count++] =
        (axiscm_side){curve.segment, on_axis ? AXISCM_AXIS : wall, -1, curve.turn};
}

/* Each piece of metal as it was drawn, for lack of the walls that they leave. */
static int sides_as_drawn(scene *d, const axiscm_problem *problem) {
    int most = problem->symmetry_count + 1;
    for (int i = 0; i < d->part_count; i++)
        most += d->parts[i].shape.count;
    d->sides = calloc((size_t)most, sizeof *d->sides);
    for (int i = 0; d->sides && i < d->part_count; i++)
        for (int j = 0; j < d->parts[i].shape.count && d->parts[i].input != AXISCM_INPUT_REGION;
             j++)
            add_side(d, d->parts[i].shape.curves[j], AXISCM_CONDUCTOR);
    for (int i = 0; d->sides && i < problem->symmetry_count; i++)
        add_side(d, (axiscm_curve){problem->symmetry[i], 0}, AXISCM_SYMMETRY);
    return d->sides != NULL;
}

static int sides_of_report(scene *d, const axiscm_report *report) {
    d->sides = calloc((size_t)report->side_count + 1, sizeof *d->sides);
    if (d->sides && report->side_count)
        memcpy(d->sides, report->sides, (size_t)report->side_count * sizeof *d->sides);
    d->side_count = d->sides ? report->side_count : 0;
    return d->sides != NULL;
}

static int is_on_floor(const scene *d, const axiscm_side *side) {
    return side->turn == 0 && side->segment.z0 == d->floor && side->segment.z1 == d->floor;
}

/* A half space's plane is where the horizon comes down to. */
static double floor_under_horizon(const scene *d) {
    double lowest = INFINITY;
    for (int i = 0; i < d->side_count; i++)
        if (d->sides[i].wall == AXISCM_HORIZON)
            lowest = fmin(lowest, fmin(d->sides[i].segment.z0, d->sides[i].segment.z1));
    return lowest;
}

/* Open space does not end: the horizon goes, and so does the far end of the plane, which is drawn
 * later from floor_from to the picture's edge. */
static void open_up(scene *d) {
    double horizon = 0;
    int kept = 0;
    for (int i = 0; i < d->side_count; i++)
        if (d->sides[i].wall == AXISCM_HORIZON)
            horizon = fmax(horizon, fmax(d->sides[i].segment.r0, d->sides[i].segment.r1));
    for (int i = 0; i < d->side_count; i++) {
        const axiscm_side side = d->sides[i];
        if (is_on_floor(d, &side) && horizon > 0 &&
            fmax(side.segment.r0, side.segment.r1) >= horizon)
            d->floor_from = fmin(side.segment.r0, side.segment.r1);
        else if (side.wall != AXISCM_HORIZON && side.wall != AXISCM_AXIS)
            d->sides[kept++] = side;
    }
    d->side_count = kept;
}

int scene_make(scene *d, const plot_panel *panel, const axiscm_report *report) {
    const axiscm_problem bare = {.outline = panel->outline};
    const axiscm_problem *const problem = panel->problem ? panel->problem : &bare;
    *d = (scene){.space = report ? report->space : problem->space, .floor = NAN};
    if (!trace_parts(d, problem, !report))
        return 0;
    if (!report && panel->problem)
        d->sides = walls_trace(problem, &d->side_count);
    if (!d->sides && !(report ? sides_of_report(d, report) : sides_as_drawn(d, problem)))
        return 0;
    if (d->space == AXISCM_ABOVE_CONDUCTOR || d->space == AXISCM_ABOVE_SYMMETRY)
        d->floor = report ? floor_under_horizon(d) : problem->plane;
    if (d->space != AXISCM_ENCLOSED)
        open_up(d);
    return 1;
}

void scene_free(scene *d) {
    for (int i = 0; i < d->part_count; i++)
        free(d->parts[i].shape.curves);
    free(d->parts);
    free(d->sides);
}

static int region_is_matter(const axiscm_problem *problem, int region) {
    int found = 0;
    for (int i = 0; i < problem->material_count && !found; i++)
        found = problem->materials[i].region == region;
    return found;
}

static int region_is_magnet(const axiscm_problem *problem, int region) {
    int found = 0;
    for (int i = 0; i < problem->magnet_count && !found; i++)
        found = problem->magnets[i].region == region;
    return found;
}

region_role region_role_of(const axiscm_problem *problem, int region) {
    const axiscm_source *const s = &problem->regions[region].source;
    if (region_is_magnet(problem, region))
        return MAGNET;
    if (s->div || s->curl || s->div_points || s->curl_points || s->div_mode || s->curl_mode)
        return SOURCE;
    return region_is_matter(problem, region) ? MATERIAL : SOURCE;
}
