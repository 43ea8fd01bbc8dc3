/* The ports' functionals on a mesh, and the harmonic fields that drive the conductors.
 *
 * With w a port's test function, Gauss's and Stokes's theorems give its flux or circulation as an
 * integral over the domain, which is far more accurate than one along the wall:
 *
 *     flux = -(u, grad w) - (g, w),      circulation = the integral of u_z d_r w - u_r d_z w
 *                                                      - f_theta w over the meridian. */
#include "harmonics.h"

/* Adds the loads (w, F) of `count` fields w of mode 0, which `add` puts at the quadrature's values
 * and projects. It gets the input, which may be NULL, with as many columns of this width. */
static axiscm_status axm_project(axm_call *call, const axm_harmonics *harmonics,
                                 void (*add)(void *, axm_quadrature *, double *, double *),
                                 int count, const double *input, int width, double *loads) {
    axm_ports ports = *harmonics->ports;
    axm_integrand integrand = axm_integrand_make("conductors", count, add, &ports);
    integrand.mode = 0;
    integrand.input = input;
    integrand.input_width = width * count;
    integrand.load = loads;
    integrand.load_width = 3 * count;
    return axm_integrate(call, harmonics->space, &integrand);
}

static void axm_project_functionals(void *context, axm_quadrature *quadrature, double *unused,
                                    double *load) {
    const axm_ports *ports = (const axm_ports *)context;
    axm_hats hats;
    (void)unused;
    axm_coarse_hats(quadrature->space, quadrature->cell.triangle, &hats);
    for (int port = 0; port < ports->count; port++) {
        const int is_flux = ports->list[port].kind == AXM_FLUX;
        double slope[2] = {0, 0};
        for (int i = 0; i < 3; i++) {
            const int w = axm_port_weight(ports, port, hats.vertex[i]);
            slope[0] += w * hats.gradient[i][0];
            slope[1] += w * hats.gradient[i][1];
        }
        for (int q = 0; q < quadrature->space->element.points; q++) {
            const double ring = AXM_SQRT_2PI * quadrature->rz[axm_at(q, 2)];
            double *w = axm_quadrature_value(quadrature, q) + axm_at(port, 3);
            w[0] = is_flux ? -AXM_SQRT_2PI * slope[0] : -slope[1] / ring;
            w[1] = 0;
            w[2] = is_flux ? -AXM_SQRT_2PI * slope[1] : slope[0] / ring;
        }
    }
    axm_quadrature_project(quadrature, load);
}

axiscm_status axm_harmonics_make(axm_call *call, const axm_ports *ports, const axm_space *space,
                                 axm_harmonics *harmonics) {
    const int count = ports->count, v = ports->domain->conductors.swirl_vertex;
    harmonics->ports = ports;
    harmonics->space = space;
    harmonics->loads =
        AXM_KEEP(call->arena, double, axm_times(axm_at(space->row_count, 3), (size_t)count));
    harmonics->gram = AXM_KEEP(call->arena, double, axm_at(count, count));
    AXM_TRY(axm_nullspace_make(call->arena, space, count, &harmonics->nullspace));
    double *functionals = harmonics->nullspace.functionals;
    if (count > 0)
        AXM_TRY(axm_project(call, harmonics, axm_project_functionals, count, NULL, 0, functionals));
    for (int port = 0; port < count; port++)
        if (ports->list[port].kind == AXM_SWIRL)
            functionals[3 * (axm_at(v, count) + (size_t)port) + 1] =
                AXM_SQRT_2PI * space->mesh.rz[axm_at(v, 2)];
    return AXISCM_OK;
}

static void axm_project_fields(void *context, axm_quadrature *quadrature, double *unused,
                               double *load) {
    (void)context, (void)unused;
    axm_quadrature_apply(quadrature);
    axm_quadrature_project(quadrature, load);
}

