/* Random electrodes and sources for a drawn device, in modes 0 to 2, such that a field exists. */
#include "device_draft.h"

#include <math.h>

static bool has_wall(const draft *d, axiscm_wall wall) {
    for (int i = 0; i < d->side_count; i++)
        if (d->sides[i].wall == wall)
            return true;
    return false;
}

/* Mode 0 half of the time, since it is the quickest and the commonest. */
static int random_mode(draft *d) {
    return chance(d, 0.5) ? 0 : 1 + chance(d, 0.35);
}

/* Writes a polynomial in one mode, of about this size at this radius. */
static void write_polynomial(draft *d, double size, int mode, double radius) {
    const double slope = ordinary(d, -1, 1), bulge = ordinary(d, -1, 1), phase = ordinary(d, 0, 6);
    write_text(d, "%g*(1%+g*Z%+g*R^2)", size, slope, bulge);
    if (mode > 0)
        write_text(d, "*(R/%g)^%d*cos(%d*theta+%g)", radius, mode, mode, phase);
}

/* ---- Electrodes */

typedef struct conductor {
    double r, z;   /* a vertex */
    double radius; /* its largest */
    bool takes_profile;
} conductor;

/* Where a profile meets a symmetry wall at a right angle, the field grows like a logarithm. That is
 * left to the family of ramps. */
static bool ends_smoothly(const draft_side *side, const draft_side *neighbour) {
    const axiscm_segment a = side->at, b = neighbour->at;
    return neighbour->wall != AXISCM_SYMMETRY ||
           (a.r1 - a.r0) * (b.z1 - b.z0) == (a.z1 - a.z0) * (b.r1 - b.r0);
}

/* The conductor whose sides follow on from this one. */
static conductor trace_conductor(const draft *d, int first) {
    conductor found = {d->sides[first].at.r0, d->sides[first].at.z0, 0, true};
    int i = first;
    do {
        const draft_side *side = &d->sides[i];
        found.radius = fmax(found.radius, fmax(side->at.r0, side->at.r1));
        if (!ends_smoothly(side, &d->sides[side->previous]) ||
            !ends_smoothly(side, &d->sides[side->next]))
            found.takes_profile = false;
        i = side->next;
    } while (i != first && d->sides[i].wall == AXISCM_CONDUCTOR);
    return found;
}

static bool starts_conductor(const draft *d, int i) {
    if (d->sides[i].wall != AXISCM_CONDUCTOR)
        return false;
    const bool outline_is_closed = !has_wall(d, AXISCM_AXIS) && !has_wall(d, AXISCM_SYMMETRY);
    if (i >= d->outline_count || outline_is_closed)
        return d->sides[i].previous > i;
    return d->sides[d->sides[i].previous].wall != AXISCM_CONDUCTOR;
}

static void drive_conductor(draft *d, conductor c, bool is_ground) {
    const bool has_profile = c.takes_profile && chance(d, is_ground ? 0.2 : 0.3);
    if (!has_profile && (is_ground || chance(d, 0.15)))
        return;
    if (!has_profile && chance(d, 0.25)) {
        write_point(d, "charge", c.r, c.z);
        write_text(d, " %g\n", amount(d, 2) * c.radius);
    } else {
        write_point(d, "potential", c.r, c.z);
        if (has_profile) {
            const int mode = one_of(d, 3);
            write_polynomial(d, amount(d, 1), mode, c.radius);
            write_text(d, " +");
        }
        write_text(d, " %g\n", is_ground ? 0 : amount(d, 1));
    }
    d->driven = true;
}

static void drive_conductors(draft *d) {
    conductor found[MOST_DRAFT_SIDES];
    int count = 0;
    for (int i = 0; i < d->side_count; i++)
        if (starts_conductor(d, i))
            found[count++] = trace_conductor(d, i);
    const int ground = chance(d, 0.7) ? 0 : one_of(d, count);
    for (int i = 0; i < count; i++)
        drive_conductor(d, found[i], i == ground);
}

static void drive_circuits(draft *d) {
    for (int i = d->outline_count; i < d->side_count; i++) {
        if (starts_conductor(d, i) && chance(d, 0.7)) {
            write_point(d, "current", d->sides[i].at.r0, d->sides[i].at.z0);
            write_text(d, " %g\n", amount(d, 1));
            d->driven = true;
        }
    }
    if (!has_wall(d, AXISCM_AXIS) && !has_wall(d, AXISCM_SYMMETRY) && chance(d, 0.7)) {
        write_text(d, "axial_current %g\n", amount(d, 1));
        d->driven = true;
    }
}

/* ---- Solenoidal curl
 *
 * f = curl A, where A has the factors P(R) = prod (R^2 - a^2) and Q(Z) = prod (Z - c). They vanish
 * on every wall with u x n = 0, or around a region. Then u = A + a gradient is a field. */

enum { MOST_ROOTS = 3 };

typedef struct roots {
    bool radial;
    int count;
    double at[MOST_ROOTS];
} roots;

/* False if there is no room for it. */
static bool add_root(roots *p, double at) {
    for (int i = 0; i < p->count; i++)
        if (p->at[i] == at)
            return true;
    if (p->count == MOST_ROOTS)
        return false;
    p->at[p->count++] = at;
    return true;
}

static double product_at(const roots *p, double x) {
    double product = 1;
    for (int i = 0; i < p->count; i++)
        product *= (x - p->at[i]) * (p->radial ? x + p->at[i] : 1);
    return product;
}

