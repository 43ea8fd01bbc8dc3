/* Refuses materials, magnets, coils and applied fields that make no sense. */
#include "call.h"

static int axm_is_region(const axiscm_problem *p, int region, int may_be_everywhere) {
    return region < p->region_count &&
           (region >= 0 || (may_be_everywhere && region == AXISCM_EVERYWHERE));
}

static const char *axm_material_fault(const axiscm_problem *p, int i) {
    const axiscm_material *material = &p->materials[i];
    const int is_electric = p->kind == AXISCM_ELECTRIC;
    const double constant = axm_constant_of(p, i);
    if (!axm_is_region(p, material->region, 1))
        return "names no region of the problem, nor AXISCM_EVERYWHERE";
    if ((is_electric ? material->permeability : material->permittivity) != 0)
        return is_electric ? "has a permeability, but the field is electric"
                           : "has a permittivity, but the field is magnetic";
    if (!(constant > 0) || !axm_finite(constant))
        return is_electric ? "needs a permittivity that is positive and finite"
                           : "needs a permeability that is positive and finite";
    if (constant < 1e-12 || constant > 1e12)
        return "has a constant beyond 1e12 or below 1e-12: it is relative to the vacuum's";
    return NULL;
}

static const char *axm_magnet_fault(const axiscm_problem *p, int i) {
    const axiscm_magnet *magnet = &p->magnets[i];
    if (p->kind != AXISCM_MAGNETIC)
        return "has a remanence, but the field is electric";
    if (!axm_is_region(p, magnet->region, p->space == AXISCM_ENCLOSED))
        return "names no region of the problem";
    if (!magnet->remanence)
        return "has no remanence";
    return magnet->frame != AXISCM_CARTESIAN && magnet->frame != AXISCM_CYLINDRICAL
               ? "has an unknown frame"
               : NULL;
}

static const char *axm_coil_fault(const axiscm_problem *p, int i) {
    const axiscm_coil *coil = &p->coils[i];
    if (p->kind != AXISCM_MAGNETIC)
        return "needs a magnetic field";
    if (!axm_is_region(p, coil->region, 0))
        return "names no region of the problem";
    if (!axm_finite(coil->turns) || !axm_finite(coil->current) ||
        (coil->turns != 0) == (coil->current != 0))
        return "needs either its turns or its current, finite and not zero";
    const axiscm_source *source = &p->regions[coil->region].source;
    if (coil->current != 0 && !source->curl && !source->curl_points && !source->curl_mode)
        return "has a current, but its region has no curl to be its winding";
    return NULL;
}

static axiscm_status axm_check_each(axiscm_arena *arena, const axiscm_problem *p,
                                    axiscm_input input, const void *items, int count,
                                    const char *(*fault_of)(const axiscm_problem *, int)) {
    const char *name = input == AXISCM_INPUT_MATERIAL ? "material"
                       : input == AXISCM_INPUT_MAGNET ? "magnet"
                                                      : "coil";
    if (count < 0 || (count > 0 && !items))
        return AXM_REFUSE(arena, input, -1, -1, "%ss is NULL, or %s_count is negative", name, name);
    for (int i = 0; i < count; i++)
        if (fault_of(p, i))
            return AXM_REFUSE(arena, input, i, -1, "%s %d %s", name, i + 1, fault_of(p, i));
    return AXISCM_OK;
}

/* A uniform field must itself meet the plane's condition. */
static const char *axm_applied_fault(const axiscm_problem *p) {
    const double *u = p->applied;
    if (!axm_finite(u[0] + u[1] + u[2]))
        return "is not finite";
    if (p->space == AXISCM_ENCLOSED)
        return axm_has_applied(p)
                   ? "needs open space: in an enclosure, give the walls a potential or a current"
                   : NULL;
    if (p->mode_count == 1 && !axm_is_zero(u, 2))
        return "is across the axis, and so needs at least two modes";
    if (p->space == AXISCM_OPEN)
        return NULL;
    if ((p->space == AXISCM_ABOVE_CONDUCTOR) == (p->kind == AXISCM_ELECTRIC))
        return u[0] != 0 || u[1] != 0
                   ? "must be along z, as this plane allows no field along itself"
                   : NULL;
    return u[2] != 0 ? "must be across z, as this plane allows no field through itself" : NULL;
}

axiscm_status axm_check_additions(axiscm_arena *arena, const axiscm_problem *p) {
    AXM_TRY(axm_check_each(arena, p, AXISCM_INPUT_MATERIAL, p->materials, p->material_count,
                           axm_material_fault));
    AXM_TRY(axm_check_each(arena, p, AXISCM_INPUT_MAGNET, p->magnets, p->magnet_count,
                           axm_magnet_fault));
    AXM_TRY(axm_check_each(arena, p, AXISCM_INPUT_COIL, p->coils, p->coil_count, axm_coil_fault));
    if (axm_applied_fault(p))
        return AXM_REFUSE(arena, AXISCM_INPUT_APPLIED, -1, -1, "the applied field %s",
                          axm_applied_fault(p));
    return AXISCM_OK;
}

const char *axm_needs_potentials(const axiscm_problem *problem, const axm_geometry *geometry) {
    if (geometry->novelty)
        return geometry->novelty;
    if (problem->material_count > 0)
        return "materials";
    return problem->magnet_count > 0 ? "magnets"
           : problem->coil_count > 0 ? "coils' inductances"
                                     : NULL;
}
