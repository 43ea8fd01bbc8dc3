/* Solves with a factored part: interiors out, the skeleton with its terminals, interiors back.
 *
 * With S the skeleton's matrix and L a terminal's unit, its flow is L . (S x - load). That is
 * Gauss's or Stokes's theorem, and is as accurate as the energy. */
#include "parts.h"

/* A clique's condensed matrix: see axm_condense. */
static const double *axm_schur_of(const axm_part *part, int clique) {
    return part->condensed + part->parts->first_condensed[clique];
}

/* The rows [A^-1 B, -A^-1] of a cell in part `index`. */
static const double *axm_interior_of(const axm_parts *parts, int index, int triangle, int outer) {
    return axm_condensed_part(parts, index) + parts->first_condensed[triangle] +
           axm_packed(outer, 0);
}

/* skeleton -= B^T A^-1 interior. A cell's interior rows follow each other. */
void axm_eliminate_interiors(const axm_parts *parts, int first, int last, double *local,
                             double *residual) {
    const int columns = parts->columns;
    for (int t = 0; t < parts->space.mesh.triangle_count; t++) {
        const axm_clique cell = axm_clique_of(parts, t);
        const int inner = cell.size - cell.outer;
        const double *load =
            residual + (inner > 0 ? axm_at(axm_row_of(&cell, cell.outer), columns) : 0);
        for (int index = first; index < last && inner > 0; index++) {
            const int column = axm_first_column(parts, parts->list[index]),
                      count = axm_column_count(parts->list[index]);
            int is_loaded = 0;
            for (int i = 0; i < inner && !is_loaded; i++)
                is_loaded = !axm_is_zero(load + axm_at(i, columns) + column, (size_t)count);
            if (!is_loaded)
                continue;
            axm_gemm(AXM_SET, count, cell.outer, inner, axm_transpose_of(load + column, columns),
                     axm_interior_of(parts, index, t, cell.outer), cell.size, local, cell.outer);
            for (int i = 0; i < cell.outer; i++) {
                double *to = residual + axm_at(axm_row_of(&cell, i), columns) + column;
                for (int c = 0; c < count; c++)
                    to[c] -= local[c * cell.outer + i];
            }
        }
    }
}

/* interior = A^-1 (interior - B skeleton). */
void axm_recover_interiors(const axm_parts *parts, int first, int last, double *local,
                           double *residual) {
    const int columns = parts->columns;
    for (int t = 0; t < parts->space.mesh.triangle_count; t++) {
        const axm_clique cell = axm_clique_of(parts, t);
        for (int index = first; index < last && cell.size > cell.outer; index++) {
            const int count = axm_column_count(parts->list[index]);
            double *vector = residual + axm_first_column(parts, parts->list[index]),
                   *dots = local + axm_at(2, cell.size);
            for (int i = 0; i < cell.size; i++) {
                const double *from = vector + axm_at(axm_row_of(&cell, i), columns);
                local[i] = from[0];
                local[cell.size + i] = from[count - 1];
            }
            axm_dots(cell.size - cell.outer, cell.size, count,
                     axm_interior_of(parts, index, t, cell.outer), local, cell.size, dots);
            vector += axm_at(axm_row_of(&cell, cell.outer), columns);
            for (int i = cell.outer; i < cell.size; i++, vector += columns, dots += count) {
                vector[0] = -dots[0];
                vector[count - 1] = -dots[count - 1];
            }
        }
    }
}

/* Replaces a load x[row][count] by its solution, which is zero on the rows that are not free. */
static axiscm_status axm_solve_skeleton(const axm_part *part, int count, double *x) {
    const axm_parts *parts = part->parts;
    for (int row = 0; row < parts->space.interior_row; row++)
        if (!part->is_free[row])
            axm_zero(x + axm_at(row, count), (size_t)count);
    if (axm_is_zero(x, axm_at(parts->space.interior_row, count)))
        return AXISCM_OK;
    return axm_sparse_solve(parts->analysis, part->factor, parts->max_iterations, count, x,
                            part->sparse_work);
}

/* With L the terminals' units: adds L^T S x to flows[terminal][width], or if there are none, takes
 * S L levels from x. Only a cell's vertices can be on a terminal. */
static void axm_couple_terminals(const axm_part *part, int width, const double *levels, double *x,
                                 double *flows) {
    const axm_holding *holding = part->holding;
    for (int t = 0; t < axm_part_clique_count(part->parts); t++) {
        const axm_clique cell = axm_clique_of(part->parts, t);
        const int vertices = t < part->parts->space.mesh.triangle_count ? 3 : cell.outer;
        for (int i = 0; i < vertices; i++) {
            const int terminal = holding->of_row[cell.rows[i]];
            if (terminal < 0 ||
                (!flows && axm_is_zero(levels + axm_at(terminal, width), (size_t)width)))
                continue;
            for (int j = 0; j < cell.outer; j++) {
                const double entry =
                    holding->unit *
                    axm_schur_of(part, t)[axm_packed(axm_imax(i, j), axm_imin(i, j))];
                double *row = x + axm_at(axm_row_of(&cell, j), width);
                for (int c = 0; c < width && flows; c++)
                    flows[terminal * width + c] += entry * row[c];
                for (int c = 0; c < width && !flows; c++)
                    row[c] -= entry * levels[terminal * width + c];
            }
        }
    }
}

/* Replaces the loads part->x[row][width] by their solutions with the terminals at levels[terminal]
 * [width], or at zero if those are NULL. Each terminal's flows are left in the same layout. */
