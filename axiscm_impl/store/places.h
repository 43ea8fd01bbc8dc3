/* The steps of finding a point, for one or for many. z is in the mesh's coordinates. */
#ifndef AXM_PLACES_H
#define AXM_PLACES_H

#include "store.h"

/* From the flat point. */
static inline axiscm_status axm_place_in_cell(const axm_store *store, const axm_cell *cell,
                                              double r, double z, double smooth, double lambda[3]) {
    axm_cell_lambda(cell, r, z, lambda);
    for (int c = 0; c < cell->cutoff_count; c++) {
        const axm_corner *corner = &cell->corners[cell->cutoffs[c].corner];
        const double rounding = 4 * DBL_EPSILON;
        if (fabs(r - corner->rz[0]) <= rounding * corner->rz[0] && corner->lowest < smooth &&
            fabs(z - corner->rz[1]) <=
                rounding * fabs(corner->rz[1] + store->space.domain->geometry.z_origin))
            return AXISCM_SINGULAR;
    }
    /* A point just outside a wall, and a tiny triangle: do not extrapolate. */
    if (axm_min(lambda[0], axm_min(lambda[1], lambda[2])) < -1e-6) {
        const double sum = axm_max(lambda[0], 0) + axm_max(lambda[1], 0) + axm_max(lambda[2], 0);
        for (int i = 0; i < 3; i++)
            lambda[i] = axm_max(lambda[i], 0) / sum;
    }
    return AXISCM_OK;
}

/* So near the axis that the squares underflow, any angle gives the same field. */
static inline double axm_radius_of(const double x[3]) {
    const double r2 = x[0] * x[0] + x[1] * x[1];
    return r2 < 1e-290 ? 0 : r2 < 1e290 ? sqrt(r2) : hypot(x[0], x[1]);
}

static inline axm_phase axm_angle_of(const double x[3], double r) {
    const double inverse = r > 0 ? 1 / r : 0;
    return axm_phase_start(r > 0 ? x[0] * inverse : 1, x[1] * inverse);
}

AXM_SHARED int axm_prefer_later(const axm_store *store, const double rz[2], double flat[2],
                                int triangle);

/* The triangle that the point belongs to, or -1; and its flat point. */
static inline int axm_triangle_at(const axm_store *store, double r, double z, double flat[2]) {
    const double rz[2] = {r, z};
    axm_copy(flat, rz, 2);
    const int triangle = axm_locate_flat(store->locator, flat);
    return triangle >= 0 && store->space.domain->materials.count > 0
               ? axm_prefer_later(store, rz, flat, triangle)
               : triangle;
}

#endif
