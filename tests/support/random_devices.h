/* Seeded random devices as a user would draw them. Each is valid input and has a
 * field. A device is the text of a problem file, so the tool can replay it. */
#ifndef TESTS_RANDOM_DEVICES_H
#define TESTS_RANDOM_DEVICES_H

#include <stdbool.h>

/* Device numbers come in rounds. Each starts with polygons that have thin parts, and goes on with
 * shaped devices: those with arcs, sheets, open space or materials, for the potential method. */
enum { POLYGONS_IN_ROUND = 576, DEVICES_IN_ROUND = 960 };

enum { DEVICE_TEXT_SIZE = 8192, MOST_LANDMARKS = 32 };

/* A point where the field is not smooth, though the walls need not show it: a kink in a potential,
 * or a corner of a region. `length` is that of the feature it belongs to. */
typedef struct landmark {
    double r, z, length;
} landmark;

typedef struct device {
    const char *family;
    bool is_shaped;
    double tolerance;            /* 1e-2, 1e-3, 1e-4 or 1e-5 */
    char text[DEVICE_TEXT_SIZE]; /* without a `tolerance` line */
    landmark landmarks[MOST_LANDMARKS];
    int landmark_count;
} device;

/* Consecutive numbers, from 0, go through the families and then through the tolerances. Slender
 * dimensions are log-uniform from 0.3 down to `thinnest` times the body's radius. */
void random_device(int number, double thinnest, device *made);

/* The name of a family, from 0, or NULL after the last. */
const char *device_family(int index);

#endif
