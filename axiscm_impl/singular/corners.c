/* Finds the corners of a meridian and the exponents of each.
 *
 * Exponents below 1 give unbounded fields, which continuous elements miss altogether. Those between
 * 1 and 2 matter too: two walls that are not parallel force a nodal field to zero where they meet,
 * and the true field gets there only like rho^(alpha - 1). */
#include "singular.h"

/* Nearer 2, the function is a polynomial but for a small multiple of rho log rho, and graded meshes
 * have to resolve that term anyway. */
#define AXM_EXPONENT_LIMIT 1.999

/* A narrower hollow about the axis has no exponent below that limit. */
#define AXM_NARROW_CONE 0.1

/* A sliver's angle is at least this share of what its sides' curvatures add to it nearby. */
#define AXM_SLIVER_SHARE 0.01

static void axm_add_exponent(axm_corner *corner, double exponent, int mode) {
    int i = corner->count++;
    for (; i > 0 && corner->exponent[i - 1] > exponent; i--) {
        corner->exponent[i] = corner->exponent[i - 1];
        corner->mode[i] = corner->mode[i - 1];
    }
    corner->exponent[i] = exponent;
    corner->mode[i] = mode;
}

/* j pi / angle between walls of one kind, and (j - 1/2) pi / angle between the two kinds. Where the
 * walls leave one direction free, the exponent 1 is a constant field, which the elements have. */
static void axm_edge_exponents(axm_corner *corner) {
    const int has_constant = fabs(corner->is_mixed ? cos(corner->angle) : sin(corner->angle)) <=
                             (corner->is_curved ? 4 * AXM_WHOLE : AXM_PARALLEL);
    for (int j = 1; j <= AXM_MAX_EXPONENTS && corner->angle > 0; j++) {
        const double exponent = (j - 0.5 * corner->is_mixed) * AXM_PI / corner->angle;
        if (exponent < AXM_EXPONENT_LIMIT && !(has_constant && fabs(exponent - 1) < 0.1))
            axm_add_exponent(corner, exponent, AXM_EVERY_MODE);
    }
}

/* Higher modes have exponents above 1.8, and graded elements follow those. */
static void axm_tip_exponents(int dirichlet, axm_corner *corner) {
    if (fabs(cos(corner->angle)) <= (corner->is_curved ? AXM_WHOLE : AXM_PARALLEL))
        return;
    for (int m = 0; m < 2; m++) {
        double nu[2];
        const int count = axm_cone_exponents(corner->angle, m, dirichlet, AXM_EXPONENT_LIMIT, nu);
        for (int j = 0; j < count; j++)
            axm_add_exponent(corner, nu[j], m);
    }
}

/* A junction is known by its lowest exponent that is not whole. */
static void axm_take_lowest_exponent(axm_corner *corner) {
    for (int j = 0; j < corner->harmonic_count && corner->count == 0; j++)
        if (!axm_is_whole(corner->harmonics[j].exponent) &&
            corner->harmonics[j].exponent < AXM_EXPONENT_LIMIT)
            axm_add_exponent(corner, corner->harmonics[j].exponent, corner->harmonics[j].mode);
}

/* The horizon has no corners, and a point where conductors touch on the axis has no field. */
static axiscm_status axm_find_exponents(axiscm_arena *arena, const axm_geometry *geometry,
                                        int vertex, axm_corner *corner) {
    int is_held[2] = {0, 0}, on_axis = 0;
    for (int i = 0; i < 2 && corner->sides[0] >= 0; i++) {
        const axm_condition condition = axm_side_condition(geometry, corner->sides[i]);
        is_held[i] = condition == AXM_NORMAL;
        on_axis |= condition == AXM_ON_AXIS;
        if (condition == AXM_UNWALLED) {
            corner->is_joint = 1;
            corner->bending = 0;
            return AXISCM_OK;
        }
    }
    corner->is_sine = !corner->is_tip && is_held[0];
    corner->is_mixed = !corner->is_tip && is_held[0] != is_held[1];
    corner->is_joint = corner->is_joint && !corner->is_mixed &&
                       !(vertex < geometry->vertex_count && axm_is_kink(geometry, vertex));
    if (corner->is_tip && (!on_axis || corner->angle < AXM_NARROW_CONE))
        return AXISCM_OK;
    const int is_of_wall = vertex < geometry->vertex_count && corner->wedge_count == 1;
    const int is_smooth = corner->is_joint && corner->bending * corner->size < AXM_WHOLE;
    if (is_of_wall && corner->is_tip)
        axm_tip_exponents(is_held[0] || is_held[1], corner);
    else if (is_of_wall)
        axm_edge_exponents(corner);
    if (corner->is_tip && corner->wedge_count > 1 && !is_smooth)
        AXM_TRY(axm_cone_harmonics(arena, is_held[0] || is_held[1], AXM_EXPONENT_LIMIT, corner));
    if (!corner->is_tip && (!is_of_wall || corner->is_curved) && !is_smooth)
        AXM_TRY(axm_edge_harmonics(arena, is_held, AXM_TERM_LIMIT, corner));
    if (!is_of_wall && !corner->is_joint)
        axm_take_lowest_exponent(corner);
    return AXISCM_OK;
}

