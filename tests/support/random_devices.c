/* The families of polygons. Each draws a meridian, mostly in a can of radius 1 whose floor is z =
 * 0, and moves the draft's room if that is no longer in the domain. The room starts beyond r =
 * 0.65, and 0.1 from the floor and the ceiling. */
#include "shaped_draft.h"

#include <math.h>
#include <string.h>

/* The first four vertices of most outlines. Sides 0, 1 and 2 are the floor, wall and ceiling. */
#define CAN_OF(d) 0, 0, 1, 0, 1, (d)->height, 0, (d)->height

/* A symmetry wall parts electrodes, so an electric device often has one. */
static bool wants_symmetry(draft *d) {
    return chance(d, d->kind == AXISCM_ELECTRIC ? 0.65 : 0.3);
}

static double slender_or_not(draft *d) {
    return chance(d, 0.7) ? slender(d) : ordinary(d, 0.1, 0.3);
}

/* A free rod on the axis, or a wire from floor to ceiling. */
static void draw_rod(draft *d) {
    const double a = slender(d), h = d->height;
    const double bottom = ordinary(d, 0.1, 0.4 * h), top = ordinary(d, 0.6 * h, h - 0.1);
    if (chance(d, 0.6)) {
        POLYGON(d, CAN_OF(d), 0, top, a, top, a, bottom, 0, bottom);
        return;
    }
    POLYGON(d, a, 0, 1, 0, 1, h, a, h);
    if (wants_symmetry(d)) {
        insulate(d, 0);
        insulate(d, 2);
    }
}

/* A post on the floor. */
static void draw_post(draft *d) {
    const double a = slender(d), h = d->height;
    const double top = chance(d, 0.7) ? ordinary(d, 0.2, 0.8 * h) : slender(d);
    POLYGON(d, a, 0, 1, 0, 1, h, 0, h, 0, top, a, top);
    if (wants_symmetry(d))
        insulate(d, chance(d, 0.7) ? 1 : 0);
}

/* A cone on the floor, a pin with a sharp or blunt point, a free needle, or a conical pit. */
static void draw_needle(draft *d) {
    const double a = slender(d), h = d->height;
    const double tip = chance(d, 0.7) ? ordinary(d, 0.5, 0.8 * h) : h - slender(d);
    const double shoulder = tip - log_uniform(d, 0.1 * a, 0.3);
    switch (one_of(d, 7) / 2) {
    case 0:
        POLYGON(d, a, 0, 1, 0, 1, h, 0, h, 0, tip);
        break;
    case 1:
        POLYGON(d, a, 0, 1, 0, 1, h, 0, h, 0, tip, a, shoulder);
        break;
    case 2:
        POLYGON(d, CAN_OF(d), 0, tip, a, shoulder, 0, 0.1);
        break;
    default:
        POLYGON(d, a, 0, 1, 0, 1, h, 0, h, 0, -0.5 * tip);
    }
    if (wants_symmetry(d))
        insulate(d, 1);
}

/* A rectangle or a triangle from (r, z), within the given width and height. */
static void add_ring(draft *d, double r, double z, double width, double height) {
    const double apex = ordinary(d, 0, 1);
    if (chance(d, 0.65))
        POLYGON(d, r, z, r + width, z, r + width, z + height, r, z + height);
    else if (width < height)
        POLYGON(d, r, z, r + width, z, r + apex * width, z + height);
    else
        POLYGON(d, r, z + apex * height, r + width, z, r + width, z + height);
}

/* One to four rings above each other: thin wires, flat foils or tubes of foil. */
static void draw_rings(draft *d) {
    const int count = chance(d, 0.5) ? 1 : 2 + one_of(d, 3), shape = one_of(d, 3);
    const double pitch = d->height / (count + 1), thin = slender(d);
    const double r = chance(d, 0.8) ? ordinary(d, 0.1, 0.3) : slender(d);
    const double width = shape == 1 ? ordinary(d, 0.1, 0.3) : thin;
    const double height = shape == 2 ? ordinary(d, 0.2, 0.8) : fmin(thin / pitch, 0.8);
    const double step = chance(d, 0.75) ? pitch : (height + slender(d)) * pitch;
    POLYGON(d, CAN_OF(d));
    for (int i = 0; i < count; i++)
        add_ring(d, r, 0.7 * pitch + i * step, width, height * pitch);
    if (chance(d, 0.25))
        insulate(d, one_of(d, 3));
}

