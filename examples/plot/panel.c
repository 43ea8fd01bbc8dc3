#include "panel.h"

#include "axis.h"
#include "figure.h"

#include <math.h>

enum { PADDING = 10, BAR_GAP = 22, BAR_WIDTH = 20, BAR_TIP = 18 };
enum { LIGHT_POINT = 0x14e0c8, DARK_POINT = 0x0a9a4a };

/* ---- The plane */

static void draw_colours(const figure *f) {
    const plane *p = &f->plane;
    canvas_fill(f->canvas, f->frame, f->shades.diverging ? DARK_BACKDROP : LIGHT_BACKDROP);
    for (int j = 0; j < p->height; j++) {
        colour *row = f->canvas->pixels + (p->area.top + j) * f->canvas->width + p->area.left;
        for (int i = 0; i < p->width; i++)
            if (!isnan(p->value[j * p->width + i]))
                row[i] = shade_of(&f->shades, p->value[j * p->width + i]);
    }
}

static void draw_lines(figure *f) {
    canvas *c = f->canvas;
    const plane *p = &f->plane;
    if (p->panel->mesh) {
        stroke_mesh(c, p);
        canvas_ink(c, CONTRAST, p->panel->lines ? 0.3 : 0.55);
    }
    if (p->panel->lines == PLOT_FIELD_LINES) {
        f->field_lines = stroke_field_lines(c, p);
    } else if (p->panel->lines == PLOT_CONTOURS) {
        f->contour_step = stroke_contours(c, p, p->value, f->shades.low, f->shades.high);
    } else if (p->panel->lines == PLOT_EQUIPOTENTIALS) {
        double low, high;
        value_range(p, p->potential, &low, &high);
        if (high - low >
            1e-9 * p->report->rms * (p->high[0] - p->low[0]) * factor_or_one(p->panel->volts))
            f->contour_step = stroke_contours(c, p, p->potential, low, high);
    }
    canvas_ink(c, f->shades.diverging ? INK : CONTRAST, 0.7);
}

static void draw_walls_and_points(figure *f) {
    canvas *c = f->canvas;
    const plane *p = &f->plane;
    stroke_walls(c, p, AXISCM_AXIS);
    canvas_ink(c, p->folded ? CONTRAST : INK, p->folded ? 0.35 : 1);
    for (int role = 0; role < ROLE_COUNT; role++) {
        f->regions[role] = stroke_regions(c, p, (region_role)role);
        canvas_ink(c, region_ink(f, (region_role)role), 1);
    }
    f->symmetry_walls = stroke_walls(c, p, AXISCM_SYMMETRY);
    canvas_ink(c, MIRROR, 1);
    f->conductors = stroke_walls(c, p, AXISCM_CONDUCTOR);
    canvas_ink(c, WALL, 1);
    if (!plane_is_sketch(p)) { /* a dark sheet would be lost in a weak field */
        stroke_thin_metal(c, p, 1.7);
        canvas_ink(c, LIGHT_BACKDROP, 1);
    }

    stroke_points(c, p, fmin(fmax(48 / sqrt((double)p->panel->point_count + 1), 1.8), 7));
    canvas_ink(c, f->shades.diverging ? DARK_POINT : LIGHT_POINT, 1);
}

/* ---- Axes */

/* The axis of s (0) or t (1). On two half planes, that of s is the axis of r in the half `sign`. */
static axis plane_axis(const figure *f, int which, double sign) {
    const plane *p = &f->plane;
    const int folded = which == 0 && p->folded, horizontal = which == p->sideways;
    const double low = folded ? 0 : p->low[which], high = p->high[which];
    const double shift = folded ? p->gap : 0;
    const pixel from = plane_pixel(p, sign * low, low), to = plane_pixel(p, sign * high, high);
    return (axis){.low = low + shift,
                  .high = high + shift,
                  .from = horizontal ? from.x : from.y,
                  .to = horizontal ? to.x : to.y,
                  .side = horizontal ? AXIS_BELOW : AXIS_LEFT,
                  .power = f->length_power};
}

/* Text beside an axis, at the pixel `along` it. */
static void draw_beside(const figure *f, const axis *a, double along, const char *text,
                        text_style style) {
    style.upward = a->side == AXIS_LEFT;
    canvas_text(f->canvas, style.upward ? (pixel){24, along} : (pixel){along, f->frame.bottom + 49},
                text, style);
}

