/* The connected parts of each electrode. A problem file drives each on its own. */
#include "device.h"

#include <stdlib.h>

static const property *electrode_in_field(const device *dev, int e) {
    return sides_in_field(dev, e) ? dev->walls[e].electrode : NULL;
}

/* The walls of a solid are one piece even where they face different chambers. */
static void join_solid(const device *dev, const loop *solid, int *sets) {
    const drawing *const d = dev->drawing;
    int first = -1;
    for (int i = 0; i < solid->count; i++) {
        const int s = solid->sides[i];
        if (sides_in_field(dev, s / 2) && !dev->walls[s / 2].electrode)
            return;
    }
    for (int i = 0; i < solid->count; i++) {
        const int s = solid->sides[i];
        first = first < 0 && electrode_in_field(dev, s / 2) ? s : first;
        if (first >= 0 && electrode_in_field(dev, s / 2) == dev->walls[first / 2].electrode)
            sets_join(sets, side_start(d, first), side_start(d, s));
    }
}

static bool add_piece(device *dev, piece added, int line) {
    const piece *const pieces = dev->pieces.items;
    const property *const electrode = added.electrode;
    int twin = dev->pieces.count - 1;
    while (twin >= 0 && pieces[twin].electrode != electrode)
        twin--;
    if (twin >= 0 && is_floating(electrode))
        return REFUSE_AT(dev->why, line,
                         "the " CITED " floats, and has parts that do not touch, which cannot be "
                         "solved",
                         CITE(dev->model, electrode));
    if (twin >= 0 && electrode->kind == CIRCUIT &&
        !add_remark(dev, electrode->line,
                    "the " CITED " has parts that do not touch: each is listed with its own charge",
                    CITE(dev->model, electrode)))
        return false;
    return list_append(&dev->pieces, &added, sizeof added) || refuse_memory(dev->why);
}

static bool list_pieces(device *dev, int *sets, bool *is_listed) {
    const drawing *const d = dev->drawing;
    for (int e = 0; e < d->edge_count; e++)
        if (electrode_in_field(dev, e))
            sets_join(sets, d->edges[e].ends[0], d->edges[e].ends[1]);
    for (int i = 0; i < dev->solids.count; i++)
        join_solid(dev, &dev->solids.loops[i], sets);
    for (int e = 0; e < d->edge_count; e++) {
        const piece found = {electrode_in_field(dev, e), 2 * e};
        bool *const listed = &is_listed[set_of(sets, d->edges[e].ends[0])];
        if (!found.electrode)
            continue;
        if (side_is_on_axis(d, 2 * e))
            return REFUSE_AT(dev->why, d->edges[e].line,
                             "the " CITED " lies on the axis, where its effect in FEMM depends on "
                             "the mesh: take it off this segment, or give the wire a radius",
                             CITE(dev->model, found.electrode));
        if (!*listed && !add_piece(dev, found, d->edges[e].line))
            return false;
        *listed = true;
    }
    return true;
}

/* Walls with A = 0 need no line of their own: they link no flux. */
bool find_pieces(device *dev) {
    if (dev->model->magnetic)
        return true;
    int *const sets = sets_make(dev->drawing->node_count);
    bool *const is_listed = calloc((size_t)dev->drawing->node_count, sizeof *is_listed);
    const bool fine =
        sets && is_listed ? list_pieces(dev, sets, is_listed) : refuse_memory(dev->why);
    free(sets);
    free(is_listed);
    return fine;
}
