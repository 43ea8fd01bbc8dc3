/* Points with a property or a conductor. Most only repeat what their edges say. */
#include "device.h"

#include "../base/real.h"

/* A wire's radius over its distance from all else. Its field differs from that of a line by the
 * square of this. */
static const double thinness = 1e-3;

static bool is_ring_source(const model_point *point) {
    return point->given.condition && point->given.condition->value[SOURCE] != 0;
}

static bool says_nothing_new(const device *dev, const model_point *point, int node) {
    const property *const electrode = dev->electrode_at[node];
    const assignment given = point->given;
    if (dev->model->magnetic && dev->drawing->nodes[node].r == 0)
        return true;
    return !is_ring_source(point) &&
           (!given.condition || same_potential(given.condition, electrode)) &&
           (!given.conductor || same_potential(given.conductor, electrode));
}

/* One that has a field, if any has. */
static int face_at(const device *dev, int node) {
    const drawing *const d = dev->drawing;
    bool is_alone = true;
    for (int s = 0; s < 2 * d->edge_count; s++) {
        if (side_start(d, s) == node && field_is_left_of(dev, s))
            return d->sides[s].face;
        is_alone = is_alone && side_start(d, s) != node;
    }
    return is_alone ? drawing_locate(d, d->nodes[node]) : OUTSIDE;
}

bool find_points(device *dev) {
    for (int i = 0; i < dev->model->points.count; i++) {
        marked_point marked = {(const model_point *)dev->model->points.items + i,
                               .node = dev->drawing->node_of_point[i]};
        if (says_nothing_new(dev, marked.point, marked.node))
            continue;
        marked.face = face_at(dev, marked.node);
        if (dev->has_field[marked.face] && !list_append(&dev->points, &marked, sizeof marked))
            return refuse_memory(dev->why);
    }
    return true;
}

bool holds_a_point(const device *dev, int f) {
    for (int i = 0; i < dev->points.count; i++)
        if (((const marked_point *)dev->points.items)[i].face == f)
            return true;
    return false;
}

/* The distance to the axis or the nearest edge, or 0 on a wall. An interface may pass through. */
static double room_around(const device *dev, int node) {
    const drawing *const d = dev->drawing;
    double room = d->nodes[node].r;
    for (int e = 0; e < d->edge_count; e++) {
        const curve c = side_curve(d, 2 * e);
        if (d->edges[e].ends[0] != node && d->edges[e].ends[1] != node)
            room = fmin(room, curve_distance(c, d->nodes[node]));
        else if (sides_in_field(dev, e) < 2 || dev->walls[e].electrode)
            return 0;
    }
    return room;
}

static bool make_wire(device *dev, marked_point *marked) {
    const model_point *const point = marked->point;
    const assignment given = point->given;
    if (given.conductor || !is_ring_source(point))
        return REFUSE_AT(dev->why, point->line,
                         "the " CITED " sets the potential of the lone point (%g, %g), whose "
                         "effect in FEMM depends on the mesh: give it to segments or arcs",
                         CITE(dev->model, given.conductor ? given.conductor : given.condition),
                         point->at.r, point->at.z);
    marked->radius = thinness * room_around(dev, marked->node);
    if (marked->radius == 0)
        return REFUSE_AT(dev->why, point->line,
                         "the " CITED " puts a source on a wall or on the axis, at (%g, %g), which "
                         "cannot be solved",
                         CITE(dev->model, given.condition), point->at.r, point->at.z);
    return add_remark(dev, given.condition->line,
                      "the " CITED " is a ring of no thickness, and is solved as a very thin one: "
                      "the energy depends on that thickness, as it does on the mesh in FEMM",
                      CITE(dev->model, given.condition));
}

bool find_ring_sources(device *dev) {
    marked_point *const points = dev->points.items;
    for (int i = 0; i < dev->points.count; i++)
        if (!make_wire(dev, &points[i]))
            return false;
    return true;
}
