/* A problem file, read into an axiscm_problem that remembers its lines. docs/problem-file.md
 * describes the format. */
#ifndef TOOL_PROBLEM_FILE_H
#define TOOL_PROBLEM_FILE_H

#include "../formula/program.h"
#include "../formula/scope.h"
#include "settings.h"

#include "axiscm.h"

enum { MAX_FORMULA_OWNERS = 10000 }; /* regions, and electrodes, in one file */

/* Things of one kind as the library takes them, and the line of each. */
typedef struct lined_list {
    list items;
    list lines; /* of int */
} lined_list;

/* The source lines of the whole domain, or of one region. */
typedef struct file_source {
    program div, curl;
    int div_line, curl_line; /* the first of each, or 0 */
} file_source;

typedef struct problem_file {
    axiscm_problem problem; /* all but the settings; it points into the rest */
    settings settings;
    scope names;
    bool kind_given;   /* by a "field" line */
    lined_list probes; /* of double[3] */

    lined_list outline;    /* of one axiscm_polygon */
    lined_list holes;      /* of axiscm_polygon */
    lined_list regions;    /* of axiscm_region, whose source's user is a file_source */
    lined_list symmetry;   /* of axiscm_segment */
    lined_list electrodes; /* of axiscm_electrode, whose user is a program or NULL */
    lined_list particles;  /* of double[3] */
    list charges;          /* of double, one for each particle */
    lined_list vertices;   /* of double[2], for all polygons in the file's order */
    file_source *source;   /* of the whole domain */
} problem_file;

/* Call problem_file_free afterwards, whether this succeeds or not. */
bool problem_file_parse(problem_file *file, const char *bytes, size_t size, fault *why);
void problem_file_free(problem_file *file);

/* The same with a list of overrides for its "let" lines. */
bool problem_file_parse_with(problem_file *file, const char *bytes, size_t size,
                             const list *overrides, fault *why);

/* Of a region's polygon, as soon as its line has been read. */
double problem_file_region_area(const problem_file *file, int region);

/* The line that the library blames, or 0. */
int problem_file_line(const problem_file *file, axiscm_culprit culprit);

/* The line of an item, or 0 if there is no such item. */
int line_of(const lined_list *things, int index);

#endif
