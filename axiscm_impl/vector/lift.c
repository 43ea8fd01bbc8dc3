/* A potential V that varies over an electrode prescribes the field along it: u_t = -dV/ds, and
 * v = -k V / r. On each wall edge V is fitted by a polynomial, and these two are projected onto the
 * elements' traces. The solve then adds a field that meets the ordinary wall conditions. */
#include "../sources/profile.h"
#include "vector.h"

enum { AXM_TANGENT, AXM_AROUND, AXM_POTENTIAL, AXM_TRACES };

typedef struct axm_lift_job {
    const axm_store *store;
    axm_profile_fit fit;
    double *traces; /* [the edge's two ends, then its Gauss points][AXM_TRACES][channel] */
    double *lift, *potential;
} axm_lift_job;

static void axm_traces_at(const axm_profile_fit *fit, double t, double r, double *traces) {
    const int channels = fit->channels;
    double *along = traces, *around = traces + channels, *value = around + channels;
    axm_fitted_profile(fit, t, value, along);
    for (int c = 0; c < channels; c++) {
        const int k = axm_mode_of(c);
        along[c] = -along[c];
        if (r > 0)
            around[c] = -k * value[c] / r;
        else
            around[c] = k == 1 ? along[c] / fit->tangent[0] : 0;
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
    const int channels = job->store->channels, width = AXM_TRACES * channels;
    const double *a = space->mesh.rz + axm_at(edge->vertex[0], 2);
    const double *b = space->mesh.rz + axm_at(edge->vertex[1], 2);
    AXM_ASSERT(axm_side_condition(&space->domain->geometry, edge->side) == AXM_NORMAL);
    for (int i = 0; i < 2 + space->element.line.count; i++) {
        const double t = i < 2 ? i : space->element.line.point[i - 2];
        axm_traces_at(&job->fit, t, (1 - t) * a[0] + t * b[0], job->traces + axm_at(i, width));
    }
    axm_project_traces(job, edge, job->fit.tangent);
    const int forward = job->fit.ends[0] < job->fit.ends[1];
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
    axm_lift_job job;
    job.store = store;
    job.lift = lift;
    job.potential = potential;
    job.traces = AXM_SCRATCH(arena, double, axm_at(AXM_TRACES * (2 + points), store->channels));
    AXM_TRY(axm_profile_fit_make(call, space, store->channels, store->angles, &job.fit));
    for (int e = 0; e < space->wall_edge_count; e++)
        if (axm_fit_profile(call, &space->wall_edges[e], &job.fit))
            axm_lift_edge(&job, &space->wall_edges[e]);
    for (int v = 0; v < space->mesh.vertex_count; v++) {
        const int *sides = space->sides_at + axm_at(v, 2);
        if (sides[0] >= 0 && (profile_of[sides[0]] >= 0 || profile_of[sides[1]] >= 0))
            axm_join_at_vertex(&job, v);
    }
    AXM_TRY(axm_check_samplers(arena, job.fit.sampler, 1));
    axm_release(arena, mark);
    return AXISCM_OK;
}
