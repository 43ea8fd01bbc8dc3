/* The field's gradient, by differentiating the basis and the singular functions. */
#include "store.h"

/* Each of a mode's two channels: (u_r, v, u_z), then its derivatives in r and z. */
typedef struct axm_mode_jets {
    double at[3][2][3];
} axm_mode_jets;

/* A sum of modes. Entries are [component][d_r, d_theta / r, d_z] in the cylindrical basis. */
static void axm_add_mode_gradient(const axm_mode_jets *jets, int k, axm_phase h, double over_r,
                                  double g[3][3]) {
    for (int c = 0; c < (k > 0 ? 2 : 1); c++) {
        const double t = k == 0 ? 1 / AXM_SQRT_2PI : c == 0 ? h.c : h.s;
        const double s = k == 0 ? t : c == 0 ? -h.s : h.c;
        /* These vanish on the axis, where x / r is d_r x. */
        const double *x = jets->at[over_r > 0 ? 0 : 1][c], scale = over_r > 0 ? over_r : 1;
        for (int i = 0; i < 3; i++) {
            g[i][0] += (i == 1 ? s : t) * jets->at[1][c][i];
            g[i][2] += (i == 1 ? s : t) * jets->at[2][c][i];
        }
        g[0][1] += s * scale * (k * x[0] - x[1]);
        g[1][1] += t * scale * (x[0] - k * x[1]);
        g[2][1] += s * scale * k * x[2];
    }
}

/* The jets are linear in the coefficients, so each part of the field adds its own gradient. */
static void axm_add_regular_gradient(const axm_store *store, const axm_place *place, double over_r,
                                     double g[3][3]) {
    const axm_basis *basis = &place->cell.element->basis;
    const axm_cell *cell = &place->cell;
    const int n = basis->count;
    double phi[3 * AXM_MAX_BASIS];
    /* At the very point of a cusp the map has no inverse. */
    const double share = cell->bend ? 1e-11 : 0, *at = place->lambda;
    const double inside[3] = {at[0] + share * (1 - 3 * at[0]), at[1] + share * (1 - 3 * at[1]),
                              at[2] + share * (1 - 3 * at[2])};
    axm_metric metric;
    axm_cell_metric(cell, inside, &metric);
    axm_basis_jets(basis, place->lambda, phi);
    for (int i = 0; i < n; i++) {
        const double xi = phi[n + i], eta = phi[2 * n + i];
        phi[n + i] = metric.gradient[0][0] * xi + metric.gradient[1][0] * eta;
        phi[2 * n + i] = metric.gradient[0][1] * xi + metric.gradient[1][1] * eta;
    }
    axm_phase h = axm_phase_start(place->cosine, place->sine);
    for (int k = 0; k < store->modes; k++, axm_phase_next(&h)) {
        double sums[6] = {0};
        axm_mode_jets jets;
        for (int d = 0; d < 3; d++) {
            axm_combine(n, phi + axm_at(d, n), cell->rows,
                        store->values.vector + axm_at(axm_first_channel(k), 3), 3 * store->channels,
                        k > 0 ? 6 : 3, sums);
            memcpy(jets.at[d], sums, sizeof sums);
        }
        axm_add_mode_gradient(&jets, k, h, over_r, g);
    }
}

/* s[3][3] is a singular function with its derivatives, and `coefficients` its row. */
static void axm_add_singular_gradient(const axm_store *store, const axm_place *place,
                                      double s[3][3], const double *coefficients, double over_r,
                                      double g[3][3]) {
    axm_phase h = axm_phase_start(place->cosine, place->sine);
    for (int k = 0; k < store->modes; k++, axm_phase_next(&h)) {
        axm_mode_jets jets;
        for (int c = 0; c < (k > 0 ? 2 : 1); c++, coefficients += 3)
            for (int i = 0; i < 9; i++)
                jets.at[i / 3][c][i % 3] = *coefficients * s[i / 3][i % 3] * (i % 3 == 1 ? k : 1);
        axm_add_mode_gradient(&jets, k, h, over_r, g);
    }
}

static void axm_add_corner_gradients(const axm_store *store, const axm_place *place, double over_r,
                                     double g[3][3]) {
    const axm_block block = axm_block_of_one(&place->cell, place->lambda);
    axm_walk walk;
    for (axm_walk_start(&block, &walk); axm_walk_next(&walk);) {
        double jets[AXM_MAX_TERMS][3][3];
        axm_walk_jets(&walk, 0, jets);
        for (int j = 0; j < walk.corner->count; j++)
            axm_add_singular_gradient(
                store, place, jets[j],
                store->values.vector + axm_at(walk.rows[j], 3 * store->channels), over_r, g);
    }
}

void axm_store_gradient(const axm_store *store, const axm_place *place, double gradient[9]) {
    if (place->is_far) {
        axm_far_gradient(store, place, gradient);
        return;
    }
    double g[3][3] = {{0}};
    const double over_r = place->r > 1e-8 * sqrt(place->cell.jacobian) ? 1 / place->r : 0;
    axm_add_regular_gradient(store, place, over_r, g);
    axm_add_corner_gradients(store, place, over_r, g);

    axm_zero(gradient, 9);
    const double turn[3][3] = {
        {place->cosine, -place->sine, 0}, {place->sine, place->cosine, 0}, {0, 0, 1}};
    for (int i = 0; i < 9; i++)
        for (int a = 0; a < 9; a++)
            gradient[i] += turn[i / 3][a / 3] * g[a / 3][a % 3] * turn[i % 3][a % 3];
}
