/* Solves for the residual, as often as rounding asks. */
#include "steps.h"

/* At the vertices it is a compensated sum. */
static void axm_add_correction(const axm_parts *parts, const double *correction, double *vector) {
    const size_t of_vertices = axm_at(parts->space.mesh.vertex_count, parts->columns);
    double *low = vector + axm_low_digits(parts, 0);
    for (size_t i = 0; i < of_vertices; i++) {
        const double before = vector[i];
        vector[i] += correction[i];
        low[i] += correction[i] - (vector[i] - before);
    }
    for (size_t i = of_vertices; i < axm_parts_size(parts); i++)
        vector[i] += correction[i];
}

/* Adds the parts' corrections to the vector, on every rank. */
static axiscm_status axm_correct(axm_call *call, axm_scalar_solve *solve) {
    axm_parts *parts = solve->parts;
    AXM_TRY(axm_correct_parts(call, parts, solve->terminals, solve->residual));
    for (int column = 0; column < parts->columns; column++) {
        const int is_other = !axm_solves_here(parts, axm_part_of_column(parts, column));
        for (int row = 0; is_other && row < parts->space.row_count; row++)
            solve->residual[axm_at(row, parts->columns) + (size_t)column] = 0;
    }
    AXM_TRY(axm_sum_ranks(call, axm_parts_size(parts), solve->residual));
    axm_add_correction(parts, solve->residual, solve->vector);
    return AXISCM_OK;
}

/* A cell in a cusp is far thinner than its flat triangle, and the more so toward the point. */
static double axm_least_jacobian(const axm_cell *cell) {
    const double share = 1.0 / (cell->element->across * cell->element->across);
    double least = cell->jacobian;
    for (int i = 0; cell->bend && i < 3; i++) {
        double lambda[3] = {share, share, share};
        axm_metric metric;
        lambda[i] = 1 - 2 * share;
        axm_cell_metric(cell, lambda, &metric);
        least = axm_min(least, metric.jacobian);
    }
    return least;
}

axm_passes axm_passes_needed(const axm_space *space, double tolerance) {
    double noise = AXM_PLAIN_NOISE, small_noise = 0;
    for (int t = 0; t < space->mesh.triangle_count; t++) {
        axm_cell cell;
        axm_cell_of(space, t, &cell);
        const double longest = axm_longest_edge(&space->mesh, t), area = axm_least_jacobian(&cell),
                     aspect = longest * longest / area;
        noise = axm_max(noise, AXM_THIN_NOISE * aspect * aspect);
        small_noise = axm_max(
            small_noise, (cell.singular_count > 0 ? AXM_CORNER_NOISE : AXM_SMALL_NOISE) / longest);
    }
    noise *= space->domain->materials.contrast;
    const double allowed = AXM_NOISE_SHARE * tolerance;
    const axm_passes passes = {
        small_noise * space->domain->geometry.extent > allowed,
        (int)axm_min(ceil(log(allowed) / log(axm_min(noise, 0.1))), AXM_MOST_PASSES)};
    return passes;
}

/* Clears the free rows other than the vertices'. */
static void axm_keep_vertices(const axm_parts *parts, double *vector) {
    const axm_space *space = &parts->space;
    for (int column = 0; column < parts->columns; column++) {
        const int *of_row =
            axm_holding_of(&parts->walls, axm_part_of_column(parts, column))->of_row;
        for (int row = space->mesh.vertex_count; row < space->row_count; row++)
            if (row >= space->singular_row || of_row[row] == AXM_FREE_ROW)
                vector[axm_at(row, parts->columns) + (size_t)column] = 0;
    }
}

axiscm_status axm_run_passes(axm_call *call, axm_passes passes, axm_scalar_solve *solve) {
    AXM_TRY(axm_correct(call, solve));
    if (passes.sets_vertices)
        axm_keep_vertices(solve->parts, solve->vector);
    for (int pass = 1; pass < passes.sets_vertices + passes.corrections; pass++) {
        AXM_TRY(axm_find_residual(call, solve->parts, &solve->data, solve->vector, solve->means,
                                  solve->residual));
        AXM_TRY(axm_correct(call, solve));
    }
    return AXISCM_OK;
}
