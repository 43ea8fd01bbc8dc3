/* ---- Writing the field out --------------------------------------------------------------------
 *
 * A writer hands its bytes to a callback, so the library needs no files. It borrows scratch from
 * the arena and keeps nothing. It refuses bad input, or too small an arena, before the first byte.
 * It only reads the field, so threads may write one field at once, each with its own arena.
 */
#ifndef AXISCM_API_WRITERS_H
#define AXISCM_API_WRITERS_H

#include "field.h"

/* Where the bytes go, in order and in blocks; open a file in binary mode. If `write` returns
 * nonzero it is not called again, and the writer returns AXISCM_WRITE_FAILED. */
typedef struct axiscm_sink {
    int (*write)(size_t count, const void *bytes, void *user);
    void *user;
} axiscm_sink;

/* Says that u is in V/m or T, and that lengths are in a unit such as {"mm", 1e-3}. A writer then
 * names the units, and gives the potential in volts. If `length` is NULL it does neither. */
typedef struct axiscm_units {
    const char *length; /* 1 to 15 letters of ASCII */
    double metres;      /* in one such unit */
} axiscm_units;

/* The body as an unstructured grid: the meridian's triangles, divided and revolved. */
typedef struct axiscm_vtk {
    const char *title; /* any text in UTF-8 */
    int xml;           /* nonzero: the format of a .vtu file, not that of a .vtk file */
    int sectors;       /* around the axis, 3 or more; default 32 to 96, as the modes need */
    /* Sides are halved, up to five times, while a straight line between their ends misses the field
     * by more than this fraction of max(|u|, rms of u); default 0.01. After axiscm_resolve the rms
     * counts as 0 until axiscm_assess, which can make the file larger. */
    double tolerance;
    axiscm_units units; /* named after the title, and in the field data */
} axiscm_vtk;

/* Writes the field for ParaView or VisIt, as the point data "u" (Cartesian) and, if the report says
 * `has_potential`, "potential". On a singular edge, u is the value just beside it. Points on an
 * interface or a sheet are there once for each side. With materials, the cell data "material"
 * counts them from 1, with 0 for none. Open space is written up to its horizon. */
AXISCM_API axiscm_status axiscm_write_vtk(axiscm_arena *arena, const axiscm_field *field,
                                          const axiscm_vtk *vtk, const axiscm_sink *sink);

/* Evenly spaced points. Along each of up to three directions, counts[d] points go from `origin` to
 * origin + spans[d], both included: one direction makes a line, two a plane and three a box. */
typedef struct axiscm_csv {
    const char *title; /* any text; if given it is the first line, as one quoted cell */
    double origin[3];
    double spans[3][3];
    int counts[3];      /* default 1 where the span is zero; the first direction varies fastest */
    axiscm_frame frame; /* of the points, here and as written, and of the field */
    axiscm_units units; /* named in the heading, as in "x (mm)" */
} axiscm_csv;

/* Writes the line "x,y,z,u_x,u_y,u_z,potential,status" and then one like it for each point, with
 * numbers that read back exactly. The potential is there if the report says `has_potential`. The
 * status is ok, outside or singular, and a value that does not exist is left empty. */
AXISCM_API axiscm_status axiscm_write_csv(axiscm_arena *arena, const axiscm_field *field,
                                          const axiscm_csv *csv, const axiscm_sink *sink);

#endif
