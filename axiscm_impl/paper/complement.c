/* One mode by the singular complement method: the basis y, the coefficients C, the regular part.
 *
 * With K for a_k on the regular space, B for a_k(y, F) and L for the load, they solve
 *
 *     [ K     B          ] [ regular part ]   [ L(F) ]
 *     [ B^H   a_k(y, y)  ] [ C            ] = [ L(y) ].
 *
 * For the mode's own basis B is zero. For that of mode 2, eliminating the first row leaves
 * a_k(w, w) C = L(w), where w = y - K^-1 B, and the field is K^-1 L + w C. */
#include "paper.h"

struct axiscm_mode {
    axiscm_mode_summary summary;
    axm_store store;
    double *basis;    /* [row][basis_count][3] */
    double *parts[3]; /* by axiscm_part, each [row][real, imaginary][3] */
};

/* The mode being solved, and what is writable of its summary. */
typedef struct axm_bordering {
    axm_mode_call call;
    axiscm_mode *mode;
    const axm_space *space;
    int count;
    size_t size;         /* of the basis, in doubles */
    unsigned char *held; /* marks the singular functions that give a basis field */
    double *gram, *coefficients;
} axm_bordering;

/* Counts the basis fields, and starts each as its singular function if there is room for it yet. */
static int axm_seed_basis(axm_bordering *work, axiscm_singularity *list) {
    const axm_domain *domain = work->space->domain;
    int count = 0;
    for (int v = 0; v < domain->geometry.vertex_count; v++) {
        for (int j = 0; j < domain->complement.corners[v].count; j++) {
            const axiscm_singularity singularity = axm_singularity_of(domain, v, j);
            const int function = domain->complement.corners[v].first + j;
            if (singularity.is_regular || !axm_is_in_mode(&singularity, work->call.k))
                continue;
            if (list) {
                const size_t row = axm_at(work->space->singular_row + function, work->count);
                work->mode->basis[3 * (row + (size_t)count)] = axm_principal_scale(&singularity);
                work->held[function] = 1;
                list[count] = singularity;
            }
            count++;
        }
    }
    return count;
}

static axiscm_status axm_furnish_mode(axiscm_arena *arena, axm_bordering *work) {
    axiscm_mode *mode = work->mode;
    axiscm_mode_summary *summary = &mode->summary;
    const axm_space *space = work->space = &mode->store.space;
    const int count = work->count = axm_seed_basis(work, NULL);
    work->size = axm_times(axm_at(space->row_count, 3), (size_t)count);
    work->held = AXM_SCRATCH(arena, unsigned char, space->domain->complement.count);
    work->gram = AXM_KEEP(arena, double, axm_times((size_t)count, (size_t)count));
    work->coefficients = AXM_KEEP(arena, double, axm_at(count, 2));
    axiscm_singularity *list = AXM_KEEP(arena, axiscm_singularity, count);
    mode->basis = AXM_KEEP(arena, double, work->size);
    for (int part = 0; part < 3; part++)
        mode->parts[part] = AXM_KEEP(arena, double, axm_at(space->row_count, 6));
    AXM_TRY(arena->internal.status);
    summary->k = work->call.k;
    summary->basis_count = axm_seed_basis(work, list);
    AXM_ASSERT(summary->basis_count == count);
    summary->singularities = list;
    summary->coefficients = work->coefficients;
    summary->gram = work->gram;
    summary->order = space->element.basis.order;
    return axm_export_mesh(arena, &space->domain->geometry, &space->mesh, &summary->mesh);
}

/* gram = a_k(fields_i, fields_j), symmetric to the last bit. */
static axiscm_status axm_find_energies(axm_bordering *work, int k, const double *fields,
                                       double *gram) {
    axm_call *call = &work->call.call;
    const axm_mark mark = axm_here(call->arena);
    const int n = work->count;
    axm_misfit misfit = {k, n, NULL, NULL, fields, AXM_SCRATCH(call->arena, double, work->size), 0};
    AXM_TRY(misfit.loads ? axm_integrate_misfit(call, work->space, &misfit) : AXISCM_NO_MEMORY);
    for (int i = 0; i < n; i++) {
        double *row = gram + axm_at(i, n);
        axm_dot_columns(work->space, misfit.loads, n, fields + axm_at(i, 3), 3 * n, row);
        for (int j = 0; j <= i; j++)
            row[j] = gram[axm_at(j, n) + (size_t)i] = -row[j];
    }
    axm_release(call->arena, mark);
    return AXISCM_OK;
}

