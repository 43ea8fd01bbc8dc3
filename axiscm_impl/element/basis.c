/* The hierarchical basis. With P the Jacobi polynomials, and P(x; t) = t^degree P(x / t):
 *
 *     vertex i        lambda_i
 *     edge 0b, j      lambda_0 lambda_b P_j^(1,1)(1 - 2 lambda_0)
 *     edge 12, j      lambda_1 lambda_2 P_j^(1,1)(lambda_2 - lambda_1; lambda_1 + lambda_2)
 *     interior i, j   (edge 12, i) lambda_0 P_j^(2i+3,1)(2 lambda_0 - 1)
 *
 * These are nearly orthogonal, so matrices stay well conditioned at high order. And each is a
 * function of lambda_0 times one of the direction from vertex 0, which sums.c relies on. */
#include "element.h"

/* P_(j+1) = (step[0] x + step[1]) P_j - step[2] P_(j-1) for P^(a,1), and j < count. */
static double *axm_jacobi_steps(double a, int count, double *step) {
    for (int j = 0; j < count; j++, step += 3) {
        const double s = 2 * j + a + 1, divisor = 2 * (j + 1) * (j + a + 2) * s;
        step[0] = s * (s + 1) * (s + 2) / divisor;
        step[1] = (s + 1) * (a * a - 1) / divisor;
        step[2] = 2 * (j + a) * (j + 1) * (s + 2) / divisor;
    }
    return step;
}

axiscm_status axm_basis_make(axiscm_arena *arena, int order, axm_basis *basis) {
    basis->order = order;
    basis->count = (order + 1) * (order + 2) / 2;
    basis->outer = 3 * order;
    basis->recurrence = AXM_KEEP(arena, double, 3 * (2 * order - 2 + basis->count - basis->outer));
    if (!basis->recurrence)
        return AXISCM_NO_MEMORY;
    double *step = axm_jacobi_steps(1, order - 1, basis->recurrence);
    for (int j = 0; j < order - 1; j++)
        basis->recurrence[axm_at(j, 3)] *= -1;
    step = axm_jacobi_steps(1, order - 1, step);
    for (int i = 0; i < order - 2; i++)
        step = axm_jacobi_steps(2 * i + 3, order - 2 - i, step);
    return AXISCM_OK;
}

/* out[j] = factor P_j(x; t) for j < count. */
static inline void axm_jacobi_run(const double *step, int count, double factor, double x, double t,
                                  double *out) {
    double before = 0;
    for (int j = 0; j < count; j++, step += 3) {
        const double next = (step[0] * x + step[1] * t) * factor - step[2] * t * t * before;
        out[j] = before = factor;
        factor = next;
    }
}

void axm_basis_values(const axm_basis *basis, const double lambda[3], double *phi) {
    const int count = basis->order - 1;
    const double *step = basis->recurrence;
    axm_copy(phi, lambda, 3);
    phi += 3;
    for (int b = 1; b < 3; b++, phi += count)
        axm_jacobi_run(step, count, lambda[0] * lambda[b], 2 * lambda[0] - 1, 1, phi);
    const double *edge = phi;
    axm_jacobi_run(step + axm_at(count, 3), count, lambda[1] * lambda[2], lambda[2] - lambda[1],
                   lambda[1] + lambda[2], phi);
    phi += count;
    step += axm_at(count, 6);
    for (int i = 0, run = count - 1; run > 0; phi += run, step += axm_at(run, 3), i++, run--)
        axm_jacobi_run(step, run, edge[i] * lambda[0], 2 * lambda[0] - 1, 1, phi);
}

void axm_basis_trace(const axm_basis *basis, double t, double *phi) {
    phi[0] = 1 - t;
    phi[1] = t;
    axm_jacobi_run(basis->recurrence, basis->order - 1, (1 - t) * t, 1 - 2 * t, 1, phi + 2);
}

/* A value with its two derivatives. */
typedef struct axm_jet {
    double d[3];
} axm_jet;

static axm_jet axm_jet_sum(double a, axm_jet x, double b, axm_jet y) {
    for (int i = 0; i < 3; i++)
        x.d[i] = a * x.d[i] + b * y.d[i];
    return x;
}

static axm_jet axm_jet_product(axm_jet x, axm_jet y) {
    const axm_jet product = {
        {x.d[0] * y.d[0], x.d[1] * y.d[0] + x.d[0] * y.d[1], x.d[2] * y.d[0] + x.d[0] * y.d[2]}};
    return product;
}

