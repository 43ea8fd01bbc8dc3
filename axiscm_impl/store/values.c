/* The room for a field's values. */
#include "store.h"

axiscm_status axm_store_open(axiscm_arena *arena, int modes, int angles, axm_store *store) {
    const axm_space *space = &store->space;
    const axm_geometry *geometry = &space->domain->geometry;
    store->modes = modes;
    store->channels = 2 * modes - 1;
    store->angles = angles;
    store->vector_size = axm_times((size_t)space->row_count, axm_at(store->channels, 3));
    store->potential_size = (size_t)(space->vertices ? space->row_count : space->mesh.vertex_count);
    if (geometry->kind != AXISCM_ELECTRIC)
        store->potential_size = 0;
    store->intensity_size =
        space->vertices ? axm_at(space->complement.corner_count, store->channels) : 0;
    store->remanence_size = space->domain->materials.has_magnets ? store->vector_size : 0;
    store->far_size = geometry->space != AXISCM_ENCLOSED ? axm_at(store->channels, AXM_FAR_ROW) : 0;
    store->far_steps = store->far_size > 0 ? axm_far_steps_make(arena, modes) : NULL;
    AXM_TRY(axm_locator_make(arena, geometry, &space->mesh, &store->locator));
    return axm_values_make(arena, AXM_KEPT, store, &store->values);
}

axiscm_status axm_values_make(axiscm_arena *arena, axm_stack stack, const axm_store *store,
                              axm_values *values) {
    const size_t conductors = (size_t)store->space.domain->conductors.count;
    values->vector = (double *)axm_allocate(arena, stack, store->vector_size, sizeof(double));
    values->potential = (double *)axm_allocate(arena, stack, store->potential_size, sizeof(double));
    values->intensity = (double *)axm_allocate(arena, stack, store->intensity_size, sizeof(double));
    values->is_still = (unsigned char *)axm_allocate(
        arena, stack, store->intensity_size / (size_t)store->channels, 1);
    values->remanence = (double *)axm_allocate(arena, stack, store->remanence_size, sizeof(double));
    values->far_series = (double *)axm_allocate(arena, stack, store->far_size, sizeof(double));
    values->coils = (double *)axm_allocate(
        arena, stack, axm_at(store->coil_count, store->coil_count + 1), sizeof(double));
    values->has_potential = 0;
    values->conductors =
        (axiscm_conductor *)axm_allocate(arena, stack, conductors, sizeof(axiscm_conductor));
    return arena->internal.status;
}

void axm_store_adopt(axm_store *store, const axm_values *values) {
    store->values.has_potential = values->has_potential;
    if (values->vector == store->values.vector)
        return;
    axm_copy(store->values.vector, values->vector, store->vector_size);
    axm_copy(store->values.potential, values->potential, store->potential_size);
    axm_copy(store->values.intensity, values->intensity, store->intensity_size);
    memcpy(store->values.is_still, values->is_still,
           store->intensity_size / (size_t)store->channels);
    axm_copy(store->values.remanence, values->remanence, store->remanence_size);
    axm_copy(store->values.far_series, values->far_series, store->far_size);
    axm_copy(store->values.coils, values->coils, axm_at(store->coil_count, store->coil_count + 1));
    memcpy(store->values.conductors, values->conductors,
           (size_t)store->space.domain->conductors.count * sizeof(axiscm_conductor));
}
