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
    double *work; /* for each worker, the channels on both sides of an edge */
} axm_jump_job;

/* The channels at the fraction t of the way between two of a cell's vertices. */
static void axm_channels_on_edge(const axm_store *store, const axm_cell *cell, int from, int to,
                                 double t, double *u) {
    double lambda[3];
    for (int i = 0; i < 3; i++)
        lambda[i] = (cell->vertex[i] == from ? 1 - t : 0) + (cell->vertex[i] == to ? t : 0);
    axm_store_channels(store, cell, lambda, 0, store->channels, u);
}

/* What a wall's condition forbids of a field: as much as it would jump against its mirror image. */
static void axm_wall_defect(const axm_geometry *geometry, int side, int channels, double *u) {
    double free_direction[2];
    axm_free_direction(geometry, side, free_direction);
    for (int c = 0; c < channels; c++, u += 3) {
        u[0] = 2 * (u[0] * free_direction[1] - u[2] * free_direction[0]);
        u[1] = u[2] = 0;
    }
}

static double axm_jump_across(const axm_jump_job *job, const axm_cell *cell, int slot, double *u) {
    const axm_store *store = job->store;
    const axm_mesh *mesh = &store->space.mesh;
    const axm_geometry *geometry = &store->space.domain->geometry;
    const int across = mesh->neighbour[slot], side = -1 - across, width = 3 * store->channels;
    const int from = mesh->vertex[slot - slot % 3 + (slot + 1) % 3],
              to = mesh->vertex[slot - slot % 3 + (slot + 2) % 3];
    if (across < 0 && (geometry->wall[side] == AXISCM_AXIS || job->profile_of_side[side] >= 0))
        return 0;
    axm_cell other;
    axm_cell_of(&store->space, across < 0 ? slot / 3 : across, &other);
    double largest = 0;
    for (int i = 0; i < 3; i++) {
        const int is_corner =
            cell->singular_count > 0 && i != 1 && (i == 0 ? from : to) == cell->vertex[0];
        /* A cell with terms answers for its corner. Its outer jumps are those of the next ring. */
        if (cell->singular_count > 0 && !is_corner)
            continue;
        const double t = is_corner ? fabs(i / 2.0 - AXM_NEXT_TO_CORNER) : i / 2.0;
        axm_channels_on_edge(store, cell, from, to, t, u);
        double *jump = u + width;
        if (across < 0) {
            axm_copy(jump, u, (size_t)width);
            axm_wall_defect(geometry, side, store->channels, jump);
        } else {
            axm_channels_on_edge(store, &other, from, to, t, jump);
            for (int j = 0; j < width; j++)
                jump[j] -= u[j];
        }
        /* Next to a corner, the error of its terms is like the jump over the cell's least field. */
        const double bound = axm_ring_bound(jump, store->channels);
        double scale = axm_max(job->rms, job->figures[cell->triangle].scale);
        if (bound > largest * scale && !is_corner && axm_ring_bound(u, store->channels) > scale)
            scale = axm_max(scale, axm_ring_scale(u, store->channels));
        largest = axm_max(largest, bound / scale);
    }
    return largest;
}

static void axm_judge_cell(void *context, int worker, int triangle, double *unused) {
    const axm_jump_job *job = (const axm_jump_job *)context;
    const axm_space *space = &job->store->space;
    const axm_cell_figures *figures = &job->figures[triangle];
    (void)unused;
    if (job->errors->local[triangle] < 0)
        return;
    axm_cell cell;
    axm_cell_of(space, triangle, &cell);
    double jump = 0;
    for (int slot = 3 * triangle; slot < 3 * triangle + 3; slot++)
        jump = axm_max(jump,
                       axm_jump_across(job, &cell, slot,
                                       job->work + axm_at(worker, 6 * job->store->channels + 8)));
    const double flatness = sqrt(cell.jacobian) / axm_longest_edge(&space->mesh, triangle);
    const double typical = sqrt(figures->scale * sqrt(figures->norm2 / figures->volume));
    const int is_at_tip = cell.vertex[0] < space->mesh.feature_count &&
                          space->mesh.rz[axm_at(cell.vertex[0], 2)] == 0 && cell.singular_count > 0;
    const double ratio = is_at_tip ? AXM_TIP_ERROR_PER_RESIDUAL
                                   : AXM_ERROR_PER_RESIDUAL / space->element.basis.order;
    const double inner = ratio * flatness * figures->in_plane;
    job->errors->local[triangle] =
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
        AXM_SCRATCH_RAW(arena, double, axm_at(call->runner.workers, 6 * store->channels + 8));
    if (!figures || !work)
        return AXISCM_NO_MEMORY;
    AXM_TRY(axm_measure_residual(call, data, cloud, errors, figures));
    const double rms = axm_max(sqrt(errors->norm2 / method->domain->geometry.volume), DBL_MIN);
    axm_jump_job job = {store, call->wiring.profile_of_side, figures, errors, rms, work};
    const axm_loop loop = {"measuring", cells, 0, axm_judge_cell, NULL, &job};
    AXM_TRY(axm_run(arena, &call->runner, &loop));
    axm_release(arena, mark);
    return AXISCM_OK;
}
