#include "scope.h"

#include "../base/real.h"
#include "../units/quantity.h"

static parameter *find(const scope *names, span name, bool (*matches)(span, const char *)) {
    parameter *const all = names->parameters.items;
    for (int i = 0; i < names->parameters.count; i++)
        if (matches(name, all[i].name))
            return &all[i];
    return NULL;
}

parameter *scope_find(const scope *names, span name) {
    return find(names, name, span_is);
}

const parameter *scope_find_similar(const scope *names, span name) {
    return find(names, name, span_spells);
}

bool scope_declare(scope *names, span name, fault *why) {
    const parameter *const earlier = scope_find(names, name);
    if (earlier)
        return refuse(why, "a second \"let %s\": the first is line %d", earlier->name,
                      earlier->line);
    if (span_length(name) > MAX_NAME_LENGTH)
        return refuse(why, "a name is over the limit of %d letters", MAX_NAME_LENGTH);
    if (names->parameters.count == MAX_PARAMETERS)
        return refuse(why, "over the limit of %d \"let\" lines", MAX_PARAMETERS);
    parameter added = {.line = why->line};
    memcpy(added.name, name.begin, span_length(name));
    return list_append(&names->parameters, &added, sizeof added) || refuse_memory(why);
}

double scope_bare_value(const scope *names, const parameter *p, char *unit_name) {
    const double factor = bare_unit(p->constant.dimension, names->units, unit_name);
    return factor == 1 ? p->constant.value : tidy(p->constant.value * factor);
}
