/* Closes in on a flaw by second differences. Halving a path divides that of a smooth source by
 * four, leaves that of a jump as it is, and makes that of a pole grow. */
#include "flaws.h"

enum { AXM_FLAW_HALVINGS = 26 };

#define AXM_FLAW_MARGIN 1e-9 /* of a path, by which it stops short of the vertex */
#define AXM_FLAW_GROWTH 8    /* over the second half of the halvings, from which it is a pole */

typedef struct axm_flaw_path {
    axm_sampler *sampler;
    int first, last; /* the components that are looked at */
    const axm_mesh *mesh;
    int triangle;
    double from[2], to[2]; /* flat */
} axm_flaw_path;

/* One number that depends on all of the spectra, and is about as large as the source. */
static double axm_path_value(const axm_flaw_path *path, double t) {
    const int count = path->sampler->angles.count;
    double rz[2], sum = 0;
    axm_point_along(path->from, path->to, t, rz);
    axm_true_point(path->mesh, path->triangle, rz, rz, NULL);
    axm_sample(path->sampler, 1, rz, NULL);
    for (int i = path->first; i < path->last; i++)
        for (int c = 0; c < count - 1; c++)
            sum += axm_spectrum(path->sampler, i, 0)[c] * (1 - 0.13 * ((i + 3 * c) % 5));
    return sum / AXM_SQRT_PI;
}

static double axm_second_difference(const double v[3]) {
    return fabs(v[0] - 2 * v[1] + v[2]);
}

static void axm_search_path(const axm_flaw_path *path, double least, axm_flaw *flaw) {
    double start = 0, length = 1 - AXM_FLAW_MARGIN, v[5], halfway = 0, size = 0;
    for (int i = 0; i < 5; i += 2)
        v[i] = axm_path_value(path, length * i / 4);
    for (int halving = 0; halving < AXM_FLAW_HALVINGS; halving++) {
        int best = 0;
        v[1] = axm_path_value(path, start + length / 4);
        v[3] = axm_path_value(path, start + 3 * length / 4);
        for (int i = 1; i < 3; i++)
            best = axm_second_difference(v + i) > axm_second_difference(v + best) ? i : best;
        size = axm_second_difference(v + best);
        if (size <= least)
            return;
        const double kept[3] = {v[best], v[best + 1], v[best + 2]};
        for (int i = 0; i < 3; i++)
            v[axm_at(i, 2)] = kept[i];
        start += best * length / 4;
        length /= 2;
        /* At the very end a pole would outweigh the rest from the start, so the middle is watched.
         */
        halfway = halving == AXM_FLAW_HALVINGS / 2 ? axm_min(size, fabs(v[0] - v[2]) + fabs(v[2]))
                                                   : halfway;
    }
    const int is_pole = size > AXM_FLAW_GROWTH * halfway && fabs(v[2]) > AXM_FLAW_GROWTH * halfway;
    if (flaw->kind == AXM_UNBOUNDED || (!is_pole && size <= flaw->height))
        return;
    flaw->kind = is_pole ? AXM_UNBOUNDED : AXM_JUMP;
    flaw->is_curl = path->first > 0;
    flaw->height = size;
    axm_point_along(path->from, path->to, start + length / 2, flaw->rz);
    if (start + length > 1 - 2 * AXM_FLAW_MARGIN)
        axm_copy(flaw->rz, path->to, 2);
    axm_true_point(path->mesh, path->triangle, flaw->rz, flaw->rz, NULL);
}

axm_flaw axm_find_flaw(axm_sampler *sampler, const axm_mesh *mesh, int triangle, double least) {
    axm_flaw flaw = {AXM_NO_FLAW, 0, -1, {0, 0}, 0};
    axm_sampler_enter_triangle(sampler, mesh, triangle);
    flaw.region = sampler->region_count > 0 ? sampler->regions[sampler->region_count - 1] : -1;
    for (int i = 0; i < 6; i++) {
        axm_flaw_path path = {
            sampler, i < 3 ? sampler->first : 1, i < 3 ? 1 : sampler->last, mesh, triangle, {0, 0},
            {0, 0}};
        axm_flat_centroid(mesh, triangle, path.from);
        axm_copy(path.to, axm_rz_at(mesh->rz, mesh->vertex[3 * triangle + i % 3]), 2);
        if (path.first < path.last)
            axm_search_path(&path, least, &flaw);
    }
    return flaw;
}
