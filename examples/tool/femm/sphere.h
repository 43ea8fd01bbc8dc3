/* Arcs that make up a sphere about a point of the axis, or part of one. */
#ifndef FEMM_SPHERE_H
#define FEMM_SPHERE_H

#include "drawing.h"

/* A zeroed one has no arcs yet. */
typedef struct sphere {
    double centre, radius; /* the centre's z */
    double degrees;        /* of all its arcs */
} sphere;

/* Adds a side that has the sphere's inside on its left. False if it is no such arc. */
bool sphere_add(sphere *ball, const drawing *d, int s);

bool sphere_is_whole(const sphere *ball);

/* Whether two lengths agree to the digits that a user types, for something of this size. */
bool nearly(double a, double b, double size);

#endif
