/* Copies a mesh into a draft, and back. */
#include "convert.h"

axiscm_status axm_draft_from_mesh(axiscm_arena *arena, const axm_mesh *mesh, int triangles,
                                  axm_draft *d) {
    const int more = triangles - mesh->triangle_count;
    AXM_TRY(axm_draft_make(arena, mesh->vertex_count + more / 2 + more / 16, triangles, d));
    for (int v = 0; v < mesh->vertex_count; v++)
        axm_draft_add_vertex(d, axm_rz_at(mesh->rz, v));
    for (int t = 0; t < mesh->triangle_count; t++) {
        const int *vertex = mesh->vertex + axm_at(t, 3);
        const int first = axm_draft_add_triangle(d, vertex[0], vertex[1], vertex[2], t);
        for (int h = first; h < first + 3; h++) {
            const int across = mesh->neighbour[axm_dart_previous(h)];
            if (across < 0) {
                d->dart[h].follows = across;
            } else if (across < t) {
                int g = 3 * across;
                while (d->dart[g].from != axm_dart_to(d, h))
                    g++;
                axm_draft_join(d, h, g, AXM_FREE_EDGE);
            }
        }
    }
    return AXISCM_OK;
}

/* place[t] is where triangle t comes in a stable order by label. */
static axiscm_status axm_draft_order(const axm_draft *d, int label_count, int *place) {
    int *start = AXM_SCRATCH(d->arena, int, label_count + 1);
    if (!start)
        return AXISCM_NO_MEMORY;
    for (int t = 0; t < d->triangle_count; t++)
        start[d->facet[t].label + 1]++;
    for (int label = 0; label < label_count; label++)
        start[label + 1] += start[label];
    for (int t = 0; t < d->triangle_count; t++)
        place[t] = start[d->facet[t].label]++;
    return AXISCM_OK;
}

axiscm_status axm_draft_to_mesh(const axm_draft *d, const axm_mesh *parent, int feature_count,
                                int keeps_parents, axm_mesh *mesh) {
    axm_mesh made;
    made.parent = NULL;
    made.chart = parent ? parent->chart : NULL;
    made.vertex_count = d->vertex_count;
    made.feature_count = feature_count;
    made.triangle_count = d->triangle_count;
    made.rz = AXM_KEEP_RAW(d->arena, double, axm_at(d->vertex_count, 2));
    made.vertex = AXM_KEEP_RAW(d->arena, int, axm_at(d->triangle_count, 3));
    made.neighbour = AXM_KEEP_RAW(d->arena, int, axm_at(d->triangle_count, 3));
    made.root = AXM_KEEP_RAW(d->arena, int, d->triangle_count);
    int *place = AXM_SCRATCH_RAW(d->arena, int, d->triangle_count);
    if (keeps_parents)
        made.parent = AXM_KEEP_RAW(d->arena, int, d->triangle_count);
    AXM_TRY(d->arena->internal.status);
    for (int t = 0; t < d->triangle_count; t++)
        place[t] = t;
    if (parent)
        AXM_TRY(axm_draft_order(d, parent->triangle_count, place));

    axm_copy(made.rz, d->rz, axm_at(d->vertex_count, 2));
    for (int t = 0; t < d->triangle_count; t++) {
        made.root[place[t]] = parent ? parent->root[d->facet[t].label] : t;
        if (made.parent)
            made.parent[place[t]] = d->facet[t].label;
        for (int i = 0; i < 3; i++) {
            const axm_dart *opposite = &d->dart[axm_dart_next(3 * t + i)];
            made.vertex[3 * place[t] + i] = d->dart[3 * t + i].from;
            made.neighbour[3 * place[t] + i] =
                opposite->twin < 0 ? opposite->follows : place[opposite->twin / 3];
        }
    }
    *mesh = made;
    return AXISCM_OK;
}

double axm_shortest_edge(const axm_geometry *geometry) {
    return 1e-13 * axm_max(geometry->extent, geometry->bounds.high[0] / 4);
}
