/* Connects the caller's electrodes to the conductors, and refuses what cannot be connected. */
#include "conductors.h"

/* The solid that holds a point, or NULL. */
static const axm_solid_body *axm_solid_at(const axm_geometry *geometry, const double point[2]) {
    const double off_axis[2] = {axm_max(point[0], 2 * geometry->slack), point[1]};
    for (int i = 0; i < geometry->solid_count && point[0] >= 0; i++)
        if (axm_contour_holds(&geometry->solids[i].contour, off_axis))
            return &geometry->solids[i];
    return NULL;
}

/* The nearest conducting side to a point, or -1; and its distance. It is of this metal, unless that
 * is negative. */
static int axm_nearest_side(const axm_geometry *geometry, const double point[2], int metal,
                            double *distance) {
    int nearest = -1;
    *distance = HUGE_VAL;
    for (int side = 0; side < geometry->vertex_count; side++) {
        const axm_curve curve = axm_side_curve(geometry, side);
        if (geometry->wall[side] != AXISCM_CONDUCTOR ||
            (metal >= 0 && geometry->metal[side] != metal))
            continue;
        const double d = axm_curve_distance(&curve, point);
        nearest = d < *distance ? side : nearest;
        *distance = axm_min(*distance, d);
    }
    return nearest;
}

/* Whether a point is in the metal behind the outline: in a notch of it. */
static int axm_is_behind_wall(const axm_geometry *geometry, const double point[2],
                              double distance) {
    const axm_bounds *bounds = &geometry->bounds;
    const double off_axis[2] = {axm_max(point[0], 2 * geometry->slack), point[1]};
    if (geometry->space != AXISCM_ENCLOSED || point[0] < 0 || point[0] > bounds->high[0] ||
        point[1] < bounds->low[1] || point[1] > bounds->high[1] ||
        axm_domain_holds(geometry, off_axis))
        return 0;
    for (int side = 0; side < geometry->vertex_count; side++) {
        const axm_curve curve = axm_side_curve(geometry, side);
        if (geometry->wall[side] == AXISCM_SYMMETRY &&
            axm_curve_distance(&curve, point) <= distance)
            return 0;
    }
    return 1;
}

/* A side of the conductor that an electrode names, or -1; and how far its point is from the metal.
 */
static int axm_side_named(const axm_geometry *geometry, const axiscm_electrode *e,
                          double *distance) {
    const double point[2] = {e->r, e->z - geometry->z_origin};
    const axm_solid_body *solid = axm_solid_at(geometry, point);
    if (geometry->space == AXISCM_ABOVE_CONDUCTOR && point[1] <= geometry->horizon.centre &&
        point[0] >= 0) {
        *distance = 0;
        return geometry->previous[axm_horizon_side(geometry)];
    }
    int side = solid ? axm_nearest_side(geometry, point, solid->metal, distance) : -1;
    if (side < 0) /* one solid may be hidden in another */
        side = axm_nearest_side(geometry, point, -1, distance);
    if (solid || axm_is_behind_wall(geometry, point, *distance))
        *distance = 0;
    return side;
}

static axiscm_status axm_check_electrode(axiscm_arena *arena, const axiscm_problem *problem,
                                         int index) {
    const axiscm_electrode *e = &problem->electrodes[index];
    const int is_electric = e->drive == AXISCM_POTENTIAL || e->drive == AXISCM_CHARGE;
    const char *fault = NULL;
    if (!is_electric && e->drive != AXISCM_CURRENT && e->drive != AXISCM_AXIAL_CURRENT)
        fault = "has an unknown drive";
    else if (is_electric != (problem->kind == AXISCM_ELECTRIC))
        fault = is_electric ? "gives a potential or a charge, but the field is magnetic"
                            : "gives a current, but the field is electric";
    else if (!axm_finite(e->value) || !axm_finite(e->r) || !axm_finite(e->z))
        fault = "has a point or a value that is NaN or infinite";
    else if (e->profile && e->drive != AXISCM_POTENTIAL)
        fault = "has a profile, which only a potential can have";
    if (fault)
        return AXM_REFUSE(arena, AXISCM_INPUT_ELECTRODE, index, -1, "electrode %d %s", index + 1,
                          fault);
    return AXISCM_OK;
}

static axiscm_status axm_find_conductor(axiscm_arena *arena, const axiscm_electrode *e, int index,
                                        const axm_geometry *geometry,
                                        const axm_conductors *conductors, int *conductor) {
    if (e->drive == AXISCM_AXIAL_CURRENT) {
        *conductor = conductors->count - 1;
        if (conductors->swirl_vertex >= 0)
            return AXISCM_OK;
        return AXM_REFUSE(arena, AXISCM_INPUT_ELECTRODE, index, -1,
                          "a current along the axis needs a domain that misses the axis and has no "
                          "symmetry wall");
    }
    /* A point on a sloping wall is typed to a few digits. */
    double distance;
    const int side = axm_side_named(geometry, e, &distance);
    const double size =
        geometry->space == AXISCM_ENCLOSED ? sqrt(geometry->area) : geometry->drawn.radius;
    const int is_far = side < 0 || distance > 1e-4 * size + geometry->slack;
    if (is_far || axm_conductor_of_side(conductors, side) < 0)
        axm_point_at(arena, e->r, e->z);
    if (is_far)
        return AXM_REFUSE(arena, AXISCM_INPUT_ELECTRODE, index, -1,
                          "electrode %d: the point r = %g, z = %g is not on a conductor's wall, "
                          "nor inside one; the "
                          "nearest is %g away",
                          index + 1, e->r, e->z, distance);
    *conductor = axm_conductor_of_side(conductors, side);
    if (*conductor < 0)
        return AXM_REFUSE(arena, AXISCM_INPUT_ELECTRODE, index, -1,
                          "electrode %d: the wall at r = %g, z = %g is the enclosure, where the "
                          "currents return; only a ring inside it can be given a current",
                          index + 1, e->r, e->z);
    if (*conductor == conductors->plane && (e->profile || e->drive != AXISCM_POTENTIAL))
        return AXM_REFUSE(arena, AXISCM_INPUT_ELECTRODE, index, -1,
                          "electrode %d is on the plane, which reaches to infinity and can only be "
                          "at one constant potential",
                          index + 1);
    return AXISCM_OK;
}

