/* The parts of a_k that do not depend on k, cell by cell. */
#include "system.h"

typedef struct axm_stiffness_job {
    axm_stiffness *stiffness;
    axm_quadrature *quadratures;
    axm_laplace laplace;
} axm_stiffness_job;

/* a_k(S, F) is the load of the data (div_k S, curl_k S). Each S takes two channels, k = 0 and 1. */
static void axm_singular_loads(axm_quadrature *quadrature, double *coupling) {
    const int count = quadrature->cell.singular_count, channels = 2 * count;
    quadrature->channels = channels;
    axm_zero(coupling, axm_at(quadrature->space->element.basis.count + count, 3 * channels));
    for (int c = 0; c < channels; c++)
        quadrature->mode[c] = c % 2;
    for (int rule = 0; rule < quadrature->cell.rule_count; rule++) {
        axm_quadrature_place(quadrature, rule);
        double *data = quadrature->data; /* [point][div, curl_r, curl_theta, curl_z][S][k] */
        for (int q = 0; q < quadrature->space->element.points; q++) {
            const axm_singular_value *s = quadrature->singular + axm_at(q, count);
            for (int i = 0; i < 4; i++) {
                const int has_factor_k = i == 1 || i == 3;
                for (int j = 0; j < count; j++) {
                    *data++ = has_factor_k ? 0 : s[j].image[i];
                    *data++ = s[j].image[i];
                }
            }
        }
        axm_quadrature_load(quadrature, 0, 4, coupling);
    }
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
        axm_singular_loads(quadrature, stiffness->coupling + stiffness->first_coupling[triangle]);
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
            axm_plus(stiffness->first_coupling[t], axm_at(n + count, 6 * count));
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

/* a_k(S, row) as six numbers: for u_r, v and u_z with k = 0, and then with k = 1. */
static const double *axm_coupling_entry(const axm_stiffness *stiffness, int triangle, int row,
                                        int function) {
    const int count = axm_singular_count(stiffness->space, triangle);
    AXM_ASSERT(function >= 0 && function < count);
    return stiffness->coupling + stiffness->first_coupling[triangle] +
           axm_at(row * count + function, 6);
}

/* Those give every mode. The entries for u_r, for u_z and for another S have the form a + b k^2,
 * and that for v the form b k. */
static double axm_even_in_k(const double *entry, int k) {
    return entry[0] + (double)k * k * (entry[3] - entry[0]);
}

void axm_singular_coupling(const axm_stiffness *stiffness, int triangle, int function, int k,
                           int first, double *circular, int stride) {
    const size_t step = axm_at(axm_singular_count(stiffness->space, triangle), 6);
    const double *entry = axm_coupling_entry(stiffness, triangle, first, function);
    for (int i = first; i < stiffness->space->element.basis.count; i++, entry += step) {
        const double u[3] = {axm_even_in_k(entry, k), k * entry[4], axm_even_in_k(entry + 2, k)};
        double turned[3];
        axm_to_circular(u, turned);
        for (int component = 0; component < 3; component++)
            circular[component * stride + i] = turned[component];
    }
}

double axm_singular_energy(const axm_stiffness *stiffness, int triangle, int i, int j, int k) {
    const int row = stiffness->space->element.basis.count + i;
    return axm_even_in_k(axm_coupling_entry(stiffness, triangle, row, j), k);
}

void axm_condense_cell(const axm_stiffness *stiffness, int triangle, int m, double *square,
                       double *condensed) {
    const axm_basis *basis = &stiffness->space->element.basis;
    const size_t size = axm_packed(basis->count, 0);
    const double *k = stiffness->scalar + axm_at(triangle, 2) * size;
    axm_add_matrices(basis->count, k, k + size, m, square);
    axm_condense(basis->count, basis->outer, square, condensed);
}
