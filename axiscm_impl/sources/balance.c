/* Checks the conditions that the sources must meet as a whole. By the theorems of Gauss and Stokes:
 *
 *   - if u . n = 0 on every wall, g has zero mean;
 *   - if u x n = 0 all around the meridian, f has no flux through it;
 *   - f has no flux out of a closed wall, nor between two rings on which u_theta = 0.
 *
 * Only mode 0 can break them. Each integral is taken with two rules, so that the error of
 * quadrature is not mistaken for a defect. */
#include "../element/element.h"
#include "sources.h"

typedef struct axm_integral {
    double value[2]; /* by each rule */
    double size;     /* the integral of the absolute value */
    double doubt;    /* the sum of the two rules' differences, piece by piece */
} axm_integral;

typedef struct axm_balance {
    const axm_domain *domain;
    const axm_mesh *mesh;
    axm_sampler *sampler;
    axm_gauss rules[2];
    double tolerance;
} axm_balance;

/* Adds a piece that was integrated in one go. */
static void axm_add_piece(axm_integral *sum, axm_integral piece) {
    sum->value[1] += piece.value[1];
    sum->size += piece.size;
    sum->doubt += fabs(piece.value[1] - piece.value[0]);
}

static int axm_is_nonzero(const axm_balance *balance, axm_integral integral) {
    return fabs(integral.value[1]) >
           AXM_DEFECT_MARGIN * integral.doubt +
               axm_max(AXM_DEFECT_SHARE * balance->tolerance, AXM_INTEGRAL_ROUNDING) *
                   integral.size;
}

/* The integral over a triangle of g, through the body, or of the mean of f_theta. */
static axm_integral axm_triangle_integral(const axm_balance *balance, int t, int component) {
    const double *a = axm_edge_end(balance->mesh, 3 * t, 0);
    const double *b = axm_edge_end(balance->mesh, 3 * t, 1);
    const double *c = axm_edge_end(balance->mesh, 3 * t + 1, 1);
    const double jacobian = (a[0] - c[0]) * (b[1] - c[1]) - (a[1] - c[1]) * (b[0] - c[0]);
    axm_integral sum = {{0, 0}, 0, 0};
    axm_sampler_enter_triangle(balance->sampler, balance->mesh, t);
    for (int rule = 0; rule < 2; rule++) {
        const axm_gauss *gauss = &balance->rules[rule];
        for (int q = 0; q < gauss->count * gauss->count; q++) {
            const double u = gauss->point[q / gauss->count], s = gauss->point[q % gauss->count];
            double stretch[2][2], rz[2] = {c[0] + u * (a[0] + s * (b[0] - a[0]) - c[0]),
                                           c[1] + u * (a[1] + s * (b[1] - a[1]) - c[1])};
            axm_true_point(balance->mesh, t, rz, rz, stretch);
            const double weight = jacobian * axm_cross(stretch[0], stretch[1]) * u *
                                  gauss->weight[q / gauss->count] *
                                  gauss->weight[q % gauss->count] *
                                  (component == 0 ? AXM_SQRT_2PI * rz[0] : 1 / AXM_SQRT_2PI);
            axm_sample(balance->sampler, 1, rz, NULL);
            const double *spectrum = axm_spectrum(balance->sampler, component, 0);
            sum.value[rule] += weight * spectrum[0];
            sum.size += rule * weight * axm_spectrum_norm(spectrum, balance->sampler->angles.count);
        }
    }
    return sum;
}

static axiscm_status axm_check_total(axiscm_arena *arena, const axm_balance *balance, int component,
                                     axm_integral sum) {
    const int sampled = component >= balance->sampler->first && component < balance->sampler->last;
    for (int t = 0; sampled && t < balance->mesh->triangle_count; t++)
        axm_add_piece(&sum, axm_triangle_integral(balance, t, component));
    if (!axm_is_nonzero(balance, sum))
        return AXISCM_OK;
    axm_blame(arena, component == 0 ? AXISCM_INPUT_DIV : AXISCM_INPUT_CURL, -1, -1);
    return AXM_FAIL(arena, AXISCM_NO_SOLUTION,
                    component == 0
                        ? "no field has this div, because the mean of g is not zero: its integral "
                          "is %g, and with u.n = 0 on every wall no flux can leave"
                        : "no field has this curl, because f has the flux %g through the meridian, "
                          "and u has no circulation along the wall around it",
                    sum.value[1]);
}

/* The flux of f to the right of the band that the segment from a to b sweeps. */
static axm_integral axm_band_flux(const axm_balance *balance, int t, const double *a,
                                  const double *b) {
    const axm_sampler *sampler = balance->sampler;
    axm_integral sum = {{0, 0}, 0, 0};
    axm_sampler_enter_triangle(balance->sampler, balance->mesh, t);
    for (int rule = 0; rule < 2 && a[0] + b[0] > 0; rule++) {
        for (int q = 0; q < balance->rules[rule].count; q++) {
            double rz[2], d[2];
            axm_true_step(balance->mesh, t, a, b, balance->rules[rule].point[q], rz, d);
            const double weight = balance->rules[rule].weight[q] * AXM_SQRT_2PI * rz[0];
            axm_sample(balance->sampler, 1, rz, NULL);
            sum.value[rule] += weight * (*axm_spectrum(sampler, 1, 0) * d[1] -
                                         *axm_spectrum(sampler, 3, 0) * d[0]);
            for (int i = 1; i < 4; i++)
                sum.size += rule * weight * hypot(d[0], d[1]) *
                            axm_spectrum_norm(axm_spectrum(sampler, i, 0), sampler->angles.count);
        }
    }
    return sum;
}

