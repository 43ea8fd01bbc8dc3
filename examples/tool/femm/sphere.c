#include "sphere.h"

#include <math.h>

bool nearly(double a, double b, double size) {
    return fabs(a - b) <= 1e-3 * size;
}

bool sphere_add(sphere *ball, const drawing *d, int s) {
    const curve c = side_curve(d, s);
    if (c.degrees <= 0)
        return false;
    const place centre = curve_centre(c);
    const double radius = curve_radius(c);
    if (ball->degrees == 0)
        *ball = (sphere){centre.z, radius, 0};
    if (!nearly(centre.r, 0, radius) || !nearly(centre.z, ball->centre, radius) ||
        !nearly(radius, ball->radius, radius))
        return false;
    ball->degrees += c.degrees;
    return true;
}

bool sphere_is_whole(const sphere *ball) {
    return nearly(ball->degrees, 180, 180);
}
