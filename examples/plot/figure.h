/* A panel while it is being drawn: what panel.c, legend.c and sketch.c share. */
#ifndef PLOT_FIGURE_H
#define PLOT_FIGURE_H

#include "plane.h"

enum { TEXT_SIZE = 200 };
enum { LIGHT_BACKDROP = 0xeef0f3, DARK_BACKDROP = 0xc8cdd5, WALL = 0x20252d, MIRROR = 0x12a594 };
enum { ALARM = 0xe0202a };

typedef struct figure {
    canvas *canvas;
    plane plane;
    shades shades; /* not of a sketch */
    box frame, bar;
    int length_power;
    /* What was drawn, for the legend. */
    int conductors, symmetry_walls, regions[ROLE_COUNT], field_lines, alarms;
    double contour_step;
} figure;

/* ---- legend.c */

/* The ink of a region's outline, which stands out from the colours under it. */
colour region_ink(const figure *f, region_role role);
void draw_legend(const figure *f);

/* ---- sketch.c */

/* What goes under the walls, and what goes over them. */
void draw_sketch_fills(const figure *f);
void draw_sketch_marks(figure *f);

#endif
