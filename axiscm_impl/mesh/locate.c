/* Point location by a grid whose cells list the triangles that meet them. A cell crowded with small
 * triangles holds a grid of its own instead. */
#include "plane.h"

enum {
    AXM_CROWD = 12,       /* this many small triangles earn a cell its own grid */
    AXM_DEEPEST_GRID = 20 /* each grid is at least four times finer than the one above */
};

typedef struct axm_locator_grid {
    double origin[2], density[2]; /* cell = (x - origin) density */
    int cells[2];
    int *first; /* cell c lists entry[first[c]] up to entry[first[c + 1]] */
    int *entry; /* triangles, or just -1 - i for inner[i] */
    struct axm_locator_grid *inner;
} axm_locator_grid;

struct axm_locator {
    axm_locator_grid top;
    axm_bounds bounds;
    const double *rz;
    const int *vertex, *neighbour;
    double slack;
    double rounding; /* of a coordinate, generously */
};

static inline const double *axm_locator_vertex(const axm_locator *locator, int t, int i) {
    return axm_rz_at(locator->rz, locator->vertex[axm_at(t, 3) + (size_t)i]);
}

static inline int axm_grid_index(const axm_locator_grid *grid, int k, double x) {
    return (int)axm_min(axm_max((x - grid->origin[k]) * grid->density[k], 0), grid->cells[k] - 1);
}

static inline int axm_locator_holds(const axm_locator *locator, int t, double r, double z) {
    const double *a = axm_locator_vertex(locator, t, 0), *b = axm_locator_vertex(locator, t, 1);
    const double *c = axm_locator_vertex(locator, t, 2);
    const double ar = a[0] - r, az = a[1] - z, br = b[0] - r, bz = b[1] - z;
    const double cr = c[0] - r, cz = c[1] - z;
    return axm_min(axm_min(ar * bz - az * br, br * cz - bz * cr), cr * az - cz * ar) >= 0;
}

/* ---- Building */

/* How far beyond itself a triangle is to be found. */
static double axm_locator_margin(const axm_locator *locator, int t) {
    const int *across = locator->neighbour + axm_at(t, 3);
    const int on_wall = across[0] < 0 || across[1] < 0 || across[2] < 0;
    return locator->rounding + (on_wall ? locator->slack : 0);
}

/* The triangle's bounding box, with its margin. */
static axm_bounds axm_locator_bounds(const axm_locator *locator, int t) {
    const double *a = axm_locator_vertex(locator, t, 0), *b = axm_locator_vertex(locator, t, 1);
    const double *c = axm_locator_vertex(locator, t, 2), margin = axm_locator_margin(locator, t);
    axm_bounds bounds;
    for (int k = 0; k < 2; k++) {
        bounds.low[k] = axm_min(a[k], axm_min(b[k], c[k])) - margin;
        bounds.high[k] = axm_max(a[k], axm_max(b[k], c[k])) + margin;
    }
    return bounds;
}

/* The least and greatest r of triangle t between two heights. */
static void axm_locator_span(const axm_locator *locator, int t, double bottom, double top,
                             double span[2]) {
    span[0] = HUGE_VAL;
    span[1] = -HUGE_VAL;
    for (int i = 0; i < 3; i++) {
        const double *p = axm_locator_vertex(locator, t, i);
        const double *q = axm_locator_vertex(locator, t, (i + 1) % 3);
        const double *a = p[1] < q[1] ? p : q, *b = p[1] < q[1] ? q : p;
        if (b[1] < bottom || a[1] > top)
            continue;
        const double slope = b[1] > a[1] ? (b[0] - a[0]) / (b[1] - a[1]) : 0;
        const double from = a[1] < bottom ? a[0] + slope * (bottom - a[1]) : a[0];
        const double to = b[1] > top ? b[0] + slope * (top - b[1]) : b[0];
        span[0] = axm_min(span[0], axm_min(from, to));
        span[1] = axm_max(span[1], axm_max(from, to));
    }
}

/* Counts triangle t in the cells that it meets or, given entries, lists it there, backward. */
static void axm_grid_enter(const axm_locator *locator, const axm_locator_grid *grid, int t,
                           int *first, int *entry) {
    const axm_bounds bounds = axm_locator_bounds(locator, t);
    const double margin = axm_locator_margin(locator, t), height = 1 / grid->density[1];
    const int last_row = axm_grid_index(grid, 1, bounds.high[1]);
    for (int row = axm_grid_index(grid, 1, bounds.low[1]); row <= last_row; row++) {
        const double bottom = grid->origin[1] + row * height;
        double span[2];
        axm_locator_span(locator, t, bottom - margin, bottom + height + margin, span);
        const int start = row * grid->cells[0];
        const int last = start + axm_grid_index(grid, 0, span[1] + margin);
        for (int c = start + axm_grid_index(grid, 0, span[0] - margin); c <= last; c++) {
            if (entry)
                entry[--first[c]] = t;
            else
                first[c]++;
        }
    }
}