/* A slot or a V-shaped groove, in the wall or in the floor; or a bore along the axis. */
static void draw_slot(draft *d) {
    const double w = slender(d), h = d->height, at = ordinary(d, 0.2, 0.6);
    const double depth = chance(d, 0.7) ? ordinary(d, 0.1, 0.6) : slender(d), far = 1 + depth;
    const int shape = one_of(d, 6);
    if (shape < 2)
        POLYGON(d, 0, 0, 1, 0, 1, at, far, at, far, at + w, 1, at + w, 1, h, 0, h);
    else if (shape == 2)
        POLYGON(d, 0, 0, 1, 0, 1, at, far, at + w / 2, 1, at + w, 1, h, 0, h);
    else if (shape == 3)
        POLYGON(d, 0, 0, at, 0, at, -depth, at + w, -depth, at + w, 0, 1, 0, 1, h, 0, h);
    else if (shape == 4)
        POLYGON(d, 0, 0, at, 0, at + w / 2, -depth, at + w, 0, 1, 0, 1, h, 0, h);
    else
        POLYGON(d, 0, -depth, w, -depth, w, 0, 1, 0, 1, h, 0, h);
    const int parting[] = {3, 3, 5, 2, 4, 3}; /* a slot's bottom, or else the can's wall */
    if (wants_symmetry(d))
        insulate(d, parting[shape]);
}

/* The other end of a gap: as wide, or tapered. */
static double other_width(draft *d, double width) {
    return chance(d, 0.6) ? width : slender(d);
}

/* A block just above a flat or conical floor. */
static void draw_plate_gap(draft *d) {
    const double inner = slender(d), outer = other_width(d, inner), h = d->height;
    const double b = ordinary(d, 0.3, 0.6), top = ordinary(d, 0.5, h - 0.2);
    const double dip = chance(d, 0.5) ? 0 : ordinary(d, 0.05, 1);
    POLYGON(d, 0, -dip, 1, 0, 1, h, 0, h, 0, top, b, top, b, outer - dip * (1 - b), 0, inner - dip);
    if (chance(d, 0.3)) {
        insulate(d, 0);
        insulate(d, 6);
    }
}

/* A piston that nearly fills the can, so that a channel joins two chambers. */
static void draw_coaxial_gap(draft *d) {
    const double lower = slender(d), upper = other_width(d, lower), h = d->height;
    const double bottom = ordinary(d, 0.2, 0.4 * h), top = ordinary(d, 0.6 * h, h - 0.2);
    POLYGON(d, CAN_OF(d), 0, top, 1 - upper, top, 1 - lower, bottom, 0, bottom);
    d->room = (rectangle){0.3, 0.05, 0.6, 0.15};
    if (chance(d, 0.35)) {
        const bool whole_piston = chance(d, 0.5);
        insulate(d, 1);
        for (int side = 5 - whole_piston; side <= 5 + whole_piston; side++)
            insulate(d, side);
    }
}

/* The body is all gap: a disc, or a tube that may be conical. */
static void draw_bare_gap(draft *d) {
    const double w = slender(d), other = other_width(d, w), h = d->height;
    const double least = fmin(w, other), flare = chance(d, 0.5) ? 0 : ordinary(d, 0.1, 0.5);
    if (chance(d, 0.4)) {
        POLYGON(d, 0, 0, 1, 0, 1, other, 0, w);
        d->room = (rectangle){0.3, 0, 0.7, least};
        if (wants_symmetry(d))
            insulate(d, 1);
        return;
    }
    POLYGON(d, 1 - w, 0, 1, 0, 1 + flare, h, 1 + flare - other, h);
    d->room = (rectangle){1 - 0.4 * least, 0, 1 - 0.1 * least, flare == 0 ? h : 0.5 * least};
    if (wants_symmetry(d)) {
        const int first = one_of(d, 2);
        insulate(d, first);
        insulate(d, first + 2);
    }
}

