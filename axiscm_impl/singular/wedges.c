/* What lies around each feature: its walls, and the wedges that the materials fill between them.
 * They are read from the fan of coarse triangles there. */
#include "singular.h"

typedef struct axm_fans {
    const axm_geometry *geometry;
    const axm_mesh *mesh;
    const axm_region_lists *regions;
    const axm_materials *materials;
} axm_fans;

/* A slot is a triangle with one of its vertices. This is its edge that comes first, going
 * anticlockwise about that vertex, or second; as the slot opposite. */
static int axm_fan_edge(int slot, int is_second) {
    return slot - slot % 3 + (slot + 2 - is_second) % 3;
}

/* The next slot about the same vertex, across that edge; or -1 - side. */
static int axm_fan_step(const axm_mesh *mesh, int slot, int is_second) {
    const int across = mesh->neighbour[axm_fan_edge(slot, is_second)];
    int next = 3 * across;
    while (across >= 0 && mesh->vertex[next] != mesh->vertex[slot])
        next++;
    return across < 0 ? across : next;
}

/* That edge, from the vertex outward. */
static axm_curve axm_fan_ray(const axm_mesh *mesh, int slot, int is_second) {
    const int edge = axm_fan_edge(slot, is_second);
    const double turn = mesh->chart ? mesh->chart->turn[edge] : 0;
    return axm_curve_between(axm_edge_end(mesh, edge, is_second),
                             axm_edge_end(mesh, edge, !is_second), is_second ? -turn : turn);
}

static int axm_slots_fill_alike(const axm_fans *fans, int a, int b) {
    return axm_fill_alike(axm_filling_of(fans->materials, a / 3),
                          axm_filling_of(fans->materials, b / 3));
}

/* A fan starts at its wall. Without one it starts at an interface, or else at a region's side. */
static void axm_find_first_slots(const axm_fans *fans, int *first) {
    const axm_mesh *mesh = fans->mesh;
    for (int rank = 0; rank < 4; rank++) {
        for (int slot = 0; slot < 3 * mesh->triangle_count; slot++) {
            if (mesh->vertex[slot] >= mesh->feature_count)
                continue;
            const int before = axm_fan_step(mesh, slot, 0);
            if (rank == 0 || before < 0 ||
                (rank == 1 && !axm_have_same_regions(fans->regions, slot / 3, before / 3)) ||
                (rank == 2 && !axm_slots_fill_alike(fans, slot, before)))
                first[mesh->vertex[slot]] = slot;
        }
    }
}

/* The rays of a fan that are walls or regions' sides, but for the axis. */
typedef struct axm_rays {
    int count;
    double angle[2], curvature[2]; /* of the first two */
    double sharpest;
    int along, against; /* how many have the first one's direction, and the opposite */
} axm_rays;

static void axm_note_ray(const axm_fans *fans, int slot, int is_second, double angle,
                         axm_rays *rays) {
    const int beyond = axm_fan_step(fans->mesh, slot, is_second);
    if (beyond < 0 ? fans->geometry->wall[-1 - beyond] == AXISCM_AXIS
                   : is_second || axm_have_same_regions(fans->regions, slot / 3, beyond / 3))
        return;
    const axm_curve ray = axm_fan_ray(fans->mesh, slot, is_second);
    if (rays->count < 2) {
        rays->angle[rays->count] = angle;
        rays->curvature[rays->count] = axm_curvature(&ray);
    }
    rays->sharpest = axm_max(rays->sharpest, fabs(axm_curvature(&ray)));
    rays->along += fabs(sin((angle - rays->angle[0]) / 2)) < AXM_CUSP;
    rays->against += fabs(cos((angle - rays->angle[0]) / 2)) < AXM_CUSP;
    rays->count++;
}

/* Goes round anticlockwise, and fills `wedges` unless it is NULL. */
static void axm_walk_fan(const axm_fans *fans, int first, axm_corner *corner, axm_wedge *wedges,
                         axm_rays *rays) {
    double angle = 0;
    memset(rays, 0, sizeof *rays);
    corner->wedge_count = 0;
    corner->size = HUGE_VAL;
    for (int slot = first, last = -1; slot >= 0 && (slot != first || last < 0);
         last = slot, slot = axm_fan_step(fans->mesh, slot, 1)) {
        const axm_curve from = axm_fan_ray(fans->mesh, slot, 0),
                        to = axm_fan_ray(fans->mesh, slot, 1);
        const axm_filling *filling = axm_filling_of(fans->materials, slot / 3);
        const int is_new = last < 0 || !axm_slots_fill_alike(fans, slot, last);
        const axm_wedge begun = {angle, 0, {axm_curvature(&from), 0}, filling->constant, {1, 1}};
        corner->wedge_count += is_new;
        corner->is_magnet_corner |=
            filling->magnets != axm_filling_of(fans->materials, first / 3)->magnets;
        corner->size =
            axm_min(corner->size, axm_min(axm_chord_length(&from), axm_chord_length(&to)));
        axm_note_ray(fans, slot, 0, angle, rays);
        angle +=
            axm_max(atan2(axm_orient(from.a, from.b, to.b), axm_dot_from(from.a, from.b, to.b)) +
                        (from.turn - to.turn) / 2,
                    0);
        axm_note_ray(fans, slot, 1, angle, rays);
        corner->sides[1] = axm_imax(-1 - axm_fan_step(fans->mesh, slot, 1), -1);
        if (!wedges)
            continue;
        axm_wedge *wedge = &wedges[corner->wedge_count - 1];
        if (is_new)
            *wedge = begun;
        wedge->angle = angle - wedge->start;
        wedge->curvature[1] = axm_curvature(&to);
    }
    corner->sides[0] = axm_imax(-1 - axm_fan_step(fans->mesh, first, 0), -1);
    corner->angle = angle;
}

