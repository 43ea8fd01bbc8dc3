/* Takes the modes through condensation, assembly and factorisation, a few at a time. */
#include "system.h"

axiscm_status axm_system_make(axiscm_arena *arena, axm_runner *runner, const axm_space *space,
                              const axm_system_options *options, axm_system *system) {
    memset(system, 0, sizeof *system);
    system->space = space;
    system->options = *options;
    AXM_TRY(axm_skeleton_make(arena, space, &system->skeleton));
    AXM_TRY(axm_tell(arena, runner, "ordering", 0));
    AXM_TRY(axm_sparse_analyse(arena, &system->skeleton.pattern.matrix, options->iterative,
                               &system->analysis));
    AXM_TRY(axm_stiffness_make(arena, runner, space, &system->stiffness));

    const int modes = options->last_mode - options->first_mode;
    const size_t entries = (size_t)system->skeleton.pattern.matrix.start[system->skeleton.count];
    if (modes > 1 && axm_can_spare(arena, entries, sizeof(int)))
        AXM_TRY(axm_sparse_expect_many(arena, system->analysis));
    const size_t cells = (size_t)space->mesh.triangle_count;
    system->sizes = axm_sparse_measure(system->analysis);
    system->factor_places = axm_imax(options->keep ? modes : axm_imin(modes, runner->workers), 1);
    const int at_once = options->keep ? modes : axm_group_size(system->factor_places, modes);
    system->condensed_places = axm_imin(at_once + 2, options->last_mode + 1);
    system->factors =
        AXM_KEEP_RAW(arena, double, axm_times((size_t)system->factor_places, system->sizes.factor));
    system->condensed = AXM_KEEP_RAW(arena, double,
                                     axm_times(axm_times((size_t)system->condensed_places, cells),
                                               axm_condensed_size(&space->element.basis)));
    return system->factors && system->condensed ? AXISCM_OK : AXISCM_NO_MEMORY;
}

static void axm_workspace_make(axiscm_arena *arena, const axm_system *system,
                               axm_workspace *workspace) {
    const axm_space *space = system->space;
    const int n = space->element.basis.count, singular = space->most_singular;
    const int count = system->skeleton.count, fresh = !system->is_factored;
    const size_t factor_work = fresh ? system->sizes.factor_work : 0;
    const size_t solve_work = system->sizes.solve_work;
    workspace->system = system;
    workspace->values =
        AXM_SCRATCH_RAW(arena, double, fresh ? system->skeleton.pattern.matrix.start[count] : 0);
    workspace->sparse_work =
        AXM_SCRATCH_RAW(arena, double, factor_work > solve_work ? factor_work : solve_work);
    workspace->x = AXM_SCRATCH_RAW(arena, double, axm_at(count, 2));
    workspace->square = AXM_SCRATCH_RAW(arena, double, axm_at(n, n));
    workspace->coupling = AXM_SCRATCH_RAW(arena, double, axm_at(3 * singular, n));
    workspace->local = AXM_SCRATCH_RAW(arena, double, axm_packed(n + singular, 6 * n));
    workspace->swept = AXM_SCRATCH_RAW(arena, double, axm_at(axm_imax(singular, 6), n));
    workspace->members = AXM_SCRATCH_RAW(arena, axm_member, axm_most_members(space));
}

void axm_ensure_factor(axm_workspace *workspace, int k) {
    if (!workspace->needs_factor)
        return;
    axm_assemble(workspace, k);
    axm_sparse_factor(workspace->system->analysis, workspace->values, AXM_DEPENDENT,
                      axm_mode_factor(workspace->system, k), workspace->sparse_work);
    workspace->needs_factor = 0;
}

typedef struct axm_mode_job {
    const axm_system *system;
    axm_workspace *workspaces;
    axm_mode_task task;
    void *context;
} axm_mode_job;

/* Mode k needs m = k - 1, k and k + 1, and the group before has left all but the new ones. */
static void axm_condense_group(void *context, int worker, int triangle, int first, int count) {
    const axm_mode_job *job = (const axm_mode_job *)context;
    const axm_system *system = job->system;
    const int lowest = first == system->options.first_mode ? axm_imax(first - 1, 0) : first + 1;
    for (int m = lowest; m <= first + count; m++)
        axm_condense_cell(&system->stiffness, triangle, m, job->workspaces[worker].square,
                          axm_condensed_cell(system, m, triangle));
}

static axiscm_status axm_work_on_mode(void *context, int worker, int k) {
    const axm_mode_job *job = (const axm_mode_job *)context;
    axm_workspace *workspace = &job->workspaces[worker];
    workspace->needs_factor = !job->system->is_factored;
    if (job->system->options.keep)
        axm_ensure_factor(workspace, k);
    return job->task(job->context, workspace, k);
}

axiscm_status axm_for_each_mode(axiscm_arena *arena, axm_runner *runner, axm_system *system,
                                axm_mode_task task, void *context) {
    const axm_mark mark = axm_here(arena);
    const axm_space *space = system->space;
    const int first = system->options.first_mode, last = system->options.last_mode;
    const int workers = axm_imin(runner->workers, system->factor_places);
    const int condenses = !system->is_factored && axm_condensed_size(&space->element.basis) > 0;
    AXM_ASSERT(system->options.keep || !system->is_factored);
    axm_mode_job job = {system, AXM_SCRATCH(arena, axm_workspace, workers), task, context};
    for (int w = 0; job.workspaces && w < workers; w++)
        axm_workspace_make(arena, system, &job.workspaces[w]);
    AXM_TRY(arena->internal.status);

    const axm_mode_loop loop = {first,
                                last,
                                workers,
                                axm_group_size(workers, last - first),
                                condenses ? space->mesh.triangle_count : 0,
                                axm_condense_group,
                                axm_work_on_mode,
                                &job,
                                NULL};
    AXM_TRY(axm_run_modes(arena, runner, &loop));
    system->is_factored = 1;
    axm_release(arena, mark);
    return AXISCM_OK;
}
