/* The largest field on a conductor or in a material.
 *
 * Each of their edges or cells is sampled on a lattice, at several angles to a wave. From every
 * sample that beats its neighbours in theta, and comes near the best of all, a compass search
 * climbs to the top. */
#include "field.h"

/* No lattice misses a top by more than this share, and a climb ends at steps of this share of a
 * cell. */
#define AXM_NEAR_BEST 0.85
#define AXM_LAST_STEP 1e-6

/* A field that grows by more than this share between these two shares of a cell from a corner is
 * taken to be infinite there. Walls that meet within 0.02 degrees of straight do not count. */
#define AXM_GROWTH 1e-3
#define AXM_NEAR_CORNER 1e-6
#define AXM_AT_CORNER 1e-12

typedef struct axm_sample_of_peak {
    double lambda[3], theta, value;
} axm_sample_of_peak;

typedef struct axm_peak_search {
    const axiscm_field *field;
    int conductor, material, is_material;
    axm_place place;            /* with the cell being searched */
    int skipped;                /* its vertex that is off the wall, or -1 if all of it counts */
    double best, sharpest;      /* the largest sample, and the largest field right at a corner */
    axiscm_peak *peak, on_axis; /* the second is the best sample there */
} axm_peak_search;

static double axm_field_size(axm_peak_search *search, const double lambda[3], double theta) {
    double u[3];
    axm_copy(search->place.lambda, lambda, 3);
    search->place.cosine = cos(theta);
    search->place.sine = sin(theta);
    axm_store_field(search->field->store, &search->place, u);
    return sqrt(u[0] * u[0] + u[1] * u[1] + u[2] * u[2]);
}

static int axm_has_sharp_corner(const axm_peak_search *search) {
    const axm_cell *cell = &search->place.cell;
    return cell->rule_count > 1 && search->skipped != 0 &&
           cell->corners[cell->vertex[0]].lowest < 1;
}

/* The point at this share of the cell from its first vertex. */
static void axm_near_first_vertex(const axm_peak_search *search, double share, double lambda[3]) {
    lambda[0] = 1 - share;
    for (int i = 1; i < 3; i++)
        lambda[i] = search->skipped < 0 ? share / 2 : search->skipped == i ? 0 : share;
}

static void axm_note_peak(const axm_peak_search *search, const axm_sample_of_peak *top,
                          axiscm_peak *peak) {
    double rz[2];
    axm_cell_point(&search->place.cell, top->lambda, rz);
    peak->value = top->value;
    peak->r = rz[0] > search->field->store->space.domain->geometry.slack ? rz[0] : 0;
    peak->theta = atan2(sin(top->theta), cos(top->theta));
    peak->z = rz[1] + search->field->store->space.domain->geometry.z_origin;
}

/* Sets the values of a few samples, after moving them off a sharp corner. */
static void axm_take_samples(axm_peak_search *search, int count, axm_sample_of_peak *samples) {
    const axm_cell *cell = &search->place.cell;
    axm_block block = {cell, 0, {{0}}};
    axm_phase angles[AXM_BLOCK] = {{0, 0, 0, 0}};
    double u[AXM_BLOCK][3];
    for (int p = 0; p < count; p++) {
        if (samples[p].lambda[0] > 1 - AXM_NEAR_CORNER && axm_has_sharp_corner(search))
            axm_near_first_vertex(search, AXM_NEAR_CORNER, samples[p].lambda);
        axm_block_add(&block, samples[p].lambda);
        angles[p] = p > 0 && samples[p].theta == samples[0].theta
                        ? angles[0]
                        : axm_phase_start(cos(samples[p].theta), sin(samples[p].theta));
    }
    axm_sum_series(search->field->store, &block, angles, u);
    for (int p = 0; p < count; p++) {
        samples[p].value = sqrt(u[p][0] * u[p][0] + u[p][1] * u[p][1] + u[p][2] * u[p][2]);
        for (int i = 0; i < 3 && samples[p].value > search->on_axis.value; i++)
            if (samples[p].lambda[i] == 1 &&
                axm_rz_at(search->field->store->space.mesh.rz, cell->vertex[i])[0] == 0)
                axm_note_peak(search, &samples[p], &search->on_axis);
    }
}

