/* Each triangle's error, from what its field gets wrong.
 *
 * The true field has the given div and curl, is continuous, and meets the walls' conditions. So the
 * error shows in the residual, and in the jumps across a triangle's edges. Either can miss it
 * alone: two neighbours can err alike, and a thin cell's residual says little of errors along it.
 */
#include "steps.h"

typedef struct axm_jump_job {
    const axm_store *store;
    const int *profile_of_side;
    const axm_cell_figures *figures;
    axm_errors *errors;
    double rms;
    double *work; /* for each worker, the channels of h and d on both sides of an edge */
} axm_jump_job;

static size_t axm_jump_room(const axm_store *store) {
    return axm_at(store->channels, 12) + 8;
}

/* A point of an edge, with the channels on this side and on the other. */
typedef struct axm_crossing {
    int channels;
    double rz[2], tangent[2];
    double m[2], *h[2], *d[2];
} axm_crossing;

/* A wall's mirror image has the opposite of what the wall forbids. */
static void axm_mirror_in_wall(axm_condition condition, axm_crossing *x) {
    const double *t = x->tangent, sense = condition == AXM_NORMAL ? -1 : 1;
    for (int c = 0; c < 2 * x->channels; c++) {
        const double *own = (c % 2 ? x->d[0] : x->h[0]) + axm_at(c / 2, 3);
        double *image = (c % 2 ? x->d[1] : x->h[1]) + axm_at(c / 2, 3);
        const double along = 2 * (own[0] * t[0] + own[2] * t[1]);
        image[0] = sense * (along * t[0] - own[0]);
        image[1] = own[1];
        image[2] = sense * (along * t[1] - own[2]);
    }
}

static void axm_look_beyond_horizon(const axm_store *store, axm_crossing *x) {
    const int is_electric = store->space.domain->geometry.kind == AXISCM_ELECTRIC;
    for (int c = 0; c < x->channels; c++) {
        double u[3];
        axm_far_channel(store, c, x->rz[0], x->rz[1], u);
        for (int i = 0; i < 3; i++) {
            x->h[1][3 * c + i] = is_electric ? u[i] : u[i] / x->m[1];
            x->d[1][3 * c + i] = is_electric ? u[i] * x->m[1] : u[i];
        }
    }
}

/* The tangential h and the normal d should be continuous. What they jump by is shared out between
 * the two sides like a sheet of current or of charge, and this side's share, doubled, is left in
 * h[1] as a field like u. Within one material it is just the jump of u. */
static void axm_share_jump(axiscm_kind kind, axm_crossing *x) {
    const double *t = x->tangent,
                 scale = 2 * (kind == AXISCM_ELECTRIC ? 1 : x->m[0]) / (x->m[0] + x->m[1]);
    for (int i = 0; i < 3 * x->channels; i += 3) {
        const double *h = x->h[0] + i, *d = x->d[0] + i, *other = x->d[1] + i;
        double *jump = x->h[1] + i;
        jump[0] = scale * x->m[1] * ((jump[0] - h[0]) * t[0] + (jump[2] - h[2]) * t[1]);
        jump[1] = scale * x->m[1] * (jump[1] - h[1]);
        jump[2] = scale * ((other[0] - d[0]) * t[1] - (other[2] - d[2]) * t[0]);
    }
}

/* Fills the crossing at the fraction t of an edge. `other` is the cell across it, or NULL. */
static void axm_cross_edge(const axm_store *store, const axm_cell *cell, const axm_cell *other,
                           int slot, double t, axm_crossing *x) {
    const axm_mesh *mesh = &store->space.mesh;
    const axm_geometry *geometry = &store->space.domain->geometry;
    const int from = mesh->vertex[slot - slot % 3 + (slot + 1) % 3],
              to = mesh->vertex[slot - slot % 3 + (slot + 2) % 3];
    const int side = -1 - mesh->neighbour[slot];
    double lambda[3];
    axm_true_step(mesh, slot / 3, axm_rz_at(mesh->rz, from), axm_rz_at(mesh->rz, to), t, x->rz,
                  x->tangent);
    if (!other && geometry->turn[side] == 0) /* a tiny edge knows its direction only roughly */
        axm_side_tangent(geometry, side, x->tangent);
    const double over = 1 / sqrt(x->tangent[0] * x->tangent[0] + x->tangent[1] * x->tangent[1]);
    for (int i = 0; i < 2; i++) {
        const axm_cell *holder = i && other ? other : cell;
        x->tangent[i] *= over;
        x->m[i] = holder->filling->constant;
        axm_lambda_between(holder, from, to, t, lambda);
        if (i == 0 || other)
            axm_store_h_and_d(store, holder, lambda, x->h[i], x->d[i]);
    }
    if (!other && geometry->wall[side] == AXISCM_HORIZON)
        axm_look_beyond_horizon(store, x);
    else if (!other)
        axm_mirror_in_wall(axm_side_condition(geometry, side), x);
    axm_share_jump(geometry->kind, x);
}

