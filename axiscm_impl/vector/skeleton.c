/* The unknowns: what the walls and the axis leave free at each vertex and edge function. */
#include "system.h"

static int axm_add_unknown(axm_unknown *unknowns, int count, double u_r, double v, double u_z,
                           int mode) {
    const double u[3] = {u_r, v, u_z};
    axm_to_circular(u, unknowns[count].circular);
    unknowns[count].mode = mode;
    return count + 1;
}

/* A component vanishes on the axis unless its m is 0. That leaves u_z in mode 0, and u_r = v in
 * mode 1, a transverse field. Where a flat wall meets the axis it removes one of them, and a cone
 * both. */
static int axm_axis_unknowns(const axm_domain *domain, int wall, axm_unknown *unknowns) {
    int axial = 1, transverse = 1, count = 0;
    if (wall >= 0) {
        double t[2];
        axm_side_tangent(&domain->geometry, wall, t);
        const int flat = fabs(t[1]) <= AXM_PARALLEL;
        axial = flat && axm_side_condition(&domain->geometry, wall) == AXM_NORMAL;
        transverse = flat && !axial;
    }
    if (axial)
        count = axm_add_unknown(unknowns, count, 0, 0, 1, 0);
    if (transverse)
        count = axm_add_unknown(unknowns, count, AXM_SQRT_HALF, AXM_SQRT_HALF, 0, 1);
    return count;
}

/* The unknowns of a row that lies on the sides a and b: the same one twice, or -1 for neither. */
static int axm_row_unknowns(const axm_domain *domain, int a, int b, axm_unknown *unknowns) {
    int count = 0;
    if (a < 0) {
        memset(unknowns, 0, 3 * sizeof *unknowns);
        for (int component = 0; component < 3; component++) {
            unknowns[component].circular[component] = 1;
            unknowns[component].mode = AXM_EVERY_MODE;
        }
        return 3;
    }
    const axm_condition on_a = axm_side_condition(&domain->geometry, a),
                        on_b = axm_side_condition(&domain->geometry, b);
    if (on_a == AXM_ON_AXIS || on_b == AXM_ON_AXIS)
        return axm_axis_unknowns(domain, on_a == on_b ? -1 : on_a == AXM_ON_AXIS ? b : a, unknowns);
    double d[2], e[2];
    axm_free_direction(&domain->geometry, a, d);
    axm_free_direction(&domain->geometry, b, e);
    if (fabs(d[0] * e[1] - d[1] * e[0]) <= AXM_PARALLEL)
        count = axm_add_unknown(unknowns, count, d[0], 0, d[1], AXM_EVERY_MODE);
    if (on_a == AXM_TANGENTIAL && on_b == AXM_TANGENTIAL)
        count = axm_add_unknown(unknowns, count, 0, 1, 0, AXM_EVERY_MODE);
    return count;
}

/* Fills skeleton->first, and the unknowns too if there is room for them yet. */
static void axm_list_unknowns(axm_skeleton *skeleton, const int *side_of) {
    const axm_space *space = skeleton->space;
    const axm_domain *domain = space->domain;
    axm_unknown found[3];
    int row = 0, count = 0;
    for (; row < space->singular_row; row++) {
        const int is_vertex = row < space->mesh.vertex_count;
        const int a = is_vertex ? space->sides_at[axm_at(row, 2)] : side_of[row];
        const int b = is_vertex ? space->sides_at[2 * row + 1] : a;
        skeleton->first[row] = count;
        count +=
            axm_row_unknowns(domain, a, b, skeleton->unknowns ? skeleton->unknowns + count : found);
    }
    for (int v = 0; v < domain->geometry.vertex_count; v++) {
        for (int j = 0; j < space->complement.corners[v].count; j++, count++) {
            const axm_unknown singular = {{1, 1, 1}, space->complement.corners[v].mode[j]};
            skeleton->first[row++] = count;
            if (skeleton->unknowns)
                skeleton->unknowns[count] = singular;
        }
    }
    AXM_ASSERT(row == space->interior_row);
    skeleton->count = skeleton->first[row] = count;
}

