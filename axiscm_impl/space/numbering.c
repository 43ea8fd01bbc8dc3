/* Numbers the rows of the space. */
#include "space.h"

static int axm_is_singular(const axm_space *space, int vertex) {
    return vertex < space->complement.corner_count && space->complement.corners[vertex].count > 0;
}

/* The whole rule suffices for a field as mild as rho log rho. */
static int axm_needs_bands(const axm_space *space, int vertex) {
    return axm_is_singular(space, vertex) && !(space->complement.corners[vertex].enrichment &&
                                               space->complement.corners[vertex].lowest >= 2);
}

/* Every cell lists its vertices in one global order, so neighbours agree on the direction of each
 * edge and the basis needs no signs. Singular corners come first and the axis next, because the
 * quadrature rules collapse onto a cell's first vertex. */
static int axm_precedes(const axm_space *space, int a, int b) {
    int rank[2];
    for (int i = 0; i < 2; i++) {
        const int v = i == 0 ? a : b;
        if (axm_is_singular(space, v))
            rank[i] = 0;
        else
            rank[i] = space->mesh.rz[axm_at(v, 2)] == 0 ? 1 : 2;
    }
    return rank[0] != rank[1] ? rank[0] < rank[1] : a < b;
}

/* place[j] is where the cell's j-th vertex stands in the mesh's triangle. */
static void axm_order_vertices(const axm_space *space, int triangle, int place[3]) {
    const int *v = space->mesh.vertex + axm_at(triangle, 3);
    for (int i = 0; i < 3; i++)
        place[axm_precedes(space, v[(i + 1) % 3], v[i]) +
              axm_precedes(space, v[(i + 2) % 3], v[i])] = i;
}

/* edge_row[3 t + i] is the first row of the edge opposite a triangle's vertex. Returns the row
 * after the last. */
static int axm_number_edges(const axm_space *space, int *edge_row) {
    const axm_mesh *mesh = &space->mesh;
    int row = mesh->vertex_count;
    for (int slot = 0; slot < 3 * mesh->triangle_count; slot++) {
        const int t = slot / 3, across = mesh->neighbour[slot];
        if (across < 0 || across > t) {
            edge_row[slot] = row;
            row +=
                axm_imax(axm_order_of(space, t), axm_order_of(space, across < 0 ? t : across)) - 1;
            continue;
        }
        for (int twin = 3 * across; twin < 3 * across + 3; twin++)
            if (mesh->neighbour[twin] == t)
                edge_row[slot] = edge_row[twin];
    }
    return row;
}

static axiscm_status axm_mark_idle_rows(axiscm_arena *arena, const int *edge_row,
                                        axm_space *space) {
    const axm_mesh *mesh = &space->mesh;
    space->is_idle = AXM_KEEP(arena, unsigned char, space->interior_row);
    if (!space->is_idle)
        return AXISCM_NO_MEMORY;
    for (int slot = 0; slot < 3 * mesh->triangle_count; slot++)
        for (int order = space->orders[slot / 3];
             mesh->neighbour[slot] >= 0 && order < space->orders[mesh->neighbour[slot]]; order++)
            space->is_idle[edge_row[slot] + order - 1] = 1;
    return AXISCM_OK;
}

static void axm_list_wall_edge(axm_space *space, int slot, int first_row) {
    const int *v = space->mesh.vertex + axm_at(slot / 3, 3);
    const int from = v[(slot + 1) % 3], to = v[(slot + 2) % 3];
    const int forward = axm_precedes(space, from, to);
    axm_wall_edge *edge = &space->wall_edges[space->wall_edge_count++];
    edge->side = -1 - space->mesh.neighbour[slot];
    edge->triangle = slot / 3;
    edge->vertex[0] = forward ? from : to;
    edge->vertex[1] = forward ? to : from;
    edge->order = axm_order_of(space, slot / 3);
    edge->first_row = first_row;
    space->sides_at[2 * from + 1] = space->sides_at[axm_at(to, 2)] = edge->side;
}

static void axm_list_singular_rows(const axm_space *space, int triangle, int *row) {
    int count;
    for (const axm_cutoff *cutoff = axm_cutoffs_of(space, triangle, &count); count-- > 0;
         cutoff++) {
        const axm_corner *corner = &space->complement.corners[cutoff->corner];
        for (int j = 0; j < corner->count; j++)
            *row++ = space->singular_row + corner->first + j;
    }
}

static void axm_list_cell_rows(axm_space *space, int triangle, const int *edge_row) {
    const axm_basis *basis = &axm_element_of(space, triangle)->basis;
    int *row = space->rows + space->first_row[triangle], place[3] = {0, 0, 0};
    axm_order_vertices(space, triangle, place);
    for (int j = 0; j < 3; j++)
        *row++ = space->mesh.vertex[3 * triangle + place[j]];
    space->first_rule[triangle + 1] =
        space->first_rule[triangle] +
        (axm_needs_bands(space, row[-3]) ? space->element.band_count : 1);
    for (int j = 0; j < 3; j++) {
        const int slot = 3 * triangle + place[2 - j];
        const int first = edge_row[slot];
        for (int i = 0; i < basis->order - 1; i++)
            *row++ = first + i;
        if (space->mesh.neighbour[slot] < 0)
            axm_list_wall_edge(space, slot, first);
    }
    for (int i = basis->outer; i < basis->count; i++)
        *row++ = space->row_count++;
    axm_list_singular_rows(space, triangle, row);
}

