/* The condition on each edge, from its boundary property and its conductor. */
#include "device.h"

#include "../base/real.h"

static bool refuse_boundary(const device *dev, const edge *e, const char *what) {
    return REFUSE_AT(dev->why, e->line, "the " CITED " %s, which cannot be solved",
                     CITE(dev->model, e->given.condition), what);
}

static wall mixed_wall(const property *boundary) {
    const bool is_idle = boundary->value[MIXED_C0] == 0 && boundary->value[MIXED_C1] == 0;
    return (wall){is_idle ? NO_CONDITION : MIXED, NULL};
}

static bool read_electric_boundary(const device *dev, const edge *e, bool on_axis, wall *w) {
    const property *const boundary = e->given.condition;
    const double type = boundary->value[TYPE];
    if (type == 0)
        *w = (wall){ELECTRODE, boundary};
    else if (type == 1 && !on_axis)
        *w = mixed_wall(boundary);
    else if (type == 2 && !on_axis && boundary->value[SOURCE] != 0)
        return refuse_boundary(dev, e, "is a surface charge");
    else if (type == 3)
        w->condition = PERIODIC;
    else if (type != 1 && type != 2)
        return refuse_boundary(dev, e, type == 4 ? "is antiperiodic" : "has an unknown type");
    return true;
}

static bool prescribes_flux(const property *boundary) {
    const double *const v = boundary->value;
    return (v[LEVEL] != 0 || v[LEVEL_R] != 0 || v[LEVEL_Z] != 0) &&
           fabs(remainder(v[PHASE], 180)) != 90;
}

/* Type 1, a small skin depth, does nothing in a static field. */
static bool read_magnetic_boundary(const device *dev, const edge *e, wall *w) {
    const property *const boundary = e->given.condition;
    const double type = boundary->value[TYPE];
    if (type == 0 && prescribes_flux(boundary))
        return refuse_boundary(dev, e, "prescribes an A other than 0");
    if (type == 0)
        *w = (wall){ELECTRODE, &dev->ground};
    else if (type == 2)
        *w = mixed_wall(boundary);
    else if (type == 4)
        w->condition = PERIODIC;
    else if (type == 3 || type == 5)
        return refuse_boundary(dev, e, type == 3 ? "is a strategic dual image" : "is antiperiodic");
    else if (type != 1)
        return refuse_boundary(dev, e,
                               type == 6 || type == 7 ? "is an air gap" : "has an unknown type");
    return true;
}

static bool add_conductor(const device *dev, const edge *e, wall *w) {
    const property *const conductor = e->given.conductor;
    if (conductor->value[TYPE] != 0 && conductor->value[TYPE] != 1)
        return REFUSE_AT(dev->why, conductor->line, "the " CITED " has an unknown type",
                         CITE(dev->model, conductor));
    if (w->condition != NO_CONDITION && !same_potential(w->electrode, conductor))
        return REFUSE_AT(dev->why, e->line,
                         "this edge has both the " CITED " and the " CITED ", which disagree",
                         CITE(dev->model, conductor), CITE(dev->model, e->given.condition));
    *w = (wall){ELECTRODE, conductor};
    return true;
}

/* A is 0 on the axis whatever is asked there. */
static bool read_wall(const device *dev, int index, wall *w) {
    const edge *const e = &dev->drawing->edges[index];
    const bool on_axis = side_is_on_axis(dev->drawing, 2 * index);
    if (dev->model->magnetic)
        return on_axis || !e->given.condition || read_magnetic_boundary(dev, e, w);
    return (!e->given.condition || read_electric_boundary(dev, e, on_axis, w)) &&
           (!e->given.conductor || add_conductor(dev, e, w));
}

/* A conductor's name is kept before a boundary's, since FEMM reports only conductors. */
static bool merge_electrodes(device *dev, const property *a, const property *b) {
    const property *const kept = b->kind == CIRCUIT && a->kind != CIRCUIT ? b : a;
    const property *const lost = kept == a ? b : a;
    for (int e = 0; e < dev->drawing->edge_count; e++)
        if (dev->walls[e].electrode == lost)
            dev->walls[e].electrode = kept;
    for (int node = 0; node < dev->drawing->node_count; node++)
        if (dev->electrode_at[node] == lost)
            dev->electrode_at[node] = kept;
    return add_remark(dev, lost->line,
                      "the " CITED " touches the " CITED
                      " at the same potential, and is reported as part of it",
                      CITE(dev->model, lost), CITE(dev->model, kept));
}

static bool claim_node(device *dev, int s) {
    const int node = side_start(dev->drawing, s);
    const place at = dev->drawing->nodes[node];
    const property *const own = dev->walls[s / 2].electrode, *const other = dev->electrode_at[node];
    dev->electrode_at[node] = own;
    if (!other || other == own)
        return true;
    if (same_potential(own, other))
        return merge_electrodes(dev, other, own);
    return REFUSE_AT(dev->why, dev->drawing->edges[s / 2].line,
                     "the " CITED " touches the " CITED " at (%g, %g), where a step in potential "
                     "would hold infinite energy: leave a gap between them",
                     CITE(dev->model, own), CITE(dev->model, other), at.r, at.z);
}

bool find_walls(device *dev) {
    for (int e = 0; e < dev->drawing->edge_count; e++)
        if (sides_in_field(dev, e) && !read_wall(dev, e, &dev->walls[e]))
            return false;
    for (int s = 0; s < 2 * dev->drawing->edge_count; s++)
        if (dev->walls[s / 2].electrode && !claim_node(dev, s))
            return false;
    return true;
}
