#include "device.h"

#include <stdarg.h>
#include <stdlib.h>

enum { MOST_REMARKS = 100 };

bool add_remark(device *dev, int line, const char *format, ...) {
    const femm_remark *const all = dev->remarks.items;
    femm_remark added = {.line = line};
    va_list values;
    va_start(values, format);
    vsnprintf(added.text, sizeof added.text, format, values);
    va_end(values);
    for (int i = 0; i < dev->remarks.count; i++)
        if (strcmp(all[i].text, added.text) == 0)
            return true;
    if (dev->remarks.count == MOST_REMARKS)
        added = (femm_remark){0, "there are more notes than these"};
    return dev->remarks.count > MOST_REMARKS || list_append(&dev->remarks, &added, sizeof added) ||
           refuse_memory(dev->why);
}

bool device_understand(device *dev, const model *m, const drawing *d, fault *why) {
    *dev = (device){
        m,
        d,
        why,
        .label_of = calloc((size_t)d->face_count, sizeof(int)),
        .has_field = calloc((size_t)d->face_count, sizeof(bool)),
        .walls = calloc((size_t)d->edge_count + 1, sizeof(wall)),
        .ground = {BOUNDARY, .name = span_of("infinity")},
        .electrode_at = calloc((size_t)d->node_count + 1, sizeof(const property *)),
        .blocks = calloc((size_t)m->labels.count + 1, sizeof(block)),
    };
    if (!dev->label_of || !dev->has_field || !dev->walls || !dev->electrode_at || !dev->blocks)
        return refuse_memory(why);
    if (!m->unit_given &&
        !add_remark(dev, 0, "there is no [LengthUnits], so lengths are in inches, as in FEMM"))
        return false;
    return find_labels(dev) && find_walls(dev) && find_points(dev) && find_surroundings(dev) &&
           find_ring_sources(dev) && find_chambers(dev) && find_blocks(dev) &&
           find_enclosure(dev) && find_pieces(dev);
}

void device_free(device *dev) {
    free(dev->remarks.items);
    free(dev->label_of);
    free(dev->has_field);
    free(dev->walls);
    free(dev->electrode_at);
    free(dev->points.items);
    free(dev->blocks);
    rim_free(&dev->outline);
    rim_free(&dev->solids);
    free(dev->pieces.items);
}
