/* The ports' functionals on a mesh, and the harmonic fields that drive the conductors.
 *
 * With w a port's test function, Gauss's and Stokes's theorems give its flux or circulation as an
 * integral over the domain, which is far more accurate than one along the wall:
 *
 *     flux = -(u, grad w) - (g, w),      circulation = the integral of u_z d_r w - u_r d_z w
 *                                                      - f_theta w over the meridian. */
#include "solution.h"

/* Loads (w, F) for fields w of mode 0, which `fill` puts at the patch's values. */
typedef struct axm_projection {
    const axm_solution *solution;
    void (*fill)(const struct axm_projection *projection, int triangle, axm_patch *patch);
    const double *input;
    int count;
    double *loads;
    axm_patch *patches;
} axm_projection;

static void axm_project_cell(void *context, int worker, int triangle, double *load) {
    const axm_projection *projection = (const axm_projection *)context;
    axm_patch *patch = &projection->patches[worker];
    axm_cell_of(patch->space, triangle, &patch->cell);
    for (int rule = 0; rule < patch->cell.rule_count; rule++) {
        axm_patch_place(patch, rule);
        projection->fill(projection, triangle, patch);
        axm_patch_project(patch, load);
    }
}

static void axm_gather_projection(void *context, int triangle, const double *load) {
    const axm_projection *projection = (const axm_projection *)context;
    axm_scatter_rows(&projection->solution->space, triangle, 3 * projection->count, load,
                     projection->loads);
}

static axiscm_status axm_project(axm_call *call, axm_projection projection) {
    const axm_mark mark = axm_here(call->arena);
    const axm_space *space = &projection.solution->space;
    projection.patches =
        axm_patches_make(call->arena, space, call->runner.workers, projection.count);
    if (!projection.patches)
        return AXISCM_NO_MEMORY;
    for (int w = 0; w < call->runner.workers; w++)
        memset(projection.patches[w].mode, 0, (size_t)projection.count * sizeof(int));
    const axm_loop loop = {"conductors",
                           space->mesh.triangle_count,
                           axm_at(axm_most_rows(space), 3 * projection.count),
                           axm_project_cell,
                           axm_gather_projection,
                           &projection};
    AXM_TRY(axm_run(call->arena, &call->runner, &loop));
    axm_release(call->arena, mark);
    return AXISCM_OK;
}

static void axm_fill_functionals(const axm_projection *projection, int triangle, axm_patch *patch) {
    const axm_setting *setting = projection->solution->setting;
    axm_hats hats;
    axm_coarse_hats(patch->space, triangle, &hats);
    for (int port = 0; port < projection->count; port++) {
        const int is_flux = setting->circuits.ports[port].kind == AXM_FLUX;
        double slope[2] = {0, 0};
        for (int i = 0; i < 3; i++) {
            const int w =
                axm_port_weight(&setting->domain, &setting->circuits, port, hats.vertex[i]);
            slope[0] += w * hats.gradient[i][0];
            slope[1] += w * hats.gradient[i][1];
        }
        for (int q = 0; q < patch->space->element.points; q++) {
            const double ring = AXM_SQRT_2PI * patch->rz[axm_at(q, 2)];
            double *w = axm_patch_value(patch, q) + axm_at(port, 3);
            w[0] = is_flux ? -AXM_SQRT_2PI * slope[0] : -slope[1] / ring;
            w[1] = 0;
            w[2] = is_flux ? -AXM_SQRT_2PI * slope[1] : slope[0] / ring;
        }
    }
}

axiscm_status axm_find_functionals(axm_call *call, axm_solution *solution) {
    const axm_circuits *circuits = &solution->setting->circuits;
    const int count = circuits->port_count, v = circuits->swirl_vertex;
    double *functionals = solution->kernel.functionals;
    const axm_projection projection = {solution, axm_fill_functionals, NULL,
                                       count,    functionals,          NULL};
    if (count > 0)
        AXM_TRY(axm_project(call, projection));
    for (int port = 0; port < count; port++)
        if (circuits->ports[port].kind == AXM_SWIRL)
            functionals[3 * (axm_at(v, count) + (size_t)port) + 1] =
                AXM_SQRT_2PI * solution->space.mesh.rz[axm_at(v, 2)];
    return AXISCM_OK;
}

static void axm_fill_fields(const axm_projection *projection, int triangle, axm_patch *patch) {
    axm_gather_rows(patch->space, triangle, 3 * projection->count, projection->input, patch->local);
    axm_patch_apply(patch);
}

