/* The singular functions at the quadrature points, once for all the integrals of a solve. */
#include "vector.h"

typedef struct axm_tabulation {
    axm_quadrature *quadratures;
    const axm_singular_table *table;
} axm_tabulation;

static void axm_fill_table_cell(void *context, int worker, int triangle, double *unused) {
    const axm_tabulation *job = (const axm_tabulation *)context;
    axm_quadrature *quadrature = &job->quadratures[worker];
    (void)unused;
    axm_cell_of(quadrature->space, triangle, &quadrature->cell);
    const size_t size = axm_at(quadrature->cell.singular_count, quadrature->cell.element->points);
    for (int rule = 0; size > 0 && rule < quadrature->cell.rule_count; rule++) {
        quadrature->singular =
            job->table->values + job->table->first[triangle] + (size_t)rule * size;
        axm_quadrature_place(quadrature, rule);
    }
}

/* Returns the table's size, and fills `first` unless it is NULL. */
static size_t axm_table_starts(const axm_space *space, size_t *first) {
    size_t size = 0;
    for (int t = 0; t < space->mesh.triangle_count; t++) {
        const int rules = space->first_rule[t + 1] - space->first_rule[t];
        if (first)
            first[t] = size;
        size = axm_plus(size, axm_at(rules * space->element.points, axm_singular_count(space, t)));
    }
    return size;
}

axiscm_status axm_tabulate(axm_call *call, axm_stack stack, axm_space *space) {
    axiscm_arena *arena = call->arena;
    const int cells = space->mesh.triangle_count;
    const size_t size = axm_table_starts(space, NULL);
    if (size == 0 || size > AXM_LARGEST_TABLE ||
        !axm_can_spare(arena, size, sizeof(axm_singular_value)))
        return AXISCM_OK;
    axm_singular_table *table = (axm_singular_table *)axm_allocate(arena, stack, 1, sizeof *table);
    if (!table)
        return AXISCM_NO_MEMORY;
    table->first = (size_t *)axm_allocate_raw(arena, stack, (size_t)cells, sizeof(size_t));
    table->values =
        (axm_singular_value *)axm_allocate_raw(arena, stack, size, sizeof *table->values);
    const axm_mark mark = axm_here(arena);
    axm_tabulation job = {axm_quadratures_make(arena, space, call->runner.workers, 1), table};
    if (!table->first || !table->values || !job.quadratures)
        return AXISCM_NO_MEMORY;
    axm_table_starts(space, table->first);
    const axm_loop loop = {"assembling", cells, 0, axm_fill_table_cell, NULL, &job};
    AXM_TRY(axm_run(arena, &call->runner, &loop));
    space->table = table;
    axm_release(arena, mark);
    return AXISCM_OK;
}
