/* One solve, with the memory and threads that it takes, and the field at the probes. */
#ifndef TOOL_SOLUTION_H
#define TOOL_SOLUTION_H

#include "../command/options.h"
#include "../input/problem_file.h"
#include "cross_check.h"

typedef struct reading {
    const double *x;
    double u[3];
    double potential; /* NaN where there is none */
    double d_or_h[3]; /* likewise, and without materials or magnets */
    int material;     /* or -1 */
    axiscm_status status;
    bool near_particles; /* so the tolerance does not hold */
} reading;

typedef struct solution {
    void *memory;
    size_t blas_bytes; /* of address space that the arena must leave free */
    axiscm_arena arena;
    axiscm_status status;
    axiscm_field *field; /* or NULL, and then so are the report and the readings */
    const axiscm_report *report;
    reading *readings; /* [reading_count] one for each probe */
    int reading_count;
    double largest_potential; /* among them, in size */
    /* A peak's value is NaN if there is nothing to search. */
    axiscm_peak peak;             /* on all conducting walls */
    axiscm_peak *conductor_peaks; /* [conductor_count] */
    axiscm_peak *material_peaks;  /* [material_count + 1] the last is the vacuum's */
    cross_check check;

    const problem_file *file;
    list model_notes; /* as in the options */
    axiscm_units units;
    double clearance; /* of the particles */
    bool fixed_mesh, has_forces;
    double tolerance; /* that the user asked for, or 0 */
    int threads;
    double seconds;
} solution;

/* The arena's message tells why the status is not AXISCM_OK. Call solution_free in any case. */
void solution_find(solution *s, const problem_file *file, const options *chosen);
void solution_free(solution *s);

/* For solution_find: fills the report, the readings and the peaks, unless memory is short. */
bool solution_read(solution *s);

/* Whether there are materials or magnets, so that D or H is more than u. */
bool solution_has_matter(const solution *s);

/* A length that is typical of the body, or in open space of what is drawn. */
double solution_length(const solution *s);

/* A word for the status of a solve or of a reading. */
const char *status_word(axiscm_status status);

/* The tolerance that applied. */
double solution_tolerance(const solution *s);

/* A figure of the library's in SI, or as it is if the file has no units. */
double solution_in_si(const solution *s, quantity q, double value);

/* What drives a conductor, a potential or a current, and its charge or flux. The drive is NaN if a
 * formula gives it, and is a result if the conductor floats. */
double solution_drive(const solution *s, int conductor);
double solution_response(const solution *s, int conductor);
bool solution_floats(const solution *s, int conductor);

/* Of capacitances or inductances; NULL if there is none. */
const double *solution_matrix(const solution *s);

bool solution_is_near_particles(const solution *s, const double x[3]);

/* The intensity of an edge at the fraction `turn` of the way around the axis, or NaN. */
double solution_intensity(const solution *s, int edge, double turn);

#endif
