/* The size and place of the meridian, and in open space its horizon. */
#include "outline.h"

/* A shift is made only where every z of the domain is within a factor of two of it, so that it
 * subtracts exactly. */
static axiscm_status axm_frame_bounds(axiscm_arena *arena, axiscm_input input, axm_bounds bounds,
                                      axm_geometry *frame) {
    const char *name = input == AXISCM_INPUT_OUTLINE ? "the outline" : "the device";
    const double extent = axm_bounds_extent(&bounds), bottom = bounds.low[1], top = bounds.high[1];
    const double farthest = axm_max(bounds.high[0], axm_max(top, -bottom));
    if (extent == 0)
        return AXM_REFUSE(arena, input, -1, -1, "%s has no area: all its vertices are at (%g, %g)",
                          name, bounds.low[0], bottom);
    if (extent < AXM_LEAST_EXTENT)
        return AXM_REFUSE(arena, input, -1, -1,
                          "%s is only %g across, less than 1e-30: use a smaller unit", name,
                          extent);
    if (extent < 1e-11 * farthest)
        return AXM_REFUSE(arena, input, -1, -1,
                          "%s is %g across but %g from the origin, so rounding hides its shape",
                          name, extent, farthest);
    frame->extent = extent;
    frame->slack = AXM_RELATIVE_SLACK * extent + 2 * DBL_EPSILON * farthest;
    if (bottom > 2 * extent || top < -2 * extent)
        frame->z_origin = bottom;
    frame->bounds = bounds;
    frame->bounds.low[1] -= frame->z_origin;
    frame->bounds.high[1] -= frame->z_origin;
    return AXISCM_OK;
}

/* An arc is farthest from p half a turn from where it is nearest. */
static double axm_farthest_from(const axm_curve *curve, const double p[2]) {
    double farthest2 = axm_distance2(p, curve->a), x[2];
    for (int sense = -1; sense <= 1 && curve->turn != 0; sense += 2) {
        const double t = axm_curve_foot(curve, p, NULL) + sense * AXM_PI / curve->turn;
        axm_curve_at(curve, axm_min(axm_max(t, 0), 1), x);
        farthest2 = axm_max(farthest2, axm_distance2(p, x));
    }
    return sqrt(farthest2);
}

/* About the middle height of all that is drawn, of which there must be something. */
static axm_ball axm_ball_around(const axm_rings *traced) {
    axm_bounds bounds = axm_bounds_of(traced->rz, 1);
    for (int ring = 1; ring < traced->count; ring++) {
        const axm_contour contour = axm_ring_contour(traced, ring);
        bounds = axm_bounds_union(bounds, axm_contour_bounds(&contour));
    }
    const double middle[2] = {0, (bounds.low[1] + bounds.high[1]) / 2};
    axm_ball ball = {middle[1], 0};
    for (int ring = 1; ring < traced->count; ring++) {
        const axm_contour contour = axm_ring_contour(traced, ring);
        for (int i = 0; i < contour.count; i++) {
            const axm_curve side = axm_contour_side(&contour, i);
            ball.radius = axm_max(ball.radius, axm_farthest_from(&side, middle));
        }
    }
    return ball;
}

static const char *axm_space_fault(const axiscm_problem *problem) {
    if ((unsigned)problem->space > (unsigned)AXISCM_ABOVE_SYMMETRY)
        return "space must be AXISCM_ENCLOSED, AXISCM_OPEN, AXISCM_ABOVE_CONDUCTOR or "
               "AXISCM_ABOVE_SYMMETRY";
    if (problem->outline.count != 0)
        return "open space has no outline: leave it out, or draw the enclosure as a conductor";
    if (!(fabs(problem->plane) <= AXM_LARGEST_COORDINATE))
        return "the height of the plane is not finite, or beyond 1e30";
    if (!(problem->reach >= 0 && problem->reach <= AXM_LARGEST_COORDINATE))
        return "the reach of open space is negative, not finite, or beyond 1e30";
    return NULL;
}

/* The horizon is twice as far out as anything in it, so the harmonics of degree l are smaller there
 * by 2^-l. Above a plane its centre is on the plane. Empty space has no size, and is given one. */
static axiscm_status axm_frame_open_space(axiscm_arena *arena, const axiscm_problem *problem,
                                          const axm_rings *traced, axm_geometry *frame) {
    if (axm_space_fault(problem))
        return AXM_REFUSE(arena, AXISCM_INPUT_SPACE, -1, -1, "%s", axm_space_fault(problem));
    const int has_plane = axm_has_plane(frame);
    const axm_ball empty = {has_plane ? problem->plane : 0,
                            problem->reach > 0 ? problem->reach : 1};
    frame->drawn = traced->count > 1 ? axm_ball_around(traced) : empty;
    frame->horizon.centre = has_plane ? problem->plane : frame->drawn.centre;
    frame->horizon.radius = 2 * (axm_max(frame->drawn.radius, problem->reach) +
                                 fabs(frame->drawn.centre - frame->horizon.centre));
    const axm_ball h = frame->horizon;
    const axm_bounds bounds = {{0, has_plane ? h.centre : h.centre - h.radius},
                               {h.radius, h.centre + h.radius}};
    AXM_TRY(axm_frame_bounds(arena, AXISCM_INPUT_SPACE, bounds, frame));
    frame->drawn.centre -= frame->z_origin;
    frame->horizon.centre -= frame->z_origin;
    return AXISCM_OK;
}

axiscm_status axm_choose_frame(axiscm_arena *arena, const axiscm_problem *problem,
                               const axm_rings *traced, axm_geometry *frame) {
    frame->space = problem->space;
    if (problem->space != AXISCM_ENCLOSED)
        return axm_frame_open_space(arena, problem, traced, frame);
    const axm_contour outline = axm_ring_contour(traced, 0);
    return axm_frame_bounds(arena, AXISCM_INPUT_OUTLINE, axm_contour_bounds(&outline), frame);
}

void axm_add_horizon(const axm_geometry *frame, axm_rings *rings) {
    const double centre = frame->horizon.centre, radius = frame->horizon.radius;
    const double middle[2] = {0, centre}, top[2] = {0, centre + radius};
    const double rim[2] = {radius, centre}, bottom[2] = {0, centre - radius};
    axm_side_tag tag = {frame->space == AXISCM_ABOVE_SYMMETRY ? AXISCM_SYMMETRY : AXISCM_CONDUCTOR,
                        0, -1, -1};
    axm_ring_begin(rings);
    if (axm_has_plane(frame))
        axm_ring_append(rings, middle, 0, tag);
    tag.wall = AXISCM_HORIZON;
    axm_ring_append(rings, axm_has_plane(frame) ? rim : bottom,
                    axm_has_plane(frame) ? AXM_PI / 2 : AXM_PI, tag);
    tag.wall = AXISCM_AXIS;
    axm_ring_append(rings, top, 0, tag);
}
