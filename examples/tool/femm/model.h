/* A FEMM model as its file gives it. Only its form has been checked, and not its meaning. */
#ifndef FEMM_MODEL_H
#define FEMM_MODEL_H

#include "../base/fault.h"
#include "../base/list.h"
#include "../base/span.h"
#include "curve.h"

/* Rows of one table. Finding the faces takes time as the square of this. */
enum { MAX_MODEL_ROWS = 20000 };

/* A conductor of an electric model is its CIRCUIT. */
typedef enum property_kind { NODAL, BOUNDARY, MATERIAL, CIRCUIT, PROPERTY_KINDS } property_kind;

/* The values of a property, in FEMM's units. The two kinds of model share them. */
typedef enum slot {
    TYPE,     /* of a boundary, a circuit, a conductor or a lamination */
    LEVEL,    /* V or A */
    LEVEL_R,  /* A_1 */
    LEVEL_Z,  /* A_2 */
    PHASE,    /* in degrees */
    SOURCE,   /* a charge or a current, or a density of either */
    MIXED_C0, /* the factor of the potential in a mixed condition */
    MIXED_C1, /* its constant term */
    ALONG_R,  /* the relative permittivity or permeability */
    ALONG_Z,  /* likewise */
    COERCIVITY,
    CONDUCTIVITY,
    FILL,      /* of a lamination */
    BH_POINTS, /* how many */
    SLOT_COUNT
} slot;

typedef struct property {
    property_kind kind;
    int number; /* from 1 */
    int line;
    span name;
    double value[SLOT_COUNT];
} property;

/* What is given to a point, a segment or an arc. Either may be NULL. */
typedef struct assignment {
    const property *condition; /* NODAL or BOUNDARY */
    const property *conductor;
} assignment;

typedef struct model_point {
    place at;
    assignment given;
    int line;
} model_point;

typedef struct model_edge {
    int ends[2];    /* points */
    double degrees; /* 0 for a segment */
    double step;    /* the most degrees for one of FEMM's chords */
    assignment given;
    int line;
} model_edge;

typedef struct block_label {
    place at;
    bool is_hole, is_exterior, is_default;
    const property *material, *circuit; /* or NULL */
    double turns;
    double direction; /* of a magnet, in degrees from +r toward +z */
    span formula;     /* for that direction, in Lua; may be empty */
    int line;
} block_label;

typedef struct model {
    char *text; /* which holds the spans */
    bool magnetic;
    const char *unit; /* as a problem file spells it */
    double metres;    /* in one unit */
    bool unit_given;
    double exterior_z, exterior_radius, interior_radius; /* of a Kelvin transformation */
    list properties[PROPERTY_KINDS];                     /* of property */
    list points;                                         /* of model_point */
    list edges;                                          /* of model_edge */
    list labels;                                         /* of block_label; the holes too */
} model;

/* Call model_free afterwards, whether this succeeds or not. */
bool model_read(model *m, span bytes, fault *why);
void model_free(model *m);

/* FEMM's word for the kind of a property, such as "boundary". */
const char *property_word(const model *m, const property *p);

/* A property's kind and name in a message: printf("the " CITED " is ...", CITE(m, p)). */
#define CITED "%s \"%.*s\""
#define CITE(m, p) property_word(m, p), QUOTED((p)->name)

/* Like refuse, with the line that is to blame. */
#define REFUSE_AT(why, at, ...) ((why)->line = (at), refuse(why, __VA_ARGS__), false)

#endif
