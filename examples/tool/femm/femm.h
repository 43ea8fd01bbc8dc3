/* FEMM's axisymmetric static models, as problem files. docs/femm.md describes what is taken.
 *
 *   model.h    the file as it is written
 *   drawing.h  its segments and arcs as a planar graph, with faces
 *   device.h   what they mean: walls, open space, materials and sources
 *   script.h   the same as the text of a problem file */
#ifndef FEMM_H
#define FEMM_H

#include "../base/fault.h"
#include "../base/list.h"
#include "../base/span.h"

/* Something that the user should know of how the model was taken. */
typedef struct femm_remark {
    int line; /* of the model, or 0 */
    char text[300];
} femm_remark;

typedef struct femm_problem {
    list text;    /* of char: the problem file, with no zero at its end */
    list origins; /* of origin, for each of its lines */
    list remarks; /* of femm_remark; they are comments in the text too */
} femm_problem;

/* By the file's extension, or else by its first line. */
bool femm_is_model(const char *path, span bytes);

/* Call femm_free afterwards, whether this succeeds or not. */
bool femm_convert(femm_problem *converted, span bytes, fault *why);
void femm_free(femm_problem *converted);

static inline span femm_text(const femm_problem *converted) {
    const char *const text = converted->text.items;
    return (span){text, text + converted->text.count};
}

#endif
