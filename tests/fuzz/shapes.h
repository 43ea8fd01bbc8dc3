/* Bytes as devices. Most coordinates fall on a small lattice, where points coincide and line up
 * and circles touch, or a hair away from it. */
#ifndef SHAPES_H
#define SHAPES_H

#define MESH_MEBIBYTES 6 /* so that large meshes end soon */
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
    double scale, shift, rz[1 + 3 * MOST_OF_EACH][4 * MOST_VERTICES];
    axiscm_polygon holes[MOST_OF_EACH], sheets[MOST_OF_EACH];
    axiscm_region regions[MOST_OF_EACH];
    axiscm_segment symmetry[MOST_OF_EACH];
    axiscm_problem problem;
} shapes;

static inline void take_points(bytes *input, const shapes *made, int count, double *rz) {
    for (int i = 0; i < 2 * count; i++)
        rz[i] = made->scale * take_coordinate(input) + (i % 2 ? made->shift : 0);
}

/* A simple fraction of a turn, one that is all but nothing or all but whole, or any. */
static inline double take_turn(bytes *input) {
    const int code = take(input, 256);
    const double sign = code % 2 ? 1 : -1, hair = pow(10, -take(input, 56) / 4.0);
    if (code < 160)
        return sign * 45 * degree * (1 + code / 2 % 6);
    if (code < 208)
        return sign * (code < 200 ? hair : 2 * AXM_PI - hair);
    return sign * (code < 224 ? AXM_PI / 2 + hair : take(input, 256) * degree);
}

/* Mostly writes nothing. Returns the number of pairs that it wrote. */
static inline int take_mark(bytes *input, const shapes *made, double *rz) {
    const int code = take(input, 8);
    if (code == 6)
        memcpy(rz, (const double[]){AXISCM_ARC(take_turn(input))}, 2 * sizeof *rz);
    if (code == 7)
        memcpy(rz, (const double[]){AXISCM_ROUND(made->scale * take_coordinate(input) / 4)},
               2 * sizeof *rz);
    return code >= 6;
}

/* A circle, a box or any chain; the last two with marks. */
static inline axiscm_polygon take_polygon(bytes *input, const shapes *made, double *rz) {
    const int kind = take(input, 4);
    double box[4];
    take_points(input, made, kind < 2 ? 2 - kind : 0, box);
    if (kind == 1) {
        const double radius = made->scale * take_coordinate(input) / 2;
        memcpy(rz, (const double[]){AXISCM_CIRCLE(box[0], box[1], radius)}, sizeof box);
        return (axiscm_polygon){rz, 2};
    }
    const int vertices = kind == 0 ? 4 : 2 + take(input, kind == 2 ? 3 : MOST_VERTICES - 1);
    int count = 0;
    for (int i = 0; i < vertices; i++) {
        double *next = rz + 2 * (size_t)count;
        if (kind == 0) {
            next[0] = box[i == 1 || i == 2 ? 2 : 0];
            next[1] = box[i < 2 ? 1 : 3];
        } else {
            take_points(input, made, 1, next);
        }
        count += 1 + take_mark(input, made, next + 2);
    }
    return (axiscm_polygon){rz, count};
}

static inline void take_symmetry(bytes *input, shapes *made) {
    axiscm_problem *problem = &made->problem;
    const axiscm_polygon *polygon = problem->space ? &made->holes[0] : &problem->outline;
    problem->symmetry = made->symmetry;
    problem->symmetry_count = polygon->count ? take(input, MOST_OF_EACH + 1) : 0;
    for (int i = 0; i < problem->symmetry_count; i++) {
        const double *a = point(polygon->rz, take(input, polygon->count));
        const double *b = point(polygon->rz, take(input, polygon->count));
        made->symmetry[i] = (axiscm_segment){a[0], a[1], b[0], b[1]};
    }
}

