/* A mesh of halved rectangles, for a domain whose sides are parallel to the r and z axes. */
#include "scaffold.h"

/* The grid's lines in one direction. */
typedef struct axm_ruling {
    double *line;
    int count;
    int *of_feature; /* the line through each */
} axm_ruling;

static axiscm_status axm_check_rectilinear(const axm_scaffold *scaffold) {
    const axm_draft *d = &scaffold->draft;
    for (int i = 0; i < scaffold->strut_count; i++) {
        const double *a = axm_draft_rz(d, scaffold->strut[i].end[0]);
        const double *b = axm_draft_rz(d, scaffold->strut[i].end[1]);
        if (axm_min(fabs(a[0] - b[0]), fabs(a[1] - b[1])) >
            axm_snap_distance(scaffold->geometry) / 2) {
            const axm_citation cited = axm_cite_nearest(scaffold->problem, scaffold->geometry, a);
            return AXM_REFUSE_CITING(
                d->arena, cited,
                "a structured mesh needs sides parallel to the r and z axes, and "
                "the one from %s toward (%g, %g) is not",
                cited.text, b[0], b[1] + scaffold->geometry->z_origin);
        }
    }
    return AXISCM_OK;
}

/* A line through every feature, in direction k. */
static axiscm_status axm_rule_features(const axm_scaffold *scaffold, int k, axm_ruling *ruling) {
    axiscm_arena *arena = scaffold->draft.arena;
    const int n = scaffold->feature_count;
    axm_keyed *sorted = AXM_SCRATCH(arena, axm_keyed, n);
    ruling->line = AXM_SCRATCH(arena, double, n);
    ruling->of_feature = AXM_SCRATCH(arena, int, n);
    if (!sorted || !ruling->line || !ruling->of_feature)
        return AXISCM_NO_MEMORY;
    for (int v = 0; v < n; v++) {
        sorted[v].key = axm_draft_rz(&scaffold->draft, v)[k];
        sorted[v].index = v;
    }
    axm_sort_keyed(sorted, n);
    ruling->count = 0;
    for (int i = 0; i < n; i++) {
        if (i == 0 || sorted[i].key - ruling->line[ruling->count - 1] >
                          axm_snap_distance(scaffold->geometry) / 2)
            ruling->line[ruling->count++] = sorted[i].key;
        ruling->of_feature[sorted[i].index] = ruling->count - 1;
    }
    return AXISCM_OK;
}

/* The number of cells from line i to the next, for cells of about this size. */
static double axm_ruling_parts(const axm_ruling *ruling, int i, double size) {
    return axm_max(1, floor((ruling->line[i + 1] - ruling->line[i]) / size + 0.501));
}

static double axm_ruling_cells(const axm_ruling *ruling, double size) {
    double cells = 0;
    for (int i = 0; i + 1 < ruling->count; i++)
        cells += axm_ruling_parts(ruling, i, size);
    return cells;
}

/* The least spacing of lines that is above a bound. */
static double axm_spacing_above(const axm_ruling ruling[2], double bound) {
    double least = HUGE_VAL;
    for (int k = 0; k < 2; k++) {
        for (int i = 0; i + 1 < ruling[k].count; i++) {
            const double spacing = ruling[k].line[i + 1] - ruling[k].line[i];
            if (spacing > bound)
                least = axm_min(least, spacing);
        }
    }
    return least;
}

/* The narrowest spacing makes every cell nearly square. Where a thin feature would make that too
 * many, a wider spacing serves, and the cells in line with that feature are left oblong. */
static double axm_choose_cell_size(const axm_ruling ruling[2]) {
    const double plenty = 2000 + 4.0 * ruling[0].count * ruling[1].count;
    double size = axm_spacing_above(ruling, 0);
    while (axm_ruling_cells(&ruling[0], size) * axm_ruling_cells(&ruling[1], size) > plenty)
        size = axm_spacing_above(ruling, 1.2 * size);
    return size;
}

