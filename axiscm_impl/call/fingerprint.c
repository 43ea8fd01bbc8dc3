/* A hash of the parts of a problem that a later solve must not change. */
#include "call.h"

/* Fowler, Noll and Vo's hash. */
static uint64_t axm_hash(uint64_t hash, const void *items, int count, size_t size) {
    for (size_t i = 0; items && count > 0 && i < (size_t)count * size; i++)
        /* NOLINTNEXTLINE(clang-analyzer-core.Undefined*): it cannot read an int by bytes */
        hash = (hash ^ ((const unsigned char *)items)[i]) * 1099511628211u;
    return hash + (uint64_t)count;
}

static uint64_t axm_hash_polygon(uint64_t hash, const axiscm_polygon *polygon) {
    return axm_hash(hash, polygon->rz, polygon->count, 2 * sizeof(double));
}

static uint64_t axm_hash_additions(uint64_t hash, const axiscm_problem *problem) {
    const double numbers[3] = {(double)problem->space, problem->plane, (double)problem->coil_count};
    for (int i = 0; problem->sheets && i < problem->sheet_count; i++)
        hash = axm_hash_polygon(hash, &problem->sheets[i]);
    for (int i = 0; i < problem->material_count; i++) {
        const double material[2] = {(double)problem->materials[i].region,
                                    axm_constant_of(problem, i)};
        hash = axm_hash(hash, material, 2, sizeof(double));
    }
    for (int i = 0; i < problem->magnet_count; i++)
        hash = axm_hash(hash, &problem->magnets[i].region, 1, sizeof(int));
    return axm_hash(hash, numbers, 3, sizeof(double));
}

uint64_t axm_fingerprint(const axiscm_problem *problem) {
    const int numbers[3] = {(int)problem->kind, axm_imax(problem->ranks.count, 1),
                            problem->ranks.rank};
    uint64_t hash = axm_hash_polygon(axm_hash(1, numbers, 3, sizeof(int)), &problem->outline);
    for (int i = 0; problem->holes && i < problem->hole_count; i++)
        hash = axm_hash_polygon(hash, &problem->holes[i]);
    hash = axm_hash(hash, problem->symmetry, problem->symmetry_count, sizeof(axiscm_segment));
    for (int i = 0; i < problem->region_count; i++)
        hash = axm_hash_polygon(hash, &problem->regions[i].polygon);
    return axm_hash_additions(hash, problem);
}
