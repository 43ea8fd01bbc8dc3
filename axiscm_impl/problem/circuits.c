/* Finds the conductors and the ports from the geometry.
 *
 * With N chains of normal wall, the kernel of a_0 has N - 1 gradients, and one circulating field
 * for each loop but one that is not all normal wall. That suits the electric problem. The same
 * space seen through the stream function suits the magnetic one: a circulation for each chain but
 * one of tangential wall and axis, and a flux for each loop but one that is not all of that kind.
 * Besides, e_theta / r is in it if no side holds u_theta to zero. */
#include "circuits.h"

static int axm_is_grouped(const axm_domain *domain, int side) {
    const axiscm_wall wall = domain->geometry.wall[side];
    return wall == AXISCM_CONDUCTOR || (wall == AXISCM_AXIS && domain->kind == AXISCM_MAGNETIC);
}

/* Numbers the groups and returns their count. */
static int axm_find_groups(const axm_domain *domain, int *group_of) {
    const axm_geometry *geometry = &domain->geometry;
    int count = 0;
    for (int side = 0; side < geometry->vertex_count; side++)
        group_of[side] = -1;
    for (int side = 0; side < geometry->vertex_count; side++) {
        if (group_of[side] >= 0 || !axm_is_grouped(domain, side))
            continue;
        for (int s = side; group_of[s] < 0 && axm_is_grouped(domain, s); s = geometry->next[s])
            group_of[s] = count;
        for (int s = geometry->previous[side]; group_of[s] < 0 && axm_is_grouped(domain, s);
             s = geometry->previous[s])
            group_of[s] = count;
        count++;
    }
    return count;
}

static void axm_add_port(axm_circuits *circuits, axm_port_kind kind, int group, int loop) {
    const axm_port port = {kind, group, loop};
    circuits->ports[circuits->port_count++] = port;
}

/* The innermost vertex if e_theta / r meets every wall's condition, else -1. */
static int axm_find_swirl(const axm_domain *domain) {
    const double *rz = domain->geometry.rz;
    int inner = 0;
    for (int v = 0; v < domain->geometry.vertex_count; v++) {
        const double *x = rz + axm_at(v, 2), *best = rz + axm_at(inner, 2);
        if (axm_side_condition(domain, v) != AXM_TANGENTIAL)
            return -1;
        if (x[0] < best[0] || (x[0] == best[0] && x[1] < best[1]))
            inner = v;
    }
    return inner;
}

/* Magnetic groups that hold a piece of the axis are no rings. If none does, the first is the return
 * path of the others. Marks those in conductor_of with -1, and returns the first of them. */
static int axm_mark_returns(const axm_domain *domain, axm_circuits *circuits, int groups) {
    int first = -1;
    for (int side = domain->geometry.vertex_count - 1; side >= 0; side--) {
        if (domain->geometry.wall[side] == AXISCM_AXIS) {
            first = circuits->group_of_side[side];
            circuits->conductor_of[first] = -1;
        }
    }
    if (first < 0 && groups > 0) {
        first = 0;
        circuits->conductor_of[0] = -1;
    }
    return first;
}

static void axm_list_ports(const axm_domain *domain, axm_circuits *circuits, int groups) {
    const int electric = domain->kind == AXISCM_ELECTRIC;
    const axm_port_kind own = electric ? AXM_FLUX : AXM_CIRCULATION;
    const int reference = electric ? 0 : axm_mark_returns(domain, circuits, groups);
    circuits->first_with_port = electric && groups > 0;
    for (int group = 0; group < groups; group++) {
        if (circuits->conductor_of[group] < 0)
            continue;
        circuits->conductor_of[group] = circuits->conductor_count++;
        if (group != reference)
            axm_add_port(circuits, own, group, -1);
    }
    if (circuits->swirl_vertex >= 0) {
        axm_add_port(circuits, AXM_SWIRL, -1, -1);
        if (!electric)
            circuits->vertex_of[circuits->conductor_count++] = circuits->swirl_vertex;
    }
    for (int group = 0; group < groups; group++)
        if (circuits->conductor_of[group] < 0 && group != reference)
            axm_add_port(circuits, own, group, -1);
    circuits->free_end = circuits->port_count;

    for (int side = 0, last = -1; side < domain->geometry.vertex_count; side++) {
        const int loop = domain->geometry.loop[side];
        if (circuits->group_of_side[side] >= 0 || loop == last)
            continue;
        if (last >= 0)
            axm_add_port(circuits, electric ? AXM_CIRCULATION : AXM_FLUX, -1, loop);
        last = loop;
    }
}

static void axm_find_vertex_sides(const axm_mesh *coarse, axm_circuits *circuits) {
    for (int v = 0; v < coarse->vertex_count; v++)
        circuits->vertex_side[v] = -1;
    for (int slot = 0; slot < 3 * coarse->triangle_count; slot++) {
        const int side = -1 - coarse->neighbour[slot];
        for (int end = 1; side >= 0 && end <= 2; end++) {
            int *held = &circuits->vertex_side[coarse->vertex[slot - slot % 3 + (slot + end) % 3]];
            if (*held < 0 || circuits->group_of_side[side] >= 0)
                *held = side;
        }
    }
}

axiscm_status axm_circuits_make(axiscm_arena *arena, const axm_domain *domain,
                                axm_circuits *circuits) {
    const axm_geometry *geometry = &domain->geometry;
    memset(circuits, 0, sizeof *circuits);
    circuits->group_of_side = AXM_KEEP_RAW(arena, int, geometry->vertex_count);
    if (!circuits->group_of_side)
        return AXISCM_NO_MEMORY;
    const int groups = axm_find_groups(domain, circuits->group_of_side);
    circuits->conductor_of = AXM_KEEP(arena, int, groups);
    circuits->vertex_of = AXM_KEEP(arena, int, groups + 1);
    circuits->vertex_side = AXM_KEEP_RAW(arena, int, domain->coarse.vertex_count);
    circuits->ports = AXM_KEEP(arena, axm_port, groups + geometry->loop_count + 1);
    if (!circuits->conductor_of || !circuits->vertex_of || !circuits->vertex_side ||
        !circuits->ports)
        return AXISCM_NO_MEMORY;
    circuits->swirl_vertex = axm_find_swirl(domain);
    axm_list_ports(domain, circuits, groups);
    axm_find_vertex_sides(&domain->coarse, circuits);
    for (int side = geometry->vertex_count - 1; side >= 0; side--)
        if (axm_conductor_of_side(circuits, side) >= 0)
            circuits->vertex_of[axm_conductor_of_side(circuits, side)] = side;
    return AXISCM_OK;
}

int axm_port_weight(const axm_domain *domain, const axm_circuits *circuits, int port,
                    int coarse_vertex) {
    const int side = circuits->vertex_side[coarse_vertex];
    const axm_port *p = &circuits->ports[port];
    if (side < 0)
        return 0;
    return p->group >= 0 ? circuits->group_of_side[side] == p->group
                         : domain->geometry.loop[side] == p->loop;
}