static void axm_jet_store(axm_jet x, int stride, double *out) {
    for (int i = 0; i < 3; i++)
        out[axm_at(i, stride)] = x.d[i];
}

/* axm_jacobi_run on jets. */
static void axm_jacobi_jets(const double *step, int count, axm_jet factor, axm_jet x, axm_jet t,
                            int stride, double *out) {
    const axm_jet t2 = axm_jet_product(t, t);
    axm_jet before = {{0, 0, 0}};
    for (int j = 0; j < count; j++, step += 3) {
        const axm_jet rising = axm_jet_product(axm_jet_sum(step[0], x, step[1], t), factor);
        const axm_jet next = axm_jet_sum(1, rising, -step[2], axm_jet_product(t2, before));
        axm_jet_store(factor, stride, out + j);
        before = factor;
        factor = next;
    }
}

void axm_basis_jets(const axm_basis *basis, const double lambda[3], double *jets) {
    const int count = basis->order - 1, n = basis->count;
    const axm_jet one = {{1, 0, 0}};
    const axm_jet at[3] = {{{lambda[0], -1, -1}}, {{lambda[1], 1, 0}}, {{lambda[2], 0, 1}}};
    const double *step = basis->recurrence;
    for (int i = 0; i < 3; i++)
        axm_jet_store(at[i], n, jets++);
    const axm_jet height = axm_jet_sum(2, at[0], -1, one);
    for (int b = 1; b < 3; b++, jets += count)
        axm_jacobi_jets(step, count, axm_jet_product(at[0], at[b]), height, one, n, jets);
    const double *edge = jets;
    axm_jacobi_jets(step + axm_at(count, 3), count, axm_jet_product(at[1], at[2]),
                    axm_jet_sum(1, at[2], -1, at[1]), axm_jet_sum(1, at[1], 1, at[2]), n, jets);
    jets += count;
    step += axm_at(count, 6);
    for (int i = 0, run = count - 1; run > 0; jets += run, step += axm_at(run, 3), i++, run--) {
        const axm_jet factor = {{edge[i], edge[n + i], edge[2 * n + i]}};
        axm_jacobi_jets(step, run, axm_jet_product(factor, at[0]), height, one, n, jets);
    }
}

void axm_basis_families(const axm_basis *basis, int *first, int *function_at) {
    const int order = basis->order, count = order - 1;
    for (int f = 0, place = 0, interior = basis->outer; f < order + 2; f++) {
        first[f] = place;
        function_at[place++] = f < 3 ? f : 2 * count + f;
        for (int j = 0; f > 0 && j < (f < 3 ? count : order + 1 - f); j++)
            function_at[place++] = f < 3 ? 3 + (f - 1) * count + j : interior++;
        first[f + 1] = place;
    }
}

/* The powers of t are kept apart, so that all three keep their digits near vertex 0. */
void axm_basis_radial(const axm_basis *basis, double t, int stride, double *a) {
    const int count = basis->order - 1;
    const axm_jet one = {{1, 0, 0}}, top = {{1 - t, -1, 0}}, height = {{1 - 2 * t, -2, 0}};
    const double *step = basis->recurrence + axm_at(count, 6);
    a[0] = 1 - t;
    a[stride] = -1;
    a[axm_at(2, stride)] = 0; /* its b' is 0 */
    a++;
    for (int f = 1; f < basis->order + 2; f++) {
        const int run = f < 3 ? count : basis->order + 1 - f, power = axm_imax(f - 1, 1);
        const double over_t = pow(t, power - 1);
        axm_jet_store(one, stride, a);
        axm_jacobi_jets(f < 3 ? basis->recurrence : step, run, top, height, one, stride, a + 1);
        step += f < 3 ? 0 : axm_at(run, 3);
        for (int j = 0; j <= run; j++, a++) {
            a[axm_at(2, stride)] = over_t * a[0];
            a[stride] = over_t * (power * a[0] + t * a[stride]);
            a[0] *= over_t * t;
        }
    }
}

void axm_basis_angular(const axm_basis *basis, double s, double *b) {
    const int families = basis->order + 2;
    const axm_jet one = {{1, 0, 0}}, ends[2] = {{{1 - s, -1, 0}}, {{s, 1, 0}}};
    for (int f = 0; f < 3; f++)
        axm_jet_store(f == 0 ? one : ends[f - 1], families, b + f);
    axm_jacobi_jets(basis->recurrence, basis->order - 1, axm_jet_product(ends[0], ends[1]),
                    axm_jet_sum(1, ends[0], -1, ends[1]), one, families, b + 3);
}
