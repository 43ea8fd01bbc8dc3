/* Directions along and across the sides, and what they enclose. */
#include "geometry.h"

double axm_side_tangent(const axm_geometry *geometry, int side, double tangent[2]) {
    const axm_curve curve = axm_side_curve(geometry, side);
    axm_curve_tangent(&curve, 0.5, tangent);
    return axm_curve_length(&curve);
}

/* Where the walls double back on each other, their curvatures tell a cusp from a rim. A sheet's two
 * faces have opposite ones. */
double axm_vertex_tangents(const axm_geometry *geometry, int vertex, double in[2], double out[2]) {
    const axm_curve before = axm_side_curve(geometry, geometry->previous[vertex]),
                    after = axm_side_curve(geometry, vertex);
    axm_curve_tangent(&before, 1, in);
    axm_curve_tangent(&after, 0, out);
    const double angle = AXM_PI - axm_angle_from(in, out);
    const double shorter = axm_min(axm_chord_length(&before), axm_chord_length(&after));
    const double parting = -(axm_curvature(&before) + axm_curvature(&after)) * shorter;
    const double rounding = 8 * geometry->slack / shorter;
    const double doubt =
        fabs(parting) > rounding ? axm_max(rounding, 2 * sqrt(rounding * fabs(parting))) : rounding;
    if (axm_min(angle, 2 * AXM_PI - angle) > doubt)
        return angle;
    return parting > rounding ? 0 : 2 * AXM_PI;
}

int axm_domain_holds(const axm_geometry *geometry, const double p[2]) {
    int inside = 0;
    for (int side = 0; side < geometry->vertex_count; side++) {
        const axm_curve curve = axm_side_curve(geometry, side);
        inside ^= axm_crosses_ray(&curve, p);
    }
    return inside;
}

int axm_horizon_side(const axm_geometry *geometry) {
    for (int side = 0; geometry->space != AXISCM_ENCLOSED && side < geometry->vertex_count; side++)
        if (geometry->wall[side] == AXISCM_HORIZON)
            return side;
    return -1;
}

void axm_free_direction(const axm_geometry *geometry, int side, double direction[2]) {
    double t[2];
    axm_side_tangent(geometry, side, t);
    const int normal = axm_side_condition(geometry, side) == AXM_NORMAL;
    direction[0] = normal ? -t[1] : t[0];
    direction[1] = normal ? t[0] : t[1];
}

int axm_is_wire(const axm_geometry *geometry, int side) {
    const double *a = geometry->rz + axm_at(side, 2),
                 *b = geometry->rz + axm_at(geometry->next[side], 2);
    const double r = axm_max(a[0], b[0]);
    return geometry->turn[side] == 0 && axm_min(a[0], b[0]) > r / 2 &&
           r < 0.1 * axm_min(a[1] - b[1], sqrt(geometry->area));
}
