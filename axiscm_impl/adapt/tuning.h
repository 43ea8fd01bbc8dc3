/* The tuned numbers of the loop that adapts the mesh.
 *
 * Those marked SAFETY decide whether a field reported as solved meets its tolerance. After changing
 * one, run `make accuracy`: no error may exceed its tolerance. Those marked COST change only the
 * time and memory that a solve takes, which `make bench` measures. */
#ifndef AXM_ADAPT_TUNING_H
#define AXM_ADAPT_TUNING_H

/* ---- The choice of method (setting.c). Both COST. */

/* The field method starts to lock at a part thinner than this share of the body, and at a wire
 * thinner than this share of its surroundings. */
#define AXM_THIN_PART 0.04
#define AXM_THIN_WIRE 0.15

/* Below this tolerance, rounding at an edge makes potentials the slower on a plain shape. */
#define AXM_FINE_TOLERANCE 1e-6

/* ---- The modes (truncation.c) */

/* COST. The share of the tolerance that the modes left out may have. */
#define AXM_TAIL_SHARE 0.2

/* SAFETY. Modes are kept from aliasing until their sum falls to this share of the tolerance. If it
 * never does, the sources are sampled at this many angles more for each mode. */
#define AXM_ALIASED_SHARE 0.01
#define AXM_ANGLES_IF_HOPELESS 7

/* SAFETY. The modes of a point charge are solved until they are this many times below the
 * tolerance. */
#define AXM_PARTICLE_MODE_MARGIN 10

/* ---- The estimate (estimate.c, compare.c). All SAFETY. */

/* The margin on the triangles' errors while there is no second solve to check them. */
#define AXM_UNCHECKED_MARGIN 2

/* At a kink the field grows like the slope's jump / pi times log(1 / distance). Down to 1e-8 of the
 * side that is 6 times the jump, and the jump is sampled at only three angles. */
#define AXM_KINK_ERROR 10

/* Each order divides the error of a capacitance, an inductance or a force by at least this. */
#define AXM_MATRIX_GAIN 3.0

/* The documented distance of an exponent from 1, within which a magnet's intensity is not held. */
#define AXM_ALL_BUT_FLAT 0.005

/* The documented share of its stresses below which a force is held to an absolute error. */
#define AXM_FORCE_SHARE 1e-3

/* ---- Sources that jump (rough.c, verdict.c) */

/* SAFETY. A jump's error over its height times size / order, and the share of the tolerance from
 * which that is looked for. */
#define AXM_JUMP_ERROR 0.2
#define AXM_JUMP_SHARE 0.03

/* SAFETY. How many of the worst triangles are searched for a flaw. */
#define AXM_FLAW_PROBES 4

/* COST. A jump that would take more triangles than this is reported instead of resolved. */
#define AXM_MOST_JUMP_CELLS 2500

/* ---- The search (search.c, verdict.c, retry.c) */

/* SAFETY. A first solve needs no second if its estimate is below this share of the tolerance. */
#define AXM_NEXT_TO_NOTHING 1e-3

/* COST. Before any solve, the rms is taken to be this many times the survey's lower guess. */
#define AXM_RMS_PER_GUESS 10

/* COST. The modes and rounding may use up this share of the tolerance. */
#define AXM_MOST_REST 0.9

/* COST. A triangle's target is this share of the aim, times the step to this power. */
#define AXM_TARGET_SHARE 0.75
#define AXM_STEP_DOUBT 0.05

/* COST. The coarsest field that is worth a solve. */
#define AXM_LOOSEST_AIM 0.1

/* COST. A solve is a step forward if it leaves less than this share of the least estimate. A change
 * of BLIND times that estimate shows that it had missed something. */
#define AXM_GOOD_STEP 0.7
#define AXM_BLIND 10

/* COST. Within this factor of the rounding, a solve whose errors rise by SETBACK ends the search.
 * Below MOST_NOISE, so does a second rise, or one in a triangle that is TINY against the body.
 * In one that is NOISY, any rise does. */
#define AXM_NEAR_ROUNDING 1e5
#define AXM_SETBACK 1.3
#define AXM_MOST_NOISE 1e-4
#define AXM_TINY_TRIANGLE 1e-5
#define AXM_NOISY_TRIANGLE 1e-10

/* COST. No source gives the field method an estimate as large as this. Locking does. */
#define AXM_LOCKED_ERROR 1e3

/* COST. The most unknowns that the field method may spend where potentials have stalled. */
#define AXM_SECOND_TRY_UNKNOWNS 1000000

/* COST. With more rounding than this, refinement is not worth trying. */
#define AXM_HOPELESS_ROUNDING 0.03

#endif
