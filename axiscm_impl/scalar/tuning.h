/* The potential method's tuned numbers.
 *
 * Those marked SAFETY decide whether a field reported as solved meets its tolerance. After changing
 * one, run `make accuracy`: no error may exceed its tolerance. Those marked COST change only the
 * time and memory that a solve takes, which `make bench` measures. */
#ifndef AXM_SCALAR_TUNING_H
#define AXM_SCALAR_TUNING_H

/* ---- A triangle's error (errors.c). All SAFETY. */

/* The error over the largest jump across the triangle's edges. */
#define AXM_ERROR_PER_JUMP 1.0

/* The error over the residual in the plane, times the order. At a tip and at a mild corner the
 * ratio does not fall with the order. */
#define AXM_ERROR_PER_RESIDUAL 0.5
#define AXM_TIP_ERROR_PER_RESIDUAL 0.5
#define AXM_MILD_ERROR_PER_RESIDUAL 0.15

/* The error in a cell at a cusp, and in one at another corner or on the axis, over what those two
 * say. */
#define AXM_CUSP_DOUBT 20.0
#define AXM_RIM_DOUBT 2.0

/* The same at a corner whose exponent is between NEARLY_FLAT and this. Its first term is hard to
 * tell from a uniform field, and its error goes on rising within the nearest jump. */
#define AXM_SLOW_EXPONENT 1.3
#define AXM_SLOW_DOUBT 5.0

/* The jumps at a corner are taken at this share of an edge from it. */
#define AXM_NEXT_TO_CORNER 1e-4

/* Cells at a magnet's tip are not judged once they are this share of the coarse mesh's. The manual
 * promises the tolerance from 1e-5 of the magnet's size. */
#define AXM_MAGNET_TIP_REACH 3e-6

/* ---- Rounding (solve.c, passes.c, parts.c, matrices.c, project.c). All SAFETY. */

/* The least relative error to be had. */
#define AXM_SCALAR_ROUNDING 1e-11

/* The relative rounding of one solve: on any mesh; over the square of the thinnest cell's aspect;
 * and over the body's size in units of the smallest cell with terms, and of the smallest without.
 */
#define AXM_PLAIN_NOISE 1e-10
#define AXM_THIN_NOISE 1e-15
#define AXM_CORNER_NOISE 1e-9
#define AXM_SMALL_NOISE 1e-13

/* The share of the tolerance that rounding may have, and the most passes spent on that. */
#define AXM_NOISE_SHARE 0.03
#define AXM_MOST_PASSES 5

/* The diagonal of a term beyond this exponent is raised by BY_TOLERANCE / tolerance, up to MOST. */
#define AXM_LEADING_EXPONENT 1.7
#define AXM_DAMPING_BY_TOLERANCE 1e-15
#define AXM_MOST_DAMPING 1e-8

/* If such a term can mend less than the tolerance, and than BY_TOLERANCE / tolerance, it is all but
 * left out. At a loose tolerance its rounding does no harm. */
#define AXM_IDLE_BY_TOLERANCE 1e-12
#define AXM_IDLE_DAMPING 1e-4

/* From this order on, the mass matrix's inverse alone would round the stored field by over 1e-11.
 * That is mended below this tolerance. */
#define AXM_REFINED_ORDER 8
#define AXM_REFINED_TOLERANCE 5e-6

/* Below this tolerance, and from this fixed order on, a corner's mild terms are left out. So they
 * are where a profile brings its own rounding. */
#define AXM_MILD_TOLERANCE 5e-8
#define AXM_MILD_ORDER 12

/* A part with a smaller share of the load holds only the transform's rounding. */
#define AXM_UNLOADED 1e-14

/* ---- Loads and quadrature (load.c, parts.c). All SAFETY. */

/* A source whose sum is a smaller share of its size has the mean zero. */
#define AXM_BALANCED 1e-14

/* The share of the tolerance that a sampled curl's divergence may have. */
#define AXM_SAMPLE_DEFECT 0.1

/* The bands of a corner's rule: (AT_ORDER_ZERO + AN_ORDER order) / the lowest exponent. */
#define AXM_BANDS_AT_ORDER_ZERO 1.0
#define AXM_BANDS_AN_ORDER 0.15
#define AXM_FEWEST_BANDS 2

/* ---- Intensities (intensity.c, weak.c). All SAFETY. */

/* An intensity is weak below this share of that of a field as strong as the rms, and its change is
 * rounding below the second. */
#define AXM_WEAK_INTENSITY 0.03
#define AXM_INTENSITY_NOISE 1e-9

/* Above this exponent, an intensity is read from the field. */
#define AXM_NEARLY_FLAT 0.85

/* Where it cannot be, its error is up to this many times the field's, over 1 less the exponent.
 * At any junction the error can go on rising within the nearest jump. */
#define AXM_LEAST_DOUBT 3
#define AXM_DOUBT_BY_FLATNESS 0.5
#define AXM_MOST_DOUBT 100

/* It is read at this share of the cell from the corner. Barycentric coordinates keep that many
 * digits only near a cell's first vertex, and the second share serves at the others. */
#define AXM_INTENSITY_SHARE 1e-10
#define AXM_COARSE_INTENSITY_SHARE 1e-6

/* At a junction it is read on a circle of this share of a cell. */
#define AXM_JUNCTION_SHARE 1e-8

