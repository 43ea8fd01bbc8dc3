/* The result that the caller holds. */
#ifndef AXM_FIELD_H
#define AXM_FIELD_H

#include "../adapt/adapt.h"

struct axiscm_field {
    axiscm_report report;
    axm_attempt *attempt;
    const axm_store *store; /* the attempt's */
    int *corner_of_edge;
    double *forces; /* the report's */
    char note[160];
};

/* A field with its whole report. */
AXM_SHARED axiscm_status axm_field_make(axiscm_arena *arena, axm_attempt *attempt,
                                        axiscm_field **made);

/* Brings the report's errors up to date with the attempt's. */
AXM_SHARED void axm_report_errors(axiscm_field *field);

/* The domain's sides in the caller's coordinates. */
AXM_SHARED axiscm_status axm_export_sides(axiscm_arena *arena, const axm_domain *domain,
                                          const axiscm_side **exported, int *count);

/* The mesh in the caller's coordinates. It shares the triangles. */
AXM_SHARED axiscm_status axm_export_mesh(axiscm_arena *arena, const axm_geometry *geometry,
                                         const axm_mesh *mesh, axiscm_mesh *exported);

#endif
