/* A first look at the sources: how many modes they have, and where they are narrow.
 *
 * They are sampled on some 1300 rings through the nodes of a grid, on one ring in each coarse
 * triangle, and along the electrodes that have a profile. Each ring is sampled twice, at angles an
 * irrational fraction of a step apart. The two spectra agree only if neither is aliased, so the
 * angles are doubled until they do. Successive rings are turned by the golden angle, which spreads
 * the samples evenly through the body. */
#include "sources.h"

#define AXM_GOLDEN 0.61803398874989484820

/* What one ring shows; the peaks of its modes follow. Sizes are those of the field it would cause,
 * roughly: a source times the domain's length, or a potential over it. */
enum {
    AXM_RING_SIZE,
    AXM_RING_MISMATCH,
    AXM_RING_CURL,
    AXM_RING_PRINT,
    AXM_RING_ZONE,
    AXM_RING_PEAKS
};

typedef struct axm_survey_job {
    const axm_domain *domain;
    const int *profile_of_side;
    axm_locator *locator;
    axm_sampler *samplers;
    axm_grid grid;
    int nodes, triangles, wall_rings;
    double length;
    double *prints; /* for each node, one number that depends on all its spectrum; or NULL */
    int *zones;     /* and a number for its set of regions, or 0 outside */
    double *peaks, largest, mismatch, size_sum, curl_sum;
    int rings;
} axm_survey_job;

/* Points the sampler at ring number `item`. Returns 0 if there is no such ring. */
static int axm_find_ring(const axm_survey_job *job, int item, axm_sampler *sampler, double rz[2]) {
    const axm_geometry *geometry = &job->domain->geometry;
    int triangle = item - job->nodes;
    if (item < job->nodes) {
        const int i = item % job->grid.size[0], j = item / job->grid.size[0];
        rz[0] = job->grid.origin[0] + i * job->grid.spacing;
        rz[1] = job->grid.origin[1] + j * job->grid.spacing;
        triangle = rz[0] > 0 ? axm_locate(job->locator, rz[0], rz[1]) : -1;
        if (triangle < 0)
            return 0;
    } else if (item < job->nodes + job->triangles) {
        axm_centroid(&job->domain->coarse, triangle, rz);
    } else {
        const int ring = item - job->nodes - job->triangles, side = ring / AXM_RINGS_A_SIDE;
        const double t = (ring % AXM_RINGS_A_SIDE + AXM_GOLDEN) / (double)AXM_RINGS_A_SIDE;
        if (job->profile_of_side[side] < 0)
            return 0;
        const axm_curve curve = axm_side_curve(geometry, side);
        axm_curve_at(&curve, t, rz);
        sampler->electrode = &sampler->problem->electrodes[job->profile_of_side[side]];
        return 1;
    }
    axm_sampler_enter(sampler, triangle);
    return 1;
}

/* The spectra count with this factor, except as a curl. */
static void axm_compare_spectra(const axm_sampler *sampler, int component, double factor,
                                int is_curl, double *ring) {
    const int count = sampler->angles.count;
    const double *a = axm_spectrum(sampler, component, 0), *b = axm_spectrum(sampler, component, 1);
    double size = 0, mismatch = 0, print = 0;
    for (int c = 0; c < count; c++) {
        size += a[c] * a[c];
        mismatch += (a[c] - b[c]) * (a[c] - b[c]);
        /* The table of sines serves as arbitrary weights. */
        print += a[c] * (c == 0 ? 2 : sampler->angles.sine[(5 * c + 1) & (count - 1)]);
        ring[AXM_RING_PEAKS + axm_mode_of(c)] += factor * factor * a[c] * a[c];
    }
    ring[AXM_RING_SIZE] += factor * factor * size;
    ring[AXM_RING_CURL] += is_curl ? size : 0;
    ring[AXM_RING_MISMATCH] += factor * factor * mismatch;
    ring[AXM_RING_PRINT] += factor * print * (1 + AXM_GOLDEN * component) / 4;
}

/* A remanence is itself a field. As a source it counts like its slopes: by the domain's length, and
 * in mode k by k / r. */
static void axm_compare_remanence(const axm_sampler *sampler, double length, double r,
                                  double *ring) {
    for (int i = 1; i < 4; i++) {
        const double *spectrum = axm_spectrum(sampler, i, 0);
        axm_compare_spectra(sampler, i, 1 / length, 0, ring);
        for (int c = 1; c < sampler->angles.count; c++)
            ring[AXM_RING_PEAKS + axm_mode_of(c)] += pow(spectrum[c] * axm_mode_of(c) / r, 2);
    }
}

