/* Straight segments and circular arcs in the meridian. */
#ifndef FEMM_CURVE_H
#define FEMM_CURVE_H

#include <stdbool.h>

typedef struct place {
    double r, z;
} place;

/* It turns anticlockwise through `degrees`, at most half a turn either way; 0 if it is straight. */
typedef struct curve {
    place from, to;
    double degrees;
} curve;

typedef struct box {
    place low, high;
} box;

double place_distance(place a, place b);

box box_join(box a, box b);
bool boxes_meet(box a, box b, double slack);

/* These two are for arcs. */
place curve_centre(curve c);
double curve_radius(curve c);

/* The point at the fraction t of the way along. */
place curve_at(curve c, double t);

/* The t of the nearest point of the whole line or circle. */
double curve_fraction(curve c, place p);

double curve_distance(curve c, place p);
box curve_box(curve c);

/* The direction from the start to the curve's point at the distance `reach`, in [-pi, pi]. */
double curve_heading(curve c, double reach);

/* The angle that the curve sweeps as seen from p. With `step` above 0, an arc is taken as the
 * fewest equal chords that turn by at most so many degrees each. */
double curve_sweep(curve c, double step, place p);

/* Writes the points at which two curves cross, and returns how many. Touching is not crossing. */
int curve_crossings(curve a, curve b, place at[2]);

/* Summed anticlockwise around a loop, these give its area, and the integral of 1/r over it. */
double curve_area(curve c);
double curve_area_over_r(curve c);

#endif
