/* The meshes and orders of the potential method.
 *
 * A mesh is a base, refined from the slender coarse mesh, with layers laid into it afresh each
 * time: around corners, then along the cylinders around a wire. Every layer sees what is singular
 * from the same distance, in its own size, so each order divides all their errors by about the same
 * number. Bisection is left for what the sources need. */
#ifndef AXM_LAYOUT_H
#define AXM_LAYOUT_H

#include "parts.h"

/* What the elements have to follow at a feature: a field that goes like strength rho^power. */
typedef struct axm_roughness {
    double strength, power;
    /* The same with the corner's terms, which the outer layers must follow too. */
    double layer_power;
    double least_radius; /* of a layer */
    int has_terms;
    int is_smooth; /* so that layers can be of no help */
    /* Where a region meets the axis, a source with no limit there, such as an even f_theta, makes
     * the field rough. Only a solve shows whether it does. */
    int is_suspect;
} axm_roughness;

/* Each feature's, in the arena; or NULL. It is the method's analysis. */
AXM_SHARED axm_roughness *axm_find_roughness(axm_call *call, const axm_domain *domain);

typedef struct axm_layout {
    const axm_roughness *roughness;
    axm_mesh base;
    double *radius; /* for each feature, how far its innermost layer reaches; infinite for none */
    int fineness;   /* how often the layers' ratio and angle have been tightened */
    /* In what the next order will gain: 1, and less after each plan that fell short. */
    double trust;
    int has_one_order; /* for later sources and particles, whose needs no errors show */
    int is_blind;      /* some plan has started from an unresolved field */
} axm_layout;

static inline int axm_unknowns_a_pair(const axm_plan *plan) {
    return plan->order * plan->order;
}

/* The order at which the layers around an edge usually have this error. */
AXM_SHARED double axm_order_for(double error);

/* Raises size[feature] to the longest edge there. */
AXM_SHARED void axm_find_feature_sizes(const axm_mesh *mesh, double *size);

/* Its radii are not set. */
AXM_SHARED axm_layout *axm_layout_make(axiscm_arena *arena, const axm_method *method);
AXM_SHARED axiscm_status axm_lay_layers(axm_call *call, const axm_domain *domain,
                                        const axm_layout *layout, axm_plan *plan);

AXM_SHARED axiscm_status axm_scalar_first_plan(axm_call *call, const axm_method *method,
                                               const axm_survey *survey, double aim,
                                               axm_plan *plan);
AXM_SHARED axiscm_status axm_scalar_next_plan(axm_call *call, const axm_method *method,
                                              const axm_result *before, double aim, double target,
                                              axm_plan *plan);

/* Whether a corner is an edge or a tip whose intensity is weak. (weak.c) */
AXM_SHARED int axm_is_weak_edge(const axm_result *result, int corner);

/* ---- Orders (orders.c) */

/* The feature that a triangle touches and whose layers can help it, or -1. */
AXM_SHARED int axm_feature_of(const axm_mesh *mesh, const axm_layout *layout, int triangle);

/* The factor by which an order divides a triangle's error. */
AXM_SHARED double axm_gain_of(const axm_result *before, int triangle);

/* The order for the place of each of the last solve's triangles, in a plan of this order. */
AXM_SHARED axiscm_status axm_find_wanted_orders(axiscm_arena *arena, const axm_result *before,
                                                double target, int order, unsigned char *wanted);

/* Gives them to the cells of the plan's mesh. */
AXM_SHARED axiscm_status axm_carry_orders(axiscm_arena *arena, const axm_store *before,
                                          const unsigned char *wanted, axm_plan *plan);

#endif
