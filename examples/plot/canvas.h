/* Pixels, and a round pen. x runs right and y down, and pixel (i, j) has its centre at (i, j). */
#ifndef PLOT_CANVAS_H
#define PLOT_CANVAS_H

#include <stdint.h>

#define PLOT_PI 3.14159265358979323846
#define PLOT_NO_MEMORY "out of memory"

typedef uint32_t colour; /* 0xRRGGBB, in sRGB */

enum { PAPER = 0xffffff, INK = 0x1f2630, FAINT_INK = 0x6a7380, GRID = 0xe4e7ec };
enum { CONTRAST = 0x1000000 }; /* an ink that is PAPER on dark pixels and INK on light ones */

typedef struct pixel {
    double x, y;
} pixel;

static inline pixel part_way(pixel a, pixel b, double t) {
    return (pixel){a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)};
}

/* The pixels left <= i < right, top <= j < bottom. */
typedef struct box {
    int left, top, right, bottom;
} box;

typedef struct canvas {
    int width, height;
    colour *pixels;
    unsigned char *stencil; /* how much of each pixel the strokes since the last inking cover */
    box touched;            /* where that is not zero */
    box clip;               /* outside which strokes leave no ink; at first the whole canvas */
} canvas;

/* ---- canvas.c */

/* Blank paper. Returns 0 if memory ran out; the canvas can be freed either way. */
int canvas_make(canvas *c, int width, int height);
void canvas_free(canvas *c);
void canvas_fill(canvas *c, box area, colour paint);
void canvas_paste(canvas *c, const canvas *part, int left, int top);

/* Strokes gather in the stencil until they are inked, so that joints and crossings are no darker
 * than the rest. A stroke from a point to itself is a dot. */
void canvas_stroke(canvas *c, pixel from, pixel to, double width);
void canvas_ink(canvas *c, colour ink, double opacity);

/* A stroke in dashes, solid if `period` is 0. *travelled carries the pattern along a path. */
void canvas_dashes(canvas *c, pixel from, pixel to, double width, double period, double *travelled);

/* A line of one pixel just outside the box. */
void canvas_frame(canvas *c, box area, colour paint);

/* ---- font.c */

typedef struct text_style {
    double size;  /* the height of a capital */
    double align; /* the part of the text that comes before its anchor: 0, 0.5 or 1 */
    int upward;   /* nonzero: turned to read from the bottom up */
    double room;  /* longer text is shrunk, and then cut short; default: no limit */
    colour ink;   /* default INK */
} text_style;

/* The anchor is at half the height of a capital. NULL is empty text. */
void canvas_text(canvas *c, pixel anchor, const char *text, text_style style);
double text_width(const char *text, double size);

/* ---- colour.c: maps of t from 0 to 1 */

colour colour_sequential(double t); /* dark to light, at a steady rate */
colour colour_diverging(double t);  /* blue, near white at 0.5, red */

/* ---- png.c */

const char *canvas_save(const canvas *c, const char *path);

#endif
