#include "shaped_draft.h"

void write_shape(draft *d, const char *word, const double *rz, int count) {
    static const double arc[] = {AXISCM_ARC(0)}, circle[] = {AXISCM_CIRCLE(0, 0, 0)};
    write_text(d, count == 2 && rz[2] == circle[2] ? "%s circle" : "%s", word);
    for (int i = 0; i < count; i++, rz += 2) {
        if (rz[0] < arc[0])
            write_point(d, "", rz[0], rz[1]);
        else if (rz[0] == arc[0])
            write_text(d, " arc %.15g ", rz[1]);
        else
            write_text(d, rz[0] == circle[2] ? " %.15g" : " round %.15g ", d->scale * rz[1]);
    }
    write_text(d, "\n");
}

void surround(draft *d, axiscm_space space) {
    d->space = space;
    d->height += 0.1;
    if (space == AXISCM_ENCLOSED)
        BOX(d, "outline", 0, 0, 1, d->height);
    else if (space == AXISCM_OPEN)
        write_text(d, "open\n");
    else
        write_text(d, "open above %.15g%s\n", d->offset,
                   space == AXISCM_ABOVE_SYMMETRY ? " symmetry" : "");
}

void surround_anyhow(draft *d) {
    surround(d, chance(d, 0.4) ? AXISCM_ENCLOSED : (axiscm_space)(1 + one_of(d, 3)));
}

void surround_with_floor(draft *d) {
    surround(d, chance(d, 0.5) ? AXISCM_ENCLOSED : AXISCM_ABOVE_CONDUCTOR);
}

void drive_body(draft *d, double r, double z, bool is_ring) {
    const bool electric = d->kind == AXISCM_ELECTRIC;
    if (chance(d, 0.15) || (!electric && !is_ring))
        return;
    const bool floats = electric && chance(d, 0.25);
    write_point(d, floats ? "charge" : electric ? "potential" : "current", r, z);
    write_text(d, " %g", amount(d, floats ? 2 : 1));
    write_text(d, electric && !floats && chance(d, 0.2) ? "*(1+Z+R*sin(theta))\n" : "\n");
    d->driven = true;
}

void fill_region(draft *d) {
    const bool electric = d->kind == AXISCM_ELECTRIC;
    const double usual = electric ? log_uniform(d, 1.5, 80) : log_uniform(d, 10, 1e4);
    const double constant = chance(d, 0.7) ? usual : log_uniform(d, 1.01, 1e6);
    write_text(d, "%s %.3g\n", electric ? "permittivity" : "permeability",
               chance(d, 0.1) ? 1 / constant : constant);
}

/* The field must meet the condition of the plane. */
static void apply_field(draft *d) {
    const bool is_normal = (d->space == AXISCM_ABOVE_CONDUCTOR) == (d->kind == AXISCM_ELECTRIC);
    const int direction = d->space == AXISCM_OPEN ? one_of(d, 3) : is_normal ? 0 : 1;
    write_text(d, "applied");
    for (int i = 0; i < 3; i++)
        write_text(d, " %g", direction == (i == 2) ? 0 : amount(d, 0));
    write_text(d, "\n");
}

/* Next to the can's wall: a solenoid, or a saddle coil whose turns close within it. */
static void wind_the_can(draft *d) {
    const double size = 20 * amount(d, -1);
    BOX(d, "region", 0.9, 0.1, 0.95, 0.9);
    if (chance(d, 0.6))
        write_text(d, "curl_theta %g\n", size);
    else
        write_text(d, "curl_theta %g*(1-2*Z)*cos(theta)\ncurl_z %g*(Z-0.1)*(0.9-Z)*sin(theta)/R\n",
                   size, size);
}

void drive_from_outside(draft *d) {
    if (d->driven && chance(d, 0.6))
        return;
    if (d->space != AXISCM_ENCLOSED) {
        apply_field(d);
    } else if (d->kind == AXISCM_MAGNETIC) {
        wind_the_can(d);
    } else {
        write_point(d, "potential", 0, d->height);
        write_text(d, " %g", amount(d, 1));
        write_text(d, chance(d, 0.5) ? "*Z\n" : "*Z*(1+R*cos(theta))\n");
    }
    d->driven = true;
}
