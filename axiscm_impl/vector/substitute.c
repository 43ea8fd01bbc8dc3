/* Solves with a factored mode: interiors out, the skeleton, interiors back. */
#include "system.h"

/* One or two adjacent channels of a vector. */
typedef struct axm_columns {
    double *at;
    int count, stride;
} axm_columns;

static inline double *axm_entry(axm_columns x, int row, int column) {
    return x.at + axm_at(row, x.stride) + axm_at(column, 3);
}

/* The cell's rows first to last - 1, as circular[3][columns][basis count]. */
static void axm_read_circular(axm_columns x, const int *rows, int first, int last, int n,
                              double *circular) {
    for (int c = 0; c < x.count; c++) {
        for (int i = first; i < last; i++) {
            double turned[3];
            axm_to_circular(axm_entry(x, rows[i], c), turned);
            for (int component = 0; component < 3; component++)
                circular[(component * x.count + c) * n + i] = turned[component];
        }
    }
}

static const double *axm_interior_rows(const axm_system *system, int k, int component,
                                       int triangle) {
    return axm_condensed_cell(system, axm_wavenumber(k, component), triangle) +
           axm_packed(system->space->element.basis.outer, 0);
}

/* With b the interior's load, takes B^T A^-1 b from the outer functions' load, and likewise from
 * the singular functions'. A and B are as for axm_condensed_size. */
static void axm_eliminate_interior(axm_workspace *workspace, int k, int triangle, axm_columns x) {
    const axm_system *system = workspace->system;
    const axm_space *space = system->space;
    const int n = space->element.basis.count, outer = space->element.basis.outer;
    const int *rows = space->rows + space->first_row[triangle], component_size = x.count * n;
    const double *swept = workspace->swept;
    axm_read_circular(x, rows, outer, n, n, workspace->local);
    for (int component = 0; component < 3; component++)
        axm_gemm(AXM_SET, x.count, n, n - outer,
                 axm_rows_of(workspace->local + axm_at(component, component_size) + outer, n),
                 axm_interior_rows(system, k, component, triangle), n,
                 workspace->swept + axm_at(component, component_size), n);
    for (int c = 0; c < x.count; c++) {
        for (int i = 0; i < outer; i++) {
            const double *s = swept + axm_at(c, n) + i;
            const double circular[3] = {s[0], s[component_size], s[axm_at(2, component_size)]};
            double u[3], *entry = axm_entry(x, rows[i], c);
            axm_from_circular(circular, u);
            for (int d = 0; d < 3; d++)
                entry[d] -= u[d];
        }
    }
    for (int j = 0; j < axm_singular_count(space, triangle); j++) {
        axm_singular_coupling(&system->stiffness, triangle, j, k, outer, workspace->coupling, n);
        for (int c = 0; c < x.count; c++) {
            double sum = 0;
            for (int component = 0; component < 3; component++)
                for (int i = outer; i < n; i++)
                    sum += workspace->coupling[component * n + i] *
                           swept[component * component_size + c * n + i];
            *axm_entry(x, rows[n + j], c) += sum;
        }
    }
}

/* The interior's values are A^-1 (b - B x - the singular functions' share), with x the outer ones.
 */
static void axm_recover_interior(axm_workspace *workspace, int k, int triangle, axm_columns x) {
    const axm_system *system = workspace->system;
    const axm_space *space = system->space;
    const int n = space->element.basis.count, outer = space->element.basis.outer, inner = n - outer;
    const int *rows = space->rows + space->first_row[triangle], component_size = x.count * n;
    axm_read_circular(x, rows, 0, n, n, workspace->local);
    for (int j = 0; j < axm_singular_count(space, triangle); j++) {
        axm_singular_coupling(&system->stiffness, triangle, j, k, outer, workspace->coupling, n);
        for (int c = 0; c < x.count; c++) {
            const double amount = *axm_entry(x, rows[n + j], c);
            for (int component = 0; component < 3; component++)
                for (int i = outer; i < n; i++)
                    workspace->local[component * component_size + c * n + i] -=
                        amount * workspace->coupling[component * n + i];
        }
    }
    for (int c = 0; c < x.count; c++) {
        for (int component = 0; component < 3; component++)
            axm_gemm(AXM_SET, inner, 1, n,
                     axm_rows_of(axm_interior_rows(system, k, component, triangle), n),
                     workspace->local + axm_at(component * x.count + c, n), 1,
                     workspace->swept + axm_at(component, inner), 1);
        for (int i = 0; i < inner; i++) {
            const double *s = workspace->swept + i;
            const double circular[3] = {-s[0], -s[inner], -s[axm_at(2, inner)]};
            axm_from_circular(circular, axm_entry(x, rows[outer + i], c));
        }
    }
}

static void axm_restrict_to_skeleton(const axm_system *system, int k, axm_columns x, double *y) {
    const axm_skeleton *skeleton = &system->skeleton;
    for (int row = 0; row < system->space->interior_row; row++) {
        for (int c = 0; c < x.count; c++) {
            const double *entry = axm_entry(x, row, c);
            double circular[3] = {entry[0], 0, 0};
            if (row < system->space->singular_row)
                axm_to_circular(entry, circular);
            for (int u = skeleton->first[row]; u < skeleton->first[row + 1]; u++) {
                const double *d = skeleton->unknowns[u].circular;
                const double along = d[0] * circular[0] + d[1] * circular[1] + d[2] * circular[2];
                y[axm_at(u, x.count) + (size_t)c] = axm_takes_part(system, u, k) ? along : 0;
            }
        }
    }
}

static void axm_extend_from_skeleton(const axm_system *system, const double *y, axm_columns x) {
    const axm_skeleton *skeleton = &system->skeleton;
    for (int row = 0; row < system->space->interior_row; row++) {
        for (int c = 0; c < x.count; c++) {
            double circular[3] = {0, 0, 0}, *entry = axm_entry(x, row, c);
            for (int u = skeleton->first[row]; u < skeleton->first[row + 1]; u++)
                for (int component = 0; component < 3; component++)
                    circular[component] += y[axm_at(u, x.count) + (size_t)c] *
                                           skeleton->unknowns[u].circular[component];
            if (row < system->space->singular_row)
                axm_from_circular(circular, entry);
            else
                entry[0] = circular[0];
        }
    }
}

axiscm_status axm_solve_mode(axm_workspace *workspace, int k, int columns, double *vector,
                             int stride) {
    const axm_system *system = workspace->system;
    const axm_basis *basis = &system->space->element.basis;
    const int cells = basis->count > basis->outer ? system->space->mesh.triangle_count : 0;
    const axm_columns x = {vector, columns, stride};
    AXM_ASSERT(k >= system->options.first_mode && k < system->options.last_mode);
    AXM_ASSERT(columns >= 1 && columns <= 2 && stride >= 3 * columns);
    axm_ensure_factor(workspace, k);
    for (int t = 0; t < cells; t++)
        axm_eliminate_interior(workspace, k, t, x);
    axm_restrict_to_skeleton(system, k, x, workspace->x);
    AXM_TRY(axm_sparse_solve(system->analysis, axm_mode_factor(system, k),
                             system->options.max_iterations, columns, workspace->x,
                             workspace->sparse_work));
    axm_extend_from_skeleton(system, workspace->x, x);
    for (int t = 0; t < cells; t++)
        axm_recover_interior(workspace, k, t, x);
    return AXISCM_OK;
}
