/* A region for each face that needs one. A region has no islands, so the outer ones come first and
 * later materials cover them. Sources add up instead, so each island gets their opposite. */
#include "script.h"

#include "../base/real.h"

typedef struct layer {
    int face;
    double area; /* with its islands */
} layer;

typedef struct painter {
    script *out;
    layer *layers;
    double *beneath; /* for each face: the constant that the regions so far give it */
    bool *chosen;
} painter;

static void put_circuit(script *out, const block_label *label, const block *b, double area) {
    const char *const sign = area < 0 ? "-" : "";
    const double turns = b->winding * area;
    if (turns != 0) {
        put(out, "ampere_turns %.13g * ", turns);
        put_value(out, label->circuit);
        put(out, "\n");
    }
    if (b->ring != 0) {
        put(out, "current_density_theta %s(%.*g * ", sign, EXACT(b->turns));
        put_value(out, label->circuit);
        if (b->offset != 0)
            put(out, " - (%.15g)", b->offset);
        put(out, ") * %.15g / r\n", b->ring);
    }
    /* FEMM's linked flux is the integral of A J over the current, whatever the shape of J. */
    if ((b->ring != 0 || b->even != 0) && label->circuit->value[SOURCE] != 0) {
        put(out, "coil_current ");
        put_value(out, label->circuit);
        put(out, "\n");
    } else if (turns != 0 || b->share != 0) {
        put(out, "turns %.13g\n", turns + b->share * area);
    } else {
        return;
    }
    put_name(out, "circuit", label->circuit);
}

/* Exactly 0 at right angles, which keeps such a line out of the file. */
static double cosine_of_degrees(double degrees) {
    return fabs(remainder(degrees, 180)) == 90 ? 0 : cos(remainder(degrees, 360) / 180 * PI);
}

static bool put_magnet(script *out, const block_label *label, double remanence) {
    for (int i = 0; i < 2; i++) {
        const double part = cosine_of_degrees(label->direction - 90 * i);
        if (!span_is_empty(label->formula)) {
            put(out, "remanence_%c %.15g * %s(pi/180 * (", "rz"[i], remanence, i ? "sin" : "cos");
            if (!put_direction(out, label))
                return false;
            put(out, "))\n");
        } else if (part != 0) {
            put(out, "remanence_%c %.15g\n", "rz"[i], remanence * part);
        }
    }
    return true;
}

/* The loop of an island has a negative area, and gets the opposite sources. */
static bool put_sources(script *out, const block_label *label, const block *b, const loop *l) {
    const double sign = l->area < 0 ? -1 : 1;
    if (b->even != 0)
        put(out, "%s %.15g\n",
            out->dev->model->magnetic ? "current_density_theta" : "charge_density", sign * b->even);
    if (label->circuit)
        put_circuit(out, label, b, l->area);
    return b->remanence == 0 || put_magnet(out, label, sign * b->remanence);
}

static void put_constant(script *out, double constant) {
    put(out, "%s %.*g\n", out->dev->model->magnetic ? "permeability" : "permittivity",
        EXACT(constant));
}

static bool has_sources(const block *b) {
    return b->even != 0 || b->winding != 0 || b->ring != 0 || b->remanence != 0;
}

static bool put_island(const painter *p, int f, const loop *island) {
    const device *const dev = p->out->dev;
    const block *const b = &dev->blocks[dev->label_of[f]];
    bool has_field = false;
    if (!island_faces(dev->drawing, island, p->chosen, dev->why))
        return false;
    for (int g = 0; g < dev->drawing->face_count; g++) {
        p->beneath[g] = p->chosen[g] ? b->constant : p->beneath[g];
        has_field = has_field || (p->chosen[g] && dev->has_field[g]);
    }
    if (!has_sources(b) || !has_field)
        return true;
    put_polygon(p->out,
                "# An island in the block above, where these sources cancel its own.\nregion",
                island);
    return put_sources(p->out, label_at(dev, f), b, island);
}