/* A magnet can make the field grow like a logarithm at a point of the axis, and there is no term
 * for that. The tolerance then holds from a small distance on. */
static int axm_is_at_magnet_tip(const axm_space *space, int triangle) {
    for (int slot = 3 * triangle; slot < 3 * triangle + 3; slot++) {
        const int v = space->mesh.vertex[slot];
        const axm_corner *tip =
            v < space->complement.corner_count ? &space->complement.corners[v] : NULL;
        if (tip && tip->is_tip && tip->is_magnet_corner &&
            axm_longest_edge(&space->mesh, triangle) < AXM_MAGNET_TIP_REACH * tip->size)
            return 1;
    }
    return 0;
}

static double axm_jump_across(const axm_jump_job *job, const axm_cell *cell, int slot,
                              double *work) {
    const axm_store *store = job->store;
    const axm_mesh *mesh = &store->space.mesh;
    const axm_geometry *geometry = &store->space.domain->geometry;
    const int across = mesh->neighbour[slot], side = -1 - across, channels = store->channels;
    if (across < 0 && (geometry->wall[side] == AXISCM_AXIS || job->profile_of_side[side] >= 0))
        return 0;
    axm_crossing x = {channels,
                      {0, 0},
                      {0, 0},
                      {1, 1},
                      {work, work + axm_at(3, channels)},
                      {work + axm_at(6, channels), work + axm_at(9, channels)}};
    const double *u = geometry->kind == AXISCM_ELECTRIC ? x.h[0] : x.d[0];
    if (across >= 0 && store->space.domain->materials.has_magnets &&
        axm_is_at_magnet_tip(&store->space, across))
        return 0;
    axm_cell other;
    if (across >= 0)
        axm_cell_of(&store->space, across, &other);
    double largest = 0;
    for (int i = 0; i < 3; i++) {
        const int is_corner =
            cell->singular_count > 0 && i != 1 &&
            mesh->vertex[slot - slot % 3 + (slot + 1 + i / 2) % 3] == cell->vertex[0];
        /* A cell with terms answers for its corner. Its outer jumps are those of the next ring. */
        if (cell->singular_count > 0 && !is_corner)
            continue;
        axm_cross_edge(store, cell, across >= 0 ? &other : NULL, slot,
                       is_corner ? fabs(i / 2.0 - AXM_NEXT_TO_CORNER) : i / 2.0, &x);
        /* Next to a corner, the error of its terms is like the jump over the cell's least field. */
        const double bound = axm_ring_bound(x.h[1], channels);
        double scale = axm_max(job->rms, job->figures[cell->triangle].scale);
        if (bound > largest * scale && !is_corner && axm_ring_bound(u, channels) > scale)
            scale = axm_max(scale, axm_ring_scale(u, channels));
        largest = axm_max(largest, bound / scale);
    }
    return largest;
}

/* What a corner's terms lack is an error at the corner, where it weighs little in the residual.
 * Only at a strong edge do the jumps show it. */
static double axm_residual_ratio(const axm_space *space, const axm_cell *cell) {
    const double plain = AXM_ERROR_PER_RESIDUAL / cell->element->basis.order;
    if (cell->singular_count == 0 || cell->vertex[0] >= space->complement.corner_count)
        return plain;
    const axm_corner *corner = &space->domain->complement.corners[cell->vertex[0]];
    if (corner->is_tip)
        return AXM_TIP_ERROR_PER_RESIDUAL;
    return axm_is_unbounded(corner) ? plain : axm_max(plain, AXM_MILD_ERROR_PER_RESIDUAL);
}