/* Names a half plane at the outer end of its axis. */
static void draw_angle(const figure *f, const axis *a, double sign) {
    const double degrees = fmod(f->plane.panel->theta * 180 / PLOT_PI, 360) + (sign < 0 ? 180 : 0);
    char text[TEXT_SIZE];
    snprintf(text, sizeof text, "θ = %g°", fmod(round(degrees * 10) + 3600, 3600) / 10);
    draw_beside(f, a, a->to + (a->to > a->from ? PADDING : -PADDING), text,
                (text_style){.size = TICK_TEXT,
                             .align = sign > 0,
                             .room = fabs(a->to - a->from) - 50,
                             .ink = FAINT_INK});
}

/* The axis without what lies before `value`. */
static axis starting_at(axis a, double value) {
    a.from = axis_pixel(&a, value);
    a.low = value;
    return a;
}

static void draw_axis(const figure *f, int which) {
    const plane *p = &f->plane;
    const axis a = plane_axis(f, which, 1);
    double middle = (a.from + a.to) / 2;
    if (which == 0 && p->folded) {
        const axis mirrored = plane_axis(f, which, -1);
        const double first = a.low + (p->gap > 0 ? 0.19 : 1e-4) * (a.high - a.low);
        const axis halves[2] = {p->gap > 0 ? starting_at(a, first) : a,
                                starting_at(mirrored, first)};
        axis_draw(f->canvas, &halves[0], f->frame, 0);
        axis_draw(f->canvas, &halves[1], f->frame, 0);
        draw_angle(f, &a, 1);
        draw_angle(f, &mirrored, -1);
        middle = a.from;
    } else {
        axis_draw(f->canvas, &a, f->frame, 0);
    }
    char label[TEXT_SIZE];
    const char *const names[2][2] = {{"r", "z"}, {"x", "y"}};
    axis_label(label, sizeof label, names[p->panel->across != 0][which], p->panel->length_unit,
               a.power);
    draw_beside(f, &a, middle, label, (text_style){.size = LABEL_TEXT, .align = 0.5});
}

/* ---- The colour bar */

static axis bar_axis(const figure *f) {
    const shades *s = &f->shades;
    return (axis){.low = s->low,
                  .high = s->high,
                  .from = f->bar.bottom - 1,
                  .to = f->bar.top,
                  .side = AXIS_RIGHT,
                  .power = power_for(s->high - s->low)};
}

/* A pointed end says that values go on beyond it. */
static void draw_bar_tip(const figure *f, double base, double length, double value) {
    const pixel tip = {(f->bar.left + f->bar.right - 1) / 2.0, base + length};
    for (int i = f->bar.left; i < f->bar.right; i++)
        canvas_stroke(f->canvas, (pixel){i, base}, tip, 1.6);
    canvas_ink(f->canvas, shade_of(&f->shades, value), 1);
    canvas_stroke(f->canvas, (pixel){f->bar.left - 1, base}, tip, 1);
    canvas_stroke(f->canvas, (pixel){f->bar.right, base}, tip, 1);
    canvas_ink(f->canvas, FAINT_INK, 1);
}

/* Writes the name of what the colours show, and returns its subscript. */
static const char *name_quantity(char name[TEXT_SIZE], const plane *p) {
    static const char *const subscripts[] = {"", "x", "y", "z", "r", "θ", ""};
    const plot_panel *panel = p->panel;
    if (panel->scalar) {
        snprintf(name, TEXT_SIZE, "%s", panel->symbol ? panel->symbol : "");
        return "";
    }
    const char *usual = p->report->kind == AXISCM_MAGNETIC ? "B" : "E";
    const char *symbol = panel->symbol ? panel->symbol : usual;
    snprintf(name, TEXT_SIZE, panel->quantity == PLOT_MAGNITUDE ? "|%s|" : "%s",
             panel->quantity == PLOT_POTENTIAL ? "potential" : symbol);
    return subscripts[panel->quantity];
}

static void draw_bar_label(const figure *f, int power) {
    char name[TEXT_SIZE], unit[TEXT_SIZE];
    const char *subscript = name_quantity(name, &f->plane);
    axis_label(unit, sizeof unit, "", f->plane.panel->unit, power);
    const char *const parts[3] = {name, subscript, unit};
    const double sizes[3] = {LABEL_TEXT, 0.8 * LABEL_TEXT, LABEL_TEXT};
    double widths[3];
    for (int i = 0; i < 3; i++)
        widths[i] = text_width(parts[i], sizes[i]);
    const double total = widths[0] + widths[1] + widths[2];
    const double shrink = fmin((f->frame.bottom - f->frame.top + 40) / total, 1);
    double y = (f->frame.top + f->frame.bottom + shrink * total) / 2;
    for (int i = 0; i < 3; i++) {
        canvas_text(f->canvas, (pixel){f->canvas->width - 28 + 6 * (i == 1), y}, parts[i],
                    (text_style){.size = sizes[i], .upward = 1, .room = shrink * widths[i]});
        y -= shrink * widths[i];
    }
}

