/* The matrix of one part on one cell.
 *
 * K and M of a straight cell without singular functions come from assembly/. Every other matrix is
 * B^T B, where the rows of B are the form's operator at the quadrature points, times the roots of
 * their weights. One rule for all entries keeps it definite. */
#include "parts.h"

typedef enum axm_operator { AXM_PLANE_GRADIENT, AXM_OVER_R, AXM_CURL } axm_operator;

/* One component of an operator at one point, as factors on a function and its reference slopes. */
static void axm_operator_row(const axm_quadrature *quadrature, int q, const double factors[3],
                             double *row) {
    const axm_basis *basis = &quadrature->space->element.basis;
    const int n = basis->count, count = quadrature->cell.singular_count;
    const double *phi = quadrature->rule->jets + axm_at(3 * q, n),
                 *psi = quadrature->potentials + axm_at(3 * q, count);
    for (int i = 0; i < n; i++)
        row[i < basis->outer ? i : i + count] =
            factors[0] * phi[i] + factors[1] * phi[n + i] + factors[2] * phi[2 * n + i];
    for (int j = 0; j < count; j++)
        row[basis->outer + j] =
            factors[0] * psi[j] + factors[1] * psi[count + j] + factors[2] * psi[2 * count + j];
}

/* square += B^T B on the quadrature's rule, or is set to that on the cell's first. */
static void axm_add_gram(const axm_quadrature *quadrature, axm_operator form, double *rows,
                         double *square) {
    const axm_cell *cell = &quadrature->cell;
    const int size = quadrature->space->element.basis.count + cell->singular_count;
    const axm_weight weight = axm_stream_weight(quadrature->space, cell);
    int count = 0;
    for (int q = 0; q < quadrature->space->element.points; q++) {
        const double r = quadrature->rz[axm_at(q, 2)], root = sqrt(quadrature->weight[q] * r);
        const axm_metric *metric = axm_metric_at(quadrature, q);
        const double over_r[3] = {root / r, 0, 0};
        const axm_curl_factors plain = {1, 0, 0};
        const axm_curl_factors f =
            form == AXM_CURL ? axm_curl_factors_at(quadrature, &weight, q) : plain;
        const double slope = root * f.over;
        const double by_r[3] = {root * f.z_by_value, slope * metric->gradient[0][0],
                                slope * metric->gradient[1][0]};
        const double by_z[3] = {root * f.r_by_value, slope * metric->gradient[0][1],
                                slope * metric->gradient[1][1]};
        axm_operator_row(quadrature, q, form == AXM_OVER_R ? over_r : by_r,
                         rows + axm_at(count++, size));
        if (form != AXM_OVER_R)
            axm_operator_row(quadrature, q, by_z, rows + axm_at(count++, size));
    }
    axm_gemm(quadrature->rule == cell->rules ? AXM_SET : AXM_ADD, size, size, count,
             axm_transpose_of(rows, size), rows, size, square, size);
}

/* A worker's room: two square matrices, two packed ones, and the rows of B. */
typedef struct axm_matrix_room {
    double *squares[2], *packed, *rows;
} axm_matrix_room;

static axm_matrix_room axm_matrix_room_of(const axm_forms *matrices, int worker) {
    const int size = axm_most_rows(matrices->space);
    double *work = matrices->work + (size_t)worker * matrices->work_size;
    const axm_matrix_room room = {{work, work + axm_at(size, size)},
                                  work + axm_at(2 * size, size),
                                  work + axm_at(3 * size + 1, size)};
    return room;
}

/* The packed K and then M of the quadrature's cell. M is zero unless it is wanted. */
static void axm_find_gradient_matrices(const axm_forms *matrices, axm_quadrature *quadrature,
                                       int wants_mass, double *packed) {
    const axm_matrix_room room = axm_matrix_room_of(matrices, quadrature->worker);
    const axm_cell *cell = &quadrature->cell;
    const int size = matrices->space->element.basis.count + cell->singular_count;
    double *mass = packed + axm_packed(size, 0);
    axm_zero(mass, axm_packed(size, 0));
    if (cell->singular_count == 0 && !cell->bend) {
        axm_cell_stiffness(&matrices->laplace, cell, packed);
        if (wants_mass)
            axm_cell_mass(&matrices->laplace, quadrature->worker, cell, mass);
        return;
    }
    for (int rule = 0; rule < cell->rule_count; rule++) {
        axm_quadrature_place(quadrature, rule);
        axm_add_gram(quadrature, AXM_PLANE_GRADIENT, room.rows, room.squares[0]);
        if (wants_mass)
            axm_add_gram(quadrature, AXM_OVER_R, room.rows, room.squares[1]);
    }
    axm_pack(size, size, room.squares[0], packed);
    if (wants_mass)
        axm_pack(size, size, room.squares[1], mass);
}

