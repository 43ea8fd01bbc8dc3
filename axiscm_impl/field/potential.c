/* The potential of an electric field without curl.
 *
 * In a mode k > 0 it is -r v / k. Mode 0 is integrated from the conductors. As each singular
 * function is chi grad psi = grad(chi psi) - psi grad chi, its unbounded part has the potential
 * -chi psi, and only a continuous field is left to integrate. */
#include "../mode/block.h"
#include "field.h"

/* Mode 0 of the sum of chi psi at a block of points, and of the sum of psi grad chi . along. */
static void axm_singular_potentials(const axm_solution *solution, const double *vector,
                                    const axm_block *block, const double along[2], double *chi_psi,
                                    double *psi_slope) {
    const axm_cell *cell = block->cell;
    const int *row = cell->rows + solution->space.element.basis.count;
    axm_zero(chi_psi, (size_t)block->count);
    axm_zero(psi_slope, (size_t)block->count);
    for (int c = 0; c < cell->cutoff_count; c++) {
        const axm_cutoff *cutoff = &cell->cutoffs[c];
        const axm_corner *corner = &solution->space.domain->corners[cutoff->corner];
        const double slope = cutoff->slope[0] * along[0] + cutoff->slope[1] * along[1];
        axm_corner_points at;
        axm_block_corner(&solution->space, block, cutoff, &at);
        for (int j = 0; j < corner->count; j++) {
            /* Euler: psi = d . grad psi / alpha. */
            const double a = vector[axm_at(*row++, 3 * solution->channels)] / corner->exponent[j];
            for (int p = 0; p < block->count; p++) {
                const double *d = at.d[p], *g = at.fields[p][j];
                const double psi = a * (d[0] * g[0] + d[1] * g[2]);
                chi_psi[p] += psi * axm_cutoff_value(cutoff, d);
                psi_slope[p] += psi * slope;
            }
        }
    }
}

/* The weighted sum over a block of the continuous field's component `along`. */
static double axm_sum_along(const axm_solution *solution, const double *vector,
                            const axm_block *block, const double *weight, const double along[2]) {
    const axm_basis *basis = &solution->space.element.basis;
    double phi[AXM_BASIS_ROOM], u[AXM_BLOCK][3], unused[AXM_BLOCK], psi_slope[AXM_BLOCK], sum = 0;
    axm_block_basis(basis, block, phi);
    axm_combine_many(block->count, basis->count, phi, block->cell->rows, vector,
                     3 * solution->channels, 3, (double *)u);
    axm_singular_potentials(solution, vector, block, along, unused, psi_slope);
    for (int p = 0; p < block->count; p++)
        sum += weight[p] * (u[p][0] * along[0] + u[p][2] * along[1] - psi_slope[p]);
    return sum;
}

/* The integral of the continuous field from one of a cell's vertices to a point. */
static double axm_potential_drop(const axm_solution *solution, const double *vector,
                                 const axm_cell *cell, int from, const double to[3]) {
    const axm_gauss *gauss = &solution->space.element.line;
    const int capacity = axm_block_capacity(&solution->space.element.basis);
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
        sum += axm_sum_along(solution, vector, &block, gauss->weight + q, along);
    }
    return sum / AXM_SQRT_2PI;
}

/* The potential of the unbounded parts. */
static double axm_own_potential(const axm_solution *solution, const axm_place *place) {
    const double nowhere[2] = {0, 0};
    double chi_psi, unused;
    axm_block block = {&place->cell, 0, {{0}}};
    axm_block_add(&block, place->lambda);
    axm_singular_potentials(solution, solution->state.vector, &block, nowhere, &chi_psi, &unused);
    return -chi_psi / AXM_SQRT_2PI;
}

axiscm_status axm_find_potential(axiscm_arena *arena, const axm_solution *solution,
                                 const axm_state *state, double *potential) {
    const axm_mark mark = axm_here(arena);
    const axm_space *space = &solution->space;
    const axm_circuits *circuits = &solution->setting->circuits;
    unsigned char *known = AXM_SCRATCH(arena, unsigned char, space->mesh.vertex_count);
    if (!known)
        return AXISCM_NO_MEMORY;
    known[0] = circuits->conductor_count == 0;
    potential[0] = 0;
    for (int e = 0; e < space->wall_edge_count; e++) {
        const int conductor = axm_conductor_of_side(circuits, space->wall_edges[e].side);
        for (int end = 0; conductor >= 0 && end < 2; end++) {
            const int v = space->wall_edges[e].vertex[end];
            known[v] = 1;
            potential[v] =
                state->conductors[conductor].potential + state->profile[v] / AXM_SQRT_2PI;
        }
    }
    int count;
    const axm_step *steps = axm_walk(arena, &space->mesh, known, &count);
    if (!steps)
        return AXISCM_NO_MEMORY;
    for (const axm_step *step = steps; step < steps + count; step++) {
        axm_cell cell;
        axm_cell_of(space, step->triangle, &cell);
        const int *v = cell.rows, from = (v[1] == step->from) + 2 * (v[2] == step->from);
        const double to[3] = {(double)(v[0] == step->to), (double)(v[1] == step->to),
                              (double)(v[2] == step->to)};
        potential[step->to] =
            potential[step->from] - axm_potential_drop(solution, state->vector, &cell, from, to);
    }
    axm_release(arena, mark);
    return AXISCM_OK;
}

axiscm_status axiscm_eval_potential(const axiscm_field *field, const double x[3],
                                    double *potential) {
    *potential = 0;
    if (!field || !field->report.has_potential)
        return AXISCM_BAD_INPUT;
    const axm_solution *solution = &field->solution;
    const double *vector = solution->state.vector;
    axm_place place;
    AXM_TRY(axm_find_cartesian(solution, x, 0, &place));
    const double *lambda = place.lambda;
    const int nearest =
        lambda[0] >= axm_max(lambda[1], lambda[2]) ? 0 : 1 + (lambda[2] > lambda[1]);
    double sum = field->potential[place.cell.rows[nearest]] -
                 axm_potential_drop(solution, vector, &place.cell, nearest, lambda) +
                 axm_own_potential(solution, &place);

    double channels[6 * AXM_MODES_AT_ONCE];
    axm_harmonic h = axm_harmonic_start(place.cosine, place.sine);
    for (int k = 1; k < solution->modes; k++) {
        const int turn = (k - 1) % AXM_MODES_AT_ONCE;
        if (turn == 0)
            axm_cell_value(&solution->space, &place.cell, lambda, vector, solution->channels,
                           axm_first_channel(k),
                           2 * axm_imin(AXM_MODES_AT_ONCE, solution->modes - k), channels);
        axm_harmonic_next(&h);
        sum -= place.r / k * (h.c * channels[6 * turn + 1] + h.s * channels[6 * turn + 4]);
    }
    *potential = sum;
    return AXISCM_OK;
}
