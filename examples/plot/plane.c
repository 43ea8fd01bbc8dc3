#include "plane.h"

#include <math.h>
#include <stdlib.h>

static const char *check_panel(const plot_panel *panel, const axiscm_report *report) {
    const int potential = panel->lines == PLOT_EQUIPOTENTIALS ||
                          (panel->quantity == PLOT_POTENTIAL && !panel->scalar);
    const axiscm_segment w = panel->window;
    if (!report && !panel->problem &&
        !(panel->scalar && panel->outline.rz && panel->outline.count >= 2))
        return "a panel needs a field, a problem, or a function and an outline";
    if (!report && !panel->scalar && (panel->across || panel->lines))
        return "a sketch is drawn on the meridian, and has no lines";
    if ((w.r0 != 0 || w.z0 != 0 || w.r1 != 0 || w.z1 != 0) &&
        !(w.r0 >= 0 && w.r1 > w.r0 && (w.z1 > w.z0 || panel->across)))
        return "the window must have 0 <= r0 < r1 and z0 < z1";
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

/* ---- What it holds */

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
static pixel direction_of(const plane *p, const double u[3]) {
    const int across = p->panel->across;
    const double along_s = across ? u[0] : u[0] * p->heading[0] + u[1] * p->heading[1];
    const double along_t = across ? u[1] : u[2];
    const double noise = fmin(fmax(p->report->estimate, 1e-4), 1e-2);
    if (hypot(along_s, along_t) <= noise * fmax(hypot(hypot(u[0], u[1]), u[2]), p->report->rms))
        return (pixel){NAN, NAN};
    const double a = along_s / (p->high[0] - p->low[0]), b = along_t / (p->high[1] - p->low[1]);
    const pixel d = {(p->sideways ? b : a) * p->width, -(p->sideways ? a : b) * p->height};
    const double length = hypot(d.x, d.y);
    return (pixel){d.x / length, d.y / length};
}

static void sample(plane *p, int i, int j) {
    const plot_panel *panel = p->panel;
    const spot at = plane_spot(p, i, j);
    const int index = j * p->width + i;
    const int shows_potential = !panel->scalar && panel->quantity == PLOT_POTENTIAL;
    double u[3] = {NAN, NAN, NAN}, potential = NAN, value = NAN;
    if (p->report && axiscm_eval_material(panel->field, at.x, &p->owner[index]) != AXISCM_OK)
        p->owner[index] = METAL;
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
    else if (p->owner[index] != METAL)
        value = panel->scalar(at.r, at.x[2], panel->user);
    p->value[index] = isfinite(value) ? value : NAN;
    if (p->potential)
        p->potential[index] = potential;
    if (p->direction)
        p->direction[index] = direction_of(p, u);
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
    if (p->report)
        p->owner[index] = p->owner[a];
    if (p->owner[index] != p->owner[b] || !bridge(p->value + index, offset) ||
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
    for (int j = 0; j < p->height; j += COARSE)
        for (int i = 0; i < p->width; i += COARSE)
            sample(p, i, j);
    for (int step = COARSE / 2; step > 0; step /= 2) {
        for (int j = 0; j < p->height; j += 2 * step)
            for (int i = step; i < p->width; i += 2 * step)
                if (i < 3 * step || i + 3 * step >= p->width ||
                    !interpolate(p, j * p->width + i, step))
                    sample(p, i, j);
        for (int j = step; j < p->height; j += 2 * step)
            for (int i = 0; i < p->width; i += step)
                if (j < 3 * step || j + 3 * step >= p->height ||
                    !interpolate(p, j * p->width + i, step * p->width))
                    sample(p, i, j);
    }
}

static const char *fill_arrays(plane *p) {
    const size_t count = (size_t)p->width * (size_t)p->height;
    p->owner = calloc(count, sizeof *p->owner);
    if (!p->owner || (!p->report && !sketch_fill(p)))
        return PLOT_NO_MEMORY;
    if (plane_is_sketch(p))
        return NULL;
    const int levels = p->panel->lines == PLOT_EQUIPOTENTIALS,
              lines = p->panel->lines == PLOT_FIELD_LINES;
    p->value = calloc(count, sizeof *p->value);
    p->potential = levels ? calloc(count, sizeof *p->potential) : NULL;
    p->direction = lines ? calloc(count, sizeof *p->direction) : NULL;
    if (!p->value || (levels && !p->potential) || (lines && !p->direction))
        return PLOT_NO_MEMORY;
    sample_all(p);
    return NULL;
}

const char *plane_make(plane *p, const plot_panel *panel, int width, int height) {
    *p = (plane){.panel = panel,
                 .report = panel->field ? axiscm_field_report(panel->field) : NULL,
                 .heading = {cos(panel->theta), sin(panel->theta)}};
    const char *failure = check_panel(panel, p->report);
    if (!failure && !scene_make(&p->scene, panel, p->report))
        failure = PLOT_NO_MEMORY;
    if (!failure)
        failure = plane_place(p, width, height);
    return failure ? failure : fill_arrays(p);
}

void plane_free(plane *p) {
    scene_free(&p->scene);
    free(p->value);
    free(p->potential);
    free(p->direction);
    free(p->owner);
}
