/* A square grid over the meridian, and the distances to its marked nodes. */
#include "sources.h"

void axm_grid_lay(const axm_geometry *geometry, double spacing, int most_nodes, axm_grid *grid) {
    const double *low = geometry->bounds.low, *high = geometry->bounds.high;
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
            /* The neighbours visited already: three in the last row, and one in this. */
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
