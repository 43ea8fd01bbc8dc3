/* The field method's tuned numbers.
 *
 * Those marked SAFETY decide whether a field reported as solved meets its tolerance. After changing
 * one, run `make accuracy`: no error may exceed its tolerance. Those marked COST change only the
 * time and memory that a solve takes, which `make bench` measures. */
#ifndef AXM_VECTOR_TUNING_H
#define AXM_VECTOR_TUNING_H

/* ---- A triangle's error from its residual (errors.c). All SAFETY. Each is the largest ratio seen
 * on many shapes and orders, rounded up. */

/* The error in the triangle over its residual in the plane. Where the field is smooth, the ratio
 * falls like 1 / order. Along the axis, where the error weighs little, it falls like
 * 1 / sqrt(order). So it does at a corner, but only to a floor. */
#define AXM_SMOOTH_RATIO 1.1
#define AXM_AXIS_RATIO 0.8
#define AXM_CORNER_RATIO 0.6
#define AXM_CORNER_RATIO_FLOOR 0.4
#define AXM_TIP_RATIO 1.5
#define AXM_TIP_RATIO_FLOOR 0.6
#define AXM_REGION_CORNER_RATIO 0.55

/* Those ratios cover a triangle that is PLAIN_ASPECT times as long as it is high, and their square
 * grows by SLOPE for each unit more. Beside a needle they cover radii that differ by PLAIN_RADII.
 */
#define AXM_PLAIN_ASPECT 2.5
#define AXM_ASPECT_SLOPE 0.8
#define AXM_PLAIN_RADII 1.7

/* Below this order, neighbouring triangles' errors add up to (this / order)^2 times the largest. */
#define AXM_LOCAL_ORDER 5

/* The error far away over the triangle's squared relative residual. */
#define AXM_AFAR_RATIO 25

/* That ratio also covers an edge or an electrode that is this weak. */
#define AXM_PLAIN_WEAKNESS 5

/* The error at a thin part over that square times the locking. */
#define AXM_LOCKED_RATIO 2

/* A thin part's lost field over the root of its locking times the whole relative residual. */
#define AXM_BLIND_RATIO 4

/* AXM_LOCKED_RATIO covers a weak edge only this far. */
#define AXM_LOCKED_WEAKNESS 2

/* Along a wire, the triangles whose errors add to that of one: its neighbours, at both ends. */
#define AXM_WIRE_NEIGHBOURS 12

/* ---- Locking (locking.c, errors.c) */

/* COST. Any plain shape locks this much, and AXM_AFAR_RATIO covers it. */
#define AXM_PLAIN_LOCKING 4

/* SAFETY. A blunt edge's field is taken to have this many times the meridian's area to end in. */
#define AXM_BLUNT_EDGE_AREA 2

/* SAFETY. From this locking on, a coarse solve can lack the thin part's field and show no residual
 * for it, so the mesh is judged by the geometry as well. */
#define AXM_HIDDEN_LOCKING 30

/* SAFETY. A triangle of size h at a distance d from a singularity follows the field to
 * FACTOR min(h / (4 d), RATE)^order, and one that touches an edge to TOUCHING order^(-2 alpha). */
#define AXM_POLYNOMIAL_FACTOR 0.3
#define AXM_POLYNOMIAL_RATE 0.6
#define AXM_TOUCHING_FACTOR 0.5

/* COST. The search for necks pairs corners with sides and triangles. Past this many pairs, which
 * take a fraction of a second, it skips corners: they then lie close together on a curve. */
#define AXM_MOST_NECK_PAIRS 2e7

/* ---- Rounding (solve.c, assemble.c). All SAFETY. The least relative error to be had: in any case,
 * if the matrix is raised by AXM_DAMPING, and for each unit of locking. */

#define AXM_PLAIN_ROUNDING 1e-12
#define AXM_RAISED_ROUNDING 1e-10
#define AXM_ROUNDING_PER_LOCKING 1e-13

/* A channel with a smaller share of the load holds only the transform's rounding. */
#define AXM_EMPTY_CHANNEL 1e-14

/* Conjugate gradients need a null space raised this many times more than a factor does. */
#define AXM_ITERATIVE_RAISE 1e3

/* ---- Tips and profiles (tips.c, seams.c). All SAFETY. */

/* Below this exponent, least squares sets a tip's coefficient better than the refit does. */
#define AXM_REFIT_EXPONENT 0.6

/* Raises the refit's diagonal, since a tip's responses can be parallel to rounding. */
#define AXM_REFIT_DAMPING 1e-12

