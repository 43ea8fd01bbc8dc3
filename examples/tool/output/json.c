#include "print.h"

#include "../base/real.h"
#include "../femm/femm.h"
#include "warnings.h"

/* The library marks a figure that it does not know with -1. */
static void put_known(json *out, const char *key, double value) {
    json_number(out, key, value >= 0 ? value : NAN);
}

static void put_units(json *out, const solution *s) {
    const field_quantities *const q = quantities_of(s->report->kind);
    const quantity used[] = {LENGTH,    q->field, q->drive, q->response, q->matrix,
                             q->energy, VOLUME,   q->force, q->partner};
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
    json_number(out, "tolerance", check->tolerance > 0 ? check->tolerance : NAN);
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

static void put_model_notes(json *out, const list *notes) {
    json_open(out, "model_notes", '[');
    for (int i = 0; i < notes->count; i++)
        json_string(out, NULL, ((const femm_remark *)notes->items)[i].text);
    json_close(out, ']');
}

void print_json_opening(json *out, const char *path) {
    json_open(out, NULL, '{');
    json_string(out, "version", AXISCM_VERSION);
    json_string(out, "file", path);
}

void print_json_results(json *out, const solution *s) {
    static const char *const spaces[] = {"enclosed", "open", "above_conductor", "above_symmetry"};
    json_string(out, "status", status_word(s->status));
    json_string(out, "message", s->arena.message);
    if (!s->field)
        return;
    char note[NOTE_SIZE];
    json_string(out, "note", note_on(s, note));
    if (s->model_notes.count)
        put_model_notes(out, &s->model_notes);
    json_string(out, "field", s->report->kind == AXISCM_ELECTRIC ? "electric" : "magnetic");
    json_string(out, "method", method_name(s->report->method));
    json_string(out, "space", spaces[s->report->space]);
    put_units(out, s);
    put_parameters(out, &s->file->names);
    put_figures(out, s);
    if (s->check.method)
        put_cross_check(out, &s->check);
    print_json_lists(out, s);
}

void print_json(const char *path, const solution *s) {
    json out = {0};
    print_json_opening(&out, path);
    print_json_results(&out, s);
    json_close(&out, '}');
}