static axiscm_status axm_solve_at_levels(const axm_part *part, int width, const double *levels,
                                         double *flows) {
    const axm_holding *holding = part->holding;
    const int vertices = part->parts->space.mesh.vertex_count, *of_row = holding->of_row;
    double *x = part->x;
    axm_zero(flows, axm_at(holding->terminal_count, width));
    for (int v = 0; v < vertices; v++)
        for (int c = 0; c < width && of_row[v] >= 0; c++)
            flows[of_row[v] * width + c] -= holding->unit * x[axm_at(v, width) + (size_t)c];
    if (levels)
        axm_couple_terminals(part, width, levels, x, NULL);
    AXM_TRY(axm_solve_skeleton(part, width, x));
    for (int v = 0; levels && v < vertices; v++)
        for (int c = 0; c < width && of_row[v] >= 0; c++)
            x[axm_at(v, width) + (size_t)c] = holding->unit * levels[of_row[v] * width + c];
    axm_couple_terminals(part, width, NULL, x, flows);
    return AXISCM_OK;
}

/* Fills `width` rows of the terminals' matrix. */
static axiscm_status axm_find_terminal_rows(const axm_part *part, int first, int width) {
    const int count = part->holding->terminal_count;
    double *levels = part->levels, *flows = levels + axm_at(count, width);
    for (int i = 0; i < count * width; i++)
        levels[i] = i / width == first + i % width;
    axm_zero(part->x, axm_at(part->parts->space.interior_row, width));
    AXM_TRY(axm_solve_at_levels(part, width, levels, flows));
    for (int i = 0; i < count * width; i++)
        part->holding->matrix[(first + i % width) * count + i / width] = flows[i];
    return AXISCM_OK;
}

/* Unless it is 0 at infinity, a potential that is the same on every conductor gives no charge, and
 * so the first one's row follows from the others'. */
axiscm_status axm_find_terminal_matrix(const axm_part *part) {
    const int count = part->holding->terminal_count;
    const int is_closed = part->part == 0 && part->holding->has_conductors &&
                          !axm_is_earthed_afar(&part->parts->space.domain->geometry);
    double *matrix = part->holding->matrix;
    for (int j = is_closed; j < count; j += AXM_MOST_COLUMNS)
        AXM_TRY(axm_find_terminal_rows(part, j, axm_imin(count - j, AXM_MOST_COLUMNS)));
    for (int j = is_closed; j < count; j++)
        for (int i = is_closed; i < j; i++)
            matrix[i * count + j] = matrix[j * count + i] =
                (matrix[i * count + j] + matrix[j * count + i]) / 2;
    for (int j = count - 1; is_closed && j >= 0; j--) {
        double sum = 0;
        for (int i = 1; i < count; i++)
            sum -= matrix[j * count + i];
        matrix[axm_at(j, count)] = matrix[j] = sum;
    }
    return AXISCM_OK;
}

/* The changes of level that give the floating terminals their flows. */
static void axm_find_floating_levels(const axm_holding *holding, const axm_terminals *terminals,
                                     double *changes) {
    const int count = holding->terminal_count;
    double *excess = changes + count, *inverse = excess + count;
    for (int i = 0; i < count; i++) {
        excess[i] = terminals->floats[i] * (terminals->flow[i] - terminals->wanted[i]);
        for (int j = 0; j < count; j++)
            inverse[i * count + j] = terminals->floats[i] * terminals->floats[j] != 0
                                         ? holding->matrix[i * count + j]
                                         : i == j;
    }
    axm_sweep(count, count, inverse);
    axm_gemm(AXM_SET, count, 1, count, axm_rows_of(inverse, count), excess, 1, changes, 1);
}

static void axm_read_skeleton(const axm_part *part, const double *vector, double *x) {
    const int count = axm_column_count(part->part);
    for (int row = 0; row < part->parts->space.interior_row; row++)
        axm_copy(x + axm_at(row, count), vector + axm_at(row, part->parts->columns), (size_t)count);
}

static axiscm_status axm_solve_with_terminals(const axm_part *part, axm_terminals *terminals,
                                              const double *vector) {
    const int count = part->holding->terminal_count;
    axm_read_skeleton(part, vector, part->x);
    AXM_TRY(axm_solve_at_levels(part, 1, NULL, terminals->flow));
    if (axm_is_zero(terminals->floats, (size_t)count))
        return AXISCM_OK;
    axm_find_floating_levels(part->holding, terminals, terminals->work);
    for (int i = 0; i < count; i++)
        terminals->level[i] += terminals->work[i];
    axm_read_skeleton(part, vector, part->x);
    return axm_solve_at_levels(part, 1, terminals->work, terminals->flow);
}

axiscm_status axm_solve_part(const axm_part *part, axm_terminals *terminals, double *residual) {
    const int count = axm_column_count(part->part);
    double *vector = residual + axm_first_column(part->parts, part->part);
    if (terminals) {
        AXM_TRY(axm_solve_with_terminals(part, terminals, vector));
    } else {
        axm_read_skeleton(part, vector, part->x);
        AXM_TRY(axm_solve_skeleton(part, count, part->x));
    }
    for (int row = 0; row < part->parts->space.interior_row; row++)
        axm_copy(vector + axm_at(row, part->parts->columns), part->x + axm_at(row, count),
                 (size_t)count);
    return AXISCM_OK;
}