/* Gram-Schmidt, in which the Gram matrix follows the fields by Cholesky's elimination. */
static void axm_orthonormalise(const axm_bordering *work) {
    const int n = work->count;
    for (int i = 0; i < n; i++) {
        double *along = work->gram + axm_at(i, n); /* of each field along the new field i */
        const double length = sqrt(along[i]);
        for (int j = i; j < n; j++)
            along[j] /= length;
        for (int j = i + 1; j < n; j++)
            for (int l = j; l < n; l++)
                work->gram[axm_at(j, n) + (size_t)l] -= along[j] * along[l];
        for (int row = 0; row < work->space->row_count; row++) {
            double *y = work->mode->basis + axm_at(row, 3 * n);
            for (int d = 0; d < 3; d++) {
                y[3 * i + d] /= length;
                for (int j = i + 1; j < n; j++)
                    y[3 * j + d] -= along[j] * y[3 * i + d];
            }
        }
    }
}

static axiscm_status axm_find_basis(axm_bordering *work, axm_regular *regular, int orthonormal) {
    AXM_TRY(axm_orthogonalise(&work->call.call, regular, work->count, work->mode->basis));
    if (!orthonormal)
        return AXISCM_OK;
    AXM_TRY(
        axm_find_energies(work, regular->system.options.first_mode, work->mode->basis, work->gram));
    axm_orthonormalise(work);
    return AXISCM_OK;
}

static void axm_fill_mode_data(const void *context, axm_quadrature *quadrature) {
    const axm_mode_call *call = (const axm_mode_call *)context;
    axm_sampler *sampler = &call->samplers[quadrature->worker];
    axm_sampler_enter_triangle(sampler, &quadrature->space->mesh, quadrature->cell.triangle);
    for (int q = 0; q < quadrature->cell.element->points; q++) {
        double *data = quadrature->data + axm_at(q, 8);
        axm_sample_mode(call, sampler, quadrature->rz + axm_at(q, 2), data);
        axm_times_i(-axm_sign_of_mode(call->k), data + 2);
        axm_times_i(-axm_sign_of_mode(call->k), data + 6);
    }
}

/* Turns the load into the three parts. w is a_k-orthogonal to the regular space. */
static axiscm_status axm_solve_parts(axm_bordering *work, axm_regular *regular, const double *w,
                                     double *energies) {
    const axm_space *space = work->space;
    const int n = work->count;
    double *const *parts = work->mode->parts;
    double *loads = AXM_SCRATCH(work->call.call.arena, double, axm_at(n, 4));
    if (!loads)
        return AXISCM_NO_MEMORY;
    double *c = loads + axm_at(n, 2); /* like loads, [real, imaginary][n] */
    for (int i = 0; i < 2; i++)
        axm_dot_columns(space, w, n, parts[AXISCM_TOTAL] + axm_at(i, 3), 6, loads + axm_at(i, n));
    axm_sweep(n, n, energies);
    axm_gemm(AXM_SUBTRACT, 2, n, n, axm_rows_of(loads, n), energies, n, c, n);
    AXM_TRY(axm_regular_solve(&work->call.call, regular, 2, parts[AXISCM_TOTAL]));
    for (int i = 0; i < 2; i++, c += n) {
        axm_add_columns(space, w, n, c, parts[AXISCM_TOTAL] + axm_at(i, 3), 6);
        axm_add_columns(space, work->mode->basis, n, c, parts[AXISCM_SINGULAR_PART] + axm_at(i, 3),
                        6);
        for (int j = 0; j < n; j++)
            work->coefficients[2 * j + i] = c[j];
    }
    for (size_t i = 0; i < axm_at(space->row_count, 6); i++)
        parts[AXISCM_REGULAR_PART][i] = parts[AXISCM_TOTAL][i] - parts[AXISCM_SINGULAR_PART][i];
    return AXISCM_OK;
}

static axiscm_status axm_solve_with_basis(axm_bordering *work, axm_regular *regular,
                                          int is_orthogonal) {
    axm_call *call = &work->call.call;
    const int k = regular->system.options.first_mode;
    const size_t entries = axm_at(work->count, work->count);
    double *energies = AXM_SCRATCH(call->arena, double, entries);
    double *w = is_orthogonal ? work->mode->basis : AXM_SCRATCH(call->arena, double, work->size);
    if (!energies || !w)
        return AXISCM_NO_MEMORY;
    AXM_TRY(axm_find_energies(work, k, work->mode->basis, work->gram));
    if (is_orthogonal) {
        axm_copy(energies, work->gram, entries);
    } else {
        axm_copy(w, work->mode->basis, work->size);
        AXM_TRY(axm_orthogonalise(call, regular, work->count, w));
        AXM_TRY(axm_find_energies(work, k, w, energies));
    }
    return axm_solve_parts(work, regular, w, energies);
}

