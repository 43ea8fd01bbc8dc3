/* The singular potentials chi (psi - I psi) at a cell's quadrature points, where I psi is the
 * quadratic that has psi's values at the cell's vertices and the middles of its edges.
 *
 * Taking it away changes nothing that the elements could not add again. But a logarithmic term,
 * which is a quadratic along a wall, then vanishes there; and a term that is nearly a polynomial
 * keeps only the part that is not, so that the matrix stays well conditioned. */
#include "quadrature.h"

/* The coefficients of lambda_0, lambda_1, lambda_2, and of their products 01, 02 and 12. */
typedef struct axm_quadratic {
    double of[6];
} axm_quadratic;

static const double axm_nodes[6][3] = {{1, 0, 0},     {0, 1, 0},     {0, 0, 1},
                                       {0.5, 0.5, 0}, {0.5, 0, 0.5}, {0, 0.5, 0.5}};

/* A cell as a corner's terms see it, with the corner at the origin. */
typedef struct axm_term_cell {
    axm_cell cell;
    axm_bend bend;
} axm_term_cell;

/* Rounding puts a vertex off a slanted wall or interface, where a term would then not quite vanish,
 * or be continuous. Its coefficient would magnify that a millionfold. But an offset from the corner
 * has the digits to lie on the ray. What does so already stays, as a point of the axis must. */
static void axm_snap_to_ray(const axm_corner *corner, double d[2]) {
    const double given[2] = {d[0], d[1]};
    double least = 4 * DBL_EPSILON * (corner->rz[0] + fabs(corner->rz[1])), ray[2];
    for (int i = 0; i <= corner->wedge_count; i++) {
        if (!axm_straight_ray(corner, i, ray))
            continue;
        const double length = ray[0] * given[0] + ray[1] * given[1],
                     off = fabs(axm_cross(ray, given));
        for (int k = 0; k < 2 && length > 0 && off < least; k++)
            d[k] = off > 4 * DBL_EPSILON * length ? length * ray[k] : given[k];
        least = length > 0 ? axm_min(least, off) : least;
    }
}

static void axm_view_from_corner(const axm_cell *cell, const axm_corner *corner,
                                 axm_term_cell *view) {
    double d[3][2];
    view->cell = *cell;
    if (cell->bend) {
        view->bend = *cell->bend;
        view->cell.bend = &view->bend;
        for (int i = 0; i < 6; i++)
            view->bend.corner[i / 2][i % 2] -= corner->rz[i % 2];
    }
    for (int i = 0; i < 3; i++) {
        axm_flat_offset(cell, axm_nodes[i], corner->rz, d[i]);
        axm_snap_to_ray(corner, d[i]);
    }
    for (int k = 0; k < 2; k++) {
        view->cell.origin[k] = d[0][k];
        view->cell.edge[0][k] = d[1][k] - d[0][k];
        view->cell.edge[1][k] = d[2][k] - d[0][k];
    }
}

static void axm_interpolate_terms(const axm_term_cell *view, const axm_corner *corner,
                                  const axm_cutoff *cutoff, axm_quadratic *quadratics) {
    double jets[AXM_MAX_TERMS][6], d[2];
    for (int node = 0; node < 6; node++) {
        axm_cell_point(&view->cell, axm_nodes[node], d);
        axm_term_jets(corner, cutoff, d, 0, jets);
        for (int j = 0; j < corner->count; j++) {
            double *c = quadratics[j].of;
            const double *at = axm_nodes[node];
            c[node] = node < 3 ? jets[j][0]
                               : 4 * (jets[j][0] - at[0] * c[0] - at[1] * c[1] - at[2] * c[2]);
        }
    }
}

/* Its value, and its derivatives in lambda_1 and lambda_2. */
static void axm_quadratic_jet(const axm_quadratic *quadratic, const double l[3], double jet[3]) {
    const double *c = quadratic->of, by_first = c[0] + c[3] * l[1] + c[4] * l[2];
    jet[0] = l[0] * by_first + l[1] * (c[1] + c[5] * l[2]) + l[2] * c[2];
    jet[1] = c[1] + c[3] * l[0] + c[5] * l[2] - by_first;
    jet[2] = c[2] + c[4] * l[0] + c[5] * l[1] - by_first;
}