axiscm_status axm_find_gram(axm_call *call, axm_harmonics *harmonics) {
    const int count = harmonics->ports->count;
    double *fields = harmonics->nullspace.harmonic;
    if (count == 0)
        return AXISCM_OK;
    AXM_TRY(axm_sum_ranks(call, axm_at(harmonics->space->row_count, 3 * count), fields));
    AXM_TRY(axm_project(call, harmonics, axm_project_fields, count, fields, 3, harmonics->loads));
    for (int j = 0; j < count; j++)
        axm_dot_columns(harmonics->space, harmonics->loads, count, fields + axm_at(j, 3), 3 * count,
                        harmonics->gram + axm_at(j, count));
    return AXISCM_OK;
}

static void axm_project_gradient(void *context, axm_quadrature *quadrature, double *unused,
                                 double *load) {
    const int n = quadrature->space->element.basis.count,
              points = quadrature->space->element.points;
    double(*gradient)[2] = quadrature->cell.gradient;
    (void)context, (void)unused;
    axm_gemm(AXM_SET, 3 * points, 1, n, axm_rows_of(quadrature->rule->jets, n), quadrature->local,
             1, quadrature->data, 1);
    for (int q = 0; q < points; q++) {
        const double *jet = quadrature->data + axm_at(q, 3);
        double *w = axm_quadrature_value(quadrature, q);
        w[0] = gradient[0][0] * jet[1] + gradient[1][0] * jet[2];
        w[1] = 0;
        w[2] = gradient[0][1] * jet[1] + gradient[1][1] * jet[2];
    }
    axm_quadrature_project(quadrature, load);
}

/* Each port's F and P, and the amounts of harmonic field to add. */
typedef struct axm_port_values {
    double *value, *conjugate, *amount;
    double source_charge; /* the integral of g */
} axm_port_values;

/* If W extends the profiles into the domain, u + grad W has constant potentials on the walls. */
static axiscm_status axm_read_ports(axm_call *call, const axm_harmonics *harmonics,
                                    const double *totals, const double *profile, int channels,
                                    const double *vector, axm_port_values *values) {
    const axm_ports *ports = harmonics->ports;
    const axm_space *space = harmonics->space;
    const int count = harmonics->nullspace.count, stride = 3 * channels;
    axm_dot_columns(space, harmonics->nullspace.functionals, count, vector, stride, values->value);
    axm_dot_columns(space, harmonics->loads, count, vector, stride, values->conjugate);
    for (int v = 0; v < ports->domain->coarse.vertex_count; v++) {
        values->source_charge += totals[axm_at(v, 2)];
        for (int j = 0; j < count; j++)
            if (axm_port_weight(ports, j, v))
                values->value[j] -= totals[2 * v + (ports->list[j].kind != AXM_FLUX)];
    }
    if (!profile || count == 0)
        return AXISCM_OK;
    double *load = AXM_SCRATCH(call->arena, double, axm_at(space->row_count, 3));
    AXM_TRY(load ? axm_project(call, harmonics, axm_project_gradient, 1, profile, 1, load)
                 : AXISCM_NO_MEMORY);
    axm_dot_columns(space, harmonics->nullspace.harmonic, count, load, 3, values->amount);
    for (int j = 0; j < count; j++)
        values->conjugate[j] += values->amount[j];
    return AXISCM_OK;
}

/* Solves for the amounts. Where F is given the amount is known at once, and its row of the system
 * is the identity. An electric port's P is its potential less conductor 0's: `base`. If that one
 * floats, `base` is found from its charge, which is what the others and the sources leave. */
