/* The lines for the outline or open space, solids, sheets, symmetry walls and electrodes. */
#include "script.h"

#include <math.h>
#include <stdlib.h>

static bool is_open(const device *dev, int s) {
    return dev->walls[s / 2].condition == OPEN_SPACE;
}

static place moved_far(const device *dev, place p) {
    const surroundings *const far = &dev->outside;
    return (place){far->scale * p.r, far->centre + far->scale * (p.z - far->centre)};
}

/* Side i of a wall's loop. A far wall is the open sphere enlarged, with its neighbours drawn out.
 */
static curve wall_curve(const device *dev, const loop *l, int i) {
    const int s = l->sides[i];
    curve c = side_curve(dev->drawing, s);
    if (is_open(dev, s) || is_open(dev, l->sides[(i + l->count - 1) % l->count]))
        c.from = moved_far(dev, c.from);
    if (is_open(dev, s) || is_open(dev, l->sides[(i + 1) % l->count]))
        c.to = moved_far(dev, c.to);
    return c;
}

static bool is_bare(const device *dev, int s) {
    return sides_in_field(dev, s / 2) == 1 && !dev->walls[s / 2].electrode &&
           !side_is_on_axis(dev->drawing, s);
}

/* "symmetry" names a side by its ends. If the rest of the loop joins the same two, by an arc or in
 * a straight line, a bare arc gets a vertex in its middle. */
static bool is_halved(const device *dev, const loop *l, int i) {
    const drawing *const d = dev->drawing;
    curve chord = side_curve(d, l->sides[i]);
    if (chord.degrees == 0 || !is_bare(dev, l->sides[i]) || chord.from.r + chord.to.r == 0)
        return false;
    chord.degrees = 0;
    for (int j = 0; j < l->count; j++)
        if (curve_distance(chord, d->nodes[side_start(d, l->sides[j])]) > d->slack)
            return false;
    return true;
}

static void put_place(script *out, place p) {
    put(out, " %.*g %.*g", EXACT(p.r), EXACT(p.z));
}

/* A long list has a line for each vertex, so that a fault in it leads to the model's own edge. */
static void put_vertex(script *out, const loop *l, int i, curve c) {
    if (i > 0)
        put(out, l->count > 4 ? "\n   " : " ");
    if (l->count > 4 && out->dev->drawing->edges[l->sides[i] / 2].line)
        out->current.line = out->dev->drawing->edges[l->sides[i] / 2].line;
    put_place(out, c.from);
    if (c.degrees != 0)
        put(out, "  arc %.*g", EXACT(c.degrees));
}

static void put_vertices(script *out, const loop *l) {
    for (int i = 0; i < l->count; i++)
        put_vertex(out, l, i, side_curve(out->dev->drawing, l->sides[i]));
}

void put_polygon(script *out, const char *keyword, const loop *l) {
    const int line = out->current.line;
    put(out, "\n%s", keyword);
    put_vertices(out, l);
    put(out, "\n");
    out->current.line = line;
}

/* Returns how many parts side i is written in. */
static int split_wall(const device *dev, const loop *l, int i, curve parts[2]) {
    const curve c = parts[0] = wall_curve(dev, l, i);
    if (!is_halved(dev, l, i))
        return 1;
    parts[0] = (curve){c.from, curve_at(c, 0.5), c.degrees / 2};
    parts[1] = (curve){parts[0].to, c.to, c.degrees / 2};
    return 2;
}

static void blame_side(script *out, const char *what, int s) {
    blame(out, out->dev->drawing->edges[s / 2].line, what, span_of(""));
}

static void put_wall(script *out, const loop *l, bool is_outline) {
    const device *const dev = out->dev;
    curve parts[2];
    blame_side(out, is_outline ? "the outer boundary" : "a hole or a conductor", l->sides[0]);
    put(out, is_outline ? "\noutline" : "\nconductor");
    for (int i = 0; i < l->count; i++) {
        for (int j = 0, count = split_wall(dev, l, i, parts); j < count; j++) {
            put(out, "%s", j && !i ? " " : "");
            put_vertex(out, l, i, parts[j]);
        }
    }
    put(out, "\n");
    for (int i = 0; i < l->count; i++) {
        if (!is_bare(dev, l->sides[i]))
            continue;
        blame_side(out, "an edge with no boundary property", l->sides[i]);
        for (int j = 0, count = split_wall(dev, l, i, parts); j < count; j++) {
            put(out, dev->model->magnetic ? "symmetry" : "insulating");
            put_place(out, parts[j].from);
            put(out, " ");
            put_place(out, parts[j].to);
            put(out, "\n");
        }
    }
}

