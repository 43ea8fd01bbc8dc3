/* Where small residuals can hide large errors.
 *
 * Through a neck of width d, or around a ring or a wire that thin, there is a field that meets the
 * wall conditions, has no curl or div nearby, and falls off like d / distance. Ending it within an
 * area A takes a residual of only d / sqrt(A) times its size. So least squares hardly feels it, and
 * trades it for the elements' error: the squared relative error at the neck comes back multiplied
 * by A / d^2. Two solves that are both far too coarse even agree, so this "locking" has to come
 * from the geometry. */
#include "vector.h"

/* A thin part along the segment from a to b, whose field has `area` to end in. */
typedef struct axm_thin_part {
    const double *a, *b;
    double width, area;
    double power; /* its field falls off like distance^-power */
    axm_locking_cause cause;
    int side;
} axm_thin_part;

static void axm_lock(const axm_mesh *coarse, axm_thin_part part, axm_locking *locking) {
    const double width2 = part.width * part.width;
    for (int t = 0; part.area > AXM_PLAIN_LOCKING * width2 && t < coarse->triangle_count; t++) {
        double distance = HUGE_VAL;
        for (int slot = 3 * t; slot < 3 * t + 3; slot++)
            distance = axm_min(distance,
                               axm_segment_distance(axm_edge_end(coarse, slot, 0), part.a, part.b));
        const double ratio = part.area / (width2 + distance * distance);
        const axm_locking locked = {part.power == 1 ? ratio : pow(ratio, part.power), part.cause,
                                    part.side};
        if (locked.factor > locking[t].factor)
            locking[t] = locked;
    }
}

static void axm_lock_at(const axm_domain *domain, const double x[2], double width, double area,
                        axm_locking *locking) {
    const axm_thin_part part = {x, x, width, area, 1, AXM_NECK, -1};
    axm_lock(&domain->coarse, part, locking);
}

/* Within r of the axis a neck is a small hole, not a slit, and its flux is less again. */
static double axm_area_near_axis(double area, double r) {
    return area * axm_max(1, sqrt(area) / r);
}

/* Twice the signed area of the triangle from the origin. */
static double axm_swept_area(const double a[2], const double b[2]) {
    return a[0] * b[1] - a[1] * b[0];
}

/* The nearest point of a side to a corner, if the way there starts and ends in the domain. */
static int axm_faces(const axm_domain *domain, int vertex, int side, double foot[2]) {
    const axm_geometry *geometry = &domain->geometry;
    const double *x = geometry->rz + axm_at(vertex, 2), *a = geometry->rz + axm_at(side, 2);
    const double *b = geometry->rz + axm_at(geometry->next[side], 2);
    const double *before = geometry->rz + axm_at(geometry->previous[vertex], 2);
    const double along[2] = {b[0] - a[0], b[1] - a[1]}, to_x[2] = {x[0] - a[0], x[1] - a[1]};
    if (axm_swept_area(along, to_x) <= 0 || side == vertex || side == geometry->previous[vertex])
        return 0;
    const double t =
        (to_x[0] * along[0] + to_x[1] * along[1]) / (along[0] * along[0] + along[1] * along[1]);
    for (int i = 0; i < 2; i++)
        foot[i] = a[i] + axm_min(axm_max(t, 0), 1) * along[i];
    const double way[2] = {foot[0] - x[0], foot[1] - x[1]};
    const double in[2] = {x[0] - before[0], x[1] - before[1]};
    return axm_swept_area(domain->complement.corners[vertex].along, way) > 0 ||
           axm_swept_area(in, way) > 0;
}

/* The neck's field is a voltage between two normal walls, or a flux between two that let none in,
 * as the axis does not. Between one of each kind there is no such field. */
static int axm_are_alike(const axm_domain *domain, int vertex, int side) {
    const int is_normal = axm_side_condition(&domain->geometry, side) == AXM_NORMAL;
    return domain->complement.corners[vertex].is_mixed ||
           (axm_side_condition(&domain->geometry, vertex) == AXM_NORMAL) == is_normal;
}

/* Sums along a loop, up to a vertex: of twice the swept area, and of the sides' lengths. */
typedef struct axm_loop_sums {
    double swept, length;
} axm_loop_sums;

/* A field ends as easily in a long channel as in a square of that length. So this gives the square
 * of the longer side of the rectangle with this area and perimeter. */
static double axm_area_to_end_in(const axm_geometry *geometry, double area, double perimeter) {
    const double quarter = perimeter / 4;
    const double side =
        axm_min(quarter + sqrt(axm_max(quarter * quarter - area, 0)), geometry->extent);
    return axm_max(area, side * side);
}

