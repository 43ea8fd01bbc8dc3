/* Directions along and across a side. */
#include "geometry.h"

double axm_side_tangent(const axm_geometry *geometry, int side, double tangent[2]) {
    const double *a = geometry->rz + axm_at(side, 2);
    const double *b = geometry->rz + axm_at(geometry->next[side], 2);
    const double length = hypot(b[0] - a[0], b[1] - a[1]);
    tangent[0] = (b[0] - a[0]) / length;
    tangent[1] = (b[1] - a[1]) / length;
    return length;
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
    return axm_min(a[0], b[0]) > r / 2 && r < 0.1 * axm_min(a[1] - b[1], sqrt(geometry->area));
}
