/* Takes the parts through condensation, assembly, factorisation and solution.
 *
 * The skeleton's unknowns are its rows, so all parts have one pattern. A row that a part holds, or
 * a term that it lacks, gets a row of the identity. */
#include "parts.h"

static int axm_part_clique(const void *context, int triangle, axm_member *members) {
    const axm_clique clique = axm_clique_of((const axm_parts *)context, triangle);
    for (int i = 0; i < clique.outer; i++) {
        const axm_member member = {i, axm_row_of(&clique, i), 1};
        members[i] = member;
    }
    return clique.outer;
}

axiscm_status axm_parts_open(axm_call *call, int keep, axm_parts *parts) {
    axiscm_arena *arena = call->arena;
    const axm_space *space = &parts->space;
    const int cells = axm_part_clique_count(parts);
    parts->iterative = call->problem->solver == AXISCM_CG;
    parts->max_iterations = call->problem->max_iterations;
    parts->first = axm_share_start(call, parts->count, call->problem->ranks.rank);
    parts->last = axm_share_start(call, parts->count, call->problem->ranks.rank + 1);
    parts->places = parts->last - parts->first;
    if (parts->places == 0)
        return AXISCM_OK;
    parts->places = keep ? parts->places : axm_imin(parts->places, call->runner.workers);

    const axm_cliques cliques = {cells, space->interior_row, axm_largest_clique(parts),
                                 axm_part_clique, parts};
    AXM_TRY(axm_find_pattern(arena, &cliques, &parts->pattern));
    AXM_TRY(axm_tell(arena, &call->runner, "ordering", 0));
    AXM_TRY(axm_sparse_analyse(arena, &parts->pattern.matrix, parts->iterative, &parts->analysis));
    parts->sizes = axm_sparse_measure(parts->analysis);
    size_t *first = parts->first_condensed = AXM_KEEP(arena, size_t, cells + 1);
    if (!first)
        return AXISCM_NO_MEMORY;
    for (int t = 0; t < cells; t++) {
        const axm_clique clique = axm_clique_of(parts, t);
        first[t + 1] = axm_plus(first[t], axm_packed(clique.outer, 0) +
                                              axm_at(clique.size - clique.outer, clique.size));
    }
    parts->condensed = AXM_KEEP_RAW(arena, double, axm_times((size_t)parts->places, first[cells]));
    parts->factors =
        AXM_KEEP_RAW(arena, double, axm_times((size_t)parts->places, parts->sizes.factor));
    return arena->internal.status;
}

/* One worker's scratch. */
typedef struct axm_part_room {
    unsigned char *is_free;
    double *values, *sparse_work, *x, *levels, *local;
    axm_member *members;
} axm_part_room;

typedef struct axm_parts_job {
    const axm_parts *parts;
    axm_forms matrices;
    axm_part_room *rooms;
    axm_terminals *terminals;
    double *residual;
    int workers;
    void (*visit)(const axm_parts *parts, int first, int last, double *local, double *residual);
} axm_parts_job;

static void axm_condense_parts(void *context, int worker, int triangle, int first, int count) {
    const axm_parts_job *job = (const axm_parts_job *)context;
    const axm_parts *parts = job->parts;
    for (int index = first; index < first + count; index++) {
        double *condensed = axm_condensed_part(parts, index) + parts->first_condensed[triangle];
        if (triangle < parts->space.mesh.triangle_count)
            axm_condense_part(&job->matrices, worker, triangle, parts->list[index], condensed);
        else
            axm_horizon_matrix(parts, parts->list[index], condensed);
    }
}

static void axm_mark_free_rows(const axm_parts *parts, int part, unsigned char *is_free) {
    const axm_space *space = &parts->space;
    const int *of_row = axm_holding_of(&parts->walls, part)->of_row;
    for (int row = 0; row < space->interior_row; row++)
        is_free[row] = (unsigned char)(row < space->singular_row
                                           ? of_row[row] == AXM_FREE_ROW
                                           : axm_part_has_term(part, axm_term_of(space, row)));
}

static void axm_assemble_part(const axm_parts *parts, const double *condensed,
                              const axm_part_room *room) {
    const axiscm_matrix *matrix = &parts->pattern.matrix;
    const int *slot = parts->pattern.slots;
    axm_member *members = room->members;
    axm_zero(room->values, (size_t)matrix->start[matrix->size]);
    for (int t = 0; t < axm_part_clique_count(parts); t++) {
        const double *entry = condensed + parts->first_condensed[t];
        const int count = axm_part_clique(parts, t, members);
        for (int i = 0; i < count; i++) {
            const double weight = members[i].weight = room->is_free[members[i].unknown];
            for (int j = 0; j <= i; j++)
                room->values[*slot++] += weight * members[j].weight * *entry++;
        }
    }
    for (int row = 0; row < matrix->size; row++)
        if (!room->is_free[row])
            room->values[matrix->start[row]] = 1;
}

