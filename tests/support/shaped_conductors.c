/* The families of random devices with arcs, overlapping solids, sheets and open space. */
#include "shaped_draft.h"

#include <math.h>

/* A post, a plate or a flat ring, with roundings from slender to as large as will fit. */
void draw_rounded(draft *d) {
    const double a = log_uniform(d, 0.01, 0.4), top = ordinary(d, 0.5, 0.9);
    const double thickness = log_uniform(d, 0.01, 0.3), low = top - thickness;
    const double share = chance(d, 0.3) ? 1 : fmax(slender(d), 1e-3);
    const double b = share * fmin(a, thickness) / 2;
    const int shape = one_of(d, 3);
    if (shape == 0) {
        surround_with_floor(d);
        SHAPE(d, "conductor", 0, 0, a, 0, a, top, AXISCM_ROUND(share * a), 0, top);
        return;
    }
    surround_anyhow(d);
    if (shape == 1)
        SHAPE(d, "conductor", 0, low, 2 * a, low, AXISCM_ROUND(b), 2 * a, top, AXISCM_ROUND(b), 0,
              top);
    else
        SHAPE(d, "conductor", 0.4, low, AXISCM_ROUND(b), 0.4 + a, low, AXISCM_ROUND(b), 0.4 + a,
              top, AXISCM_ROUND(b), 0.4, top);
    drive_body(d, shape == 1 ? a : 0.4 + a / 2, top, shape == 2);
}

/* A ball or a torus near the floor, and often another near it. */
void draw_balls(draft *d) {
    const double a = log_uniform(d, 0.01, 0.15), b = log_uniform(d, 0.01, 0.15);
    const double r = chance(d, 0.5) ? 0 : a + slender(d), z = a + slender(d) / 2;
    surround_anyhow(d);
    SHAPE(d, "conductor", AXISCM_CIRCLE(r, z, a));
    drive_body(d, r, z, r > 0);
    if (chance(d, 0.3))
        return;
    const double apart = a + b + slender(d) / 3;
    const bool is_above = r == 0 ? chance(d, 0.6) : b + 0.01 < r;
    const double r2 = is_above ? r : r + 0.8 * apart + 0.2 * b;
    const double z2 = z + (is_above ? apart : 0.6 * apart + 0.4 * b);
    SHAPE(d, "conductor", AXISCM_CIRCLE(r2, z2, b));
    drive_body(d, r2, z2, r2 > 0);
}

/* A spindle or an apple, a lens, a crescent, or a ring with the section of a lens. */
void draw_arcs(draft *d) {
    const double turn = log_uniform(d, 5, 140), other = ordinary(d, 0.1, 0.9) * turn;
    const int shape = one_of(d, 4);
    surround_anyhow(d);
    if (shape == 0)
        SHAPE(d, "conductor", 0, 0.4, AXISCM_ARC(1.8 * turn), 0, 0.7);
    else if (shape == 1)
        SHAPE(d, "conductor", 0, 0.3, AXISCM_ARC(turn / 2), 0.5, 0.5, AXISCM_ARC(other / 2), 0,
              0.7);
    else
        SHAPE(d, "conductor", 0.3, 0.4, AXISCM_ARC(turn), 0.6, 0.7,
              AXISCM_ARC(shape == 2 ? -other : other));
    drive_body(d, shape < 2 ? 0 : 0.6, 0.7, shape >= 2);
}

/* A ball on a stem, a plate with a corona ring, a sunken ball, or two rings run together. */
void draw_overlap(draft *d) {
    const double a = ordinary(d, 0.05, 0.2), thin = a * fmax(slender(d), 1e-3);
    const double depth = chance(d, 0.5) ? thin : a * ordinary(d, 0.3, 1.9);
    const int shape = one_of(d, 4);
    if (shape % 2 == 0)
        surround_with_floor(d);
    else
        surround_anyhow(d);
    if (shape == 0) {
        SHAPE(d, "conductor", AXISCM_CIRCLE(0, 0.6, a));
        BOX(d, "conductor", -thin, -0.1, thin, 0.6);
    } else if (shape == 1) {
        BOX(d, "conductor", 0, 0.5, 0.5, 0.5 + thin);
        SHAPE(d, "conductor", AXISCM_CIRCLE(0.5, 0.5, a));
        drive_body(d, 0.5, 0.5, false);
    } else if (shape == 2) {
        SHAPE(d, "conductor", AXISCM_CIRCLE(chance(d, 0.5) ? 0 : 0.5, a - depth, a));
    } else {
        SHAPE(d, "conductor", AXISCM_CIRCLE(0.4, 0.3, a));
        SHAPE(d, "conductor",
              AXISCM_CIRCLE(0.4 + 0.6 * (2 * a - depth), 0.3 + 0.8 * (2 * a - depth), a));
        drive_body(d, 0.4, 0.3, true);
    }
}

