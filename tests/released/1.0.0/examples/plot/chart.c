/* Line charts. */
#include "axis.h"
#include "plot.h"

#include <math.h>

enum { CHART_WIDTH = 720, CHART_HEIGHT = 520, KEY_LENGTH = 44, KEY_ROOM = 340, KEY_ROW = 28 };

/* Series differ in colour and in marker, so that either tells them apart. */
static const colour series_colours[] = {0x1f62b8, 0xd9541e, 0x15907a, 0x8c3fa8,
                                        0xc2930a, 0xcc3a72, 0x3aa3d6};

/* The point on the axes' scales. It is not finite if they cannot show it. */
static pixel scaled_point(const plot_chart *chart, const plot_series *series, int i) {
    return (pixel){chart->linear_x ? series->x[i] : log10(series->x[i]),
                   chart->linear_y ? series->y[i] : log10(series->y[i])};
}

static int can_show(pixel point) {
    return isfinite(point.x) && isfinite(point.y);
}

static void widen(axis *a) {
    const double range = a->high - a->low;
    const double margin =
        range > 1e-9 * fabs(a->high) ? 0.05 * range : fmax(fabs(a->high) / 20, 0.5);
    a->low -= margin;
    a->high += margin;
    if (a->logarithmic && a->high - a->low < 0.7) { /* so that it holds two numbered ticks */
        a->low -= 0.35;
        a->high += 0.35;
    }
    a->power = a->logarithmic ? 0 : power_for(a->high - a->low);
}

/* Returns 0 if there is nothing to show. */
static int fit_axes(const plot_chart *chart, axis *x, axis *y) {
    *x = (axis){INFINITY, -INFINITY, 0, CHART_WIDTH, AXIS_BELOW, !chart->linear_x, 0};
    *y = (axis){INFINITY, -INFINITY, CHART_HEIGHT, 0, AXIS_LEFT, !chart->linear_y, 0};
    for (int s = 0; s < chart->series_count; s++) {
        for (int i = 0; i < chart->series[s].count; i++) {
            const pixel point = scaled_point(chart, &chart->series[s], i);
            if (!can_show(point))
                continue;
            x->low = fmin(x->low, point.x);
            x->high = fmax(x->high, point.x);
            y->low = fmin(y->low, point.y);
            y->high = fmax(y->high, point.y);
        }
    }
    if (!isfinite(x->high - x->low) || !isfinite(y->high - y->low))
        return 0;
    widen(x);
    widen(y);
    return 1;
}

/* A disc, square, triangle or diamond. */
static void stroke_marker(canvas *c, pixel at, int series) {
    static const struct {
        int corners;
        double radius, turn;
    } shapes[] = {{12, 3.2, 0}, {4, 4.2, 0.5}, {3, 4.8, 0}, {4, 4.6, 0}};
    const double angle = 2 * PLOT_PI / shapes[series % 4].corners;
    const double radius = shapes[series % 4].radius, turn = shapes[series % 4].turn;
    pixel last = at;
    for (int i = 0; i <= shapes[series % 4].corners; i++) {
        const pixel next = {at.x + radius * sin((i + turn) * angle),
                            at.y - radius * cos((i + turn) * angle)};
        canvas_stroke(c, last, next, 3);
        last = next;
    }
    canvas_stroke(c, at, at, 5);
}

static void ink_series(canvas *c, const plot_chart *chart, int s) {
    const size_t count = sizeof series_colours / sizeof *series_colours;
    canvas_ink(c, chart->series[s].dashed ? FAINT_INK : series_colours[(size_t)s % count], 1);
}

static void stroke_link(canvas *c, const plot_series *series, pixel from, pixel to,
                        double *travelled) {
    canvas_dashes(c, from, to, series->dashed ? 1.6 : 2.2, series->dashed ? 12 : 0, travelled);
}

static int has_markers(const plot_series *series) {
    return !series->dashed && series->count <= 40;
}

