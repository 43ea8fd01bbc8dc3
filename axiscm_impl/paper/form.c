/* a_k as the paper writes it: one Hermitian matrix, by quadrature of curl_k and div_k. It shares
 * the space with the real solver, but not its circular components, wall term or condensation. */
#include "paper.h"

/* A field F_i: a row's function along a complex direction, or a singular function. */
typedef struct axm_freedom {
    double direction[6];
} axm_freedom;

typedef struct axm_numbering {
    axm_store store;
    int k, count;
    int *first, *last; /* each row's unknowns; the last is excluded */
    axm_freedom *freedoms;
} axm_numbering;

static int axm_is_singular_row(const axm_space *space, int row) {
    return row >= space->singular_row && row < space->interior_row;
}

static void axm_number_row(const axm_skeleton *skeleton, int row, axm_numbering *numbering) {
    const axm_space *space = skeleton->space;
    const int k = numbering->k, is_outer = row < space->interior_row;
    const int first = is_outer ? skeleton->first[row] : 0;
    const int count = is_outer ? skeleton->first[row + 1] - first : 3;
    numbering->first[row] = numbering->count;
    for (int i = 0; i < count; i++) {
        if (count < 3 && !axm_is_active(&skeleton->unknowns[first + i], axm_abs_mode(k)))
            continue;
        double *direction = numbering->freedoms[numbering->count++].direction, real[3];
        if (count == 3 || axm_is_singular_row(space, row)) {
            direction[axm_at(i, 2)] = 1;
            continue;
        }
        axm_from_circular(skeleton->unknowns[first + i].circular, real);
        if (real[0] == 0 && real[2] == 0) /* along e_theta */
            direction[2] = 1;
        else
            axm_complex_vector(k, real, NULL, direction);
    }
    numbering->last[row] = numbering->count;
}

static axiscm_status axm_number_freedoms(axiscm_arena *arena, axm_numbering *numbering) {
    const axm_space *space = &numbering->store.space;
    numbering->first = AXM_KEEP(arena, int, space->row_count);
    numbering->last = AXM_KEEP(arena, int, space->row_count);
    numbering->freedoms = AXM_KEEP(arena, axm_freedom, axm_at(space->row_count, 3));
    AXM_TRY(arena->internal.status);
    const axm_mark mark = axm_here(arena);
    axm_skeleton skeleton;
    AXM_TRY(axm_skeleton_make(arena, space, &skeleton));
    for (int singular = 0; singular < 2; singular++)
        for (int row = 0; row < space->row_count; row++)
            if (axm_is_singular_row(space, row) == singular)
                axm_number_row(&skeleton, row, numbering);
    axm_rewind(arena, mark);
    return AXISCM_OK;
}

typedef struct axm_assembly {
    axm_mode_call call;
    const axm_numbering *numbering;
    const axm_space *space;
    int *first, *unknown, *local; /* each cell's unknowns, and the cell's row that each is in */
    int *start, *row;
    double *values, *load;
    double *images; /* for each worker [the cell's unknowns][8]: their div and curl at one point */
    int most;       /* unknowns in a cell */
} axm_assembly;

static axiscm_status axm_list_cell_unknowns(axiscm_arena *arena, axm_assembly *work) {
    const axm_space *space = work->space;
    const int cells = space->mesh.triangle_count;
    const size_t room = axm_at(space->first_row[cells], 3);
    if (room > INT_MAX)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "the matrix is too large to index");
    work->first = AXM_SCRATCH(arena, int, cells + 1);
    work->unknown = AXM_SCRATCH(arena, int, room);
    work->local = AXM_SCRATCH(arena, int, room);
    AXM_TRY(arena->internal.status);
    for (int t = 0, count = 0; t < cells; t++) {
        for (int i = space->first_row[t]; i < space->first_row[t + 1]; i++) {
            const int row = space->rows[i];
            for (int u = work->numbering->first[row]; u < work->numbering->last[row]; u++) {
                work->unknown[count] = u;
                work->local[count++] = i - space->first_row[t];
            }
        }
        work->first[t + 1] = count;
        work->most = axm_imax(work->most, count - work->first[t]);
    }
    return AXISCM_OK;
}

/* The cells that have each unknown. */
typedef struct axm_supports {
    int *first, *cell;
} axm_supports;

/* Visits the entries (i, j >= i) row by row, so each column's come in rising order. Counts them in
 * next[j], and stores them if there is room for them yet. Returns their number. */
static size_t axm_visit_entries(const axm_assembly *work, axm_supports supports, int *latest,
                                int *next) {
    size_t total = 0;
    memset(latest, 0, (size_t)work->numbering->count * sizeof *latest);
    for (int i = 0; i < work->numbering->count; i++) {
        for (int use = supports.first[i]; use < supports.first[i + 1]; use++) {
            const int t = supports.cell[use];
            for (int m = work->first[t]; m < work->first[t + 1]; m++) {
                const int j = work->unknown[m];
                if (j < i || latest[j] > i)
                    continue;
                latest[j] = i + 1;
                if (work->row)
                    work->row[next[j]] = i;
                next[j]++;
                total++;
            }
        }
    }
    return total;
}

