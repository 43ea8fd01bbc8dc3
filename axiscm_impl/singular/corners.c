/* Finds the corners of a meridian and the exponents of each.
 *
 * Exponents below 1 give unbounded fields, which continuous elements miss altogether. Those between
 * 1 and 2 matter too: two walls that are not parallel force a nodal field to zero where they meet,
 * and the true field gets there only like rho^(alpha - 1). */
#include "singular.h"

/* Nearer 2, the function is a polynomial but for a small multiple of rho log rho, and graded meshes
 * have to resolve that term anyway. */
#define AXM_EXPONENT_LIMIT 1.999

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
static void axm_edge_exponents(const axm_geometry *geometry, int vertex, axm_corner *corner) {
    const int before = geometry->previous[vertex];
    double a[2], b[2];
    axm_free_direction(geometry, before, a);
    axm_free_direction(geometry, vertex, b);
    const int has_constant = fabs(a[0] * b[1] - a[1] * b[0]) <= AXM_PARALLEL ||
                             (corner->angle == AXM_PI && axm_is_kink(geometry, vertex));
    corner->is_sine = axm_side_condition(geometry, vertex) == AXM_NORMAL;
    corner->is_mixed = axm_side_condition(geometry, vertex) != axm_side_condition(geometry, before);
    for (int j = 1; j <= AXM_MAX_EXPONENTS; j++) {
        const double exponent = (j - 0.5 * corner->is_mixed) * AXM_PI / corner->angle;
        if (exponent < AXM_EXPONENT_LIMIT && !(has_constant && fabs(exponent - 1) < 0.1))
            axm_add_exponent(corner, exponent, AXM_EVERY_MODE);
    }
}

/* Higher modes have exponents above 1.8, and graded elements follow those. */
static void axm_tip_exponents(const axm_geometry *geometry, int wall, axm_corner *corner) {
    const int dirichlet = axm_side_condition(geometry, wall) == AXM_NORMAL;
    double t[2];
    axm_side_tangent(geometry, wall, t);
    corner->angle = atan2(fabs(t[0]), corner->along[1] * (t[0] > 0 ? t[1] : -t[1]));
    if (fabs(t[1]) <= AXM_PARALLEL)
        return;
    for (int m = 0; m < 2; m++) {
        double nu[2];
        const int count = axm_cone_exponents(corner->angle, m, dirichlet, AXM_EXPONENT_LIMIT, nu);
        for (int j = 0; j < count; j++)
            axm_add_exponent(corner, nu[j], m);
    }
}

static void axm_describe_corner(const axm_geometry *geometry, int vertex, axm_corner *corner) {
    const int before = geometry->previous[vertex];
    double in[2];
    axm_copy(corner->rz, geometry->rz + axm_at(vertex, 2), 2);
    corner->reach = axm_min(axm_side_tangent(geometry, before, in),
                            axm_side_tangent(geometry, vertex, corner->along));
    corner->is_tip = corner->rz[0] == 0;
    if (!corner->is_tip) {
        const double *out = corner->along;
        corner->angle =
            AXM_PI - atan2(in[0] * out[1] - in[1] * out[0], in[0] * out[0] + in[1] * out[1]);
        /* A kink on a straight wall may be a rounding error off it. */
        const int is_flat = axm_is_kink(geometry, vertex) && fabs(corner->angle - AXM_PI) < 1e-7;
        corner->angle = is_flat ? AXM_PI : corner->angle;
        axm_edge_exponents(geometry, vertex, corner);
    } else if (geometry->wall[vertex] == AXISCM_AXIS) {
        axm_tip_exponents(geometry, before, corner);
    } else {
        corner->along[0] = 0;
        corner->along[1] = -in[1];
        axm_tip_exponents(geometry, vertex, corner);
    }
}

axiscm_status axm_find_corners(axiscm_arena *arena, const axm_geometry *geometry, int is_plain,
                               axm_complement *complement) {
    memset(complement, 0, sizeof *complement);
    complement->corners = AXM_KEEP(arena, axm_corner, geometry->vertex_count);
    if (!complement->corners)
        return AXISCM_NO_MEMORY;
    for (int v = 0; v < geometry->vertex_count; v++) {
        axm_corner *corner = &complement->corners[v];
        axm_describe_corner(geometry, v, corner);
        if (is_plain)
            corner->count = 0;
        corner->lowest = corner->count > 0 ? corner->exponent[0] : HUGE_VAL;
        corner->first = complement->count;
        complement->count += corner->count;
    }
    return AXISCM_OK;
}
