/* The field at points: find the triangle, sum the basis for all channels, sum the series. */
#include "../base/vector.h"
#include "../mode/block.h"
#include "field.h"

/* ---- Finding a point. Here z is in the mesh's coordinates. */

static inline axiscm_status axm_place_in_cell(const axm_domain *domain, const axm_cell *cell,
                                              double r, double z, double smooth, double lambda[3]) {
    axm_cell_lambda(cell, r, z, lambda);
    for (int c = 0; c < cell->cutoff_count; c++) {
        const axm_corner *corner = &domain->corners[cell->cutoffs[c].corner];
        const double rounding = 4 * DBL_EPSILON;
        if (fabs(r - corner->rz[0]) <= rounding * corner->rz[0] && corner->exponent[0] < smooth &&
            fabs(z - corner->rz[1]) <= rounding * fabs(corner->rz[1] + domain->geometry.z_origin))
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

static inline axm_harmonic axm_angle_of(const double x[3], double r) {
    const double inverse = r > 0 ? 1 / r : 0;
    return axm_harmonic_start(r > 0 ? x[0] * inverse : 1, x[1] * inverse);
}

static inline int axm_triangle_of(const axm_solution *solution, const double x[3]) {
    return axm_locate(solution->locator, axm_radius_of(x),
                      x[2] - solution->space.domain->geometry.z_origin);
}

axiscm_status axm_find_place(const axm_solution *solution, double r, double z, double smooth,
                             axm_place *place) {
    const axm_domain *domain = solution->space.domain;
    z -= domain->geometry.z_origin;
    const int triangle = axm_locate(solution->locator, r, z);
    if (triangle < 0)
        return AXISCM_OUTSIDE;
    axm_cell_of(&solution->space, triangle, &place->cell);
    place->r = r;
    return axm_place_in_cell(domain, &place->cell, r, z, smooth, place->lambda);
}

axiscm_status axm_find_cartesian(const axm_solution *solution, const double x[3], double smooth,
                                 axm_place *place) {
    const double r = axm_radius_of(x);
    const axm_harmonic angle = axm_angle_of(x, r);
    place->cosine = angle.cosine;
    place->sine = angle.sine;
    return axm_find_place(solution, r, x[2], smooth, place);
}

/* ---- The field (u_r, u_theta, u_z) at a block of points, each with its angle */

static void axm_sum_regular(const axm_solution *solution, const axm_block *block,
                            const axm_harmonic *angles, double (*u)[3]) {
    enum { MODES = 4 }; /* at a time, beside mode 0 */
    const axm_basis *basis = &solution->space.element.basis;
    double phi[AXM_BASIS_ROOM], sums[AXM_BLOCK * 3 * (2 * MODES + 1)];
    axm_harmonic reached[AXM_BLOCK];
    axm_block_basis(basis, block, phi);
    for (int first = 0, count; first < solution->channels; first += count) {
        count = axm_imin(2 * MODES + (first == 0), solution->channels - first);
        axm_combine_many(block->count, basis->count, phi, block->cell->rows,
                         solution->state.vector + axm_at(first, 3), 3 * solution->channels,
                         3 * count, sums);
        const double *a = sums;
        for (int p = 0; p < block->count; p++) {
            axm_harmonic h = first == 0 ? angles[p] : reached[p];
            double v[3];
            AXM_EACH (i, 3)
                v[i] = first == 0 ? *a++ * (1 / AXM_SQRT_2PI) : u[p][i];
            for (int k = 0; k < count / 2; k++, a += 6) {
                axm_harmonic_next(&h);
                v[0] += h.c * a[0] + h.s * a[3];
                v[1] += h.c * a[4] - h.s * a[1];
                v[2] += h.c * a[2] + h.s * a[5];
            }
            AXM_EACH (i, 3)
                u[p][i] = v[i];
            reached[p] = h;
        }
    }
}

/* The series of the singular function in this row: the factor of its u_r and u_z. */
static inline double axm_singular_factor(const axm_solution *solution, int row, axm_harmonic h) {
    const double *a = solution->state.vector + axm_at(row, 3 * solution->channels);
    double sum = a[0] * (1 / AXM_SQRT_2PI);
    for (int k = 1; k < solution->modes; k++, a += 6) {
        axm_harmonic_next(&h);
        sum += h.c * a[3] + h.s * a[6];
    }
    return sum;
}

/* The factor of its u_theta, which only a tip's function of mode 1 has. */
static double axm_swirl_factor(const axm_solution *solution, int row, axm_harmonic h) {
    const double *a = solution->state.vector + axm_at(row, 3 * solution->channels);
    axm_harmonic_next(&h);
    return solution->modes > 1 ? h.c * a[6] - h.s * a[3] : 0;
}

static void axm_add_singular(const axm_solution *solution, const axm_block *block,
                             const axm_harmonic *angles, double (*u)[3]) {
    const axm_cell *cell = block->cell;
    const int *row = cell->rows + solution->space.element.basis.count;
    for (int c = 0; c < cell->cutoff_count; c++) {
        const axm_cutoff *cutoff = &cell->cutoffs[c];
        const axm_corner *corner = &solution->space.domain->corners[cutoff->corner];
        axm_corner_points at;
        axm_block_corner(&solution->space, block, cutoff, &at);
        for (int j = 0; j < corner->count; j++, row++) {
            for (int p = 0; p < block->count; p++) {
                const double chi = axm_cutoff_value(cutoff, at.d[p]), *g = at.fields[p][j];
                const double factor = chi * axm_singular_factor(solution, *row, angles[p]);
                u[p][0] += factor * g[0];
                u[p][2] += factor * g[2];
                if (corner->mode[j] == 1)
                    u[p][1] += chi * axm_swirl_factor(solution, *row, angles[p]) * g[1];
            }
        }
    }
}

static void axm_sum_series(const axm_solution *solution, const axm_block *block,
                           const axm_harmonic *angles, double (*u)[3]) {
    axm_sum_regular(solution, block, angles, u);
    axm_add_singular(solution, block, angles, u);
}

/* ---- Arrays of points. Each point waits in a queue for others of its triangle. */

enum { AXM_POINTS_A_ROUND = 1 << 16 }; /* so that a queue's entries are short */

typedef struct axm_queue {
    int triangle, count;
    uint16_t point[AXM_BLOCK];
} axm_queue;

typedef struct axm_eval_job {
    const axm_solution *solution;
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
    const axm_domain *domain = job->solution->space.domain;
    axm_cell cell;
    axm_block block = {&cell, 0, {{0}}};
    axm_harmonic angles[AXM_BLOCK];
    double v[AXM_BLOCK][3];
    axm_cell_of(&job->solution->space, queue->triangle, &cell);
    for (int i = 0; i < queue->count; i++) {
        const double *x = job->x + axm_at(queue->point[i], 3), r = axm_radius_of(x);
        double lambda[3];
        const axiscm_status status =
            axm_place_in_cell(domain, &cell, r, x[2] - domain->geometry.z_origin, 1, lambda);
        axm_flag_point(job, queue->point[i], status);
        if (status == AXISCM_OK) {
            queue->point[block.count] = queue->point[i];
            angles[block.count] = axm_angle_of(x, r);
            axm_block_add(&block, lambda);
        }
    }
    axm_sum_series(job->solution, &block, angles, v);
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
    const int capacity = axm_block_capacity(&job->solution->space.element.basis);
    unsigned char queue_of[HASH] = {0};
    axm_queue queues[QUEUES];
    int opened = 0;
    for (int i = 0; i < count; i++) {
        const int triangle = axm_triangle_of(job->solution, job->x + axm_at(i, 3));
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

size_t axiscm_eval_points(const axiscm_field *field, size_t count, const double *x, double *u,
                          unsigned char *flags) {
    if (!field) {
        axm_zero(u, 3 * count);
        if (flags)
            memset(flags, AXISCM_BAD_INPUT, count);
        return count;
    }
    size_t failures = 0;
    for (size_t first = 0; first < count; first += AXM_POINTS_A_ROUND) {
        const size_t left = count - first;
        axm_eval_job job = {&field->solution, x + 3 * first, u + 3 * first,
                            flags ? flags + first : NULL, 0};
        axm_eval_round(&job, left < AXM_POINTS_A_ROUND ? (int)left : AXM_POINTS_A_ROUND);
        failures += job.failures;
    }
    return failures;
}

/* ---- Single points */

axiscm_status axiscm_eval(const axiscm_field *field, const double x[3], double u[3]) {
    if (!field) {
        axm_zero(u, 3);
        return AXISCM_BAD_INPUT;
    }
    unsigned char flag = AXISCM_OUTSIDE;
    axm_eval_job job = {&field->solution, x, u, &flag, 0};
    axm_queue queue = {axm_triangle_of(&field->solution, x), 1, {0}};
    if (queue.triangle < 0)
        axm_zero(u, 3);
    else
        axm_serve_queue(&job, &queue);
    return (axiscm_status)flag;
}

axiscm_status axiscm_eval_cylindrical(const axiscm_field *field, const double point[3],
                                      double u[3]) {
    axm_place place;
    const double r = point[0], theta = point[1], z = point[2];
    axm_zero(u, 3);
    if (!field)
        return AXISCM_BAD_INPUT;
    AXM_TRY(axm_finite(theta) ? axm_find_place(&field->solution, r, z, 1, &place) : AXISCM_OUTSIDE);
    const axm_harmonic angle = axm_harmonic_start(cos(theta), sin(theta));
    axm_block block = {&place.cell, 0, {{0}}};
    double v[1][3] = {{0}};
    axm_block_add(&block, place.lambda);
    axm_sum_series(&field->solution, &block, &angle, v);
    axm_copy(u, v[0], 3);
    return AXISCM_OK;
}

axiscm_status axiscm_eval_wall(const axiscm_field *field, int side, double along, double theta,
                               double u[3]) {
    axm_zero(u, 3);
    if (!field || side < 0 || side >= field->report.side_count)
        return AXISCM_BAD_INPUT;
    if (!(along >= 0 && along <= 1))
        return AXISCM_OUTSIDE;
    const axiscm_segment *s = &field->report.sides[side].segment;
    const double point[3] = {(1 - along) * s->r0 + along * s->r1, theta,
                             (1 - along) * s->z0 + along * s->z1};
    double t[2], v[3];
    AXM_TRY(axiscm_eval_cylindrical(field, point, v));
    axm_side_tangent(&field->solution.space.domain->geometry, side, t);
    u[0] = t[0] * v[2] - t[1] * v[0];
    u[1] = t[0] * v[0] + t[1] * v[2];
    u[2] = v[1];
    return AXISCM_OK;
}

/* The cut-off is 1 at the corner, so the leading function's coefficients are the intensity's modes.
 * An electric tip's function points along the axis into the domain, away from the conductor. */
axiscm_status axiscm_eval_intensity(const axiscm_field *field, int edge, double theta,
                                    double *intensity) {
    *intensity = 0;
    if (!field || edge < 0 || edge >= field->report.edge_count || !axm_finite(theta))
        return AXISCM_BAD_INPUT;
    const axm_solution *solution = &field->solution;
    const axm_corner *corner = &solution->space.domain->corners[field->corner_of_edge[edge]];
    *intensity = axm_singular_factor(solution, solution->space.singular_row + corner->first,
                                     axm_harmonic_start(cos(theta), sin(theta)));
    return AXISCM_OK;
}
