/* A square grid over the meridian: spikes in values on it, and distances to marked nodes. */
#include "sources.h"

void axm_grid_lay(const axm_geometry *geometry, double spacing, int most_nodes, axm_grid *grid) {
    double low[2] = {HUGE_VAL, HUGE_VAL}, high[2] = {-HUGE_VAL, -HUGE_VAL};
    for (int i = 0; i < 2 * geometry->vertex_count; i++) {
        low[i % 2] = axm_min(low[i % 2], geometry->rz[i]);
        high[i % 2] = axm_max(high[i % 2], geometry->rz[i]);
    }
    spacing = axm_max(spacing, sqrt((high[0] - low[0]) * (high[1] - low[1]) / most_nodes));
    grid->spacing = axm_max(spacing, geometry->extent / most_nodes);
    grid->distance = NULL;
    for (int i = 0; i < 2; i++) {
        grid->size[i] = (int)((high[i] - low[i]) / grid->spacing) + 1;
        grid->origin[i] = (low[i] + high[i] - (grid->size[i] - 1) * grid->spacing) / 2;
    }
}

int axm_grid_node(const axm_grid *grid, double r, double z) {
    const double i = (r - grid->origin[0]) / grid->spacing + 0.5;
    const double j = (z - grid->origin[1]) / grid->spacing + 0.5;
    return (int)axm_min(axm_max(j, 0), grid->size[1] - 1) * grid->size[0] +
           (int)axm_min(axm_max(i, 0), grid->size[0] - 1);
}

/* Two sweeps give the length of the shortest path by straight and diagonal steps, which is at most
 * 8 % more than the distance. */
void axm_grid_spread(axm_grid *grid) {
    const int width = grid->size[0], height = grid->size[1], count = width * height;
    double *d = grid->distance;
    for (int node = 0; node < count; node++)
        d[node] = d[node] != 0 ? 0 : HUGE_VAL;
    for (int sense = 1; sense >= -1; sense -= 2) {
        for (int visit = 0; visit < count; visit++) {
            const int node = sense > 0 ? visit : count - 1 - visit;
            for (int behind = 0; behind < 4; behind++) {
                const int di = behind < 3 ? behind - 1 : -sense, dj = behind < 3 ? -sense : 0;
                const int i = node % width + di, j = node / width + dj;
                const double step = di && dj ? 2 * AXM_SQRT_HALF * grid->spacing : grid->spacing;
                if (i >= 0 && i < width && j >= 0 && j < height)
                    d[node] = axm_min(d[node], d[j * width + i] + step);
            }
        }
    }
}

/* Nodes in a row or a column. */
typedef struct axm_run_of_nodes {
    const double *values;
    int count, step;
} axm_run_of_nodes;

/* Centred at node i, which is at least 3 from either end. */
static double axm_sixth_difference(axm_run_of_nodes run, int i) {
    const ptrdiff_t s = run.step;
    const double *v = run.values + i * s;
    return v[-3 * s] + v[3 * s] - 6 * (v[-2 * s] + v[2 * s]) + 15 * (v[-s] + v[s]) - 20 * v[0];
}

/* The sixth difference removes a smooth background. Where it peaks, its own second difference tells
 * the feature's width: relative to it, that is 3.5 for a single node (1 at the run's end), 1.5 for
 * a Gaussian three nodes wide, and less for anything smoother. */
static int axm_is_spike(axm_run_of_nodes run, int i, double noise) {
    const int last = run.count - 4, centre = axm_imin(axm_imax(i, 4), last - 1);
    const double height = fabs(axm_sixth_difference(run, i));
    if (height <= noise)
        return 0;
    for (int j = axm_imax(i - 4, 3); j <= axm_imin(i + 4, last); j++)
        if (fabs(axm_sixth_difference(run, j)) > height)
            return 0;
    const double eighth = axm_sixth_difference(run, centre - 1) +
                          axm_sixth_difference(run, centre + 1) -
                          2 * axm_sixth_difference(run, centre);
    return fabs(eighth) > (i == centre ? 1.5 : 0.8) * height;
}

static int axm_mark_spikes(axm_run_of_nodes run, double noise, double *marks) {
    int found = 0;
    for (int i = 3; run.count >= 9 && i < run.count - 3; i++) {
        if (!axm_is_spike(run, i, noise))
            continue;
        /* Next to an end, the spike may be at any node beyond. */
        for (int j = i == 3 ? 0 : i; j <= (i == run.count - 4 ? run.count - 1 : i); j++)
            marks[axm_at(j, run.step)] = 1;
        found++;
    }
    return found;
}

int axm_grid_find_spikes(const axm_grid *grid, const double *values, const int *zones, double noise,
                         double *marks) {
    int found = 0;
    for (int axis = 0; axis < 2; axis++) {
        const int step = axis == 0 ? 1 : grid->size[0], next_line = axis == 0 ? grid->size[0] : 1;
        for (int line = 0; line < grid->size[1 - axis]; line++) {
            for (int from = 0, to = 0; from < grid->size[axis]; from = to) {
                const int first = line * next_line + from * step;
                while (to < grid->size[axis] && zones[line * next_line + to * step] == zones[first])
                    to++;
                const axm_run_of_nodes run = {values + first, to - from, step};
                if (zones[first] != 0)
                    found += axm_mark_spikes(run, noise, marks + first);
            }
        }
    }
    return found;
}