static axiscm_status axm_find_form_pattern(axiscm_arena *arena, axm_assembly *work) {
    const axm_mark mark = axm_here(arena);
    const int size = work->numbering->count, cells = work->space->mesh.triangle_count;
    axm_supports supports;
    supports.first = AXM_SCRATCH(arena, int, size + 1);
    supports.cell = AXM_SCRATCH(arena, int, work->first[cells]);
    int *latest = AXM_SCRATCH(arena, int, size), *next = AXM_SCRATCH(arena, int, size);
    work->start = AXM_KEEP(arena, int, size + 1);
    if (!supports.first || !supports.cell || !latest || !next || !work->start)
        return AXISCM_NO_MEMORY;
    for (int m = 0; m < work->first[cells]; m++)
        supports.first[work->unknown[m]]++;
    for (int i = 0; i < size; i++)
        supports.first[i + 1] += supports.first[i];
    for (int t = 0; t < cells; t++)
        for (int m = work->first[t]; m < work->first[t + 1]; m++)
            supports.cell[--supports.first[work->unknown[m]]] = t;

    const size_t entries = axm_visit_entries(work, supports, latest, next);
    if (entries > INT_MAX)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "the matrix is too large to index");
    for (int j = 0; j < size; j++) {
        work->start[j + 1] = work->start[j] + next[j];
        next[j] = work->start[j];
    }
    work->row = AXM_KEEP_RAW(arena, int, entries);
    work->values = AXM_KEEP(arena, double, axm_times(entries, 2));
    AXM_TRY(arena->internal.status);
    axm_visit_entries(work, supports, latest, next);
    axm_release(arena, mark);
    return AXISCM_OK;
}

/* image = (div_k F, curl_k F), for the field of entry m in the cells' lists. */
static void axm_freedom_image(const axm_assembly *work, const axm_site *site, int m,
                              double image[8]) {
    const double *direction = work->numbering->freedoms[work->unknown[m]].direction;
    const int n = work->space->element.basis.count, k = work->numbering->k;
    axm_complex_jet jet = {{{0}}};
    axiscm_mode_value value;
    if (work->local[m] < n)
        axm_add_element_jet(site, work->local[m], direction, &jet);
    else
        axm_add_singular_jet(site, k, work->local[m] - n, direction, &jet);
    axm_apply_operators(site, k, &jet, &value);
    axm_copy(image, value.div, 2);
    axm_copy(image + 2, value.curl, 6);
}

/* sum += weight a . conj(b), for four complex components. */
static void axm_add_hermitian(double weight, const double a[8], const double b[8], double sum[2]) {
    double re = 0, im = 0;
    for (int i = 0; i < 8; i += 2) {
        re += a[i] * b[i] + a[i + 1] * b[i + 1];
        im += a[i + 1] * b[i] - a[i] * b[i + 1];
    }
    sum[0] += weight * re;
    sum[1] += weight * im;
}

/* For each of the cell's unknowns i the result has the complex load, and then a_k(F_j, F_i) for
 * each j <= i. */
static void axm_assemble_form_cell(void *context, int worker, int triangle, double *result) {
    const axm_assembly *work = (const axm_assembly *)context;
    const axm_element *element = &work->space->element;
    const int first = work->first[triangle], count = work->first[triangle + 1] - first;
    axm_sampler *sampler = &work->call.samplers[worker];
    double *images = work->images + axm_at(worker, 8 * work->most);
    double jets[3 * AXM_MAX_BASIS];
    axm_cell cell;
    axm_cell_of(work->space, triangle, &cell);
    axm_sampler_enter_triangle(sampler, &work->space->mesh, triangle);
    for (int point = 0; point < cell.rule_count * element->points; point++) {
        const axm_rule *rule = &cell.rules[point / element->points];
        const int q = point % element->points;
        const axm_site site = {work->space, &cell, rule->lambda + axm_at(q, 3), jets};
        axm_basis_jets(&element->basis, site.lambda, jets);
        double rz[2], data[8], *sum = result;
        axm_cell_point(&cell, site.lambda, rz);
        axm_sample_mode(&work->call, sampler, rz, data);
        const double weight = rule->weight[q] * cell.jacobian * rz[0];
        for (int i = 0; i < count; i++) {
            double *image = images + axm_at(i, 8);
            axm_freedom_image(work, &site, first + i, image);
            for (int j = -1; j <= i; j++, sum += 2)
                axm_add_hermitian(weight, j < 0 ? data : images + axm_at(j, 8), image, sum);
        }
    }
}