/* The weight at point q, and its derivatives in lambda_1 and lambda_2. */
static void axm_weight_jet(const axm_quadrature *quadrature, const axm_weight *weight, int q,
                           double jet[3]) {
    jet[0] = axm_weight_at(weight, quadrature->rule->lambda + axm_at(q, 3),
                           quadrature->rz[axm_at(q, 2)]);
    for (int i = 1; i < 3; i++)
        jet[i] = axm_metric_at(quadrature, q)->edge[i - 1][0] + weight->lift[i] - weight->lift[0];
}

/* Multiplies a jet, whose entries are `stride` apart, by another. */
static void axm_multiply_jet(const double factor[3], int stride, double *jet) {
    for (int i = 1; i < 3; i++)
        jet[axm_at(i, stride)] = factor[0] * jet[axm_at(i, stride)] + factor[i] * jet[0];
    jet[0] *= factor[0];
}

static void axm_tabulate_corner(axm_quadrature *quadrature, const axm_cutoff *cutoff,
                                double *columns) {
    const axm_cell *cell = &quadrature->cell;
    const axm_corner *corner = &cell->corners[cutoff->corner];
    const int count = cell->singular_count, plane = quadrature->cell.element->points * count;
    const int omits =
        quadrature->space->complement.kind == AXM_REMAINDERS && cell->vertex[0] == cutoff->corner;
    double jets[AXM_MAX_TERMS][6] = {{0}}, at_vertex[3];
    axm_quadratic quadratics[AXM_MAX_TERMS];
    const axm_weight weight = axm_stream_weight(quadrature->space, cell);
    axm_term_cell view;
    axm_metric metric;
    const double origin[2] = {0, 0};
    axm_view_from_corner(cell, corner, &view);
    axm_cell_metric(&view.cell, axm_nodes[0], &metric);
    axm_interpolate_terms(&view, corner, cutoff, quadratics);
    for (int i = 0; i < 3; i++) {
        double d[2];
        axm_flat_offset(cell, axm_nodes[i], corner->rz, d);
        at_vertex[i] = axm_cutoff_value(cutoff, d) > 0.5;
    }
    const double *per_field = corner->wedges[cutoff->wedge].per_field;
    for (int q = 0; q < quadrature->cell.element->points; q++) {
        const double *lambda = quadrature->rule->lambda + axm_at(q, 3);
        const double chi[3] = {lambda[0] * at_vertex[0] + lambda[1] * at_vertex[1] +
                                   lambda[2] * at_vertex[2],
                               at_vertex[1] - at_vertex[0], at_vertex[2] - at_vertex[0]};
        double d[2], smooth[3], divisor[3], *table = columns + axm_at(q, count);
        axm_weight_jet(quadrature, &weight, q, divisor);
        axm_flat_offset(&view.cell, lambda, origin, d);
        if (cell->bend)
            axm_cell_bend(&view.cell, lambda, d, &metric);
        if (!omits)
            axm_term_jets(corner, cutoff, d, 0, jets);
        for (int j = 0; j < corner->count; j++) {
            const int is_stream = corner->terms[j].is_stream;
            axm_quadratic_jet(&quadratics[j], lambda, smooth);
            table[j] = per_field[is_stream] * (jets[j][0] - smooth[0]);
            for (int i = 0; i < 2; i++)
                table[(1 + i) * plane + j] =
                    per_field[is_stream] * (jets[j][1] * metric.edge[i][0] +
                                            jets[j][2] * metric.edge[i][1] - smooth[1 + i]);
            axm_multiply_jet(chi, plane, table + j);
            if (is_stream) /* it will be divided by the weight */
                axm_multiply_jet(divisor, plane, table + j);
        }
    }
}

