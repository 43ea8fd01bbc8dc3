/* The intensities of the edges and tips.
 *
 * An intensity is the coefficient of the leading term; a gradient and a stream function can both
 * have that term. But a term with an exponent near 1 is all but a constant field, and its
 * coefficient is then far less sure than the field. There the intensity is read from the field
 * itself, next to the corner and less the constant field that the walls' profiles ask for. */
#include "parts.h"

static void axm_sum_leading_terms(const axm_store *store, int v, double *intensity) {
    const axm_corner *corner = &store->space.complement.corners[v];
    const double alpha = corner->exponent[0];
    /* See terms.c for the scale of a term that is nearly linear. */
    const double scale = !corner->is_tip && alpha > 1 - AXM_NEARLY_WHOLE ? alpha / (alpha - 1) : 1;
    for (int j = 0; j < corner->count; j++) {
        const double *row =
            store->values.vector +
            axm_at(store->space.singular_row + corner->first + j, 3 * store->channels);
        for (int c = 0;
             c < store->channels && fabs(corner->terms[j].exponent - corner->exponent[0]) < 1e-12;
             c++)
            intensity[c] += scale * row[axm_at(c, 3)];
    }
}

/* The channels u at a share of the way from a triangle's vertex v to the middle of its far edge,
 * and the field of the corner's leading function there. */
static void axm_field_near(const axm_store *store, int triangle, int v, double *u,
                           double leading[3]) {
    const axm_corner *corner = &store->space.domain->complement.corners[v];
    const double ones[3] = {1, 1, 1};
    double lambda[3], d[2], fields[AXM_MAX_EXPONENTS][3];
    axm_cell cell;
    axm_cutoff branch;
    axm_cell_of(&store->space, triangle, &cell);
    const double share = cell.vertex[0] == v ? AXM_INTENSITY_SHARE : AXM_COARSE_INTENSITY_SHARE;
    for (int i = 0; i < 3; i++)
        lambda[i] = cell.vertex[i] == v ? 1 - share : share / 2;
    axm_store_channels(store, &cell, lambda, 0, store->channels, u);
    axm_cell_offset(&cell, lambda, corner->rz, d);
    axm_fit_cutoff(&store->space.mesh, triangle, corner, ones, &branch);
    axm_corner_fields(corner, &branch, d, fields, NULL);
    axm_copy(leading, fields[0], 3);
}

/* The constant field (u_r, u_z) that has the components along[2] in the two walls' held directions.
 * At a tip, the axis holds u_r. It counts as zero between walls so nearly parallel that it is
 * mostly rounding. */
static void axm_constant_field(const double held[2][2], const double along[2], double u[2]) {
    const double cross = held[0][0] * held[1][1] - held[0][1] * held[1][0];
    u[0] =
        fabs(cross) > AXM_LEAST_CROSS ? (along[0] * held[1][1] - along[1] * held[0][1]) / cross : 0;
    u[1] =
        fabs(cross) > AXM_LEAST_CROSS ? (along[1] * held[0][0] - along[0] * held[1][0]) / cross : 0;
}

/* A component of a channel's polynomial at a triangle's vertex. Along a held wall the terms add
 * nothing. */
static double axm_wall_component(const axm_store *store, int triangle, int v, int channel,
                                 const double direction[2]) {
    axm_cell cell;
    axm_cell_of(&store->space, triangle, &cell);
    const int row = cell.rows[(cell.vertex[1] == v) + 2 * (cell.vertex[2] == v)];
    const double *u = store->values.vector + 3 * (axm_at(row, store->channels) + (size_t)channel);
    return u[0] * direction[0] + u[2] * direction[1];
}

/* triangles[2] are those on the side that leaves the corner, and on the one that arrives. */
static void axm_read_intensity(const axm_call *call, const axm_store *store, int v,
                               const int triangles[2], double *work, double *intensity) {
    const axm_geometry *geometry = &store->space.domain->geometry;
    const axm_corner *corner = &store->space.domain->complement.corners[v];
    const int sides[2] = {v, geometry->previous[v]};
    double held[2][2], tangents[2][2], leading[3];
    axm_vertex_tangents(geometry, v, tangents[1], tangents[0]);
    axm_field_near(store, triangles[0], v, work, leading);
    for (int i = 0; i < 2; i++) {
        const int is_normal = axm_side_condition(geometry, sides[i]) == AXM_NORMAL;
        held[i][0] = is_normal ? tangents[i][0] : tangents[i][1];
        held[i][1] = is_normal ? tangents[i][1] : -tangents[i][0];
    }
    for (int c = 0; c < store->channels; c++) {
        const double *u = work + axm_at(c, 3);
        double along[2] = {0, 0}, constant[2];
        for (int i = 0; i < 2; i++)
            if (call->wiring.profile_of_side[sides[i]] >= 0)
                along[i] = axm_wall_component(store, triangles[i], v, c, held[i]);
        axm_constant_field((const double(*)[2])held, along, constant);
        if (corner->mode[0] == AXM_EVERY_MODE || corner->mode[0] == axm_mode_of(c))
            intensity[c] = ((u[0] - constant[0]) * leading[0] + (u[2] - constant[1]) * leading[2]) /
                           (leading[0] * leading[0] + leading[2] * leading[2]);
    }
}

/* Adds one cell's shares of the integrals of u . leading and of leading . leading around a tiny
 * circle, weighted as in the energy. sums has one more entry than there are channels. */
