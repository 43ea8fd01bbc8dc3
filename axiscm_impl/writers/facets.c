/* A side is halved in both its facets or in neither, so no vertex hangs within a material. */
#include "facets.h"
#include "../store/places.h"

#define AXM_FACET_ROUNDS 5

typedef struct axm_facet_rule {
    const axm_facet_mesh *facets;
    int modes;
    double tolerance, rms;
    double shortest, longest; /* sides beyond these are kept, or halved, unseen */
} axm_facet_rule;

/* The sides that one round halves. Those whose higher vertex is v form a list from head[v], and
 * the midpoint of side s becomes the vertex vertex_count + s. */
typedef struct axm_halved {
    int *head, *next, *lower;
    int count;
} axm_halved;

double axm_facet_area(const axiscm_mesh *mesh, int triangle) {
    const int *v = mesh->triangles + axm_at(triangle, 3);
    const double *a = mesh->rz + axm_at(v[0], 2), *b = mesh->rz + axm_at(v[1], 2);
    const double *c = mesh->rz + axm_at(v[2], 2);
    return ((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) / 2;
}

static double axm_facet_length(const axiscm_mesh *mesh, int a, int b) {
    const double *p = mesh->rz + axm_at(a, 2), *q = mesh->rz + axm_at(b, 2);
    return hypot(q[0] - p[0], q[1] - p[1]);
}

axiscm_status axm_facet_place(const axm_facet_mesh *facets, int facet, const double flat[2],
                              double theta, axm_place *place) {
    const axm_space *space = &facets->store->space;
    double rz[2];
    axm_cell_of(space, facets->cell[facet], &place->cell);
    axm_true_point(&space->mesh, facets->cell[facet], flat, rz, NULL);
    place->is_far = 0;
    place->r = rz[0];
    place->z = rz[1];
    place->cosine = cos(theta);
    place->sine = sin(theta);
    return axm_place_in_cell(facets->store, &place->cell, flat[0], flat[1], 1, place->lambda);
}

/* Compares the field with its chord at the thirds of the side: the middle would miss a cubic. */
static int axm_facet_bends(const axm_facet_rule *rule, int facet, const double *p, const double *q,
                           double theta) {
    double u[4][3];
    for (int i = 0; i < 4; i++) {
        const double t = i / 3.0, flat[2] = {(1 - t) * p[0] + t * q[0], (1 - t) * p[1] + t * q[1]};
        axm_place place;
        if (axm_facet_place(rule->facets, facet, flat, theta, &place) != AXISCM_OK)
            return 1;
        axm_store_field(rule->facets->store, &place, u[i]);
    }
    for (int i = 1; i <= 2; i++) {
        double miss = 0, size = 0;
        for (int c = 0; c < 3; c++) {
            miss = hypot(miss, u[i][c] - (u[0][c] + (u[3][c] - u[0][c]) * i / 3));
            size = hypot(size, u[i][c]);
        }
        if (miss > rule->tolerance * axm_max(size, rule->rms))
            return 1;
    }
    return 0;
}

/* Whether the true side leaves its chord by more than the tolerance, as a share of its length. */
static int axm_facet_bows(const axm_facet_rule *rule, int facet, const double *p, const double *q) {
    const axm_mesh *mesh = &rule->facets->store->space.mesh;
    double x[3][2], unused[2];
    if (!axm_bend_of(mesh, rule->facets->cell[facet]))
        return 0;
    for (int i = 0; i < 3; i++)
        axm_true_step(mesh, rule->facets->cell[facet], p, q, i / 2.0, x[i], unused);
    return fabs(axm_orient(x[0], x[2], x[1])) > rule->tolerance * axm_distance2(x[0], x[2]);
}

static int axm_facet_too_long(const axm_facet_rule *rule, int facet, int a, int b) {
    const axiscm_mesh *mesh = &rule->facets->mesh;
    const double length = axm_facet_length(mesh, a, b), *p = axm_rz_at(mesh->rz, a),
                 *q = axm_rz_at(mesh->rz, b);
    if (length > rule->longest || axm_facet_bows(rule, facet, p, q))
        return 1;
    /* Steps of the golden angle are in tune with no mode. */
    for (int i = 0; length >= rule->shortest && i < axm_imin(2 * rule->modes - 1, 8); i++)
        if (axm_facet_bends(rule, facet, p, q, 2.39996 * i))
            return 1;
    return 0;
}

/* The new vertex between a and b, or -1. */
static int axm_facet_middle(const axiscm_mesh *mesh, const axm_halved *halved, int a, int b) {
    for (int s = halved->head[axm_imax(a, b)]; s >= 0; s = halved->next[s])
        if (halved->lower[s] == axm_imin(a, b))
            return mesh->vertex_count + s;
    return -1;
}

/* Lists the sides to halve, and returns how many triangles that adds. Sides between vertices
 * below `fresh` passed in an earlier round. */
static int axm_facet_choose(const axm_facet_rule *rule, const axiscm_mesh *mesh, int fresh,
                            axm_halved *halved) {
    int added = 0;
    for (int v = 0; v < mesh->vertex_count; v++)
        halved->head[v] = -1;
    for (int i = 0; i < 3 * mesh->triangle_count; i++) {
        const int from = mesh->triangles[i], to = mesh->triangles[i - i % 3 + (i + 1) % 3];
        const int a = axm_imin(from, to), b = axm_imax(from, to);
        if (b >= fresh && axm_facet_middle(mesh, halved, a, b) < 0 &&
            axm_facet_too_long(rule, i / 3, a, b)) {
            halved->lower[halved->count] = a;
            halved->next[halved->count] = halved->head[b];
            halved->head[b] = halved->count++;
        }
    }
    for (int i = 0; i < 3 * mesh->triangle_count; i++)
        added += axm_facet_middle(mesh, halved, mesh->triangles[i],
                                  mesh->triangles[i - i % 3 + (i + 1) % 3]) >= 0;
    return added;
}

static int *axm_facet_put(int *out, int a, int b, int c) {
    out[0] = a;
    out[1] = b;
    out[2] = c;
    return out + 3;
}

/* Puts the triangle a b c, halved at m on the side a b unless m < 0. */
static int *axm_facet_put_halves(int *out, int a, int b, int c, int m) {
    if (m < 0)
        return axm_facet_put(out, a, b, c);
    return axm_facet_put(axm_facet_put(out, a, m, c), m, b, c);
}

/* Cuts from the middle of the longest halved side, which keeps the angles wide. */
static int *axm_facet_cut(const axiscm_mesh *mesh, const axm_halved *halved, const int v[3],
                          int *out) {
    int m[3], s = 0;
    double longest = 0;
    for (int i = 0; i < 3; i++) {
        const double length = axm_facet_length(mesh, v[i], v[(i + 1) % 3]);
        m[i] = axm_facet_middle(mesh, halved, v[i], v[(i + 1) % 3]);
        if (m[i] >= 0 && length > longest) {
            longest = length;
            s = i;
        }
    }
    const int a = v[s], b = v[(s + 1) % 3], c = v[(s + 2) % 3];
    if (m[s] < 0)
        return axm_facet_put(out, a, b, c);
    out = axm_facet_put_halves(out, b, c, m[s], m[(s + 1) % 3]);
    return axm_facet_put_halves(out, c, a, m[s], m[(s + 2) % 3]);
}

static axiscm_status axm_facet_round(axiscm_arena *arena, const axm_facet_rule *rule, int fresh,
                                     axm_facet_mesh *facets) {
    axiscm_mesh *mesh = &facets->mesh;
    if (mesh->triangle_count > INT_MAX / 12)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "too many cells: raise the VTK tolerance");
    axm_halved halved = {AXM_SCRATCH_RAW(arena, int, mesh->vertex_count),
                         AXM_SCRATCH_RAW(arena, int, axm_at(mesh->triangle_count, 3)),
                         AXM_SCRATCH_RAW(arena, int, axm_at(mesh->triangle_count, 3)), 0};
    if (!halved.head || !halved.next || !halved.lower)
        return AXISCM_NO_MEMORY;
    const int triangle_count = mesh->triangle_count + axm_facet_choose(rule, mesh, fresh, &halved);
    const int vertex_count = mesh->vertex_count + halved.count;
    double *rz = AXM_SCRATCH_RAW(arena, double, axm_at(vertex_count, 2));
    int *triangles = AXM_SCRATCH_RAW(arena, int, axm_at(triangle_count, 3));
    int *cell = AXM_SCRATCH_RAW(arena, int, triangle_count);
    if (!rz || !triangles || !cell)
        return AXISCM_NO_MEMORY;

    axm_copy(rz, mesh->rz, axm_at(mesh->vertex_count, 2));
    for (int v = 0; v < mesh->vertex_count; v++)
        for (int s = halved.head[v]; s >= 0; s = halved.next[s])
            for (int c = 0; c < 2; c++)
                rz[2 * (mesh->vertex_count + s) + c] =
                    (rz[2 * v + c] + rz[2 * halved.lower[s] + c]) / 2;
    int *out = triangles;
    for (int t = 0, made = 0; t < mesh->triangle_count; t++) {
        out = axm_facet_cut(mesh, &halved, mesh->triangles + axm_at(t, 3), out);
        while (made < (out - triangles) / 3)
            cell[made++] = facets->cell[t];
    }
    const axiscm_mesh finer = {rz, vertex_count, triangles, triangle_count};
    *mesh = finer;
    facets->cell = cell;
    return AXISCM_OK;
}