axiscm_status axm_find_gram(axm_call *call, axm_solution *solution) {
    const int count = solution->kernel.count;
    double *harmonic = solution->kernel.harmonic;
    const axm_projection projection = {solution, axm_fill_fields,          harmonic,
                                       count,    solution->harmonic_loads, NULL};
    if (count == 0)
        return AXISCM_OK;
    AXM_TRY(axm_sum_ranks(call, axm_at(solution->space.row_count, 3 * count), harmonic));
    AXM_TRY(axm_project(call, projection));
    for (int j = 0; j < count; j++)
        axm_dot_columns(&solution->space, solution->harmonic_loads, count, harmonic + axm_at(j, 3),
                        3 * count, solution->gram + axm_at(j, count));
    return AXISCM_OK;
}

static void axm_fill_gradient(const axm_projection *projection, int triangle, axm_patch *patch) {
    const int n = patch->space->element.basis.count, points = patch->space->element.points;
    double(*gradient)[2] = patch->cell.gradient;
    axm_gather_rows(patch->space, triangle, 1, projection->input, patch->local);
    axm_gemm(AXM_SET, 3 * points, 1, n, axm_rows_of(patch->rule->jets, n), patch->local, 1,
             patch->data, 1);
    for (int q = 0; q < points; q++) {
        const double *jet = patch->data + axm_at(q, 3);
        double *w = axm_patch_value(patch, q);
        w[0] = gradient[0][0] * jet[1] + gradient[1][0] * jet[2];
        w[1] = 0;
        w[2] = gradient[0][1] * jet[1] + gradient[1][1] * jet[2];
    }
}

/* Each port's F and P, and the amounts of harmonic field to add. */
typedef struct axm_port_values {
    double *value, *conjugate, *amount;
    double source_charge; /* the integral of g */
} axm_port_values;

/* If W extends the profiles into the domain, u + grad W has constant potentials on the walls. */
static axiscm_status axm_read_ports(axm_call *call, const axm_solution *solution,
                                    const double *totals, const double *potential,
                                    const double *vector, axm_port_values *ports) {
    const axm_setting *setting = solution->setting;
    const axm_space *space = &solution->space;
    const int count = solution->kernel.count, stride = 3 * solution->channels;
    axm_dot_columns(space, solution->kernel.functionals, count, vector, stride, ports->value);
    axm_dot_columns(space, solution->harmonic_loads, count, vector, stride, ports->conjugate);
    for (int v = 0; v < setting->domain.coarse.vertex_count; v++) {
        ports->source_charge += totals[axm_at(v, 2)];
        for (int j = 0; j < count; j++)
            if (axm_port_weight(&setting->domain, &setting->circuits, j, v))
                ports->value[j] -= totals[2 * v + (setting->circuits.ports[j].kind != AXM_FLUX)];
    }
    if (!potential || count == 0)
        return AXISCM_OK;
    double *load = AXM_SCRATCH(call->arena, double, axm_at(space->row_count, 3));
    const axm_projection projection = {solution, axm_fill_gradient, potential, 1, load, NULL};
    AXM_TRY(load ? axm_project(call, projection) : AXISCM_NO_MEMORY);
    axm_dot_columns(space, solution->kernel.harmonic, count, load, 3, ports->amount);
    for (int j = 0; j < count; j++)
        ports->conjugate[j] += ports->amount[j];
    return AXISCM_OK;
}

/* A conductor's given value. Returns whether that is its F (a charge or current), not its P. */
static int axm_given_value(const axm_call *call, int conductor, double *value) {
    const int e = call->wiring.electrode_of[conductor];
    *value = e < 0 ? 0 : call->problem->electrodes[e].value;
    return e >= 0 && call->problem->electrodes[e].drive != AXISCM_POTENTIAL;
}

/* Solves for the amounts. Where F is given the amount is known at once, and its row of the system
 * is the identity. An electric port's P is its potential less conductor 0's: `base`. If that one
 * floats, `base` is found from its charge, which is what the others and the sources leave. */