static axiscm_status axm_follow_route(axm_bordering *work, axiscm_mode_options options) {
    axm_call *call = &work->call.call;
    axiscm_mode *mode = work->mode;
    const axm_mark mark = axm_here(call->arena);
    const int k = axm_abs_mode(work->call.k);
    const int basis_mode = options.route == AXISCM_MODE_2_BASIS ? axm_imin(k, 2) : k;
    axm_regular regular;
    AXM_TRY(
        axm_regular_make(call, work->call.ports, work->space, basis_mode, work->held, &regular));
    AXM_TRY(axm_find_basis(work, &regular, options.orthonormal));
    if (basis_mode != k) {
        axm_rewind(call->arena, mark);
        AXM_TRY(axm_regular_make(call, work->call.ports, work->space, k, work->held, &regular));
    }
    AXM_TRY(axm_solve_with_basis(work, &regular, basis_mode == k));
    mode->summary.unknowns = 3 * (work->space->row_count - work->space->interior_row);
    for (int u = 0; u < regular.system.skeleton.count; u++)
        mode->summary.unknowns += axm_is_active(&regular.system.skeleton.unknowns[u], k);
    axm_rewind(call->arena, mark);
    return AXISCM_OK;
}

static axiscm_status axm_find_mode(axiscm_arena *arena, const axiscm_problem *problem, int k,
                                   axiscm_mode_options options, axiscm_mode **result) {
    axm_bordering work;
    memset(&work, 0, sizeof work);
    if (options.route != AXISCM_OWN_BASIS && options.route != AXISCM_MODE_2_BASIS)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT,
                        "route must be AXISCM_OWN_BASIS or AXISCM_MODE_2_BASIS");
    axiscm_mode *mode = work.mode = AXM_KEEP(arena, axiscm_mode, 1);
    AXM_TRY(mode ? axm_mode_call_open(arena, problem, k, &work.call, &mode->store)
                 : AXISCM_NO_MEMORY);
    AXM_TRY(axm_furnish_mode(arena, &work));

    double *total = mode->parts[AXISCM_TOTAL];
    axm_misfit load = {axm_abs_mode(k), 2, axm_fill_mode_data, &work.call, NULL, total, 0};
    AXM_TRY(axm_integrate_misfit(&work.call.call, work.space, &load));
    AXM_TRY(axm_check_samplers(arena, work.call.samplers, work.call.call.runner.workers));
    AXM_TRY(axm_follow_route(&work, options));

    axm_misfit residual = {axm_abs_mode(k), 2, axm_fill_mode_data, &work.call, total, NULL, 0};
    AXM_TRY(axm_integrate_misfit(&work.call.call, work.space, &residual));
    if (!axm_finite(residual.norm2))
        return AXM_FAIL(arena, AXISCM_BAD_INPUT,
                        "the field is too large to square in double precision: choose other units");
    mode->summary.residual = sqrt(residual.norm2);
    *result = mode;
    return AXISCM_OK;
}

axiscm_status axiscm_solve_mode(axiscm_arena *arena, const axiscm_problem *problem, int k,
                                const axiscm_mode_options *options, axiscm_mode **mode) {
    const axiscm_mode_options defaults = {AXISCM_OWN_BASIS, 0};
    if (mode)
        *mode = NULL;
    if (!arena)
        return AXISCM_BAD_INPUT;
    const axm_mark mark = axm_begin(arena);
    if (!mode)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "the place for the mode is NULL");
    return axm_end(arena, mark,
                   axm_find_mode(arena, problem, k, options ? *options : defaults, mode));
}

const axiscm_mode_summary *axiscm_mode_report(const axiscm_mode *mode) {
    return mode ? &mode->summary : NULL;
}

/* The channels of a complex field within a vector; im may be NULL. */
typedef struct axm_channel_pair {
    const double *re, *im;
    int stride;
} axm_channel_pair;

static void axm_read_channel_pair(const axm_mode_field *field, int row, double c[6]) {
    const axm_channel_pair *pair = (const axm_channel_pair *)field->context;
    const size_t at = axm_at(row, pair->stride);
    axm_complex_vector(field->k, pair->re + at, pair->im ? pair->im + at : NULL, c);
}

axiscm_status axiscm_eval_mode(const axiscm_mode *mode, axiscm_part part, double r, double z,
                               axiscm_mode_value *value) {
    memset(value, 0, sizeof *value);
    if (!mode ||
        (part != AXISCM_TOTAL && part != AXISCM_REGULAR_PART && part != AXISCM_SINGULAR_PART))
        return AXISCM_BAD_INPUT;
    const axm_channel_pair pair = {mode->parts[part], mode->parts[part] + 3, 6};
    const axm_mode_field field = {&mode->store, mode->summary.k, axm_read_channel_pair, &pair};
    return axm_eval_mode_field(&field, r, z, value);
}

axiscm_status axiscm_eval_basis(const axiscm_mode *mode, int j, double r, double z,
                                axiscm_mode_value *value) {
    memset(value, 0, sizeof *value);
    if (!mode || j < 0 || j >= mode->summary.basis_count)
        return AXISCM_BAD_INPUT;
    const axm_channel_pair pair = {mode->basis + axm_at(j, 3), NULL, 3 * mode->summary.basis_count};
    const axm_mode_field field = {&mode->store, mode->summary.k, axm_read_channel_pair, &pair};
    return axm_eval_mode_field(&field, r, z, value);
}