static axiscm_status axm_refuse_flux(axiscm_arena *arena, const axm_balance *balance,
                                     const char *where, int vertex, double flux) {
    const double *rz = balance->mesh->rz + axm_at(vertex, 2);
    axm_blame(arena, AXISCM_INPUT_CURL, -1, -1);
    return AXM_FAIL(arena, AXISCM_NO_SOLUTION,
                    "no field has this curl, because f has the net flux %g %s the wall at r = %g, "
                    "z = %g, where u has no circulation to match",
                    fabs(flux), where, rz[0], rz[1] + balance->domain->geometry.z_origin);
}

static axiscm_status axm_check_holes(axiscm_arena *arena, const axm_balance *balance) {
    const axm_geometry *geometry = &balance->domain->geometry;
    const axm_mesh *mesh = balance->mesh;
    axm_integral *out = AXM_SCRATCH(arena, axm_integral, geometry->loop_count);
    if (!out)
        return AXISCM_NO_MEMORY;
    for (int slot = 0; slot < 3 * mesh->triangle_count; slot++) {
        const int loop = mesh->neighbour[slot] < 0 ? geometry->loop[-1 - mesh->neighbour[slot]] : 0;
        if (loop > 0)
            axm_add_piece(&out[loop], axm_band_flux(balance, slot / 3, axm_edge_end(mesh, slot, 0),
                                                    axm_edge_end(mesh, slot, 1)));
    }
    for (int v = 0; v < geometry->vertex_count; v++)
        if (axm_is_nonzero(balance, out[geometry->loop[v]]))
            return axm_refuse_flux(arena, balance, "out of", v, out[geometry->loop[v]].value[1]);
    return AXISCM_OK;
}

static int axm_stops_swirl(const axm_domain *domain, int side) {
    return axm_side_condition(&domain->geometry, side) != AXM_TANGENTIAL;
}

/* 2 pi r u_theta is the flux of f, counted from any ring where u_theta = 0. */
static axiscm_status axm_check_rings(axiscm_arena *arena, const axm_balance *balance, int start) {
    const axm_mesh *mesh = balance->mesh;
    axm_integral *flux = AXM_SCRATCH(arena, axm_integral, mesh->vertex_count);
    double size = 0;
    unsigned char *known = AXM_SCRATCH(arena, unsigned char, mesh->vertex_count);
    if (!flux || !known)
        return AXISCM_NO_MEMORY;
    int count;
    known[start] = 1;
    const axm_step *steps = axm_spanning_tree(arena, mesh, known, &count);
    if (!steps)
        return AXISCM_NO_MEMORY;
    for (const axm_step *step = steps; step < steps + count; step++) {
        flux[step->to] = flux[step->from];
        axm_add_piece(&flux[step->to],
                      axm_band_flux(balance, step->triangle, mesh->rz + axm_at(step->from, 2),
                                    mesh->rz + axm_at(step->to, 2)));
        size = axm_max(size, flux[step->to].size);
    }
    for (int v = 0; v < balance->domain->geometry.vertex_count; v++) {
        flux[v].size = size;
        if (axm_stops_swirl(balance->domain, v) && axm_is_nonzero(balance, flux[v]))
            return axm_refuse_flux(arena, balance, "through the ring of", v, flux[v].value[1]);
    }
    return AXISCM_OK;
}

static axiscm_status axm_check_fluxes(axiscm_arena *arena, const axm_balance *balance) {
    const axm_geometry *geometry = &balance->domain->geometry;
    int start = -1, breaks = 0;
    for (int side = geometry->vertex_count - 1; side >= 0; side--) {
        if (axm_stops_swirl(balance->domain, side)) {
            start = side;
            breaks += !axm_stops_swirl(balance->domain, geometry->previous[side]);
        }
    }
    if (geometry->loop_count > 1)
        AXM_TRY(axm_check_holes(arena, balance));
    if (start >= 0 && (breaks > 1 || geometry->loop_count > 1))
        AXM_TRY(axm_check_rings(arena, balance, start));
    return AXISCM_OK;
}

axiscm_status axm_check_balance(axiscm_arena *arena, const axiscm_problem *problem,
                                const axm_domain *domain, const axm_mesh *mesh, int angles,
                                const double particle_charge[2], double tolerance) {
    const axm_mark mark = axm_here(arena);
    const axm_integral none = {{0, 0}, 0, 0};
    const axm_integral particles = {{0, particle_charge[0]}, particle_charge[1], 0};
    axm_balance *balance = AXM_SCRATCH(arena, axm_balance, 1);
    axm_sampler *sampler = axm_samplers_make(arena, problem, domain, angles, 1);
    if (!balance || !sampler)
        return AXISCM_NO_MEMORY;
    balance->domain = domain;
    balance->mesh = mesh;
    balance->sampler = sampler;
    balance->tolerance = tolerance;
    axm_gauss_make(AXM_COARSE_BALANCE_POINTS, &balance->rules[0]);
    axm_gauss_make(AXM_FINE_BALANCE_POINTS, &balance->rules[1]);
    int normal = 0;
    for (int side = 0; side < domain->geometry.vertex_count; side++)
        normal += axm_side_condition(&domain->geometry, side) == AXM_NORMAL;

    if (normal == 0 && domain->geometry.space == AXISCM_ENCLOSED)
        AXM_TRY(axm_check_total(arena, balance, 0, particles));
    if (axm_has_curl(problem) && normal == domain->geometry.vertex_count)
        AXM_TRY(axm_check_total(arena, balance, 2, none));
    if (axm_has_curl(problem))
        AXM_TRY(axm_check_fluxes(arena, balance));
    AXM_TRY(axm_check_samplers(arena, sampler, 1));
    axm_release(arena, mark);
    return AXISCM_OK;
}
