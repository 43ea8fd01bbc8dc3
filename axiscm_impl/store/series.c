/* The field in one cell: sum the basis for all channels, then the Fourier series. */
#include "../base/simd.h"
#include "store.h"

static void axm_sum_regular(const axm_store *store, const axm_block *block, const axm_phase *angles,
                            double (*u)[3]) {
    enum { MODES = 4 }; /* at a time, beside mode 0 */
    const axm_basis *basis = &block->cell->element->basis;
    double phi[AXM_BASIS_ROOM], sums[AXM_BLOCK * 3 * (2 * MODES + 1)];
    axm_phase reached[AXM_BLOCK];
    axm_block_basis(block, phi);
    for (int first = 0, count; first < store->channels; first += count) {
        count = axm_imin(2 * MODES + (first == 0), store->channels - first);
        axm_combine_many(block->count, basis->count, phi, block->cell->rows,
                         store->values.vector + axm_at(first, 3), 3 * store->channels, 3 * count,
                         sums);
        const double *a = sums;
        for (int p = 0; p < block->count; p++) {
            axm_phase h = first == 0 ? angles[p] : reached[p];
            double v[3];
            AXM_EACH (i, 3)
                v[i] = first == 0 ? *a++ * (1 / AXM_SQRT_2PI) : u[p][i];
            for (int k = 0; k < count / 2; k++, a += 6) {
                axm_phase_next(&h);
                v[0] += h.c * a[0] + h.s * a[3];
                v[1] += h.c * a[4] - h.s * a[1];
                v[2] += h.c * a[2] + h.s * a[5];
            }
            AXM_EACH (i, 3)
                u[p][i] = v[i];
            reached[p] = h;
        }
    }
}

/* The series of the singular function in this row: the factor of its u_r and u_z. */
static inline double axm_singular_factor(const axm_store *store, int row, axm_phase h) {
    const double *a = store->values.vector + axm_at(row, 3 * store->channels);
    double sum = a[0] * (1 / AXM_SQRT_2PI);
    for (int k = 1; k < store->modes; k++, a += 6) {
        axm_phase_next(&h);
        sum += h.c * a[3] + h.s * a[6];
    }
    return sum;
}

/* The factor of its u_theta. */
static double axm_swirl_factor(const axm_store *store, int row, axm_phase h) {
    const double *a = store->values.vector + axm_at(row, 3 * store->channels);
    double sum = 0;
    for (int k = 1; k < store->modes; k++, a += 6) {
        axm_phase_next(&h);
        sum += k * (h.c * a[6] - h.s * a[3]);
    }
    return sum;
}

static void axm_add_edge(const axm_store *store, const axm_walk *walk, const axm_phase *angles,
                         double (*u)[3]) {
    axm_edge_series series;
    series.modes = store->modes;
    series.rows = store->values.vector + axm_at(walk->rows[0], 3 * store->channels);
    for (int p = 0; p < walk->at.count; p++) {
        series.turns[p][0] = angles[p].cosine;
        series.turns[p][1] = angles[p].sine;
    }
    axm_add_edge_series(walk->corner, walk->cutoff, &walk->at, &series, u);
}

/* The limit at a corner that is all but flat would magnify every error. Where the walls do not say
 * that it is zero, the field right beside it stands in. Returns the points on it, as bits. */
static unsigned axm_leave_flat_corner(axm_walk *walk) {
    const double beside[3] = {1 - 2e-8, 1e-8, 1e-8};
    unsigned points = 0;
    for (int p = 0; p < walk->at.count && axm_is_all_but_flat(walk->corner); p++) {
        if (!axm_is_at_corner(walk->at.d[p]))
            continue;
        axm_cell_offset(walk->block->cell, beside, walk->corner->rz, walk->at.d[p]);
        points |= 1U << p;
    }
    return points;
}

static void axm_add_singular(const axm_store *store, const axm_block *block,
                             const axm_phase *angles, double (*u)[3]) {
    axm_walk walk;
    axm_walk_start(block, &walk);
    for (walk.has_fields = 0; axm_walk_next(&walk);) {
        if (!walk.corner->terms && !walk.corner->is_tip) {
            axm_add_edge(store, &walk, angles, u);
            continue;
        }
        const unsigned on_flat = axm_leave_flat_corner(&walk);
        axm_corner_fields_at(walk.corner, walk.cutoff, &walk.at);
        for (int j = 0; j < walk.corner->count; j++) {
            for (int p = 0; p < block->count; p++) {
                const double chi = axm_cutoff_value(walk.cutoff, walk.at.d[p]),
                             *g = walk.at.fields[p][j];
                const double factor = chi * axm_singular_factor(store, walk.rows[j], angles[p]);
                u[p][0] += factor * g[0];
                u[p][2] += factor * g[2];
                if (g[1] != 0)
                    u[p][1] += chi * axm_swirl_factor(store, walk.rows[j], angles[p]) * g[1];
            }
        }
        for (int p = 0; on_flat >> p != 0 && store->values.is_still[walk.cutoff->corner]; p++)
            for (int i = 0; i < 3 && (on_flat >> p & 1); i += walk.corner->is_tip ? 1 : 2)
                u[p][i] = 0;
    }
}