/* The length of conductor from the end of one side to the start of another, or infinity if the
 * wall between them is not all conductor. */
static double axm_wall_between(const axm_geometry *geometry, int from, int to) {
    double length = 0;
    for (int side = geometry->next[from]; side != to; side = geometry->next[side]) {
        if (side == from || geometry->wall[side] != AXISCM_CONDUCTOR)
            return HUGE_VAL;
        double unused[2];
        length += axm_side_tangent(geometry, side, unused);
    }
    return length;
}

/* Says what joins two points of one conductor, the shorter way round. */
static void axm_name_junction(const axm_geometry *geometry, const axiscm_electrode *a,
                              const axiscm_electrode *b, char *text, size_t size) {
    double distance;
    const int s = axm_side_named(geometry, a, &distance);
    const int t = axm_side_named(geometry, b, &distance);
    const double lengths[2] = {axm_wall_between(geometry, s, t), axm_wall_between(geometry, t, s)};
    const int forward = lengths[0] <= lengths[1];
    const int first = s == t ? s : geometry->next[forward ? s : t];
    const int last = s == t ? geometry->next[s] : forward ? t : s;
    const double *p = geometry->rz + axm_at(first, 2), *q = geometry->rz + axm_at(last, 2);
    if (s != t && lengths[!forward] == HUGE_VAL)
        axm_format(text, size, "are on conductors that touch");
    else if (first == last)
        axm_format(text, size, "touch at r = %g, z = %g", p[0], p[1] + geometry->z_origin);
    else
        axm_format(text, size, "are joined by the wall from r = %g, z = %g to r = %g, z = %g", p[0],
                   p[1] + geometry->z_origin, q[0], q[1] + geometry->z_origin);
}

static axiscm_status axm_check_twins(axiscm_arena *arena, const axiscm_problem *problem,
                                     const axm_geometry *geometry, int first, int second) {
    const axiscm_electrode *a = &problem->electrodes[first], *b = &problem->electrodes[second];
    if (a->drive != AXISCM_POTENTIAL || b->drive != AXISCM_POTENTIAL)
        return AXM_REFUSE(arena, AXISCM_INPUT_ELECTRODE, second, -1,
                          "electrodes %d and %d drive one and the same conductor", first + 1,
                          second + 1);
    if (a->value == b->value && a->profile == b->profile && (!a->profile || a->user == b->user))
        return AXISCM_OK;
    char junction[140];
    axm_name_junction(geometry, a, b, junction, sizeof junction);
    return AXM_REFUSE(arena, AXISCM_INPUT_ELECTRODE, second, -1,
                      "electrodes %d and %d have different potentials but %s, which takes infinite "
                      "energy: put a gap or a symmetry wall between them",
                      first + 1, second + 1, junction);
}

axiscm_status axm_wire(axiscm_arena *arena, const axiscm_problem *problem,
                       const axm_geometry *geometry, const axm_conductors *conductors,
                       axm_wiring *wiring) {
    int floating = 0;
    wiring->electrode_of = AXM_SCRATCH_RAW(arena, int, conductors->count);
    wiring->profile_of_side = AXM_SCRATCH_RAW(arena, int, geometry->vertex_count);
    if (!wiring->electrode_of || !wiring->profile_of_side)
        return AXISCM_NO_MEMORY;
    for (int c = 0; c < conductors->count; c++)
        wiring->electrode_of[c] = -1;
    for (int e = 0; e < problem->electrode_count; e++) {
        int c = 0;
        AXM_TRY(axm_check_electrode(arena, problem, e));
        AXM_TRY(axm_find_conductor(arena, &problem->electrodes[e], e, geometry, conductors, &c));
        if (wiring->electrode_of[c] >= 0)
            AXM_TRY(axm_check_twins(arena, problem, geometry, wiring->electrode_of[c], e));
        else
            wiring->electrode_of[c] = e;
        floating += problem->electrodes[e].drive == AXISCM_CHARGE;
        if (floating == conductors->count && !axm_is_earthed_afar(geometry))
            return AXM_REFUSE(arena, AXISCM_INPUT_ELECTRODE, e, -1,
                              "every conductor floats: leave one at a potential, and its charge "
                              "follows from the others");
    }
    for (int side = 0; side < geometry->vertex_count; side++) {
        const int c = axm_conductor_of_side(conductors, side);
        const int e = c < 0 ? -1 : wiring->electrode_of[c];
        wiring->profile_of_side[side] = e >= 0 && problem->electrodes[e].profile ? e : -1;
    }
    return AXISCM_OK;
}

int axm_given_value(const axiscm_problem *problem, const axm_wiring *wiring, int conductor,
                    double *value) {
    const int e = wiring->electrode_of[conductor];
    *value = e < 0 ? 0 : problem->electrodes[e].value;
    return e >= 0 && problem->electrodes[e].drive != AXISCM_POTENTIAL;
}
