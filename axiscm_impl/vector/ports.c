/* Finds the ports from the geometry.
 *
 * With N chains of normal wall, the null space of a_0 has N - 1 gradients, and one circulating
 * field for each loop but one that is not all normal wall. That suits the electric problem. The
 * same space seen through the stream function suits the magnetic one: a circulation for each chain
 * but one of tangential wall and axis, and a flux for each loop but one that is not all of that
 * kind. Besides, e_theta / r is in it if no side holds u_theta to zero. */
#include "harmonics.h"

static void axm_add_port(axm_ports *ports, axm_port_kind kind, int group, int loop) {
    const axm_port port = {kind, group, loop};
    AXM_ASSERT(kind == AXM_SWIRL || (group >= 0) != (loop >= 0));
    ports->list[ports->count++] = port;
}

static void axm_list_ports(const axm_geometry *geometry, const axm_conductors *conductors,
                           axm_ports *ports) {
    const int electric = geometry->kind == AXISCM_ELECTRIC;
    const axm_port_kind own = electric ? AXM_FLUX : AXM_CIRCULATION;
    ports->first_with_port = electric && conductors->group_count > 0;
    for (int group = 0; group < conductors->group_count; group++)
        if (conductors->conductor_of[group] >= 0 && group != conductors->reference)
            axm_add_port(ports, own, group, -1);
    if (conductors->swirl_vertex >= 0)
        axm_add_port(ports, AXM_SWIRL, -1, -1);
    for (int group = 0; group < conductors->group_count; group++)
        if (conductors->conductor_of[group] < 0 && group != conductors->reference)
            axm_add_port(ports, own, group, -1);
    ports->free_end = ports->count;

    for (int side = 0, last = -1; side < geometry->vertex_count; side++) {
        const int loop = geometry->loop[side];
        if (conductors->group_of_side[side] >= 0 || loop == last)
            continue;
        if (last >= 0)
            axm_add_port(ports, electric ? AXM_CIRCULATION : AXM_FLUX, -1, loop);
        last = loop;
    }
}

static void axm_find_vertex_sides(const axm_mesh *coarse, const axm_conductors *conductors,
                                  axm_ports *ports) {
    for (int v = 0; v < coarse->vertex_count; v++)
        ports->vertex_side[v] = -1;
    for (int slot = 0; slot < 3 * coarse->triangle_count; slot++) {
        const int side = -1 - coarse->neighbour[slot];
        for (int end = 1; side >= 0 && end <= 2; end++) {
            const int vertex =
                coarse->vertex[slot - slot % 3 + (slot + end) % 3]; /* of this edge */
            int *held = &ports->vertex_side[vertex];
            if (*held < 0 || conductors->group_of_side[side] >= 0)
                *held = side;
        }
    }
}

static axiscm_status axm_find_widest(axiscm_arena *arena, const axm_domain *domain, int *widest) {
    const axm_mark mark = axm_here(arena);
    const axm_geometry *geometry = &domain->geometry;
    double *surface = AXM_SCRATCH(arena, double, domain->conductors.group_count), tangent[2];
    if (!surface)
        return AXISCM_NO_MEMORY;
    *widest = -1;
    for (int side = 0; geometry->kind == AXISCM_ELECTRIC && side < geometry->vertex_count; side++) {
        const int group = domain->conductors.group_of_side[side];
        if (group < 0)
            continue;
        const double r =
            geometry->rz[axm_at(side, 2)] + geometry->rz[axm_at(geometry->next[side], 2)];
        surface[group] += AXM_PI * r * axm_side_tangent(geometry, side, tangent);
        if (*widest < 0 || surface[group] > surface[*widest])
            *widest = group;
    }
    axm_release(arena, mark);
    return AXISCM_OK;
}

axiscm_status axm_ports_make(axiscm_arena *arena, const axm_domain *domain, axm_ports *ports) {
    memset(ports, 0, sizeof *ports);
    ports->domain = domain;
    ports->vertex_side = AXM_KEEP_RAW(arena, int, domain->coarse.vertex_count);
    ports->list =
        AXM_KEEP(arena, axm_port, domain->conductors.group_count + domain->geometry.loop_count + 1);
    if (!ports->vertex_side || !ports->list)
        return AXISCM_NO_MEMORY;
    axm_list_ports(&domain->geometry, &domain->conductors, ports);
    axm_find_vertex_sides(&domain->coarse, &domain->conductors, ports);
    return axm_find_widest(arena, domain, &ports->widest);
}

int axm_port_weight(const axm_ports *ports, int port, int coarse_vertex) {
    const int side = ports->vertex_side[coarse_vertex];
    const axm_port *p = &ports->list[port];
    const int group = side < 0 ? -1 : ports->domain->conductors.group_of_side[side];
    if (p->group < 0)
        return side >= 0 && ports->domain->geometry.loop[side] == p->loop;
    return group == p->group || (group < 0 && p->group == ports->widest);
}