static void axm_add_around(const axm_store *store, const axm_cell *cell, double radius, double *u,
                           double *sums) {
    const axm_corner *corner = &cell->corners[cell->vertex[0]];
    const axm_gauss *gauss = &store->space.element.line;
    const double origin[3] = {1, 0, 0};
    axm_metric metric;
    axm_cell_metric(cell, origin, &metric);
    const double span = axm_angle_from(metric.edge[0], metric.edge[1]),
                 length = hypot(metric.edge[0][0], metric.edge[0][1]);
    for (int q = 0; q < gauss->count && fabs(span) > AXM_WHOLE; q++) {
        double d[2], lambda[3], leading[3];
        axm_rotate(metric.edge[0], span * gauss->point[q], d);
        for (int i = 0; i < 2; i++)
            lambda[1 + i] =
                radius / length * (metric.gradient[i][0] * d[0] + metric.gradient[i][1] * d[1]);
        lambda[0] = 1 - lambda[1] - lambda[2];
        axm_store_channels(store, cell, lambda, 0, store->channels, u);
        axm_cell_offset(cell, lambda, corner->rz, d);
        axm_leading_field(corner, cell->cutoffs, d, leading);
        const double weight =
            gauss->weight[q] * fabs(span) * (corner->rz[0] + d[0]) *
            axm_energy_weight(store->space.domain, store->space.mesh.root[cell->triangle]);
        for (int c = 0; c <= store->channels; c++) {
            const double *v = c < store->channels ? u + axm_at(c, 3) : leading;
            sums[c] += weight * (v[0] * leading[0] + v[1] * leading[1] + v[2] * leading[2]);
        }
    }
}

/* At a junction the next exponent can be as near above 1 as the first is below. But their fields
 * are orthogonal around it. */
static void axm_project_intensity(const axm_store *store, int v, double *work, double *intensity) {
    const axm_space *space = &store->space;
    const axm_corner *corner = &space->complement.corners[v];
    double *sums = work + axm_at(store->channels, 3), radius = 0;
    axm_zero(sums, (size_t)store->channels + 1);
    for (int t = 0; t < space->mesh.triangle_count; t++) {
        axm_cell cell;
        if (space->vertices[axm_at(t, 3)] != v)
            continue;
        axm_cell_of(space, t, &cell);
        radius = radius > 0 ? radius : AXM_JUNCTION_SHARE * sqrt(cell.jacobian);
        axm_add_around(store, &cell, radius, work, sums);
    }
    for (int c = 0; c < store->channels; c++)
        if (corner->mode[0] == AXM_EVERY_MODE || corner->mode[0] == axm_mode_of(c))
            intensity[c] = sums[c] / sums[store->channels];
}

/* A magnet or a profile adds a constant field at a junction, which spoils the projection. */
static int axm_has_constant_field(const int *profile_of_side, const axm_corner *corner) {
    return corner->is_magnet_corner ||
           (corner->sides[0] >= 0 &&
            axm_imax(profile_of_side[corner->sides[0]], profile_of_side[corner->sides[1]]) >= 0);
}

double axm_intensity_doubt(const int *profile_of_side, const axm_corner *corner) {
    if (!axm_is_unbounded(corner) || corner->wedge_count == 1)
        return 1;
    if (corner->exponent[0] <= AXM_NEARLY_FLAT || !axm_has_constant_field(profile_of_side, corner))
        return AXM_LEAST_DOUBT;
    return axm_min(AXM_DOUBT_BY_FLATNESS / (1 - corner->exponent[0]), AXM_MOST_DOUBT);
}

axiscm_status axm_store_intensities(axm_call *call, const axm_store *store, axm_values *values) {
    const axm_mark mark = axm_here(call->arena);
    const axm_geometry *geometry = &store->space.domain->geometry;
    const axm_mesh *mesh = &store->space.mesh;
    int *triangles = AXM_SCRATCH(call->arena, int, 2 * geometry->vertex_count);
    double *work = AXM_SCRATCH_RAW(call->arena, double, 4 * store->channels + 1);
    if (!triangles || !work)
        return AXISCM_NO_MEMORY;
    for (int slot = 0; slot < 3 * mesh->triangle_count; slot++) {
        for (int end = 0; end < 2 && mesh->neighbour[slot] < 0; end++) {
            const int v = mesh->vertex[slot - slot % 3 + (slot + 1 + end) % 3];
            if (v < geometry->vertex_count)
                triangles[2 * v + end] = slot / 3;
        }
    }
    axm_store solved = *store;
    solved.values = *values;
    for (int v = 0; v < store->space.complement.corner_count; v++) {
        const axm_corner *corner = &store->space.domain->complement.corners[v];
        double *intensity = values->intensity + axm_at(v, store->channels);
        values->is_still[v] = corner->wedge_count == 1 && corner->sides[0] >= 0 &&
                              !axm_has_constant_field(call->wiring.profile_of_side, corner);
        if (!axm_is_unbounded(corner))
            continue;
        if (corner->exponent[0] > AXM_NEARLY_FLAT && corner->wedge_count == 1)
            axm_read_intensity(call, &solved, v, triangles + axm_at(v, 2), work, intensity);
        else if (corner->exponent[0] > AXM_NEARLY_FLAT &&
                 !axm_has_constant_field(call->wiring.profile_of_side, corner))
            axm_project_intensity(&solved, v, work, intensity);
        else
            axm_sum_leading_terms(&solved, v, intensity);
    }
    axm_release(call->arena, mark);
    return AXISCM_OK;
}
