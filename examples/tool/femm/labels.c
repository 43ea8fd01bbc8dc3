/* Which label claims each face, and so which faces FEMM meshes. */
#include "device.h"

enum { UNCLAIMED = -1 };

/* A face that only the added axis closes is part of the outside to FEMM. */
static void find_closed_faces(device *dev) {
    const drawing *const d = dev->drawing;
    for (int f = 0; f < d->face_count; f++) {
        dev->label_of[f] = UNCLAIMED;
        dev->has_field[f] = f != OUTSIDE;
    }
    for (int s = 0; s < 2 * d->edge_count; s++)
        if (!d->edges[s / 2].line)
            dev->has_field[d->sides[s].face] = false;
}

static bool are_alike(const block_label *a, const block_label *b) {
    return a->is_hole == b->is_hole && a->is_exterior == b->is_exterior &&
           a->material == b->material && a->circuit == b->circuit && a->turns == b->turns &&
           a->direction == b->direction && span_equal(a->formula, b->formula);
}

/* As in FEMM's mesher, a hole wins over a label, and a later label over an earlier one. */
static bool place_label(device *dev, int index) {
    const block_label *const label = (const block_label *)dev->model->labels.items + index;
    const int f = drawing_locate(dev->drawing, label->at);
    if (!dev->has_field[f])
        return label->is_hole || label->is_default ||
               add_remark(dev, label->line,
                          "the block label at (%g, %g) is in no closed region, and plays no part",
                          label->at.r, label->at.z);
    const block_label *const rival = dev->label_of[f] == UNCLAIMED ? NULL : label_at(dev, f);
    if (!rival || !rival->is_hole)
        dev->label_of[f] = index;
    return !rival || are_alike(label, rival) ||
           add_remark(dev, label->line,
                      "the labels at (%g, %g) and (%g, %g) are in one region, and the %s holds",
                      rival->at.r, rival->at.z, label->at.r, label->at.z,
                      rival->is_hole ? "first" : "second");
}

static bool find_default(const device *dev, int *found) {
    const block_label *const labels = dev->model->labels.items;
    for (int i = 0; i < dev->model->labels.count; i++) {
        if (labels[i].is_default && *found != UNCLAIMED)
            return REFUSE_AT(dev->why, labels[i].line,
                             "a second default block label: the first is line %d",
                             labels[*found].line);
        *found = labels[i].is_default ? i : *found;
    }
    return true;
}

static bool settle_face(device *dev, int f, int default_label) {
    const drawing *const d = dev->drawing;
    const int s = d->faces[f].side;
    if (dev->label_of[f] == UNCLAIMED)
        dev->label_of[f] = default_label;
    if (dev->label_of[f] == UNCLAIMED) {
        const box b = d->faces[f].bounds;
        return REFUSE_AT(dev->why, d->edges[s / 2].line,
                         "the region between r = %g and %g, z = %g and %g has no block label",
                         b.low.r, b.high.r, b.low.z, b.high.z);
    }
    const block_label *const label = label_at(dev, f);
    dev->has_field[f] = !label->is_hole;
    return label->is_hole || label->material ||
           REFUSE_AT(dev->why, label->line, "the block label at (%g, %g) has no material",
                     label->at.r, label->at.z);
}

static bool check_right_of_axis(const device *dev) {
    const drawing *const d = dev->drawing;
    for (int e = 0; e < d->edge_count; e++)
        if (sides_in_field(dev, e) && curve_box(side_curve(d, 2 * e)).low.r < -d->slack)
            return REFUSE_AT(dev->why, d->edges[e].line,
                             "this arc bends left of the axis: an axisymmetric model is drawn in "
                             "r >= 0 alone");
    return true;
}

bool find_labels(device *dev) {
    int default_label = UNCLAIMED;
    bool any = false;
    find_closed_faces(dev);
    if (!find_default(dev, &default_label))
        return false;
    for (int i = 0; i < dev->model->labels.count; i++)
        if (!place_label(dev, i))
            return false;
    for (int f = 0; f < dev->drawing->face_count; f++) {
        if (dev->has_field[f] && !settle_face(dev, f, default_label))
            return false;
        any = any || dev->has_field[f];
    }
    if (!any)
        return refuse(dev->why, "the model has no closed region with a material; a region that "
                                "reaches the axis needs a segment along it");
    return check_right_of_axis(dev);
}