static void draw_gap(draft *d) {
    static void (*const shapes[])(draft *) = {draw_plate_gap, draw_plate_gap, draw_coaxial_gap,
                                              draw_coaxial_gap, draw_bare_gap};
    shapes[one_of(d, 5)](d);
}

/* A spot or a ring in the floor, or a band in the wall. It is a contact in a symmetry wall, or now
 * and then a patch of symmetry wall in a conductor. */
static void draw_contact(draft *d) {
    const double w = slender(d), h = d->height, at = ordinary(d, 0.2, 0.6);
    const int patch = one_of(d, 3); /* also the number of its side */
    if (patch == 0)
        POLYGON(d, 0, 0, w, 0, 1, 0, 1, h, 0, h);
    else if (patch == 1)
        POLYGON(d, 0, 0, at, 0, at + w, 0, 1, 0, 1, h, 0, h);
    else
        POLYGON(d, 0, 0, 1, 0, 1, at, 1, at + w, 1, h, 0, h);
    if (chance(d, d->kind == AXISCM_ELECTRIC ? 0.2 : 0.5)) {
        insulate(d, patch);
        return;
    }
    if (patch > 0)
        insulate(d, patch - 1);
    insulate(d, patch + 1);
}

/* A plate across the can, with a square or a knife edge around its aperture. */
static void draw_iris(draft *d) {
    const double a = slender_or_not(d), h = d->height;
    const double low = ordinary(d, 0.3, 0.6), high = low + slender_or_not(d);
    const bool is_knife = chance(d, 0.3);
    if (is_knife)
        POLYGON(d, 0, 0, 1, 0, 1, low, a, low, 1, high, 1, h, 0, h);
    else
        POLYGON(d, 0, 0, 1, 0, 1, low, a, low, a, high, 1, high, 1, h, 0, h);
    d->room.z0 = 0.1;
    d->room.z1 = 0.25;
    if (wants_symmetry(d)) {
        insulate(d, 1);
        insulate(d, is_knife ? 4 : 5);
    }
}

/* A small cylinder, double cone or ring in a big can. */
static void draw_small_body(draft *d) {
    const double s = slender(d), z = ordinary(d, 0.35, 0.5), top = z + s * ordinary(d, 0.3, 1.5);
    const int shape = one_of(d, 3);
    if (shape == 0) {
        POLYGON(d, CAN_OF(d), 0, top, s, top, s, z, 0, z);
    } else if (shape == 1) {
        POLYGON(d, CAN_OF(d), 0, top, s, (z + top) / 2, 0, z);
    } else {
        POLYGON(d, CAN_OF(d));
        add_ring(d, s / 2, z, s / 2, top - z);
    }
    if (chance(d, 0.5))
        d->room = (rectangle){1.5 * s, z - s, 2.5 * s, z + s};
}

/* A small section far from the axis: a box with a ring in it, or an L with a thin arm. */
static void draw_torus(draft *d) {
    const double s = fmax(slender_or_not(d), fmin(10 * d->thinnest, 0.3));
    const double in = 1 - s, top = s * d->height;
    const double thin = s * log_uniform(d, fmin(d->thinnest / s, 0.1), 0.3);
    if (chance(d, 0.5)) {
        POLYGON(d, in, 0, 1, 0, 1, top, in, top);
        add_ring(d, in + 0.2 * s, 0.4 * s, thin, chance(d, 0.5) ? thin : 0.3 * s);
    } else {
        POLYGON(d, in, 0, 1, 0, 1, top, 1 - s / 2, top, 1 - s / 2, thin, in, thin);
    }
    d->room = (rectangle){1 - 0.4 * s, 0.2 * s, 1 - 0.1 * s, 0.8 * s};
    if (chance(d, 0.3))
        insulate(d, 0);
}

/* One or two thin regions: a wire, a pancake or a solenoid. In an electric field they hold charge,
 * and may be a beam on the axis. */
