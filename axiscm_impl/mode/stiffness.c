/* The parts of a_k that do not depend on k, cell by cell. */
#include "system.h"

typedef struct axm_stiffness_job {
    axm_stiffness *stiffness;
    axm_patch *patches;
    double *reference; /* [9][packed], see axm_reference_stiffness */
    double *work;      /* for each worker [points][count] and [count][count] */
    size_t work_size;
} axm_stiffness_job;

/* square = a^T diag(weight) b, for two of the three tables of a rule. */
static void axm_weighted_product(const axm_element *element, const axm_rule *rule, int a, int b,
                                 const double *weight, axm_update update, double *work) {
    const int n = element->basis.count, points = element->points;
    const double *jets = rule->jets;
    axm_scale_rows(points, n, weight, 1, jets + axm_at(b, n), 3 * n, work + axm_at(n, n), n);
    axm_gemm(update, n, n, points, axm_transpose_of(jets + axm_at(a, n), 3 * n),
             work + axm_at(n, n), n, work, n);
}

static void axm_pack(int n, int stride, const double *square, double *packed) {
    for (int i = 0; i < n; i++)
        axm_copy(packed + axm_packed(i, 0), square + axm_at(i, stride), (size_t)i + 1);
}

/* r is linear and the metric constant, so K is a combination of nine integrals on the reference
 * triangle: each lambda times each symmetric product of two derivatives. */
static void axm_reference_stiffness(const axm_element *element, double *weight, double *work,
                                    double *reference) {
    const int n = element->basis.count;
    for (int i = 0; i < 3; i++) {
        for (int q = 0; q < element->points; q++)
            weight[q] = element->whole.weight[q] * element->whole.lambda[3 * q + i];
        for (int pair = 0; pair < 3; pair++) {
            const int a = 1 + pair / 2, b = 1 + (pair + 1) / 2;
            axm_weighted_product(element, &element->whole, a, b, weight, AXM_SET, work);
            if (a != b)
                axm_weighted_product(element, &element->whole, b, a, weight, AXM_ADD, work);
            axm_pack(n, n, work, reference + (size_t)(3 * i + pair) * axm_packed(n, 0));
        }
    }
}

static void axm_scalar_matrices(const axm_stiffness_job *job, axm_patch *patch, double *work,
                                double *scalar) {
    const axm_space *space = patch->space;
    const axm_element *element = &space->element;
    const axm_cell *cell = &patch->cell;
    const int n = element->basis.count, size = (int)axm_packed(n, 0);
    double factors[9];
    for (int j = 0; j < 9; j++) {
        const double *a = cell->gradient[j % 3 / 2], *b = cell->gradient[(j % 3 + 1) / 2];
        factors[j] = cell->jacobian * space->mesh.rz[axm_at(cell->rows[j / 3], 2)] *
                     (a[0] * b[0] + a[1] * b[1]);
    }
    axm_gemm(AXM_SET, 1, size, 9, axm_rows_of(factors, 9), job->reference, size, scalar, size);
    /* M takes the rules that the singular functions take, so that the whole matrix is the Gram
     * matrix of one inner product, and cannot be indefinite. */
    for (const axm_rule *rule = cell->rules; rule < cell->rules + cell->rule_count; rule++) {
        for (int q = 0; q < element->points; q++) {
            double rz[2];
            axm_cell_point(cell, rule->lambda + axm_at(q, 3), rz);
            patch->weight[q] = rule->weight[q] * cell->jacobian / rz[0];
        }
        axm_weighted_product(element, rule, 0, 0, patch->weight,
                             rule == cell->rules ? AXM_SET : AXM_ADD, work);
    }
    axm_pack(n, n, work, scalar + size);
}

/* a_k(S, F) is the load of the data (div_k S, curl_k S). Each S takes two channels, k = 0 and 1. */
static void axm_singular_loads(axm_patch *patch, double *coupling) {
    const int count = patch->cell.singular_count, channels = 2 * count;
    patch->channels = channels;
    axm_zero(coupling, axm_at(patch->space->element.basis.count + count, 3 * channels));
    for (int c = 0; c < channels; c++)
        patch->mode[c] = c % 2;
    for (int rule = 0; rule < patch->cell.rule_count; rule++) {
        axm_patch_place(patch, rule);
        double *data = patch->data;
        for (int q = 0; q < patch->space->element.points; q++) {
            const axm_singular_value *s = patch->singular + axm_at(q, count);
            for (int i = 0; i < 4; i++) {
                for (int j = 0; j < count; j++) {
                    *data++ = i % 2 ? 0 : s[j].image[i];
                    *data++ = s[j].image[i];
                }
            }
        }
        axm_patch_load(patch, 0, 4, coupling);
    }
}