static void draw_series(canvas *c, const plot_chart *chart, int s, const axis *x, const axis *y) {
    const plot_series *series = &chart->series[s];
    pixel last = {NAN, NAN};
    double travelled = 0;
    for (int i = 0; i < series->count; i++) {
        const pixel point = scaled_point(chart, series, i);
        if (!can_show(point))
            continue;
        const pixel at = {axis_pixel(x, point.x), axis_pixel(y, point.y)};
        stroke_link(c, series, can_show(last) ? last : at, at, &travelled);
        if (has_markers(series))
            stroke_marker(c, at, s);
        last = at;
    }
    ink_series(c, chart, s);
}

/* The legend stands beside the frame, where it hides nothing. */
static void draw_legend(canvas *c, const plot_chart *chart, pixel at) {
    for (int s = 0; s < chart->series_count; s++) {
        const plot_series *series = &chart->series[s];
        double travelled = 0;
        if (!series->name)
            continue;
        stroke_link(c, series, at, (pixel){at.x + KEY_LENGTH - 12, at.y}, &travelled);
        if (has_markers(series))
            stroke_marker(c, (pixel){at.x + (KEY_LENGTH - 12) / 2.0, at.y}, s);
        ink_series(c, chart, s);
        canvas_text(c, (pixel){at.x + KEY_LENGTH, at.y}, series->name,
                    (text_style){.size = TICK_TEXT, .room = KEY_ROOM});
        at.y += fmin(KEY_ROW, (double)CHART_HEIGHT / chart->series_count);
    }
}

static int legend_width(const plot_chart *chart) {
    double widest = 0;
    for (int s = 0; s < chart->series_count; s++)
        widest = fmax(widest, text_width(chart->series[s].name, TICK_TEXT));
    return widest > 0 ? 20 + KEY_LENGTH + (int)fmin(widest, KEY_ROOM) : 0;
}

static void draw_chart(canvas *c, const plot_chart *chart, axis x, axis y, box frame) {
    const pixel middle = {(frame.left + frame.right) / 2.0, (frame.top + frame.bottom) / 2.0};
    char label[400];
    x.from += frame.left;
    x.to += frame.left;
    y.from += frame.top;
    y.to += frame.top;
    axis_draw(c, &x, frame, 1);
    axis_draw(c, &y, frame, 1);
    canvas_frame(c, frame, FAINT_INK);
    for (int s = 0; s < chart->series_count; s++)
        draw_series(c, chart, s, &x, &y);
    draw_legend(c, chart, (pixel){frame.right + 20, frame.top + 12});
    canvas_text(c, (pixel){frame.left, 32}, chart->title,
                (text_style){.size = TITLE_TEXT, .room = c->width - frame.left - 20});
    axis_label(label, sizeof label, chart->x_label, NULL, x.power);
    canvas_text(c, (pixel){middle.x, frame.bottom + 52}, label,
                (text_style){.size = LABEL_TEXT, .align = 0.5, .room = CHART_WIDTH});
    axis_label(label, sizeof label, chart->y_label, NULL, y.power);
    canvas_text(c, (pixel){28, middle.y}, label,
                (text_style){.size = LABEL_TEXT, .align = 0.5, .upward = 1, .room = CHART_HEIGHT});
}

const char *plot_curves(const char *path, const plot_chart *chart) {
    axis x, y;
    if (!fit_axes(chart, &x, &y))
        return "the chart has no point that its axes can show";
    const int left = 54 + axis_depth(&y), top = chart->title ? 62 : 24;
    const box frame = {left, top, left + CHART_WIDTH, top + CHART_HEIGHT};
    const char *failure = PLOT_NO_MEMORY;
    canvas c;
    if (canvas_make(&c, frame.right + legend_width(chart) + 26, frame.bottom + 80)) {
        draw_chart(&c, chart, x, y, frame);
        failure = canvas_save(&c, path);
    }
    canvas_free(&c);
    return failure;
}