/* A tip's angle starts on the axis. If that is the side which arrives, the angle runs clockwise. */
static void axm_mirror_wedges(double angle, axm_wedge *wedges, int count) {
    for (int i = 0; 2 * i < count; i++) {
        const axm_wedge pair[2] = {wedges[i], wedges[count - 1 - i]};
        for (int j = 0; j < 2; j++) {
            axm_wedge *wedge = &wedges[j ? i : count - 1 - i];
            *wedge = pair[j];
            wedge->start = angle - pair[j].start - pair[j].angle;
            wedge->curvature[0] = -pair[j].curvature[1];
            wedge->curvature[1] = -pair[j].curvature[0];
        }
    }
}

/* The walls know their directions better than a short edge of the mesh does. */
static void axm_orient_corner(const axm_fans *fans, int vertex, int first, axm_corner *corner) {
    const axm_geometry *geometry = fans->geometry;
    const axm_curve ray = axm_fan_ray(fans->mesh, first, 0);
    axm_copy(corner->rz, ray.a, 2);
    axm_curve_tangent(&ray, 0, corner->along);
    corner->is_tip = corner->rz[0] == 0;
    corner->angle = corner->sides[0] < 0 ? 2 * AXM_PI : AXM_PI;
    corner->reach = corner->size;
    if (vertex >= geometry->vertex_count)
        return;
    double in[2], unused[2];
    corner->reach = axm_min(axm_side_tangent(geometry, corner->sides[0], unused),
                            axm_side_tangent(geometry, corner->sides[1], unused));
    corner->angle = axm_vertex_tangents(geometry, vertex, in, corner->along);
    /* A kink on a straight wall may be a rounding error off it. */
    if (axm_is_kink(geometry, vertex) && fabs(corner->angle - AXM_PI) < 1e-7)
        corner->angle = AXM_PI;
    if (corner->is_tip && geometry->wall[corner->sides[1]] == AXISCM_AXIS) {
        corner->along[0] = 0;
        corner->along[1] = -in[1];
    }
}

static int axm_do_rays_graze(const axm_rays *rays, const axm_corner *corner) {
    if (rays->along + rays->against < rays->count)
        return 0;
    if (corner->is_tip)
        return rays->count > 1 && fabs(cos(corner->wedges[0].angle)) < AXM_CUSP;
    const int is_rim = corner->sides[0] >= 0 && corner->angle > AXM_PI + AXM_CUSP;
    return rays->count > 2 && rays->against > 0 && !is_rim;
}

static void axm_finish_wedges(const axm_geometry *geometry, const axm_rays *rays, axm_wedge *wedges,
                              axm_corner *corner) {
    axm_wedge *last = &wedges[corner->wedge_count - 1];
    last->angle = axm_max(corner->angle - last->start, 0);
    if (corner->is_tip && corner->along[1] > 0)
        axm_mirror_wedges(corner->angle, wedges, corner->wedge_count);
    for (axm_wedge *wedge = wedges; wedge <= last; wedge++) {
        const int is_electric = geometry->kind == AXISCM_ELECTRIC;
        wedge->per_field[is_electric] = is_electric ? wedge->constant : 1 / wedge->constant;
        corner->is_curved |= wedge->curvature[0] != 0 || wedge->curvature[1] != 0;
    }
    corner->wedges = wedges;
    if (corner->is_tip)
        corner->is_joint =
            rays->count == 1 && fabs(cos(corner->along[1] > 0 ? corner->angle - rays->angle[0]
                                                              : rays->angle[0])) < AXM_WHOLE;
    else
        corner->is_joint =
            rays->count == 2 && fabs(rays->angle[1] - rays->angle[0] - AXM_PI) < AXM_WHOLE;
    corner->is_grazing = axm_do_rays_graze(rays, corner);
    corner->bending = !corner->is_joint ? rays->sharpest
                      : corner->is_tip  ? 0
                                        : fabs(rays->curvature[0] + rays->curvature[1]);
}

axiscm_status axm_find_wedges_of_corners(axiscm_arena *arena, const axm_geometry *geometry,
                                         const axm_mesh *coarse, const axm_region_lists *regions,
                                         const axm_materials *materials, axm_corner *corners) {
    const axm_mark mark = axm_here(arena);
    const axm_fans fans = {geometry, coarse, regions, materials};
    int *first = AXM_SCRATCH(arena, int, coarse->feature_count), total = 0;
    if (!first)
        return AXISCM_NO_MEMORY;
    axm_find_first_slots(&fans, first);
    axm_rays rays;
    for (int v = 0; v < coarse->feature_count; v++) {
        axm_walk_fan(&fans, first[v], &corners[v], NULL, &rays);
        total += corners[v].wedge_count;
    }
    axm_wedge *wedges = AXM_KEEP(arena, axm_wedge, total);
    for (int v = 0; wedges && v < coarse->feature_count; wedges += corners[v++].wedge_count) {
        axm_walk_fan(&fans, first[v], &corners[v], wedges, &rays);
        axm_orient_corner(&fans, v, first[v], &corners[v]);
        axm_finish_wedges(geometry, &rays, wedges, &corners[v]);
    }
    axm_release(arena, mark);
    return arena->internal.status;
}
