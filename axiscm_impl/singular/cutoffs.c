/* The cut-off of a corner: max(0, 1 - rho / reach), interpolated linearly on the coarse mesh, where
 * `reach` is the distance to the nearest side that does not end at the corner.
 *
 * It vanishes on all those sides, so S meets every wall condition exactly. It is a polynomial on
 * each refined triangle and does not shrink with them. On a Delaunay mesh it is close to the
 * corner's hat function, so each triangle sees only a few corners. */
#include "singular.h"

typedef struct axm_flood {
    const axm_geometry *geometry;
    const axm_mesh *coarse;
    int *start;   /* a triangle at each corner */
    int *visitor; /* the last flood that reached each triangle */
    int *queue, count, floods;
} axm_flood;

static const double *axm_coarse_point(const axm_mesh *mesh, int triangle, int i) {
    return mesh->rz + axm_at(mesh->vertex[3 * triangle + i % 3], 2);
}

/* Queues the triangles within the corner's reach, which shrinks as other sides come into view. */
static void axm_flood_from(axm_flood *flood, int vertex, axm_corner *corner) {
    const axm_mesh *mesh = flood->coarse;
    flood->count = 1;
    flood->queue[0] = flood->start[vertex];
    flood->visitor[flood->queue[0]] = ++flood->floods;
    for (int head = 0; head < flood->count; head++) {
        const int t = flood->queue[head];
        for (int i = 0; i < 3; i++) {
            const int across = mesh->neighbour[3 * t + i], side = -1 - across;
            const double distance = axm_segment_distance(
                corner->rz, axm_coarse_point(mesh, t, i + 1), axm_coarse_point(mesh, t, i + 2));
            if (distance >= corner->reach)
                continue;
            if (across >= 0 && flood->visitor[across] != flood->floods) {
                flood->visitor[across] = flood->floods;
                flood->queue[flood->count++] = across;
            } else if (across < 0 && side != vertex && side != flood->geometry->previous[vertex]) {
                corner->reach = distance;
            }
        }
    }
}

static double axm_angle_between(const double a[2], const double b[2]) {
    return atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]);
}

/* The angle of a triangle's centroid, continued from a point `seen` that lies between the walls. */
static void axm_fix_branch(const axm_corner *corner, const double seen[2], axm_cutoff *cutoff) {
    const double c = cos(corner->angle / 2), s = sin(corner->angle / 2), *t = corner->along;
    const double bisector[2] = {c * t[0] - s * t[1], s * t[0] + c * t[1]};
    cutoff->angle = corner->angle / 2 + axm_angle_between(bisector, seen) +
                    axm_angle_between(seen, cutoff->toward);
}

int axm_fit_cutoff(const axm_mesh *mesh, int triangle, const axm_corner *corner,
                   const double chi[3], axm_cutoff *cutoff) {
    double d[3][2];
    int top = 0;
    for (int i = 0; i < 3; i++) {
        const double *x = axm_coarse_point(mesh, triangle, i);
        d[i][0] = x[0] - corner->rz[0];
        d[i][1] = x[1] - corner->rz[1];
        if (chi[i] > chi[top])
            top = i;
    }
    if (chi[top] == 0)
        return 0;
    const double a[3] = {d[1][0] - d[0][0], d[1][1] - d[0][1], chi[1] - chi[0]};
    const double b[3] = {d[2][0] - d[0][0], d[2][1] - d[0][1], chi[2] - chi[0]};
    const double determinant = a[0] * b[1] - a[1] * b[0];
    cutoff->slope[0] = (a[2] * b[1] - b[2] * a[1]) / determinant;
    cutoff->slope[1] = (b[2] * a[0] - a[2] * b[0]) / determinant;
    cutoff->value = chi[top] - cutoff->slope[0] * d[top][0] - cutoff->slope[1] * d[top][1];
    for (int j = 0; j < 2; j++)
        cutoff->toward[j] = d[0][j] + d[1][j] + d[2][j];
    const int touches = axm_is_at_corner(d[0]) || axm_is_at_corner(d[1]) || axm_is_at_corner(d[2]);
    axm_fix_branch(corner, touches ? cutoff->toward : d[top], cutoff);
    return 1;
}

/* Returns 0 if the cut-off vanishes on the triangle. */
static int axm_interpolate_cutoff(const axm_mesh *mesh, int triangle, const axm_corner *corner,
                                  axm_cutoff *cutoff) {
    double chi[3];
    for (int i = 0; i < 3; i++) {
        const double *x = axm_coarse_point(mesh, triangle, i);
        chi[i] = 1 - hypot(x[0] - corner->rz[0], x[1] - corner->rz[1]) / corner->reach;
        if (chi[i] < 1e-3) /* the nearest wall, to rounding; or too little to be worth carrying */
            chi[i] = 0;
    }
    return axm_fit_cutoff(mesh, triangle, corner, chi, cutoff);
}

/* Counts each triangle's cut-offs in next[], and stores them if there is room for them yet. */
static void axm_visit_cutoffs(axm_flood *flood, axm_complement *complement, int *next) {
    for (int v = 0; v < flood->geometry->vertex_count; v++) {
        if (complement->corners[v].count == 0 && complement->cutoffs)
            continue;
        /* The first flood may pass a wall before it learns the reach; the second cannot. */
        if (!complement->cutoffs)
            axm_flood_from(flood, v, &complement->corners[v]);
        axm_flood_from(flood, v, &complement->corners[v]);
        for (int i = 0; i < flood->count && complement->corners[v].count > 0; i++) {
            const int t = flood->queue[i];
            axm_cutoff cutoff;
            cutoff.corner = v;
            if (!axm_interpolate_cutoff(flood->coarse, t, &complement->corners[v], &cutoff))
                continue;
            if (complement->cutoffs)
                complement->cutoffs[next[t]] = cutoff;
            next[t]++;
        }
    }
}

axiscm_status axm_find_cutoffs(axiscm_arena *arena, const axm_geometry *geometry,
                               const axm_mesh *mesh, axm_complement *complement) {
    const axm_mark mark = axm_here(arena);
    const int count = mesh->triangle_count;
    axm_flood flood = {geometry, mesh, NULL, NULL, NULL, 0, 0};
    flood.start = AXM_SCRATCH(arena, int, mesh->vertex_count);
    flood.visitor = AXM_SCRATCH(arena, int, count);
    flood.queue = AXM_SCRATCH(arena, int, count);
    int *next = AXM_SCRATCH(arena, int, count);
    complement->first_cutoff = AXM_KEEP(arena, int, count + 1);
    if (!flood.start || !flood.visitor || !flood.queue || !next || !complement->first_cutoff)
        return AXISCM_NO_MEMORY;
    for (int i = 0; i < 3 * count; i++)
        flood.start[mesh->vertex[i]] = i / 3;

    axm_visit_cutoffs(&flood, complement, next);
    for (int t = 0; t < count; t++) {
        complement->first_cutoff[t + 1] = complement->first_cutoff[t] + next[t];
        next[t] = complement->first_cutoff[t];
    }
    complement->cutoffs = AXM_KEEP(arena, axm_cutoff, complement->first_cutoff[count]);
    if (!complement->cutoffs)
        return AXISCM_NO_MEMORY;
    axm_visit_cutoffs(&flood, complement, next);
    axm_release(arena, mark);
    return AXISCM_OK;
}
