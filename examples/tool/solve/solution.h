/* One solve, with the memory and threads that it takes, and the field at the probes. */
#ifndef TOOL_SOLUTION_H
#define TOOL_SOLUTION_H

#include "../command/options.h"
#include "../input/problem_file.h"

typedef struct reading {
    const double *x;
    double u[3];
    double potential; /* NaN where there is none */
    axiscm_status status;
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

    const axiscm_electrode *electrodes;
    bool fixed_mesh;
    double tolerance; /* that the user asked for, or 0 */
    int threads;
    double seconds;
} solution;

/* The arena's message tells why the status is not AXISCM_OK. Call solution_free in any case. */
void solution_find(solution *s, const problem_file *file, const options *chosen);
void solution_free(solution *s);

/* Whether a formula gives the conductor's potential, which then has no one value. */
bool solution_potential_varies(const solution *s, int conductor);

/* The intensity of an edge at the fraction `turn` of the way around the axis, or NaN. */
double solution_intensity(const solution *s, int edge, double turn);

#endif
