/* The conductors as a circuit: the amounts of harmonic field that drive them as the problem says,
 * and their capacitance or inductance matrix. F and P are as in harmonics.h. */
#include "harmonics.h"

/* Each port's F and P, and the amounts of harmonic field to add. */
typedef struct axm_port_values {
    double *value, *conjugate, *amount;
    double source_charge; /* the integral of g */
} axm_port_values;

/* Finds F and P of the field so far. If W extends the profiles into the domain, then u + grad W has
 * constant potentials on the walls, and P is taken of that. */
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
    AXM_TRY(axm_gradient_products(call, harmonics, profile, values->amount));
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
    /* sides and x have two columns: for base = 0, and for each volt of base. */
    double *is_open = x + axm_at(count, 2); /* 1 where P is given, else 0 */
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
    AXM_ASSERT(n - electric <= size && size <= ports->count);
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