/* Two walls with a smaller sine between them count as parallel. */
#define AXM_LEAST_CROSS 1e-4

/* ---- Memory (solve.c) */

/* COST. Up to this many parts keep their factors between passes. More are factored again. */
#define AXM_MOST_KEPT_PARTS 4

/* ---- The layers (layout.c, parts.c). All COST: the estimate mends a poor mesh. */

/* How strong the rough part of the field is, against the whole. At a corner it grows with the
 * exponent's distance from a whole number. A source can hide a logarithm in a right angle. */
#define AXM_STRENGTH_SLOPE 4
#define AXM_LEAST_STRENGTH 0.02
#define AXM_REGION_STRENGTH 0.5
#define AXM_HIDDEN_STRENGTH 0.2

/* Below this tolerance, and from this fixed order on, a logarithm at a region's corner or at an
 * arc's end costs less than the layers that it saves. */
#define AXM_LOG_TOLERANCE 5e-6
#define AXM_LOG_ORDER 10

/* A corner is strong if its field goes like a lower power than this, with more than this strength.
 */
#define AXM_STRONG_POWER 0.4
#define AXM_WEAK 0.15

/* The ratio of two layers' radii, and the widest angle of a cell at the corner. Around a weak
 * corner the ratio itself falls from layer to layer, by DECAY. */
#define AXM_STRONG_RATIO 0.45
#define AXM_STRONG_ANGLE 0.9
#define AXM_WEAK_RATIO 0.35
#define AXM_WEAK_ANGLE 1.3
#define AXM_WEAK_DECAY 0.8

/* The innermost layer around a weak corner's terms. Their cut-off falls across it, and one rule
 * integrates them there, so it must not come near the corner. */
#define AXM_RING_RATIO 0.55

/* A cusp's innermost cell stays this thick, relative to its coordinates; and this long, if a
 * profile brings its own rounding. */
#define AXM_THINNEST_CUSP 1e-13
#define AXM_SHORTEST_CUSP 2e-6

/* The ratio of the radii of two cylinders around a wire. */
#define AXM_RADIAL_RATIO 2.2

/* Each step of fineness multiplies the angles, and the ratios' logarithms, by this. */
#define AXM_FINER 0.8

/* ---- The first plan (plan.c). All COST. */

/* On such layers the error is USUAL_GAIN^(FIRST_ORDER - order). */
#define AXM_USUAL_GAIN 3.3
#define AXM_FIRST_ORDER (-1.5)
#define AXM_LEAST_ORDER 4

/* The first solve serves only to plan and check the next, and goes this many orders lower. */
#define AXM_FIRST_SAVING 1

/* From this order on, finer layers cost less than a higher order. */
#define AXM_COSTLY_ORDER 11

/* The innermost layer's radius, over order^2 times that at which the rough part meets the aim. */
#define AXM_FIRST_DEPTH 3.0

/* That radius is at most these shares of the longest edge at the corner, and of the corner's r. */
#define AXM_WHOLE_CELL 1.01
#define AXM_CORNER_SHARE 0.5

/* And at most this share of the radius of an arc there, or less in a narrow wedge. */
#define AXM_ARC_SHARE 0.3

/* A corner without terms gets no layer as large as this share of its cells. */
#define AXM_NEEDLESS_LAYER 0.7

/* ---- The next plan (replan.c, orders.c). All COST. */

/* A triangle's error is taken to have fallen from this, by a steady gain within these bounds. */
#define AXM_ERROR_AT_ORDER_ZERO 1.5
#define AXM_LEAST_GAIN 3.3
#define AXM_MOST_GAIN 4.0

/* Each plan that falls short multiplies the gains' logarithms by this, unless it started from an
 * error so large that nothing could be foretold. */
#define AXM_LOST_TRUST 0.75
#define AXM_UNRESOLVED 0.05

/* A cell's order aims this many times below the target, and may exceed the plan's by this. */
#define AXM_ORDER_MARGIN 4.0
#define AXM_SPARE_ORDERS 2

/* The layers at an edge get this many orders above the usual one, rounded down. */
#define AXM_EDGE_ORDERS 2.5

/* A corner's next cells are at most this many times as large as its last. At a weak edge they must
 * shrink, for the change of its intensity to say anything. */
#define AXM_KEPT_RADIUS 1.2
#define AXM_WEAK_RADIUS 0.4

/* The most orders that one plan adds. */
#define AXM_LONGEST_STEP 6

/* The orders that a step of fineness is worth. */
#define AXM_ORDERS_A_FINENESS 2

/* The triangles that it takes to mend one, by bisection or by deeper layers. */
#define AXM_BISECTION_COST 20
#define AXM_LAYER_COST 3.0

/* Layers aim this many times below the target, and shrink by at most DEEPEST_STEP in one plan;
 * or by FIRST_STEP at a feature that was not thought rough. */
#define AXM_LAYER_MARGIN 1.5
#define AXM_DEEPEST_STEP 1e-3
#define AXM_FIRST_STEP 0.1

/* Bisection shrinks a base triangle by a factor between these. */
#define AXM_STRONGEST_BISECTION 0.3
#define AXM_MILDEST_BISECTION 0.9

/* Bisecting the base does not reach a triangle smaller than this share of its parent. */
#define AXM_DEEP_LAYER 0.2

#endif
