/* The potential of an electric field without curl.
 *
 * In a mode k > 0 it is -r v / k. The potential method stores mode 0. For the field method it is
 * integrated from the conductors. As each singular function is chi grad psi = grad(chi psi) - psi
 * grad chi, its unbounded part has the potential -chi psi, and only a continuous field is left to
 * integrate. */
#include "store.h"

/* Mode 0 of the sum of chi psi at a block of points, and of the sum of psi grad chi . along. */
static void axm_singular_potentials(const axm_store *store, const double *vector,
                                    const axm_block *block, const double along[2], double *chi_psi,
                                    double *psi_slope) {
    axm_zero(chi_psi, (size_t)block->count);
    axm_zero(psi_slope, (size_t)block->count);
    axm_walk walk;
    axm_walk_start(block, &walk);
    for (walk.has_fields = 0; axm_walk_next(&walk);) {
        double parts[AXM_BLOCK][AXM_MAX_EXPONENTS][2];
        axm_part_functions(walk.corner, walk.cutoff, &walk.at, along, parts);
        for (int j = 0; j < walk.corner->count; j++) {
            const double coefficient = vector[axm_at(walk.rows[j], 3 * store->channels)];
            for (int p = 0; p < block->count; p++) {
                chi_psi[p] += coefficient * parts[p][j][0];
                psi_slope[p] += coefficient * parts[p][j][1];
            }
        }
    }
}

/* The weighted sum over a block of the continuous field's component `along`. */
static double axm_sum_along(const axm_store *store, const double *vector, const axm_block *block,
                            const double *weight, const double along[2]) {
    const axm_basis *basis = &store->space.element.basis;
    double phi[AXM_BASIS_ROOM], u[AXM_BLOCK][3], unused[AXM_BLOCK], psi_slope[AXM_BLOCK], sum = 0;
    axm_block_basis(block, phi);
    axm_combine_many(block->count, basis->count, phi, block->cell->rows, vector,
                     3 * store->channels, 3, (double *)u);
    axm_singular_potentials(store, vector, block, along, unused, psi_slope);
    for (int p = 0; p < block->count; p++)
        sum += weight[p] * (u[p][0] * along[0] + u[p][2] * along[1] - psi_slope[p]);
    return sum;
}

/* The integral of the continuous field from one of a cell's vertices to a point. */
static double axm_potential_drop(const axm_store *store, const double *vector, const axm_cell *cell,
                                 int from, const double to[3]) {
    const axm_gauss *gauss = &store->space.element.line;
    const int capacity = axm_block_capacity(&store->space.element.basis);
    double step[3], along[2], sum = 0;
    for (int i = 0; i < 3; i++)
        step[i] = to[i] - (i == from);
    for (int i = 0; i < 2; i++)
        along[i] = step[1] * cell->edge[0][i] + step[2] * cell->edge[1][i];
    for (int q = 0; q < gauss->count; q += capacity) {
        axm_block block = {cell, axm_imin(capacity, gauss->count - q), {{0}}};
        for (int i = 0; i < 3; i++)
            for (int p = 0; p < block.count; p++)
                block.lambda[i][p] = (i == from) + gauss->point[q + p] * step[i];
        sum += axm_sum_along(store, vector, &block, gauss->weight + q, along);
    }
    return sum / AXM_SQRT_2PI;
}

/* The potential of the unbounded parts. */
static double axm_own_potential(const axm_store *store, const axm_place *place) {
    const double nowhere[2] = {0, 0};
    double chi_psi, unused;
    const axm_block block = axm_block_of_one(&place->cell, place->lambda);
    axm_singular_potentials(store, store->values.vector, &block, nowhere, &chi_psi, &unused);
    return -chi_psi / AXM_SQRT_2PI;
}

