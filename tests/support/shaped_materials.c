/* The families of random devices with dielectrics, iron, magnets and coils. */
#include "shaped_draft.h"

#include <math.h>

/* A post or a tube, with straight or curved faces, that holds a plate, a sheet or a ball above the
 * floor. */
void draw_spacer(draft *d) {
    const double foot = ordinary(d, 0.2, 0.6), top = ordinary(d, 0.3, 0.6);
    const double head = chance(d, 0.2) ? foot : ordinary(d, 0.2, 0.6);
    const double bore = chance(d, 0.6) ? 0 : 0.1, turn = chance(d, 0.6) ? 0 : ordinary(d, -40, 60);
    const int shape = one_of(d, 3);
    surround_anyhow(d);
    if (shape == 0)
        BOX(d, "conductor", 0, top, chance(d, 0.3) ? head : 0.7, top + 0.1);
    else if (shape == 1)
        SHAPE(d, "sheet", 0, top, chance(d, 0.5) ? head : 0.7, top);
    else
        SHAPE(d, "conductor", AXISCM_CIRCLE(0, top + 0.1, 0.3));
    drive_body(d, 0, top, false);
    SHAPE(d, "region", bore, 0, foot, 0, AXISCM_ARC(turn), head, top, bore, top);
    fill_region(d);
}

/* A cone, a spindle or a conical pit; alone, or with the point of a conductor or of another cone at
 * its tip. */
void draw_cones(draft *d) {
    const double a = log_uniform(d, 0.02, 0.8), b = log_uniform(d, 0.02, 0.8);
    const int shape = one_of(d, 3), partner = one_of(d, 3);
    surround_anyhow(d);
    if (shape == 0)
        SHAPE(d, "region", 0, 0, a, 0, 0, 0.5);
    else if (shape == 1)
        SHAPE(d, "region", 0, 0.1, AXISCM_ARC(200 * a), 0, 0.5);
    else
        SHAPE(d, "region", 0, 0.1, 0.8, 0.1, 0.8, 0.5 + a / 3, 0, 0.5);
    fill_region(d);
    if (partner > 0)
        SHAPE(d, partner == 1 ? "region" : "conductor", 0, 0.5, b, 0.9, 0, 0.9);
    if (partner == 1)
        fill_region(d);
    else if (partner == 2)
        drive_body(d, 0, 0.9, false);
}

/* Two or three materials on a coarse lattice, so that they overlap, abut and meet at corners. */
void draw_blocks(draft *d) {
    surround_anyhow(d);
    for (int i = one_of(d, 2); i < 3; i++) {
        const double r = 0.2 * one_of(d, 3), z = 0.2 * one_of(d, 3);
        const double width = 0.2 * (1 + one_of(d, 2)), height = 0.2 * (1 + one_of(d, 2));
        const int shape = one_of(d, 4);
        if (shape == 0)
            SHAPE(d, "region", AXISCM_CIRCLE(r, z + 0.2, 0.7 * width));
        else if (shape == 1)
            SHAPE(d, "region", r, z, r + width, z, r + width, z + height);
        else
            BOX(d, "region", r, z, r + width, z + height);
        fill_region(d);
    }
}

/* A coat on a ball, a torus, a cylinder or part of the floor; or a foil, as a tube or a bowl. */
void draw_coating(draft *d) {
    const double a = ordinary(d, 0.1, 0.25), t = slender(d) / 2, r = chance(d, 0.6) ? 0 : 0.45;
    const int shape = one_of(d, 6);
    surround_anyhow(d);
    if (shape < 2) {
        SHAPE(d, "conductor", AXISCM_CIRCLE(r, 0.5, a));
        SHAPE(d, "region", AXISCM_CIRCLE(r, 0.5, a + t));
    } else if (shape == 2) {
        BOX(d, "conductor", 0, 0.3, a, 0.7);
        BOX(d, "region", 0, 0.3 - t, a + t, 0.7 + t);
    } else if (shape == 3) {
        BOX(d, "region", r, 0, 0.7, t);
    } else if (shape == 4) {
        BOX(d, "region", a, 0.2, a + t, 0.8);
    } else {
        SHAPE(d, "region", 0, 0.2, AXISCM_ARC(90), 0.5, 0.7, 0.5 - t, 0.7, AXISCM_ARC(-90), 0,
              0.2 + t);
    }
    fill_region(d);
    if (shape < 3)
        drive_body(d, shape < 2 ? r : 0, 0.5, shape < 2 && r > 0);
}

static void magnetise(draft *d, bool is_ring) {
    const double size = amount(d, 0);
    const int pattern = one_of(d, is_ring ? 5 : 2);
    if (pattern < 3)
        write_text(d, "remanence_%c %g\n", "zxr"[pattern], size);
    else
        write_text(d, "remanence_r %g*cos(%d*theta)\nremanence_theta %g*sin(%d*theta)\n", size,
                   pattern - 2, size, pattern - 2);
    if (chance(d, 0.5))
        write_text(d, "permeability %g\n", ordinary(d, 1.02, 4));
}

/* A ball, a torus or a rounded block that rests on a plate of material. It is a conductor, another
 * material or a magnet. */
void draw_resting(draft *d) {
    const double t = log_uniform(d, 0.01, 0.2), a = log_uniform(d, 0.01, 0.15);
    const int shape = one_of(d, 3);
    const bool is_metal = chance(d, d->kind == AXISCM_ELECTRIC ? 0.7 : 0.2);
    const char *word = is_metal ? "conductor" : "region";
    surround_anyhow(d);
    BOX(d, "region", 0, 0.25 - t, 0.8, 0.25);
    fill_region(d);
    if (shape < 2)
        SHAPE(d, word, AXISCM_CIRCLE(0.4 * shape, 0.25 + a, a));
    else
        SHAPE(d, word, 0, 0.25, 0.4, 0.25, AXISCM_ROUND(a), 0.4, 0.6, AXISCM_ROUND(a), 0, 0.6);
    if (is_metal)
        drive_body(d, shape == 1 ? 0.4 : 0, 0.25 + a, shape == 1);
    else if (d->kind == AXISCM_MAGNETIC && chance(d, 0.7))
        magnetise(d, shape == 1);
    else
        fill_region(d);
}

/* A magnet or a coil; often in a pot of iron, and with an armature or a second coil above it. */
void draw_magnets(draft *d) {
    const double r = chance(d, 0.3) ? 0 : ordinary(d, 0.1, 0.3), gap = slender(d) / 2;
    const int above = one_of(d, 3);
    d->kind = AXISCM_MAGNETIC;
    surround_anyhow(d);
    if (chance(d, 0.6)) {
        SHAPE(d, "region", 0, 0.1, 0.7, 0.1, 0.7, 0.6, 0.6, 0.6, 0.6, 0.2, 0, 0.2);
        fill_region(d);
    }
    BOX(d, "region", r, 0.2, 0.5, 0.6);
    if (chance(d, 0.6))
        magnetise(d, r > 0);
    else
        write_text(d, "curl_theta %g\nturns 100\n", amount(d, -1));
    if (above == 1) {
        BOX(d, "region", 0, 0.6 + gap, 0.7, 0.85);
        fill_region(d);
    } else if (above == 2) {
        SHAPE(d, "region", AXISCM_CIRCLE(0.4, 0.7 + gap, 0.1));
        write_text(d, "turns 7\n");
    }
    d->driven = true;
}
