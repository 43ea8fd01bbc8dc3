/* The one loop over cells and their quadrature rules. */
#include "block.h"
#include "quadrature.h"

static int axm_has_potentials(const axm_space *space) {
    return space->complement.kind == AXM_POTENTIALS || space->complement.kind == AXM_REMAINDERS;
}

axm_quadrature *axm_quadratures_make(axiscm_arena *arena, const axm_space *space, int workers,
                                     int capacity) {
    const int points = space->element.points, n = space->element.basis.count;
    const int jet_rows = axm_imax(9 * points, axm_imax(12 * n, space->most_singular) + 4 * points);
    const int widest = axm_imax(4 * capacity, axm_has_potentials(space) * space->most_singular);
    axm_quadrature *quadratures = AXM_SCRATCH(arena, axm_quadrature, workers);
    for (int w = 0; quadratures && w < workers; w++) {
        axm_quadrature *quadrature = &quadratures[w];
        quadrature->space = space;
        quadrature->worker = w;
        quadrature->channels = capacity;
        quadrature->rz = AXM_SCRATCH_RAW(arena, double, 2 * points);
        quadrature->weight = AXM_SCRATCH_RAW(arena, double, points);
        quadrature->metrics = AXM_SCRATCH_RAW(arena, axm_metric, space->mesh.chart ? points : 1);
        if (space->domain->materials.has_magnets)
            quadrature->remanence = AXM_SCRATCH_RAW(arena, double, axm_at(4 * points, capacity));
        if (axm_has_potentials(space))
            quadrature->potentials = quadrature->own_potentials =
                AXM_SCRATCH_RAW(arena, double, axm_at(3 * points, space->most_singular));
        else
            quadrature->singular =
                AXM_SCRATCH_RAW(arena, axm_singular_value, axm_at(points, space->most_singular));
        quadrature->mode = AXM_SCRATCH_RAW(arena, int, capacity);
        quadrature->data = AXM_SCRATCH(arena, double, axm_at(4 * points, capacity));
        quadrature->local =
            AXM_SCRATCH(arena, double, axm_at(3 * (n + space->most_singular), capacity));
        quadrature->jets =
            AXM_SCRATCH(arena, double, axm_at(jet_rows, capacity + axm_has_potentials(space)));
        quadrature->work = AXM_SCRATCH_RAW(arena, double, axm_sum_room(&space->element, widest));
        if (arena->internal.status != AXISCM_OK)
            return NULL;
        for (int c = 0; c < capacity; c++)
            quadrature->mode[c] = axm_mode_of(c);
    }
    return quadratures;
}

static void axm_tabulate_singular(axm_quadrature *quadrature) {
    const axm_cell *cell = &quadrature->cell;
    const int points = quadrature->cell.element->points;
    for (int q = 0; q < points; q += AXM_BLOCK) {
        axm_block block = {cell, 0, {{0}}};
        for (int p = q; p < axm_imin(q + AXM_BLOCK, points); p++)
            axm_block_add(&block, quadrature->rule->lambda + axm_at(p, 3));
        axm_walk walk;
        axm_walk_start(&block, &walk);
        walk.has_fields = 0;
        while (axm_walk_next(&walk))
            axm_singular_values(walk.corner, walk.cutoff, &walk.at, quadrature->rz + axm_at(q, 2),
                                cell->singular_count,
                                quadrature->singular + axm_at(q, cell->singular_count) +
                                    walk.first);
    }
}

/* An edge's lowest term has the energy t^(2 alpha - 1) dt along each ray. With alpha near 0, much
 * of that lies within the innermost points of any rule. All else is negligible there, so those
 * points take on what is missing, or give up what is too much. */
static void axm_weigh_innermost(axm_quadrature *quadrature, double alpha) {
    const axm_element *element = quadrature->cell.element;
    const int across = element->across;
    double found = 0, innermost = 0;
    for (int first = 0; first < across; first++) {
        const double *lambda = quadrature->rule->lambda + axm_at(first, 3);
        const double density = pow(lambda[1] + lambda[2], 2 * alpha - 2);
        for (int q = first; q < element->points; q += across)
            found += quadrature->rule->weight[q] * density;
        innermost = first == 0 ? found : innermost;
    }
    const double missing =
        pow(axm_band_radius(element->band_count - 1), 2 * alpha) / (2 * alpha) - found;
    for (int q = 0; q < element->points && missing > -innermost / 2; q += across)
        quadrature->weight[q] *= 1 + missing / innermost;
}

