/* The first mesh and order of the potential method, from the shape and the tolerance. */
#include "layout.h"

void axm_find_feature_sizes(const axm_mesh *mesh, double *size) {
    for (int slot = 0; slot < 3 * mesh->triangle_count; slot++) {
        const int first = slot - slot % 3;
        for (int end = 1; end <= 2; end++) {
            const int v = mesh->vertex[first + (slot + end) % 3];
            if (v < mesh->feature_count)
                size[v] = axm_max(size[v], axm_edge_length(mesh, slot));
        }
    }
}

/* Whether a vertex is smooth, or a right angle between walls along r and z, where the field
 * is that of a mirror. */
static int axm_is_mirror(const axm_domain *domain, int vertex, axm_roughness rough) {
    const axm_corner *corner = &domain->complement.corners[vertex];
    if (rough.strength > 0 || rough.is_smooth)
        return rough.is_smooth;
    return fabs(corner->angle - AXM_PI / 2) < AXM_PARALLEL &&
           fabs(corner->along[0] * corner->along[1]) < AXM_PARALLEL;
}

/* Terms must stop well short of where their arcs would close a wedge. */
static double axm_reach_along_arcs(const axm_corner *corner) {
    double reach = HUGE_VAL;
    for (const axm_wedge *wedge = corner->wedges;
         corner->is_curved && wedge < corner->wedges + corner->wedge_count; wedge++) {
        const double closing = wedge->curvature[0] - wedge->curvature[1];
        reach = axm_min(reach, AXM_ARC_SHARE / corner->bending);
        if (closing > 0 && wedge->angle > AXM_WHOLE)
            reach = axm_min(reach, AXM_ARC_SHARE * wedge->angle / closing);
    }
    return reach;
}

static axiscm_status axm_first_radii(axm_call *call, const axm_domain *domain, double aim,
                                     int order, axm_layout *layout) {
    const axm_mesh *base = &layout->base;
    double *size = AXM_SCRATCH(call->arena, double, base->feature_count);
    if (!size)
        return AXISCM_NO_MEMORY;
    axm_find_feature_sizes(base, size);
    for (int v = 0; v < base->feature_count; v++) {
        const axm_roughness rough = layout->roughness[v];
        const double r = base->rz[axm_at(v, 2)];
        /* Polynomials follow a power of the distance down to about size / order^2. */
        const double depth = rough.strength > 0 ? AXM_FIRST_DEPTH * order * order *
                                                      pow(aim / rough.strength, 1 / rough.power)
                                                : 1;
        double radius = axm_min(size[v], r > 0 ? r : HUGE_VAL) * axm_min(depth, AXM_WHOLE_CELL);
        if (r > 0 && rough.has_terms)
            radius = axm_min(radius, AXM_CORNER_SHARE * r);
        if (rough.has_terms)
            radius = axm_min(radius, axm_reach_along_arcs(&domain->complement.corners[v]));
        const int is_smooth = axm_is_mirror(domain, v, rough) ||
                              (!rough.has_terms && radius >= AXM_NEEDLESS_LAYER * size[v]);
        layout->radius[v] = call->problem->uniform || is_smooth ? HUGE_VAL : radius;
    }
    return AXISCM_OK;
}

double axm_order_for(double error) {
    return AXM_FIRST_ORDER - log(error) / log(AXM_USUAL_GAIN);
}

axiscm_status axm_scalar_first_plan(axm_call *call, const axm_method *method,
                                    const axm_survey *survey, double aim, axm_plan *plan) {
    const axm_mark mark = axm_here(call->arena);
    const axiscm_problem *problem = call->problem;
    axm_layout *layout = axm_layout_make(call->arena, method);
    if (!layout)
        return AXISCM_NO_MEMORY;
    layout->trust = 1;
    layout->has_one_order =
        problem->reusable || problem->uniform || (survey && survey->cloud.grid.distance);
    if (axm_is_fixed(problem)) {
        plan->order = problem->order > 0 ? problem->order : AXM_DEFAULT_ORDER;
        aim = pow(AXM_USUAL_GAIN, -plan->order);
    } else {
        layout->fineness = (int)axm_max((axm_order_for(aim) - AXM_COSTLY_ORDER) / 2 + 1, 0);
        plan->order = (int)axm_min(axm_max(axm_order_for(aim) - layout->fineness, AXM_LEAST_ORDER),
                                   AXM_COSTLY_ORDER + 2);
    }
    axm_refinement refinement;
    memset(&refinement, 0, sizeof refinement);
    refinement.mend_flat = 1;
    AXM_TRY(axm_refine_first(call, method->domain, survey, &refinement, axm_unknowns_a_pair(plan),
                             &layout->base));
    AXM_TRY(axm_first_radii(call, method->domain, aim, plan->order, layout));
    if (!axm_is_fixed(problem))
        plan->order = axm_imax(plan->order - AXM_FIRST_SAVING, AXM_LEAST_ORDER);
    AXM_TRY(axm_lay_layers(call, method->domain, layout, plan));
    axm_release(call->arena, mark);
    return AXISCM_OK;
}
