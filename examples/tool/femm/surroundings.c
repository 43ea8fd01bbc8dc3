/* FEMM's three imitations of open space: a Kelvin disc, an asymptotic condition, and shells. Each
 * leaves the arcs of one sphere, beyond which space goes on. */
#include "device.h"
#include "sphere.h"

#include "../base/real.h"

#include "axiscm.h"

/* A far wall's effect falls as the cube of its distance, or if charge can go to it, as the first
 * power. Either of these leaves a few parts in a million. */
static const double far_for_dipoles = 100, far_for_charges = 3e5;

typedef struct boundary_sphere {
    sphere ball;
    int side;              /* one of its arcs, or -1 if there are none */
    const property *plane; /* the electrode of the walls that cut it off */
} boundary_sphere;

static const edge *edge_of(const device *dev, int s) {
    return &dev->drawing->edges[s / 2];
}

static bool is_exterior(const device *dev, int s) {
    return field_is_left_of(dev, s) && label_at(dev, dev->drawing->sides[s].face)->is_exterior;
}

static bool refuse_shape(const device *dev, int s) {
    const edge *const e = edge_of(dev, s);
    if (dev->walls[s / 2].condition == OPEN_SPACE)
        return REFUSE_AT(dev->why, e->line, "the open boundary is not one sphere");
    if (dev->walls[s / 2].condition == MIXED)
        return REFUSE_AT(dev->why, e->line,
                         "the " CITED " is a mixed condition, which can be solved only as open "
                         "space: on a sphere around the model, with its centre on the axis",
                         CITE(dev->model, e->given.condition));
    return REFUSE_AT(dev->why, e->line,
                     "the " CITED " is periodic, which can be solved only as open space: joining a "
                     "sphere around the model to a disc whose block is marked as exterior",
                     CITE(dev->model, e->given.condition));
}

/* Of the arcs with this condition, either in the Kelvin disc or in the model itself. */
static bool gather_sphere(const device *dev, condition wanted, bool exterior,
                          boundary_sphere *found) {
    *found = (boundary_sphere){.side = -1};
    for (int s = 0; s < 2 * dev->drawing->edge_count; s++) {
        if (dev->walls[s / 2].condition != wanted || !field_is_left_of(dev, s) ||
            is_exterior(dev, s) != exterior)
            continue;
        if (field_is_left_of(dev, s ^ 1) || !sphere_add(&found->ball, dev->drawing, s))
            return refuse_shape(dev, s);
        found->side = s;
    }
    return true;
}

static bool is_radial(curve c, double centre) {
    const place middle = {0, centre};
    const double off = place_distance(middle, curve_at(c, curve_fraction(c, middle)));
    return c.degrees == 0 && off <= 1e-6 * place_distance(middle, c.from);
}

static bool starts_on_sphere(const device *dev, int first) {
    int s = first;
    do {
        if (dev->walls[s / 2].condition > ELECTRODE)
            return true;
    } while ((s = dev->drawing->sides[s ^ 1].next) != first);
    return false;
}

/* A wall that reaches the sphere goes on to infinity, so it must point away from the centre. */
static bool find_plane(const device *dev, boundary_sphere *found) {
    const drawing *const d = dev->drawing;
    for (int s = 0; s < 2 * d->edge_count; s++) {
        const wall w = dev->walls[s / 2];
        const curve c = side_curve(d, s);
        const bool is_wall =
            sides_in_field(dev, s / 2) == 1 || (sides_in_field(dev, s / 2) && w.electrode);
        if (!is_wall || w.condition > ELECTRODE || side_is_on_axis(d, s) || is_exterior(dev, s) ||
            is_exterior(dev, s ^ 1) || !starts_on_sphere(dev, s))
            continue;
        if (sides_in_field(dev, s / 2) == 2 || !is_radial(c, found->ball.centre) ||
            (w.electrode && (is_floating(w.electrode) || found->plane)))
            return REFUSE_AT(dev->why, edge_of(dev, s)->line,
                             "this wall reaches the open boundary at (%g, %g), which can be solved "
                             "only for a plane or a cone through the sphere's centre that does not "
                             "float",
                             c.from.r, c.from.z);
        found->plane = w.electrode ? w.electrode : found->plane;
    }
    return true;
}

