/* The command line. docs/tool.md describes it. */
#ifndef TOOL_OPTIONS_H
#define TOOL_OPTIONS_H

#include "../../plot/plot.h"
#include "../input/settings.h"

#include "axiscm.h"

typedef struct options {
    const char *path;
    bool help, version, json;

    settings settings;
    bool uniform, no_complement, structured;
    axiscm_solver solver;
    int max_unknowns;
    int threads;   /* 0 for all cores */
    size_t memory; /* 0 for as much as is needed */

    const char *plot_path, *vtk_path, *csv_path;
    bool file_on_stdout; /* one of those goes there, in place of the table */
    plot_panel panel;
    bool lines_chosen;
    axiscm_csv csv; /* counts[0] is 0 if no points were chosen */
} options;

bool options_parse(options *chosen, int count, char *const *words, fault *why);
void options_print_help(FILE *out);

#endif
