/* Which edges of the coarse mesh are curved, whether their triangles bear it, and the chart. */
#include "scaffold.h"

/* The map may shrink or swell a triangle by this factor in places. */
#define AXM_MOST_DISTORTION 3.0

/* The turn that a free dart needs to stay beside a strut, in a thin triangle on its left. Returns
 * whether there is such a strut. */
static int axm_turn_beside(const axm_scaffold *scaffold, int h, double *turn) {
    const axm_draft *d = &scaffold->draft;
    for (int i = 0; i < 2; i++) {
        const int beside = i ? axm_dart_next(h) : axm_dart_previous(h),
                  third = i ? axm_dart_previous(h) : axm_dart_next(h);
        if (d->dart[beside].follows != AXM_FREE_EDGE &&
            AXM_THIN * AXM_THIN * axm_dart_length2(d, third) < axm_dart_length2(d, h)) {
            *turn = -axm_dart_curve(scaffold, beside).turn;
            return 1;
        }
    }
    return 0;
}

/* The diagonal of a thin curved layer bends with the layer's two faces. */
static double axm_turn_of_edge(const axm_scaffold *scaffold, int h) {
    if (scaffold->draft.dart[h].follows != AXM_FREE_EDGE)
        return axm_dart_curve(scaffold, h).turn;
    double own = 0, other = 0;
    const int count = axm_turn_beside(scaffold, h, &own) +
                      axm_turn_beside(scaffold, scaffold->draft.dart[h].twin, &other);
    return count > 0 ? (own - other) / count : 0;
}

/* Both darts of an edge take their turn from the same one, so that they agree to the bit. */
static void axm_bend_triangle(const axm_scaffold *scaffold, int t, double turn[3], axm_bend *bend) {
    const axm_draft *d = &scaffold->draft;
    const double *corners[3];
    for (int i = 0; i < 3; i++) {
        const int h = 3 * t + i, twin = d->dart[h].twin;
        corners[i] = axm_dart_tail(d, h);
        turn[i] = twin < h ? axm_turn_of_edge(scaffold, h) : -axm_turn_of_edge(scaffold, twin);
    }
    axm_bend_make(corners, turn, bend);
}

/* The most by which the map changes areas, at the corners and the middles of the edges; infinite if
 * it folds. Between two struts a corner has the angle that they give it, which is 0 at a cusp. */
static double axm_distortion(const axm_scaffold *scaffold, int t) {
    const axm_dart *darts = scaffold->draft.dart + axm_at(t, 3);
    double turn[3], worst = 1;
    axm_bend bend;
    axm_bend_triangle(scaffold, t, turn, &bend);
    for (int i = 0; i < 6 && bend.bow_count > 0; i++) {
        const int corner = i % 3;
        const double *a = bend.corner[corner], *b = bend.corner[(i + 1) % 3],
                     share = i < 3 ? 0 : 0.5;
        const double d[2] = {share * (b[0] - a[0]), share * (b[1] - a[1])};
        if (i < 3 && darts[i].follows != AXM_FREE_EDGE &&
            darts[(i + 2) % 3].follows != AXM_FREE_EDGE)
            continue;
        double shift[2], stretch[2][2];
        axm_bend_shift(&bend, corner, d, shift, stretch);
        const double ratio = axm_cross(stretch[0], stretch[1]);
        worst = ratio > 0 ? axm_max(worst, axm_max(ratio, 1 / ratio)) : HUGE_VAL;
    }
    return worst;
}

