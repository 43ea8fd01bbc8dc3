#include "parts.h"

#include <math.h>

const char *conductor_name(const solution *s, int conductor) {
    const int electrode = s->report->conductors[conductor].electrode;
    return electrode < 0 ? "" : ((const label *)s->file->electrode_names.items)[electrode].text;
}

const char *region_name(const solution *s, int region) {
    return problem_file_source(s->file, region)->name.text;
}

const char *material_name(const solution *s, int material) {
    return region_name(s, s->file->problem.materials[material].region);
}

/* The other field's constant is 0. */
double constant_of_material(const solution *s, int material) {
    const axiscm_material *const m = &s->file->problem.materials[material];
    return m->permittivity + m->permeability;
}

bool reaches_infinity(const solution *s) {
    return s->report->capacitance &&
           (s->report->space == AXISCM_OPEN || s->report->space == AXISCM_ABOVE_SYMMETRY);
}

double capacitance_to_infinity(const solution *s, int conductor) {
    const int n = s->report->conductor_count;
    double sum = 0;
    for (int j = 0; j < n; j++)
        sum += s->report->capacitance[conductor * n + j];
    return sum;
}

bool has_telling_matrix(const solution *s) {
    const bool lone_is_idle = s->report->kind == AXISCM_ELECTRIC && !reaches_infinity(s);
    return solution_matrix(s) && s->report->conductor_count > lone_is_idle;
}

int winding_count(const solution *s) {
    return s->report->coil_count ? s->file->windings.count : 0;
}

const winding *winding_at(const solution *s, int index) {
    return (const winding *)s->file->windings.items + index;
}

/* Of the values[coil_count] that belong to one winding. */
static double sum_over(const solution *s, int index, const double *values) {
    const int *const windings = s->file->coil_windings.items;
    double sum = 0;
    for (int i = 0; i < s->report->coil_count; i++)
        sum += windings[i] == index ? values[i] : 0;
    return sum;
}

double winding_flux(const solution *s, int index) {
    return sum_over(s, index, s->report->coil_flux);
}

double winding_inductance(const solution *s, int row, int column) {
    const int *const windings = s->file->coil_windings.items;
    const int n = s->report->coil_count;
    double sum = 0;
    for (int i = 0; i < n; i++)
        if (windings[i] == row)
            sum += sum_over(s, column, s->report->coil_inductance + (size_t)i * (size_t)n);
    return sum;
}

int body_count(const solution *s) {
    const axiscm_report *const report = s->report;
    return s->has_forces ? report->conductor_count + report->region_count : 0;
}

const double *body_force(const solution *s, int body) {
    static const double unknown[3] = {NAN, NAN, NAN};
    const int region = body - s->report->conductor_count;
    const double *const all = region < 0 ? s->report->conductor_forces : s->report->region_forces;
    return all ? all + 3 * (region < 0 ? body : region) : unknown;
}