static double *axm_form_entry(const axm_assembly *work, int row, int column) {
    int low = work->start[column], high = work->start[column + 1] - 1;
    while (low < high) {
        const int middle = low + (high - low) / 2;
        if (work->row[middle] < row)
            low = middle + 1;
        else
            high = middle;
    }
    AXM_ASSERT(work->row[low] == row);
    return work->values + axm_at(low, 2);
}

static void axm_gather_form_cell(void *context, int triangle, const double *result) {
    const axm_assembly *work = (const axm_assembly *)context;
    for (int m = work->first[triangle]; m < work->first[triangle + 1]; m++) {
        const int i = work->unknown[m];
        const int is_singular = work->local[m] >= work->space->element.basis.count;
        work->load[axm_at(i, 2)] += *result++;
        work->load[axm_at(i, 2) + 1] += *result++;
        for (int l = work->first[triangle]; l <= m; l++, result += 2) {
            const int j = work->unknown[l];
            double *entry = axm_form_entry(work, axm_imin(i, j), axm_imax(i, j));
            entry[0] += i == j && is_singular ? (1 + AXM_DAMPING) * result[0] : result[0];
            /* Only the upper triangle is stored, so an entry from below is conjugated. */
            entry[1] += ((i < j) - (i > j)) * result[1];
        }
    }
}

static axiscm_status axm_make_form(axiscm_arena *arena, const axiscm_problem *problem, int k,
                                   const axiscm_form **result) {
    axm_assembly work;
    memset(&work, 0, sizeof work);
    axiscm_form *form = AXM_KEEP(arena, axiscm_form, 1);
    axm_numbering *numbering = AXM_KEEP(arena, axm_numbering, 1);
    if (!form || !numbering)
        return AXISCM_NO_MEMORY;
    AXM_TRY(axm_mode_call_open(arena, problem, k, &work.call, &numbering->store));
    if (k == 0 && work.call.ports->count > 0)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT,
                        "a_0 has a kernel in this domain, so its matrix is not definite: use "
                        "axiscm_solve_mode");
    numbering->k = k;
    work.numbering = numbering;
    work.space = &numbering->store.space;
    AXM_TRY(axm_number_freedoms(arena, numbering));
    AXM_TRY(axm_list_cell_unknowns(arena, &work));
    AXM_TRY(axm_find_form_pattern(arena, &work));

    axm_runner *runner = &work.call.call.runner;
    work.load = AXM_KEEP(arena, double, axm_at(numbering->count, 2));
    work.images = AXM_SCRATCH(arena, double, axm_at(runner->workers, 8 * work.most));
    AXM_TRY(arena->internal.status);
    const axm_loop loop = {"assembling",
                           work.space->mesh.triangle_count,
                           2 * axm_packed(work.most, work.most),
                           axm_assemble_form_cell,
                           axm_gather_form_cell,
                           &work};
    AXM_TRY(axm_run(arena, runner, &loop));
    AXM_TRY(axm_check_samplers(arena, work.call.samplers, runner->workers));
    const axiscm_matrix matrix = {numbering->count, work.start, work.row, work.values, 1};
    form->matrix = matrix;
    form->load = work.load;
    form->internal = numbering;
    *result = form;
    return AXISCM_OK;
}

axiscm_status axiscm_assemble_form(axiscm_arena *arena, const axiscm_problem *problem, int k,
                                   const axiscm_form **form) {
    if (form)
        *form = NULL;
    if (!arena)
        return AXISCM_BAD_INPUT;
    const axm_mark mark = axm_begin(arena);
    if (!form)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "the place for the form is NULL");
    return axm_end(arena, mark, axm_make_form(arena, problem, k, form));
}

typedef struct axm_form_vector {
    const axm_numbering *numbering;
    const double *x;
} axm_form_vector;

static void axm_read_form_row(const axm_mode_field *field, int row, double c[6]) {
    const axm_form_vector *vector = (const axm_form_vector *)field->context;
    const axm_numbering *numbering = vector->numbering;
    axm_zero(c, 6);
    for (int u = numbering->first[row]; u < numbering->last[row]; u++) {
        const double *x = vector->x + axm_at(u, 2), *d = numbering->freedoms[u].direction;
        for (int i = 0; i < 6; i += 2) {
            c[i] += x[0] * d[i] - x[1] * d[i + 1];
            c[i + 1] += x[0] * d[i + 1] + x[1] * d[i];
        }
    }
}

axiscm_status axiscm_eval_form(const axiscm_form *form, const double *x, double r, double z,
                               axiscm_mode_value *value) {
    memset(value, 0, sizeof *value);
    if (!form || !x)
        return AXISCM_BAD_INPUT;
    const axm_numbering *numbering = (const axm_numbering *)form->internal;
    const axm_form_vector vector = {numbering, x};
    const axm_mode_field field = {&numbering->store, numbering->k, axm_read_form_row, &vector};
    return axm_eval_mode_field(&field, r, z, value);
}
