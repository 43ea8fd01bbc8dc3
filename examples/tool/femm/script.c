#include "script.h"

#include "../base/unicode.h"
#include "../formula/scope.h"

#include <stdarg.h>
#include <stdlib.h>

typedef struct named_value {
    const property *of;
    char name[MAX_NAME_LENGTH + 1];
} named_value;

void put(script *out, const char *format, ...) {
    char text[1000];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    for (const char *c = text; *c && !out->out_of_memory; c++)
        out->out_of_memory =
            !list_append(&out->text, c, 1) ||
            (*c == '\n' && !list_append(&out->origins, &out->current, sizeof out->current));
}

int digits_of(double value) {
    char text[32];
    int digits = 14;
    do
        snprintf(text, sizeof text, "%.*g", ++digits, value);
    while (digits < 17 && strtod(text, NULL) != value);
    return digits;
}

void blame(script *out, int line, const char *what, span name) {
    out->current.line = line;
    snprintf(out->current.subject, sizeof out->current.subject,
             span_is_empty(name) ? "%s" : "%s \"%.*s\"", what, QUOTED(name));
}

static double value_of(const script *out, const property *p) {
    return p->value[out->dev->model->magnetic || is_floating(p) ? SOURCE : LEVEL];
}

static const named_value *find_parameter(const script *out, const property *p, const char *name) {
    const named_value *const all = out->parameters.items;
    for (int i = 0; i < out->parameters.count; i++)
        if (all[i].of == p || strcmp(all[i].name, name) == 0)
            return &all[i];
    return NULL;
}

/* V_, Q_ or I_ and the model's name, with _ for whatever a name cannot hold. */
static void choose_name(const script *out, named_value *chosen) {
    enum { LONGEST = MAX_NAME_LENGTH - 8 };
    const property *const p = chosen->of;
    char *const name = chosen->name;
    size_t length = 0;
    name[length++] = "VQI"[out->dev->model->magnetic ? 2 : is_floating(p)];
    name[length++] = '_';
    for (const char *c = p->name.begin; c < p->name.end && length < LONGEST; c++) {
        if (is_letter(*c) || is_digit(*c))
            name[length++] = *c;
        else if (name[length - 1] != '_')
            name[length++] = '_';
    }
    for (int i = length > 2 ? 2 : 1; !name[2] || find_parameter(out, NULL, name); i++)
        snprintf(name + length, sizeof chosen->name - length, length > 2 ? "_%d" : "%d", i);
}

void put_let(script *out, const property *p) {
    named_value added = {p, ""};
    if (find_parameter(out, p, "") || out->parameters.count == MAX_PARAMETERS / 2)
        return;
    choose_name(out, &added);
    out->out_of_memory = out->out_of_memory || !list_append(&out->parameters, &added, sizeof added);
    blame(out, p->line, property_word(out->dev->model, p), p->name);
    put(out, "let %s = %.*g\n", added.name, EXACT(value_of(out, p)));
}

void put_value(script *out, const property *p) {
    const named_value *const found = find_parameter(out, p, "");
    if (found)
        put(out, "%s", found->name);
    else
        put(out, "(%.*g)", EXACT(value_of(out, p)));
}

/* Circuits of one name would be one coil in a problem file, so these get their numbers. */
static bool needs_number(const model *m, const property *p, size_t length) {
    const property *const circuits = m->properties[CIRCUIT].items;
    for (int i = 0; m->magnetic && p->kind == CIRCUIT && i < m->properties[CIRCUIT].count; i++)
        if (&circuits[i] != p && span_equal(circuits[i].name, p->name))
            return true;
    return length == 0 || length < span_length(p->name);
}

void put_name(script *out, const char *keyword, const property *p) {
    enum { LONGEST = 200 };
    size_t length = 0;
    for (uint32_t code; length < span_length(p->name) && length < LONGEST;) {
        const size_t bytes = utf8_decode(p->name.begin + length, p->name.end, &code);
        length += bytes ? bytes : 1;
    }
    put(out, "%s \"%.*s", keyword, (int)length, p->name.begin);
    if (needs_number(out->dev->model, p, length))
        put(out, "%s(%s %d)", length ? " " : "", property_word(out->dev->model, p), p->number);
    put(out, "\"\n");
}
