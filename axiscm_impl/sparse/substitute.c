/* Solving with the complete factor: U^H D y = b forward, then U x = y backward. Each panel works on
 * a dense copy t[planes][width] of its entries of the vector, a block of rows at a time. */
#include "../base/dense.h"
#include "factor.h"

enum { AXM_SOLVE_BLOCK = 8 };

/* Takes the rows from `top` to `end` out of the later entries of t. */
static void axm_forward_block(int parts, int planes, int width, const double *u, int top, int end,
                              double *t) {
    double weights[2][2 * AXM_SOLVE_BLOCK];
    for (int i = top; i < end; i++) {
        const double *row = u + axm_at(i * parts, width);
        const int k = (i - top) * parts;
        for (int j = i + 1; j < end; j++)
            axm_subtract_product(parts, planes, (size_t)width, -1, row + j, t + i, t + j);
        for (int plane = 0; plane < planes; plane++)
            weights[plane][k] = t[axm_at(plane, width) + (size_t)i];
        if (parts == 2 && planes == 2) { /* a complex vector has two planes */
            weights[0][k + 1] = weights[1][k];
            weights[1][k + 1] = -weights[0][k];
        }
    }
    axm_gemm(AXM_SUBTRACT, planes, width - end, (end - top) * parts,
             axm_rows_of(weights[0], 2 * AXM_SOLVE_BLOCK), u + axm_at(top * parts, width) + end,
             width, t + end, width);
}

/* Finds the entries of t from `top` to `end` from the later ones. */
static void axm_backward_block(int parts, int planes, int width, const double *u, int top, int end,
                               double *t) {
    double dots[4 * AXM_SOLVE_BLOCK];
    axm_dots((end - top) * parts, width - end, planes, u + axm_at(top * parts, width) + end,
             t + end, width, dots);
    for (int i = end - 1; i >= top; i--) {
        const double *row = u + axm_at(i * parts, width);
        const double *dot = dots + axm_at(i - top, parts * planes);
        for (int plane = 0; plane < planes; plane++)
            t[axm_at(plane, width) + (size_t)i] -= dot[plane];
        if (parts == 2) {
            t[i] += dot[3];
            t[width + i] -= dot[2];
        }
        for (int j = end - 1; j > i; j--)
            axm_subtract_product(parts, planes, (size_t)width, 1, row + j, t + j, t + i);
    }
}

static void axm_gather_panel(const axm_panel *panel, int planes, const double *y, size_t size,
                             double *t) {
    for (int plane = 0; plane < planes; plane++, y += size, t += panel->width)
        for (int j = 0; j < panel->width; j++)
            t[j] = y[panel->columns[j]];
}

static void axm_scatter_panel(const axm_panel *panel, int planes, int count, const double *t,
                              double *y, size_t size) {
    for (int plane = 0; plane < planes; plane++, y += size, t += panel->width)
        for (int j = 0; j < count; j++)
            y[panel->columns[j]] = t[j];
}

static void axm_divide_by_pivots(const axm_panel *panel, int parts, int planes, const double *u,
                                 double *t) {
    for (int i = 0; i < panel->height; i++) {
        const double pivot = u[axm_at(i * parts, panel->width) + (size_t)i];
        const double inverse = pivot > 0 ? 1 / pivot : 0;
        for (int plane = 0; plane < planes; plane++)
            t[axm_at(plane, panel->width) + (size_t)i] *= inverse;
    }
}

