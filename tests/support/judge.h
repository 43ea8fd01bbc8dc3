/* The true errors of a field, measured against a much better solution of the same problem. */
#ifndef TESTS_JUDGE_H
#define TESTS_JUDGE_H

#include "random_devices.h"

#include "axiscm.h"

/* What is compared, and what its error is relative to. All scales are the reference's.
 *
 *   the field    max(|u|, rms, a sixteenth of the rms around the point's ring)
 *   potential    the largest |V| at any of the points
 *   energy       itself
 *   conductor    a figure's size, or what it would be if the conductor alone held all the energy
 *   matrix       |M_ii M_jj|^(1/2) for entry ij
 *   intensity    the edge's largest |K|, or rms (its shorter side)^(1 - exponent) if that is more
 *   peak         max(itself, rms)
 *   force        itself, or a hundredth of the largest force or of (rms size)^2 if that is more
 *   coil         as for a conductor's flux and the matrix
 *
 * The last three are judged for shaped devices. A figure that is infinite in both fields is right.
 */
typedef enum error_kind {
    BULK_ERROR,   /* of the field, at scattered points */
    WALL_ERROR,   /* on walls and on the axis */
    CORNER_ERROR, /* next to corners and landmarks */
    POTENTIAL_ERROR,
    ENERGY_ERROR,
    CONDUCTOR_ERROR,
    MATRIX_ERROR,
    INTENSITY_ERROR,
    PEAK_ERROR,
    FORCE_ERROR,
    COIL_ERROR,
    ERROR_KINDS,
    LAST_FIELD_ERROR = CORNER_ERROR
} error_kind;

extern const char *const error_names[ERROR_KINDS];

/* An error is infinite for a value that is NaN or missing. */
typedef struct placed_error {
    double size;
    double r, theta, z;
    double distance; /* from the nearest corner or landmark */
} placed_error;

typedef struct judgement {
    placed_error worst[ERROR_KINDS];
} judgement;

/* The problem's tolerance says only how near to a corner the rounding of coordinates lets a point
 * be. */
judgement judge(const axiscm_field *field, const axiscm_field *reference, const device *of,
                const axiscm_problem *problem);

/* The kind with the largest error, from the first up to `last`. */
error_kind worst_kind(const judgement *found, error_kind last);

#endif