static int axm_angle_count(const axm_peak_search *search) {
    return axm_imax(8 * (search->field->store->modes - 1), 1);
}

static int axm_lattice_steps(const axm_peak_search *search) {
    const int order = search->place.cell.element->basis.order;
    return search->skipped < 0 ? order / 2 + 2 : order + 2;
}

/* The best of a lattice at angle number j. */
static axm_sample_of_peak axm_best_at_angle(axm_peak_search *search, int steps, int j) {
    const int capacity = axm_block_capacity(&search->place.cell.element->basis);
    axm_sample_of_peak best = {{1, 0, 0}, 0, -1}, samples[AXM_BLOCK];
    for (int a = 0, count = 0; a <= steps; a++) {
        for (int b = 0; a + b <= steps; b++) {
            const axm_sample_of_peak sample = {
                {(double)a / steps, (double)b / steps, (double)(steps - a - b) / steps},
                2 * AXM_PI * j / axm_angle_count(search),
                0};
            if (search->skipped < 0 || sample.lambda[search->skipped] == 0)
                samples[count++] = sample;
            if (count == 0 || (count < capacity && a < steps))
                continue;
            axm_take_samples(search, count, samples);
            for (int p = 0; p < count; p++)
                best = samples[p].value > best.value ? samples[p] : best;
            count = 0;
        }
    }
    return best;
}

/* Moves 0 to 5 shift weight between two vertices, and 6 and 7 turn. Returns whether it is a gain.
 */
static int axm_try_move(axm_peak_search *search, int move, double step, axm_sample_of_peak *top) {
    axm_sample_of_peak next = *top;
    const int from = move / 2 % 3, to = (from + 1 + move % 2) % 3;
    if (move >= 6) {
        next.theta += (move % 2 ? 2 : -2) * AXM_PI * step * axm_lattice_steps(search) /
                      axm_angle_count(search);
    } else if (from == search->skipped || to == search->skipped || top->lambda[from] == 0) {
        return 0;
    } else {
        next.lambda[from] -= axm_min(step, top->lambda[from]);
        next.lambda[to] += axm_min(step, top->lambda[from]);
    }
    axm_take_samples(search, 1, &next);
    const int is_gain = next.value > top->value * (1 + 4 * DBL_EPSILON);
    *top = is_gain ? next : *top;
    return is_gain;
}

static void axm_climb(axm_peak_search *search, axm_sample_of_peak top) {
    enum { MOST_ROUNDS = 200 };
    const int moves = axm_angle_count(search) > 1 ? 8 : 6;
    double step = 0.5 / axm_lattice_steps(search);
    for (int round = 0; round < MOST_ROUNDS && step > AXM_LAST_STEP; round++) {
        int gains = 0;
        for (int move = 0; move < moves; move++)
            gains += axm_try_move(search, move, step, &top);
        step /= gains > 0 ? 1 : 4;
    }
    if (top.value > search->peak->value)
        axm_note_peak(search, &top, search->peak);
}

static void axm_climb_cell(axm_peak_search *search) {
    const int angles = axm_angle_count(search), steps = axm_lattice_steps(search);
    axm_sample_of_peak here = axm_best_at_angle(search, steps, 0);
    double before = angles > 1 ? axm_best_at_angle(search, steps, -1).value : 0;
    for (int j = 0; j < angles; j++) {
        const axm_sample_of_peak next = angles > 1 ? axm_best_at_angle(search, steps, j + 1) : here;
        if (here.value >= axm_max(AXM_NEAR_BEST * search->best, axm_max(before, next.value)))
            axm_climb(search, here);
        before = here.value;
        here = next;
    }
}

/* A first look, at the vertices and between them, which spares most of the climbs. */
static void axm_sample_cell(axm_peak_search *search) {
    for (int j = 0; j < axm_angle_count(search); j++)
        search->best = axm_max(search->best, axm_best_at_angle(search, 2, j).value);
}

/* The growth that an intensity of zero may show, when it is found only to the tolerance. */
static double axm_unsure_growth(const axm_peak_search *search) {
    const axm_cell *cell = &search->place.cell;
    const axm_corner *corner = &cell->corners[cell->vertex[0]];
    return search->field->attempt->setting->tolerance *
           pow(AXM_NEAREST_TO_EDGE * corner->size / (AXM_AT_CORNER * sqrt(cell->jacobian)),
               1 - corner->lowest);
}

