#include "print.h"

#include "../base/real.h"
#include "warnings.h"

/* The library marks a figure that it does not know with -1. */
static void put_known(json *out, const char *key, double value) {
    json_number(out, key, value >= 0 ? value : NAN);
}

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
    json_open(out, "intensity", '[');
    for (int j = 0; j < angles; j++)
        json_number(out, NULL, scale * solution_intensity(s, i, (double)j / angles));
    json_close(out, ']');
    json_close(out, '}');
}

static void put_units(json *out, const solution *s) {
    const field_quantities *const q = quantities_of(s->report->kind);
    const quantity used[] = {LENGTH, q->field, q->drive, q->response, q->matrix, q->energy, VOLUME};
    if (!s->units.length) {
        json_word(out, "units", "null");
        return;
    }
    json_open_line(out, "units", '{');
    for (size_t i = 0; i < sizeof used / sizeof *used; i++)
        json_string(out, quantity_name(used[i]), quantity_symbol(used[i], s->units));
    json_string(out, "intensity", q->field == E_FIELD ? "V/m^exponent" : "T m^(1 - exponent)");
    json_close(out, '}');
}

static void put_parameters(json *out, const scope *names) {
    const parameter *const all = names->parameters.items;
    json_open_line(out, "parameters", '{');
    for (int i = 0; i < names->parameters.count; i++)
        json_number(out, all[i].name, scope_bare_value(names, &all[i], NULL));
    json_close(out, '}');
}

static void put_cross_check(json *out, const cross_check *check) {
    json_open(out, "cross_check", '{');
    json_string(out, "method", method_name(check->method));
    json_string(out, "status",
                cross_check_disagrees(check) ? "differs" : status_word(check->status));
    json_string(out, "message", check->message);
    json_number(out, "estimate", check->estimate);
    json_number(out, "points", check->points);
    json_number(out, "difference", check->points ? check->difference : NAN);
    json_number(out, "allowed", check->points ? check->allowed : NAN);
    if (check->points)
        json_numbers(out, "at", check->x, 3, 1);
    else
        json_word(out, "at", "null");
    json_close(out, '}');
}

static void put_figures(json *out, const solution *s) {
    const axiscm_report *const report = s->report;
    put_known(out, "estimate", report->estimate);
    put_known(out, "residual", report->residual * length_scale(0.5, s->units));
    put_known(out, "norm2", solution_in_si(s, VOLUME, report->norm2));
    put_known(out, "energy",
              solution_in_si(s, quantities_of(report->kind)->energy, report->energy));
    put_known(out, "rms", report->rms);
    put_known(out, "volume", solution_in_si(s, VOLUME, report->volume));
    json_number(out, "modes", report->mode_count - 1);
    json_number(out, "order", report->order);
    json_number(out, "triangles", report->mesh.triangle_count);
    json_number(out, "unknowns", report->unknowns);
    json_number(out, "singular_functions", report->singular_count);
    json_number(out, "solves", report->solves);
    json_number(out, "threads", s->threads);
    json_number(out, "arena_bytes", (double)s->arena.peak);
    json_number(out, "seconds", s->seconds);
}

static void put_lists(json *out, const solution *s) {
    const axiscm_report *const report = s->report;
    put_list(out, "conductors", s, report->conductor_count, put_conductor);
    put_list(out, quantity_name(quantities_of(report->kind)->matrix), s,
             solution_matrix(s) ? report->conductor_count : 0, put_matrix_row);
    put_list(out, "edges", s, report->edge_count, put_edge);
    put_list(out, "probe_points", s, s->reading_count, put_point);
    put_list(out, "probes", s, s->reading_count, put_probe);
    put_list(out, "probe_status", s, s->reading_count, put_probe_status);
    put_list(out, "probe_outside_tolerance", s, s->reading_count, put_probe_tolerance);
    if (report->has_potential)
        put_list(out, "potentials", s, s->reading_count, put_potential);
}

void print_json_opening(json *out, const char *path) {
    json_open(out, NULL, '{');
    json_string(out, "version", AXISCM_VERSION);
    json_string(out, "file", path);
}

void print_json_results(json *out, const solution *s) {
    json_string(out, "status", status_word(s->status));
    json_string(out, "message", s->arena.message);
    if (!s->field)
        return;
    char note[NOTE_SIZE];
    json_string(out, "note", note_on(s, note));
    json_string(out, "field", s->report->kind == AXISCM_ELECTRIC ? "electric" : "magnetic");
    json_string(out, "method", method_name(s->report->method));
    put_units(out, s);
    put_parameters(out, &s->file->names);
    put_figures(out, s);
    if (s->check.method)
        put_cross_check(out, &s->check);
    put_lists(out, s);
}

void print_json(const char *path, const solution *s) {
    json out = {0};
    print_json_opening(&out, path);
    print_json_results(&out, s);
    json_close(&out, '}');
}