/* Of the two parts into which the chord from a vertex to `foot`, on a side of the same loop, cuts
 * the meridian: the lesser area, and the lesser area to end in. */
static void axm_areas_behind(const axm_geometry *geometry, const axm_loop_sums *sums, int vertex,
                             int side, const double foot[2], double areas[2]) {
    const double *x = axm_rz_at(geometry->rz, vertex), *start = axm_rz_at(geometry->rz, side);
    const double chord = sqrt(axm_distance2(x, foot));
    const double area = fabs(sums[side].swept - sums[vertex].swept + axm_swept_area(foot, x) +
                             axm_swept_area(start, foot)) /
                        2;
    const double wall =
        fabs(sums[side].length + sqrt(axm_distance2(start, foot)) - sums[vertex].length);
    const double other = fabs(geometry->area - area);
    const double other_wall = sums[geometry->vertex_count].length - wall;
    areas[0] = axm_min(area, other);
    areas[1] = axm_min(axm_area_to_end_in(geometry, area, wall + chord),
                       axm_area_to_end_in(geometry, other, other_wall + chord));
}

/* A neck is a chord from a reentrant corner. If it joins two loops, it has the whole area. */
static void axm_lock_neck(const axm_domain *domain, int vertex, const axm_loop_sums *sums,
                          axm_vector_analysis *analysis) {
    const axm_geometry *geometry = &domain->geometry;
    const double *x = geometry->rz + axm_at(vertex, 2);
    double most = 0, width = 0, foot[2];
    for (int side = 0; side < geometry->vertex_count; side++) {
        if (!axm_are_alike(domain, vertex, side) || !axm_faces(domain, vertex, side, foot))
            continue;
        const double d = hypot(foot[0] - x[0], foot[1] - x[1]), r = x[0] + foot[0] + d;
        double areas[2] = {geometry->area, geometry->area};
        if (geometry->loop[side] == geometry->loop[vertex])
            axm_areas_behind(geometry, sums, vertex, side, foot, areas);
        analysis->blindness =
            axm_max(analysis->blindness, axm_area_near_axis(areas[0], r) / (d * d));
        if (axm_area_near_axis(areas[1], r) > most * d * d) {
            most = axm_area_near_axis(areas[1], r) / (d * d);
            width = d;
        }
    }
    axm_lock_at(domain, x, width, most * width * width, analysis->locking);
}

static void axm_lock_ring(const axm_domain *domain, int first, axm_locking *locking) {
    const axm_geometry *geometry = &domain->geometry;
    const double *x = axm_rz_at(geometry->rz, first);
    double width = 0;
    for (int v = geometry->next[first]; v != first; v = geometry->next[v])
        width = axm_max(width, sqrt(axm_distance2(x, axm_rz_at(geometry->rz, v))));
    axm_lock_at(domain, x, width, geometry->area, locking);
}

/* The sides from `first` on that have its condition are a thin part if they are short: a contact or
 * a small body that takes a flux, or a gap between normal walls that takes a voltage. */
static void axm_lock_stretch(const axm_ports *ports, int first, axm_locking *locking) {
    const axm_domain *domain = ports->domain;
    const axm_geometry *geometry = &domain->geometry;
    const axm_condition condition = axm_side_condition(geometry, first);
    const double *x = axm_rz_at(geometry->rz, first);
    double width = 0, area = 0;
    int end = first;
    do {
        end = geometry->next[end];
        width = axm_max(width, sqrt(axm_distance2(x, axm_rz_at(geometry->rz, end))));
    } while (end != first && axm_side_condition(geometry, end) == condition);

    /* A port fixes the flux of mode 0 beside every electrode but the widest. The other modes reach
     * only as far as the axis is. */
    const int group = domain->conductors.group_of_side[first];
    if (condition == AXM_NORMAL && group >= 0 && group != ports->widest)
        area = axm_min(geometry->area, (x[0] + width) * (x[0] + width));
    else if (condition == AXM_NORMAL)
        area = axm_area_near_axis(geometry->area, 2 * x[0] + width);
    else if (axm_side_condition(geometry, end) == AXM_NORMAL &&
             axm_side_condition(geometry, geometry->previous[first]) == AXM_NORMAL)
        area = geometry->area;
    axm_lock_at(domain, x, width, area, locking);
}

/* From afar, reentrant corners close together are one sharper edge, as at the rim of a foil. No
 * singular function has that edge's field, which falls off like distance^(alpha - 1). */
