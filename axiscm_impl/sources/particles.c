/* The checks of the particles, and where they are as a whole. */
#include "sources.h"

axiscm_status axm_refuse_particle(axiscm_arena *arena, const axiscm_particles *particles,
                                  size_t i) {
    const double *x = particles->x + 3 * i;
    const int is_finite = axm_is_finite_particle(particles, i);
    return AXM_REFUSE(arena, AXISCM_INPUT_PARTICLE, i <= INT_MAX ? (int)i : -1, -1,
                      "particle %zu, of charge %g at (%g, %g, %g), %s", i + 1, particles->charge[i],
                      x[0], x[1], x[2], is_finite ? "is outside the domain" : "is NaN or infinite");
}

/* Apart from the descriptor's other checks, since one rank alone can fail it. */
axiscm_status axm_check_particle_arrays(const axm_call *call) {
    const axiscm_particles *particles = &call->problem->particles;
    if (particles->count == 0 || (particles->x && particles->charge))
        return AXISCM_OK;
    return AXM_FAIL(call->arena, AXISCM_BAD_INPUT,
                    "particles has a count, but its x or its charge is NULL");
}

/* Whether the deposit will flag and skip a particle. There is no mesh yet, so this asks the walls:
 * a ray from outside crosses an even number of them, and a particle within the slack is kept. */
static int axm_is_skipped(const axiscm_particles *particles, size_t i,
                          const axm_geometry *geometry) {
    if (!particles->flags)
        return 0;
    const double *x = particles->x + 3 * i;
    const double p[2] = {sqrt(x[0] * x[0] + x[1] * x[1]), x[2] - geometry->z_origin};
    if (axm_domain_holds(geometry, p))
        return 0;
    for (int side = 0; side < geometry->vertex_count; side++) {
        const axm_curve curve = axm_side_curve(geometry, side);
        if (axm_curve_distance(&curve, p) <= geometry->slack)
            return 0;
    }
    return 1;
}

axiscm_status axm_survey_particles(axm_call *call, const axm_geometry *geometry, axm_cloud *cloud) {

    const axiscm_particles *particles = &call->problem->particles;
    double sums[4] = {0, 0, 0, 0}; /* how many, their charge, its size, how many off the axis */
    memset(cloud, 0, sizeof *cloud);
    AXM_TRY(axm_check_particle_arrays(call));
    for (size_t i = 0; i < particles->count; i++) {
        const double *x = particles->x + 3 * i;
        if (!axm_is_finite_particle(particles, i))
            return axm_refuse_particle(call->arena, particles, i);
        if (axm_is_skipped(particles, i, geometry))
            continue;
        sums[0]++;
        sums[1] += particles->charge[i];
        sums[2] += fabs(particles->charge[i]);
        sums[3] += x[0] != 0 || x[1] != 0;
    }
    AXM_TRY(axm_sum_ranks(call, 4, sums));
    if (sums[0] == 0)
        return AXISCM_OK;

    axm_grid *grid = &cloud->grid;
    axm_copy(cloud->charge, sums + 1, 2);
    cloud->clearance = particles->clearance > 0 ? particles->clearance
                                                : sqrt(geometry->area) / AXM_CLEARANCES_ACROSS;
    axm_grid_lay(geometry, cloud->clearance / (double)AXM_NODES_A_CLEARANCE, AXM_MOST_CLOUD_NODES,
                 grid);
    const int nodes = grid->size[0] * grid->size[1];
    grid->distance = AXM_KEEP(call->arena, double, nodes);
    if (!grid->distance)
        return AXISCM_NO_MEMORY;
    for (size_t i = 0; i < particles->count; i++) {
        const double *x = particles->x + 3 * i, r = sqrt(x[0] * x[0] + x[1] * x[1]);
        if (!axm_is_skipped(particles, i, geometry))
            grid->distance[axm_grid_node(grid, r, x[2] - geometry->z_origin)] = 1;
    }
    AXM_TRY(axm_sum_ranks(call, (size_t)nodes, grid->distance));
    for (int node = 0; node < nodes && sums[3] > 0; node++)
        if (grid->distance[node] != 0)
            cloud->radius = axm_max(cloud->radius,
                                    grid->origin[0] + (node % grid->size[0] + 0.5) * grid->spacing);
    axm_grid_spread(grid);
    return AXISCM_OK;
}

int axm_is_near_particles(const axm_cloud *cloud, const axm_mesh *mesh, int triangle) {
    double rz[2];
    if (!cloud->grid.distance)
        return 0;
    axm_centroid(mesh, triangle, rz);
    const double size = axm_longest_edge(mesh, triangle);
    const double distance = axm_grid_distance(&cloud->grid, rz[0], rz[1]);
    return distance < axm_max(cloud->clearance - AXM_LEAST_TRIANGLE_REACH * size,
                              AXM_MOST_TRIANGLE_REACH * size + cloud->grid.spacing);
}