static inline void print_polygon(const char *word, const axiscm_polygon *polygon) {
    static const double marks[] = {AXISCM_ARC(0), AXISCM_ROUND(0), AXISCM_CIRCLE(0, 0, 0)};
    printf(polygon->count == 2 && polygon->rz[2] == marks[6] ? "%s circle" : "%s", word);
    for (int i = 0; i < polygon->count; i++) {
        const double *p = point(polygon->rz, i);
        if (p[0] == marks[0])
            printf("  arc %.17g", p[1] / degree);
        else if (p[0] == marks[2] || p[0] == marks[6])
            printf(p[0] == marks[2] ? "  round %.17g" : "  %.17g", p[1]);
        else
            printf("  %.17g %.17g", p[0], p[1]);
    }
    printf("\n");
}

/* As a problem file. */
static inline void print_shapes(const axiscm_problem *problem) {
    if (problem->space == AXISCM_ENCLOSED)
        print_polygon("outline", &problem->outline);
    else if (problem->space == AXISCM_OPEN)
        printf("open\n");
    else
        printf("open above %.17g%s\n", problem->plane,
               problem->space == AXISCM_ABOVE_SYMMETRY ? " symmetry" : "");
    for (int i = 0; i < problem->hole_count; i++)
        print_polygon("conductor", &problem->holes[i]);
    for (int i = 0; i < problem->sheet_count; i++)
        print_polygon("sheet", &problem->sheets[i]);
    for (int i = 0; i < problem->region_count; i++)
        print_polygon("region", &problem->regions[i].polygon);
    for (int i = 0; i < problem->symmetry_count; i++) {
        const axiscm_segment s = problem->symmetry[i];
        printf("symmetry %.17g %.17g  %.17g %.17g\n", s.r0, s.z0, s.r1, s.z1);
    }
    fflush(stdout);
}

/* With SHOW_SHAPES in the environment it prints them, for an input that hangs or crashes. */
static inline void take_shapes(bytes *input, shapes *made) {
    static const double scales[] = {1, 0.1, 1e-9, 1e6}, shifts[] = {0, -7, 1e6};
    axiscm_problem *problem = &made->problem;
    memset(made, 0, sizeof *made);
    made->scale = scales[take(input, COUNT(scales))];
    made->shift = made->scale * shifts[take(input, COUNT(shifts))];
    problem->space = (axiscm_space)(take(input, 2) ? 1 + take(input, 3) : 0);
    if (problem->space == AXISCM_ENCLOSED)
        problem->outline = take_polygon(input, made, made->rz[0]);
    else
        problem->plane = made->shift + made->scale * take_coordinate(input);
    problem->holes = made->holes;
    problem->sheets = made->sheets;
    problem->regions = made->regions;
    problem->hole_count = take(input, MOST_OF_EACH + 1);
    for (int i = 0; i < problem->hole_count; i++)
        made->holes[i] = take_polygon(input, made, made->rz[1 + i]);
    problem->sheet_count = take(input, MOST_OF_EACH + 1);
    for (int i = 0; i < problem->sheet_count; i++)
        made->sheets[i] = take_polygon(input, made, made->rz[1 + MOST_OF_EACH + i]);
    problem->region_count = take(input, MOST_OF_EACH + 1);
    for (int i = 0; i < problem->region_count; i++)
        made->regions[i].polygon = take_polygon(input, made, made->rz[1 + 2 * MOST_OF_EACH + i]);
    take_symmetry(input, made);
    if (getenv("SHOW_SHAPES"))
        print_shapes(problem);
}

/* Whether a step succeeded. The only other outcomes allowed are a refusal with a culprit, and a
 * request for more memory. */
static inline int accepted(axiscm_status status) {
    if (status == AXISCM_NO_MEMORY && arena.needed > arena.size)
        return 0;
    CHECK(status == AXISCM_OK || (status == AXISCM_BAD_INPUT && arena.message[0] &&
                                  arena.culprit.input != AXISCM_INPUT_NONE));
    return status == AXISCM_OK;
}

/* Turns a failed check into a finding. */
static inline int verdict(const shapes *made) {
    if (checks_failed) {
        print_shapes(&made->problem);
        abort();
    }
    return 0;
}

#endif
