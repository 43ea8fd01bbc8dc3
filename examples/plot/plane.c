#include "plane.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* ---- Where the plane lies */

static const char *check_panel(const plot_panel *panel, const axiscm_report *report) {
    const int potential = panel->lines == PLOT_EQUIPOTENTIALS ||
                          (panel->quantity == PLOT_POTENTIAL && !panel->scalar);
    if (!report && !(panel->scalar && panel->outline.rz && panel->outline.count >= 3))
        return "a panel needs a field, or a function and an outline";
    if (!report && (panel->mesh || panel->lines == PLOT_FIELD_LINES))
        return "a mesh or field lines need a field";
    if (potential && !(report && report->has_potential))
        return "only an electric field without curl has a potential";
    if (panel->scalar && panel->across)
        return "a function of r and z is drawn on the meridian";
    if ((unsigned)panel->quantity > PLOT_POTENTIAL || (unsigned)panel->lines > PLOT_CONTOURS)
        return "the panel's quantity or lines are unknown";
    if (!isfinite(panel->theta) || !isfinite(panel->z))
        return "the plane's theta and z must be finite";
    if (!isfinite(panel->high - panel->low) || (panel->low != 0 && panel->low == panel->high) ||
        panel->low > panel->high)
        return "the colour bar's low end must be below its high end";
    return NULL;
}

static int copy_sides(plane *p) {
    const axiscm_polygon outline = p->panel->outline;
    p->side_count = p->report ? p->report->side_count : outline.count;
    p->sides = calloc((size_t)p->side_count, sizeof *p->sides);
    for (int i = 0; p->sides && i < p->side_count; i++) {
        if (p->report) {
            p->sides[i] = p->report->sides[i];
        } else {
            const double *a = outline.rz + 2 * i, *b = outline.rz + 2 * ((i + 1) % outline.count);
            p->sides[i].segment = (axiscm_segment){a[0], a[1], b[0], b[1]};
            p->sides[i].wall = a[0] == 0 && b[0] == 0 ? AXISCM_AXIS : AXISCM_CONDUCTOR;
        }
    }
    return p->sides != NULL;
}

double crossing_radius(axiscm_segment segment, double z) {
    if (segment.z0 == segment.z1 || z < fmin(segment.z0, segment.z1) ||
        z > fmax(segment.z0, segment.z1))
        return NAN;
    return segment.r0 + (z - segment.z0) / (segment.z1 - segment.z0) * (segment.r1 - segment.r0);
}

static void find_extent(plane *p) {
    double inner = INFINITY, outer = -INFINITY, bottom = INFINITY, top = -INFINITY, cut = 0;
    for (int i = 0; i < p->side_count; i++) {
        const axiscm_segment side = p->sides[i].segment;
        inner = fmin(inner, side.r0);
        outer = fmax(outer, side.r0);
        bottom = fmin(bottom, side.z0);
        top = fmax(top, side.z0);
        cut = fmax(cut, crossing_radius(side, p->panel->z));
    }
    if (p->panel->across) {
        p->low[0] = p->low[1] = -cut;
        p->high[0] = p->high[1] = cut;
        return;
    }
    p->folded = !p->panel->scalar;
    if (p->folded && inner > 0.75 * outer)
        p->gap = inner - (outer - inner) / 4;
    p->high[0] = outer - p->gap;
    p->low[0] = p->folded ? -p->high[0] : inner;
    p->low[1] = bottom;
    p->high[1] = top;
}

/* To scale, unless that would leave a sliver. */
static void fit(plane *p, int width, int height) {
    const double s = p->high[0] - p->low[0], t = p->high[1] - p->low[1];
    p->sideways = t > 1.5 * s;
    const double across = p->sideways ? t : s, up = p->sideways ? s : t;
    const double scale = fmin(width / across, height / up);
    p->stretched = scale * up < width / 7.0;
    p->width = (int)lround(scale * across);
    p->height = p->stretched ? width / 4 : (int)lround(scale * up);
}

