/* A potential V that varies over an electrode prescribes the field along it: u_t = -dV/ds, and
 * v = -k V / r. On each wall edge V is fitted by a polynomial, and these two are projected onto the
 * elements' traces. The solve then adds a field that meets the ordinary wall conditions. */
#include "vector.h"

enum { AXM_TANGENT, AXM_AROUND, AXM_POTENTIAL, AXM_TRACES };

typedef struct axm_lift_job {
    const axm_store *store;
    axm_sampler *sampler;
    double *series; /* [degree][channel] V in Legendre polynomials on the fitted stretch */
    double *traces; /* [the edge's two ends, then its Gauss points][AXM_TRACES][channel] */
    double *lift, *potential;
} axm_lift_job;

/* A stretch of a side: start + s tangent, for s within `half` of `middle`. */
typedef struct axm_stretch {
    const double *start;
    double tangent[2], middle, half;
} axm_stretch;

static double axm_position_on(const axm_stretch *stretch, const double rz[2]) {
    return (rz[0] - stretch->start[0]) * stretch->tangent[0] +
           (rz[1] - stretch->start[1]) * stretch->tangent[1];
}

/* The edge itself, unless it is so short that a derivative on it would be mostly rounding. */
static axm_stretch axm_stretch_around(const axm_space *space, const axm_wall_edge *edge) {
    const axm_geometry *geometry = &space->domain->geometry;
    axm_stretch stretch;
    const double length = axm_side_tangent(geometry, edge->side, stretch.tangent);
    stretch.start = geometry->rz + axm_at(edge->side, 2);
    const double a = axm_position_on(&stretch, space->mesh.rz + axm_at(edge->vertex[0], 2));
    const double b = axm_position_on(&stretch, space->mesh.rz + axm_at(edge->vertex[1], 2));
    stretch.half = axm_min(axm_max(fabs(b - a), AXM_LEAST_STRETCH * length), length) / 2;
    stretch.middle = axm_min(axm_max((a + b) / 2, stretch.half), length - stretch.half);
    return stretch;
}

static void axm_fit_profile(const axm_lift_job *job, const axm_stretch *stretch) {
    const axm_gauss *gauss = &job->store->space.element.line;
    const int channels = job->store->channels;
    axm_zero(job->series, axm_at(gauss->count, channels));
    for (int q = 0; q < gauss->count; q++) {
        const double x = 2 * gauss->point[q] - 1, s = stretch->middle + stretch->half * x;
        const double rz[2] = {stretch->start[0] + s * stretch->tangent[0],
                              stretch->start[1] + s * stretch->tangent[1]};
        double p[AXM_MAX_GAUSS], slope[AXM_MAX_GAUSS];
        axm_sample(job->sampler, 1, rz, NULL);
        axm_legendre_polynomials(gauss->count, x, p, slope);
        for (int j = 0; j < gauss->count; j++)
            p[j] *= (2 * j + 1) * gauss->weight[q];
        axm_gemm(AXM_ADD, gauss->count, channels, 1, axm_rows_of(p, 1),
                 axm_spectrum(job->sampler, 0, 0), channels, job->series, channels);
    }
}

static void axm_traces_at(const axm_lift_job *job, const axm_stretch *stretch, const double rz[2],
                          double *traces) {
    const int count = job->store->space.element.line.count, channels = job->store->channels;
    double p[AXM_MAX_GAUSS], slope[AXM_MAX_GAUSS];
    double *along = traces, *around = traces + channels, *value = around + channels;
    axm_legendre_polynomials(
        count, (axm_position_on(stretch, rz) - stretch->middle) / stretch->half, p, slope);
    axm_gemm(AXM_SET, 1, channels, count, axm_rows_of(slope, count), job->series, channels, along,
             channels);
    axm_gemm(AXM_SET, 1, channels, count, axm_rows_of(p, count), job->series, channels, value,
             channels);
    for (int c = 0; c < channels; c++) {
        const int k = axm_mode_of(c);
        along[c] /= -stretch->half;
        if (rz[0] > 0)
            around[c] = -k * value[c] / rz[0];
        else
            around[c] = k == 1 ? along[c] / stretch->tangent[0] : 0;
    }
}

/* What is left of the traces after their linear part goes to the edge functions, which are
 * orthogonal under the weight 1 / (t (1 - t)). */
static void axm_project_traces(const axm_lift_job *job, const axm_wall_edge *edge,
                               const double tangent[2]) {
    const axm_element *element = &job->store->space.element;
    const int channels = job->store->channels, width = AXM_TRACES * channels;
    for (int q = 0; q < element->line.count; q++) {
        const double t = element->line.point[q];
        double phi[AXISCM_MAX_ORDER + 1], *rest = job->traces + axm_at(2 + q, width);
        axm_basis_trace(&element->basis, t, phi);
        for (int i = 0; i < width; i++)
            rest[i] -= phi[0] * job->traces[i] + phi[1] * job->traces[width + i];
        for (int j = 0; j < element->basis.order - 1; j++) {
            const double norm = (j + 1.0) / ((2 * j + 3) * (j + 2));
            const double weight = element->line.weight[q] * phi[2 + j] / (t * (1 - t) * norm);
            double *u = job->lift + axm_at(edge->first_row + j, 3 * channels);
            for (int c = 0; c < channels; c++, u += 3) {
                u[0] += weight * rest[c] * tangent[0];
                u[1] += weight * rest[AXM_AROUND * channels + c];
                u[2] += weight * rest[c] * tangent[1];
            }
            job->potential[edge->first_row + j] += weight * rest[axm_at(AXM_POTENTIAL, channels)];
        }
    }
}