axiscm_status axm_skeleton_make(axiscm_arena *arena, const axm_space *space,
                                axm_skeleton *skeleton) {
    const axm_mark mark = axm_here(arena);
    memset(skeleton, 0, sizeof *skeleton);
    skeleton->space = space;
    skeleton->first = AXM_KEEP_RAW(arena, int, space->interior_row + 1);
    int *side_of = AXM_SCRATCH_RAW(arena, int, space->singular_row);
    if (!skeleton->first || !side_of)
        return AXISCM_NO_MEMORY;
    for (int row = 0; row < space->singular_row; row++)
        side_of[row] = -1;
    for (int e = 0; e < space->wall_edge_count; e++)
        for (int i = 0; i < space->element.basis.order - 1; i++)
            side_of[space->wall_edges[e].first_row + i] = space->wall_edges[e].side;

    axm_list_unknowns(skeleton, side_of);
    skeleton->unknowns = AXM_KEEP_RAW(arena, axm_unknown, skeleton->count);
    if (!skeleton->unknowns)
        return AXISCM_NO_MEMORY;
    axm_list_unknowns(skeleton, side_of);
    axm_release(arena, mark);
    const axm_cliques cliques = {axm_clique_count(space), skeleton->count, axm_most_members(space),
                                 axm_clique_members, skeleton};
    return axm_find_pattern(arena, &cliques, &skeleton->pattern);
}

/* The members that a row gives a clique which sees only the part of the field along `direction`,
 * a vector of circular components. */
static int axm_row_members(const axm_skeleton *skeleton, int row, int local,
                           const double direction[3], axm_member *members) {
    int count = 0;
    for (int u = skeleton->first[row]; u < skeleton->first[row + 1]; u++) {
        const double *s = skeleton->unknowns[u].circular;
        const axm_member member = {local, u,
                                   s[0] * direction[0] + s[1] * direction[1] + s[2] * direction[2]};
        if (member.weight != 0)
            members[count++] = member;
    }
    return count;
}

static int axm_wall_members(const axm_skeleton *skeleton, const axm_wall_edge *edge,
                            axm_member *members) {
    const axm_domain *domain = skeleton->space->domain;
    const axm_condition condition = axm_side_condition(&domain->geometry, edge->side);
    double t[2], direction[3];
    axm_side_tangent(&domain->geometry, edge->side, t);
    if (condition == AXM_ON_AXIS || t[1] == 0) /* n_r = 0 */
        return 0;
    const double normal[3] = {-t[1], 0, t[0]}, around[3] = {0, 1, 0};
    axm_to_circular(condition == AXM_NORMAL ? normal : around, direction);
    int count = 0;
    for (int i = 0; i <= skeleton->space->element.basis.order; i++)
        count += axm_row_members(skeleton, axm_trace_row(edge, i), i, direction, members + count);
    return count;
}

int axm_clique_members(const void *context, int clique, axm_member *members) {
    const axm_skeleton *skeleton = (const axm_skeleton *)context;
    const axm_space *space = skeleton->space;
    const axm_basis *basis = &space->element.basis;
    const int t = clique / 3, cells = space->mesh.triangle_count;
    if (t >= cells)
        return axm_wall_members(skeleton, &space->wall_edges[clique - 3 * cells], members);
    const int *rows = space->rows + space->first_row[t];
    double direction[3] = {0, 0, 0};
    int count = 0;
    direction[clique % 3] = 1;
    for (int i = 0; i < basis->outer; i++)
        count += axm_row_members(skeleton, rows[i], i, direction, members + count);
    for (int j = 0; j < axm_singular_count(space, t); j++)
        count += axm_row_members(skeleton, rows[basis->count + j], basis->outer + j, direction,
                                 members + count);
    return count;
}