pixel plane_pixel(const plane *p, double s, double t) {
    const double a = (s - p->low[0]) / (p->high[0] - p->low[0]);
    const double b = (t - p->low[1]) / (p->high[1] - p->low[1]);
    return (pixel){p->area.left - 0.5 + (p->sideways ? b : a) * p->width,
                   p->area.bottom - 0.5 - (p->sideways ? a : b) * p->height};
}

/* ---- What it holds */

typedef struct spot {
    double r, x[3];
    double radial[2]; /* the unit vector along r */
} spot;

static spot spot_at(const plane *p, const double heading[2], int i, int j) {
    const double right = (i + 0.5) / p->width, up = 1 - (j + 0.5) / p->height;
    const double s = p->low[0] + (p->sideways ? up : right) * (p->high[0] - p->low[0]);
    const double t = p->low[1] + (p->sideways ? right : up) * (p->high[1] - p->low[1]);
    if (p->panel->across) {
        const double r = hypot(s, t);
        return (spot){r, {s, t, p->panel->z}, {r > 0 ? s / r : 1, r > 0 ? t / r : 0}};
    }
    const double r = fabs(s) + p->gap, sign = s < 0 ? -1 : 1;
    const double c = sign * heading[0], d = sign * heading[1];
    return (spot){r, {r * c, r * d, t}, {c, d}};
}

static int inside(const plane *p, double r, double z) {
    int odd = 0;
    for (int i = 0; i < p->side_count; i++) {
        const axiscm_segment side = p->sides[i].segment;
        odd ^= (side.z0 > z) != (side.z1 > z) && crossing_radius(side, z) > r;
    }
    return odd;
}

static double component_at(const plot_panel *panel, spot at, const double u[3]) {
    switch (panel->quantity) {
    case PLOT_MAGNITUDE:
        return hypot(hypot(u[0], u[1]), u[2]);
    case PLOT_R:
        return u[0] * at.radial[0] + u[1] * at.radial[1];
    case PLOT_THETA:
        return u[1] * at.radial[0] - u[0] * at.radial[1];
    default:
        return u[panel->quantity - PLOT_X];
    }
}

/* There is no direction where the part of u in the plane is no larger than its error. */
static pixel direction_of(const plane *p, const double heading[2], const double u[3]) {
    const int across = p->panel->across;
    const double along_s = across ? u[0] : u[0] * heading[0] + u[1] * heading[1];
    const double along_t = across ? u[1] : u[2];
    const double noise = fmin(fmax(p->report->estimate, 1e-4), 1e-2);
    if (hypot(along_s, along_t) <= noise * fmax(hypot(hypot(u[0], u[1]), u[2]), p->report->rms))
        return (pixel){NAN, NAN};
    const double a = along_s / (p->high[0] - p->low[0]), b = along_t / (p->high[1] - p->low[1]);
    const pixel d = {(p->sideways ? b : a) * p->width, -(p->sideways ? a : b) * p->height};
    const double length = hypot(d.x, d.y);
    return (pixel){d.x / length, d.y / length};
}

static void sample(plane *p, const double heading[2], int i, int j) {
    const plot_panel *panel = p->panel;
    const spot at = spot_at(p, heading, i, j);
    const int index = j * p->width + i;
    const int shows_potential = !panel->scalar && panel->quantity == PLOT_POTENTIAL;
    double u[3] = {NAN, NAN, NAN}, potential = NAN, value = NAN;
    if (p->direction || !(panel->scalar || shows_potential))
        if (axiscm_eval(panel->field, at.x, u) != AXISCM_OK)
            u[0] = u[1] = u[2] = NAN;
    if (p->potential || shows_potential)
        if (axiscm_eval_potential(panel->field, at.x, &potential) != AXISCM_OK)
            potential = NAN;
    potential *= factor_or_one(panel->volts);
    if (!panel->scalar)
        value = shows_potential ? potential
                                : component_at(panel, at, u) * factor_or_one(panel->field_factor);
    else if (inside(p, at.r, at.x[2]))
        value = panel->scalar(at.r, at.x[2], panel->user);
    p->value[index] = isfinite(value) ? value : NAN;
    if (p->potential)
        p->potential[index] = potential;
    if (p->direction)
        p->direction[index] = direction_of(p, heading, u);
}