static axiscm_status axm_count_cell_rows(axiscm_arena *arena, axm_space *space) {
    for (int t = 0; t < space->mesh.triangle_count; t++) {
        int singular = 0, count;
        for (const axm_cutoff *cutoff = axm_cutoffs_of(space, t, &count); count-- > 0; cutoff++)
            singular += space->complement.corners[cutoff->corner].count;
        space->most_singular = axm_imax(space->most_singular, singular);
        if (space->first_row[t] > INT_MAX / 2)
            return AXM_FAIL(arena, AXISCM_INACCURATE, "the mesh is too large to index");
        space->first_row[t + 1] =
            space->first_row[t] + axm_element_of(space, t)->basis.count + singular;
    }
    return AXISCM_OK;
}

static axiscm_status axm_make_elements(axiscm_arena *arena, int order, int band_count,
                                       axm_space *space) {
    AXM_TRY(axm_element_make(arena, order, band_count, &space->element));
    if (!space->orders)
        return AXISCM_OK;
    space->elements = AXM_KEEP(arena, axm_element, order + 1);
    if (!space->elements)
        return AXISCM_NO_MEMORY;
    space->elements[order] = space->element;
    for (int t = 0; t < space->mesh.triangle_count; t++) {
        axm_element *element = &space->elements[space->orders[t]];
        if (element->points == 0)
            AXM_TRY(axm_element_make(arena, space->orders[t], band_count, element));
    }
    return AXISCM_OK;
}

axiscm_status axm_space_number(axiscm_arena *arena, int order, int band_count, axm_space *space) {
    const axm_mark mark = axm_here(arena);
    const axm_mesh *mesh = &space->mesh;
    const int triangles = mesh->triangle_count;
    int *edge_row = AXM_SCRATCH(arena, int, axm_at(triangles, 3)), walls = 0;
    space->first_row = AXM_KEEP(arena, int, triangles + 1);
    space->first_rule = AXM_KEEP(arena, int, triangles + 1);
    space->sides_at = AXM_KEEP_RAW(arena, int, axm_at(mesh->vertex_count, 2));
    if (!edge_row || !space->first_row || !space->first_rule || !space->sides_at)
        return AXISCM_NO_MEMORY;
    AXM_TRY(axm_make_elements(arena, order, band_count, space));
    AXM_TRY(axm_count_cell_rows(arena, space));

    space->singular_row = axm_number_edges(space, edge_row);
    space->row_count = space->interior_row = space->singular_row + space->complement.count;
    for (int slot = 0; slot < 3 * triangles; slot++)
        walls += mesh->neighbour[slot] < 0;
    space->rows = AXM_KEEP_RAW(arena, int, space->first_row[triangles]);
    space->wall_edges = AXM_KEEP_RAW(arena, axm_wall_edge, walls);
    if (!space->rows || !space->wall_edges)
        return AXISCM_NO_MEMORY;
    for (int i = 0; i < 2 * mesh->vertex_count; i++)
        space->sides_at[i] = -1;
    for (int t = 0; t < triangles; t++)
        axm_list_cell_rows(space, t, edge_row);
    if (space->orders)
        AXM_TRY(axm_mark_idle_rows(arena, edge_row, space));
    axm_release(arena, mark);
    return AXISCM_OK;
}

axiscm_status axm_space_make(axiscm_arena *arena, const axm_domain *domain, const axm_mesh *mesh,
                             int order, axm_space *space) {
    memset(space, 0, sizeof *space);
    space->domain = domain;
    space->complement = domain->complement;
    space->mesh = *mesh;
    return axm_space_number(arena, order, AXM_CORNER_BANDS, space);
}

axiscm_status axm_space_break(axiscm_arena *arena, const axm_space *whole, axm_space *broken) {
    const int triangles = whole->mesh.triangle_count;
    *broken = *whole;
    broken->complement.kind = AXM_CORNER_FIELDS;
    AXM_TRY(axm_place_terms(arena, &whole->mesh, &broken->complement));
    broken->most_singular = 0;
    broken->first_row = AXM_KEEP(arena, int, triangles + 1);
    AXM_TRY(broken->first_row ? axm_count_cell_rows(arena, broken) : AXISCM_NO_MEMORY);
    broken->singular_row = 0;
    for (int t = 0; t < triangles; t++)
        broken->singular_row += axm_element_of(whole, t)->basis.count;
    broken->interior_row = broken->row_count = broken->singular_row + broken->complement.count;
    broken->rows = AXM_KEEP_RAW(arena, int, broken->first_row[triangles]);
    broken->vertices = AXM_KEEP_RAW(arena, int, axm_at(triangles, 3));
    if (!broken->rows || !broken->vertices)
        return AXISCM_NO_MEMORY;
    for (int t = 0, next = 0; t < triangles; t++) {
        const int n = axm_element_of(whole, t)->basis.count;
        int *rows = broken->rows + broken->first_row[t];
        memcpy(broken->vertices + axm_at(t, 3), whole->rows + whole->first_row[t], 3 * sizeof(int));
        for (int i = 0; i < n; i++)
            rows[i] = next++;
        axm_list_singular_rows(broken, t, rows + n);
    }
    return AXISCM_OK;
}