/* Of several sharp corners, the one with the largest field at the same distance is named. */
static void axm_check_corner(axm_peak_search *search) {
    const axiscm_report *report = &search->field->report;
    const axm_cell *cell = &search->place.cell;
    const int angles = 8 * axm_angle_count(search) - 7;
    for (int j = 0; j < angles && axm_has_sharp_corner(search); j++) {
        axm_sample_of_peak corner = {{1, 0, 0}, 2 * AXM_PI * j / angles, HUGE_VAL};
        double lambda[3];
        axm_near_first_vertex(search, AXM_NEAR_CORNER, lambda);
        const double beside = axm_field_size(search, lambda, corner.theta);
        axm_near_first_vertex(search, AXM_AT_CORNER, lambda);
        const double at = axm_field_size(search, lambda, corner.theta);
        const double size =
            sqrt(cell->jacobian) / search->field->store->space.domain->geometry.extent;
        const double sharpness = at * pow(size, 1 - cell->corners[cell->vertex[0]].lowest);
        const double least = axm_max(AXM_GROWTH * axm_max(beside, report->rms),
                                     axm_unsure_growth(search) * report->rms);
        if (at - beside <= least || sharpness <= search->sharpest)
            continue;
        search->sharpest = sharpness;
        axm_note_peak(search, &corner, search->peak);
        search->peak->edge = -1;
        for (int edge = 0; edge < report->edge_count; edge++)
            search->peak->edge =
                search->field->corner_of_edge[edge] == cell->vertex[0] ? edge : search->peak->edge;
    }
}

/* Returns how many cells it has visited. */
static int axm_visit_cells(axm_peak_search *search, void (*visit)(axm_peak_search *)) {
    const axm_space *space = &search->field->store->space;
    const axm_domain *domain = space->domain;
    int count = 0;
    for (int i = 0; i < (search->is_material ? space->mesh.triangle_count : space->wall_edge_count);
         i++) {
        const axm_wall_edge *edge = search->is_material ? NULL : &space->wall_edges[i];
        if (edge ? domain->geometry.wall[edge->side] != AXISCM_CONDUCTOR ||
                       (search->conductor >= 0 &&
                        axm_conductor_of_side(&domain->conductors, edge->side) != search->conductor)
                 : axm_filling_of(&domain->materials, space->mesh.root[i])->material !=
                       search->material)
            continue;
        axm_cell_of(space, edge ? edge->triangle : i, &search->place.cell);
        search->skipped = -1;
        for (int j = 0; edge && j < 3; j++)
            if (search->place.cell.vertex[j] != edge->vertex[0] &&
                search->place.cell.vertex[j] != edge->vertex[1])
                search->skipped = j;
        visit(search);
        count++;
    }
    return count;
}

static axiscm_status axm_find_peak(const axiscm_field *field, int is_material, int which,
                                   axiscm_peak *peak) {
    const axiscm_peak none = {0, 0, 0, 0, -1};
    *peak = none;
    if (!field || which < -1 ||
        which >= (is_material ? field->store->space.domain->materials.count
                              : field->report.conductor_count))
        return AXISCM_BAD_INPUT;
    axm_peak_search search;
    memset(&search, 0, sizeof search);
    search.field = field;
    search.conductor = search.material = which;
    search.is_material = is_material;
    search.peak = peak;
    search.on_axis = none;
    if (axm_visit_cells(&search, axm_check_corner) == 0)
        return AXISCM_OUTSIDE;
    if (peak->value == HUGE_VAL)
        return AXISCM_OK;
    peak->value = -1;
    axm_visit_cells(&search, axm_sample_cell);
    axm_visit_cells(&search, axm_climb_cell);
    /* A flat top on the axis is not moved off it by the field's own error. */
    if (search.on_axis.value > peak->value * (1 - axm_max(field->report.estimate, 0) / 4))
        *peak = search.on_axis;
    return AXISCM_OK;
}

axiscm_status axiscm_conductor_peak(const axiscm_field *field, int conductor, axiscm_peak *peak) {
    return axm_find_peak(field, 0, conductor, peak);
}

axiscm_status axiscm_material_peak(const axiscm_field *field, int material, axiscm_peak *peak) {
    return axm_find_peak(field, 1, material, peak);
}
