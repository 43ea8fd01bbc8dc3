/* The caller's sources, seen as Fourier series on rings about the axis. */
#ifndef AXM_SOURCES_H
#define AXM_SOURCES_H

#include "../call/call.h"
#include "../space/channels.h"
#include "../space/domain.h"
#include "tuning.h"

/* ---- Equally spaced angles, a power of two of them. A spectrum has as many numbers: the channels
 * of the modes below count / 2, then the cosine of that mode. */

enum { AXM_FEWEST_ANGLES = 4 };

typedef struct axm_angles {
    int count;
    double *cosine, *sine;
    int *reversed;  /* each index with its bits reversed */
    double *tables; /* if there are few angles, the transform itself: [t or s][angle][number] */
} axm_angles;

AXM_SHARED axiscm_status axm_angles_make(axiscm_arena *arena, int count, axm_angles *angles);

/* Replaces the samples on an even number of rings by their spectra, in the functions t, or s if
 * `is_s` (see channels.h). work is as large as the samples. */
AXM_SHARED void axm_find_spectra(const axm_angles *angles, int is_s, int rings, double *samples,
                                 double *work);

/* The norm of a spectrum without its last number, which is only half a mode. */
static inline double axm_spectrum_norm(const double *spectrum, int count) {
    double sum = 0;
    for (int c = 0; c < count - 1; c++)
        sum += spectrum[c] * spectrum[c];
    return sqrt(sum);
}

/* ---- Sampling. Each worker has its own sampler. */

typedef struct axm_sampler {
    const axiscm_problem *problem;
    const axm_geometry *geometry;
    const axm_region_lists *region_lists;
    int root; /* the coarse triangle that it has entered */
    axm_angles angles;
    int first, last;    /* the components of (g, f_r, f_theta, f_z) that the problem has */
    int most_rings;     /* in one call; even */
    const int *regions; /* those that act here */
    int region_count;
    const axiscm_electrode *electrode; /* if set, its profile is sampled instead, as g */
    axiscm_samples given;              /* if set, the values for the next rings */
    double *x, *values;
    double *spectra;      /* [4][most_rings][angles] */
    axiscm_culprit fault; /* the first source that gave NaN or infinity, and where */
    double fault_at[3];
} axm_sampler;

/* Source -1 is the problem's own, and the others are the regions'. */
static inline const axiscm_source *axm_source_of(const axiscm_problem *problem, int index) {
    return index < 0 ? &problem->source : &problem->regions[index].source;
}

/* In a material of constant m, div u and curl u are a component of (g, f) times this. */
static inline double axm_source_scale(axiscm_kind kind, double m, int component) {
    return kind == AXISCM_ELECTRIC ? (component == 0 ? 1 / m : 1) : (component == 0 ? 1 : m);
}

static inline int axm_has_callback(const axiscm_source *s) {
    return s->div || s->div_points || s->div_mode || s->curl || s->curl_points || s->curl_mode;
}

AXM_SHARED int axm_has_div(const axiscm_problem *problem);
AXM_SHARED int axm_has_curl(const axiscm_problem *problem);
AXM_SHARED int axm_has_profile(const axiscm_problem *problem);

static inline int axm_has_potential(const axiscm_problem *problem) {
    return problem->kind == AXISCM_ELECTRIC && !axm_has_curl(problem);
}

/* A problem without sources, applied field, magnets and particles, whose regions can be given
 * sources one at a time. Its electrodes are at 0. In scratch. */
AXM_SHARED axiscm_region *axm_empty_problem(axiscm_arena *arena, const axiscm_problem *problem,
                                            axiscm_problem *empty);

/* The highest mode of the sources that come as modes, or 0. */
AXM_SHARED int axm_last_given_mode(const axiscm_problem *problem);

/* In scratch. */
AXM_SHARED axm_sampler *axm_samplers_make(axiscm_arena *arena, const axiscm_problem *problem,
                                          const axm_domain *domain, int angles, int workers);

/* Chooses the volume sources that act in a triangle of the coarse mesh, or of a finer one. */
AXM_SHARED void axm_sampler_enter(axm_sampler *sampler, int coarse_triangle);
AXM_SHARED void axm_sampler_enter_triangle(axm_sampler *sampler, const axm_mesh *mesh, int t);

/* The spectra on rings rz[count][2]. If turns is not NULL, each ring's angles start at its turn. */
AXM_SHARED void axm_sample(axm_sampler *sampler, int count, const double *rz, const double *turns);

/* The same for the magnets that act there: their remanence takes the place of f, but in the
 * channels of u. Returns 0, and samples nothing, if there are none. */
AXM_SHARED int axm_sample_remanence(axm_sampler *sampler, int count, const double *rz,
                                    const double *turns);

static inline double *axm_spectrum(const axm_sampler *sampler, int component, int ring) {
    return sampler->spectra + axm_at(component * sampler->most_rings + ring, sampler->angles.count);
}

AXM_SHARED void axm_note_fault(axm_sampler *sampler, axiscm_input input, int index, double r,
                               double theta, double z);

/* Refuses the problem if any of the samplers has met NaN or infinity. */
AXM_SHARED axiscm_status axm_check_samplers(axiscm_arena *arena, const axm_sampler *samplers,
                                            int workers);

