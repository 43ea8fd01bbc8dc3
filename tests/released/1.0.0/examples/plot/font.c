/* Text, drawn with the pen. */
#include "canvas.h"
#include "glyphs.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In the units of the glyphs. */
enum { CAPITAL = 70, SPACING = 20, PEN = 8, CURVE_STEPS = 32 };

typedef struct letter {
    const glyph *glyph;
    double scale, rise;
} letter;

typedef struct pen {
    canvas *canvas;
    pixel origin, right; /* where the glyph's (0, 0) is, and how far its (1, 0) is from there */
    double width;
    double x, y; /* in the glyph */
    int down;
} pen;

/* ---- From characters to glyphs */

static size_t character_length(const char *text) {
    size_t length = 1;
    while ((text[0] & 0x80) && length < 4 && (text[length] & 0xc0) == 0x80)
        length++;
    return length;
}

static int same_character(const char *a, const char *b) {
    const size_t length = character_length(a);
    return length == character_length(b) && memcmp(a, b, length) == 0;
}

static const glyph *find_glyph(const char *character) {
    if ((unsigned char)*character < ' ')
        character = " ";
    for (size_t i = 0; i < sizeof glyphs / sizeof *glyphs; i++)
        if (same_character(glyphs[i].character, character))
            return &glyphs[i];
    return &missing_glyph;
}

static const char *find_original(const char *pairs, const char *character) {
    while (*pairs) {
        const char *original = pairs + character_length(pairs);
        if (same_character(pairs, character))
            return original;
        pairs = original + character_length(original);
    }
    return NULL;
}

static letter next_letter(const char **text) {
    const char *character = *text;
    const char *raised = find_original(raised_glyphs, character);
    const char *lowered = find_original(lowered_glyphs, character);
    *text += character_length(character);
    if (raised)
        return (letter){find_glyph(raised), 0.68, 36};
    if (lowered)
        return (letter){find_glyph(lowered), 0.68, -18};
    return (letter){find_glyph(character), 1, 0};
}

static double advance(letter l) {
    return l.scale * (l.glyph->width + SPACING);
}

double text_width(const char *text, double size) {
    double width = 0;
    while (text && *text)
        width += advance(next_letter(&text));
    return width * size / CAPITAL;
}

/* ---- From glyphs to strokes */

static pixel place(const pen *p, double x, double y) {
    return (pixel){p->origin.x + x * p->right.x + y * p->right.y,
                   p->origin.y + x * p->right.y - y * p->right.x};
}

static void line_to(pen *p, double x, double y) {
    if (p->down)
        canvas_stroke(p->canvas, place(p, p->x, p->y), place(p, x, y), p->width);
    p->x = x;
    p->y = y;
    p->down = 1;
}

static void parabola_to(pen *p, const double n[4]) {
    const double x = p->x, y = p->y;
    for (int i = 1; i <= CURVE_STEPS; i++) {
        const double t = (double)i / CURVE_STEPS, s = 1 - t;
        line_to(p, s * s * x + 2 * s * t * n[0] + t * t * n[2],
                s * s * y + 2 * s * t * n[1] + t * t * n[3]);
    }
}

static void arc(pen *p, const double n[6]) {
    for (int i = 0; i <= CURVE_STEPS; i++) {
        const double angle = (n[4] + (n[5] - n[4]) * i / CURVE_STEPS) * PLOT_PI / 180;
        line_to(p, n[0] + n[2] * cos(angle), n[1] + n[3] * sin(angle));
    }
}

static void trace(pen *p, const char *path) {
    while (*path) {
        const char command = *path;
        double n[6] = {0};
        path += strchr(" /~@*", command) != NULL;
        if (command == ' ' || command == '/') {
            p->down &= command == ' ';
            continue;
        }
        for (int i = 0; i == 0 || (i < 6 && *path == ','); i++) {
            char *end;
            n[i] = (double)strtol(path + (i > 0), &end, 10);
            path = end;
        }
        if (command == '~')
            parabola_to(p, n);
        else if (command == '@')
            arc(p, n);
        else if (command == '*')
            canvas_stroke(p->canvas, place(p, n[0], n[1]), place(p, n[0], n[1]), 1.55 * p->width);
        else
            line_to(p, n[0], n[1]);
    }
}

/* Draws a letter at `x` along the line whose pen this is. */
static void draw_letter(const pen *line, double x, letter l) {
    pen p = *line;
    p.origin = place(line, x + l.scale * SPACING / 2, l.rise);
    p.right = (pixel){l.scale * p.right.x, l.scale * p.right.y};
    p.width *= sqrt(l.scale);
    trace(&p, l.glyph->path);
}

void canvas_text(canvas *c, pixel anchor, const char *text, text_style style) {
    const double full = text_width(text, CAPITAL);
    double scale = style.size / CAPITAL, width = full;
    if (style.room > 0 && full * scale > style.room) {
        scale = fmax(style.room / full, 0.7 * scale);
        width = style.room / scale;
    }
    pen line = {c, anchor, {scale, 0}, PEN * scale, 0, 0, 0};
    if (style.upward)
        line.right = (pixel){0, -scale};
    line.origin = place(&line, -style.align * width, -CAPITAL / 2.0);

    const letter ellipsis = {find_glyph("…"), 1, 0};
    for (double x = 0; text && *text;) {
        const letter l = next_letter(&text);
        if (full > width + 1 && x + advance(l) + advance(ellipsis) > width) {
            draw_letter(&line, x, ellipsis);
            break;
        }
        draw_letter(&line, x, l);
        x += advance(l);
    }
    canvas_ink(c, style.ink ? style.ink : INK, 1);
}
