/* The members of the JSON object that list the parts of a device, and its probes. */
#include "print.h"

#include "../base/real.h"
#include "../solve/parts.h"

static void put_list(json *out, const char *key, const solution *s, int count,
                     void (*put_item)(json *out, const solution *s, int i)) {
    json_open(out, key, '[');
    for (int i = 0; i < count; i++)
        put_item(out, s, i);
    json_close(out, ']');
}

static void open_place(json *out, double r, double z) {
    json_open_line(out, NULL, '{');
    json_number(out, "r", r);
    json_number(out, "z", z);
}

/* The library marks the lack of an index with -1. */
static void put_index(json *out, const char *key, int index) {
    json_number(out, key, index >= 0 ? (double)index : NAN);
}

static void put_name(json *out, const char *name) {
    if (*name)
        json_string(out, "name", name);
}

static void put_peak(json *out, const char *key, axiscm_peak peak) {
    if (is_nan(peak.value)) {
        json_word(out, key, "null");
        return;
    }
    json_open_line(out, key, '{');
    json_number(out, "value", peak.value);
    json_number(out, "r", peak.r);
    json_number(out, "theta", peak.theta);
    json_number(out, "z", peak.z);
    put_index(out, "edge", peak.edge);
    json_close(out, '}');
}

static void put_force(json *out, const solution *s, int body) {
    if (body < body_count(s))
        json_numbers(out, "force", body_force(s, body), 3,
                     solution_in_si(s, quantities_of(s->report->kind)->force, 1));
}

/* ---- Probes */

static void put_point(json *out, const solution *s, int i) {
    json_numbers(out, NULL, s->readings[i].x, 3, 1);
}

static void put_probe(json *out, const solution *s, int i) {
    if (s->readings[i].status == AXISCM_OK)
        json_numbers(out, NULL, s->readings[i].u, 3, 1);
    else
        json_word(out, NULL, "null");
}

static void put_probe_status(json *out, const solution *s, int i) {
    json_string(out, NULL, status_word(s->readings[i].status));
}

static void put_probe_tolerance(json *out, const solution *s, int i) {
    json_word(out, NULL, s->readings[i].near_particles ? "true" : "false");
}

static void put_potential(json *out, const solution *s, int i) {
    json_number(out, NULL, solution_in_si(s, POTENTIAL, s->readings[i].potential));
}

static void put_probe_material(json *out, const solution *s, int i) {
    put_index(out, NULL, s->readings[i].material);
}

static void put_d_or_h(json *out, const solution *s, int i) {
    if (is_nan(s->readings[i].d_or_h[0]))
        json_word(out, NULL, "null");
    else
        json_numbers(out, NULL, s->readings[i].d_or_h, 3,
                     solution_in_si(s, quantities_of(s->report->kind)->partner, 1));
}

static void put_probes(json *out, const solution *s) {
    put_list(out, "probe_points", s, s->reading_count, put_point);
    put_list(out, "probes", s, s->reading_count, put_probe);
    put_list(out, "probe_status", s, s->reading_count, put_probe_status);
    put_list(out, "probe_outside_tolerance", s, s->reading_count, put_probe_tolerance);
    if (s->report->has_potential)
        put_list(out, "potentials", s, s->reading_count, put_potential);
    if (!solution_has_matter(s))
        return;
    put_list(out, "probe_material", s, s->reading_count, put_probe_material);
    put_list(out, s->report->kind == AXISCM_ELECTRIC ? "probe_d" : "probe_h", s, s->reading_count,
             put_d_or_h);
}

/* ---- Conductors and edges */

/* A drive that the file gave comes back as it was written, without the rounding of two conversions.
 */
static void put_conductor(json *out, const solution *s, int i) {
    const field_quantities *const q = quantities_of(s->report->kind);
    const double drive = solution_in_si(s, q->drive, solution_drive(s, i));
    open_place(out, s->report->conductors[i].r, s->report->conductors[i].z);
    json_number(out, quantity_name(q->drive),
                s->units.length && !solution_floats(s, i) ? tidy(drive) : drive);
    json_number(out, quantity_name(q->response),
                solution_in_si(s, q->response, solution_response(s, i)));
    put_name(out, conductor_name(s, i));
    if (reaches_infinity(s))
        json_number(out, "capacitance_to_infinity",
                    solution_in_si(s, CAPACITANCE, capacitance_to_infinity(s, i)));
    put_peak(out, "peak", s->conductor_peaks[i]);
    put_force(out, s, i);
    json_close(out, '}');
}