static void axm_keep_cell_matrices(void *context, int worker, int triangle, double *unused) {
    const axm_forms *matrices = (const axm_forms *)context;
    axm_quadrature *quadrature = &matrices->quadratures[worker];
    (void)unused;
    axm_cell_of(matrices->space, triangle, &quadrature->cell);
    axm_find_gradient_matrices(matrices, quadrature, 1,
                               matrices->kept + matrices->first_kept[triangle]);
}

axiscm_status axm_forms_make(axm_call *call, const axm_space *space, int keeps,
                             axm_forms *matrices) {
    axiscm_arena *arena = call->arena;
    const int workers = call->runner.workers, cells = space->mesh.triangle_count,
              size = axm_most_rows(space);
    memset(matrices, 0, sizeof *matrices);
    matrices->space = space;
    matrices->damping =
        axm_min(axm_max(AXM_DAMPING_BY_TOLERANCE / axm_tolerance_of(call->problem), AXM_DAMPING),
                AXM_MOST_DAMPING);
    matrices->work_size = axm_at(3 * size + 1 + 2 * space->element.points, size);
    matrices->work =
        AXM_SCRATCH_RAW(arena, double, axm_times((size_t)workers, matrices->work_size));
    matrices->quadratures = axm_quadratures_make(arena, space, workers, 0);
    AXM_TRY(axm_laplace_make(arena, space, workers, &matrices->laplace));
    if (!keeps)
        return arena->internal.status;
    size_t *first = matrices->first_kept = AXM_SCRATCH(arena, size_t, cells + 1);
    for (int t = 0; first && t < cells; t++)
        first[t + 1] =
            axm_plus(first[t], 2 * axm_packed(space->first_row[t + 1] - space->first_row[t], 0));
    matrices->kept = first ? AXM_SCRATCH_RAW(arena, double, first[cells]) : NULL;
    AXM_TRY(arena->internal.status);
    const axm_loop loop = {"assembling", cells, 0, axm_keep_cell_matrices, NULL, matrices};
    return axm_run(arena, &call->runner, &loop);
}

/* A corner's higher terms are so near the polynomials, and each other, that their coefficients
 * magnify rounding. At a tight tolerance they are damped more, and the layers go deeper instead. */
static void axm_damp_terms(const axm_forms *matrices, const axm_cell *cell, double *square) {
    const axm_basis *basis = &matrices->space->element.basis;
    const int size = basis->count + cell->singular_count;
    for (int c = 0, i = basis->outer; c < cell->cutoff_count; c++) {
        const axm_corner *corner = &cell->corners[cell->cutoffs[c].corner];
        for (int j = 0; j < corner->count; j++, i++) {
            const int is_leading = corner->terms[j].exponent <=
                                   axm_max(corner->terms[0].exponent, AXM_LEADING_EXPONENT);
            square[i * size + i] *= 1 + (is_leading ? AXM_DAMPING : matrices->damping);
        }
    }
}

void axm_condense_part(const axm_forms *matrices, int worker, int triangle, int part,
                       double *condensed) {
    const axm_matrix_room room = axm_matrix_room_of(matrices, worker);
    const axm_basis *basis = &matrices->space->element.basis;
    axm_quadrature *quadrature = &matrices->quadratures[worker];
    axm_cell_of(matrices->space, triangle, &quadrature->cell);
    const int count = quadrature->cell.singular_count, size = basis->count + count;
    double *square = room.squares[0];
    if (part >= 0) {
        const double *packed =
            matrices->kept ? matrices->kept + matrices->first_kept[triangle] : room.packed;
        if (!matrices->kept)
            axm_find_gradient_matrices(matrices, quadrature, part > 0, room.packed);
        axm_add_matrices(size, packed, packed + axm_packed(size, 0), part, square);
    }
    for (int rule = 0; part < 0 && rule < quadrature->cell.rule_count; rule++) {
        axm_quadrature_place(quadrature, rule);
        axm_add_gram(quadrature, AXM_CURL, room.rows, square);
    }
    const double factor = axm_part_factor(part, quadrature->cell.filling->constant);
    for (int i = 0; i < size * size && factor != 1; i++)
        square[i] *= factor;
    axm_damp_terms(matrices, &quadrature->cell, square);
    axm_condense(size, basis->outer + count, square, condensed);
}