/* Where an error can be larger than the jumps and the residual show. At a corner of the walls few
 * cells lie side by side to differ, and in a cusp none. And the energy hardly weighs the field on
 * the axis. */
static double axm_doubt_of_cell(const axm_jump_job *job, const axm_cell *cell) {
    const axm_space *space = &job->store->space;
    const axm_corner *corners = space->domain->complement.corners;
    double doubt = cell->vertex[0] < space->complement.corner_count
                       ? axm_intensity_doubt(job->profile_of_side, &corners[cell->vertex[0]])
                       : 1;
    const double lowest = cell->rule_count > 1 ? cell->corners[cell->vertex[0]].lowest : 0;
    if (lowest > AXM_NEARLY_FLAT && lowest < AXM_SLOW_EXPONENT)
        doubt = axm_max(doubt, AXM_SLOW_DOUBT);
    for (int i = 0; i < 3; i++) {
        const int v = cell->vertex[i], is_corner = v < space->domain->geometry.vertex_count;
        if (is_corner || space->mesh.rz[axm_at(v, 2)] == 0)
            doubt =
                axm_max(doubt, is_corner && corners[v].angle == 0 ? AXM_CUSP_DOUBT : AXM_RIM_DOUBT);
    }
    return doubt;
}

static void axm_judge_cell(void *context, int worker, int triangle, double *unused) {
    const axm_jump_job *job = (const axm_jump_job *)context;
    const axm_space *space = &job->store->space;
    const axm_cell_figures *figures = &job->figures[triangle];
    (void)unused;
    if (space->domain->materials.has_magnets && axm_is_at_magnet_tip(space, triangle))
        job->errors->local[triangle] = -1;
    if (job->errors->local[triangle] < 0)
        return;
    axm_cell cell;
    axm_cell_of(space, triangle, &cell);
    double jump = 0;
    for (int slot = 3 * triangle; slot < 3 * triangle + 3; slot++)
        jump =
            axm_max(jump, axm_jump_across(job, &cell, slot,
                                          job->work + (size_t)worker * axm_jump_room(job->store)));
    const double middle[3] = {1.0 / 3, 1.0 / 3, 1.0 / 3};
    axm_metric metric;
    axm_cell_metric(&cell, middle, &metric);
    const double flatness = sqrt(metric.jacobian) / axm_longest_edge(&space->mesh, triangle);
    const double typical = sqrt(figures->scale * sqrt(figures->norm2 / figures->volume));
    const double inner = axm_residual_ratio(space, &cell) * flatness * figures->in_plane;
    job->errors->local[triangle] =
        axm_doubt_of_cell(job, &cell) *
        axm_max(AXM_ERROR_PER_JUMP * jump, inner / axm_max(typical, job->rms));
}

axiscm_status axm_scalar_measure(axm_call *call, const axm_method *method, const axm_data *data,
                                 const axm_cloud *cloud, axm_errors *errors) {
    axiscm_arena *arena = call->arena;
    const axm_mark mark = axm_here(arena);
    const axm_store *store = data->store;
    const int cells = store->space.mesh.triangle_count;
    axm_cell_figures *figures = AXM_SCRATCH_RAW(arena, axm_cell_figures, cells);
    double *work =
        AXM_SCRATCH_RAW(arena, double, (size_t)call->runner.workers *axm_jump_room(store));
    if (!figures || !work)
        return AXISCM_NO_MEMORY;
    AXM_TRY(axm_measure_residual(call, data, cloud, errors, figures));
    const double rms = axm_max(errors->rms, DBL_MIN);
    (void)method;
    axm_jump_job job = {store, call->wiring.profile_of_side, figures, errors, rms, work};
    const axm_loop loop = {"measuring", cells, 0, axm_judge_cell, NULL, &job};
    AXM_TRY(axm_run(arena, &call->runner, &loop));
    axm_release(arena, mark);
    return AXISCM_OK;
}