/* Whether the model stands on the plane through the centre, all of which has one condition. */
static bool stands_on_plane(const device *dev, const boundary_sphere *open, double *height) {
    const drawing *const d = dev->drawing;
    bool seen = false;
    for (int s = 0; s < 2 * d->edge_count; s++) {
        const curve c = side_curve(d, s);
        if (!field_is_left_of(dev, s) || face_beyond(d, s) != OUTSIDE || side_is_on_axis(d, s) ||
            dev->walls[s / 2].condition == OPEN_SPACE)
            continue;
        *height = seen ? *height : c.from.z;
        seen = true;
        if (c.degrees != 0 || c.from.z != *height || c.to.z != *height || c.to.r < c.from.r ||
            dev->walls[s / 2].electrode != open->plane)
            return false;
    }
    return seen;
}

static void mark_open_arcs(device *dev, const property *electrode) {
    for (int e = 0; e < dev->drawing->edge_count; e++)
        if (dev->walls[e].condition > ELECTRODE && sides_in_field(dev, e))
            dev->walls[e] = (wall){OPEN_SPACE, electrode};
}

/* `infinity` has the potential there, or is NULL if no charge can go there. */
static bool open_up(device *dev, const boundary_sphere *open, const property *infinity) {
    surroundings *const out = &dev->outside;
    const bool magnetic = dev->model->magnetic;
    const bool is_earthed = magnetic || open->plane || same_potential(infinity, &dev->ground);
    out->line = edge_of(dev, open->side)->line;
    out->plane = open->plane;
    if (!magnetic && infinity && open->plane && !same_potential(infinity, open->plane))
        return REFUSE_AT(dev->why, out->line,
                         "the " CITED " reaches to infinity, where the open boundary has another "
                         "potential",
                         CITE(dev->model, open->plane));
    mark_open_arcs(dev, NULL);
    out->extent = sphere_is_whole(&open->ball) ? ALL_SPACE : ABOVE_PLANE;
    if (is_earthed && (out->extent == ALL_SPACE || stands_on_plane(dev, open, &out->centre)))
        return true;

    const bool takes_charge = !magnetic && infinity && !open->plane;
    mark_open_arcs(dev, takes_charge ? infinity : NULL);
    out->extent = FAR_WALL;
    out->centre = fabs(open->ball.centre) < dev->drawing->slack ? 0 : tidy(open->ball.centre);
    out->scale = takes_charge ? far_for_charges : far_for_dipoles;
    return add_remark(dev, out->line,
                      "%sopen space is given a wall, %g times as far as the boundary",
                      is_earthed || infinity ? ""
                                             : "nothing fixes the potential at infinity, so the "
                                               "charges add up to 0, as in FEMM; ",
                      out->scale);
}

/* ---- The Kelvin transformation */

static bool check_disc(const device *dev, int f, const boundary_sphere *disc,
                       const boundary_sphere *open) {
    const model *const m = dev->model;
    const block_label *const label = label_at(dev, f);
    const sphere *const ball = &disc->ball;
    bool is_plain = !is_driven(label) && !holds_a_point(dev, f) &&
                    nearly(ball->degrees, open->ball.degrees, 180);
    for (int s = 0; s < 2 * dev->drawing->edge_count; s++) {
        const wall w = dev->walls[s / 2];
        if (!is_exterior(dev, s) || w.condition == PERIODIC)
            continue;
        is_plain =
            is_plain && w.condition != MIXED && dev->drawing->sides[s].face == f &&
            !field_is_left_of(dev, s ^ 1) && edge_of(dev, s)->degrees == 0 &&
            same_potential(w.electrode, side_is_on_axis(dev->drawing, s) ? NULL : open->plane);
    }
    if (!is_plain)
        return REFUSE_AT(dev->why, label->line,
                         "the exterior region can be solved only as one empty part of a disc, "
                         "with the shape and the walls of the model's own boundary");
    return (nearly(m->exterior_z, ball->centre, ball->radius) &&
            nearly(m->exterior_radius, ball->radius, ball->radius) &&
            nearly(m->interior_radius, open->ball.radius, open->ball.radius)) ||
           REFUSE_AT(dev->why, label->line,
                     "the exterior region is not open space: for that, [extZo], [extRo] and "
                     "[extRi] would be %g, %g and %g, and they are %g, %g and %g",
                     ball->centre, ball->radius, open->ball.radius, m->exterior_z,
                     m->exterior_radius, m->interior_radius);
}

/* The disc's centre is the image of infinity, and a potential there is no longer a point's. */
static const property *take_centre(device *dev, int f, const sphere *disc) {
    marked_point *const points = dev->points.items;
    for (int i = 0; i < dev->points.count; i++) {
        const model_point *const p = points[i].point;
        const property *const level = p->given.conductor ? p->given.conductor : p->given.condition;
        if (points[i].face != f || p->at.r > dev->drawing->slack || is_floating(level) ||
            !nearly(p->at.z, disc->centre, disc->radius) ||
            (level->kind == NODAL && level->value[SOURCE] != 0))
            continue;
        points[i] = points[--dev->points.count];
        return level;
    }
    return NULL;
}

