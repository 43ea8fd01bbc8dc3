/* Chooses the method, and makes the domain for it. */
#include "../scalar/scalar.h"
#include "../sources/kinks.h"
#include "../vector/vector.h"
#include "adapt.h"
#include "tuning.h"

/* The method, as far as it follows from the problem without a mesh. */
static axiscm_method axm_method_asked(const axiscm_problem *problem, const axm_geometry *geometry) {
    if (problem->method != AXISCM_AUTOMATIC)
        return problem->method;
    if (axm_needs_potentials(problem, geometry))
        return AXISCM_POTENTIAL_METHOD;
#if AXM_HAS_FIELD_METHOD && AXM_HAS_POTENTIAL_METHOD
    if (axm_is_fixed(problem) || problem->reusable)
        return AXISCM_FIELD_METHOD;
    const int is_fine = axm_tolerance_of(problem) < AXM_FINE_TOLERANCE;
    return axm_has_potential(problem) && !is_fine ? AXISCM_POTENTIAL_METHOD : AXISCM_AUTOMATIC;
#else
    return AXM_HAS_FIELD_METHOD ? AXISCM_FIELD_METHOD : AXISCM_POTENTIAL_METHOD;
#endif
}

/* Refuses steps in the electrodes' potentials, and gives the potential method their kinks. A
 * caller's mesh has no place for those. Bad electrodes are left to the call that needs them. */
static axiscm_status axm_study_profiles(axm_call *call, axiscm_method *method,
                                        axm_setting *setting) {
    axiscm_arena *arena = call->arena;
    axm_domain *domain = &setting->domain;
    const axiscm_problem *problem = call->problem;
    const axm_mark mark = axm_here(arena);
    axm_wiring wiring;
    axm_kink *kinks = NULL;
    int count = 0;
    const axiscm_status status =
        axm_wire(arena, problem, &domain->geometry, &domain->conductors, &wiring);
    if (status == AXISCM_BAD_INPUT)
        axm_forgive(arena);
    else
        AXM_TRY(status
                    ? status
                    : axm_find_kinks(arena, problem, &domain->geometry, &wiring, &kinks, &count));
    if (count > 0 && *method != AXISCM_FIELD_METHOD && problem->mesh.triangle_count == 0) {
        for (int i = 0; i < count; i++)
            if (kinks[i].along > 0 && kinks[i].along < 1)
                *method = AXISCM_POTENTIAL_METHOD;
        AXM_TRY(axm_mark_kinks(arena, kinks, count, &domain->geometry));
        AXM_TRY(axm_conductors_make(arena, &domain->geometry, &domain->conductors));
    }
    for (int i = 0; i < count && *method == AXISCM_FIELD_METHOD; i++)
        if (kinks[i].jump > setting->kink.jump)
            setting->kink = kinks[i];
    axm_release(arena, mark);
    return AXISCM_OK;
}

/* A gap, a small detail or a wire shows in the slender mesh as a low triangle, or as an edge along
 * which r grows manyfold. */
static int axm_has_thin_parts(const axm_domain *domain) {
    const axm_mesh *mesh = &domain->coarse;
    const double size = axm_max(sqrt(domain->geometry.area), domain->geometry.extent / 4);
    for (int slot = 0; slot < 3 * mesh->triangle_count; slot++) {
        const double *a = axm_edge_end(mesh, slot, 0), *b = axm_edge_end(mesh, slot, 1);
        const double height =
            axm_orient(a, b, axm_rz_at(mesh->rz, mesh->vertex[slot])) / axm_edge_length(mesh, slot);
        if (height < AXM_THIN_PART * size || (a[0] > 0 && a[0] < AXM_THIN_WIRE * b[0]) ||
            (b[0] > 0 && b[0] < AXM_THIN_WIRE * a[0]))
            return 1;
    }
    return 0;
}

static axiscm_status axm_mesh_for_method(axm_call *call, axiscm_method *method,
                                         axm_domain *domain) {
    const axm_mark mark = axm_here(call->arena);
    if (*method != AXISCM_FIELD_METHOD) {
        AXM_TRY(axm_domain_mesh(call->arena, call->problem, 1, domain));
        if (*method == AXISCM_POTENTIAL_METHOD || axm_has_thin_parts(domain)) {
            *method = AXISCM_POTENTIAL_METHOD;
            return AXISCM_OK;
        }
        axm_rewind(call->arena, mark);
    }
    *method = AXISCM_FIELD_METHOD;
    return axm_domain_mesh(call->arena, call->problem, 0, domain);
}

static axiscm_status axm_ready_method(axm_call *call, axiscm_method name, axm_setting *setting) {
    axiscm_arena *arena = call->arena;
#if AXM_HAS_FIELD_METHOD
    if (name == AXISCM_FIELD_METHOD)
        return axm_vector_method(arena, &setting->domain, &setting->method);
#endif
#if AXM_HAS_POTENTIAL_METHOD
    if (name == AXISCM_POTENTIAL_METHOD)
        return axm_scalar_method(call, &setting->domain, &setting->method);
#endif
    return AXM_FAIL(
        arena, AXISCM_BAD_INPUT, "the library was built with %s, so it lacks this method",
        name == AXISCM_FIELD_METHOD ? "AXISCM_NO_FIELD_METHOD" : "AXISCM_NO_POTENTIAL_METHOD");
}

/* The horizon must hold the sources too, which are sought around what is drawn. */
static axiscm_status axm_shape_domain(axm_call *call, axm_domain *domain) {
    const axm_mark mark = axm_here(call->arena);
    axiscm_problem wider = *call->problem;
    AXM_TRY(axm_domain_shape(call->arena, &wider, domain));
    AXM_TRY(axm_check_chambers(call->arena, &wider, &domain->geometry));
    if (wider.space == AXISCM_ENCLOSED)
        return AXISCM_OK;
    AXM_TRY(axm_find_reach(call, domain, &wider.reach));
    if (wider.reach <= call->problem->reach)
        return AXISCM_OK;
    axm_rewind(call->arena, mark);
    return axm_domain_shape(call->arena, &wider, domain);
}

axiscm_status axm_setting_make(axm_call *call, axm_setting **result) {
    const axiscm_problem *problem = call->problem;
    axm_setting *setting = *result = AXM_KEEP(call->arena, axm_setting, 1);
    if (!setting)
        return AXISCM_NO_MEMORY;
    AXM_TRY(axm_shape_domain(call, &setting->domain));
    axiscm_method method = axm_method_asked(problem, &setting->domain.geometry);
    if (method == AXISCM_FIELD_METHOD)
        AXM_TRY(axm_refuse_novelty(call->arena, problem, &setting->domain.geometry,
                                   "the field method"));
    /* A fixed discretisation of the field method promises no accuracy, and takes any profile. */
    if (axm_has_profile(problem) && !(method == AXISCM_FIELD_METHOD && axm_is_fixed(problem)))
        AXM_TRY(axm_study_profiles(call, &method, setting));
    AXM_TRY(axm_mesh_for_method(call, &method, &setting->domain));
    setting->tolerance = axm_tolerance_of(problem);
    setting->fingerprint = axm_fingerprint(problem);
    return axm_ready_method(call, method, setting);
}