/* The cells themselves. The copies of a vertex for its materials form a list. */
static axiscm_status axm_first_facets(axiscm_arena *arena, axm_facet_mesh *facets) {
    const axm_mesh *mesh = &facets->store->space.mesh;
    const axm_materials *materials = &facets->store->space.domain->materials;
    const size_t slots = axm_at(mesh->triangle_count, 3),
                 room = materials->fillings ? slots + (size_t)mesh->vertex_count
                                            : (size_t)mesh->vertex_count;
    double *rz = AXM_SCRATCH_RAW(arena, double, 2 * room);
    int *triangles = AXM_SCRATCH_RAW(arena, int, slots), *next = AXM_SCRATCH(arena, int, room),
        count = mesh->vertex_count;
    const axm_filling **owner = AXM_SCRATCH(arena, const axm_filling *, room);
    facets->cell = AXM_SCRATCH_RAW(arena, int, mesh->triangle_count);
    AXM_TRY(arena->internal.status);
    for (int slot = 0; slot < 3 * mesh->triangle_count; slot++) {
        const axm_filling *filling = axm_filling_of(materials, mesh->root[slot / 3]);
        int v = mesh->vertex[slot];
        while (owner[v] &&
               (owner[v]->material != filling->material || owner[v]->magnets != filling->magnets)) {
            next[v] = next[v] > 0 ? next[v] : count++;
            v = next[v];
        }
        owner[v] = filling;
        axm_copy(rz + axm_at(v, 2), axm_rz_at(mesh->rz, mesh->vertex[slot]), 2);
        triangles[slot] = v;
        facets->cell[slot / 3] = slot / 3;
    }
    const axiscm_mesh first = {rz, count, triangles, mesh->triangle_count};
    facets->mesh = first;
    return AXISCM_OK;
}

axiscm_status axm_facets(axiscm_arena *arena, const axiscm_field *field, double tolerance,
                         axm_facet_mesh *facets) {
    const double area = field->store->space.domain->geometry.area;
    /* The longest side serves the potential, which bends where the field does not. The shortest
     * saves dividing every layer of the grading at an edge. */
    const axm_facet_rule rule = {facets,
                                 field->store->modes,
                                 tolerance,
                                 field->report.rms,
                                 tolerance * sqrt(area) / 2,
                                 sqrt(2 * tolerance * area)};
    facets->store = field->store;
    AXM_TRY(axm_first_facets(arena, facets));
    for (int pass = 0, fresh = 0; pass < AXM_FACET_ROUNDS && fresh < facets->mesh.vertex_count;
         pass++) {
        const int seen = facets->mesh.vertex_count;
        AXM_TRY(axm_facet_round(arena, &rule, fresh, facets));
        fresh = seen;
    }
    return AXISCM_OK;
}
