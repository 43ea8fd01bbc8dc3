/* Connects the caller's electrodes to the conductors, and refuses what cannot be connected. */
#include "conductors.h"

/* The nearest conducting side to a point in the caller's coordinates, or -1; and its distance. */
static int axm_nearest_conductor(const axm_geometry *geometry, double r, double z,
                                 double *distance) {
    const double point[2] = {r, z - geometry->z_origin};
    int nearest = -1;
    *distance = HUGE_VAL;
    for (int side = 0; side < geometry->vertex_count; side++) {
        const double d = axm_segment_distance(point, geometry->rz + axm_at(side, 2),
                                              geometry->rz + axm_at(geometry->next[side], 2));
        if (geometry->wall[side] == AXISCM_CONDUCTOR && d < *distance) {
            *distance = d;
            nearest = side;
        }
    }
    return nearest;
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
    const int side = axm_nearest_conductor(geometry, e->r, e->z, &distance);
    if (side < 0 || distance > 1e-4 * sqrt(geometry->area) + geometry->slack)
        return AXM_REFUSE(
            arena, AXISCM_INPUT_ELECTRODE, index, -1,
            "electrode %d: the point r = %g, z = %g is not on a conductor's wall; the "
            "nearest is %g away",
            index + 1, e->r, e->z, distance);
    *conductor = axm_conductor_of_side(conductors, side);
    if (*conductor < 0)
        return AXM_REFUSE(arena, AXISCM_INPUT_ELECTRODE, index, -1,
                          "electrode %d: the wall at r = %g, z = %g is the enclosure, where the "
                          "currents return; only a ring inside it can be given a current",
                          index + 1, e->r, e->z);
    return AXISCM_OK;
}

/* The length of conductor from the end of one side to the start of another, or infinity if the
 * wall between them is not all conductor. */
static double axm_wall_between(const axm_geometry *geometry, int from, int to) {
    double length = 0;
    for (int side = geometry->next[from]; side != to; side = geometry->next[side]) {
        if (side == from || geometry->wall[side] != AXISCM_CONDUCTOR)
            return HUGE_VAL;
        const double *a = geometry->rz + axm_at(side, 2);
        const double *b = geometry->rz + axm_at(geometry->next[side], 2);
        length += hypot(b[0] - a[0], b[1] - a[1]);
    }
    return length;
}

/* Says what joins two points of one conductor, the shorter way round. */
static void axm_name_junction(const axm_geometry *geometry, const axiscm_electrode *a,
                              const axiscm_electrode *b, char *text, size_t size) {
    double distance;
    const int s = axm_nearest_conductor(geometry, a->r, a->z, &distance);
    const int t = axm_nearest_conductor(geometry, b->r, b->z, &distance);
    const int forward = axm_wall_between(geometry, s, t) <= axm_wall_between(geometry, t, s);
    const int first = s == t ? s : geometry->next[forward ? s : t];
    const int last = s == t ? geometry->next[s] : forward ? t : s;
    const double *p = geometry->rz + axm_at(first, 2), *q = geometry->rz + axm_at(last, 2);
    if (first == last)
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
        if (floating == conductors->count)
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
