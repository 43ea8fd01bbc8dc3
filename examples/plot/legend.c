/* The line under a panel that says what its lines are. */
#include "axis.h"
#include "figure.h"

#include <math.h>
#include <string.h>

/* The keys of regions are in the order of region_role. */
typedef enum key { KEY_NONE, KEY_CONDUCTOR, KEY_SYMMETRY, KEY_LINE, KEY_ALARM, KEY_REGION } key;

enum { MOST_ENTRIES = 10 };

typedef struct legend {
    key keys[MOST_ENTRIES];
    char texts[MOST_ENTRIES][TEXT_SIZE];
    int count;
} legend;

colour region_ink(const figure *f, region_role role) {
    static const colour on_dark[] = {0x3fd0f0, 0xffa8dc, 0x86e05a};
    static const colour on_light[] = {0x0b7fb0, 0xb0308a, 0x3d8a14};
    return plane_is_sketch(&f->plane) || f->shades.diverging ? on_light[role] : on_dark[role];
}

static void add_entry(legend *l, key k, const char *text) {
    l->keys[l->count] = k;
    snprintf(l->texts[l->count++], TEXT_SIZE, "%s", text);
}

/* Writes "words 2 kV". */
static void put_amount(char text[TEXT_SIZE], const char *words, double value, const char *unit) {
    const int power = unit && takes_prefix(unit) && value != 0 ? power_for(2 * fabs(value)) : 0;
    char scaled[TEXT_SIZE / 2];
    scaled_unit(scaled, sizeof scaled, unit, power);
    snprintf(text, TEXT_SIZE, "%s %.12g%s%s", words, value / pow(10, power),
             strncmp(scaled, "10", 2) ? " " : "×", scaled);
}

/* V, if the units given are volts and metres. */
static const char *potential_unit(const plot_panel *panel) {
    if (panel->quantity == PLOT_POTENTIAL)
        return panel->unit;
    const int si = panel->unit && panel->length_unit && !strcmp(panel->unit, "V/m") &&
                   !strcmp(panel->length_unit, "m");
    return si || panel->volts > 0 ? "V" : NULL;
}

static void list_outlines(legend *l, const figure *f) {
    const axiscm_problem *problem = f->plane.panel->problem;
    const char *const roles[] = {"material", "magnet",
                                 problem && problem->kind == AXISCM_MAGNETIC ? "coil" : "source"};
    if (f->conductors)
        add_entry(l, KEY_CONDUCTOR, "conductor");
    if (f->symmetry_walls)
        add_entry(l, KEY_SYMMETRY, "symmetry wall");
    for (int role = 0; role < ROLE_COUNT; role++)
        if (f->regions[role])
            add_entry(l, (key)(KEY_REGION + role), roles[role]);
    if (f->alarms)
        add_entry(l, KEY_ALARM, "refused");
}

static legend list_entries(const figure *f) {
    const plot_panel *panel = f->plane.panel;
    legend l = {0};
    char text[TEXT_SIZE];
    if (panel->across) {
        put_amount(text, "z =", panel->z, panel->length_unit);
        add_entry(&l, KEY_NONE, text);
    }
    if (!panel->across && !f->plane.folded && panel->theta != 0 && !panel->scalar) {
        snprintf(text, sizeof text, "θ = %.4g°", panel->theta * 180 / PLOT_PI);
        add_entry(&l, KEY_NONE, text);
    }
    list_outlines(&l, f);
    if (panel->lines == PLOT_FIELD_LINES)
        add_entry(&l, f->field_lines ? KEY_LINE : KEY_NONE,
                  f->field_lines ? "field lines in this plane"
                                 : "no field lines lie in this plane");
    if (f->contour_step > 0) {
        const int own = panel->lines == PLOT_CONTOURS;
        put_amount(text, own ? "contours every" : "equipotentials every", f->contour_step,
                   own ? panel->unit : potential_unit(panel));
        add_entry(&l, KEY_LINE, text);
    }
    if (f->plane.stretched)
        add_entry(&l, KEY_NONE, "not to scale");
    return l;
}

static void draw_key(const figure *f, key k, pixel from, pixel to) {
    const region_role role = (region_role)(k >= KEY_REGION ? k - KEY_REGION : 0);
    if (k >= KEY_REGION)
        stroke_region_sample(f->canvas, from, to, role);
    else if (k == KEY_LINE || k == KEY_ALARM)
        canvas_stroke(f->canvas, from, to, k == KEY_LINE ? 1.2 : 2.5);
    else if (k)
        stroke_wall_sample(f->canvas, from, to,
                           k == KEY_SYMMETRY ? AXISCM_SYMMETRY : AXISCM_CONDUCTOR);
    const colour plain = k == KEY_SYMMETRY ? MIRROR : k == KEY_ALARM ? ALARM : WALL;
    canvas_ink(f->canvas, k >= KEY_REGION ? region_ink(f, role) : plain, 1);
}

void draw_legend(const figure *f) {
    enum { SAMPLE = 22, KEY_WIDTH = 30, APART = 22, SIZE = 12 };
    canvas *c = f->canvas;
    const legend l = list_entries(f);
    double keys = -APART, texts = 0;
    for (int i = 0; i < l.count; i++) {
        keys += APART + (l.keys[i] ? KEY_WIDTH : 0);
        texts += text_width(l.texts[i], SIZE);
    }
    const double shrink = fmin((c->width - 32 - keys) / texts, 1);
    const double centred = (f->frame.left + f->frame.right - keys - shrink * texts) / 2;
    pixel at = {fmax(centred, 16), c->height - 26};
    for (int i = 0; i < l.count; i++) {
        const double room = shrink * text_width(l.texts[i], SIZE);
        draw_key(f, l.keys[i], at, (pixel){at.x + SAMPLE, at.y});
        at.x += l.keys[i] ? KEY_WIDTH : 0;
        canvas_text(c, at, l.texts[i], (text_style){.size = SIZE, .room = room, .ink = FAINT_INK});
        at.x += room + APART;
    }
}
