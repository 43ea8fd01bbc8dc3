/* A panel's plane: where it lies in the body, and what it holds at each pixel. */
#ifndef PLOT_PLANE_H
#define PLOT_PLANE_H

#include "canvas.h"
#include "plot.h"
#include "shapes.h"

/* ---- scene.c */

/* One of a problem's polygons. */
typedef struct part {
    shape shape;
    axiscm_input input;
    int index;
} part;

typedef struct scene {
    axiscm_side *sides; /* in open space, without the axis, the horizon and the plane's far end */
    int side_count;
    part *parts; /* each lies over those before it */
    int part_count;
    axiscm_space space;
    double floor;      /* the z of a half space's plane, or NaN */
    double floor_from; /* the r from which it runs on without end */
} scene;

/* Returns 0 if memory ran out. Free it even then. */
int scene_make(scene *d, const plot_panel *panel, const axiscm_report *report);
void scene_free(scene *d);

typedef enum region_role { MATERIAL, MAGNET, SOURCE, ROLE_COUNT } region_role;
region_role region_role_of(const axiscm_problem *problem, int region);

/* ---- plane.c */

enum { NO_OWNER = -1, METAL = -2 };

/* A point of the plane is (s, t): (x, y) across the axis, and on a meridian (+-(r - gap), z), with
 * the minus sign in the half plane theta + pi. Pixels are counted from the corner of `area`. */
typedef struct plane {
    const plot_panel *panel;
    const axiscm_report *report; /* NULL without a field */
    scene scene;
    double heading[2]; /* the cosine and the sine of theta */

    int folded;             /* nonzero: it shows two half planes */
    double gap;             /* the radius of the empty core that is left out of a thin ring */
    double low[2], high[2]; /* of s and t */
    int is_cut_out;         /* nonzero: the domain goes on beyond those */
    int sideways;           /* nonzero: t runs right and s up, for a long body */
    int stretched;          /* nonzero: s and t have different scales */
    int width, height;
    box area; /* its place on the canvas */

    /* [width height] by rows; NaN outside the body. */
    double *value;     /* NULL in a sketch */
    double *potential; /* for equipotentials */
    pixel *direction;  /* for field lines: a unit vector, or NaN where there is none */
    int *owner;        /* a field's material, or a sketch's region; or NO_OWNER, or METAL */
} plane;

/* Fits the plane into width by height pixels and fills its arrays. Free it even if that fails. */
const char *plane_make(plane *p, const plot_panel *panel, int width, int height);
void plane_free(plane *p);

static inline int plane_is_sketch(const plane *p) {
    return !p->panel->field && !p->panel->scalar;
}

/* ---- window.c */

/* Chooses what the plane shows, and its size. */
const char *plane_place(plane *p, int width, int height);

/* Where the point (s, t) is on the canvas. */
pixel plane_pixel(const plane *p, double s, double t);

typedef struct spot {
    double r, x[3];
    double radial[2]; /* the unit vector along r */
} spot;

/* Where the pixel (i, j) is in the body. */
spot plane_spot(const plane *p, double i, double j);

/* ---- curves.c */

/* The radius at which the segment meets the height z, or NaN. */
double crossing_radius(axiscm_segment segment, double z);

/* One of `count` straight pieces that stand for a curve. */
axiscm_segment curve_piece(const axiscm_curve *curve, int i, int count);

typedef struct pen {
    canvas *canvas;
    const plane *plane;
    double width, period, travelled; /* as for canvas_dashes */
    /* Whether to draw at a pixel, where the line has this unit normal; by default everywhere. */
    int (*shows)(const plane *p, pixel at, pixel normal);
} pen;

/* Strokes where the plane cuts the surface that the curve sweeps, and returns whether it does. */
int stroke_curve(pen *n, axiscm_curve curve);

/* Gives the pixels inside a shape to an owner, on a meridian. A region does not take metal. Returns
 * 0 if memory ran out. */
int fill_shape(plane *p, shape s, int owner);

/* ---- sketch.c */

/* Fills the owners from the device's parts. Returns 0 if memory ran out. */
int sketch_fill(plane *p);

/* What a sketch's refusal is about: whether this part is, and whether one place is. */
int part_is_blamed(const plane *p, const part *at);
int refused_place(const plane *p, double place[2]);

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

/* Each returns the number of curves that the plane shows. A shape's sides on the axis are left out.
 */
int stroke_walls(canvas *c, const plane *p, axiscm_wall wall);
int stroke_regions(canvas *c, const plane *p, region_role role);
int stroke_shape(pen *n, shape s);

/* Sheets, and other metal that has the domain on both sides of its outline. */
void stroke_thin_metal(canvas *c, const plane *p, double width);

void stroke_region_sample(canvas *c, pixel from, pixel to, region_role role);
void stroke_wall_sample(canvas *c, pixel from, pixel to, axiscm_wall wall);
void stroke_mesh(canvas *c, const plane *p);
void stroke_points(canvas *c, const plane *p, double width);

static inline double factor_or_one(double factor) {
    return factor > 0 ? factor : 1;
}

#endif
