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

/* The cell's rows first to last - 1, as sheets[3][columns][basis count]. */
static void axm_read_sheets(axm_columns x, const int *rows, int first, int last, int n,
                            double *sheets) {
    for (int c = 0; c < x.count; c++) {
        for (int i = first; i < last; i++) {
            double turned[3];
            axm_to_sheets(axm_entry(x, rows[i], c), turned);
            for (int sheet = 0; sheet < 3; sheet++)
                sheets[(sheet * x.count + c) * n + i] = turned[sheet];
        }
    }
}

static const double *axm_interior_rows(const axm_system *system, int k, int sheet, int triangle) {
    return axm_condensed_cell(system, axm_sheet_order(k, sheet), triangle) +
           axm_packed(system->space->element.basis.rim, 0);
}

/* With b the interior's load: rim -= B^T A^-1 b, and likewise for the singular functions. */
static void axm_eliminate_interior(axm_bench *bench, int k, int triangle, axm_columns x) {
    const axm_system *system = bench->system;
    const axm_space *space = system->space;
    const int n = space->element.basis.count, rim = space->element.basis.rim;
    const int *rows = space->rows + space->first_row[triangle], sheet_size = x.count * n;
    const double *swept = bench->swept;
    axm_read_sheets(x, rows, rim, n, n, bench->local);
    for (int sheet = 0; sheet < 3; sheet++)
        axm_gemm(AXM_SET, x.count, n, n - rim,
                 axm_rows_of(bench->local + axm_at(sheet, sheet_size) + rim, n),
                 axm_interior_rows(system, k, sheet, triangle), n,
                 bench->swept + axm_at(sheet, sheet_size), n);
    for (int c = 0; c < x.count; c++) {
        for (int i = 0; i < rim; i++) {
            const double *s = swept + axm_at(c, n) + i;
            const double sheets[3] = {s[0], s[sheet_size], s[axm_at(2, sheet_size)]};
            double u[3], *entry = axm_entry(x, rows[i], c);
            axm_from_sheets(sheets, u);
            for (int d = 0; d < 3; d++)
                entry[d] -= u[d];
        }
    }
    for (int j = 0; j < axm_singular_count(space, triangle); j++) {
        axm_singular_coupling(&system->stiffness, triangle, j, k, rim, bench->coupling, n);
        for (int c = 0; c < x.count; c++) {
            double sum = 0;
            for (int sheet = 0; sheet < 3; sheet++)
                for (int i = rim; i < n; i++)
                    sum += bench->coupling[sheet * n + i] * swept[sheet * sheet_size + c * n + i];
            *axm_entry(x, rows[n + j], c) += sum;
        }
    }
}

/* interior = A^-1 (b - B rim - the singular functions' share). */
static void axm_recover_interior(axm_bench *bench, int k, int triangle, axm_columns x) {
    const axm_system *system = bench->system;
    const axm_space *space = system->space;
    const int n = space->element.basis.count, rim = space->element.basis.rim, inner = n - rim;
    const int *rows = space->rows + space->first_row[triangle], sheet_size = x.count * n;
    axm_read_sheets(x, rows, 0, n, n, bench->local);
    for (int j = 0; j < axm_singular_count(space, triangle); j++) {
        axm_singular_coupling(&system->stiffness, triangle, j, k, rim, bench->coupling, n);
        for (int c = 0; c < x.count; c++) {
            const double amount = *axm_entry(x, rows[n + j], c);
            for (int sheet = 0; sheet < 3; sheet++)
                for (int i = rim; i < n; i++)
                    bench->local[sheet * sheet_size + c * n + i] -=
                        amount * bench->coupling[sheet * n + i];
        }
    }
    for (int c = 0; c < x.count; c++) {
        for (int sheet = 0; sheet < 3; sheet++)
            axm_gemm(AXM_SET, inner, 1, n,
                     axm_rows_of(axm_interior_rows(system, k, sheet, triangle), n),
                     bench->local + axm_at(sheet * x.count + c, n), 1,
                     bench->swept + axm_at(sheet, inner), 1);
        for (int i = 0; i < inner; i++) {
            const double *s = bench->swept + i;
            const double sheets[3] = {-s[0], -s[inner], -s[axm_at(2, inner)]};
            axm_from_sheets(sheets, axm_entry(x, rows[rim + i], c));
        }
    }
}

static void axm_restrict_to_skeleton(const axm_system *system, int k, axm_columns x, double *y) {
    const axm_skeleton *skeleton = &system->skeleton;
    for (int row = 0; row < system->space->interior_row; row++) {
        for (int c = 0; c < x.count; c++) {
            const double *entry = axm_entry(x, row, c);
            double sheets[3] = {entry[0], 0, 0};
            if (row < system->space->singular_row)
                axm_to_sheets(entry, sheets);
            for (int u = skeleton->first[row]; u < skeleton->first[row + 1]; u++) {
                const double *d = skeleton->unknowns[u].sheets;
                const double along = d[0] * sheets[0] + d[1] * sheets[1] + d[2] * sheets[2];
                y[axm_at(u, x.count) + (size_t)c] = axm_takes_part(system, u, k) ? along : 0;
            }
        }
    }
}

static void axm_extend_from_skeleton(const axm_system *system, const double *y, axm_columns x) {
    const axm_skeleton *skeleton = &system->skeleton;
    for (int row = 0; row < system->space->interior_row; row++) {
        for (int c = 0; c < x.count; c++) {
            double sheets[3] = {0, 0, 0}, *entry = axm_entry(x, row, c);
            for (int u = skeleton->first[row]; u < skeleton->first[row + 1]; u++)
                for (int sheet = 0; sheet < 3; sheet++)
                    sheets[sheet] +=
                        y[axm_at(u, x.count) + (size_t)c] * skeleton->unknowns[u].sheets[sheet];
            if (row < system->space->singular_row)
                axm_from_sheets(sheets, entry);
            else
                entry[0] = sheets[0];
        }
    }
}

axiscm_status axm_solve_mode(axm_bench *bench, int k, int columns, double *vector, int stride) {
    const axm_system *system = bench->system;
    const axm_basis *basis = &system->space->element.basis;
    const int cells = basis->count > basis->rim ? system->space->mesh.triangle_count : 0;
    const axm_columns x = {vector, columns, stride};
    axm_ensure_factor(bench, k);
    for (int t = 0; t < cells; t++)
        axm_eliminate_interior(bench, k, t, x);
    axm_restrict_to_skeleton(system, k, x, bench->x);
    AXM_TRY(axm_sparse_solve(system->analysis, axm_mode_factor(system, k),
                             system->options.max_iterations, columns, bench->x,
                             bench->sparse_work));
    axm_extend_from_skeleton(system, bench->x, x);
    for (int t = 0; t < cells; t++)
        axm_recover_interior(bench, k, t, x);
    return AXISCM_OK;
}