/* ---- A square grid over the meridian that knows the distance to its marked nodes. */

typedef struct axm_grid {
    double origin[2], spacing;
    int size[2];
    double *distance; /* [size[1]][size[0]]; NULL if nothing is marked */
} axm_grid;

/* The spacing grows if the grid would have more than most_nodes. */
AXM_SHARED void axm_grid_lay(const axm_geometry *geometry, double spacing, int most_nodes,
                             axm_grid *grid);
AXM_SHARED int axm_grid_node(const axm_grid *grid, double r, double z); /* the nearest */

/* Turns `distance` from marks (nonzero) into the distances to them. */
AXM_SHARED void axm_grid_spread(axm_grid *grid);

static inline double axm_grid_distance(const axm_grid *grid, double r, double z) {
    return grid->distance ? grid->distance[axm_grid_node(grid, r, z)] : HUGE_VAL;
}

/* Marks the nodes where values[] has a feature only a few nodes wide, and larger than `noise`.
 * Values are compared only among neighbours of one nonzero zone. Returns the number marked. */
AXM_SHARED int axm_grid_find_spikes(const axm_grid *grid, const double *values, const int *zones,
                                    double noise, double *marks);

/* ---- Particles */

static inline int axm_is_finite_particle(const axiscm_particles *particles, size_t i) {
    const double *x = particles->x + 3 * i;
    return axm_finite(particles->charge[i]) && axm_finite(x[0]) && axm_finite(x[1]) &&
           axm_finite(x[2]);
}

AXM_SHARED axiscm_status axm_check_particle_arrays(const axm_call *call);
AXM_SHARED axiscm_status axm_refuse_particle(axiscm_arena *arena, const axiscm_particles *particles,
                                             size_t i);

/* The particles of all ranks, seen from afar. */
typedef struct axm_cloud {
    axm_grid grid;    /* marked where they are */
    double charge[2]; /* their sum, and that of their absolute values */
    double radius;    /* the farthest from the axis */
    double clearance;
} axm_cloud;

AXM_SHARED axiscm_status axm_survey_particles(axm_call *call, const axm_geometry *geometry,
                                              axm_cloud *cloud);

/* Whether a triangle is too near a particle for the tolerance to apply. */
AXM_SHARED int axm_is_near_particles(const axm_cloud *cloud, const axm_mesh *mesh, int triangle);

/* ---- What the sources look like, before there is a mesh to sample them on. */

/* peak[k] bounds the field that mode k of the sources can cause anywhere, for k < count. */
typedef struct axm_tail {
    int count;
    double *peak;
    double beyond; /* an estimate of the sum over all further modes */
} axm_tail;

typedef struct axm_survey {
    axm_tail tail;
    int angles;        /* enough to see the sources without aliasing, if any number is */
    double aliasing;   /* what is left of it in a ring's spectrum of f */
    double mean_curl;  /* the typical size of that spectrum */
    double field_size; /* a low guess of the rms of u */
    axm_grid narrow;   /* marked where a source is too narrow for a coarse mesh to see */
    axm_cloud cloud;
} axm_survey;

/* The call's wiring says where there are profiles. Narrow sources are sought only on request. */
AXM_SHARED axiscm_status axm_survey_make(axm_call *call, const axm_domain *domain, double tolerance,
                                         int find_narrow, axm_survey *survey);

/* The radius about the middle of what is drawn that holds the particles of all ranks, and the
 * problem's own source as far as the tolerance feels it; 0 if there are none. (reach.c) */
AXM_SHARED axiscm_status axm_find_reach(axm_call *call, const axm_domain *domain, double *reach);

/* ---- Sources that no field has */

/* Refuses what the shape alone rules out. (presence.c) */
AXM_SHARED axiscm_status axm_check_chambers(axiscm_arena *arena, const axiscm_problem *problem,
                                            const axm_geometry *geometry);

/* The defect in a spectrum of f that is too small to matter. */
static inline double axm_allowed_defect(const axm_survey *survey, double tolerance) {
    return axm_max(AXM_DEFECT_SHARE * tolerance, AXM_CURL_ROUNDING) * survey->mean_curl;
}

/* The last region that gives f where the sampler is, or -1 for the problem's own source. */
AXM_SHARED int axm_curl_culprit(const axm_sampler *sampler);

/* Refuses an f that flows through a jump which no region declares. The problem must have a curl. */
AXM_SHARED axiscm_status axm_check_jumps(axiscm_arena *arena, const axiscm_problem *problem,
                                         const axm_domain *domain, const axm_mesh *mesh,
                                         const axm_survey *survey, double tolerance);

/* Refuses sources that no field has, as far as points of this mesh show it. particle_charge is the
 * particles' sum, then the sum of their absolute values. */
AXM_SHARED axiscm_status axm_check_curl(axiscm_arena *arena, const axiscm_problem *problem,
                                        const axm_domain *domain, const axm_mesh *mesh,
                                        const axm_survey *survey, double tolerance);
AXM_SHARED axiscm_status axm_check_balance(axiscm_arena *arena, const axiscm_problem *problem,
                                           const axm_domain *domain, const axm_mesh *mesh,
                                           int angles, const double particle_charge[2],
                                           double tolerance);

#endif
