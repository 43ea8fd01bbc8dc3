/* A random device while it is drawn. Lengths here are in units of the body's radius, and are scaled
 * and shifted as they are written.
 *
 * Make at most one random draw in an expression: C leaves the order of operands and arguments open,
 * and a device must not depend on the compiler. */
#ifndef TESTS_DEVICE_DRAFT_H
#define TESTS_DEVICE_DRAFT_H

#include "random_devices.h"

#include "axiscm.h"

#include <stdbool.h>
#include <stdint.h>

enum { MOST_DRAFT_SIDES = 64 };

typedef struct draft_side {
    axiscm_segment at;
    axiscm_wall wall;
    int previous, next; /* around its polygon */
} draft_side;

typedef struct rectangle {
    double r0, z0, r1, z1;
} rectangle;

typedef struct draft {
    device *made;
    uint64_t seed;
    double thinnest;
    axiscm_kind kind;
    axiscm_space space;
    double scale, offset; /* (r, z) is written as (scale r, offset + scale z) */
    double strength;      /* the field's unit */
    double height;        /* of the enclosure, whose floor is z = 0 */
    rectangle room;       /* a part of the domain where a source may be put */

    draft_side sides[MOST_DRAFT_SIDES]; /* the outline's, then each hole's */
    int side_count, outline_count;
    bool driven;         /* something makes a field */
    bool has_electrodes; /* the family has chosen them itself */
    bool has_region;     /* so it is too late for a source in the whole domain */
} draft;

void start_draft(draft *d, int number, double thinnest, device *made);

/* ---- Random draws. Real ones have three digits, to keep the file readable. */
bool chance(draft *d, double probability);
int one_of(draft *d, int count);
double ordinary(draft *d, double low, double high);
double log_uniform(draft *d, double low, double high);
double slender(draft *d);

/* Of either sign, and about the field's unit times the body's radius to this power. */
double amount(draft *d, int power);

/* ---- The text. In `format`, R and Z stand for formulas of the draft's coordinates. */
void write_text(draft *d, const char *format, ...);
void write_point(draft *d, const char *word, double r, double z);

/* The first polygon is the outline, and the others are holes. */
void add_polygon(draft *d, const double *rz, int count);
#define POLYGON(d, ...)                                                                            \
    add_polygon(d, (const double[]){__VA_ARGS__},                                                  \
                (int)(sizeof((const double[]){__VA_ARGS__}) / (2 * sizeof(double))))

/* Makes the side that leaves this vertex of the outline, from 0, a symmetry wall. */
void insulate(draft *d, int side);

void add_region(draft *d, rectangle shape);
void add_landmark(draft *d, double r, double z, double length);

/* Adds electrodes and sources that suit the walls. It is in device_drives.c. */
void add_drives(draft *d);

#endif
