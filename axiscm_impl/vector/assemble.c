/* The skeleton's matrix of one mode, from the condensed cells and the walls. */
#include "system.h"

/* Adds a clique's packed matrix at its slots, and returns the next clique's. */
static const int *axm_add_clique(axm_workspace *workspace, int clique, int k, const double *packed,
                                 const int *slots) {
    axm_member *members = workspace->members;
    double *values = workspace->values;
    const int count = axm_clique_members(&workspace->system->skeleton, clique, members);
    AXM_ASSERT(count <= axm_most_members(workspace->system->space));
    for (int i = 0; i < count; i++) {
        if (!axm_takes_part(workspace->system, members[i].unknown, k))
            members[i].weight = 0;
        const double *row = packed + axm_packed(members[i].local, 0), weight = members[i].weight;
        for (int j = 0; j <= i; j++)
            values[*slots++] += weight * members[j].weight * row[members[j].local];
    }
    return slots;
}

/* One component of a cell, as a packed matrix: the Schur complement on the outer functions,
 * bordered by the singular functions, with the interior eliminated from them too. */
static void axm_border_component(axm_workspace *workspace, int triangle, int k, int component,
                                 double *packed) {
    const axm_system *system = workspace->system;
    const axm_basis *basis = &system->space->element.basis;
    const int n = basis->count, outer = basis->outer;
    const int count = axm_singular_count(system->space, triangle);
    const double *condensed = axm_condensed_cell(system, axm_wavenumber(k, component), triangle);
    const double *coupling = workspace->coupling + axm_at(component * count, n);
    if (n > outer)
        axm_copy(packed, condensed, axm_packed(outer, 0));
    else
        axm_condense_cell(&system->stiffness, triangle, axm_wavenumber(k, component),
                          workspace->square, packed);
    axm_gemm(AXM_SET, count, n, n - outer, axm_rows_of(coupling + outer, n),
             n > outer ? condensed + axm_packed(outer, 0) : condensed, n, workspace->swept, n);
    for (int i = 0; i < count; i++) {
        const double *swept = workspace->swept + axm_at(i, n);
        double *row = packed + axm_packed(outer + i, 0);
        for (int j = 0; j < outer; j++)
            row[j] = coupling[i * n + j] - swept[j];
        for (int j = 0; j <= i; j++) {
            double sum =
                component == 0 ? axm_singular_energy(&system->stiffness, triangle, i, j, k) : 0;
            sum *= i == j ? 1 + AXM_DAMPING : 1;
            for (int inner = outer; inner < n; inner++)
                sum += swept[inner] * coupling[j * n + inner];
            row[outer + j] = sum;
        }
    }
}

/* The integrals of phi_i phi_j over an edge of length 1. */
static void axm_edge_mass(const axm_element *element, double *packed) {
    const int count = element->basis.order + 1;
    axm_zero(packed, axm_packed(count, 0));
    for (int q = 0; q < element->line.count; q++) {
        double phi[AXISCM_MAX_ORDER + 1];
        axm_basis_trace(&element->basis, element->line.point[q], phi);
        for (int i = 0; i < count; i++)
            for (int j = 0; j <= i; j++)
                packed[axm_packed(i, j)] += element->line.weight[q] * phi[i] * phi[j];
    }
}

static void axm_add_walls(axm_workspace *workspace, int k, const int *slots) {
    const axm_space *space = workspace->system->space;
    axm_edge_mass(&space->element, workspace->square);
    for (int e = 0; e < space->wall_edge_count; e++) {
        const axm_wall_edge *edge = &space->wall_edges[e];
        double t[2];
        axm_side_tangent(&space->domain->geometry, edge->side, t);
        const double rise =
            space->mesh.rz[2 * edge->vertex[1] + 1] - space->mesh.rz[2 * edge->vertex[0] + 1];
        const double n_r_ds = copysign(rise, t[1]); /* the outward normal is (t_z, -t_r) */
        for (size_t i = 0; i < axm_packed(space->element.basis.order + 1, 0); i++)
            workspace->local[i] = n_r_ds * workspace->square[i];
        slots = axm_add_clique(workspace, 3 * space->mesh.triangle_count + e, k, workspace->local,
                               slots);
    }
}

static void axm_complete_diagonal(axm_workspace *workspace, int k) {
    const axm_system *system = workspace->system;
    const axm_skeleton *skeleton = &system->skeleton;
    /* If mode 0 has a null space, raising the vertices' entries makes its matrix definite. */
    const double shift =
        system->options.iterative ? AXM_ITERATIVE_RAISE * AXM_DAMPING : AXM_DAMPING;
    const int raised =
        k == 0 && system->options.has_nullspace ? system->space->mesh.vertex_count : 0;
    for (int u = 0; u < skeleton->first[raised]; u++)
        workspace->values[skeleton->pattern.matrix.start[u]] *= 1 + shift;
    for (int u = 0; u < skeleton->count; u++) {
        const int diagonal = skeleton->pattern.matrix.start[u];
        AXM_ASSERT(skeleton->pattern.matrix.row[diagonal] == u);
        if (!axm_takes_part(system, u, k))
            workspace->values[diagonal] = 1;
    }
}

void axm_assemble(axm_workspace *workspace, int k) {
    const axm_system *system = workspace->system;
    const axm_space *space = system->space;
    const int n = space->element.basis.count, *slots = system->skeleton.pattern.slots;
    axm_zero(workspace->values,
             (size_t)system->skeleton.pattern.matrix.start[system->skeleton.count]);
    for (int t = 0; t < space->mesh.triangle_count; t++) {
        const int count = axm_singular_count(space, t);
        for (int j = 0; j < count; j++)
            axm_singular_coupling(&system->stiffness, t, j, k, 0,
                                  workspace->coupling + axm_at(j, n), count * n);
        for (int component = 0; component < 3; component++) {
            axm_border_component(workspace, t, k, component, workspace->local);
            slots = axm_add_clique(workspace, 3 * t + component, k, workspace->local, slots);
        }
    }
    axm_add_walls(workspace, k, slots);
    axm_complete_diagonal(workspace, k);
}
