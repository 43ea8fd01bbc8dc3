/* What is read from a solved field: its values at the probes, and its peaks. */
#include "solution.h"

#include "../base/real.h"

#include <stdlib.h>

/* As axiscm_particles documents its default. */
static double default_clearance(const axiscm_mesh *mesh) {
    double area = 0;
    for (const int *t = mesh->triangles; t < mesh->triangles + 3 * mesh->triangle_count; t += 3)
        area += fabs(triangle_area(mesh->rz + 2 * t[0], mesh->rz + 2 * t[1], mesh->rz + 2 * t[2]));
    return sqrt(area) / 5;
}

bool solution_is_near_particles(const solution *s, const double x[3]) {
    const axiscm_particles *const particles = &s->file->problem.particles;
    const double r = hypot(x[0], x[1]);
    for (const double *p = particles->x; p && p < particles->x + 3 * particles->count; p += 3)
        if (fabs(p[2] - x[2]) < s->clearance &&
            hypot(hypot(p[0], p[1]) - r, p[2] - x[2]) < s->clearance)
            return true;
    return false;
}

static reading read_probe(const solution *s, const double *x) {
    reading at = {.x = x};
    at.status = axiscm_eval(s->field, x, at.u);
    at.near_particles = at.status == AXISCM_OK && solution_is_near_particles(s, x);
    if (!s->report->has_potential || axiscm_eval_potential(s->field, x, &at.potential) != AXISCM_OK)
        at.potential = NAN;
    if (!solution_has_matter(s) || axiscm_eval_material(s->field, x, &at.material) != AXISCM_OK)
        at.material = -1;
    if (!solution_has_matter(s) || axiscm_eval_d_or_h(s->field, x, at.d_or_h) != AXISCM_OK)
        at.d_or_h[0] = at.d_or_h[1] = at.d_or_h[2] = NAN;
    return at;
}

static axiscm_peak find_peak(const solution *s, int which,
                             axiscm_status (*search)(const axiscm_field *, int, axiscm_peak *)) {
    axiscm_peak peak;
    return search(s->field, which, &peak) == AXISCM_OK ? peak
                                                       : (axiscm_peak){NAN, NAN, NAN, NAN, -1};
}

/* The library searches the field of the spread charges, whose top is a property of the mesh. */
static void mark_particles(solution *s) {
    const axiscm_problem *problem = &s->file->problem;
    for (size_t i = 0; i < problem->particles.count; i++) {
        const double *x = problem->particles.x + 3 * i;
        int material;
        if (problem->particles.charge[i] != 0 &&
            axiscm_eval_material(s->field, x, &material) == AXISCM_OK)
            s->material_peaks[material < 0 ? problem->material_count : material] =
                (axiscm_peak){HUGE_VAL, hypot(x[0], x[1]), atan2(x[1], x[0]), x[2], -1};
    }
}

static void find_peaks(solution *s) {
    const int materials = s->file->problem.material_count;
    s->peak = find_peak(s, -1, axiscm_conductor_peak);
    for (int i = 0; i < s->report->conductor_count; i++)
        s->conductor_peaks[i] = find_peak(s, i, axiscm_conductor_peak);
    for (int i = 0; i <= materials && materials; i++)
        s->material_peaks[i] = find_peak(s, i < materials ? i : -1, axiscm_material_peak);
    if (materials)
        mark_particles(s);
}

bool solution_read(solution *s) {
    const list *const probes = &s->file->probes.items;
    const axiscm_report *const report = axiscm_field_report(s->field);
    s->readings = calloc((size_t)probes->count + 1, sizeof *s->readings);
    s->conductor_peaks = calloc((size_t)report->conductor_count + 1, sizeof(axiscm_peak));
    s->material_peaks = calloc((size_t)s->file->problem.material_count + 1, sizeof(axiscm_peak));
    if (!s->readings || !s->conductor_peaks || !s->material_peaks)
        return false;
    s->report = report;
    if (s->clearance == 0)
        s->clearance = default_clearance(&report->mesh);
    s->reading_count = probes->count;
    for (int i = 0; i < probes->count; i++) {
        s->readings[i] = read_probe(s, (const double *)probes->items + 3 * (size_t)i);
        s->largest_potential = fmax(s->largest_potential, fabs(s->readings[i].potential));
    }
    find_peaks(s);
    return true;
}