/* Two arcs that are one but for a drawing's last digits leave a sliver with a tiny angle too. But
 * their curvatures differ as little, and it is a wedge like any other. */
static int axm_is_cusp(const axm_corner *corner, const axm_wedge *wedge) {
    const double parting = fabs(wedge->curvature[0] - wedge->curvature[1]) * corner->size;
    return wedge->angle <= axm_min(AXM_CUSP, axm_max(AXM_WHOLE, AXM_SLIVER_SHARE * parting));
}

/* A wedge that closes to a cusp has a field of its own, for which there is no term. That matters
 * along the axis, and where the other wedges make the corner singular. */
static const char *axm_cusp_fault(const axm_corner *corner) {
    if (corner->is_tip && corner->is_curved && corner->sides[0] != corner->sides[1] &&
        corner->angle > AXM_PI - AXM_CUSP)
        return "a wall ends in a cusp along the axis";
    for (int i = 0; i < corner->wedge_count && corner->wedge_count > 1 && corner->is_curved; i++) {
        const axm_wedge *wedge = &corner->wedges[i];
        if (!axm_is_cusp(corner, wedge))
            continue;
        if (corner->is_tip && fabs(sin(wedge->start)) < 2 * AXM_CUSP)
            return "a material ends in a cusp along the axis";
        if (corner->count > 0)
            return "a material ends in a cusp at a corner";
    }
    return NULL;
}

static axiscm_status axm_check_cusp(axiscm_arena *arena, const axm_geometry *geometry,
                                    const axm_corner *corner) {
    const char *fault = axm_cusp_fault(corner);
    if (!fault)
        return AXISCM_OK;
    axm_point_at(arena, corner->rz[0], corner->rz[1] + geometry->z_origin);
    return AXM_REFUSE(
        arena, corner->wedge_count > 1 ? AXISCM_INPUT_MATERIAL : AXISCM_INPUT_NONE, -1, -1,
        "%s, at r = %g, z = %g: let the arc meet it at an angle, leave a gap, or if two arcs "
        "are meant to be one, give them more digits",
        fault, corner->rz[0], corner->rz[1] + geometry->z_origin);
}

axiscm_status axm_find_corners(axiscm_arena *arena, const axm_geometry *geometry,
                               const axm_mesh *coarse, const axm_region_lists *regions,
                               const axm_materials *materials, int is_plain,
                               axm_complement *complement) {
    memset(complement, 0, sizeof *complement);
    complement->corner_count = coarse->feature_count;
    complement->corners = AXM_KEEP(arena, axm_corner, coarse->feature_count);
    if (!complement->corners)
        return AXISCM_NO_MEMORY;
    AXM_TRY(axm_find_wedges_of_corners(arena, geometry, coarse, regions, materials,
                                       complement->corners));
    for (int v = 0; v < complement->corner_count; v++) {
        axm_corner *corner = &complement->corners[v];
        AXM_TRY(axm_find_exponents(arena, geometry, v, corner));
        AXM_TRY(axm_check_cusp(arena, geometry, corner));
        if (is_plain)
            corner->count = 0;
        corner->lowest = corner->count > 0 ? corner->exponent[0] : HUGE_VAL;
        corner->first = complement->count;
        complement->count += corner->count;
    }
    return AXISCM_OK;
}
