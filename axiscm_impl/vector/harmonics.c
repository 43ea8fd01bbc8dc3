/* The ports' functionals on a mesh, and the products of their harmonic fields.
 *
 * With w a port's test function, Gauss's and Stokes's theorems give its flux or circulation as an
 * integral over the domain, which is far more accurate than one along the wall:
 *
 *     flux = -(u, grad w) - (g, w),      circulation = the integral of u_z d_r w - u_r d_z w
 *                                                      - f_theta w over the meridian. */
#include "harmonics.h"

/* Adds the loads (w, F) of `count` fields w of mode 0. `add` writes w at the quadrature's points
 * and projects it. It may make w from `input`, which has `width` numbers for each row and field. */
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
        for (int q = 0; q < quadrature->cell.element->points; q++) {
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
    axm_dot_tables(harmonics->space, harmonics->loads, fields, count, harmonics->gram);
    return AXISCM_OK;
}

static void axm_project_gradient(void *context, axm_quadrature *quadrature, double *unused,
                                 double *load) {
    const int points = quadrature->cell.element->points;
    double(*gradient)[2] = quadrature->cell.gradient;
    (void)context, (void)unused;
    axm_evaluate_jets(quadrature, 3, 1, quadrature->local, quadrature->data);
    for (int q = 0; q < points; q++) {
        const double xi = quadrature->data[points + q], eta = quadrature->data[2 * points + q];
        double *w = axm_quadrature_value(quadrature, q);
        w[0] = gradient[0][0] * xi + gradient[1][0] * eta;
        w[1] = 0;
        w[2] = gradient[0][1] * xi + gradient[1][1] * eta;
    }
    axm_quadrature_project(quadrature, load);
}

axiscm_status axm_gradient_products(axm_call *call, const axm_harmonics *harmonics,
                                    const double *scalar, double *products) {
    const axm_mark mark = axm_here(call->arena);
    const axm_space *space = harmonics->space;
    double *load = AXM_SCRATCH(call->arena, double, axm_at(space->row_count, 3));
    AXM_TRY(load ? axm_project(call, harmonics, axm_project_gradient, 1, scalar, 1, load)
                 : AXISCM_NO_MEMORY);
    axm_dot_columns(space, harmonics->nullspace.harmonic, harmonics->nullspace.count, load, 3,
                    products);
    axm_release(call->arena, mark);
    return AXISCM_OK;
}
