#include "print.h"

#include "../base/real.h"
#include "../base/unicode.h"

#include <stdlib.h>
#include <string.h>

/* It reads back exactly. JSON has no NaN or infinity, so they are null. */
static void put_number(double value) {
    char text[32] = "null";
    if (is_finite(value)) {
        snprintf(text, sizeof text, "%.15g", value);
        if (strtod(text, NULL) != value)
            snprintf(text, sizeof text, "%.17g", value);
    }
    fputs(text, stdout);
}

static void put_numbers(const double *values, int count) {
    putchar('[');
    for (int i = 0; i < count; i++) {
        fputs(i ? ", " : "", stdout);
        put_number(values[i]);
    }
    putchar(']');
}

/* In ASCII. A byte that is not UTF-8 becomes the replacement character. */
static void put_string(const char *text) {
    const char *const end = text + strlen(text);
    putchar('"');
    while (text < end) {
        uint32_t code = 0;
        const size_t length = utf8_decode(text, end, &code);
        const unsigned long c = length ? code : 0xFFFD;
        if (c > 0xFFFF)
            printf("\\u%04lx\\u%04lx", 0xD7C0 + (c >> 10), 0xDC00 + (c & 0x3FF));
        else if (c < ' ' || c > '~')
            printf("\\u%04lx", c);
        else
            printf(c == '"' || c == '\\' ? "\\%c" : "%c", (int)c);
        text += length ? length : 1;
    }
    putchar('"');
}

static void put_key(const char *name) {
    printf(",\n  \"%s\": ", name);
}

static void number_member(const char *name, double value) {
    put_key(name);
    put_number(value);
}

static void string_member(const char *name, const char *text) {
    put_key(name);
    put_string(text);
}

static void list_member(const char *name, const solution *s, int count,
                        void (*put_item)(const solution *s, int i)) {
    put_key(name);
    putchar('[');
    for (int i = 0; i < count; i++) {
        fputs(i ? ",\n    " : "\n    ", stdout);
        put_item(s, i);
    }
    fputs(count ? "\n  ]" : "]", stdout);
}

static void open_place(double r, double z) {
    fputs("{\"r\": ", stdout);
    put_number(r);
    fputs(", \"z\": ", stdout);
    put_number(z);
}

static void inner_number(const char *name, double value) {
    printf(", \"%s\": ", name);
    put_number(value);
}

static const char *status_word(axiscm_status status) {
    switch (status) {
    case AXISCM_OK:
        return "ok";
    case AXISCM_INACCURATE:
        return "inaccurate";
    case AXISCM_CANCELLED:
        return "cancelled";
    case AXISCM_SINGULAR:
        return "singular";
    default:
        return "outside";
    }
}

static void put_point(const solution *s, int i) {
    put_numbers(s->readings[i].x, 3);
}

static void put_probe(const solution *s, int i) {
    if (s->readings[i].status == AXISCM_OK)
        put_numbers(s->readings[i].u, 3);
    else
        fputs("null", stdout);
}

static void put_probe_status(const solution *s, int i) {
    put_string(status_word(s->readings[i].status));
}

static void put_potential(const solution *s, int i) {
    put_number(s->readings[i].potential);
}

static void put_conductor(const solution *s, int i) {
    const axiscm_conductor *const c = &s->report->conductors[i];
    const bool electric = s->report->kind == AXISCM_ELECTRIC;
    const double potential = solution_potential_varies(s, i) ? NAN : c->potential;
    open_place(c->r, c->z);
    inner_number(electric ? "potential" : "current", electric ? potential : c->current);
    inner_number(electric ? "charge" : "flux", electric ? c->charge : c->flux);
    putchar('}');
}

static void put_matrix_row(const solution *s, int i) {
    const axiscm_report *const report = s->report;
    const double *const matrix = report->capacitance ? report->capacitance : report->inductance;
    put_numbers(matrix + (size_t)i * (size_t)report->conductor_count, report->conductor_count);
}

/* The intensity is given at enough evenly spaced angles to determine all its modes. */
static void put_edge(const solution *s, int i) {
    const axiscm_edge *const edge = &s->report->edges[i];
    const int angles = (2 * s->report->mode_count + 7) / 8 * 8;
    open_place(edge->r, edge->z);
    inner_number("angle", edge->angle);
    inner_number("exponent", edge->exponent);
    fputs(", \"intensity\": [", stdout);
    for (int j = 0; j < angles; j++) {
        fputs(j ? ", " : "", stdout);
        put_number(solution_intensity(s, i, (double)j / angles));
    }
    fputs("]}", stdout);
}

void print_json(const char *path, const solution *s) {
    const axiscm_report *const report = s->report;
    const bool electric = report->kind == AXISCM_ELECTRIC;
    fputs("{\n  \"version\": \"" AXISCM_VERSION "\"", stdout);
    string_member("file", path);
    string_member("field", electric ? "electric" : "magnetic");
    string_member("method", method_name(report->method));
    string_member("status", status_word(s->status));
    string_member("message", s->arena.message);
    string_member("note", report->note);

    number_member("estimate", report->estimate);
    number_member("residual", report->residual);
    number_member("norm2", report->norm2);
    number_member("energy", report->energy);
    number_member("rms", report->rms);
    number_member("volume", report->volume);
    number_member("modes", report->mode_count - 1);
    number_member("order", report->order);
    number_member("triangles", report->mesh.triangle_count);
    number_member("unknowns", report->unknowns);
    number_member("singular_functions", report->singular_count);
    number_member("solves", report->solves);
    number_member("threads", s->threads);
    number_member("arena_bytes", (double)s->arena.peak);
    number_member("seconds", s->seconds);

    list_member("conductors", s, report->conductor_count, put_conductor);
    list_member(electric ? "capacitance" : "inductance", s,
                report->capacitance || report->inductance ? report->conductor_count : 0,
                put_matrix_row);
    list_member("edges", s, report->edge_count, put_edge);
    list_member("probe_points", s, s->reading_count, put_point);
    list_member("probes", s, s->reading_count, put_probe);
    list_member("probe_status", s, s->reading_count, put_probe_status);
    if (report->has_potential)
        list_member("potentials", s, s->reading_count, put_potential);
    fputs("\n}\n", stdout);
}
