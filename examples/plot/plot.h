/* Pictures of fields, and charts, as PNG files. The kit needs only the C library.
 *
 * Start every descriptor from zero: a zero field means its default. Text is UTF-8 and is drawn as
 * it is, with no markup. The font has ASCII, common Greek letters, and raised and lowered digits.
 * A function that can fail returns NULL, or else the reason in a few words, without the path.
 */
#ifndef PLOT_H
#define PLOT_H

#include "axiscm.h"

#include <stdio.h>

/* ---- Fields */

typedef enum plot_quantity {
    PLOT_MAGNITUDE,
    PLOT_X,
    PLOT_Y,
    PLOT_Z,
    PLOT_R,
    PLOT_THETA,
    PLOT_POTENTIAL
} plot_quantity;

typedef enum plot_lines {
    PLOT_NO_LINES,
    PLOT_FIELD_LINES,    /* evenly spaced, of the field's part in the plane of the picture */
    PLOT_EQUIPOTENTIALS, /* needs a field that has a potential */
    PLOT_CONTOURS        /* of whatever the colours show */
} plot_lines;

/* One plane through the body, in colour, with axes, walls and a colour bar. */
typedef struct plot_panel {
    const char *title;
    const char *symbol;      /* of the field; default E or B */
    const char *unit;        /* of the quantity, such as "V/m" */
    const char *length_unit; /* such as "m" */

    const axiscm_field *field;
    plot_quantity quantity;
    double theta; /* the plane holds the half planes theta and theta + pi, */
    int across;   /* or, if this is nonzero, cuts across the axis */
    double z;     /* at this height */

    /* Or any function over the meridian, which is called only inside it; `symbol` names it. The
     * walls are those of `field` if there is one, else `outline`. NaN is left blank. */
    double (*scalar)(double r, double z, void *user);
    void *user;
    axiscm_polygon outline;

    double low, high; /* the colour bar's ends; by default the values decide, less their peaks */
    plot_lines lines;
    int mesh;             /* nonzero: draw the field's mesh */
    const double *points; /* [3 point_count] Cartesian; drawn as dots, projected on the plane */
    size_t point_count;

    /* u and the potential are multiplied by these, to be in `unit` and in volts; default 1. */
    double field_factor, volts;

    /* From (r0, z0) to (r1, z1): both half planes if r0 is 0, and else one. Across the axis only r1
     * counts. By default it is the whole body, or in open space the device and some room. */
    axiscm_segment window;

    /* With the field's problem, its materials, magnets and sources are outlined. Without a field or
     * a function, the panel is a sketch of this problem, which need not be valid. */
    const axiscm_problem *problem;
    const char *const *region_labels;    /* for a sketch: [region_count], or NULL */
    const char *const *electrode_labels; /* [electrode_count], or NULL */
    const axiscm_arena *refusal; /* the arena of a call that refused it, to mark what it blames */
} plot_panel;

const char *plot_field(const char *path, const plot_panel *panel);

/* Several panels in rows of `columns`, under one title, which may be NULL. */
const char *plot_panels(const char *path, const char *title, const plot_panel *panels, int count,
                        int columns);

/* ---- Charts */

typedef struct plot_series {
    const char *name;    /* for the legend */
    const double *x, *y; /* [count] a point that a logarithmic axis cannot show is left out */
    int count;
    int dashed; /* nonzero: a dashed line without markers, as for a reference slope */
} plot_series;

typedef struct plot_chart {
    const char *title, *x_label, *y_label;
    const plot_series *series; /* [series_count] */
    int series_count;
    int linear_x, linear_y; /* the axes are logarithmic unless these are nonzero */
} plot_chart;

const char *plot_curves(const char *path, const plot_chart *chart);

/* ---- Files */

/* The reason why a picture would be refused this name, for asking before a long solve. A name with
 * an extension must end in .png. */
const char *plot_check_name(const char *path);

/* A file that appears whole or not at all: it is written beside its place, and renamed. What is not
 * a regular file, such as a pipe or /dev/null, is written directly, and "-" is standard output. A
 * signal that ends the process removes the newest draft, so write from one thread at a time. */
typedef struct plot_file {
    FILE *stream;
    char *path, *draft; /* NULL when writing directly */
    int error;          /* the errno of the first failure */
} plot_file;

const char *plot_file_open(plot_file *file, const char *path);

/* Fits axiscm_sink: {plot_file_write, &file}. */
int plot_file_write(size_t count, const void *bytes, void *file);

/* Puts the file in place if `keep` is nonzero and every write succeeded, and otherwise removes it.
 * Returns the reason of any failure since it was opened. */
const char *plot_file_close(plot_file *file, int keep);

/* For a program's own signal handler: removes the draft, and ends the process by this signal. */
void plot_file_die(int signal_number);

/* Whether two names lead to one file, which need not exist yet; and whether a name leads to an open
 * stream, as /dev/stdout does. A pipe or a device is no file, and /dev/null is no stream. */
int plot_file_is_same(const char *path, const char *other);
int plot_file_is_stream(const char *path, FILE *stream);

#endif
