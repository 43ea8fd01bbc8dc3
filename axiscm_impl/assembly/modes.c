/* Takes the modes through condensation and solution, a few at a time. */
#include "assembly.h"

/* Workers wait for each other after each group of modes. With several modes each they wait less,
 * and need more memory. */
int axm_group_size(int workers, int modes) {
    return workers > 1 ? workers * axm_imax(axm_imin(modes / (2 * workers), 4), 1) : 1;
}

typedef struct axm_mode_group {
    const axm_mode_loop *loop;
    axiscm_status *statuses;
    int first, count;
} axm_mode_group;

static void axm_condense_share(void *context, int worker) {
    const axm_mode_group *group = (const axm_mode_group *)context;
    const axm_mode_loop *loop = group->loop;
    const int share = (loop->cell_count + loop->workers - 1) / loop->workers;
    for (int t = worker * share; t < axm_imin(loop->cell_count, (worker + 1) * share); t++)
        loop->condense(loop->context, worker, t, group->first, group->count);
}

static void axm_solve_share(void *context, int worker) {
    const axm_mode_group *group = (const axm_mode_group *)context;
    const axm_mode_loop *loop = group->loop;
    for (int i = worker; i < group->count; i += loop->workers)
        group->statuses[i] = loop->solve(loop->context, worker, group->first + i);
}

axiscm_status axm_run_modes(axiscm_arena *arena, axm_runner *runner, const axm_mode_loop *loop) {
    const axm_mark mark = axm_here(arena);
    axm_mode_group group = {loop, AXM_SCRATCH(arena, axiscm_status, loop->group_size), loop->first,
                            0};
    if (!group.statuses)
        return AXISCM_NO_MEMORY;
    for (; group.first < loop->last; group.first += loop->group_size) {
        const double done = (double)(group.first - loop->first) / (loop->last - loop->first);
        AXM_TRY(axm_tell(arena, runner, "solving", done));
        group.count = axm_imin(loop->group_size, loop->last - group.first);
        if (loop->cell_count > 0)
            axm_fork(runner, loop->workers, axm_condense_share, &group);
        axm_fork(runner, axm_imin(loop->workers, group.count), axm_solve_share, &group);
        for (int i = 0; i < group.count; i++)
            if (group.statuses[i] != AXISCM_OK)
                return AXM_FAIL(arena, AXISCM_NO_CONVERGENCE,
                                "conjugate gradients did not converge in mode %d: allow more "
                                "iterations, or use the direct solver",
                                loop->modes ? axm_imax(loop->modes[group.first + i], 0)
                                            : group.first + i);
    }
    axm_release(arena, mark);
    return AXISCM_OK;
}
