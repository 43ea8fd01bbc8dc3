/* Whether a side is halved depends on that side alone, so neighbouring triangles always agree. */
#include "facets.h"

#define AXM_FACET_ROUNDS 5

typedef struct axm_facet_rule {
    const axiscm_field *field;
    double tolerance;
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

/* Compares the field with its chord at the thirds of the side: the middle would miss a cubic. */
static int axm_facet_bends(const axm_facet_rule *rule, const double *p, const double *q,
                           double theta) {
    double u[4][3];
    for (int i = 0; i < 4; i++) {
        const double t = i / 3.0;
        const double point[3] = {(1 - t) * p[0] + t * q[0], theta, (1 - t) * p[1] + t * q[1]};
        if (axiscm_eval_cylindrical(rule->field, point, u[i]) != AXISCM_OK)
            return 1;
    }
    for (int i = 1; i <= 2; i++) {
        double miss = 0, size = 0;
        for (int c = 0; c < 3; c++) {
            miss = hypot(miss, u[i][c] - (u[0][c] + (u[3][c] - u[0][c]) * i / 3));
            size = hypot(size, u[i][c]);
        }
        if (miss > rule->tolerance * axm_max(size, axiscm_field_report(rule->field)->rms))
            return 1;
    }
    return 0;
}

static int axm_facet_too_long(const axm_facet_rule *rule, const axiscm_mesh *mesh, int a, int b) {
    const double length = axm_facet_length(mesh, a, b);
    if (length < rule->shortest || length > rule->longest)
        return length > rule->longest;
    /* Steps of the golden angle are in tune with no mode. */
    const int angles = axm_imin(2 * axiscm_field_report(rule->field)->mode_count - 1, 8);
    for (int i = 0; i < angles; i++)
        if (axm_facet_bends(rule, mesh->rz + axm_at(a, 2), mesh->rz + axm_at(b, 2), 2.39996 * i))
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
        if (axm_facet_middle(mesh, halved, a, b) >= 0) {
            added++;
        } else if (b >= fresh && axm_facet_too_long(rule, mesh, a, b)) {
            halved->lower[halved->count] = a;
            halved->next[halved->count] = halved->head[b];
            halved->head[b] = halved->count++;
            added++;
        }
    }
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
                                     axiscm_mesh *mesh) {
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
    if (!rz || !triangles)
        return AXISCM_NO_MEMORY;

    axm_copy(rz, mesh->rz, axm_at(mesh->vertex_count, 2));
    for (int v = 0; v < mesh->vertex_count; v++)
        for (int s = halved.head[v]; s >= 0; s = halved.next[s])
            for (int c = 0; c < 2; c++)
                rz[2 * (mesh->vertex_count + s) + c] =
                    (rz[2 * v + c] + rz[2 * halved.lower[s] + c]) / 2;
    int *out = triangles;
    for (int t = 0; t < mesh->triangle_count; t++) {
        const int *v = mesh->triangles + axm_at(t, 3);
        const int turned = axm_facet_area(mesh, t) < 0;
        const int counterclockwise[3] = {v[0], v[1 + turned], v[2 - turned]};
        out = axm_facet_cut(mesh, &halved, counterclockwise, out);
    }
    const axiscm_mesh finer = {rz, vertex_count, triangles, triangle_count};
    *mesh = finer;
    return AXISCM_OK;
}

axiscm_status axm_facets(axiscm_arena *arena, const axiscm_field *field, double tolerance,
                         axiscm_mesh *facets) {
    *facets = axiscm_field_report(field)->mesh;
    double area = 0;
    for (int t = 0; t < facets->triangle_count; t++)
        area += fabs(axm_facet_area(facets, t));

    /* The longest side serves the potential, which bends where the field does not. The shortest
     * saves dividing every layer of the grading at an edge. */
    const axm_facet_rule rule = {field, tolerance, tolerance * sqrt(area) / 2,
                                 sqrt(2 * tolerance * area)};
    for (int pass = 0, fresh = 0; pass < AXM_FACET_ROUNDS && fresh < facets->vertex_count; pass++) {
        const int seen = facets->vertex_count;
        AXM_TRY(axm_facet_round(arena, &rule, fresh, facets));
        fresh = seen;
    }
    return AXISCM_OK;
}
