/* What the readers of a problem file's lines share. problem_lines.c has the table of keywords. */
#ifndef TOOL_READER_H
#define TOOL_READER_H

#include "problem_file.h"
#include "values.h"

typedef struct reader {
    problem_file *file;
    const scope *names;    /* the file's */
    const list *overrides; /* of override */
    file_source *source;   /* that source lines add to */
    bool commas_part_numbers;
    fault *why; /* whose line is the one being read */
} reader;

typedef struct keyword keyword;

/* `text` is what follows the keyword. */
typedef bool line_reader(reader *in, const keyword *key, span text);

struct keyword {
    const char *name, *usage;
    line_reader *read;
    int variant; /* tells apart the keywords that share a function */
    int traits;
};

enum {
    ONCE = 1,
    EARLY = 2,    /* read before the other lines, whose meaning depends on it */
    VERTICES = 4, /* may go on over several lines */
    ONLY_ELECTRIC = 8,
    ONLY_MAGNETIC = 16,
    IN_SI = 32,      /* needs a "units" line */
    ALSO_A_NAME = 64 /* "let" may define it, as no line of vertices could be taken for this line */
};

/* Appends an item with the line that is being read. */
static inline bool reader_add(const reader *in, lined_list *things, const void *item, size_t size) {
    return (list_append(&things->lines, &in->why->line, sizeof(int)) &&
            list_append(&things->items, item, size)) ||
           refuse_memory(in->why);
}

/* geometry_lines.c */
enum { OUTLINE, HOLE, SHEET, REGION };
line_reader read_polygon, read_symmetry, read_open, read_reach;

/* region_lines.c */
enum { TURNS, COIL_CURRENT };
line_reader read_material, read_winding, read_circuit, read_name;
bool check_in_region(const reader *in, const keyword *key);

/* source_lines.c; an electrode's variant is its axiscm_drive, and a remanence's that of a curl */
enum { CURL_X, CURL_Y, CURL_Z, CURL_R, CURL_THETA, DIV };
line_reader read_source, read_ampere_turns, read_remanence, read_applied, read_electrode,
    read_particle;

#endif