static void axm_survey_ring(void *context, int worker, int item, double *ring) {
    const axm_survey_job *job = (const axm_survey_job *)context;
    axm_sampler *sampler = &job->samplers[worker];
    double rz[4];
    if (!axm_find_ring(job, item, sampler, rz))
        return;
    const double step = 2 * AXM_PI / sampler->angles.count, golden = item * AXM_GOLDEN;
    /* sqrt(0.2) of a step apart: any irrational fraction near a half would do. */
    const double turns[2] = {step * (golden - floor(golden)),
                             step * (golden + sqrt(0.2) - floor(golden + sqrt(0.2)))};
    axm_copy(rz + 2, rz, 2);
    axm_sample(sampler, 2, rz, turns);
    const int on_wall = sampler->electrode != NULL;
    const double m = on_wall ? 1 : axm_filling_of(&job->domain->materials, sampler->root)->constant;
    for (int i = on_wall ? 0 : sampler->first; i < (on_wall ? 1 : sampler->last); i++)
        axm_compare_spectra(sampler, i, axm_source_scale(job->domain->geometry.kind, m, i), i > 0,
                            ring);
    if (!on_wall && axm_sample_remanence(sampler, 2, rz, turns))
        axm_compare_remanence(sampler, job->length, rz[0], ring);

    const double to_field = on_wall ? 1 / job->length : job->length;
    ring[AXM_RING_SIZE] = to_field * sqrt(ring[AXM_RING_SIZE]);
    ring[AXM_RING_MISMATCH] = to_field * sqrt(ring[AXM_RING_MISMATCH]);
    ring[AXM_RING_CURL] = sqrt(ring[AXM_RING_CURL]);
    ring[AXM_RING_PRINT] *= to_field;
    for (int k = 0; 2 * k <= sampler->angles.count; k++)
        ring[AXM_RING_PEAKS + k] *= on_wall ? 1 / (rz[0] * rz[0]) : rz[0] * rz[0];
    unsigned zone = 0; /* a hash of the set of regions */
    for (int i = 0; !on_wall && i < sampler->region_count; i++)
        zone = (31 * zone + (unsigned)sampler->regions[i] + 1) % 1000003;
    ring[AXM_RING_ZONE] = on_wall ? -1 : zone + 1.0;
}

static void axm_gather_ring(void *context, int item, const double *ring) {
    axm_survey_job *job = (axm_survey_job *)context;
    if (ring[AXM_RING_ZONE] == 0)
        return;
    job->rings++;
    job->size_sum += ring[AXM_RING_SIZE];
    job->curl_sum += ring[AXM_RING_CURL];
    job->largest = axm_max(job->largest, ring[AXM_RING_SIZE]);
    job->mismatch = axm_max(job->mismatch, ring[AXM_RING_MISMATCH]);
    /* Mode k of a source causes a field of up to r / k times itself, and of a potential k / r. The
     * peaks are kept squared, and lack their 1 / k. */
    for (int k = 1; 2 * k <= job->samplers->angles.count; k++) {
        const double k2 = ring[AXM_RING_ZONE] < 0 ? (double)k * k : 1;
        job->peaks[k] = axm_max(job->peaks[k], k2 * k2 * ring[AXM_RING_PEAKS + k]);
    }
    if (job->prints && item < job->nodes) {
        job->prints[item] = ring[AXM_RING_PRINT];
        job->zones[item] = (int)ring[AXM_RING_ZONE];
    }
}

/* Leaves the peaks, and the samplers, in scratch. */
static axiscm_status axm_survey_with(axiscm_arena *arena, axm_runner *runner,
                                     const axiscm_problem *problem, int angles,
                                     axm_survey_job *job) {
    job->samplers = axm_samplers_make(arena, problem, job->domain, angles, runner->workers);
    job->peaks = AXM_SCRATCH(arena, double, angles / 2 + 1);
    if (!job->samplers || !job->peaks)
        return AXISCM_NO_MEMORY;
    job->largest = job->mismatch = job->size_sum = job->curl_sum = 0;
    job->rings = 0;
    const axm_loop loop = {"surveying",
                           job->nodes + job->triangles + job->wall_rings,
                           AXM_RING_PEAKS + (size_t)angles / 2 + 1,
                           axm_survey_ring,
                           axm_gather_ring,
                           job};
    AXM_TRY(axm_run(arena, runner, &loop));
    return axm_check_samplers(arena, job->samplers, runner->workers);
}

/* While the angles are sparse, the faintest trace of aliasing may be the fringe of a narrow source.
 */
static int axm_is_unaliased(const axm_survey_job *job, double tolerance) {
    const double faint = AXM_FAINT_ALIASING * job->largest;
    if (job->samplers->angles.count < AXM_DENSE_ANGLES)
        return job->mismatch <= faint;
    return job->mismatch <=
           axm_max(faint, AXM_ALIASING_SHARE * tolerance * job->size_sum / job->rings);
}