void axm_quadrature_place(axm_quadrature *quadrature, int rule) {
    const axm_cell *cell = &quadrature->cell;
    const axm_singular_table *table = quadrature->space->table;
    quadrature->rule = &cell->rules[rule];
    quadrature->place = quadrature->space->first_rule[cell->triangle] + rule;
    const double zero[2] = {0, 0};
    if (!cell->bend)
        axm_cell_metric(cell, quadrature->rule->lambda, quadrature->metrics);
    for (int q = 0; q < quadrature->cell.element->points; q++) {
        const double *lambda = quadrature->rule->lambda + axm_at(q, 3);
        axm_flat_offset(cell, lambda, zero, quadrature->rz + axm_at(q, 2));
        if (cell->bend)
            axm_cell_bend(cell, lambda, quadrature->rz + axm_at(q, 2), &quadrature->metrics[q]);
        quadrature->weight[q] =
            quadrature->rule->weight[q] * axm_metric_at(quadrature, q)->jacobian;
    }
    const axm_corner *corner =
        rule > 0 && rule == cell->rule_count - 1 ? &cell->corners[cell->vertex[0]] : NULL;
    if (corner && corner->terms && !corner->is_tip && corner->lowest < 0.5)
        axm_weigh_innermost(quadrature, corner->lowest);
    if (cell->singular_count > 0 && axm_has_potentials(quadrature->space))
        axm_tabulate_potentials(quadrature);
    else if (table)
        quadrature->singular =
            table->values + table->first[cell->triangle] +
            axm_at(rule * cell->singular_count, quadrature->cell.element->points);
    else if (cell->singular_count > 0)
        axm_tabulate_singular(quadrature);
}

axm_integrand axm_integrand_make(const char *stage, int channels,
                                 void (*add)(void *, axm_quadrature *, double *, double *),
                                 void *context) {
    axm_integrand integrand;
    memset(&integrand, 0, sizeof integrand);
    integrand.stage = stage;
    integrand.channels = channels;
    integrand.mode = AXM_EVERY_MODE;
    integrand.add = add;
    integrand.context = context;
    return integrand;
}

typedef struct axm_integration {
    const axm_integrand *integrand;
    axm_quadrature *quadratures;
} axm_integration;

/* A cell's result is its sums, then its load. */
static void axm_integrate_cell(void *context, int worker, int triangle, double *result) {
    const axm_integration *job = (const axm_integration *)context;
    const axm_integrand *integrand = job->integrand;
    axm_quadrature *quadrature = &job->quadratures[worker];
    axm_cell_of(quadrature->space, triangle, &quadrature->cell);
    if (integrand->input)
        axm_gather_rows(quadrature->space, triangle, integrand->input_width, integrand->input,
                        quadrature->local);
    if (integrand->shortcut &&
        integrand->shortcut(integrand->context, quadrature, result, result + integrand->sum_count))
        return;
    for (int rule = 0; rule < quadrature->cell.rule_count; rule++) {
        axm_quadrature_place(quadrature, rule);
        integrand->add(integrand->context, quadrature, result, result + integrand->sum_count);
    }
}

static void axm_gather_integral(void *context, int triangle, const double *result) {
    const axm_integration *job = (const axm_integration *)context;
    const axm_integrand *integrand = job->integrand;
    if (integrand->gather)
        integrand->gather(integrand->context, triangle, result);
    if (integrand->load)
        axm_scatter_rows(job->quadratures->space, triangle, integrand->load_width,
                         result + integrand->sum_count, integrand->load);
}

axiscm_status axm_integrate(axm_call *call, const axm_space *space,
                            const axm_integrand *integrand) {
    const axm_mark mark = axm_here(call->arena);
    const int workers = call->runner.workers;
    axm_integration job = {integrand,
                           axm_quadratures_make(call->arena, space, workers, integrand->channels)};
    if (!job.quadratures)
        return AXISCM_NO_MEMORY;
    for (int w = 0; w < workers && integrand->mode != AXM_EVERY_MODE; w++)
        for (int c = 0; c < integrand->channels; c++)
            job.quadratures[w].mode[c] = integrand->mode;
    const axm_loop loop = {integrand->stage,
                           space->mesh.triangle_count,
                           integrand->sum_count +
                               axm_at(axm_most_rows(space), integrand->load_width),
                           axm_integrate_cell,
                           axm_gather_integral,
                           &job};
    AXM_TRY(axm_run(call->arena, &call->runner, &loop));
    axm_release(call->arena, mark);
    return AXISCM_OK;
}
