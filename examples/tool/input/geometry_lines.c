/* The lines that draw the meridian. */
#include "reader.h"
#include "vertex_list.h"

#include <stdlib.h>

static bool begin_region(reader *in, axiscm_polygon polygon) {
    if (in->file->regions.items.count == MAX_FORMULA_OWNERS)
        return refuse(in->why, "over the limit of %d regions", MAX_FORMULA_OWNERS);
    in->source = calloc(1, sizeof *in->source);
    const axiscm_region region = {polygon, {.user = in->source}};
    if (in->source && reader_add(in, &in->file->regions, &region, sizeof region))
        return true;
    free(in->source);
    return refuse_memory(in->why);
}

/* The polygon gets its pointer at the end, when the list of vertices has stopped moving. */
bool read_polygon(reader *in, const keyword *key, span text) {
    const int line = in->why->line;
    axiscm_polygon polygon = {NULL, 0};
    if (!vertex_list_read(in, text, &polygon.count))
        return false;
    in->why->line = line;
    if (polygon.count < 3)
        return refuse(in->why, "a polygon needs 3 vertices or more, and this has %d: write \"%s\"",
                      polygon.count, key->usage);
    if (key->variant == REGION)
        return begin_region(in, polygon);
    return reader_add(in, key->variant == HOLE ? &in->file->holes : &in->file->outline, &polygon,
                      sizeof polygon);
}

bool read_symmetry(reader *in, const keyword *key, span text) {
    const line_form form = {key->usage, 4, 2, 2, {LENGTH, LENGTH, LENGTH, LENGTH}};
    double v[4];
    return read_values(in->names, text, &form, v, in->why) &&
           reader_add(in, &in->file->symmetry, &(axiscm_segment){v[0], v[1], v[2], v[3]},
                      sizeof(axiscm_segment));
}