/* Gives a value the cubic through those 1 and 3 offsets before and after it. Returns whether that
 * can be trusted: whether the cubic is nearly a straight line. */
static int bridge(double *value, int offset) {
    const double a = value[-3 * offset], b = value[-offset];
    const double c = value[offset], d = value[3 * offset];
    *value = (9 * (b + c) - (a + d)) / 16;
    return fabs(a - 2 * b + c) + fabs(b - 2 * c + d) <= 0.02 * (fabs(a) + fabs(d));
}

/* Fills a pixel from its neighbours along a row or a column, if the picture is smooth there. */
static int interpolate(plane *p, int index, int offset) {
    const int a = index - offset, b = index + offset;
    if (!bridge(p->value + index, offset) ||
        (p->potential && !bridge(p->potential + index, offset)))
        return 0;
    if (p->direction) {
        const pixel sum = {p->direction[a].x + p->direction[b].x,
                           p->direction[a].y + p->direction[b].y};
        const double length = hypot(sum.x, sum.y);
        if (isnan(length) || length < 1.999)
            return 0;
        p->direction[index] = (pixel){sum.x / length, sum.y / length};
    }
    return 1;
}

/* Samples every fourth pixel each way, and those between only where the picture changes fast. */
static void sample_all(plane *p) {
    enum { COARSE = 4 };
    const double heading[2] = {cos(p->panel->theta), sin(p->panel->theta)};
    for (int j = 0; j < p->height; j += COARSE)
        for (int i = 0; i < p->width; i += COARSE)
            sample(p, heading, i, j);
    for (int step = COARSE / 2; step > 0; step /= 2) {
        for (int j = 0; j < p->height; j += 2 * step)
            for (int i = step; i < p->width; i += 2 * step)
                if (i < 3 * step || i + 3 * step >= p->width ||
                    !interpolate(p, j * p->width + i, step))
                    sample(p, heading, i, j);
        for (int j = step; j < p->height; j += 2 * step)
            for (int i = 0; i < p->width; i += step)
                if (j < 3 * step || j + 3 * step >= p->height ||
                    !interpolate(p, j * p->width + i, step * p->width))
                    sample(p, heading, i, j);
    }
}

const char *plane_make(plane *p, const plot_panel *panel, int width, int height) {
    *p = (plane){.panel = panel, .report = panel->field ? axiscm_field_report(panel->field) : NULL};
    const char *refusal = check_panel(panel, p->report);
    if (refusal)
        return refusal;
    if (!copy_sides(p))
        return PLOT_NO_MEMORY;
    find_extent(p);
    const double s = p->high[0] - p->low[0], t = p->high[1] - p->low[1];
    if (!(s > 0 && t > 0 && isfinite(s + t)))
        return panel->across ? "the plane misses the body" : "the outline encloses nothing";
    fit(p, width, height);

    const size_t count = (size_t)p->width * (size_t)p->height;
    const int levels = panel->lines == PLOT_EQUIPOTENTIALS,
              lines = panel->lines == PLOT_FIELD_LINES;
    p->value = calloc(count, sizeof *p->value);
    p->potential = levels ? calloc(count, sizeof *p->potential) : NULL;
    p->direction = lines ? calloc(count, sizeof *p->direction) : NULL;
    if (!p->value || (levels && !p->potential) || (lines && !p->direction))
        return PLOT_NO_MEMORY;
    sample_all(p);
    return NULL;
}

void plane_free(plane *p) {
    free(p->sides);
    free(p->value);
    free(p->potential);
    free(p->direction);
}
