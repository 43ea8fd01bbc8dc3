/* The field at points. Each waits in a queue for others of its triangle. */
#include "places.h"

enum { AXM_POINTS_A_ROUND = 1 << 16 }; /* so that a queue's entries are short */

typedef struct axm_queue {
    int triangle;
    unsigned char count, capacity;
    uint16_t point[AXM_BLOCK];
} axm_queue;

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

/* The flat point waits in the place of the field, unless that is the point's own place. */
static inline int axm_triangle_of(const axm_eval_job *job, int point) {
    const double *x = job->x + axm_at(point, 3);
    double unused[2], *flat = job->u != job->x ? job->u + axm_at(point, 3) : unused;
    return axm_triangle_at(job->store, axm_radius_of(x),
                           x[2] - job->store->space.domain->geometry.z_origin, flat);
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

static void axm_serve_queue(axm_eval_job *job, axm_queue *queue) {
    if (queue->count == 0)
        return;
    const axm_domain *domain = job->store->space.domain;
    axm_cell cell;
    axm_block block = {&cell, 0, {{0}}};
    axm_phase angles[AXM_BLOCK];
    double v[AXM_BLOCK][3];
    axm_cell_of(&job->store->space, queue->triangle, &cell);
    for (int i = 0; i < queue->count; i++) {
        const double *x = job->x + axm_at(queue->point[i], 3), r = axm_radius_of(x);
        const double rz[2] = {r, x[2] - domain->geometry.z_origin};
        double lambda[3], flat[2] = {rz[0], rz[1]};
        if (cell.bend && job->u != job->x)
            axm_copy(flat, job->u + axm_at(queue->point[i], 3), 2);
        else if (cell.bend)
            axm_unbend(cell.bend, rz, flat);
        const axiscm_status status =
            axm_place_in_cell(job->store, &cell, flat[0], flat[1], 1, lambda);
        axm_flag_point(job, queue->point[i], status);
        if (status == AXISCM_OK) {
            queue->point[block.count] = queue->point[i];
            angles[block.count] = axm_angle_of(x, r);
            axm_block_add(&block, lambda);
        }
    }
    axm_sum_series(job->store, &block, angles, v);
    for (int p = 0; p < block.count; p++)
        axm_turn_to_cartesian(angles[p].cosine, angles[p].sine, v[p],
                              job->u + axm_at(queue->point[p], 3));
    queue->count = 0;
}

/* A queue is served when it is full. A triangle that has none takes over the oldest. */
static void axm_eval_round(axm_eval_job *job, int count) {
    enum { QUEUES = 96, HASH = 512 };
    unsigned char queue_of[HASH] = {0};
    axm_queue queues[QUEUES];
    int opened = 0;
    for (int i = 0; i < count; i++) {
        const int triangle = axm_triangle_of(job, i);
        if (triangle < 0) {
            axm_serve_stray(job, i);
            continue;
        }
        axm_queue *queue = &queues[queue_of[triangle % HASH]];
        if (opened == 0 || queue->triangle != triangle) {
            queue_of[triangle % HASH] = (unsigned char)(opened % QUEUES);
            queue = &queues[opened % QUEUES];
            if (opened++ >= QUEUES)
                axm_serve_queue(job, queue);
            queue->triangle = triangle;
            queue->count = 0;
            queue->capacity = (unsigned char)axm_block_capacity(
                &axm_element_of(&job->store->space, triangle)->basis);
        }
        queue->point[queue->count++] = (uint16_t)i;
        if (queue->count == queue->capacity)
            axm_serve_queue(job, queue);
    }
    for (int q = 0; q < axm_imin(opened, QUEUES); q++)
        axm_serve_queue(job, &queues[q]);
}

size_t axm_store_points(const axm_store *store, size_t count, const double *x, double *u,
                        unsigned char *flags) {
    size_t failures = 0;
    for (size_t first = 0; first < count; first += AXM_POINTS_A_ROUND) {
        const size_t left = count - first;
        axm_eval_job job = {store, x + 3 * first, u + 3 * first, flags ? flags + first : NULL, 0};
        axm_eval_round(&job, left < AXM_POINTS_A_ROUND ? (int)left : AXM_POINTS_A_ROUND);
        failures += job.failures;
    }
    return failures;
}

axiscm_status axm_store_point(const axm_store *store, const double x[3], double u[3]) {
    unsigned char flag = AXISCM_OUTSIDE;
    axm_eval_job job = {store, x, u, &flag, 0};
    axm_queue queue = {axm_triangle_of(&job, 0), 1, 1, {0}};
    if (queue.triangle < 0)
        axm_serve_stray(&job, 0);
    else
        axm_serve_queue(&job, &queue);
    return (axiscm_status)flag;
}
