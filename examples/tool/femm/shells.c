/* Thin concentric shells whose materials make them act like the space outside them. No mark tells
 * them from parts of the device, so they are taken for open space only if they do act like it. */
#include "device.h"
#include "sphere.h"

#include <math.h>

enum { MOST_SHELLS = 16 };

typedef struct shell {
    int face;
    sphere outer, inner;
    int inner_side; /* one of those that have the shell on their left */
    double constant;
} shell;

/* `electrode` is what all of its outer arcs must have. */
static bool measure_shell(const device *dev, int f, const property *electrode, shell *found) {
    const drawing *const d = dev->drawing;
    fault ignored = {0};
    *found = (shell){.face = f};
    if (!dev->has_field[f] || is_driven(label_at(dev, f)) || holds_a_point(dev, f) ||
        !material_constant(dev->model, label_at(dev, f)->material, &found->constant, &ignored))
        return false;
    for (int s = 0; s < 2 * d->edge_count; s++) {
        const bool is_outer = side_curve(d, s).degrees > 0;
        if (d->sides[s].face != f)
            continue;
        if (dev->walls[s / 2].electrode != (is_outer ? electrode : NULL))
            return false;
        if (side_is_on_axis(d, s))
            continue;
        if (is_outer ? !sphere_add(&found->outer, d, s)
                     : !sphere_add(&found->inner, d, s ^ 1) || !field_is_left_of(dev, s ^ 1))
            return false;
        found->inner_side = is_outer ? found->inner_side : s;
    }
    return sphere_is_whole(&found->outer) && sphere_is_whole(&found->inner) &&
           nearly(found->outer.centre, found->inner.centre, found->outer.radius);
}

/* In a shell, a multipole's V or rA is a r^p + b r^-q. Both that and w = -k r d/dr of it are
 * continuous, where k is the permittivity or 1 over the permeability. In open space, w is q times
 * the potential. */
static bool passes_multipole(const device *dev, const shell *shells, int count, bool is_grounded,
                             int order) {
    const bool magnetic = dev->model->magnetic;
    const double p = order + 2 * magnetic, q = order + 1;
    double u = !is_grounded, w = is_grounded;
    for (const shell *s = shells; s < shells + count; s++) {
        const double k = magnetic ? 1 / s->constant : s->constant;
        const double b = (w / k + p * u) / (p + q), a = u - b;
        const double t = s->inner.radius / s->outer.radius;
        u = a * pow(t, p) + b * pow(t, -q);
        w = k * (q * b * pow(t, -q) - p * a * pow(t, p));
    }
    return nearly(w / u, q, q);
}

/* One shell can match only one multipole. */
static bool imitates_open_space(const device *dev, const shell *shells, int count,
                                bool is_grounded) {
    return shells[0].outer.radius < 2 * shells[count - 1].inner.radius &&
           passes_multipole(dev, shells, count, is_grounded, 0) &&
           (count == 1 || passes_multipole(dev, shells, count, is_grounded, 1));
}

static bool drop_shells(device *dev, const shell *shells, int count) {
    const drawing *const d = dev->drawing;
    const shell *const last = &shells[count - 1];
    for (int i = 0; i < count; i++)
        dev->has_field[shells[i].face] = false;
    for (int s = 0; s < 2 * d->edge_count; s++)
        if (d->sides[s].face == last->face && field_is_left_of(dev, s ^ 1))
            dev->walls[s / 2].condition = OPEN_SPACE;
    return add_remark(dev, d->edges[last->inner_side / 2].line,
                      "recognised as open space: the %d shell%s outside the sphere of radius %g %s",
                      count, count > 1 ? "s" : "", last->inner.radius, dev->model->unit);
}

/* Returns how many shells, from this side of the rim inward, imitate open space; or 0. */
static int count_shells(const device *dev, int s, shell *shells) {
    const property *const electrode = dev->walls[s / 2].electrode;
    if (electrode && !same_potential(electrode, &dev->ground))
        return 0;
    for (int i = 0, f = dev->drawing->sides[s].face; i < MOST_SHELLS; i++) {
        if (!measure_shell(dev, f, i ? NULL : electrode, &shells[i]))
            return 0;
        if (imitates_open_space(dev, shells, i + 1, electrode != NULL))
            return i + 1;
        f = face_beyond(dev->drawing, shells[i].inner_side);
    }
    return 0;
}

/* FEMM names the innermost shell's material u1 or e1. */
static bool remark_on_kept_shells(device *dev) {
    for (int f = 0; f < dev->drawing->face_count; f++)
        if (dev->has_field[f] &&
            span_is(label_at(dev, f)->material->name, dev->model->magnetic ? "u1" : "e1"))
            return add_remark(dev, label_at(dev, f)->line,
                              "the shells of the open boundary are solved as drawn, since they are "
                              "not whole spheres that act like empty space%s",
                              dev->model->magnetic ? "" : " with 0 V at infinity");
    return true;
}

bool find_shells(device *dev, bool *found) {
    const drawing *const d = dev->drawing;
    shell shells[MOST_SHELLS];
    int count = 0;
    for (int s = 0; s < 2 * d->edge_count && !count; s++)
        if (face_beyond(d, s) == OUTSIDE && side_curve(d, s).degrees > 0 &&
            d->nodes[side_start(d, s)].r == 0)
            count = count_shells(dev, s, shells);
    *found = count > 0;
    return count ? drop_shells(dev, shells, count) : remark_on_kept_shells(dev);
}
