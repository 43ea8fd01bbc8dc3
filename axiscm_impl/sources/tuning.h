/* The tuned numbers of sampling, the survey and the checks of the sources.
 *
 * Those marked SAFETY decide whether a source is seen, or refused. After changing one, run
 * `make test ONLY='sources refusals particles'` and `make accuracy`. Those marked COST change only
 * the time and memory that a solve takes, which `make bench` measures. */
#ifndef AXM_SOURCES_TUNING_H
#define AXM_SOURCES_TUNING_H

/* ---- Sampling (sampler.c, deposit.c). Both COST: enough to outweigh a callback's call or a fork
 * of the threads, and few enough to stay in the cache. */

enum { AXM_POINTS_A_CALL = 128, AXM_PARTICLES_A_ROUND = 4096 };

/* ---- The survey (survey.c, spikes.c) */

enum {
    /* SAFETY: a source that fits between the rings is missed. The grid has this many nodes across
     * the square root of the meridian's area, and a side with a profile this many rings. */
    AXM_NODES_ACROSS = 36,
    AXM_RINGS_A_SIDE = 24,
    /* SAFETY: the angles start at FIRST. From DENSE on, no narrow source hides between two. */
    AXM_FIRST_ANGLES = 32,
    AXM_DENSE_ANGLES = 256,
    /* COST: limits for a meridian that fills little of its box, and for a jump in theta. */
    AXM_MOST_NODES = 40000,
    AXM_MOST_ANGLES = 4096
};

/* SAFETY. Shares of the largest source: aliasing below FAINT is taken for the rounding of the
 * caller's formula, and a mode below EMPTY for that of the transform. */
#define AXM_FAINT_ALIASING 1e-10
#define AXM_EMPTY_MODE 1e-13

/* SAFETY. The shares of the tolerance that aliasing at dense angles may take, and a narrow source
 * that is overlooked. */
#define AXM_ALIASING_SHARE 0.1
#define AXM_SPIKE_SHARE 0.01

/* COST: noise that is taken for a spike is refined for nothing. A sixth difference magnifies
 * aliasing by up to this gain, and its rounding is this share of the largest source. */
#define AXM_SPIKE_ALIASING_GAIN 30
#define AXM_SPIKE_ROUNDING 1e-12

/* SAFETY. A feature is a spike if its eighth difference is this many times its sixth. That ratio is
 * 3.5 for a single node, 1.5 for a Gaussian three nodes wide, and less for anything smoother. At
 * the end of a row it is taken off centre, where a single node has 1. */
#define AXM_SPIKE_RATIO 1.5
#define AXM_END_SPIKE_RATIO 0.8

/* COST. The first guess of the field's rms, over a source times the domain's length. It is low, so
 * that the first solve has enough modes. */
#define AXM_FIELD_PER_SOURCE 0.1

/* ---- Open space (reach.c) */

/* SAFETY. The problem's own source ends where its field falls below this share of the tolerance,
 * and stays there while the radius grows by QUIET_RATIO. */
#define AXM_FAR_SOURCE_SHARE 0.01
#define AXM_QUIET_RATIO 64

/* COST. One that reaches this many times as far as the device is refused. */
#define AXM_FARTHEST_SOURCE 1e6

/* ---- Particles (particles.c) */

/* The documented default: the clearance is the square root of the area over this. */
#define AXM_CLEARANCES_ACROSS 5

/* COST. The grid of distances is fine beside the clearance, but takes at most 8 MB. */
enum { AXM_NODES_A_CLEARANCE = 8, AXM_MOST_CLOUD_NODES = 1000000 };

/* SAFETY. The tolerance applies to a triangle if it may reach beyond the clearance, unless it may
 * hold a particle. Its vertices are between these shares of its longest edge from its centroid. */
#define AXM_LEAST_TRIANGLE_REACH 0.5
#define AXM_MOST_TRIANGLE_REACH 0.7

/* ---- Sources without a field (balance.c, solenoidal.c, jumps.c). All SAFETY, but for the last. */

/* A defect passes if it is below this share of the tolerance, or is only the rounding of an
 * integral or of a value of f. */
#define AXM_DEFECT_SHARE 0.3
#define AXM_INTEGRAL_ROUNDING 1e-10
#define AXM_CURL_ROUNDING 1e-9

/* A defect must also be this many times what quadrature or rounding is thought to explain. */
#define AXM_DEFECT_MARGIN 10

/* The two Gauss rules whose difference stands for the error of quadrature. */
enum { AXM_COARSE_BALANCE_POINTS = 5, AXM_FINE_BALANCE_POINTS = 8 };

/* div f is found by differences over this share of the distance to the triangle's edges, from
 * values that are rounded by VALUE_ROUNDING, and only in triangles of at least LEAST_ROOM times the
 * extent. It counts if twice the step gives the same within STEP_AGREEMENT. */
#define AXM_DIFFERENCE_STEP 1e-3
#define AXM_VALUE_ROUNDING 1e-12
#define AXM_LEAST_ROOM 1e-5
#define AXM_STEP_AGREEMENT 0.1

/* A jump is found to 2^-BISECTIONS of a path that ends OVERSHOOT of the way from an edge to a
 * centroid. Its direction is taken on a square of SQUARE times the distance between those, which so
 * stays off the walls, and only if it bends by less than BEND radians there. */
enum { AXM_JUMP_BISECTIONS = 40 };
#define AXM_JUMP_OVERSHOOT 1e-2
#define AXM_JUMP_SQUARE 1e-3
#define AXM_JUMP_BEND 1e-3

/* COST. Either is looked for in about this many triangles at most. */
enum { AXM_MOST_DIVERGENCE_PROBES = 4096 };

/* ---- Profiles (profile.c) */

/* SAFETY. An electrode's profile is fitted on a stretch at least this share of the distance from
 * the origin, so that the rounding of the coordinates costs its slope at most 5 digits. */
#define AXM_LEAST_STRETCH 1e-5

#endif
