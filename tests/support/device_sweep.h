/* Solves random devices by each method, and judges the results against a much finer solve. */
#ifndef TESTS_DEVICE_SWEEP_H
#define TESTS_DEVICE_SWEEP_H

#include "axiscm.h"

#include <stdbool.h>

enum { SWEEP_METHODS = 3 };

/* For each axiscm_method. */
extern const char *const sweep_method_names[SWEEP_METHODS];

typedef struct sweep_options {
    int first, last;          /* device numbers, both included */
    const char *family;       /* or NULL for all */
    double tolerance;         /* or 0 for each device's own */
    double thinnest;          /* see random_device */
    bool runs[SWEEP_METHODS]; /* which to make, for each axiscm_method */
    axiscm_method reference;
    double finer;       /* the tolerance over the reference's */
    int field_unknowns; /* where a run of the field method gives up */
    double seconds;     /* of processor time, after which any solve is cancelled */
    bool verbose;       /* print a line for every run, and not only for those that go wrong */
    bool summary;
} sweep_options;

/* The whole sweep, with a summary. */
sweep_options default_sweep(void);

/* The number of failures: solved runs that miss their tolerance, automatic runs that are not
 * solved, and devices without a usable reference. A sweep of no devices fails too. The arena is
 * left as it was. */
int run_device_sweep(const axiscm_arena *arena, const sweep_options *options);

#endif
