/* The complete factorisation, one panel at a time: each collects the updates of the earlier panels
 * that reach it, and is then factored as a dense matrix. */
#include "../base/dense.h"
#include "factor.h"

enum {
    AXM_UPDATE_WIDTH = 96, /* columns of an update that are computed at a time */
    AXM_PIVOT_BLOCK = 6    /* rows, as in a tile of axm_gemm */
};

typedef struct axm_factoring {
    const axm_analysis *analysis;
    int parts;
    double *factor;
    double *weights;   /* [parts tallest][parts tallest] see axm_weigh */
    double *update;    /* [parts tallest][AXM_UPDATE_WIDTH] */
    double *least;     /* [tallest] the pivots that are too small for the panel at hand */
    int *rows;         /* [parts tallest] where an update goes */
    int *columns;      /* [widest] likewise */
    int *position;     /* [size] of a column in the panel at hand */
    int *cursor;       /* [panel_count] a panel's first column that is still to be dealt with */
    int *waiting;      /* [panel_count] the first panel whose cursor is at this one's rows */
    int *next;         /* [panel_count] the next that waits for the same one */
    double negligible; /* see axm_find_negligible */
    axm_dropped dropped;
} axm_factoring;

static double *axm_carve(double *work, size_t *used, size_t count) {
    double *block = work ? work + *used : NULL;
    *used = axm_plus(*used, (count + 7) / 8 * 8);
    return block;
}

static int *axm_carve_ints(double *work, size_t *used, int count) {
    return (int *)(void *)axm_carve(work, used, (size_t)count / (sizeof *work / sizeof count) + 1);
}

/* Lays the scratch out over `work`, which may be NULL, and returns its length. */
static size_t axm_lay_out_work(const axm_analysis *analysis, double *work, axm_factoring *f) {
    const int rows = analysis->parts * analysis->tallest;
    size_t used = 0;
    f->weights = axm_carve(work, &used, axm_at(rows, rows));
    f->update = axm_carve(work, &used, axm_at(rows, axm_imin(analysis->widest, AXM_UPDATE_WIDTH)));
    f->least = axm_carve(work, &used, (size_t)analysis->tallest);
    f->rows = axm_carve_ints(work, &used, rows);
    f->columns = axm_carve_ints(work, &used, analysis->widest);
    f->position = axm_carve_ints(work, &used, analysis->pattern.size);
    f->cursor = axm_carve_ints(work, &used, analysis->panel_count);
    f->waiting = axm_carve_ints(work, &used, analysis->panel_count);
    f->next = axm_carve_ints(work, &used, analysis->panel_count);
    return used;
}

void axm_ldl_measure_work(axm_analysis *analysis) {
    axm_factoring f;
    analysis->sizes.factor_work = axm_lay_out_work(analysis, NULL, &f);
    analysis->sizes.solve_work =
        axm_plus(axm_at(analysis->pattern.size, 2), axm_at(analysis->widest, AXM_MOST_COLUMNS));
}

static double *axm_panel_row(const axm_factoring *f, const axm_panel *panel, int i) {
    return f->factor + panel->offset + axm_at(i * f->parts, panel->width);
}

static void axm_locate_columns(const axm_factoring *f, const axm_panel *panel) {
    for (int j = 0; j < panel->width; j++)
        f->position[panel->columns[j]] = j;
}

/* ---- Loading the matrix */

/* Where in the factor column j meets the first row of panel p. As j only grows, so do the cursors.
 */
static size_t axm_seek_column(const axm_factoring *f, int p, int j) {
    const axm_panel *panel = &f->analysis->panels[p];
    int cursor = f->cursor[p];
    while (panel->columns[cursor] != j)
        cursor++;
    AXM_ASSERT(cursor < panel->width); /* the analysis has left room for every entry */
    f->cursor[p] = cursor;
    return panel->offset + (size_t)cursor;
}

/* Loads the matrix's column that becomes column j of U; or, without values, notes the offsets that
 * they would go to. An entry that the order has moved below the diagonal goes, conjugated, into row
 * j, which is in the panel at hand. */
