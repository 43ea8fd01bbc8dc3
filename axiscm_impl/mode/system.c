/* Takes the modes through condensation, assembly and factorisation, a few at a time. */
#include "system.h"

/* A pivot below this share of its diagonal entry is rounding error. */
#define AXM_DEPENDENT 1e-14

/* Workers wait for each other after each group of modes. With several modes each they wait less,
 * and need more memory. */
static int axm_group_size(int workers, int modes) {
    return workers > 1 ? workers * axm_imax(axm_imin(modes / (2 * workers), 4), 1) : 1;
}

axiscm_status axm_system_make(axiscm_arena *arena, axm_runner *runner, const axm_space *space,
                              const axm_system_options *options, axm_system *system) {
    memset(system, 0, sizeof *system);
    system->space = space;
    system->options = *options;
    AXM_TRY(axm_skeleton_make(arena, space, &system->skeleton));
    AXM_TRY(axm_find_pattern(arena, &system->skeleton));
    AXM_TRY(axm_tell(arena, runner, "ordering", 0));
    AXM_TRY(axm_sparse_analyse(arena, &system->skeleton.pattern, options->iterative,
                               &system->analysis));
    AXM_TRY(axm_stiffness_make(arena, runner, space, &system->stiffness));

    const int modes = options->last_mode - options->first_mode;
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

static void axm_furnish_bench(axiscm_arena *arena, const axm_system *system, axm_bench *bench) {
    const axm_space *space = system->space;
    const int n = space->element.basis.count, singular = space->most_singular;
    const int count = system->skeleton.count, fresh = !system->is_factored;
    const size_t factor_work = fresh ? system->sizes.factor_work : 0;
    const size_t solve_work = system->sizes.solve_work;
    bench->system = system;
    bench->values =
        AXM_SCRATCH_RAW(arena, double, fresh ? system->skeleton.pattern.start[count] : 0);
    bench->sparse_work =
        AXM_SCRATCH_RAW(arena, double, factor_work > solve_work ? factor_work : solve_work);
    bench->x = AXM_SCRATCH_RAW(arena, double, axm_at(count, 2));
    bench->square = AXM_SCRATCH_RAW(arena, double, axm_at(n, n));
    bench->coupling = AXM_SCRATCH_RAW(arena, double, axm_at(3 * singular, n));
    bench->local = AXM_SCRATCH_RAW(arena, double, axm_packed(n + singular, 6 * n));
    bench->swept = AXM_SCRATCH_RAW(arena, double, axm_at(axm_imax(singular, 6), n));
    bench->members = AXM_SCRATCH_RAW(arena, axm_member, axm_most_members(space));
}

/* The modes first to first + count - 1, and the orders m that they are the first to need. */
typedef struct axm_mode_group {
    const axm_system *system;
    axm_bench *benches;
    axiscm_status *statuses;
    axm_mode_task task;
    void *context;
    int first, count, first_order, workers;
} axm_mode_group;

static void axm_condense_share(void *context, int worker) {
    const axm_mode_group *group = (const axm_mode_group *)context;
    const axm_system *system = group->system;
    const int cells = system->space->mesh.triangle_count;
    const int share = (cells + group->workers - 1) / group->workers;
    for (int t = worker * share; t < axm_imin(cells, (worker + 1) * share); t++)
        for (int m = group->first_order; m <= group->first + group->count; m++)
            axm_condense(&system->stiffness, t, m, group->benches[worker].square,
                         axm_condensed_cell(system, m, t));
}

void axm_ensure_factor(axm_bench *bench, int k) {
    if (!bench->needs_factor)
        return;
    axm_assemble(bench, k);
    axm_sparse_factor(bench->system->analysis, bench->values, AXM_DEPENDENT,
                      axm_mode_factor(bench->system, k), bench->sparse_work);
    bench->needs_factor = 0;
}

static void axm_work_on_modes(void *context, int worker) {
    const axm_mode_group *group = (const axm_mode_group *)context;
    const axm_system *system = group->system;
    axm_bench *bench = &group->benches[worker];
    for (int i = worker; i < group->count; i += group->workers) {
        bench->needs_factor = !system->is_factored;
        if (system->options.keep)
            axm_ensure_factor(bench, group->first + i);
        group->statuses[i] = group->task(group->context, bench, group->first + i);
    }
}

static axiscm_status axm_run_group(axiscm_arena *arena, const axm_runner *runner,
                                   axm_mode_group *group) {
    if (!group->system->is_factored && axm_condensed_size(&group->system->space->element.basis) > 0)
        axm_fork(runner, group->workers, axm_condense_share, group);
    axm_fork(runner, group->workers, axm_work_on_modes, group);
    for (int i = 0; i < group->count; i++)
        if (group->statuses[i] != AXISCM_OK)
            return AXM_FAIL(arena, AXISCM_NO_CONVERGENCE,
                            "conjugate gradients did not converge in mode %d: allow more "
                            "iterations, or use the direct solver",
                            group->first + i);
    group->first_order = group->first + group->count + 1;
    return AXISCM_OK;
}

axiscm_status axm_for_each_mode(axiscm_arena *arena, axm_runner *runner, axm_system *system,
                                axm_mode_task task, void *context) {
    const axm_mark mark = axm_here(arena);
    const int first = system->options.first_mode, last = system->options.last_mode;
    const int workers = axm_imin(runner->workers, system->factor_places);
    const int size = axm_group_size(workers, last - first);
    axm_mode_group group = {system, NULL, NULL, task, context, first, 0, axm_imax(first - 1, 0),
                            workers};
    group.benches = AXM_SCRATCH(arena, axm_bench, workers);
    group.statuses = AXM_SCRATCH(arena, axiscm_status, size);
    for (int w = 0; group.benches && w < workers; w++)
        axm_furnish_bench(arena, system, &group.benches[w]);
    if (!group.benches || !group.statuses || arena->internal.status != AXISCM_OK)
        return AXISCM_NO_MEMORY;

    for (; group.first < last; group.first += size) {
        AXM_TRY(axm_tell(arena, runner, "solving", (double)(group.first - first) / (last - first)));
        group.count = axm_imin(size, last - group.first);
        AXM_TRY(axm_run_group(arena, runner, &group));
    }
    system->is_factored = 1;
    axm_release(arena, mark);
    return AXISCM_OK;
}
