/* A panel's plane: where it lies in the body, and what it holds at each pixel. */
#ifndef PLOT_PLANE_H
#define PLOT_PLANE_H

#include "canvas.h"
#include "plot.h"

/* A point of the plane is (s, t): (x, y) across the axis, and on a meridian (+-(r - gap), z), with
 * the minus sign in the half plane theta + pi. Pixels are counted from the corner of `area`. */
typedef struct plane {
    const plot_panel *panel;
    const axiscm_report *report; /* NULL without a field */
    axiscm_side *sides;
    int side_count;

    int folded;             /* nonzero: it shows two half planes */
    double gap;             /* the radius of the empty core that is left out of a thin ring */
    double low[2], high[2]; /* of s and t */
    int sideways;           /* nonzero: t runs right and s up, for a long body */
    int stretched;          /* nonzero: s and t have different scales */
    int width, height;
    box area; /* its place on the canvas */

    /* [width height] by rows; NaN outside the body. */
    double *value;
    double *potential; /* for equipotentials */
    pixel *direction;  /* for field lines: a unit vector, or NaN where there is none */
} plane;

/* ---- plane.c */

/* Fits the plane into width by height pixels and fills its arrays. Free it even if that fails. */
const char *plane_make(plane *p, const plot_panel *panel, int width, int height);
void plane_free(plane *p);

/* Where the point (s, t) is on the canvas. */
pixel plane_pixel(const plane *p, double s, double t);

/* The radius at which the segment meets the height z, or NaN. */
double crossing_radius(axiscm_segment segment, double z);

/* ---- shades.c */

enum { SHADE_COUNT = 129 };

typedef struct shades {
    double low, high;
    int clipped_low, clipped_high; /* nonzero: there are values beyond */
    int diverging;
    colour table[SHADE_COUNT];
} shades;

/* Chooses the range and the colour map. */
const char *shades_make(shades *s, const plane *p);
colour shade_of(const shades *s, double value);

/* The least and the greatest of the values; low > high if there is none. */
void value_range(const plane *p, const double *values, double *low, double *high);

/* ---- contours.c, streamlines.c and outlines.c leave strokes for the caller to ink. */

/* Contours at round levels between low and high. Returns their spacing, or 0 if there are none. */
double stroke_contours(canvas *c, const plane *p, const double *values, double low, double high);

/* Returns the number of lines, or -1 if memory ran out. */
int stroke_field_lines(canvas *c, const plane *p);

/* Returns the number of walls of this kind that the plane shows. */
int stroke_walls(canvas *c, const plane *p, axiscm_wall wall);
void stroke_wall_sample(canvas *c, pixel from, pixel to, axiscm_wall wall);
void stroke_mesh(canvas *c, const plane *p);
void stroke_points(canvas *c, const plane *p, double width);

static inline double factor_or_one(double factor) {
    return factor > 0 ? factor : 1;
}

#endif