static bool put_face(const painter *p, int f, const loop *outer) {
    const block_label *const label = label_at(p->out->dev, f);
    const block *const b = &p->out->dev->blocks[p->out->dev->label_of[f]];
    if (b->constant == p->beneath[f] && !has_sources(b))
        return true;
    put_polygon(p->out, "region", outer);
    put_name(p->out, "name", label->material);
    if (b->constant != p->beneath[f])
        put_constant(p->out, b->constant);
    return put_sources(p->out, label, b, outer);
}

static bool trace_face(const painter *p, int f, rim *found) {
    const device *const dev = p->out->dev;
    memset(p->chosen, 0, (size_t)dev->drawing->face_count * sizeof *p->chosen);
    p->chosen[f] = true;
    return rim_trace(found, dev->drawing, p->chosen, dev->why);
}

static bool paint_face(const painter *p, int f) {
    const block_label *const label = label_at(p->out->dev, f);
    rim found;
    bool fine = trace_face(p, f, &found);
    blame(p->out, label->line, "a block of", label->material->name);
    for (int i = 0; fine && i < found.count; i++)
        fine = found.loops[i].area <= 0 || put_face(p, f, &found.loops[i]);
    for (int i = 0; fine && i < found.count; i++)
        fine = found.loops[i].area >= 0 || put_island(p, f, &found.loops[i]);
    rim_free(&found);
    return fine;
}

static int compare_layers(const void *a, const void *b) {
    const layer *const p = a, *const q = b;
    return p->area != q->area ? (p->area < q->area) - (p->area > q->area) : p->face - q->face;
}

static bool list_layers(const painter *p, int *count) {
    const device *const dev = p->out->dev;
    bool fine = true;
    for (int f = 0; fine && f < dev->drawing->face_count; f++) {
        if (!dev->has_field[f])
            continue;
        rim found;
        layer *const added = &p->layers[(*count)++];
        *added = (layer){f, 0};
        fine = trace_face(p, f, &found);
        for (int i = 0; i < found.count; i++)
            added->area = fmax(added->area, found.loops[i].area);
        rim_free(&found);
    }
    qsort(p->layers, (size_t)*count, sizeof *p->layers, compare_layers);
    return fine;
}

/* What fills open space, or else the largest face, needs no region. */
static bool paint(const painter *p) {
    const device *const dev = p->out->dev;
    int count = 0;
    if (!list_layers(p, &count))
        return false;
    const int largest = p->layers[0].face;
    const double everywhere = dev->outside.extent == AS_DRAWN
                                  ? dev->blocks[dev->label_of[largest]].constant
                                  : dev->outside.constant;
    for (int f = 0; f < dev->drawing->face_count; f++)
        p->beneath[f] = everywhere;
    if (everywhere != 1) {
        blame(p->out, label_at(dev, largest)->line, "the surrounding material", span_of(""));
        put(p->out, "\n");
        put_constant(p->out, everywhere);
    }
    for (int i = 0; i < count; i++)
        if (!paint_face(p, p->layers[i].face))
            return false;
    return true;
}

static void put_ring(script *out, const marked_point *ring) {
    const model *const m = out->dev->model;
    const property *const source = ring->point->given.condition;
    const place at = out->dev->drawing->nodes[ring->node];
    blame(out, ring->point->line, property_word(m, source), source->name);
    put(out, "\nregion circle %.*g %.*g %.*g\n", EXACT(at.r), EXACT(at.z), EXACT(ring->radius));
    put_name(out, "name", source);
    if (m->magnetic)
        put(out, "ampere_turns %.*g\n", EXACT(source->value[SOURCE]));
    else
        put(out, "charge_density %.15g\n",
            source->value[SOURCE] / (PI * pow(ring->radius * m->metres, 2)));
}

bool put_regions(script *out) {
    const device *const dev = out->dev;
    const size_t count = (size_t)dev->drawing->face_count;
    const painter p = {out, calloc(count, sizeof(layer)), calloc(count, sizeof(double)),
                       calloc(count, sizeof(bool))};
    const bool fine = p.layers && p.beneath && p.chosen ? paint(&p) : refuse_memory(dev->why);
    for (int i = 0; i < dev->points.count; i++)
        put_ring(out, (const marked_point *)dev->points.items + i);
    free(p.layers);
    free(p.beneath);
    free(p.chosen);
    return fine;
}
