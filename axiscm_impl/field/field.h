/* The result that the caller holds. */
#ifndef AXM_FIELD_H
#define AXM_FIELD_H

#include "../problem/adapt.h"

struct axiscm_field {
    axiscm_report report;
    axm_solution solution;
    axm_verdict verdict;
    int *corner_of_edge;
    double *potential; /* at each vertex, see axm_find_potential; NULL for a magnetic field */
    char note[160];
};

/* The mesh in the caller's coordinates. It shares the triangles. */
AXM_SHARED axiscm_status axm_export_mesh(axiscm_arena *arena, const axm_geometry *geometry,
                                         const axm_mesh *mesh, axiscm_mesh *exported);

/* Makes the report's arrays, and fills in what the sources do not change. */
AXM_SHARED axiscm_status axm_open_report(axiscm_arena *arena, axiscm_field *field);
AXM_SHARED void axm_report_errors(axiscm_field *field);

/* Mode 0 of the potential at the vertices, less the singular functions' own, for this state. */
AXM_SHARED axiscm_status axm_find_potential(axiscm_arena *arena, const axm_solution *solution,
                                            const axm_state *state, double *potential);

/* A point of the body, found in the mesh. */
typedef struct axm_place {
    axm_cell cell;
    double lambda[3];
    double r, cosine, sine;
} axm_place;

/* Finds the point, with z in the caller's coordinates. It is AXISCM_SINGULAR on a corner that has
 * an exponent below `smooth`. */
AXM_SHARED axiscm_status axm_find_place(const axm_solution *solution, double r, double z,
                                        double smooth, axm_place *place);
AXM_SHARED axiscm_status axm_find_cartesian(const axm_solution *solution, const double x[3],
                                            double smooth, axm_place *place);

/* Fields are summed this many modes at a time, on the stack. */
enum { AXM_MODES_AT_ONCE = 16 };

#endif