static axiscm_status axm_ruling_divide(const axm_scaffold *scaffold, double size,
                                       axm_ruling *ruling) {
    const int count = (int)axm_ruling_cells(ruling, size) + 1;
    double *line = AXM_SCRATCH(scaffold->draft.arena, double, count);
    int *moved = AXM_SCRATCH(scaffold->draft.arena, int, ruling->count);
    if (!line || !moved)
        return AXISCM_NO_MEMORY;
    for (int i = 0; i + 1 < ruling->count; i++) {
        const int parts = (int)axm_ruling_parts(ruling, i, size);
        const double width = ruling->line[i + 1] - ruling->line[i];
        for (int part = 0; part < parts; part++)
            line[moved[i] + part] = ruling->line[i] + width * part / parts;
        moved[i + 1] = moved[i] + parts;
    }
    line[count - 1] = ruling->line[ruling->count - 1];
    for (int v = 0; v < scaffold->feature_count; v++)
        ruling->of_feature[v] = moved[ruling->of_feature[v]];
    ruling->line = line;
    ruling->count = count;
    return AXISCM_OK;
}

/* Marks each node whose cell, to its upper right, is in the domain; returns their number. Along a
 * row, the domain starts and stops at each upright wall. */
static int axm_mark_cells(const axm_scaffold *scaffold, const axm_ruling ruling[2],
                          unsigned char *inside) {
    const int width = ruling[0].count;
    for (int i = 0; i < scaffold->strut_count; i++) {
        const int *end = scaffold->strut[i].end;
        const int from = ruling[1].of_feature[end[0]], to = ruling[1].of_feature[end[1]];
        if (scaffold->strut[i].follows == AXM_REGION_EDGE)
            continue;
        for (int row = axm_imin(from, to); row < axm_imax(from, to); row++)
            inside[row * width + ruling[0].of_feature[end[0]]] ^= 1;
    }
    int count = inside[0];
    for (int node = 1; node < width * ruling[1].count; node++) {
        inside[node] ^= inside[node - 1];
        count += inside[node];
    }
    return count;
}

static axiscm_status axm_halve_cells(const axm_scaffold *scaffold, const axm_ruling ruling[2],
                                     axiscm_mesh *grid) {
    axiscm_arena *arena = scaffold->draft.arena;
    const int width = ruling[0].count, nodes = width * ruling[1].count;
    unsigned char *inside = AXM_SCRATCH(arena, unsigned char, nodes);
    double *rz = AXM_SCRATCH_RAW(arena, double, axm_at(nodes, 2));
    if (!inside || !rz)
        return AXISCM_NO_MEMORY;
    const int cells = axm_mark_cells(scaffold, ruling, inside);
    int *triangles = AXM_SCRATCH_RAW(arena, int, axm_at(cells, 6));
    if (!triangles)
        return AXISCM_NO_MEMORY;
    for (int node = 0, cell = 0; node < nodes; node++) {
        const int above = node + width;
        const int halves[6] = {node, node + 1, above + 1, above + 1, above, node};
        rz[axm_at(node, 2)] = ruling[0].line[node % width];
        rz[axm_at(node, 2) + 1] = ruling[1].line[node / width];
        if (inside[node])
            memcpy(triangles + axm_at(cell++, 6), halves, sizeof halves);
    }
    const axiscm_mesh made = {rz, nodes, triangles, 2 * cells};
    *grid = made;
    return AXISCM_OK;
}

axiscm_status axm_scaffold_grid(const axm_scaffold *scaffold, axiscm_mesh *grid) {
    axm_ruling ruling[2];
    AXM_TRY(axm_check_rectilinear(scaffold));
    for (int k = 0; k < 2; k++)
        AXM_TRY(axm_rule_features(scaffold, k, &ruling[k]));
    if ((double)ruling[0].count * ruling[1].count > axm_coarse_limit(scaffold->feature_count))
        return AXM_REFUSE(scaffold->draft.arena, AXISCM_INPUT_OUTLINE, -1, -1,
                          "a structured mesh through every vertex would have %d by %d lines, which "
                          "is too many: use the default mesh",
                          ruling[0].count, ruling[1].count);
    const double size = axm_choose_cell_size(ruling);
    for (int k = 0; k < 2; k++)
        AXM_TRY(axm_ruling_divide(scaffold, size, &ruling[k]));
    return axm_halve_cells(scaffold, ruling, grid);
}
