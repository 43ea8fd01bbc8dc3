/* The command-line solver: axiscm FILE [flags]. It uses the library's public API alone.
 *
 *   command/  the flags, and what is done with a file: one solve, or a sweep
 *   input/    the problem file, from its bytes to an axiscm_problem
 *   femm/     FEMM's models, converted to problem files
 *   formula/  its formulas, parsed and compiled
 *   units/    units, and the kinds of quantity
 *   solve/    one solve with its memory, threads and progress, and the cross-check
 *   output/   the table, JSON, warnings, files and the sketch
 *   system/   what is asked of the operating system
 *   base/     faults, lists and text */
#include "command/run.h"
#include "femm/command.h"
#include "input/text.h"
#include "system/blas.h"

#include <stdlib.h>

static exit_status run(options *chosen) {
    fault why = {0};
    size_t size = 0;
    char *const bytes = text_load(chosen->path, &size, &why);
    if (!bytes)
        return complain_of(chosen->path, &why);
    const exit_status status = femm_run(chosen, (span){bytes, bytes + size},
                                        chosen->given[FLAG_SWEEP] ? run_sweep : run_once);
    free(bytes);
    return status;
}

static exit_status obey(options *chosen) {
    if (chosen->given[FLAG_HELP])
        flags_print_help(stdout);
    else if (chosen->given[FLAG_VERSION])
        puts("axiscm " AXISCM_VERSION);
    else
        return run(chosen);
    return flush_output();
}

int main(int count, char **words) {
    blas_start();
    options chosen;
    fault why = {0};
    const exit_status status = options_parse(&chosen, count - 1, words + 1, &why)
                                   ? obey(&chosen)
                                   : complain_of("axiscm", &why);
    options_free(&chosen);
    return (int)status;
}
