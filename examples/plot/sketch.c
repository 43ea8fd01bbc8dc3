/* A device without a field: its parts in flat colours, their labels, and what was refused. */
#include "figure.h"

#include <math.h>

enum { MOST_LABELS = 40, LABEL_SIZE = 12, MOST_CLEARANCE = 40, RING_RADIUS = 13 };

/* ---- What holds each pixel */

int sketch_fill(plane *p) {
    const scene *d = &p->scene;
    for (int j = 0; j < p->height; j++)
        for (int i = 0; i < p->width; i++)
            p->owner[j * p->width + i] =
                d->space == AXISCM_ENCLOSED || plane_spot(p, i, j).x[2] < d->floor ? METAL
                                                                                   : NO_OWNER;
    int enough = 1;
    for (const part *at = d->parts; enough && at < d->parts + d->part_count; at++) {
        if (at->input == AXISCM_INPUT_OUTLINE)
            enough = fill_shape(p, at->shape, NO_OWNER);
        else if (at->input != AXISCM_INPUT_SHEET)
            enough = fill_shape(p, at->shape, at->input == AXISCM_INPUT_HOLE ? METAL : at->index);
    }
    return enough;
}

/* Neighbouring materials are mostly given one after the other, so the tints take turns. */
static colour tint_of(const plane *p, int owner) {
    static const colour materials[] = {0xc9e6f7, 0xdcd6f7, 0xcdeee6, 0xb3d1f0};
    if (owner < 0)
        return owner == METAL ? DARK_BACKDROP : PAPER;
    const region_role role = region_role_of(p->panel->problem, owner);
    return role == MATERIAL ? materials[owner % 4] : role == MAGNET ? 0xf9d9ea : 0xfcebc0;
}

void draw_sketch_fills(const figure *f) {
    const plane *p = &f->plane;
    canvas_fill(f->canvas, f->frame, DARK_BACKDROP);
    for (int j = 0; j < p->height; j++) {
        const int *row = p->owner + j * p->width;
        for (int from = 0, to = 0; from < p->width; from = to) {
            while (to < p->width && row[to] == row[from])
                to++;
            canvas_fill(
                f->canvas,
                (box){p->area.left + from, p->area.top + j, p->area.left + to, p->area.top + j + 1},
                tint_of(p, row[from]));
        }
    }
}

/* ---- Labels */

/* On a slip of paper, so that it can be read over anything. */
static void draw_label(const figure *f, pixel centre, const char *text) {
    const double half = fmin(text_width(text, LABEL_SIZE), f->plane.width / 2.0) / 2;
    centre.x = fmin(fmax(centre.x, f->frame.left + half + 8), f->frame.right - half - 8);
    centre.y = fmin(fmax(centre.y, f->frame.top + 12), f->frame.bottom - 12);
    canvas_stroke(f->canvas, (pixel){centre.x - half + 3, centre.y},
                  (pixel){centre.x + half - 3, centre.y}, LABEL_SIZE + 8);
    canvas_ink(f->canvas, PAPER, 0.8);
    canvas_text(f->canvas, centre, text,
                (text_style){.size = LABEL_SIZE, .align = 0.5, .room = 2 * half + 1});
}

static int is_owned(const plane *p, int i, int j, int owner) {
    return i >= 0 && j >= 0 && i < p->width && j < p->height && p->owner[j * p->width + i] == owner;
}

/* How far a pixel's region reaches in the nearest of four directions, for each of x and y. */
static int clearance_at(const plane *p, int i, int j) {
    const int owner = p->owner[j * p->width + i];
    int x = 1, y = 1;
    while (x < 4 * MOST_CLEARANCE && is_owned(p, i - x, j, owner) && is_owned(p, i + x, j, owner))
        x++;
    while (y < MOST_CLEARANCE && is_owned(p, i, j - y, owner) && is_owned(p, i, j + y, owner))
        y++;
    return x * y;
}

/* In the half plane theta + pi, to leave the other to the electrodes. */
static void label_region(const figure *f, int region, const char *text) {
    const plane *p = &f->plane;
    const int right = p->folded && !p->sideways ? p->width / 2 + 1 : p->width;
    pixel best = {0, 0};
    int most = 0;
    for (int j = p->folded && p->sideways ? p->height / 2 : 0; j < p->height; j += 2) {
        for (int i = 0; i < right; i += 2) {
            const int clearance = is_owned(p, i, j, region) ? clearance_at(p, i, j) : 0;
            if (clearance > most) {
                most = clearance;
                best = (pixel){p->area.left + i, p->area.top + j};
            }
        }
    }
    if (most)
        draw_label(f, best, text);
}

/* Where a point of the meridian is on the canvas, unless it is out of the picture. */
static int find_point(const figure *f, double r, double z, pixel *at) {
    *at = plane_pixel(&f->plane, r - f->plane.gap, z);
    return at->x >= f->frame.left - 1 && at->x <= f->frame.right && at->y >= f->frame.top - 1 &&
           at->y <= f->frame.bottom;
}