static void axm_cell_stiffness(void *context, int worker, int triangle, double *unused) {
    const axm_stiffness_job *job = (const axm_stiffness_job *)context;
    const axm_stiffness *stiffness = job->stiffness;
    const size_t size = axm_packed(stiffness->space->element.basis.count, 0);
    axm_patch *patch = &job->patches[worker];
    (void)unused;
    axm_cell_of(stiffness->space, triangle, &patch->cell);
    axm_scalar_matrices(job, patch, job->work + (size_t)worker * job->work_size,
                        stiffness->scalar + axm_at(triangle, 2) * size);
    if (patch->cell.singular_count > 0)
        axm_singular_loads(patch, stiffness->coupling + stiffness->first_coupling[triangle]);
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
    axm_stiffness_job job = {stiffness, NULL, NULL, NULL, axm_at(n + space->element.points, n)};
    job.patches = axm_patches_make(arena, space, runner->workers, 2 * space->most_singular);
    job.reference = AXM_SCRATCH_RAW(arena, double, 9 * axm_packed(n, 0));
    job.work = AXM_SCRATCH_RAW(arena, double, (size_t)runner->workers *job.work_size);
    if (!stiffness->coupling || !job.patches || !job.reference || !job.work)
        return AXISCM_NO_MEMORY;
    axm_reference_stiffness(&space->element, job.patches->weight, job.work, job.reference);
    const axm_loop loop = {"assembling", cells, 0, axm_cell_stiffness, NULL, &job};
    AXM_TRY(axm_run(arena, runner, &loop));
    axm_release(arena, mark);
    return AXISCM_OK;
}

static const double *axm_coupling_entry(const axm_stiffness *stiffness, int triangle, int row,
                                        int function) {
    const int count = axm_singular_count(stiffness->space, triangle);
    return stiffness->coupling + stiffness->first_coupling[triangle] +
           axm_at(row * count + function, 6);
}

/* In k, the entries for u_r, u_z and S are even and quadratic, and those for v odd and linear. */
static double axm_even_in_k(const double *entry, int k) {
    return entry[0] + (double)k * k * (entry[3] - entry[0]);
}

void axm_singular_coupling(const axm_stiffness *stiffness, int triangle, int function, int k,
                           int first, double *sheets, int stride) {
    const size_t step = axm_at(axm_singular_count(stiffness->space, triangle), 6);
    const double *entry = axm_coupling_entry(stiffness, triangle, first, function);
    for (int i = first; i < stiffness->space->element.basis.count; i++, entry += step) {
        const double u[3] = {axm_even_in_k(entry, k), k * entry[4], axm_even_in_k(entry + 2, k)};
        double turned[3];
        axm_to_sheets(u, turned);
        for (int sheet = 0; sheet < 3; sheet++)
            sheets[sheet * stride + i] = turned[sheet];
    }
}

double axm_singular_energy(const axm_stiffness *stiffness, int triangle, int i, int j, int k) {
    const int row = stiffness->space->element.basis.count + i;
    return axm_even_in_k(axm_coupling_entry(stiffness, triangle, row, j), k);
}

void axm_condense(const axm_stiffness *stiffness, int triangle, int m, double *square,
                  double *condensed) {
    const axm_basis *basis = &stiffness->space->element.basis;
    const int n = basis->count, rim = basis->rim;
    const double *k = stiffness->scalar + axm_at(triangle, 2) * axm_packed(n, 0);
    const double *mass = k + axm_packed(n, 0), m2 = (double)m * m;
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++)
            square[i * n + j] = square[j * n + i] = *k++ + m2 * *mass++;
    axm_sweep(n, n - rim, square);
    axm_pack(rim, n, square, condensed);
    axm_copy(condensed + axm_packed(rim, 0), square + axm_at(rim, n), axm_at(n - rim, n));
}