int axm_overbent_dart(const axm_scaffold *scaffold, int t) {
    const axm_draft *d = &scaffold->draft;
    if (!scaffold->has_arcs || axm_distortion(scaffold, t) <= AXM_MOST_DISTORTION)
        return -1;
    double largest = 0;
    int worst = -1;
    for (int i = 0; i < 9; i++) {
        const int own = 3 * t + i / 3, twin = d->dart[own].twin;
        const int h = d->dart[own].follows != AXM_FREE_EDGE ? own : twin - twin % 3 + i % 3;
        if (d->dart[h].follows == AXM_FREE_EDGE ||
            (h != own && axm_turn_of_edge(scaffold, own) == 0))
            continue;
        const axm_curve curve = axm_dart_curve(scaffold, h);
        worst = axm_sagitta(&curve) > largest ? h : worst;
        largest = axm_max(largest, axm_sagitta(&curve));
    }
    return worst;
}

static axiscm_status axm_chart_triangle(const axm_scaffold *scaffold, int t, axm_chart *chart,
                                        axm_box *box) {
    const axm_draft *d = &scaffold->draft;
    double turn[3];
    axm_bend bend;
    axm_bend_triangle(scaffold, t, turn, &bend);
    axm_bounds bounds = axm_bounds_of(bend.corner[0], 1);
    for (int i = 0; i < 3; i++) {
        const axm_curve edge = axm_curve_between(bend.corner[i], bend.corner[(i + 1) % 3], turn[i]);
        bounds = axm_bounds_union(bounds, axm_curve_bounds(&edge));
        chart->turn[3 * t + (i + 2) % 3] = turn[i];
    }
    *box = axm_upright_box(axm_bounds_widen(bounds, scaffold->geometry->slack));
    if (bend.bow_count == 0)
        return AXISCM_OK;
    if (axm_distortion(scaffold, t) == HUGE_VAL)
        return axm_refuse_too_close(scaffold, bend.corner[0]);
    axm_bend *kept = AXM_KEEP_RAW(d->arena, axm_bend, 1);
    if (!kept)
        return AXISCM_NO_MEMORY;
    *kept = bend;
    chart->bends[t] = kept;
    return AXISCM_OK;
}

axiscm_status axm_chart_make(const axm_scaffold *scaffold, const axm_chart **made) {
    axiscm_arena *arena = scaffold->draft.arena;
    const int count = scaffold->draft.triangle_count;
    axm_chart *chart = AXM_KEEP(arena, axm_chart, 1);
    axm_box *boxes = AXM_SCRATCH_RAW(arena, axm_box, count);
    if (!chart || !boxes)
        return AXISCM_NO_MEMORY;
    chart->turn = AXM_KEEP_RAW(arena, double, axm_at(count, 3));
    chart->bends = AXM_KEEP(arena, const axm_bend *, count);
    AXM_TRY(arena->internal.status);
    for (int t = 0; t < count; t++)
        AXM_TRY(axm_chart_triangle(scaffold, t, chart, &boxes[t]));
    *made = chart;
    return axm_box_tree_make(arena, AXM_KEPT, boxes, count, &chart->boxes);
}

void axm_true_point(const axm_mesh *mesh, int triangle, const double flat[2], double rz[2],
                    double stretch[2][2]) {
    const axm_bend *bend = axm_bend_of(mesh, triangle);
    double shift[2] = {0, 0};
    for (int i = 0; stretch && i < 4; i++)
        stretch[i / 2][i % 2] = i % 3 == 0;
    if (bend) {
        const int corner = axm_nearest_corner(bend, flat);
        const double d[2] = {flat[0] - bend->corner[corner][0], flat[1] - bend->corner[corner][1]};
        axm_bend_shift(bend, corner, d, shift, stretch);
    }
    rz[0] = flat[0] == 0 ? 0 : flat[0] + shift[0];
    rz[1] = flat[1] + shift[1];
}

void axm_true_step(const axm_mesh *mesh, int triangle, const double a[2], const double b[2],
                   double t, double rz[2], double step[2]) {
    double stretch[2][2];
    axm_point_along(a, b, t, rz);
    axm_true_point(mesh, triangle, rz, rz, stretch);
    for (int i = 0; i < 2; i++)
        step[i] = stretch[i][0] * (b[0] - a[0]) + stretch[i][1] * (b[1] - a[1]);
}