static void label_electrode(const figure *f, const axiscm_electrode *electrode, const char *text) {
    pixel at;
    if (electrode->drive == AXISCM_AXIAL_CURRENT || !find_point(f, electrode->r, electrode->z, &at))
        return;
    if (text && *text)
        draw_label(f, (pixel){at.x + 12 + text_width(text, LABEL_SIZE) / 2, at.y - 13}, text);
    canvas_stroke(f->canvas, at, at, 11);
    canvas_ink(f->canvas, WALL, 1);
    canvas_stroke(f->canvas, at, at, 7);
    canvas_ink(f->canvas, 0xffc43d, 1);
}

static void draw_labels(const figure *f) {
    const plot_panel *panel = f->plane.panel;
    const axiscm_problem *problem = panel->problem;
    for (int i = 0;
         panel->region_labels && i < problem->region_count && problem->region_count <= MOST_LABELS;
         i++)
        if (panel->region_labels[i] && *panel->region_labels[i])
            label_region(f, i, panel->region_labels[i]);
    const int labelled = panel->electrode_labels && problem->electrode_count <= MOST_LABELS;
    for (int i = 0; i < problem->electrode_count; i++)
        label_electrode(f, &problem->electrodes[i], labelled ? panel->electrode_labels[i] : NULL);
}

/* ---- A refusal */

static int blamed_region(const axiscm_problem *problem, axiscm_culprit c) {
    if (c.input == AXISCM_INPUT_MATERIAL && c.index >= 0 && c.index < problem->material_count)
        return problem->materials[c.index].region;
    if (c.input == AXISCM_INPUT_MAGNET && c.index >= 0 && c.index < problem->magnet_count)
        return problem->magnets[c.index].region;
    if (c.input == AXISCM_INPUT_COIL && c.index >= 0 && c.index < problem->coil_count)
        return problem->coils[c.index].region;
    return c.input == AXISCM_INPUT_REGION || c.input == AXISCM_INPUT_DIV ||
                   c.input == AXISCM_INPUT_CURL
               ? c.index
               : -1;
}

int part_is_blamed(const plane *p, const part *at) {
    if (!plane_is_sketch(p) || !p->panel->refusal)
        return 0;
    const axiscm_culprit c = p->panel->refusal->culprit;
    if (at->input == AXISCM_INPUT_REGION)
        return at->index == blamed_region(p->panel->problem, c);
    return at->input == c.input && (at->index == c.index || c.input == AXISCM_INPUT_OUTLINE);
}

int refused_place(const plane *p, double place[2]) {
    const axiscm_arena *refusal = p->panel->refusal;
    if (!plane_is_sketch(p) || !refusal)
        return 0;
    const axiscm_problem *problem = p->panel->problem;
    const axiscm_culprit c = refusal->culprit;
    const int is_electrode =
        c.input == AXISCM_INPUT_ELECTRODE && c.index >= 0 && c.index < problem->electrode_count;
    place[0] =
        is_electrode && !refusal->has_place ? problem->electrodes[c.index].r : refusal->place[0];
    place[1] =
        is_electrode && !refusal->has_place ? problem->electrodes[c.index].z : refusal->place[1];
    return (refusal->has_place || is_electrode) && isfinite(place[0] + place[1]);
}

static void stroke_ring(canvas *c, pixel centre) {
    enum { STEPS = 32 };
    pixel last = {centre.x + RING_RADIUS, centre.y};
    for (int i = 1; i <= STEPS; i++) {
        const pixel next = {centre.x + RING_RADIUS * cos(2 * PLOT_PI * i / STEPS),
                            centre.y + RING_RADIUS * sin(2 * PLOT_PI * i / STEPS)};
        canvas_stroke(c, last, next, 3);
        last = next;
    }
}

static int stroke_refusal(const figure *f) {
    const plane *p = &f->plane;
    const axiscm_problem *problem = p->panel->problem;
    const axiscm_culprit c = p->panel->refusal->culprit;
    pen n = {.canvas = f->canvas, .plane = p, .width = 2.5};
    int count = 0;
    for (const part *at = p->scene.parts; at < p->scene.parts + p->scene.part_count; at++)
        count += part_is_blamed(p, at) ? stroke_shape(&n, at->shape) : 0;
    if (c.input == AXISCM_INPUT_SYMMETRY && c.index >= 0 && c.index < problem->symmetry_count)
        count += stroke_curve(&n, (axiscm_curve){problem->symmetry[c.index], 0});
    double place[2];
    pixel at;
    if (!refused_place(p, place) || !find_point(f, place[0], place[1], &at))
        return count;
    stroke_ring(f->canvas, at);
    return count + 1;
}

void draw_sketch_marks(figure *f) {
    draw_labels(f);
    f->alarms = f->plane.panel->refusal ? stroke_refusal(f) : 0;
    canvas_ink(f->canvas, ALARM, 1);
}
