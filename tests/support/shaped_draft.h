/* What the families with arcs, sheets, open space and materials share. Such a device stands on the
 * floor z = 0, within r < 0.85 and z < 1, where it may have a can or open space around it. */
#ifndef TESTS_SHAPED_DRAFT_H
#define TESTS_SHAPED_DRAFT_H

#include "device_draft.h"

/* A line of the file with these vertices and marks. Its arcs are in degrees. */
void write_shape(draft *d, const char *word, const double *rz, int count);
#define SHAPE(d, word, ...)                                                                        \
    write_shape(d, word, (const double[]){__VA_ARGS__},                                            \
                (int)(sizeof((const double[]){__VA_ARGS__}) / (2 * sizeof(double))))
#define BOX(d, word, r0, z0, r1, z1) SHAPE(d, word, r0, z0, r1, z0, r1, z1, r0, z1)

/* Each writes the surroundings: these; any; or a can or the space above a conducting plane. */
void surround(draft *d, axiscm_space space);
void surround_anyhow(draft *d);
void surround_with_floor(draft *d);

/* Mostly gives the free conductor at this point a potential or a charge, or if it is a ring in a
 * magnetic field, a current. */
void drive_body(draft *d, double r, double z, bool is_ring);

/* Fills the last region with a material, whose contrast is up to 1e6 either way. */
void fill_region(draft *d);

/* An applied field, or what stands for it in a can. It is certain only if nothing else drives. */
void drive_from_outside(draft *d);

/* The families, in shaped_conductors.c and shaped_materials.c. */
void draw_rounded(draft *d);
void draw_balls(draft *d);
void draw_arcs(draft *d);
void draw_overlap(draft *d);
void draw_cusp(draft *d);
void draw_resting(draft *d); /* every second cusp */
void draw_sheets(draft *d);
void draw_open(draft *d);
void draw_spacer(draft *d);
void draw_cones(draft *d);
void draw_blocks(draft *d);
void draw_coating(draft *d);
void draw_magnets(draft *d);

#endif
