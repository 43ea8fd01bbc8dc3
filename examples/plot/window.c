/* Which part of a plane the picture shows, and where that is on the canvas. */
#include "plane.h"

#include <math.h>

enum { ARC_SAMPLES = 64 };

/* Of a device in open space, as a part of its larger half width. */
static const double field_margin = 0.4, sketch_margin = 0.15;

typedef struct extent {
    double low[2], high[2]; /* of r and z */
    double cut;             /* the largest radius at the height of a plane across the axis */
} extent;

static void take_point(extent *e, double r, double z) {
    e->low[0] = fmin(e->low[0], r);
    e->high[0] = fmax(e->high[0], r);
    e->low[1] = fmin(e->low[1], z);
    e->high[1] = fmax(e->high[1], z);
}

static void take_curve(extent *e, axiscm_curve curve, double height) {
    const int count = curve.turn == 0 ? 1 : ARC_SAMPLES;
    for (int i = 0; i < count; i++) {
        const axiscm_segment piece = curve_piece(&curve, i, count);
        take_point(e, piece.r0, piece.z0);
        take_point(e, piece.r1, piece.z1);
        e->cut = fmax(e->cut, crossing_radius(piece, height));
    }
}

/* A region may reach far beyond the walls, and then counts only in open space. A sketch also shows
 * whatever strays outside, since that may be its fault. */
static extent extent_of_scene(const plane *p) {
    const scene *d = &p->scene;
    const plot_panel *panel = p->panel;
    extent e = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}, 0};
    for (int i = 0; i < d->side_count; i++)
        take_curve(&e, curve_of(&d->sides[i]), panel->z);
    for (const part *at = d->parts; at < d->parts + d->part_count; at++)
        for (int j = 0; j < at->shape.count; j++)
            if (d->space != AXISCM_ENCLOSED || part_is_blamed(p, at))
                take_curve(&e, at->shape.curves[j], panel->z);
    double place[2];
    if (refused_place(p, place))
        take_point(&e, fabs(place[0]), place[1]);
    return e;
}

/* Without the problem, only the report's ball tells how far the regions reach. */
static extent extent_in_open_space(const plane *p, extent e) {
    const axiscm_report *report = p->report;
    const double floor = p->scene.floor;
    if (report && (!p->panel->problem || p->panel->problem->particles.count || !(e.high[0] > 0))) {
        take_point(&e, report->radius, report->centre - report->radius);
        take_point(&e, 0, report->centre + report->radius);
    } else if (!(e.high[0] > 0)) {
        take_point(&e, 1, isnan(floor) ? 0 : floor);
    }
    e.low[1] = isnan(floor) ? e.low[1] : floor;
    const double half = fmax(e.high[0], (e.high[1] - e.low[1]) / 2);
    const double margin = half * (report ? field_margin : sketch_margin);
    e.low[0] = 0;
    e.cut = e.high[0] = fmax(e.high[0] + margin, report ? 1.1 * half : 0);
    /* The field of a flat device reaches about as far up as sideways. */
    const double room = fmax(margin, report ? 0.9 * half - (e.high[1] - e.low[1]) / 2 : 0);
    e.high[1] += room;
    e.low[1] -= isnan(floor) ? room : half / 16;
    return e;
}

static void choose_window(plane *p) {
    const axiscm_segment asked = p->panel->window;
    const int is_asked = asked.r1 > asked.r0;
    extent e = extent_of_scene(p);
    if (is_asked)
        e = (extent){{asked.r0, asked.z0}, {asked.r1, asked.z1}, asked.r1};
    else if (p->scene.space != AXISCM_ENCLOSED)
        e = extent_in_open_space(p, e);
    p->is_cut_out = is_asked || p->scene.space != AXISCM_ENCLOSED;
    if (p->panel->across) {
        p->low[0] = p->low[1] = -e.cut;
        p->high[0] = p->high[1] = e.cut;
        return;
    }
    p->folded = !p->panel->scalar && !(is_asked && asked.r0 > 0);
    if (p->folded && e.low[0] > 0.75 * e.high[0])
        p->gap = e.low[0] - (e.high[0] - e.low[0]) / 4;
    p->high[0] = e.high[0] - p->gap;
    p->low[0] = p->folded ? -p->high[0] : e.low[0];
    p->low[1] = e.low[1];
    p->high[1] = e.high[1];
}

/* To scale, unless that would leave a sliver. What stands on a plane stays upright. */
static void fit(plane *p, int width, int height) {
    const double s = p->high[0] - p->low[0], t = p->high[1] - p->low[1];
    p->sideways = t > (isnan(p->scene.floor) ? 1.5 : 3) * s;
    const double across = p->sideways ? t : s, up = p->sideways ? s : t;
    const double scale = fmin(width / across, height / up);
    p->stretched = scale * up < width / 7.0;
    p->width = (int)lround(scale * across);
    p->height = p->stretched ? width / 4 : (int)lround(scale * up);
}

const char *plane_place(plane *p, int width, int height) {
    choose_window(p);
    const double s = p->high[0] - p->low[0], t = p->high[1] - p->low[1];
    if (!(s > 0 && t > 0 && isfinite(s + t)))
        return p->panel->across ? "the plane misses the body" : "the outline encloses nothing";
    fit(p, width, height);
    return NULL;
}

pixel plane_pixel(const plane *p, double s, double t) {
    const double a = (s - p->low[0]) / (p->high[0] - p->low[0]);
    const double b = (t - p->low[1]) / (p->high[1] - p->low[1]);
    return (pixel){p->area.left - 0.5 + (p->sideways ? b : a) * p->width,
                   p->area.bottom - 0.5 - (p->sideways ? a : b) * p->height};
}

spot plane_spot(const plane *p, double i, double j) {
    const double right = (i + 0.5) / p->width, up = 1 - (j + 0.5) / p->height;
    const double s = p->low[0] + (p->sideways ? up : right) * (p->high[0] - p->low[0]);
    const double t = p->low[1] + (p->sideways ? right : up) * (p->high[1] - p->low[1]);
    if (p->panel->across) {
        const double r = hypot(s, t);
        return (spot){r, {s, t, p->panel->z}, {r > 0 ? s / r : 1, r > 0 ? t / r : 0}};
    }
    const double r = fabs(s) + p->gap, sign = s < 0 ? -1 : 1;
    const double c = sign * p->heading[0], d = sign * p->heading[1];
    return (spot){r, {r * c, r * d, t}, {c, d}};
}
