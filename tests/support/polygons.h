/* Seeded random meridians, on and off the axis, with holes. */
#ifndef POLYGONS_H
#define POLYGONS_H

#include "axiscm_impl/api/problem.h"
#include "check.h"

enum { MOST_CORNERS = 64, MOST_HOLES = 3, MOST_HOLE_CORNERS = 6 };

/* `problem` points into the other members, so a meridian must not be copied. */
typedef struct meridian {
    double outline[2 * (MOST_CORNERS + 2)];
    double hole_rz[MOST_HOLES][2 * MOST_HOLE_CORNERS];
    axiscm_polygon holes[MOST_HOLES];
    axiscm_problem problem; /* zero but for the outline and holes */
} meridian;

/* Whether a point that is not on a polygon's straight sides is inside it. */
static inline int polygon_holds(const double *rz, int count, double r, double z) {
    int inside = 0;
    for (int i = 0, last = count - 1; i < count; last = i++) {
        const double *a = rz + 2 * (size_t)last, *b = rz + 2 * (size_t)i;
        if ((a[1] > z) != (b[1] > z))
            inside ^= r < a[0] + (z - a[1]) / (b[1] - a[1]) * (b[0] - a[0]);
    }
    return inside;
}

static inline double between(uint64_t *seed, double low, double high) {
    return low + (high - low) * uniform(seed);
}

/* Vertices at jittered angles over a part of a turn, anticlockwise from straight down, and at
 * distances from 0.45 to 1 times the radius. */
static inline void random_star(uint64_t *seed, double r, double z, double radius, double turn,
                               int count, double *rz) {
    for (int i = 0; i < count; i++, rz += 2) {
        const double angle = 6.283185307179586 * turn * (i + between(seed, 0.3, 0.7)) / count;
        const double distance = radius * between(seed, 0.45, 1);
        rz[0] = r + distance * sin(angle);
        rz[1] = z - distance * cos(angle);
    }
}

/* A star of radius 1 with 5 to MOST_CORNERS corners off the axis, and up to MOST_HOLES holes. On
 * the axis it is half a star around (0, 0), closed by two more vertices; off it, a whole one around
 * (1.5, 0). */
static inline void random_meridian(uint64_t *seed, int corners, int on_axis, int holes,
                                   meridian *made) {
    const double centre = on_axis ? 0 : 1.5;
    memset(made, 0, sizeof *made);
    random_star(seed, centre, 0, 1, on_axis ? 0.5 : 1, corners, made->outline);
    if (on_axis) {
        made->outline[2 * corners + 1] = between(seed, 0.45, 1);
        made->outline[2 * corners + 3] = -between(seed, 0.45, 1);
    }
    for (int i = 0; i < holes; i++) {
        const double angle = i - 1; /* they stay within 0.28 of the centre, and the walls beyond */
        made->holes[i].rz = made->hole_rz[i];
        made->holes[i].count = (int)between(seed, 3, MOST_HOLE_CORNERS + 1);
        random_star(seed, centre + 0.2 * cos(angle), 0.2 * sin(angle), 0.075, 1,
                    made->holes[i].count, made->hole_rz[i]);
    }
    made->problem.outline.rz = made->outline;
    made->problem.outline.count = corners + (on_axis ? 2 : 0);
    made->problem.holes = made->holes;
    made->problem.hole_count = holes;
}

#endif
