/* The field at many points, triangle by triangle, so that each one's coefficients are read once.
 *
 * There is no arena here. So a point's place in the output first holds its flat r and z, and then
 * one number for its triangle and for the next point on the same list. */
#include "places.h"

/* A round's points and fields stay in the cache. Triangles share a list if there are more of them.
 */
enum { AXM_POINTS_A_ROUND = 1 << 12, AXM_POINT_LISTS = 1 << 10 };
#define AXM_LINKS (2 * (int)AXM_POINTS_A_ROUND)

typedef struct axm_eval_job {
    const axm_store *store;
    const double *x;
    double *u;
    unsigned char *flags;
    size_t failures;
} axm_eval_job;

static inline void axm_flag_point(axm_eval_job *job, int point, axiscm_status status) {
    if (job->flags)
        job->flags[point] = (unsigned char)status;
    if (status != AXISCM_OK) {
        axm_zero(job->u + axm_at(point, 3), 3);
        job->failures++;
    }
}

/* A point that is not in the mesh. */
static void axm_serve_stray(axm_eval_job *job, int point) {
    const double *x = job->x + axm_at(point, 3);
    axm_place place;
    place.r = axm_radius_of(x);
    place.z = x[2] - job->store->space.domain->geometry.z_origin;
    if (!axm_is_far(job->store, place.r, place.z)) {
        axm_flag_point(job, point, AXISCM_OUTSIDE);
        return;
    }
    const axm_phase angle = axm_angle_of(x, place.r);
    double *u = job->u + axm_at(point, 3);
    place.cosine = angle.cosine;
    place.sine = angle.sine;
    axm_far_field(job->store, &place, u);
    axm_turn_to_cartesian(angle.cosine, angle.sine, u, u);
    axm_flag_point(job, point, AXISCM_OK);
}

/* Puts a point before `next` on a list. Links count the points from 1, and 0 ends a list. */
static inline void axm_link_point(const axm_eval_job *job, int point, int triangle, int next) {
    job->u[3 * point + 2] = (double)triangle * AXM_LINKS + next;
}

static inline int axm_find_triangle(axm_eval_job *job, int point) {
    const double *x = job->x + axm_at(point, 3);
    const int triangle = axm_triangle_at(job->store, axm_radius_of(x),
                                         x[2] - job->store->space.domain->geometry.z_origin,
                                         job->u + axm_at(point, 3));
    if (triangle < 0)
        axm_serve_stray(job, point);
    return triangle;
}

/* Serves a block of the points that a list starts with, all of this cell. Returns the rest. */
static int axm_serve_block(axm_eval_job *job, const axm_cell *cell, int link) {
    const int capacity = axm_block_capacity(&cell->element->basis);
    axm_block block = {cell, 0, {{0}}};
    axm_phase angles[AXM_BLOCK];
    int points[AXM_BLOCK];
    double v[AXM_BLOCK][3];
    while (link > 0 && block.count < capacity) {
        const int point = link - 1;
        const double *x = job->x + axm_at(point, 3), *noted = job->u + axm_at(point, 3);
        const double next = noted[2] - (double)cell->triangle * AXM_LINKS;
        if (next < 0 || next >= AXM_LINKS)
            break;
        double lambda[3];
        const axiscm_status status =
            axm_place_in_cell(job->store, cell, noted[0], noted[1], 1, lambda);
        link = (int)next;
        axm_flag_point(job, point, status);
        if (status == AXISCM_OK) {
            points[block.count] = point;
            angles[block.count] =
                axm_angle_of(x, job->store->space.mesh.chart ? axm_radius_of(x) : noted[0]);
            axm_block_add(&block, lambda);
        }
    }
    axm_sum_series(job->store, &block, angles, v);
    for (int p = 0; p < block.count; p++)
        axm_turn_to_cartesian(angles[p].cosine, angles[p].sine, v[p],
                              job->u + axm_at(points[p], 3));
    return link;
}

static void axm_serve_list(axm_eval_job *job, int link) {
    axm_cell cell;
    for (int last = -1; link > 0; link = axm_serve_block(job, &cell, link)) {
        const int triangle = (int)((int64_t)job->u[3 * link - 1] / AXM_LINKS);
        if (last < 0 || triangle != last)
            axm_cell_of(&job->store->space, last = triangle, &cell);
    }
}

static void axm_eval_round(axm_eval_job *job, int count) {
    const int lists = axm_imin(job->store->space.mesh.triangle_count, AXM_POINT_LISTS);
    uint16_t first[AXM_POINT_LISTS] = {0};
    for (int i = count - 1; i >= 0; i--) {
        const int triangle = axm_find_triangle(job, i);
        if (triangle < 0)
            continue;
        axm_link_point(job, i, triangle, first[triangle % AXM_POINT_LISTS]);
        first[triangle % AXM_POINT_LISTS] = (uint16_t)(i + 1);
    }
    for (int list = 0; list < lists; list++)
        if (first[list] > 0)
            axm_serve_list(job, first[list]);
}

axiscm_status axm_store_point(const axm_store *store, const double x[3], double u[3]) {
    const double point[3] = {x[0], x[1], x[2]}; /* x may be u */
    unsigned char flag = AXISCM_OUTSIDE;
    axm_eval_job job = {store, point, u, &flag, 0};
    const int triangle = axm_find_triangle(&job, 0);
    if (triangle >= 0) {
        axm_link_point(&job, 0, triangle, 0);
        axm_serve_list(&job, 1);
    }
    return (axiscm_status)flag;
}

/* Points that are to be overwritten by their fields, and a mere few, go one by one. */
size_t axm_store_points(const axm_store *store, size_t count, const double *x, double *u,
                        unsigned char *flags) {
    const int is_single = x == u || count < AXM_BLOCK;
    size_t failures = 0;
    for (size_t i = 0; i < count && is_single; i++) {
        const axiscm_status status = axm_store_point(store, x + 3 * i, u + 3 * i);
        failures += status != AXISCM_OK;
        if (flags)
            flags[i] = (unsigned char)status;
    }
    for (size_t first = 0; first < count && !is_single; first += AXM_POINTS_A_ROUND) {
        const size_t left = count - first;
        axm_eval_job job = {store, x + 3 * first, u + 3 * first, flags ? flags + first : NULL, 0};
        axm_eval_round(&job, left < AXM_POINTS_A_ROUND ? (int)left : AXM_POINTS_A_ROUND);
        failures += job.failures;
    }
    return failures;
}