/* About two square cells a triangle, but wider ones where triangles are so long that their lists
 * would outgrow the mesh. */
static void axm_grid_shape(const axm_locator *locator, const axm_bounds *box, const int *triangles,
                           int count, axm_locator_grid *grid) {
    const double size[2] = {box->high[0] - box->low[0], box->high[1] - box->low[1]};
    double covered[2] = {0, 0};
    for (int i = 0; i < count; i++) {
        const axm_bounds bounds = axm_locator_bounds(locator, triangles[i]);
        for (int k = 0; k < 2; k++)
            covered[k] += axm_min(bounds.high[k] - bounds.low[k], size[k]) / size[k];
    }
    for (int k = 0; k < 2; k++) {
        const double square = axm_min(sqrt(2.0 * count * size[k] / size[1 - k]), count / 2.0);
        grid->cells[k] = (int)axm_max(axm_min(square, 3.0 * count / covered[k]), 4);
        grid->origin[k] = box->low[k];
        grid->density[k] = grid->cells[k] / size[k];
    }
}

static axm_bounds axm_grid_cell(const axm_locator_grid *grid, int c) {
    const int index[2] = {c % grid->cells[0], c / grid->cells[0]};
    axm_bounds cell;
    for (int k = 0; k < 2; k++) {
        cell.low[k] = grid->origin[k] + index[k] / grid->density[k];
        cell.high[k] = grid->origin[k] + (index[k] + 1) / grid->density[k];
    }
    return cell;
}

/* Finer cells would not part triangles that are much longer than this cell. */
static int axm_grid_is_crowded(const axm_locator *locator, const axm_locator_grid *grid,
                               const int *triangles, int count) {
    const double size = 1 / axm_min(grid->density[0], grid->density[1]);
    if (count < AXM_CROWD || axm_max(grid->density[0], grid->density[1]) * locator->rounding > 0.1)
        return 0;
    int tiny = 0;
    for (int i = 0; i < count && tiny < AXM_CROWD; i++) {
        const axm_bounds bounds = axm_locator_bounds(locator, triangles[i]);
        tiny += axm_bounds_extent(&bounds) < 2 * size;
    }
    return tiny == AXM_CROWD;
}

/* Copies a cell's list, the likeliest triangle first: the one that holds the cell's centre. */
static void axm_grid_keep_list(const axm_locator *locator, const axm_bounds *cell,
                               const int *triangles, int count, int *kept) {
    const double r = (cell->low[0] + cell->high[0]) / 2, z = (cell->low[1] + cell->high[1]) / 2;
    memcpy(kept, triangles, (size_t)count * sizeof *kept);
    for (int i = 1; i < count; i++) {
        if (axm_locator_holds(locator, triangles[i], r, z)) {
            kept[i] = kept[0];
            kept[0] = triangles[i];
            break;
        }
    }
}

/* Every cell's list, in scratch: lists->first and lists->entry. */
static axiscm_status axm_grid_sort(axiscm_arena *arena, const axm_locator *locator,
                                   const int *triangles, int count, axm_locator_grid *lists) {
    const int cells = lists->cells[0] * lists->cells[1];
    lists->first = AXM_SCRATCH(arena, int, cells + 1);
    if (!lists->first)
        return AXISCM_NO_MEMORY;
    for (int i = 0; i < count; i++)
        axm_grid_enter(locator, lists, triangles[i], lists->first, NULL);
    size_t total = 0;
    for (int c = 0; c <= cells && total <= INT_MAX; c++) {
        total += (size_t)lists->first[c];
        lists->first[c] = (int)(total & INT_MAX);
    }
    lists->entry = AXM_SCRATCH_RAW(arena, int, total <= INT_MAX ? total : SIZE_MAX);
    if (!lists->entry)
        return AXISCM_NO_MEMORY;
    for (int i = count - 1; i >= 0; i--)
        axm_grid_enter(locator, lists, triangles[i], lists->first, lists->entry);
    return AXISCM_OK;
}

