/* The field beyond the horizon, a sphere of radius R. There u = -grad U, and each channel of U is
 *
 *     the sum over l of c_l (R / rho)^(l + 1) P_l^k(cos phi),  plus  level + slope (z, or r),
 *
 * with rho, phi and z counted from the horizon's centre. The last part is the applied field, along
 * the axis in mode 0 and across it in mode 1. Everything lies within R / 2, so the terms fall like
 * (R / (2 rho))^l, and those that are left out are below rounding. */
#include "store.h"

/* With P = sin^k(phi) Q: Q_l = a_l (x Q_(l-1) - Q_(l-2) / a_(l-1)). A step holds a_l and
 * a_l / a_(l-1), and the first holds Q_k. */
double *axm_far_steps_make(axiscm_arena *arena, int modes) {
    double *steps = AXM_KEEP(arena, double, axm_at(axm_imax(modes, 2), 2 * AXM_FAR_DEGREES));
    double first = AXM_SQRT_HALF;
    for (int k = 0; steps && k < axm_imax(modes, 2); k++) {
        double *step = steps + axm_at(k, 2 * AXM_FAR_DEGREES);
        step[0] = first;
        first *= sqrt((2 * k + 3.0) / (2 * k + 2));
        for (int j = 1; j < AXM_FAR_DEGREES; j++) {
            const double l = k + j;
            step += 2;
            step[0] = sqrt((4 * l * l - 1) / (j * (l + k)));
            step[1] = j > 1 ? step[0] / step[-2] : 0;
        }
    }
    return steps;
}

void axm_far_functions(const double *steps, int k, double x, double sine, double *p) {
    const double *step = steps + axm_at(k, 2 * AXM_FAR_DEGREES);
    p[0] = step[0] * pow(sine, k);
    for (int j = 1; j < AXM_FAR_DEGREES; j++)
        p[j] = step[axm_at(j, 2)] * x * p[j - 1] - (j > 1 ? step[2 * j + 1] * p[j - 2] : 0);
}

int axm_is_far(const axm_store *store, double r, double z) {
    const axm_geometry *geometry = &store->space.domain->geometry;
    const double height = z - geometry->horizon.centre, distance = hypot(r, height);
    return store->far_size > 0 && r >= 0 && axm_finite(distance) &&
           distance >= (1 - 1e-9) * geometry->horizon.radius &&
           !(axm_has_plane(geometry) && height < -axm_max(geometry->slack, DBL_EPSILON * distance));
}

/* sums = the series of Q, of (l + 1) Q and of Q', each term with t^(l - k). */
static void axm_sum_degrees(const double *step, const double *c, int k, double x, double t,
                            double sums[3]) {
    double q = step[0], slope = 0, q_before = 0, slope_before = 0, reach = 1;
    axm_zero(sums, 3);
    for (int j = 0;; j++) {
        sums[0] += c[j] * q;
        sums[1] += c[j] * q * (k + j + 1);
        sums[2] += c[j] * slope;
        reach *= t / 2;
        if (j == AXM_FAR_DEGREES - 1 || (j > 0 && reach < DBL_EPSILON))
            return;
        step += 2;
        const double a = t * step[0], b = t * t * step[1];
        const double next = a * x * q - b * q_before,
                     next_slope = a * (q + x * slope) - b * slope_before;
        q_before = q;
        slope_before = slope;
        q = next;
        slope = next_slope;
    }
}

double axm_far_channel(const axm_store *store, int channel, double r, double z, double u[3]) {
    const axm_ball *horizon = &store->space.domain->geometry.horizon;
    const double *c = store->values.far_series + axm_at(channel, AXM_FAR_ROW),
                 height = z - horizon->centre;
    const double over = 1 / hypot(r, height), x = height * over, s = r * over,
                 t = horizon->radius * over;
    const int k = axm_mode_of(channel);
    double sums[3];
    axm_sum_degrees(store->far_steps + axm_at(k, 2 * AXM_FAR_DEGREES), c, k, x, t, sums);
    const double lower = k > 1 ? t * t * pow(s * t, k - 1) : k * t * t; /* t^(k + 1) s^(k - 1) */
    const double whole = k > 0 ? lower * s : t, around = k * lower * sums[0] * over;
    const double outward = whole * sums[1] * over,
                 southward = whole * s * sums[2] * over - x * around;
    u[0] = s * outward + x * southward - (k == 1) * c[AXM_FAR_SLOPE];
    u[1] = -around - (k == 1) * c[AXM_FAR_SLOPE];
    u[2] = x * outward - s * southward - (k == 0) * c[AXM_FAR_SLOPE];
    return whole * sums[0] + c[AXM_FAR_LEVEL] + c[AXM_FAR_SLOPE] * (k == 0 ? height : r);
}

double axm_far_field(const axm_store *store, const axm_place *place, double u[3]) {
    axm_phase h = axm_phase_start(place->cosine, place->sine);
    double potential = 0, v[3];
    axm_zero(u, 3);
    for (int c = 0; c < store->channels; c++) {
        if (c % 2)
            axm_phase_next(&h);
        const double t = c == 0  ? 1 / AXM_SQRT_2PI
                         : c % 2 ? h.c
                                 : h.s,
                     s = c == 0  ? 0
                         : c % 2 ? -h.s
                                 : h.c;
        potential += t * axm_far_channel(store, c, place->r, place->z, v);
        for (int i = 0; i < 3; i++)
            u[i] += (i == 1 ? s : t) * v[i];
    }
    return potential;
}

/* The series is smooth well within the horizon too, so differences of fourth order give 11 digits.
 */
void axm_far_gradient(const axm_store *store, const axm_place *place, double gradient[9]) {
    const double step =
        3e-4 * hypot(place->r, place->z - store->space.domain->geometry.horizon.centre);
    axm_zero(gradient, 9);
    for (int i = 0; i < 12; i++) {
        const int j = i / 4, reach = 1 + i % 4 / 2, sense = i % 2 ? 1 : -1;
        double x[3] = {place->r * place->cosine, place->r * place->sine, place->z}, u[3];
        axm_place moved;
        x[j] += sense * reach * step;
        moved.r = hypot(x[0], x[1]);
        moved.z = x[2];
        moved.cosine = moved.r > 0 ? x[0] / moved.r : 1;
        moved.sine = moved.r > 0 ? x[1] / moved.r : 0;
        axm_far_field(store, &moved, u);
        axm_turn_to_cartesian(moved.cosine, moved.sine, u, u);
        for (int component = 0; component < 3; component++)
            gradient[3 * component + j] +=
                sense * (reach == 1 ? 8 : -1) * u[component] / (12 * step);
    }
}

double axm_far_norm2(const axm_store *store) {
    const axm_geometry *geometry = &store->space.domain->geometry;
    double sum = 0;
    for (int channel = 0; store->far_size > 0 && channel < store->channels; channel++) {
        const double *c = store->values.far_series + axm_at(channel, AXM_FAR_ROW);
        if (c[AXM_FAR_SLOPE] != 0)
            return HUGE_VAL;
        for (int j = 0; j < AXM_FAR_DEGREES; j++)
            sum += (axm_mode_of(channel) + j + 1) * c[j] * c[j];
    }
    return sum * geometry->horizon.radius / (1 + axm_has_plane(geometry));
}