static double axm_find_amounts(const axm_call *call, const axm_harmonics *harmonics,
                               axm_port_values *values, double *work) {
    const axm_ports *ports = harmonics->ports;
    const int count = ports->count, shift = ports->first_with_port;
    const int wired = ports->domain->conductors.count - shift;
    double *inverse = work, *sides = inverse + axm_at(count, count), *x = sides + axm_at(count, 2);
    double *is_open = x + axm_at(count, 2); /* 1 where P is given */
    for (int j = 0; j < count; j++) {
        double given = 0;
        is_open[j] = j < wired ? !axm_given_value(call->problem, &call->wiring, j + shift, &given)
                               : j < ports->free_end;
        values->amount[j] = is_open[j] != 0 ? 0 : given - values->value[j];
        sides[axm_at(j, 2)] = is_open[j] * (values->conjugate[j] - given);
        sides[2 * j + 1] = j < wired ? is_open[j] * shift : 0;
    }
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < count; j++) {
            const double entry = harmonics->gram[i * count + j];
            sides[axm_at(i, 2)] += is_open[i] * entry * values->amount[j];
            inverse[i * count + j] = is_open[i] * is_open[j] != 0 ? entry : i == j;
        }
    }
    axm_sweep(count, count, inverse);
    axm_gemm(AXM_SET, count, 2, count, axm_rows_of(inverse, count), sides, 2, x, 2);

    double base = 0;
    if (shift && axm_given_value(call->problem, &call->wiring, 0, &base)) {
        double charge = base + values->source_charge, per_volt = 0;
        for (int j = 0; j < wired; j++) {
            charge += values->value[j] + values->amount[j] + x[axm_at(j, 2)];
            per_volt += x[2 * j + 1];
        }
        base = -charge / per_volt;
    }
    for (int j = 0; j < count; j++)
        values->amount[j] += x[axm_at(j, 2)] + base * x[2 * j + 1];
    return base;
}

static void axm_describe_conductors(const axm_call *call, const axm_harmonics *harmonics,
                                    const axm_port_values *values, double base,
                                    axiscm_conductor *conductors) {
    const axm_ports *ports = harmonics->ports;
    const int count = ports->count, electric = ports->first_with_port;
    double left = -values->source_charge;
    for (int c = ports->domain->conductors.count - 1; c >= 0; c--) {
        const int j = c - electric;
        double given, value = j < 0 ? left : values->value[j] + values->amount[j];
        double conjugate = j < 0 ? base : base + values->conjugate[j];
        for (int i = 0; j >= 0 && i < count; i++)
            conjugate += harmonics->gram[j * count + i] * values->amount[i];
        left -= value;
        if (axm_given_value(call->problem, &call->wiring, c, &given))
            value = given;
        else
            conjugate = given;
        conductors[c] = axm_describe_conductor(&ports->domain->geometry, &ports->domain->conductors,
                                               &call->wiring, c, conjugate, value);
    }
}

axiscm_status axm_drive_ports(axm_call *call, const axm_harmonics *harmonics, const double *totals,
                              const double *profile, int channels, axm_values *field) {
    const axm_mark mark = axm_here(call->arena);
    const int count = harmonics->nullspace.count;
    double *values = AXM_SCRATCH(call->arena, double, axm_at(count, count + 8));
    if (!values)
        return AXISCM_NO_MEMORY;
    axm_port_values ports = {values, values + count, values + axm_at(count, 2), 0};
    AXM_TRY(axm_read_ports(call, harmonics, totals, profile, channels, field->vector, &ports));
    const double base = axm_find_amounts(call, harmonics, &ports, values + axm_at(count, 3));
    axm_add_columns(harmonics->space, harmonics->nullspace.harmonic, count, ports.amount,
                    field->vector, 3 * channels);
    axm_describe_conductors(call, harmonics, &ports, base, field->conductors);
    axm_release(call->arena, mark);
    return AXISCM_OK;
}

/* Sweeping out the ports with P = 0 leaves the inductances. Sweeping all gives minus the
 * capacitances, and conductor 0 takes the charge that the others lack. */
axiscm_status axm_circuit_matrix(axiscm_arena *arena, const axm_harmonics *harmonics,
                                 double *matrix) {
    const axm_mark mark = axm_here(arena);
    const axm_ports *ports = harmonics->ports;
    const int n = ports->domain->conductors.count, electric = ports->first_with_port;
    const int size = ports->free_end;
    double *swept = AXM_SCRATCH(arena, double, axm_at(size, size));
    if (!swept)
        return AXISCM_NO_MEMORY;
    for (int i = 0; i < size; i++)
        axm_copy(swept + axm_at(i, size), harmonics->gram + axm_at(i, ports->count), (size_t)size);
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
