/* The steps of one solve, which solve.c takes in order. */
#ifndef AXM_STEPS_H
#define AXM_STEPS_H

#include "parts.h"

/* One right side on its way to a field. All of it is scratch. */
typedef struct axm_scalar_solve {
    axm_parts *parts;
    axm_data data;
    double *vector, *residual;
    axm_terminals terminals[2]; /* of the stream function, and of mode 0 */
    double means[2];            /* see axm_find_residual */
    double base;                /* in channel 0 of V, which the vector leaves out */
    double swirl_fluxes[2];     /* see axm_swirl_fluxes */
} axm_scalar_solve;

static inline size_t axm_parts_size(const axm_parts *parts) {
    return axm_times((size_t)parts->space.row_count, (size_t)parts->columns);
}

static inline const axm_holding *axm_terminal_holding(const axm_parts *parts, int i) {
    return i == 0 ? &parts->walls.stream : &parts->walls.mean;
}

static inline int axm_solves_here(const axm_parts *parts, int part) {
    for (int i = parts->first; i < parts->last; i++)
        if (parts->list[i] == part)
            return 1;
    return 0;
}

/* Fills in all of the parts but the system and its list. (parts.c) */
AXM_SHARED axiscm_status axm_parts_make(axm_call *call, const axm_domain *domain,
                                        const axm_plan *plan, axm_parts *parts);

/* ---- Terminals (terminals.c) */

/* Makes the solve's terminals, and puts their given levels into its vector. */
AXM_SHARED axiscm_status axm_drive_terminals(axm_call *call, axm_scalar_solve *solve);

/* Also finds the current along the axis, if one is free. */
AXM_SHARED axiscm_status axm_report_conductors(axm_call *call, axm_scalar_solve *solve,
                                               axm_values *values, double *axial_current);
AXM_SHARED axiscm_status axm_report_matrix(axm_call *call, const axm_scalar_solve *solve,
                                           double *matrix);

/* ---- Passes (passes.c) */

/* How often to solve with one factor, so that rounding stays below the tolerance. */
typedef struct axm_passes {
    /* A corner's terms are nearly polynomials, and magnify the rounding of a potential that is
     * large but for what happens in their small cells. A first solve then serves only to find the
     * vertices' values, and the next adds what is local. */
    int sets_vertices;
    /* The rounding of a matrix grows like the square of its thinnest cell's aspect, and with the
     * contrast. Each solve for the residual multiplies the error by that. */
    int corrections;
} axm_passes;

AXM_SHARED axm_passes axm_passes_needed(const axm_space *space, double tolerance);

/* The solve must have its first residual. */
AXM_SHARED axiscm_status axm_run_passes(axm_call *call, axm_passes passes, axm_scalar_solve *solve);

/* ---- One right side (solve.c). Between these two come the passes. */

AXM_SHARED axiscm_status axm_begin_solve(axm_call *call, axm_parts *parts, const axm_store *store,
                                         int cache, axm_scalar_solve *solve);
AXM_SHARED axiscm_status axm_finish_solve(axm_call *call, axm_scalar_solve *solve,
                                          axm_values *values);

/* ---- Coils (coils.c) */

/* Fills in the coils of a finished solve's values. Its parts must have kept their factors. */
AXM_SHARED axiscm_status axm_report_coils(axm_call *call, axm_passes passes,
                                          const axm_scalar_solve *solve, axm_values *values);

/* ---- Errors (errors.c) */

AXM_SHARED axiscm_status axm_scalar_measure(axm_call *call, const axm_method *method,
                                            const axm_data *data, const axm_cloud *cloud,
                                            axm_errors *errors);

/* Raises the errors of the triangles at weak edges to those of their intensities. (weak.c) */
AXM_SHARED axiscm_status axm_heed_weak_edges(axiscm_arena *arena, const axm_result *before,
                                             axm_result *result);

#endif