static void draw_bar(const figure *f) {
    const shades *s = &f->shades;
    const axis a = bar_axis(f);
    for (int j = f->bar.top; j < f->bar.bottom; j++)
        canvas_fill(f->canvas, (box){f->bar.left, j, f->bar.right, j + 1},
                    shade_of(s, s->low + (j - a.from) / (a.to - a.from) * (s->high - s->low)));
    canvas_frame(f->canvas, f->bar, FAINT_INK);
    if (s->clipped_high)
        draw_bar_tip(f, f->bar.top - 1, -BAR_TIP, s->high);
    if (s->clipped_low)
        draw_bar_tip(f, f->bar.bottom, BAR_TIP, s->low);
    axis_draw(f->canvas, &a, f->bar, 0);
    draw_bar_label(f, a.power);
}

/* ---- The whole */

/* Padding would look like a wall where there is none. */
static void place_plane(figure *f, int left, int top) {
    plane *p = &f->plane;
    const int pad = p->is_cut_out ? 0 : PADDING;
    p->area = (box){left + pad, top + pad, left + pad + p->width, top + pad + p->height};
    f->frame = (box){left, top, p->area.right + pad, p->area.bottom + pad};
    f->bar = (box){f->frame.right + BAR_GAP, top + BAR_TIP * f->shades.clipped_high,
                   f->frame.right + BAR_GAP + BAR_WIDTH,
                   f->frame.bottom - BAR_TIP * f->shades.clipped_low};
}

static void draw_plane(figure *f) {
    canvas *c = f->canvas;
    const int is_sketch = plane_is_sketch(&f->plane);
    c->clip = f->frame;
    if (is_sketch) {
        draw_sketch_fills(f);
    } else {
        draw_colours(f);
        draw_lines(f);
    }
    draw_walls_and_points(f);
    c->clip = (box){0, 0, c->width, c->height};
    if (is_sketch)
        draw_sketch_marks(f);
}

/* A drawing's own unit is kept while its numbers stay short: 1500 nm, and not 1.5 × 10³ nm. */
static int length_power_of(const plane *p) {
    const double range = fmax(p->high[0] - p->low[0], p->high[1] - p->low[1]);
    const char *unit = p->panel->length_unit;
    return unit && !takes_prefix(unit) && range >= 0.01 && range < 1e5 ? 0 : power_for(range);
}

static const char *draw_figure(figure *f, int title_size) {
    const plane *p = &f->plane;
    const plot_panel *panel = p->panel;
    const int has_legend = !panel->scalar || p->stretched, has_bar = !plane_is_sketch(p);
    f->length_power = length_power_of(p);

    /* The margins depend on the widths of the numbers, and those on the lengths of the axes. */
    place_plane(f, 0, 0);
    const axis upright = plane_axis(f, !p->sideways, 1), bar = bar_axis(f);
    place_plane(f, 46 + axis_depth(&upright), panel->title ? 24 + 2 * title_size : 24);
    if (!canvas_make(f->canvas,
                     has_bar ? f->bar.right + axis_depth(&bar) + 54 : f->frame.right + 40,
                     f->frame.bottom + (has_legend ? 108 : 72)))
        return PLOT_NO_MEMORY;

    draw_plane(f);
    canvas_frame(f->canvas, f->frame, FAINT_INK);
    draw_axis(f, 0);
    draw_axis(f, 1);
    if (has_bar)
        draw_bar(f);
    if (has_legend)
        draw_legend(f);
    canvas_text(f->canvas, (pixel){f->frame.left, 14 + title_size}, panel->title,
                (text_style){.size = title_size, .room = f->canvas->width - f->frame.left - 16});
    return f->field_lines < 0 ? PLOT_NO_MEMORY : NULL;
}

const char *panel_draw(canvas *c, const plot_panel *panel, int width, int height, int title_size) {
    figure f = {.canvas = c};
    const char *failure = plane_make(&f.plane, panel, width, height);
    if (!failure && !plane_is_sketch(&f.plane))
        failure = shades_make(&f.shades, &f.plane);
    if (!failure)
        failure = draw_figure(&f, title_size);
    plane_free(&f.plane);
    return failure;
}