static void put_enclosure(script *out) {
    const device *const dev = out->dev;
    const surroundings *const around = &dev->outside;
    blame(out, around->line, "the open boundary", span_of(""));
    if (around->extent == ALL_SPACE)
        put(out, "\nopen\n");
    if (around->extent == ABOVE_PLANE)
        put(out, "\nopen above %.*g%s\n", EXACT(around->centre), around->plane ? "" : " symmetry");
    for (int i = 0; i < dev->outline.count; i++)
        if (dev->outline.loops[i].area > 0 &&
            (around->extent == AS_DRAWN || around->extent == FAR_WALL))
            put_wall(out, &dev->outline.loops[i], true);
    for (int i = 0; i < dev->outline.count; i++)
        if (dev->outline.loops[i].area <= 0)
            put_wall(out, &dev->outline.loops[i], false);
    for (int i = 0; i < dev->solids.count; i++)
        put_wall(out, &dev->solids.loops[i], false);
}

/* ---- Sheets: electrodes with a field on both sides */

typedef struct sheets {
    int *degree;   /* for each node: how many of their edges meet there */
    bool *is_left; /* for each edge: it is one of theirs, and not yet written */
    int *chain;
} sheets;

static int next_in_sheet(const drawing *d, const sheets *all, int s) {
    if (all->degree[side_end(d, s)] != 2)
        return -1;
    for (int t = d->sides[s].next; t != (s ^ 1); t = d->sides[t ^ 1].next)
        if (all->is_left[t / 2])
            return t;
    return -1;
}

static void put_sheet(script *out, const sheets *all, int first) {
    const drawing *const d = out->dev->drawing;
    loop chain = {all->chain, 0, 0};
    for (int s = first; s >= 0; s = next_in_sheet(d, all, s)) {
        all->is_left[s / 2] = false;
        all->chain[chain.count++] = s;
    }
    blame_side(out, "an electrode of no thickness", first);
    put(out, "\nsheet");
    put_vertices(out, &chain);
    put(out, chain.count > 4 ? "\n   " : " ");
    put_place(out, d->nodes[side_end(d, chain.sides[chain.count - 1])]);
    put(out, "\n");
}

/* Chains run between ends and forks. What is left after those are closed rings. */
static void put_chains(script *out, const sheets *all) {
    const drawing *const d = out->dev->drawing;
    for (int s = 0; s < 2 * d->edge_count; s++) {
        all->is_left[s / 2] =
            out->dev->walls[s / 2].electrode && sides_in_field(out->dev, s / 2) == 2;
        all->degree[side_start(d, s)] += all->is_left[s / 2];
    }
    for (int rings = 0; rings < 2; rings++)
        for (int s = 0; s < 2 * d->edge_count; s++)
            if (all->is_left[s / 2] && (rings || all->degree[side_start(d, s)] != 2))
                put_sheet(out, all, s);
}

static bool put_sheets(script *out) {
    const drawing *const d = out->dev->drawing;
    const sheets all = {calloc((size_t)d->node_count, sizeof(int)),
                        calloc((size_t)d->edge_count, sizeof(bool)),
                        calloc((size_t)d->edge_count, sizeof(int))};
    const bool granted = all.degree && all.is_left && all.chain;
    if (granted)
        put_chains(out, &all);
    free(all.degree);
    free(all.is_left);
    free(all.chain);
    return granted || refuse_memory(out->dev->why);
}

/* The middle of a side is on no other conductor, as a corner may be. */
static void put_electrode(script *out, const piece *p) {
    const device *const dev = out->dev;
    const place at = curve_at(side_curve(dev->drawing, p->side), 0.5);
    const place on_wall = is_open(dev, p->side) ? moved_far(dev, at) : at;
    blame(out, p->electrode->line, property_word(dev->model, p->electrode), p->electrode->name);
    put(out, "\n%s %.12g %.12g  ", is_floating(p->electrode) ? "charge" : "potential", on_wall.r,
        fabs(on_wall.z) < 1e-14 * on_wall.r ? 0 : on_wall.z);
    put_value(out, p->electrode);
    put(out, "\n");
    put_name(out, "name", p->electrode);
}

bool put_walls(script *out) {
    put_enclosure(out);
    if (!put_sheets(out))
        return false;
    for (int i = 0; i < out->dev->pieces.count; i++)
        put_electrode(out, (const piece *)out->dev->pieces.items + i);
    return true;
}