/* Writes each factor but the one left out, after a `*`. */
static void write_factors(draft *d, const roots *p, int left_out) {
    for (int i = 0; i < p->count; i++) {
        if (i != left_out && p->radial)
            write_text(d, "*(R^2-%.15g^2)", p->at[i]);
        else if (i != left_out)
            write_text(d, "*(Z%+.15g)", 0 - p->at[i]);
    }
}

/* Writes the product, or its derivative by R^2 or by Z. */
static void write_product(draft *d, const roots *p, bool derivative) {
    if (!derivative) {
        write_factors(d, p, -1);
        return;
    }
    for (int i = 0; i < p->count; i++) {
        write_text(d, i == 0 ? "*(1" : "+1");
        write_factors(d, p, i);
    }
    write_text(d, ")");
}

typedef struct vector_potential {
    roots p, q;
    int mode;
    double size, phase;
} vector_potential;

typedef enum derivative { PLAIN, BY_R_SQUARED, BY_Z } derivative;

/* Writes a line for factor R^power wave(mode theta + phase) times P Q, or a derivative of P Q. */
static void write_term(draft *d, const vector_potential *a, const char *component, int factor,
                       int power, const char *wave, derivative of) {
    if (factor == 0)
        return;
    write_text(d, "curl_%s %d*%g*R^%d*%s(%d*theta+%g)", component, factor, a->size, power, wave,
               a->mode, a->phase);
    write_product(d, &a->p, of == BY_R_SQUARED);
    write_product(d, &a->q, of == BY_Z);
    write_text(d, "\n");
}

/* A is P Q R^k cos(k theta + phase) times e_z, or times R e_theta. */
static void write_curl(draft *d, roots p, roots q) {
    const rectangle room = d->room;
    const int k = random_mode(d);
    const double r = 0.57 * room.r0 + 0.43 * room.r1, z = 0.57 * room.z0 + 0.43 * room.z1;
    const double size = amount(d, -1) / (product_at(&p, r) * product_at(&q, z) * pow(r, k));
    const vector_potential a = {p, q, k, size, k == 0 ? 0 : ordinary(d, 0, 6)};
    if (chance(d, 0.5)) {
        write_term(d, &a, "r", -k, k - 1, "sin", PLAIN);
        write_term(d, &a, "theta", -k, k - 1, "cos", PLAIN);
        write_term(d, &a, "theta", -2, k + 1, "cos", BY_R_SQUARED);
    } else {
        write_term(d, &a, "r", -1, k + 1, "cos", BY_Z);
        write_term(d, &a, "z", k + 2, k, "cos", PLAIN);
        write_term(d, &a, "z", 2, k + 2, "cos", BY_R_SQUARED);
    }
}

/* False if a wall with u x n = 0 is slanted, or there are too many. */
static bool find_wall_roots(const draft *d, roots *p, roots *q) {
    const axiscm_wall closed = d->kind == AXISCM_ELECTRIC ? AXISCM_CONDUCTOR : AXISCM_SYMMETRY;
    for (int i = 0; i < d->side_count; i++) {
        const axiscm_segment s = d->sides[i].at;
        if (d->sides[i].wall == closed &&
            !(s.r0 == s.r1 ? add_root(p, s.r0) : s.z0 == s.z1 && add_root(q, s.z0)))
            return false;
    }
    return true;
}

/* In the whole domain if the walls allow it, and otherwise in the room. */
static void add_solenoidal_curl(draft *d) {
    const rectangle room = d->room;
    roots p = {.radial = true}, q = {.radial = false};
    if (d->has_region || !find_wall_roots(d, &p, &q) || chance(d, 0.2)) {
        add_region(d, room);
        p = (roots){true, 2, {room.r0, room.r1}};
        q = (roots){false, 2, {room.z0, room.z1}};
    }
    if (p.count == 0)
        add_root(&p, room.r1);
    if (q.count == 0)
        add_root(&q, room.z0);
    write_curl(d, p, q);
}

/* ---- Sources */

/* A current along theta is solenoidal and runs along every wall. But conductors all around the
 * meridian would allow an electric field no circulation. */
static void add_curl(draft *d) {
    if (chance(d, 0.65) || (d->kind == AXISCM_ELECTRIC && !has_wall(d, AXISCM_AXIS))) {
        add_solenoidal_curl(d);
        return;
    }
    if (d->has_region || chance(d, 0.6))
        add_region(d, d->room);
    write_text(d, "curl_theta R*");
    write_polynomial(d, amount(d, -1), 0, 1);
    write_text(d, "\n");
}

/* If no flux can leave, the mean must be zero: so there is no mode 0. */
static void add_div(draft *d) {
    const bool is_sealed = d->kind == AXISCM_MAGNETIC && !has_wall(d, AXISCM_SYMMETRY);
    const int mode = is_sealed ? 1 + one_of(d, 2) : random_mode(d);
    if (d->has_region || chance(d, 0.2))
        add_region(d, d->room);
    write_text(d, "div ");
    write_polynomial(d, amount(d, -1), mode, 1);
    write_text(d, "\n");
}

void add_drives(draft *d) {
    const bool electric = d->kind == AXISCM_ELECTRIC;
    if (!electric)
        drive_circuits(d);
    else if (!d->has_electrodes)
        drive_conductors(d);

    /* The usual source is div in an electric field, and curl in a magnetic one. */
    const bool unusual = chance(d, 0.2);
    const bool usual = chance(d, 0.3) || (!d->driven && !unusual);
    if (electric ? usual : unusual)
        add_div(d);
    if (electric ? unusual : usual)
        add_curl(d);
}
