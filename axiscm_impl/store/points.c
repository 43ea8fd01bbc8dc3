/* The field at points. Each waits in a queue for others of its triangle. */
#include "store.h"

/* ---- Finding a point. In these helpers z is in the mesh's coordinates. */

static inline axiscm_status axm_place_in_cell(const axm_store *store, const axm_cell *cell,
                                              double r, double z, double smooth, double lambda[3]) {
    axm_cell_lambda(cell, r, z, lambda);
    for (int c = 0; c < cell->cutoff_count; c++) {
        const axm_corner *corner = &cell->corners[cell->cutoffs[c].corner];
        const double rounding = 4 * DBL_EPSILON;
        if (fabs(r - corner->rz[0]) <= rounding * corner->rz[0] && corner->lowest < smooth &&
            fabs(z - corner->rz[1]) <=
                rounding * fabs(corner->rz[1] + store->space.domain->geometry.z_origin))
            return AXISCM_SINGULAR;
    }
    /* A point just outside a wall, and a tiny triangle: do not extrapolate. */
    if (axm_min(lambda[0], axm_min(lambda[1], lambda[2])) < -1e-6) {
        const double sum = axm_max(lambda[0], 0) + axm_max(lambda[1], 0) + axm_max(lambda[2], 0);
        for (int i = 0; i < 3; i++)
            lambda[i] = axm_max(lambda[i], 0) / sum;
    }
    return AXISCM_OK;
}

/* So near the axis that the squares underflow, any angle gives the same field. */
static inline double axm_radius_of(const double x[3]) {
    const double r2 = x[0] * x[0] + x[1] * x[1];
    return r2 < 1e-290 ? 0 : sqrt(r2);
}

static inline axm_phase axm_angle_of(const double x[3], double r) {
    const double inverse = r > 0 ? 1 / r : 0;
    return axm_phase_start(r > 0 ? x[0] * inverse : 1, x[1] * inverse);
}

static inline int axm_triangle_of(const axm_store *store, const double x[3]) {
    return axm_locate(store->locator, axm_radius_of(x),
                      x[2] - store->space.domain->geometry.z_origin);
}

axiscm_status axm_find_place(const axm_store *store, double r, double z, double smooth,
                             axm_place *place) {
    const axm_domain *domain = store->space.domain;
    z -= domain->geometry.z_origin;
    const int triangle = axm_locate(store->locator, r, z);
    if (triangle < 0)
        return AXISCM_OUTSIDE;
    axm_cell_of(&store->space, triangle, &place->cell);
    place->r = r;
    return axm_place_in_cell(store, &place->cell, r, z, smooth, place->lambda);
}

axiscm_status axm_find_cartesian(const axm_store *store, const double x[3], double smooth,
                                 axm_place *place) {
    const double r = axm_radius_of(x);
    const axm_phase angle = axm_angle_of(x, r);
    place->cosine = angle.cosine;
    place->sine = angle.sine;
    return axm_find_place(store, r, x[2], smooth, place);
}

/* ---- Arrays of points */

enum { AXM_POINTS_A_ROUND = 1 << 16 }; /* so that a queue's entries are short */

typedef struct axm_queue {
    int triangle, count;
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
        double lambda[3];
        const axiscm_status status =
            axm_place_in_cell(job->store, &cell, r, x[2] - domain->geometry.z_origin, 1, lambda);
        axm_flag_point(job, queue->point[i], status);
        if (status == AXISCM_OK) {
            queue->point[block.count] = queue->point[i];
            angles[block.count] = axm_angle_of(x, r);
            axm_block_add(&block, lambda);
        }
    }
    axm_sum_series(job->store, &block, angles, v);
    for (int p = 0; p < block.count; p++) {
        double *u = job->u + axm_at(queue->point[p], 3);
        u[0] = angles[p].cosine * v[p][0] - angles[p].sine * v[p][1];
        u[1] = angles[p].sine * v[p][0] + angles[p].cosine * v[p][1];
        u[2] = v[p][2];
    }
    queue->count = 0;
}

/* A queue is served when it is full. A triangle that has none takes over the oldest. */
static void axm_eval_round(axm_eval_job *job, int count) {
    enum { QUEUES = 96, HASH = 512 };
    const int capacity = axm_block_capacity(&job->store->space.element.basis);
    unsigned char queue_of[HASH] = {0};
    axm_queue queues[QUEUES];
    int opened = 0;
    for (int i = 0; i < count; i++) {
        const int triangle = axm_triangle_of(job->store, job->x + axm_at(i, 3));
        if (triangle < 0) {
            axm_flag_point(job, i, AXISCM_OUTSIDE);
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
        }
        queue->point[queue->count++] = (uint16_t)i;
        if (queue->count == capacity)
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
    axm_queue queue = {axm_triangle_of(store, x), 1, {0}};
    if (queue.triangle < 0)
        axm_zero(u, 3);
    else
        axm_serve_queue(&job, &queue);
    return (axiscm_status)flag;
}
