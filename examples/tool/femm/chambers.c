/* Electrodes part the faces into chambers. One with no source and a single electrode has no field,
 * as in the meshed inside of a conductor, and is taken as solid. */
#include "device.h"

#include <stdlib.h>

typedef struct chamber {
    const property *electrode;
    bool is_live;
} chamber;

typedef struct survey {
    int *sets;         /* of faces */
    chamber *chambers; /* at the first face of each set */
    bool *chosen;
} survey;

static chamber *chamber_of(const survey *all, int f) {
    return &all->chambers[set_of(all->sets, f)];
}

static void find_live_chambers(const device *dev, const survey *all) {
    const drawing *const d = dev->drawing;
    for (int e = 0; e < d->edge_count; e++)
        if (sides_in_field(dev, e) == 2 && !dev->walls[e].electrode)
            sets_join(all->sets, d->sides[2 * e].face, face_beyond(d, 2 * e));
    for (int s = 0; s < 2 * d->edge_count; s++) {
        const wall w = dev->walls[s / 2];
        chamber *const c = chamber_of(all, d->sides[s].face);
        if (!field_is_left_of(dev, s))
            continue;
        if (w.condition == OPEN_SPACE || is_driven(label_at(dev, d->sides[s].face)) ||
            (w.electrode && c->electrode && w.electrode != c->electrode))
            c->is_live = true;
        c->electrode = w.electrode ? w.electrode : c->electrode;
    }
    for (int i = 0; i < dev->points.count; i++)
        chamber_of(all, ((const marked_point *)dev->points.items)[i].face)->is_live = true;
}

static bool borders_live_chamber(const device *dev, const survey *all, const loop *l) {
    for (int i = 0; i < l->count; i++)
        if (chamber_of(all, face_beyond(dev->drawing, l->sides[i]))->is_live)
            return true;
    return false;
}

/* A solid cannot have an island, so a ring with a field both inside and out stays a chamber. */
static bool fill_chamber(device *dev, const survey *all, int first) {
    const drawing *const d = dev->drawing;
    bool borders[2] = {false, false};
    rim found;
    for (int f = 0; f < d->face_count; f++)
        all->chosen[f] = set_of(all->sets, f) == first;
    const bool traced = rim_trace(&found, d, all->chosen, dev->why);
    for (int i = 0; i < found.count; i++)
        if (borders_live_chamber(dev, all, &found.loops[i]))
            borders[found.loops[i].area > 0] = true;
    for (int f = 0; f < d->face_count; f++)
        if (all->chosen[f])
            dev->has_field[f] = borders[0] && borders[1];
    rim_free(&found);
    return traced;
}

/* If nothing drives the model, all of it is kept, and the field is simply 0. */
static bool fill_chambers(device *dev, const survey *all) {
    bool any_live = false;
    find_live_chambers(dev, all);
    for (int f = 0; f < dev->drawing->face_count; f++)
        any_live = any_live || all->chambers[f].is_live;
    for (int f = 0; f < dev->drawing->face_count && any_live; f++)
        if (dev->has_field[f] && set_of(all->sets, f) == f && !all->chambers[f].is_live &&
            !fill_chamber(dev, all, f))
            return false;
    return true;
}

bool find_chambers(device *dev) {
    const int count = dev->drawing->face_count;
    const survey all = {sets_make(count), calloc((size_t)count, sizeof(chamber)),
                        calloc((size_t)count, sizeof(bool))};
    const bool fine =
        all.sets && all.chambers && all.chosen ? fill_chambers(dev, &all) : refuse_memory(dev->why);
    free(all.sets);
    free(all.chambers);
    free(all.chosen);
    return fine;
}
