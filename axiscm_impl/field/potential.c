/* The potential of an electric field without curl.
 *
 * In a mode k > 0 it is -r v / k. Mode 0 is integrated from the conductors. As each singular
 * function is chi grad psi = grad(chi psi) - psi grad chi, its unbounded part has the potential
 * -chi psi, and only a continuous field is left to integrate. */
#include "field.h"

/* Mode 0 at a point: the field less those gradients, as (r, z); returns their potential. */
static double axm_split_mode_zero(const axm_solution *solution, const double *vector,
                                  const axm_cell *cell, const double lambda[3], double rest[2]) {
    const axm_basis *basis = &solution->space.element.basis;
    const int *row = cell->rows + basis->count, stride = 3 * solution->channels;
    double phi[AXM_MAX_BASIS], u[3], potential = 0;
    axm_basis_values(basis, lambda, phi);
    axm_combine(basis->count, phi, cell->rows, vector, stride, 3, u);
    for (int c = 0; c < cell->cutoff_count; c++) {
        const axm_cutoff *cutoff = &cell->cutoffs[c];
        const axm_corner *corner = &solution->space.domain->corners[cutoff->corner];
        double d[2], fields[AXM_MAX_EXPONENTS][3];
        axm_cell_offset(cell, lambda, corner->rz, d);
        axm_corner_fields(corner, cutoff, d, fields, NULL);
        for (int j = 0; j < corner->count; j++) {
            /* Euler: psi = d . grad psi / alpha. */
            const double psi = vector[axm_at(*row++, stride)] *
                               (d[0] * fields[j][0] + d[1] * fields[j][2]) / corner->exponent[j];
            u[0] -= psi * cutoff->slope[0];
            u[2] -= psi * cutoff->slope[1];
            potential -= psi * axm_cutoff_value(cutoff, d);
        }
    }
    rest[0] = u[0] / AXM_SQRT_2PI;
    rest[1] = u[2] / AXM_SQRT_2PI;
    return potential / AXM_SQRT_2PI;
}

/* The integral of that rest from one of a cell's vertices to a point. */
static double axm_potential_drop(const axm_solution *solution, const double *vector,
                                 const axm_cell *cell, int from, const double to[3]) {
    const axm_gauss *gauss = &solution->space.element.line;
    double step[3], sum = 0;
    for (int i = 0; i < 3; i++)
        step[i] = to[i] - (i == from);
    for (int q = 0; q < gauss->count; q++) {
        double lambda[3], rest[2];
        for (int i = 0; i < 3; i++)
            lambda[i] = (i == from) + gauss->point[q] * step[i];
        axm_split_mode_zero(solution, vector, cell, lambda, rest);
        for (int i = 0; i < 2; i++)
            sum += gauss->weight[q] * rest[i] *
                   (step[1] * cell->edge[0][i] + step[2] * cell->edge[1][i]);
    }
    return sum;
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
    const axm_solution *solution = &field->solution;
    const double *vector = solution->state.vector;
    axm_place place;
    *potential = 0;
    if (!field->report.has_potential)
        return AXISCM_BAD_INPUT;
    AXM_TRY(axm_find_cartesian(solution, x, 0, &place));
    const double *lambda = place.lambda;
    const int nearest =
        lambda[0] >= axm_max(lambda[1], lambda[2]) ? 0 : 1 + (lambda[2] > lambda[1]);
    double rest[2], sum = field->potential[place.cell.rows[nearest]] -
                          axm_potential_drop(solution, vector, &place.cell, nearest, lambda);
    sum += axm_split_mode_zero(solution, vector, &place.cell, lambda, rest);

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
