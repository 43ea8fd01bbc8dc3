/* What the parts of the judge share. */
#ifndef TESTS_COMPARISON_H
#define TESTS_COMPARISON_H

#include "judge.h"

#include <stdint.h>

enum { MOST_JUDGED_CORNERS = 256 };

/* The domain lies between the directions `start` and `start + angle`, anticlockwise from +r. */
typedef struct corner {
    double r, z, start, angle;
    double length;  /* of its shorter side */
    double nearest; /* nearer than this, the rounding of a point's coordinates matters */
} corner;

typedef struct comparison {
    const axiscm_problem *problem;
    bool is_shaped;
    const axiscm_field *field, *reference;
    const axiscm_report *found, *wanted; /* their reports */
    corner corners[MOST_JUDGED_CORNERS];
    int corner_count;
    uint64_t seed;
    double largest_potential;
    judgement result;
} comparison;

/* A corner is not judged so near that a point which moves by `rounding` changes the field by a
 * hundredth of the tolerance, or crosses a sharp wedge. */
void add_judged_corner(comparison *c, corner at, double rounding);
const corner *nearest_corner(const comparison *c, double r, double z);

/* `point` is (r, theta, z). */
void record_error(comparison *c, error_kind kind, double error, const double point[3]);

/* Compares the fields around one ring, if that is in the domain. */
void judge_ring_if_inside(comparison *c, error_kind kind, double r, double z);

/* Fractions of a side's length: evenly along it, and then ever nearer to its ends. */
enum { SIDE_POINTS = 48 };
double place_on_side(comparison *c, int i);

void find_shaped_corners(comparison *c); /* judge_shapes.c */
void judge_shapes(comparison *c);        /* likewise */
void judge_figures(comparison *c);       /* judge_figures.c */

#endif