static double axm_find_amounts(const axm_call *call, const axm_solution *solution,
                               axm_port_values *ports, double *work) {
    const axm_circuits *circuits = &solution->setting->circuits;
    const int count = circuits->port_count, shift = circuits->first_with_port;
    const int wired = circuits->conductor_count - shift;
    double *inverse = work, *sides = inverse + axm_at(count, count), *x = sides + axm_at(count, 2);
    double *is_open = x + axm_at(count, 2); /* 1 where P is given */
    for (int j = 0; j < count; j++) {
        double given = 0;
        is_open[j] = j < wired ? !axm_given_value(call, j + shift, &given) : j < circuits->free_end;
        ports->amount[j] = is_open[j] != 0 ? 0 : given - ports->value[j];
        sides[axm_at(j, 2)] = is_open[j] * (ports->conjugate[j] - given);
        sides[2 * j + 1] = j < wired ? is_open[j] * shift : 0;
    }
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < count; j++) {
            const double entry = solution->gram[i * count + j];
            sides[axm_at(i, 2)] += is_open[i] * entry * ports->amount[j];
            inverse[i * count + j] = is_open[i] * is_open[j] != 0 ? entry : i == j;
        }
    }
    axm_sweep(count, count, inverse);
    axm_gemm(AXM_SET, count, 2, count, axm_rows_of(inverse, count), sides, 2, x, 2);

    double base = 0;
    if (shift && axm_given_value(call, 0, &base)) {
        double charge = base + ports->source_charge, per_volt = 0;
        for (int j = 0; j < wired; j++) {
            charge += ports->value[j] + ports->amount[j] + x[axm_at(j, 2)];
            per_volt += x[2 * j + 1];
        }
        base = -charge / per_volt;
    }
    for (int j = 0; j < count; j++)
        ports->amount[j] += x[axm_at(j, 2)] + base * x[2 * j + 1];
    return base;
}

static void axm_describe_conductors(const axm_call *call, const axm_solution *solution,
                                    const axm_port_values *ports, double base,
                                    axiscm_conductor *conductors) {
    const axm_circuits *circuits = &solution->setting->circuits;
    const axm_geometry *geometry = &solution->setting->domain.geometry;
    const int count = circuits->port_count, electric = circuits->first_with_port;
    double left = -ports->source_charge;
    for (int c = circuits->conductor_count - 1; c >= 0; c--) {
        const int j = c - electric;
        double given, value = j < 0 ? left : ports->value[j] + ports->amount[j];
        double conjugate = j < 0 ? base : base + ports->conjugate[j];
        for (int i = 0; j >= 0 && i < count; i++)
            conjugate += solution->gram[j * count + i] * ports->amount[i];
        left -= value;
        if (axm_given_value(call, c, &given))
            value = given;
        else
            conjugate = given;
        const double *rz = geometry->rz + axm_at(circuits->vertex_of[c], 2);
        const int is_axis = j >= 0 && circuits->ports[j].kind == AXM_SWIRL;
        const axiscm_conductor conductor = {
            is_axis ? 0 : rz[0],      rz[1] + geometry->z_origin, call->wiring.electrode_of[c],
            electric ? conjugate : 0, electric ? value : 0,       electric ? 0 : value,
            electric ? 0 : conjugate};
        conductors[c] = conductor;
    }
}

axiscm_status axm_drive_ports(axm_call *call, const axm_solution *solution, const double *totals,
                              const double *potential, axm_state *state) {
    const axm_mark mark = axm_here(call->arena);
    const int count = solution->kernel.count;
    double *values = AXM_SCRATCH(call->arena, double, axm_at(count, count + 8));
    if (!values)
        return AXISCM_NO_MEMORY;
    axm_port_values ports = {values, values + count, values + axm_at(count, 2), 0};
    AXM_TRY(axm_read_ports(call, solution, totals, potential, state->vector, &ports));
    const double base = axm_find_amounts(call, solution, &ports, values + axm_at(count, 3));
    axm_add_columns(&solution->space, solution->kernel.harmonic, count, ports.amount, state->vector,
                    3 * solution->channels);
    axm_describe_conductors(call, solution, &ports, base, state->conductors);
    axm_release(call->arena, mark);
    return AXISCM_OK;
}

/* Sweeping out the ports with P = 0 leaves the inductances. Sweeping all gives minus the
 * capacitances, and conductor 0 takes the charge that the others lack. */
axiscm_status axm_circuit_matrix(axiscm_arena *arena, const axm_solution *solution,
                                 double *matrix) {
    const axm_mark mark = axm_here(arena);
    const axm_circuits *circuits = &solution->setting->circuits;
    const int n = circuits->conductor_count, electric = circuits->first_with_port;
    const int size = circuits->free_end;
    double *swept = AXM_SCRATCH(arena, double, axm_at(size, size));
    if (!swept)
        return AXISCM_NO_MEMORY;
    for (int i = 0; i < size; i++)
        axm_copy(swept + axm_at(i, size), solution->gram + axm_at(i, circuits->port_count),
                 (size_t)size);
    axm_sweep(size, electric ? size : size - n, swept);
    axm_zero(matrix, axm_at(n, n));
    for (int i = electric; i < n; i++) {
        for (int j = electric; j < n; j++) {
            const double entry = swept[(i - electric) * size + j - electric];
            matrix[i * n + j] = electric ? -entry : entry;
            if (electric) {
                matrix[axm_at(i, n)] += entry;
                matrix[j] += entry;
                matrix[0] -= entry;
            }
        }
    }
    axm_release(arena, mark);
    return AXISCM_OK;
}