static void put_matrix_row(json *out, const solution *s, int i) {
    const int n = s->report->conductor_count;
    json_numbers(out, NULL, solution_matrix(s) + (size_t)i * (size_t)n, n,
                 solution_in_si(s, quantities_of(s->report->kind)->matrix, 1));
}

/* The intensity is given at enough evenly spaced angles to determine all its modes. */
static void put_edge(json *out, const solution *s, int i) {
    const axiscm_edge *const edge = &s->report->edges[i];
    const int angles = (2 * s->report->mode_count + 7) / 8 * 8;
    const double scale = length_scale(1 - edge->exponent, s->units);
    open_place(out, edge->r, edge->z);
    json_number(out, "angle", edge->angle);
    json_number(out, "exponent", edge->exponent);
    json_number(out, "wedges", edge->wedges);
    json_open(out, "intensity", '[');
    for (int j = 0; j < angles; j++)
        json_number(out, NULL, scale * solution_intensity(s, i, (double)j / angles));
    json_close(out, ']');
    json_close(out, '}');
}

/* ---- Regions, materials and coils */

static void put_region(json *out, const solution *s, int i) {
    json_open_line(out, NULL, '{');
    json_number(out, "line", line_of(&s->file->regions, i));
    put_name(out, region_name(s, i));
    put_force(out, s, s->report->conductor_count + i);
    json_close(out, '}');
}

static void put_material(json *out, const solution *s, int i) {
    json_open_line(out, NULL, '{');
    put_index(out, "region", s->file->problem.materials[i].region);
    put_name(out, material_name(s, i));
    json_number(out, quantities_of(s->report->kind)->constant, constant_of_material(s, i));
    put_peak(out, "peak", s->material_peaks[i]);
    json_close(out, '}');
}

static void put_coil(json *out, const solution *s, int i) {
    const winding *const w = winding_at(s, i);
    json_open_line(out, NULL, '{');
    json_open(out, "regions", '[');
    for (int j = 0; j < s->report->coil_count; j++)
        if (((const int *)s->file->coil_windings.items)[j] == i)
            json_number(out, NULL, s->file->problem.coils[j].region);
    json_close(out, ']');
    put_name(out, w->name);
    json_number(out, "turns", w->turns != 0 ? w->turns : NAN);
    json_number(out, "current", solution_in_si(s, CURRENT, w->current));
    json_number(out, "flux", solution_in_si(s, FLUX, winding_flux(s, i)));
    json_close(out, '}');
}

static void put_coil_row(json *out, const solution *s, int i) {
    json_open_line(out, NULL, '[');
    for (int j = 0; j < winding_count(s); j++)
        json_number(out, NULL, solution_in_si(s, INDUCTANCE, winding_inductance(s, i, j)));
    json_close(out, ']');
}

void print_json_lists(json *out, const solution *s) {
    const axiscm_report *const report = s->report;
    const int materials = s->file->problem.material_count;
    put_peak(out, "peak", s->peak);
    put_list(out, "conductors", s, report->conductor_count, put_conductor);
    put_list(out, quantity_name(quantities_of(report->kind)->matrix), s,
             solution_matrix(s) ? report->conductor_count : 0, put_matrix_row);
    put_list(out, "edges", s, report->edge_count, put_edge);
    put_list(out, "regions", s, s->file->problem.region_count, put_region);
    put_list(out, "materials", s, materials, put_material);
    if (materials)
        put_peak(out, "vacuum_peak", s->material_peaks[materials]);
    if (report->kind == AXISCM_MAGNETIC) {
        put_list(out, "coils", s, winding_count(s), put_coil);
        put_list(out, "coil_inductance", s, winding_count(s), put_coil_row);
    }
    put_probes(out, s);
}