static void axm_lock_blunt_edge(const axm_domain *domain, int first, axm_locking *locking) {
    const axm_geometry *geometry = &domain->geometry;
    const axm_corner *corners = domain->complement.corners;
    const double *x = corners[first].rz;
    axm_thin_part part = {x, x, 0, AXM_BLUNT_EDGE_AREA * geometry->area, 0, AXM_NECK, -1};
    double angle = corners[first].angle, most = AXM_PLAIN_LOCKING;
    for (int v = geometry->next[first]; v != first && angle < 2 * AXM_PI; v = geometry->next[v]) {
        if (corners[v].is_tip || corners[v].angle <= AXM_PI)
            break;
        angle += corners[v].angle - AXM_PI;
        const double width2 = axm_distance2(x, corners[v].rz),
                     power = 1 - axm_max(AXM_PI / angle, 0.5);
        const double factor = pow(part.area / width2, power);
        if (factor > most) {
            most = factor;
            part.width = sqrt(width2);
            part.power = power;
        }
    }
    if (part.width > 0)
        axm_lock(&domain->coarse, part, locking);
}

/* A wire or a needle is a wall that has the domain on its outside. */
static void axm_lock_wire(const axm_domain *domain, int side, axm_locking *locking) {
    const axm_geometry *geometry = &domain->geometry;
    const double *a = axm_rz_at(geometry->rz, side),
                 *b = axm_rz_at(geometry->rz, geometry->next[side]);
    const double length = a[1] - b[1], width = axm_max(a[0], b[0]);
    const axm_locking_cause cause = axm_is_wire(geometry, side) ? AXM_WIRE : AXM_NEEDLE;
    const axm_thin_part part = {a, b, width, length * length, 1, cause, side};
    if (geometry->wall[side] != AXISCM_AXIS && length > 0)
        axm_lock(&domain->coarse, part, locking);
}

static double axm_worst_locking(const axm_domain *domain, const axm_locking *locking) {
    double worst = 0;
    for (int t = 0; t < domain->coarse.triangle_count; t++)
        worst = axm_max(worst, locking[t].factor);
    return worst;
}

/* Whether a vertex is one of the reentrant corners that are searched. */
static int axm_is_searched_edge(const axm_domain *domain, int vertex) {
    const int count = domain->geometry.vertex_count;
    const int stride =
        1 + (int)((double)count * (count + domain->coarse.triangle_count) / AXM_MOST_NECK_PAIRS);
    const axm_corner *corner = &domain->complement.corners[vertex];
    return vertex % stride == 0 && !corner->is_tip && corner->angle > AXM_PI;
}

static axiscm_status axm_lock_necks(axiscm_arena *arena, const axm_domain *domain,
                                    axm_vector_analysis *analysis) {
    const axm_mark mark = axm_here(arena);
    const axm_geometry *geometry = &domain->geometry;
    axm_loop_sums *sums = AXM_SCRATCH(arena, axm_loop_sums, geometry->vertex_count + 1);
    if (!sums)
        return AXISCM_NO_MEMORY;
    for (int v = 0; v < geometry->vertex_count; v++) {
        const double *a = axm_rz_at(geometry->rz, v),
                     *b = axm_rz_at(geometry->rz, geometry->next[v]);
        sums[v + 1].swept = sums[v].swept + axm_swept_area(a, b);
        sums[v + 1].length = sums[v].length + sqrt(axm_distance2(a, b));
    }
    for (int v = 0; v < geometry->vertex_count; v++)
        if (axm_is_searched_edge(domain, v))
            axm_lock_neck(domain, v, sums, analysis);
    axm_release(arena, mark);
    return AXISCM_OK;
}

axiscm_status axm_find_locking(axiscm_arena *arena, const axm_domain *domain,
                               axm_vector_analysis *analysis) {
    const axm_geometry *geometry = &domain->geometry;
    axm_locking *locking = analysis->locking =
        AXM_KEEP(arena, axm_locking, domain->coarse.triangle_count);
    if (!locking)
        return AXISCM_NO_MEMORY;
    for (int v = 0; v < geometry->vertex_count; v++) {
        const int opens_hole = v > 0 && geometry->loop[v] != geometry->loop[v - 1];
        const int changes =
            axm_side_condition(geometry, v) != axm_side_condition(geometry, geometry->previous[v]);
        if (opens_hole)
            axm_lock_ring(domain, v, locking);
        if (opens_hole || changes)
            axm_lock_stretch(&analysis->ports, v, locking);
        if (axm_is_searched_edge(domain, v))
            axm_lock_blunt_edge(domain, v, locking);
        axm_lock_wire(domain, v, locking);
    }
    analysis->blindness = axm_worst_locking(domain, locking);
    AXM_TRY(axm_lock_necks(arena, domain, analysis));
    analysis->worst_locking = axm_worst_locking(domain, locking);
    return AXISCM_OK;
}