static void axm_load_column(const axm_factoring *f, const double *values, int p, int j) {
    const axm_analysis *analysis = f->analysis;
    const axm_panel *own = &analysis->panels[p], *above = own;
    const int parts = f->parts, *start = analysis->pattern.start + analysis->unknown[j];
    const int *place = analysis->place, *rows = analysis->pattern.row;
    const size_t row = own->offset + axm_at((j - own->first) * parts, own->width);
    size_t top = axm_seek_column(f, p, j);
    for (int e = start[0], end = start[1]; e < end; e++) {
        const int i = place[rows[e]];
        if (i < j && (i < above->first || i >= above->first + above->height)) {
            above = &analysis->panels[analysis->panel_of[i]];
            top = axm_seek_column(f, analysis->panel_of[i], j);
        }
        const size_t offset = i >= j ? row + (size_t)f->position[i]
                                     : top + axm_at((i - above->first) * parts, above->width);
        if (!values) {
            analysis->offsets[e] = (int)offset;
        } else if (parts == 1) {
            f->factor[offset] = values[e];
        } else {
            const double *value = values + axm_at(e, 2);
            f->factor[offset] = value[0];
            f->factor[offset + (size_t)(i >= j ? own : above)->width] =
                i >= j ? -value[1] : value[1];
        }
    }
}

static void axm_load_panels(const axm_factoring *f, const double *values) {
    for (int p = 0; p < f->analysis->panel_count; p++) {
        const axm_panel *panel = &f->analysis->panels[p];
        if (values)
            axm_zero(axm_panel_row(f, panel, 0), axm_at(panel->height * f->parts, panel->width));
        axm_locate_columns(f, panel);
        f->cursor[p] = 0;
        for (int i = 0; i < panel->height; i++)
            axm_load_column(f, values, p, panel->first + i);
    }
}

axiscm_status axm_ldl_place_entries(axiscm_arena *arena, axm_analysis *analysis) {
    int *offsets = AXM_SCRATCH_RAW(arena, int, analysis->pattern.start[analysis->pattern.size]);
    const axm_mark mark = axm_here(arena);
    double *work = AXM_SCRATCH_RAW(arena, double, analysis->sizes.factor_work);
    if (!offsets || !work)
        return AXISCM_NO_MEMORY;
    axm_factoring f;
    axm_lay_out_work(analysis, work, &f);
    f.analysis = analysis;
    f.parts = 1;
    f.factor = NULL;
    analysis->offsets = offsets;
    axm_load_panels(&f, NULL);
    axm_release(arena, mark);
    return AXISCM_OK;
}

static void axm_load_matrix(const axm_factoring *f, const double *values) {
    const axm_analysis *analysis = f->analysis;
    const int count = analysis->pattern.start[analysis->pattern.size];
    for (int p = 0; p < analysis->panel_count; p++)
        f->waiting[p] = -1;
    if (!analysis->offsets) {
        axm_load_panels(f, values);
        return;
    }
    axm_zero(f->factor, analysis->sizes.factor);
    for (int e = 0; e < count; e++)
        f->factor[analysis->offsets[e]] = values[e];
}

/* Entries of U fall off exponentially with distance, and arithmetic that underflows is many times
 * slower. So entries of D^(1/2) U below the last digit of this number are made 0. That is more than
 * 100 digits below the root of any diagonal entry. */
static double axm_find_negligible(const axm_factoring *f) {
    double least = DBL_MAX;
    for (int p = 0; p < f->analysis->panel_count; p++)
        for (int i = 0; i < f->analysis->panels[p].height; i++) {
            const double diagonal = axm_panel_row(f, &f->analysis->panels[p], i)[i];
            least = diagonal > 0 ? axm_min(least, diagonal) : least;
        }
    return 1e-90 * sqrt(least);
}

/* ---- Elimination */

/* The matrix W = U^H D of a panel's rows from `top` to `end` and its m columns from `column`, so
 * that W times those rows is their update. A complex entry becomes a real 2 x 2 block. */
static axm_view axm_weigh(const axm_factoring *f, const axm_panel *panel, int top, int end,
                          int column, int m) {
    const int stride = m * f->parts, width = panel->width;
    const double *row = axm_panel_row(f, panel, top);
    if (f->parts == 1)
        axm_scale_rows(end - top, m, row + top, width + 1, row + column, width, f->weights, m);
    for (int i = top; f->parts == 2 && i < end; i++, row += axm_at(2, width)) {
        double *w = f->weights + axm_at(2 * (i - top), stride);
        for (int j = column; j < column + m; j++, w += 2) {
            w[0] = w[stride + 1] = row[i] * row[j];
            w[stride] = row[i] * row[width + j];
            w[1] = -w[stride];
        }
    }
    return axm_transpose_of(f->weights, stride);
}

/* Updates the m rows of a panel that follow its finished rows from `top` to `end`, by those. */
static void axm_update_within(const axm_factoring *f, const axm_panel *panel, int top, int end,
                              int m) {
    if (top < end)
        axm_gemm(AXM_SUBTRACT, m * f->parts, panel->width - end, (end - top) * f->parts,
                 axm_weigh(f, panel, top, end, end, m), axm_panel_row(f, panel, top) + end,
                 panel->width, axm_panel_row(f, panel, end) + end, panel->width);
}

