/* Colour maps as paths through Oklab, a space in which equal steps look equal. Lightness alone
 * carries the value, so the maps survive grey print and colour blindness. */
#include "canvas.h"

#include <math.h>

static colour gamma_encoded(double light) {
    light = fmin(fmax(light, 0), 1);
    return (colour)lround(
        255 * (light < 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055));
}

/* The matrices are those that define the space. */
static colour from_oklab(double lightness, double chroma, double hue_degrees) {
    const double a = chroma * cos(hue_degrees * PLOT_PI / 180);
    const double b = chroma * sin(hue_degrees * PLOT_PI / 180);
    const double l = pow(lightness + 0.39633778 * a + 0.21580376 * b, 3);
    const double m = pow(lightness - 0.10556135 * a - 0.06385417 * b, 3);
    const double s = pow(lightness - 0.08948418 * a - 1.29148555 * b, 3);
    return gamma_encoded(4.07674166 * l - 3.30771159 * m + 0.23096993 * s) << 16 |
           gamma_encoded(-1.26843800 * l + 2.60975740 * m - 0.34131940 * s) << 8 |
           gamma_encoded(-0.00419609 * l - 0.70341861 * m + 1.70761470 * s);
}

colour colour_sequential(double t) {
    return from_oklab(0.27 + 0.65 * t, 0.09 + 0.04 * t + 0.05 * sin(PLOT_PI * t), 262 + 195 * t);
}

colour colour_diverging(double t) {
    const double s = fabs(2 * t - 1);
    return from_oklab(0.975 - 0.52 * s, 0.155 * sin(0.56 * PLOT_PI * s),
                      t < 0.5 ? 235 + 27 * s : 55 - 32 * s);
}