/* A ball or a torus that rests on the floor, or on another. Only an electric field may have a cusp
 * on the axis, or the closed chamber that a ring on a plate would leave. */
static void draw_touching_conductors(draft *d) {
    const double a = log_uniform(d, 0.02, 0.2), b = log_uniform(d, 0.02, 0.2);
    const double r = chance(d, 0.5) ? 0 : 0.5;
    if (r == 0)
        d->kind = AXISCM_ELECTRIC;
    if (chance(d, 0.5)) {
        surround_with_floor(d);
        SHAPE(d, "conductor", AXISCM_CIRCLE(r, a, a));
        return;
    }
    surround_anyhow(d);
    SHAPE(d, "conductor", AXISCM_CIRCLE(r, 0.1 + a, a));
    SHAPE(d, "conductor", AXISCM_CIRCLE(r, 0.1 + 2 * a + b, b));
    drive_body(d, r, 0.1 + a, r > 0);
}

void draw_cusp(draft *d) {
    (chance(d, 0.5) ? draw_touching_conductors : draw_resting)(d);
}

/* A straight or curved sheet: free, on the axis, on the floor, or with another near or across it.
 */
void draw_sheets(draft *d) {
    const double r = chance(d, 0.4) ? 0 : ordinary(d, 0.1, 0.4), gap = slender(d) / 2;
    const double rise = chance(d, 0.4) ? 0 : ordinary(d, -0.2, 0.2);
    const double turn = chance(d, 0.5) ? 0 : ordinary(d, -70, 70);
    const int shape = one_of(d, 5);
    if (shape == 0) {
        surround_with_floor(d);
        SHAPE(d, "sheet", 0.5, 0, AXISCM_ARC(turn), 0.5 + rise, 0.6);
        return;
    }
    surround_anyhow(d);
    SHAPE(d, "sheet", r, 0.5, AXISCM_ARC(turn), 0.7, 0.5 + rise);
    drive_body(d, 0.7, 0.5 + rise, r > 0);
    if (shape == 1) {
        SHAPE(d, "sheet", 0.55, 0.1, 0.55, 0.9);
    } else if (shape == 2) {
        SHAPE(d, "sheet", r, 0.5 + gap, AXISCM_ARC(turn), 0.7, 0.5 + rise + gap);
        drive_body(d, 0.7, 0.5 + rise + gap, r > 0);
    } else if (shape == 3) {
        SHAPE(d, "sheet", 0.7 + gap, 0.2, 0.7 + gap, 0.8);
        drive_body(d, 0.7 + gap, 0.8, true);
    }
}

/* Bodies of very different sizes, or far apart, and a source among them. */
void draw_open(draft *d) {
    const double a = slender(d), height = log_uniform(d, 0.7, 30), b = ordinary(d, 0.1, 0.3);
    const bool electric = d->kind == AXISCM_ELECTRIC;
    surround(d, (axiscm_space)(1 + one_of(d, 3)));
    if (chance(d, 0.5))
        SHAPE(d, "conductor", AXISCM_CIRCLE(0, height, a));
    else
        BOX(d, "conductor", 0, height, a, height + b);
    drive_body(d, 0, height, false);
    if (chance(d, 0.3))
        return;
    if (chance(d, 0.5))
        SHAPE(d, "region", AXISCM_CIRCLE(0.7, 0.35, b));
    else
        BOX(d, "region", 0.5, 0.1, 0.5 + b, 0.4);
    write_text(d, "%s %g", electric ? "div" : "curl_theta", amount(d, -1));
    write_text(d, electric && chance(d, 0.5) ? "*(1+cos(2*theta))\n" : "\n");
    d->driven = true;
}