static axiscm_status axm_keep_tail(axiscm_arena *arena, const axm_survey_job *job, int unaliased,
                                   axm_survey *survey) {
    axm_tail *tail = &survey->tail;
    const int angles = job->samplers->angles.count;
    int last = 0;
    tail->count = angles / 2 + 1;
    tail->peak = AXM_KEEP(arena, double, tail->count);
    if (!tail->peak)
        return AXISCM_NO_MEMORY;
    for (int k = 1; k < tail->count; k++) {
        tail->peak[k] = sqrt(job->peaks[k] / AXM_PI) / k;
        if (tail->peak[k] > AXM_EMPTY_MODE * job->largest)
            last = k;
        /* As much lies beyond as in the last octave, if the peaks fall like a jump's: 1 / k^2. */
        if (!unaliased && 4 * k > angles)
            tail->beyond += tail->peak[k];
    }
    while (survey->angles < angles && survey->angles <= 2 * last)
        survey->angles *= 2;
    return AXISCM_OK;
}

static axiscm_status axm_keep_narrow(axiscm_arena *arena, const axm_survey_job *job,
                                     double tolerance, axm_grid *narrow) {
    double *marks = AXM_SCRATCH(arena, double, job->nodes);
    if (!marks)
        return AXISCM_NO_MEMORY;
    const double noise =
        axm_max(AXM_SPIKE_SHARE * tolerance * job->size_sum / job->rings,
                AXM_SPIKE_ALIASING_GAIN * job->mismatch + AXM_SPIKE_ROUNDING * job->largest);
    if (axm_grid_find_spikes(&job->grid, job->prints, job->zones, noise, marks) == 0)
        return AXISCM_OK;
    narrow->distance = AXM_KEEP_RAW(arena, double, job->nodes);
    if (!narrow->distance)
        return AXISCM_NO_MEMORY;
    axm_copy(narrow->distance, marks, (size_t)job->nodes);
    axm_grid_spread(narrow);
    return AXISCM_OK;
}

static axiscm_status axm_plan_survey(axiscm_arena *arena, const axiscm_problem *problem,
                                     int find_narrow, axm_survey_job *job) {
    const axm_geometry *geometry = &job->domain->geometry;
    job->length = sqrt(geometry->area);
    axm_grid_lay(geometry, job->length / (double)AXM_NODES_ACROSS, AXM_MOST_NODES, &job->grid);
    job->wall_rings = axm_has_profile(problem) ? AXM_RINGS_A_SIDE * geometry->vertex_count : 0;
    if (!axm_has_div(problem) && !axm_has_curl(problem) && problem->magnet_count == 0)
        return AXISCM_OK;
    job->nodes = job->grid.size[0] * job->grid.size[1];
    job->triangles = job->domain->coarse.triangle_count;
    if (find_narrow) {
        job->prints = AXM_SCRATCH(arena, double, job->nodes);
        job->zones = AXM_SCRATCH(arena, int, job->nodes);
        if (!job->prints || !job->zones)
            return AXISCM_NO_MEMORY;
    }
    axm_swap(arena);
    AXM_TRY(axm_locator_make(arena, geometry, &job->domain->coarse, &job->locator));
    axm_swap(arena);
    return AXISCM_OK;
}

axiscm_status axm_survey_make(axm_call *call, const axm_domain *domain, double tolerance,
                              int find_narrow, axm_survey *survey) {
    axiscm_arena *arena = call->arena;
    const axiscm_problem *problem = call->problem;
    const axm_mark mark = axm_here(arena);
    axm_survey_job job;
    memset(&job, 0, sizeof job);
    memset(survey, 0, sizeof *survey);
    job.domain = domain;
    job.profile_of_side = call->wiring.profile_of_side;
    AXM_TRY(axm_survey_particles(call, &domain->geometry, &survey->cloud));
    AXM_TRY(axm_plan_survey(arena, problem, find_narrow, &job));
    survey->narrow = job.grid;
    survey->angles = AXM_FEWEST_ANGLES;
    while (survey->angles <= 2 * axm_last_given_mode(problem))
        survey->angles *= 2;
    if (job.triangles + job.wall_rings == 0)
        return AXISCM_OK;

    const axm_mark before_samplers = axm_here(arena);
    for (int angles = axm_imax(AXM_FIRST_ANGLES, survey->angles);; angles *= 2) {
        AXM_TRY(axm_survey_with(arena, &call->runner, problem, angles, &job));
        if (axm_is_unaliased(&job, tolerance) || angles >= AXM_MOST_ANGLES)
            break;
        axm_release(arena, before_samplers);
    }
    survey->aliasing = job.mismatch / job.length;
    survey->mean_curl = job.curl_sum / job.rings;
    survey->field_size = AXM_FIELD_PER_SOURCE * job.size_sum / job.rings / AXM_SQRT_2PI;
    AXM_TRY(axm_keep_tail(arena, &job, axm_is_unaliased(&job, tolerance), survey));
    if (job.prints)
        AXM_TRY(axm_keep_narrow(arena, &job, tolerance, &survey->narrow));
    axm_release(arena, mark);
    return AXISCM_OK;
}
