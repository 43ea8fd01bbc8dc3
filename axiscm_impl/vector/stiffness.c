/* The parts of a_k that do not depend on k, cell by cell. */
#include "system.h"

typedef struct axm_stiffness_job {
    axm_stiffness *stiffness;
    axm_quadrature *quadratures;
    axm_laplace laplace;
} axm_stiffness_job;

/* A singular function's coupling with a basis function is a polynomial in k. It has the powers 0
 * and 2 for u_r and for u_z, and 1 and 3 for v. That with another S has the powers 0, 2 and 4. */
enum { AXM_COUPLING_TERMS = 6, AXM_ENERGY_TERMS = 3 };

static size_t axm_coupling_size(int n, int count) {
    return axm_at(AXM_COUPLING_TERMS * count, n) + AXM_ENERGY_TERMS * axm_packed(count, 0);
}

/* Writes what multiplies a rule's jets to give the integrand plain phi + r by . grad phi. */
static inline void axm_put_factors(const axm_cell *cell, double weight, double r, double plain,
                                   double by_r, double by_z, size_t plane, double *factors) {
    factors[0] = weight * plain;
    for (int i = 0; i < 2; i++)
        factors[(size_t)(1 + i) * plane] =
            weight * r * (cell->gradient[i][0] * by_r + cell->gradient[i][1] * by_z);
}

/* factors[3][point][S][term], from (div_k S, div_k F) + (curl_k S, curl_k F). */
static void axm_coupling_factors(const axm_quadrature *quadrature, double *factors) {
    const axm_cell *cell = &quadrature->cell;
    const int points = quadrature->cell.element->points;
    const size_t plane = axm_at(points, AXM_COUPLING_TERMS * cell->singular_count);
    double *to = factors;
    const axm_singular_value *s = quadrature->singular;
    for (int q = 0; q < points; q++) {
        const double w = quadrature->weight[q], r = quadrature->rz[axm_at(q, 2)];
        for (int j = 0; j < cell->singular_count; j++, s++, to += AXM_COUPLING_TERMS) {
            const double div = s->image[0], around = s->div_around;
            const double curl[3] = {s->image[1], s->image[2], s->image[3]};
            axm_put_factors(cell, w, r, div, div, curl[1], plane, to);
            axm_put_factors(cell, w, r, around - curl[2], around, 0, plane, to + 1);
            axm_put_factors(cell, w, r, curl[2] - div, curl[2], -curl[0], plane, to + 2);
            axm_put_factors(cell, w, r, -around, 0, 0, plane, to + 3);
            axm_put_factors(cell, w, r, 0, -curl[1], div, plane, to + 4);
            axm_put_factors(cell, w, r, curl[0], 0, around, plane, to + 5);
        }
    }
}

static void axm_add_energy(const axm_quadrature *quadrature, int i, int j, double *energy) {
    const int count = quadrature->cell.singular_count;
    const axm_singular_value *a = quadrature->singular + i, *b = quadrature->singular + j;
    double sums[AXM_ENERGY_TERMS] = {0, 0, 0};
    for (int q = 0; q < quadrature->cell.element->points; q++, a += count, b += count) {
        const double w = quadrature->weight[q] * quadrature->rz[axm_at(q, 2)];
        sums[0] += w * (a->image[0] * b->image[0] + a->image[2] * b->image[2]);
        sums[1] += w * (a->image[1] * b->image[1] + a->image[3] * b->image[3] +
                        a->image[0] * b->div_around + a->div_around * b->image[0]);
        sums[2] += w * a->div_around * b->div_around;
    }
    for (int term = 0; term < AXM_ENERGY_TERMS; term++)
        energy[term] += sums[term];
}

static void axm_couple_singular(axm_quadrature *quadrature, double *coupling) {
    const int count = quadrature->cell.singular_count, n = quadrature->cell.element->basis.count;
    const int rows = AXM_COUPLING_TERMS * count;
    double *moments = quadrature->local;
    axm_zero(moments, axm_at(n, rows));
    axm_zero(coupling, axm_coupling_size(n, count));
    for (int rule = 0; rule < quadrature->cell.rule_count; rule++) {
        axm_quadrature_place(quadrature, rule);
        axm_coupling_factors(quadrature, quadrature->jets);
        axm_add_moments_of(quadrature, 0, 3, rows, quadrature->jets, moments);
        double *energy = coupling + axm_at(rows, n);
        for (int i = 0; i < count; i++)
            for (int j = 0; j <= i; j++, energy += AXM_ENERGY_TERMS)
                axm_add_energy(quadrature, i, j, energy);
    }
    for (int i = 0; i < n; i++)
        for (int j = 0; j < rows; j++)
            coupling[j * n + i] = *moments++;
}