axiscm_status axm_integrate_potential(axiscm_arena *arena, const axm_store *store,
                                      const double *profile, axm_values *values) {
    const axm_mark mark = axm_here(arena);
    const axm_space *space = &store->space;
    const axm_conductors *conductors = &space->domain->conductors;
    double *potential = values->potential;
    unsigned char *known = AXM_SCRATCH(arena, unsigned char, space->mesh.vertex_count);
    if (!known)
        return AXISCM_NO_MEMORY;
    known[0] = conductors->count == 0;
    potential[0] = 0;
    for (int e = 0; e < space->wall_edge_count; e++) {
        const int conductor = axm_conductor_of_side(conductors, space->wall_edges[e].side);
        for (int end = 0; conductor >= 0 && end < 2; end++) {
            const int v = space->wall_edges[e].vertex[end];
            known[v] = 1;
            potential[v] =
                values->conductors[conductor].potential + (profile ? profile[v] / AXM_SQRT_2PI : 0);
        }
    }
    int count;
    const axm_step *steps = axm_spanning_tree(arena, &space->mesh, known, &count);
    if (!steps)
        return AXISCM_NO_MEMORY;
    for (const axm_step *step = steps; step < steps + count; step++) {
        axm_cell cell;
        axm_cell_of(space, step->triangle, &cell);
        const int *v = cell.rows, from = (v[1] == step->from) + 2 * (v[2] == step->from);
        const double to[3] = {(double)(v[0] == step->to), (double)(v[1] == step->to),
                              (double)(v[2] == step->to)};
        potential[step->to] =
            potential[step->from] - axm_potential_drop(store, values->vector, &cell, from, to);
    }
    axm_release(arena, mark);
    return AXISCM_OK;
}

static double axm_integrated_mean(const axm_store *store, const axm_place *place) {
    const double *lambda = place->lambda;
    const int nearest =
        lambda[0] >= axm_max(lambda[1], lambda[2]) ? 0 : 1 + (lambda[2] > lambda[1]);
    return store->values.potential[place->cell.vertex[nearest]] -
           axm_potential_drop(store, store->values.vector, &place->cell, nearest, lambda) +
           axm_own_potential(store, place);
}

/* In a broken space mode 0 is stored like the field. */
static double axm_stored_mean(const axm_store *store, const axm_place *place) {
    const axm_basis *basis = &place->cell.element->basis;
    const double *potential = store->values.potential;
    const axm_block block = axm_block_of_one(&place->cell, place->lambda);
    double phi[AXM_MAX_BASIS], jets[AXM_MAX_TERMS][6], sum;
    axm_basis_values(basis, place->lambda, phi);
    axm_combine(basis->count, phi, place->cell.rows, potential, 1, 1, &sum);
    axm_walk walk;
    axm_walk_start(&block, &walk);
    for (walk.has_fields = 0; axm_walk_next(&walk);) {
        axm_term_jets(walk.corner, walk.cutoff, walk.at.d[0], 0, jets);
        for (int j = 0; j < walk.corner->count; j++)
            sum += potential[walk.rows[j]] * jets[j][0];
    }
    return sum / AXM_SQRT_2PI;
}

double axm_store_potential(const axm_store *store, const axm_place *place) {
    enum { MODES_AT_ONCE = 16 }; /* on the stack */
    const double *lambda = place->lambda;
    double unused[3];
    if (place->is_far)
        return axm_far_field(store, place, unused);
    double sum =
        store->space.vertices ? axm_stored_mean(store, place) : axm_integrated_mean(store, place);
    double channels[6 * MODES_AT_ONCE];
    axm_phase h = axm_phase_start(place->cosine, place->sine);
    for (int k = 1; k < store->modes; k++) {
        const int turn = (k - 1) % MODES_AT_ONCE;
        if (turn == 0)
            axm_store_channels(store, &place->cell, lambda, axm_first_channel(k),
                               2 * axm_imin(MODES_AT_ONCE, store->modes - k), channels);
        axm_phase_next(&h);
        sum -= place->r / k * (h.c * channels[6 * turn + 1] + h.s * channels[6 * turn + 4]);
    }
    return sum;
}