static bool open_kelvin(device *dev, boundary_sphere *open, const boundary_sphere *disc) {
    const int f = dev->drawing->sides[disc->side].face;
    const property *const infinity = take_centre(dev, f, &disc->ball);
    if (!find_plane(dev, open) || !check_disc(dev, f, disc, open) ||
        !material_constant(dev->model, label_at(dev, f)->material, &dev->outside.constant,
                           dev->why))
        return false;
    dev->has_field[f] = false;
    return add_remark(dev, label_at(dev, f)->line,
                      "recognised as open space: the Kelvin transformation outside the sphere of "
                      "radius %g %s",
                      open->ball.radius, dev->model->unit) &&
           open_up(dev, open, infinity);
}

static bool check_no_exterior(const device *dev) {
    for (int s = 0; s < 2 * dev->drawing->edge_count; s++)
        if (is_exterior(dev, s))
            return REFUSE_AT(dev->why, label_at(dev, dev->drawing->sides[s].face)->line,
                             "this block is marked as exterior, but no periodic boundary joins it "
                             "to the model");
    return true;
}

/* ---- The asymptotic condition */

/* It is exact for the multipole of this order, and is meant as open space for the first few. */
static bool check_asymptotic(device *dev, int s, double metres) {
    const model *const m = dev->model;
    const property *const boundary = edge_of(dev, s)->given.condition;
    const property *const material = label_at(dev, dev->drawing->sides[s].face)->material;
    double constant = 0;
    if (!material_constant(m, material, &constant, dev->why))
        return false;
    const double first =
        (m->magnetic ? 1 / (AXISCM_MU0 * constant) : AXISCM_EPS0 * constant) / metres;
    const double order = boundary->value[MIXED_C0] / first;
    const bool is_uniform = dev->outside.constant == 0 || dev->outside.constant == constant;
    dev->outside.constant = constant;
    if (!is_uniform)
        return REFUSE_AT(dev->why, edge_of(dev, s)->line,
                         "different materials reach the mixed " CITED ", which cannot be solved",
                         CITE(m, boundary));
    return (boundary->value[MIXED_C1] == 0 && order > 0.9 && order < 3.3) ||
           REFUSE_AT(dev->why, boundary->line,
                     "the " CITED " is a mixed condition, which can be solved only as open space: "
                     "that has c1 = 0, and c0 = %.6g or up to three times that",
                     CITE(m, boundary), first);
}

static bool open_asymptotic(device *dev, boundary_sphere *open) {
    for (int s = 0; s < 2 * dev->drawing->edge_count; s++)
        if (dev->walls[s / 2].condition == MIXED && field_is_left_of(dev, s) &&
            !check_asymptotic(dev, s, open->ball.radius * dev->model->metres))
            return false;
    return find_plane(dev, open) &&
           add_remark(
               dev, edge_of(dev, open->side)->line,
               "recognised as open space, which in FEMM it only approximates: the asymptotic " CITED
               " on the sphere of radius %g %s",
               CITE(dev->model, edge_of(dev, open->side)->given.condition), open->ball.radius,
               dev->model->unit) &&
           open_up(dev, open, &dev->ground);
}

static bool open_shells(device *dev) {
    boundary_sphere open;
    bool found = false;
    if (!find_shells(dev, &found))
        return false;
    dev->outside.constant = found;
    return !found || (gather_sphere(dev, OPEN_SPACE, false, &open) && find_plane(dev, &open) &&
                      open_up(dev, &open, &dev->ground));
}

bool find_surroundings(device *dev) {
    boundary_sphere mixed, periodic, disc;
    if (!gather_sphere(dev, MIXED, false, &mixed) ||
        !gather_sphere(dev, PERIODIC, false, &periodic) ||
        !gather_sphere(dev, PERIODIC, true, &disc))
        return false;
    if (periodic.side >= 0 && disc.side >= 0)
        return mixed.side < 0 ? open_kelvin(dev, &periodic, &disc) : refuse_shape(dev, mixed.side);
    if (periodic.side >= 0)
        return refuse_shape(dev, periodic.side);
    return check_no_exterior(dev) &&
           (mixed.side >= 0 ? open_asymptotic(dev, &mixed) : open_shells(dev));
}
