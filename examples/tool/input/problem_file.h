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

/* The text of a "name" or "circuit" line. Without one it is empty, and the line is 0. */
enum { LABEL_SIZE = 256 };
typedef struct label {
    char text[LABEL_SIZE];
    int line;
} label;

/* The lines about the whole domain, or about one region. */
typedef struct file_source {
    program div, curl, remanence;
    int div_line, curl_line, remanence_line; /* the first of each, or 0 */
    int material_line, coil_line;
    axiscm_coil coil;
    double even_curl;    /* the sum of the lines that give a constant curl along theta */
    bool curl_is_uneven; /* there is some other line of curl */
    label name, circuit;
} file_source;

/* A coil as the user knows it: one of the library's, or several in series. */
typedef struct winding {
    const char *name; /* may be empty */
    bool is_circuit;
    int region;     /* its first */
    double turns;   /* 0 if a current density gives the winding */
    double current; /* in one turn; NaN if the file does not tell it */
} winding;

typedef struct problem_file {
    axiscm_problem problem; /* all but the settings; it points into the rest */
    settings settings;
    scope names;
    bool kind_given;   /* by a "field" line */
    lined_list probes; /* of double[3] */

    lined_list outline;    /* of one axiscm_polygon */
    lined_list holes;      /* of axiscm_polygon */
    lined_list sheets;     /* likewise */
    lined_list regions;    /* of axiscm_region, whose source's user is a file_source */
    lined_list symmetry;   /* of axiscm_segment */
    lined_list electrodes; /* of axiscm_electrode, whose user is a program or NULL */
    lined_list particles;  /* of double[3] */
    list charges;          /* of double, one for each particle */
    lined_list vertices;   /* of double[2], for all polygons in the file's order; marks too */
    lined_list materials;  /* of axiscm_material */
    lined_list magnets;    /* of axiscm_magnet, whose user is its region's file_source */
    lined_list coils;      /* of axiscm_coil */
    list windings;         /* of winding */
    list coil_windings;    /* of int: the winding of each coil */
    list electrode_names;  /* of label, one for each electrode */
    lined_list doubts;     /* of const char *: warnings about lists that may be meant otherwise */
    int open_line, applied_line, reach_line;
    file_source *source; /* of the whole domain */
} problem_file;

/* Call problem_file_free afterwards, whether this succeeds or not. */
bool problem_file_parse(problem_file *file, const char *bytes, size_t size, fault *why);
void problem_file_free(problem_file *file);

/* The same with a list of overrides for its "let" lines. */
bool problem_file_parse_with(problem_file *file, const char *bytes, size_t size,
                             const list *overrides, fault *why);

/* Of a region, or with AXISCM_EVERYWHERE of the whole domain. */
const file_source *problem_file_source(const problem_file *file, int region);

/* Of a region's polygon, as soon as its line has been read; 0 if it is faulty. */
double problem_file_region_area(const problem_file *file, int region);

/* Whether it has something that the field method does not take. */
bool problem_file_needs_potentials(const problem_file *file);

/* The line that the library blames, or 0. */
int problem_file_line(const problem_file *file, axiscm_culprit culprit);

/* The line of an item, or 0 if there is no such item. */
int line_of(const lined_list *things, int index);

#endif
