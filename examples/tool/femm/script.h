/* The text of a problem file as it is written, with the origin of each line in the model. */
#ifndef FEMM_SCRIPT_H
#define FEMM_SCRIPT_H

#include "device.h"

typedef struct script {
    const device *dev;
    list text;    /* of char, with no zero at its end */
    list origins; /* of origin, for each line that has ended */
    origin current;
    list parameters; /* of script.c's own */
    bool out_of_memory;
} script;

void put(script *out, const char *format, ...) PRINTF_LIKE(2);

/* The two arguments of "%.*g" that give a number's shortest exact form. */
#define EXACT(value) digits_of(value), (value)
int digits_of(double value);

/* The lines from here on come from this line of the model, and from something with this name. */
void blame(script *out, int line, const char *what, span name);

/* Writes "let" for an electrode's potential or charge, or for a circuit's current, once. */
void put_let(script *out, const property *p);

/* That name, or the number itself if there are too many to name. */
void put_value(script *out, const property *p);

/* A line such as: name "Iron". */
void put_name(script *out, const char *keyword, const property *p);

/* write_walls.c */
void put_polygon(script *out, const char *keyword, const loop *l);
bool put_walls(script *out);

/* write_regions.c */
bool put_regions(script *out);

/* direction.c: a magnet's direction in degrees, as a problem file spells its Lua formula. */
bool put_direction(script *out, const block_label *label);

#endif