static void draw_coils(draft *d) {
    const bool electric = d->kind == AXISCM_ELECTRIC;
    POLYGON(d, CAN_OF(d));
    if (chance(d, 0.3))
        insulate(d, one_of(d, 3));
    for (int i = one_of(d, 2); i < 2; i++) {
        const int shape = one_of(d, 3);
        const double thin = slender(d), wide = ordinary(d, 0.1, 0.3);
        const double width = shape == 1 ? wide : thin, height = shape == 2 ? wide : thin;
        const double r = electric && chance(d, 0.3) ? 0 : ordinary(d, 0.1, 0.3);
        const double z = (0.1 + 0.45 * i) * d->height;
        add_region(d, (rectangle){r, z, r + width, z + height});
        write_text(d, "%s %g\n", electric ? "div" : "curl_theta", amount(d, -1) / (width * height));
    }
    d->driven = true;
}

/* A potential that rises linearly over a short stretch of the wall or of the floor. Its kinks may
 * be marked by vertices. On the wall it may instead start from a floor that is a symmetry wall. */
static void draw_ramp(draft *d) {
    const bool on_floor = chance(d, 0.3), is_marked = chance(d, 0.5);
    const bool from_symmetry = !on_floor && !is_marked && chance(d, 0.25);
    const double w = slender(d), h = d->height, at = from_symmetry ? 0 : ordinary(d, 0.2, 0.6);
    d->kind = AXISCM_ELECTRIC;
    if (!is_marked)
        POLYGON(d, CAN_OF(d));
    else if (on_floor)
        POLYGON(d, 0, 0, at, 0, at + w, 0, 1, 0, 1, h, 0, h);
    else
        POLYGON(d, 0, 0, 1, 0, 1, at, 1, at + w, 1, h, 0, h);
    if (from_symmetry)
        insulate(d, 0);
    for (int end = 0; end < 2; end++)
        add_landmark(d, on_floor ? at + end * w : 1, on_floor ? 0 : at + end * w, w);

    write_point(d, "potential", 1, h);
    write_text(d, " %g*max(0, min(1, (%s-%g)/%g))", amount(d, 1), on_floor ? "R" : "Z", at, w);
    if (on_floor) /* the ceiling has the same radii, and must not have the ramp too */
        write_text(d, "*(1-Z/%g)", h);
    write_text(d, chance(d, 0.3) ? "*(1+R*cos(theta)/2)\n" : "\n");
    d->driven = d->has_electrodes = true;
}

static const struct {
    const char *name;
    void (*draw)(draft *d);
} families[] = {{"rod", draw_rod},         {"post", draw_post},       {"needle", draw_needle},
                {"rings", draw_rings},     {"slot", draw_slot},       {"gap", draw_gap},
                {"contact", draw_contact}, {"iris", draw_iris},       {"small", draw_small_body},
                {"torus", draw_torus},     {"coils", draw_coils},     {"ramp", draw_ramp},
                {"rounded", draw_rounded}, {"balls", draw_balls},     {"arcs", draw_arcs},
                {"overlap", draw_overlap}, {"cusp", draw_cusp},       {"sheets", draw_sheets},
                {"open", draw_open},       {"spacer", draw_spacer},   {"cones", draw_cones},
                {"blocks", draw_blocks},   {"coating", draw_coating}, {"magnets", draw_magnets}};

/* Half of them are of polygons, and half are shaped. */
enum { FAMILY_COUNT = sizeof families / sizeof *families, HALF = FAMILY_COUNT / 2 };

const char *device_family(int index) {
    return index < FAMILY_COUNT ? families[index].name : NULL;
}

void random_device(int number, double thinnest, device *made) {
    static const double tolerances[] = {1e-2, 1e-3, 1e-4, 1e-5};
    memset(made, 0, sizeof *made);
    made->is_shaped = number % DEVICES_IN_ROUND >= POLYGONS_IN_ROUND;
    const int family = number % HALF + (made->is_shaped ? HALF : 0);
    made->family = families[family].name;
    made->tolerance = tolerances[number / HALF % 4];

    draft d;
    start_draft(&d, number, thinnest, made);
    write_text(&d, "# Device %d, of the family \"%s\".\n", number, made->family);
    families[family].draw(&d);
    if (made->is_shaped) {
        drive_from_outside(&d);
        write_text(&d, chance(&d, 0.3) ? "forces\n" : "");
    } else {
        add_drives(&d);
    }
    write_text(&d, "field %s\n", d.kind == AXISCM_ELECTRIC ? "electric" : "magnetic");
}