/* Keeps the grid's arrays, with one entry for each cell that is to hold a grid. */
static axiscm_status axm_grid_allocate(axiscm_arena *arena, const axm_locator *locator,
                                       const axm_locator_grid *lists, int may_nest,
                                       axm_locator_grid *grid) {
    const int cells = grid->cells[0] * grid->cells[1];
    int crowded = 0;
    grid->first = AXM_KEEP(arena, int, cells + 1);
    if (!grid->first)
        return AXISCM_NO_MEMORY;
    for (int c = 0; c < cells; c++) {
        const int count = lists->first[c + 1] - lists->first[c];
        const int nests =
            may_nest && axm_grid_is_crowded(locator, grid, lists->entry + lists->first[c], count);
        grid->first[c + 1] = grid->first[c] + (nests ? 1 : count);
        crowded += nests;
    }
    grid->entry = AXM_KEEP_RAW(arena, int, grid->first[cells]);
    grid->inner = AXM_KEEP_RAW(arena, axm_locator_grid, crowded);
    return grid->entry && grid->inner ? AXISCM_OK : AXISCM_NO_MEMORY;
}

/* NOLINTNEXTLINE(misc-no-recursion): at most AXM_DEEPEST_GRID deep */
static axiscm_status axm_grid_build(axiscm_arena *arena, const axm_locator *locator,
                                    const axm_bounds *box, const int *triangles, int count,
                                    int depth, axm_locator_grid *grid) {
    const axm_mark mark = axm_here(arena);
    axm_grid_shape(locator, box, triangles, count, grid);
    axm_locator_grid lists = *grid;
    AXM_TRY(axm_grid_sort(arena, locator, triangles, count, &lists));
    AXM_TRY(axm_grid_allocate(arena, locator, &lists, depth < AXM_DEEPEST_GRID, grid));
    for (int c = 0, nested = 0; c < grid->cells[0] * grid->cells[1]; c++) {
        const axm_bounds cell = axm_grid_cell(grid, c);
        const int *list = lists.entry + lists.first[c];
        const int length = lists.first[c + 1] - lists.first[c];
        if (grid->first[c + 1] - grid->first[c] == length) {
            axm_grid_keep_list(locator, &cell, list, length, grid->entry + grid->first[c]);
        } else {
            grid->entry[grid->first[c]] = -1 - nested;
            AXM_TRY(axm_grid_build(arena, locator, &cell, list, length, depth + 1,
                                   &grid->inner[nested++]));
        }
    }
    axm_release(arena, mark);
    return AXISCM_OK;
}

axiscm_status axm_locator_make(axiscm_arena *arena, const axm_geometry *geometry,
                               const axm_mesh *mesh, axm_locator **locator) {
    const axm_mark mark = axm_here(arena);
    axm_locator *made = AXM_KEEP(arena, axm_locator, 1);
    int *all = AXM_SCRATCH_RAW(arena, int, mesh->triangle_count);
    if (!made || !all)
        return AXISCM_NO_MEMORY;
    made->rz = mesh->rz;
    made->vertex = mesh->vertex;
    made->neighbour = mesh->neighbour;
    made->slack = geometry->slack;
    made->bounds = axm_bounds_of(geometry->rz, geometry->vertex_count);
    made->rounding = 8 * DBL_EPSILON * (made->bounds.high[0] + 3 * geometry->extent);
    for (int k = 0; k < 2; k++) {
        made->bounds.low[k] -= geometry->slack;
        made->bounds.high[k] += geometry->slack;
    }
    for (int t = 0; t < mesh->triangle_count; t++)
        all[t] = t;
    AXM_TRY(axm_grid_build(arena, made, &made->bounds, all, mesh->triangle_count, 0, &made->top));
    axm_release(arena, mark);
    *locator = made;
    return AXISCM_OK;
}

/* ---- Searching */

static int axm_locate_nearest(const axm_locator *locator, const int *entry, const int *end,
                              double r, double z) {
    const double p[2] = {r, z};
    double least = locator->slack;
    int nearest = -1;
    for (; entry < end; entry++) {
        for (int i = 0; i < 3; i++) {
            const double distance =
                axm_segment_distance(p, axm_locator_vertex(locator, *entry, i),
                                     axm_locator_vertex(locator, *entry, (i + 1) % 3));
            if (distance <= least) {
                least = distance;
                nearest = *entry;
            }
        }
    }
    return nearest;
}

int axm_locate(const axm_locator *locator, double r, double z) {
    const axm_bounds *bounds = &locator->bounds;
    if (!(r >= bounds->low[0] && r <= bounds->high[0] && z >= bounds->low[1] &&
          z <= bounds->high[1]))
        return -1;
    for (const axm_locator_grid *grid = &locator->top;;) {
        const int c = axm_grid_index(grid, 1, z) * grid->cells[0] + axm_grid_index(grid, 0, r);
        const int *list = grid->entry + grid->first[c], *end = grid->entry + grid->first[c + 1];
        if (list < end && *list < 0) {
            grid = &grid->inner[-1 - *list];
            continue;
        }
        for (const int *t = list; t < end; t++) {
            if (axm_locator_holds(locator, *t, r, z))
                return *t;
        }
        return axm_locate_nearest(locator, list, end, r, z);
    }
}
