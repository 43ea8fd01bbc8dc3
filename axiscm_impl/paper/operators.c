/* curl_k and div_k of complex fields at a point, straight from their definitions. */
#include "paper.h"

void axm_add_element_jet(const axm_site *site, int i, const double c[6], axm_complex_jet *jet) {
    const int n = site->space->element.basis.count;
    const double(*gradient)[2] = site->cell->gradient;
    const double *phi = site->jets + i, xi = phi[n], eta = phi[axm_at(n, 2)];
    const double scalar[3] = {phi[0], gradient[0][0] * xi + gradient[1][0] * eta,
                              gradient[0][1] * xi + gradient[1][1] * eta};
    for (int d = 0; d < 3; d++)
        for (int j = 0; j < 6; j++)
            jet->of[d][j] += scalar[d] * c[j];
}

void axm_add_singular_jet(const axm_site *site, int k, int j, const double c[2],
                          axm_complex_jet *jet) {
    const axm_block block = axm_block_of_one(site->cell, site->lambda);
    double jets[AXM_MAX_EXPONENTS][3][3];
    axm_walk walk;
    axm_walk_start(&block, &walk);
    while (axm_walk_next(&walk) && j >= walk.first + walk.corner->count)
        continue;
    AXM_ASSERT(j >= walk.first && j < site->cell->singular_count);
    axm_walk_jets(&walk, 0, jets);
    for (int d = 0; d < 3; d++) {
        double re[3], im[3], u[6];
        for (int i = 0; i < 3; i++) {
            re[i] = c[0] * jets[j - walk.first][d][i];
            im[i] = c[1] * jets[j - walk.first][d][i];
        }
        axm_complex_vector(k, re, im, u);
        for (int i = 0; i < 6; i++)
            jet->of[d][i] += u[i];
    }
}

/* So near that dividing by r would lose more digits than taking the limit does: each loses half of
 * them at the square root of the rounding. */
static int axm_is_next_to_axis(const axm_site *site, double r) {
    const double root_of_rounding = 1e-8;
    double least = HUGE_VAL, most = 0;
    for (int i = 0; i < 3; i++) {
        const double vertex_r = site->space->mesh.rz[axm_at(site->cell->rows[i], 2)];
        least = axm_min(least, vertex_r);
        most = axm_max(most, vertex_r);
    }
    return least == 0 && r <= root_of_rounding * most;
}

/* Whatever is divided by r vanishes on the axis, so there the quotient is its derivative. */
void axm_apply_operators(const axm_site *site, int k, const axm_complex_jet *jet,
                         axiscm_mode_value *value) {
    enum { R = 0, THETA = 2, Z = 4 };
    const double *u = jet->of[0], *by_r = jet->of[1], *by_z = jet->of[2];
    double rz[2], over_r[6], by_theta[6]; /* u / r, and i k u / r */
    axm_cell_point(site->cell, site->lambda, rz);
    const int on_axis = axm_is_next_to_axis(site, rz[0]);
    for (int i = 0; i < 6; i++)
        by_theta[i] = over_r[i] = on_axis ? by_r[i] : u[i] / rz[0];
    for (int i = 0; i < 6; i += 2)
        axm_times_i(k, by_theta + i);
    axm_copy(value->u, u, 6);
    for (int i = 0; i < 2; i++) {
        value->div[i] = by_r[R + i] + over_r[R + i] + by_theta[THETA + i] + by_z[Z + i];
        value->curl[R + i] = by_theta[Z + i] - by_z[THETA + i];
        value->curl[THETA + i] = by_z[R + i] - by_r[Z + i];
        value->curl[Z + i] = by_r[THETA + i] + over_r[THETA + i] - by_theta[R + i];
    }
}

axiscm_status axm_eval_mode_field(const axm_mode_field *field, double r, double z,
                                  axiscm_mode_value *value) {
    const axm_space *space = &field->store->space;
    const int n = space->element.basis.count;
    double jets[3 * AXM_MAX_BASIS];
    axm_place place;
    axm_complex_jet jet = {{{0}}};
    memset(value, 0, sizeof *value);
    AXM_TRY(axm_find_place(field->store, r, z, 1, &place));
    axm_basis_jets(&space->element.basis, place.lambda, jets);
    const axm_site site = {space, &place.cell, place.lambda, jets};
    for (int i = 0; i < n + place.cell.singular_count; i++) {
        double c[6];
        field->read(field, place.cell.rows[i], c);
        if (i < n)
            axm_add_element_jet(&site, i, c, &jet);
        else
            axm_add_singular_jet(&site, field->k, i - n, c, &jet);
    }
    axm_apply_operators(&site, field->k, &jet, value);
    return AXISCM_OK;
}
