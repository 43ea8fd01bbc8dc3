/* Finds features only a few nodes wide in values on a grid, row by row and column by column. */
#include "sources.h"

/* Nodes in a row or a column. */
typedef struct axm_run_of_nodes {
    const double *values;
    int count, step;
} axm_run_of_nodes;

/* Centred at node i, which is at least 3 from either end. */
static double axm_sixth_difference(axm_run_of_nodes run, int i) {
    AXM_ASSERT(i >= 3 && i < run.count - 3);
    const ptrdiff_t s = run.step;
    const double *v = run.values + i * s;
    return v[-3 * s] + v[3 * s] - 6 * (v[-2 * s] + v[2 * s]) + 15 * (v[-s] + v[s]) - 20 * v[0];
}

/* The sixth difference removes a smooth background. Where it peaks, its own second difference tells
 * the feature's width. */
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
    return fabs(eighth) > (i == centre ? AXM_SPIKE_RATIO : AXM_END_SPIKE_RATIO) * height;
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
