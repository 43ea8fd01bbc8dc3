/* How far out the sources of open space reach, which no region holds: the particles, and the
 * problem's own source. */
#include "sources.h"

/* Radii rise by this many steps to the octave, for this many octaves each way. */
enum { AXM_SHELLS_AN_OCTAVE = 4, AXM_OCTAVES = 40, AXM_RINGS_A_SHELL = 32 };

/* The ranks can only add, so they count their farthest particles into shells. */
static axiscm_status axm_particle_reach(axm_call *call, const axm_geometry *geometry,
                                        double *reach) {
    enum { SHELLS = 2 * AXM_OCTAVES * AXM_SHELLS_AN_OCTAVE };
    const axiscm_particles *particles = &call->problem->particles;
    const double least = ldexp(geometry->drawn.radius, -AXM_OCTAVES),
                 centre = geometry->drawn.centre + geometry->z_origin;
    double farthest = 0, *counts = AXM_SCRATCH(call->arena, double, SHELLS);
    AXM_TRY(counts ? axm_check_particle_arrays(call) : AXISCM_NO_MEMORY);
    for (size_t i = 0; i < particles->count; i++) {
        const double *x = particles->x + 3 * i;
        if (axm_is_finite_particle(particles, i))
            farthest = axm_max(farthest, hypot(hypot(x[0], x[1]), x[2] - centre));
    }
    if (farthest > least)
        counts[(int)axm_min(ceil(log2(farthest / least) * (int)AXM_SHELLS_AN_OCTAVE), SHELLS - 1)] =
            1;
    AXM_TRY(axm_sum_ranks(call, SHELLS, counts));
    for (int shell = 0; shell < SHELLS; shell++)
        if (counts[shell] > 0)
            *reach = least * exp2((double)shell / (int)AXM_SHELLS_AN_OCTAVE);
    return AXISCM_OK;
}

/* The source's largest size on a shell times the radius: about the field that it causes there. */
static double axm_shell_field(axm_sampler *sampler, double radius) {
    const axm_geometry *geometry = sampler->geometry;
    double largest = 0;
    for (int i = 0; i < AXM_RINGS_A_SHELL; i++) {
        const double phi = AXM_PI * (i + 0.5) / (int)AXM_RINGS_A_SHELL, turn = 2.39996 * i;
        const double rz[2] = {radius * sin(phi), geometry->drawn.centre + radius * cos(phi)};
        if (axm_has_plane(geometry) && rz[1] < geometry->horizon.centre)
            break;
        axm_sample(sampler, 1, rz, &turn);
        for (int c = sampler->first; c < sampler->last; c++)
            largest = axm_max(
                largest, axm_spectrum_norm(axm_spectrum(sampler, c, 0), sampler->angles.count));
    }
    return largest * radius;
}

/* Goes outward until the source has been negligible for some octaves. If nothing is drawn, nothing
 * says where to start. */
static axiscm_status axm_source_reach(axm_call *call, const axm_domain *domain, double *reach) {
    const axiscm_problem *problem = call->problem;
    const int is_drawn = problem->hole_count + problem->sheet_count + problem->region_count > 0;
    const double unit = domain->geometry.drawn.radius,
                 share = AXM_FAR_SOURCE_SHARE * axm_tolerance_of(problem);
    int angles = 8;
    while (angles <= 2 * axm_last_given_mode(problem))
        angles *= 2;
    axm_sampler *sampler = axm_samplers_make(call->arena, problem, domain, angles, 1);
    if (!sampler)
        return AXISCM_NO_MEMORY;
    double strongest = 0, strongest_at = unit, last = 0;
    for (int shell = -(is_drawn ? 2 : AXM_OCTAVES) * AXM_SHELLS_AN_OCTAVE;
         shell < AXM_OCTAVES * AXM_SHELLS_AN_OCTAVE; shell++) {
        const double radius = unit * exp2((double)shell / (int)AXM_SHELLS_AN_OCTAVE);
        if ((last > 0 || is_drawn) && radius > AXM_QUIET_RATIO * axm_max(last, is_drawn * unit))
            break;
        const double field = axm_shell_field(sampler, radius);
        strongest_at = field > strongest ? radius : strongest_at;
        strongest = axm_max(strongest, field);
        last = field > share * strongest ? radius : last;
    }
    if (last > AXM_FARTHEST_SOURCE * (is_drawn ? unit : strongest_at) ||
        last > ldexp(unit, AXM_OCTAVES - 1))
        return AXM_REFUSE(call->arena, sampler->last > 1 ? AXISCM_INPUT_CURL : AXISCM_INPUT_DIV, -1,
                          -1,
                          "in open space a source must fall off far away, and this one does not: "
                          "put it in a region");
    *reach = axm_max(*reach, last);
    return AXISCM_OK;
}

axiscm_status axm_find_reach(axm_call *call, const axm_domain *domain, double *reach) {
    const axm_mark mark = axm_here(call->arena);
    axiscm_problem own = *call->problem;
    own.region_count = 0;
    *reach = 0;
    AXM_TRY(axm_particle_reach(call, &domain->geometry, reach));
    if (axm_has_div(&own) || axm_has_curl(&own))
        AXM_TRY(axm_source_reach(call, domain, reach));
    axm_release(call->arena, mark);
    return AXISCM_OK;
}