static axiscm_status axm_work_on_part(void *context, int worker, int index) {
    const axm_parts_job *job = (const axm_parts_job *)context;
    const axm_parts *parts = job->parts;
    const axm_part_room *room = &job->rooms[worker];
    const int number = parts->list[index];
    double *factor = parts->factors + axm_place_of(parts, index) * parts->sizes.factor;
    const axm_part part = {parts,
                           number,
                           axm_holding_of(&parts->walls, number),
                           room->is_free,
                           axm_condensed_part(parts, index),
                           factor,
                           room->sparse_work,
                           room->x,
                           room->levels};
    axm_mark_free_rows(parts, number, room->is_free);
    if (!parts->is_factored) {
        axm_assemble_part(parts, part.condensed, room);
        axm_sparse_factor(parts->analysis, room->values, AXM_DEPENDENT, factor, room->sparse_work);
        AXM_TRY(axm_find_terminal_matrix(&part));
        axm_eliminate_interiors(parts, index, index + 1, room->local, job->residual);
    }
    AXM_TRY(axm_solve_part(&part,
                           part.holding->terminal_count > 0 ? &job->terminals[number == 0] : NULL,
                           job->residual));
    if (!parts->is_factored)
        axm_recover_interiors(parts, index, index + 1, room->local, job->residual);
    return AXISCM_OK;
}

/* Once all parts are in place, a worker takes each cell's rows once for its whole share of them. */
static void axm_visit_interiors(void *context, int worker) {
    const axm_parts_job *job = (const axm_parts_job *)context;
    const axm_parts *parts = job->parts;
    job->visit(parts, parts->first + parts->places * worker / job->workers,
               parts->first + parts->places * (worker + 1) / job->workers, job->rooms[worker].local,
               job->residual);
}

static void axm_part_room_make(axiscm_arena *arena, const axm_parts *parts, axm_part_room *room) {
    const int rows = parts->space.interior_row;
    const size_t factor_work = parts->is_factored ? 0 : parts->sizes.factor_work,
                 solve_work = parts->sizes.solve_work;
    room->is_free = AXM_SCRATCH_RAW(arena, unsigned char, rows);
    room->values =
        AXM_SCRATCH_RAW(arena, double, parts->is_factored ? 0 : parts->pattern.matrix.start[rows]);
    room->sparse_work =
        AXM_SCRATCH_RAW(arena, double, factor_work > solve_work ? factor_work : solve_work);
    const int terminals =
        axm_imax(parts->walls.mean.terminal_count, parts->walls.stream.terminal_count);
    const int width = axm_imax(axm_imin(terminals, AXM_MOST_COLUMNS), 2);
    room->x = AXM_SCRATCH_RAW(arena, double, axm_at(rows, width));
    room->levels = AXM_SCRATCH_RAW(arena, double, axm_at(terminals, 2 * width));
    room->local = AXM_SCRATCH_RAW(arena, double, 4 * axm_largest_clique(parts));
    room->members = AXM_SCRATCH_RAW(arena, axm_member, axm_largest_clique(parts));
}

axiscm_status axm_correct_parts(axm_call *call, axm_parts *parts, axm_terminals terminals[2],
                                double *residual) {
    axiscm_arena *arena = call->arena;
    const axm_mark mark = axm_here(arena);
    const int workers = call->runner.workers, at_once = axm_imin(workers, parts->places);
    if (parts->places == 0)
        return AXISCM_OK;
    axm_parts_job job;
    job.parts = parts;
    job.terminals = terminals;
    job.residual = residual;
    job.workers = at_once;
    job.rooms = AXM_SCRATCH(arena, axm_part_room, at_once);
    for (int w = 0; job.rooms && w < at_once; w++)
        axm_part_room_make(arena, parts, &job.rooms[w]);
    AXM_TRY(arena->internal.status);
    if (!parts->is_factored)
        AXM_TRY(axm_forms_make(call, parts, &job.matrices));

    const axm_mode_loop loop = {parts->first,
                                parts->last,
                                workers,
                                at_once,
                                parts->is_factored ? 0 : axm_part_clique_count(parts),
                                axm_condense_parts,
                                axm_work_on_part,
                                &job,
                                parts->list};
    job.visit = axm_eliminate_interiors;
    if (parts->is_factored)
        axm_fork(&call->runner, at_once, axm_visit_interiors, &job);
    AXM_TRY(axm_run_modes(arena, &call->runner, &loop));
    job.visit = axm_recover_interiors;
    if (parts->is_factored)
        axm_fork(&call->runner, at_once, axm_visit_interiors, &job);
    parts->is_factored = parts->places == parts->last - parts->first;
    axm_release(arena, mark);
    return AXISCM_OK;
}