/* Two fits of a profile may differ by this share of it through rounding alone. */
#define AXM_SEAM_ROUNDING 1e-12

/* SAFETY. Up to this order, the enriched functions are integrated well enough with one band less.
 */
enum { AXM_FEWER_BANDS_ORDER = 8 };

/* COST. The table of the singular functions has at most 32 MiB of entries. */
enum { AXM_LARGEST_TABLE = 1 << 19 };

/* ---- The first plan (plan.c). All COST: the estimate mends a poor first mesh. */

/* The strength of what the elements must follow at a corner: at a convex one, at least at one
 * between two kinds of wall, and for each unit by which the exponent differs from 1. The last is
 * SAFETY too, as errors.c uses it. */
#define AXM_CONVEX_STRENGTH 0.5
#define AXM_MIXED_STRENGTH 0.02
#define AXM_STRENGTH_BY_EXCESS 4

/* The error at a corner falls with at most this power of its triangles' size. */
#define AXM_MOST_CORNER_POWER 3

/* A corner's layers go on until that power of their size is PER_AIM times the error aimed at, over
 * its strength, and PER_POWER times more for each power above 1. A corner gets none if that would
 * not halve its error, nor any below the share that rounding allows. */
#define AXM_DEPTH_PER_AIM 100
#define AXM_DEPTH_PER_POWER 15
#define AXM_LEAST_USEFUL_SHRINKAGE 0.5
#define AXM_DEEPEST_LAYER 1e-11

/* With a fixed order the depth is 10^(OFFSET - SLOPE order), near the error of that order. */
#define AXM_FIXED_DEPTH_OFFSET 1.25
#define AXM_FIXED_DEPTH_SLOPE 0.9

/* The first layer's ratio in the first mesh, there at an enriched edge, and in later meshes; and
 * each ratio over the last: see axm_grading. A tip whose angle exceeds NEEDLE_ANGLE needs gentler
 * layers. */
#define AXM_FIRST_LAYER_RATIO 0.43
#define AXM_ENRICHED_LAYER_RATIO 0.33
#define AXM_LATER_LAYER_RATIO 0.3
#define AXM_LAYER_DECAY 0.85
#define AXM_NEEDLE_LAYER_DECAY 0.92
#define AXM_NEEDLE_ANGLE (0.8 * AXM_PI)

/* The first order is ORDERS_A_DIGIT for each digit asked for and SPARE_ORDER more, or what a neck
 * needs for the digits of locking over tolerance; and from LOWEST to HIGHEST. */
#define AXM_ORDERS_A_DIGIT 0.75
#define AXM_SPARE_ORDER 1.9
#define AXM_NECK_ORDERS_A_DIGIT 0.8
#define AXM_LOWEST_FIRST_ORDER 3
#define AXM_HIGHEST_FIRST_ORDER 12

/* Each port is one more field to solve for and to store, and this many cost as much as the rest of
 * a solve. With more, the default limit on unknowns falls so that a hopeless problem ends as soon.
 * It always leaves enough for each coarse triangle to give a first field. */
#define AXM_PORTS_A_SOLVE 6
#define AXM_UNKNOWNS_A_COARSE_TRIANGLE 200

/* ---- Later plans (replan.c). All COST. */

/* What one more order leaves of a smooth triangle's residual. That at a corner falls with a power
 * of the order, which is this many times the power of its size. */
#define AXM_GAIN_AN_ORDER 0.27
#define AXM_CORNER_ORDER_POWER 2

/* An error e = c residual^2 exceeds the part that is linear in the residual once c e is this. */
#define AXM_SQUARED_FROM 0.3

/* A triangle costs like (order + 2) to this power. */
#define AXM_ORDER_COST_POWER 2.5

/* One step raises the order by at most STEP, and all of them by at most RISE. */
#define AXM_MOST_ORDER_STEP 4
#define AXM_MOST_ORDER_RISE 5

/* Forecasts fail over long steps. One shrinks a smooth triangle, and a corner's error, by no more
 * than these factors. */
#define AXM_LEAST_SHRINKAGE 0.25
#define AXM_LEAST_CORNER_FACTOR 1e-3

/* A layer costs little, so corners aim this many times lower. */
#define AXM_CORNER_MARGIN 1.5

/* Layers that follow a bounded singular function this closely make it fade out. The error then goes
 * like size^(alpha - 1), but is taken to have at least the given power. */
#define AXM_FADING_ERROR 1e-4
#define AXM_LEAST_FADED_POWER 0.3

#endif