/* Divides row i by its pivot. A dropped row becomes zero, pivot and all. */
static void axm_finish_row(axm_factoring *f, const axm_panel *panel, int i) {
    double *row = axm_panel_row(f, panel, i);
    const double pivot = row[i];
    if (!(pivot > f->least[i])) {
        axm_zero(row, axm_at(f->parts, panel->width));
        if (f->dropped.count++ == 0)
            f->dropped.first = f->analysis->unknown[panel->first + i];
        return;
    }
    const double tiny = f->negligible / sqrt(pivot);
    for (int part = 0; part < f->parts; part++, row += panel->width)
        axm_scale_and_flush(panel->width - i - 1, 1 / pivot, tiny, row + i + 1);
}

static void axm_factor_panel(axm_factoring *f, const axm_panel *panel) {
    for (int top = 0; top < panel->height; top += AXM_PIVOT_BLOCK) {
        const int m = axm_imin(panel->height - top, AXM_PIVOT_BLOCK);
        axm_update_within(f, panel, 0, top, m);
        for (int i = top; i < top + m; i++) {
            axm_update_within(f, panel, top, i, 1);
            axm_finish_row(f, panel, i);
        }
    }
}

/* Updates the target by the source, whose columns from `column` begin with m of the target's rows.
 */
static void axm_update_panel(const axm_factoring *f, const axm_panel *source, int column, int m,
                             const axm_panel *target) {
    const int parts = f->parts, n = source->width - column, k = source->height * parts;
    const axm_view w = axm_weigh(f, source, 0, source->height, column, m);
    const double *u = axm_panel_row(f, source, 0) + column;
    double *c = axm_panel_row(f, target, 0);
    AXM_ASSERT(m > 0 && m <= target->height && n <= target->width);
    if (n == target->width) { /* the same columns */
        axm_gemm(AXM_SUBTRACT, m * parts, n, k, w, u, source->width, c, n);
        return;
    }
    for (int j = 0; j < n; j++)
        f->columns[j] = f->position[source->columns[column + j]];
    for (int i = 0; i < m; i++)
        for (int part = 0; part < parts; part++)
            f->rows[i * parts + part] = f->columns[i] * parts + part;
    for (int j = 0; j < n; j += AXM_UPDATE_WIDTH) {
        const int width = axm_imin(n - j, AXM_UPDATE_WIDTH);
        axm_gemm(AXM_SET, m * parts, width, k, w, u + j, source->width, f->update, width);
        axm_subtract_at(m * parts, width, f->update, f->rows, f->columns + j, c, target->width);
    }
}

/* Lets panel p wait for the panel whose rows hold its column number `cursor`. */
static void axm_queue_panel(const axm_factoring *f, int p, int cursor) {
    const axm_panel *panel = &f->analysis->panels[p];
    f->cursor[p] = cursor;
    if (cursor < panel->width) {
        int *waiting = &f->waiting[f->analysis->panel_of[panel->columns[cursor]]];
        f->next[p] = *waiting;
        *waiting = p;
    }
}

static void axm_collect_updates(const axm_factoring *f, int p) {
    const axm_panel *target = &f->analysis->panels[p];
    axm_locate_columns(f, target);
    while (f->waiting[p] >= 0) {
        const int s = f->waiting[p], column = f->cursor[s];
        const axm_panel *source = &f->analysis->panels[s];
        int end = column;
        while (end < source->width && source->columns[end] < target->first + target->height)
            end++;
        axm_update_panel(f, source, column, end - column, target);
        f->waiting[p] = f->next[s];
        axm_queue_panel(f, s, end);
    }
}

axm_dropped axm_ldl_factor(const axm_analysis *analysis, const double *values, double drop,
                           double *factor, double *work) {
    axm_factoring f;
    axm_lay_out_work(analysis, work, &f);
    f.analysis = analysis;
    f.parts = analysis->parts;
    f.factor = factor;
    f.dropped.count = 0;
    f.dropped.first = -1;
    axm_load_matrix(&f, values);
    f.negligible = axm_find_negligible(&f);
    for (int p = 0; p < analysis->panel_count; p++) {
        const axm_panel *panel = &analysis->panels[p];
        for (int i = 0; i < panel->height; i++) /* 1 / DBL_MIN is still finite */
            f.least[i] = axm_max(drop * axm_panel_row(&f, panel, i)[i], DBL_MIN);
        axm_collect_updates(&f, p);
        axm_factor_panel(&f, panel);
        axm_queue_panel(&f, p, panel->height);
    }
    return f.dropped;
}
