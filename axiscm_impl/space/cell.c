/* One triangle of the space: its map, and its share of a vector. */
#include "space.h"

/* Returns the Jacobian. */
static inline double axm_invert_edges(const double edge[2][2], double gradient[2][2]) {
    const double determinant = axm_cross(edge[0], edge[1]), inverse = 1 / determinant;
    gradient[0][0] = edge[1][1] * inverse;
    gradient[0][1] = -edge[1][0] * inverse;
    gradient[1][0] = -edge[0][1] * inverse;
    gradient[1][1] = edge[0][0] * inverse;
    return fabs(determinant);
}

void axm_cell_of(const axm_space *space, int triangle, axm_cell *cell) {
    const int *rows = space->rows + space->first_row[triangle];
    cell->triangle = triangle;
    cell->element = axm_element_of(space, triangle);
    const int *vertex = space->vertices ? space->vertices + axm_at(triangle, 3) : rows;
    cell->vertex = vertex;
    cell->rows = rows;
    cell->singular_count = axm_singular_count(space, triangle);
    cell->corners = space->complement.corners;
    cell->cutoffs = axm_cutoffs_of(space, triangle, &cell->cutoff_count);
    for (int i = 0; i < 2; i++) {
        cell->origin[i] = space->mesh.rz[2 * vertex[0] + i];
        cell->edge[0][i] = space->mesh.rz[2 * vertex[1] + i] - cell->origin[i];
        cell->edge[1][i] = space->mesh.rz[2 * vertex[2] + i] - cell->origin[i];
    }
    cell->jacobian = axm_invert_edges((const double(*)[2])cell->edge, cell->gradient);
    cell->bend = axm_bend_of(&space->mesh, triangle);
    cell->anchor = cell->bend ? axm_nearest_corner(cell->bend, cell->origin) : 0;
    cell->filling = axm_filling_of(&space->domain->materials, space->mesh.root[triangle]);
    cell->rule_count = space->first_rule[triangle + 1] - space->first_rule[triangle];
    cell->rules = cell->rule_count > 1 ? cell->element->bands : &cell->element->whole;
}

void axm_cell_bend(const axm_cell *cell, const double lambda[3], double rz[2], axm_metric *metric) {
    double d[2], shift[2], stretch[2][2];
    axm_flat_offset(cell, lambda, cell->bend->corner[cell->anchor], d);
    axm_bend_shift(cell->bend, cell->anchor, d, shift, metric ? stretch : NULL);
    for (int i = 0; rz && i < 2; i++)
        rz[i] += shift[i];
    if (!metric)
        return;
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++)
            metric->edge[j][i] =
                stretch[i][0] * cell->edge[j][0] + stretch[i][1] * cell->edge[j][1];
    metric->jacobian = axm_invert_edges((const double(*)[2])metric->edge, metric->gradient);
}

void axm_cell_metric(const axm_cell *cell, const double lambda[3], axm_metric *metric) {
    if (cell->bend) {
        axm_cell_bend(cell, lambda, NULL, metric);
        return;
    }
    memcpy(metric->edge, cell->edge, sizeof metric->edge);
    memcpy(metric->gradient, cell->gradient, sizeof metric->gradient);
    metric->jacobian = cell->jacobian;
}

void axm_coarse_hats(const axm_space *space, int triangle, axm_hats *hats) {
    const axm_mesh *coarse = &space->domain->coarse;
    const int first = 3 * space->mesh.root[triangle];
    hats->vertex = coarse->vertex + first;
    for (int i = 0; i < 3; i++) {
        const double *a = axm_edge_end(coarse, first + i, 0),
                     *b = axm_edge_end(coarse, first + i, 1);
        const double *top = coarse->rz + axm_at(hats->vertex[i], 2);
        const double height = (a[1] - b[1]) * (top[0] - a[0]) + (b[0] - a[0]) * (top[1] - a[1]);
        hats->zero_at[i] = a;
        hats->gradient[i][0] = (a[1] - b[1]) / height;
        hats->gradient[i][1] = (b[0] - a[0]) / height;
    }
}

const axm_mass *axm_masses_make(axiscm_arena *arena, const axm_space *space, int by_bands) {
    axm_mass *masses = AXM_SCRATCH(arena, axm_mass, space->element.basis.order + 1);
    for (int t = 0; masses && t < space->mesh.triangle_count; t++) {
        const axm_element *element = axm_element_of(space, t);
        axm_mass *mass = &masses[element->basis.order];
        if (mass->matrix || (by_bands && space->first_rule[t + 1] - space->first_rule[t] == 1))
            continue;
        if (axm_mass_make(arena, element, by_bands ? element->bands : &element->whole,
                          by_bands ? element->band_count : 1, mass) != AXISCM_OK)
            return NULL;
    }
    return masses;
}

void axm_gather_rows(const axm_space *space, int triangle, int width, const double *vector,
                     double *local) {
    for (int i = space->first_row[triangle]; i < space->first_row[triangle + 1]; i++) {
        axm_copy(local, vector + axm_at(space->rows[i], width), (size_t)width);
        local += width;
    }
}

void axm_scatter_rows(const axm_space *space, int triangle, int width, const double *local,
                      double *vector) {
    for (int i = space->first_row[triangle]; i < space->first_row[triangle + 1]; i++) {
        double *row = vector + axm_at(space->rows[i], width);
        for (int j = 0; j < width; j++)
            row[j] += *local++;
    }
}