/* Until axm_join_at_vertex, a vertex holds u_t of the side that arrives, v, and u_t of the side
 * that leaves. */
static void axm_lift_edge(const axm_lift_job *job, const axm_wall_edge *edge) {
    const axm_space *space = &job->store->space;
    const axm_stretch stretch = axm_stretch_around(space, edge);
    const int channels = job->store->channels, width = AXM_TRACES * channels;
    const double *a = space->mesh.rz + axm_at(edge->vertex[0], 2);
    const double *b = space->mesh.rz + axm_at(edge->vertex[1], 2);
    AXM_ASSERT(axm_side_condition(&space->domain->geometry, edge->side) == AXM_NORMAL);
    axm_fit_profile(job, &stretch);
    for (int i = 0; i < 2 + space->element.line.count; i++) {
        const double t = i < 2 ? i : space->element.line.point[i - 2];
        const double rz[2] = {(1 - t) * a[0] + t * b[0], (1 - t) * a[1] + t * b[1]};
        axm_traces_at(job, &stretch, rz, job->traces + axm_at(i, width));
    }
    axm_project_traces(job, edge, stretch.tangent);
    const int forward = axm_position_on(&stretch, a) < axm_position_on(&stretch, b);
    for (int end = 0; end < 2; end++) {
        const double *traces = job->traces + axm_at(end, width);
        double *u = job->lift + axm_at(edge->vertex[end], 3 * channels);
        for (int c = 0; c < channels; c++, u += 3) {
            u[end == forward ? 0 : 2] = traces[c];
            u[1] = traces[AXM_AROUND * channels + c];
        }
        job->potential[edge->vertex[end]] = traces[axm_at(AXM_POTENTIAL, channels)];
    }
}

/* Each wall fixes u along one direction: a conductor's tangent, or a symmetry wall's normal. */
static void axm_join_off_axis(const axm_domain *domain, const int sides[2], double u[3]) {
    double d[2][2];
    for (int i = 0; i < 2; i++) {
        double unbound[2];
        axm_free_direction(&domain->geometry, sides[i], unbound);
        d[i][0] = unbound[1];
        d[i][1] = -unbound[0];
    }
    const double a = u[0], b = u[2], cross = d[0][0] * d[1][1] - d[0][1] * d[1][0];
    if (fabs(cross) > AXM_PARALLEL) {
        u[0] = (a * d[1][1] - b * d[0][1]) / cross;
        u[2] = (b * d[0][0] - a * d[1][0]) / cross;
    } else {
        const int both = axm_side_condition(&domain->geometry, sides[0]) ==
                         axm_side_condition(&domain->geometry, sides[1]);
        u[0] = both ? (a + b) / 2 * d[0][0] : 0;
        u[2] = both ? (a + b) / 2 * d[0][1] : 0;
    }
}

/* On the axis, mode 0 has only u_z and mode 1 only u_r = v. */
static void axm_join_on_axis(const axm_domain *domain, const int sides[2], int k, double u[3]) {
    const int leaves = domain->geometry.wall[sides[0]] == AXISCM_AXIS;
    const double along = u[leaves ? 2 : 0];
    double t[2];
    axm_side_tangent(&domain->geometry, sides[leaves], t);
    u[0] = u[1];
    u[2] = k == 0 && fabs(t[1]) > AXM_PARALLEL ? along / t[1] : 0;
}

static void axm_join_at_vertex(const axm_lift_job *job, int vertex) {
    const axm_space *space = &job->store->space;
    const int *sides = space->sides_at + axm_at(vertex, 2);
    double *u = job->lift + axm_at(vertex, 3 * job->store->channels);
    for (int c = 0; c < job->store->channels; c++, u += 3) {
        if (space->mesh.rz[axm_at(vertex, 2)] > 0)
            axm_join_off_axis(space->domain, sides, u);
        else
            axm_join_on_axis(space->domain, sides, axm_mode_of(c), u);
    }
}

axiscm_status axm_lift(axm_call *call, const axm_store *store, double *lift, double *potential) {
    axiscm_arena *arena = call->arena;
    const axm_mark mark = axm_here(arena);
    const axm_space *space = &store->space;
    const int *profile_of = call->wiring.profile_of_side, points = space->element.line.count;
    axm_lift_job job = {store, NULL, NULL, NULL, lift, potential};
    job.sampler = axm_samplers_make(arena, call->problem, space->domain, store->angles, 1);
    job.series = AXM_SCRATCH(arena, double, axm_at(points, store->channels));
    job.traces = AXM_SCRATCH(arena, double, axm_at(AXM_TRACES * (2 + points), store->channels));
    if (!job.sampler || !job.series || !job.traces)
        return AXISCM_NO_MEMORY;
    for (int e = 0; e < space->wall_edge_count; e++) {
        const int electrode = profile_of[space->wall_edges[e].side];
        if (electrode < 0)
            continue;
        job.sampler->electrode = &call->problem->electrodes[electrode];
        axm_lift_edge(&job, &space->wall_edges[e]);
    }
    for (int v = 0; v < space->mesh.vertex_count; v++) {
        const int *sides = space->sides_at + axm_at(v, 2);
        if (sides[0] >= 0 && (profile_of[sides[0]] >= 0 || profile_of[sides[1]] >= 0))
            axm_join_at_vertex(&job, v);
    }
    AXM_TRY(axm_check_samplers(arena, job.sampler, 1));
    axm_release(arena, mark);
    return AXISCM_OK;
}