static void axm_cell_matrices(void *context, int worker, int triangle, double *unused) {
    const axm_stiffness_job *job = (const axm_stiffness_job *)context;
    const axm_stiffness *stiffness = job->stiffness;
    const size_t size = axm_packed(stiffness->space->element.basis.count, 0);
    axm_quadrature *quadrature = &job->quadratures[worker];
    (void)unused;
    axm_cell_of(stiffness->space, triangle, &quadrature->cell);
    double *scalar = stiffness->scalar + axm_at(triangle, 2) * size;
    axm_cell_stiffness(&job->laplace, &quadrature->cell, scalar);
    axm_cell_mass(&job->laplace, worker, &quadrature->cell, scalar + size);
    if (quadrature->cell.singular_count > 0)
        axm_couple_singular(quadrature, stiffness->coupling + stiffness->first_coupling[triangle]);
}

axiscm_status axm_stiffness_make(axiscm_arena *arena, axm_runner *runner, const axm_space *space,
                                 axm_stiffness *stiffness) {
    const int n = space->element.basis.count, cells = space->mesh.triangle_count;
    stiffness->space = space;
    stiffness->scalar =
        AXM_SCRATCH_RAW(arena, double, axm_times(axm_at(cells, 2), axm_packed(n, 0)));
    stiffness->first_coupling = AXM_KEEP(arena, size_t, cells + 1);
    if (!stiffness->scalar || !stiffness->first_coupling)
        return AXISCM_NO_MEMORY;
    for (int t = 0; t < cells; t++) {
        const int count = axm_singular_count(space, t);
        stiffness->first_coupling[t + 1] =
            axm_plus(stiffness->first_coupling[t], axm_coupling_size(n, count));
    }
    stiffness->coupling = AXM_KEEP_RAW(arena, double, stiffness->first_coupling[cells]);

    const axm_mark mark = axm_here(arena);
    axm_stiffness_job job;
    job.stiffness = stiffness;
    job.quadratures = axm_quadratures_make(arena, space, runner->workers, 2 * space->most_singular);
    if (!stiffness->coupling || !job.quadratures)
        return AXISCM_NO_MEMORY;
    AXM_TRY(axm_laplace_make(arena, space, runner->workers, &job.laplace));
    const axm_loop loop = {"assembling", cells, 0, axm_cell_matrices, NULL, &job};
    AXM_TRY(axm_run(arena, runner, &loop));
    axm_release(arena, mark);
    return AXISCM_OK;
}

void axm_singular_coupling(const axm_stiffness *stiffness, int triangle, int function, int k,
                           int first, double *circular, int stride) {
    const int n = stiffness->space->element.basis.count;
    const double half = AXM_SQRT_HALF, odd = half * k, square = (double)k * k;
    const double powers[3][AXM_COUPLING_TERMS] = {{half, half * square, -odd, -odd * square, 0, 0},
                                                  {half, half * square, odd, odd * square, 0, 0},
                                                  {0, 0, 0, 0, 1, square}};
    const double *terms = stiffness->coupling + stiffness->first_coupling[triangle] +
                          axm_at(AXM_COUPLING_TERMS * function, n);
    AXM_ASSERT(function >= 0 && function < axm_singular_count(stiffness->space, triangle));
    axm_gemm(AXM_SET, 3, n - first, AXM_COUPLING_TERMS,
             axm_rows_of((const double *)powers, AXM_COUPLING_TERMS), terms + first, n,
             circular + first, stride);
}

double axm_singular_energy(const axm_stiffness *stiffness, int triangle, int i, int j, int k) {
    const int count = axm_singular_count(stiffness->space, triangle);
    const double square = (double)k * k;
    const double *terms =
        stiffness->coupling + stiffness->first_coupling[triangle] +
        axm_at(AXM_COUPLING_TERMS * count, stiffness->space->element.basis.count) +
        AXM_ENERGY_TERMS * axm_packed(axm_imax(i, j), axm_imin(i, j));
    return terms[0] + square * (terms[1] + square * terms[2]);
}

void axm_condense_cell(const axm_stiffness *stiffness, int triangle, int m, double *square,
                       double *condensed) {
    const axm_basis *basis = &stiffness->space->element.basis;
    const size_t size = axm_packed(basis->count, 0);
    const double *k = stiffness->scalar + axm_at(triangle, 2) * size;
    axm_unpack_sum(basis->count, 1, k, (double)m * m, k + size, square);
    axm_condense(basis->count, basis->outer, square, condensed);
}