void axm_ldl_solve(const axm_analysis *analysis, const double *factor, int planes, double *x,
                   double *work) {
    const int parts = analysis->parts;
    const size_t size = (size_t)analysis->pattern.size, stride = (size_t)planes;
    double *y = work, *t = work + stride * size;
    for (size_t plane = 0; plane < stride; plane++)
        for (size_t j = 0; j < size; j++)
            y[plane * size + (size_t)analysis->place[j]] = x[j * stride + plane];

    for (int p = 0; p < analysis->panel_count; p++) {
        const axm_panel *panel = &analysis->panels[p];
        axm_gather_panel(panel, planes, y, size, t);
        for (int top = 0; top < panel->height; top += AXM_SOLVE_BLOCK)
            axm_forward_block(parts, planes, panel->width, factor + panel->offset, top,
                              axm_imin(top + AXM_SOLVE_BLOCK, panel->height), t);
        axm_divide_by_pivots(panel, parts, planes, factor + panel->offset, t);
        axm_scatter_panel(panel, planes, panel->width, t, y, size);
    }
    for (int p = analysis->panel_count - 1; p >= 0; p--) {
        const axm_panel *panel = &analysis->panels[p];
        axm_gather_panel(panel, planes, y, size, t);
        for (int end = panel->height; end > 0; end -= AXM_SOLVE_BLOCK)
            axm_backward_block(parts, planes, panel->width, factor + panel->offset,
                               axm_imax(end - AXM_SOLVE_BLOCK, 0), end, t);
        axm_scatter_panel(panel, planes, panel->height, t, y, size);
    }

    for (size_t plane = 0; plane < stride; plane++)
        for (size_t j = 0; j < size; j++)
            x[j * stride + plane] = y[plane * size + (size_t)analysis->place[j]];
}

/* ---- Many right sides of a real matrix. Here t is [width][columns], so that each entry of the
 * factor is read once for all of them. */

static void axm_move_panel_rows(const axm_analysis *analysis, const axm_panel *panel, int first,
                                int end, int columns, int is_back, double *x, double *t) {
    for (int j = first; j < end; j++) {
        double *own = t + axm_at(j, columns),
               *row = x + axm_at(analysis->unknown[panel->columns[j]], columns);
        axm_copy(is_back ? row : own, is_back ? own : row, (size_t)columns);
    }
}

static void axm_forward_many(const axm_panel *panel, const double *u, int columns, double *t) {
    const int width = panel->width, height = panel->height;
    for (int i = 1; i < height; i++)
        axm_gemm(AXM_SUBTRACT, 1, columns, i, axm_transpose_of(u + i, width), t, columns,
                 t + axm_at(i, columns), columns);
    axm_gemm(AXM_SUBTRACT, width - height, columns, height, axm_transpose_of(u + height, width), t,
             columns, t + axm_at(height, columns), columns);
    for (int i = 0; i < height; i++, t += columns) {
        const double pivot = u[axm_at(i, width + 1)], inverse = pivot > 0 ? 1 / pivot : 0;
        for (int c = 0; c < columns; c++)
            t[c] *= inverse;
    }
}

static void axm_backward_many(const axm_panel *panel, const double *u, int columns, double *t) {
    const int width = panel->width, height = panel->height;
    axm_gemm(AXM_SUBTRACT, height, columns, width - height, axm_rows_of(u + height, width),
             t + axm_at(height, columns), columns, t, columns);
    for (int i = height - 1; i > 0; i--)
        axm_gemm(AXM_SUBTRACT, 1, columns, height - i,
                 axm_rows_of(u + axm_at(i - 1, width) + i, width), t + axm_at(i, columns), columns,
                 t + axm_at(i - 1, columns), columns);
}

/* A load that lies in one place leaves most panels zero on the way forward. */
void axm_ldl_solve_many(const axm_analysis *analysis, const double *factor, int columns, double *x,
                        double *t) {
    for (int p = 0; p < analysis->panel_count; p++) {
        const axm_panel *panel = &analysis->panels[p];
        axm_move_panel_rows(analysis, panel, 0, panel->height, columns, 0, x, t);
        if (axm_is_zero(t, axm_at(panel->height, columns)))
            continue;
        axm_move_panel_rows(analysis, panel, panel->height, panel->width, columns, 0, x, t);
        axm_forward_many(panel, factor + panel->offset, columns, t);
        axm_move_panel_rows(analysis, panel, 0, panel->width, columns, 1, x, t);
    }
    for (int p = analysis->panel_count - 1; p >= 0; p--) {
        const axm_panel *panel = &analysis->panels[p];
        axm_move_panel_rows(analysis, panel, 0, panel->width, columns, 0, x, t);
        axm_backward_many(panel, factor + panel->offset, columns, t);
        axm_move_panel_rows(analysis, panel, 0, panel->height, columns, 1, x, t);
    }
}
