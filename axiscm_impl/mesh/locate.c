/* Point location by a grid whose cells list the triangles that meet them. A cell crowded with small
 * triangles holds a grid of its own instead. */
#include "mesh.h"

enum {
    AXM_CROWD = 12,       /* this many small triangles earn a cell its own grid */
    AXM_DEEPEST_GRID = 16 /* each grid is at least four times finer than the one above */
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
    const int *vertex, *neighbour, *root;
    const axm_chart *chart;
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

/* A triangle's vertices by height, and dr/dz of the edge opposite each. */
typedef struct axm_scanned {
    const double *low, *middle, *high;
    double upper_slope, long_slope, lower_slope;
} axm_scanned;

static double axm_slope(const double a[2], const double b[2]) {
    return b[1] > a[1] ? (b[0] - a[0]) / (b[1] - a[1]) : 0;
}

static axm_scanned axm_scan_triangle(const axm_locator *locator, int t) {
    const double *p[3];
    for (int i = 0; i < 3; i++) {
        const double *next = axm_locator_vertex(locator, t, i);
        int place = i;
        for (; place > 0 && p[place - 1][1] > next[1]; place--)
            p[place] = p[place - 1];
        p[place] = next;
    }
    const axm_scanned scanned = {
        p[0], p[1], p[2], axm_slope(p[1], p[2]), axm_slope(p[0], p[2]), axm_slope(p[0], p[1])};
    return scanned;
}

/* The least and greatest r of the triangle between two heights. */
static void axm_scan_span(const axm_scanned *s, double bottom, double top, double span[2]) {
    bottom = axm_min(axm_max(bottom, s->low[1]), s->high[1]);
    top = axm_min(axm_max(top, s->low[1]), s->high[1]);
    const double below = bottom - s->middle[1], above = top - s->middle[1];
    const double long_bottom = s->low[0] + s->long_slope * (bottom - s->low[1]);
    const double long_top = s->low[0] + s->long_slope * (top - s->low[1]);
    const double bent_bottom = s->middle[0] + below * (below < 0 ? s->lower_slope : s->upper_slope);
    const double bent_top = s->middle[0] + above * (above < 0 ? s->lower_slope : s->upper_slope);
    const double bend = below <= 0 && above >= 0 ? s->middle[0] : bent_top;
    span[0] =
        axm_min(axm_min(long_bottom, long_top), axm_min(axm_min(bent_bottom, bent_top), bend));
    span[1] =
        axm_max(axm_max(long_bottom, long_top), axm_max(axm_max(bent_bottom, bent_top), bend));
}

/* The cells of one row that a triangle meets. */
typedef struct axm_cell_run {
    int triangle, first, last;
} axm_cell_run;

/* Writes one run for each row that triangle t meets, and returns their end. */
static axm_cell_run *axm_grid_scan(const axm_locator *locator, const axm_locator_grid *grid, int t,
                                   axm_cell_run *run) {
    const axm_scanned scanned = axm_scan_triangle(locator, t);
    const double margin = axm_locator_margin(locator, t), height = 1 / grid->density[1];
    const int last_row = axm_grid_index(grid, 1, scanned.high[1] + margin);
    for (int row = axm_grid_index(grid, 1, scanned.low[1] - margin); row <= last_row; row++) {
        const double bottom = grid->origin[1] + row * height;
        double span[2];
        axm_scan_span(&scanned, bottom - margin, bottom + height + margin, span);
        run->triangle = t;
        run->first = row * grid->cells[0] + axm_grid_index(grid, 0, span[0] - margin);
        run->last = row * grid->cells[0] + axm_grid_index(grid, 0, span[1] + margin);
        run++;
    }
    return run;
}

/* About `cells` square cells, but wider ones where triangles are so long that their lists would
 * outgrow the mesh. Returns a bound on the number of runs. */
static size_t axm_grid_shape(const axm_locator *locator, const axm_bounds *box,
                             const int *triangles, int count, double cells,
                             axm_locator_grid *grid) {
    const double size[2] = {box->high[0] - box->low[0], box->high[1] - box->low[1]};
    double covered[2] = {0, 0};
    for (int i = 0; i < count; i++) {
        const axm_bounds bounds = axm_locator_bounds(locator, triangles[i]);
        for (int k = 0; k < 2; k++)
            covered[k] += axm_min(bounds.high[k] - bounds.low[k], size[k]);
    }
    for (int k = 0; k < 2; k++) {
        const double square = axm_min(sqrt(cells * size[k] / size[1 - k]), cells / 4);
        grid->cells[k] = (int)axm_max(axm_min(square, 4.0 * count * size[k] / covered[k]), 4);
        grid->origin[k] = box->low[k];
        grid->density[k] = grid->cells[k] / size[k];
    }
    /* A height of x rows meets fewer than x + 2 of them. */
    return (size_t)(covered[1] * grid->density[1] + 2.01 * count) + 1;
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
    if (count < AXM_CROWD || axm_max(grid->density[0], grid->density[1]) * locator->rounding > 0.1)
        return 0;
    const double size = 1 / axm_min(grid->density[0], grid->density[1]);
    int tiny = 0;
    for (int i = 0; i < count && tiny < AXM_CROWD; i++) {
        const axm_bounds bounds = axm_locator_bounds(locator, triangles[i]);
        tiny += axm_bounds_extent(&bounds) < 2 * size;
    }
    return tiny == AXM_CROWD;
}

/* Copies a cell's list, the likeliest triangle first: the one that holds the cell's centre. */
static void axm_grid_keep_list(const axm_locator *locator, const axm_locator_grid *grid, int c,
                               const int *triangles, int count) {
    int *kept = grid->entry + grid->first[c];
    for (int i = 0; i < count; i++)
        kept[i] = triangles[i];
    if (count < 2)
        return;
    const axm_bounds cell = axm_grid_cell(grid, c);
    const double r = (cell.low[0] + cell.high[0]) / 2, z = (cell.low[1] + cell.high[1]) / 2;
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
                                   const int *triangles, int count, size_t most_runs,
                                   axm_locator_grid *lists) {
    const int cells = lists->cells[0] * lists->cells[1];
    int *first = AXM_SCRATCH(arena, int, cells + 1);
    axm_cell_run *runs = AXM_SCRATCH_RAW(arena, axm_cell_run, most_runs), *end = runs;
    if (!first || !runs)
        return AXISCM_NO_MEMORY;
    for (int i = 0; i < count; i++)
        end = axm_grid_scan(locator, lists, triangles[i], end);
    size_t total = 0;
    for (const axm_cell_run *run = runs; run < end; run++) {
        first[run->first]++;
        first[run->last + 1]--;
        total = axm_plus(total, (size_t)(run->last + 1 - run->first));
    }
    lists->first = first;
    lists->entry = AXM_SCRATCH_RAW(arena, int, total <= INT_MAX ? total : SIZE_MAX);
    if (!lists->entry)
        return AXISCM_NO_MEMORY;
    /* One sum turns the steps into lengths, and a second into the lists' ends. */
    for (int c = 0, length = 0, sum = 0; c <= cells; c++) {
        length += first[c];
        first[c] = sum += length;
    }
    for (const axm_cell_run *run = runs; run < end; run++) {
        for (int c = run->first; c <= run->last; c++)
            lists->entry[--first[c]] = run->triangle;
    }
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
    /* Most points stop at the top. Below it, most cells lie in the few largest triangles. */
    const double cells = depth == 0 ? axm_min(4.0 * count, 1e9) : count / 2.0;
    const size_t most_runs = axm_grid_shape(locator, box, triangles, count, cells, grid);
    axm_locator_grid lists = *grid;
    AXM_TRY(axm_grid_sort(arena, locator, triangles, count, most_runs, &lists));
    AXM_TRY(axm_grid_allocate(arena, locator, &lists, depth < AXM_DEEPEST_GRID, grid));
    for (int c = 0, nested = 0; c < grid->cells[0] * grid->cells[1]; c++) {
        const int *list = lists.entry + lists.first[c];
        const int length = lists.first[c + 1] - lists.first[c];
        if (grid->first[c + 1] - grid->first[c] == length) {
            axm_grid_keep_list(locator, grid, c, list, length);
        } else {
            const axm_bounds cell = axm_grid_cell(grid, c);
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
    made->root = mesh->root;
    made->chart = mesh->chart;
    made->slack = geometry->slack;
    made->bounds = geometry->bounds;
    made->rounding = 8 * DBL_EPSILON * (made->bounds.high[0] + 3 * geometry->extent);
    made->bounds = axm_bounds_widen(made->bounds, geometry->slack);
    for (int t = 0; t < mesh->triangle_count; t++)
        all[t] = t;
    AXM_TRY(axm_grid_build(arena, made, &made->bounds, all, mesh->triangle_count, 0, &made->top));
    axm_release(arena, mark);
    *locator = made;
    return AXISCM_OK;
}

/* ---- Searching. A root of -1 stands for any. */

static int axm_locate_nearest(const axm_locator *locator, const int *entry, const int *end,
                              int root, double r, double z) {
    const double p[2] = {r, z};
    double least = locator->slack;
    int nearest = -1;
    for (; entry < end; entry++) {
        for (int i = 0; i < 3 && (root < 0 || locator->root[*entry] == root); i++) {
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

static inline int axm_search_grid(const axm_locator *locator, int root, double r, double z) {
    for (const axm_locator_grid *grid = &locator->top;;) {
        const int c = axm_grid_index(grid, 1, z) * grid->cells[0] + axm_grid_index(grid, 0, r);
        const int *list = grid->entry + grid->first[c], *end = grid->entry + grid->first[c + 1];
        if (list < end && *list < 0) {
            grid = &grid->inner[-1 - *list];
            continue;
        }
        for (const int *t = list; t < end; t++) {
            if (axm_locator_holds(locator, *t, r, z) && (root < 0 || locator->root[*t] == root))
                return *t;
        }
        return axm_locate_nearest(locator, list, end, root, r, z);
    }
}

int axm_locate_within(const axm_locator *locator, int root, const double flat[2]) {
    return axm_search_grid(locator, root, flat[0], flat[1]);
}

/* Tries every coarse triangle whose true shape may hold the point. */
static int axm_search_chart(const axm_locator *locator, double rz[2]) {
    const axm_chart *chart = locator->chart;
    const axm_box box = axm_box_around(rz, 0);
    double least = locator->slack, nearest[2] = {rz[0], rz[1]};
    int found = -1;
    for (int at = 0, root; least > 0 && (root = axm_next_box(&chart->boxes, &box, &at)) >= 0;) {
        double flat[2] = {rz[0], rz[1]};
        const double miss = chart->bends[root] ? axm_unbend(chart->bends[root], rz, flat) : least;
        const int t = miss <= least ? axm_locate_within(locator, root, flat) : -1;
        if (t < 0)
            continue;
        found = t;
        least = !chart->bends[root] && axm_locator_holds(locator, t, rz[0], rz[1]) ? 0 : miss;
        axm_copy(nearest, flat, 2);
    }
    axm_copy(rz, nearest, 2);
    return found;
}

/* Taken as flat, most points lie in the coarse triangle that truly holds them. */
int axm_locate_flat(const axm_locator *locator, double rz[2]) {
    const axm_bounds *bounds = &locator->bounds;
    if (!(rz[0] >= bounds->low[0] && rz[0] <= bounds->high[0] && rz[1] >= bounds->low[1] &&
          rz[1] <= bounds->high[1]))
        return -1;
    const int t = axm_search_grid(locator, -1, rz[0], rz[1]);
    if (!locator->chart)
        return t;
    const axm_bend *bend = t >= 0 ? locator->chart->bends[locator->root[t]] : NULL;
    double flat[2];
    if (t >= 0 && !bend)
        return t;
    if (!bend || axm_unbend(bend, rz, flat) > 0)
        return axm_search_chart(locator, rz);
    axm_copy(rz, flat, 2);
    return axm_locator_holds(locator, t, rz[0], rz[1])
               ? t
               : axm_locate_within(locator, locator->root[t], rz);
}

int axm_locate(const axm_locator *locator, double r, double z) {
    double rz[2] = {r, z};
    return axm_locate_flat(locator, rz);
}
