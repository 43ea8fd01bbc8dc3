/* What a model means: where there is a field, what bounds it, and what drives it. Each stage fills
 * in its part, and reads only those of the stages before it. */
#ifndef FEMM_DEVICE_H
#define FEMM_DEVICE_H

#include "drawing.h"
#include "femm.h"

/* Those after ELECTRODE stand for the space beyond the edge. */
typedef enum condition {
    NO_CONDITION, /* an interface, or on the rim a symmetry wall */
    ELECTRODE,    /* in a magnetic model, A = 0 */
    MIXED,
    PERIODIC,
    OPEN_SPACE /* what the last two become, and the inside of the shells */
} condition;

typedef struct wall {
    condition condition;
    const property *electrode; /* a conductor or a boundary, or NULL */
} wall;

/* A point that has a property of its own, in a face with a field. */
typedef struct marked_point {
    const model_point *point;
    int node, face;
    double radius; /* of the wire that stands in for a ring of charge or current; else 0 */
} marked_point;

typedef enum extent {
    AS_DRAWN,
    ALL_SPACE,
    ABOVE_PLANE,
    FAR_WALL /* open space of a kind that a problem file has no word for */
} extent;

typedef struct surroundings {
    extent extent;
    double constant;       /* the relative permittivity or permeability out there */
    double centre;         /* the z of the open sphere's centre, and of its plane */
    double scale;          /* of the far wall, over that sphere */
    const property *plane; /* its electrode, or NULL */
    int line;
} surroundings;

/* What a label's faces hold. With its circuit's current I and with r in the model's unit, the
 * density of current or charge is even + I winding / unit^2 + (I turns - offset) ring / r. */
typedef struct block {
    double area;        /* in the model's unit, squared */
    double conductance; /* the integral of the conductivity over r, if it is a solid ring */
    double constant;
    double even, winding, turns, offset, ring;
    double share; /* of a solid ring: the turns in a unit of area, were they spread evenly */
    double remanence;
} block;

/* A connected part of an electrode. */
typedef struct piece {
    const property *electrode;
    int side; /* one of its own */
} piece;

typedef struct device {
    const model *model;
    const drawing *drawing;
    fault *why;
    list remarks; /* of femm_remark */

    int *label_of;                 /* for each face, or -1 */
    bool *has_field;               /* for each face; the stages clear more and more of these */
    wall *walls;                   /* for each edge */
    property ground;               /* the electrode of A = 0, and of V = 0 at infinity */
    const property **electrode_at; /* for each node, or NULL */
    list points;                   /* of marked_point */
    surroundings outside;
    block *blocks; /* for each label */
    rim outline;   /* its islands are solids too */
    rim solids;
    list pieces; /* of piece */
} device;

/* Call device_free afterwards, whether this succeeds or not. */
bool device_understand(device *dev, const model *m, const drawing *d, fault *why);
void device_free(device *dev);

/* The stages in their order, each in the file of that name. */
bool find_labels(device *dev);
bool find_walls(device *dev);
bool find_points(device *dev);
bool find_surroundings(device *dev);
bool find_ring_sources(device *dev); /* points.c */
bool find_chambers(device *dev);
bool find_blocks(device *dev);
bool find_enclosure(device *dev);
bool find_pieces(device *dev);

/* Tells the user something about the model, once. False if memory is short. */
bool add_remark(device *dev, int line, const char *format, ...) PRINTF_LIKE(3);

/* points.c: whether a face has one of the marked points. */
bool holds_a_point(const device *dev, int f);

/* shells.c: drops them, and marks the arcs within as OPEN_SPACE, if they imitate that. */
bool find_shells(device *dev, bool *found);

/* blocks.c: the relative permittivity or permeability, unless it is no single number. */
bool material_constant(const model *m, const property *material, double *constant, fault *why);

static inline const block_label *label_at(const device *dev, int f) {
    return (const block_label *)dev->model->labels.items + dev->label_of[f];
}

static inline bool is_driven(const block_label *label) {
    const double *const value = label->material->value;
    return label->circuit || value[SOURCE] != 0 || value[COERCIVITY] != 0;
}

static inline bool field_is_left_of(const device *dev, int s) {
    return dev->has_field[dev->drawing->sides[s].face];
}

/* How many of an edge's sides have a field: 1 on the rim, and 2 within. */
static inline int sides_in_field(const device *dev, int e) {
    return field_is_left_of(dev, 2 * e) + field_is_left_of(dev, 2 * e + 1);
}

static inline bool is_floating(const property *electrode) {
    return electrode->kind == CIRCUIT && electrode->value[TYPE] == 0;
}

static inline bool same_potential(const property *a, const property *b) {
    return a == b ||
           (a && b && !is_floating(a) && !is_floating(b) && a->value[LEVEL] == b->value[LEVEL]);
}

#endif
