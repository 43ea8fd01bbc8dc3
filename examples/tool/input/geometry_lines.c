/* The lines that draw the meridian. */
#include "marks.h"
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

/* Two vertices and an arc are three pairs, and enclose an area. */
static bool check_count(const reader *in, const keyword *key, int count) {
    const list *const pairs = &in->file->vertices.items;
    const bool is_circle =
        count && mark_in_pair((const double *)pairs->items + 2 * (pairs->count - 1)) == CIRCLE;
    const int least = key->variant == SHEET || is_circle ? 2 : 3;
    return count >= least ||
           refuse(in->why, "a %s needs %d vertices or more, and this has %d: write \"%s\"",
                  key->variant == SHEET ? "sheet" : "polygon", least, count, key->usage);
}

/* The polygon gets its pointer at the end, when the list of vertices has stopped moving. */
bool read_polygon(reader *in, const keyword *key, span text) {
    problem_file *const file = in->file;
    lined_list *const lists[] = {&file->outline, &file->holes, &file->sheets};
    const int line = in->why->line;
    axiscm_polygon polygon = {NULL, 0};
    if (!vertex_list_read(in, text, &polygon.count))
        return false;
    in->why->line = line;
    if (!check_count(in, key, polygon.count))
        return false;
    return key->variant == REGION ? begin_region(in, polygon)
                                  : reader_add(in, lists[key->variant], &polygon, sizeof polygon);
}

/* Takes this word off the end of `text`, if it is there. */
static bool cut_last_word(span *text, const char *word) {
    const char *begin = text->end;
    while (begin > text->begin && !strchr(" ,;", begin[-1]))
        begin--;
    if (!span_spells((span){begin, text->end}, word))
        return false;
    *text = trim_separators((span){text->begin, begin});
    return true;
}

bool read_open(reader *in, const keyword *key, span text) {
    axiscm_problem *const p = &in->file->problem;
    in->file->open_line = in->why->line;
    p->space = AXISCM_OPEN;
    if (span_is_empty(text))
        return true;
    if (!span_spells(next_word(in->names, &text), "above"))
        return refuse(in->why, "write \"%s\"", key->usage);
    text = trim_separators(text);
    const bool mirror = cut_last_word(&text, "symmetry") ||
                        (p->kind == AXISCM_ELECTRIC && cut_last_word(&text, "insulating"));
    p->space = mirror ? AXISCM_ABOVE_SYMMETRY : AXISCM_ABOVE_CONDUCTOR;
    return read_values(in->names, text, &(line_form){key->usage, 1, .kinds = {LENGTH}}, &p->plane,
                       in->why);
}

bool read_reach(reader *in, const keyword *key, span text) {
    double *const reach = &in->file->problem.reach;
    in->file->reach_line = in->why->line;
    return read_values(in->names, text, &(line_form){key->usage, 1, .kinds = {LENGTH}}, reach,
                       in->why) &&
           (*reach > 0 || refuse(in->why, "the reach must be above 0, not %g", *reach));
}

bool read_symmetry(reader *in, const keyword *key, span text) {
    const line_form form = {key->usage, 4, 2, 2, {LENGTH, LENGTH, LENGTH, LENGTH}};
    double v[4];
    return read_values(in->names, text, &form, v, in->why) &&
           reader_add(in, &in->file->symmetry, &(axiscm_segment){v[0], v[1], v[2], v[3]},
                      sizeof(axiscm_segment));
}
