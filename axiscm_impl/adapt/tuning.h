/* The tuned numbers of the loop that adapts the mesh. */
#ifndef AXM_ADAPT_TUNING_H
#define AXM_ADAPT_TUNING_H

#define AXM_THIN_PART 0.04
#define AXM_THIN_WIRE 0.15

/* SAFETY. At a kink the field grows like the slope's jump / pi times log(1 / distance). Down to
 * 1e-8 of the side that is 6 times the jump, and the jump is sampled at only three angles. */
#define AXM_KINK_ERROR 10

#define AXM_JUMP_ERROR 0.2
#define AXM_JUMP_SHARE 0.03
#define AXM_FLAW_PROBES 4
#define AXM_MOST_JUMP_CELLS 2500
#define AXM_MATRIX_GAIN 3.0

#endif
