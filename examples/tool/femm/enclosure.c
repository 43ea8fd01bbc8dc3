/* The outline around the faces that have a field, and the solids within it. */
#include "device.h"

#include <stdlib.h>

static int count_outer_loops(const rim *r) {
    int count = 0;
    for (int i = 0; i < r->count; i++)
        count += r->loops[i].area > 0;
    return count;
}

static bool refuse_loop(const device *dev, const loop *l, const char *what) {
    const place at = dev->drawing->nodes[side_start(dev->drawing, l->sides[0])];
    return REFUSE_AT(dev->why, dev->drawing->edges[l->sides[0] / 2].line,
                     "the part with the point (%g, %g) %s, which cannot be solved", at.r, at.z,
                     what);
}

/* Chooses the faces with a field, and all that can be reached from them within the model. */
static void choose_body(const device *dev, int *sets, bool *chosen) {
    const drawing *const d = dev->drawing;
    for (int e = 0; e < d->edge_count; e++) {
        const int left = d->sides[2 * e].face, right = face_beyond(d, 2 * e);
        if (left != OUTSIDE && right != OUTSIDE && dev->walls[e].condition != OPEN_SPACE)
            sets_join(sets, left, right);
    }
    for (int f = 0; f < d->face_count; f++)
        if (dev->has_field[f])
            chosen[set_of(sets, f)] = true;
    for (int f = 0; f < d->face_count; f++)
        chosen[f] = chosen[set_of(sets, f)];
}

static bool trace_body(device *dev, int *sets, bool *chosen) {
    const drawing *const d = dev->drawing;
    choose_body(dev, sets, chosen);
    rim_free(&dev->outline);
    if (!rim_trace(&dev->outline, d, chosen, dev->why))
        return false;
    if (dev->outline.count > 1)
        return refuse_loop(dev, &dev->outline.loops[1], "lies apart from the rest of the model");
    for (int f = 0; f < d->face_count; f++)
        chosen[f] = chosen[f] && !dev->has_field[f];
    if (!rim_trace(&dev->solids, d, chosen, dev->why))
        return false;
    for (int i = 0; i < dev->solids.count; i++)
        if (dev->solids.loops[i].area < 0)
            return refuse_loop(dev, &dev->solids.loops[i],
                               "has a field inside a hollow ring that is not meshed");
    return true;
}

/* The field's own rim will do if it is one outline with islands. Open space has no outline, and
 * solids may part the field into chambers: then they are traced themselves. */
bool find_enclosure(device *dev) {
    const drawing *const d = dev->drawing;
    const bool is_open = dev->outside.extent == ALL_SPACE || dev->outside.extent == ABOVE_PLANE;
    if (!rim_trace(&dev->outline, d, dev->has_field, dev->why))
        return false;
    if (!is_open && count_outer_loops(&dev->outline) == 1)
        return true;
    int *const sets = sets_make(d->face_count);
    bool *const chosen = calloc((size_t)d->face_count, sizeof *chosen);
    const bool fine = sets && chosen ? trace_body(dev, sets, chosen) : refuse_memory(dev->why);
    free(sets);
    free(chosen);
    return fine;
}
