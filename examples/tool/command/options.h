/* The command line. docs/tool.md describes it. */
#ifndef TOOL_OPTIONS_H
#define TOOL_OPTIONS_H

#include "../../plot/plot.h"
#include "../input/parameters.h"
#include "../input/problem_file.h"
#include "flags.h"

typedef struct options {
    const char *path;
    const char *given[FLAG_COUNT]; /* each flag's last value, or its name if it takes none */
    list probes;                   /* of const char *: all the values of --probe */
    list overrides;                /* of override; a sweep's is the last */
    list model_notes;              /* of femm_remark, if the file is a FEMM model */
    bool file_on_stdout;           /* an output goes there, in place of the table */

    /* From options_apply. */
    axiscm_solver solver;
    int max_unknowns;
    int threads;   /* 0 for all cores */
    size_t memory; /* 0 for as much as is needed */
    plot_panel panel;
    axiscm_csv csv; /* counts[0] is 0 if no points were chosen */
} options;

/* Call options_free afterwards, whether this succeeds or not. */
bool options_parse(options *chosen, int count, char *const *words, fault *why);
void options_free(options *chosen);

/* Reads the flags' values, which may use the file's units and names. Settings and probes go into
 * the file. */
bool options_apply(options *chosen, problem_file *file, fault *why);

/* For options_parse: takes the value of --set or --sweep. */
bool options_add_override(options *chosen, flag_id id, const char *value, fault *why);

#endif
