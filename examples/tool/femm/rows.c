/* The tables of points, segments, arcs, holes and block labels. */
#include "lines.h"

#include "../base/real.h"

enum { MOST_COLUMNS = 9 };

/* Columns that an older file lacks are 0. */
typedef struct row {
    double value[MOST_COLUMNS];
    int count;
    span formula;
} row;

/* For an electric model, and for a magnetic one. */
static const struct {
    const char *item;
    int least[2], most[2];
} layouts[TABLE_COUNT] = {{"point", {5, 3}, {5, 4}},
                          {"segment", {7, 4}, {7, 6}},
                          {"arc", {8, 5}, {9, 8}},
                          {"hole", {2, 2}, {3, 3}},
                          {"block label", {4, 5}, {6, 9}}};

static bool split_row(const line_source *in, table which, span line, row *into) {
    const int most = layouts[which].most[in->model->magnetic];
    *into = (row){.formula = span_of("")};
    while (!span_is_empty(line)) {
        if (*line.begin == '"' && which == LABELS && in->model->magnetic)
            return to_string(line, "the direction's formula", &into->formula, in->why);
        if (into->count == most)
            return refuse(in->why, "this %s has more than %d columns", layouts[which].item, most);
        const span word = {line.begin, line.begin + strcspn(line.begin, " \n")};
        if (!to_number(word, "a column", &into->value[into->count++], in->why))
            return false;
        line = without_blanks((span){word.end, line.end});
    }
    return true;
}

/* Any version writes all the rows of a table alike, so a shorter one has lost something. */
static bool check_width(const line_source *in, table which, int width, int first_width) {
    const char *const item = layouts[which].item;
    const int least = layouts[which].least[in->model->magnetic];
    const int most = layouts[which].most[in->model->magnetic];
    if (may_be_cut_off(in) && width < (first_width ? first_width : most))
        return refuse(in->why, "the file is cut off in this %s", item);
    if (width < least)
        return refuse(in->why, "this %s has %d columns, and needs %d", item, width, least);
    return !first_width || width == first_width ||
           refuse(in->why, "this %s has %d columns, and the one before it %d", item, width,
                  first_width);
}

static bool is_whole_below(double value, int limit) {
    return value >= 0 && value < limit && value == floor(value);
}

/* Properties count from 1, and 0 is none. */
static bool find_property(const line_source *in, property_kind kind, double number,
                          const property **found) {
    const list *const all = &in->model->properties[kind];
    if (!is_whole_below(number, all->count + 1))
        return refuse(in->why, "there is no %s %g: the file has defined %d",
                      property_word(in->model, &(property){.kind = kind}), number, all->count);
    *found = number > 0 ? (const property *)all->items + (int)number - 1 : NULL;
    return true;
}

static bool keep(const line_source *in, list *things, const void *item, size_t size) {
    return list_append(things, item, size) || refuse_memory(in->why);
}

static bool add_point(const line_source *in, const double *v) {
    model_point point = {{v[0], v[1]}, .line = in->line};
    return find_property(in, NODAL, v[2], &point.given.condition) &&
           find_property(in, CIRCUIT, v[4], &point.given.conductor) &&
           keep(in, &in->model->points, &point, sizeof point);
}

/* An arc too flat for its centre to have any digits is within a millionth of its chord. */
static bool read_turn(const line_source *in, const double *v, model_edge *arc) {
    arc->degrees = v[2] < 1e-4 ? 0 : fmin(v[2], 180);
    arc->step = v[3] < 1e-4 ? 0 : fmin(v[3], 90);
    return (v[2] > 0 && v[2] < 180.000001) ||
           refuse(in->why, "an arc must turn by more than 0 and at most 180 degrees, not %g", v[2]);
}

/* An arc has its angle and step where a segment has its mesh size. */
static bool add_edge(const line_source *in, const double *v, bool is_arc) {
    model *const m = in->model;
    model_edge added = {.line = in->line};
    for (int i = 0; i < 2; i++) {
        if (!is_whole_below(v[i], m->points.count))
            return refuse(in->why, "there is no point %g: the file has %d, which count from 0",
                          v[i], m->points.count);
        added.ends[i] = (int)v[i];
    }
    return (!is_arc || read_turn(in, v, &added)) &&
           find_property(in, BOUNDARY, v[3 + is_arc], &added.given.condition) &&
           find_property(in, CIRCUIT, m->magnetic ? 0 : v[6 + is_arc], &added.given.conductor) &&
           keep(in, &m->edges, &added, sizeof added);
}

static bool describe_block(const line_source *in, const row *from, block_label *label) {
    const double *const v = from->value;
    const bool magnetic = in->model->magnetic;
    const double flags = v[magnetic ? 8 : 5];
    if (!is_whole_below(flags, 4))
        return refuse(in->why, "a block label's last column is 0, 1, 2 or 3, not %g", flags);
    label->is_exterior = (int)flags & 1;
    label->is_default = (int)flags & 2;
    label->direction = magnetic ? v[5] : 0;
    label->turns = from->count > 7 ? v[7] : 1;
    return find_property(in, MATERIAL, v[2], &label->material) &&
           find_property(in, CIRCUIT, magnetic ? v[4] : 0, &label->circuit);
}

static bool add_label(const line_source *in, const row *from, bool is_hole) {
    block_label label = {
        {from->value[0], from->value[1]}, is_hole, .formula = from->formula, .line = in->line};
    return (is_hole || describe_block(in, from, &label)) &&
           keep(in, &in->model->labels, &label, sizeof label);
}

static bool add_row(const line_source *in, table which, const row *from) {
    if (which == POINTS)
        return add_point(in, from->value);
    if (which == SEGMENTS || which == ARCS)
        return add_edge(in, from->value, which == ARCS);
    return add_label(in, from, which == HOLES);
}

bool read_rows(line_source *in, table which, int count) {
    const int heading = in->line;
    for (int i = 0, width = 0; i < count; i++) {
        row found;
        const span line = take_line(in);
        if (span_is_empty(line) || *line.begin == '[')
            return refuse(in->why, "the %s after %d of the %d %ss that line %d announces",
                          span_is_empty(line) ? "file is cut off" : "table ends", i, count,
                          layouts[which].item, heading);
        if (!split_row(in, which, line, &found) || !check_width(in, which, found.count, width) ||
            !add_row(in, which, &found))
            return false;
        width = found.count;
    }
    return true;
}