static void axm_fill_potentials(axm_quadrature *quadrature) {
    const axm_cell *cell = &quadrature->cell;
    double *table = quadrature->potentials;
    for (const axm_cutoff *cutoff = cell->cutoffs; cutoff < cell->cutoffs + cell->cutoff_count;
         cutoff++) {
        axm_tabulate_corner(quadrature, cutoff, table);
        table += cell->corners[cutoff->corner].count;
    }
}

static size_t axm_table_size(const axm_space *space, int triangle) {
    return axm_at(3 * axm_element_of(space, triangle)->points, axm_singular_count(space, triangle));
}

/* In doubles: 32 MiB. More would add too much to a large solve's memory. */
#define AXM_MOST_TABLED ((size_t)1 << 22)

/* Where the tables end, if those of a cell follow `used` doubles. One that does not fit goes
 * without. */
static size_t axm_tables_end(const axm_space *space, int triangle, size_t used) {
    const size_t end =
        used + (size_t)(space->first_rule[triangle + 1] - space->first_rule[triangle]) *
                   axm_table_size(space, triangle);
    return end <= AXM_MOST_TABLED ? end : used;
}

static int axm_has_tables(const axm_space *space, int triangle) {
    return space->first_table[triangle + 1] > space->first_table[triangle];
}

void axm_tabulate_potentials(axm_quadrature *quadrature) {
    const axm_space *space = quadrature->space;
    const axm_cell *cell = &quadrature->cell;
    const int is_kept = space->tables && axm_has_tables(space, cell->triangle) &&
                        (space->complement.kind == AXM_POTENTIALS || cell->rule_count == 1);
    quadrature->potentials = quadrature->own_potentials;
    if (is_kept)
        quadrature->potentials =
            space->tables + space->first_table[cell->triangle] +
            (size_t)(quadrature->rule - cell->rules) * axm_table_size(space, cell->triangle);
    else
        axm_fill_potentials(quadrature);
}

typedef struct axm_table_job {
    axm_quadrature *quadratures;
    double *tables;
} axm_table_job;

static void axm_keep_cell_potentials(void *context, int worker, int triangle, double *unused) {
    const axm_table_job *job = (const axm_table_job *)context;
    axm_quadrature *quadrature = &job->quadratures[worker];
    const axm_space *space = quadrature->space;
    (void)unused;
    if (!axm_has_tables(space, triangle))
        return;
    axm_cell_of(space, triangle, &quadrature->cell);
    for (int rule = 0; rule < quadrature->cell.rule_count; rule++) {
        quadrature->own_potentials = job->tables + space->first_table[triangle] +
                                     (size_t)rule * axm_table_size(space, triangle);
        axm_quadrature_place(quadrature, rule);
    }
}

axiscm_status axm_keep_potentials(axm_call *call, axm_stack stack, axm_space *space) {
    const int cells = space->mesh.triangle_count;
    size_t size = 0;
    for (int t = 0; t < cells; t++)
        size = axm_tables_end(space, t, size);
    if (!axm_can_spare(call->arena, size, sizeof(double)))
        return AXISCM_OK;
    size_t *first = space->first_table =
        (size_t *)axm_allocate(call->arena, stack, (size_t)cells + 1, sizeof(size_t));
    for (int t = 0; first && t < cells; t++)
        first[t + 1] = axm_tables_end(space, t, first[t]);
    axm_table_job job = {NULL,
                         (double *)axm_allocate_raw(call->arena, stack, size, sizeof(double))};
    const axm_mark mark = axm_here(call->arena);
    job.quadratures = axm_quadratures_make(call->arena, space, call->runner.workers, 0);
    AXM_TRY(call->arena->internal.status);
    const axm_loop loop = {"assembling", cells, 0, axm_keep_cell_potentials, NULL, &job};
    AXM_TRY(axm_run(call->arena, &call->runner, &loop));
    axm_release(call->arena, mark);
    space->tables = job.tables;
    return AXISCM_OK;
}