void axm_sum_series(const axm_store *store, const axm_block *block, const axm_phase *angles,
                    double (*u)[3]) {
    axm_sum_regular(store, block, angles, u);
    if (block->cell->singular_count > 0)
        axm_add_singular(store, block, angles, u);
}

/* The cut-off is 1 at the corner, so the field method's leading coefficients are the intensity's
 * modes. An electric tip's function points along the axis into the domain, away from the conductor.
 */
double axm_intensity_channel(const axm_store *store, int corner, int channel) {
    const int row = store->space.singular_row + store->space.complement.corners[corner].first;
    if (store->intensity_size > 0)
        return store->values.intensity[axm_at(corner, store->channels) + (size_t)channel];
    return store->values.vector[3 * (axm_at(row, store->channels) + (size_t)channel)];
}

double axm_store_intensity(const axm_store *store, int corner, axm_phase phase) {
    double sum = axm_intensity_channel(store, corner, 0) * (1 / AXM_SQRT_2PI);
    for (int c = 1; c < store->channels; c += 2) {
        axm_phase_next(&phase);
        sum += phase.c * axm_intensity_channel(store, corner, c) +
               phase.s * axm_intensity_channel(store, corner, c + 1);
    }
    return sum;
}

/* sum[width] of a vector's polynomials at a point. On an edge, only its own functions count. */
static void axm_sum_polynomials(const axm_cell *cell, const double lambda[3], const double *vector,
                                int stride, int width, double *sum) {
    const axm_basis *basis = &cell->element->basis;
    const int edge = lambda[2] == 0 ? 0 : lambda[1] == 0 ? 1 : lambda[0] == 0 ? 2 : -1;
    double phi[AXM_MAX_BASIS];
    if (edge < 0) {
        axm_basis_values(basis, lambda, phi);
        axm_combine(basis->count, phi, cell->rows, vector, stride, width, sum);
        return;
    }
    const int from = edge / 2, to = edge == 0 ? 1 : 2, count = basis->order - 1;
    int rows[AXISCM_MAX_ORDER + 1] = {cell->rows[from], cell->rows[to]};
    for (int j = 0; j < count; j++)
        rows[2 + j] = cell->rows[3 + edge * count + j];
    axm_basis_trace(basis, lambda[to], phi);
    axm_combine(count + 2, phi, rows, vector, stride, width, sum);
}

void axm_store_channels(const axm_store *store, const axm_cell *cell, const double lambda[3],
                        int first, int count, double *u) {
    const double *vector = store->values.vector + axm_at(first, 3);
    axm_sum_polynomials(cell, lambda, vector, 3 * store->channels, 3 * count, u);
    if (cell->singular_count == 0)
        return;
    const axm_block block = axm_block_of_one(cell, lambda);
    axm_walk walk;
    for (axm_walk_start(&block, &walk); axm_walk_next(&walk);) {
        const double chi = axm_cutoff_value(walk.cutoff, walk.at.d[0]);
        for (int j = 0; j < walk.corner->count; j++) {
            const double *coefficient = vector + axm_at(walk.rows[j], 3 * store->channels);
            for (int i = 0; i < 3 * count; i++)
                u[i] += coefficient[i - i % 3] * (chi * walk.at.fields[0][j][i % 3]) *
                        (i % 3 == 1 ? axm_mode_of(first + i / 3) : 1);
        }
    }
}

void axm_store_h_and_d(const axm_store *store, const axm_cell *cell, const double lambda[3],
                       double *h, double *d) {
    const int width = 3 * store->channels,
              is_electric = store->space.domain->geometry.kind == AXISCM_ELECTRIC;
    const double m = cell->filling->constant;
    axm_zero(h, (size_t)width);
    axm_store_channels(store, cell, lambda, 0, store->channels, is_electric ? h : d);
    if (cell->filling->magnets != 0)
        axm_sum_polynomials(cell, lambda, store->values.remanence, width, width, h);
    for (int i = 0; i < width; i++) {
        if (is_electric)
            d[i] = m * h[i];
        else
            h[i] = (d[i] - h[i]) / m;
    }
}
