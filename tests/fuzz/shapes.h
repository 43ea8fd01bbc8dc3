/* Bytes as polygons. Most coordinates fall on a small lattice, where points coincide and line up,
 * or a hair away from it. */
#ifndef SHAPES_H
#define SHAPES_H

#include "tests/mesh/invariants.h"

#include <stdlib.h>

typedef struct bytes {
    const uint8_t *next, *end;
} bytes;

/* A number below `count`; 0 once the bytes have run out. */
static inline int take(bytes *input, int count) {
    return input->next < input->end ? *input->next++ % count : 0;
}

static inline double take_coordinate(bytes *input) {
    const int code = take(input, 256), whole = code % 16;
    if (code < 160)
        return whole;
    if (code < 192)
        return whole + take(input, 256) / 256.0 - 1;
    if (code < 255)
        return whole + (code % 32 < 16 ? 1 : -1) * pow(10, -take(input, 72) / 4.0);
    unsigned char raw[sizeof(double)];
    double any;
    for (size_t i = 0; i < sizeof raw; i++)
        raw[i] = (unsigned char)take(input, 256);
    memcpy(&any, raw, sizeof any);
    return any;
}

enum { MOST_OF_EACH = 3, MOST_VERTICES = 18 };

typedef struct shapes {
    double scale, shift, rz[1 + 2 * MOST_OF_EACH][2 * MOST_VERTICES];
    axiscm_polygon holes[MOST_OF_EACH];
    axiscm_region regions[MOST_OF_EACH];
    axiscm_segment symmetry[MOST_OF_EACH];
    axiscm_problem problem;
} shapes;

static inline void take_points(bytes *input, const shapes *made, int count, double *rz) {
    for (int i = 0; i < 2 * count; i++)
        rz[i] = made->scale * take_coordinate(input) + (i % 2 ? made->shift : 0);
}

static inline axiscm_polygon take_polygon(bytes *input, const shapes *made, double *rz) {
    const int count = 3 + take(input, MOST_VERTICES - 2);
    take_points(input, made, count, rz);
    return (axiscm_polygon){rz, count};
}

static inline void take_shapes(bytes *input, shapes *made) {
    static const double scales[] = {1, 0.1, 1e-9, 1e6}, shifts[] = {0, -7, 1e6};
    axiscm_problem *problem = &made->problem;
    memset(made, 0, sizeof *made);
    made->scale = scales[take(input, COUNT(scales))];
    made->shift = made->scale * shifts[take(input, COUNT(shifts))];
    problem->outline = take_polygon(input, made, made->rz[0]);
    problem->holes = made->holes;
    problem->regions = made->regions;
    problem->symmetry = made->symmetry;
    problem->hole_count = take(input, MOST_OF_EACH + 1);
    for (int i = 0; i < problem->hole_count; i++)
        made->holes[i] = take_polygon(input, made, made->rz[1 + i]);
    problem->region_count = take(input, MOST_OF_EACH + 1);
    for (int i = 0; i < problem->region_count; i++)
        made->regions[i].polygon = take_polygon(input, made, made->rz[1 + MOST_OF_EACH + i]);
    problem->symmetry_count = take(input, MOST_OF_EACH + 1);
    for (int i = 0; i < problem->symmetry_count; i++) {
        const double *a = point(made->rz[0], take(input, problem->outline.count));
        const double *b = point(made->rz[0], take(input, problem->outline.count));
        made->symmetry[i] = (axiscm_segment){a[0], a[1], b[0], b[1]};
    }
}

/* Whether a step succeeded. The only other outcome allowed is a refusal with a culprit. */
static inline int accepted(axiscm_status status) {
    CHECK(status == AXISCM_OK || (status == AXISCM_BAD_INPUT && arena.message[0] &&
                                  arena.culprit.input != AXISCM_INPUT_NONE));
    return status == AXISCM_OK;
}

/* Turns a failed check into a finding. */
static inline int verdict(void) {
    if (checks_failed) {
        fflush(stdout);
        abort();
    }
    return 0;
}

#endif
